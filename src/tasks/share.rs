//! The ways to share work between threads. Each takes `is_long`, which the caller reads off a
//! cutoff; short work stays on its thread and touches no pool.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::pool;
use super::team::{fork, hand_over, threads};

/// The results of two tasks.
#[inline]
pub(crate) fn join<A: Send, B: Send>(
    is_long: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !is_long || threads() == 1 {
        return (first(), second());
    }
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    fork(&mut || a = first.take().map(|task| task()), &mut || {
        b = second.take().map(|task| task())
    });
    a.zip(b).expect("both tasks have run")
}

/// The result of a task of many shared steps. It runs inside the pool, where a thread that waits
/// can take up part of what it waits for.
#[inline]
pub(crate) fn enter<T: Send>(is_long: bool, task: impl FnOnce() -> T + Send) -> T {
    if !is_long || pool::is_inside() || threads() == 1 {
        return task();
    }
    let (mut task, mut result) = (Some(task), None);
    hand_over(&mut || result = task.take().map(|task| task()));
    result.expect("the task has run")
}

/// The result of `task`. While it runs, a spare thread repeats `step` until that returns false.
#[inline]
pub(crate) fn meanwhile<T: Send>(
    is_long: bool,
    task: impl FnOnce() -> T + Send,
    mut step: impl FnMut() -> bool + Send,
) -> T {
    let has_ended = AtomicBool::new(false);
    let own = || {
        let result = task();
        has_ended.store(true, Relaxed);
        result
    };
    let other =
        || std::iter::from_fn(|| (!has_ended.load(Relaxed) && step()).then_some(())).count();
    join(is_long, own, other).0
}

/// The results of `task` on two items.
#[inline]
pub(crate) fn pair<I: Send, T: Send>(
    is_long: bool,
    [a, b]: [I; 2],
    task: impl Fn(I) -> T + Sync,
) -> [T; 2] {
    join(is_long, || task(a), || task(b)).into()
}

/// Runs `task` on each item. A free thread takes the next one, so the longest should come first.
#[inline]
pub(crate) fn for_each<I>(is_long: bool, items: I, task: impl Fn(I::Item) + Sync)
where
    I: ExactSizeIterator + Send,
{
    let count = items.len();
    if !is_long || count < 2 {
        return items.for_each(task);
    }
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    drain(&AtomicUsize::new(count), &|| next().map_or((), &task));
}

/// Takes steps while some are left, and calls in each thread that comes spare meanwhile.
fn drain(left: &AtomicUsize, step: &(dyn Fn() + Sync)) {
    while let Ok(count) = left.fetch_update(Relaxed, Relaxed, |count| count.checked_sub(1)) {
        if count > 1 && threads() > 1 {
            let mut first = || {
                step();
                drain(left, step);
            };
            return fork(&mut first, &mut || drain(left, step));
        }
        step();
    }
}

/// The results of `task` on each item, in order.
pub(crate) fn map<I: ExactSizeIterator<Item: Send> + Send, T: Send>(
    is_long: bool,
    items: I,
    task: impl Fn(I::Item) -> T + Sync,
) -> Vec<T> {
    if !is_long {
        return items.map(task).collect();
    }
    let mut results: Vec<_> = (0..items.len()).map(|_| None).collect();
    for_each(true, items.zip(&mut results), |(item, result)| {
        *result = Some(task(item))
    });
    let done = |result: Option<T>| result.expect("every task has run");
    results.into_iter().map(done).collect()
}

/// The value in `cell`, made first if need be, perhaps by several threads. Unlike `get_or_init`,
/// this holds no lock meanwhile: a thread that waits for its shared work may take up another task,
/// and come here again.
#[inline]
pub(crate) fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}
