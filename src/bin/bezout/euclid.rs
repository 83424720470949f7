//! The commands on Euclid's algorithm and on points.

use bezout::{BigInt, Error, Poly, Zn};

use crate::failure::{Failure, Outcome};
use crate::operands::{Polynomials, Texts, needs_modulus};
use crate::options::{Operand, RingOptions};
use crate::output::{Results, Value};
use crate::session::Session;

/// Two operands of a command that takes integers too.
enum Pair {
    Integers([BigInt; 2]),
    Polynomials([Poly<Zn>; 2]),
}

pub fn modular<const N: usize>(session: &Session, texts: Texts<N>) -> Outcome<[Poly<Zn>; N]> {
    if session.notation.modulus.is_some()
        && let Polynomials::Residues(all) = session.polynomials(texts)?
    {
        return Ok(all);
    }
    Err(needs_modulus())
}

fn pair(session: &mut Session, operands: [&Operand; 2], ring: &RingOptions) -> Outcome<Pair> {
    let texts = session.texts(operands, ring)?;
    if session.notation.has_polynomials || session.notation.modulus.is_some() {
        return modular(session, texts).map(Pair::Polynomials);
    }
    integers(session, texts).map(Pair::Integers)
}

/// Evaluates numbers, without a modulus.
fn integers<const N: usize>(session: &Session, texts: Texts<N>) -> Outcome<[BigInt; N]> {
    match session.polynomials(texts)? {
        Polynomials::Integers(all) => {
            Ok(all.map(|f| f.into_coefficients().pop().unwrap_or_default()))
        }
        _ => Err(Failure::Usage(
            "expected an integer, found a fraction".into(),
        )),
    }
}

pub fn divrem(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let [q, r] = match pair(session, operands, ring)? {
        Pair::Integers([a, b]) => {
            <[_; 2]>::from(session.timed(|z| z.div_rem(&a, &b))?).map(Value::from)
        }
        Pair::Polynomials([a, b]) => {
            <[_; 2]>::from(session.timed(|_| a.div_rem(&b))?).map(Value::from)
        }
    };
    Ok(vec![("quotient", q), ("remainder", r)])
}

pub fn xgcd(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let [g, s, t] = match pair(session, operands, ring)? {
        Pair::Integers([a, b]) => {
            <[_; 3]>::from(session.timed(|z| z.xgcd(&a, &b))).map(Value::from)
        }
        Pair::Polynomials([a, b]) => {
            <[_; 3]>::from(session.timed(|_| a.xgcd(&b))?).map(Value::from)
        }
    };
    Ok(vec![("gcd", g), ("s", s), ("t", t)])
}

pub fn invmod(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let texts = session.texts(operands, ring)?;
    if !session.notation.has_polynomials && ring.modulus.is_none() {
        // If the residue carries a modulus, it is checked against the second operand.
        session.notation.modulus = None;
        let [a, m] = texts.split();
        let [m] = integers(session, m)?;
        if m < 2.into() {
            return Err(Failure::Usage(format!(
                "the modulus {} must be at least 2",
                operands[1].name()
            )));
        }
        let [a] = a.residues(&m)?;
        return Ok(vec![(
            "inverse",
            session.timed(|z| z.inv_mod(&a, &m))?.into(),
        )]);
    }
    let [a, f] = modular(session, texts)?;
    let inverse = session
        .timed(|_| a.inv_mod(&f))
        .map_err(|error| name_factor(session, f.ring(), error))?;
    Ok(vec![("inverse", inverse.into())])
}

/// Spells out a common factor, if it is short enough for a message.
fn name_factor(session: &Session, ring: &Zn, error: Error) -> Failure {
    const MOST_TERMS: usize = 64;
    if let Error::CommonFactor { factor, .. } = &error
        && let Some(coefficients) = factor.coefficients::<u64>()
        && coefficients.iter().filter(|&&c| c != 0).count() <= MOST_TERMS
    {
        let variable = session.notation.variable.as_deref().unwrap_or("x");
        let printer = bezout::text::Printer::with_engine(&session.engine).with_variable(variable);
        let factor = Poly::new(ring, coefficients.to_vec());
        return Failure::NoAnswer(format!("{error}: {}", printer.polynomial(&factor)));
    }
    error.into()
}

pub fn resultant(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let texts = session.texts(operands, ring)?;
    let [f, g] = modular(session, texts)?;
    Ok(vec![(
        "resultant",
        session.timed(|_| f.resultant(&g))?.into(),
    )])
}

pub fn discriminant(session: &mut Session, f: &Operand, ring: &RingOptions) -> Outcome<Results> {
    let texts = session.texts([f], ring)?;
    let [f] = modular(session, texts)?;
    Ok(vec![(
        "discriminant",
        session.timed(|_| f.discriminant())?.into(),
    )])
}

pub fn eval(
    session: &mut Session,
    f: &Operand,
    points: &Operand,
    ring: &RingOptions,
) -> Outcome<Results> {
    let texts = session.texts([f], ring)?;
    let [points] = session.residue_vectors([points])?.1;
    let [f] = modular(session, texts)?;
    let values = session.timed(|_| f.evaluate_many(&points));
    Ok(vec![("values", Value::Residues(f.ring().clone(), values))])
}

pub fn interpolate(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    session.set_ring(ring)?;
    let (ring, [points, values]) = session.residue_vectors(operands)?;
    session.notation.has_polynomials = true;
    let f = session.timed(|_| Poly::interpolate(&ring, &points, &values))?;
    Ok(vec![("polynomial", f.into())])
}
