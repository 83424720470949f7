//! Quadratics and cubics, which seldom need a factorisation modulo a prime.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Primitive;
use crate::integer::{div_rem, isqrt};
use crate::ring::{Integers, Ring};

/// The factors of a primitive quadratic, unless it is irreducible.
fn quadratic(z: &Integers, [c, b, a]: [&BigInt; 3]) -> Option<Vec<(Primitive, usize)>> {
    let discriminant = z.mul(b, b) - (z.mul(a, c) << 2u8);
    if discriminant.is_negative() {
        return None;
    }
    let root = BigInt::from(isqrt(z.engine(), discriminant.magnitude()));
    if z.mul(&root, &root) != discriminant {
        return None;
    }
    // With f = (p·x + q)·(r·x + s), these are q·r and p·s, and the gcd of a and q·r is r.
    let (qr, ps) = ((b - &root) >> 1u8, (b + &root) >> 1u8);
    let over = |x: &BigInt, y: &BigInt| div_rem(z.engine(), x, y).0;
    let r = z.gcd(a, &qr);
    let p = over(a, &r);
    let [first, second] = [vec![over(&qr, &r), p.clone()], vec![over(&ps, &p), r]]
        .map(|factor| Primitive::from_canonical(z, factor));
    Some(match root.is_zero() {
        true => vec![(first, 2)],
        false => vec![(first, 1), (second, 1)],
    })
}

/// Whether some small prime shows that a cubic has no rational root. About a third of them do.
fn has_no_root(cubic: [&BigInt; 4]) -> bool {
    const PRIMES: [u32; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let all = i64::from(PRIMES.iter().product::<u32>());
    let residues = cubic.map(|c| {
        let step = |rest, digit| ((rest << 32) + i64::from(digit)) % all;
        let rest = c.iter_u32_digits().rev().fold(0, step);
        (if c.is_negative() { all - rest } else { rest }) as u32
    });
    PRIMES.iter().any(|&p| {
        let [d, c, b, a] = residues.map(|c| c % p);
        a != 0 && (0..p).all(|x| (((a * x + b) * x + c) * x + d) % p != 0)
    })
}

/// The irreducible factors with their multiplicities, if f is short and they are quickly found.
pub(super) fn factors(f: &Primitive) -> Option<Vec<(Primitive, usize)>> {
    let whole = || vec![(f.clone(), 1)];
    match f.coefficients() {
        [_] => Some(Vec::new()),
        [_, _] => Some(whole()),
        [c, b, a] => Some(quadratic(f.ring(), [c, b, a]).unwrap_or_else(whole)),
        [d, c, b, a] => has_no_root([d, c, b, a]).then(whole),
        _ => None,
    }
}
