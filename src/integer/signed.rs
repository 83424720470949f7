//! The operations on `BigInt` and `BigUint`, for the layers above.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::convert::{copy_limbs, from_limbs, from_signed_limbs, limb_count, to_limbs};
use super::div::div_into;
use super::groups::GROUP;
use super::lehmer::Pair;
use super::limbs::{add_limb, sub, trimmed, with_scratch};
use super::mul::mul_into;
use super::{decimal, gcd as euclid, power};
use crate::engine::Engine;
use crate::word;

/// a · b.
#[inline]
pub(crate) fn mul(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    let magnitude = mul_natural(engine, a.magnitude(), b.magnitude());
    BigInt::from_biguint(a.sign() * b.sign(), magnitude)
}

/// a · b.
pub(crate) fn mul_natural(engine: &Engine, a: &BigUint, b: &BigUint) -> BigUint {
    let (m, n) = (limb_count(a), limb_count(b));
    if m.min(n) <= 1 || m + n < engine.cutoffs().integer.copy_limbs {
        return a * b;
    }
    let square =
        std::ptr::eq(a, b) || (a.iter_u64_digits().next() == b.iter_u64_digits().next() && a == b);
    with_scratch(m + n, |out| {
        with_scratch(if square { m } else { m + n }, |operands| {
            let (x, y) = operands.split_at_mut(m);
            copy_limbs(x, a);
            copy_limbs(y, b);
            mul_into(engine, out, x, if square { x } else { y });
        });
        from_limbs(out)
    })
}

/// The number of bits of a^`exponent`, or very slightly fewer.
pub(crate) fn pow_bits(a: &BigInt, exponent: u64) -> u128 {
    let Some(whole) = a.bits().checked_sub(1) else {
        return u128::from(exponent == 0);
    };
    let mut limbs = a.iter_u64_digits().rev();
    let top = [(); 2].iter().fold(0, |top, _| {
        top << 64 | u128::from(limbs.next().unwrap_or(0))
    });
    let mantissa = (top << top.leading_zeros() >> 75) as f64 / (1u64 << 52) as f64;
    let fraction = mantissa.log2() * exponent as f64 * (1.0 - 1e-14);
    u128::from(whole) * u128::from(exponent) + fraction as u128 + 1
}

/// a^`exponent`, which must fit in memory.
pub(crate) fn pow(engine: &Engine, a: &BigInt, exponent: u64) -> BigInt {
    let (Some(twos), 1..) = (a.trailing_zeros(), exponent) else {
        return u8::from(exponent == 0).into();
    };
    let odd = power::pow(engine, &to_limbs(&(a.magnitude() >> twos)), exponent);
    from_signed_limbs(a.is_negative() && exponent % 2 == 1, &odd) << (twos * exponent)
}

/// Gives `finish` the limbs of |q| and of r, where a = q·b + r and 0 ≤ r < |b|.
#[inline]
fn divide<T>(
    engine: &Engine,
    a: &BigInt,
    b: &BigInt,
    finish: impl FnOnce(&[u64], &[u64]) -> T,
) -> T {
    let n = limb_count(b.magnitude());
    let len = (limb_count(a.magnitude()) + 1).max(n);
    with_scratch(2 * len + 1, |scratch| {
        let (rest, others) = scratch.split_at_mut(len);
        let (d, q) = others.split_at_mut(n);
        rest[limb_count(a.magnitude())..].fill(0);
        q[len - n] = 0;
        copy_limbs(rest, a.magnitude());
        copy_limbs(d, b.magnitude());
        div_into(engine, &mut q[..len - n], rest, d);
        let rest = trimmed(&rest[..n]);
        if a.is_negative() && !rest.is_empty() {
            add_limb(q, 1);
            sub(d, rest);
            return finish(q, d);
        }
        finish(q, rest)
    })
}

/// The q and r with a = q·b + r and 0 ≤ r < |b|, for b ≠ 0.
pub(crate) fn div_rem(engine: &Engine, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    divide(engine, a, b, |q, r| {
        (
            from_signed_limbs(a.sign() != b.sign(), q),
            from_limbs(r).into(),
        )
    })
}

/// The r of [`div_rem`].
pub(crate) fn rem(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    divide(engine, a, b, |_, r| from_limbs(r).into())
}

/// a / b if b divides a, for b ≠ 0.
pub(crate) fn div_exact(engine: &Engine, a: &BigInt, b: &BigInt) -> Option<BigInt> {
    divide(engine, a, b, |q, r| {
        (r.is_empty()).then(|| from_signed_limbs(a.sign() != b.sign(), q))
    })
}

