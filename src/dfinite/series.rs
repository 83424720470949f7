//! D-finite power series.
//!
//! An equation fixes each coefficient of a solution from those before it, except at the roots of
//! its indicial polynomial at 0. So the coefficients up to the last such root fix the series,
//! whether 0 is an ordinary point or a singular one, regular or not.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::module::{Action, Module};
use super::sequence::times;
use super::{
    Polynomial, check_dimension, first_difference, make_primitive, one, past_roots, power, scaled,
};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};
use crate::series::{DifferentialOperator, Rationals, Series};
use crate::text::Printer;

/// A power series over Q that obeys a linear differential equation with polynomial coefficients.
///
/// It holds an operator, and the terms up to the last that this leaves free. The operator need not
/// have the least order. It prints in a form that [`DFinite::parse`] reads. An operation whose
/// result has order at most r solves one system of that size over Q(x).
///
/// ```
/// use bezout::Integers;
/// use bezout::dfinite::DFinite;
///
/// let z = Integers::new()?;
/// let (exp, sin) = (DFinite::parse(&z, "y' = y; [1]")?, DFinite::parse(&z, "sin(x)")?);
/// assert_eq!(exp.try_mul(&sin)?.to_string(), "y'' - 2*y' + 2*y = 0; [0, 1]");
/// assert_eq!(exp.first_difference(&sin.try_add(&sin.derivative()?)?)?, Some(2));
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DFinite {
    /// Its coefficients are coprime polynomials over Z.
    operator: DifferentialOperator<Rationals>,
    /// They are all zero only if there are none.
    initial: Vec<BigRational>,
}

/// Gives a series to at least this precision.
type Terms<'a> = &'a dyn Fn(usize) -> Result<Series<Rationals>>;

pub(super) fn field(z: &Integers) -> Rationals {
    Rationals::with_engine(z.engine())
}

fn operator(equation: Vec<Polynomial>) -> Result<DifferentialOperator<Rationals>> {
    let field = field(equation[0].ring());
    DifferentialOperator::new(&field, equation.into_iter().map(Into::into).collect())
}

/// How many terms it takes to single out a solution.
fn free_terms(operator: &DifferentialOperator<Rationals>) -> Result<usize> {
    past_roots(operator.indicial_polynomial()?.numerator())
}

/// Polynomials times their least common denominator.
fn cleared(all: &[RationalPoly]) -> Vec<Polynomial> {
    let z = all[0].numerator().ring();
    let numerators = crate::series::cleared(&field(z), &Vec::from_iter(all));
    numerators.into_iter().map(|c| Poly::new(z, c)).collect()
}

/// An equation without a right side for the solutions of L·y = q: (q·d/dx - q')·L.
pub(super) fn homogeneous(equation: Vec<Polynomial>, q: &Polynomial) -> Vec<Polynomial> {
    if q.is_zero() {
        return equation;
    }
    let (slope, mut sums) = (
        q.derivative(),
        vec![Poly::zero(q.ring()); equation.len() + 1],
    );
    for (i, p) in equation.iter().enumerate() {
        sums[i] = &sums[i] + q * p.derivative() - &slope * p;
        sums[i + 1] = q * p;
    }
    sums
}

/// The exponent of the highest power of x that divides `p`, and 0 for zero.
pub(super) fn valuation(p: &Polynomial) -> usize {
    p.terms().next().map_or(0, |(exponent, _)| exponent)
}

/// The first `len` coefficients.
pub(super) fn listed(series: &Series<Rationals>, len: usize) -> Vec<BigRational> {
    crate::sequence::listed(series.polynomial(), len)
}

impl DFinite {
    /// The solution whose coefficients start with `initial`.
    ///
    /// # Errors
    /// [`Error::NoSolution`], with the index, if no solution starts so, or if they stop before a
    /// term that the equation leaves free.
    pub fn new(
        operator: &DifferentialOperator<Rationals>,
        initial: &[BigRational],
    ) -> Result<Self> {
        let z = operator.coefficients()[0].numerator().ring();
        Self::solution(operator, &Poly::zero(z).into(), initial)
    }

