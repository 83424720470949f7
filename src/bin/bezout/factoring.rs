//! The commands that factor, and those that work modulo a polynomial.

use bezout::poly::{PolyModulus, RationalModulus};
use bezout::text::Reader;
use clap::Subcommand;

use crate::commands::example;
use crate::euclid::name_factor;
use crate::failure::{Failure, Outcome};
use crate::integers::{self, Splitting};
use crate::operands::{InField, Polynomials, in_their_field, in_their_ring};
use crate::options::{Operand, RingOptions};
use crate::plane::{self, Question};
use crate::rings::with_ring;
use crate::session::Session;
use crate::value::{Results, Value};

#[derive(Subcommand)]
pub enum Factoring {
    /// The polynomial F(G)
    #[command(after_help = example("compose x^2+1 x+3 --mod 7", "x^2 + 6*x + 3"))]
    Compose {
        /// The outer polynomial
        f: Operand,
        /// The inner one
        g: Operand,
        /// Reduce modulo this polynomial
        #[arg(long, value_name = "H")]
        rem: Option<Operand>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The irreducible factors of a polynomial, or the primes of an integer
    #[command(after_help = example("factor 2x^4-2", "2 * (x - 1) * (x + 1) * (x^2 + 1)"))]
    Factor {
        /// A polynomial, or an integer
        f: Operand,
        /// How to split an integer [default: chosen by its size]
        #[arg(long, conflicts_with_all = ["modulus", "extension"])]
        method: Option<Splitting>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The factors of a polynomial, gathered by multiplicity
    #[command(after_help = example("squarefree x^7-x --mod 3", "(x) * (x^2 + 2)^3"))]
    Squarefree {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The distinct roots of a polynomial in Q or modulo a prime, ascending
    #[command(after_help = example("roots x^3+x --mod 13", "[0, 5, 8]"))]
    Roots {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// Whether a polynomial is irreducible over Q or modulo a prime
    #[command(after_help = example("irreducible x^2+1 --mod 7", "true"))]
    Irreducible {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
}

/// Times one expression modulo the last of the polynomials.
macro_rules! modulo_last {
    ($session:expr, $operands:expr, |$modulus:ident, $($name:ident),*| $body:expr) => {
        match $operands.in_field() {
            InField::Rationals([$($name,)* last]) => $session.timed(|_| {
                RationalModulus::new(&last).and_then(|$modulus| $body).map(Value::from)
            }),
            InField::Residues(finite, texts) => with_ring!(finite, |ring| {
                let [$($name,)* last] = texts.over(ring)?;
                $session.timed(|_| {
                    PolyModulus::new(&last).and_then(|$modulus| $body).map(Value::from)
                })
            }),
        }
    };
}

impl Factoring {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(vec![match self {
            Self::Compose { f, g, rem, ring } => {
                let composition = match rem {
                    Some(h) => {
                        let all = session.read_polynomials([f, g, h], ring)?;
                        modulo_last!(session, all, |h, f, g| h.compose(&f, &g))
                    }
                    None => {
                        let pair = session.read_polynomials([f, g], ring)?;
                        in_their_ring!(session, pair, |[f, g]| f.compose(&g))
                    }
                };
                ("composition", composition?)
            }
            Self::Factor { f, method, .. } if method.is_some() => {
                let n = session.integer(f)?;
                ("factorization", integers::factor(session, &n, *method)?)
            }
            Self::Factor { f, ring, .. } => {
                ("factorization", ask(session, f, ring, Question::Factor)?)
            }
            Self::Squarefree { f, ring } => (
                "factorization",
                ask(session, f, ring, Question::Squarefree)?,
            ),
            Self::Roots { f, ring } => {
                let f = session.read_polynomials([f], ring)?;
                (
                    "roots",
                    in_their_field!(session, f, as vector, |[f]| f.roots())?,
                )
            }
            Self::Irreducible { f, ring } => (
                "is_irreducible",
                ask(session, f, ring, Question::Irreducible)?,
            ),
        }])
    }
}

/// Answers a question about the factors of a polynomial in one or two variables.
fn ask(
    session: &mut Session,
    f: &Operand,
    ring: &RingOptions,
    question: Question,
) -> Outcome<Value> {
    session.set_ring(ring)?;
    let text = session.texts_in_two_variables([f])?;
    if session.notation.variables.len() == 2 {
        return plane::factors(session, text, question);
    }
    let f = session.polynomials(text)?;
    Ok(match question {
        Question::Factor => factor(session, f)?,
        Question::Squarefree => in_their_field!(session, f, as factors, |[f]| f.squarefree())?,
        Question::Irreducible => in_their_field!(session, f, |[f]| f.is_irreducible())?,
    })
}

fn factor(session: &mut Session, f: Polynomials<1>) -> Outcome<Value> {
    Ok(match f.in_field() {
        InField::Residues(finite, f) => with_ring!(finite, |ring| {
            let [f] = f.over(ring)?;
            Value::factors(ring, session.timed(|_| f.factor())?)
        }),
        InField::Rationals([f]) if session.notation.has_polynomials => {
            session.timed(|_| f.factor())?.into()
        }
        InField::Rationals([n]) => {
            let n = n.coefficients().next().unwrap_or_default();
            if !n.is_integer() {
                return Err(Failure::Usage(
                    "a fraction cannot be factored; give an integer".into(),
                ));
            }
            integers::factor(session, n.numer(), None)?
        }
    })
}

/// A^N modulo the polynomial F.
pub fn power_modulo(
    session: &mut Session,
    [a, n, f]: [&Operand; 3],
    ring: &RingOptions,
) -> Outcome<Value> {
    let pair = session.read_polynomials([a, f], ring)?;
    let n = session.read(n, Reader::exponent)?;
    modulo_last!(session, pair, |f, a| f.pow(&a, &n)).map_err(|error| name_factor(session, error))
}
