//! The gcd of polynomials over Z that each fit a double word: Char, Geddes and Gonnet, "GCDHEU:
//! heuristic polynomial GCD algorithm based on integer GCD computation" (1989).
//!
//! Write the gcd of a(ξ) and b(ξ) as G(ξ), with digits of at most ξ/2. If the primitive part of G
//! divides a and b, their gcd is that times some H, and H(ξ) divides the content of G. With ξ/2
//! above every coefficient, the roots of H are below ξ/2, so |H(ξ)| > ξ/2 unless H is constant.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::multimod::height_bits;

/// The bits of a packed polynomial.
const BITS: usize = 126;

/// No digit is shorter than 6 bits, so that a stray factor of the values seldom spoils one.
const LONGEST: usize = BITS / 6;

/// A gcd, and the quotients by it.
pub(super) type Found = (Vec<BigInt>, [Vec<BigInt>; 2]);

fn gcd(mut a: u128, mut b: u128) -> u128 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    while b != 0 {
        b >>= b.trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b));
    }
    a << twos
}

/// f / g, unless that is not exact or a word overflows.
fn quotient(f: &[BigInt], g: &[i64]) -> Option<Vec<BigInt>> {
    let (mut rest, degree) = ([0i64; LONGEST], g.len() - 1);
    for (word, c) in rest.iter_mut().zip(f) {
        *word = c.to_i64()?;
    }
    let mut quotient = vec![BigInt::ZERO; f.len().checked_sub(degree)?];
    for (i, out) in quotient.iter_mut().enumerate().rev() {
        let c = rest[i + degree] / g[degree];
        for (word, &factor) in rest[i..].iter_mut().zip(g) {
            *word = word.checked_sub(factor.checked_mul(c)?)?;
        }
        *out = c.into();
    }
    rest.iter().all(|&word| word == 0).then_some(quotient)
}

/// For polynomials of positive degree: their primitive gcd with the quotients, or `Some(None)` if
/// that is 1. It is `None` if they are too long, or the attempt fails.
pub(super) fn primitive_gcd([a, b]: [&[BigInt]; 2]) -> Option<Option<Found>> {
    let len = a.len().max(b.len());
    let shift = BITS / len;
    if len > LONGEST || height_bits(a).max(height_bits(b)) + 2 > shift as u64 {
        return None;
    }
    let step = |sum: i128, c: &BigInt| Some((sum << shift) + i128::from(c.to_i64()?));
    let [x, y] = [a, b].map(|f| f.iter().rev().try_fold(0, step));
    let mut rest = gcd(x?.unsigned_abs(), y?.unsigned_abs()) as i128;
    let (mut digits, mut count, mut content) = ([0i64; LONGEST], 0, 0);
    while rest != 0 {
        let digit = rest << (128 - shift) >> (128 - shift);
        *digits.get_mut(count)? = digit as i64;
        (rest, count) = ((rest - digit) >> shift, count + 1);
        content = gcd(content, digit.unsigned_abs());
    }
    if count == 1 {
        return Some(None);
    }
    let digits = &mut digits[..count];
    digits.iter_mut().for_each(|digit| *digit /= content as i64);
    let quotients = [quotient(a, digits)?, quotient(b, digits)?];
    Some(Some((
        digits.iter().map(|&c| c.into()).collect(),
        quotients,
    )))
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::ring::Integers;
    use crate::{Engine, Poly};

    #[test]
    fn agrees_with_the_modular_gcd() {
        // Tiny primes turn this route off.
        let engine = Engine::shared().unwrap().clone().with_tiny_primes(true);
        let (z, mut rng, mut settled) = (Integers::with_engine(&engine), engine.random(), 0);
        for _ in 0..3000 {
            let (longest, most) =
                [(8, 1i64), (4, 3), (3, 200), (2, 1 << 19)][rng.random_range(0..4)];
            let [a, b, c] = [(); 3].map(|()| {
                let len = rng.random_range(1..=longest);
                Poly::new(
                    &z,
                    (0..len)
                        .map(|_| rng.random_range(-most..=most).into())
                        .collect(),
                )
            });
            let (a, b) = (&a * &c, &b * &c);
            if a.degree().min(b.degree()) > Some(0)
                && let Some(found) = primitive_gcd([a.coefficients(), b.coefficients()])
            {
                let gcd = a.gcd(&b).primitive_part();
                let quotients = [a, b].map(|f| f.div_exact(&gcd).unwrap().into_coefficients());
                let expected =
                    (gcd.degree() > Some(0)).then(|| (gcd.into_coefficients(), quotients));
                assert_eq!(found, expected);
                settled += 1;
            }
        }
        assert!(settled > 1500);
    }
}
