//! Factors and powers of polynomials in two variables.

use bezout::BigInt;
use bezout::text::PolyText;

use crate::failure::{Failure, Outcome};
use crate::operands::{InRing, Texts, in_their_ring};
use crate::rings::with_ring;
use crate::session::Session;
use crate::value::Value;

/// What is asked of a polynomial's factors.
#[derive(Clone, Copy)]
pub enum Question {
    Factor,
    Squarefree,
    Irreducible,
}

pub fn factors(session: &mut Session, f: Texts<PolyText, 1>, question: Question) -> Outcome<Value> {
    let [x, y] = session.notation.plane();
    let InRing::Residues(finite, f) = session.bivariates(f, [&x, &y])? else {
        let reason = "factoring in two variables needs a finite field; give a prime with --mod";
        return Err(Failure::Usage(reason.into()));
    };
    with_ring!(finite, |ring| {
        let [f] = f.over(ring)?;
        Ok(match question {
            Question::Factor => Value::plane_factors(ring, session.timed(|_| f.factor())?),
            Question::Squarefree => Value::plane_factors(ring, session.timed(|_| f.squarefree())?),
            Question::Irreducible => session.timed(|_| f.is_irreducible())?.into(),
        })
    })
}

pub fn pow(session: &mut Session, f: Texts<PolyText, 1>, n: &BigInt) -> Outcome<Value> {
    let [x, y] = session.notation.plane();
    let f = session.bivariates(f, [&x, &y])?;
    Ok(in_their_ring!(session, f, |[f]| f.pow_integer(n))?)
}
