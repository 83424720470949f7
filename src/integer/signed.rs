//! The operations on `BigInt`, for the layers above.

use num_bigint::{BigInt, BigUint};
use num_traits::{Euclid, Signed, Zero};

use crate::engine::Engine;

/// a · b.
pub(crate) fn mul(_: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    a * b
}

/// a^`exponent`.
pub(crate) fn pow(_: &Engine, a: &BigInt, exponent: u64) -> BigInt {
    num_traits::Pow::pow(a, exponent)
}

/// The q and r with a = q·b + r and 0 ≤ r < |b|, for b ≠ 0.
pub(crate) fn div_rem(_: &Engine, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    a.div_rem_euclid(b)
}

/// The r of [`div_rem`].
pub(crate) fn rem(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    div_rem(engine, a, b).1
}

/// a / b if b divides a, for b ≠ 0.
pub(crate) fn div_exact(engine: &Engine, a: &BigInt, b: &BigInt) -> Option<BigInt> {
    let (quotient, remainder) = div_rem(engine, a, b);
    remainder.is_zero().then_some(quotient)
}

/// The greatest common divisor, which is not negative.
pub(crate) fn gcd(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    gcd_cofactor(engine, a, b).0
}

/// The gcd g, and the s of least absolute value with s·a ≡ g modulo b.
pub(crate) fn gcd_cofactor(_: &Engine, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let (mut x, mut y, mut s, mut t) = (a.abs(), b.abs(), a.signum(), BigInt::ZERO);
    while !y.is_zero() {
        let (q, r) = x.div_rem_euclid(&y);
        (x, y, t, s) = (y, r, s - q * &t, t);
    }
    (x, s)
}

/// The first remainder r ≤ `bound` in Euclid's algorithm on m > a ≥ 0, and its cofactor t, for
/// which r ≡ t·a modulo m.
pub(crate) fn remainder_at_most(
    _: &Engine,
    m: &BigUint,
    a: &BigUint,
    bound: &BigUint,
) -> (BigInt, BigInt) {
    let (mut x, mut y, mut s, mut t) = (m.clone(), a.clone(), BigInt::ZERO, BigInt::ONE);
    while y > *bound {
        let (q, r) = x.div_rem_euclid(&y);
        (x, y, t, s) = (y, r, s - BigInt::from(q) * &t, t);
    }
    (y.into(), t)
}

/// a^`exponent` modulo m, for 0 ≤ a < m and m ≥ 2.
pub(crate) fn pow_mod(_: &Engine, a: &BigUint, exponent: &BigUint, m: &BigUint) -> BigUint {
    a.modpow(exponent, m)
}

/// The integer part of the square root.
pub(crate) fn isqrt(_: &Engine, a: &BigUint) -> BigUint {
    a.sqrt()
}

/// The decimal digits of `a`, after a minus sign if it is negative.
pub(crate) fn to_decimal(_: &Engine, a: &BigInt) -> String {
    a.to_string()
}

/// The value of a string of ASCII digits.
pub(crate) fn from_decimal(_: &Engine, digits: &[u8]) -> BigUint {
    BigUint::parse_bytes(digits, 10).unwrap_or_default()
}
