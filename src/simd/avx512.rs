//! The AVX-512 back ends, with and without IFMA.

use std::arch::asm;
use std::arch::x86_64::*;

use super::vector::{Fused, Madd52, Vector};
use super::wide::{Sum, simd_by_doubles, simd_by_madd52};
use super::x86::{call_with, has_baseline, instructions, intrinsics};

/// Proof that the CPU has AVX-512 F, DQ, BW and VL, and IFMA if `IFMA`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512<const IFMA: bool>(());

type V = __m512i;

/// The halves that a two-vector permutation picks, for lanes of `size` halves: it makes the
/// `part`-th result of `zip`, or else of `unzip`.
const fn permutation(zip: bool, size: usize, part: usize) -> [u32; 16] {
    let lanes = 16 / size;
    let mut indices = [0; 16];
    let mut i = 0;
    while i < 16 {
        let lane = i / size;
        let from = if zip {
            lane % 2 * lanes + (part * lanes + lane) / 2
        } else {
            2 * lane + part
        };
        indices[i] = (from * size + i % size) as u32;
        i += 1;
    }
    indices
}

/// The high halves of `even` and `odd`, interleaved. From the intrinsic, the compiler makes a
/// permutation, which takes a turn from the multiplier.
#[inline]
#[target_feature(enable = "avx512f")]
fn merge_high_halves(even: V, mut odd: V) -> V {
    // SAFETY: one instruction of AVX-512 F, on registers alone.
    unsafe {
        asm!(
            "vpshufd {odd} {{{mask}}}, {even}, 0xf5",
            odd = inout(zmm_reg) odd, even = in(zmm_reg) even, mask = in(kreg) 0x5555u16,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    odd
}

instructions!("avx512f,avx512bw", zmm_reg: dot_pairs = "vpmaddwd", mul_halves = "vpmuludq");

impl<const IFMA: bool> Avx512<IFMA> {
    pub(super) fn detect() -> Option<Self> {
        let present = has_baseline()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && (!IFMA || is_x86_feature_detected!("avx512ifma"));
        present.then_some(Self(()))
    }

    #[inline(always)]
    fn first_lanes(count: usize) -> __mmask8 {
        ((1u32 << count.min(8)) - 1) as __mmask8
    }

    #[inline(always)]
    fn permute_both<const ZIP: bool, const SIZE: usize>(self, a: V, b: V) -> [V; 2] {
        let first = self.permute(a, b, &const { permutation(ZIP, SIZE, 0) });
        [
            first,
            self.permute(a, b, &const { permutation(ZIP, SIZE, 1) }),
        ]
    }

    intrinsics! {
        fn real(self, a: V) -> __m512d { _mm512_castsi512_pd(a) }
        fn bits(self, a: __m512d) -> V { _mm512_castpd_si512(a) }
        fn odd_halves(self, a: V) -> V { _mm512_shuffle_epi32::<0xf5>(a) }
        fn permute(self, a: V, b: V, indices: &[u32; 16]) -> V {
            _mm512_permutex2var_epi32(a, self.get(indices), b)
        }
    }
}

impl<const IFMA: bool> Vector for Avx512<IFMA> {
    const LANES: usize = 8;
    const REGISTERS: usize = 32;
    type V = V;
    type Cell = [u32; 16];
    type Mask = __mmask8;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe {
            if IFMA {
                call_with!(
                    "avx512f,avx512dq,avx512bw,avx512vl,avx512ifma,bmi1,bmi2,lzcnt",
                    kernel
                )
            } else {
                call_with!("avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,lzcnt", kernel)
            }
        }
    }

    #[inline(always)]
    fn get(self, cell: &[u32; 16]) -> V {
        // SAFETY: the cell is 64 readable bytes, and the load needs no alignment.
        unsafe { _mm512_loadu_si512(cell.as_ptr().cast()) }
    }

    #[inline(always)]
    fn put(self, cell: &mut [u32; 16], a: V) {
        // SAFETY: the cell is 64 writable bytes, and the store needs no alignment.
        unsafe { _mm512_storeu_si512(cell.as_mut_ptr().cast(), a) }
    }

    #[inline(always)]
    fn load_partial(self, words: &[u64]) -> V {
        // SAFETY: the mask selects only lanes within the slice.
        unsafe { _mm512_maskz_loadu_epi64(Self::first_lanes(words.len()), words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_partial(self, words: &mut [u64], a: V) {
        let mask = Self::first_lanes(words.len());
        // SAFETY: the mask selects only lanes within the slice.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), mask, a) }
    }

    #[inline(always)]
    fn repeat32(self, halves: &[u32]) -> V {
        let start = halves.as_ptr();
        // SAFETY: each arm reads exactly the length that it matched, without alignment.
        unsafe {
            match halves.len() {
                1 => _mm512_set1_epi32(halves[0] as i32),
                2 => self.splat(start.cast::<u64>().read_unaligned()),
                4 => _mm512_broadcast_i32x4(_mm_loadu_si128(start.cast())),
                8 => _mm512_broadcast_i64x4(_mm256_loadu_si256(start.cast())),
                _ => self.load32(halves),
            }
        }
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> [V; 2] {
        self.permute_both::<true, 2>(a, b)
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> [V; 2] {
        self.permute_both::<false, 2>(a, b)
    }

    #[inline(always)]
    fn zip32(self, a: V, b: V) -> [V; 2] {
        self.permute_both::<true, 1>(a, b)
    }

    #[inline(always)]
    fn unzip32(self, a: V, b: V) -> [V; 2] {
        self.permute_both::<false, 1>(a, b)
    }

    #[inline(always)]
    fn narrow(self, a: V, b: V) -> V {
        self.unzip32(a, b)[0]
    }

    #[inline(always)]
    fn mask_bits(self, mask: __mmask8) -> u32 {
        mask.into()
    }

    intrinsics! {
        fn splat(self, a: u64) -> V { _mm512_set1_epi64(a as i64) }
        fn add(self, a: V, b: V) -> V { _mm512_add_epi64(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm512_sub_epi64(a, b) }
        fn and(self, a: V, b: V) -> V { _mm512_and_si512(a, b) }
        fn or(self, a: V, b: V) -> V { _mm512_or_si512(a, b) }
        fn xor(self, a: V, b: V) -> V { _mm512_xor_si512(a, b) }
        fn shl(self, a: V, bits: u32) -> V { _mm512_sllv_epi64(a, self.splat(bits.into())) }
        fn shr(self, a: V, bits: u32) -> V { _mm512_srlv_epi64(a, self.splat(bits.into())) }
        fn mul_low(self, a: V, b: V) -> V { _mm512_mullo_epi64(a, b) }
        fn mul_halves(self, a: V, b: V) -> V { mul_halves(a, b) }
        fn trim(self, a: V, n: V) -> V { _mm512_min_epu64(a, self.sub(a, n)) }
        fn less(self, a: V, b: V) -> __mmask8 { _mm512_cmplt_epu64_mask(a, b) }
        fn select(self, mask: __mmask8, yes: V, no: V) -> V { _mm512_mask_blend_epi64(mask, no, yes) }

        fn add32(self, a: V, b: V) -> V { _mm512_add_epi32(a, b) }
        fn sub32(self, a: V, b: V) -> V { _mm512_sub_epi32(a, b) }
        fn min32(self, a: V, b: V) -> V { _mm512_min_epu32(a, b) }
        fn mul_low32(self, a: V, b: V) -> V { _mm512_mullo_epi32(a, b) }
        fn mul_high32(self, a: V, b: V) -> V {
            let odd = self.mul_halves(self.odd_halves(a), self.odd_halves(b));
            merge_high_halves(self.mul_halves(a, b), odd)
        }
        fn dot_pairs32(self, a: V, b: V) -> V { dot_pairs(a, b) }
        fn widen(self, a: V) -> [V; 2] {
            let (low, high) = (_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a));
            [_mm512_cvtepu32_epi64(low), _mm512_cvtepu32_epi64(high)]
        }
    }
}

impl<const IFMA: bool> Fused for Avx512<IFMA> {
    intrinsics! {
        fn add_f64(self, a: V, b: V) -> V { self.bits(_mm512_add_pd(self.real(a), self.real(b))) }
        fn sub_f64(self, a: V, b: V) -> V { self.bits(_mm512_sub_pd(self.real(a), self.real(b))) }
        fn mul_f64(self, a: V, b: V) -> V { self.bits(_mm512_mul_pd(self.real(a), self.real(b))) }
        fn mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm512_fmadd_pd(self.real(a), self.real(b), self.real(c)))
        }
        fn mul_sub_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm512_fmsub_pd(self.real(a), self.real(b), self.real(c)))
        }
        fn neg_mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm512_fnmadd_pd(self.real(a), self.real(b), self.real(c)))
        }
    }
}

impl Madd52 for Avx512<true> {
    intrinsics! {
        fn madd_low(self, sum: V, a: V, b: V) -> V { _mm512_madd52lo_epu64(sum, a, b) }
        fn madd_high(self, sum: V, a: V, b: V) -> V { _mm512_madd52hi_epu64(sum, a, b) }
        fn bit51(self, a: V) -> __mmask8 { _mm512_test_epi64_mask(a, self.splat(1 << 51)) }
    }
}

simd_by_doubles!(Avx512<false>);
simd_by_madd52!(Avx512<true>);
