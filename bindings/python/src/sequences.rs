//! The class `LinearSequence`, and the functions on recurrences and factorials.

use bezout::sequence::{self, HypergeometricSeries, RationalSequence};
use bezout::{BigInt, Field, RationalPoly};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::scalar::count;
use crate::convert::{Numbers, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, Output, output};
use crate::poly::{Poly, Polys};
use crate::rings::{Domain, Scalars, ring_argument};
use crate::run::{Cost, Effort};
use crate::text::{reading, ring_for};
use crate::value::{Value, integers};

/// A sequence that obeys a linear recurrence with constant coefficients. It never changes.
///
/// `characteristic` is a polynomial of degree d, in any form that Poly takes, and `initial` is the
/// first d terms. Sums, differences and products are taken term by term, and have the least order.
#[pyclass(frozen, module = "bezout")]
pub struct LinearSequence {
    characteristic: Value<Polys>,
    /// The first terms, as the coefficients.
    initial: Value<Polys>,
}

impl<R: Scalars> Output for sequence::LinearSequence<R> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        let c = self.characteristic();
        let initial = R::value(bezout::Poly::new(c.ring(), self.initial().to_vec()));
        let characteristic = R::value(c.clone());
        LinearSequence {
            characteristic,
            initial,
        }
        .into_bound_py_any(context.py)
    }
}

output! {
    RationalSequence: |sequence, context| {
        let c = sequence.characteristic();
        let initial = RationalPoly::from_coefficients(c.numerator().ring(), sequence.initial());
        let initial = Value::rational(initial.map_err(Failure::from)?);
        let characteristic = Value::rational(c.clone());
        LinearSequence { characteristic, initial }.into_bound_py_any(context.py)
    };
}

fn finite<R: Field>(
    c: &bezout::Poly<R>,
    initial: &bezout::Poly<R>,
) -> bezout::Result<sequence::LinearSequence<R>> {
    let mut initial = initial.coefficients().to_vec();
    initial.resize(c.degree().unwrap_or(0), c.ring().zero());
    sequence::LinearSequence::new(c, &initial)
}

fn rational(c: &RationalPoly, initial: &RationalPoly) -> bezout::Result<RationalSequence> {
    let mut initial = Vec::from_iter(initial.coefficients());
    initial.resize(c.degree().unwrap_or(0), Default::default());
    RationalSequence::new(c, &initial)
}

/// One expression in the library's form of some sequences, over the ring that holds them all.
macro_rules! on_sequences {
    ($py:expr, [$($a:ident: $c:ident = $source:expr),+] => $body:expr) => {{
        $(let ($c, $a) = (&$source.characteristic, &$source.initial);)+
        by_ring!(Context::new($py), Cost::Unknown, Domain::Rationals, [$($c, $a),+],
            Finite => { $(let $a = finite($c, $a)?;)+ $body },
            Rationals => { $(let $a = rational($c, $a)?;)+ $body })
    }};
}

impl LinearSequence {
    fn own(made: Bound<PyAny>) -> Outcome<Py<Self>> {
        Ok(made.cast_into().map_err(PyErr::from)?.unbind())
    }
}