fn pair(a: &BigUint, b: &BigUint) -> Pair {
    Pair::new(to_limbs(a), to_limbs(b))
}

/// The greatest common divisor, which is not negative.
pub(crate) fn gcd(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (large, small) = if a < b { (b, a) } else { (a, b) };
    match small.to_u64() {
        Some(0) => large.clone().into(),
        Some(1) => BigInt::ONE,
        Some(small) => {
            let rest = word::Modulus::new(small).reduce_limbs(large.iter_u64_digits().rev());
            word::gcd(small, rest).into()
        }
        None => from_limbs(&euclid::gcd(engine, pair(a, b))).into(),
    }
}

/// The gcd g, and the least s and t with s·a + t·b = g.
pub(crate) fn xgcd(engine: &Engine, a: &BigInt, b: &BigInt) -> (BigInt, BigInt, BigInt) {
    if a.is_zero() || b.is_zero() {
        return ((a + b).abs(), a.signum(), b.signum());
    }
    let (g, [s, t]) = euclid::xgcd(engine, pair(a.magnitude(), b.magnitude()));
    let signed = |x: BigInt, like: &BigInt| if like.is_negative() { -x } else { x };
    (from_limbs(&g).into(), signed(s, a), signed(t, b))
}

/// The first remainder r ≤ `bound` in Euclid's algorithm on m > a ≥ 0, and its cofactor t, for
/// which r ≡ t·a modulo m. If r = 0, then t may have either sign.
pub(crate) fn remainder_at_most(
    engine: &Engine,
    m: &BigUint,
    a: &BigUint,
    bound: &BigUint,
) -> (BigInt, BigInt) {
    let (r, [_, t]) = euclid::remainder_at_most(engine, pair(m, a), &to_limbs(bound));
    (from_limbs(&r).into(), t)
}

/// a^`exponent` modulo m, for a < m and m ≥ 2.
pub(crate) fn pow_mod(engine: &Engine, a: &BigUint, exponent: &BigUint, m: &BigUint) -> BigUint {
    if exponent.is_zero() {
        return BigUint::ONE;
    }
    if let (Some(a), Some(exponent), Some(m)) = (a.to_u64(), exponent.to_u64(), m.to_u64()) {
        return word::Modulus::new(m).pow(a, exponent).into();
    }
    from_limbs(&power::pow_mod(
        engine,
        &to_limbs(a),
        exponent,
        &to_limbs(m),
    ))
}

/// The integer part of the square root.
pub(crate) fn isqrt(engine: &Engine, a: &BigUint) -> BigUint {
    let root = root_or_next(engine, a);
    let over = mul_natural(engine, &root, &root) > *a;
    root - u32::from(over)
}

/// The integer part of the square root, or one more, by Newton's iteration.
fn root_or_next(engine: &Engine, a: &BigUint) -> BigUint {
    if let Some(a) = a.to_u128() {
        return a.isqrt().into();
    }
    // The rough root, times 2^k, is within 2^k of the true one. A step from there lands above it
    // by about 4^k / (2 sqrt(a)), which is at most 1/8.
    let k = (a.bits() - 1) / 4 - 1;
    let rough = BigInt::from(root_or_next(engine, &(a >> (2 * k))));
    let quotient = divide(engine, &(a >> k).into(), &rough, |q, _| from_limbs(q));
    ((rough.into_parts().1 << k) + quotient) >> 1
}

/// The decimal digits of `a`, after a minus sign if it is negative.
pub(crate) fn to_decimal(engine: &Engine, a: &BigInt) -> String {
    match a.to_i64() {
        Some(a) => a.to_string(),
        None => with_scratch(limb_count(a.magnitude()), |limbs| {
            copy_limbs(limbs, a.magnitude());
            decimal::write(engine, a.is_negative(), limbs)
        }),
    }
}

