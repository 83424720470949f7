//! Approximant bases one order at a time, in quadratic time.
//!
//! M-Basis of Giorgi, Jeannerod and Villard, "On the complexity of polynomial matrix computations"
//! (2003). With points it is the iteration of Van Barel and Bultheel, "A general module theoretic
//! framework for vector M-Padé and matrix rational interpolation" (1992).
//!
//! Rows stay in their places, and only lose multiples of rows of lower shifted degree or index, or
//! are multiplied by x - point. So the basis is in ordered weak Popov form with monic pivots, and its
//! determinant is the product of those factors.

use super::dense::{PolyMatrix, Slab};
use crate::error::Result;
use crate::matrix::{Echelon, Goal, multiply};
use crate::ring::Field;
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// Each row holds its residual, then its row of the basis, both coefficient by coefficient.
struct Rows<'a, R: Field> {
    ring: &'a R,
    entries: Vec<R::Elem>,
    width: usize,
    /// The columns of the residual.
    columns: usize,
    /// Where the basis starts in a row.
    base: usize,
    /// At least the number of coefficients in each row of the basis.
    lengths: Vec<usize>,
    /// The rows that the present step multiplies by x - point.
    pivots: Vec<usize>,
    /// Their live entries before that.
    taken: Vec<R::Elem>,
}

impl<'a, R: Field> Rows<'a, R> {
    fn new(ring: &'a R, f: Slab<R::Elem>, order: usize) -> Self {
        let (m, n, base) = (f.rows, f.columns, order * f.columns);
        let width = base + (order.min(base.div_ceil(m) + 1) + 1) * m;
        let mut entries = vec![ring.zero(); m * width];
        for (i, row) in entries.chunks_mut(width).enumerate() {
            let lines = f.entries.chunks(n).skip(i).step_by(m);
            (row[..base].iter_mut().zip(lines.flatten())).for_each(|(to, c)| to.clone_from(c));
            row[base + i] = ring.one();
        }
        Self {
            ring,
            entries,
            width,
            columns: n,
            base,
            lengths: vec![1; m],
            pivots: Vec::new(),
            taken: Vec::new(),
        }
    }

    /// Copies the pivot rows from place `start` on, and returns the most coefficients in one.
    fn take(&mut self, start: usize) -> usize {
        let lengths = self.pivots.iter().map(|&i| self.lengths[i]);
        let (m, len) = (self.lengths.len(), lengths.max().unwrap_or(0));
        if self.base + (len + 1) * m > self.width {
            let (old, padding) = (self.width, vec![self.ring.zero(); len * m]);
            let rows = self.entries.chunks(old).flat_map(|row| [row, &padding]);
            (self.entries, self.width) = (Vec::from_iter(rows).concat(), old + len * m);
        }
        self.taken.clear();
        for &i in &self.pivots {
            let row = &self.entries[i * self.width..][start..self.base + len * m];
            self.taken.extend_from_slice(row);
        }
        len
    }

    /// Clears the residual's only column at place `at`, by one row.
    fn clear_column(&mut self, at: usize, degrees: &[i64]) -> Result<()> {
        let (ring, zero) = (self.ring, self.ring.zero());
        let is_live = |&i: &usize| self.entries[i * self.width + at] != zero;
        let Some(pivot) = (0..degrees.len())
            .filter(is_live)
            .min_by_key(|&i| degrees[i])
        else {
            return Ok(());
        };
        self.pivots.push(pivot);
        let unit = ring.neg(&ring.inv(&self.entries[pivot * self.width + at])?);
        let len = self.take(at + 1);
        for (i, row) in self.entries.chunks_exact_mut(self.width).enumerate() {
            if i != pivot && row[at] != zero {
                let multiple = ring.mul(&row[at], &unit);
                ring.add_scaled(
                    &mut row[at + 1..][..self.taken.len()],
                    &self.taken,
                    &multiple,
                );
                self.lengths[i] = self.lengths[i].max(len);
            }
        }
        Ok(())
    }