#[pymethods]
impl LinearSequence {
    #[new]
    #[pyo3(signature = (characteristic, initial, r#mod=None))]
    fn new(
        characteristic: &Bound<PyAny>,
        initial: &Bound<PyAny>,
        r#mod: Option<&Bound<PyAny>>,
    ) -> Outcome<Py<Self>> {
        let c = &Poly::read(characteristic, ring_argument(r#mod)?)?.value;
        let (context, numbers) = (
            Context::new(initial.py()),
            Numbers::read(initial, c.domain().ring())?,
        );
        let domain = c.domain().join(numbers.domain())?;
        let c = &*c.to(domain)?;
        Self::own(if_finite!(c, c => {
            let initial = numbers.joined(c.ring().domain())?.into_elements(c.ring())?;
            context.compute(Effort::Long, c.ring().domain(), || sequence::LinearSequence::new(c, &initial))
        }, {
            let initial = numbers.into_rationals();
            by_ring!(context, Cost::Unknown, Domain::Rationals, [c], Rationals => RationalSequence::new(c, &initial))
        })?)
    }

    /// The coefficients of the power series of a rational function.
    #[staticmethod]
    #[pyo3(signature = (numerator, denominator, r#mod=None))]
    fn from_fraction<'py>(
        numerator: &Bound<'py, PyAny>,
        denominator: &Bound<'py, PyAny>,
        r#mod: Option<&Bound<PyAny>>,
    ) -> Answer<'py> {
        let ring = ring_argument(r#mod)?;
        let (p, q) = (
            &Poly::read(numerator, ring.clone())?.value,
            &Poly::read(denominator, ring)?.value,
        );
        by_ring!(Context::new(numerator.py()), Cost::Unknown, Domain::Rationals, [p, q],
            Finite => sequence::LinearSequence::from_fraction(p, q),
            Rationals => RationalSequence::from_fraction(p, q))
    }

    /// The sequence of least order d that starts with these terms. It is a guess, and a
    /// NoSolutionError says so unless there are more than 2d terms to support it.
    #[staticmethod]
    #[pyo3(signature = (terms, r#mod=None))]
    fn guess<'py>(terms: &Bound<'py, PyAny>, r#mod: Option<&Bound<PyAny>>) -> Answer<'py> {
        let (context, terms) = (
            Context::new(terms.py()),
            Numbers::read(terms, ring_argument(r#mod)?)?,
        );
        let Some(ring) = terms.domain().ring() else {
            let (z, terms) = (integers()?, terms.into_rationals());
            return context.compute(Effort::Long, Domain::Rationals, || {
                RationalSequence::guess(&z, &terms)
            });
        };
        finite!(&ring, ring => {
            let terms = terms.into_elements(ring)?;
            context.compute(Effort::Long, ring.domain(), || sequence::LinearSequence::guess(ring, &terms))
        })
    }

    /// The monic characteristic polynomial.
    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(self.characteristic.clone().output(Context::new(py))?)
    }

    /// Its degree.
    #[getter]
    fn order(&self) -> usize {
        each!(&self.characteristic, c => c.degree()).unwrap_or(0)
    }

    /// As many first terms.
    #[getter]
    fn initial<'py>(&self, py: Python<'py>) -> Answer<'py> {
        on_sequences!(py, [a: c = self] => Ok(a.initial().to_vec()))
    }

    /// The numerator and the denominator of the generating function.
    fn fraction<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let (c, a) = (&self.characteristic, &self.initial);
        by_ring!(Context::new(py), Cost::Unknown, Domain::Rationals, [c, a],
            Finite => Ok(finite(c, a)?.fraction()),
            Rationals => rational(c, a)?.fraction())
    }

    /// The term at an index of any size, in time that grows with the index's length.
    fn term<'py>(&self, index: &Bound<'py, PyAny>) -> Answer<'py> {
        let n = scalar::integer(index)?;
        on_sequences!(index.py(), [a: c = self] => a.term(&n))
    }

    /// A list of `count` terms, from the index `start` on.
    #[pyo3(signature = (count, start=None))]
    fn terms<'py>(&self, count: &Bound<'py, PyAny>, start: Option<&Bound<PyAny>>) -> Answer<'py> {
        let (len, start) = (
            self::count(count)?,
            start.map(scalar::integer).transpose()?.unwrap_or_default(),
        );
        on_sequences!(count.py(), [a: c = self] => a.terms(&start, len))
    }

    fn __add__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        on_sequences!(py, [a: c = self, b: d = other] => a.try_add(&b))
    }

    fn __sub__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        on_sequences!(py, [a: c = self, b: d = other] => a.try_sub(&b))
    }

    fn __mul__<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        on_sequences!(py, [a: c = self, b: d = other] => a.try_mul(&b))
    }

    fn __eq__(&self, py: Python, other: &Self) -> Outcome<bool> {
        if self.characteristic.domain().ring() != other.characteristic.domain().ring() {
            return Ok(false);
        }
        // The difference has at most this order.
        let (start, len) = (&BigInt::ZERO, self.order() + other.order());
        let same = on_sequences!(py, [a: c = self, b: d = other] => Ok(a.terms(start, len)? == b.terms(start, len)?));
        Ok(same?.is_truthy()?)
    }

    fn __getnewargs__<'py>(
        &self,
        py: Python<'py>,
    ) -> Outcome<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        Ok((self.characteristic(py)?, self.initial(py)?))
    }

    fn __repr__(&self, py: Python) -> Outcome<String> {
        let (c, initial) = (self.characteristic(py)?.str()?, self.initial(py)?.repr()?);
        let modulus = self.characteristic.domain().argument();
        Ok(format!("LinearSequence('{c}', {initial}{modulus})"))
    }
}

