//! The class `Series`, which holds a `Poly` and a precision.

#[macro_use]
mod fields;

pub mod equations;

use bezout::BigRational;
use bezout::series::{Rationals, SeriesMatrix};
use bezout::text::Printer;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyString};

use self::equations::Named;
use self::fields::{Binary, Field, Terms, Unary};
use crate::convert::scalar::count;
use crate::convert::{Sequence, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, Output, not_implemented};
use crate::poly::{Poly, shared};
use crate::rings::{Domain, ring_argument};
use crate::run::Cost;
use crate::text::{Name, reading, ring_for};

/// A power series f + O(x^precision) over Q or a finite ring. It never changes.
///
/// `source` is an expression such as "exp(x)/(1 - x)", the coefficients from the constant term up,
/// a `Poly`, a number or a series. Only coefficients and series may leave `precision` out. `let`
/// gives names in the expression to series or polynomials. Each operation gives the precision that
/// its operands justify.
#[pyclass(frozen, module = "bezout")]
#[derive(Clone)]
pub struct Series {
    pub poly: Poly,
    /// The n of O(x^n): how many terms are known.
    #[pyo3(get)]
    pub precision: usize,
}

impl Series {
    /// A series, or else a polynomial or a number with so many more terms than it has.
    fn operand(object: &Bound<PyAny>, more: usize) -> Outcome<Option<Self>> {
        if let Ok(series) = object.cast::<Self>() {
            return Ok(Some(series.get().clone()));
        }
        Ok(Poly::operand(object)?.map(|poly| Self {
            precision: poly.len().saturating_add(more),
            poly: poly.into_owned(),
        }))
    }

    fn argument(object: &Bound<PyAny>, more: usize) -> Outcome<Self> {
        Self::operand(object, more)?
            .ok_or_else(|| Failure::expected("a Series, a Poly or a number", object))
    }

    /// Over Q the results outgrow the operands.
    fn cost(&self, other: &Self) -> Cost {
        match self.poly.value.is_finite() || other.poly.value.is_finite() {
            true => {
                let weight = self
                    .poly
                    .value
                    .domain()
                    .weight()
                    .max(other.poly.value.domain().weight());
                Cost::Nanoseconds(200.0 * weight * (self.precision as f64 + other.precision as f64))
            }
            false => Cost::Unknown,
        }
    }

    fn unary<'py>(&self, py: Python<'py>, operation: Unary) -> Answer<'py> {
        let (f, n, context) = (
            &self.poly.value,
            self.precision,
            Context::named(py, &self.poly.name),
        );
        let cost = if matches!(operation, Unary::Power(_)) {
            Cost::Unknown
        } else {
            self.cost(self)
        };
        in_field!(context, cost, [f] => operation.on(&f.series(n)?))
    }

    fn binary<'py>(&self, py: Python<'py>, operation: Binary, other: &Self) -> Answer<'py> {
        let ([f, g], [m, n]) = (
            [&self.poly.value, &other.poly.value],
            [self.precision, other.precision],
        );
        let context = shared(py, &[&self.poly, &other.poly])?;
        in_field!(context, self.cost(other), [f, g] => operation.on(&f.series(m)?, &g.series(n)?))
    }

    fn operator<'py>(
        &self,
        operation: Binary,
        other: &Bound<'py, PyAny>,
        is_reflected: bool,
    ) -> Answer<'py> {
        let py = other.py();
        let Some(mut other) = Self::operand(other, self.precision)? else {
            return not_implemented(py);
        };
        if other.poly.len() <= 1 {
            other.poly.name = self.poly.name.clone();
        }
        match is_reflected {
            true => other.binary(py, operation, self),
            false => self.binary(py, operation, &other),
        }
    }

    fn text(&self, py: Python) -> Outcome<String> {
        let printer = Printer::new()?.with_variable(self.poly.name.as_str());
        let (f, n) = (
            self.poly
                .value
                .to(self.poly.value.domain().join(Domain::Rationals)?)?,
            self.precision,
        );
        reading(py, || {
            if_finite!(&*f, f => Ok(printer.series(&f.series(n)?).to_string()),
                Ok(printer.series(&Rationals::new()?.series(&f, n)?).to_string()))
        })
    }
}

