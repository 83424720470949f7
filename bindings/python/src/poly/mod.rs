//! The class `Poly`.

mod build;
mod operators;

use bezout::RationalPoly;
use bezout::poly::{PolyModulus, RationalModulus};
use num_traits::ToPrimitive;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyIterator;

pub use build::Polys;
use operators::Operator;
pub use operators::shared;

use crate::convert::{Numbers, integer_array, residue_array, scalar};
use crate::error::Outcome;
use crate::output::{Answer, Context, Output, items, not_implemented};
use crate::rings::{Domain, ring_argument};
use crate::run::Cost;
use crate::text::Name;
use crate::value::{Value, integers};
use crate::{helper, pickle, split};

/// A polynomial in one variable over Z, Q, Z/n or F_q. It never changes.
///
/// `source` is the coefficients from the constant term up (a sequence or an array), a text such
/// as "x^2 - 1", a number, or a polynomial of this package or of SymPy. `mod` is a modulus or a
/// `GF`, and `var` names the variable. Without `mod` the ring is the least that holds it.
#[pyclass(frozen, module = "bezout")]
#[derive(Clone)]
pub struct Poly {
    pub value: Value<Polys>,
    pub name: Name,
}

/// One of the macros of `value`, on this polynomial and an argument.
macro_rules! pair {
    ($how:ident, $self:ident, $other:ident, $cost:expr, |$f:ident, $g:ident| $body:expr) => {{
        let other = Poly::argument($other)?;
        let ($f, $g) = (&$self.value, &other.value);
        $how!(shared($other.py(), &[$self, &other])?, $cost, [$f, $g] => $body)
    }};
}

/// The same on this polynomial alone.
macro_rules! single {
    ($how:ident, $self:ident, $py:ident, $cost:expr, |$f:ident| $body:expr) => {{
        let $f = &$self.value;
        $how!(Context::named($py, &$self.name), $cost, [$f] => $body)
    }};
}

/// An expression in a prepared modulus, which is the last operand.
macro_rules! modulo {
    ($context:expr, $cost:expr, [$($x:ident),+; $m:ident] => $body:expr) => {
        by_ring!($context, $cost, Domain::Rationals, [$($x),+, $m],
            Finite => PolyModulus::new($m).and_then(|$m| $body),
            Rationals => RationalModulus::new($m).and_then(|$m| $body))
    };
}

#[pymethods]
impl Poly {
    #[new]
    #[pyo3(signature = (source, r#mod=None, *, var=None))]
    fn new(
        source: &Bound<PyAny>,
        r#mod: Option<&Bound<PyAny>>,
        var: Option<&str>,
    ) -> Outcome<Self> {
        let mut poly = Self::read(source, ring_argument(r#mod)?)?;
        if let Some(var) = var {
            poly.name = Name::new(var)?;
        }
        poly.name.check(poly.value.domain())?;
        Ok(poly)
    }

    /// The polynomial of degree below n that takes the n values at the n points.
    #[staticmethod]
    #[pyo3(signature = (points, values, r#mod=None, *, var="x"))]
    fn interpolate<'py>(
        points: &Bound<'py, PyAny>,
        values: &Bound<'py, PyAny>,
        r#mod: Option<&Bound<PyAny>>,
        var: &str,
    ) -> Answer<'py> {
        let (ring, name) = (ring_argument(r#mod)?, Name::new(var)?);
        let context = Context::named(points.py(), &name);
        let points = Numbers::read(points, ring)?;
        let values = Numbers::read(values, points.domain().ring())?;
        let points = points.joined(values.domain())?;
        let ring = values.domain().ring();
        let domain = Domain::of(ring.as_ref());
        let effort = Cost::Euclid.effort(points.words() + values.words(), domain);
        let Some(ring) = &ring else {
            let (z, [points, values]) =
                (integers()?, [points, values].map(Numbers::into_rationals));
            return context.compute(effort, domain, || {
                RationalPoly::interpolate(&z, &points, &values)
            });
        };
        finite!(ring, ring => {
            let (points, values) = (points.into_elements(ring)?, values.into_elements(ring)?);
            context.compute(effort, domain, || bezout::Poly::interpolate(ring, &points, &values))
        })
    }

    /// The modulus or the field, or None over Z and Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.value.domain().modulus(py)
    }

    /// The name of the variable.
    #[getter]
    fn var(&self) -> &str {
        self.name.as_str()
    }

    /// The least common denominator of the coefficients, which is 1 unless the ring is Q.
    #[getter]
    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let one = bezout::BigInt::ONE;
        self.value
            .fraction()
            .map_or(&one, |parts| parts.1)
            .output(Context::new(py))
    }

