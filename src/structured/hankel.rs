//! Hankel and Toeplitz matrices: a middle product multiplies, and Euclid's algorithm solves.
//!
//! Brent, Gustavson and Yun, "Fast solution of Toeplitz systems of equations and computation of
//! Padé approximants" (1980). The entries of a regular Hankel matrix begin the expansion at infinity
//! of a fraction P/Q of degree n, and the matrix multiplies by P modulo Q. Two successive cofactors
//! are Q and the inverse of P. No minor needs to be regular, and nothing is random.

use super::vectors::{Block, checked, numerator, product, reversed, solution};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::{Multiplier, Poly, PolyModulus, last_cofactors, trim};
use crate::ring::{Field, Ring};
use crate::sparse::BlackBox;

/// A matrix whose entry in row i and column j depends only on i + j. A product costs O(M(n)).
///
/// ```
/// use bezout::structured::{BlackBox, Hankel};
/// use bezout::{Matrix, Zn};
///
/// let ring = Zn::new(7)?;
/// let a = Hankel::new(&ring, vec![0, 1], vec![1, 3])?;
/// assert_eq!(a.to_dense()?.entries(), [0, 1, 1, 3]);
/// assert_eq!(a.solve(&Matrix::new(&ring, 2, 1, vec![1, 5])?)?.entries(), [2, 1]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Hankel<R: Ring> {
    ring: R,
    shape: [usize; 2],
    /// Down the first column, then along the last row.
    pub(super) values: Vec<R::Elem>,
}

/// A matrix whose entry in row i and column j depends only on i - j. A product costs O(M(n)).
///
/// ```
/// use bezout::structured::{BlackBox, Toeplitz};
/// use bezout::{Matrix, Zn};
///
/// let ring = Zn::new(7)?;
/// let a = Toeplitz::new(&ring, vec![0, 1], vec![0, 3])?;
/// assert_eq!(a.to_dense()?.entries(), [0, 3, 1, 0]);
/// assert_eq!(a.solve(&Matrix::new(&ring, 2, 1, vec![6, 5])?)?.entries(), [5, 2]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Toeplitz<R: Ring> {
    /// The same columns, from right to left.
    pub(super) mirror: Hankel<R>,
}

/// The inverse of a Hankel matrix of positive order.
pub(super) struct HankelInverse<R: Field> {
    modulus: PolyModulus<R>,
    factor: Poly<R>,
}

impl<R: Field> HankelInverse<R> {
    /// For the 2n - 1 values of the matrix.
    pub(super) fn new(ring: &R, values: &[R::Elem]) -> Result<Self> {
        let (n, mut series) = (values.len().div_ceil(2), reversed(values));
        trim(ring, &mut series);
        let mut power = vec![ring.zero(); values.len()];
        power.push(ring.one());
        let [factor, denominator] = last_cofactors(ring, [&power, &series], n - 1)?;
        if denominator.len() <= n {
            // It is the shortest relation among the columns, and so among the rows.
            return Err(Error::Singular {
                row: denominator.len() - 1,
            });
        }
        Ok(Self {
            modulus: PolyModulus::new(&Poly::from_canonical(ring, denominator))?,
            factor: Poly::from_canonical(ring, factor),
        })
    }

    pub(super) fn apply(&self, block: Block<R::Elem>) -> Result<Block<R::Elem>> {
        let (ring, denominator) = (self.factor.ring(), self.modulus.polynomial().coefficients());
        let solve = |b: Vec<R::Elem>| {
            let top = Poly::from_canonical(ring, numerator(ring, &b, denominator));
            let mut x = self.modulus.mul(&top, &self.factor)?.into_coefficients();
            x.resize(b.len(), ring.zero());
            Ok(x)
        };
        block.into_iter().map(solve).collect()
    }
}

impl<R: Ring> Hankel<R> {
    /// The matrix whose values are `first` and then `second`, which share one.
    fn joined(ring: &R, shape: [usize; 2], [first, second]: [Vec<R::Elem>; 2]) -> Result<Self> {
        let (mut values, second) = (checked(ring, first)?, checked(ring, second)?);
        if values.last() != second.first() {
            return Err(Error::invalid(
                "the column and the row differ in the entry that they share",
            ));
        }
        values.extend(second.into_iter().skip(1));
        Ok(Self {
            ring: ring.clone(),
            shape,
            values,
        })
    }

