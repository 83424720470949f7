//! Long work: how threads share it, how it is cancelled, and how it shows its progress.
//!
//! Three rules keep this sound:
//!
//! - Threads come only from this module, which hands the caller's [`Control`] on to them.
//! - Whatever can run long passes a [`checkpoint`], and may unwind from there. So a shared cache
//!   takes only finished values, and no lock is held across arithmetic.
//! - A value that is made on first use by arithmetic goes through [`once`].

mod control;
mod progress;
mod scope;
mod share;
#[cfg(test)]
mod tests;

#[cfg(feature = "threads")]
mod pool;

/// Without threads, every task runs where it is made.
#[cfg(not(feature = "threads"))]
mod pool {
    pub(crate) fn threads() -> usize {
        1
    }

    pub(super) fn fork(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
        first();
        second();
    }
}

pub use control::Control;
pub(crate) use pool::threads;
pub use progress::Progress;
pub(crate) use progress::Stage;
pub(crate) use scope::checkpoint;
pub(crate) use share::{for_each, join, map, once};
