//! Gauss–Jordan elimination in place, up to 64 rows at a time (after Bard's "Method of Four Russians for
//! Inversion", 2006).
//!
//! No row or column moves. Each row's pivot is its first nonzero entry outside the earlier pivots'
//! columns, so both rank profiles show. A pivot's column is not cleared, but goes on to record which
//! rows took in the pivot's row; that makes the inverse.

use std::ops::Range;

use super::panels::{Line, Panels, WIDTH, WORDS};
use super::russians::Tables;
use crate::binary::Binary;
use crate::simd::{Vector, dispatch, reserve, vectorized};
use crate::view::{Goal, View};

/// The independent rows of a matrix, reduced to [I | X] by reordering the columns.
pub(crate) struct Reduction<E> {
    /// Those rows, as far as the goal asks for them.
    pub(crate) entries: Vec<E>,
    /// The rows that are independent of those before them.
    pub(crate) rows: Vec<usize>,
    /// The pivots of `rows`, then the other columns, ascending.
    pub(crate) order: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Pivot {
    row: usize,
    column: usize,
}

impl Pivot {
    fn word(self) -> usize {
        self.column / 64
    }

    fn bit(self) -> u64 {
        1 << (self.column % 64)
    }
}

struct Elimination<'a> {
    binary: Binary<'a>,
    bits: Panels,
    /// The set of the columns without a pivot.
    free: Vec<u64>,
    pivots: Vec<Pivot>,
    tables: Tables,
}

impl<'a> Binary<'a> {
    /// Reduces a matrix of entries 0 and 1. No dimension is 0.
    pub(crate) fn echelon(self, a: View<u64>, goal: Goal) -> Reduction<u64> {
        let work = self.eliminate(Panels::pack(self, a), [a.rows, a.columns], goal);
        work.finish(a.columns, goal)
    }

    /// Up to 64 independent vectors of the right kernel, one in each bit of the words. Each column
    /// lists the rows of its ones. No dimension is 0.
    pub(crate) fn null_vectors(self, rows: usize, columns: &[Vec<u32>]) -> Vec<u64> {
        let mut bits = Panels::zero(rows, columns.len());
        for (j, ones) in columns.iter().enumerate() {
            for &i in ones {
                *bits.word_mut(i as usize, j / 64) ^= 1 << (j % 64);
            }
        }
        let work = self.eliminate(bits, [rows, columns.len()], Goal::Reduced);
        let free = (0..columns.len()).filter(|j| work.free[j / 64] >> (j % 64) & 1 == 1);
        let mut vectors = vec![0; columns.len()];
        for (k, j) in free.take(64).enumerate() {
            vectors[j] = 1 << k;
            for pivot in &work.pivots {
                vectors[pivot.column] |= (work.bits.word(pivot.row, j / 64) >> (j % 64) & 1) << k;
            }
        }
        vectors
    }

    fn eliminate(self, bits: Panels, [rows, columns]: [usize; 2], goal: Goal) -> Elimination<'a> {
        let ones = |first: usize| u64::MAX >> (first + 64).saturating_sub(columns);
        let mut work = Elimination {
            binary: self,
            bits,
            free: (0..columns).step_by(64).map(ones).collect(),
            pivots: Vec::with_capacity(rows.min(columns)),
            tables: Tables::new(),
        };
        // Blocks of equal height, since the work within one is quadratic.
        let height = rows.div_ceil(rows.div_ceil(64)).next_multiple_of(4);
        for first in (0..rows).step_by(height) {
            let Some(word) = work.free.iter().position(|&word| word != 0) else {
                break;
            };
            // Only the inverse needs the panels whose columns all have pivots.
            let done = if goal == Goal::Inverse {
                0
            } else {
                word / WORDS
            };
            let (block, start) = (first..rows.min(first + height), work.pivots.len());
            let upward = goal != Goal::Profiles || block.end < rows;
            dispatch!(self.engine.token(), |s| work.reduce_block(
                s,
                block.clone(),
                done,
                upward
            ));
            let others = if goal == Goal::Profiles { block.end } else { 0 }..rows;
            work.clear(others, block, start, done);
        }
        work
    }
}

