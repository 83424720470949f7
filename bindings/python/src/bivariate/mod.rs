//! The class `Bivariate`, and plane curves.

mod build;
mod implicit;

use bezout::bivariate::Intersection;
use bezout::bivariate::RationalBivariate;
use bezout::text::Printer;
use bezout::{BigInt, Ring};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use build::Bivariates;
pub use build::plane;
pub use implicit::implicitize;

use crate::convert::scalar;
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, Output, not_implemented};
use crate::poly::Poly;
use crate::rings::{Domain, ring_argument};
use crate::run::{Cost, run};
use crate::text::Name;
use crate::value::Value;
use crate::{helper, pickle};

/// A polynomial in two variables over Z, Q, Z/n or F_q. It never changes.
///
/// `source` is a text such as "x^2 + y^2 - 1", a dict that maps (i, j) to the coefficient of
/// x^i * y^j, a number, or a polynomial of this package or of SymPy. `vars` names the variables.
/// By default they are those of the source in alphabetical order, made up to two with x and y.
#[pyclass(frozen, module = "bezout")]
#[derive(Clone, PartialEq)]
pub struct Bivariate {
    pub value: Value<Bivariates>,
    pub names: [Name; 2],
}

/// f + `sign` · g.
fn sum(
    f: &RationalBivariate,
    sign: i8,
    g: &RationalBivariate,
) -> bezout::Result<RationalBivariate> {
    let left = f.numerator().scale(g.denominator());
    let right = g.numerator().scale(&(f.denominator() * sign));
    let below = left.ring().mul(f.denominator(), g.denominator());
    RationalBivariate::new(left.try_add(&right)?, below)
}

fn parts<R: Ring>(points: Intersection<R>) -> Parts<bezout::Poly<R>> {
    let all = [
        points.eliminant(),
        points.x(),
        points.y(),
        points.denominator(),
    ];
    all.map(Clone::clone).into()
}

type Parts<T> = (T, T, T, T);

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Sub,
    Mul,
}

impl Bivariate {
    fn context<'py>(&self, py: Python<'py>) -> Context<'_, 'py> {
        Context::plane(py, self.names.each_ref())
    }

    fn apply<'py>(
        &self,
        operator: Operator,
        other: &Bound<'py, PyAny>,
        is_reflected: bool,
    ) -> Answer<'py> {
        let (context, Some(other)) = (self.context(other.py()), self.operand(other)?) else {
            return not_implemented(other.py());
        };
        let (f, g) = if is_reflected {
            (&*other, &self.value)
        } else {
            (&self.value, &*other)
        };
        match operator {
            Operator::Add => by_ring!(context, Cost::Linear, Domain::Integers, [f, g],
                Integers => f.try_add(g), Finite => f.try_add(g), Rationals => sum(f, 1, g)),
            Operator::Sub => by_ring!(context, Cost::Linear, Domain::Integers, [f, g],
                Integers => f.try_sub(g), Finite => f.try_sub(g), Rationals => sum(f, -1, g)),
            Operator::Mul => in_ring!(context, Cost::Euclid, [f, g] => f.try_mul(g)),
        }
    }
}

