//! From the residues of a convolution to those modulo a word, by the explicit Chinese remainder
//! theorem: Bernstein and Sorenson, "Modular exponentiation via the explicit Chinese remainder
//! theorem" (2007). On doubles it takes half the operations of Garner's algorithm, in shorter chains.
//!
//! Let M be the product of the primes p, and y the residue modulo p of x / (M/p). Then
//! x = Σ y · M/p - q · M, where q is the integer part of Σ y/p.

use std::ops::Range;

use super::family::{Family, MARGIN_BITS, MAX_PRIMES};
use super::frame::Residues;
use crate::simd::{Appender, Factor, Lanes, ROUNDER, Simd, Small, unrolled, vectorized};
use crate::word::{Estimator, Modulus};

/// The lanes for 50 bits read the backward values of roomy ones too.
type Large<S> = <S as Simd>::Large<false>;

/// What one family and one modulus n need.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cofactors {
    /// Each M/p, then -M, as its residue of least size, and that times 2^52 / n.
    weights: [(u64, f64); MAX_PRIMES + 1],
    /// Cancels the bits of `ROUNDER` that come with the digits.
    bias: u64,
}

impl Cofactors {
    pub(super) fn new(family: &Family, m: &Modulus) -> Self {
        let (mut weights, mut bias) = ([(0, 0.0); MAX_PRIMES + 1], 0u64);
        for (i, weight) in weights[..=family.count()].iter_mut().enumerate() {
            let sign = if i < family.count() { 1 } else { m.neg(1) };
            let others = (0..family.count()).filter(|&j| j != i);
            let residue = others.fold(sign, |product, j| m.mul(product, family.prime(j)));
            let share = m.fraction(residue, 64) as i64;
            let value = residue.wrapping_sub(if share < 0 { m.get() } else { 0 });
            *weight = (value, share as f64 / f64::from(1 << 12));
            bias = bias.wrapping_sub(value.wrapping_mul(ROUNDER.to_bits()));
        }
        Self { weights, bias }
    }
}

/// Reads the rows of `K` primes.
struct Digits<'a, S: Simd, const K: usize> {
    s: S,
    rows: [&'a [u64]; K],
    starts_small: bool,
    lanes: [Large<S>; K],
    factors: [Factor<S::V>; K],
    reciprocals: [S::V; K],
}

impl<'a, S: Simd, const K: usize> Digits<'a, S, K> {
    #[inline(always)]
    fn new(s: S, residues: &'a Residues) -> Self {
        let (family, stride) = (residues.frame.family, residues.frame.stride());
        let mut digits = Self {
            s,
            rows: [&[]; K],
            starts_small: family.starts_small(),
            lanes: [Large::<S>::new(s, &family.primes[0].constants); K],
            factors: [Factor {
                value: s.zero(),
                quotient: s.zero(),
            }; K],
            reciprocals: [s.zero(); K],
        };
        for (i, prime) in family.primes[..K].iter().enumerate() {
            let radix_bits = match i == 0 && digits.starts_small {
                true => Small::<S>::RADIX_BITS,
                false => Large::<S>::RADIX_BITS,
            };
            let l = Large::<S>::new(s, &prime.constants);
            let factor = residues.scale::<Large<S>>(prime, family.inverses[i], radix_bits);
            digits.rows[i] = &residues.rows[i * stride..][..stride];
            (digits.lanes[i], digits.factors[i]) = (l, l.splat(factor));
            digits.reciprocals[i] = s.splat_f64(prime.constants.reciprocal());
        }
        digits
    }

    /// The y, each within 9/16 · 2^50, and q plus `ROUNDER`.
    #[inline(always)]
    fn at(&self, at: usize) -> ([S::V; K], S::V) {
        // x/M lies in [0, 1) and a margin short of 1, so rounding to nearest finds the floor.
        const OFFSET: f64 = 0.5 / (1u64 << MARGIN_BITS) as f64 - 0.5;
        let (s, mut digits, mut sum) = (self.s, [self.s.zero(); K], self.s.splat_f64(OFFSET));
        unrolled!(I in [0 1 2 3] {
            if let (Some(&l), Some(row)) = (self.lanes.get(I), self.rows.get(I)) {
                let value = match I == 0 && self.starts_small {
                    true => s.to_f64(s.widen(s.load32(&bytemuck::cast_slice(row)[at..]))[0]),
                    false => s.load(&row[at..]),
                };
                digits[I % K] = l.twist(value, self.factors[I % K]);
                sum = s.mul_add_f64(digits[I % K], self.reciprocals[I % K], sum);
            }
        });
        (digits, s.add_f64(sum, s.splat_f64(ROUNDER)))
    }
}

impl Residues<'_> {
    /// Appends the coefficients `range` modulo n, on a back end of doubles. The family has `K`
    /// primes. `HALF` needs n ≤ 2^31.
    pub(super) fn append_modulo<S: Simd, const K: usize, const HALF: bool>(
        &self,
        s: S,
        (m, cofactors): (&Modulus, &Cofactors),
        out: &mut Vec<u64>,
        range: Range<usize>,
    ) {
        vectorized!(s, {
            let (estimator, rounder) = (Estimator::<S, HALF>::new(s, m), s.splat_f64(ROUNDER));
            let mut terms = [Estimator::<S, HALF>::term(s, 0, 0.0); MAX_PRIMES + 1];
            for (term, &(value, share)) in terms[..=K].iter_mut().zip(&cofactors.weights) {
                *term = Estimator::<S, HALF>::term(s, value, share);
            }
            let (source, start) = (
                Digits::<S, K>::new(s, self),
                estimator.start(s.splat(cofactors.bias)),
            );
            let (mut out, mut next) = (Appender::new(s, out, range.len()), source.at(range.start));
            for at in range.clone().step_by(S::LANES) {
                // The next digits are under way while these are summed.
                let (digits, q) = next;
                next = source.at(range.end.min(at + S::LANES));
                // The digits add up to at most 1.7 · 2^50 and a weight is within n/2. So the shares
                // cost the estimate less than 1/16 and, with q first, the roundings at most 5/32.
                let mut form = estimator.add(start, [q, s.sub_f64(q, rounder)], &terms[K]);
                for (&digit, term) in digits.iter().zip(&terms) {
                    form = estimator.add(form, [s.add_f64(digit, rounder), digit], term);
                }
                out.push(estimator.finish(form));
            }
        });
    }
}
