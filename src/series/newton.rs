//! Newton's iterations on truncated polynomials over any field: Brent and Kung, "Fast algorithms for
//! manipulating formal power series" (1978).
//!
//! They serve where the blocks do not: in small characteristic, and over Q, where their cost follows
//! the true size of the coefficients rather than a bound.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::scalars::{Scalars, Terms, doublings};
use crate::error::Result;

/// 1 / b, from the inverse of its constant term.
pub(super) fn reciprocal<K: Scalars>(
    field: &K,
    b: &K::Poly,
    mut g: K::Poly,
    len: usize,
) -> Result<K::Poly> {
    for new in doublings(1, len) {
        let error = field.times(&field.part(b, 0..new.end), &g, new.clone())?;
        let correction = field.times(&error, &g, 0..new.len())?;
        g = field.difference(&g, &field.shifted(correction, new.start));
    }
    Ok(g)
}

/// a / b, with an inverse of half the length: Karp and Markstein's.
pub(super) fn quotient<K: Scalars>(
    field: &K,
    [a, b]: [&K::Poly; 2],
    len: usize,
) -> Result<K::Poly> {
    let half = len.div_ceil(2);
    let inverse = field.reciprocal(b, half)?;
    let low = field.times(&field.part(a, 0..half), &inverse, 0..half)?;
    let rest = field.difference(&field.part(a, half..len), &field.times(b, &low, half..len)?);
    let high = field.times(&rest, &inverse, 0..len - half)?;
    Ok(field.sum(&low, &field.shifted(high, half)))
}

/// exp(f), where f(0) = 0.
pub(super) fn exponential<K: Scalars>(field: &K, f: &K::Poly, len: usize) -> Result<K::Poly> {
    let (slope, mut g) = (field.slope(f), field.integer(1));
    for new in doublings(1, len) {
        let known = field.part(&slope, 0..new.end - 1);
        let error = field.times(&known, &g, new.start - 1..new.end - 1)?;
        let ratio = field.quotient(&error, &g, new.len())?;
        let logarithm = field.over_degrees(&ratio, new.start, new.len())?;
        let correction = field.times(&logarithm, &g, 0..new.len())?;
        g = field.sum(&g, &field.shifted(correction, new.start));
    }
    Ok(g)
}

/// A power by squarings.
pub(super) fn natural_power<K: Scalars>(
    field: &K,
    f: &K::Poly,
    exponent: &BigUint,
    len: usize,
) -> Result<K::Poly> {
    let Some(top) = exponent.bits().checked_sub(1) else {
        return Ok(field.integer(1));
    };
    let mut power = field.part(f, 0..len);
    for bit in (0..top).rev() {
        power = field.times(&power, &power, 0..len)?;
        if exponent.bit(bit) {
            power = field.times(&power, f, 0..len)?;
        }
        crate::tasks::checkpoint(len);
    }
    Ok(power)
}

/// The root f^(-1/`index`) that begins with 1, where f(0) = 1 and the index is a unit.
fn inverse_root<K: Scalars>(field: &K, f: &K::Poly, index: &BigInt, len: usize) -> Result<K::Poly> {
    let share = field.fraction(&BigRational::new_raw(BigInt::ONE, index.clone()))?;
    let mut g = field.integer(1);
    for new in doublings(1, len) {
        let power = natural_power(field, &g, index.magnitude(), new.end)?;
        let error = field.times(&field.part(f, 0..new.end), &power, new.clone())?;
        let correction = field.times(&field.times(&error, &share, 0..len)?, &g, 0..new.len())?;
        g = field.difference(&g, &field.shifted(correction, new.start));
    }
    Ok(g)
}

/// The power that begins with 1, where f(0) = 1. It divides only by the exponent's denominator.
pub(super) fn unit_power<K: Scalars>(
    field: &K,
    f: &K::Poly,
    exponent: &BigRational,
    len: usize,
) -> Result<K::Poly> {
    let (top, bottom) = (exponent.numer(), exponent.denom());
    if bottom.is_one() && top.is_negative() {
        return field.reciprocal(&natural_power(field, f, top.magnitude(), len)?, len);
    } else if bottom.is_one() {
        return natural_power(field, f, top.magnitude(), len);
    }
    // a/b = q - r/b, with q and r natural.
    let root = inverse_root(field, f, bottom, len)?;
    let whole = exponent.ceil().to_integer().max(BigInt::ZERO);
    let rest = natural_power(field, &root, (&whole * bottom - top).magnitude(), len)?;
    field.times(
        &natural_power(field, f, whole.magnitude(), len)?,
        &rest,
        0..len,
    )
}

/// The h with g(h) = x, in any characteristic. Its own derivative stands for 1 / g'(h).
pub(super) fn reversion<K: Scalars>(field: &K, g: &K::Poly, len: usize) -> Result<K::Poly> {
    let mut h = field.shifted(field.reciprocal(&field.part(g, 1..2), 1)?, 1);
    for degrees in doublings(1, len - 1) {
        let new = degrees.start + 1..degrees.end + 1;
        let error = field.part(&field.composition(g, &h, new.end)?, new.clone());
        let correction = field.times(&error, &field.slope(&h), 0..new.len())?;
        h = field.difference(&h, &field.shifted(correction, new.start));
    }
    Ok(h)
}
