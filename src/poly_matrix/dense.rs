//! The type of polynomial matrices and its linear operations.

use std::ops::{Neg, Range};

use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::{Poly, add_to, sub_from};
use crate::ring::{Ring, check_same};
use crate::view::View;

/// A dense matrix of polynomials over the ring `R`. Either dimension may be 0.
///
/// It is stored as a polynomial whose coefficients are matrices, so every entry takes as much room
/// as the longest. All those coefficients together count against the limit on entries.
///
/// ```
/// use bezout::{Poly, PolyMatrix, Zn};
///
/// let ring = Zn::new(7)?;
/// let entries = [vec![0, 1], vec![1], vec![2], vec![1, 1]].map(|c| Poly::new(&ring, c));
/// let a = PolyMatrix::new(&ring, 2, 2, &entries)?; // [x, 1; 2, x + 1]
/// assert_eq!(a.det()?.to_string(), "x^2 + x + 5");
/// assert_eq!(a.try_mul(&a)?.get(0, 1), Some(Poly::new(&ring, vec![1, 2])));
/// assert_eq!(a.try_sub(&a.transpose())?.degree(), Some(0));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PolyMatrix<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    /// Canonical matrices from the constant term up, each row by row. The last is not zero.
    coefficients: Vec<R::Elem>,
}

/// Borrowed coefficients of a matrix that is not empty. The last ones may be zero.
pub(super) struct Slab<'a, E> {
    pub(super) entries: &'a [E],
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl<E> Clone for Slab<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Slab<'_, E> {}

impl<'a, E: Clone> Slab<'a, E> {
    pub(super) fn new(entries: &'a [E], rows: usize, columns: usize) -> Self {
        Self {
            entries,
            rows,
            columns,
        }
    }

    /// The number of entries in one coefficient.
    pub(super) fn size(self) -> usize {
        self.rows * self.columns
    }

    pub(super) fn len(self) -> usize {
        self.entries.len() / self.size().max(1)
    }

    pub(super) fn coefficient(self, k: usize) -> View<'a, E> {
        View::new(&self.entries[k * self.size()..], self.rows, self.columns)
    }

    /// The coefficients in `range`, as far as there are any.
    pub(super) fn window(self, range: Range<usize>) -> Self {
        let [start, end] = [range.start, range.end].map(|k| k.min(self.len()) * self.size());
        Self::new(&self.entries[start..end], self.rows, self.columns)
    }

    /// The matrix with one coefficient in each row.
    pub(super) fn flat(self) -> View<'a, E> {
        View::new(self.entries, self.len(), self.size())
    }

    /// The coefficients of the entry at this place, counted row by row.
    pub(super) fn entry(self, at: usize) -> Vec<E> {
        let column = self.entries.iter().skip(at).step_by(self.size());
        column.cloned().collect()
    }

    pub(super) fn transposed(self) -> Vec<E> {
        if self.rows == 1 || self.columns == 1 {
            return self.entries.to_vec();
        }
        let mut entries = Vec::with_capacity(self.entries.len());
        (0..self.len()).for_each(|k| entries.extend(self.coefficient(k).transposed()));
        entries
    }
}

/// `len` coefficient matrices, from the coefficients of each entry.
pub(crate) fn interleave<R: Ring>(
    ring: &R,
    entries: &[impl AsRef<[R::Elem]>],
    len: usize,
) -> Vec<R::Elem> {
    let (mut all, zero) = (Vec::with_capacity(entries.len() * len), ring.zero());
    for k in 0..len {
        all.extend((entries.iter()).map(|f| f.as_ref().get(k).unwrap_or(&zero).clone()));
    }
    all
}

/// Fails if `len` coefficients of this shape are past the limits.
pub(super) fn check_size(ring: &impl Ring, rows: usize, columns: usize, len: usize) -> Result<()> {
    let limits = ring.engine().limits();
    limits.check_degree(len.saturating_sub(1) as u128)?;
    (limits.check_entries(limits.check_entries(rows, columns)?, len)).map(drop)
}

