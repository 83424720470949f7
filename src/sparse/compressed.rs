//! The sparse matrix type and its products.

use super::{BlackBox, check_block};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::{Ring, check_same};
use crate::tasks;
use crate::word::CompressedRows;

/// As how many entries the limit counts a row or a column: that is what elimination keeps for it.
const LINE_ENTRIES: usize = 8;

/// A sparse matrix over the ring `R`, in compressed rows. Either dimension may be 0.
///
/// The limit on `entries` binds its nonzero entries, and eight times the sum of its dimensions.
/// Products by dense matrices are those of [`BlackBox`].
///
/// ```
/// use bezout::{Matrix, SparseMatrix, Zn};
///
/// let ring = Zn::new(101)?;
/// let n = 20_000;
/// let cycle = (0..n).flat_map(|i| [(i, i, 2), (i, (i + 1) % n, 1)]);
/// let a = SparseMatrix::new(&ring, n, n, cycle)?;
/// assert_eq!(a.rank()?, n - 1);
/// assert_eq!(a.solve(&Matrix::new(&ring, n, 1, vec![3; n])?)?.get(n - 1, 0), Some(&0));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SparseMatrix<R: Ring> {
    ring: R,
    width: usize,
    starts: Vec<usize>,
    /// Ascending within each row.
    columns: Vec<u32>,
    /// Canonical, and not zero.
    values: Vec<R::Elem>,
}

impl<R: Ring + Eq> Eq for SparseMatrix<R> where R::Elem: Eq {}

