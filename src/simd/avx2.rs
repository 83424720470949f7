//! The AVX2 back end.

use std::arch::x86_64::*;

use super::vector::{Fused, Vector};
use super::wide::{Sum, simd_by_doubles};
use super::x86::{call_with, has_baseline, instructions, intrinsics};

/// Proof that the CPU has AVX2, FMA and BMI2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

type V = __m256i;

instructions!("avx2", ymm_reg: dot_pairs = "vpmaddwd", mul_halves = "vpmuludq");
instructions!("avx2", ymm_reg: low_halves = "vperm2i128" 0x20, high_halves = "vperm2i128" 0x31);

/// The bytes of the smallest page.
const PAGE: usize = 4096;

/// The first four words, or all and then zeros.
#[cold]
#[inline(never)]
fn padded(words: &[u64]) -> [u64; 4] {
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        has_baseline().then_some(Self(()))
    }

    intrinsics! {
        fn real(self, a: V) -> __m256d { _mm256_castsi256_pd(a) }
        fn bits(self, a: __m256d) -> V { _mm256_castpd_si256(a) }
        fn odd_halves(self, a: V) -> V { _mm256_shuffle_epi32::<0xf5>(a) }
        fn first_lanes(self, count: usize) -> V {
            _mm256_cmpgt_epi64(self.splat(count as u64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
        fn zip128(self, a: V, b: V) -> [V; 2] {
            [low_halves(a, b), high_halves(a, b)]
        }
    }
}

impl Vector for Avx2 {
    const LANES: usize = 4;
    const REGISTERS: usize = 16;
    type V = V;
    type Cell = [u32; 8];
    /// The top bit of each lane.
    type Mask = V;

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe { call_with!("avx2,fma,bmi1,bmi2,lzcnt", kernel) }
    }

    #[inline(always)]
    fn get(self, cell: &[u32; 8]) -> V {
        // SAFETY: the cell is 32 readable bytes, and the load needs no alignment.
        unsafe { _mm256_loadu_si256(cell.as_ptr().cast()) }
    }

    #[inline(always)]
    fn put(self, cell: &mut [u32; 8], a: V) {
        // SAFETY: the cell is 32 writable bytes, and the store needs no alignment.
        unsafe { _mm256_storeu_si256(cell.as_mut_ptr().cast(), a) }
    }

    #[inline(always)]
    fn load_partial(self, words: &[u64]) -> V {
        // Where a masked lane is not mapped, a CPU is slow, and qemu faults.
        if words.is_empty() {
            return self.zero();
        } else if words.as_ptr().addr() % PAGE > PAGE - size_of::<V>() {
            return self.load(&padded(words));
        }
        // SAFETY: the mask selects only lanes within the slice.
        unsafe { _mm256_maskload_epi64(words.as_ptr().cast(), self.first_lanes(words.len())) }
    }

    #[inline(always)]
    fn store_partial(self, words: &mut [u64], a: V) {
        // A masked store is very slow on AMD.
        for (word, lane) in words.iter_mut().zip(self.to_array(a)).take(4) {
            *word = lane;
        }
    }

    #[inline(always)]
    fn repeat32(self, halves: &[u32]) -> V {
        let start = halves.as_ptr();
        // SAFETY: each arm reads exactly the length that it matched, without alignment.
        unsafe {
            match *halves {
                [a] => _mm256_set1_epi32(a as i32),
                [_, _] => self.splat(start.cast::<u64>().read_unaligned()),
                [_, _, _, _] => _mm256_broadcastsi128_si256(_mm_loadu_si128(start.cast())),
                _ => self.load32(halves),
            }
        }
    }

    #[inline(always)]
    fn mul_low(self, a: V, b: V) -> V {
        let (ah, bh) = (self.odd_halves(a), self.odd_halves(b));
        let cross = self.add(self.mul_halves(ah, b), self.mul_halves(a, bh));
        self.add(self.mul_halves(a, b), self.shl(cross, 32))
    }

    #[inline(always)]
    fn trim(self, a: V, n: V) -> V {
        let less = self.sub(a, n);
        self.select(less, a, less)
    }

    intrinsics! {
        fn splat(self, a: u64) -> V { _mm256_set1_epi64x(a as i64) }
        fn add(self, a: V, b: V) -> V { _mm256_add_epi64(a, b) }
        fn sub(self, a: V, b: V) -> V { _mm256_sub_epi64(a, b) }
        fn and(self, a: V, b: V) -> V { _mm256_and_si256(a, b) }
        fn or(self, a: V, b: V) -> V { _mm256_or_si256(a, b) }
        fn xor(self, a: V, b: V) -> V { _mm256_xor_si256(a, b) }
        fn shl(self, a: V, bits: u32) -> V { _mm256_sllv_epi64(a, self.splat(bits.into())) }
        fn shr(self, a: V, bits: u32) -> V { _mm256_srlv_epi64(a, self.splat(bits.into())) }
        fn mul_halves(self, a: V, b: V) -> V { mul_halves(a, b) }
        fn less(self, a: V, b: V) -> V {
            let sign = self.splat(1 << 63);
            _mm256_cmpgt_epi64(self.xor(b, sign), self.xor(a, sign))
        }
        fn select(self, mask: V, yes: V, no: V) -> V {
            self.bits(_mm256_blendv_pd(self.real(no), self.real(yes), self.real(mask)))
        }
        fn mask_bits(self, mask: V) -> u32 { _mm256_movemask_pd(self.real(mask)) as u32 }
        fn zip(self, a: V, b: V) -> [V; 2] {
            self.zip128(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b))
        }
        fn unzip(self, a: V, b: V) -> [V; 2] {
            let [a, b] = self.zip128(a, b);
            [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)]
        }

        fn add32(self, a: V, b: V) -> V { _mm256_add_epi32(a, b) }
        fn sub32(self, a: V, b: V) -> V { _mm256_sub_epi32(a, b) }
        fn min32(self, a: V, b: V) -> V { _mm256_min_epu32(a, b) }
        fn mul_low32(self, a: V, b: V) -> V { _mm256_mullo_epi32(a, b) }
        fn mul_high32(self, a: V, b: V) -> V {
            let odd = self.mul_halves(self.odd_halves(a), self.odd_halves(b));
            _mm256_blend_epi32::<0xaa>(self.odd_halves(self.mul_halves(a, b)), odd)
        }
        fn dot_pairs32(self, a: V, b: V) -> V { dot_pairs(a, b) }
        fn zip32(self, a: V, b: V) -> [V; 2] {
            self.zip128(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b))
        }
        fn unzip32(self, a: V, b: V) -> [V; 2] {
            let [a, b] = self.zip128(a, b);
            let (a, b) = (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            let (even, odd) = (_mm256_shuffle_ps::<0x88>(a, b), _mm256_shuffle_ps::<0xdd>(a, b));
            [_mm256_castps_si256(even), _mm256_castps_si256(odd)]
        }
        fn widen(self, a: V) -> [V; 2] {
            let (low, high) = (_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a));
            [_mm256_cvtepu32_epi64(low), _mm256_cvtepu32_epi64(high)]
        }
        fn narrow(self, a: V, b: V) -> V {
            let even = _mm256_shuffle_ps::<0x88>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            _mm256_permute4x64_epi64::<0xd8>(_mm256_castps_si256(even))
        }
    }
}

impl Fused for Avx2 {
    intrinsics! {
        // On AMD's cores a fused multiply-add also blocks an adder, so this is the faster form.
        fn round_product(self, a: V, b: V) -> V {
            const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
            self.bits(_mm256_round_pd::<NEAREST>(self.real(self.mul_f64(a, b))))
        }
        fn add_f64(self, a: V, b: V) -> V { self.bits(_mm256_add_pd(self.real(a), self.real(b))) }
        fn sub_f64(self, a: V, b: V) -> V { self.bits(_mm256_sub_pd(self.real(a), self.real(b))) }
        fn mul_f64(self, a: V, b: V) -> V { self.bits(_mm256_mul_pd(self.real(a), self.real(b))) }
        fn mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm256_fmadd_pd(self.real(a), self.real(b), self.real(c)))
        }
        fn mul_sub_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm256_fmsub_pd(self.real(a), self.real(b), self.real(c)))
        }
        fn neg_mul_add_f64(self, a: V, b: V, c: V) -> V {
            self.bits(_mm256_fnmadd_pd(self.real(a), self.real(b), self.real(c)))
        }
    }
}

simd_by_doubles!(Avx2);