#[pymethods]
impl Series {
    #[new]
    #[pyo3(signature = (source, precision=None, r#mod=None, *, var=None, r#let=None))]
    fn new(
        source: &Bound<PyAny>,
        precision: Option<&Bound<PyAny>>,
        r#mod: Option<&Bound<PyAny>>,
        var: Option<&str>,
        r#let: Option<&Bound<PyDict>>,
    ) -> Outcome<Self> {
        let (py, ring) = (source.py(), ring_argument(r#mod)?);
        let precision = precision.map(count).transpose()?;
        let needed = || precision.ok_or_else(|| Failure::value("this source needs a precision"));
        let made = if let Ok(text) = source.cast::<PyString>() {
            let (text, n, named) = (text.to_str()?, needed()?, Named::new(r#let, ring)?);
            let text = reading(py, || {
                Domain::of(named.ring.as_ref())
                    .reader()?
                    .series(text, &named.names())
            })?;
            let (ring, name) = (
                ring_for(named.ring.clone(), text.modulus())?,
                named.variable(text.variable())?,
            );
            let context = Context::named(py, &name);
            over!(ring, field => named.compute(context, field, n, |all| text.over(field, all, n)))?
        } else if r#let.is_some() {
            return Err(Failure::value("only an expression takes let"));
        } else {
            let (poly, precision) = if let Ok(series) = source.cast::<Self>() {
                let Self {
                    poly,
                    precision: known,
                } = series.get();
                let (value, name) = (poly.value.copy_in(ring.as_ref())?, poly.name.clone());
                (
                    Poly { value, name },
                    precision.unwrap_or(usize::MAX).min(*known),
                )
            } else if precision.is_none()
                && source.hasattr("__len__")?
                && !source.is_instance_of::<Poly>()
                && Sequence::new(source)?.is_some()
            {
                (Poly::read(source, ring)?, source.len()?)
            } else {
                (Poly::read(source, ring)?, needed()?)
            };
            Self { poly, precision }.unary(py, Unary::Truncate(precision))?
        };
        let mut series = made.cast::<Self>().map_err(PyErr::from)?.get().clone();
        if let Some(var) = var {
            series.poly.name = Name::new(var)?;
        }
        series.poly.name.check(series.poly.value.domain())?;
        Ok(series)
    }

    /// The inverse of a square matrix of series, which is given and returned as a list of rows.
    #[staticmethod]
    fn matrix_inverse<'py>(py: Python<'py>, rows: Vec<Vec<Bound<'py, PyAny>>>) -> Answer<'py> {
        let precisions = rows
            .iter()
            .flatten()
            .filter_map(|entry| Some(entry.cast::<Self>().ok()?.get().precision));
        let n = precisions
            .min()
            .ok_or_else(|| Failure::value("the matrix needs a Series in it"))?;
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err(Failure::value("the matrix is not square"));
        }
        let entries = rows
            .iter()
            .flatten()
            .map(|entry| Self::argument(entry, n))
            .collect::<Outcome<Vec<_>>>()?;
        let polys: Vec<_> = entries.iter().map(|f| &f.poly).collect();
        let domain = polys
            .iter()
            .try_fold(Domain::Rationals, |domain, f| domain.join(f.value.domain()))?;
        let (context, size) = (shared(py, &polys)?, rows.len());
        over!(domain.ring(), field => {
            let entries = polys.iter().map(|f| field.image(f, n)).collect::<Outcome<_>>()?;
            context.compute(crate::run::Effort::Long, domain, || {
                let inverse = SeriesMatrix::new(size, size, entries)?.inverse()?.entries();
                Ok(inverse.chunks(size).map(<[_]>::to_vec).collect::<Vec<_>>())
            })
        })
    }

    /// The modulus, or None over Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.poly.value.domain().modulus(py)
    }

    /// The name of the variable.
    #[getter]
    fn var(&self) -> &str {
        self.poly.name.as_str()
    }

    /// The known terms, as a polynomial.
    fn poly(&self) -> Poly {
        self.poly.clone()
    }

    /// All the known coefficients from the constant term up, zeros included.
    fn coeffs<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let (f, n) = (&self.poly.value, self.precision);
        in_field!(Context::new(py), self.cost(self), [f] => Ok(f.series(n)?.coefficients()))
    }

