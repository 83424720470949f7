//! The type of a series, and its arithmetic.

use std::ops::Neg;

use super::scalars::{Scalars, Terms};
use crate::error::{Error, Result};
use crate::ring::check_same;

/// A power series f + O(x^n) over the field `K`: a polynomial of degree below the precision n.
///
/// Every term of a result is right for all series that begin as the operands do. Two series are
/// equal if they have the same terms and the same precision.
///
/// Operations fail with [`Error::RingMismatch`] if the fields differ, with
/// [`Error::LimitExceeded`] past the limits, and with [`Error::NotInvertible`] where a composite
/// modulus blocks a division. Over Q, each cost is that of integers as long as the coefficients.
///
/// ```
/// use bezout::Zn;
/// use bezout::series::Series;
///
/// let field = Zn::new(7)?;
/// let f = Series::new(&field, vec![0, 1, 3])?;
/// assert_eq!(f.to_string(), "x + 3*x^2 + O(x^3)");
/// assert_eq!(f.try_mul(&f)?.to_string(), "x^2 + 6*x^3 + O(x^4)");
/// assert_eq!(f.try_div(&f)?.to_string(), "1 + O(x^2)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Series<K: Scalars> {
    pub(super) field: K,
    pub(super) terms: K::Poly,
    pub(super) precision: usize,
}

/// Fails unless a polynomial lies over this field.
pub(super) fn check_field<K: Scalars>(field: &K, f: &K::Poly) -> Result<()> {
    check_same(field.base_ring(), K::split(f).0.ring())
}

impl<K: Scalars> Series<K> {
    /// The series with these coefficients, from the constant term up. Their number is its precision.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for a fraction over 0.
    pub fn new(field: &K, coefficients: Vec<K::Scalar>) -> Result<Self> {
        let precision = field.check_len(coefficients.len() as u128)?;
        Ok(Self::of(
            field,
            field.with_scalars(coefficients)?,
            precision,
        ))
    }

