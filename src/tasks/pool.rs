//! The library's only calls of rayon.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, channel};
use std::time::{Duration, Instant};

use super::scope::{Scope, look};

/// How long a caller waits awake: about what it costs to fall asleep and be woken.
const AWAKE: Duration = Duration::from_micros(200);

/// The number of threads in the caller's pool. Asking starts the global pool, so ask only for work
/// that is worth sharing.
pub(crate) fn threads() -> usize {
    let alone = Scope::with_control(|control| control.0.is_alone.load(Relaxed).then_some(1));
    alone.unwrap_or_else(rayon::current_num_threads)
}

/// Runs two tasks under the caller's control, at once if a thread is free.
pub(super) fn fork(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    // A thread that waits may take up a stranger's task, which is not ours to cancel.
    let outside = Scope::enter(None);
    let scope = outside.former();
    let run = |task: &mut (dyn FnMut() + Send)| {
        let _entered = Scope::enter(scope.cloned());
        look();
        task();
    };
    if rayon::current_thread_index().is_some() {
        rayon::join(|| run(first), || run(second));
        return;
    }
    // A caller from outside the pool does its share too. Its cache is warm, and it has no wait for
    // a worker to wake.
    rayon::in_place_scope(|pool| {
        let (running, ended) = channel();
        pool.spawn(|_| {
            let _running = running;
            run(second);
        });
        run(first);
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
