//! The class `Matrix`.

mod build;
mod operators;

use bezout::{BigInt, BigRational, Error, LllOptions, RationalMatrix};
use num_traits::{Signed, ToPrimitive, Zero};
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyTuple};

pub use build::Matrices;
pub use operators::position;

use crate::convert::{integer_array, list, residue_array, scalar};
use crate::error::{Failure, Outcome};
use crate::field::Element;
use crate::output::{Answer, Context, Output, not_implemented};
use crate::rings::{Domain, ring_argument};
use crate::run::Cost;
use crate::value::{Value, integers};
use crate::{helper, pickle, split};

/// A dense matrix over Z, Q, Z/n or F_q. It never changes.
///
/// `source` is a sequence of rows, an array, a text such as "[1, 2; 3, 4]", or a matrix of this
/// package or of SymPy. `mod` is a modulus or a `GF`. Without it the ring is the least that holds
/// the entries.
#[pyclass(frozen, module = "bezout")]
pub struct Matrix {
    pub value: Value<Matrices>,
}

/// One expression on this matrix, over whichever ring it has.
macro_rules! single {
    ($self:expr, $py:ident, $cost:expr, |$a:ident| $body:expr) => {{
        let $a = &$self.value;
        in_ring!(Context::new($py), $cost, [$a] => $body)
    }};
}

/// The same for Z and Q alone.
macro_rules! lattice {
    ($self:ident, $py:ident, |$a:ident| $over_z:expr, $over_q:expr) => {{
        let $a = &$self.value;
        if $a.is_finite() {
            return Err(Failure::value("this needs a matrix over Z or Q, without a modulus"));
        }
        by_ring!(Context::new($py), Cost::Lattice, Domain::Integers, [$a],
            Integers => $over_z, Rationals => $over_q)
    }};
}

fn dimension(value: isize) -> Outcome<usize> {
    crate::convert::scalar::natural(value, "a dimension")
}

#[pymethods]
impl Matrix {
    #[new]
    #[pyo3(signature = (source, r#mod=None))]
    fn new(source: &Bound<PyAny>, r#mod: Option<&Bound<PyAny>>) -> Outcome<Self> {
        Self::read(source, ring_argument(r#mod)?)
    }

    /// The zero matrix of this shape.
    #[staticmethod]
    #[pyo3(signature = (rows, columns, r#mod=None))]
    fn zeros(rows: isize, columns: isize, r#mod: Option<&Bound<PyAny>>) -> Outcome<Self> {
        let (rows, columns) = (dimension(rows)?, dimension(columns)?);
        let value = match ring_argument(r#mod)? {
            Some(ring) => {
                finite!(&ring, ring => Value::finite(ring, bezout::Matrix::zero(ring, rows, columns)?))
            }
            None => Value::Integers(bezout::Matrix::zero(&integers()?, rows, columns)?),
        };
        Ok(Self { value })
    }

    /// The identity matrix of this order.
    #[staticmethod]
    #[pyo3(signature = (order, r#mod=None))]
    fn identity(order: isize, r#mod: Option<&Bound<PyAny>>) -> Outcome<Self> {
        let order = dimension(order)?;
        let value = match ring_argument(r#mod)? {
            Some(ring) => {
                finite!(&ring, ring => Value::finite(ring, bezout::Matrix::identity(ring, order)?))
            }
            None => Value::Integers(bezout::Matrix::identity(&integers()?, order)?),
        };
        Ok(Self { value })
    }

    /// The modulus or the field, or None over Z and Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.value.domain().modulus(py)
    }

    /// The numbers of rows and of columns.
    #[getter]
    fn shape(&self) -> (usize, usize) {
        self.dimensions()
    }

    /// The least common denominator of the entries, which is 1 unless the ring is Q.
    #[getter]
    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let one = BigInt::ONE;
        self.value
            .fraction()
            .map_or(&one, |parts| parts.1)
            .output(Context::new(py))
    }