    /// The matrix with this first column and this last row. Two empty ones give the 0 × 0 matrix.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the row begins as the column ends, and
    /// [`Error::LimitExceeded`].
    pub fn new(ring: &R, first_column: Vec<R::Elem>, last_row: Vec<R::Elem>) -> Result<Self> {
        Self::joined(
            ring,
            [first_column.len(), last_row.len()],
            [first_column, last_row],
        )
    }

    /// The products by vectors that are given from their last entry.
    fn times_reversed(&self, block: &[Vec<R::Elem>]) -> Block<R::Elem> {
        let (ring, len) = (&self.ring, self.values.len());
        let multiplier =
            Multiplier::new(len, 1, block[0].len()).worth(self.shape[0].min(self.shape[1]));
        let values = multiplier.prepare(ring, &self.values[..]);
        block
            .iter()
            .map(|x| multiplier.times(ring, x, &values, x.len() - 1..len))
            .collect()
    }

    fn dense(&self, is_mirrored: bool) -> Result<Matrix<R>> {
        let [rows, columns] = self.shape;
        let mut entries =
            Vec::with_capacity(self.ring.engine().limits().check_entries(rows, columns)?);
        for i in 0..rows {
            entries.extend_from_slice(&self.values[i..i + columns]);
            if is_mirrored {
                entries[i * columns..].reverse();
            }
        }
        Ok(Matrix::from_canonical(&self.ring, rows, columns, entries))
    }
}

pub(super) fn turned<E>(mut block: Block<E>) -> Block<E> {
    block.iter_mut().for_each(|v| v.reverse());
    block
}

impl<R: Ring> Toeplitz<R> {
    /// The matrix with this first column and this first row. Two empty ones give the 0 × 0 matrix.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless they begin alike, and [`Error::LimitExceeded`].
    pub fn new(ring: &R, first_column: Vec<R::Elem>, mut first_row: Vec<R::Elem>) -> Result<Self> {
        first_row.reverse();
        let shape = [first_column.len(), first_row.len()];
        Ok(Self {
            mirror: Hankel::joined(ring, shape, [first_row, first_column])?,
        })
    }
}

impl<R: Field> Hankel<R> {
    /// The solution X of `self` · X = `right`, in O(M(n) log n), and O(M(n)) for each column.
    ///
    /// # Errors
    /// [`Error::Singular`], [`Error::NotSquare`], those of [`BlackBox::apply`], and modulo a
    /// composite [`Error::NotInvertible`].
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |b| {
            HankelInverse::new(&self.ring, &self.values)?.apply(b)
        })
    }
}

impl<R: Field> Toeplitz<R> {
    /// The solution X of `self` · X = `right`, in O(M(n) log n), and O(M(n)) for each column.
    ///
    /// # Errors
    /// Those of [`Hankel::solve`].
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        let Hankel { ring, values, .. } = &self.mirror;
        solution(self, right, |b| {
            HankelInverse::new(ring, values)?.apply(b).map(turned)
        })
    }
}

impl<R: Ring> BlackBox<R> for Hankel<R> {
    fn ring(&self) -> &R {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.shape[0]
    }

    fn columns(&self) -> usize {
        self.shape[1]
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, false, |x| Ok(self.times_reversed(&turned(x))))
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, true, |x| Ok(self.times_reversed(&turned(x))))
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        self.dense(false)
    }
}

impl<R: Ring> BlackBox<R> for Toeplitz<R> {
    fn ring(&self) -> &R {
        &self.mirror.ring
    }

    fn rows(&self) -> usize {
        self.mirror.shape[0]
    }

    fn columns(&self) -> usize {
        self.mirror.shape[1]
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, false, |x| Ok(self.mirror.times_reversed(&x)))
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, true, |x| {
            Ok(turned(self.mirror.times_reversed(&turned(x))))
        })
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        self.mirror.dense(true)
    }
}
