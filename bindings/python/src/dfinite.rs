//! The classes `DFinite` and `PRecursive`, and the function `prove`.

use bezout::dfinite::{self, Object, Scope};
use bezout::{BigRational, Engine, Integers};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::bivariate::Bivariate;
use crate::convert::scalar::count;
use crate::convert::{Numbers, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, not_implemented, output};
use crate::poly::Poly;
use crate::rings::Domain;
use crate::run::Effort;
use crate::text::reading;
use crate::value::integers;

/// A power series over Q, held as a linear differential equation and initial values.
///
/// `source` is a text: an equation such as "y'' + y = 0" or "y = 1 + x*y^2", whose `initial` values
/// are y(0), y'(0), ...; or an expression such as "exp(x)*f(x^2)", whose names are given as
/// keywords. A recurrence or a PRecursive stands for its generating function. `==` is a proof.
#[pyclass(frozen, module = "bezout")]
pub struct DFinite(dfinite::DFinite);

/// A sequence over Q, held as a linear recurrence and initial values.
///
/// `source` is a text: an equation such as "a(n+1) = (n+1)*a(n)", whose `initial` values are a(0),
/// a(1), ...; or an expression such as "f(2n+1) + (-1)^n", whose names are given as keywords. A
/// series stands for its coefficients. Products are taken term by term, and `==` is a proof.
#[pyclass(frozen, module = "bezout")]
pub struct PRecursive(dfinite::PRecursive);

output! {
    dfinite::DFinite: |f, context| Ok(Bound::new(context.py, DFinite(f))?.into_any());
    dfinite::PRecursive: |a, context| Ok(Bound::new(context.py, PRecursive(a))?.into_any());
}

fn compute<'py, T: crate::output::Output + Send>(
    py: Python<'py>,
    task: impl FnOnce() -> bezout::Result<T> + Send,
) -> Answer<'py> {
    Context::new(py).compute(Effort::Long, Domain::Rationals, task)
}

/// A series, a sequence, or a text that defines one.
fn object(scope: &Scope, source: &Bound<PyAny>, initial: Option<&Bound<PyAny>>) -> Outcome<Object> {
    if let Ok(text) = source.cast::<PyString>() {
        let mut text = text.to_str()?.to_string();
        if let Some(initial) = initial {
            let values = match Numbers::read(initial, None)? {
                numbers if numbers.domain().is_finite() => {
                    return Err(numbers.domain().unsupported());
                }
                numbers => numbers.into_rationals(),
            };
            text += &format!(
                "\n{}",
                bezout::text::Printer::new()?.rational_vector(&values)
            );
        }
        reading(source.py(), || scope.read(text))
    } else if initial.is_some() {
        Err(Failure::expected("the text of an equation", source))
    } else if let Ok(series) = source.cast::<DFinite>() {
        Ok(Object::Series(series.get().0.clone()))
    } else if let Ok(sequence) = source.cast::<PRecursive>() {
        Ok(Object::Sequence(sequence.get().0.clone()))
    } else {
        Err(Failure::expected(
            "a text, a DFinite or a PRecursive",
            source,
        ))
    }
}

fn scope(names: Option<&Bound<PyDict>>) -> Outcome<Scope> {
    let mut scope = Scope::new(Engine::shared()?);
    for (name, source) in names.into_iter().flatten() {
        let object = object(&scope, &source, None)?;
        scope.define(&name.extract::<String>()?, object)?;
    }
    Ok(scope)
}

/// A number or a polynomial over Q as a fraction over Z, and `None` for anything else.
fn fraction(source: &Bound<PyAny>) -> Outcome<Option<[bezout::Poly<Integers>; 2]>> {
    let Some(poly) = Poly::operand(source)? else {
        return Ok(None);
    };
    let (above, below) = poly
        .value
        .fraction()
        .ok_or_else(|| poly.value.domain().unsupported())?;
    Ok(Some([
        above.clone(),
        bezout::Poly::new(&integers()?, vec![below.clone()]),
    ]))
}

