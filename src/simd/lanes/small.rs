//! 32-bit lanes for p < 2^30: Shoup's product by constants, Montgomery's otherwise.
//!
//! Forward values lie in [0, 4p), which fits in 32 bits; settled, backward and loose ones in
//! [0, 2p). The operand of a product by a constant may be any 32 bits.

use super::{Constants, Factor, Format, Lanes, moves};
use crate::simd::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Small<S: Simd> {
    s: S,
    p: S::V,
    twice: S::V,
    inverse: S::V,
}

impl<S: Simd> Small<S> {
    /// w·a in [0, 2p), for any 32-bit `a`.
    #[inline(always)]
    fn mul(self, a: S::V, w: Factor<S::V>) -> S::V {
        let s = self.s;
        let quotient = s.mul_high32(a, w.quotient);
        s.sub32(s.mul_low32(a, w.value), s.mul_low32(quotient, self.p))
    }

    /// From [0, 2·bound) to [0, bound).
    #[inline(always)]
    fn below(self, a: S::V, bound: S::V) -> S::V {
        self.s.min32(a, self.s.sub32(a, bound))
    }
}

impl<S: Simd> Lanes for Small<S> {
    type Simd = S;
    type Word = u32;
    type V = S::V;
    type Cell = S::Cell;
    const WIDTH: usize = 2 * S::LANES;
    const FORMAT: Format = Format::Small;
    const RADIX_BITS: u32 = 32;
    const SKIPS_ONES: [bool; 2] = [true; 2];

    moves!(zip32, unzip32);

    #[inline(always)]
    fn new(s: S, constants: &Constants) -> Self {
        let (p, inverse) = (
            s.splat32(constants.p as u32),
            s.splat32(constants.inverse as u32),
        );
        Self {
            s,
            p,
            twice: s.add32(p, p),
            inverse,
        }
    }

    #[inline(always)]
    fn factor(_: u64, value: u64, quotient: u64) -> Factor<u32> {
        let (value, quotient) = (value as u32, (quotient >> 32) as u32);
        Factor { value, quotient }
    }

    #[inline(always)]
    fn lift(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn settle(self, a: S::V) -> S::V {
        self.below(a, self.twice)
    }

    #[inline(always)]
    fn tighten(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn butterfly(self, x: S::V, y: S::V, w: Factor<S::V>) -> [S::V; 2] {
        let (s, t) = (self.s, self.mul(y, w));
        [s.add32(x, t), s.sub32(s.add32(x, self.twice), t)]
    }

    #[inline(always)]
    fn plain_butterfly(self, x: S::V, y: S::V) -> [S::V; 2] {
        let (s, x, y) = (self.s, self.settle(x), self.settle(y));
        [s.add32(x, y), s.sub32(s.add32(x, self.twice), y)]
    }

    #[inline(always)]
    fn plain_backward(self, x: S::V, y: S::V) -> [S::V; 2] {
        let (s, difference) = (self.s, self.s.sub32(x, y));
        let difference = s.min32(difference, s.add32(difference, self.twice));
        [self.settle(s.add32(x, y)), difference]
    }

    #[inline(always)]
    fn twist(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.mul(a, w)
    }

    #[inline(always)]
    fn residue(self, a: S::V) -> S::V {
        self.below(self.settle(a), self.p)
    }

    #[inline(always)]
    fn fix(self, a: S::V) -> S::V {
        self.residue(a)
    }

    #[inline(always)]
    fn product(self, a: S::V, b: S::V) -> S::V {
        // a·b < 4p² < p·2^32, so both high halves are below p. The low halves are equal.
        let s = self.s;
        let multiple = s.mul_low32(a, s.mul_low32(b, self.inverse));
        s.sub32(
            s.add32(s.mul_high32(a, b), self.p),
            s.mul_high32(multiple, self.p),
        )
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [S::V; N], x: [S::V; N]) -> S::V {
        // Even and odd lanes apart: each sum is below p·2^32, and loses its low half.
        let s = self.s;
        let mut sums = [s.zero(); 2];
        for (sum, shift) in sums.iter_mut().zip([0, 32]) {
            for i in 0..N {
                *sum = s.add(*sum, s.mul_halves(s.shr(c[i], shift), s.shr(x[i], shift)));
            }
            *sum = s.sub(*sum, s.mul_halves(s.mul_halves(*sum, self.inverse), self.p));
        }
        let signed = s.or(s.shr(sums[0], 32), sums[1]);
        s.min32(signed, s.add32(signed, self.p))
    }

    #[inline(always)]
    fn negate(self, a: S::V) -> S::V {
        self.s.sub32(self.p, a)
    }

    #[inline(always)]
    fn lift_backward(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn sum(self, x: S::V, y: S::V) -> S::V {
        self.s.add32(x, y)
    }

    #[inline(always)]
    fn difference_times(self, x: S::V, y: S::V, w: Factor<S::V>) -> S::V {
        self.mul(self.s.sub32(self.s.add32(x, self.twice), y), w)
    }

    #[inline(always)]
    fn trim(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn trim_products(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn shrink(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn scale(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.below(self.mul(a, w), self.p)
    }
}
