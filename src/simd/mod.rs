//! Vector back ends: one token type each, lane-wise modular arithmetic, and run-time dispatch.
//!
//! A token can be made only where the CPU has its instructions, so its methods are safe. A kernel
//! is written once, generic over [`Simd`] or [`Lanes`], and runs inside [`vectorized!`], which
//! compiles it with the token's instructions enabled. That context is lost across any call that is
//! not inlined: helpers of a kernel are `#[inline(always)]`, and use loops where one would expect
//! closures.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod buffer;
pub(crate) mod carry;
mod carryless;
mod cpu;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod intrinsics;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod plain;
mod prefetch;
pub(crate) mod repack;
#[cfg(test)]
mod tests;
mod vector;
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use backend::Backend;
pub(crate) use buffer::{
    Appender, Buffer, OnStack, append_shared, release_scratch, reserve, with_zeros,
};
pub(crate) use carryless::{Carryless, CarrylessToken, Words, carryless, enabled, word_product};
pub(crate) use cpu::cpu_name;
pub(crate) use lanes::{
    Constants, Factor, Format, LARGE_BITS, LaneWord, Lanes, Mixed, ROOMY_BITS, SMALL_BITS, Scalar,
    Small, inverse_mod_word,
};
pub(crate) use prefetch::prefetch;
pub(crate) use vector::{ROUNDER, Vector, largest};
pub(crate) use wide::{DIGIT_BITS, DIGIT_MASK, MAX_TERMS, Simd, Sum};

/// The most 64-bit lanes that any back end has.
pub(crate) const MAX_LANES: usize = 8;

/// The same word, hidden from the optimiser. It keeps a loop of two-word sums in scalar registers,
/// which the vectoriser would otherwise unroll until they spill.
#[inline(always)]
pub(crate) fn opaque(word: u64) -> u64 {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    let mut word = word;
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: no instruction at all.
    unsafe {
        std::arch::asm!("/* {} */", inout(reg) word, options(pure, nomem, nostack, preserves_flags));
    }
    word
}

/// Proof that a back end runs here. [`dispatch!`] turns it into the back end's own token.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    Portable(plain::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512<false>),
    #[cfg(target_arch = "x86_64")]
    Ifma(avx512::Avx512<true>),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
    #[cfg(test)]
    Model(plain::Model),
}

impl Token {
    /// The plain-Rust model of the widest floating-point back end. The portable back end is the
    /// model of IFMA.
    #[cfg(test)]
    pub(crate) const MODEL: Self = Self::Model(plain::Model);

    pub(crate) fn new(backend: Backend) -> Option<Self> {
        match backend {
            _ if !is_built(backend.name()) => None,
            Backend::Portable => Some(Self::Portable(plain::Portable)),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            Backend::Ifma => avx512::Avx512::detect().map(Self::Ifma),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => neon::Neon::detect().map(Self::Neon),
            _ => None,
        }
    }

    pub(crate) fn backend(self) -> Backend {
        match self {
            Self::Portable(_) => Backend::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(_) => Backend::Ifma,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => Backend::Neon,
            #[cfg(test)]
            Self::Model(_) => Backend::Avx512,
        }
    }
}

/// Whether a back end's kernels are compiled. All are, unless `BEZOUT_BUILD_ONLY` lists some at build
/// time, with commas, which makes a contributor's builds several times quicker.
pub(crate) const fn is_built(name: &str) -> bool {
    match option_env!("BEZOUT_BUILD_ONLY") {
        Some(list) => is_listed(name, list),
        None => true,
    }
}

/// Whether `name` is a whole item of a list with commas.
const fn is_listed(name: &str, list: &str) -> bool {
    let (mut rest, mut starts_item) = (list.as_bytes(), true);
    while let Some((head, tail)) = rest.split_at_checked(name.len()) {
        let is_item = starts_item && matches!(tail, [] | [b',', ..]);
        if is_item && head.eq_ignore_ascii_case(name.as_bytes()) {
            return true;
        }
        (starts_item, rest) = (rest[0] == b',', rest.split_at(1).1);
    }
    false
}

const _: () = assert!(is_listed("neon", "avx2,NEON") && !is_listed("avx2", "noavx2,avx256"));

/// `dispatch!(token, |s| kernel(s, ..))` evaluates the body with the back end's own token.
macro_rules! dispatch {
    ($token:expr, |$s:ident| $body:expr) => {
        match $token {
            $crate::simd::Token::Portable($s) if const { $crate::simd::is_built("portable") } => {
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx2($s) if const { $crate::simd::is_built("avx2") } => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Avx512($s) if const { $crate::simd::is_built("avx512") } => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Token::Ifma($s) if const { $crate::simd::is_built("ifma") } => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Token::Neon($s) if const { $crate::simd::is_built("neon") } => $body,
            #[cfg(test)]
            $crate::simd::Token::Model($s) if const { $crate::simd::is_built("model") } => $body,
            _ => unreachable!("a token exists only for a back end that is built"),
        }
    };
}

/// `vectorized!(s, body)` evaluates the body with the instructions of the token `s` enabled.
macro_rules! vectorized {
    ($s:expr, $body:expr) => {
        $crate::simd::Vector::enter(
            $s,
            #[inline(always)]
            move || $body,
        )
    };
}

/// `unrolled!(I in [0 1 2] body)` repeats the body with the constant `I` at each value.
macro_rules! unrolled {
    ($index:ident in [$($value:literal)*] $body:block) => {
        $({
            const $index: usize = $value;
            $body
        })*
    };
}

pub(crate) use {dispatch, unrolled, vectorized};