    /// Clears the residual's coefficient from place `at` on, by its first independent rows.
    fn clear_block(&mut self, at: usize, degrees: &[i64]) -> Result<()> {
        let (ring, m, n) = (self.ring, degrees.len(), self.columns);
        let mut sorted = Vec::from_iter(0..m);
        sorted.sort_by_key(|&i| degrees[i]);
        let mut transposed = Vec::with_capacity(n * m);
        for j in at..at + n {
            transposed.extend((sorted.iter()).map(|&i| self.entries[i * self.width + j].clone()));
        }
        let echelon = Echelon::new(ring, transposed, m, Goal::Reduced)?;
        self.pivots
            .extend(echelon.pivots().iter().map(|&j| sorted[j]));
        let (len, rank) = (self.take(at + n), echelon.rank());
        let free = echelon.free().iter().map(|&j| sorted[j]);
        let (Some(first), Some(last), 1..) = (free.clone().min(), free.clone().max(), rank) else {
            return Ok(());
        };
        let mut multiples = vec![ring.zero(); (last + 1 - first) * rank];
        for (k, i) in free.enumerate() {
            for (t, multiple) in multiples[(i - first) * rank..][..rank]
                .iter_mut()
                .enumerate()
            {
                multiple.clone_from(&echelon.reduced().row(t)[k]);
            }
            self.lengths[i] = self.lengths[i].max(len);
        }
        let live = at + n..self.base + len * m;
        multiply(
            ring,
            ViewMut::new(&mut self.entries[..], m, self.width)
                .part_mut(first..last + 1, live.clone()),
            View::new(&multiples[..], last + 1 - first, rank),
            View::new(&self.taken[..], rank, live.len()),
            Update::Sub,
        );
        Ok(())
    }

    /// Multiplies the pivot rows by x, or by x minus the first of the points that remain.
    fn raise(&mut self, at: usize, points: Option<&[R::Elem]>, degrees: &mut [i64]) {
        let (ring, m) = (self.ring, degrees.len());
        for i in self.pivots.drain(..) {
            let row = &mut self.entries[i * self.width..][..self.width];
            (degrees[i], self.lengths[i]) = (degrees[i] + 1, self.lengths[i] + 1);
            row[self.base..][..self.lengths[i] * m].rotate_right(m);
            let Some(points) = points else {
                row[at..self.base].rotate_right(self.columns);
                continue;
            };
            ring.mul_assign(&mut row[at + 1..self.base], &points[1..]);
            let live = &mut row[at + 1..][..self.taken.len()];
            ring.add_scaled(live, &self.taken, &ring.neg(&points[0]));
        }
    }

    fn into_basis(self) -> PolyMatrix<R> {
        let (m, len) = (self.lengths.len(), self.lengths.iter().max().unwrap_or(&0));
        let mut coefficients = Vec::with_capacity(len * m * m);
        for start in (0..*len).map(|k| self.base + k * m) {
            let rows = self.entries.chunks_exact(self.width);
            rows.for_each(|row| coefficients.extend_from_slice(&row[start..start + m]));
        }
        PolyMatrix::from_canonical(self.ring, m, m, coefficients)
    }
}

/// The basis for the first `order` coefficients of `f`, which is not empty. `degrees` holds the
/// shift, and receives the shifted degrees. With `order` points, `f` is one column of values.
pub(super) fn basis<R: Field>(
    ring: &R,
    f: Slab<R::Elem>,
    order: usize,
    points: Option<&[R::Elem]>,
    degrees: &mut [i64],
) -> Result<PolyMatrix<R>> {
    let mut rows = Rows::new(ring, f, order);
    for step in 0..order {
        tasks::checkpoint(rows.entries.len() / 2);
        let at = step * f.columns;
        match f.columns {
            1 => rows.clear_column(at, degrees)?,
            _ => rows.clear_block(at, degrees)?,
        }
        rows.raise(at, points.map(|all| &all[step..]), degrees);
    }
    Ok(rows.into_basis())
}
