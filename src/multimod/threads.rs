//! Sharing a matrix of residues between threads, by rows or by columns.

use std::ops::Range;

use super::tile::TILE;
use crate::engine::Engine;
use crate::simd::MAX_LANES;
use crate::tasks;

/// What is done to some rows, given their numbers.
type RowTask<'a, Which> = &'a (dyn Fn(Which, &mut [u64]) + Sync);

/// How many threads a task is worth.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    /// For a task that takes as long as `work` products of digits.
    #[inline]
    pub(crate) fn new(engine: &Engine, work: usize) -> Self {
        match work >= engine.cutoffs().multimod.parallel {
            true => Self(tasks::threads()),
            false => Self(1),
        }
    }

    /// How many there are.
    pub(crate) fn count(self) -> usize {
        self.0
    }

    /// Runs a task of many short parallel steps inside the pool, so that no step has to wake it.
    pub(crate) fn enter(self, task: impl FnOnce() + Send) {
        tasks::enter(self.0 > 1, task);
    }

    /// The results of `task` on each of `0..count`.
    pub(crate) fn map<T: Send>(self, count: usize, task: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
        tasks::map(self.0 > 1, 0..count, task)
    }

    /// Runs `task` on each piece of `stride` words.
    pub(crate) fn by_rows(self, rows: &mut [u64], stride: usize, task: RowTask<usize>) {
        let rows = rows.chunks_mut(stride).enumerate();
        tasks::for_each(self.0 > 1, rows, |(i, row)| {
            tasks::checkpoint(row.len());
            task(i, row)
        });
    }

    /// Runs `task` on runs of whole tiles that make up the first `count` rows.
    pub(crate) fn by_tiles(
        self,
        rows: &mut [u64],
        stride: usize,
        count: usize,
        task: RowTask<Range<usize>>,
    ) {
        if self.0 == 1 || stride == 0 {
            return task(0..count, rows);
        }
        let share = count.div_ceil(self.0).next_multiple_of(TILE);
        let len = rows.len().min(count * stride);
        self.by_rows(&mut rows[..len], share * stride, &|i, rows| {
            task(i * share..count.min((i + 1) * share), rows);
        });
    }

    /// Joins the results of `task` on ranges that make up `0..count`.
    pub(crate) fn by_columns<T: Send>(
        self,
        count: usize,
        task: &(dyn Fn(Range<usize>) -> Vec<T> + Sync),
    ) -> Vec<T> {
        if self.0 == 1 || count == 0 {
            return task(0..count);
        }
        let share = count.div_ceil(self.0).next_multiple_of(MAX_LANES);
        let part = |i| task(i * share..count.min((i + 1) * share));
        let parts: Vec<_> = tasks::map(true, 0..count.div_ceil(share), part);
        let mut out = Vec::with_capacity(count);
        parts.into_iter().for_each(|part| out.extend(part));
        out
    }
}
