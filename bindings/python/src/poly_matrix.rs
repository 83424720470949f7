//! The class `PolyMatrix`, and Hermite–Padé approximants.

use std::hash::{DefaultHasher, Hash, Hasher};

use bezout::text::Printer;
use bezout::{BigInt, Integers, RationalPolyMatrix, Ring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::convert::list;
use crate::convert::scalar::natural;
use crate::error::{Failure, Outcome};
use crate::matrix::{Matrix, position};
use crate::output::{Answer, Context, Output, not_implemented, output};
use crate::poly::{Poly, Polys, shared};
use crate::rings::{Domain, Finite, Scalars, ring_argument};
use crate::run::{Cost, Effort, run};
use crate::text::{Name, reading, ring_for};
use crate::value::{Family, Value, integers, words};

/// Matrices of polynomials.
#[derive(Clone, PartialEq)]
pub struct PolyMatrices;

impl Family for PolyMatrices {
    type Over<R: Ring> = bezout::PolyMatrix<R>;
    type Q = RationalPolyMatrix;

    fn parts(a: &Self::Q) -> (&Self::Over<Integers>, &BigInt) {
        (a.numerator(), a.denominator())
    }

    fn into_numerator(a: Self::Q) -> Self::Over<Integers> {
        a.into_parts().0
    }

    fn ring<R: Ring>(a: &Self::Over<R>) -> &R {
        a.ring()
    }

    fn map<R: Ring, S: Ring>(
        a: &Self::Over<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Self::Over<S>> {
        let coefficients = a.coefficients().iter().map(image).collect();
        bezout::PolyMatrix::from_coefficients(ring, a.rows(), a.columns(), coefficients)
    }

    fn integer_words(a: &Self::Over<Integers>) -> u64 {
        words(a.coefficients())
    }

    fn count<R: Ring>(a: &Self::Over<R>) -> usize {
        a.coefficients().len()
    }
}

impl<R: Scalars> Output for bezout::PolyMatrix<R> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        R::value::<PolyMatrices>(self).output(context)
    }
}

output! {
    bezout::PolyMatrix<Integers>: |a, context| Value::<PolyMatrices>::Integers(a).output(context);
    RationalPolyMatrix: |a, context| Value::<PolyMatrices>::rational(a).output(context);
    Value<PolyMatrices>: |value, context| {
        let name = context.names[0].clone();
        PolyMatrix { value, name }.into_bound_py_any(context.py)
    };
}

/// Polynomials in one ring, no less than `least`, and the name of their variable.
pub fn in_one_ring(py: Python, all: &[Poly], least: Domain) -> Outcome<(Vec<Value<Polys>>, Name)> {
    let domain = all
        .iter()
        .try_fold(least, |domain, f| domain.join(f.value.domain()))?;
    let name = match all {
        [] => Name::X,
        _ => shared(py, &Vec::from_iter(all))?.names[0].clone(),
    };
    let values = all.iter().map(|f| Ok(f.value.to(domain)?.into_owned()));
    Ok((values.collect::<Outcome<_>>()?, name))
}

/// The polynomials among `$values` that are of the variant `$kind`.
macro_rules! of_kind {
    ($values:expr, $kind:ident) => {
        Vec::from_iter($values.iter().filter_map(|value| match value {
            Value::$kind(f) => Some(f.clone()),
            _ => None,
        }))
    };
}

/// One expression on a list of polynomials in a finite ring, and another over Q.
macro_rules! with_polys {
    ($values:expr, $all:ident => $body:expr, $over_q:expr) => {
        match $values.first() {
            Some(Value::Residues(_)) => with_polys!(@ $values, Residues, $all, $body),
            Some(Value::Large(_)) => with_polys!(@ $values, Large, $all, $body),
            Some(Value::Extension(_)) => with_polys!(@ $values, Extension, $all, $body),
            _ => with_polys!(@ $values, Rationals, $all, $over_q),
        }
    };
    (@ $values:expr, $kind:ident, $all:ident, $body:expr) => {{
        let $all = of_kind!($values, $kind);
        $body
    }};
}

