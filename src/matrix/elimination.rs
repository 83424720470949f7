//! Gauss–Jordan elimination by halves of the rows, with nothing but matrix products.
//!
//! The top half is brought to the form [I | X], which clears the bottom half in one product. That
//! needs no triangular solving, and still takes only the n³/3 products of an LU decomposition. Each
//! pivot is the first nonzero entry of its row and the other columns keep their order, so both rank
//! profiles show (Dumas, Pernet and Sultan, "Computing the rank profile matrix", 2015).

use std::ops::Range;

use super::{multiply, strassen};
use crate::error::Result;
use crate::ring::Field;
use crate::view::{Goal, Update, View, ViewMut};
use crate::word::BLOCK_ROWS;

/// A matrix whose independent rows have been moved to the top and reduced to [I | X].
pub(crate) struct Echelon<E> {
    entries: Vec<E>,
    /// The rows that are independent of those before them.
    pub(crate) rows: Vec<usize>,
    /// The column that now stands in each place: the pivots of `rows`, then the others, ascending.
    pub(crate) order: Vec<usize>,
    /// The determinant of the matrix in `rows` and their pivots, times the sign of `order`.
    pub(crate) minor: E,
}

impl<E: Clone> Echelon<E> {
    /// Fails only where a pivot is not a unit.
    pub(crate) fn new<R: Field<Elem = E>>(
        ring: &R,
        mut entries: Vec<E>,
        columns: usize,
        goal: Goal,
    ) -> Result<Self> {
        let height = entries.len() / columns.max(1);
        if let Some(packed) = Self::packed(ring, View::new(&entries[..], height, columns), goal) {
            return Ok(packed);
        }
        let most = columns.min(height);
        let mut work = Elimination {
            ring,
            columns,
            goal,
            rows: Vec::with_capacity(most),
            moves: Vec::with_capacity(most),
            minor: ring.one(),
            scratch: Vec::new(),
        };
        work.reduce(&mut entries, 0, goal == Goal::Profiles)?;
        let order = work.arrangement(0..work.moves.len(), columns);
        Ok(Self {
            entries,
            rows: work.rows,
            order,
            minor: work.minor,
        })
    }

    /// The same on packed bits, if the ring is F_2 and they pay.
    pub(crate) fn packed<R: Field<Elem = E>>(ring: &R, a: View<E>, goal: Goal) -> Option<Self> {
        let found = ring.matrix_packing(a.rows.min(a.columns))?.echelon(a, goal);
        Some(Self {
            entries: found.entries,
            rows: found.rows,
            order: found.order,
            minor: ring.one(),
        })
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn pivots(&self) -> &[usize] {
        &self.order[..self.rank()]
    }

    /// The columns without a pivot, which are those of X.
    pub(crate) fn free(&self) -> &[usize] {
        &self.order[self.rank()..]
    }

    /// X: its row t expresses the free columns' share of the pivot t.
    pub(crate) fn reduced(&self) -> View<'_, E> {
        let (rank, columns) = (self.rank(), self.order.len());
        View::new(&self.entries[..], rank, columns).part(0..rank, rank..columns)
    }

    /// The inverse of a square matrix of full rank, after [`Goal::Inverse`].
    pub(crate) fn into_inverse(mut self) -> Vec<E> {
        let n = self.order.len();
        for i in 0..n {
            while let j = self.order[i]
                && j != i
            {
                let (top, bottom) = self.entries.split_at_mut(j * n);
                top[i * n..][..n].swap_with_slice(&mut bottom[..n]);
                self.order.swap(i, j);
            }
        }
        self.entries
    }
}

struct Elimination<'a, R: Field> {
    ring: &'a R,
    columns: usize,
    goal: Goal,
    rows: Vec<usize>,
    /// The place from which each pivot's column was rotated to its own.
    moves: Vec<usize>,
    minor: R::Elem,
    scratch: Vec<R::Elem>,
}

