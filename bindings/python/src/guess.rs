//! Guessing equations from terms.

use bezout::guess::{Guesser, Kind};
use bezout::{Integers, Ring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::scalar::natural;
use crate::convert::{Numbers, numbers};
use crate::error::Failure;
use crate::output::{Answer, Context, Output};
use crate::rings::{Domain, ring_argument};
use crate::run::Effort;
use crate::text::Name;
use crate::value::integers;

const KINDS: [(&str, Kind); 4] = [
    ("recurrence", Kind::Recurrence),
    ("hypergeometric", Kind::Hypergeometric),
    ("ode", Kind::Differential),
    ("algebraic", Kind::Algebraic),
];

/// An equation that holds on all the terms given, and is a guess for those that follow.
///
/// Its text is what recurrences and differential equations are read from.
#[pyclass(frozen, module = "bezout")]
pub struct Guess {
    /// The kind that was asked for.
    #[pyo3(get)]
    kind: &'static str,
    /// The polynomials that multiply a(n), a(n+1), ...; or y, y', ...; or 1, y, y^2, ...
    #[pyo3(get)]
    coefficients: Py<PyAny>,
    /// The index of the last of those.
    #[pyo3(get)]
    order: usize,
    /// Their greatest degree.
    #[pyo3(get)]
    degree: usize,
    /// The number of first terms from which it was found.
    #[pyo3(get)]
    terms_used: usize,
    /// The number of later terms, which had no part in finding it and obey it.
    #[pyo3(get)]
    terms_confirmed: usize,
    text: String,
}

#[pymethods]
impl Guess {
    fn __str__(&self) -> &str {
        &self.text
    }

    fn __repr__(&self) -> String {
        let (text, used, confirmed) = (&self.text, self.terms_used, self.terms_confirmed);
        format!("<Guess {text}: found from {used} terms, and confirmed on {confirmed} more>")
    }
}

impl<R: Ring> Output for bezout::guess::Guess<R>
where
    bezout::Poly<R>: Output,
{
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        let coefficients = self.coefficients().to_vec().output(context)?;
        let guess = Guess {
            kind: KINDS
                .iter()
                .find(|kind| kind.1 == self.kind())
                .map_or("", |kind| kind.0),
            coefficients: coefficients
                .cast_into::<pyo3::types::PyList>()?
                .to_tuple()
                .into_any()
                .unbind(),
            order: self.order(),
            degree: self.degree(),
            terms_used: self.terms_used(),
            terms_confirmed: self.terms_confirmed(),
            text: self.to_string(),
        };
        guess.into_bound_py_any(context.py)
    }
}

/// The equation of least order, and then of least degree, that some terms obey.
///
/// `kind` is "recurrence" or "hypergeometric" for the terms, or "ode" or "algebraic" for their
/// series. At least `confirm` terms, by default 3 to 10, are held back to confirm it. If the terms are
/// too few or show no equation, NoSolutionError gives the bounds of the search.
#[pyfunction]
#[pyo3(signature = (terms, kind="recurrence", r#mod=None, *, min_order=0, max_order=None, max_degree=None, confirm=None))]
pub fn guess<'py>(
    terms: &Bound<'py, PyAny>,
    kind: &str,
    r#mod: Option<&Bound<PyAny>>,
    min_order: isize,
    max_order: Option<isize>,
    max_degree: Option<isize>,
    confirm: Option<isize>,
) -> Answer<'py> {
    let Some(&(_, kind)) = KINDS.iter().find(|known| known.0 == kind) else {
        let names = KINDS.map(|known| known.0).join(", ");
        return Err(Failure::value(format!(
            "the kind must be one of {names}, not {kind:?}"
        )));
    };
    let first = natural(min_order, "an order")?;
    let last = max_order.map_or(Ok(first.max(Guesser::DEFAULT_ORDER)), |r| {
        natural(r, "an order")
    })?;
    let degree = max_degree.map_or(Ok(usize::MAX), |d| natural(d, "a degree"))?;
    let mut guesser = Guesser::new(kind)
        .with_orders(first..=last)
        .with_max_degree(degree);
    if let Some(count) = confirm {
        guesser = guesser.with_confirming_terms(natural(count, "a number of terms")?);
    }
    let name = Name::known(if matches!(kind, Kind::Differential | Kind::Algebraic) {
        "x"
    } else {
        "n"
    });
    let (context, z): (_, Integers) = (Context::named(terms.py(), &name), integers()?);
    numbers!(Numbers::read(terms, ring_argument(r#mod)?)?,
        all @ (Numbers::Integers(_) | Numbers::Rationals(_)) =>
            context.compute(Effort::Long, Domain::Rationals, || guesser.over_rationals(&z, &all.into_rationals()));
        (ring, all) => context.compute(Effort::Long, crate::rings::Scalars::domain(&ring), || guesser.over(&ring, &all)))
}
