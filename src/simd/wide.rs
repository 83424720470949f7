//! Exact sums of 104-bit products, by IFMA or by pairs of fused multiply-adds.
//!
//! The floating-point form follows Emmart, Zheng and Weems, "Faster modular exponentiation using
//! double precision floating point arithmetic on the GPU" (2018), with rounding to nearest.

use super::lanes::Mixed;
use super::vector::{Fused, Vector};

/// The width of a factor of [`Simd::mac`].
pub(crate) const DIGIT_BITS: u32 = 52;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The most products that one [`Sum`] holds.
pub(crate) const MAX_TERMS: usize = 2048;

/// A sum of products of digits, in a form that only [`Simd::split`] reads. Two sums add field by
/// field, and their counts of terms add.
#[derive(Clone, Copy)]
pub(crate) struct Sum<V> {
    pub(crate) low: V,
    pub(crate) high: V,
}

/// A complete back end. Its doubles are fast unless it has [`Simd::FAST_MAC`].
pub(crate) trait Simd: Fused {
    /// Whether `mac` takes two instructions rather than six.
    const FAST_MAC: bool;

    /// The lanes for moduli below 2^50 or, if `ROOMY`, the faster ones for moduli below 2^48.
    type Large<const ROOMY: bool>: Mixed<Simd = Self, V = Self::V, Cell = Self::Cell>;

    /// Words below 2^52 in the form that `mac` multiplies. Zero stays zero, and the form may be
    /// stored and loaded as words.
    fn digit(self, a: Self::V) -> Self::V;

    /// One word in the form of [`Simd::digit`].
    fn scalar_digit(a: u64) -> u64;

    /// sum + a · b, for two digits.
    fn mac(self, sum: Sum<Self::V>, a: Self::V, b: Self::V) -> Sum<Self::V>;

    /// `[low, high]` with sum = low + high · 2^52 and low < 2^52, after exactly `terms` calls of
    /// `mac`, at most [`MAX_TERMS`].
    fn split(self, sum: Sum<Self::V>, terms: usize) -> [Self::V; 2];

