//! Products of limbs on the number-theoretic transform: one limb to a point, over three primes, or
//! four for the very longest.

use super::limbs::add;
use crate::engine::Engine;
use crate::ntt::{Family, Frame, Residues, Shape, Sink, Spectrum, bound, limbs_of};
use crate::simd::{Simd, Token, dispatch, vectorized};
use crate::tasks;

/// The setting of one or more products of limbs. No operand may be longer than its length.
///
/// Each product fills `out` with its low limbs; a wrap-around product needs `out` to have exactly
/// [`Convolution::period`] limbs, and may give 0 as B^period - 1.
#[derive(Clone, Copy)]
pub(crate) struct Convolution {
    token: Token,
    frame: Frame<'static>,
    /// The number of coefficients.
    len: usize,
    wraps: bool,
}

impl Convolution {
    /// For exact products whose operands have at most `len` + 1 limbs together. A column of the
    /// schoolbook product adds up at most `terms` products of limbs: the shorter length, or for a
    /// sum of products the sum of these.
    pub(crate) fn exact(engine: &Engine, len: usize, terms: usize) -> Self {
        Self::new(engine, Shape::Linear(len), len, terms)
    }

    /// For products modulo B^period - 1, where B = 2^64 and period is `Convolution::period(len)`.
    pub(crate) fn wrapping(engine: &Engine, len: usize, terms: usize) -> Self {
        Self::new(engine, Shape::Cyclic(len), Self::period(len), terms)
    }

    /// The least length from `len` up that wraps around: a power of two.
    pub(crate) fn period(len: usize) -> usize {
        Shape::period(len)
    }

    fn new(engine: &Engine, shape: Shape, len: usize, terms: usize) -> Self {
        let family = Family::shared(bound(terms.max(1), u64::MAX, u64::MAX), shape.longest());
        let (token, wraps) = (engine.token(), matches!(shape, Shape::Cyclic(_)));
        let frame = Frame::new(token, family, shape, u64::MAX).with_threads(engine);
        Self {
            token,
            frame,
            len,
            wraps,
        }
    }

    /// Transforms an operand, for this convolution and its equals only.
    pub(crate) fn prepare(&self, a: &[u64]) -> Spectrum {
        self.frame.spectrum(a)
    }

    /// a · b. Passing one slice twice saves a transform.
    pub(crate) fn product(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.write(out, &self.frame.product(a, b));
    }

    /// a · b, for a prepared `b`.
    pub(crate) fn times(&self, out: &mut [u64], a: &[u64], b: &Spectrum) {
        self.write(out, &self.frame.times(a, b));
    }

    /// The sum of the products of one or more pairs, in one backward transform.
    pub(crate) fn sum_of_products(&self, out: &mut [u64], pairs: &[[&Spectrum; 2]]) {
        self.write(out, &self.frame.sum_of_products(pairs));
    }

    fn write(&self, out: &mut [u64], residues: &Residues) {
        let (columns, rest) = out.split_at_mut(self.len.min(out.len()));
        let mut carry = match self.frame.shares(columns.len()) {
            true => self.carry_shared(columns, residues),
            false => self.carry_from(0, columns, residues),
        };
        for limb in rest {
            (*limb, carry) = (carry as u64, carry >> 64);
        }
        while self.wraps && carry != 0 {
            for limb in &mut *columns {
                carry += u128::from(*limb);
                (*limb, carry) = (carry as u64, carry >> 64);
                if carry == 0 {
                    break;
                }
            }
        }
    }

    /// Each thread adds up a run of columns. What a run carries seldom travels far into the next.
    fn carry_shared(&self, out: &mut [u64], residues: &Residues) -> u128 {
        let share = out.len().div_ceil(4 * tasks::threads()).max(2);
        let runs = out.chunks_mut(share).enumerate();
        let carries = tasks::map(true, runs, |(i, run)| {
            self.carry_from(i * share, run, residues)
        });
        (out.chunks_mut(share).zip(carries)).fold(0, |mut carry, (run, own)| {
            for limb in run {
                if carry == 0 {
                    break;
                }
                carry += u128::from(*limb);
                (*limb, carry) = (carry as u64, carry >> 64);
            }
            carry + own
        })
    }

