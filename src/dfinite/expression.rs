//! The stack on which the parser's steps make a series in x or a sequence in n.

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::functions::{SEQUENCE_FUNCTIONS, SERIES_FUNCTIONS};
use super::{AlgebraicSeries, DFinite, Object, PRecursive, Scope};
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring};
use crate::sequence::{Fraction, sides};
use crate::text::Printer;
use crate::text::decode::{fault, quote};
use crate::text::layout::content;
use crate::text::parser::{Operation, Step, parse_calls};

/// A rational function is kept apart: it may have a pole, or be the argument of a function.
#[derive(Clone)]
pub(super) enum Value {
    Fraction(Fraction),
    Object(Object),
}

impl From<DFinite> for Value {
    fn from(series: DFinite) -> Self {
        Self::Object(Object::Series(series))
    }
}

impl From<PRecursive> for Value {
    fn from(sequence: PRecursive) -> Self {
        Self::Object(Object::Sequence(sequence))
    }
}

impl Value {
    pub(super) fn series(&self) -> Result<DFinite> {
        match self {
            Self::Fraction(Fraction([p, q])) => DFinite::from_fraction(p, q),
            Self::Object(object) => object.series(),
        }
    }

    pub(super) fn sequence(&self) -> Result<PRecursive> {
        match self {
            Self::Fraction(Fraction([p, q])) => PRecursive::from_fraction(p, q),
            Self::Object(object) => object.sequence(),
        }
    }
}

pub(super) struct Expression<'a> {
    pub(super) scope: &'a Scope,
    text: &'a str,
    /// The first n. Sequences are held from there on.
    pub(super) from: usize,
    /// Whether the text is about sequences, once something has shown it.
    is_in_n: Option<bool>,
    values: Vec<Value>,
}

impl<'a> Expression<'a> {
    pub(super) fn new(scope: &'a Scope, text: &'a str, from: usize) -> Self {
        let (is_in_n, values) = (None, Vec::new());
        Self {
            scope,
            text,
            from,
            is_in_n,
            values,
        }
    }

