//! The handle through which a caller cancels work and reads its progress.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::progress::{Board, Progress};
use super::scope::{Scope, Stop};
use crate::error::{Error, Result};

/// Cancels long work, and tells how far it has come.
///
/// A control governs what is computed inside [`Control::run`], on whichever threads the library
/// uses for it. Other calls on the same rings go on undisturbed. Clones are the same control.
///
/// ```
/// use bezout::{Control, Error, Poly, Zn};
///
/// let f = Poly::new(&Zn::new(998_244_353)?, (1..=10_000).collect());
/// let control = Control::new();
/// let outcome = std::thread::scope(|scope| {
///     scope.spawn(|| control.cancel());
///     control.run(|| loop {
///         let _ = f.square();
///     })
/// });
/// assert_eq!(outcome, Err::<(), _>(Error::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control(pub(super) Arc<State>);

#[derive(Default)]
pub(super) struct State {
    is_cancelled: AtomicBool,
    pub(super) is_alone: AtomicBool,
    pub(super) board: Board,
    pub(super) watcher: Option<Watcher>,
}

pub(super) struct Watcher {
    pub(super) interval: Duration,
    pub(super) call: Box<dyn Fn(&Control) + Send + Sync>,
}

impl Control {
    /// A control that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// A control that calls `watcher` about once in each `interval` of work, always on the thread
    /// that called [`Control::run`]. That serves to show progress, to keep a deadline or to poll
    /// an interpreter's signals, with no thread of your own. Shorter work never calls it.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    ///
    /// use bezout::{Control, Error, Poly, Zn};
    ///
    /// let deadline = Instant::now() + Duration::from_millis(20);
    /// let control = Control::watched(Duration::from_millis(5), move |control| {
    ///     if Instant::now() > deadline {
    ///         control.cancel();
    ///     }
    /// });
    /// let f = Poly::new(&Zn::new(67_108_879)?, (1..=100_000).collect());
    /// assert_eq!(control.run(|| f.factor()).err(), Some(Error::Cancelled));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn watched(interval: Duration, watcher: impl Fn(&Self) + Send + Sync + 'static) -> Self {
        let call = Box::new(watcher);
        Self(Arc::new(State {
            watcher: Some(Watcher { interval, call }),
            ..State::default()
        }))
    }

    /// This control, and its clones, keeping all work on the thread that calls [`Control::run`].
    /// The pool is never touched, so this also serves in a forked process, which has lost it.
    ///
    /// ```
    /// use bezout::{Control, Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(7)?, vec![1; 100_000]);
    /// assert_eq!(Control::new().on_one_thread().run(|| f.square())?, f.square());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn on_one_thread(self) -> Self {
        self.0.is_alone.store(true, Ordering::Relaxed);
        self
    }

    /// Runs `work` on this thread, under this control. It costs some tens of nanoseconds.
    ///
    /// Cancelled work is left by unwinding, with no message and no call of the panic hook. Rings,
    /// engines and all else that it borrowed immutably stay sound. Discard whatever it borrowed
    /// mutably, and hold no lock of your own inside it. With `panic = "abort"` nothing can unwind,
    /// so work that has begun runs to its end.
    ///
    /// To use rayon yourself, call `run` inside each task rather than around them. An inner `run`
    /// replaces the outer control until it returns.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the control was cancelled before or during the work. Work that ends
    /// before it notices returns its result.
    ///
    /// ```
    /// use bezout::{Control, Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(7)?, vec![1, 1]);
    /// assert_eq!(Control::new().run(|| f.square())?.coefficients(), [1, 2, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        if self.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let _entered = Scope::begin(self);
        catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.is::<Stop>() {
            true => Error::Cancelled,
            false => resume_unwind(payload),
        })
    }

    /// Stops all work under this control, now and later. It only sets a flag, so any thread or a
    /// signal handler may call it.
    ///
    /// ```
    /// let control = bezout::Control::new();
    /// control.cancel();
    /// assert!(control.is_cancelled() && control.run(|| ()).is_err());
    /// ```
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Control::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Ordering::Relaxed)
    }

    /// The outermost stage of the work that is running, if it has stages. [`Progress`] has an
    /// example.
    pub fn progress(&self) -> Option<Progress> {
        self.0.board.read()
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (f.debug_struct("Control"))
            .field("is_cancelled", &self.is_cancelled())
            .field("progress", &self.progress())
            .finish_non_exhaustive()
    }
}
