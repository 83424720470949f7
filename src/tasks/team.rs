//! The threads that one call may keep busy.
//!
//! Shared routes cost a little more than plain ones, so work is divided only while a thread is
//! spare. When one task ends, its thread is spare again, and the others divide at their next chance.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::scope::{Scope, look};
use super::{Task, pool};

/// The number of spare threads. It steers the routes, and guards no data.
type Spare = Arc<AtomicUsize>;

thread_local! {
    static TEAM: RefCell<Option<Spare>> = const { RefCell::new(None) };
}

/// Puts the thread back in its former team when it is dropped.
struct Joined(Option<Spare>);

impl Joined {
    fn new(team: Option<Spare>) -> Self {
        Self(TEAM.try_with(|own| own.replace(team)).ok().flatten())
    }
}

impl Drop for Joined {
    fn drop(&mut self) {
        let _ = TEAM.try_with(|own| own.replace(self.0.take()));
    }
}

/// How many threads could take up work now, this one included. Asking starts rayon's global pool,
/// so ask only for work that is worth sharing.
pub(crate) fn threads() -> usize {
    if Scope::with_control(|control| Some(control.0.is_alone.load(Relaxed))) == Some(true) {
        return 1;
    }
    let spare = TEAM.try_with(|team| team.borrow().as_ref().map(|spare| spare.load(Relaxed)));
    spare
        .ok()
        .flatten()
        .map_or_else(pool::size, |spare| spare + 1)
}

/// Runs two tasks under the caller's control, at once if a thread is spare.
pub(super) fn fork(first: Task, second: Task) {
    divide(first, second, true);
}

/// Runs a task on a spare thread, which takes the caller's place.
pub(super) fn hand_over(task: Task) {
    divide(&mut || (), task, false);
}

fn divide(first: Task, second: Task, is_even: bool) {
    // A thread that waits may take up a stranger's task, which is not ours to count or cancel.
    let (outside, alone) = (Scope::enter(None), Joined::new(None));
    let spare = (alone.0.clone()).unwrap_or_else(|| Arc::new((pool::size() - 1).into()));
    let is_shared = (spare.fetch_update(Relaxed, Relaxed, |count| count.checked_sub(1))).is_ok();
    let running = AtomicUsize::new(2);
    let run = |task: Task| {
        let _entered = Scope::enter(outside.former().cloned());
        let _joined = Joined::new(Some(Arc::clone(&spare)));
        look();
        task();
        // The task that ends last carries the caller on.
        if is_shared && running.fetch_sub(1, Relaxed) == 2 {
            spare.fetch_add(1, Relaxed);
        }
    };
    if is_shared {
        pool::both(
            &mut || run(first),
            &mut || run(second),
            is_even,
            outside.former(),
        );
    } else {
        run(first);
        run(second);
    }
}
