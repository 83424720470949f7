//! Planes of doubles, for the back ends whose quickest product is the fused multiply-add.
//!
//! Pieces are signed, which saves two bits of each product. Sums are raised by a constant before
//! they are joined, so that all is unsigned from there on.

use super::DEPTH;
use super::planes::{MOST_PLANES, Multiplier, Scheme};
use super::schemes::digits;
use crate::simd::{Simd, Sum};
use crate::word::{Accumulator, Combiner, Modulus, Narrow, Reducer, inverse_mod_word, sub_lanes};

/// How many products of values up to `bound` a double holds, as a power of two.
#[inline(always)]
fn batch_for(bound: u64) -> usize {
    1 << (53 - 2 * bound.next_power_of_two().ilog2()).min(10)
}

/// a, or a - n from `threshold` on.
#[inline(always)]
fn centred<S: Simd>(s: S, a: S::V, threshold: u64, n: u64) -> S::V {
    s.select(s.less(a, s.splat(threshold)), a, s.sub(a, s.splat(n)))
}

/// `raise` · (1 + 2^`shift` + ...) modulo n, with so many terms.
fn surplus(m: &Modulus, raise: u64, shift: u32, terms: u32) -> u64 {
    let series: u128 = (0..terms).map(|i| 1 << (shift * i)).sum();
    m.mul(m.reduce_wide(series), raise)
}

/// For n ≤ 2^25: one plane.
#[derive(Clone, Copy)]
pub(super) struct Whole<S: Simd>(S, Narrow<S>, u64);

impl<S: Simd> Scheme<S> for Whole<S> {
    const PLANES: usize = 1;
    const MULTIPLIER: Multiplier = Multiplier::Reals;
    const NARROW: bool = true;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Accumulator::new(s, reducer), reducer.modulus.get())
    }

    #[inline(always)]
    fn left(&self, _: usize, a: S::V) -> S::V {
        let (s, n, half) = (self.0, self.0.splat(self.2), self.0.splat(self.2 / 2));
        let raised = s.add(s.and(a, s.splat(u32::MAX.into())), half);
        s.to_real(s.sub(s.min32(raised, s.sub32(raised, n)), half))
    }

    #[inline(always)]
    fn batch(&self, _: usize) -> usize {
        batch_for(self.2 / 2)
    }

    #[inline(always)]
    fn join(&self, [sum, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        (self.1).finish(self.0.add(sum.low, self.0.splat(self.2 << 33)), 0)
    }
}

/// For n ≤ 2^48: Karatsuba's three planes of pieces up to 2^23.
#[derive(Clone, Copy)]
pub(super) struct Halved<S: Simd> {
    s: S,
    combiner: Combiner<S, 3>,
    n: u64,
    surplus: u64,
}

impl<S: Simd> Halved<S> {
    const RAISE: u64 = (DEPTH as u64) << 47;
}

impl<S: Simd> Scheme<S> for Halved<S> {
    const PLANES: usize = 3;
    const MULTIPLIER: Multiplier = Multiplier::Reals;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        let m = &reducer.modulus;
        Self {
            s,
            combiner: Combiner::new(s, m, &reducer.weights),
            n: m.get(),
            surplus: surplus(m, Self::RAISE, 24, 3),
        }
    }

    #[inline(always)]
    fn left(&self, plane: usize, a: S::V) -> S::V {
        let (s, half) = (self.s, self.s.splat(1 << 23));
        let a = centred(s, a, (1 << 47) - (1 << 23), self.n);
        let raised = s.add(a, s.splat(1 << 47 | 1 << 23));
        let low = s.sub(s.and(raised, s.splat((1 << 24) - 1)), half);
        let high = s.sub(s.shr(raised, 24), half);
        s.to_real(match plane {
            0 => low,
            1 => s.add(low, high),
            _ => high,
        })
    }

    #[inline(always)]
    fn batch(&self, plane: usize) -> usize {
        // Below 2^45, the middle plane is within √2 of the others.
        match plane {
            1 if self.n >> 45 > 0 => batch_for(1 << 24),
            1 => batch_for(1 << 23) / 2,
            _ => batch_for(1 << 23),
        }
    }

    #[inline(always)]
    fn join(&self, [low, both, high, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        let (s, raise) = (self.s, self.s.splat(Self::RAISE));
        let middle = s.sub(both.low, s.add(low.low, high.low));
        let raised = [
            s.add(low.low, raise),
            s.add(middle, raise),
            s.add(high.low, raise),
        ];
        let value = self.combiner.apply(digits(s, &raised, 24, 48));
        sub_lanes(s, value, s.splat(self.surplus), s.splat(self.n))
    }
}

