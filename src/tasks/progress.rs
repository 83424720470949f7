//! The stages of long work, and how far each has come.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::control::Control;
use super::scope::Scope;

/// How far one stage of a computation has come. A computation may have several stages in turn,
/// and a stage may end early.
///
/// ```
/// use std::time::Duration;
///
/// use bezout::{Control, Poly, Zn};
///
/// let control = Control::watched(Duration::from_millis(1), |control| {
///     if let Some(progress) = control.progress() {
///         println!("{}: {} of {}", progress.stage, progress.done, progress.total);
///     }
/// });
/// let f = Poly::new(&Zn::new(67_108_879)?, (1..=500).collect());
/// control.run(|| f.factor())??;
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being counted, such as "primes". The words are for people, and may change.
    pub stage: &'static str,
    /// How many are done: at most `total`.
    pub done: u64,
    /// How many the stage takes at most.
    pub total: u64,
}

/// Where a control shows one stage at a time.
#[derive(Default)]
pub(super) struct Board {
    is_taken: AtomicBool,
    /// The stage's name and total.
    heading: Mutex<Option<(&'static str, u64)>>,
    done: AtomicU64,
}

impl Board {
    fn heading(&self) -> MutexGuard<'_, Option<(&'static str, u64)>> {
        self.heading.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn read(&self) -> Option<Progress> {
        self.heading().map(|(stage, total)| Progress {
            stage,
            done: self.done.load(Relaxed).min(total),
            total,
        })
    }
}

/// A stage of the work, until it is dropped. Only the outermost is shown; the others, and those
/// under no control, cost next to nothing.
pub(crate) struct Stage(Option<Control>);

impl Stage {
    /// A stage that counts up to `total` of the things that `name` says, in the plural.
    pub(crate) fn new(name: &'static str, total: usize) -> Self {
        Self(Scope::with_control(|control| {
            let board = &control.0.board;
            if board.is_taken.load(Relaxed) || board.is_taken.swap(true, Acquire) {
                return None;
            }
            board.done.store(0, Relaxed);
            *board.heading() = Some((name, total as u64));
            Some(control.clone())
        }))
    }

    /// Counts `count` more as done.
    #[inline]
    pub(crate) fn advance(&self, count: usize) {
        if let Some(control) = &self.0 {
            control.0.board.done.fetch_add(count as u64, Relaxed);
        }
    }

    /// Says that at least `done` are done in all.
    #[inline]
    pub(crate) fn reach(&self, done: usize) {
        if let Some(control) = &self.0 {
            control.0.board.done.fetch_max(done as u64, Relaxed);
        }
    }
}

impl Drop for Stage {
    #[inline]
    fn drop(&mut self) {
        if let Some(control) = &self.0 {
            *control.0.board.heading() = None;
            control.0.board.is_taken.store(false, Release);
        }
    }
}
