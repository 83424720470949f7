//! The commands on Euclid's algorithm and on points.

use bezout::text::{PolyText, Printer, VectorText};
use bezout::{BigInt, BigRational, Error, Poly, RationalPoly};

use crate::failure::{Failure, Outcome};
use crate::operands::{InField, InRing, Texts, check_modulus, in_their_field};
use crate::options::{Operand, RingOptions};
use crate::rings::with_ring;
use crate::session::Session;
use crate::value::{Results, Value};

/// Two operands of a command that takes integers too.
#[allow(clippy::large_enum_variant)]
enum Pair<'a> {
    Integers([BigInt; 2]),
    Polynomials(InField<RationalPoly, Texts<'a, PolyText, 2>, 2>),
}

fn pair<'a>(
    session: &mut Session,
    operands: [&'a Operand; 2],
    ring: &RingOptions,
) -> Outcome<Pair<'a>> {
    let texts = session.texts(operands, ring)?;
    if session.notation.has_polynomials || session.notation.modulus.is_some() {
        return Ok(Pair::Polynomials(session.polynomials(texts)?.in_field()));
    }
    integers(session, texts).map(Pair::Integers)
}

/// Evaluates numbers, without a modulus.
fn integers<const N: usize>(session: &Session, texts: Texts<PolyText, N>) -> Outcome<[BigInt; N]> {
    match session.polynomials(texts)? {
        InRing::Integers(all) => Ok(all.map(|f| f.into_coefficients().pop().unwrap_or_default())),
        _ => Err(Failure::Usage(
            "expected an integer, found a fraction".into(),
        )),
    }
}

fn named<T: Into<Value>, const N: usize>(
    keys: [&'static str; N],
    values: impl Into<[T; N]>,
) -> Results {
    keys.into_iter().zip(values.into().map(T::into)).collect()
}

pub fn divrem(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let keys = ["quotient", "remainder"];
    Ok(match pair(session, operands, ring)? {
        Pair::Integers([a, b]) => named(keys, session.timed(|z| z.div_rem(&a, &b))?),
        Pair::Polynomials(InField::Rationals([a, b])) => {
            named(keys, session.timed(|_| a.div_rem(&b))?)
        }
        Pair::Polynomials(InField::Residues(finite, texts)) => with_ring!(finite, |ring| {
            let [a, b] = texts.over(ring)?;
            named(keys, session.timed(|_| a.div_rem(&b))?)
        }),
    })
}

pub fn xgcd(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Results> {
    let keys = ["gcd", "s", "t"];
    Ok(match pair(session, operands, ring)? {
        Pair::Integers([a, b]) => named(keys, session.timed(|z| z.xgcd(&a, &b))),
        Pair::Polynomials(InField::Rationals([a, b])) => {
            named(keys, session.timed(|_| a.xgcd(&b))?)
        }
        Pair::Polynomials(InField::Residues(finite, texts)) => with_ring!(finite, |ring| {
            let [a, b] = texts.over(ring)?;
            named(keys, session.timed(|_| a.xgcd(&b))?)
        }),
    })
}

pub fn invmod(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Value> {
    let texts = session.texts(operands, ring)?;
    let has_ring = ring.modulus.is_some() || ring.extension.is_some();
    if !session.notation.has_polynomials && !has_ring {
        // If the residue carries a modulus, it is checked against the second operand.
        session.notation.modulus = None;
        let [a, m] = texts.split();
        let [m] = integers(session, m)?;
        check_modulus(operands[1], &m)?;
        let [a] = a.residues(&m)?;
        return Ok(session.timed(|z| z.inv_mod(&a, &m))?.into());
    }
    let pair = session.polynomials(texts)?;
    in_their_field!(session, pair, |[a, f]| a.inv_mod(&f))
        .map_err(|error| name_factor(session, error))
}

/// The most characters of a factor that a message spells out.
pub const LONGEST_FACTOR: usize = 1000;

/// Spells out a common factor, if it is short enough for a message.
pub fn name_factor(session: &Session, error: Error) -> Failure {
    let Error::CommonFactor { factor, .. } = &error else {
        return error.into();
    };
    let printer = Printer::with_engine(&session.engine).with_variable(session.notation.variable());
    let spelled = match session.finite_ring() {
        Ok(Some(finite)) => with_ring!(finite, |ring| {
            let factor = (factor.coefficients()).map(|all| Poly::new(ring, all.to_vec()));
            factor.map(|factor| printer.polynomial(&factor).to_string())
        }),
        _ => (factor.coefficients::<BigRational>())
            .and_then(|all| RationalPoly::from_coefficients(&session.z, all.to_vec()).ok())
            .map(|factor| printer.rational_polynomial(&factor).to_string()),
    };
    match spelled.filter(|text| text.len() <= LONGEST_FACTOR) {
        Some(factor) => Failure::NoAnswer(format!("{error}: {factor}")),
        None => error.into(),
    }
}

pub fn eval(
    session: &mut Session,
    f: &Operand,
    points: &Operand,
    ring: &RingOptions,
) -> Outcome<Value> {
    let (f, points) = (session.texts([f], ring)?, session.vectors([points])?);
    Ok(match session.polynomials(f)?.in_field() {
        InField::Rationals([f]) => {
            let [points] = points.evaluate(VectorText::over_rationals)?;
            session.timed(|_| f.evaluate_many(&points))?.into()
        }
        InField::Residues(finite, f) => with_ring!(finite, |ring| {
            let ([f], [points]) = (f.over(ring)?, points.over(ring)?);
            Value::vector(ring, session.timed(|_| f.evaluate_many(&points)))
        }),
    })
}

pub fn interpolate(
    session: &mut Session,
    operands: [&Operand; 2],
    ring: &RingOptions,
) -> Outcome<Value> {
    session.set_ring(ring)?;
    let texts = session.vectors(operands)?;
    session.notation.has_polynomials = true;
    let Some(finite) = session.finite_ring()? else {
        let [points, values] = texts.evaluate(VectorText::over_rationals)?;
        return Ok(session
            .timed(|z| RationalPoly::interpolate(z, &points, &values))?
            .into());
    };
    with_ring!(finite, |ring| {
        let [points, values] = texts.over(ring)?;
        Ok(session
            .timed(|_| Poly::interpolate(ring, &points, &values))?
            .into())
    })
}
