//! The control that governs the running thread, and the checkpoints that consult it.

use std::cell::{Cell, RefCell};
use std::panic::resume_unwind;
use std::time::Instant;

use super::control::Control;

/// The work between two looks at the control.
const QUANTUM: usize = if cfg!(test) { 1 << 10 } else { 1 << 17 };

thread_local! {
    static CURRENT: RefCell<Option<Scope>> = const { RefCell::new(None) };
    /// The work left until the next look.
    static CREDIT: Cell<usize> = const { Cell::new(QUANTUM) };
    /// When this thread last called a watcher, or first could have.
    static WATCHED: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// What cancelled work unwinds with.
pub(super) struct Stop;

/// One call of [`Control::run`].
#[derive(Clone)]
pub(super) struct Scope {
    control: Control,
    /// The thread that made the call.
    caller: usize,
}

/// Puts the thread's former scope back when it is dropped.
pub(super) struct Entered(Option<Scope>);

/// A number that no other running thread has.
fn this_thread() -> usize {
    CREDIT.with(|credit| std::ptr::from_ref(credit).addr())
}

/// While a thread ends, its scope may be gone already; it then has none.
fn replace(scope: Option<Scope>) -> Option<Scope> {
    CURRENT.try_with(|current| current.replace(scope)).ok()?
}

impl Scope {
    pub(super) fn begin(control: &Control) -> Entered {
        WATCHED.set(None);
        let (control, caller) = (control.clone(), this_thread());
        Self::enter(Some(Self { control, caller }))
    }

    pub(super) fn enter(scope: Option<Self>) -> Entered {
        Entered(replace(scope))
    }

    pub(super) fn with_control<T>(read: impl FnOnce(&Control) -> Option<T>) -> Option<T> {
        (CURRENT.try_with(|current| read(&current.borrow().as_ref()?.control))).ok()?
    }

    /// Calls the watcher, if this is its thread and its time has come. The thread has left the scope.
    pub(super) fn watch(&self) {
        if let Some(watcher) = &self.control.0.watcher
            && self.caller == this_thread()
        {
            if let Some(last) = WATCHED.get() {
                if last.elapsed() < watcher.interval {
                    return;
                }
                (watcher.call)(&self.control);
            }
            WATCHED.set(Some(Instant::now()));
        }
    }

    /// How long the caller may sleep between two calls of [`Scope::watch`].
    #[cfg(feature = "threads")]
    pub(super) fn interval(&self) -> Option<std::time::Duration> {
        (self.control.0.watcher.as_ref()).map(|watcher| watcher.interval)
    }
}

impl Entered {
    pub(super) fn former(&self) -> Option<&Scope> {
        self.0.as_ref()
    }
}

impl Drop for Entered {
    fn drop(&mut self) {
        replace(self.0.take());
    }
}

/// Counts about `work` products of words, or nanoseconds, and unwinds if the work is cancelled.
/// The estimate may be off by a factor of 100.
#[inline]
pub(crate) fn checkpoint(work: usize) {
    match CREDIT.get().checked_sub(work) {
        Some(left) => CREDIT.set(left),
        None => look(),
    }
}

#[cold]
#[inline(never)]
pub(super) fn look() {
    CREDIT.set(QUANTUM);
    // The watcher may call the library, so the scope is not left borrowed.
    let entered = Scope::enter(None);
    // A second unwinding, from a destructor, would abort.
    if let Some(scope) = entered.former()
        && !std::thread::panicking()
    {
        scope.watch();
        if cfg!(panic = "unwind") && scope.control.is_cancelled() {
            resume_unwind(Box::new(Stop));
        }
    }
}