impl<R: Ring> PolyMatrix<R> {
    /// The matrix with these entries, row by row.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are `rows` · `columns` entries,
    /// [`Error::RingMismatch`] and [`Error::LimitExceeded`].
    pub fn new(ring: &R, rows: usize, columns: usize, entries: &[Poly<R>]) -> Result<Self> {
        (entries.iter()).try_for_each(|f| check_same(ring, f.ring()))?;
        let entries: Vec<_> = entries.iter().map(Poly::coefficients).collect();
        let len = entries.iter().map(|f| f.len()).max().unwrap_or(0);
        check_size(ring, rows, columns, len)?;
        Error::check_len(rows * columns, entries.len())?;
        let coefficients = interleave(ring, &entries, len);
        Ok(Self::from_canonical(ring, rows, columns, coefficients))
    }

    /// The matrix with these coefficients: constant matrices from that of x^0 up, each row by row.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless they make whole matrices, and [`Error::LimitExceeded`].
    pub fn from_coefficients(
        ring: &R,
        rows: usize,
        columns: usize,
        mut coefficients: Vec<R::Elem>,
    ) -> Result<Self> {
        let size = ring.engine().limits().check_entries(rows, columns)?;
        let len = coefficients.len().div_ceil(size.max(1));
        check_size(ring, rows, columns, len)?;
        Error::check_len(len * size, coefficients.len())?;
        ring.canonicalize(&mut coefficients);
        Ok(Self::from_canonical(ring, rows, columns, coefficients))
    }

    pub(crate) fn from_canonical(
        ring: &R,
        rows: usize,
        columns: usize,
        mut coefficients: Vec<R::Elem>,
    ) -> Self {
        let zero = ring.zero();
        let last = coefficients.iter().rposition(|c| *c != zero);
        coefficients.truncate(last.map_or(0, |at| (at + 1).next_multiple_of(rows * columns)));
        Self {
            ring: ring.clone(),
            rows,
            columns,
            coefficients,
        }
    }

    /// A matrix of this one's ring and shape.
    pub(super) fn with(&self, coefficients: Vec<R::Elem>) -> Self {
        Self::from_canonical(&self.ring, self.rows, self.columns, coefficients)
    }