/// The methods that both classes have, and then those of one.
macro_rules! class {
    ($class:ident, $convert:ident, { $($method:tt)* }) => {
        impl $class {
            /// One of these, a number or a polynomial; and `None` for anything else.
            fn operand(source: &Bound<PyAny>) -> Outcome<Option<dfinite::$class>> {
                if let Ok(own) = source.cast::<Self>() {
                    return Ok(Some(own.get().0.clone()));
                }
                let convert = |[p, q]: [_; 2]| reading(source.py(), || dfinite::$class::from_fraction(&p, &q));
                fraction(source)?.map(convert).transpose()
            }

            fn binary<'py, T: crate::output::Output + Send>(
                &self,
                other: &Bound<'py, PyAny>,
                operation: fn(&dfinite::$class, &dfinite::$class) -> bezout::Result<T>,
            ) -> Answer<'py> {
                match Self::operand(other)? {
                    Some(operand) => compute(other.py(), || operation(&self.0, &operand)),
                    None => not_implemented(other.py()),
                }
            }
        }

        #[pymethods]
        impl $class {
            #[new]
            #[pyo3(signature = (source, initial=None, **names))]
            fn new(source: &Bound<PyAny>, initial: Option<&Bound<PyAny>>, names: Option<&Bound<PyDict>>) -> Outcome<Self> {
                let object = object(&scope(names)?, source, initial)?;
                reading(source.py(), || object.$convert()).map(Self)
            }

            /// A list of the first `count` terms.
            fn terms<'py>(&self, count: &Bound<'py, PyAny>) -> Answer<'py> {
                let len = self::count(count)?;
                compute(count.py(), || self.0.terms(len))
            }

            /// The least index at which the terms differ. None is a proof that there is none.
            fn first_difference(&self, other: &Bound<PyAny>) -> Outcome<Option<usize>> {
                let expected = || Failure::expected(concat!("a ", stringify!($class)), other);
                let operand = Self::operand(other)?.ok_or_else(expected)?;
                reading(other.py(), || self.0.first_difference(&operand))
            }

            fn __eq__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, |a, b| Ok(a.first_difference(b)?.is_none()))
            }

            fn __ne__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, |a, b| Ok(a.first_difference(b)?.is_some()))
            }

            fn __bool__(&self) -> bool {
                !self.0.is_zero()
            }

            fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, dfinite::$class::try_add)
            }

            fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.__add__(other)
            }

            fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, dfinite::$class::try_sub)
            }

            fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, |a, b| b.try_sub(a))
            }

            fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.binary(other, dfinite::$class::try_mul)
            }

            fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
                self.__mul__(other)
            }

            fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
                compute(py, || Ok(self.0.scale(&BigRational::from_integer((-1).into()))))
            }

            fn __pow__<'py>(&self, exponent: &Bound<'py, PyAny>, modulus: Option<&Bound<PyAny>>) -> Answer<'py> {
                if modulus.is_some() {
                    return not_implemented(exponent.py());
                }
                let power = i32::try_from(scalar::integer(exponent)?);
                let power = power.map_err(|_| Failure::value("the exponent is too large"))?;
                compute(exponent.py(), || match power {
                    ..0 => self.0.inverse()?.pow(power.unsigned_abs().into()),
                    _ => self.0.pow(power.unsigned_abs().into()),
                })
            }

            fn __getnewargs__(&self, py: Python) -> Outcome<(String,)> {
                Ok((self.__str__(py)?,))
            }

            fn __str__(&self, py: Python) -> Outcome<String> {
                reading(py, || Ok(self.0.to_string()))
            }

            fn __repr__(&self, py: Python) -> Outcome<String> {
                Ok(format!("{}(\"{}\")", stringify!($class), self.__str__(py)?))
            }

            $($method)*
        }
    };
}

class!(DFinite, series, {
    /// The polynomials that multiply y, y', y'', ... in its equation.
    fn operator<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || Ok(self.0.operator().coefficients().to_vec()))
    }

    /// The sequence of the coefficients.
    fn sequence<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || self.0.sequence())
    }

    /// The derivative.
    fn derivative<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || self.0.derivative())
    }

    /// The integral from 0.
    fn integral<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || self.0.integral())
    }

    /// The series whose coefficients are the products of those of the two.
    fn hadamard<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        compute(py, || self.0.hadamard(&other.0))
    }

    /// This series at an algebraic one whose constant term is 0. That is the text of a rational
    /// function, or of an algebraic equation with these `initial` values.
    #[pyo3(signature = (inner, initial=None))]
    fn compose<'py>(
        &self,
        inner: &Bound<'py, PyAny>,
        initial: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        match object(&scope(None)?, inner, initial)? {
            Object::Algebraic(root) => compute(inner.py(), || self.0.compose(&root)),
            _ => Err(Failure::value(
                "the inner series must be a rational function, or have an algebraic equation",
            )),
        }
    }

    /// Whether this series y obeys an algebraic equation in x and y. Either answer is proven.
    fn is_root_of<'py>(&self, equation: &Bound<'py, PyAny>) -> Answer<'py> {
        let py = equation.py();
        if let Ok(curve) = equation.cast::<Bivariate>() {
            let value = &curve.get().value;
            let (above, _) = value
                .fraction()
                .ok_or_else(|| value.domain().unsupported())?;
            return compute(py, || self.0.is_root_of(above));
        }
        let (scope, text) = (scope(None)?, equation.extract::<String>()?);
        compute(py, || self.0.is_root_of(&scope.curve(text)?))
    }
});

class!(PRecursive, sequence, {
    /// The polynomials in n that multiply a(n), a(n+1), ... in its recurrence.
    fn recurrence<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let name = crate::text::Name::known("n");
        let task = || Ok(self.0.recurrence().coefficients().to_vec());
        Context::named(py, &name).compute(Effort::Long, Domain::Integers, task)
    }

    /// The generating function.
    fn series<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || self.0.series())
    }

    /// One term, by binary splitting.
    fn term<'py>(&self, index: &Bound<'py, PyAny>) -> Answer<'py> {
        let n = scalar::integer(index)?;
        compute(index.py(), || self.0.term(&n))
    }

    /// The sequence a(step*n + start).
    fn subsequence<'py>(&self, step: &Bound<'py, PyAny>, start: &Bound<PyAny>) -> Answer<'py> {
        let (stride, start) = (count(step)?, count(start)?);
        compute(step.py(), || self.0.subsequence(stride, start))
    }

    /// The sums a(0) + ... + a(n).
    fn partial_sums<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, || self.0.partial_sums())
    }
});

/// Proves an identity between series in x or sequences in n, and returns True.
///
/// Its names are given as keywords. Sequences are compared for all n >= start. If the identity is
/// false, a NoSolutionError names the first term that differs.
#[pyfunction]
#[pyo3(signature = (identity, start=None, **names))]
pub fn prove(
    py: Python,
    identity: &str,
    start: Option<&Bound<PyAny>>,
    names: Option<&Bound<PyDict>>,
) -> Outcome<bool> {
    let (scope, start) = (scope(names)?, start.map(count).transpose()?);
    reading(py, || scope.prove(identity, start.unwrap_or(0))).map(|()| true)
}