/// The items of a sequence, each as the constructor of `Poly` takes it.
fn polys(items: &Bound<PyAny>, ring: Option<&Finite>) -> Outcome<Vec<Poly>> {
    if items.is_instance_of::<PyString>() {
        return Err(Failure::expected("a sequence of polynomials", items));
    }
    let read = |item: PyResult<Bound<PyAny>>| {
        items.py().check_signals()?;
        Poly::read(&item?, ring.cloned())
    };
    items.try_iter()?.map(read).collect()
}

/// A Hermite–Padé approximant: polynomials p of at most these degrees, not all zero, such that the
/// sum of p[i] * series[i] vanishes to the order sum(degrees) + len(degrees) - 1.
///
/// Each series is anything that `Poly` takes. Over Q the result has coprime integer coefficients.
#[pyfunction]
#[pyo3(signature = (series, degrees, r#mod=None))]
pub fn hermite_pade<'py>(
    series: &Bound<'py, PyAny>,
    degrees: Vec<isize>,
    r#mod: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let (py, all) = (series.py(), polys(series, ring_argument(r#mod)?.as_ref())?);
    let degrees = degrees.into_iter().map(|d| natural(d, "a degree"));
    let degrees = degrees.collect::<Outcome<Vec<_>>>()?;
    let (values, name) = in_one_ring(py, &all, Domain::Rationals)?;
    let (context, domain) = (
        Context::named(py, &name),
        values.first().map_or(Domain::Rationals, Value::domain),
    );
    with_polys!(values, all =>
        context.compute(Effort::Long, domain, || bezout::Poly::hermite_pade(&all, &degrees)),
        context.compute(Effort::Long, domain, || bezout::RationalPoly::hermite_pade(&all, &degrees)))
}

/// A matrix of polynomials in one variable over Z, Q, Z/n or F_q. It never changes.
///
/// `source` is a text such as "[x, 1; 2, x + 1]", a `Matrix`, or a sequence of rows whose entries
/// are anything that `Poly` takes.
#[pyclass(frozen, module = "bezout")]
#[derive(Clone)]
pub struct PolyMatrix {
    value: Value<PolyMatrices>,
    name: Name,
}

impl PolyMatrix {
    fn parse(py: Python, source: &str, ring: Option<Finite>) -> Outcome<Self> {
        let text = reading(py, || {
            Domain::of(ring.as_ref()).reader()?.poly_matrix(source)
        })?;
        let ring = ring_for(ring, text.modulus())?;
        let value = reading(py, || match &ring {
            Some(ring) => finite!(ring, ring => text.over(ring).map(|a| Value::finite(ring, a))),
            None => text.over_rationals().map(Value::rational),
        })?;
        let name = text.variable().map_or(Name::X, Name::known);
        Ok(Self { value, name })
    }

    fn from_entries(
        py: Python,
        [rows, columns]: [usize; 2],
        all: &[Poly],
        ring: Option<&Finite>,
    ) -> Outcome<Self> {
        let (values, name) = in_one_ring(py, all, Domain::Rationals)?;
        let value: Value<PolyMatrices> = with_polys!(values, all =>
            Value::finite(all[0].ring(), bezout::PolyMatrix::new(all[0].ring(), rows, columns, &all)?),
            Value::rational(RationalPolyMatrix::from_entries(&integers()?, rows, columns, &all)?));
        let value = value.copy_in(ring)?;
        Ok(Self { value, name })
    }

