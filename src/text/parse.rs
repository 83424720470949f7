//! Reading a value in one call, for a ring that is known beforehand.

use super::Reader;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::Ring;

impl<R: Ring> Poly<R> {
    /// Reads a polynomial in any variable and any form that a [`Reader`] knows.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::parse(&Zn::new(7)?, "(x - 1)(x + 1)")?.coefficients(), [6, 0, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Reader::polynomial`] and [`PolyText::over`](super::PolyText::over).
    pub fn parse(ring: &R, text: &str) -> Result<Self> {
        (Reader::for_ring(ring).polynomial(text)?).over(ring)
    }
}

impl<R: Ring> Matrix<R> {
    /// Reads a matrix in any form that a [`Reader`] knows.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// assert_eq!(Matrix::parse(&Integers::new()?, "[1, 2; 3, 4]")?.det()?, (-2).into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Reader::matrix`] and [`MatrixText::over`](super::MatrixText::over).
    pub fn parse(ring: &R, text: &str) -> Result<Self> {
        (Reader::for_ring(ring).matrix(text)?).over(ring)
    }
}
