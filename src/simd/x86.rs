//! What the x86-64 back ends share.

pub(super) use super::intrinsics::{call_with, intrinsics};

/// Defines functions of two vectors that are one instruction each. The compiler expands their
/// intrinsics into generic operations, and once an operand is a broadcast, leaves the loop or is
/// another shuffle, it puts them together again as something several times slower.
macro_rules! instructions {
    ($features:literal, $register:ident: $($name:ident = $mnemonic:literal $($immediate:literal)?),*) => {$(
        #[inline]
        #[target_feature(enable = $features)]
        fn $name(a: V, b: V) -> V {
            let result;
            // SAFETY: one instruction of the enabled features, on registers alone.
            unsafe {
                std::arch::asm!(
                    concat!($mnemonic, " {}, {}, {}" $(, ", ", $immediate)?),
                    lateout($register) result, in($register) a, in($register) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    )*};
}

pub(super) use instructions;

/// Whether the CPU has what every x86-64 back end assumes.
pub(super) fn has_baseline() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}
