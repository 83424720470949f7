//! A divisor of det A: the denominator of u·A⁻¹·v, for random vectors u and v.
//!
//! The lifting can be cut into *shares*, which expand that one fraction in different primes. They
//! need nothing from each other, so they suit threads and machines alike, at the price of their own
//! inverses modulo those primes.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use num_bigint::{BigInt, BigUint};

use super::expansion::{self, Expansion};
use super::lifting::{self, Lifter};
use super::{IntegerMatrix, echelon};
use crate::engine::Random;
use crate::multimod::{Norms, Threads, crt, height_bits, rational_within};
use crate::ring::Ring;
use crate::simd::release_scratch;
use crate::tasks::Stage;
use crate::view::View;

/// The digits that are held at one time.
const KEPT_STEPS: usize = if cfg!(test) { 3 } else { 16 };

/// From so many primes in the radix, threads share those, and do not each make inverses for all.
const MANY_PRIMES: usize = 8;

/// The fraction modulo a number, and that number.
pub(crate) type Share = (BigInt, BigInt);

/// A positive divisor of det A.
pub(super) struct Divisor {
    pub(super) value: BigInt,
    /// det A modulo as many of the first primes as the search has met.
    pub(super) dets: Vec<u64>,
}

impl From<BigInt> for Divisor {
    fn from(value: BigInt) -> Self {
        Self {
            value,
            dets: Vec::new(),
        }
    }
}

/// One fraction u·A⁻¹·v. The generator fixes it.
pub(super) struct Fraction<'a> {
    a: &'a IntegerMatrix,
    norms: &'a Norms,
    right: Vec<BigInt>,
    left: Vec<u64>,
    /// The number of primes that a share takes.
    primes: usize,
    /// The steps that running shares have yet to take. A faster thread takes more of them.
    steps: AtomicUsize,
}

impl<'a> Fraction<'a> {
    pub(super) fn new(a: &'a IntegerMatrix, norms: &'a Norms, mut random: Random) -> Self {
        Self {
            a,
            norms,
            right: expansion::weights(&mut random, a.rows()),
            left: expansion::word_weights(&mut random, a.rows()),
            primes: lifting::radix_primes(a.ring().engine(), height_bits(a.entries())),
            steps: AtomicUsize::new(0),
        }
    }

    /// Its denominator, or `None` if A is singular.
    pub(super) fn denominator(&self) -> Option<Divisor> {
        let (engine, n) = (self.a.ring().engine(), self.a.rows());
        // Each share holds its own residues of A, so further threads work within the two.
        let threads = Threads::new(engine, n.saturating_pow(3));
        let count = (threads.count()).min(if self.primes < MANY_PRIMES { 2 } else { 1 });
        let shares = threads.map(count, &|index| self.share(index, count));
        let shares: Option<(Vec<_>, Vec<_>)> = shares.into_iter().collect();
        let shared = shares.and_then(|(shares, dets)| {
            let (value, dets) = (self.denominator_from(&shares)?, dets.concat());
            Some(Divisor { value, dets })
        });
        shared.or_else(|| {
            let prime = echelon::regular_prime(self.a).ok()?;
            let share = self.lift(&Lifter::new(self.a, self.norms, prime)?, 1);
            Some(
                (self.denominator_from(&[share]))
                    .expect("Cramer's rule bounds it")
                    .into(),
            )
        })
    }

    /// One of `count` shares, and det A modulo its primes, unless that is 0 for the first.
    pub(super) fn share(&self, index: usize, count: usize) -> Option<(Share, Vec<u64>)> {
        let lifter = Lifter::new(self.a, self.norms, index * self.primes)?;
        let found = (self.lift(&lifter, count), lifter.dets.clone());
        // The eliminations that follow have no use for the room of its matrices.
        drop(lifter);
        release_scratch();
        Some(found)
    }

    fn lift(&self, lifter: &Lifter, shares: usize) -> Share {
        let right = View::new(&self.right[..], self.a.rows(), 1);
        let mut expansion = Expansion::new(lifter, right, lifter.engine().random());
        let steps = expansion.steps_for(expansion.proven_bits().div_ceil(shares as u64));
        let (stage, mut sums) = (Stage::new("digits", steps), Vec::new());
        // Only the combination is kept, so the digits go a few at a time.
        let mut more = KEPT_STEPS.min(steps);
        self.steps.fetch_add(steps - more, Relaxed);
        while more > 0 {
            sums.extend(expansion.next_sums(&self.left, more));
            stage.advance(more);
            let claim = |left: usize| Some(left.saturating_sub(KEPT_STEPS));
            more = (self.steps.fetch_update(Relaxed, Relaxed, claim))
                .map_or(0, |left| left.min(KEPT_STEPS));
        }
        expansion.residue(&sums)
    }

    /// The denominator, if these shares agree and are enough to fix it.
    pub(super) fn denominator_from(&self, shares: &[Share]) -> Option<BigInt> {
        let engine = self.a.ring().engine();
        let (residue, modulus) = crt(engine, shares).ok()?;
        let bounds = expansion::bounds(self.norms, &self.right);
        if modulus.bits() <= bounds[0] + bounds[1] + 1 {
            return None;
        }
        let [top, bottom] = bounds.map(|bits| BigUint::ONE << bits);
        let (residue, modulus) = (residue.magnitude(), modulus.magnitude());
        Some((rational_within(engine, residue, modulus, &top, &bottom)?.into_raw()).1)
    }
}
