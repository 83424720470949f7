//! Vectors in plain Rust: the portable back end, which is also the model of IFMA, and for tests
//! the model of the floating-point back ends.

use std::array::from_fn;

use bytemuck::{cast, cast_ref};

use super::vector::{Fused, Madd52, Vector};
use super::wide::{DIGIT_BITS, DIGIT_MASK, Sum, simd_by_madd52};

/// Defines lane-wise methods of two vectors, on lanes of the given type.
macro_rules! lanewise {
    (#[$inline:meta] $lanes:ty: $($name:ident($a:ident, $b:ident) => $lane:expr,)*) => {$(
        #[$inline]
        fn $name(self, a: Self::V, b: Self::V) -> Self::V {
            let (a, b): ($lanes, $lanes) = (cast(a), cast(b));
            cast::<$lanes, _>(from_fn(|i| {
                let ($a, $b) = (a[i], b[i]);
                $lane
            }))
        }
    )*};
}

#[inline(always)]
fn zip<T: Copy, const N: usize>(pair: [[T; N]; 2]) -> [[T; N]; 2] {
    from_fn(|part| from_fn(|i| pair[i % 2][(part * N + i) / 2]))
}

#[inline(always)]
fn unzip<T: Copy, const N: usize>(pair: [[T; N]; 2]) -> [[T; N]; 2] {
    from_fn(|part| from_fn(|i| pair.as_flattened()[2 * i + part]))
}

macro_rules! plain_vector {
    ($token:ident, $lanes:literal, #[$inline:meta]) => {
        impl Vector for $token {
            const LANES: usize = $lanes;
            const REGISTERS: usize = 4 * $lanes;
            type V = [u64; $lanes];
            type Cell = [u32; 2 * $lanes];
            type Mask = [bool; $lanes];

            #[inline]
            fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
                kernel()
            }

            #[$inline]
            fn get(self, cell: &Self::Cell) -> Self::V {
                cast(*cell)
            }

            #[$inline]
            fn put(self, cell: &mut Self::Cell, a: Self::V) {
                *cell = cast(a);
            }

            #[$inline]
            fn load_partial(self, words: &[u64]) -> Self::V {
                from_fn(|i| words.get(i).copied().unwrap_or(0))
            }

            #[$inline]
            fn store_partial(self, words: &mut [u64], a: Self::V) {
                (words.iter_mut().zip(a)).for_each(|(word, lane)| *word = lane);
            }

            #[$inline]
            fn repeat32(self, halves: &[u32]) -> Self::V {
                self.get(&from_fn(|i| halves[i % halves.len()]))
            }

            #[$inline]
            fn splat(self, a: u64) -> Self::V {
                [a; $lanes]
            }

            #[$inline]
            fn shl(self, a: Self::V, bits: u32) -> Self::V {
                from_fn(|i| a[i].unbounded_shl(bits))
            }

            #[$inline]
            fn shr(self, a: Self::V, bits: u32) -> Self::V {
                from_fn(|i| a[i].unbounded_shr(bits))
            }

            #[$inline]
            fn less(self, a: Self::V, b: Self::V) -> Self::Mask {
                from_fn(|i| a[i] < b[i])
            }

            #[$inline]
            fn select(self, mask: Self::Mask, yes: Self::V, no: Self::V) -> Self::V {
                from_fn(|i| std::hint::select_unpredictable(mask[i], yes[i], no[i]))
            }

            #[$inline]
            fn mask_bits(self, mask: Self::Mask) -> u32 {
                (0..$lanes).map(|i| u32::from(mask[i]) << i).sum()
            }

            #[$inline]
            fn zip(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
                zip([a, b])
            }

            #[$inline]
            fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
                unzip([a, b])
            }

            #[$inline]
            fn zip32(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
                cast(zip::<u32, { 2 * $lanes }>(cast([a, b])))
            }

            #[$inline]
            fn unzip32(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
                cast(unzip::<u32, { 2 * $lanes }>(cast([a, b])))
            }

            #[$inline]
            fn widen(self, a: Self::V) -> [Self::V; 2] {
                let halves: &Self::Cell = cast_ref(&a);
                from_fn(|part| from_fn(|i| halves[part * $lanes + i].into()))
            }

            #[$inline]
            fn narrow(self, a: Self::V, b: Self::V) -> Self::V {
                self.get(&from_fn(|i| [a, b].as_flattened()[i] as u32))
            }

            lanewise! { #[$inline] [u64; $lanes]:
                add(a, b) => a.wrapping_add(b),
                sub(a, b) => a.wrapping_sub(b),
                and(a, b) => a & b,
                or(a, b) => a | b,
                xor(a, b) => a ^ b,
                mul_low(a, b) => a.wrapping_mul(b),
                mul_halves(a, b) => u64::from(a as u32) * u64::from(b as u32),
                trim(a, n) => a.min(a.wrapping_sub(n)),
            }

            lanewise! { #[$inline] [u32; 2 * $lanes]:
                add32(a, b) => a.wrapping_add(b),
                sub32(a, b) => a.wrapping_sub(b),
                min32(a, b) => a.min(b),
                mul_low32(a, b) => a.wrapping_mul(b),
                mul_high32(a, b) => ((u64::from(a) * u64::from(b)) >> 32) as u32,
                dot_pairs32(a, b) => signed_product(a, b).wrapping_add(signed_product(a >> 16, b >> 16)),
            }
        }

        impl Fused for $token {
            lanewise! { #[$inline] [f64; $lanes]:
                add_f64(a, b) => a + b,
                sub_f64(a, b) => a - b,
                mul_f64(a, b) => a * b,
            }

            #[$inline]
            fn mul_add_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V {
                let [a, b, c]: [[f64; $lanes]; 3] = cast([a, b, c]);
                from_fn(|i| a[i].mul_add(b[i], c[i]).to_bits())
            }

            #[$inline]
            fn mul_sub_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V {
                self.mul_add_f64(a, b, self.xor(c, self.splat_f64(-0.0)))
            }

            #[$inline]
            fn neg_mul_add_f64(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V {
                self.mul_add_f64(self.xor(a, self.splat_f64(-0.0)), b, c)
            }
        }
    };
}

/// The product of the low 16 bits of both, read as signed.
#[inline(always)]
fn signed_product(a: u32, b: u32) -> u32 {
    (i32::from(a as i16) * i32::from(b as i16)) as u32
}

/// Two words in plain Rust: the width of NEON and SSE2, which a compiler may then use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

plain_vector!(Portable, 2, #[inline(always)]);

impl Madd52 for Portable {
    #[inline(always)]
    fn madd_low(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
        self.add(sum, self.and(self.mul_low(a, b), self.splat(DIGIT_MASK)))
    }

    #[inline(always)]
    fn madd_high(self, sum: Self::V, a: Self::V, b: Self::V) -> Self::V {
        let (a, b) = (
            self.and(a, self.splat(DIGIT_MASK)),
            self.shl(b, 64 - DIGIT_BITS),
        );
        let high = from_fn(|i| ((u128::from(a[i]) * u128::from(b[i])) >> 64) as u64);
        self.add(sum, high)
    }

    #[inline(always)]
    fn bit51(self, a: Self::V) -> Self::Mask {
        from_fn(|i| a[i] >> 51 & 1 == 1)
    }
}

simd_by_madd52!(Portable);

#[cfg(test)]
pub(crate) use model::Model;

#[cfg(test)]
mod model {
    use super::*;
    use crate::simd::wide::simd_by_doubles;

    /// Eight doubles in plain Rust.
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Model;

    plain_vector!(Model, 8, #[inline(never)]);

    simd_by_doubles!(Model);
}
