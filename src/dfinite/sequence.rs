//! P-recursive sequences.
//!
//! A relation that is found over Q(n) holds only past the roots of the leading coefficients that it
//! came from. It is tried on the terms before them, and multiplied by n - k for each index k where
//! it fails. So every recurrence here holds for all n ≥ 0.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::module::{Action, Module};
use super::{Polynomial, first_difference, make_primitive, one, past_roots, power, scaled};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};
use crate::sequence::{Recurrence, quotient, value};
use crate::text::Printer;

/// A sequence over Q that obeys a linear recurrence with polynomial coefficients.
///
/// It holds a recurrence without a right side, and the terms up to the last that this leaves free.
/// The recurrence need not have the least order. It prints in a form that [`PRecursive::parse`]
/// reads. An operation whose result has order at most r solves one system of that size over Q(n).
///
/// ```
/// use bezout::Integers;
/// use bezout::dfinite::PRecursive;
///
/// let z = Integers::new()?;
/// let f = PRecursive::parse(&z, "a(n+2) = a(n+1) + a(n); [0, 1]")?;
/// let cassini = f.subsequence(1, 1)?.pow(2)?.try_sub(&f.try_mul(&f.subsequence(1, 2)?)?)?;
/// assert_eq!(cassini.first_difference(&PRecursive::parse(&z, "(-1)^n")?)?, None);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PRecursive {
    recurrence: Recurrence<Integers>,
    /// They are all zero only if there are none.
    initial: Vec<BigRational>,
}

/// Gives so many first terms.
type Terms<'a> = &'a dyn Fn(usize) -> Result<Vec<BigRational>>;

impl PRecursive {
    /// The sequence that starts with `initial`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for fewer terms than the order. [`Error::NoSolution`], with the
    /// index, if they do not obey the recurrence, or stop before a term that it leaves free.
    pub fn new(recurrence: &Recurrence<Integers>, initial: &[BigRational]) -> Result<Self> {
        recurrence.check_determined(initial)?;
        let (own, right) = (recurrence.coefficients(), recurrence.right_side());
        let mut equation = own.to_vec();
        if !right.is_zero() {
            // q(n + 1) times the equation at n is q(n) times that at n + 1.
            let next = |p: &Polynomial| p.taylor_shift(&BigInt::ONE);
            let later = -next(right)?;
            equation = own
                .iter()
                .map(|p| p * &later)
                .chain([Poly::zero(right.ring())])
                .collect();
            for (sum, p) in equation[1..].iter_mut().zip(own) {
                *sum = &*sum + next(p)?.checked_mul(right)?;
            }
        }
        Self::with_terms(equation, 0, &|len| {
            recurrence.rational_terms(initial, &BigInt::ZERO, len)
        })
    }

    /// The sequence with these terms, which obey the equation from n = `from` on.
    pub(super) fn with_terms(
        mut equation: Vec<Polynomial>,
        from: usize,
        terms: Terms,
    ) -> Result<Self> {
        let (z, order) = (&equation[0].ring().clone(), equation.len() - 1);
        let from = from.max(past_roots(&make_primitive(&mut equation)?)?);
        let regular = past_roots(&equation[order])?;
        let mut initial = terms(order + from.max(regular))?;
        if initial.iter().all(Zero::is_zero) {
            return Ok(Self::zero(z));
        }
        let (mut factor, mut end) = (one(z), regular);
        for (n, window) in initial.windows(order + 1).enumerate().take(from) {
            let (window, _) = crate::sequence::cleared(z, window)?;
            let products = equation
                .iter()
                .zip(&window)
                .map(|(p, a)| z.mul(&value(p, &n.into()), a));
            if !products.sum::<BigInt>().is_zero() {
                factor = factor.checked_mul(&Poly::new(z, vec![-BigInt::from(n), BigInt::ONE]))?;
                end = end.max(n + 1);
            }
        }
        initial.truncate(order + end);
        let recurrence = Recurrence::new(equation.iter().map(|p| p * &factor).collect())?;
        Ok(Self {
            recurrence,
            initial,
        })
    }

    fn zero(z: &Integers) -> Self {
        Self {
            recurrence: Recurrence::new(vec![one(z)]).expect("1 is not zero"),
            initial: Vec::new(),
        }
    }

