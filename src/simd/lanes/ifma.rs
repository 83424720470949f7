//! 52-bit lanes for p < 2^50, on the integer multiply-add.
//!
//! A value is the low 52 bits of its lane. The multiplier ignores the rest, so they are never
//! cleared. A product by a constant lies in [-p, p).
//!
//! | | p < 2^50 | `ROOMY`: p < 2^48 |
//! |---|---|---|
//! | forward, unsigned | [0, 2^52) | within 6·2^48 of 2^51, so two more levels fit |
//! | settled | [p, 2^52 - p) | within 4·2^48 of 2^51 |
//! | fixed, unsigned | [0, p) | [0, 2p) |
//! | backward, signed | [-p, p) | [-2p, 2p) |
//! | loose, signed | [-p, p) | [-4p, 4p) |

use super::{Constants, Factor, Format, Lanes, Mixed, moves};
use crate::simd::vector::Madd52;
use crate::simd::{DIGIT_BITS, DIGIT_MASK, MAX_LANES, Simd};

#[derive(Clone, Copy)]
pub(crate) struct Ifma<S: Simd, const ROOMY: bool> {
    s: S,
    p: S::V,
    minus_p: S::V,
    /// The largest multiple of p below 2^51: at least 2p, and 8p if `ROOMY`.
    centre: S::V,
    /// What `settle` adds or subtracts: p, or if `ROOMY` a multiple in (3·2^48, 4·2^48).
    step: S::V,
    inverse: S::V,
    quotient: S::V,
}

impl<S: Simd + Madd52, const ROOMY: bool> Ifma<S, ROOMY> {
    /// base + w·a, the product in [0, 2p), for any unsigned `a`.
    #[inline(always)]
    fn mul_onto(self, base: S::V, a: S::V, w: Factor<S::V>) -> S::V {
        let s = self.s;
        let quotient = s.madd_high(s.zero(), a, w.quotient);
        s.madd_low(s.madd_low(base, a, w.value), quotient, self.minus_p)
    }

    /// From any unsigned value to [0, 2p).
    #[inline(always)]
    fn reduce(self, a: S::V) -> S::V {
        let s = self.s;
        s.madd_low(a, s.madd_high(s.zero(), a, self.quotient), self.minus_p)
    }

    /// From [0, 2p) to a residue with a clean top.
    #[inline(always)]
    fn finish(self, a: S::V) -> S::V {
        self.s.trim(self.s.and(a, self.s.splat(DIGIT_MASK)), self.p)
    }

    /// From [-2p, 2p) to [-p, p).
    #[inline(always)]
    fn toward_zero(self, a: S::V) -> S::V {
        let s = self.s;
        s.add(a, s.select(s.bit51(a), self.p, self.minus_p))
    }
}

impl<S: Simd + Madd52, const ROOMY: bool> Mixed for Ifma<S, ROOMY> {
    #[inline(always)]
    fn mixed(s: S, moduli: &[u64; MAX_LANES]) -> Self {
        let mut quotients = [0; MAX_LANES];
        for (quotient, p) in quotients[..S::LANES].iter_mut().zip(moduli) {
            *quotient = DIGIT_MASK / p;
        }
        let (p, quotient, zero, two) = (s.load(moduli), s.load(&quotients), s.zero(), s.splat(2));
        let minus_p = s.sub(zero, p);
        // As in `inverse_mod_word`.
        let mut inverse = s.xor(s.add(p, s.add(p, p)), two);
        for _ in 0..4 {
            inverse = s.madd_low(zero, inverse, s.madd_low(two, minus_p, inverse));
        }
        let quarter = s.madd_low(zero, s.shr(quotient, 2), p);
        Self {
            s,
            p,
            minus_p,
            centre: s.madd_low(zero, s.shr(quotient, 1), p),
            step: if ROOMY { quarter } else { p },
            inverse,
            quotient,
        }
    }

    #[inline(always)]
    fn factors(self, scaled: S::V) -> Factor<S::V> {
        // w · 2^52 = quotient · p + rest.
        let (s, rest) = (self.s, self.finish(scaled));
        Factor {
            value: self.finish(self.dot([rest], [s.splat(1)])),
            quotient: s.madd_low(s.zero(), s.sub(s.zero(), rest), self.inverse),
        }
    }

    #[inline(always)]
    fn spread(self, a: S::V) -> S::V {
        self.lift(a)
    }

    #[inline(always)]
    fn scale_fixed(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.scale(a, w)
    }
}