    /// The identity matrix of this dimension.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn identity(ring: &R, dimension: usize) -> Result<Self> {
        Matrix::identity(ring, dimension).map(Self::from)
    }

    /// The ring of the coefficients.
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

    /// The coefficients, as [`PolyMatrix::from_coefficients`] takes them, up to the leading matrix.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.coefficients
    }

    /// The greatest degree of an entry, or `None` for a zero matrix.
    pub fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// The greatest degree in each row, or `None` for a zero row.
    pub fn row_degrees(&self) -> Vec<Option<usize>> {
        let zero = self.ring.zero();
        let is_used = |k, i| self.coefficient_view(k).row(i).iter().any(|c| *c != zero);
        (0..self.rows)
            .map(|i| (0..self.len()).rfind(|&k| is_used(k, i)))
            .collect()
    }

    /// The same for each column.
    pub(super) fn column_degrees(&self) -> Vec<Option<usize>> {
        let zero = self.ring.zero();
        let is_used =
            |k, j: usize| (0..self.rows).any(|i| self.coefficient_view(k).row(i)[j] != zero);
        (0..self.columns)
            .map(|j| (0..self.len()).rfind(|&k| is_used(k, j)))
            .collect()
    }

    /// The entry in row `i` and column `j`, counted from 0, or `None` if there is none.
    pub fn get(&self, i: usize, j: usize) -> Option<Poly<R>> {
        (i < self.rows && j < self.columns).then(|| self.entry_at(i * self.columns + j))
    }

    /// The entries, row by row.
    pub fn entries(&self) -> Vec<Poly<R>> {
        (0..self.rows * self.columns)
            .map(|at| self.entry_at(at))
            .collect()
    }

    fn entry_at(&self, at: usize) -> Poly<R> {
        Poly::from_canonical(&self.ring, self.slab().entry(at))
    }

    /// The coefficient of x^`k`.
    pub fn coefficient(&self, k: usize) -> Matrix<R> {
        let entries = match k < self.len() {
            true => self.coefficient_view(k).to_vec(),
            false => vec![self.ring.zero(); self.rows * self.columns],
        };
        Matrix::from_canonical(&self.ring, self.rows, self.columns, entries)
    }

    /// The number of coefficients.
    pub(crate) fn len(&self) -> usize {
        self.slab().len()
    }

    pub(crate) fn coefficient_view(&self, k: usize) -> View<'_, R::Elem> {
        self.slab().coefficient(k)
    }

    pub(super) fn slab(&self) -> Slab<'_, R::Elem> {
        Slab::new(&self.coefficients, self.rows, self.columns)
    }

    /// The coefficients in `range`, moved down to start at x^0.
    pub(super) fn window(&self, range: Range<usize>) -> Self {
        self.with(self.slab().window(range).entries.to_vec())
    }

    /// The entries in these rows and columns.
    pub(super) fn select(&self, rows: &[usize], columns: Range<usize>) -> Self {
        let mut all = Vec::with_capacity(self.len() * rows.len() * columns.len());
        for coefficient in (0..self.len()).map(|k| self.coefficient_view(k)) {
            (rows.iter())
                .for_each(|&i| all.extend_from_slice(&coefficient.row(i)[columns.clone()]));
        }
        Self::from_canonical(&self.ring, rows.len(), columns.len(), all)
    }

    /// This matrix with the columns of `other` after its own.
    pub(super) fn beside(&self, other: &Self) -> Self {
        let (len, columns) = (self.len().max(other.len()), self.columns + other.columns);
        let mut all = vec![self.ring.zero(); len * self.rows * columns];
        for (part, first) in [(self, 0), (other, self.columns)] {
            let lines = part.coefficients.chunks(part.columns.max(1));
            for (out, line) in all.chunks_mut(columns.max(1)).zip(lines) {
                out[first..][..part.columns].clone_from_slice(line);
            }
        }
        Self::from_canonical(&self.ring, self.rows, columns, all)
    }

    /// The dimension of a square matrix.
    pub(super) fn dimension(&self) -> Result<usize> {
        Error::check_square(self.rows, self.columns)
    }

    /// Fails unless the rings agree and the shapes `fit`.
    pub(super) fn check_with(&self, other: &Self, fit: bool) -> Result<()> {
        check_same(&self.ring, &other.ring)?;
        Error::check_shapes([self, other].map(|a| (a.rows, a.columns)), fit)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let coefficients = self.slab().transposed();
        Self::from_canonical(&self.ring, self.columns, self.rows, coefficients)
    }

    /// The sum.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.combine(other, add_to)
    }

    /// The difference.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, sub_from)
    }

    fn combine(
        &self,
        other: &Self,
        update: impl Fn(&R, &mut Vec<R::Elem>, &[R::Elem]),
    ) -> Result<Self> {
        let fit = (self.rows, self.columns) == (other.rows, other.columns);
        self.check_with(other, fit)?;
        let mut coefficients = self.coefficients.clone();
        update(&self.ring, &mut coefficients, &other.coefficients);
        Ok(self.with(coefficients))
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: &R::Elem) -> Self {
        let (mut factor, mut coefficients) = ([factor.clone()], self.coefficients.clone());
        self.ring.canonicalize(&mut factor);
        self.ring.scale_assign(&mut coefficients, &factor[0]);
        self.with(coefficients)
    }
}

impl<R: Ring> From<Matrix<R>> for PolyMatrix<R> {
    fn from(matrix: Matrix<R>) -> Self {
        let (ring, rows, columns) = (matrix.ring().clone(), matrix.rows(), matrix.columns());
        Self::from_canonical(&ring, rows, columns, matrix.into_entries())
    }
}

impl<R: Ring + Eq> Eq for PolyMatrix<R> where R::Elem: Eq {}

impl<R: Ring> Neg for &PolyMatrix<R> {
    type Output = PolyMatrix<R>;

    fn neg(self) -> PolyMatrix<R> {
        self.scale(&self.ring.neg(&self.ring.one()))
    }
}
