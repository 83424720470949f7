//! The class `Wiedemann`, and Python's objects as black boxes.

use std::sync::OnceLock;

use bezout::sparse::BlackBox;
use bezout::{Error, Zn};
use pyo3::prelude::*;

use crate::error::{Failure, Outcome};
use crate::matrix::Matrix;
use crate::output::{Answer, Context, Output};
use crate::rings::{Domain, ring_argument};
use crate::run::{Effort, run};
use crate::sparse::{SparseMatrix, on_columns};
use crate::value::Value;

type Block = bezout::Matrix<Zn>;

/// Wiedemann's algorithm, modulo a prime below 2^64, in memory that is linear in the order.
///
/// `operator` is a `SparseMatrix`, or any object with `shape`, `mod` and a product `operator @ block`
/// by a `Matrix`. `probable_rank` also needs its `transpose()`. Every other answer is proven; after
/// a few attempts that prove nothing, a method raises RuntimeError.
#[pyclass(frozen, module = "bezout")]
pub struct Wiedemann {
    operator: Py<PyAny>,
    ring: Zn,
    shape: (usize, usize),
}

/// The operator during one call.
struct Callback<'a> {
    of: &'a Wiedemann,
    transpose: OnceLock<Py<PyAny>>,
    /// What a product raised.
    raised: OnceLock<PyErr>,
}

impl Callback<'_> {
    fn product(&self, block: &Block, is_transposed: bool) -> bezout::Result<Block> {
        let product = |py: Python| -> Outcome<Block> {
            let mut operator = &self.of.operator;
            if is_transposed {
                if self.transpose.get().is_none() {
                    let _ = self.transpose.set(operator.call_method0(py, "transpose")?);
                }
                operator = self.transpose.get().unwrap_or(operator);
            }
            let image = operator
                .bind(py)
                .matmul(block.clone().output(Context::new(py))?)?;
            match Matrix::read(&image, Domain::Residues(&self.of.ring).ring())?.value {
                Value::Residues(image) => Ok(image),
                _ => Err(Failure::value("the product lies in another ring")),
            }
        };
        Python::attach(product).map_err(|failure| {
            let _ = self.raised.set(failure.into());
            Error::Cancelled
        })
    }
}

impl BlackBox<Zn> for Callback<'_> {
    fn ring(&self) -> &Zn {
        &self.of.ring
    }

    fn rows(&self) -> usize {
        self.of.shape.0
    }

    fn columns(&self) -> usize {
        self.of.shape.1
    }

    fn apply(&self, block: &Block) -> bezout::Result<Block> {
        self.product(block, false)
    }

    fn apply_transpose(&self, block: &Block) -> bezout::Result<Block> {
        self.product(block, true)
    }
}

impl Wiedemann {
    fn answer<T: Send>(
        &self,
        py: Python,
        method: impl FnOnce(bezout::sparse::Wiedemann<Zn>) -> bezout::Result<T> + Send,
    ) -> Outcome<T> {
        let callback = Callback {
            of: self,
            transpose: OnceLock::new(),
            raised: OnceLock::new(),
        };
        let sparse = self.operator.bind(py).cast::<SparseMatrix>().ok();
        let a: &(dyn BlackBox<Zn> + Sync) = match sparse.map(|sparse| &sparse.get().value) {
            Some(Value::Residues(a)) => a,
            _ => &callback,
        };
        let answer = run(py, Effort::Long, || {
            method(bezout::sparse::Wiedemann::new(a)?)
        })?;
        match callback.raised.into_inner() {
            Some(error) => Err(error.into()),
            None => Ok(answer?),
        }
    }
}

#[pymethods]
impl Wiedemann {
    #[new]
    fn new(operator: &Bound<PyAny>) -> Outcome<Self> {
        let modulus = Some(operator.getattr("mod")?).filter(|modulus| !modulus.is_none());
        let ring = ring_argument(modulus.as_ref())?
            .ok_or_else(|| Failure::value("the operator needs a modulus"))?;
        let shape = operator.getattr("shape")?.extract()?;
        Ok(Self {
            operator: operator.clone().unbind(),
            ring: ring.into_word()?,
            shape,
        })
    }

    /// The one X with operator @ X == right, which is checked: a list for a flat sequence, and
    /// otherwise a `Matrix`.
    fn solve<'py>(&self, right: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, domain) = (right.py(), Domain::Residues(&self.ring));
        on_columns(right, domain, |b| {
            match b.copy_in(domain.ring().as_ref())? {
                Value::Residues(b) => {
                    Ok(self.answer(py, |w| w.solve(&b))?.output(Context::new(py))?)
                }
                _ => Err(Failure::value("the right side lies in another ring")),
            }
        })
    }

    /// A nonzero v with operator @ v == 0, or None if there is none.
    fn kernel_vector(&self, py: Python) -> Outcome<Option<Vec<u64>>> {
        self.answer(py, |w| w.kernel_vector())
    }

    /// The determinant.
    fn det(&self, py: Python) -> Outcome<u64> {
        self.answer(py, |w| w.det())
    }

    /// The characteristic polynomial, if there are at most a few dozen invariant factors.
    fn charpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(self
            .answer(py, |w| w.charpoly())?
            .output(Context::new(py))?)
    }

    /// The minimal polynomial.
    fn minpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(self.answer(py, |w| w.minpoly())?.output(Context::new(py))?)
    }

    /// The rank, by a Monte Carlo method: never too large, and too small with probability at most
    /// 2**-bits.
    #[pyo3(signature = (bits=64))]
    fn probable_rank(&self, py: Python, bits: u32) -> Outcome<usize> {
        self.answer(py, |w| w.probable_rank(bits))
    }
}
