//! One transform on several threads.
//!
//! A pass over a long block treats each column of its parts alone, so threads take strips of
//! columns. After three levels the eight parts are transforms of their own.

use super::passes::{parts, pass8_on};
use super::transform::Transform;
use crate::simd::{Lanes, vectorized};
use crate::tasks;

/// The tasks for each thread. More of them even out the threads' speeds.
const TASKS: usize = 4;

/// A kernel on equally long strips of `N` parts, given the strips' first column.
type Kernel<'a, T, const N: usize> = &'a (dyn Fn(usize, [&mut [T]; N]) + Sync);

/// Shares out the columns of some parts, none shorter than the first.
fn by_strips<T: Send, const N: usize>(parts: [&mut [T]; N], kernel: Kernel<T, N>) {
    let len = parts[0].len();
    let width = (len.div_ceil(TASKS * tasks::threads()).max(1)).next_multiple_of(8);
    let mut parts = parts.map(|part| part[..len].chunks_mut(width));
    let strips = (0..len).step_by(width).map(|first| {
        (
            first,
            parts.each_mut().map(|part| part.next().unwrap_or_default()),
        )
    });
    tasks::for_each(true, strips, |(first, strips)| kernel(first, strips));
}

impl<L: Lanes> Transform<'_, L> {
    /// This transform, with blocks of at least so many points shared between threads.
    #[inline]
    pub(super) fn shared_from(self, points: usize) -> Self {
        let grain = (points / L::WIDTH).max(16 * Self::TILE);
        Self { grain, ..self }
    }

    /// Whether a block of `len` cells is to be shared now.
    #[inline]
    pub(super) fn shares(&self, len: usize) -> bool {
        len >= self.grain && tasks::threads() > 1
    }

    /// Runs a kernel on the columns of some parts of a block, none shorter than the first.
    #[inline]
    pub(super) fn by_columns<const N: usize>(
        &self,
        parts: [&mut [L::Cell]; N],
        kernel: Kernel<L::Cell, N>,
    ) {
        match self.shares(N * parts[0].len()) {
            true => by_strips(parts, kernel),
            false => kernel(0, parts),
        }
    }

    /// Runs a task on each of the 2^`levels` parts of a block, given the part's first cell.
    #[inline]
    pub(super) fn by_parts(
        &self,
        data: &mut [L::Cell],
        levels: u32,
        task: impl Fn(usize, &mut [L::Cell]) + Sync,
    ) {
        let (is_long, size) = (data.len() >= self.grain, data.len() >> levels);
        let parts = data.chunks_exact_mut(size).enumerate();
        tasks::for_each(is_long, parts, |(i, part)| task(i * size, part));
    }

    /// [`Transform::levels`], on several threads if there are three of a long block.
    #[inline]
    pub(super) fn outer_levels<const FORWARD: bool>(
        &self,
        data: &mut [L::Cell],
        j: usize,
        levels: u32,
    ) {
        if levels != 3 || !self.shares(data.len()) {
            return self.levels::<FORWARD>(data, j, levels);
        }
        let table = if FORWARD { self.forward } else { self.backward };
        by_strips(parts::<_, 8>(data), &|_, strips| {
            vectorized!(
                self.simd,
                pass8_on::<L, FORWARD>(self.lanes(), table, strips, j)
            );
        });
    }
}
