//! From the residues of a convolution to its mixed-radix digits, by Garner's algorithm on vectors.

use std::ops::Range;

use super::family::MAX_PRIMES;
use super::frame::Residues;
use super::prime::Prime;
use crate::simd::{
    Appender, DIGIT_BITS, DIGIT_MASK, Factor, Lanes, Simd, Small, dispatch, unrolled, vectorized,
};

/// What receives the digits of the coefficients, one vector at a time and in order.
pub(crate) trait Sink<S: Simd, const K: usize> {
    /// A coefficient is d\[0\] + p\[0\]·(d\[1\] + p\[1\]·(d\[2\] + ...)) with d\[i\] < p\[i\]. Only
    /// the first `count` lanes are wanted, if it is below the number of lanes.
    fn take(&mut self, digits: [S::V; K], count: usize);
}

/// The three limbs of the coefficients with these digits, given the family's radices.
#[inline(always)]
pub(crate) fn limbs_of<S: Simd, const K: usize>(
    s: S,
    radices: &[[u64; 3]],
    digits: [S::V; K],
) -> [S::V; 3] {
    // Radix i has i digits of 52 bits.
    let radices = &radices[..K];
    let (mut parts, mut carry) = ([s.zero(); 4], digits[0]);
    for (j, part) in parts.iter_mut().enumerate() {
        let mut sum = s.no_sum();
        for i in j + 1..K {
            sum = s.mac(sum, s.digit(digits[i]), s.splat_digit(radices[i][j]));
        }
        let [low, high] = s.split(sum, K.saturating_sub(j + 1));
        let low = s.add(low, carry);
        *part = s.and(low, s.splat(DIGIT_MASK));
        carry = s.add(high, s.shr(low, DIGIT_BITS));
    }
    [
        s.or(parts[0], s.shl(parts[1], 52)),
        s.or(s.shr(parts[1], 12), s.shl(parts[2], 40)),
        s.or(s.shr(parts[2], 24), s.shl(parts[3], 28)),
    ]
}

impl Residues<'_> {
    /// What undoes the transform's own factors and multiplies by `value`.
    #[inline(always)]
    pub(super) fn scale<L: Lanes>(
        &self,
        prime: &Prime,
        value: u64,
        radix_bits: u32,
    ) -> Factor<L::Word> {
        let m = &prime.modulus;
        let value = m.mul(value, prime.inverse_of(self.frame.len));
        prime.factor::<L>(m.div_rem(u128::from(value) << radix_bits).1)
    }

    /// Gives the coefficients `range` to `sink`. The family has `K` primes. Call it within
    /// `vectorized!`.
    #[inline(always)]
    pub(crate) fn drain<S: Simd, const K: usize>(
        &self,
        s: S,
        range: Range<usize>,
        sink: &mut impl Sink<S, K>,
    ) {
        if K == 1 && self.frame.family.starts_small() {
            self.drain_small(s, range, sink);
        } else {
            self.drain_large(s, range, sink);
        }
    }

    #[inline(always)]
    fn drain_small<S: Simd, const K: usize>(
        &self,
        s: S,
        range: Range<usize>,
        sink: &mut impl Sink<S, K>,
    ) {
        let prime = &self.frame.family.primes[0];
        let l = Small::new(s, &prime.constants);
        let scale = l.splat(self.scale::<Small<S>>(prime, 1, Small::<S>::RADIX_BITS));
        let row: &[u32] = bytemuck::cast_slice(&self.rows);
        let cells = &row[range.start..][..range.len().next_multiple_of(2 * S::LANES)];
        for (i, cell) in cells.chunks_exact(2 * S::LANES).enumerate() {
            let (at, [low, high]) = (
                range.start + i * 2 * S::LANES,
                s.widen(l.scale(s.load32(cell), scale)),
            );
            sink.take([low; K], range.end - at);
            if at + S::LANES < range.end {
                sink.take([high; K], range.end - at - S::LANES);
            }
        }
    }

    #[inline(always)]
    fn drain_large<S: Simd, const K: usize>(
        &self,
        s: S,
        range: Range<usize>,
        sink: &mut impl Sink<S, K>,
    ) {
        // The lanes for 50 bits read the backward values of roomy ones too.
        type Large<S> = <S as Simd>::Large<false>;
        let (family, rows, stride) = (self.frame.family, &self.rows[..], self.frame.stride());
        let mut lanes = [Large::<S>::new(s, &family.primes[0].constants); K];
        let (mut primes, starts_small) = ([s.zero(); K], family.starts_small());
        let mut factors = [[Factor::default(); K]; K];
        for (i, prime) in family.primes[..K].iter().enumerate() {
            (lanes[i], primes[i]) = (Large::<S>::new(s, &prime.constants), s.splat(prime.get()));
            for (factor, &value) in factors[i].iter_mut().zip(&family.garner[i][..i]) {
                *factor = prime.factor::<Large<S>>(value);
            }
            let radix_bits = if i == 0 && starts_small {
                Small::<S>::RADIX_BITS
            } else {
                Large::<S>::RADIX_BITS
            };
            factors[i][i] = self.scale::<Large<S>>(prime, family.garner[i][i], radix_bits);
        }
        let halves: &[u32] = bytemuck::cast_slice(rows);
        const { assert!(MAX_PRIMES == 4) };
        for at in range.clone().step_by(S::LANES) {
            let mut digits = [s.zero(); K];
            unrolled!(I in [0 1 2 3] {
                if let (Some(&l), Some(factors)) = (lanes.get(I), factors.get(I)) {
                    let i = I % K;
                    let value = match i == 0 && starts_small {
                        true => l.lift_backward(s.widen(s.load32(&halves[at..]))[0]),
                        false => s.load(&rows[i * stride + at..]),
                    };
                    let mut digit = l.scale(value, l.splat(factors[i]));
                    for j in 0..i {
                        // An earlier digit may exceed this prime, but is below 2^50.
                        let term = l.scale(l.lift_backward(digits[j]), l.splat(factors[j]));
                        digit = s.trim(s.add(digit, term), primes[i]);
                    }
                    digits[i] = digit;
                }
            });
            sink.take(digits, range.end - at);
        }
    }

    /// The number of primes.
    pub(crate) fn count(&self) -> usize {
        self.frame.family.count()
    }
}

/// Collects single digits as they are.
impl<S: Simd> Sink<S, 1> for Appender<'_, S> {
    #[inline(always)]
    fn take(&mut self, [digit]: [S::V; 1], _: usize) {
        self.push(digit);
    }
}

impl Residues<'_> {
    /// Appends the coefficients `range` modulo the family's one prime.
    pub(crate) fn append_to(&self, out: &mut Vec<u64>, range: Range<usize>) {
        dispatch!(self.frame.token, |s| vectorized!(s, {
            let mut out = Appender::new(s, out, range.len());
            self.drain(s, range, &mut out);
        }));
    }
}
