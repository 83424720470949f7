//! The NEON back end.

use std::arch::aarch64::*;

use super::intrinsics::{call_with, intrinsics};
use super::vector::{Fused, Vector};
use super::wide::{Sum, simd_by_doubles};

/// Proof that the CPU has NEON, and stores the low half of a word first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

type V = uint64x2_t;

/// Defines methods that apply one intrinsic to two vectors, read through `$view`.
macro_rules! viewed {
    ($view:ident, $back:ident: $($name:ident = $intrinsic:ident),*) => {
        intrinsics! {$(
            fn $name(self, a: V, b: V) -> V { $back($intrinsic($view(a), $view(b))) }
        )*}
    };
}

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        (cfg!(target_endian = "little") && cfg!(target_feature = "neon")).then_some(Self(()))
    }

    intrinsics! {
        fn real(self, a: V) -> float64x2_t { vreinterpretq_f64_u64(a) }
        fn bits(self, a: float64x2_t) -> V { vreinterpretq_u64_f64(a) }
        fn halves(self, a: V) -> uint32x4_t { vreinterpretq_u32_u64(a) }
        fn words(self, a: uint32x4_t) -> V { vreinterpretq_u64_u32(a) }
    }

    viewed!(vreinterpretq_u32_u64, vreinterpretq_u64_u32:
        zip_low = vzip1q_u32, zip_high = vzip2q_u32, evens = vuzp1q_u32, odds = vuzp2q_u32);
}

impl Vector for Neon {
    const LANES: usize = 2;
    const REGISTERS: usize = 32;
    type V = V;
    type Cell = [u32; 4];
    /// All the bits of a lane, or none.
    type Mask = V;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe { call_with!("neon", kernel) }
    }

    #[inline(always)]
    fn get(self, cell: &[u32; 4]) -> V {
        // SAFETY: the cell is four readable halves.
        self.words(unsafe { vld1q_u32(cell.as_ptr()) })
    }

    #[inline(always)]
    fn put(self, cell: &mut [u32; 4], a: V) {
        // SAFETY: the cell is four writable halves.
        unsafe { vst1q_u32(cell.as_mut_ptr(), self.halves(a)) }
    }

    #[inline(always)]
    fn load_partial(self, words: &[u64]) -> V {
        match *words {
            [] => self.zero(),
            [word] => self.load(&[word, 0]),
            _ => self.load(words),
        }
    }

    #[inline(always)]
    fn store_partial(self, words: &mut [u64], a: V) {
        match words {
            [] => {}
            [word] => *word = self.to_array(a)[0],
            _ => self.store(words, a),
        }
    }

    #[inline(always)]
    fn repeat32(self, halves: &[u32]) -> V {
        match *halves {
            [a] => self.get(&[a; 4]),
            [a, b] => self.splat(u64::from(b) << 32 | u64::from(a)),
            _ => self.load32(halves),
        }
    }

    #[inline(always)]
    fn trim(self, a: V, n: V) -> V {
        self.select(self.less(a, n), a, self.sub(a, n))
    }

    #[inline(always)]
    fn zip32(self, a: V, b: V) -> [V; 2] {
        [self.zip_low(a, b), self.zip_high(a, b)]
    }

    #[inline(always)]
    fn unzip32(self, a: V, b: V) -> [V; 2] {
        [self.evens(a, b), self.odds(a, b)]
    }

    #[inline(always)]
    fn widen(self, a: V) -> [V; 2] {
        self.zip32(a, self.zero())
    }

    viewed!(vreinterpretq_u32_u64, vreinterpretq_u64_u32:
        add32 = vaddq_u32, sub32 = vsubq_u32, min32 = vminq_u32, mul_low32 = vmulq_u32,
        narrow = vuzp1q_u32);

    intrinsics! {
        fn splat(self, a: u64) -> V { vdupq_n_u64(a) }
        fn add(self, a: V, b: V) -> V { vaddq_u64(a, b) }
        fn sub(self, a: V, b: V) -> V { vsubq_u64(a, b) }
        fn and(self, a: V, b: V) -> V { vandq_u64(a, b) }
        fn or(self, a: V, b: V) -> V { vorrq_u64(a, b) }
        fn xor(self, a: V, b: V) -> V { veorq_u64(a, b) }
        // The instruction reads only the low byte of the count, as signed.
        fn shl(self, a: V, bits: u32) -> V { vshlq_u64(a, vdupq_n_s64(bits.min(64).into())) }
        fn shr(self, a: V, bits: u32) -> V { vshlq_u64(a, vdupq_n_s64(-i64::from(bits.min(64)))) }
        fn mul_halves(self, a: V, b: V) -> V { vmull_u32(vmovn_u64(a), vmovn_u64(b)) }
        fn mul_low(self, a: V, b: V) -> V {
            let cross = vpaddlq_u32(vmulq_u32(self.halves(a), vrev64q_u32(self.halves(b))));
            vmlal_u32(vshlq_n_u64::<32>(cross), vmovn_u64(a), vmovn_u64(b))
        }
        fn less(self, a: V, b: V) -> V { vcltq_u64(a, b) }
        fn select(self, mask: V, yes: V, no: V) -> V { vbslq_u64(mask, yes, no) }
        fn mask_bits(self, mask: V) -> u32 { vaddvq_u64(self.and(mask, self.load(&[1, 2]))) as u32 }
        fn zip(self, a: V, b: V) -> [V; 2] { [vzip1q_u64(a, b), vzip2q_u64(a, b)] }
        fn unzip(self, a: V, b: V) -> [V; 2] { [vuzp1q_u64(a, b), vuzp2q_u64(a, b)] }

        fn mul_high32(self, a: V, b: V) -> V {
            let (a, b) = (self.halves(a), self.halves(b));
            self.odds(vmull_u32(vget_low_u32(a), vget_low_u32(b)), vmull_high_u32(a, b))
        }
        fn dot_pairs32(self, a: V, b: V) -> V {
            let (a, b) = (vreinterpretq_s16_u64(a), vreinterpretq_s16_u64(b));
            let low = vmull_s16(vget_low_s16(a), vget_low_s16(b));
            vreinterpretq_u64_s32(vpaddq_s32(low, vmull_high_s16(a, b)))
        }
    }
}

impl Fused for Neon {
    viewed!(vreinterpretq_f64_u64, vreinterpretq_u64_f64:
        add_f64 = vaddq_f64, sub_f64 = vsubq_f64, mul_f64 = vmulq_f64);

    intrinsics! {
        fn mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(vfmaq_f64(self.real(c), self.real(a), self.real(b)))
        }
        fn mul_sub_f64(self, a: V, b: V, c: V) -> V {
            self.bits(vfmaq_f64(vnegq_f64(self.real(c)), self.real(a), self.real(b)))
        }
        fn neg_mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(vfmsq_f64(self.real(c), self.real(a), self.real(b)))
        }
    }
}

simd_by_doubles!(Neon);
