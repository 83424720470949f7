//! The functions of expressions: named objects at an argument, and those that are built in.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::expression::{Expression, Value};
use super::series::field;
use super::{AlgebraicSeries, DFinite, Object, PRecursive, Polynomial};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::Ring;
use crate::sequence::{Fraction, quotient};
use crate::series::Series;
use crate::text::decode::quote;

pub(super) const SEQUENCE_FUNCTIONS: [&str; 2] = ["factorial", "sum"];

pub(super) const SERIES_FUNCTIONS: [&str; 11] = [
    "exp", "log", "sqrt", "sin", "cos", "sinh", "cosh", "asin", "atan", "diff", "integral",
];

/// The definition of a function that is built in. That of `log` is at 1 + x.
fn definition(name: &str) -> Option<&'static str> {
    Some(match name {
        "exp" => "y' = y; [1]",
        "log" => "(1 + x)*y'' + y' = 0; [0, 1]",
        "sin" => "y'' + y = 0; [0, 1]",
        "cos" => "y'' + y = 0; [1, 0]",
        "sinh" => "y'' = y; [0, 1]",
        "cosh" => "y'' = y; [1, 0]",
        "asin" => "(1 - x^2)*y'' = x*y'; [0, 1]",
        "atan" => "(1 + x^2)*y'' + 2*x*y' = 0; [0, 1]",
        "factorial" => "a(n+1) = (n + 1)*a(n); [1]",
        _ => return None,
    })
}