#[pymethods]
impl Bivariate {
    #[new]
    #[pyo3(signature = (source, r#mod=None, *, vars=None))]
    fn new(
        source: &Bound<PyAny>,
        r#mod: Option<&Bound<PyAny>>,
        vars: Option<[String; 2]>,
    ) -> Outcome<Self> {
        let f = Self::read(source, ring_argument(r#mod)?, vars.map(plane).transpose()?)?;
        (f.names.iter()).try_for_each(|name| name.check(f.value.domain()))?;
        Ok(f)
    }

    /// The modulus or the field, or None over Z and Q.
    #[getter]
    fn r#mod<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.value.domain().modulus(py)
    }

    /// The names of the two variables.
    #[getter]
    fn vars(&self) -> (&str, &str) {
        self.names.each_ref().map(Name::as_str).into()
    }

    /// A dict that maps (i, j) to the coefficient of x^i * y^j, if that is not 0.
    fn terms<'py>(&self, py: Python<'py>) -> Outcome<Bound<'py, PyDict>> {
        let (terms, context) = (PyDict::new(py), Context::new(py).over(self.value.domain()));
        each!(&self.value, f =>
        for (i, j, c) in f.terms() {
            terms.set_item((i, j), c.output(context)?)?;
        },
        for (i, j, c) in f.numerator().terms() {
            terms.set_item((i, j), scalar::lowest_terms(c, f.denominator())?.output(context)?)?;
        });
        Ok(terms)
    }

    /// The total degree, which is -1 for zero.
    fn degree(&self) -> isize {
        let degree = each!(&self.value, f => f.total_degree(), f.numerator().total_degree());
        degree.map_or(-1, |degree| degree as isize)
    }

    /// The product, as `*` gives it.
    fn mul<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.argument(other)?;
        self.apply(Operator::Mul, other, false)
    }

    /// The greatest common divisor.
    fn gcd<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let (f, g) = (&self.value, self.argument(other)?);
        in_ring!(self.context(other.py()), Cost::Factor, [f, g] => f.gcd(g))
    }

    /// The constant, and a list of the irreducible factors with their multiplicities. It needs a
    /// finite field. The first printed term of each factor has the coefficient 1.
    fn factor<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let f = &self.value;
        by_ring!(self.context(py), Cost::Unknown, Domain::Integers, [f], Finite => f.factor())
    }

    /// The same as `factor`, with the factors of each multiplicity multiplied together.
    fn squarefree<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let f = &self.value;
        by_ring!(self.context(py), Cost::Unknown, Domain::Integers, [f], Finite => f.squarefree())
    }

    /// Whether this is irreducible over its finite field. Constants are not.
    fn irreducible<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let f = &self.value;
        by_ring!(self.context(py), Cost::Unknown, Domain::Integers, [f], Finite => f.is_irreducible())
    }

    /// The resultant with respect to the variable `var`: a Poly in the other one.
    fn resultant<'py>(&self, other: &Bound<'py, PyAny>, var: &str) -> Answer<'py> {
        let (py, f, g, [x, y]) = (other.py(), &self.value, self.argument(other)?, &self.names);
        if var == y.as_str() {
            in_ring!(Context::named(py, x), Cost::Unknown, [f, g] => f.resultant(g))
        } else if var == x.as_str() {
            in_ring!(Context::named(py, y), Cost::Unknown, [f, g] => {
                f.transpose()?.resultant(&g.transpose()?)
            })
        } else {
            Err(Failure::value(format!(
                "var must be {} or {}",
                x.as_str(),
                y.as_str()
            )))
        }
    }

    /// The common points of two curves, as four polynomials e, x, y and d in `var`: the points are
    /// (x/d, y/d) at the roots of e.
    #[pyo3(signature = (other, *, var="t"))]
    fn intersect<'py>(&self, other: &Bound<'py, PyAny>, var: &str) -> Answer<'py> {
        let (f, g, name) = (&self.value, self.argument(other)?, Name::new(var)?);
        by_ring!(Context::named(other.py(), &name), Cost::Unknown, Domain::Integers, [f, g],
            Integers => f.intersect(g).map(parts),
            Finite => f.intersect(g).map(parts),
            Rationals => f.numerator().intersect(g.numerator()).map(parts))
    }

    /// This polynomial as a `sympy.Poly`.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_sympy", "bivariate")?.call1((this,))
    }

    fn _repr_latex_<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        helper(this.py(), "_latex", "polynomial")?.call1((this,))
    }

    /// NumPy's numbers leave their operators to this class.
    #[classattr]
    fn __array_ufunc__(py: Python) -> Py<PyAny> {
        py.None()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        pickle::reduce(py, &pickle::bivariate(self))
    }

    fn __str__(&self, py: Python) -> Outcome<String> {
        let printer = Printer::new()?.with_variables(self.vars().into());
        run(
            py,
            Cost::Gcd.effort(self.value.words(), self.value.domain()),
            || {
                each!(&self.value, f =>
                printer.bivariate(f).to_string(),
                printer.rational_bivariate(f).to_string())
            },
        )
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let (text, modulus) = (self.__str__(py)?, self.value.domain().argument());
        Ok(match self.vars() {
            ("x", "y") => format!("Bivariate('{text}'{modulus})"),
            (x, y) => format!("Bivariate('{text}'{modulus}, vars=('{x}', '{y}'))"),
        })
    }

    fn __hash__(&self, py: Python) -> Outcome<isize> {
        match self.degree() {
            ..=0 => Ok(self
                .terms(py)?
                .get_item((0, 0))?
                .map_or(Ok(0), |c| c.hash())?),
            _ => Ok(pickle::hash(&pickle::bivariate(self))),
        }
    }

    fn __eq__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        let py = other.py();
        let is_equal = match other.cast::<Self>() {
            Ok(other) => self == other.get(),
            Err(_) if other.is_instance_of::<Poly>() => return not_implemented(py),
            Err(_) => match self.operand(other) {
                Ok(Some(number)) => self.value.equals(&number),
                _ => return not_implemented(py),
            },
        };
        Ok(is_equal.output(Context::new(py))?)
    }

    fn __bool__(&self) -> bool {
        self.degree() >= 0
    }

    fn __neg__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        self.apply(Operator::Sub, &0u64.output(Context::new(py))?, true)
    }

    fn __pow__<'py>(
        &self,
        exponent: &Bound<'py, PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        let py = exponent.py();
        if modulus.is_some() {
            return not_implemented(py);
        }
        let (exponent, f) = (scalar::integer(exponent)?, &self.value);
        if exponent < BigInt::ZERO {
            return Err(Failure::value("the exponent cannot be negative"));
        }
        in_ring!(self.context(py), Cost::Unknown, [f] => f.pow_integer(&exponent))
    }

    fn __add__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Add, other, false)
    }

    fn __radd__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Add, other, true)
    }

    fn __sub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Sub, other, false)
    }

    fn __rsub__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Sub, other, true)
    }

    fn __mul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Mul, other, false)
    }

    fn __rmul__<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        self.apply(Operator::Mul, other, true)
    }
}
