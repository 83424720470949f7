//! Safe methods over a token's instructions.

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

pub(super) use {call_with, intrinsics};
