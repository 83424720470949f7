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

/// `call_with!(features, kernel)` calls a closure with these instructions enabled, which is unsafe.
///
/// The caller is a method of the closure, so the compiler files it with the closure's module. Plain
/// generic functions would all land in one unit, which is compiled whole and on one core.
macro_rules! call_with {
    ($features:literal, $kernel:expr) => {{
        trait Kernel<R> {
            unsafe fn enabled(self) -> R;
        }
        impl<R, F: FnOnce() -> R> Kernel<R> for F {
            #[target_feature(enable = $features)]
            unsafe fn enabled(self) -> R {
                self()
            }
        }
        Kernel::enabled($kernel)
    }};
}

pub(super) use {call_with, instructions, intrinsics};

/// Whether the CPU has what every x86-64 back end assumes.
pub(super) fn has_baseline() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
}
