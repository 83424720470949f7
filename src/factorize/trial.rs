//! The cheap ways to take an integer apart: small primes, and perfect powers.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::list::primes;
use crate::engine::Engine;
use crate::integer;
use crate::tasks::checkpoint;
use crate::word::{self, Modulus};

/// A nonnegative integer modulo a word.
pub(super) fn residue(n: &BigInt, m: &Modulus) -> u64 {
    checkpoint(n.bits() as usize / 16);
    m.reduce_limbs(n.iter_u64_digits().rev())
}

/// The primes in `range` that divide n > 0.
pub(super) fn small_divisors(engine: &Engine, n: &BigInt, range: Range<u64>) -> Vec<u64> {
    let list: Vec<u64> = primes(range.clone()).collect();
    let per_word = (64 / (range.end.ilog2() + 1)) as usize;
    let mut found = Vec::new();
    // A long n is first reduced modulo the product of many words.
    for group in list.chunks(256 * per_word) {
        let product = |primes: &[u64]| primes.iter().product::<u64>();
        let words = group.chunks(per_word).map(product);
        let reduced = (n.bits() > 64 * 1024).then(|| integer::rem(engine, n, &words.product()));
        for primes in group.chunks(per_word) {
            let m = Modulus::new(product(primes));
            let residue = residue(reduced.as_ref().unwrap_or(n), &m);
            found.extend(primes.iter().filter(|&&p| residue.is_multiple_of(p)));
        }
    }
    found
}

/// The least prime of an odd composite.
pub(crate) fn by_trial(engine: &Engine, n: &BigInt) -> BigInt {
    let mut start = 3u64;
    loop {
        let end = start + (2 * start + 256).min(1 << 22);
        if let Some(&p) = small_divisors(engine, n, start..end).first() {
            return p.into();
        }
        start = end;
    }
}

/// n / d^e and e, for the greatest e with d^e | n, where n ≠ 0 and d > 1.
pub(super) fn remove(engine: &Engine, n: &BigInt, d: &BigInt) -> (BigInt, usize) {
    let divided = |n: &BigInt| {
        let (quotient, remainder) = integer::div_rem(engine, n, d);
        remainder.is_zero().then_some(quotient)
    };
    let Some(quotient) = divided(n) else {
        return (n.clone(), 0);
    };
    let (rest, pairs) = remove(engine, &quotient, &integer::mul(engine, d, d));
    divided(&rest).map_or((rest, 2 * pairs + 1), |rest| (rest, 2 * pairs + 2))
}

/// A root of n and its prime degree, if n is a power of an integer that is at least `least` ≥ 2.
pub(super) fn perfect_power(engine: &Engine, n: &BigInt, least: u64) -> Option<(BigInt, usize)> {
    primes(2..n.bits() / u64::from(least.ilog2()) + 1).find_map(|degree| {
        // A power is one modulo every prime, and one residue in `degree` is, modulo these.
        let witnesses = (1..).map(|i| 2 * i * degree + 1);
        let is_power = |p: u64| {
            let m = Modulus::new(p);
            m.pow(residue(n, &m), (p - 1) / degree) <= 1
        };
        let mut witnesses = witnesses.filter(|&p| word::is_prime(p)).take(12);
        let root = witnesses.all(is_power).then(|| root(engine, n, degree))?;
        (integer::pow(engine, &root, degree) == *n).then_some((root, degree as usize))
    })
}

/// The integer part of a root of n > 0, by Newton's iteration from above.
fn root(engine: &Engine, n: &BigInt, degree: u64) -> BigInt {
    let bits = n.bits().div_ceil(degree);
    if bits <= u64::from(degree.ilog2()) + 2 {
        return (0..bits).rev().fold(BigInt::zero(), |root, bit| {
            let more = &root + (BigInt::one() << bit);
            match integer::pow(engine, &more, degree) <= *n {
                true => more,
                false => root,
            }
        });
    }
    let low = (bits - u64::from(degree.ilog2())) / 2;
    let mut x = (root(engine, &(n >> (low * degree)), degree) + 1) << low;
    loop {
        let quotient = integer::div_rem(engine, n, &integer::pow(engine, &x, degree - 1)).0;
        let next = (&x * (degree - 1) + quotient) / degree;
        if next >= x {
            return x;
        }
        x = next;
    }
}
