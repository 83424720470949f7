//! Transposed maps on polynomials, and the class `LinearProgram`.

use bezout::{BigZn, Fq, Integers, Zn, transpose};
use pyo3::prelude::*;

use crate::convert::scalar::natural;
use crate::convert::{Numbers, numbers, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context};
use crate::poly::Poly;
use crate::rings::{Domain, Finite, Scalars, ring_argument};
use crate::run::{Cost, Effort};
use crate::value::integers;

/// One expression on `$f` and on the elements `$form`, in the finite ring of the polynomial.
macro_rules! on_form {
    ($poly:ident, $sequence:ident, $len:ident, |$f:ident, $form:ident| $body:expr) => {{
        let ($len, value) = (natural($len, "a length")?, &Poly::argument($poly)?.value);
        let effort = Cost::Product.effort(value.words() + $len as f64, value.domain());
        if_finite!(value, $f => {
            let $form = $f.ring().read_all($sequence)?;
            Context::new($poly.py()).compute(effort, value.domain(), || $body)
        }, Err(value.domain().unsupported()))
    }};
}

/// The transpose of the product by f, over a finite ring: the sums of f[j] * form[i + j] for i below
/// `length`. The form is 0 past its end.
#[pyfunction]
pub fn mul_transposed<'py>(
    f: &Bound<'py, PyAny>,
    form: &Bound<'py, PyAny>,
    length: isize,
) -> Answer<'py> {
    on_form!(f, form, length, |g, values| g
        .mul_transposed(&values, length))
}

/// The transpose of the remainder by f, over a finite ring: `length` terms of the recurrence with that
/// characteristic polynomial which starts with `form`.
#[pyfunction]
pub fn rem_transposed<'py>(
    f: &Bound<'py, PyAny>,
    form: &Bound<'py, PyAny>,
    length: isize,
) -> Answer<'py> {
    on_form!(f, form, length, |g, values| g
        .rem_transposed(&values, length))
}

/// The transpose of evaluation, over a finite ring: the sums of weights[j] * points[j]**i for i below
/// `length`.
#[pyfunction]
#[pyo3(signature = (points, weights, length, r#mod=None))]
pub fn evaluate_transposed<'py>(
    points: &Bound<'py, PyAny>,
    weights: &Bound<'py, PyAny>,
    length: isize,
    r#mod: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let length = natural(length, "a length")?;
    numbers!(Numbers::read(points, ring_argument(r#mod)?)?,
    Numbers::Integers(_) | Numbers::Rationals(_) => Err(Failure::value("this needs a modulus; give mod"));
    (ring, all) => {
        let (weights, domain) = (ring.read_all(weights)?, ring.domain());
        let effort = Cost::Gcd.effort((all.len() + length) as f64, domain);
        Context::new(points.py()).compute(effort, domain, || bezout::Poly::evaluate_transposed(&ring, &all, &weights, length))
    })
}

enum Program {
    Integers(transpose::LinearProgram<Integers>),
    Word(transpose::LinearProgram<Zn>),
    Large(transpose::LinearProgram<BigZn>),
    Extension(transpose::LinearProgram<Fq>),
}

/// One expression on a program over a finite ring, and perhaps another over Z.
macro_rules! program {
    ($program:expr, $p:ident => $body:expr) => {
        program!($program, $p => $body, $body)
    };
    ($program:expr, $p:ident => $body:expr, $over_z:expr) => {
        match $program {
            Program::Integers($p) => $over_z,
            Program::Word($p) => $body,
            Program::Large($p) => $body,
            Program::Extension($p) => $body,
        }
    };
}

/// A linear map over Z or a finite ring, as a program of sums and of products by constants.
///
/// Values are numbered: first the inputs from 0, then the result of each step, whose method returns
/// its number.
#[pyclass(module = "bezout")]
pub struct LinearProgram(Program);

fn number(value: isize) -> Outcome<usize> {
    natural(value, "the number of a value")
}

#[pymethods]
impl LinearProgram {
    #[new]
    #[pyo3(signature = (inputs, r#mod=None))]
    fn new(inputs: isize, r#mod: Option<&Bound<PyAny>>) -> Outcome<Self> {
        let inputs = natural(inputs, "the number of inputs")?;
        Ok(Self(match ring_argument(r#mod)? {
            None => Program::Integers(transpose::LinearProgram::new(&integers()?, inputs)?),
            Some(Finite::Word(ring)) => {
                Program::Word(transpose::LinearProgram::new(&ring, inputs)?)
            }
            Some(Finite::Large(ring)) => {
                Program::Large(transpose::LinearProgram::new(&ring, inputs)?)
            }
            Some(Finite::Extension(ring)) => {
                Program::Extension(transpose::LinearProgram::new(&ring, inputs)?)
            }
        }))
    }

    /// Appends the step a + b.
    fn add(&mut self, a: isize, b: isize) -> Outcome<usize> {
        Ok(program!(&mut self.0, p => p.add(number(a)?, number(b)?))?)
    }

    /// Appends the step a - b.
    fn sub(&mut self, a: isize, b: isize) -> Outcome<usize> {
        Ok(program!(&mut self.0, p => p.sub(number(a)?, number(b)?))?)
    }

    /// Appends the step factor * a.
    fn scale(&mut self, factor: &Bound<PyAny>, a: isize) -> Outcome<usize> {
        Ok(
            program!(&mut self.0, p => p.scale(&p.ring().read(factor)?, number(a)?),
            p.scale(&scalar::integer(factor)?, number(a)?))?,
        )
    }

    /// Makes a value the next output.
    fn output(&mut self, value: isize) -> Outcome<()> {
        Ok(program!(&mut self.0, p => p.output(number(value)?))?)
    }

    /// The numbers of outputs and of inputs.
    #[getter]
    fn shape(&self) -> (usize, usize) {
        program!(&self.0, p => (p.outputs(), p.inputs()))
    }

    /// The number of sums and differences.
    #[getter]
    fn additions(&self) -> usize {
        program!(&self.0, p => p.additions())
    }

    /// The number of products by constants.
    #[getter]
    fn multiplications(&self) -> usize {
        program!(&self.0, p => p.multiplications())
    }

    /// A program for the transposed map, of about the same cost.
    fn transpose(&self) -> Self {
        Self(match &self.0 {
            Program::Integers(p) => Program::Integers(p.transpose()),
            Program::Word(p) => Program::Word(p.transpose()),
            Program::Large(p) => Program::Large(p.transpose()),
            Program::Extension(p) => Program::Extension(p.transpose()),
        })
    }

    /// The matrix of the map.
    fn matrix<'py>(&self, py: Python<'py>) -> Answer<'py> {
        program!(&self.0, p => Context::new(py).compute(Effort::Long, Domain::Integers, || p.matrix()))
    }

    /// The outputs for these inputs.
    fn __call__<'py>(&self, inputs: &Bound<'py, PyAny>) -> Answer<'py> {
        let context = Context::new(inputs.py());
        program!(&self.0, p => {
            let inputs = p.ring().read_all(inputs)?;
            context.compute(Effort::Long, p.ring().domain(), || p.run(&inputs))
        }, match Numbers::read(inputs, None)? {
            Numbers::Integers(inputs) => context.compute(Effort::Long, Domain::Integers, || p.run(&inputs)),
            _ => Err(Failure::value("a program over Z takes integers")),
        })
    }
}