    fn read(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        if let Ok(text) = source.cast::<PyString>() {
            return Self::parse(source.py(), text.to_str()?, ring);
        } else if let Ok(a) = source.cast::<Self>().map(Bound::get) {
            let (value, name) = (a.value.copy_in(ring.as_ref())?, a.name.clone());
            return Ok(Self { value, name });
        } else if let Ok(a) = source.cast::<Matrix>().map(Bound::get) {
            let value: Value<PolyMatrices> = match a.value.fraction() {
                Some((top, bottom)) => {
                    Value::rational(RationalPolyMatrix::new(top.clone().into(), bottom.clone())?)
                }
                None => if_finite!(&a.value, a => Value::finite(a.ring(), a.clone().into()),
                    return Err(a.value.domain().unsupported())),
            };
            let (value, name) = (value.copy_in(ring.as_ref())?, Name::X);
            return Ok(Self { value, name });
        }
        let (mut all, mut rows, mut columns) = (Vec::new(), 0, 0);
        for row in source.try_iter()? {
            let row = polys(&row?, ring.as_ref())?;
            if rows > 0 && row.len() != columns {
                let (number, found) = (rows + 1, row.len());
                let reason = format!(
                    "ragged rows: row {number} has {found} entries, and the first has {columns}"
                );
                return Err(Failure::value(reason));
            }
            (rows, columns) = (rows + 1, row.len());
            all.extend(row);
        }
        Self::from_entries(source.py(), [rows, columns], &all, ring.as_ref())
    }

    /// The context for a result in the variable that two operands share. Constants have any.
    fn shared<'a, 'py>(&'a self, py: Python<'py>, other: &'a Self) -> Outcome<Context<'a, 'py>> {
        match [self, other].map(|a| a.degree() > 0) {
            [true, true] if self.name != other.name => Err(Failure::value(format!(
                "the operands have different variables, {} and {}",
                self.name.as_str(),
                other.name.as_str()
            ))),
            [false, true] => Ok(Context::named(py, &other.name)),
            _ => Ok(Context::named(py, &self.name)),
        }
    }

    /// A `PolyMatrix` or a `Matrix`, and `None` for anything else.
    fn operand(object: &Bound<PyAny>) -> Outcome<Option<Self>> {
        let is_known = object.is_instance_of::<Self>() || object.is_instance_of::<Matrix>();
        is_known.then(|| Self::read(object, None)).transpose()
    }

    fn times<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        in_ring!(self.shared(py, other)?, Cost::Elimination, [a, b] => a.try_mul(b))
    }

    fn text(&self, py: Python, name: &Name) -> Outcome<String> {
        let printer = Printer::new()?.with_variable(name.as_str());
        let effort = Cost::Gcd.effort(self.value.words(), self.value.domain());
        run(
            py,
            effort,
            || each!(&self.value, a => printer.poly_matrix(a).to_string(), printer.rational_poly_matrix(a).to_string()),
        )
    }
}

/// One expression on this matrix, which must be over a finite ring.
macro_rules! over_field {
    ($self:ident, $py:ident, |$a:ident| $body:expr) => {{
        let $a = &$self.value;
        by_ring!(Context::named($py, &$self.name), Cost::Unknown, Domain::Integers, [$a], Finite => $body)
    }};
}

#[pymethods]
impl PolyMatrix {
    #[new]
    #[pyo3(signature = (source, r#mod=None))]
    fn new(source: &Bound<PyAny>, r#mod: Option<&Bound<PyAny>>) -> Outcome<Self> {
        Self::read(source, ring_argument(r#mod)?)
    }

    /// The modulus or the field, or None over Z and Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.value.domain().modulus(py)
    }

    /// The numbers of rows and of columns.
    #[getter]
    fn shape(&self) -> (usize, usize) {
        each!(&self.value, a => (a.rows(), a.columns()))
    }

    /// The greatest degree of an entry, or -1 for a zero matrix.
    fn degree(&self) -> isize {
        each!(&self.value, a => a.degree(), a.numerator().degree()).map_or(-1, |d| d as isize)
    }

    /// The rows, each as a list of `Poly`.
    fn tolist<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let ((rows, columns), context) = (self.shape(), Context::named(py, &self.name));
        each!(&self.value, a => {
            let entries = a.entries();
            list(py, 0..rows, |i| entries[i * columns..][..columns].to_vec().output(context))
        })
    }

