//! The primes of a range, by a sieve of Eratosthenes in segments.

use std::ops::Range;

use crate::tasks::checkpoint;

/// The odd numbers in one segment.
const SEGMENT: u64 = 1 << 15;

/// The primes in `range`, ascending.
pub(super) fn primes(range: Range<u64>) -> impl Iterator<Item = u64> {
    let (first, end) = (range.start.max(3) | 1, range.end);
    let sieving: Vec<u64> = match end {
        0..=9 => Vec::new(),
        _ => primes(3..end.isqrt() + 1).collect(),
    };
    let segments = (first..end).step_by(2 * SEGMENT as usize);
    let odd = segments.flat_map(move |start| segment(start, end, &sieving));
    range.contains(&2).then_some(2).into_iter().chain(odd)
}

/// The primes of the segment that begins at the odd number `start`.
fn segment(start: u64, end: u64, sieving: &[u64]) -> Vec<u64> {
    let len = (end - start).div_ceil(2).min(SEGMENT) as usize;
    checkpoint(4 * len);
    let mut is_prime = vec![true; len];
    for &p in sieving {
        let multiple = (start.div_ceil(p).max(p) | 1) * p;
        let first = ((multiple - start) / 2).min(len as u64) as usize;
        (is_prime[first..].iter_mut().step_by(p as usize)).for_each(|flag| *flag = false);
    }
    let (mut found, mut count) = (vec![0; len + 1], 0);
    for (i, flag) in (0..).zip(is_prime) {
        found[count] = start + 2 * i;
        count += usize::from(flag);
    }
    found.truncate(count);
    found
}
