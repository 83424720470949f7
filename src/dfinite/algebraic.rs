//! Power series that are roots of a polynomial P(x, y).
//!
//! Branches may share their first terms. Substituting c + x·y for y, and removing a power of x,
//! leaves the equation of the terms after c. Once c is a simple root at x = 0, one series is left,
//! and Newton's iteration expands it. That point is reached, since P is made squarefree.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::series::{field, listed, pole, valuation};
use super::{DFinite, Polynomial};
use crate::bivariate::Bivariate;
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::Integers;
use crate::series::{Rationals, Series};
use crate::tasks;

/// A power series y over Q with P(x, y) = 0.
///
/// ```
/// use bezout::dfinite::AlgebraicSeries;
/// use bezout::{Bivariate, Integers};
///
/// let terms = [(1, 2, 1), (0, 1, -1), (0, 0, 1)].map(|(i, j, c)| (i, j, c.into()));
/// let equation = Bivariate::from_terms(&Integers::new()?, terms)?; // x·y² - y + 1
/// let catalan = AlgebraicSeries::new(&equation, &[])?.series()?;
/// assert_eq!(catalan.sequence()?.to_string(), "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0; [1]");
/// assert!(catalan.is_root_of(&equation)?);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AlgebraicSeries {
    /// Squarefree, and with no factor in x alone.
    equation: Bivariate<Integers>,
    /// The terms up to the first that parts it from all other roots.
    initial: Vec<BigRational>,
    /// The equation of the series that starts with that term.
    last: Vec<RationalPoly>,
}

/// Picks the term at an index, from the polynomial of which it must be a root.
type Choice<'a> = &'a dyn Fn(usize, &RationalPoly) -> Result<BigRational>;

fn squarefree(equation: &Bivariate<Integers>) -> Result<Bivariate<Integers>> {
    let rows = equation.coefficients().iter().enumerate().skip(1);
    let slope = Bivariate::from_rows(equation.ring(), rows.map(|(j, p)| p.scale(&j.into())));
    if slope.is_zero() {
        return Err(Error::invalid(
            "the algebraic equation does not involve its unknown",
        ));
    }
    equation.div_exact(&equation.gcd(&slope)?)
}

/// P(x, c + x·y), up to a constant and the highest power of x that divides it.
fn substituted(mut rows: Vec<Polynomial>, c: &BigRational) -> Result<Vec<Polynomial>> {
    let (z, degree) = (&rows[0].ring().clone(), rows.len() - 1);
    for (j, row) in rows.iter_mut().enumerate() {
        *row = row.scale(&z.pow(c.denom(), (degree - j) as u64)?);
    }
    for j in (0..degree).flat_map(|first| (first..degree).rev()) {
        tasks::checkpoint(16 * rows[j].coefficients().len());
        rows[j] = &rows[j] + rows[j + 1].scale(c.numer());
    }
    let nonzero = rows.iter().enumerate().filter(|(_, row)| !row.is_zero());
    let lowest = nonzero
        .map(|(j, row)| j + valuation(row))
        .min()
        .unwrap_or(0);
    let moved = |(j, row): (usize, &Polynomial)| {
        let padded = std::iter::repeat_n(&BigInt::ZERO, j).chain(row.coefficients());
        let row = Poly::new(z, padded.skip(lowest).cloned().collect());
        Ok(row.scale(&z.pow(c.denom(), j as u64)?))
    };
    rows.iter().enumerate().map(moved).collect()
}

fn no_root(index: usize) -> Error {
    Error::no_solution(format!(
        "no power series over Q with these initial values solves the equation: \
         it fails at the term of degree {index}"
    ))
}

