//! The arithmetic behind the class `RationalFunction`, on a numerator and a denominator.

use bezout::RationalFunction;
use bezout::fraction::{PartialFractions, Transcendental};
use bezout::text::Printer;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::error::Outcome;
use crate::output::{Answer, Context, output};
use crate::poly::{Poly, shared};
use crate::rings::{Domain, ring_argument};
use crate::run::{Cost, Effort};
use crate::text::{Name, reading, ring_for};

struct Text(String);

fn text(value: impl ToString) -> Text {
    Text(value.to_string())
}

output! {
    Text: |text, context| text.0.into_bound_py_any(context.py);
    Transcendental: |term, context| match term {
        Transcendental::Log { coefficient, argument, .. } => {
            (text("Log"), coefficient, argument).output(context)
        }
        Transcendental::SurdLog { coefficient, radicand, argument: [p, q], .. } => {
            (text("SurdLog"), coefficient, radicand, (p, q)).output(context)
        }
        Transcendental::Arctan { coefficient, radicand, argument, .. } => {
            (text("Arctan"), coefficient, radicand, argument).output(context)
        }
        Transcendental::RootSum { polynomial, argument, .. } => {
            let (py, x) = (context.py, context.names[0]);
            let t = Name::known(if x.as_str() == "t" { "u" } else { "t" });
            let polynomial = polynomial.output(Context::named(py, &t))?;
            let argument = argument.output(Context::plane(py, [x, &t]))?;
            ("RootSum", polynomial, argument).into_bound_py_any(py)
        }
        _ => unreachable!("each kind of term has an arm"),
    };
}

/// The context of a quotient, and a printer in its variable.
fn setting<'a, 'py>(py: Python<'py>, parts: [&'a Poly; 2]) -> Outcome<(Context<'a, 'py>, Printer)> {
    let context = shared(py, &parts)?;
    Ok((
        context,
        Printer::new()?.with_variable(context.names[0].as_str()),
    ))
}

/// One expression in the quotient over Q, and another over a finite field.
macro_rules! on_quotient {
    ($context:expr, $cost:expr, [$a:ident, $b:ident], $f:ident => $over_q:expr, $finite:expr) => {{
        let (a, b) = (&$a.value, &$b.value);
        by_ring!($context, $cost, Domain::Rationals, [a, b],
            Rationals => RationalFunction::from_rationals(a, b).and_then(|$f| $over_q),
            Finite => RationalFunction::new(a.clone(), b.clone()).and_then(|$f| $finite))
    }};
}

/// The numerator and the denominator of a text.
#[pyfunction]
pub fn _read_fraction<'py>(
    py: Python<'py>,
    source: &str,
    modulus: Option<&Bound<PyAny>>,
) -> Answer<'py> {
    let ring = ring_argument(modulus)?;
    let text = reading(py, || Domain::of(ring.as_ref()).reader()?.fraction(source))?;
    let (ring, name) = (
        ring_for(ring, text.modulus())?,
        text.variable().map_or(Name::X, Name::known),
    );
    let (context, domain) = (Context::named(py, &name), Domain::of(ring.as_ref()));
    match &ring {
        Some(ring) => finite!(ring, ring => {
            context.compute(Effort::Long, domain, || Ok(text.fraction_over(ring)?.into_parts()))
        }),
        None => context.compute(Effort::Long, domain, || {
            Ok(text.fraction_over_rationals()?.into_parts())
        }),
    }
}

/// The numerator and the denominator of a / b.
#[pyfunction]
pub fn _lowest_terms<'py>(py: Python<'py>, a: &Poly, b: &Poly) -> Answer<'py> {
    on_quotient!(shared(py, &[a, b])?, Cost::Gcd, [a, b], f => Ok(f.into_parts()), Ok(f.into_parts()))
}

/// The text of a / b.
#[pyfunction]
pub fn _print_fraction<'py>(py: Python<'py>, a: &Poly, b: &Poly) -> Answer<'py> {
    let (context, printer) = setting(py, [a, b])?;
    on_quotient!(context, Cost::Gcd, [a, b], f => Ok(text(printer.rational_function(&f))),
        Ok(text(printer.rational_function(&f))))
}

fn parts<P: Clone>(printed: Text, found: &PartialFractions<P>) -> (Text, P, Vec<(P, P, usize)>) {
    let terms = found.terms().iter();
    let terms = terms.map(|t| (t.numerator().clone(), t.factor().clone(), t.exponent()));
    (printed, found.polynomial().clone(), terms.collect())
}

/// The text of the partial fractions of a / b, their polynomial part, and their terms.
#[pyfunction]
pub fn _apart<'py>(py: Python<'py>, a: &Poly, b: &Poly) -> Answer<'py> {
    let (context, printer) = setting(py, [a, b])?;
    on_quotient!(context, Cost::Unknown, [a, b],
        f => f.apart().map(|all| parts(text(printer.rational_partial_fractions(&all)), &all)),
        f.apart().map(|all| parts(text(printer.partial_fractions(&all)), &all)))
}

/// The parts of the g and h for which a / b is g' + h.
#[pyfunction]
pub fn _hermite_reduce<'py>(py: Python<'py>, a: &Poly, b: &Poly) -> Answer<'py> {
    let (context, a, b) = (shared(py, &[a, b])?, &a.value, &b.value);
    by_ring!(context, Cost::Unknown, Domain::Rationals, [a, b], Rationals => {
        let (g, h) = RationalFunction::from_rationals(a, b)?.hermite_reduce()?;
        Ok((g.into_parts(), h.into_parts()))
    })
}

/// The text of the integral of a / b, its polynomial and rational parts, and its other terms.
#[pyfunction]
pub fn _integrate<'py>(py: Python<'py>, a: &Poly, b: &Poly) -> Answer<'py> {
    let ((context, printer), a, b) = (setting(py, [a, b])?, &a.value, &b.value);
    by_ring!(context, Cost::Unknown, Domain::Rationals, [a, b], Rationals => {
        let found = RationalFunction::from_rationals(a, b)?.integrate()?;
        let (polynomial, rational) = (found.polynomial().clone(), found.rational().clone());
        let printed = text(printer.integral(&found));
        Ok((printed, polynomial, rational.into_parts(), found.terms().to_vec()))
    })
}