    /// The series `polynomial` + O(x^`precision`).
    ///
    /// # Errors
    /// [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn from_polynomial(field: &K, polynomial: K::Poly, precision: usize) -> Result<Self> {
        check_field(field, &polynomial)?;
        Ok(Self::of(
            field,
            polynomial,
            field.check_len(precision as u128)?,
        ))
    }

    /// The series x + O(x^`precision`).
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn variable(field: &K, precision: usize) -> Result<Self> {
        Self::from_polynomial(field, field.shifted(field.integer(1), 1), precision)
    }

    pub(crate) fn of(field: &K, terms: K::Poly, precision: usize) -> Self {
        Self {
            field: field.clone(),
            terms: field.cut(terms, precision),
            precision,
        }
    }

    /// Another series over the same field.
    pub(super) fn with(&self, terms: K::Poly, precision: usize) -> Self {
        Self::of(&self.field, terms, precision)
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The number of terms that are known: the n of O(x^n).
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The known terms.
    pub fn polynomial(&self) -> &K::Poly {
        &self.terms
    }

    /// The same terms, without a copy.
    pub fn into_polynomial(self) -> K::Poly {
        self.terms
    }

    /// All the known coefficients from the constant term up, zeros included.
    pub fn coefficients(&self) -> Vec<K::Scalar> {
        self.field.scalars(&self.terms, self.precision)
    }

    /// The coefficient of x^`degree`, if it is known.
    pub fn coefficient(&self, degree: usize) -> Option<K::Scalar> {
        let term =
            (degree < self.precision).then(|| self.field.part(&self.terms, degree..degree + 1))?;
        self.field.scalars(&term, 1).pop()
    }

    /// The degree of the first term that is not zero, if one is known.
    pub fn valuation(&self) -> Option<usize> {
        K::lowest(&self.terms)
    }

    /// The greatest power of x that is known to divide it.
    pub(super) fn order(&self) -> usize {
        self.valuation().unwrap_or(self.precision)
    }

    /// The same series, to at most this precision.
    #[must_use]
    pub fn truncate(&self, precision: usize) -> Self {
        let precision = precision.min(self.precision);
        self.with(self.field.part(&self.terms, 0..precision), precision)
    }

    pub(super) fn check_with(&self, other: &Self) -> Result<()> {
        check_same(self.field.base_ring(), other.field.base_ring())
    }

    /// The sum, in linear time.
    ///
    /// # Errors
    /// [`Error::RingMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        let sum = self.field.sum(&self.terms, &other.terms);
        Ok(self.with(sum, self.precision.min(other.precision)))
    }

    /// The difference, in linear time.
    ///
    /// # Errors
    /// [`Error::RingMismatch`].
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        let difference = self.field.difference(&self.terms, &other.terms);
        Ok(self.with(difference, self.precision.min(other.precision)))
    }

    /// The product, in time M(n). Each operand's precision gains the other's valuation.
    ///
    /// # Errors
    /// [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        let (field, [v, w]) = (&self.field, [self, other].map(Self::order));
        let precision = field.check_len((self.precision + w).min(other.precision + v) as u128)?;
        let product = field.times(&self.terms, &other.terms, 0..precision)?;
        Ok(self.with(product, precision))
    }

    /// The terms from degree `places` on, moved down to degree 0.
    pub(super) fn lowered(&self, places: usize) -> std::borrow::Cow<'_, K::Poly> {
        match places {
            0 => std::borrow::Cow::Borrowed(&self.terms),
            _ => std::borrow::Cow::Owned(self.field.part(&self.terms, places..self.precision)),
        }
    }

    /// The inverse, in about 5/3 M(n).
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::series::Series;
    ///
    /// let f = Series::parse(&Zn::new(101)?, "1 - x - x^2", 7)?;
    /// assert_eq!(f.inverse()?.coefficients(), [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the constant term is zero or unknown.
    pub fn inverse(&self) -> Result<Self> {
        if self.valuation() != Some(0) {
            return Err(self.wrong_constant("an inverse", "that is not 0"));
        }
        Ok(self.with(
            self.field.reciprocal(&self.terms, self.precision)?,
            self.precision,
        ))
    }

    /// The quotient, in about 5/3 M(n). The divisor's power of x is cancelled, at the cost of as
    /// many terms.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if no term of the divisor is known to be nonzero, or the quotient is
    /// not known to be a power series.
    pub fn try_div(&self, divisor: &Self) -> Result<Self> {
        self.check_with(divisor)?;
        let (v, Some(w)) = (self.order(), divisor.valuation()) else {
            let reason = format!("division by O(x^{}), which may be zero", divisor.precision);
            return Err(Error::no_solution(reason));
        };
        if v < w {
            return Err(Error::no_solution(format!(
                "the quotient is not a power series: the divisor begins at degree {w}, \
                 and the dividend at degree {v}"
            )));
        }
        let precision = (self.precision - w).min(divisor.precision - w + (v - w));
        let quotient = match precision {
            0 => self.field.nothing(),
            _ => (self.field).quotient(&self.lowered(w), &divisor.lowered(w), precision)?,
        };
        Ok(self.with(quotient, precision))
    }

    /// The derivative, which has one term less.
    #[must_use]
    pub fn derivative(&self) -> Self {
        self.with(
            self.field.slope(&self.terms),
            self.precision.saturating_sub(1),
        )
    }

    /// The integral whose constant term is 0, which has one term more.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the degree of a term is a multiple of the characteristic.
    pub fn integral(&self) -> Result<Self> {
        let precision = self.field.check_len(self.precision as u128 + 1)?;
        Ok(self.with(self.field.primitive(&self.terms, precision)?, precision))
    }

    /// The error for a constant term that rules an operation out.
    pub(super) fn wrong_constant(&self, operation: &str, needed: &str) -> Error {
        let found = match self.precision {
            0 => "is not known".into(),
            _ => format!("is {}", brief(&self.field.part(&self.terms, 0..1))),
        };
        Error::no_solution(format!(
            "{operation} needs a constant term {needed}, and this one {found}"
        ))
    }
}

/// A value, short enough for a message.
pub(super) fn brief(value: &impl std::fmt::Display) -> String {
    let text = value.to_string();
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

impl<K: Scalars> Neg for &Series<K> {
    type Output = Series<K>;

    fn neg(self) -> Series<K> {
        self.with(self.field.negated(&self.terms), self.precision)
    }
}

impl<K: Scalars> Neg for Series<K> {
    type Output = Series<K>;

    fn neg(self) -> Series<K> {
        -&self
    }
}