    /// The rows, each as a list. Residues lie in [0, mod).
    fn tolist<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (rows, columns) = self.dimensions();
        list(py, 0..rows, |i| self.run_of(py, i * columns, columns))
    }

    /// The transpose.
    fn transpose<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Linear, |a| Ok(a.transpose()))
    }

    /// The product by a matrix, as `*` and `@` give it.
    fn mul<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.times(other.py(), Self::argument(other)?)
    }

    /// The power. A negative one is that of the inverse.
    fn pow<'py>(&self, exponent: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, exponent, a) = (exponent.py(), scalar::integer(exponent)?, &self.value);
        let times = match a.is_finite() {
            true => exponent.bits() as f64,
            false => exponent.magnitude().to_f64().unwrap_or(f64::MAX),
        };
        let cost = Cost::Nanoseconds(10.0 * a.words().powf(1.5) * (times + 1.0));
        if !exponent.is_negative() {
            return single!(self, py, cost, |a| a.pow_integer(&exponent));
        }
        single!(self, py, cost, |a| a.inverse()?.pow_integer(&-&exponent))
    }

    /// The determinant.
    ///
    /// An `executor` computes its residues, in `batches` tasks. Where it pays on one machine, this
    /// process first finds a divisor, which leaves few residues; `divisor=False` skips that, and
    /// gives all the work to the executor.
    #[pyo3(signature = (*, executor=None, batches=None, divisor=true))]
    fn det<'py>(
        this: &Bound<'py, Self>,
        executor: Option<&Bound<'py, PyAny>>,
        batches: Option<&Bound<'py, PyAny>>,
        divisor: bool,
    ) -> Answer<'py> {
        let py = this.py();
        if split::is_wanted(executor, batches)? {
            return Ok(helper(py, "_executor", "det")?.call1((this, executor, batches, divisor))?);
        }
        single!(this.get(), py, Cost::Elimination, |a| a.det())
    }

    /// The characteristic polynomial det(x*I - self).
    ///
    /// An `executor` computes its residues, in `batches` tasks.
    #[pyo3(signature = (*, executor=None, batches=None))]
    fn charpoly<'py>(
        this: &Bound<'py, Self>,
        executor: Option<&Bound<'py, PyAny>>,
        batches: Option<&Bound<'py, PyAny>>,
    ) -> Answer<'py> {
        let py = this.py();
        if split::is_wanted(executor, batches)? {
            return Ok(helper(py, "_executor", "charpoly")?.call1((this, executor, batches))?);
        }
        single!(this.get(), py, Cost::Elimination, |a| a.charpoly())
    }

    /// The monic polynomial of least degree that vanishes at this matrix.
    fn minpoly<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Elimination, |a| a.minpoly())
    }

    /// The rank.
    fn rank<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Elimination, |a| a.rank())
    }

    /// The inverse, over Q where Z has none.
    fn inverse<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Elimination, |a| a.inverse())
    }

    /// The reduced row echelon form, with its zero rows.
    fn rref<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(self, py, Cost::Elimination, |a| a.rref())
    }

    /// An X with self @ X == right, whose free unknowns are 0: a list for a flat sequence, and
    /// otherwise a matrix.
    fn solve<'py>(&self, right: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, ring) = (right.py(), self.value.domain().ring());
        let solve = |right: &Self| -> Answer<'py> {
            let (a, b) = (&self.value, &right.value);
            in_ring!(Context::new(py), Cost::Elimination, [a, b] => a.solve(b))
        };
        if let Ok(matrix) = right.cast::<Self>() {
            return solve(matrix.get());
        }
        match Self::column(right, ring.as_ref())? {
            Some(column) => Self::flat(&solve(&column)?),
            None => solve(&Self::read(right, ring)?),
        }
    }

    /// A matrix whose rows are a basis of the vectors v with self @ v == 0.
    fn kernel<'py>(&self, py: Python<'py>) -> Answer<'py> {
        // One short row has a large kernel.
        let (rows, columns) = self.dimensions();
        let cost = if columns > 64 * (rows + 1) {
            Cost::Unknown
        } else {
            Cost::Elimination
        };
        single!(self, py, cost, |a| a.kernel())
    }

    /// An LLL-reduced basis of the lattice of the rows, which may be dependent.
    #[pyo3(signature = (*, delta=0.99, eta=0.51))]
    fn lll<'py>(&self, py: Python<'py>, delta: f64, eta: f64) -> Answer<'py> {
        let options = LllOptions::new(delta, eta)?;
        lattice!(
            self,
            py,
            |a| Ok(a.lll_with(&options)),
            RationalMatrix::new(a.numerator().lll_with(&options), a.denominator().clone())
        )
    }

    /// The Hermite form, by rows.
    fn hnf<'py>(&self, py: Python<'py>) -> Answer<'py> {
        lattice!(self, py, |a| a.hnf(), a.hnf())
    }

    /// The diagonal of the Smith form, as a list.
    fn snf<'py>(&self, py: Python<'py>) -> Answer<'py> {
        lattice!(self, py, |a| a.snf(), a.snf())
    }

    /// The entries as an array: of int64 or uint64 if they fit, and otherwise of objects.
    fn to_numpy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let (py, matrix) = (this.py(), this.get());
        let words = match &matrix.value {
            Value::Integers(a) => integer_array(py, a.entries()),
            Value::Residues(a) => Some(residue_array(py, a.ring(), a.entries())),
            _ => None,
        };
        helper(py, "_numpy", "array")?.call1((this, matrix.dimensions(), words))
    }

    /// This matrix as a `sympy.Matrix`. Residues become integers.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_sympy", "matrix")?.call1((this,))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_latex", "matrix")?.call1((this,))
    }

    #[pyo3(signature = (dtype=None, copy=None))]
    fn __array__<'py>(
        this: &Bound<'py, Self>,
        dtype: Option<&Bound<'py, PyAny>>,
        copy: Option<bool>,
    ) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_numpy", "cast")?.call1((Self::to_numpy(this)?, dtype, copy))
    }

    /// NumPy's numbers leave their operators to this class.
    #[classattr]
    fn __array_ufunc__(py: Python) -> Py<PyAny> {
        py.None()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        pickle::reduce(py, &pickle::matrix(self))
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        self.text(py, false)
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let ((rows, columns), modulus) = (self.dimensions(), self.value.domain().argument());
        Ok(match self.value {
            _ if rows == 0 || columns == 0 => format!("Matrix.zeros({rows}, {columns}{modulus})"),
            Value::Rationals(_) => format!("Matrix('{}')", self.text(py, true)?),
            Value::Extension(_) => format!("Matrix('{}'{modulus})", self.text(py, false)?),
            _ => format!("Matrix({}{modulus})", self.text(py, true)?),
        })
    }

    fn __hash__(&self) -> isize {
        pickle::hash(&pickle::matrix(self))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.value == other.value
    }

    fn __len__(&self) -> usize {
        self.dimensions().0
    }

    /// An entry for two indices, and a row as a list for one.
    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, (rows, columns)) = (index.py(), self.dimensions());
        if !index.is_instance_of::<PyTuple>() {
            return Ok(self.run_of(py, position(index, rows)? * columns, columns)?);
        }
        let (i, j): (Bound<PyAny>, Bound<PyAny>) = index.extract()?;
        let place = position(&i, rows)? * columns + position(&j, columns)?;
        Ok(self.run_of(py, place, 1)?.get_item(0)?)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.tolist(py)?.try_iter()
    }

    fn __pos__<'py>(this: Bound<'py, Self>) -> Bound<'py, Self> {
        this
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.scaled(py, &BigInt::from(-1).into())
    }

    fn __add__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        in_ring!(Context::new(py), Cost::Linear, [a, b] => a.try_add(b))
    }

    fn __sub__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        in_ring!(Context::new(py), Cost::Linear, [a, b] => a.try_sub(b))
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match other.cast::<Self>() {
            Ok(matrix) => self.times(other.py(), matrix.get()),
            Err(_) => self.times_number(other),
        }
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.times_number(other)
    }

    fn __truediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        if other.is_instance_of::<Element>() {
            return self.times_number(&other.pow(-1, other.py().None())?);
        }
        match scalar::try_rational(other)? {
            Some(divisor) if divisor.is_zero() => Err(Error::DivisionByZero.into()),
            Some(divisor) => self.scaled(other.py(), &BigRational::recip(&divisor)),
            None => not_implemented(other.py()),
        }
    }

    /// The product by a matrix, or by a flat sequence, which gives a list.
    fn __matmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        if let Ok(matrix) = other.cast::<Self>() {
            return self.times(other.py(), matrix.get());
        }
        match Self::column(other, self.value.domain().ring().as_ref())? {
            Some(column) => Self::flat(&self.times(other.py(), &column)?),
            None => not_implemented(other.py()),
        }
    }

    fn __pow__<'py>(
        &self,
        exponent: &Bound<'py, PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        let Some(ring) = ring_argument(modulus)? else {
            return self.pow(exponent);
        };
        let value = self.value.copy_in(Some(&ring))?;
        Self { value }.pow(exponent)
    }
}