    /// The transpose.
    fn transpose<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let a = &self.value;
        in_ring!(Context::named(py, &self.name), Cost::Linear, [a] => Ok(a.transpose()))
    }

    /// The determinant.
    fn det<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let a = &self.value;
        in_ring!(Context::named(py, &self.name), Cost::Factor, [a] => a.det())
    }

    /// The solution X of self @ X = right, for a square matrix that is not singular, as a matrix of
    /// numerators and their least common denominator. `right` is anything that the constructor takes.
    fn solve<'py>(&self, right: &Bound<'py, PyAny>) -> Answer<'py> {
        let other = Self::read(right, self.value.domain().ring())?;
        let (a, b) = (&self.value, &other.value);
        in_ring!(self.shared(right.py(), &other)?, Cost::Factor, [a, b] => a.solve(b))
    }

    /// The rank, over a finite field.
    fn rank<'py>(&self, py: Python<'py>) -> Answer<'py> {
        over_field!(self, py, |a| a.rank())
    }

    /// A matrix whose rows are a basis of the right kernel, over a finite field.
    fn kernel<'py>(&self, py: Python<'py>) -> Answer<'py> {
        over_field!(self, py, |a| a.kernel())
    }

    /// The inverse as a power series, to so many terms, over a finite field.
    fn inverse_series<'py>(&self, py: Python<'py>, terms: isize) -> Answer<'py> {
        let terms = natural(terms, "the number of terms")?;
        over_field!(self, py, |a| a.inverse_series(terms))
    }

    /// A minimal basis of the rows p with p @ self = 0 modulo x^order, over a finite field, and the
    /// shifted degrees of its rows. It is in ordered weak Popov form, or else in Popov form.
    #[pyo3(signature = (order, shift=None, *, popov=false))]
    fn approximant_basis<'py>(
        &self,
        py: Python<'py>,
        order: isize,
        shift: Option<Vec<i64>>,
        popov: bool,
    ) -> Answer<'py> {
        let (order, shift) = (
            natural(order, "the order")?,
            shift.unwrap_or_else(|| vec![0; self.shape().0]),
        );
        over_field!(self, py, |a| {
            let (basis, degrees) = match popov {
                true => a.popov_approximant_basis(order, &shift)?,
                false => a.approximant_basis(order, &shift)?,
            };
            Ok((basis, Vec::from_iter(degrees.into_iter().map(BigInt::from))))
        })
    }

    fn __getitem__<'py>(&self, index: (Bound<'py, PyAny>, Bound<'py, PyAny>)) -> Answer<'py> {
        let ((rows, columns), context) = (self.shape(), Context::named(index.0.py(), &self.name));
        let (i, j) = (position(&index.0, rows)?, position(&index.1, columns)?);
        let entry = each!(&self.value, a => a.get(i, j).map(|f| f.output(context)));
        Ok(entry.expect("the position is within the matrix")?)
    }

    fn __add__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        in_ring!(self.shared(py, other)?, Cost::Linear, [a, b] => a.try_add(b))
    }

    fn __sub__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        in_ring!(self.shared(py, other)?, Cost::Linear, [a, b] => a.try_sub(b))
    }

    fn __matmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match Self::operand(other)? {
            Some(right) => self.times(other.py(), &right),
            None => not_implemented(other.py()),
        }
    }

    fn __rmatmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        match Self::operand(other)? {
            Some(left) => left.times(other.py(), self),
            None => not_implemented(other.py()),
        }
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.value == other.value && (self.name == other.name || self.degree() <= 0)
    }

    fn __hash__(&self, py: Python) -> Outcome<u64> {
        let mut hasher = DefaultHasher::new();
        self.text(py, &Name::X)?.hash(&mut hasher);
        Ok(hasher.finish())
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        self.text(py, &self.name)
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        Ok(format!(
            "PolyMatrix('{}'{})",
            self.__str__(py)?,
            self.value.domain().argument()
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyTuple>> {
        Ok((py.get_type::<Self>(), (self.__str__(py)?, self.r#mod(py)?)).into_pyobject(py)?)
    }
}
