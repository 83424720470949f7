//! The product on an accumulator's own sums. It prepares nothing, so it suits thin and small
//! matrices.

use super::packed::{Packed, deliver};
use crate::simd::{Simd, prefetch, vectorized};
use crate::view::{Update, View, ViewMut};
use crate::word::Accumulator;

/// Whether residues are so narrow that one vector holds their sums, and two share a word.
#[inline(always)]
const fn is_paired<S: Simd, A: Accumulator<S>>() -> bool {
    size_of::<A::Sum>() == size_of::<S::V>()
}

/// Whether the registers have room for the sums of a tile.
const fn fits<S: Simd, A: Accumulator<S>>(rows: usize, vectors: usize) -> bool {
    rows == 1 || 4 * rows * vectors * size_of::<A::Sum>() <= 3 * S::REGISTERS * size_of::<S::V>()
}

/// Updates `out` by a · `right`.
pub(super) fn multiply<S: Simd, A: Accumulator<S>>(
    s: S,
    mut out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
) {
    vectorized!(s, {
        let reducer = right.vectors.reducer;
        let (k, n) = (A::new(s, reducer), s.splat(reducer.modulus.get()));
        let step = if is_paired::<S, A>() {
            S::LANES
        } else {
            2 * S::LANES
        };
        for first in (0..out.columns).step_by(2 * S::LANES) {
            let (panel, mut row) = (right.panel(first / (2 * S::LANES), a.columns, step), 0);
            // Takes tiles of this shape while rows remain.
            macro_rules! tiles {
                ($($rows:literal)* x $vectors:literal) => {{$(
                    while const { fits::<S, A>($rows, $vectors) } && a.rows - row >= $rows {
                        let mut left = [&[][..]; $rows];
                        for (r, left) in left.iter_mut().enumerate() {
                            *left = a.row(row + r);
                            prefetch(out.view().row(row + r), first + S::LANES - 1);
                            prefetch(out.view().row(row + r), first + 2 * S::LANES - 1);
                        }
                        let sums = tile::<S, A, $rows, $vectors>(s, &k, left, panel);
                        for (r, sums) in sums.iter().enumerate() {
                            for (c, &sum) in sums.iter().enumerate() {
                                let value = k.finish(sum, a.columns);
                                deliver(s, out.row_mut(row + r), first + c * S::LANES, value, update, n);
                            }
                        }
                        row += $rows;
                    }
                )*}};
            }
            if first + S::LANES < out.columns {
                tiles!(8 4 2 1 x 2);
            } else {
                tiles!(4 1 x 1);
            }
        }
    });
}

/// The sums of some rows by the first vectors of a panel.
#[inline(always)]
fn tile<S: Simd, A: Accumulator<S>, const ROWS: usize, const VECTORS: usize>(
    s: S,
    k: &A,
    mut left: [&[u64]; ROWS],
    panel: &[u64],
) -> [[A::Sum; VECTORS]; ROWS] {
    let mut sums = [[k.empty(); VECTORS]; ROWS];
    let step = if is_paired::<S, A>() {
        S::LANES
    } else {
        2 * S::LANES
    };
    let depth = panel.len() / step;
    for row in &mut left {
        *row = &row[..depth];
    }
    let mut start = 0;
    loop {
        let end = depth.min(start + k.batch());
        for (t, row) in (start..end).zip(panel[start * step..end * step].chunks_exact(step)) {
            let first = s.load(row);
            let second = match is_paired::<S, A>() {
                true => s.shr(first, 32),
                false => s.load(&row[step - S::LANES..]),
            };
            let factors = [k.factor(first), k.factor(second)];
            for (sums, left) in sums.iter_mut().zip(&left) {
                let entry = k.factor(s.splat(left[t]));
                for (sum, &factor) in sums.iter_mut().zip(&factors) {
                    *sum = k.add_product(*sum, factor, entry);
                }
            }
        }
        if end == depth {
            return sums;
        }
        start = end;
        for sums in &mut sums {
            for sum in sums {
                *sum = k.relieve(*sum);
            }
        }
    }
}
