//! Stopping long calls.

use std::cell::Cell;
use std::ffi::c_void;
use std::time::Duration;

use bezout::Control;

use crate::status::Outcome;

/// How often long work asks whether to stop.
const POLL: Duration = Duration::from_millis(20);

type Question = (unsafe extern "C" fn(*mut c_void) -> bool, *mut c_void);

thread_local! {
    static QUESTION: Cell<Option<Question>> = const { Cell::new(None) };
}

/// From now on, long calls on this thread ask should_stop(data) about every 20 ms, on this thread,
/// and end with BEZOUT_CANCELLED once it is true. It must return, and so must not use longjmp.
/// A null function turns this off.
#[unsafe(no_mangle)]
pub extern "C" fn bezout_set_interrupt(
    should_stop: Option<unsafe extern "C" fn(data: *mut c_void) -> bool>,
    data: *mut c_void,
) {
    QUESTION.set(should_stop.map(|function| (function, data)));
}

/// What `work` gives, unless this thread's function stops it.
#[inline(always)]
pub unsafe fn unless_stopped<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    if QUESTION.get().is_none() {
        return work();
    }
    let (mut work, mut outcome) = (Some(work), None);
    watched(&mut || outcome = work.take().map(|work| work()))?;
    outcome.expect("the work has run")
}

#[cold]
unsafe fn watched(work: &mut dyn FnMut()) -> Outcome<()> {
    let ask = |control: &Control| {
        if (QUESTION.get()).is_some_and(|(should_stop, data)| should_stop(data)) {
            control.cancel();
        }
    };
    Ok(Control::watched(POLL, ask).run(work)?)
}