    /// Adds up the columns from `first` into `out`, and returns what they carry.
    fn carry_from(&self, first: usize, out: &mut [u64], residues: &Residues) -> u128 {
        dispatch!(self.token, |s| match residues.count() {
            3 => self.carry::<_, 3>(s, first, out, residues),
            _ => self.carry::<_, 4>(s, first, out, residues),
        })
    }

    fn carry<S: Simd, const K: usize>(
        &self,
        s: S,
        first: usize,
        out: &mut [u64],
        residues: &Residues,
    ) -> u128 {
        let radices = self.frame.family().radices();
        vectorized!(s, {
            let range = first..first + out.len();
            let mut sink = Carries {
                s,
                radices,
                out,
                carry: 0,
            };
            residues.drain::<S, K>(s, range, &mut sink);
            sink.carry
        })
    }
}

/// Turns mixed-radix digits into three-word columns, and adds those up.
struct Carries<'a, S> {
    s: S,
    radices: &'a [[u64; 3]],
    out: &'a mut [u64],
    carry: u128,
}

impl<S: Simd, const K: usize> Sink<S, K> for Carries<'_, S> {
    #[inline(always)]
    fn take(&mut self, digits: [S::V; K], count: usize) {
        let (s, limbs) = (self.s, limbs_of(self.s, self.radices, digits));
        let (low, middle) = (s.to_array(limbs[0]), s.to_array(limbs[1]));
        let high = s.to_array(limbs[2]);

        let (out, rest) = std::mem::take(&mut self.out).split_at_mut(count.min(S::LANES));
        self.out = rest;
        for (i, limb) in out.iter_mut().enumerate().take(S::LANES) {
            let column = u128::from(middle[i]) << 64 | u128::from(low[i]);
            let (sum, overflow) = self.carry.overflowing_add(column);
            *limb = sum as u64;
            self.carry = u128::from(high[i] + u64::from(overflow)) << 64 | sum >> 64;
        }
    }
}

/// a · b, into `out` of a.len() + b.len() limbs. Neither is empty.
pub(crate) fn mul(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let Some(block) = Shape::block(a.len(), b.len()) else {
        return Convolution::exact(engine, out.len() - 1, b.len()).product(out, a, b);
    };
    let convolution = Convolution::exact(engine, block + b.len() - 1, b.len());
    let (prepared, mut overlap) = (convolution.prepare(b), vec![0; b.len()]);
    for (i, a) in a.chunks(block).enumerate() {
        let out = &mut out[i * block..][..a.len() + b.len()];
        convolution.times(out, a, &prepared);
        add(out, &overlap);
        overlap.copy_from_slice(&out[a.len()..]);
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::integer::from_limbs;
    use crate::testing::{for_each_route, limbs};

    #[test]
    fn products_match_num_bigint() {
        for_each_route(60, |engine, rng| {
            let [a, b] = [12, 9].map(|log| {
                let longest = 1 << rng.random_range(0..log);
                let len = rng.random_range(1..=longest);
                limbs(rng, len)
            });
            let expected = from_limbs(&a) * from_limbs(&b);
            let mut out = vec![1; a.len() + b.len()];
            mul(engine, &mut out, &a, &b);
            assert_eq!(from_limbs(&out), expected);

            let (len, terms) = (a.len().max(b.len()), 2 * a.len().min(b.len()));
            let wrapping = Convolution::wrapping(engine, len, terms);
            let mut out = vec![1; Convolution::period(len)];
            let pair = [&wrapping.prepare(&a), &wrapping.prepare(&b)];
            wrapping.sum_of_products(&mut out, &[pair, pair]);
            let modulus = (BigUint::ONE << (64 * out.len())) - 1u32;
            assert_eq!(from_limbs(&out) % &modulus, expected * 2u32 % &modulus);
        });
    }

    #[test]
    fn four_primes_carry_rightly() {
        for_each_route(4, |engine, rng| {
            let (a, b, mut out) = (limbs(rng, 150), limbs(rng, 99), vec![0; 249]);
            Convolution::exact(engine, 248, 1 << 30).product(&mut out, &a, &b);
            assert_eq!(from_limbs(&out), from_limbs(&a) * from_limbs(&b));
        });
    }
}