    pub(super) fn z(&self) -> &'a Integers {
        &self.scope.z
    }

    pub(super) fn is_in_n(&self) -> bool {
        self.is_in_n == Some(true)
    }

    /// Notes that the text is about sequences, or about series.
    pub(super) fn commit(&mut self, is_in_n: bool) -> Result<()> {
        match *self.is_in_n.get_or_insert(is_in_n) == is_in_n {
            true => Ok(()),
            false => Err(Error::invalid(
                "series in x and sequences in n cannot be mixed",
            )),
        }
    }

    pub(super) fn object(mut self) -> Result<Object> {
        match self.evaluate(content(self.text)?)? {
            Value::Object(object) => Ok(object),
            value if self.is_in_n() => value.sequence().map(Object::Sequence),
            Value::Fraction(Fraction([p, q])) => {
                AlgebraicSeries::from_fraction(&p, &q).map(Object::Algebraic)
            }
        }
    }

    pub(super) fn prove(mut self) -> Result<()> {
        let sides = sides(self.text)?;
        let left = self.evaluate(sides[0].clone())?;
        let right = match sides.get(1) {
            Some(side) => self.evaluate(side.clone())?,
            None => self.polynomial(Vec::new()),
        };
        let (place, terms) = if self.is_in_n() {
            let (a, b) = (left.sequence()?, right.sequence()?);
            let Some(index) = a.first_difference(&b)? else {
                return Ok(());
            };
            let place = format!(
                "at n = {}, its sides are",
                index as u128 + self.from as u128
            );
            (place, [a.term(&index.into())?, b.term(&index.into())?])
        } else {
            let (a, b) = (left.series()?, right.series()?);
            let Some(index) = a.first_difference(&b)? else {
                return Ok(());
            };
            let place = format!("at x^{index}, its sides have the coefficients");
            (
                place,
                [
                    a.terms(index + 1)?.remove(index),
                    b.terms(index + 1)?.remove(index),
                ],
            )
        };
        let printer = Printer::with_engine(self.z().engine());
        let [a, b] = terms.map(|term| printer.rational(&term).to_string());
        Err(Error::no_solution(format!(
            "the identity is false: {place} {a} and {b}"
        )))
    }

    fn evaluate(&mut self, part: Range<usize>) -> Result<Value> {
        let (scope, text) = (self.scope, self.text);
        let is_function = |name: &str| {
            let name = name.trim_end_matches('\'');
            let mut known = SERIES_FUNCTIONS.iter().chain(&SEQUENCE_FUNCTIONS);
            name == "^" || scope.get(name).is_some() || known.any(|&known| known == name)
        };
        parse_calls(
            text,
            part,
            scope.z.engine().limits(),
            Some(&is_function),
            |step| {
                self.run(step).map_err(|error| match error {
                    Error::LimitExceeded { .. } => error,
                    _ => fault(text, step.at, error.to_string()),
                })
            },
        )?;
        Ok(self.pop())
    }

    fn pop(&mut self) -> Value {
        self.values.pop().expect("operands come before operators")
    }

    fn polynomial(&self, coefficients: Vec<BigInt>) -> Value {
        Value::Fraction(Fraction::polynomial(self.z(), coefficients))
    }

    fn run(&mut self, step: Step) -> Result<()> {
        crate::tasks::checkpoint(1 << 10);
        let value = match step.operation {
            Operation::Number(numeral) => self.polynomial(vec![numeral.value(self.z())?]),
            Operation::Variable(name) => self.variable(name)?,
            Operation::Call(name) => {
                let argument = self.pop();
                self.call(name, argument)?
            }
            Operation::Negate => {
                self.values.push(self.polynomial(vec![-BigInt::ONE]));
                self.product(2)?
            }
            Operation::Invert => {
                let divisor = self.pop();
                self.inverse(divisor)?
            }
            Operation::Add => match (self.pop(), self.pop()) {
                (Value::Fraction(a), Value::Fraction(b)) => Value::Fraction(a.plus(&b)?),
                (a, b) if self.is_in_n() => a.sequence()?.try_add(&b.sequence()?)?.into(),
                (a, b) => a.series()?.try_add(&b.series()?)?.into(),
            },
            Operation::Product(count) => self.product(count)?,
            Operation::Power | Operation::PowerBy(_) => {
                let exponent = match step.operation {
                    Operation::PowerBy(word) => self.polynomial(vec![word.into()]),
                    _ => self.pop(),
                };
                let base = self.pop();
                self.power(base, &exponent, step.place.in_exponent)?
            }
            _ => {
                return Err(Error::invalid(
                    "D-finite series and sequences are over Q, with no modulus",
                ));
            }
        };
        self.values.push(value);
        Ok(())
    }

    fn variable(&mut self, name: &str) -> Result<Value> {
        if let "x" | "n" = name {
            self.commit(name == "n")?;
            let start = if name == "n" { self.from } else { 0 };
            return Ok(self.polynomial(vec![start.into(), BigInt::ONE]));
        }
        match self.named(name)? {
            Some(Object::Sequence(sequence)) => Ok(sequence.subsequence(1, self.from)?.into()),
            Some(series) => Ok(Value::Object(series)),
            None => Err(Error::invalid(format!(
                "{} is neither x, n nor a name that has been defined",
                quote(name)
            ))),
        }
    }

    /// The object with this name, after a derivative for each prime.
    pub(super) fn named(&mut self, name: &str) -> Result<Option<Object>> {
        let stem = name.trim_end_matches('\'');
        let Some(mut object) = self.scope.get(stem).cloned() else {
            return Ok(None);
        };
        self.commit(matches!(object, Object::Sequence(_)))?;
        for _ in stem.len()..name.len() {
            self.commit(false)?;
            object = Object::Series(object.series()?.derivative()?);
        }
        Ok(Some(object))
    }

    /// The product of the last values. The rational function comes last, so that poles can cancel.
    fn product(&mut self, count: usize) -> Result<Value> {
        let (mut fraction, mut product) = (Fraction::polynomial(self.z(), vec![BigInt::ONE]), None);
        for factor in self.values.split_off(self.values.len() - count) {
            product = match (product, factor) {
                (product, Value::Fraction(factor)) => {
                    fraction = fraction.times(&factor)?;
                    product
                }
                (None, factor) => Some(factor),
                (Some(a), b) if self.is_in_n() => {
                    Some(a.sequence()?.try_mul(&b.sequence()?)?.into())
                }
                (Some(a), b) => Some(a.series()?.try_mul(&b.series()?)?.into()),
            };
        }
        let Fraction([p, q]) = &fraction;
        Ok(match product {
            None => Value::Fraction(fraction),
            Some(a) if self.is_in_n() => a
                .sequence()?
                .try_mul(&PRecursive::from_fraction(p, q)?)?
                .into(),
            Some(a) => a.series()?.mul_fraction(p, q)?.into(),
        })
    }

    fn inverse(&self, divisor: Value) -> Result<Value> {
        Ok(match divisor {
            // Inverting p/q moves q to where its roots would be forgotten.
            Value::Fraction(Fraction([_, ref q])) if self.is_in_n() && q.degree() > Some(0) => {
                divisor.sequence()?.inverse()?.into()
            }
            Value::Fraction(fraction) => Value::Fraction(fraction.inverse()?),
            _ if self.is_in_n() => divisor.sequence()?.inverse()?.into(),
            _ => divisor.series()?.inverse()?.into(),
        })
    }

    fn power(&self, mut base: Value, exponent: &Value, in_exponent: bool) -> Result<Value> {
        let limits = self.z().engine().limits();
        let exponent = match self.linear(exponent) {
            Some([constant, slope]) if slope == BigRational::default() => constant,
            Some(line) if self.is_in_n() => return self.exponential(&base, line),
            _ => {
                return Err(Error::invalid(
                    "an exponent must be a number, or linear in n",
                ));
            }
        };
        if !exponent.is_integer() {
            return self.root(&base, &exponent);
        } else if exponent.is_negative() {
            base = self.inverse(base)?;
        }
        let exponent = exponent.numer().abs();
        let count = u128::try_from(&exponent).unwrap_or(u128::MAX);
        if let Value::Fraction(Fraction(parts)) = &base {
            let bits = parts
                .iter()
                .flat_map(|p| p.coefficients())
                .map(BigInt::bits)
                .max();
            let size = count.saturating_mul(bits.unwrap_or(0).saturating_sub(1).into());
            if in_exponent {
                (limits.in_exponent().check_bits(size))
                    .map_err(|error| limits.blame_exponent(error))?;
            }
            let [p, q] = parts.each_ref().map(|part| part.pow_integer(&exponent));
            return Ok(Value::Fraction(Fraction([p?, q?])));
        }
        let count = u32::try_from(limits.check_degree(count)?).unwrap_or(u32::MAX);
        Ok(match self.is_in_n() {
            _ if exponent.is_one() => base,
            _ if exponent != count.into() => {
                return Err(Error::invalid("the exponent is too large"));
            }
            true => base.sequence()?.pow(count.into())?.into(),
            false => base.series()?.pow(count.into())?.into(),
        })
    }
}
