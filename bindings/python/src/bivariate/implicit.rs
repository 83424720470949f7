//! The function `implicitize`.

use bezout::bivariate::EliminationRing;
use bezout::{Bivariate, RationalPoly};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use super::plane;
use crate::error::Outcome;
use crate::output::{Answer, Context};
use crate::poly::{Poly, shared};
use crate::rings::{Domain, Finite, ring_argument};
use crate::run::Cost;
use crate::text::{Name, reading, ring_for};
use crate::value::Value;

/// The numerator and the denominator of a coordinate.
fn quotient(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<[Poly; 2]> {
    let py = source.py();
    if let Ok(text) = source.cast::<PyString>() {
        let source = text.to_str()?;
        let text = reading(py, || {
            Domain::of(ring.as_ref()).reader()?.polynomial(source)
        })?;
        let ring = ring_for(ring, text.modulus())?;
        let values = reading(py, || {
            Ok(match &ring {
                Some(ring) => finite!(ring, ring => {
                    <[_; 2]>::from(text.quotient_over(ring)?).map(|f| Value::finite(ring, f))
                }),
                None => <[_; 2]>::from(text.quotient_over_rationals()?).map(Value::rational),
            })
        })?;
        let name = || text.variable().map_or(Name::X, Name::known);
        return Ok(values.map(|value| Poly {
            value,
            name: name(),
        }));
    }
    let (above, below) = match source.is_instance_of::<PyTuple>() {
        true => source.extract()?,
        false => (source.clone(), pyo3::types::PyInt::new(py, 1).into_any()),
    };
    Ok([Poly::read(&above, ring.clone())?, Poly::read(&below, ring)?])
}

/// The library normalises the highest term in y, and the highest in x is printed first.
fn equation<R: EliminationRing>(
    x: [&bezout::Poly<R>; 2],
    y: [&bezout::Poly<R>; 2],
) -> bezout::Result<Bivariate<R>> {
    Bivariate::implicitize(y, x)?.transpose()
}

/// The irreducible equation of the curve with the coordinates x(t) and y(t).
///
/// Each is a polynomial, a tuple of a numerator and a denominator, or a text such as "2t/(1+t^2)".
#[pyfunction]
#[pyo3(signature = (x, y, r#mod=None, *, vars=None))]
pub fn implicitize<'py>(
    x: &Bound<'py, PyAny>,
    y: &Bound<'py, PyAny>,
    r#mod: Option<&Bound<PyAny>>,
    vars: Option<[String; 2]>,
) -> Answer<'py> {
    let (py, ring) = (x.py(), ring_argument(r#mod)?);
    let names = plane(vars.unwrap_or_else(|| ["x", "y"].map(Into::into)))?;
    let ([a, b], [c, d]) = (quotient(x, ring.clone())?, quotient(y, ring)?);
    shared(py, &[&a, &b, &c, &d])?;
    let [a, b, c, d] = [&a, &b, &c, &d].map(|f| &f.value);
    let cleared = |f: &RationalPoly, g: &RationalPoly| {
        [
            f.numerator().scale(g.denominator()),
            g.numerator().scale(f.denominator()),
        ]
    };
    let names = names.each_ref();
    by_ring!(Context::plane(py, names), Cost::Unknown, Domain::Rationals, [a, b, c, d],
        Finite => equation([a, b], [c, d]),
        Rationals => equation(cleared(a, b).each_ref(), cleared(c, d).each_ref()))
}
