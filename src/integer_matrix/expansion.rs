//! From the p-adic expansion of A⁻¹·B to fractions.
//!
//! One rational reconstruction, of a random combination of the entries, gives nearly all of their
//! common denominator d. The numerators N ≡ d·A⁻¹·B then need only half the digits. A·N ≡ d·B
//! holds by construction, so it is an identity once both sides are smaller than the modulus: that
//! is the certificate, and it lets a small solution be accepted early.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed};
use rand::RngExt;

use super::lifting::{Digits, Lifter};
use super::radix::Joiner;
use super::{IntegerMatrix, RationalMatrix, sum_bits};
use crate::engine::Random;
use crate::error::Result;
use crate::integer::limbs::{compare, sub};
use crate::integer::{self, Divisor, Factor, from_limbs, from_signed_limbs, mul, rem, to_limbs};
use crate::matrix::Matrix;
use crate::multimod::{Norms, Threads, height_bits, rational_within};
use crate::view::View;
use crate::word::wide;

/// The size of a weight in a random combination.
const WEIGHT_BITS: u64 = 16;
/// A combination may lack a factor of the denominator of nearly this size. It is also the margin
/// by which a fraction must be smaller than chance would make it.
const SPARE_BITS: u64 = 32;

/// Random words that are not 0.
pub(super) fn word_weights(random: &mut Random, count: usize) -> Vec<u64> {
    let draw = |_| random.random_range(1..1u64 << WEIGHT_BITS);
    (0..count).map(draw).collect()
}

/// The same, as integers.
pub(super) fn weights(random: &mut Random, count: usize) -> Vec<BigInt> {
    Vec::from_iter(word_weights(random, count).into_iter().map(BigInt::from))
}

/// Bounds in bits on the numerator and the denominator of a combination, for these entries of B.
pub(super) fn bounds(norms: &Norms, right: &[BigInt]) -> [u64; 2] {
    let growth = WEIGHT_BITS + sum_bits(right.len());
    [norms.cramer_bits(right) + growth, norms.det_bits()]
}

/// A⁻¹·B, for a B with one or more columns.
pub(super) fn solve(lifter: &Lifter, right: &IntegerMatrix) -> Result<RationalMatrix> {
    let engine = lifter.engine();
    let mut expansion = Expansion::new(lifter, right.view(), engine.random());
    let [numerator, denominator] = expansion.bounds;
    let enough = expansion
        .proven_bits()
        .max(expansion.certifying_bits(numerator, denominator));
    let last = expansion.steps_for(enough);
    let least = expansion.steps_for(expansion.certifying_bits(WEIGHT_BITS, 1));
    let early = (1..=(last / least).max(1).ilog(3))
        .rev()
        .map(|k| last / 3usize.pow(k));
    for steps in early.chain((0..).map(|k| last + k * last.div_ceil(8))) {
        let bits = steps as u128 * u128::from(lifter.radix.bits() / 2);
        engine
            .limits()
            .check_bits(bits * right.entries().len() as u128)?;
        expansion.digits.reach(steps);
        if let Some((numerators, denominator)) = expansion.fractions(steps) {
            let (sides, n) = (right.columns(), right.rows());
            let mut entries = vec![BigInt::ZERO; sides * n];
            for (at, x) in numerators.into_iter().enumerate() {
                entries[at % n * sides + at / n] = x;
            }
            let numerator = Matrix::from_canonical(right.ring(), n, sides, entries);
            return Ok(RationalMatrix::from_lowest_terms(numerator, denominator));
        }
    }
    unreachable!("the precision grows without end")
}

pub(super) struct Expansion<'a> {
    lifter: &'a Lifter<'a>,
    digits: Digits<'a>,
    random: Random,
    /// The bits of the largest entry of B.
    height: u64,
    /// Bounds in bits on the numerator and the denominator of a combination.
    bounds: [u64; 2],
}

impl<'a> Expansion<'a> {
    pub(super) fn new(lifter: &'a Lifter, right: View<BigInt>, random: Random) -> Self {
        let (digits, entries) = (Digits::new(lifter, right), right.contiguous());
        Self {
            lifter,
            digits,
            random,
            height: height_bits(&entries),
            bounds: bounds(lifter.norms, &entries),
        }
    }

    /// Enough digits that the modulus exceeds 2^`bits`.
    pub(super) fn steps_for(&self, bits: u64) -> usize {
        // The logarithm of the radix, in sixteenths, rounded down.
        let log = self.lifter.radix.bits().saturating_sub(16);
        let log = 16 * log + (&self.lifter.radix >> log).pow(16).bits() - 1;
        (16 * bits / log + 1) as usize
    }

    fn modulus(&self, steps: usize) -> BigInt {
        integer::pow(self.lifter.engine(), &self.lifter.radix, steps as u64)
    }

