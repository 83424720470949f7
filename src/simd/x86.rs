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

/// Defines functions of two vectors that are one instruction each. The compiler expands their
/// intrinsics into generic operations, and once an operand is a broadcast or leaves the loop, it
/// puts them together again as something several times slower.
macro_rules! instructions {
    ($features:literal, $register:ident: $($name:ident = $mnemonic:literal),*) => {$(
        #[inline]
        #[target_feature(enable = $features)]
        fn $name(a: V, b: V) -> V {
            let result;
            // SAFETY: one instruction of the enabled features, on registers alone.
            unsafe {
                std::arch::asm!(
                    concat!($mnemonic, " {}, {}, {}"),
                    lateout($register) result, in($register) a, in($register) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    )*};
}

pub(super) use {instructions, intrinsics};

/// Whether the CPU has what every x86-64 back end assumes.
pub(super) fn has_baseline() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}
