//! The commands that find relations: among terms, and among series.

use std::io::{self, Write};

use bezout::guess::{self, Guess, Guesser};
use bezout::series::{Rationals, Scalars};
use bezout::text::{Printer, SeriesText, VectorText};
use bezout::{Poly, RationalPoly, Ring};
use clap::{Args, Subcommand, ValueEnum};
use serde_json::json;

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::options::{Operand, RingOptions, natural};
use crate::output::Report;
use crate::poly_matrices::poly_json;
use crate::residues::FiniteValue;
use crate::rings::with_ring;
use crate::sequences::guess_linear;
use crate::session::{Session, blame};
use crate::value::{Results, Value};

#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    /// The minimal polynomial of a recurrence with constant coefficients
    Linear,
    /// A recurrence with polynomial coefficients
    Recurrence,
    /// Such a recurrence of order 1
    Hypergeometric,
    /// A linear differential equation for the series of the terms
    Ode,
    /// An algebraic equation for that series
    Algebraic,
}

/// The bounds of a search.
#[derive(Args, Default, PartialEq)]
pub struct Bounds {
    /// The least order to try, or degree in y
    #[arg(long, value_name = "R", value_parser = natural::<usize>)]
    from_order: Option<usize>,
    /// The greatest [default: 64]
    #[arg(long, value_name = "R", value_parser = natural::<usize>)]
    to_order: Option<usize>,
    /// The greatest degree of a coefficient [default: any that the terms allow]
    #[arg(long, value_name = "D", value_parser = natural::<usize>)]
    to_degree: Option<usize>,
    /// Hold back at least so many terms to confirm the guess [default: 3 to 10]
    #[arg(long, value_name = "K", value_parser = natural::<usize>)]
    confirm: Option<usize>,
}

#[derive(Subcommand)]
pub enum Guessing {
    /// The equation that some terms obey
    #[command(after_help = example(
        "guess [1,1,2,5,14,42,132,429]",
        "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0\n# a guess: found from 5 terms, and confirmed on 3 more"
    ))]
    Guess {
        /// A list of terms, from a(0)
        terms: Operand,
        /// The kind of equation
        #[arg(long, default_value = "recurrence")]
        kind: Kind,
        #[command(flatten)]
        bounds: Bounds,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// Polynomials of bounded degrees whose combination of some series vanishes to a high order
    #[command(after_help = example("hermite-pade 'exp(x)' 1 --degrees 1,1", "x - 2\nx + 2"))]
    HermitePade {
        /// Polynomials, series, or expressions as for the command series
        #[arg(required = true)]
        series: Vec<Operand>,
        /// The greatest degree of each polynomial
        #[arg(long, required = true, value_name = "D,D,...", value_delimiter = ',', value_parser = natural::<usize>)]
        degrees: Vec<usize>,
        #[command(flatten)]
        ring: RingOptions,
    },
}

impl Guessing {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        match self {
            Self::Guess {
                terms,
                kind,
                bounds,
                ring,
            } => {
                let (kind, variable) = match kind {
                    Kind::Linear if *bounds == Bounds::default() => {
                        return guess_linear(session, terms, ring);
                    }
                    Kind::Linear => {
                        let reason =
                            "--kind linear takes no bounds; try --kind recurrence --to-degree 0";
                        return Err(Failure::Usage(reason.into()));
                    }
                    Kind::Recurrence => (guess::Kind::Recurrence, "n"),
                    Kind::Hypergeometric => (guess::Kind::Hypergeometric, "n"),
                    Kind::Ode => (guess::Kind::Differential, "x"),
                    Kind::Algebraic => (guess::Kind::Algebraic, "x"),
                };
                session.set_ring(ring)?;
                session.notation.variables = vec![variable.into()];
                Ok(vec![(
                    "guess",
                    search(session, terms, &bounds.guesser(kind))?,
                )])
            }
            Self::HermitePade {
                series,
                degrees,
                ring,
            } => {
                session.set_ring(ring)?;
                Ok(vec![(
                    "polynomials",
                    hermite_pade(session, series, degrees)?,
                )])
            }
        }
    }
}

impl Bounds {
    fn guesser(&self, kind: guess::Kind) -> Guesser {
        let mut guesser = Guesser::new(kind).with_max_degree(self.to_degree.unwrap_or(usize::MAX));
        if self.from_order.or(self.to_order).is_some() {
            let first = self.from_order.unwrap_or(0);
            guesser = guesser
                .with_orders(first..=self.to_order.unwrap_or(first.max(Guesser::DEFAULT_ORDER)));
        }
        match self.confirm {
            Some(count) => guesser.with_confirming_terms(count),
            None => guesser,
        }
    }
}

impl<R: Ring> FiniteValue for Guess<R> {
    fn write_line(&self, out: &mut dyn Write, _: &Printer) -> io::Result<()> {
        let (used, confirmed) = (self.terms_used(), self.terms_confirmed());
        writeln!(
            out,
            "{self}\n# a guess: found from {used} terms, and confirmed on {confirmed} more"
        )
    }

    fn write_json(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let parts = json!({
            "text": self.to_string(),
            "order": self.order(),
            "degree": self.degree(),
            "coefficients": Vec::from_iter(self.coefficients().iter().map(|p| poly_json(report, p))),
            "terms_used": self.terms_used(),
            "terms_confirmed": self.terms_confirmed(),
        });
        write!(out, "{parts}")
    }
}

fn search(session: &mut Session, terms: &Operand, guesser: &Guesser) -> Outcome<Value> {
    let terms = session.terms(terms)?;
    Ok(Value::Finite(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| {
            let [terms] = terms.over(ring)?;
            Box::new(session.timed(|_| guesser.over(ring, &terms))?)
        }),
        None => {
            let [terms] = terms.evaluate(VectorText::over_rationals)?;
            Box::new(session.timed(|z| guesser.over_rationals(z, &terms))?)
        }
    }))
}

/// The first `len` terms of each series.
fn expand<K: Scalars>(
    field: &K,
    texts: &[(&Operand, SeriesText)],
    len: usize,
) -> Outcome<Vec<K::Poly>> {
    let terms = |(operand, text): &(&Operand, SeriesText)| {
        let f = match text.over(field, &[], len) {
            Err(error) if error.is_mathematical() => return Err(error.into()),
            found => blame(operand, found)?,
        };
        match f.precision() {
            known if known < len => Err(Failure::NoAnswer(format!(
                "these degrees need {len} terms, and {} has {known}",
                operand.name()
            ))),
            _ => Ok(f.polynomial().clone()),
        }
    };
    texts.iter().map(terms).collect()
}

fn hermite_pade(session: &mut Session, series: &[Operand], degrees: &[usize]) -> Outcome<Value> {
    if series.len() != degrees.len() {
        let (count, given) = (series.len(), degrees.len());
        return Err(Failure::Usage(format!(
            "there are {count} series, and --degrees gives {given}"
        )));
    }
    let texts = series.iter().map(|f| Ok((f, session.series(f, &[])?)));
    let texts = texts.collect::<Outcome<Vec<_>>>()?;
    let len = degrees
        .iter()
        .fold(degrees.len() - 1, |sum, &d| sum.saturating_add(d));
    Ok(match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| {
            let series = expand(ring, &texts, len)?;
            Value::lines(session.timed(|_| Poly::hermite_pade(&series, degrees))?)
        }),
        None => {
            let series = expand(&Rationals::with_engine(&session.engine), &texts, len)?;
            Value::lines(session.timed(|_| RationalPoly::hermite_pade(&series, degrees))?)
        }
    })
}
