//! The classes `GF` and `Embedding`.

mod element;

use std::fmt;

use bezout::text::Printer;
use bezout::{BigInt, FiniteField, Fq, Ring, word};
use num_traits::{Signed, ToPrimitive};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

pub use element::Element;

use crate::convert::{Numbers, Sequence, scalar};
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context, Output};
use crate::poly::Poly;
use crate::rings::{Finite, Scalars, kept, ring_modulo};
use crate::run::Cost;
use crate::text::{Name, reading};
use crate::value::Value;

/// The finite field with p^degree elements, which `mod=` takes.
///
/// `GF(2, 8)` or `GF(256)` finds a modulus, always the same one. `GF(3, modulus="a^2 + 1")` takes an
/// irreducible polynomial. `var` names the generator. Calling the field makes an element of a
/// number, a text, or the coefficients from the constant term up.
#[pyclass(frozen, eq, module = "bezout")]
#[derive(PartialEq)]
pub struct GF(pub Fq);

/// A map from a field into a larger one. Call it on an element.
#[pyclass(frozen, module = "bezout")]
pub struct Embedding(bezout::extension::Embedding);

/// The field F_p\[name\]/(modulus).
pub fn field_with(py: Python, p: &BigInt, modulus: &[BigInt], name: &str) -> Outcome<Fq> {
    let is_wanted = |ring: &Finite| matches!(ring, Finite::Extension(field) if field.prime() == p && field.modulus() == modulus);
    let make = || {
        let base = ring_modulo(p)?;
        let field = reading(py, || {
            finite!(&base, base => {
                Fq::with_modulus(&bezout::Poly::from_integers(base, modulus.iter().cloned()))
            })
        });
        field.map(Finite::Extension)
    };
    match kept(is_wanted, make)? {
        Finite::Extension(field) => Ok(field.with_name(name)?),
        _ => unreachable!("only a field is wanted"),
    }
}

/// The characteristic and the degree of a field whose size is a word.
fn prime_power(size: &BigInt) -> Option<(BigInt, usize)> {
    match word::factor(size.to_u64()?).ok()?[..] {
        [(p, degree)] => Some((p.into(), degree as usize)),
        _ => None,
    }
}

/// A polynomial over the prime field, in the variable `name`.
fn over_prime<'py>(py: Python<'py>, field: &Fq, all: Vec<BigInt>, name: &Name) -> Answer<'py> {
    let context = Context::named(py, name);
    finite!(&ring_modulo(field.prime())?, base => {
        Ok(bezout::Poly::from_integers(base, all).output(context)?)
    })
}

/// Runs a task in a field.
fn compute<'py, T: Output + Send>(
    py: Python<'py>,
    field: &Fq,
    cost: Cost,
    task: impl FnOnce() -> bezout::Result<T> + Send,
) -> Answer<'py> {
    Context::new(py).compute(cost.effort(1.0, field.domain()), field.domain(), task)
}

impl fmt::Display for GF {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(field) = self;
        let printer = Printer::with_engine(field.engine()).with_variable(field.name());
        let z = bezout::Integers::with_engine(field.engine());
        let modulus = bezout::Poly::new(&z, field.modulus().to_vec());
        let (p, modulus) = (field.prime(), printer.polynomial(&modulus));
        write!(f, "GF({p}, modulus='{modulus}')")
    }
}

#[pymethods]
impl GF {
    #[new]
    #[pyo3(signature = (p, degree=None, *, modulus=None, var=None))]
    fn new(
        p: &Bound<PyAny>,
        degree: Option<isize>,
        modulus: Option<&Bound<PyAny>>,
        var: Option<&str>,
    ) -> Outcome<Self> {
        let (py, p) = (p.py(), scalar::integer(p)?);
        let degree = degree.map(|degree| degree.max(0) as usize);
        let Some(modulus) = modulus else {
            let (p, degree) = match degree {
                Some(degree) => (p, degree),
                None => prime_power(&p).unwrap_or((p, 1)),
            };
            let base = ring_modulo(&p)?;
            let field = reading(py, || finite!(&base, base => Fq::new(base, degree)))?;
            return Ok(Self(field.with_name(var.unwrap_or("a"))?));
        };
        let f = Poly::read(modulus, Some(ring_modulo(&p)?))?;
        if degree.is_some_and(|degree| degree + 1 != f.len()) {
            return Err(Failure::value("the modulus has another degree"));
        }
        let coefficients: Vec<_> = match &f.value {
            Value::Residues(f) => f.coefficients().iter().map(|&c| c.into()).collect(),
            Value::Large(f) => f.coefficients().iter().map(Into::into).collect(),
            other => return Err(other.domain().unsupported()),
        };
        // x is left for the polynomials over the field.
        let own = Some(f.name.as_str()).filter(|&name| name != "x");
        field_with(py, &p, &coefficients, var.or(own).unwrap_or("a")).map(Self)
    }