/// For n > 2^52: Toom's five planes, at 0, 1, -1, 1/2 and ∞. Two pieces are at most 2^20, and the
/// top one 2^21.
#[derive(Clone, Copy)]
pub(super) struct Toom<S: Simd> {
    s: S,
    combiner: Combiner<S, 3>,
    n: u64,
    surplus: u64,
}

impl<S: Simd> Toom<S> {
    const RAISE: u64 = (5 * DEPTH as u64) << 40;
    /// What makes the two lower pieces unsigned.
    const OFFSET: u64 = 1 << 41 | 1 << 20;
}

impl<S: Simd> Scheme<S> for Toom<S> {
    const PLANES: usize = 5;
    const MULTIPLIER: Multiplier = Multiplier::Reals;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        let m = &reducer.modulus;
        Self {
            s,
            combiner: Combiner::new(s, m, &reducer.full_weights),
            n: m.get(),
            surplus: surplus(m, Self::RAISE, 21, 5),
        }
    }

    #[inline(always)]
    fn left(&self, plane: usize, mut a: S::V) -> S::V {
        let (s, threshold) = (self.s, (1 << 63) - Self::OFFSET);
        if self.n > threshold {
            a = centred(s, a, threshold, self.n);
        }
        let raised = s.add(a, s.splat(1 << 63 | Self::OFFSET));
        let (mask, half) = (s.splat((1 << 21) - 1), s.splat(1 << 20));
        let x = s.sub(s.and(raised, mask), half);
        let y = s.sub(s.and(s.shr(raised, 21), mask), half);
        let z = s.sub(s.shr(raised, 42), s.splat(1 << 21));
        s.to_real(match plane {
            0 => x,
            1 => s.add(s.add(x, z), y),
            2 => s.sub(s.add(x, z), y),
            3 => s.add(z, s.add(s.shl(y, 1), s.shl(x, 2))),
            _ => z,
        })
    }

    #[inline(always)]
    fn batch(&self, plane: usize) -> usize {
        batch_for(if plane == 3 { 1 << 23 } else { 1 << 22 })
    }

    #[inline(always)]
    fn join(&self, sums: [Sum<S::V>; MOST_PLANES]) -> S::V {
        // The values of the product whose five coefficients are each raised.
        let (s, mut values) = (self.s, [self.s.zero(); 5]);
        for ((value, sum), times) in values.iter_mut().zip(sums).zip([1, 5, 1, 31, 1]) {
            *value = s.add(sum.low, s.splat(times * Self::RAISE));
        }
        let [c0, one, minus_one, half, c4] = values;
        let odd = s.shr(s.sub(one, minus_one), 1);
        let c2 = s.sub(s.sub(one, odd), s.add(c0, c4));
        let even = s.add(s.add(s.shl(c0, 4), s.shl(c2, 2)), c4);
        let thrice = s.sub(s.shr(s.sub(half, even), 1), odd);
        let c1 = s.mul_low(thrice, s.splat(const { inverse_mod_word(3) }));
        let digits = digits(s, &[c0, c1, c2, s.sub(odd, c1), c4], 21, 48);
        let value = self.combiner.apply_wide(digits);
        sub_lanes(s, value, s.splat(self.surplus), s.splat(self.n))
    }
}
