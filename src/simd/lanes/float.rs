//! Lanes of doubles for p < 2^50, on the fused multiply-add.
//!
//! Values are signed integers, held exactly; see van der Hoeven, Lecerf and Quintin, "Modular SIMD
//! arithmetic in Mathemagix" (2016). A constant w lies in [-p/2, p/2], so w/p is stored to within
//! 2^-55. The quotient's product may be rounded twice. So |w·a mod p| is at most 9p/16 for
//! |a| ≤ 2^50, 5p/8 for |a| ≤ 2^51 and 3p/4 for |a| ≤ 2^52, which is the most that a lane takes.
//!
//! | | p < 2^50 | `ROOMY`: p < 2^48 |
//! |---|---|---|
//! | forward | 2p, or 2^50 as lifted | the same, or up to 2^52 where it is not settled |
//! | settled and fixed | p/2 + 1, or 5p/8 as twisted | the same |
//! | backward | p | 2p |
//! | loose | 2p | 4p |

use super::{Constants, Factor, Format, Lanes, Mixed, moves};
use crate::simd::{MAX_LANES, ROUNDER, Simd};

/// Adding it rounds a value of [-2^101, 2^101] to a multiple of 2^50.
const COARSE: f64 = (3u128 << 101) as f64;
const UNIT: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy)]
pub(crate) struct Float<S: Simd, const ROOMY: bool> {
    s: S,
    p: S::V,
    reciprocal: S::V,
    p_as_word: S::V,
}

impl<S: Simd, const ROOMY: bool> Float<S, ROOMY> {
    /// The integer nearest to a·b itself, where there is no room for a second rounding.
    #[inline(always)]
    fn nearest(self, a: S::V, b: S::V) -> S::V {
        let (s, rounder) = (self.s, self.s.splat_f64(ROUNDER));
        s.sub_f64(s.mul_add_f64(a, b, rounder), rounder)
    }

    /// a·b - quotient·p, where `high` is a·b rounded. Both parts are small integers, so exact.
    #[inline(always)]
    fn remainder(self, a: S::V, b: S::V, high: S::V, quotient: S::V) -> S::V {
        let s = self.s;
        s.add_f64(
            s.neg_mul_add_f64(quotient, self.p, high),
            s.mul_sub_f64(a, b, high),
        )
    }

    /// From (-p, p) to a residue as a word.
    #[inline(always)]
    fn finish(self, a: S::V) -> S::V {
        let (s, unit) = (self.s, self.s.splat_f64(UNIT));
        s.trim(
            s.xor(s.add_f64(a, s.add_f64(self.p, unit)), unit),
            self.p_as_word,
        )
    }
}

impl<S: Simd, const ROOMY: bool> Mixed for Float<S, ROOMY> {
    #[inline(always)]
    fn mixed(s: S, moduli: &[u64; MAX_LANES]) -> Self {
        let mut reciprocals = [0; MAX_LANES];
        for (reciprocal, &p) in reciprocals[..S::LANES].iter_mut().zip(moduli) {
            *reciprocal = (1.0 / p as i64 as f64).to_bits();
        }
        Self {
            s,
            p: s.to_f64(s.load(moduli)),
            reciprocal: s.load(&reciprocals),
            p_as_word: s.load(moduli),
        }
    }

    #[inline(always)]
    fn factors(self, scaled: S::V) -> Factor<S::V> {
        let (s, value) = (self.s, self.settle(scaled));
        let rough = s.mul_f64(value, self.reciprocal);
        let error = s.neg_mul_add_f64(rough, self.p, value);
        let quotient = s.mul_add_f64(error, self.reciprocal, rough);
        Factor { value, quotient }
    }

    #[inline(always)]
    fn spread(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn scale_fixed(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.twist(a, w)
    }
}

impl<S: Simd, const ROOMY: bool> Lanes for Float<S, ROOMY> {
    type Simd = S;
    type Word = u64;
    type V = S::V;
    type Cell = S::Cell;
    const WIDTH: usize = S::LANES;
    const FORMAT: Format = Format::Float;
    const RADIX_BITS: u32 = 0;
    const IS_SPACIOUS: bool = ROOMY;
    const SKIPS_ONES: [bool; 2] = [true, ROOMY];

    moves!(zip, unzip);

