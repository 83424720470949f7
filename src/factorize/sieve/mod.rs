//! The self-initialising quadratic sieve, after Contini, "Factoring integers with the
//! self-initializing quadratic sieve" (1997), with one or two large primes.
//!
//! For a multiplier k with kn ≡ 1 modulo 8, and B² ≡ kn modulo 4A, the values
//! g(x) = ((2Ax + B)² - kn) / 4A are even integers. Each smooth one is a *relation*, and a set of
//! relations whose product is a square gives x² ≡ y² modulo n. The divisor is a gcd with n, so no
//! estimate made here can make it wrong.

mod base;
mod family;
mod matrix;
mod relations;
mod strike;
mod wide;

use std::ops::RangeInclusive;

use num_bigint::BigInt;

use self::base::Base;
use self::family::{Chooser, Family};
use self::relations::Relations;
use crate::engine::Engine;
use crate::tasks::{self, Stage};

/// The sizes that the sieve takes.
pub(super) const SIEVED_BITS: RangeInclusive<usize> = 60..=330;

/// The choices for one size of n.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// The size of the factor base.
    pub(super) primes: usize,
    /// The values of one polynomial that are sieved: a power of two from 2^10 up.
    pub(super) len: usize,
    /// The first so many primes are not sieved with.
    pub(super) skipped: usize,
    /// A large prime is at most so many times the base's largest.
    pub(super) reach: u64,
    /// The bits by which a cofactor of two large primes may exceed one; 0 for none.
    pub(super) second: u32,
    /// The bits that the skipped primes are hoped to give.
    pub(super) slack: f64,
}

/// For so many bits: `primes`, the logarithm of `len`, `skipped`, `reach`, `second` and `slack`.
const PLANS: [(usize, [usize; 6]); 15] = [
    (60, [36, 10, 4, 16, 0, 3]),
    (80, [70, 11, 7, 24, 0, 4]),
    (100, [160, 12, 8, 32, 0, 6]),
    (116, [300, 13, 10, 40, 0, 8]),
    (132, [560, 14, 14, 50, 0, 11]),
    (150, [1000, 14, 16, 60, 0, 13]),
    (166, [1800, 14, 22, 70, 0, 15]),
    (182, [3300, 15, 28, 90, 0, 17]),
    (200, [6000, 15, 32, 100, 0, 19]),
    (216, [9500, 16, 32, 100, 0, 20]),
    (232, [15_000, 16, 32, 100, 0, 21]),
    (250, [19_000, 17, 32, 80, 16, 16]),
    (266, [28_000, 17, 32, 80, 17, 16]),
    (300, [56_000, 18, 32, 100, 19, 16]),
    (330, [90_000, 19, 32, 120, 20, 16]),
];

impl Plan {
    pub(super) fn new(bits: usize) -> Self {
        let above = PLANS.partition_point(|plan| plan.0 < bits);
        let above = above.clamp(1, PLANS.len() - 1);
        let ((low, first), (high, second)) = (PLANS[above - 1], PLANS[above]);
        let share = (bits as f64 - low as f64) / (high - low) as f64;
        let primes = first[0] as f64 * (second[0] as f64 / first[0] as f64).powf(share);
        let near = if share < 0.5 { first } else { second };
        Self {
            primes: primes as usize,
            len: 1 << near[1],
            skipped: near[2],
            reach: near[3] as u64,
            second: near[4] as u32,
            slack: near[5] as f64,
        }
    }
}

/// A proper divisor of an odd composite of [`SIEVED_BITS`] that is not a power. There is none only
/// if the polynomials run out, or very many squares are all trivial.
pub(super) fn sieve(engine: &Engine, n: &BigInt) -> Option<BigInt> {
    sieve_by(engine, n, Plan::new(n.bits() as usize))
}

pub(super) fn sieve_by(engine: &Engine, n: &BigInt, plan: Plan) -> Option<BigInt> {
    let base = match Base::new(n, plan) {
        Ok(base) => base,
        Err(prime) => return Some(prime.into()),
    };
    let (mut chooser, mut relations) = (Chooser::new(&base, engine.random()), Relations::default());
    let is_long = n.bits() as usize >= engine.cutoffs().primes.parallel;
    // A few primes occur in no relation, so squares appear a little before this count.
    for wanted in (0..8).map(|attempt| base.primes.len() + 4 + 32 * attempt) {
        let stage = Stage::new("relations of the quadratic sieve", wanted);
        while relations.count() < wanted {
            let threads = if is_long { tasks::threads() } else { 1 };
            let leads = (0..if threads > 1 { 2 * threads } else { 1 }).map(|_| chooser.next());
            let leads: Vec<_> = leads.collect::<Option<_>>()?;
            let found = tasks::map(threads > 1, leads.into_iter(), |lead| {
                Family::new(engine, &base, lead).relations()
            });
            found.into_iter().flatten().for_each(|r| relations.add(r));
            stage.reach(relations.count());
        }
        drop(stage);
        if let Some(divisor) = relations.divisor(engine, &base, n) {
            return Some(divisor);
        }
    }
    None
}
