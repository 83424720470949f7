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
mod team;
#[cfg(test)]
mod tests;

#[cfg(feature = "threads")]
mod pool;

/// Without threads, every task runs where it is made.
#[cfg(not(feature = "threads"))]
mod pool {
    pub(super) fn size() -> usize {
        1
    }

    pub(super) fn is_inside() -> bool {
        true
    }

    pub(super) fn both(
        first: super::Task,
        second: super::Task,
        _: bool,
        _: Option<&super::scope::Scope>,
    ) {
        first();
        second();
    }
}

type Task<'a> = &'a mut (dyn FnMut() + Send);

pub use control::Control;
pub use progress::Progress;
pub(crate) use progress::Stage;
pub(crate) use scope::checkpoint;
pub(crate) use share::{enter, for_each, join, map, meanwhile, once, pair};
pub(crate) use team::threads;