    /// The degree, which is -1 for zero.
    fn degree(&self) -> isize {
        self.len() as isize - 1
    }

    /// The coefficients from the constant term up to the leading one. Residues lie in [0, mod).
    fn coeffs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let context = Context::new(py).over(self.value.domain());
        each!(&self.value, f => items(context, f.coefficients()))
    }

    /// The product, as `*` gives it.
    fn mul<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other.py(), Operator::Mul, &*Self::argument(other)?)
    }

    /// The power, modulo the polynomial `rem` if it is given. Then it may be negative.
    #[pyo3(signature = (exponent, rem=None))]
    fn pow<'py>(&self, exponent: &Bound<'py, PyAny>, rem: Option<&Bound<PyAny>>) -> Answer<'py> {
        let (py, f, exponent) = (exponent.py(), &self.value, scalar::integer(exponent)?);
        let Some(rem) = rem else {
            let times = exponent.magnitude().to_f64().unwrap_or(f64::MAX);
            let growth = if f.is_finite() {
                1.0
            } else {
                1.0 + times / 8.0
            };
            let cost = Cost::Nanoseconds(50.0 * f.words() * times * growth);
            return single!(in_ring, self, py, cost, |f| f.pow_integer(&exponent));
        };
        let rem = Self::argument(rem)?;
        let m = &rem.value;
        let cost = match f.is_finite() || m.is_finite() {
            true => {
                Cost::Nanoseconds(50.0 * (f.words() + m.words()) * (exponent.bits() + 10) as f64)
            }
            false => Cost::Unknown,
        };
        modulo!(shared(py, &[self, &rem])?, cost, [f; m] => m.pow(f, &exponent))
    }

    /// The quotient and the remainder, over Q where Z has none.
    fn divrem<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(other.py(), Operator::Both, &*Self::argument(other)?)
    }

    /// The greatest common divisor. It is monic over Q and modulo a prime; over Z it keeps the
    /// common content, and its leading coefficient is positive.
    fn gcd<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let (py, other) = (other.py(), Self::argument(other)?);
        let (f, g) = (&self.value, &other.value);
        by_ring!(shared(py, &[self, &other])?, Cost::Gcd, Domain::Integers, [f, g],
            Integers => Ok(f.gcd(g)), Finite => f.gcd(g), Rationals => Ok(f.gcd(g)))
    }

    /// The monic gcd g, and the least s and t with s * self + t * other == g.
    fn xgcd<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        pair!(in_ring, self, other, Cost::Euclid, |f, g| f.xgcd(g))
    }

    /// The inverse modulo a polynomial. A NotInvertibleError has the common factor.
    fn invmod<'py>(&self, modulus: &Bound<'py, PyAny>) -> Answer<'py> {
        pair!(in_field, self, modulus, Cost::Euclid, |f, g| f.inv_mod(g))
    }

    /// The list of the values at the points. Call the polynomial for the value at one.
    fn eval<'py>(&self, points: &Bound<'py, PyAny>) -> Answer<'py> {
        let ring = self.value.domain().ring();
        self.values(points.py(), Numbers::read(points, ring)?)
    }

    /// This polynomial at `inner`, modulo the polynomial `rem` if it is given.
    #[pyo3(signature = (inner, rem=None))]
    fn compose<'py>(&self, inner: &Bound<'py, PyAny>, rem: Option<&Bound<PyAny>>) -> Answer<'py> {
        let (py, inner) = (inner.py(), Self::argument(inner)?);
        let (f, g) = (&self.value, &inner.value);
        let Some(rem) = rem else {
            let growth = if f.is_finite() { 1.0 } else { f.words() };
            let cost = Cost::Nanoseconds(200.0 * f.words() * g.words() * growth);
            return in_ring!(Context::named(py, &inner.name), cost, [f, g] => f.compose(g));
        };
        let rem = Self::argument(rem)?;
        let m = &rem.value;
        modulo!(shared(py, &[&inner, &rem])?, Cost::Factor, [f, g; m] => m.compose(f, g))
    }

    /// The derivative.
    fn derivative<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Linear, |f| Ok(f.derivative()))
    }

    /// The determinant of Sylvester's matrix, with this polynomial's rows first.
    ///
    /// An `executor` computes its residues, in `batches` tasks.
    #[pyo3(signature = (other, *, executor=None, batches=None))]
    fn resultant<'py>(
        this: &Bound<'py, Self>,
        other: &Bound<'py, PyAny>,
        executor: Option<&Bound<'py, PyAny>>,
        batches: Option<&Bound<'py, PyAny>>,
    ) -> Answer<'py> {
        let (py, poly) = (this.py(), this.get());
        if split::is_wanted(executor, batches)? {
            let other = Self::argument(other)?;
            shared(py, &[poly, &other])?;
            let arguments = (this, other.into_owned(), executor, batches);
            return Ok(helper(py, "_executor", "resultant")?.call1(arguments)?);
        }
        pair!(in_ring, poly, other, Cost::Euclid, |f, g| f.resultant(g))
    }

    /// The discriminant, which is 0 for a constant.
    fn discriminant<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Euclid, |f| f.discriminant())
    }

    /// The subresultant sequence, which starts with the operands.
    fn subresultants<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        pair!(in_ring, self, other, Cost::Factor, |f, g| f
            .subresultants(g))
    }

    /// The constant, and a list of the irreducible factors with their multiplicities.
    ///
    /// Factors are monic modulo a prime, and otherwise primitive with a positive leading
    /// coefficient.
    fn factor<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Factor, |f| f.factor())
    }

    /// The same as `factor`, with the factors of each multiplicity multiplied together.
    fn squarefree<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Euclid, |f| f.squarefree())
    }

    /// The distinct roots in Q or modulo a prime, ascending.
    fn roots<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Factor, |f| f.roots())
    }

    /// Whether this is irreducible over Q or modulo a prime. Constants are not.
    fn irreducible<'py>(&self, py: Python<'py>) -> Answer<'py> {
        single!(in_ring, self, py, Cost::Factor, |f| f.is_irreducible())
    }

    /// The monic polynomial whose roots are the sums of a root of each.
    fn algebraic_sum<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        pair!(in_field, self, other, Cost::Unknown, |f, g| f
            .composed_sum(g))
    }

    /// The monic polynomial whose roots are the products of a root of each.
    fn algebraic_product<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        pair!(in_field, self, other, Cost::Unknown, |f, g| f
            .composed_product(g))
    }

    /// The sums of the k-th powers of the roots, for k from 1 to `count`.
    fn power_sums<'py>(&self, count: &Bound<'py, PyAny>) -> Answer<'py> {
        crate::series::equations::power_sums(self, count)
    }

    /// The monic polynomial of degree n whose first n power sums these are.
    #[staticmethod]
    #[pyo3(signature = (sums, r#mod=None, *, var="x"))]
    fn from_power_sums<'py>(
        sums: &Bound<'py, PyAny>,
        r#mod: Option<&Bound<PyAny>>,
        var: &str,
    ) -> Answer<'py> {
        crate::series::equations::from_power_sums(sums, ring_argument(r#mod)?, &Name::new(var)?)
    }

    /// The coefficients as an array: of int64 or uint64 if they fit, and otherwise of objects.
    fn to_numpy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let (py, poly) = (this.py(), this.get());
        let words = match &poly.value {
            Value::Integers(f) => integer_array(py, f.coefficients()),
            Value::Residues(f) => Some(residue_array(py, f.ring(), f.coefficients())),
            _ => None,
        };
        helper(py, "_numpy", "array")?.call1((this, (poly.len(),), words))
    }

    /// This polynomial as a `sympy.Poly`.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_sympy", "poly")?.call1((this,))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_latex", "polynomial")?.call1((this,))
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
        pickle::reduce(py, &pickle::poly(self))
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        self.text(py)
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let (text, modulus) = (self.text(py)?, self.value.domain().argument());
        Ok(format!("Poly('{text}'{modulus})"))
    }

    fn __hash__(&self, py: Python) -> Outcome<isize> {
        match self.len() {
            0 | 1 => Ok(self.__getitem__(py, 0)?.hash()?),
            _ => Ok(pickle::hash(&pickle::poly(self))),
        }
    }

    fn __eq__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let py = other.py();
        let is_equal = match (other.cast::<Self>(), Self::operand(other)) {
            (Ok(other), _) => {
                let other = other.get();
                self.value == other.value && (self.name == other.name || self.len() <= 1)
            }
            (_, Ok(Some(number))) => self.value.equals(&number.value),
            _ => return not_implemented(py),
        };
        Ok(is_equal.output(Context::new(py))?)
    }

    fn __len__(&self) -> usize {
        self.len()
    }

    /// The coefficient of a power, which is 0 past the degree.
    pub fn __getitem__<'py>(&self, py: Python<'py>, power: isize) -> Answer<'py> {
        let Ok(i) = usize::try_from(power) else {
            return Err(PyIndexError::new_err("a polynomial has no negative powers").into());
        };
        let context = Context::new(py).over(self.value.domain());
        Ok(match &self.value {
            Value::Extension(f) => f
                .coefficients()
                .get(i)
                .cloned()
                .unwrap_or_default()
                .output(context),
            _ if i >= self.len() => 0u64.output(context),
            Value::Large(f) => (&f.coefficients()[i]).output(context),
            Value::Integers(f) => (&f.coefficients()[i]).output(context),
            Value::Residues(f) => f.coefficients()[i].output(context),
            Value::Rationals(f) => {
                let above = &f.numerator().coefficients()[i];
                scalar::lowest_terms(above, f.denominator())?.output(context)
            }
        }?)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.coeffs(py)?.try_iter()
    }

    /// The value at a number, or the composition with a polynomial.
    fn __call__<'py>(&self, point: &Bound<'py, PyAny>) -> Answer<'py> {
        if point.is_instance_of::<Self>() {
            return self.compose(point, None);
        }
        let mut points = Numbers::new(self.value.domain().ring());
        points.push(point)?;
        Ok(self.values(point.py(), points)?.get_item(0)?)
    }

    fn __pos__<'py>(this: Bound<'py, Self>) -> Bound<'py, Self> {
        this
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.right(Operator::Sub, &0u64.output(Context::new(py))?)
    }

    fn __pow__<'py>(
        &self,
        exponent: &Bound<'py, PyAny>,
        rem: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        self.pow(exponent, rem)
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Add, other)
    }

    fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Add, other)
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Sub, other)
    }

    fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Sub, other)
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Mul, other)
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Mul, other)
    }

    fn __truediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Exact, other)
    }

    fn __rtruediv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Exact, other)
    }

    fn __floordiv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Quotient, other)
    }

    fn __rfloordiv__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Quotient, other)
    }

    fn __mod__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Remainder, other)
    }

    fn __rmod__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Remainder, other)
    }

    fn __divmod__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.left(Operator::Both, other)
    }

    fn __rdivmod__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.right(Operator::Both, other)
    }
}
