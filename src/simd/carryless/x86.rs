//! Carry-less products by PCLMULQDQ on AVX2's vectors, and by VPCLMULQDQ on AVX-512's.

use std::arch::x86_64::*;

use super::{Carryless, CarrylessToken};
use crate::simd::avx2::Avx2;
use crate::simd::avx512::Avx512;
use crate::simd::x86::{call_with, intrinsics};
use crate::simd::{Token, Vector};

/// Proof that the CPU has AVX2 and PCLMULQDQ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pclmul(Avx2);

/// Proof that the CPU has AVX-512, PCLMULQDQ and VPCLMULQDQ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vpclmul(Avx512<false>, Pclmul);

#[inline]
pub(super) fn detect(token: Token) -> Option<CarrylessToken> {
    if !matches!(token, Token::Avx2(_) | Token::Avx512(_) | Token::Ifma(_))
        || !is_x86_feature_detected!("pclmulqdq")
    {
        return None;
    }
    let narrow = Pclmul(Avx2::detect()?);
    if matches!(token, Token::Avx2(_)) || !is_x86_feature_detected!("vpclmulqdq") {
        return Some(CarrylessToken::Narrow(narrow));
    }
    Some(CarrylessToken::Wide(Vpclmul(Avx512::detect()?, narrow)))
}

impl Pclmul {
    intrinsics! {
        fn halves(self, a: __m256i) -> [__m128i; 2] {
            [_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a)]
        }
        fn lows(self, a: __m128i, b: __m128i) -> __m128i { _mm_clmulepi64_si128::<0>(a, b) }
        fn highs(self, a: __m128i, b: __m128i) -> __m128i { _mm_clmulepi64_si128::<0x11>(a, b) }
        fn xor(self, a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        // Karatsuba's product of two words by two: its terms at words 0, 1 and 2.
        fn terms(self, a: __m128i, b: __m128i) -> [__m128i; 3] {
            let sums = self.xor(_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b));
            let (low, high) = (self.lows(a, b), self.highs(a, b));
            let middle = _mm_clmulepi64_si128::<1>(sums, sums);
            [low, self.xor(middle, self.xor(low, high)), high]
        }
        fn pairs(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
            let [low, middle, high] = self.terms(a, b);
            [self.xor(low, _mm_slli_si128::<8>(middle)), self.xor(high, _mm_srli_si128::<8>(middle))]
        }
    }
}

impl Carryless for Pclmul {
    type S = Avx2;

    #[inline(always)]
    fn vector(self) -> Avx2 {
        self.0
    }

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe { call_with!("avx2,fma,bmi1,bmi2,lzcnt,pclmulqdq", kernel) }
    }

    intrinsics! {
        fn word(self, a: u64, b: u64) -> u128 {
            let product = self.lows(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
            std::mem::transmute::<__m128i, u128>(product)
        }
        fn lanewise(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let ([a0, a1], [b0, b1]) = (self.halves(a), self.halves(b));
            let even = _mm256_set_m128i(self.lows(a1, b1), self.lows(a0, b0));
            let odd = _mm256_set_m128i(self.highs(a1, b1), self.highs(a0, b0));
            [_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)]
        }
        fn product(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let ([a0, a1], [b0, b1]) = (self.halves(a), self.halves(b));
            let (low, high) = (self.pairs(a0, b0), self.pairs(a1, b1));
            let middle = self.pairs(self.xor(a0, a1), self.xor(b0, b1));
            let shared = self.xor(low[1], high[0]);
            [
                _mm256_set_m128i(self.xor(shared, self.xor(middle[0], low[0])), low[0]),
                _mm256_set_m128i(high[1], self.xor(shared, self.xor(middle[1], high[1]))),
            ]
        }
        fn word_up(self, below: __m256i, a: __m256i) -> __m256i {
            _mm256_alignr_epi8::<8>(a, _mm256_permute2x128_si256::<0x21>(below, a))
        }
    }
}

impl Vpclmul {
    intrinsics! {
        fn lows(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0>(a, b) }
        fn highs(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x11>(a, b) }
        // Each word becomes the sum of its pair.
        fn folded(self, a: __m512i) -> __m512i { self.0.xor(a, _mm512_shuffle_epi32::<0x4e>(a)) }
        // Karatsuba's terms at words 0, 1 and 2, for each pair of words of `a` by pair `at` of `b`.
        fn terms(self, a: [__m512i; 2], b: [__m512i; 2], at: i64) -> [__m512i; 3] {
            let (s, i, j) = (self.0, 2 * at, 2 * at + 1);
            let pair = _mm512_permutexvar_epi64(_mm512_setr_epi64(i, j, i, j, i, j, i, j), b[0]);
            // One permutation fetches the sums of two pairs.
            let (i, j) = (at / 2 * 4, at / 2 * 4 + 2);
            let sums = _mm512_permutexvar_epi64(_mm512_setr_epi64(i, j, i, j, i, j, i, j), b[1]);
            let middle = if at % 2 == 0 { self.lows(a[1], sums) } else { self.highs(a[1], sums) };
            let (low, high) = (self.lows(a[0], pair), self.highs(a[0], pair));
            [low, s.xor(middle, s.xor(low, high)), high]
        }
    }

    /// Adds `term`, moved up by 8 - `DOWN` words, to a sum of two vectors that is kept as the sum
    /// of both and the low one.
    #[inline(always)]
    fn add_moved<const DOWN: i32>(self, [both, low]: [__m512i; 2], term: __m512i) -> [__m512i; 2] {
        // SAFETY: the token proves that the CPU has these instructions.
        unsafe {
            let turned = _mm512_alignr_epi64::<DOWN>(term, term);
            [
                self.0.xor(both, turned),
                _mm512_mask_xor_epi64(low, 0xff << (8 - DOWN), low, turned),
            ]
        }
    }
}

impl Carryless for Vpclmul {
    type S = Avx512<false>;

    #[inline(always)]
    fn vector(self) -> Self::S {
        self.0
    }

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe {
            call_with!(
                "avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,lzcnt,pclmulqdq,vpclmulqdq",
                kernel
            )
        }
    }

    #[inline(always)]
    fn word(self, a: u64, b: u64) -> u128 {
        self.1.word(a, b)
    }

    #[inline(always)]
    fn product(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
        let (s, a, b) = (self.0, [a, self.folded(a)], [b, self.folded(b)]);
        let (p, q) = (self.terms(a, b, 0), self.terms(a, b, 1));
        let (r, t) = (self.terms(a, b, 2), self.terms(a, b, 3));
        let mut sum = [s.xor(p[0], t[2]), p[0]];
        sum = self.add_moved::<7>(sum, p[1]);
        sum = self.add_moved::<6>(sum, s.xor(p[2], q[0]));
        sum = self.add_moved::<5>(sum, q[1]);
        sum = self.add_moved::<4>(sum, s.xor(q[2], r[0]));
        sum = self.add_moved::<3>(sum, r[1]);
        sum = self.add_moved::<2>(sum, s.xor(r[2], t[0]));
        let [both, low] = self.add_moved::<1>(sum, t[1]);
        [low, s.xor(both, low)]
    }

    intrinsics! {
        fn lanewise(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let (even, odd) = (self.lows(a, b), self.highs(a, b));
            [_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd)]
        }
        fn word_up(self, below: __m512i, a: __m512i) -> __m512i { _mm512_alignr_epi64::<7>(a, below) }
    }
}