impl<R: Ring> SparseMatrix<R> {
    /// The matrix with these entries, each after its row and column, counted from 0. They may come
    /// in any order, and those in one place are added. It costs O(N log N).
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`] and [`Error::LimitExceeded`].
    pub fn new(
        ring: &R,
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, R::Elem)>,
    ) -> Result<Self> {
        let limits = ring.engine().limits();
        limits.check_entries(rows.saturating_add(columns), LINE_ENTRIES)?;
        if u32::try_from(rows.max(columns)).is_err() {
            return Err(Error::invalid(
                "a sparse matrix has fewer than 2^32 rows and columns",
            ));
        }
        let mut triples = Vec::new();
        for (row, column, mut value) in entries {
            if row >= rows || column >= columns {
                let (index, shape) = ((row, column), (rows, columns));
                return Err(Error::IndexOutOfRange { index, shape });
            }
            limits.check_entries(triples.len() + 1, 1)?;
            ring.canonicalize(std::slice::from_mut(&mut value));
            triples.push((row as u32, column as u32, value));
        }
        Ok(Self::from_triples(ring, [rows, columns], triples))
    }

    /// The same, for canonical entries in range.
    pub(super) fn from_triples(
        ring: &R,
        [rows, width]: [usize; 2],
        mut triples: Vec<(u32, u32, R::Elem)>,
    ) -> Self {
        triples.sort_unstable_by_key(|&(i, j, _)| (i, j));
        triples.dedup_by(|later, first| {
            let is_repeat = (later.0, later.1) == (first.0, first.1);
            if is_repeat {
                first.2 = ring.add(&first.2, &later.2);
            }
            is_repeat
        });
        triples.retain(|(.., value)| !ring.is_zero(value));
        let mut starts = vec![0; rows + 1];
        triples.iter().for_each(|t| starts[t.0 as usize + 1] += 1);
        (0..rows).for_each(|i| starts[i + 1] += starts[i]);
        let (columns, values) = triples.into_iter().map(|(_, j, c)| (j, c)).unzip();
        Self {
            ring: ring.clone(),
            width,
            starts,
            columns,
            values,
        }
    }

    /// The nonzero entries of a dense matrix.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn from_dense(a: &Matrix<R>) -> Result<Self> {
        let nonzero = (a.entries().iter().enumerate()).filter(|(_, c)| !a.ring().is_zero(c));
        let entries = nonzero.map(|(at, c)| (at / a.columns(), at % a.columns(), c.clone()));
        Self::new(a.ring(), a.rows(), a.columns(), entries)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.width
    }

    /// The number of nonzero entries.
    pub fn nonzeros(&self) -> usize {
        self.values.len()
    }

    /// The nonzero entries, row by row, each after its row and column.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &R::Elem)> {
        (0..self.rows()).flat_map(|i| self.row(i).map(move |(j, c)| (i, j as usize, c)))
    }

    /// The entry in row `i` and column `j`, counted from 0.
    ///
    /// # Errors
    /// [`Error::IndexOutOfRange`].
    pub fn get(&self, i: usize, j: usize) -> Result<R::Elem> {
        let (index, shape) = ((i, j), (self.rows(), self.width));
        if i >= shape.0 || j >= shape.1 {
            return Err(Error::IndexOutOfRange { index, shape });
        }
        let found = self.columns[self.starts[i]..self.starts[i + 1]].binary_search(&(j as u32));
        Ok(found.map_or(self.ring.zero(), |at| {
            self.values[self.starts[i] + at].clone()
        }))
    }

    pub(super) fn row(&self, i: usize) -> impl ExactSizeIterator<Item = (u32, &R::Elem)> {
        let span = self.starts[i]..self.starts[i + 1];
        (self.columns[span.clone()].iter().copied()).zip(&self.values[span])
    }

    pub(super) fn compressed(&self) -> CompressedRows<'_, R::Elem> {
        CompressedRows {
            starts: &self.starts,
            columns: &self.columns,
            values: &self.values,
        }
    }

    pub(super) fn triples(&self) -> impl Iterator<Item = (u32, u32, R::Elem)> {
        (self.entries()).map(|(i, j, c)| (i as u32, j as u32, c.clone()))
    }

    /// The matrix with other canonical values in the places of these.
    pub(super) fn with_values<S: Ring>(
        &self,
        ring: &S,
        values: impl IntoIterator<Item = S::Elem>,
    ) -> SparseMatrix<S> {
        let triples = (self.entries().zip(values)).map(|((i, j, _), c)| (i as u32, j as u32, c));
        SparseMatrix::from_triples(ring, [self.rows(), self.width], triples.collect())
    }

    /// The entries in these rows and these distinct columns.
    pub(super) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut places = vec![None; self.width];
        (columns.iter().zip(0..)).for_each(|(&j, place)| places[j] = Some(place));
        let mut triples = Vec::new();
        for (&i, row) in rows.iter().zip(0..) {
            let kept = |(j, c): (u32, &R::Elem)| Some((row, places[j as usize]?, c.clone()));
            triples.extend(self.row(i).filter_map(kept));
        }
        Self::from_triples(&self.ring, [rows.len(), columns.len()], triples)
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let triples = self.triples().map(|(i, j, c)| (j, i, c)).collect();
        Self::from_triples(&self.ring, [self.width, self.rows()], triples)
    }

    /// The product by a constant.
    #[must_use]
    pub fn scale(&self, factor: &R::Elem) -> Self {
        self.with_values(
            &self.ring,
            self.values.iter().map(|c| self.ring.mul(c, factor)),
        )
    }

    fn check_with(&self, other: &Self, fit: bool) -> Result<()> {
        check_same(&self.ring, &other.ring)?;
        Error::check_shapes([self, other].map(|a| (a.rows(), a.width)), fit)
    }

    /// The sum.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let shape = [self.rows(), self.width];
        self.check_with(other, shape == [other.rows(), other.width])?;
        let triples = self.triples().chain(other.triples()).collect();
        Ok(Self::from_triples(&self.ring, shape, triples))
    }

    /// The product, row by row (Gustavson's algorithm), at one operation for each pair of entries
    /// that meet.
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`] and [`Error::LimitExceeded`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_with(other, self.width == other.rows())?;
        let (ring, mut triples) = (&self.ring, Vec::<(u32, u32, R::Elem)>::new());
        // Where each column was last written among the triples.
        let mut places = vec![usize::MAX; other.width];
        for i in 0..self.rows() {
            let first = triples.len();
            for (k, a) in self.row(i) {
                tasks::checkpoint(4 * other.row(k as usize).len());
                for (j, b) in other.row(k as usize) {
                    let (place, term) = (&mut places[j as usize], ring.mul(a, b));
                    if (first..triples.len()).contains(place) {
                        triples[*place].2 = ring.add(&triples[*place].2, &term);
                    } else {
                        *place = triples.len();
                        triples.push((i as u32, j, term));
                    }
                }
            }
            ring.engine().limits().check_entries(triples.len(), 1)?;
        }
        Ok(Self::from_triples(
            ring,
            [self.rows(), other.width],
            triples,
        ))
    }

    /// Writes the product of this matrix, or of its transpose, by a block of `width` columns.
    pub(super) fn multiply(
        &self,
        out: &mut [R::Elem],
        block: &[R::Elem],
        width: usize,
        is_transposed: bool,
    ) {
        out.fill(self.ring.zero());
        for i in 0..self.rows() {
            tasks::checkpoint(4 * width * self.row(i).len());
            for (j, c) in self.row(i) {
                let [to, from] = if is_transposed {
                    [j as usize, i]
                } else {
                    [i, j as usize]
                };
                let source = &block[from * width..][..width];
                add_multiple(&self.ring, &mut out[to * width..][..width], source, c);
            }
        }
    }

    fn product(&self, block: &Matrix<R>, is_transposed: bool) -> Result<Matrix<R>> {
        let (rows, width) = (check_block(self, block, is_transposed)?, block.columns());
        let mut out = vec![self.ring.zero(); rows * width];
        self.multiply(&mut out, block.entries(), width, is_transposed);
        Ok(Matrix::from_canonical(&self.ring, rows, width, out))
    }
}

/// a += c · b, for rows of a block, which often have one entry.
#[inline]
pub(super) fn add_multiple<R: Ring>(ring: &R, a: &mut [R::Elem], b: &[R::Elem], c: &R::Elem) {
    match (a, b) {
        ([a], [b]) => *a = ring.add(a, &ring.mul(b, c)),
        (a, b) => ring.add_scaled(a, b, c),
    }
}

impl<R: Ring> BlackBox<R> for SparseMatrix<R> {
    fn ring(&self) -> &R {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.rows()
    }

    fn columns(&self) -> usize {
        self.width
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        self.product(block, false)
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        self.product(block, true)
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        let mut entries = Matrix::zero(&self.ring, self.rows(), self.width)?.into_entries();
        (self.entries()).for_each(|(i, j, c)| entries[i * self.width + j].clone_from(c));
        Ok(Matrix::from_canonical(
            &self.ring,
            self.rows(),
            self.width,
            entries,
        ))
    }

    fn as_sparse(&self) -> Option<&Self> {
        Some(self)
    }
}
