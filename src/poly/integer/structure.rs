//! Resultants over Z that come down to smaller ones. The cost of the images grows with the square
//! or cube of the degree, even for operands as plain as x^n - 1.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::resultant::{full_degree, resultant as general};
use super::{from_images, pseudo_div_rem, remainder};
use crate::error::Result;
use crate::poly::Poly;
use crate::poly::exact_division::over_constant;
use crate::ring::{Integers, Ring};
use crate::word::gcd;

/// The longest quotient that is tried for a sparse divisor.
const SHORT_QUOTIENT: usize = 4;

fn negated_if(is_odd: bool, value: BigInt) -> BigInt {
    if is_odd { -value } else { value }
}

/// The resultant, if the operands have a structure that shortens the work. The first is no shorter,
/// the second is not constant, and the result is below 2^`bits`.
pub(super) fn resultant(z: &Integers, pair: [&[BigInt]; 2], bits: u64) -> Result<Option<BigInt>> {
    let ([a, b], [m, n]) = (pair, pair.map(|f| f.len() - 1));
    let times = |value: BigInt, base: &BigInt, exponent: usize| match value.is_zero() {
        true => Ok(Some(value)),
        false => Ok(Some(z.mul(&value, &z.pow(base, exponent as u64)?))),
    };
    match pair.map(|f| f.iter().take_while(|c| c.is_zero()).count()) {
        [0, 0] => {}
        [low, 0] => return times(general(z, &a[low..], b)?, &b[0], low),
        [0, low] => {
            let at_zero = negated_if(m % 2 == 1, a[0].clone());
            return times(general(z, a, &b[low..])?, &at_zero, low);
        }
        _ => return Ok(Some(BigInt::ZERO)),
    }
    let [f, g] = pair.map(|f| Poly::from_canonical(z, f.to_vec()));
    let stride =
        (f.terms().chain(g.terms())).fold(0, |stride, (i, _)| gcd(stride, i as u64)) as usize;
    if stride > 1 {
        let [a, b] = pair.map(|f| Vec::from_iter(f.iter().step_by(stride).cloned()));
        return times(BigInt::ONE, &general(z, &a, &b)?, stride);
    }
    let over = |f, content: &BigInt| over_constant(z, f, content).expect("it is the content");
    if let content = f.content()
        && !content.is_one()
    {
        return times(general(z, &over(a, &content), b)?, &content, n);
    } else if let content = g.content()
        && !content.is_one()
    {
        return times(general(z, a, &over(b, &content))?, &content, m);
    } else if f.gcd(&g).degree() > Some(0) {
        return Ok(Some(BigInt::ZERO));
    } else if remainder::is_far_longer(z, a, b) {
        return by_long_remainder(z, pair, bits);
    } else if m - n >= SHORT_QUOTIENT || 2 * g.terms().count() > n {
        return Ok(None);
    }
    // The operands are coprime, so the remainder is not zero.
    let [_, rest] = pseudo_div_rem(z, a, b)?;
    if 2 * (rest.len() - 1) > n {
        return Ok(None);
    }
    let excess = (m - n + 1) * n - (m + 1 - rest.len());
    let value = z.div_exact(&general(z, b, &rest)?, &z.pow(&b[n], excess as u64)?)?;
    Ok(Some(negated_if(m & n & 1 == 1, value)))
}

/// The same, from the images of b and of the remainder of a, unless that is past the limit. Each
/// image then costs little, and the bound is still that of a and b.
fn by_long_remainder(z: &Integers, [a, b]: [&[BigInt]; 2], bits: u64) -> Result<Option<BigInt>> {
    let [m, n] = [a, b].map(|f| f.len() as u64 - 1);
    let limits = z.engine().limits();
    // The last product has twice the terms of the remainder.
    if (limits.check_bits(u128::from(bits) * u128::from(4 * n))).is_err() {
        return Ok(None);
    }
    let rest = remainder::by_halves(z, a, b)?;
    let mut values = from_images(z, [b, &rest], (1, bits.into()), |ring, pair| {
        let ([b, rest], word) = (full_degree(ring, pair)?, ring.word());
        let (leading, k) = (pair[0][n as usize], pair[1].len() as u64 - 1);
        let scale = word.pow(word.inv(leading).ok()?, m * (n - 1) + k);
        Some(vec![word.mul(b.resultant(&rest).ok()?, scale)])
    })?;
    Ok(values.pop().map(|value| negated_if(m & n & 1 == 1, value)))
}
