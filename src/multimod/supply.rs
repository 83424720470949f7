//! The primes of multi-modular algorithms: an endless list, the same in every run.
//!
//! They lie between 2^47 and 2^48, where the transform's lanes are fastest. The first 100,000 or
//! so allow transforms of 2^26 points; each later run of them allows half as many as the last.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::engine::Engine;
use crate::ntt::{Convolver, Family};
use crate::simd::ROOMY_BITS;
use crate::word::{fourier_primes, is_prime};

/// Every prime of the supply exceeds 2^`PRIME_BITS`, and is below twice that.
pub(crate) const PRIME_BITS: u32 = ROOMY_BITS - 1;

/// The first run of the supply is the primes that are 1 modulo two to this power.
pub(crate) const FIRST_ORDER: u32 = 26;

/// This many primes keep their twiddle tables for the life of the process.
const WITH_TABLES: usize = 256;

struct Found {
    primes: Vec<u64>,
    search: Box<dyn Iterator<Item = u64> + Send>,
}

fn search() -> impl Iterator<Item = u64> {
    (1..=FIRST_ORDER).rev().flat_map(|order| {
        let is_new = move |p: &u64| order == FIRST_ORDER || (p - 1).trailing_zeros() == order;
        (fourier_primes(ROOMY_BITS, order).take_while(|p| p >> PRIME_BITS != 0)).filter(is_new)
    })
}

/// The primes numbered `range`.
pub(crate) fn primes(range: std::ops::Range<usize>) -> Vec<u64> {
    static FOUND: Mutex<Option<Found>> = Mutex::new(None);
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    let Found { primes, search } = found.get_or_insert_with(|| Found {
        primes: Vec::new(),
        search: Box::new(search()),
    });
    primes.extend(search.take(range.end.saturating_sub(primes.len())));
    primes[range].to_vec()
}

/// The prime numbered `index`, ready for transforms.
pub(crate) fn family(index: usize) -> Arc<Family> {
    static KEPT: [OnceLock<Arc<Family>>; WITH_TABLES] = [const { OnceLock::new() }; WITH_TABLES];
    let new = || Arc::new(Family::single(primes(index..index + 1)[0]));
    KEPT.get(index)
        .map_or_else(new, |kept| Arc::clone(kept.get_or_init(new)))
}

/// The primes numbered `range` in a multi-modular algorithm. Tests can have 2, 3, 5, ... instead,
/// so that unlucky primes are common.
pub(crate) fn drawn_by(engine: &Engine, range: std::ops::Range<usize>) -> Vec<u64> {
    if engine.has_tiny_primes() {
        return (2..)
            .filter(|&p| is_prime(p))
            .take(range.end)
            .skip(range.start)
            .collect();
    }
    primes(range)
}

/// Arithmetic modulo `prime`, which is number `index` of [`drawn_by`].
pub(super) fn convolver(engine: &Engine, index: usize, prime: u64) -> Convolver {
    let has_tables = index < WITH_TABLES && !engine.has_tiny_primes();
    Convolver::of_prime(prime, has_tables.then(|| family(index)), engine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_are_distinct_and_in_range() {
        let list = primes(0..300);
        assert!(list.windows(2).all(|pair| pair[0] > pair[1]));
        assert!(list.iter().all(|&p| is_prime(p) && p >> PRIME_BITS == 1));
        for index in [0, 299] {
            assert_eq!(family(index).prime(0), list[index]);
            assert!(family(index).allows(1 << FIRST_ORDER));
        }
    }
}