    /// The prime p.
    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.prime().output(Context::new(py))
    }

    /// The degree over F_p.
    #[getter]
    fn degree(&self) -> usize {
        self.0.degree()
    }

    /// The number of elements.
    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> Answer<'py> {
        Ok(BigInt::from(self.0.cardinality()?).output(Context::new(py))?)
    }

    /// The monic polynomial that defines the field.
    #[getter]
    fn modulus<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let name = Name::known(self.0.name());
        over_prime(py, &self.0, self.0.modulus().to_vec(), &name)
    }

    /// The root of the modulus.
    fn generator(&self) -> Element {
        Element::of(&self.0, self.0.generator())
    }

    /// An element whose powers are all but 0. It factors the order less 1.
    fn primitive_element<'py>(&self, py: Python<'py>) -> Answer<'py> {
        compute(py, &self.0, Cost::Unknown, || self.0.primitive_element())
    }

    /// The element whose coefficients are the digits of `index` in base p.
    #[allow(clippy::wrong_self_convention)]
    fn from_index(&self, index: &Bound<PyAny>) -> Outcome<Element> {
        match scalar::integer(index)? {
            index if index.is_negative() => Err(Failure::value("the index cannot be negative")),
            index => Ok(Element::of(&self.0, self.0.from_index(index.magnitude())?)),
        }
    }

    /// An embedding in a field whose degree is a multiple of this one's.
    fn embedding(&self, py: Python, target: &Self) -> Outcome<Embedding> {
        reading(py, || self.0.embedding(&target.0)).map(Embedding)
    }

    fn __call__(&self, source: &Bound<PyAny>) -> Outcome<Element> {
        let Self(field) = self;
        let value = if source.is_instance_of::<PyString>() {
            let f = Poly::read(source, Some(Finite::Extension(field.clone())))?;
            match &f.value {
                Value::Extension(f) if f.degree() <= Some(0) => {
                    f.coefficients().first().cloned().unwrap_or_default()
                }
                _ => return Err(Failure::value(format!("the only name is {}", field.name()))),
            }
        } else if let Some(sequence) = Sequence::new(source)? {
            let mut numbers = Numbers::new(None);
            numbers.append(sequence)?;
            let Numbers::Integers(all) = numbers else {
                return Err(Failure::value("the coefficients must be integers"));
            };
            field.from_coefficients(all)
        } else {
            field.read(source)?
        };
        Ok(Element::of(field, value))
    }

    fn __getnewargs_ex__<'py>(&self, py: Python<'py>) -> Answer<'py> {
        let named = PyDict::new(py);
        named.set_item("modulus", self.modulus(py)?)?;
        named.set_item("var", self.0.name())?;
        Ok(((self.characteristic(py)?,), named).into_bound_py_any(py)?)
    }

    fn __repr__(&self) -> String {
        self.to_string()
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        (self.characteristic(py)?, self.degree())
            .into_bound_py_any(py)?
            .hash()
    }
}

#[pymethods]
impl Embedding {
    fn __call__(&self, element: &Bound<PyAny>) -> Outcome<Element> {
        let Self(map) = self;
        let a = map.source().read(element)?;
        let image = reading(element.py(), || Ok(map.apply(&a)))?;
        Ok(Element::of(map.target(), image))
    }

    /// The element that has this image.
    fn preimage(&self, element: &Bound<PyAny>) -> Outcome<Element> {
        let Self(map) = self;
        let b = map.target().read(element)?;
        let source = reading(element.py(), || map.preimage(&b))?;
        Ok(Element::of(map.source(), source))
    }
}