impl AlgebraicSeries {
    /// The root whose coefficients start with `initial`. They may be left out where the equation
    /// allows only one rational value.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if P does not involve y. [`Error::NoSolution`], with the index,
    /// if no root starts so, or a term has several possible values.
    pub fn new(equation: &Bivariate<Integers>, initial: &[BigRational]) -> Result<Self> {
        let choose = |index: usize, condition: &RationalPoly| match initial.get(index) {
            Some(given) => Ok(given.clone()),
            None => match &condition.roots()?[..] {
                [] => Err(no_root(index)),
                [only] => Ok(only.clone()),
                [first, second, ..] => Err(Error::no_solution(format!(
                    "the equation does not determine the term of degree {index}: \
                     its coefficient may be {first} or {second}, so it needs an initial value"
                ))),
            },
        };
        let root = Self::follow(equation, &choose)?.map_err(no_root)?;
        let terms = listed(&root.expand(initial.len())?, initial.len());
        match terms.iter().zip(initial).position(|(a, b)| a != b) {
            Some(index) => Err(no_root(index)),
            None => Ok(root),
        }
    }

    /// The one root that starts with the chosen terms, or the index of a term that none has.
    fn follow(
        equation: &Bivariate<Integers>,
        choose: Choice,
    ) -> Result<std::result::Result<Self, usize>> {
        let (z, equation) = (equation.ring(), squarefree(equation)?);
        let (mut rows, mut initial) = (equation.coefficients().to_vec(), Vec::new());
        loop {
            let constants = rows
                .iter()
                .map(|row| row.coefficients().first().cloned().unwrap_or_default());
            let condition = RationalPoly::from(Poly::new(z, constants.collect()));
            let c = choose(initial.len(), &condition)?;
            if !condition.evaluate(&c)?.is_zero() {
                return Ok(Err(initial.len()));
            } else if !condition.derivative().evaluate(&c)?.is_zero() {
                initial.push(c);
                let last = rows.into_iter().map(Into::into).collect();
                return Ok(Ok(Self {
                    equation,
                    initial,
                    last,
                }));
            }
            rows = substituted(rows, &c)?;
            initial.push(c);
        }
    }

    /// The rational function p/q.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if it has a pole at 0; [`Error::InvalidArgument`] if q is zero.
    pub fn from_fraction(p: &Poly<Integers>, q: &Poly<Integers>) -> Result<Self> {
        if !p.is_zero() && valuation(p) < valuation(q) {
            return Err(pole());
        }
        Self::new(&Bivariate::from_rows(p.ring(), [-p, q.clone()]), &[])
    }

    /// The squarefree part of P.
    pub fn equation(&self) -> &Bivariate<Integers> {
        &self.equation
    }

    /// The first coefficients, which part this root from the others.
    pub fn initial(&self) -> &[BigRational] {
        &self.initial
    }

    /// The series modulo x^`precision`, by Newton's iteration.
    pub fn expand(&self, precision: usize) -> Result<Series<Rationals>> {
        let (field, shared) = (&field(self.equation.ring()), self.initial.len() - 1);
        let mut terms = self.initial[..shared.min(precision)].to_vec();
        if precision > shared {
            let rest =
                Series::root_of(field, &self.last, &self.initial[shared], precision - shared)?;
            terms.extend(listed(&rest, precision - shared));
        }
        Series::new(field, terms)
    }
}

impl DFinite {
    /// Whether P(x, y) = 0 for this series y. Either answer is proven, so this certifies a guessed
    /// equation: the one root of P that starts as y does gets a differential equation, and is
    /// compared with y by [`DFinite::first_difference`]. [`AlgebraicSeries`] has an example.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if P does not involve y.
    pub fn is_root_of(&self, equation: &Bivariate<Integers>) -> Result<bool> {
        let own = |index: usize, _: &RationalPoly| Ok(self.terms(index + 1)?.remove(index));
        let Ok(root) = AlgebraicSeries::follow(equation, &own)? else {
            return Ok(false);
        };
        // Most false equations fail early, and a few terms cost less than an operator.
        let len = root.initial.len() + self.initial().len() + 8;
        Ok(listed(&root.expand(len)?, len) == self.terms(len)?
            && root.series()?.first_difference(self)?.is_none())
    }
}