    /// The same, for an equation with a right side.
    pub(super) fn solution(
        operator: &DifferentialOperator<Rationals>,
        right: &RationalPoly,
        initial: &[BigRational],
    ) -> Result<Self> {
        let given = Series::new(operator.field(), initial.to_vec())?;
        let known =
            operator.extend_with(right, &given, initial.len().max(free_terms(operator)?))?;
        let mut equation =
            cleared(&[operator.coefficients(), std::slice::from_ref(right)].concat());
        let cleared_right = equation.remove(equation.len() - 1);
        Self::with_terms(homogeneous(equation, &cleared_right), &|len| {
            operator.extend_with(right, &known, len)
        })
    }

    /// The series with these terms, which is known to obey the equation.
    pub(super) fn with_terms(mut equation: Vec<Polynomial>, terms: Terms) -> Result<Self> {
        make_primitive(&mut equation)?;
        let (z, operator) = (equation[0].ring().clone(), operator(equation)?);
        let len = free_terms(&operator)?;
        let initial = listed(&terms(len + 1)?, len);
        match initial.iter().all(Zero::is_zero) {
            true => Ok(Self::zero(&z)),
            false => Ok(Self { operator, initial }),
        }
    }

    fn zero(z: &Integers) -> Self {
        Self {
            operator: operator(vec![one(z)]).expect("1 is not zero"),
            initial: Vec::new(),
        }
    }

    /// The expansion of p/q.
    ///
    /// # Errors
    /// As for [`DFinite::mul_fraction`].
    pub fn from_fraction(p: &Poly<Integers>, q: &Poly<Integers>) -> Result<Self> {
        let unit = Self {
            operator: operator(vec![Poly::zero(p.ring()), one(p.ring())])?,
            initial: vec![BigRational::one()],
        };
        unit.mul_fraction(p, q)
    }

    /// An operator that takes the series to 0. Its coefficients are coprime polynomials over Z.
    pub fn operator(&self) -> &DifferentialOperator<Rationals> {
        &self.operator
    }

    /// The first coefficients, from which the equation gives all others.
    pub fn initial(&self) -> &[BigRational] {
        &self.initial
    }

    /// The same as y(0), y'(0), y''(0), ..., which is how they are written in text.
    pub fn derivatives(&self) -> Vec<BigRational> {
        by_factorials(self.z(), &self.initial, |factorial| factorial)
    }

    /// The series modulo x^`precision`, in a number of operations that is linear in that.
    pub fn expand(&self, precision: usize) -> Result<Series<Rationals>> {
        let known = self.initial[..precision.min(self.initial.len())].to_vec();
        (self.operator).extend(&Series::new(&field(self.z()), known)?, precision)
    }

    /// The first `count` coefficients.
    pub fn terms(&self, count: usize) -> Result<Vec<BigRational>> {
        Ok(listed(&self.expand(count)?, count))
    }

    /// Whether this is the series 0.
    pub fn is_zero(&self) -> bool {
        self.initial.is_empty()
    }

    /// The least exponent at which two series differ. `None` is a proof that they are equal: their
    /// difference has an equation, and is zero up to the last term that this leaves free.
    pub fn first_difference(&self, other: &Self) -> Result<Option<usize>> {
        let len = self.initial.len() + other.initial.len();
        first_difference([self.terms(len)?, other.terms(len)?], || {
            Ok(self.try_sub(other)?.initial)
        })
    }

    /// The series times a number.
    #[must_use]
    pub fn scale(&self, factor: &BigRational) -> Self {
        if factor.is_zero() {
            return Self::zero(self.z());
        }
        Self {
            operator: self.operator.clone(),
            initial: scaled(self.z(), &self.initial, factor),
        }
    }