    fn joiner(&self, steps: usize) -> Joiner<'a> {
        let lifter = self.lifter;
        Joiner::new(lifter.engine(), &lifter.primes, &lifter.radix, steps)
    }

    /// A modulus past two to this power determines a combination.
    pub(super) fn proven_bits(&self) -> u64 {
        self.bounds[0] + self.bounds[1] + 1
    }

    /// The size of either side of A·N = d·B, plus 1, if N and d have these sizes.
    fn identity_bits(&self, numerators: u64, denominator: u64) -> u64 {
        let left = numerators + self.lifter.height + sum_bits(self.lifter.a.rows());
        left.max(denominator + self.height) + 1
    }

    /// A modulus past two to this power should do for the numerators, if a combination has these
    /// sizes.
    fn certifying_bits(&self, numerator: u64, denominator: u64) -> u64 {
        (self.identity_bits(numerator, denominator)).max(numerator + SPARE_BITS) + SPARE_BITS
    }

    /// The words of so many digits of a combination of the entries.
    fn sums(&self, weights: &[u64], steps: usize) -> Vec<u128> {
        let rows = self.digits.rows.chunks(self.digits.stride);
        let sum = |row: &[u64]| row.iter().zip(weights).map(|(&y, &u)| wide(y, u)).sum();
        rows.take(steps * self.lifter.primes.len())
            .map(sum)
            .collect()
    }

    /// The same for the next digits, which are then dropped.
    pub(super) fn next_sums(&mut self, weights: &[u64], steps: usize) -> Vec<u128> {
        self.digits.reach(steps);
        let sums = self.sums(weights, steps);
        self.digits.rows.clear();
        sums
    }

    /// The residue of the combination with these sums, and its modulus.
    pub(super) fn residue(&self, sums: &[u128]) -> (BigInt, BigInt) {
        let (engine, steps) = (self.lifter.engine(), sums.len() / self.lifter.primes.len());
        let halves = |&sum: &u128| (sum as u64, (sum >> 64) as u64);
        let (low, high): (Vec<_>, Vec<_>) = sums.iter().map(halves).unzip();
        let (joiner, modulus) = (self.joiner(steps), self.modulus(steps));
        let sum = from_limbs(&joiner.join(&low)) + (from_limbs(&joiner.join(&high)) << 64u32);
        (rem(engine, &sum.into(), &modulus), modulus)
    }

    /// The combination with these sums. It is proven if they are enough for the bounds, and
    /// otherwise a guess.
    fn combination(&self, sums: &[u128]) -> Option<BigRational> {
        let (engine, (residue, modulus)) = (self.lifter.engine(), self.residue(sums));
        // The bits that are missing are taken from both bounds alike, as far as they go.
        let ([mut top, mut bottom], known) = (self.bounds, modulus.bits() - 1);
        if known < self.proven_bits() {
            let room = known.checked_sub(SPARE_BITS)?;
            bottom = bottom
                .saturating_sub((top + bottom).saturating_sub(room) / 2)
                .min(room);
            top = room - bottom;
        }
        let [top, bottom] = [top, bottom].map(|bits| BigUint::ONE << bits);
        rational_within(
            engine,
            residue.magnitude(),
            modulus.magnitude(),
            &top,
            &bottom,
        )
    }

    /// The numerators and their least denominator, if so many digits prove them.
    fn fractions(&mut self, steps: usize) -> Option<(Vec<BigInt>, BigInt)> {
        let engine = self.lifter.engine();
        let weights = word_weights(&mut self.random, self.digits.count);
        let (combined, denominator) = self.combination(&self.sums(&weights, steps))?.into_raw();
        let needed = self.steps_for(self.certifying_bits(combined.bits(), denominator.bits()));
        if needed > steps {
            return None;
        }
        let modulus = self.modulus(needed);
        let mut numerators = self.multiples(needed, &modulus, &denominator);

        // An entry that is not small shows a factor that the combination has lost.
        let (known, mut lost) = (modulus.bits() - 1, BigInt::ONE);
        let small = known - SPARE_BITS;
        for at in 0..numerators.len() {
            if !lost.is_one() {
                let multiple = rem(engine, &mul(engine, &numerators[at], &lost), &modulus);
                let below = &multiple - &modulus;
                numerators[at] = if below.abs() < multiple {
                    below
                } else {
                    multiple
                };
            }
            if numerators[at].bits() > small {
                let (x, m) = (rem(engine, &numerators[at], &modulus), modulus.magnitude());
                let [top, bottom] = [small, SPARE_BITS - 1].map(|bits| BigUint::ONE << bits);
                let factor;
                (numerators[at], factor) =
                    rational_within(engine, x.magnitude(), m, &top, &bottom)?.into_raw();
                lost *= &factor;
                if lost.bits() > SPARE_BITS {
                    return None;
                }
                numerators[..at].iter_mut().for_each(|x| *x *= &factor);
            }
        }

        // The combination too is then an identity, so no smaller denominator will do.
        let (height, denominator) = (height_bits(&numerators), denominator * &lost);
        let sum = height + WEIGHT_BITS + sum_bits(numerators.len());
        let is_proven = self.identity_bits(height, denominator.bits()) <= known
            && sum.max(combined.bits() + lost.bits()) < known;
        is_proven.then_some((numerators, denominator))
    }

    /// The entries times `factor`, modulo the `modulus` of so many digits, from -1/2 to 1/2 of it.
    fn multiples(&self, steps: usize, modulus: &BigInt, factor: &BigInt) -> Vec<BigInt> {
        let (engine, digits, joiner) = (self.lifter.engine(), &self.digits, self.joiner(steps));
        let [half, modulus, factor] =
            [&(modulus >> 1), modulus, factor].map(|x| to_limbs(x.magnitude()));
        let divisor = Divisor::new(engine, &modulus, factor.len() + 1, digits.count);
        let factor = Factor::new(engine, factor, modulus.len() + 1);
        let len = steps * self.lifter.primes.len();
        let threads = Threads::new(engine, (digits.count * len).saturating_mul(8 * len));
        threads.map(digits.count, &|at| {
            let words = digits.rows[at..].iter().step_by(digits.stride).take(len);
            let entry = joiner.join(&Vec::from_iter(words.copied()));
            let mut multiple = vec![0; entry.len() + factor.limbs().len()];
            factor.mul_into(engine, &mut multiple, &entry);
            divisor.div_rem_assign(engine, &mut multiple);
            if compare(&multiple, &half).is_le() {
                return from_signed_limbs(false, &multiple);
            }
            let mut rest = modulus.clone();
            sub(&mut rest, &multiple);
            from_signed_limbs(true, &rest)
        })
    }
}