    /// The values of p(n)/q(n).
    ///
    /// # Errors
    /// [`Error::NoSolution`], with the index, if q vanishes there; [`Error::InvalidArgument`] if q
    /// is zero.
    pub fn from_fraction(p: &Poly<Integers>, q: &Poly<Integers>) -> Result<Self> {
        let (z, mut difference) = (p.ring(), Poly::from_integers(p.ring(), [-1, 1]));
        let len = p.coefficients().len();
        if q.degree() == Some(0) && len > 1 && past_roots(p).map_or(true, |end| end > len) {
            // The recurrence of order 1 is singular at each root, and this one is nowhere.
            difference = difference.pow(len as u64)?;
            let terms = (0..len).map(|n| quotient(z, value(p, &n.into()), &q.coefficients()[0]));
            return Self::new(&Recurrence::constant(&difference)?, &Vec::from_iter(terms));
        }
        Self::new(
            &Recurrence::new(vec![q.clone()])?.with_right_side(p.clone())?,
            &[],
        )
    }

    /// A recurrence that holds for all n ≥ 0. Its right side is zero.
    pub fn recurrence(&self) -> &Recurrence<Integers> {
        &self.recurrence
    }

    /// The first terms, from which the recurrence gives all others.
    pub fn initial(&self) -> &[BigRational] {
        &self.initial
    }

    /// The term a(N), by binary splitting.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the index is negative.
    pub fn term(&self, index: &BigInt) -> Result<BigRational> {
        self.recurrence.rational_term(&self.initial, index)
    }

    /// The first `count` terms.
    pub fn terms(&self, count: usize) -> Result<Vec<BigRational>> {
        self.recurrence
            .rational_terms(&self.initial, &BigInt::ZERO, count)
    }

    /// Whether every term is 0.
    pub fn is_zero(&self) -> bool {
        self.initial.is_empty()
    }

    /// The least index at which two sequences differ. `None` is a proof that they are equal: their
    /// difference has a recurrence, and is zero up to the last term that this leaves free.
    pub fn first_difference(&self, other: &Self) -> Result<Option<usize>> {
        let len = self.initial.len() + other.initial.len();
        first_difference([self.terms(len)?, other.terms(len)?], || {
            Ok(self.try_sub(other)?.initial)
        })
    }

    /// Each term times `factor`.
    #[must_use]
    pub fn scale(&self, factor: &BigRational) -> Self {
        if factor.is_zero() {
            return Self::zero(self.z());
        }
        Self {
            recurrence: self.recurrence.clone(),
            initial: scaled(self.z(), &self.initial, factor),
        }
    }