/// The value of a string of ASCII digits.
pub(crate) fn from_decimal(engine: &Engine, digits: &[u8]) -> BigUint {
    if digits.len() <= GROUP {
        return decimal::group_value(digits).into();
    }
    from_limbs(&decimal::read(engine, digits))
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use num_traits::{Euclid, Pow};
    use rand::RngExt;

    use super::*;
    use crate::engine::Random;
    use crate::testing::{for_each_route, integer, natural};

    fn any(rng: &mut Random, most: usize) -> BigInt {
        let most = [5, 130, most / 8, most][rng.random_range(0..4)];
        let bits = rng.random_range(0..most);
        integer(rng, bits)
    }

    /// Two numbers whose quotients are all 1, or mostly small with a few huge.
    fn from_quotients(rng: &mut Random) -> (BigInt, BigInt) {
        let (mut a, mut b) = (any(rng, 2000), BigInt::ZERO);
        let rarity = [3, 30, 300, 30000][rng.random_range(0..4)];
        for _ in 0..rng.random_range(0..rarity.min(700) * 10) {
            let q = match rng.random_range(0..rarity) {
                0 => any(rng, 3000).abs(),
                _ => BigInt::ZERO,
            };
            (a, b) = ((q + 1) * &a + b, a);
        }
        if rng.random() { (a, b) } else { (b, a) }
    }

    fn check_xgcd(engine: &Engine, a: &BigInt, b: &BigInt) {
        let (g, s, t) = xgcd(engine, a, b);
        assert_eq!(gcd(engine, a, b), g);
        assert_eq!(&s * a + &t * b, g);
        assert!(!g.is_negative() && a.is_multiple_of(&g) && b.is_multiple_of(&g));
        if a.is_zero() || b.is_zero() {
            assert_eq!((s, t), (a.signum(), b.signum()));
        } else if a.abs() == b.abs() {
            assert_eq!((s, t), (BigInt::ZERO, b.signum()));
        } else {
            assert!(2 * s.abs() * &g <= b.abs() && 2 * t.abs() * &g <= a.abs());
        }
    }

    #[test]
    fn small_cofactors_are_the_least() {
        for (a, b) in (-20..20).flat_map(|a| (-20..20).map(move |b| (a, b))) {
            check_xgcd(Engine::shared().unwrap(), &a.into(), &b.into());
        }
    }

    #[test]
    fn cofactors_certify_the_gcd() {
        for_each_route(24, |engine, rng| {
            let (common, bits) = (any(rng, 5000), rng.random_range(0..30000));
            let (a, b) = (integer(rng, bits) * &common, integer(rng, bits) * &common);
            check_xgcd(engine, &a, &b);
            check_xgcd(engine, &a, &(&a + any(rng, 20000)));
            check_xgcd(engine, &any(rng, 9000), &any(rng, 9000));
            let (a, b) = from_quotients(rng);
            check_xgcd(engine, &a, &b);
        });
    }

    #[test]
    fn stops_at_the_same_remainder_as_euclid() {
        for_each_route(40, |engine, rng| {
            let (m, a) = match rng.random() {
                true => from_quotients(rng),
                false => (integer(rng, 6000), integer(rng, 6000)),
            };
            let (m, a) = (m.abs().max(a.abs() + 1), m.abs().min(a.abs()));
            let bits = rng.random_range(0..=m.bits());
            let bound = natural(rng, bits as usize);
            let (mut x, mut y, mut s, mut t) = (m.clone(), a.clone(), BigInt::ZERO, BigInt::ONE);
            while *y.magnitude() > bound {
                let (q, r) = x.div_rem(&y);
                (x, y, t, s) = (y, r, s - q * &t, t);
            }
            let (m, a) = (m.magnitude(), a.magnitude());
            for bound in [&bound, y.magnitude()] {
                let (r, cofactor) = remainder_at_most(engine, m, a, bound);
                assert!(r == y && (cofactor == t || (r.is_zero() && cofactor == -&t)));
            }
        });
    }

    #[test]
    fn signs_and_powers_agree_with_num_bigint() {
        for_each_route(100, |engine, rng| {
            let (a, b) = (any(rng, 6000), any(rng, 3000));
            assert_eq!(mul(engine, &a, &b), &a * &b);
            assert_eq!(mul(engine, &a, &-&a), -&a * &a);
            assert_eq!(to_decimal(engine, &a), a.to_string());
            let exponent = rng.random_range(0..12);
            assert_eq!(pow(engine, &b, exponent), Pow::pow(&b, exponent));
            let bits = u128::from(pow(engine, &b, exponent).bits());
            assert!(bits - pow_bits(&b, exponent) <= 1);
            let square = b.magnitude() * b.magnitude();
            for x in [a.magnitude(), &square, &(&square + 2u32 * b.magnitude())] {
                assert_eq!(isqrt(engine, x), x.sqrt());
            }
            if !b.is_zero() {
                let (q, r) = a.div_rem_euclid(&b);
                assert_eq!(div_exact(engine, &a, &b), r.is_zero().then(|| q.clone()));
                assert_eq!(div_exact(engine, &(&a * &b), &b), Some(a.clone()));
                assert_eq!(div_rem(engine, &a, &b), (q, r));
            }
            let (m, exponent) = (b.magnitude() + 2u32, any(rng, 300).into_parts().1);
            let a = a.magnitude() % &m;
            assert_eq!(pow_mod(engine, &a, &exponent, &m), a.modpow(&exponent, &m));
        });
    }
}
