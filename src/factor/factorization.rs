//! The result of factoring, and that of an integer.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::error::{Error, Result};
use crate::ring::Integers;
use crate::word;

/// A constant of type `C`, times powers of distinct factors of type `T`.
///
/// Polynomials are listed by degree, then by their coefficients from the top; integers ascend.
///
/// ```
/// use bezout::{Poly, Zn};
///
/// let found = Poly::new(&Zn::new(7)?, vec![0, 0, 3, 3]).factor()?;
/// assert_eq!(*found.constant(), 3);
/// let (first, multiplicity) = &found.factors()[0];
/// assert_eq!((first.to_string(), *multiplicity), ("x".into(), 2));
/// assert_eq!(found.to_string(), "3 * (x)^2 * (x + 1)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization<T, C> {
    constant: C,
    factors: Vec<(T, usize)>,
}

impl<T, C> Factorization<T, C> {
    /// For factors that are in order.
    pub(crate) fn new(constant: C, factors: Vec<(T, usize)>) -> Self {
        Self { constant, factors }
    }

    /// The leading coefficient of a polynomial over a field, or the sign of an integer.
    pub fn constant(&self) -> &C {
        &self.constant
    }

    /// Each factor with its multiplicity.
    pub fn factors(&self) -> &[(T, usize)] {
        &self.factors
    }

    /// The constant and the factors, without a copy.
    pub fn into_parts(self) -> (C, Vec<(T, usize)>) {
        (self.constant, self.factors)
    }
}

impl Integers {
    /// The sign and the prime factors of `n`, at the cost of [`word::factor`].
    ///
    /// ```
    /// use bezout::Integers;
    ///
    /// assert_eq!(Integers::new()?.factor(&(-360).into())?.to_string(), "-1 * 2^3 * 3^2 * 5");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n is 0, or 2^64 or more in absolute value.
    pub fn factor(&self, n: &BigInt) -> Result<Factorization<BigInt, BigInt>> {
        let word = u64::try_from(n.magnitude()).map_err(|_| {
            Error::invalid("only integers below 2^64 in absolute value can be factored")
        })?;
        let powers = word::factor(word)?.into_iter();
        Ok(Factorization::new(
            n.signum(),
            powers.map(|(p, e)| (p.into(), e as usize)).collect(),
        ))
    }
}
