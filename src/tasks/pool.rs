//! The library's only calls of rayon.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::{Duration, Instant};

use super::Task;
use super::scope::Scope;

/// How long a thread waits awake: about what it costs to fall asleep and be woken.
const AWAKE: Duration = Duration::from_micros(200);

thread_local! {
    /// Whether this worker has shared work of its own to go back to, or is staying awake.
    static IS_ENGAGED: Cell<bool> = const { Cell::new(false) };
}

/// Marks the worker as engaged until it is dropped. It holds the former mark.
struct Engaged(bool);

impl Engaged {
    fn new() -> Self {
        Self(IS_ENGAGED.replace(true))
    }
}

impl Drop for Engaged {
    fn drop(&mut self) {
        IS_ENGAGED.set(self.0);
    }
}

/// The number of threads in the caller's pool.
pub(super) fn size() -> usize {
    rayon::current_num_threads()
}

/// Whether this thread belongs to a pool.
pub(super) fn is_inside() -> bool {
    rayon::current_thread_index().is_some()
}

/// Runs two tasks at once. `is_even` says that they may end at about the same time.
pub(super) fn both(first: Task, second: Task, is_even: bool, scope: Option<&Scope>) {
    if is_inside() {
        let (_engaged, has_ended) = (Engaged::new(), AtomicBool::new(false));
        let own = || {
            first();
            help_until(&has_ended);
        };
        rayon::join(own, || {
            as_helper(second);
            has_ended.store(true, Relaxed);
        });
        return;
    }
    // A caller from outside the pool does its share too. Its cache is warm, and it has no wait for
    // a worker to wake.
    rayon::in_place_scope(|pool| {
        let (running, ended) = channel();
        pool.spawn(|_| {
            let _running = running;
            as_helper(second);
        });
        first();
        wait(&ended, if is_even { AWAKE } else { Duration::ZERO }, scope);
    });
}

/// Runs a task, and then keeps an idle worker awake for a moment: the next task seldom is far off.
fn as_helper(task: Task) {
    let engaged = Engaged::new();
    task();
    if !engaged.0 {
        rayon::spawn(|| {
            let engaged = Engaged::new();
            if !engaged.0 {
                help_until(&AtomicBool::new(false));
            }
        });
    }
}

/// Takes up the pool's tasks until the flag is set, or none has come for a while.
fn help_until(has_ended: &AtomicBool) {
    let mut since = Instant::now();
    while !has_ended.load(Relaxed) && since.elapsed() < AWAKE {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => since = Instant::now(),
            _ => rest(),
        }
    }
}

/// Idles for a microsecond or two, and leaves the core to any thread that shares it.
fn rest() {
    (0..64).for_each(|_| std::hint::spin_loop());
    std::thread::yield_now();
}

/// Waits until the sender is dropped, and keeps calling the watcher meanwhile.
fn wait(ended: &Receiver<()>, awake: Duration, scope: Option<&Scope>) {
    let start = Instant::now();
    while ended.try_recv() == Err(TryRecvError::Empty) && start.elapsed() < awake {
        rest();
    }
    if let Some(scope) = scope
        && let Some(interval) = scope.interval()
    {
        while ended.recv_timeout(interval.max(AWAKE)) == Err(RecvTimeoutError::Timeout) {
            scope.watch();
        }
    }
}
