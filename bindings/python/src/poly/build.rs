//! Making a `Poly` from Python's objects and from the library's.

use std::borrow::Cow;

use bezout::text::Reader;
use bezout::{BigInt, Integers, RationalPoly, Zn};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::Poly;
use crate::convert::{Numbers, Sequence, scalar};
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::output::output;
use crate::text::{Name, reading, ring_for};
use crate::value::{Family, Value, integers, residues, words};

/// Polynomials in one variable.
#[derive(Clone, PartialEq)]
pub struct Polys;

impl Family for Polys {
    type Z = bezout::Poly<Integers>;
    type Q = RationalPoly;
    type N = bezout::Poly<Zn>;

    fn parts(f: &Self::Q) -> (&Self::Z, &BigInt) {
        (f.numerator(), f.denominator())
    }

    fn into_numerator(f: Self::Q) -> Self::Z {
        f.into_numerator()
    }

    fn ring(f: &Self::N) -> &Zn {
        f.ring()
    }

    fn reduce(f: &Self::Z, ring: &Zn, unit: u64) -> bezout::Result<Self::N> {
        Ok(bezout::Poly::new(
            ring,
            residues(f.coefficients(), ring, unit),
        ))
    }

    fn integer_words(f: &Self::Z) -> u64 {
        words(f.coefficients())
    }

    fn residue_words(f: &Self::N) -> usize {
        f.coefficients().len()
    }
}

output! {
    bezout::Poly<Integers>: |f, context| Value::<Polys>::Integers(f).output(context);
    RationalPoly: |f, context| Value::<Polys>::rational(f).output(context);
    bezout::Poly<Zn>: |f, context| Value::<Polys>::Residues(f).output(context);
    Value<Polys>: |value, context| {
        let name = context.names[0].clone();
        Poly { value, name }.into_bound_py_any(context.py)
    };
}

impl Poly {
    /// The number of coefficients.
    #[inline]
    pub fn len(&self) -> usize {
        each!(&self.value, f => f.degree()).map_or(0, |degree| degree + 1)
    }

    #[inline]
    fn from_numbers(numbers: Numbers) -> Outcome<Self> {
        let value = match numbers {
            Numbers::Integers(all) => Value::Integers(bezout::Poly::new(&integers()?, all)),
            Numbers::Rationals(all) => {
                Value::rational(RationalPoly::from_coefficients(&integers()?, all)?)
            }
            Numbers::Residues(ring, all) => Value::Residues(bezout::Poly::new(&ring, all)),
        };
        Ok(Self {
            value,
            name: Name::X,
        })
    }

    fn parse(py: Python, source: &str, ring: Option<Zn>) -> Outcome<Self> {
        let text = reading(py, || Reader::new()?.polynomial(source))?;
        let ring = ring_for(ring, text.modulus())?;
        let value = reading(py, || match &ring {
            Some(ring) => text.over(ring).map(Value::Residues),
            None => text.over_rationals().map(Value::rational),
        })?;
        let name = text.variable().map_or(Name::X, Name::known);
        Ok(Self { value, name })
    }

    /// Whatever the constructor takes.
    #[inline]
    pub fn read(source: &Bound<PyAny>, ring: Option<Zn>) -> Outcome<Self> {
        match Sequence::new(source)? {
            Some(sequence) => {
                let mut numbers = Numbers::new(ring);
                numbers.append(sequence)?;
                Self::from_numbers(numbers)
            }
            None => Self::read_other(source, ring),
        }
    }

    fn read_other(source: &Bound<PyAny>, ring: Option<Zn>) -> Outcome<Self> {
        if let Ok(text) = source.cast::<PyString>() {
            return Self::parse(source.py(), text.to_str()?, ring);
        }
        let foreign;
        let poly = match Self::operand(source)? {
            Some(poly) => poly,
            None => {
                let modulus = ring.as_ref().map(Zn::modulus);
                foreign = helper(source.py(), "_sympy", "to_poly")?.call1((source, modulus))?;
                let what = "coefficients, a text, a number or a polynomial";
                Self::operand(&foreign)?.ok_or_else(|| Failure::expected(what, source))?
            }
        };
        let (value, name) = (poly.value.copy_in(ring.as_ref())?, poly.name.clone());
        Ok(Self { value, name })
    }

    /// A polynomial or a number, and `None` for anything else.
    #[inline]
    pub fn operand<'a>(object: &'a Bound<PyAny>) -> Outcome<Option<Cow<'a, Self>>> {
        match object.cast_exact::<Self>() {
            Ok(poly) => Ok(Some(Cow::Borrowed(poly.get()))),
            Err(_) => Ok(Self::constant(object)?.map(Cow::Owned)),
        }
    }

    fn constant(object: &Bound<PyAny>) -> Outcome<Option<Self>> {
        let Some(number) = scalar::try_rational(object)? else {
            return Ok(None);
        };
        let mut numbers = Numbers::new(None);
        numbers.push_rational(number)?;
        Self::from_numbers(numbers).map(Some)
    }

    /// The same, with an error for anything else.
    #[inline]
    pub fn argument<'a>(object: &'a Bound<PyAny>) -> Outcome<Cow<'a, Self>> {
        Self::operand(object)?.ok_or_else(|| Failure::expected("a Poly or a number", object))
    }
}
