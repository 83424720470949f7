//! Carry-less products by PMULL on NEON's vectors.

use std::arch::aarch64::*;

use super::{Carryless, CarrylessToken};
use crate::simd::intrinsics::{call_with, intrinsics};
use crate::simd::neon::Neon;
use crate::simd::{Token, Vector};

/// Proof that the CPU has NEON and PMULL.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pmull(Neon);

type V = uint64x2_t;

#[inline]
pub(super) fn detect(token: Token) -> Option<CarrylessToken> {
    match token {
        // The compiler counts PMULL as a part of this feature.
        Token::Neon(s) if std::arch::is_aarch64_feature_detected!("aes") => {
            Some(CarrylessToken::Narrow(Pmull(s)))
        }
        _ => None,
    }
}

impl Pmull {
    intrinsics! {
        fn lows(self, a: V, b: V) -> V {
            vreinterpretq_u64_p128(vmull_p64(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b)))
        }
        fn highs(self, a: V, b: V) -> V {
            vreinterpretq_u64_p128(vmull_high_p64(vreinterpretq_p64_u64(a), vreinterpretq_p64_u64(b)))
        }
    }
}

impl Carryless for Pmull {
    type S = Neon;

    #[inline(always)]
    fn vector(self) -> Neon {
        self.0
    }

    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: the token proves that the CPU has these features.
        unsafe { call_with!("neon,aes", kernel) }
    }

    #[inline(always)]
    fn lanewise(self, a: V, b: V) -> [V; 2] {
        self.0.zip(self.lows(a, b), self.highs(a, b))
    }

    #[inline(always)]
    fn product(self, a: V, b: V) -> [V; 2] {
        let (s, swapped) = (self.0, self.word_up(b, b));
        let middle = s.xor(self.lows(a, swapped), self.highs(a, swapped));
        [
            s.xor(self.lows(a, b), self.word_up(s.zero(), middle)),
            s.xor(self.highs(a, b), self.word_up(middle, s.zero())),
        ]
    }

    intrinsics! {
        fn word(self, a: u64, b: u64) -> u128 { vmull_p64(a, b) }
        fn word_up(self, below: V, a: V) -> V { vextq_u64::<1>(below, a) }
    }
}
