//! The primes of matrix algorithms: an endless list for each kind of multiplier.
//!
//! They descend from 2^50 where the 52-bit multiply-add exists, and from 2^28 elsewhere. The matrix
//! kernels yield the most bits in a cycle at those sizes, and need no roots of unity.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::bounds::Estimate;
use super::{Basis, supply};
use crate::engine::Engine;
use crate::simd::{LARGE_BITS, Simd, dispatch};
use crate::word::is_prime;

const NARROW_BITS: u32 = 28;

/// The primes on this back end begin just below two to this power.
pub(crate) const fn bits_on<S: Simd>(_: S) -> u32 {
    if S::FAST_MAC { LARGE_BITS } else { NARROW_BITS }
}

/// The same for an engine.
pub(crate) fn bits(engine: &Engine) -> u32 {
    dispatch!(engine.token(), |s| bits_on(s))
}

/// Lends out the first `len` primes.
fn with_first<T>(engine: &Engine, len: usize, read: impl FnOnce(&[u64]) -> T) -> T {
    static FOUND: [Mutex<Vec<u64>>; 2] = [const { Mutex::new(Vec::new()) }; 2];
    if engine.has_tiny_primes() {
        return read(&supply::drawn_by(engine, 0..len));
    }
    let bits = bits(engine);
    let found = FOUND[usize::from(bits == LARGE_BITS)].lock();
    let mut found = found.unwrap_or_else(PoisonError::into_inner);
    let mut candidate = found.last().copied().unwrap_or((1 << bits) + 1);
    while found.len() < len {
        // The seven million narrow primes are followed by wide ones.
        candidate = match candidate >> (NARROW_BITS - 1) {
            0 => (1 << LARGE_BITS) - 1,
            _ => candidate - 2,
        };
        found.extend(is_prime(candidate).then_some(candidate));
    }
    read(&found[..len])
}

/// The primes with these numbers.
pub(crate) fn primes(engine: &Engine, numbers: Range<usize>) -> Vec<u64> {
    with_first(engine, numbers.end, |all| all[numbers.start..].to_vec())
}

/// The numbers of these primes, if they are a run among the first million or so.
pub(crate) fn numbers(engine: &Engine, run: &[u64]) -> Option<Range<usize>> {
    let first = *run.first()?;
    let depth = (1u64 << bits(engine))
        .checked_sub(first)
        .filter(|depth| depth >> 25 == 0)?;
    // About one number in every 0.7 · bits is prime. A list that falls short only loses the run.
    let len = (depth * 3 / 2 / u64::from(bits(engine))) as usize + 200 + run.len();
    with_first(engine, len, |all| {
        let start = all.iter().position(|&p| p == first)?;
        all[start..]
            .starts_with(run)
            .then_some(start..start + run.len())
    })
}

/// The fewest primes from number `first` on whose product is sure to reach 2^`wanted`; at least one.
pub(crate) fn reaching(engine: &Engine, first: usize, wanted: u64) -> Range<usize> {
    let (mut product, mut end) = (Estimate::<false>::ONE, first);
    while end == first || product.bits() <= wanted {
        let more = (wanted + 1 - product.bits()) / u64::from(LARGE_BITS);
        let next = end + (more as usize).max(1);
        product = with_first(engine, next, |all| {
            all[end..].iter().fold(product, |m, &p| m.times(p, 0))
        });
        end = next;
    }
    first..end
}

/// The basis of the primes with these numbers, for about `uses` integers.
pub(crate) fn basis(engine: &Engine, numbers: Range<usize>, uses: usize) -> Basis {
    Basis::of_run(engine, &primes(engine, numbers), uses)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::for_each_route;

    #[test]
    fn takes_just_enough_primes() {
        for_each_route(40, |engine, rng| {
            let (first, wanted) = (rng.random_range(0..9), rng.random_range(1..900));
            let basis = basis(engine, reaching(engine, first, wanted), 1);
            let fewer = basis.modulus() / basis.moduli().last().unwrap();
            assert!(basis.modulus().bits() > wanted && fewer.bits() <= wanted);
            assert!(basis.moduli().iter().all(|&p| is_prime(p)));
        });
    }

    #[test]
    fn finds_a_run() {
        let engine = Engine::shared().unwrap();
        for run in [0..1, 3..40, 5000..5002] {
            assert_eq!(numbers(engine, &primes(engine, run.clone())), Some(run));
        }
        let first = primes(engine, 0..3);
        assert_eq!(numbers(engine, &[first[0], first[2]]), None);
    }
}
