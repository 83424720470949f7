//! The commands that factor, and those that work modulo a polynomial.

use bezout::poly::PolyModulus;
use bezout::text::Reader;
use bezout::{Poly, Zn};
use clap::Subcommand;

use crate::commands::example;
use crate::euclid;
use crate::failure::{Failure, Outcome};
use crate::operands::{Polynomials, needs_modulus};
use crate::options::{Operand, RingOptions};
use crate::output::{Results, Value};
use crate::session::Session;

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
    /// The irreducible factors of a polynomial modulo a prime, or the primes of an integer
    #[command(after_help = example("factor 2x^4-2 --mod 7", "2 * (x + 1) * (x + 6) * (x^2 + 1)"))]
    Factor {
        /// A polynomial, or an integer below 2^64 in absolute value
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The factors of a polynomial modulo a prime, gathered by multiplicity
    #[command(after_help = example("squarefree x^7-x --mod 3", "(x) * (x^2 + 2)^3"))]
    Squarefree {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The distinct roots of a polynomial modulo a prime, ascending
    #[command(after_help = example("roots x^3+x --mod 13", "[0, 5, 8]"))]
    Roots {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// Whether a polynomial is irreducible modulo a prime
    #[command(after_help = example("irreducible x^2+1 --mod 7", "true"))]
    Irreducible {
        /// A polynomial
        f: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
}

/// Reads polynomials that must have a modulus.
fn modular<const N: usize>(
    session: &mut Session,
    operands: [&Operand; N],
    ring: &RingOptions,
) -> Outcome<[Poly<Zn>; N]> {
    let texts = session.texts(operands, ring)?;
    euclid::modular(session, texts)
}

impl Factoring {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(vec![match self {
            Self::Compose {
                f,
                g,
                rem: None,
                ring,
            } => {
                let [f, g] = modular(session, [f, g], ring)?;
                ("composition", session.timed(|_| f.compose(&g))?.into())
            }
            Self::Compose {
                f,
                g,
                rem: Some(h),
                ring,
            } => {
                let [f, g, h] = modular(session, [f, g, h], ring)?;
                (
                    "composition",
                    session
                        .timed(|_| PolyModulus::new(&h)?.compose(&f, &g))?
                        .into(),
                )
            }
            Self::Factor { f, ring } => ("factorization", factor(session, f, ring)?),
            Self::Squarefree { f, ring } => {
                let [f] = modular(session, [f], ring)?;
                let parts = session.timed(|_| f.squarefree())?;
                (
                    "factorization",
                    Value::ResidueFactors(f.ring().clone(), parts),
                )
            }
            Self::Roots { f, ring } => {
                let [f] = modular(session, [f], ring)?;
                (
                    "roots",
                    Value::Residues(f.ring().clone(), session.timed(|_| f.roots())?),
                )
            }
            Self::Irreducible { f, ring } => {
                let [f] = modular(session, [f], ring)?;
                (
                    "is_irreducible",
                    session.timed(|_| f.is_irreducible())?.into(),
                )
            }
        }])
    }
}

fn factor(session: &mut Session, f: &Operand, ring: &RingOptions) -> Outcome<Value> {
    let texts = session.texts([f], ring)?;
    if session.notation.has_polynomials {
        session
            .notation
            .modulus
            .as_ref()
            .ok_or_else(needs_modulus)?;
    }
    match session.polynomials(texts)? {
        Polynomials::Residues([f]) => Ok(Value::ResidueFactors(
            f.ring().clone(),
            session.timed(|_| f.factor())?,
        )),
        Polynomials::Integers([n]) => {
            let n = n.into_coefficients().pop().unwrap_or_default();
            Ok(Value::IntegerFactors(session.timed(|z| z.factor(&n))?))
        }
        Polynomials::Rationals(_) => Err(Failure::Usage(
            "a fraction cannot be factored; give an integer".into(),
        )),
    }
}

/// A^N modulo the polynomial F.
pub fn power_modulo(
    session: &mut Session,
    [a, n, f]: [&Operand; 3],
    ring: &RingOptions,
) -> Outcome<Value> {
    let [a, f] = modular(session, [a, f], ring)?;
    let n = session.read(n, Reader::exponent)?;
    Ok(session.timed(|_| PolyModulus::new(&f)?.pow(&a, &n))?.into())
}