    /// sum + about a · b / 2^52, for two digits, in a form that only [`Simd::high_floor`] reads.
    fn mac_high(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V;

    /// Σ a · b / 2^52 after exactly `terms` calls of `mac_high`, at most [`MAX_TERMS`]. It is never
    /// too large, and at most `terms` + 1 too small.
    fn high_floor(self, sum: Self::V, terms: usize) -> Self::V;

    /// sum + a · b, for two words below 2^26.
    fn mac_short(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V;

    /// Signed words of at most 2^51, in the form that [`Simd::mac_real`] multiplies. Zero stays zero.
    #[inline(always)]
    fn to_real(self, a: Self::V) -> Self::V {
        a
    }

    /// sum + a · b in that form, while the sum is at most 2^53. It is one instruction on doubles.
    #[inline(always)]
    fn mac_real(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
        self.add(sum, self.mul_low(a, b))
    }

    /// Such a sum as a signed word.
    #[inline(always)]
    fn real_total(self, sum: Self::V) -> Self::V {
        sum
    }

    /// The empty sum.
    #[inline(always)]
    fn no_sum(self) -> Sum<Self::V> {
        let (low, high) = (self.zero(), self.zero());
        Sum { low, high }
    }

    /// One word below 2^52, as a digit in every lane.
    #[inline(always)]
    fn splat_digit(self, a: u64) -> Self::V {
        self.splat(Self::scalar_digit(a))
    }
}

/// Moves the excess of `low` into `high`.
#[inline(always)]
pub(super) fn carry<S: Vector>(s: S, low: S::V, high: S::V) -> [S::V; 2] {
    [
        s.and(low, s.splat(DIGIT_MASK)),
        s.add(high, s.shr(low, DIGIT_BITS)),
    ]
}

/// Completes a back end that has the 52-bit multiply-add.
macro_rules! simd_by_madd52 {
    ($token:ty) => {
        impl $crate::simd::Simd for $token {
            const FAST_MAC: bool = true;
            type Large<const ROOMY: bool> = $crate::simd::lanes::Ifma<Self, ROOMY>;

            #[inline(always)]
            fn digit(self, a: Self::V) -> Self::V {
                a
            }

            #[inline(always)]
            fn scalar_digit(a: u64) -> u64 {
                a
            }

            #[inline(always)]
            fn mac(self, sum: Sum<Self::V>, a: Self::V, b: Self::V) -> Sum<Self::V> {
                let (low, high) = (self.madd_low(sum.low, a, b), self.madd_high(sum.high, a, b));
                Sum { low, high }
            }

            #[inline(always)]
            fn split(self, sum: Sum<Self::V>, _terms: usize) -> [Self::V; 2] {
                $crate::simd::wide::carry(self, sum.low, sum.high)
            }

            #[inline(always)]
            fn mac_high(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
                self.madd_high(sum, a, b)
            }

            #[inline(always)]
            fn high_floor(self, sum: Self::V, _terms: usize) -> Self::V {
                sum
            }

            #[inline(always)]
            fn mac_short(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
                self.madd_low(sum, a, b)
            }
        }
    };
}

/// Completes a back end that has fused multiply-adds on doubles.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64", test))]
macro_rules! simd_by_doubles {
    ($token:ty) => {
        /// Adding it rounds a product to a multiple of 2^52, which its mantissa then counts.
        const HIGH_UNIT: f64 = (1u128 << 104) as f64;
        /// Adding it puts an integer of [-2^51, 2^51] in the mantissa.
        const LOW_UNIT: f64 = (3u64 << 51) as f64;

        impl $crate::simd::Simd for $token {
            const FAST_MAC: bool = false;
            type Large<const ROOMY: bool> = $crate::simd::lanes::Float<Self, ROOMY>;

            #[inline(always)]
            fn digit(self, a: Self::V) -> Self::V {
                self.to_f64(a)
            }

            #[inline(always)]
            fn scalar_digit(a: u64) -> u64 {
                (a as i64 as f64).to_bits()
            }

            #[inline(always)]
            fn mac(self, sum: Sum<Self::V>, a: Self::V, b: Self::V) -> Sum<Self::V> {
                let unit = self.splat_f64(HIGH_UNIT);
                let high = self.mul_add_f64(a, b, unit);
                let low = self.mul_add_f64(a, b, self.sub_f64(unit, high));
                let low = self.add_f64(low, self.splat_f64(LOW_UNIT));
                let (low, high) = (self.add(sum.low, low), self.add(sum.high, high));
                Sum { low, high }
            }

            #[inline(always)]
            fn split(self, sum: Sum<Self::V>, terms: usize) -> [Self::V; 2] {
                // Remove the units, and lend each low part 2^52 so that it is positive.
                let low_bias = (LOW_UNIT.to_bits() - (1 << 52)).wrapping_mul(terms as u64);
                let high_bias = (HIGH_UNIT.to_bits() + 1).wrapping_mul(terms as u64);
                let low = self.sub(sum.low, self.splat(low_bias));
                let high = self.sub(sum.high, self.splat(high_bias));
                $crate::simd::wide::carry(self, low, high)
            }

            #[inline(always)]
            fn mac_high(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
                self.add(sum, self.mul_add_f64(a, b, self.splat_f64(HIGH_UNIT)))
            }

            #[inline(always)]
            fn high_floor(self, sum: Self::V, terms: usize) -> Self::V {
                // Each term may have been rounded up by a half. A negative bound becomes zero.
                let bias = HIGH_UNIT.to_bits().wrapping_mul(terms as u64);
                let bias = bias.wrapping_add(terms.div_ceil(2) as u64);
                let floor = self.sub(sum, self.splat(bias));
                self.and(floor, self.sub(self.shr(floor, 63), self.splat(1)))
            }

            #[inline(always)]
            fn mac_short(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
                self.add(sum, self.mul_halves(a, b))
            }

            #[inline(always)]
            fn to_real(self, a: Self::V) -> Self::V {
                let unit = self.splat_f64(LOW_UNIT);
                self.sub_f64(self.add(a, unit), unit)
            }

            #[inline(always)]
            fn mac_real(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
                self.mul_add_f64(a, b, sum)
            }

            #[inline(always)]
            fn real_total(self, sum: Self::V) -> Self::V {
                // One mantissa counts multiples of 2^12, which also shifts out its exponent. The
                // other takes the rest.
                let (coarse, fine) = (LOW_UNIT * 4096.0, self.splat_f64(LOW_UNIT));
                let high = self.add_f64(sum, self.splat_f64(coarse));
                let rounded = self.sub_f64(high, self.splat_f64(coarse + LOW_UNIT));
                let both = self.add(self.shl(high, 12), self.sub_f64(sum, rounded));
                self.sub(both, self.xor(fine, self.splat(1 << 63)))
            }
        }
    };
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64", test))]
pub(super) use simd_by_doubles;
pub(super) use simd_by_madd52;
