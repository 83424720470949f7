//! The result of factoring.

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
