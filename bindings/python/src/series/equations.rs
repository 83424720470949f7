//! Equations for series, and Newton sums.

use bezout::series::Rationals;
use bezout::text::{Definition, EquationsText};
use bezout::{RationalPoly, Result};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::Series;
use super::fields::Field;
use crate::convert::scalar;
use crate::convert::scalar::count;
use crate::error::{Failure, Outcome};
use crate::output::{Answer, Context};
use crate::poly::Poly;
use crate::rings::{Domain, Finite, ring_argument};
use crate::run::{Cost, Effort};
use crate::text::{Name, reading, ring_for};
use crate::value::integers;

/// What `let` gives, and the ring that holds it all.
pub struct Named {
    /// Each name, its terms, and their precision unless they are a polynomial.
    all: Vec<(String, Poly, Option<usize>)>,
    pub ring: Option<Finite>,
}

impl Named {
    pub fn new(given: Option<&Bound<PyDict>>, mut ring: Option<Finite>) -> Outcome<Self> {
        let mut all = Vec::new();
        for (name, value) in given.into_iter().flatten() {
            let Series { poly, precision } = Series::argument(&value, 0)?;
            ring = Domain::of(ring.as_ref()).join(poly.value.domain())?.ring();
            all.push((
                name.extract()?,
                poly,
                value.is_instance_of::<Series>().then_some(precision),
            ));
        }
        Ok(Self { all, ring })
    }

    pub fn names(&self) -> Vec<&str> {
        self.all.iter().map(|(name, ..)| name.as_str()).collect()
    }

    /// The variable that a text shares with these.
    pub fn variable(&self, named: Option<&str>) -> Outcome<Name> {
        let given = self
            .all
            .iter()
            .filter(|(_, f, _)| f.len() > 1)
            .map(|(_, f, _)| f.name.as_str());
        let mut names = named.into_iter().chain(given);
        let first = names.next().unwrap_or("x");
        match names.find(|name| *name != first) {
            Some(other) => Err(Failure::value(format!(
                "the operands have different variables, {first} and {other}"
            ))),
            None => Ok(Name::known(first)),
        }
    }

    /// Runs a task on their images, for a result of `len` terms.
    pub fn compute<'py, K: Field, T: crate::output::Output + Send>(
        &self,
        context: Context<'_, 'py>,
        field: &K,
        len: usize,
        task: impl FnOnce(&[Definition<K>]) -> Result<T> + Send,
    ) -> Answer<'py> {
        // A polynomial has all its terms: more than cancellation can use up.
        let most = bezout::Engine::shared()?.limits().degree() as usize;
        let exact = |f: &Poly| {
            len.saturating_add(f.len())
                .saturating_mul(4)
                .saturating_add(1 << 10)
                .min(most)
        };
        let images = (self.all.iter())
            .map(|(_, f, precision)| field.image(f, precision.unwrap_or_else(|| exact(f))))
            .collect::<Outcome<Vec<_>>>()?;
        let definitions: Vec<_> = images.iter().map(Definition::Series).collect();
        context.compute(Effort::Long, field.domain(), || task(&definitions))
    }
}

/// The equations, and the list of their solutions.
fn solve<'py>(
    text: &str,
    initial: &Bound<'py, PyAny>,
    terms: &Bound<PyAny>,
    named: &Named,
    is_single: bool,
) -> Outcome<(EquationsText, Bound<'py, PyAny>)> {
    let (py, len) = (initial.py(), count(terms)?);
    let text = reading(py, || {
        Domain::of(named.ring.as_ref())
            .reader()?
            .equations(text, &named.names())
    })?;
    if is_single && text.unknowns().len() > 1 {
        return Err(Failure::value(
            "these equations are a system, which ode_system solves",
        ));
    }
    let ring = ring_for(named.ring.clone(), text.modulus())?;
    let name = named.variable(
        Some(text.variable()).filter(|_| text.names_variable() || named.all.is_empty()),
    )?;
    let found = over!(ring, field => {
        let initial = field.read_all(initial)?;
        named.compute(Context::named(py, &name), field, len, |all| text.solve(field, all, &initial, len))
    })?;
    Ok((text, found))
}

