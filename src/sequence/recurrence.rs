//! The type of a linear recurrence with polynomial coefficients.

use std::fmt;

use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::{Ring, check_same};
use crate::text::{Printer, shifted_term};

/// The equation p_0(n)·a(n) + ... + p_r(n)·a(n+r) = q(n), for all n ≥ 0.
///
/// Over Q, clear the denominators and take [`Integers`](crate::Integers) for the ring. A sequence
/// is given by the equation and at least r initial values. More may be given, to pass the indices
/// where p_r vanishes; they must obey the equation. It prints in a form that
/// [`RecurrenceText`](super::RecurrenceText) reads.
///
/// ```
/// use bezout::sequence::Recurrence;
/// use bezout::{Poly, Zn};
///
/// let ring = Zn::new(101)?;
/// let [p0, p1] = [vec![99, 97], vec![2, 1]].map(|p| Poly::new(&ring, p));
/// let catalan = Recurrence::new(vec![p0, p1])?;
/// assert_eq!(catalan.to_string(), "(n + 2)*a(n+1) + (97*n + 99)*a(n) = 0");
/// assert_eq!(catalan.terms(&[1], &0.into(), 6)?, [1, 1, 2, 5, 14, 42]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Recurrence<R: Ring> {
    /// The last is not zero.
    coefficients: Vec<Poly<R>>,
    right: Poly<R>,
}

impl<R: Ring> Recurrence<R> {
    /// The recurrence with the coefficients p_0, p_1, ... and q = 0. Zeros at the end are dropped.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if all are zero; [`Error::RingMismatch`].
    pub fn new(mut coefficients: Vec<Poly<R>>) -> Result<Self> {
        for pair in coefficients.windows(2) {
            check_same(pair[0].ring(), pair[1].ring())?;
        }
        while coefficients.pop_if(|p| p.is_zero()).is_some() {}
        let Some(leading) = coefficients.last() else {
            return Err(Error::invalid("every coefficient of the recurrence is 0"));
        };
        let right = Poly::zero(leading.ring());
        Ok(Self {
            coefficients,
            right,
        })
    }

    /// The recurrence whose coefficients are those of a characteristic polynomial.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if that is zero.
    pub fn constant(characteristic: &Poly<R>) -> Result<Self> {
        let constant = |c: &R::Elem| Poly::new(characteristic.ring(), vec![c.clone()]);
        Self::new(characteristic.coefficients().iter().map(constant).collect())
    }

    /// This recurrence with another right side q.
    ///
    /// # Errors
    /// [`Error::RingMismatch`].
    pub fn with_right_side(self, right: Poly<R>) -> Result<Self> {
        check_same(self.ring(), right.ring())?;
        Ok(Self { right, ..self })
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        self.right.ring()
    }

    /// p_0, ..., p_r.
    pub fn coefficients(&self) -> &[Poly<R>] {
        &self.coefficients
    }

    /// q.
    pub fn right_side(&self) -> &Poly<R> {
        &self.right
    }

    /// r.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The greatest degree of p_0, ..., p_r.
    pub fn degree(&self) -> usize {
        let degrees = self.coefficients.iter().filter_map(Poly::degree);
        degrees.max().unwrap_or(0)
    }

    pub(crate) fn leading(&self) -> &Poly<R> {
        &self.coefficients[self.order()]
    }

    /// Each nonzero coefficient but the leading one, with its shift.
    pub(super) fn lower(&self) -> impl Iterator<Item = (usize, &Poly<R>)> {
        let lower = self.coefficients[..self.order()].iter().enumerate();
        lower.filter(|(_, p)| !p.is_zero())
    }

    /// The size of the state: r terms, and a constant for the right side.
    pub(super) fn state_size(&self) -> usize {
        self.order() + usize::from(!self.right.is_zero())
    }

    /// If the coefficients are constants, a characteristic polynomial of every solution.
    pub(super) fn characteristic(&self) -> Result<Option<Poly<R>>> {
        if self.degree() > 0 {
            return Ok(None);
        }
        let ring = self.ring();
        let constant = |p: &Poly<R>| p.coefficients().first().cloned().unwrap_or(ring.zero());
        let own = Poly::new(ring, self.coefficients.iter().map(constant).collect());
        let difference = Poly::new(ring, vec![ring.neg(&ring.one()), ring.one()]);
        let differences = difference.pow(self.right.coefficients().len() as u64)?;
        own.checked_mul(&differences).map(Some)
    }

    /// Fails unless there are enough initial values, and they obey the equation. They are
    /// `initial` over `denominator`.
    pub(super) fn check_initial(&self, initial: &[R::Elem], denominator: &R::Elem) -> Result<()> {
        let (ring, order) = (self.ring(), self.order());
        if initial.len() < order {
            return Err(super::too_few_initial_values(order, initial.len()));
        }
        let terms: Vec<_> = self.lower().chain([(order, self.leading())]).collect();
        for (n, window) in initial.windows(order + 1).enumerate() {
            crate::tasks::checkpoint(16 * terms.len());
            let point = ring.element_of_word(n as u64);
            let left = terms.iter().fold(ring.zero(), |sum, &(i, p)| {
                ring.add(&sum, &ring.mul(&value(p, &point), &window[i]))
            });
            if left != ring.mul(&value(&self.right, &point), denominator) {
                return Err(Error::no_solution(format!(
                    "the initial values up to a({}) do not obey the recurrence",
                    n + order
                )));
            }
        }
        Ok(())
    }

    /// The error for a leading coefficient that has no inverse at n.
    pub(super) fn singular_at(&self, n: &BigInt) -> Error {
        let ring = self.ring();
        let fault = match ring.is_zero(&value(self.leading(), &ring.element(n))) {
            true => "vanishes",
            false => "is not invertible",
        };
        Error::no_solution(format!(
            "the leading coefficient {fault} in {ring} at the index {}: \
             the recurrence does not determine that term",
            n + self.order()
        ))
    }
}

/// p(point).
pub(crate) fn value<R: Ring>(p: &Poly<R>, point: &R::Elem) -> R::Elem {
    crate::poly::value(p.ring(), p.coefficients(), point)
}

impl<R: Ring> fmt::Display for Recurrence<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.ring().engine()).with_variable("n");
        printer.combination(f, &self.coefficients, shifted_term)?;
        write!(f, " = {}", printer.polynomial(&self.right))
    }
}
