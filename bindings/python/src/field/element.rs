//! The class `GFElement`.

use bezout::text::Printer;
use bezout::{BigInt, Error, Fq, FqElement, Ring};
use num_traits::{Signed, Zero};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use super::{GF, compute, over_prime};
use crate::convert::scalar;
use crate::helper;
use crate::output::{Answer, Context, Output, not_implemented};
use crate::rings::Scalars;
use crate::run::Cost;
use crate::text::{Name, reading};

/// An element of a `GF`. It never changes.
#[pyclass(frozen, module = "bezout", name = "GFElement")]
pub struct Element {
    pub field: Fq,
    pub value: FqElement,
}

type Operator = fn(&Fq, &FqElement, &FqElement) -> bezout::Result<FqElement>;

fn quotient(field: &Fq, a: &FqElement, b: &FqElement) -> bezout::Result<FqElement> {
    match field.is_zero(b) {
        true => Err(Error::DivisionByZero),
        false => Ok(field.mul(a, &field.inv(b)?)),
    }
}

impl Element {
    pub fn of(field: &Fq, value: FqElement) -> Self {
        let field = field.clone();
        Self { field, value }
    }

    fn apply<'py>(&self, other: &Bound<'py, PyAny>, operator: Operator) -> Answer<'py> {
        if !scalar::is_number(other)? {
            return not_implemented(other.py());
        }
        let (field, b) = (&self.field, self.field.read(other)?);
        compute(other.py(), field, Cost::Product, || {
            operator(field, &self.value, &b)
        })
    }

    fn unary<'py, T: Output + Send>(
        &self,
        py: Python<'py>,
        task: impl FnOnce(&Fq, &FqElement) -> bezout::Result<T> + Send,
    ) -> Answer<'py> {
        compute(py, &self.field, Cost::Unknown, || {
            task(&self.field, &self.value)
        })
    }
}

#[pymethods]
impl Element {
    /// The field.
    #[getter]
    fn field(&self) -> GF {
        GF(self.field.clone())
    }

    /// The coefficients of the generator's powers, as many as the field's degree.
    fn coeffs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (self.field.coefficients(&self.value)).output(Context::new(py))
    }

    /// The number whose digits in base p are the coefficients.
    fn index<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        BigInt::from(self.field.index(&self.value)).output(Context::new(py))
    }

    /// This element to the power p^times.
    #[pyo3(signature = (times=1))]
    fn frobenius<'py>(&self, py: Python<'py>, times: isize) -> Answer<'py> {
        let times = times.rem_euclid(self.field.degree() as isize) as usize;
        self.unary(py, |field, a| Ok(field.frobenius(a, times)))
    }

    /// The sum of the conjugates, as an int.
    fn trace<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, |field, a| Ok(field.trace(a)))
    }

    /// The product of the conjugates, as an int.
    fn norm<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, |field, a| Ok(field.norm(a)))
    }

    /// The minimal polynomial over F_p.
    fn minpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let all = reading(py, || Ok(self.field.minpoly(&self.value)))?;
        over_prime(py, &self.field, all, &Name::X)
    }

    /// The multiplicative order. It factors the field's order less 1.
    fn order<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.unary(py, |field, a| field.order(a).map(BigInt::from))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_latex", "element")?.call1((this,))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (self.field(), (self.coeffs(py)?,)).into_bound_py_any(py)
    }

    fn __repr__(&self) -> String {
        let printer = Printer::with_engine(self.field.engine());
        printer.element(&self.field, &self.value).to_string()
    }

    /// An element of F_p has the hash of its residue.
    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.index(py)?.hash()
    }

    fn __eq__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        if !scalar::is_number(other).unwrap_or(false) {
            return not_implemented(other.py());
        }
        let is_equal = self.field.read(other).is_ok_and(|b| b == self.value);
        Ok(is_equal.output(Context::new(other.py()))?)
    }

    fn __bool__(&self) -> bool {
        !self.field.is_zero(&self.value)
    }

    fn __neg__(&self) -> Self {
        Self::of(&self.field, self.field.neg(&self.value))
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |field, a, b| Ok(field.add(a, b)))
    }

    fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.__add__(other)
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |field, a, b| Ok(field.sub(a, b)))
    }

    fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |field, a, b| Ok(field.sub(b, a)))
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |field, a, b| Ok(field.mul(a, b)))
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.__mul__(other)
    }

    fn __truediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, quotient)
    }

    fn __rtruediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other, |field, a, b| quotient(field, b, a))
    }

    fn __pow__<'py>(
        &self,
        exponent: &Bound<'py, PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        if modulus.is_some() {
            return not_implemented(exponent.py());
        }
        let (py, exponent) = (exponent.py(), scalar::integer(exponent)?);
        if exponent.is_negative() && self.field.index(&self.value).is_zero() {
            return Err(Error::DivisionByZero.into());
        }
        self.unary(py, |field, a| field.pow(a, &exponent))
    }
}
