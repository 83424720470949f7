//! The commands that take numbers, polynomials and more: products, powers and gcds.

use bezout::Ring;
use bezout::text::Reader;

use crate::failure::Outcome;
use crate::matrices;
use crate::operands::{in_their_field, in_their_ring};
use crate::options::{Operand, RingOptions};
use crate::session::Session;
use crate::value::Value;

pub fn mul(session: &mut Session, operands: [&Operand; 2], ring: &RingOptions) -> Outcome<Value> {
    session.set_ring(ring)?;
    let has_matrix = session.has_matrix(operands, ring)?;
    if let Some(product) = crate::poly_matrices::mul(session, operands, has_matrix)? {
        return Ok(product);
    } else if has_matrix {
        return matrices::mul(session, operands, ring);
    }
    let texts = session.texts_in_two_variables(operands)?;
    if let Some(m) = session.modulus_of_numbers() {
        let [a, b] = texts.residues(&m)?;
        let product = session.timed(|z| z.div_rem(&z.mul(&a, &b), &m))?.1;
        return Ok(product.into());
    } else if let [x, y] = &session.notation.variables[..] {
        let pair = session.bivariates(texts, [x, y])?;
        return Ok(in_their_ring!(session, pair, |[a, b]| a.try_mul(&b))?);
    }
    let pair = session.polynomials(texts)?;
    Ok(in_their_ring!(session, pair, |[a, b]| a.checked_mul(&b))?)
}

pub fn pow(session: &mut Session, a: &Operand, n: &Operand, ring: &RingOptions) -> Outcome<Value> {
    let n = session.read(n, Reader::exponent)?;
    session.set_ring(ring)?;
    if session.has_matrix([a], ring)? {
        return matrices::pow(session, a, &n, ring);
    }
    let texts = session.texts_in_two_variables([a])?;
    if let Some(m) = session.modulus_of_numbers() {
        let [a] = texts.residues(&m)?;
        return Ok(session.timed(|z| z.pow_mod(&a, &n, &m))?.into());
    } else if session.notation.variables.len() == 2 {
        return crate::plane::pow(session, texts, &n);
    }
    let base = session.polynomials(texts)?;
    Ok(in_their_field!(session, base, |[a]| a.pow_integer(&n))?)
}

pub fn gcd(session: &mut Session, operands: [&Operand; 2], ring: &RingOptions) -> Outcome<Value> {
    session.set_ring(ring)?;
    let texts = session.texts_in_two_variables(operands)?;
    if let [x, y] = &session.notation.variables[..] {
        // The library normalises the highest term in y, and the highest in x is printed first.
        let pair = session.bivariates(texts, [y, x])?;
        return Ok(in_their_ring!(session, pair, |[a, b]| a
            .gcd(&b)?
            .transpose())?);
    }
    let pair = session.polynomials(texts)?;
    Ok(in_their_ring!(session, pair, |[a, b]| a.gcd(&b))?)
}