impl Elimination<'_> {
    /// Reduces among themselves rows that the pivots so far have cleared. A pivot is cleared from the
    /// rows below it and, if `upward`, from those above.
    fn reduce_block<S: Vector>(&mut self, s: S, block: Range<usize>, done: usize, upward: bool) {
        vectorized!(s, {
            for row in block.clone() {
                let Some(column) = self.first_free(row, done) else {
                    continue;
                };
                let pivot = Pivot { row, column };
                self.pivots.push(pivot);
                self.free[pivot.word()] ^= pivot.bit();
                let rows = if upward { block.start } else { row }..block.end;
                let own = self.bits.panel(column / WIDTH);
                let mut takers = 0;
                for line in own[rows.clone()].iter().rev() {
                    takers = 2 * takers + (line[pivot.word() % WORDS] >> (column % 64) & 1);
                }
                takers ^= 1 << (row - rows.start);
                for index in done..self.free.len().div_ceil(WORDS) {
                    let panel = self.bits.panel_mut(index);
                    let source = source(panel, index, pivot);
                    add_to_each(s, &mut panel[rows.clone()], takers, &source);
                }
            }
        })
    }

    /// The first column without a pivot in which this row is not zero.
    #[inline(always)]
    fn first_free(&self, row: usize, done: usize) -> Option<usize> {
        (done * WORDS..self.free.len()).find_map(|k| {
            let word = self.bits.word(row, k) & self.free[k];
            (word != 0).then(|| 64 * k + word.trailing_zeros() as usize)
        })
    }

    /// Clears the pivots from `start` on, which are those of `block`, from the `rows` outside it.
    fn clear(&mut self, rows: Range<usize>, block: Range<usize>, start: usize, done: usize) {
        let mut pivots = self.pivots[start..].to_vec();
        if pivots.is_empty() || rows.is_empty() || rows == block {
            return;
        }
        pivots.sort_unstable_by_key(|pivot| pivot.column);
        let (mut selectors, mut shift) = (vec![0; rows.len()], 0);
        for run in pivots.chunk_by(|p, q| p.column + 1 == q.column && p.word() == q.word()) {
            let (first, mask) = (run[0], u64::MAX >> (64 - run.len()));
            for (selector, i) in selectors.iter_mut().zip(rows.clone()) {
                let word = self.bits.word(i, first.word());
                *selector |= (word >> (first.column % 64) & mask) << shift;
            }
            shift += run.len();
        }
        if rows.start <= block.start {
            selectors[block.start - rows.start..][..block.len()].fill(0);
        }
        let mut sources = Vec::with_capacity(pivots.len());
        for index in done..self.free.len().div_ceil(WORDS) {
            let panel = self.bits.panel_mut(index);
            sources.clear();
            sources.extend(pivots.iter().map(|&pivot| source(panel, index, pivot)));
            (self.tables).add_selected(self.binary, &mut panel[rows.clone()], &selectors, &sources);
        }
    }

    fn finish(self, columns: usize, goal: Goal) -> Reduction<u64> {
        let (rank, is_free) = (self.pivots.len(), |j: &usize| {
            self.free[j / 64] >> (j % 64) & 1 == 1
        });
        let pivots = self.pivots.iter().map(|pivot| pivot.column);
        let order: Vec<_> = pivots.chain((0..columns).filter(is_free)).collect();
        let rows: Vec<_> = self.pivots.iter().map(|pivot| pivot.row).collect();
        let mut entries = Vec::new();
        if goal != Goal::Profiles {
            entries = reserve(rank * columns);
            let skipped = if goal == Goal::Inverse { 0 } else { rank };
            let mut row = vec![0; self.free.len()];
            for &i in &rows {
                (row.iter_mut().enumerate()).for_each(|(k, word)| *word = self.bits.word(i, k));
                entries.resize(entries.len() + skipped, 0);
                entries.extend(
                    order[skipped..]
                        .iter()
                        .map(|&j| row[j / 64] >> (j % 64) & 1),
                );
            }
        }
        Reduction {
            entries,
            rows,
            order,
        }
    }
}

/// What a row with a 1 in the pivot's column takes in, within one panel. That 1 is to be replaced,
/// not added to, so the pivot's own bit is flipped.
#[inline(always)]
fn source(panel: &[Line], index: usize, pivot: Pivot) -> Line {
    let mut line = panel[pivot.row];
    if pivot.column / WIDTH == index {
        line[pivot.word() % WORDS] ^= pivot.bit();
    }
    line
}

/// Adds `source` to the lines that the bits of `takers` name.
#[inline(always)]
fn add_to_each<S: Vector>(s: S, lines: &mut [Line], mut takers: u64, source: &Line) {
    while takers != 0 {
        let line = &mut lines[takers.trailing_zeros() as usize];
        for at in (0..WORDS).step_by(S::LANES) {
            let sum = s.xor(s.load(&line[at..]), s.load(&source[at..]));
            s.store(&mut line[at..], sum);
        }
        takers &= takers - 1;
    }
}
