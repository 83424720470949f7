//! The layout of a right factor: panels of two vectors' width, each stored row by row.
//!
//! Narrow residues share a word: a row's second vector is in the high halves of its first.

use crate::simd::{Vector, dispatch, vectorized};
use crate::view::{Update, View};
use crate::word::{Vectors, Width, add_lanes, sub_lanes};

/// The rows of a packed matrix from `first` on.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub(super) vectors: Vectors<'a>,
    pub(super) words: &'a [u64],
    /// The number of rows in each panel.
    pub(super) rows: usize,
    pub(super) first: usize,
}

impl<'a> Packed<'a> {
    /// `depth` rows, of `step` words each, from a panel.
    #[inline(always)]
    pub(super) fn panel(&self, index: usize, depth: usize, step: usize) -> &'a [u64] {
        &self.words[(index * self.rows + self.first) * step..][..depth * step]
    }
}

#[inline(always)]
fn step<S: Vector>(_: S, vectors: Vectors) -> [usize; 2] {
    let paired = vectors.reducer.width == Width::Narrow;
    [2 * S::LANES, if paired { S::LANES } else { 2 * S::LANES }]
}

/// The words that a packed matrix takes.
#[inline]
pub(super) fn packed_len(vectors: Vectors, rows: usize, columns: usize) -> usize {
    dispatch!(vectors.token, |s| {
        let [width, step] = step(s, vectors);
        columns.div_ceil(width) * rows * step
    })
}

/// Stores `b`, widened by zeros to so many `columns`, from row `first` of panels of so many `rows`.
pub(super) fn pack(
    vectors: Vectors,
    words: &mut [u64],
    rows: usize,
    first: usize,
    b: View<u64>,
    columns: usize,
) {
    /// A band's lines are read in order, and each panel gets a run of them.
    const BAND: usize = 8;
    dispatch!(vectors.token, |s| vectorized!(s, {
        let [width, step] = step(s, vectors);
        for start in (0..b.rows).step_by(BAND) {
            for panel in 0..columns.div_ceil(width) {
                for i in start..b.rows.min(start + BAND) {
                    let to = &mut words[(panel * rows + first + i) * step..][..step];
                    let low = s.load_at(b.row(i), panel * width);
                    let high = s.load_at(b.row(i), panel * width + width / 2);
                    if step < width {
                        s.store(to, s.or(low, s.shl(high, 32)));
                    } else {
                        s.store(to, low);
                        s.store(&mut to[width / 2..], high);
                    }
                }
            }
        }
    }));
}

/// Updates the lanes of `row[at..]` that exist by `value`, modulo n.
#[inline(always)]
pub(super) fn deliver<S: Vector>(
    s: S,
    row: &mut [u64],
    at: usize,
    value: S::V,
    update: Update,
    n: S::V,
) {
    let value = match update {
        Update::Set => value,
        Update::Add => add_lanes(s, s.load_at(row, at), value, n),
        Update::Sub => sub_lanes(s, s.load_at(row, at), value, n),
    };
    s.store_at(row, at, value);
}