    /// The degree of the first term that is not zero, or None if no such term is known.
    fn valuation(&self) -> Option<usize> {
        fn lowest<R: bezout::Ring>(f: &bezout::Poly<R>) -> Option<usize> {
            f.coefficients().iter().position(|c| !f.ring().is_zero(c))
        }
        each!(&self.poly.value, f => lowest(f), lowest(f.numerator()))
    }

    /// The same series, to at most this precision.
    fn truncate<'py>(&self, precision: &Bound<'py, PyAny>) -> Answer<'py> {
        self.unary(precision.py(), Unary::Truncate(count(precision)?))
    }

    /// The inverse, where the constant term is not 0.
    fn inverse<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Inverse)
    }

    /// The logarithm, where the constant term is 1.
    fn log<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Log)
    }

    /// The exponential, where the constant term is 0.
    fn exp<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Exp)
    }

    /// The square root. `**` takes any fraction.
    fn sqrt<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Power(BigRational::new(1.into(), 2.into())))
    }

    /// The composition with a series whose constant term is 0, as calling gives it.
    fn compose<'py>(&self, inner: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, mut outer) = (inner.py(), self.clone());
        // A polynomial is given all the terms that the result can have.
        let order = Self::argument(inner, 0)?.valuation().unwrap_or(1);
        let inner = Self::argument(inner, self.precision.saturating_mul(order))?;
        outer.poly.name = inner.poly.name.clone();
        outer.binary(py, Binary::Compose, &inner)
    }

    /// The inverse under composition, where the series begins at degree 1.
    fn revert<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Revert)
    }

    /// The derivative, which has one term less.
    fn derivative<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Derivative)
    }

    /// The integral whose constant term is 0.
    fn integral<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, Unary::Integral)
    }

    /// The numerator and denominator, of degrees at most m and n, of the Padé approximant.
    fn pade<'py>(&self, m: &Bound<'py, PyAny>, n: &Bound<PyAny>) -> Answer<'py> {
        let (context, f, m, n) = (
            Context::named(m.py(), &self.poly.name),
            &self.poly.value,
            count(m)?,
            count(n)?,
        );
        if m.saturating_add(n) >= self.precision {
            let known = self.precision;
            return Err(Failure::value(format!(
                "these degrees need more terms than the {known} that the series has"
            )));
        }
        in_field!(context, self.cost(self), [f] => f.pade(m, n))
    }

    #[classattr]
    fn __array_ufunc__(py: Python) -> Py<PyAny> {
        py.None()
    }

    fn __getnewargs__(&self) -> (Poly, usize) {
        (self.poly.clone(), self.precision)
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        self.text(py)
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let argument = self.poly.value.domain().argument();
        Ok(format!(
            "Series('{}', {}{argument})",
            self.text(py)?,
            self.precision
        ))
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.__getnewargs__().into_pyobject(py)?.hash()
    }

    fn __eq__(&self, other: &Self) -> bool {
        (self.precision, &self.poly.name) == (other.precision, &other.poly.name)
            && self.poly.value == other.poly.value
    }

    fn __len__(&self) -> usize {
        self.precision
    }

    /// The coefficient of a power below the precision.
    fn __getitem__<'py>(&self, py: Python<'py>, power: isize) -> Answer<'py> {
        if !usize::try_from(power).is_ok_and(|i| i < self.precision) {
            return Err(
                PyIndexError::new_err(format!("the term of degree {power} is not known")).into(),
            );
        }
        self.poly.__getitem__(py, power)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyIterator>> {
        Ok(self.coeffs(py)?.try_iter()?)
    }

    fn __call__<'py>(&self, inner: &Bound<'py, PyAny>) -> Answer<'py> {
        self.compose(inner)
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.operator(Binary::Sub, &0u64.output(Context::new(py))?, true)
    }

    fn __pow__<'py>(
        &self,
        exponent: &Bound<'py, PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        match (scalar::try_rational(exponent)?, modulus) {
            (Some(power), None) => self.unary(exponent.py(), Unary::Power(power)),
            _ => not_implemented(exponent.py()),
        }
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Add, other, false)
    }

    fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Add, other, true)
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Sub, other, false)
    }

    fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Sub, other, true)
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Mul, other, false)
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Mul, other, true)
    }

    fn __truediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Div, other, false)
    }

    fn __rtruediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.operator(Binary::Div, other, true)
    }
}