    /// The sum. Its order is at most the sum of the orders.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        let equation = self.module()?.equation_of_sum(&other.module()?)?;
        Self::with_terms(equation, &|len| {
            self.expand(len)?.try_add(&other.expand(len)?)
        })
    }

    /// The difference.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.try_add(&other.scale(&-BigRational::one()))
    }

    /// The product. Its order is at most the product of the orders.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let equation = self.module()?.equation_of_product(&other.module()?)?;
        Self::with_terms(equation, &|len| {
            self.expand(len)?.try_mul(&other.expand(len)?)
        })
    }

    /// The power.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        let (unit, order) = (one(self.z()), self.operator.order());
        if order > 1 {
            check_dimension(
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

    /// The inverse of a series whose equation has order 1. In general there is no equation for it.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the order is above 1; [`Error::NoSolution`] if the constant
    /// term is 0.
    pub fn inverse(&self) -> Result<Self> {
        match &self.equation()[..] {
            _ if self.initial.first().is_none_or(Zero::is_zero) => Err(pole()),
            [p, q] => Self::with_terms(vec![-p, q.clone()], &|len| self.expand(len)?.inverse()),
            _ => Err(Error::invalid(
                "a series can divide only if its equation has order 1",
            )),
        }
    }

    /// The series times p/q. A factor x of q may cancel against the series.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::NoSolution`] if the result has a pole at 0.
    pub fn mul_fraction(&self, p: &Poly<Integers>, q: &Poly<Integers>) -> Result<Self> {
        if q.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (z, lost) = (self.z(), valuation(q));
        let (module, below) = (
            self.module()?,
            Poly::new(z, q.coefficients()[lost..].to_vec()),
        );
        let series =
            |p: &Polynomial, len| Series::from_polynomial(&field(z), p.clone().into(), len);
        let terms = |len: usize| {
            let product = self.expand(len + lost)?.try_mul(&series(p, len + lost)?)?;
            let mut terms = listed(&product, len + lost);
            if !terms.drain(..lost).all(|c| c.is_zero()) {
                return Err(pole());
            }
            Series::new(&field(z), terms)?.try_div(&series(&below, len)?)
        };
        Self::with_terms(module.equation(module.unit(0).scaled(p, q)?, 1)?, &terms)
    }

    /// The derivative.
    pub fn derivative(&self) -> Result<Self> {
        let module = self.module()?;
        let image = module.apply(&module.unit(0))?;
        Self::with_terms(module.equation(image, 1)?, &|len| {
            Ok(self.expand(len + 1)?.derivative())
        })
    }

    /// The integral from 0.
    pub fn integral(&self) -> Result<Self> {
        let equation = [vec![Poly::zero(self.z())], self.equation()].concat();
        Self::with_terms(equation, &|len| self.expand(len)?.integral())
    }

    pub(super) fn z(&self) -> &Integers {
        self.operator.coefficients()[0].numerator().ring()
    }

    pub(super) fn equation(&self) -> Vec<Polynomial> {
        let all = self.operator.coefficients().iter();
        all.map(|p| p.numerator().clone()).collect()
    }

    fn module(&self) -> Result<Module> {
        Module::companion(Action::Derivative, &self.equation())
    }
}

/// Each value k times `weight(k!)`.
pub(super) fn by_factorials(
    z: &Integers,
    values: &[BigRational],
    weight: fn(BigRational) -> BigRational,
) -> Vec<BigRational> {
    let mut factorial = BigInt::ONE;
    let weighted = |(k, c): (usize, &BigRational)| {
        factorial *= k.max(1);
        crate::tasks::checkpoint(k);
        match c.is_zero() {
            true => c.clone(),
            false => times(z, c, &weight(factorial.clone().into())),
        }
    };
    values.iter().enumerate().map(weighted).collect()
}

pub(super) fn pole() -> Error {
    Error::no_solution("the result has a pole at 0, so it is no power series")
}

impl fmt::Display for DFinite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.z().engine());
        write!(
            f,
            "{}; {}",
            self.operator,
            printer.rational_vector(&self.derivatives())
        )
    }
}
