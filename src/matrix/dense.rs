//! The matrix type and its linear operations.

use std::ops::Neg;

use crate::error::{Error, Result};
use crate::ring::{Ring, check_same};
use crate::view::View;

/// A dense matrix over the ring `R`, stored row by row. Either dimension may be 0.
///
/// ```
/// use bezout::{Matrix, Zn};
///
/// let a = Matrix::from_rows(&Zn::new(7)?, vec![vec![1, 2], vec![3, 4]])?;
/// assert_eq!(a.try_mul(&a)?.entries(), [0, 3, 1, 1]);
/// assert_eq!(a.det()?, 5);
/// let one = Matrix::identity(a.ring(), 2)?;
/// let b = a.transpose().try_add(&one.scale(&2))?.try_sub(&a)?;
/// assert_eq!(b.into_entries(), [2, 1, 6, 2]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    /// Canonical.
    entries: Vec<R::Elem>,
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are `rows` · `columns` entries, and
    /// [`Error::LimitExceeded`].
    pub fn new(ring: &R, rows: usize, columns: usize, mut entries: Vec<R::Elem>) -> Result<Self> {
        let len = ring.engine().limits().check_entries(rows, columns)?;
        Error::check_len(len, entries.len())?;
        ring.canonicalize(&mut entries);
        Ok(Self::from_canonical(ring, rows, columns, entries))
    }

    /// The matrix with these rows. No rows give the 0 × 0 matrix.
    ///
    /// # Errors
    /// [`Error::RaggedRows`] if their lengths differ, and [`Error::LimitExceeded`].
    pub fn from_rows(ring: &R, rows: Vec<Vec<R::Elem>>) -> Result<Self> {
        let (count, expected) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(row) = rows.iter().position(|row| row.len() != expected) {
            let found = rows[row].len();
            return Err(Error::RaggedRows {
                row,
                expected,
                found,
            });
        }
        let mut entries = Vec::with_capacity(count * expected);
        rows.into_iter().for_each(|row| entries.extend(row));
        Self::new(ring, count, expected, entries)
    }

    /// The zero matrix.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn zero(ring: &R, rows: usize, columns: usize) -> Result<Self> {
        let len = ring.engine().limits().check_entries(rows, columns)?;
        Ok(Self::from_canonical(ring, rows, columns, ring.zeros(len)))
    }

    /// The identity matrix of this dimension.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn identity(ring: &R, dimension: usize) -> Result<Self> {
        let mut matrix = Self::zero(ring, dimension, dimension)?;
        (matrix.entries.iter_mut().step_by(dimension + 1)).for_each(|entry| *entry = ring.one());
        Ok(matrix)
    }

    #[inline]
    pub(crate) fn from_canonical(
        ring: &R,
        rows: usize,
        columns: usize,
        entries: Vec<R::Elem>,
    ) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self {
            ring: ring.clone(),
            rows,
            columns,
            entries,
        }
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[R::Elem] {
        &self.entries
    }

    /// The same entries, without a copy.
    pub fn into_entries(mut self) -> Vec<R::Elem> {
        std::mem::take(&mut self.entries)
    }

    /// Row `i`, counted from 0, or `None` if there is none.
    pub fn row(&self, i: usize) -> Option<&[R::Elem]> {
        (i < self.rows).then(|| self.view().row(i))
    }

    /// The entry in row `i` and column `j`, counted from 0, or `None` if there is none.
    pub fn get(&self, i: usize, j: usize) -> Option<&R::Elem> {
        self.row(i)?.get(j)
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_, R::Elem> {
        View::new(&self.entries[..], self.rows, self.columns)
    }

    /// The entries in these rows and columns.
    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        for row in rows.iter().map(|&i| self.view().row(i)) {
            entries.extend(columns.iter().map(|&j| row[j].clone()));
        }
        Self::from_canonical(&self.ring, rows.len(), columns.len(), entries)
    }

    /// The dimension of a square matrix.
    pub(crate) fn dimension(&self) -> Result<usize> {
        Error::check_square(self.rows, self.columns)
    }

    /// Fails unless the rings agree and the shapes `fit`.
    pub(crate) fn check_with(&self, other: &Self, fit: bool) -> Result<()> {
        check_same(&self.ring, &other.ring)?;
        Error::check_shapes([self, other].map(|a| (a.rows, a.columns)), fit)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_canonical(
            &self.ring,
            self.columns,
            self.rows,
            self.view().transposed(),
        )
    }

    /// The sum.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let mut sum = self.copy_beside(other)?;
        self.ring.add_assign(&mut sum.entries, &other.entries);
        Ok(sum)
    }

    /// The difference.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        let mut difference = self.copy_beside(other)?;
        self.ring
            .sub_assign(&mut difference.entries, &other.entries);
        Ok(difference)
    }

    fn copy_beside(&self, other: &Self) -> Result<Self> {
        self.check_with(
            other,
            (self.rows, self.columns) == (other.rows, other.columns),
        )?;
        Ok(self.clone())
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: &R::Elem) -> Self {
        let (mut factor, mut scaled) = ([factor.clone()], self.clone());
        self.ring.canonicalize(&mut factor);
        self.ring.scale_assign(&mut scaled.entries, &factor[0]);
        scaled
    }
}

impl<R: Ring> Drop for Matrix<R> {
    #[inline]
    fn drop(&mut self) {
        R::recycle(&mut self.entries);
    }
}

impl<R: Ring + Eq> Eq for Matrix<R> where R::Elem: Eq {}

impl<R: Ring> Neg for &Matrix<R> {
    type Output = Matrix<R>;

    fn neg(self) -> Matrix<R> {
        self.scale(&self.ring.neg(&self.ring.one()))
    }
}
