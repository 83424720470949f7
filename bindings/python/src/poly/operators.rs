//! What the methods of `Poly` share: the operators, evaluation and printing.

use bezout::text::Printer;
use bezout::{Error, RationalPoly};
use pyo3::prelude::*;

use super::Poly;
use crate::convert::Numbers;
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, not_implemented};
use crate::rings::Domain;
use crate::run::{Cost, run};
use crate::value::Value;

/// The context for a result in the variable that the operands share. Constants have any.
#[inline]
pub fn shared<'a, 'py>(py: Python<'py>, operands: &[&'a Poly]) -> Outcome<Context<'a, 'py>> {
    let mut first = operands[0];
    for &next in &operands[1..] {
        if next.name != first.name && next.len() > 1 {
            if first.len() > 1 {
                let [a, b] = [first, next].map(|f| f.name.as_str());
                return Err(Failure::value(format!(
                    "the operands have different variables, {a} and {b}; Bivariate takes two"
                )));
            }
            first = next;
        }
    }
    Ok(Context::named(py, &first.name))
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Exact,
    Quotient,
    Remainder,
    Both,
}

impl Poly {
    pub(super) fn apply<'py>(
        &self,
        py: Python<'py>,
        operator: Operator,
        other: &Self,
    ) -> Answer<'py> {
        let (context, f, g) = (shared(py, &[self, other])?, &self.value, &other.value);
        match operator {
            Operator::Add => by_ring!(context, Cost::Linear, Domain::Integers, [f, g],
                Integers => f.try_add(g), Finite => f.try_add(g), Rationals => Ok(f + g)),
            Operator::Sub => by_ring!(context, Cost::Linear, Domain::Integers, [f, g],
                Integers => f.try_sub(g), Finite => f.try_sub(g), Rationals => Ok(f - g)),
            Operator::Mul => {
                // One long coefficient lengthens many of the product's.
                let cost = match f.is_finite() {
                    true => Cost::Product,
                    false => Cost::Nanoseconds(10.0 * f.words() * g.words()),
                };
                in_ring!(context, cost, [f, g] => f.checked_mul(g))
            }
            Operator::Quotient => in_ring!(context, Cost::Euclid, [f, g] => Ok(f.div_rem(g)?.0)),
            Operator::Remainder => in_ring!(context, Cost::Euclid, [f, g] => Ok(f.div_rem(g)?.1)),
            Operator::Both => in_ring!(context, Cost::Euclid, [f, g] => f.div_rem(g)),
            Operator::Exact => by_ring!(context, Cost::Euclid, Domain::Rationals, [f, g],
            Rationals => {
                // Gauss's lemma keeps the division in Z[x].
                let (above, below) = (f.numerator(), g.numerator());
                let primitive = below.primitive_part();
                let quotient = above.div_exact(&primitive)?.scale(g.denominator());
                let content = below.div_exact(&primitive)?.scale(f.denominator());
                RationalPoly::new(quotient, content.into_coefficients().swap_remove(0))
            },
            Finite => match f.div_rem(g)? {
                (quotient, rest) if rest.is_zero() => Ok(quotient),
                _ => Err(Error::InexactDivision),
            }),
        }
    }

    #[inline]
    pub(super) fn left<'py>(&self, operator: Operator, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match Self::operand(other)? {
            Some(operand) => self.apply(other.py(), operator, &operand),
            None => not_implemented(other.py()),
        }
    }

    pub(super) fn right<'py>(&self, operator: Operator, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match Self::operand(other)? {
            Some(operand) => operand.apply(other.py(), operator, self),
            None => not_implemented(other.py()),
        }
    }

    /// The cost of values at points of this many words in all.
    fn evaluation(&self, words: f64) -> Cost {
        match self.value.is_finite() {
            true => Cost::Nanoseconds(200.0 * words + self.len() as f64),
            false => Cost::Nanoseconds(100.0 * words * self.value.words()),
        }
    }

    pub(super) fn values<'py>(&self, py: Python<'py>, points: Numbers) -> Answer<'py> {
        let (f, cost, context) = (
            &self.value,
            self.evaluation(points.words()),
            Context::new(py),
        );
        let ring = points.domain().ring();
        match points {
            _ if ring.is_some() => {
                let domain = Domain::of(ring.as_ref());
                let (f, effort) = (f.to(domain)?, cost.effort(0.0, domain));
                if_finite!(&*f, f => {
                    let points = points.into_elements(f.ring())?;
                    context.compute(effort, domain, || Ok(f.evaluate_many(&points)))
                }, Err(domain.unsupported()))
            }
            Numbers::Integers(points) if matches!(f, Value::Integers(_)) => {
                by_ring!(context, cost, Domain::Integers, [f], Integers => f.evaluate_many(&points))
            }
            _ => by_ring!(context, cost, Domain::Rationals, [f],
                Rationals => f.evaluate_many(&points.into_rationals())),
        }
    }

    pub(super) fn text(&self, py: Python) -> Outcome<String> {
        let printer = Printer::new()?.with_variable(self.name.as_str());
        let effort = Cost::Gcd.effort(self.value.words(), self.value.domain());
        run(py, effort, || {
            each!(&self.value, f =>
            printer.polynomial(f).to_string(),
            printer.rational_polynomial(f).to_string())
        })
    }
}
