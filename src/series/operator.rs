//! Linear differential operators with polynomial coefficients.

use super::Series;
use super::blocks::blocked_term;
use super::recurrence::{LinearEquation, Recurrence, shift_of};
use super::scalars::{Scalars, Terms};
use super::truncated::check_field;
use crate::error::{Error, Result};

/// The operator p_0(x) + p_1(x)·D + ... + p_r(x)·D^r, where D = d/dx and p_r is not zero.
///
/// It is displayed as its equation, which [`Reader::equations`](crate::text::Reader::equations)
/// reads back.
///
/// ```
/// use bezout::series::DifferentialOperator;
/// use bezout::{Poly, Zn};
///
/// let field = Zn::new(101)?;
/// let airy = [vec![0, 100], vec![], vec![1]].map(|c| Poly::new(&field, c));
/// let airy = DifferentialOperator::new(&field, airy.into())?;
/// assert_eq!(airy.to_string(), "y'' + 100*x*y = 0");
/// let y = airy.solve(&[6, 0], 5)?;
/// assert_eq!(y.to_string(), "6 + x^3 + O(x^5)");
/// assert_eq!(airy.apply(&y)?.to_string(), "O(x^3)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct DifferentialOperator<K: Scalars> {
    pub(super) field: K,
    coefficients: Vec<K::Poly>,
}

/// The series that has these derivatives at 0, from the zeroth up.
pub(super) fn taylor_series<K: Scalars>(field: &K, derivatives: &[K::Scalar]) -> Result<Series<K>> {
    let (mut factorial, mut terms) = (field.integer(1), Vec::new());
    for (k, value) in derivatives.iter().enumerate() {
        factorial = field.times(&factorial, &field.integer(k.max(1)), 0..1)?;
        if K::length(&factorial) == 0 {
            return Err(blocked_term(field.base_ring(), k));
        }
        let term = field.quotient(&field.with_scalars(vec![value.clone()])?, &factorial, 1)?;
        terms.extend(field.scalars(&term, 1));
    }
    Series::new(field, terms)
}

impl<K: Scalars> DifferentialOperator<K> {
    /// The operator in which `coefficients`\[i\] multiplies the i-th derivative.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if all are zero; [`Error::RingMismatch`].
    pub fn new(field: &K, mut coefficients: Vec<K::Poly>) -> Result<Self> {
        coefficients
            .iter()
            .try_for_each(|f| check_field(field, f))?;
        let order = coefficients.iter().rposition(|f| K::length(f) > 0);
        coefficients.truncate(
            1 + order
                .ok_or_else(|| Error::invalid("the equation does not depend on its unknown"))?,
        );
        let field = field.clone();
        Ok(Self {
            field,
            coefficients,
        })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &K {
        &self.field
    }

    /// The polynomials p_0, ..., p_r.
    pub fn coefficients(&self) -> &[K::Poly] {
        &self.coefficients
    }

    /// The highest derivative.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The image of a series, at the cost of a product for each coefficient.
    ///
    /// # Errors
    /// [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn apply(&self, y: &Series<K>) -> Result<Series<K>> {
        check_field(&self.field, &y.terms)?;
        let (field, shift) = (&self.field, shift_of::<K>(&self.coefficients));
        let len = field.check_len(y.precision.saturating_add_signed(-shift) as u128)?;
        let (mut sum, mut derivative) = (field.nothing(), y.terms.clone());
        for c in &self.coefficients {
            sum = field.sum(&sum, &field.times(c, &derivative, 0..len)?);
            derivative = field.slope(&derivative);
        }
        Ok(y.with(sum, len))
    }

    /// The solution with the `initial` values y(0), y'(0), ..., as in [`extend`](Self::extend). At an
    /// ordinary point it takes as many as the order.
    ///
    /// # Errors
    /// Those of `extend`.
    pub fn solve(&self, initial: &[K::Scalar], precision: usize) -> Result<Series<K>> {
        self.extend(&taylor_series(&self.field, initial)?, precision)
    }

    /// The solution that begins as `start`, in time linear in the precision and in the number of
    /// terms of the operator. The point 0 may be singular: every power series solution that begins
    /// so has the terms returned.
    ///
    /// # Errors
    /// [`Error::NoSolution`], which names the term, if the equation contradicts `start`, or leaves
    /// a later term open: at a root of the indicial polynomial, which may be one only modulo the
    /// characteristic.
    pub fn extend(&self, start: &Series<K>, precision: usize) -> Result<Series<K>> {
        self.extend_with(&self.field.nothing(), start, precision)
    }

    /// The same, for the equation with this right side.
    pub(crate) fn extend_with(
        &self,
        right: &K::Poly,
        start: &Series<K>,
        precision: usize,
    ) -> Result<Series<K>> {
        check_field(&self.field, &start.terms)?;
        let (field, coefficients) = (&self.field, vec![&self.coefficients[..]]);
        let len = field.check_len(precision as u128)?.max(start.precision);
        let recurrence = Recurrence::new(
            field,
            &[LinearEquation {
                coefficients,
                right,
            }],
        );
        let terms = field
            .unroll(&recurrence, &[start.coefficients()], len)?
            .remove(0);
        Ok(start.with(terms, precision))
    }

    /// The polynomial P for which the image of x^s has the term P(s) · x^(s + `lag` - σ), where σ is
    /// the most that the operator lowers a degree.
    pub(super) fn at_lag(&self, lag: usize) -> Result<K::Poly> {
        let (field, shift) = (&self.field, shift_of::<K>(&self.coefficients));
        let x = field.shifted(field.integer(1), 1);
        let mut sum = field.nothing();
        for (d, c) in self.coefficients.iter().enumerate().rev() {
            sum = field.whole_product(&sum, &field.difference(&x, &field.integer(d)))?;
            if let Some(a) = (d + lag).checked_add_signed(-shift) {
                sum = field.sum(&sum, &field.part(c, a..a + 1));
            }
        }
        Ok(sum)
    }

    /// The monic indicial polynomial at 0. A solution can begin with x^s only if s is a root.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] where a composite modulus blocks a division.
    pub fn indicial_polynomial(&self) -> Result<K::Poly> {
        let (field, p) = (&self.field, self.at_lag(0)?);
        let len = K::length(&p);
        field.quotient(&p, &field.part(&p, len - 1..len), len)
    }

    /// Whether 0 is an ordinary or a regular singular point, by Fuchs's criterion.
    pub fn is_regular(&self) -> bool {
        let lowest = K::lowest(&self.coefficients[self.order()]).unwrap_or(0);
        self.order() as isize - lowest as isize == shift_of::<K>(&self.coefficients)
    }
}
