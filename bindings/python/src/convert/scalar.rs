//! Single numbers: `int`, `Fraction`, whole floats, and their kin from other packages.

use bezout::{BigInt, BigRational, Error};
use num_traits::{One, Signed, Zero};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyType};

use super::int;
use crate::error::{Failure, Outcome};
use crate::field::Element;
use crate::helper;

fn fraction_type(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

/// The integer in a float whose type has `digits` binary digits.
pub fn whole(value: f64, digits: u32) -> Outcome<i64> {
    if value.fract() != 0.0 {
        Err(Failure::value(format!(
            "the float {value:?} is not a whole number; give a Fraction"
        )))
    } else if value.abs() >= (1u64 << digits) as f64 {
        Err(Failure::value(format!(
            "the float {value:?} may have lost digits; give an int"
        )))
    } else {
        Ok(value as i64)
    }
}

/// The value of anything that can be an index.
fn index(value: &Bound<PyAny>) -> PyResult<BigInt> {
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    match value.cast_exact() {
        Ok(value) => int::from_python(value),
        Err(_) => {
            let exact = INDEX
                .import(value.py(), "operator", "index")?
                .call1((value,))?;
            int::from_python(exact.cast()?)
        }
    }
}

/// The value in lowest terms, or `None` if the object is no number.
pub fn try_rational(value: &Bound<PyAny>) -> Outcome<Option<BigRational>> {
    let py = value.py();
    if value.is_instance_of::<PyInt>() {
        return Ok(Some(index(value)?.into()));
    } else if let Ok(float) = value.cast::<PyFloat>() {
        let whole = whole(float.value(), f64::MANTISSA_DIGITS)?;
        return Ok(Some(BigInt::from(whole).into()));
    }
    let part = |name| Ok::<_, PyErr>(value.getattr_opt(name)?.filter(|part| !part.is_callable()));
    let parts = [intern!(py, "numerator"), intern!(py, "denominator")].map(part);
    let [above, below] = parts;
    let (Some(above), Some(below)) = (above?, below?) else {
        // An array has `__index__` too, whatever its shape.
        let is_index = value.hasattr(intern!(py, "__index__"))? && value.len().is_err();
        return Ok(is_index.then(|| index(value)).transpose()?.map(Into::into));
    };
    let (above, below) = (index(&above)?, index(&below)?);
    if below.is_zero() {
        return Err(Error::DivisionByZero.into());
    }
    let is_reduced =
        below.is_one() || below.is_positive() && value.get_type().is(fraction_type(py)?);
    Ok(Some(match is_reduced {
        true => BigRational::new_raw(above, below),
        false => BigRational::new(above, below),
    }))
}

/// The value of a number, in lowest terms.
pub fn rational(value: &Bound<PyAny>) -> Outcome<BigRational> {
    try_rational(value)?.ok_or_else(|| Failure::expected("an int or a Fraction", value))
}

/// The value of a whole number.
#[inline]
pub fn integer(value: &Bound<PyAny>) -> Outcome<BigInt> {
    if let Ok(value) = value.cast_exact() {
        return Ok(int::from_python(value)?);
    }
    match try_rational(value)? {
        Some(value) if value.is_integer() => Ok(value.into_raw().0),
        Some(_) => Err(Failure::value("expected an integer, found a fraction")),
        None => Err(Failure::expected("an int", value)),
    }
}

/// Whether the object is a number or an element of a field.
pub fn is_number(value: &Bound<PyAny>) -> Outcome<bool> {
    Ok(value.is_instance_of::<Element>() || try_rational(value)?.is_some())
}

/// An `int` for a whole number, and otherwise a `Fraction`.
pub fn to_python<'py>(py: Python<'py>, value: &BigRational) -> PyResult<Bound<'py, PyAny>> {
    let above = int::to_python(py, value.numer())?;
    if value.is_integer() {
        return Ok(above);
    }
    let parts = (above, int::to_python(py, value.denom())?);
    // Given two integers, `Fraction` seeks their gcd in quadratic time.
    match value.denom().bits() <= 512 {
        true => fraction_type(py)?.call1(parts),
        false => helper(py, "_fraction", "from_lowest_terms")?.call1(parts),
    }
}

/// The fraction with a positive denominator.
pub fn lowest_terms(above: &BigInt, below: &BigInt) -> Outcome<BigRational> {
    let z = bezout::Integers::new()?;
    let common = z.gcd(above, below);
    Ok(BigRational::new_raw(
        z.div_exact(above, &common)?,
        z.div_exact(below, &common)?,
    ))
}

/// A count that cannot be negative.
pub fn natural(value: isize, name: &str) -> Outcome<usize> {
    usize::try_from(value).map_err(|_| Failure::value(format!("{name} cannot be negative")))
}

/// A count of terms, which may be too large for the library to accept.
pub fn count(value: &Bound<PyAny>) -> Outcome<usize> {
    match integer(value)? {
        value if value < BigInt::ZERO => {
            Err(Failure::value("a number of terms cannot be negative"))
        }
        value => Ok(usize::try_from(value).unwrap_or(usize::MAX)),
    }
}