impl<S: Simd + Madd52, const ROOMY: bool> Lanes for Ifma<S, ROOMY> {
    type Simd = S;
    type Word = u64;
    type V = S::V;
    type Cell = S::Cell;
    const WIDTH: usize = S::LANES;
    const FORMAT: Format = Format::Ifma;
    const RADIX_BITS: u32 = DIGIT_BITS;

    moves!(zip, unzip);

    #[inline(always)]
    fn new(s: S, constants: &Constants) -> Self {
        let Constants {
            p,
            inverse,
            quotient,
            ..
        } = *constants;
        Self {
            s,
            p: s.splat(p),
            minus_p: s.splat(p.wrapping_neg()),
            centre: s.splat(quotient / 2 * p),
            step: s.splat(if ROOMY { quotient / 4 * p } else { p }),
            inverse: s.splat(inverse),
            quotient: s.splat(quotient),
        }
    }

    #[inline(always)]
    fn factor(_: u64, value: u64, quotient: u64) -> Factor<u64> {
        let quotient = quotient >> (64 - DIGIT_BITS);
        Factor { value, quotient }
    }

    #[inline(always)]
    fn lift(self, a: S::V) -> S::V {
        if ROOMY { self.s.add(a, self.centre) } else { a }
    }

    #[inline(always)]
    fn settle(self, a: S::V) -> S::V {
        let s = self.s;
        s.add(
            a,
            s.select(s.bit51(a), s.sub(s.zero(), self.step), self.step),
        )
    }

    #[inline(always)]
    fn tighten(self, a: S::V) -> S::V {
        if ROOMY { a } else { self.settle(a) }
    }

    #[inline(always)]
    fn butterfly(self, x: S::V, y: S::V, w: Factor<S::V>) -> [S::V; 2] {
        let t = self.mul_onto(self.minus_p, y, w);
        [self.s.add(x, t), self.s.sub(x, t)]
    }

    #[inline(always)]
    fn twist(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.mul_onto(if ROOMY { self.centre } else { self.p }, a, w)
    }

    #[inline(always)]
    fn residue(self, a: S::V) -> S::V {
        self.finish(self.reduce(a))
    }

    #[inline(always)]
    fn fix(self, a: S::V) -> S::V {
        if ROOMY {
            self.reduce(a)
        } else {
            self.residue(a)
        }
    }

    #[inline(always)]
    fn product(self, a: S::V, b: S::V) -> S::V {
        // The low halves are equal; the high ones are below b and below p.
        let (s, zero) = (self.s, self.s.zero());
        let multiple = s.madd_low(zero, s.madd_low(zero, a, b), self.inverse);
        s.sub(s.madd_high(zero, a, b), s.madd_high(zero, multiple, self.p))
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [S::V; N], x: [S::V; N]) -> S::V {
        // The sum is below 3p², or 12p² if `ROOMY`, and so its high half below p.
        let s = self.s;
        let (mut low, mut high) = (s.zero(), self.p);
        for i in 0..N {
            (low, high) = (s.madd_low(low, c[i], x[i]), s.madd_high(high, c[i], x[i]));
        }
        let excess = s.madd_high(s.zero(), s.madd_low(s.zero(), low, self.inverse), self.p);
        let result = s.sub(s.add(high, s.shr(low, DIGIT_BITS)), excess);
        if ROOMY {
            result
        } else {
            s.trim(result, self.p)
        }
    }

    #[inline(always)]
    fn negate(self, a: S::V) -> S::V {
        let s = self.s;
        s.sub(if ROOMY { s.add(self.p, self.p) } else { self.p }, a)
    }

    #[inline(always)]
    fn lift_backward(self, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn sum(self, x: S::V, y: S::V) -> S::V {
        self.s.add(x, y)
    }

    #[inline(always)]
    fn difference_times(self, x: S::V, y: S::V, w: Factor<S::V>) -> S::V {
        let s = self.s;
        self.mul_onto(self.minus_p, s.sub(s.add(x, self.centre), y), w)
    }

    #[inline(always)]
    fn trim(self, a: S::V) -> S::V {
        if ROOMY { a } else { self.toward_zero(a) }
    }

    #[inline(always)]
    fn trim_products(self, a: S::V) -> S::V {
        self.trim(a)
    }

    #[inline(always)]
    fn shrink(self, a: S::V) -> S::V {
        if ROOMY {
            self.reduce(self.s.add(a, self.centre))
        } else {
            self.toward_zero(a)
        }
    }

    #[inline(always)]
    fn scale(self, a: S::V, w: Factor<S::V>) -> S::V {
        self.finish(self.mul_onto(self.s.zero(), self.s.add(a, self.centre), w))
    }
}
