//! The characteristic and minimal polynomials of matrices over finite fields and Z/n.

mod hessenberg;
mod keller_gehrig;
mod krylov;
mod minimal;
#[cfg(test)]
mod tests;

use crate::error::Result;
use crate::matrix::{CharpolyAlgorithm, Matrix};
use crate::poly::Poly;
use crate::ring::FiniteField;

impl<R: FiniteField> Matrix<R> {
    /// The characteristic polynomial det(x - A), modulo any number, at the cost of a few products.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(101)?, 2, 2, vec![2, 0, 0, 2])?;
    /// assert_eq!(a.charpoly()?.coefficients(), [4, 97, 1]);
    /// assert_eq!(a.minpoly()?.coefficients(), [99, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare).
    pub fn charpoly(&self) -> Result<Poly<R>> {
        if self.dimension()? >= self.ring().engine().cutoffs().matrix.krylov
            && let Ok(found) = krylov::decompose(self, false)
        {
            return Ok(found.charpoly);
        }
        hessenberg::charpoly(self)
    }

    /// The characteristic polynomial, by a named algorithm.
    ///
    /// ```
    /// use bezout::matrix::CharpolyAlgorithm;
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(101)?, 5, 5, (0..25).collect())?;
    /// assert_eq!(a.charpoly_by(CharpolyAlgorithm::KellerGehrig)?, a.charpoly()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare), and but for Hessenberg's,
    /// [`NotPrime`](crate::Error::NotPrime).
    pub fn charpoly_by(&self, algorithm: CharpolyAlgorithm) -> Result<Poly<R>> {
        self.dimension()?;
        if algorithm != CharpolyAlgorithm::Hessenberg {
            self.ring().cardinality()?;
        }
        match algorithm {
            CharpolyAlgorithm::Hessenberg => hessenberg::charpoly(self),
            CharpolyAlgorithm::BlockKrylov => Ok(krylov::decompose(self, false)?.charpoly),
            CharpolyAlgorithm::KellerGehrig => keller_gehrig::charpoly(self),
        }
    }

    /// The minimal polynomial: the monic f of least degree with f(A) = 0. It costs as much as the
    /// characteristic polynomial when that is squarefree, and at most O(√n) products.
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare) and [`NotPrime`](crate::Error::NotPrime).
    pub fn minpoly(&self) -> Result<Poly<R>> {
        self.dimension()?;
        self.ring().cardinality()?;
        minimal::minpoly(self)
    }
}