impl<R: Field> Elimination<'_, R> {
    /// Reduces rows that the pivots so far have cleared, of which the first has this `index`. If
    /// they are the `last`, nothing will read their X.
    fn reduce(&mut self, rows: &mut [R::Elem], index: usize, last: bool) -> Result<()> {
        let (columns, start) = (self.columns, self.moves.len());
        if start == columns || rows.is_empty() {
            return Ok(());
        }
        let height = rows.len() / columns;
        if height == 1 {
            return self.reduce_row(rows, index);
        } else if self.reduce_block(rows, index, last) {
            return Ok(());
        }
        let unit = [2 * BLOCK_ROWS, BLOCK_ROWS]
            .into_iter()
            .find(|&unit| unit < height)
            .unwrap_or(1);
        let half = (height / 2 + unit / 2) / unit * unit;
        let (top, bottom) = rows.split_at_mut(half * columns);
        self.reduce(top, index, false)?;
        let middle = self.moves.len();
        let top = &mut top[..(middle - start) * columns];
        self.clear(bottom, top, start..middle);
        self.reduce(bottom, index + half, last)?;
        let end = self.moves.len();
        if !last {
            self.clear(top, bottom, middle..end);
            for at in (0..end - middle).filter(|_| middle - start < half) {
                let (upper, lower) = rows.split_at_mut((half + at) * columns);
                upper[(middle - start + at) * columns..][..columns]
                    .swap_with_slice(&mut lower[..columns]);
            }
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: &mut [R::Elem], index: usize) -> Result<()> {
        let (ring, start, zero) = (self.ring, self.moves.len(), self.ring.zero());
        let Some(distance) = row[start..].iter().position(|c| *c != zero) else {
            return Ok(());
        };
        let pivot = std::mem::replace(&mut row[start + distance], zero);
        row[start] = ring.one();
        let live = self.live(start + 1);
        ring.scale_assign(&mut row[live], &ring.inv(&pivot)?);
        let signed = if distance % 2 == 1 {
            ring.neg(&pivot)
        } else {
            pivot
        };
        self.minor = ring.mul(&self.minor, &signed);
        self.rows.push(index);
        self.moves.push(start + distance);
        Ok(())
    }

    /// Reduces a few rows with one inversion, if their pivots are the next columns in order.
    fn reduce_block(&mut self, rows: &mut [R::Elem], index: usize, last: bool) -> bool {
        let (ring, height, start) = (self.ring, rows.len() / self.columns, self.moves.len());
        let pivots = start..start + height;
        let mut rows = ViewMut::new(rows, height, self.columns);
        // An inverse that is only a means takes three times the products of an elimination.
        let is_whole = last || (self.goal == Goal::Inverse && height == self.columns);
        let most = match ring.block_rows() {
            most if is_whole => most,
            most => (most / 3).max(most.min(BLOCK_ROWS)),
        };
        if pivots.end > self.columns || height > most {
            return false;
        }
        self.copy(rows.view().part(0..height, pivots.clone()), 0);
        let Some(det) = ring.invert_block(&mut self.scratch, height, !last) else {
            return false;
        };
        self.minor = ring.mul(&self.minor, &det);
        self.rows.extend(index..index + height);
        self.moves.extend(pivots.clone());
        if last {
            return true;
        }
        if self.goal == Goal::Inverse {
            for (i, line) in self.scratch.chunks_exact(height).enumerate() {
                rows.row_mut(i)[pivots.clone()].clone_from_slice(line);
            }
        }
        let left = if self.goal == Goal::Inverse {
            0..start
        } else {
            0..0
        };
        for live in [left, pivots.end..self.columns]
            .into_iter()
            .filter(|live| !live.is_empty())
        {
            self.copy(rows.view().part(0..height, live.clone()), height * height);
            let (inverse, old) = self.scratch.split_at(height * height);
            let (inverse, old) = (
                View::new(inverse, height, height),
                View::new(old, height, live.len()),
            );
            multiply(
                ring,
                rows.part_mut(0..height, live),
                inverse,
                old,
                Update::Set,
            );
        }
        true
    }

    /// Subtracts from `rows` the multiples of the `reduced` ones that clear their `pivots`.
    fn clear(&mut self, rows: &mut [R::Elem], reduced: &[R::Elem], pivots: Range<usize>) {
        self.arrange(rows, pivots.clone());
        let (height, rank, live) = (
            rows.len() / self.columns,
            pivots.len(),
            self.live(pivots.end),
        );
        if height == 0 || rank == 0 || live.is_empty() {
            return;
        }
        let mut rows = ViewMut::new(rows, height, self.columns);
        let (ring, block, mut large);
        (ring, block) = (self.ring, rows.view().part(0..height, pivots.clone()));
        let multiples = if 32 * height * rank < ring.engine().cutoffs().matrix.parallel {
            self.copy(block, 0);
            View::new(&self.scratch[..], height, rank)
        } else {
            large = ring.scratch(height * rank);
            strassen::apply(
                ring,
                ViewMut::new(&mut large[..], height, rank),
                block,
                Update::Set,
            );
            View::new(&large[..], height, rank)
        };
        if self.goal == Goal::Inverse {
            rows.part_mut(0..height, pivots).fill(&self.ring.zero());
        }
        let reduced = View::new(reduced, rank, self.columns).part(0..rank, live.clone());
        multiply(
            self.ring,
            rows.part_mut(0..height, live),
            multiples,
            reduced,
            Update::Sub,
        );
    }

    /// The columns that still matter once there are so many pivots.
    fn live(&self, pivots: usize) -> Range<usize> {
        (if self.goal == Goal::Inverse {
            0
        } else {
            pivots
        })..self.columns
    }

    /// Puts a block in the scratch space, after its first `kept` entries.
    fn copy(&mut self, block: View<R::Elem>, kept: usize) {
        self.scratch.truncate(kept);
        block.append_to(&mut self.scratch);
    }

    /// Where the places from the first of these pivots up to `end` get their columns from.
    fn arrangement(&self, pivots: Range<usize>, end: usize) -> Vec<usize> {
        let mut places = Vec::from_iter(pivots.start..end);
        for (to, &from) in self.moves[pivots.clone()].iter().enumerate() {
            if from - pivots.start != to {
                places[to..=from - pivots.start].rotate_right(1);
            }
        }
        places
    }

    /// Repeats on other rows the moves that these pivots took.
    fn arrange(&mut self, rows: &mut [R::Elem], pivots: Range<usize>) {
        let moved = pivots.clone().filter(|&t| self.moves[t] != t);
        let Some(farthest) = moved.map(|t| self.moves[t]).max() else {
            return;
        };
        let places = self.arrangement(pivots.clone(), farthest + 1);
        for row in rows.chunks_exact_mut(self.columns) {
            self.scratch.clear();
            self.scratch.extend(places.iter().map(|&j| row[j].clone()));
            row[pivots.start..=farthest].swap_with_slice(&mut self.scratch);
        }
    }
}
