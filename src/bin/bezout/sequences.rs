//! The commands on sequences: terms of recurrences, factorials and binomials.

use bezout::BigInt;
use bezout::sequence::{LinearSequence, RationalSequence};
use bezout::text::{Reader, VectorText};
use clap::Subcommand;

use crate::commands::example;
use crate::failure::Outcome;
use crate::options::{Operand, RingOptions, natural};
use crate::rings::{with_residues, with_ring};
use crate::session::{Session, blame};
use crate::value::{Results, Value};

#[derive(Subcommand)]
pub enum Sequences {
    /// A term of a linear recurrence, or a run of terms
    #[command(after_help = example("term 'a(n+2) = a(n+1) + a(n)' --initial [0,1] --index 10", "55"))]
    Term {
        /// An equation in a(n), a(n+1), ..., or a characteristic polynomial
        recurrence: Operand,
        /// The terms a(0), a(1), ...
        #[arg(long, value_name = "V", default_value = "[]")]
        initial: Operand,
        /// The index of the term
        #[arg(long, value_name = "N")]
        index: Operand,
        /// Print a vector of so many terms, from that index on
        #[arg(long, value_name = "K", value_parser = natural::<usize>)]
        count: Option<usize>,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The factorial N!
    #[command(after_help = example("factorial 10^9 --mod 10^9+7", "698611116"))]
    Factorial {
        /// An integer that is not negative
        n: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// The binomial coefficient N choose K
    #[command(after_help = example("binomial 10 3", "120"))]
    Binomial {
        /// An integer
        n: Operand,
        /// Another
        k: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
}

impl Sequences {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        Ok(vec![match self {
            Self::Term {
                recurrence,
                initial,
                index,
                count,
                ring,
            } => {
                session.set_ring(ring)?;
                let index = session.read(index, Reader::exponent)?;
                let key = if count.is_some() { "terms" } else { "term" };
                (key, term(session, [recurrence, initial], &index, *count)?)
            }
            Self::Factorial { n, ring } => {
                session.set_ring(ring)?;
                let n = session.read(n, Reader::exponent)?;
                let value = match session.residue_ring()? {
                    Some(finite) => with_residues!(finite, |ring| {
                        Value::element(ring, session.timed(|_| ring.factorial(&n))?)
                    }),
                    None => session.timed(|z| z.factorial(&n))?.into(),
                };
                ("factorial", value)
            }
            Self::Binomial { n, k, ring } => {
                session.set_ring(ring)?;
                let (n, k) = (session.integer(n)?, session.integer(k)?);
                let value = match session.residue_ring()? {
                    Some(finite) => with_residues!(finite, |ring| {
                        Value::element(ring, session.timed(|_| ring.binomial(&n, &k))?)
                    }),
                    None => session.timed(|z| z.binomial(&n, &k))?.into(),
                };
                ("binomial", value)
            }
        }])
    }
}

fn term(
    session: &mut Session,
    [equation, initial]: [&Operand; 2],
    index: &BigInt,
    count: Option<usize>,
) -> Outcome<Value> {
    let text = session.read(equation, Reader::recurrence)?;
    session.agree_on_modulus(equation, text.modulus())?;
    let (initial, len) = (session.terms(initial)?, count.unwrap_or(1));
    if let Some(finite) = session.finite_ring()? {
        return with_ring!(finite, |ring| {
            let recurrence = match text.over(ring) {
                Err(error) if error.is_mathematical() => return Err(error.into()),
                result => blame(equation, result)?,
            };
            let [initial] = initial.over(ring)?;
            let mut terms = session.timed(|_| recurrence.terms(&initial, index, len))?;
            Ok(match count {
                Some(_) => Value::vector(ring, terms),
                None => Value::element(ring, terms.remove(0)),
            })
        });
    }
    let recurrence = blame(equation, text.over(&session.z))?;
    let [initial] = initial.evaluate(VectorText::over_rationals)?;
    let mut terms = session.timed(|_| recurrence.rational_terms(&initial, index, len))?;
    Ok(match count {
        Some(_) => terms.into(),
        None => terms.remove(0).into(),
    })
}

/// `guess --kind linear`.
pub fn guess_linear(
    session: &mut Session,
    terms: &Operand,
    ring: &RingOptions,
) -> Outcome<Results> {
    session.set_ring(ring)?;
    let terms = session.vectors([terms])?;
    session.notation.has_polynomials = true;
    let polynomial = match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| {
            let [terms] = terms.over(ring)?;
            let found = session.timed(|_| LinearSequence::guess(ring, &terms))?;
            found.characteristic().clone().into()
        }),
        None => {
            let [terms] = terms.evaluate(VectorText::over_rationals)?;
            let found = session.timed(|z| RationalSequence::guess(z, &terms))?;
            found.characteristic().clone().into()
        }
    };
    Ok(vec![("polynomial", polynomial)])
}