/// A list of `count` terms of a recurrence, from the index `start` on. See `term`.
#[pyfunction]
#[pyo3(signature = (recurrence, initial, count, start=None, r#mod=None))]
pub fn terms<'py>(
    recurrence: &str,
    initial: &Bound<'py, PyAny>,
    count: &Bound<PyAny>,
    start: Option<&Bound<PyAny>>,
    r#mod: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let (py, len) = (initial.py(), self::count(count)?);
    let start = start.map(scalar::integer).transpose()?.unwrap_or_default();
    let ring = ring_argument(r#mod)?;
    let reader = Domain::of(ring.as_ref()).reader()?;
    let text = reading(py, || reader.recurrence(recurrence))?;
    let initial = Numbers::read(initial, ring_for(ring, text.modulus())?)?;
    let Some(ring) = initial.domain().ring() else {
        let (z, initial) = (integers()?, initial.into_rationals());
        let task = || text.over(&z)?.rational_terms(&initial, &start, len);
        return Context::new(py).compute(Effort::Long, Domain::Rationals, task);
    };
    finite!(&ring, ring => {
        let initial = initial.into_elements(ring)?;
        Context::new(py).compute(Effort::Long, ring.domain(), || text.over(ring)?.terms(&initial, &start, len))
    })
}

/// A term of a linear recurrence such as "a(n+1) = (n+1)*a(n)", from the terms a(0), a(1), ...
///
/// With a modulus it takes about sqrt(index) operations, or log(index) if the coefficients are
/// constants. A NoSolutionError names an index at which the leading coefficient has no inverse.
#[pyfunction]
#[pyo3(signature = (recurrence, initial, index, r#mod=None))]
pub fn term<'py>(
    recurrence: &str,
    initial: &Bound<'py, PyAny>,
    index: &Bound<PyAny>,
    r#mod: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let one = 1.into_bound_py_any(initial.py())?;
    Ok(terms(recurrence, initial, &one, Some(index), r#mod)?.get_item(0)?)
}

/// n!, modulo `mod` if it is given. Then it takes about sqrt(n) operations.
#[pyfunction]
#[pyo3(signature = (n, r#mod=None))]
pub fn factorial<'py>(n: &Bound<'py, PyAny>, r#mod: Option<&Bound<PyAny>>) -> Answer<'py> {
    let (context, z, n) = (Context::new(n.py()), integers()?, scalar::integer(n)?);
    let effort = if n.bits() < 10 {
        Effort::Brief
    } else {
        Effort::Long
    };
    match &ring_argument(r#mod)? {
        Some(ring) => {
            finite!(ring, ring => context.compute(Effort::Long, ring.domain(), || ring.factorial(&n)))
        }
        None => context.compute(effort, Domain::Integers, || z.factorial(&n)),
    }
}

/// The binomial coefficient n(n - 1)...(n - k + 1)/k!, modulo `mod` if it is given.
#[pyfunction]
#[pyo3(signature = (n, k, r#mod=None))]
pub fn binomial<'py>(
    n: &Bound<'py, PyAny>,
    k: &Bound<PyAny>,
    r#mod: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let (context, z, n, k) = (
        Context::new(n.py()),
        integers()?,
        scalar::integer(n)?,
        scalar::integer(k)?,
    );
    let effort = if n.bits().max(k.bits()) < 10 {
        Effort::Brief
    } else {
        Effort::Long
    };
    match &ring_argument(r#mod)? {
        Some(ring) => {
            finite!(ring, ring => context.compute(Effort::Long, ring.domain(), || ring.binomial(&n, &k)))
        }
        None => context.compute(effort, Domain::Integers, || z.binomial(&n, &k)),
    }
}

/// The sum of weight(n)*t(n) over n < count, where t(0) = 1 and t(n+1) = t(n)*p(n)/q(n).
///
/// The three polynomials have integer coefficients. With `scale`, the result is the floor of that
/// many times the sum, which is quicker than lowest terms.
#[pyfunction]
#[pyo3(signature = (weight, p, q, count, *, scale=None))]
pub fn hypergeometric_sum<'py>(
    weight: &Bound<'py, PyAny>,
    p: &Bound<PyAny>,
    q: &Bound<PyAny>,
    count: &Bound<PyAny>,
    scale: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let part = |source: &Bound<PyAny>| match Poly::read(source, None)?.value {
        Value::Integers(f) => Ok(f),
        _ => Err(Failure::value(
            "the polynomials must have integer coefficients",
        )),
    };
    let series = HypergeometricSeries::new(part(weight)?, part(p)?, part(q)?);
    let (count, scale) = (self::count(count)?, scale.map(scalar::integer).transpose()?);
    Context::new(weight.py()).compute(Effort::Long, Domain::Rationals, || match &scale {
        Some(scale) => series.scaled_sum(count, scale).map(Into::into),
        None => series.sum(count),
    })
}
