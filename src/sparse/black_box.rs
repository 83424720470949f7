//! Matrices that are known by their products.

use super::SparseMatrix;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::{Ring, check_same};

/// A matrix over `R` that is known by its products with blocks of vectors.
///
/// ```
/// use bezout::sparse::{BlackBox, Wiedemann};
/// use bezout::{Matrix, Result, Zn};
///
/// /// The cyclic shift of 100 coordinates.
/// struct Shift(Zn);
///
/// impl BlackBox<Zn> for Shift {
///     fn ring(&self) -> &Zn { &self.0 }
///     fn rows(&self) -> usize { 100 }
///     fn columns(&self) -> usize { 100 }
///     fn apply(&self, block: &Matrix<Zn>) -> Result<Matrix<Zn>> {
///         let mut entries = block.entries().to_vec();
///         entries.rotate_left(block.columns());
///         Matrix::new(&self.0, 100, block.columns(), entries)
///     }
/// }
///
/// let shift = Shift(Zn::new(7)?);
/// assert_eq!(Wiedemann::new(&shift)?.minpoly()?.to_string(), "x^100 + 6");
/// # Ok::<(), bezout::Error>(())
/// ```
pub trait BlackBox<R: Ring> {
    /// The ring of the entries.
    fn ring(&self) -> &R;

    /// The number of rows.
    fn rows(&self) -> usize;

    /// The number of columns.
    fn columns(&self) -> usize;

    /// The product of this matrix by `block`, whose columns are the vectors.
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`] and [`Error::LimitExceeded`].
    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>>;

    /// The product of the transpose by `block`. Of [`Wiedemann`](super::Wiedemann)'s methods, only
    /// the rank needs it.
    ///
    /// # Errors
    /// Those of [`BlackBox::apply`]; [`Error::InvalidArgument`] unless the type provides it.
    fn apply_transpose(&self, _block: &Matrix<R>) -> Result<Matrix<R>> {
        Err(Error::invalid("this black box has no transposed product"))
    }

    /// All the entries.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    fn to_dense(&self) -> Result<Matrix<R>> {
        let (ring, columns) = (self.ring(), self.columns());
        ring.engine().limits().check_entries(self.rows(), columns)?;
        self.apply(&Matrix::identity(ring, columns)?)
    }

    /// Lets the algorithms lay a sparse matrix out for their kernels.
    #[doc(hidden)]
    fn as_sparse(&self) -> Option<&SparseMatrix<R>> {
        None
    }
}

/// Fails unless `a`, or else its transpose, can multiply `block` within the limits. Returns the
/// rows of the product.
pub(crate) fn check_block<R: Ring>(
    a: &dyn BlackBox<R>,
    block: &Matrix<R>,
    is_transposed: bool,
) -> Result<usize> {
    check_same(a.ring(), block.ring())?;
    let (left, right) = ((a.rows(), a.columns()), (block.rows(), block.columns()));
    let (rows, inner) = if is_transposed {
        (left.1, left.0)
    } else {
        left
    };
    if inner != right.0 {
        return Err(Error::ShapeMismatch { left, right });
    }
    (a.ring().engine().limits()).check_entries(rows, right.1)?;
    Ok(rows)
}

/// The order of a square matrix.
pub(crate) fn square_order<R: Ring>(a: &dyn BlackBox<R>) -> Result<usize> {
    Error::check_square(a.rows(), a.columns())
}

impl<R: Ring> BlackBox<R> for Matrix<R> {
    fn ring(&self) -> &R {
        self.ring()
    }

    fn rows(&self) -> usize {
        self.rows()
    }

    fn columns(&self) -> usize {
        self.columns()
    }

    fn apply(&self, block: &Self) -> Result<Self> {
        self.try_mul(block)
    }

    fn apply_transpose(&self, block: &Self) -> Result<Self> {
        check_block(self, block, true)?;
        Ok(block.transpose().try_mul(self)?.transpose())
    }

    fn to_dense(&self) -> Result<Self> {
        Ok(self.clone())
    }
}
