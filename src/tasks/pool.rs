//! The library's only calls of rayon.

use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::{Duration, Instant};

use super::Task;
use super::scope::Scope;

/// How long a caller waits awake: about what it costs to fall asleep and be woken.
const AWAKE: Duration = Duration::from_micros(200);

/// The number of threads in the caller's pool.
pub(super) fn size() -> usize {
    rayon::current_num_threads()
}

/// Runs two tasks at once.
pub(super) fn both(first: Task, second: Task, scope: Option<&Scope>) {
    if rayon::current_thread_index().is_some() {
        rayon::join(first, second);
        return;
    }
    // A caller from outside the pool does its share too. Its cache is warm, and it has no wait for
    // a worker to wake.
    rayon::in_place_scope(|pool| {
        let (running, ended) = channel();
        pool.spawn(|_| {
            let _running = running;
            second();
        });
        first();
        wait(&ended, scope);
    });
}

/// Waits until the sender is dropped, and keeps calling the watcher meanwhile.
fn wait(ended: &Receiver<()>, scope: Option<&Scope>) {
    let start = Instant::now();
    while ended.try_recv() == Err(TryRecvError::Empty) && start.elapsed() < AWAKE {
        std::thread::yield_now();
    }
    if let Some(scope) = scope
        && let Some(interval) = scope.interval()
    {
        while ended.recv_timeout(interval.max(AWAKE)) == Err(RecvTimeoutError::Timeout) {
            scope.watch();
        }
    }
}