impl Expression<'_> {
    /// The constant term and the slope of a polynomial of degree at most 1.
    pub(super) fn linear(&self, value: &Value) -> Option<[BigRational; 2]> {
        match value {
            Value::Fraction(Fraction([p, q])) if p.degree() < Some(2) && q.degree() == Some(0) => {
                let top = |i| p.coefficients().get(i).cloned().unwrap_or_default();
                Some([0, 1].map(|i| quotient(self.z(), top(i), &q.coefficients()[0])))
            }
            _ => None,
        }
    }

    fn number(&self, c: BigRational) -> Value {
        let parts = <[BigInt; 2]>::from(c.into_raw());
        Value::Fraction(Fraction(parts.map(|part| Poly::new(self.z(), vec![part]))))
    }

    pub(super) fn call(&mut self, name: &str, argument: Value) -> Result<Value> {
        if let Some(object) = self.named(name)? {
            return self.apply(&object, argument);
        }
        self.commit(SEQUENCE_FUNCTIONS.contains(&name))?;
        let function = match definition(name) {
            Some(text) => self.scope.read(text)?,
            None => return self.operation(name, &argument),
        };
        match (name, argument) {
            ("log", Value::Fraction(Fraction([p, q]))) => {
                let rest = Value::Fraction(Fraction([p - &q, q]));
                self.apply(&function, rest)
                    .map_err(|error| match error.is_mathematical() {
                        true => Error::no_solution("the constant term under log must be 1"),
                        false => error,
                    })
            }
            ("log", _) => Err(Error::invalid(
                "the argument of log must be a rational function",
            )),
            (_, argument) => self.apply(&function, argument),
        }
    }

    fn operation(&self, name: &str, argument: &Value) -> Result<Value> {
        Ok(match name {
            "sum" => argument.sequence()?.partial_sums()?.into(),
            "diff" => argument.series()?.derivative()?.into(),
            "integral" => argument.series()?.integral()?.into(),
            "sqrt" => self.root(argument, &BigRational::new(1.into(), 2.into()))?,
            _ => return Err(Error::invalid(format!("unknown function {}", quote(name)))),
        })
    }

    fn apply(&self, function: &Object, argument: Value) -> Result<Value> {
        let line = self.linear(&argument);
        if let Object::Sequence(sequence) = function {
            return self.subsequence(sequence, line);
        } else if line.is_some_and(|[constant, slope]| constant.is_zero() && slope.is_one()) {
            return Ok(Value::Object(function.clone()));
        }
        let inner = match argument {
            Value::Fraction(Fraction([p, q])) => AlgebraicSeries::from_fraction(&p, &q)?,
            Value::Object(Object::Algebraic(root)) => root,
            Value::Object(_) => {
                return Err(Error::invalid(
                    "an argument must be a rational function, or the name of an algebraic series",
                ));
            }
        };
        Ok(function.series()?.compose(&inner)?.into())
    }

    fn subsequence(&self, sequence: &PRecursive, line: Option<[BigRational; 2]>) -> Result<Value> {
        let Some([start, step]) =
            line.filter(|line| line.iter().all(BigRational::is_integer) && !line[1].is_negative())
        else {
            return Err(Error::invalid(
                "an index must be k*n + c, for integers k >= 0 and c",
            ));
        };
        if start.is_negative() {
            let from = self.from;
            return Err(Error::invalid(format!(
                "this index is negative at n = {from}; start from a later n"
            )));
        } else if step.is_zero() {
            return Ok(self.number(sequence.term(start.numer())?));
        }
        let limits = self.z().engine().limits();
        let [step, start] = [step, start]
            .map(|c| limits.check_degree(u128::try_from(c.numer()).unwrap_or(u128::MAX)));
        Ok(sequence.subsequence(step?, start?)?.into())
    }

    /// c^(start + step·n).
    pub(super) fn exponential(&self, base: &Value, line: [BigRational; 2]) -> Result<Value> {
        let base = self
            .linear(base)
            .filter(|[c, slope]| !c.is_zero() && slope.is_zero());
        let (Some([c, _]), true) = (base, line.iter().all(BigRational::is_integer)) else {
            return Err(Error::invalid(
                "a power with n in its exponent must be c^(k*n + m), for a number c other than 0 and integers k and m",
            ));
        };
        let [first, ratio] = line.map(|exponent| self.raised(&c, exponent.numer()));
        Ok(PRecursive::geometric(self.z(), &ratio?)?
            .scale(&first?)
            .into())
    }

    /// A power of a number other than 0.
    fn raised(&self, c: &BigRational, exponent: &BigInt) -> Result<BigRational> {
        let [top, bottom] =
            [c.numer(), c.denom()].map(|part| self.z().power(part, &exponent.abs()));
        let power = BigRational::new_raw(top?, bottom?);
        Ok(if exponent.is_negative() {
            power.recip()
        } else {
            power
        })
    }

    /// (p/q)^(a/b), whose logarithmic derivative is rational.
    pub(super) fn root(&self, base: &Value, exponent: &BigRational) -> Result<Value> {
        let (z, false, Value::Fraction(Fraction([p, q]))) = (self.z(), self.is_in_n(), base) else {
            return Err(Error::invalid(
                "only a rational function of x may have a fractional power",
            ));
        };
        let constant = base.series()?.terms(1)?.remove(0);
        let Some(root) = self.rational_root(&constant, exponent.denom())? else {
            return Err(Error::no_solution(
                "the constant term must have a rational root other than 0",
            ));
        };
        let slope: Polynomial = p.derivative() * q - p * q.derivative();
        let equation = vec![
            slope.scale(&-exponent.numer()),
            (p * q).scale(exponent.denom()),
        ];
        // The equation has order 1, and 0 is an ordinary point of it.
        let first = Series::new(&field(z), vec![self.raised(&root, exponent.numer())?])?;
        Ok(DFinite::with_terms(equation, &|_| Ok(first.clone()))?.into())
    }

    /// The greatest rational root of this degree, unless it is 0.
    fn rational_root(&self, c: &BigRational, degree: &BigInt) -> Result<Option<BigRational>> {
        let bits = c.numer().bits().max(c.denom().bits());
        match usize::try_from(degree) {
            _ if c.is_one() || (-c).is_one() && degree.bit(0) => Ok(Some(c.clone())),
            Ok(degree) if (degree as u64) < bits => {
                let terms = vec![(0, -c), (degree, BigRational::one())];
                Ok(RationalPoly::from_terms(self.z(), terms)?.roots()?.pop())
            }
            _ => Ok(None),
        }
    }
}
