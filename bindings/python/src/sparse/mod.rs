//! The class `SparseMatrix`.

mod build;

use bezout::sparse::BlackBox;
use bezout::{BigRational, RationalMatrix, Ring};
use num_traits::{One, Pow};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyString;

use self::build::{Fractions, Sparses};
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::matrix::{Matrices, Matrix};
use crate::output::{Answer, Context, Output, not_implemented};
use crate::rings::{Domain, ring_argument};
use crate::run::Cost;
use crate::value::Value;

type Sparse<R> = bezout::SparseMatrix<R>;

/// The rows and the columns of some entries.
type Places = (Vec<usize>, Vec<usize>);

/// A sparse matrix over Z, Q or a finite ring. It never changes, and answers as `Matrix` does.
///
/// `source` is a SciPy sparse matrix, a dict from (row, column) to entries, the text of a Matrix
/// Market or SMS file, or whatever `Matrix` takes. A dict needs the `shape`.
#[pyclass(frozen, module = "bezout")]
pub struct SparseMatrix {
    pub value: Value<Sparses>,
}

/// One expression on this matrix over a finite ring, and another over Q.
macro_rules! single {
    ($self:expr, $py:expr, $cost:expr, |$a:ident| $finite:expr, $over_q:expr) => {{
        let $a = &$self.value;
        by_ring!(Context::new($py), $cost, Domain::Rationals, [$a], Finite => $finite, Rationals => $over_q)
    }};
}

/// `apply` on a matrix, or on a flat sequence as one column, whose result is then a list.
pub fn on_columns<'py>(
    right: &Bound<'py, PyAny>,
    domain: Domain,
    apply: impl Fn(&Value<Matrices>) -> Answer<'py>,
) -> Answer<'py> {
    if let Ok(matrix) = right.cast::<Matrix>() {
        return apply(&matrix.get().value);
    }
    match Matrix::column(right, domain.ring().as_ref())? {
        Some(column) => Matrix::flat(&apply(&column.value)?),
        None => apply(&Matrix::read(right, domain.ring())?.value),
    }
}

impl SparseMatrix {
    fn dimensions(&self) -> (usize, usize) {
        each!(&self.value, a => (a.rows(), a.columns()), (a.0.rows(), a.0.columns()))
    }

    /// The rows, the columns and the values of the nonzero entries, as lists.
    fn lists<'py>(&self, py: Python<'py>) -> Outcome<(Vec<usize>, Vec<usize>, Bound<'py, PyAny>)> {
        fn parts<R: Ring>(a: &Sparse<R>) -> (Places, Vec<R::Elem>) {
            a.entries().map(|(i, j, c)| ((i, j), c.clone())).unzip()
        }
        let context = Context::new(py).over(self.value.domain());
        let ((rows, columns), values) = each!(&self.value, a => {
            let (places, values) = parts(a);
            (places, values.output(context)?)
        }, {
            let (places, values) = parts(&a.0);
            let values = Vec::from_iter(values.into_iter().map(|c| BigRational::new(c, a.1.clone())));
            (places, values.output(context)?)
        });
        Ok((rows, columns, values))
    }
}

#[pymethods]
impl SparseMatrix {
    #[new]
    #[pyo3(signature = (source, r#mod=None, shape=None))]
    fn new(
        source: &Bound<PyAny>,
        r#mod: Option<&Bound<PyAny>>,
        shape: Option<&Bound<PyAny>>,
    ) -> Outcome<Self> {
        let (py, ring) = (source.py(), ring_argument(r#mod)?);
        let value = if let Ok(text) = source.cast::<PyString>() {
            Self::parse(py, text.to_str()?, ring)?
        } else if let Ok(other) = source.cast::<Self>() {
            other.get().value.copy_in(ring.as_ref())?
        } else if let Ok(parts) = helper(py, "_sparse", "parts")?
            .call1((source, shape))?
            .cast()
        {
            Self::from_parts(parts, ring)?
        } else {
            Self::from_dense(&Matrix::read(source, ring)?)?
        };
        let matrix = Self { value };
        match shape
            .map(|shape| shape.extract::<[usize; 2]>())
            .transpose()?
        {
            Some(shape) if shape != <[usize; 2]>::from(matrix.dimensions()) => {
                Err(Failure::value("the source has another shape"))
            }
            _ => Ok(matrix),
        }
    }

    /// Tells NumPy to leave the operators to this class.
    #[classattr]
    fn __array_ufunc__() -> Option<()> {
        None
    }

    /// The modulus, or None over Z and Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.value.domain().modulus(py)
    }

    /// The numbers of rows and of columns.
    #[getter]
    fn shape(&self) -> (usize, usize) {
        self.dimensions()
    }

    /// The number of nonzero entries.
    #[getter]
    fn nnz(&self) -> usize {
        each!(&self.value, a => a.nonzeros(), a.0.nonzeros())
    }

    /// The nonzero entries, under their rows and columns.
    fn todict<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(helper(py, "_sparse", "table")?.call1(self.lists(py)?)?)
    }

