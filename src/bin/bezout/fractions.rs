//! The commands on rational functions.

use bezout::fraction::{Integral, PartialFractions, Transcendental};
use bezout::text::{PolyText, Printer};
use bezout::{FiniteField, Integers, Poly, RationalPoly};
use clap::Subcommand;
use serde_json::json;

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::options::{Operand, OrderOption, RingOptions};
use crate::output::Report;
use crate::rings::{Scalars, with_ring};
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Subcommand)]
pub enum Fractions {
    /// The partial fractions of a rational function
    #[command(after_help = example("apart '(x + 2)/(x^3 + x)'", "2/x - (2*x - 1)/(x^2 + 1)"))]
    Apart {
        /// An expression in one variable, with + - * / and integer powers
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// An antiderivative of a rational function over Q
    #[command(after_help = example("integrate 'x/(x^2 + 1)^3'", "-1/(4*(x^2 + 1)^2)"))]
    Integrate {
        /// An expression in one variable, with + - * / and integer powers
        f: Operand,
        #[command(flatten)]
        lists: OrderOption,
    },
}

impl Fractions {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        let (key, formula): (_, Box<dyn Formula>) = match self {
            Self::Apart { f, ring } => {
                session.set_ring(ring)?;
                ("partial_fractions", apart(session, f)?)
            }
            Self::Integrate { f, lists } => {
                session.set_order(lists);
                let text = session.fraction_text(f)?;
                if session.notation.modulus.is_some() {
                    let reason = "integrals are taken over Q, and the integrand has a modulus";
                    return Err(Failure::Usage(reason.into()));
                }
                let [f] = text.evaluate(PolyText::fraction_over_rationals)?;
                ("integral", Box::new(session.timed(|_| f.integrate())?))
            }
        };
        Ok(vec![(key, Value::Formula(formula))])
    }
}

fn apart(session: &mut Session, f: &Operand) -> Outcome<Box<dyn Formula>> {
    let text = session.fraction_text(f)?;
    let Some(finite) = session.finite_ring()? else {
        let [f] = text.evaluate(PolyText::fraction_over_rationals)?;
        return Ok(Box::new(session.timed(|_| f.apart())?));
    };
    with_ring!(finite, |ring| {
        ring.cardinality()?;
        let [f] = text.evaluate(|text| text.fraction_over(ring))?;
        Ok(Box::new(session.timed(|_| f.apart())?))
    })
}

type Json = serde_json::Value;

/// A result that is printed as one expression.
pub trait Formula {
    fn text(&self, printer: &Printer) -> String;

    /// An object of what the expression is made of.
    fn parts(&self, report: &Report) -> Json;

    fn json(&self, report: &Report) -> Json {
        let mut object = self.parts(report);
        object["text"] = self.text(&report.printer).into();
        object
    }
}

fn polynomial(variable: &str, coefficients: impl Iterator<Item: ToString>) -> Json {
    let coefficients = Vec::from_iter(coefficients.map(|c| c.to_string()));
    json!({"variable": variable, "coefficients": coefficients})
}

fn over_rationals(report: &Report, f: &RationalPoly) -> Json {
    let coefficients = f
        .coefficients()
        .map(|c| report.printer.rational(&c).to_string());
    polynomial(report.notation.variable(), coefficients)
}

fn sum<P>(found: &PartialFractions<P>, polynomial: &dyn Fn(&P) -> Json) -> Json {
    let terms = found.terms().iter().map(|term| {
        json!({
            "numerator": polynomial(term.numerator()),
            "factor": polynomial(term.factor()),
            "exponent": term.exponent(),
        })
    });
    json!({"polynomial": polynomial(found.polynomial()), "terms": Vec::from_iter(terms)})
}

impl Formula for PartialFractions<RationalPoly> {
    fn text(&self, printer: &Printer) -> String {
        printer.rational_partial_fractions(self).to_string()
    }

    fn parts(&self, report: &Report) -> Json {
        sum(self, &|f| over_rationals(report, f))
    }
}

impl<R: Scalars> Formula for PartialFractions<Poly<R>> {
    fn text(&self, printer: &Printer) -> String {
        printer.partial_fractions(self).to_string()
    }

    fn parts(&self, report: &Report) -> Json {
        sum(self, &|f| {
            let coefficients = f.coefficients().iter();
            let coefficients = coefficients.map(|c| report.printer.element(f.ring(), c));
            polynomial(report.notation.variable(), coefficients)
        })
    }
}

impl Formula for Integral {
    fn text(&self, printer: &Printer) -> String {
        printer.integral(self).to_string()
    }

    fn parts(&self, report: &Report) -> Json {
        let (printer, x) = (&report.printer, report.notation.variable());
        let named = |name: &str, f: &Poly<Integers>| {
            polynomial(name, f.coefficients().iter().map(|c| printer.integer(c)))
        };
        let (integer, rational) = (
            |n| printer.integer(n).to_string(),
            |c| printer.rational(c).to_string(),
        );
        let terms = self.terms().iter().map(|term| match term {
            Transcendental::Log {
                coefficient: c,
                argument: p,
                ..
            } => {
                json!({"kind": "log", "coefficient": rational(c), "argument": named(x, p)})
            }
            Transcendental::SurdLog {
                coefficient: c,
                radicand: d,
                argument: [p, q],
                ..
            } => json!({
                "kind": "surd_log", "coefficient": rational(c), "radicand": integer(d),
                "argument": [named(x, p), named(x, q)],
            }),
            Transcendental::Arctan {
                coefficient: c,
                radicand: d,
                argument: p,
                ..
            } => json!({
                "kind": "atan", "coefficient": rational(c), "radicand": integer(d),
                "argument": over_rationals(report, p),
            }),
            Transcendental::RootSum {
                polynomial: q,
                argument: s,
                ..
            } => json!({
                "kind": "root_sum", "polynomial": named(if x == "t" { "u" } else { "t" }, q),
                "argument": Vec::from_iter(s.coefficients().iter().map(|row| named(x, row))),
            }),
            _ => Json::Null,
        });
        json!({
            "polynomial": over_rationals(report, self.polynomial()),
            "numerator": named(x, self.rational().numerator()),
            "denominator": named(x, self.rational().denominator()),
            "terms": Vec::from_iter(terms),
        })
    }
}
