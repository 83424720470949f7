//! The levels of a transform that pair whole vectors, two levels to a pass over memory.

use super::prime::Twiddles;
use super::transform::Transform;
use crate::simd::{Factor, Lanes, vectorized};

#[inline(always)]
pub(super) fn twiddle<L: Lanes>(l: L, table: Twiddles<L>, j: usize) -> Factor<L::V> {
    let (value, quotient) = (table.value[j], table.quotient[j]);
    l.splat(Factor { value, quotient })
}

/// The two halves of a block, cell by cell.
#[inline(always)]
fn halves<T>(block: &mut [T]) -> impl Iterator<Item = (&mut T, &mut T)> {
    let (low, high) = block.split_at_mut(block.len() / 2);
    low.iter_mut().zip(high)
}

/// The four quarters of a block, cell by cell.
#[inline(always)]
fn quarters<T>(block: &mut [T]) -> impl Iterator<Item = ((&mut T, &mut T), (&mut T, &mut T))> {
    let quarter = block.len() / 4;
    let (a, rest) = block.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, d) = rest.split_at_mut(quarter);
    (a.iter_mut().zip(b)).zip(c.iter_mut().zip(&mut d[..quarter]))
}

#[inline(always)]
fn forward2<L: Lanes>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let w = twiddle(l, table, j);
    for (a, b) in halves(block) {
        let [x, y] = l.butterfly(l.settle(l.get(a)), l.get(b), w);
        l.put(a, x);
        l.put(b, y);
    }
}

#[inline(always)]
fn forward4<L: Lanes>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let right = twiddle(l, table, 2 * j + 1);
    let (w, left) = (twiddle(l, table, j), twiddle(l, table, 2 * j));
    for ((a, b), (c, d)) in quarters(block) {
        let [x1, x3] = l.butterfly(l.tighten(l.get(b)), l.get(d), w);
        let [x0, x2] = l.butterfly(l.settle(l.get(a)), l.get(c), w);
        let [x0, x1] = l.butterfly(l.tighten(x0), x1, left);
        let [x2, x3] = l.butterfly(l.tighten(x2), x3, right);
        l.put(a, x0);
        l.put(b, x1);
        l.put(c, x2);
        l.put(d, x3);
    }
}

/// Undoes one level on cells of the two halves of a block, and doubles them.
#[inline(always)]
pub(super) fn unbutterfly<L: Lanes>(l: L, a: &mut L::Cell, b: &mut L::Cell, w: Factor<L::V>) {
    let (x, y) = (l.get(a), l.get(b));
    l.put(a, l.shrink(l.sum(x, y)));
    l.put(b, l.difference_times(x, y, w));
}

#[inline(always)]
fn backward2<L: Lanes>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let w = twiddle(l, table, j);
    for (a, b) in halves(block) {
        unbutterfly(l, a, b, w);
    }
}

#[inline(always)]
fn backward4<L: Lanes>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let right = twiddle(l, table, 2 * j + 1);
    let (w, left) = (twiddle(l, table, j), twiddle(l, table, 2 * j));
    for ((a, b), (c, d)) in quarters(block) {
        let (x0, x1, x2, x3) = (l.get(a), l.get(b), l.get(c), l.get(d));
        let (d0, d1) = (
            l.difference_times(x0, x1, left),
            l.difference_times(x2, x3, right),
        );
        let (s0, s1) = (l.trim(l.sum(x0, x1)), l.trim(l.sum(x2, x3)));
        l.put(a, l.shrink(l.sum(s0, s1)));
        l.put(c, l.difference_times(s0, s1, w));
        l.put(b, l.trim_products(l.sum(d0, d1)));
        l.put(d, l.difference_times(d0, d1, w));
    }
}

impl<L: Lanes> Transform<'_, L> {
    /// The first `levels` levels of block `j`.
    pub(super) fn forward_levels(&self, data: &mut [L::Cell], j: usize, levels: u32) {
        vectorized!(self.simd, {
            let (l, table) = (self.lanes(), self.forward);
            if levels % 2 == 1 {
                forward2(l, table, data, j);
            }
            let mut level = levels % 2;
            while level < levels {
                let (size, mut rest, mut j) = (data.len() >> level, &mut *data, j << level);
                while let Some((block, after)) = rest.split_at_mut_checked(size) {
                    forward4(l, table, block, j);
                    (rest, j) = (after, j + 1);
                }
                level += 2;
            }
        });
    }

    /// Undoes the first `levels` levels of block `j`, and multiplies it by 2^`levels`.
    pub(super) fn backward_levels(&self, data: &mut [L::Cell], j: usize, levels: u32) {
        vectorized!(self.simd, {
            let (l, table) = (self.lanes(), self.backward);
            let mut level = levels;
            while level >= 2 {
                level -= 2;
                let (size, mut rest, mut j) = (data.len() >> level, &mut *data, j << level);
                while let Some((block, after)) = rest.split_at_mut_checked(size) {
                    backward4(l, table, block, j);
                    (rest, j) = (after, j + 1);
                }
            }
            if level == 1 {
                backward2(l, table, data, j);
            }
        });
    }
}
