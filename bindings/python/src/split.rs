//! The library's multi-modular split, for `_executor.py`.

use bezout::matrix::DetAlgorithm;
use bezout::split::{Plan, Problem};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::{Failure, Outcome};
use crate::matrix::Matrix;
use crate::output::{Answer, Context};
use crate::poly::Poly;
use crate::rings::Domain;
use crate::run::{Effort, run};
use crate::value::Value;

/// Whether the arguments of a method ask for an executor.
#[inline]
pub fn is_wanted(executor: Option<&Bound<PyAny>>, batches: Option<&Bound<PyAny>>) -> Outcome<bool> {
    match (executor, batches) {
        (None, Some(_)) => Err(Failure::value("batches needs an executor")),
        _ => Ok(executor.is_some()),
    }
}

fn not_integral() -> Failure {
    Failure::value("only a problem over Z can be split")
}

/// One expression in the problem that a tuple of a name and the operands describes.
macro_rules! with_problem {
    ($description:expr, |$problem:ident| $body:expr) => {{
        let (name, operands): (String, Vec<Bound<PyAny>>) = $description.extract()?;
        match (name.as_str(), &operands[..]) {
            ("resultant", [f, g]) => {
                let [f, g] = [f, g].map(|f| f.cast::<Poly>().map_err(PyErr::from));
                let (Value::Integers(f), Value::Integers(g)) = (&f?.get().value, &g?.get().value)
                else {
                    return Err(not_integral());
                };
                let $problem = Problem::resultant(f, g);
                $body
            }
            (name, [a]) => match (name, &a.cast::<Matrix>().map_err(PyErr::from)?.get().value) {
                ("det" | "modular det", Value::Integers(a)) => {
                    let $problem = match name {
                        "det" => Problem::det(a)?,
                        _ => Problem::det_by(a, DetAlgorithm::Modular)?,
                    };
                    $body
                }
                ("charpoly", Value::Integers(a)) => {
                    let $problem = Problem::charpoly(a)?;
                    $body
                }
                _ => Err(not_integral()),
            },
            _ => Err(not_integral()),
        }
    }};
}

/// The images of a problem modulo some primes, as words from their lowest byte. The executor
/// shares out the cores, so one thread does the work.
#[pyfunction]
pub fn _images<'py>(problem: &Bound<'py, PyAny>, primes: Vec<u64>) -> Outcome<Bound<'py, PyBytes>> {
    let py = problem.py();
    let words = with_problem!(problem, |it| Ok(
        run(py, Effort::Alone, || it.images(&primes))??
    ))?;
    Ok(to_bytes(py, words))
}

/// Whether the plan of a problem is work for the executor.
#[pyfunction]
pub fn _has_shares(problem: &Bound<PyAny>) -> Outcome<bool> {
    with_problem!(problem, |it| Ok(it.has_shares()))
}

/// One share of that work, which is named by its index and their number.
#[pyfunction]
pub fn _share<'py>(problem: &Bound<'py, PyAny>, which: [usize; 2]) -> Outcome<Bound<'py, PyBytes>> {
    let (py, [index, count]) = (problem.py(), which);
    let words = with_problem!(problem, |it| Ok(
        run(py, Effort::Alone, || it.share(index, count))??
    ))?;
    Ok(to_bytes(py, words))
}

fn to_bytes(py: Python, words: Vec<u64>) -> Bound<PyBytes> {
    let bytes: Vec<_> = words.into_iter().map(u64::to_le_bytes).collect();
    PyBytes::new(py, bytes.as_flattened())
}

fn from_bytes(bytes: &[u8]) -> Outcome<Vec<u64>> {
    match bytes.as_chunks() {
        (words, []) => Ok(words.iter().copied().map(u64::from_le_bytes).collect()),
        _ => Err(Failure::value("a worker's answer is not whole words")),
    }
}

/// The primes that a problem needs.
#[pyclass(frozen, module = "bezout._native")]
pub struct _Plan(Plan);

#[pymethods]
impl _Plan {
    #[new]
    fn new(problem: &Bound<PyAny>, shares: Vec<Bound<PyBytes>>) -> Outcome<Self> {
        let py = problem.py();
        let shares = shares.iter().map(|share| from_bytes(share.as_bytes()));
        let shares = shares.collect::<Outcome<Vec<_>>>()?;
        with_problem!(problem, |it| Ok(Self(
            run(py, Effort::Long, || it.plan_from(&shares))??
        )))
    }

    fn primes(&self) -> &[u64] {
        self.0.primes()
    }

    /// The answer, from the images of all the primes in order.
    fn combine<'py>(&self, problem: &Bound<'py, PyAny>, images: &[u8]) -> Answer<'py> {
        let words = from_bytes(images)?;
        let context = Context::new(problem.py());
        with_problem!(problem, |it| {
            context.compute(Effort::Long, Domain::Integers, || {
                it.combine(&self.0, &words)
            })
        })
    }
}