    #[inline(always)]
    fn new(s: S, constants: &Constants) -> Self {
        Self {
            s,
            p: s.splat_digit(constants.p),
            reciprocal: s.splat_f64(constants.reciprocal),
            p_as_word: s.splat(constants.p),
        }
    }

    #[inline(always)]
    fn factor(p: u64, value: u64, _: u64) -> Factor<u64> {
        let centred = (value as i64 - if value > p / 2 { p as i64 } else { 0 }) as f64;
        let (value, quotient) = (centred.to_bits(), (centred / p as i64 as f64).to_bits());
        Factor { value, quotient }
    }

    #[inline(always)]
    fn lift(self, a: S::V) -> S::V {
        self.s.to_f64(a)
    }

    #[inline(always)]
    fn settle(self, a: S::V) -> S::V {
        self.s
            .neg_mul_add_f64(self.s.round_product(a, self.reciprocal), self.p, a)
    }

    #[inline(always)]
    fn tighten(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn butterfly(self, x: S::V, y: S::V, w: Factor<S::V>) -> [S::V; 2] {
        let t = self.twist(y, w);
        [self.s.add_f64(x, t), self.s.sub_f64(x, t)]
    }

    #[inline(always)]
    fn plain_butterfly(self, x: S::V, y: S::V) -> [S::V; 2] {
        [self.s.add_f64(x, y), self.s.sub_f64(x, y)]
    }

    #[inline(always)]
    fn plain_backward(self, x: S::V, y: S::V) -> [S::V; 2] {
        self.plain_butterfly(x, y)
    }

    #[inline(always)]
    fn twist(self, a: S::V, w: Factor<S::V>) -> S::V {
        let quotient = self.s.round_product(a, w.quotient);
        self.remainder(a, w.value, self.s.mul_f64(a, w.value), quotient)
    }

    #[inline(always)]
    fn residue(self, a: S::V) -> S::V {
        self.finish(self.settle(a))
    }

    #[inline(always)]
    fn fix(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn product(self, a: S::V, b: S::V) -> S::V {
        // Three roundings move a quotient of 2^50 by 3/8, or a roomy one of 2^51 by 3/4.
        let high = self.s.mul_f64(a, b);
        self.remainder(a, b, high, self.s.round_product(high, self.reciprocal))
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [S::V; N], x: [S::V; N]) -> S::V {
        let s = self.s;
        if N == 1 {
            // With x so small, the result is within 9p/16.
            let quotient = self.nearest(x[0], s.mul_f64(c[0], self.reciprocal));
            return self.remainder(x[0], c[0], s.mul_f64(x[0], c[0]), quotient);
        }
        // The sum is exactly high + low, and the terms share one quotient.
        let (mut high, mut low) = (s.splat_f64(COARSE), s.zero());
        for i in 0..N {
            let next = s.mul_add_f64(c[i], x[i], high);
            let lost = s.mul_add_f64(c[i], x[i], s.sub_f64(high, next));
            (high, low) = (next, if i == 0 { lost } else { s.add_f64(low, lost) });
        }
        let high = s.sub_f64(high, s.splat_f64(COARSE));
        let quotient = self.nearest(s.add_f64(high, low), self.reciprocal);
        let rest = s.add_f64(s.neg_mul_add_f64(quotient, self.p, high), low);
        // Two roundings move a quotient below 2^49 by less than 1/8.
        if ROOMY { rest } else { self.settle(rest) }
    }

    #[inline(always)]
    fn negate(self, a: S::V) -> S::V {
        self.s.xor(a, self.s.splat_f64(-0.0))
    }

    #[inline(always)]
    fn lift_backward(self, a: S::V) -> S::V {
        self.s.to_f64(a)
    }

    #[inline(always)]
    fn sum(self, x: S::V, y: S::V) -> S::V {
        self.s.add_f64(x, y)
    }

    #[inline(always)]
    fn difference_times(self, x: S::V, y: S::V, w: Factor<S::V>) -> S::V {
        self.twist(self.s.sub_f64(x, y), w)
    }

    #[inline(always)]
    fn trim(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn trim_products(self, a: S::V) -> S::V {
        if ROOMY { a } else { self.settle(a) }
    }

    #[inline(always)]
    fn shrink(self, a: S::V) -> S::V {
        self.settle(a)
    }

    #[inline(always)]
    fn scale(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.finish(self.twist(a, w))
    }
}
