//! What the x86-64 back ends share.

/// Defines methods whose bodies are intrinsics that touch no memory.
macro_rules! intrinsics {
    ($(fn $name:ident($self:ident $(, $arg:ident: $type:ty)*) -> $out:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($self $(, $arg: $type)*) -> $out {
            // SAFETY: a token exists only if the CPU has its instructions.
            unsafe { $body }
        }
    )*};
}

/// Defines `dot_pairs` as one instruction. The compiler expands the intrinsic into generic
/// operations, and does not find it again once an operand is a broadcast.
macro_rules! multiply_pairs {
    ($features:literal, $register:ident) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn dot_pairs(a: V, b: V) -> V {
            let sums;
            // SAFETY: one instruction of the enabled features, on registers alone.
            unsafe {
                std::arch::asm!(
                    "vpmaddwd {}, {}, {}",
                    lateout($register) sums, in($register) a, in($register) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            sums
        }
    };
}

pub(super) use {intrinsics, multiply_pairs};

/// Whether the CPU has what every x86-64 back end assumes.
pub(super) fn has_baseline() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}
