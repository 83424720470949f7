//! Between Python's polynomials and the library's series, over each field.

use bezout::series::{self, Rationals, Series};
use bezout::{BigRational, BigZn, Fq, RationalPoly, Result, Zn};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::Numbers;
use crate::error::Outcome;
use crate::output::{Context, Output};
use crate::poly::{Poly, Polys};
use crate::rings::{Domain, Scalars};
use crate::value::Value;

/// One expression in the field that an `Option<Finite>` names.
macro_rules! over {
    ($ring:expr, $field:ident => $body:expr) => {
        match &$ring {
            Some(ring) => finite!(ring, $field => $body),
            None => {
                let $field = &bezout::series::Rationals::new()?;
                $body
            }
        }
    };
}

/// A field of coefficients.
pub trait Field: series::Scalars {
    fn domain(&self) -> Domain<'_>;

    fn value(f: Self::Poly) -> Value<Polys>;

    /// The series of a value that lies in this field.
    fn series(&self, value: &Value<Polys>, precision: usize) -> Result<Series<Self>>;

    fn read_all(&self, sequence: &Bound<PyAny>) -> Outcome<Vec<Self::Scalar>>;

    /// The series of a polynomial's image.
    fn image(&self, f: &Poly, precision: usize) -> Outcome<Series<Self>> {
        if self.domain().join(f.value.domain())? != self.domain() {
            return Err(self.domain().unsupported());
        }
        Ok(self.series(&*f.value.to(self.domain())?, precision)?)
    }
}

/// A polynomial over a field.
pub trait Terms {
    type Field: Field;

    fn series(&self, precision: usize) -> Result<Series<Self::Field>>;
}

macro_rules! finite_fields {
    ($($ring:ty: $kind:ident),*) => {$(
        impl Field for $ring {
            fn domain(&self) -> Domain<'_> {
                Domain::$kind(self)
            }

            fn value(f: Self::Poly) -> Value<Polys> {
                Value::$kind(f)
            }

            fn series(&self, value: &Value<Polys>, precision: usize) -> Result<Series<Self>> {
                match value {
                    Value::$kind(f) => f.series(precision),
                    _ => unreachable!("the value lies in this field"),
                }
            }

            fn read_all(&self, sequence: &Bound<PyAny>) -> Outcome<Vec<Self::Scalar>> {
                Scalars::read_all(self, sequence)
            }
        }

        impl Terms for bezout::Poly<$ring> {
            type Field = $ring;

            fn series(&self, precision: usize) -> Result<Series<$ring>> {
                Series::from_polynomial(self.ring(), self.clone(), precision)
            }
        }
    )*};
}

finite_fields!(Zn: Residues, BigZn: Large, Fq: Extension);

impl Field for Rationals {
    fn domain(&self) -> Domain<'_> {
        Domain::Rationals
    }

    fn value(f: RationalPoly) -> Value<Polys> {
        Value::rational(f)
    }

    fn series(&self, value: &Value<Polys>, precision: usize) -> Result<Series<Self>> {
        match value {
            Value::Rationals(f) => f.series(precision),
            _ => unreachable!("the value lies in this field"),
        }
    }

    fn read_all(&self, sequence: &Bound<PyAny>) -> Outcome<Vec<BigRational>> {
        let numbers = Numbers::read(sequence, None)?;
        match numbers.domain().is_finite() {
            true => Err(Domain::Rationals.unsupported()),
            false => Ok(numbers.into_rationals()),
        }
    }
}

impl Terms for RationalPoly {
    type Field = Rationals;

    fn series(&self, precision: usize) -> Result<Series<Rationals>> {
        Series::from_polynomial(&Rationals::new()?, self.clone(), precision)
    }
}

impl<K: Field> Output for Series<K> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        let (precision, name) = (self.precision(), context.names[0].clone());
        let value = K::value(self.into_polynomial());
        let poly = Poly { value, name };
        super::Series { poly, precision }.into_bound_py_any(context.py)
    }
}

pub enum Unary {
    Truncate(usize),
    Inverse,
    Log,
    Exp,
    Power(BigRational),
    Revert,
    Derivative,
    Integral,
}

impl Unary {
    pub fn on<K: Field>(&self, f: &Series<K>) -> Result<Series<K>> {
        match self {
            Self::Truncate(precision) => Ok(f.truncate(*precision)),
            Self::Inverse => f.inverse(),
            Self::Log => f.log(),
            Self::Exp => f.exp(),
            Self::Power(exponent) => f.pow(exponent),
            Self::Revert => f.revert(),
            Self::Derivative => Ok(f.derivative()),
            Self::Integral => f.integral(),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Compose,
}

impl Binary {
    pub fn on<K: Field>(self, f: &Series<K>, g: &Series<K>) -> Result<Series<K>> {
        match self {
            Self::Add => f.try_add(g),
            Self::Sub => f.try_sub(g),
            Self::Mul => f.try_mul(g),
            Self::Div => f.try_div(g),
            Self::Compose => f.compose(g),
        }
    }
}