/// The series that solves a differential or algebraic equation, such as "y' = 1 + y^2", from the
/// `initial` values y(0), y'(0), ... `let` gives names in it to series or polynomials.
#[pyfunction]
#[pyo3(signature = (equation, initial, terms, r#mod=None, *, r#let=None))]
pub fn ode<'py>(
    equation: &str,
    initial: &Bound<'py, PyAny>,
    terms: &Bound<PyAny>,
    r#mod: Option<&Bound<PyAny>>,
    r#let: Option<&Bound<PyDict>>,
) -> Answer<'py> {
    let named = Named::new(r#let, ring_argument(r#mod)?)?;
    Ok(solve(equation, initial, terms, &named, true)?
        .1
        .get_item(0)?)
}

/// The same for a system with ; between its equations, as a dict from each unknown to its series.
/// The initial values are those of each unknown in turn: first the unknowns with derivatives, as
/// these appear, and then the others in alphabetical order.
#[pyfunction]
#[pyo3(signature = (equations, initial, terms, r#mod=None, *, r#let=None))]
pub fn ode_system<'py>(
    equations: &str,
    initial: &Bound<'py, PyAny>,
    terms: &Bound<PyAny>,
    r#mod: Option<&Bound<PyAny>>,
    r#let: Option<&Bound<PyDict>>,
) -> Outcome<Bound<'py, PyDict>> {
    let named = Named::new(r#let, ring_argument(r#mod)?)?;
    let ((text, found), solutions) = (
        solve(equations, initial, terms, &named, false)?,
        PyDict::new(initial.py()),
    );
    for (name, series) in text.unknowns().iter().zip(found.try_iter()?) {
        solutions.set_item(name, series?)?;
    }
    Ok(solutions)
}

/// The indicial polynomial of a linear equation over Q at a regular singular point, and its
/// solutions that have rational exponents. Each is (e, [f0, f1, ...]), for the sum of the terms
/// x^e * log(x)^i * fi, where x is the distance from the point `at`.
#[pyfunction]
#[pyo3(signature = (equation, terms, at=None))]
pub fn frobenius<'py>(
    equation: &str,
    terms: &Bound<'py, PyAny>,
    at: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let (py, len) = (terms.py(), count(terms)?);
    let point = at.map(scalar::rational).transpose()?.unwrap_or_default();
    let text = reading(py, || Domain::Rationals.reader()?.equations(equation, &[]))?;
    Context::named(py, &Name::known(text.variable())).compute(
        Effort::Long,
        Domain::Rationals,
        || {
            let operator = text.operator(&Rationals::new()?)?.translate(&point)?;
            let found = operator.frobenius(len)?;
            let parts = found
                .iter()
                .map(|y| (y.exponent().clone(), y.series().to_vec()));
            Ok((operator.indicial_polynomial()?, parts.collect::<Vec<_>>()))
        },
    )
}

pub fn power_sums<'py>(f: &Poly, how_many: &Bound<'py, PyAny>) -> Answer<'py> {
    let (f, len) = (&f.value, count(how_many)?);
    in_field!(Context::new(how_many.py()), Cost::Unknown, [f] => f.power_sums(len))
}

pub fn from_power_sums<'py>(
    sums: &Bound<'py, PyAny>,
    ring: Option<Finite>,
    name: &Name,
) -> Answer<'py> {
    let (context, domain) = (Context::named(sums.py(), name), Domain::of(ring.as_ref()));
    name.check(domain)?;
    let Some(ring) = &ring else {
        let (z, sums) = (integers()?, Rationals::new()?.read_all(sums)?);
        return context.compute(Effort::Long, domain, || {
            RationalPoly::from_power_sums(&z, &sums)
        });
    };
    finite!(ring, ring => {
        let sums = ring.read_all(sums)?;
        context.compute(Effort::Long, domain, || bezout::Poly::from_power_sums(ring, &sums))
    })
}