    /// The sum. Its order is at most the sum of the orders.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let equation = self.module()?.equation_of_sum(&other.module()?)?;
        self.combined(other, equation, plus)
    }

    /// The difference.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.try_add(&other.scale(&-BigRational::one()))
    }

    /// The product term by term. Its order is at most the product of the orders.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let equation = self.module()?.equation_of_product(&other.module()?)?;
        self.combined(other, equation, times)
    }

    /// The power of each term.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        let (unit, order) = (one(self.z()), self.recurrence.order());
        if order > 1 {
            super::check_dimension(
                self.z(),
                usize::try_from(exponent).map_or(usize::MAX, |e| e.saturating_mul(order)),
            )?;
        }
        power(
            (self, order),
            exponent,
            Self::from_fraction(&unit, &unit)?,
            Self::try_mul,
        )
    }

    /// The inverse of each term of a hypergeometric sequence.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the order is above 1; [`Error::NoSolution`], with the index, if
    /// a term is 0.
    pub fn inverse(&self) -> Result<Self> {
        let mut equation = self.recurrence.coefficients().to_vec();
        if equation.len() > 2 {
            return Err(Error::invalid(
                "a sequence can divide only if its recurrence has order 1",
            ));
        }
        let end = if equation[0].is_zero() {
            0
        } else {
            past_roots(&equation[0])?
        };
        let terms = self.terms(end.max(self.initial.len()) + 1)?;
        if let Some(index) = terms.iter().position(Zero::is_zero) {
            return Err(Error::no_solution(format!(
                "division by zero at the index {index}"
            )));
        }
        equation.reverse();
        Self::with_terms(equation, 0, &|len| {
            Ok(self.terms(len)?.iter().map(BigRational::recip).collect())
        })
    }

    /// The sequence a(`step`·n + `start`).
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the step is 0.
    pub fn subsequence(&self, step: usize, start: usize) -> Result<Self> {
        let (z, start) = (self.z(), &BigInt::from(start));
        if step == 0 {
            return Err(Error::invalid("the step of a subsequence must be positive"));
        }
        // Each shift on the way adds to the degrees, and to the size of the coefficients.
        let degree = (step as u128).saturating_mul(self.recurrence.degree() as u128);
        let size = (step as u128)
            .saturating_pow(2)
            .saturating_mul(degree.max(1));
        z.engine().limits().check_bits(size)?;
        let shifted = self
            .recurrence
            .coefficients()
            .iter()
            .map(|p| p.taylor_shift(start));
        let mut equation = shifted.collect::<Result<Vec<_>>>()?;
        if step > 1 {
            let module = Module::companion(Action::Shift, &equation)?;
            let stretch = Poly::from_integers(z, [0, step]);
            let found = module.equation(module.unit(0), step)?;
            equation = found
                .iter()
                .map(|p| p.compose(&stretch))
                .collect::<Result<_>>()?;
        }
        Self::with_terms(equation, self.regular_from().div_ceil(step), &|len| {
            let count = len.saturating_mul(step).saturating_sub(step - 1);
            let terms = self
                .recurrence
                .rational_terms(&self.initial, start, count)?;
            Ok(terms.into_iter().step_by(step).collect())
        })
    }

    /// The sums a(0) + ... + a(n).
    pub fn partial_sums(&self) -> Result<Self> {
        let (z, own) = (self.z(), self.recurrence.coefficients());
        let mut equation = vec![Poly::zero(z); own.len() + 1];
        for (i, p) in own.iter().enumerate() {
            let next = p.taylor_shift(&BigInt::ONE)?;
            equation[i] = &equation[i] - &next;
            equation[i + 1] = next;
        }
        Self::with_terms(equation, 0, &|len| {
            let mut terms = self.terms(len)?;
            (1..len).for_each(|i| terms[i] = plus(z, &terms[i - 1], &terms[i]));
            Ok(terms)
        })
    }

    /// The terms of c^n.
    pub(super) fn geometric(z: &Integers, c: &BigRational) -> Result<Self> {
        let characteristic = RationalPoly::from_coefficients(z, vec![-c, BigRational::one()])?;
        Self::new(
            &Recurrence::constant(characteristic.numerator())?,
            &[BigRational::one()],
        )
    }

    pub(super) fn z(&self) -> &Integers {
        self.recurrence.ring()
    }

    /// The leading coefficient has no root from this n on.
    fn regular_from(&self) -> usize {
        self.initial.len() - self.recurrence.order()
    }

    fn module(&self) -> Result<Module> {
        Module::companion(Action::Shift, self.recurrence.coefficients())
    }

    fn combined(
        &self,
        other: &Self,
        equation: Vec<Polynomial>,
        operation: fn(&Integers, &BigRational, &BigRational) -> BigRational,
    ) -> Result<Self> {
        Self::with_terms(
            equation,
            self.regular_from().max(other.regular_from()),
            &|len| {
                let (a, b) = (self.terms(len)?, other.terms(len)?);
                Ok(a.iter()
                    .zip(&b)
                    .map(|(a, b)| operation(self.z(), a, b))
                    .collect())
            },
        )
    }
}

fn plus(z: &Integers, a: &BigRational, b: &BigRational) -> BigRational {
    let top = z.mul(a.numer(), b.denom()) + z.mul(b.numer(), a.denom());
    quotient(z, top, &z.mul(a.denom(), b.denom()))
}

pub(super) fn times(z: &Integers, a: &BigRational, b: &BigRational) -> BigRational {
    quotient(z, z.mul(a.numer(), b.numer()), &z.mul(a.denom(), b.denom()))
}

impl fmt::Display for PRecursive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.z().engine());
        write!(
            f,
            "{}; {}",
            self.recurrence,
            printer.rational_vector(&self.initial)
        )
    }
}
