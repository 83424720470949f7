//! One 64-bit lane, for any odd modulus: Montgomery's product, with every value a residue.
//!
//! It serves primes too wide for the vector lanes, and transforms too short for them.

use std::hint::select_unpredictable;

use super::{Constants, Factor, Format, Lanes};
use crate::simd::plain::Portable;

#[derive(Clone, Copy)]
pub(crate) struct Scalar {
    p: u64,
    inverse: u64,
}

#[inline(always)]
fn mul_high(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

impl Scalar {
    pub(crate) const SIMD: Portable = Portable;

    /// a - b, for b ≤ p.
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(select_unpredictable(borrow, self.p, 0))
    }
}

/// Defines the methods that have nothing to do on a residue.
macro_rules! identities {
    ($($name:ident)*) => {$(
        #[inline(always)]
        fn $name(self, a: u64) -> u64 {
            a
        }
    )*};
}

impl Lanes for Scalar {
    type Simd = Portable;
    type Word = u64;
    type V = u64;
    type Cell = u64;
    const WIDTH: usize = 1;
    const FORMAT: Format = Format::Scalar;
    const RADIX_BITS: u32 = 64;

    identities!(lift settle tighten residue fix lift_backward trim trim_products shrink);

    #[inline(always)]
    fn new(_: Portable, constants: &Constants) -> Self {
        let Constants { p, inverse, .. } = *constants;
        Self { p, inverse }
    }

    #[inline(always)]
    fn simd(self) -> Portable {
        Portable
    }

    /// Stores value · 2^64 mod p, which is -quotient · p modulo 2^64, and its product by 1/p.
    #[inline(always)]
    fn factor(p: u64, _: u64, quotient: u64) -> Factor<u64> {
        let quotient = quotient.wrapping_neg();
        Factor {
            value: quotient.wrapping_mul(p),
            quotient,
        }
    }

    #[inline(always)]
    fn get(self, cell: &u64) -> u64 {
        *cell
    }

    #[inline(always)]
    fn put(self, cell: &mut u64, a: u64) {
        *cell = a;
    }

    #[inline(always)]
    fn repeat(self, words: &[u64]) -> u64 {
        words[0]
    }

    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> [u64; 2] {
        [a, b]
    }

    #[inline(always)]
    fn butterfly(self, x: u64, y: u64, w: Factor<u64>) -> [u64; 2] {
        let t = self.twist(y, w);
        [self.sum(x, t), self.sub(x, t)]
    }

    #[inline(always)]
    fn twist(self, a: u64, w: Factor<u64>) -> u64 {
        self.sub(
            mul_high(a, w.value),
            mul_high(a.wrapping_mul(w.quotient), self.p),
        )
    }

    #[inline(always)]
    fn product(self, a: u64, value: u64) -> u64 {
        let quotient = value.wrapping_mul(self.inverse);
        self.twist(a, Factor { value, quotient })
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [u64; N], x: [u64; N]) -> u64 {
        if self.p >> 62 != 0 {
            return (0..N).fold(0, |sum, i| self.sum(sum, self.product(x[i], c[i])));
        }
        // The sum is below p·2^64.
        let sum: u128 = (0..N).map(|i| u128::from(c[i]) * u128::from(x[i])).sum();
        self.sub(
            (sum >> 64) as u64,
            mul_high((sum as u64).wrapping_mul(self.inverse), self.p),
        )
    }

    #[inline(always)]
    fn negate(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    fn sum(self, x: u64, y: u64) -> u64 {
        self.sub(x, self.p - y)
    }

    #[inline(always)]
    fn difference_times(self, x: u64, y: u64, w: Factor<u64>) -> u64 {
        self.twist(self.sub(x, y), w)
    }

    #[inline(always)]
    fn scale(self, a: u64, w: Factor<u64>) -> u64 {
        self.twist(a, w)
    }
}
