//! Products and powers of matrices.

use num_bigint::BigInt;
use num_traits::Signed;

use super::inner_product::{waksman, winograd};
use super::{Matrix, MulAlgorithm, strassen::strassen};
use crate::error::{Error, Result};
use crate::ring::Ring;
use crate::view::{Update, View, ViewMut};

/// Updates `out` by a · b, on the fastest route.
pub(crate) fn multiply<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    a: View<R::Elem>,
    b: View<R::Elem>,
    update: Update,
) {
    let least = a.rows.min(a.columns).min(b.columns);
    if let Some(packing) = ring.matrix_packing(least) {
        packing.multiply(out, a, b, update);
    } else if least >= ring.strassen_cutoff() {
        strassen(ring, out, a, b, update);
    } else if least > 0 {
        ring.matrix_product(out, a, b, update);
    } else if update == Update::Set {
        out.fill(&ring.zero());
    }
}

impl<R: Ring> Matrix<R> {
    /// The product, by the fastest algorithm for the sizes: O(n^2.81) for large operands.
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`] and [`Error::LimitExceeded`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.product_by(other, None)
    }

    /// The product, by a named algorithm.
    ///
    /// ```
    /// use bezout::matrix::MulAlgorithm;
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(101)?, 10, 10, (0..100).collect())?;
    /// assert_eq!(a.mul_by(&a, MulAlgorithm::Strassen)?, a.pow(2)?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Matrix::try_mul`].
    pub fn mul_by(&self, other: &Self, algorithm: MulAlgorithm) -> Result<Self> {
        self.product_by(other, Some(algorithm))
    }

    fn product_by(&self, other: &Self, algorithm: Option<MulAlgorithm>) -> Result<Self> {
        self.check_with(other, self.columns() == other.rows())?;
        let (ring, a, b) = (self.ring(), self.view(), other.view());
        ring.check_matrix_product(a, b)?;
        let mut entries = Self::zero(ring, a.rows, b.columns)?.into_entries();
        let out = ViewMut::new(&mut entries[..], a.rows, b.columns);
        match algorithm.filter(|_| !a.is_empty() && !b.is_empty()) {
            None => multiply(ring, out, a, b, Update::Set),
            Some(MulAlgorithm::Classical) => ring.matrix_product(out, a, b, Update::Set),
            Some(MulAlgorithm::Strassen) => strassen(ring, out, a, b, Update::Set),
            Some(MulAlgorithm::Winograd) => winograd(ring, out, a, b),
            Some(MulAlgorithm::Waksman) => waksman(ring, out, a, b),
        }
        Ok(Self::from_canonical(ring, a.rows, b.columns, entries))
    }

    /// A power, by at most 2 log₂(`exponent`) products.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let fibonacci = Matrix::new(&Zn::new(1000)?, 2, 2, vec![1, 1, 1, 0])?;
    /// assert_eq!(fibonacci.pow(20)?.get(0, 1), Some(&765));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`], and [`Error::LimitExceeded`] once the entries outgrow the limits.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The same, for an exponent of any size.
    ///
    /// # Errors
    /// Those of [`Matrix::pow`], and [`Error::InvalidArgument`] for a negative exponent.
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        let (ring, n) = (self.ring(), self.dimension()?);
        if exponent.is_negative() {
            return Err(Error::invalid("the exponent is negative"));
        }
        let Some(top) = exponent.bits().checked_sub(1) else {
            return Self::identity(ring, n);
        };
        let mut power = self.clone();
        for bit in (0..top).rev() {
            power.check_growth(bit + 1)?;
            power = power.try_mul(&power)?;
            if exponent.bit(bit) {
                power = power.try_mul(self)?;
            }
        }
        Ok(power)
    }

    /// Fails if this matrix over Z is sure to outgrow the limits in so many squarings.
    fn check_growth(&self, squarings: u64) -> Result<()> {
        let (ring, n) = (self.ring(), self.rows());
        if ring.characteristic().is_positive() {
            return Ok(());
        }
        let limits = ring.engine().limits();
        let bits: u128 = self
            .entries()
            .iter()
            .map(|c| u128::from(ring.bits(c)))
            .sum();
        limits.check_bits(2 * bits)?;
        // An eigenvalue is at least trace / n, so the powers of a large trace fail at once.
        let diagonal = self.entries().iter().step_by(n + 1);
        let trace = diagonal.fold(ring.zero(), |sum, c| ring.add(&sum, c));
        let eigenvalue = (ring.bits(&trace)).saturating_sub(u64::from(n.max(1).ilog2()) + 2);
        limits.check_bits(u128::from(eigenvalue) << squarings.min(63))
    }
}
