//! Making a `Poly` from Python's objects and from the library's.

use std::borrow::Cow;

use bezout::{BigInt, Integers, RationalPoly, Ring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::Poly;
use crate::convert::{Numbers, Sequence, numbers};
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::output::{Context, Output, output};
use crate::rings::{Domain, Finite, Scalars};
use crate::text::{Name, reading, ring_for};
use crate::value::{Family, Value, integers, words};

/// Polynomials in one variable.
#[derive(Clone, PartialEq)]
pub struct Polys;

impl Family for Polys {
    type Over<R: Ring> = bezout::Poly<R>;
    type Q = RationalPoly;

    fn parts(f: &Self::Q) -> (&Self::Over<Integers>, &BigInt) {
        (f.numerator(), f.denominator())
    }

    fn into_numerator(f: Self::Q) -> Self::Over<Integers> {
        f.into_parts().0
    }

    fn ring<R: Ring>(f: &Self::Over<R>) -> &R {
        f.ring()
    }

    fn map<R: Ring, S: Ring>(
        f: &Self::Over<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Self::Over<S>> {
        Ok(bezout::Poly::new(
            ring,
            f.coefficients().iter().map(image).collect(),
        ))
    }

    fn integer_words(f: &Self::Over<Integers>) -> u64 {
        words(f.coefficients())
    }

    fn count<R: Ring>(f: &Self::Over<R>) -> usize {
        f.coefficients().len()
    }
}

impl<R: Scalars> Output for bezout::Poly<R> {
    #[inline]
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        R::value::<Polys>(self).output(context)
    }
}

output! {
    bezout::Poly<Integers>: |f, context| Value::<Polys>::Integers(f).output(context);
    RationalPoly: |f, context| Value::<Polys>::rational(f).output(context);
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
        let value = numbers!(numbers,
            Numbers::Integers(all) => Value::Integers(bezout::Poly::new(&integers()?, all)),
            Numbers::Rationals(all) => Value::rational(RationalPoly::from_coefficients(&integers()?, all)?);
            (ring, all) => Value::finite(&ring, bezout::Poly::new(&ring, all)));
        Ok(Self {
            value,
            name: Name::X,
        })
    }

    fn parse(py: Python, source: &str, ring: Option<Finite>) -> Outcome<Self> {
        let text = reading(py, || {
            Domain::of(ring.as_ref()).reader()?.polynomial(source)
        })?;
        let ring = ring_for(ring, text.modulus())?;
        let value = reading(py, || match &ring {
            Some(ring) => finite!(ring, ring => text.over(ring).map(|x| Value::finite(ring, x))),
            None => text.over_rationals().map(Value::rational),
        })?;
        let name = text.variable().map_or(Name::X, Name::known);
        Ok(Self { value, name })
    }

    /// Whatever the constructor takes.
    #[inline]
    pub fn read(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        match Sequence::new(source)? {
            Some(sequence) => {
                let mut numbers = Numbers::new(ring);
                numbers.append(sequence)?;
                Self::from_numbers(numbers)
            }
            None => Self::read_other(source, ring),
        }
    }

    fn read_other(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        if let Ok(text) = source.cast::<PyString>() {
            return Self::parse(source.py(), text.to_str()?, ring);
        }
        let foreign;
        let poly = match Self::operand(source)? {
            Some(poly) => poly,
            None => {
                let modulus = Domain::of(ring.as_ref()).modulus(source.py())?;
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
        Numbers::single(object)?.map(Self::from_numbers).transpose()
    }

    /// The same, with an error for anything else.
    #[inline]
    pub fn argument<'a>(object: &'a Bound<PyAny>) -> Outcome<Cow<'a, Self>> {
        Self::operand(object)?.ok_or_else(|| Failure::expected("a Poly or a number", object))
    }
}
