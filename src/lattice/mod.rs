//! Lattice reduction: Lenstra, Lenstra and Lovász, "Factoring polynomials with rational
//! coefficients" (1982).
//!
//! Floating point only ever chooses unimodular steps, which are applied exactly. Whatever is then
//! claimed of the result is proven by bounds on the rounding errors.

mod certificate;
mod feeding;
mod floats;
mod kernel;
mod levelling;
mod planes;
mod precise;
mod sieve;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::Integers;

pub(crate) use sieve::Sieve;

/// The parameters δ and η of [`Matrix::lll_with`]. The defaults are 0.99 and 0.51.
///
/// With Gram-Schmidt vectors b\*ᵢ and coefficients μᵢⱼ, a basis is reduced if each |μᵢⱼ| ≤ η and
/// each |b\*ᵢ|² ≥ (δ - μᵢ,ᵢ₋₁²) · |b\*ᵢ₋₁|².
///
/// ```
/// use bezout::LllOptions;
///
/// assert_eq!(LllOptions::new(0.75, 0.55)?.delta(), 0.75);
/// assert!(LllOptions::new(1.0, 0.51).is_err());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LllOptions {
    delta: f64,
    eta: f64,
}

impl Default for LllOptions {
    fn default() -> Self {
        Self {
            delta: 0.99,
            eta: 0.51,
        }
    }
}

impl LllOptions {
    /// The options with these parameters.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless 0.5001 ≤ η and η² < δ ≤ 0.9999.
    pub fn new(delta: f64, eta: f64) -> Result<Self> {
        match eta >= 0.5001 && eta * eta < delta && delta <= 0.9999 {
            true => Ok(Self { delta, eta }),
            false => Err(Error::invalid(
                "LLL needs 0.5001 <= eta and eta^2 < delta <= 0.9999",
            )),
        }
    }

    /// The δ of Lovász's condition.
    pub fn delta(&self) -> f64 {
        self.delta
    }

    /// The bound η on the Gram-Schmidt coefficients.
    pub fn eta(&self) -> f64 {
        self.eta
    }

    /// Stricter parameters, which leave the proof room for its errors.
    fn aim(&self) -> kernel::Aim {
        kernel::Aim {
            delta: self.delta + (1.0 - self.delta) / 8.0,
            eta: 0.5 + (self.eta - 0.5).min(0.01) / 2.0,
            ..feeding::ROUGH
        }
    }
}

impl Matrix<Integers> {
    /// An LLL-reduced basis of the lattice that the rows generate, for δ = 0.99 and η = 0.51. The
    /// rows may be dependent: the result has as many as their rank.
    ///
    /// The result is proven to be reduced, and is the same on every back end. For n rows and
    /// columns of b bits it typically costs O(n³ b + n² b²) operations on doubles. It is
    /// far slower where the Gram-Schmidt lengths stay thousands of bits apart, as in Coppersmith's
    /// method, since those need multiple precision.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Matrix};
    ///
    /// let entries = [101, 100, 100, 99, 201, 199].map(BigInt::from);
    /// let basis = Matrix::new(&Integers::new()?, 3, 2, entries.into())?.lll();
    /// assert_eq!(basis.rows(), 2);
    /// assert!(basis.entries().iter().all(|x| x.bits() <= 1));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn lll(&self) -> Self {
        self.lll_with(&LllOptions::default())
    }

    /// The same, for other parameters.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, LllOptions, Matrix};
    ///
    /// let matrix = Matrix::new(&Integers::new()?, 2, 2, [10, 0, 0, 9].map(BigInt::from).into())?;
    /// assert_eq!(matrix.lll_with(&LllOptions::new(0.75, 0.51)?), matrix);
    /// assert_eq!(matrix.lll().row(0), matrix.row(1));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn lll_with(&self, options: &LllOptions) -> Self {
        let (z, columns) = (self.ring(), self.columns());
        let entries = match columns {
            0 => Vec::new(),
            _ => feeding::reduce(z, self.entries(), columns, options),
        };
        Self::new(z, entries.len() / columns.max(1), columns, entries).expect("the rows are whole")
    }
}