    /// This matrix as a `scipy.sparse.csr_array` of int64.
    fn to_scipy<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let (rows, columns, values) = self.lists(py)?;
        Ok(helper(py, "_sparse", "to_scipy")?.call1((self.dimensions(), rows, columns, values))?)
    }

    /// This matrix as a `Matrix`.
    fn to_dense<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Unknown, |a| a.to_dense(), a.dense())
    }

    /// The transpose.
    fn transpose<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(
            self,
            py,
            Cost::Product,
            |a| Ok(a.transpose()),
            Ok(Fractions(a.0.transpose(), a.1.clone()))
        )
    }

    /// The determinant.
    fn det<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Unknown, |a| a.det(), {
            a.0.det()
                .map(|det| BigRational::new(det, Pow::pow(&a.1, a.0.rows())))
        })
    }

    /// The proven rank. `Wiedemann.probable_rank` is the Monte Carlo one.
    fn rank<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Unknown, |a| a.rank(), a.0.rank())
    }

    /// A `Matrix` whose rows are a basis of the vectors v with self @ v == 0.
    fn kernel<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Unknown, |a| a.kernel(), a.0.kernel())
    }

    /// The characteristic polynomial det(x*I - self).
    fn charpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(
            self,
            py,
            Cost::Unknown,
            |a| a.charpoly(),
            match a.1.is_one() {
                true => a.0.charpoly().map(Into::into),
                false => a.dense()?.charpoly(),
            }
        )
    }

    /// The monic polynomial of least degree that vanishes at this matrix.
    fn minpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(
            self,
            py,
            Cost::Unknown,
            |a| a.minpoly(),
            a.dense()?.minpoly()
        )
    }

    /// An X with self @ X == right, whose free unknowns are 0: a list for a flat sequence, and
    /// otherwise a `Matrix`.
    fn solve<'py>(&self, right: &Bound<'py, PyAny>) -> Answer<'py> {
        on_columns(right, self.value.domain(), |b| {
            let a = &self.value;
            by_ring!(Context::new(right.py()), Cost::Unknown, Domain::Rationals, [a, b],
                Finite => a.solve(b),
                Rationals => a.0.solve(b.numerator())?.scale(&BigRational::new(a.1.clone(), b.denominator().clone())))
        })
    }

    fn __matmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let (a, context) = (&self.value, Context::new(other.py()));
        if let Ok(other) = other.cast::<Self>() {
            let b = &other.get().value;
            return by_ring!(context, Cost::Unknown, Domain::Rationals, [a, b],
                Finite => a.try_mul(b), Rationals => Fractions::new(a.0.try_mul(&b.0)?, &a.1 * &b.1));
        }
        on_columns(other, a.domain(), |b| {
            by_ring!(context, Cost::Gcd, Domain::Integers, [a, b],
                Integers => a.apply(b),
                Finite => a.apply(b),
                Rationals => RationalMatrix::new(a.0.apply(b.numerator())?, &a.1 * b.denominator()))
        })
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let Ok(sparse) = other.cast::<Self>() else {
            return not_implemented(other.py());
        };
        let (a, b) = (&self.value, &sparse.get().value);
        by_ring!(Context::new(other.py()), Cost::Product, Domain::Rationals, [a, b],
            Finite => a.try_add(b),
            Rationals => Fractions::new(a.0.scale(&b.1).try_add(&b.0.scale(&a.1))?, &a.1 * &b.1))
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        fn negated<R: Ring>(a: &Sparse<R>) -> Sparse<R> {
            a.scale(&a.ring().neg(&a.ring().one()))
        }
        single!(
            self,
            py,
            Cost::Product,
            |a| Ok(negated(a)),
            Ok(Fractions(negated(&a.0), a.1.clone()))
        )
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match other.cast::<Self>() {
            Ok(sparse) => self.__add__(&sparse.get().__neg__(other.py())?),
            Err(_) => not_implemented(other.py()),
        }
    }

    fn __getitem__<'py>(&self, py: Python<'py>, index: &Bound<'py, PyAny>) -> Answer<'py> {
        let (rows, columns) = self.dimensions();
        let (i, j): (Bound<PyAny>, Bound<PyAny>) = index.extract()?;
        let (i, j) = (
            crate::matrix::position(&i, rows)?,
            crate::matrix::position(&j, columns)?,
        );
        let context = Context::new(py).over(self.value.domain());
        Ok(each!(&self.value, a => a.get(i, j)?.output(context)?,
            BigRational::new(a.0.get(i, j)?, a.1.clone()).output(context)?))
    }

    fn __eq__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match other.cast::<Self>() {
            Ok(sparse) => Ok((self.value == sparse.get().value).output(Context::new(other.py()))?),
            Err(_) => not_implemented(other.py()),
        }
    }

    fn __repr__(&self) -> String {
        let ((rows, columns), ring) = (self.dimensions(), self.value.domain());
        format!(
            "<SparseMatrix {rows} x {columns} over {ring}, with {} nonzero entries>",
            self.nnz()
        )
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> Answer<'py> {
        let (py, matrix) = (this.py(), this.get());
        let arguments = (matrix.todict(py)?, matrix.r#mod(py)?, matrix.dimensions());
        Ok((this.get_type(), arguments).into_bound_py_any(py)?)
    }
}
