//! Factoring a word: trial division, perfect powers, and Pollard's rho method as in Brent, "An
//! improved Monte Carlo factorization algorithm" (1980).

use super::prime::SMALL_PRIMES;
use super::{Montgomery, gcd, is_prime};
use crate::error::{Error, Result};

/// The primes that divide `n`, ascending, each with its exponent. There are none for 1.
///
/// The expected cost is O(n^(1/4)) products.
///
/// # Errors
/// [`Error::InvalidArgument`] if n = 0.
///
/// ```
/// use bezout::word::factor;
///
/// assert_eq!(factor(998_244_352)?, [(2, 23), (7, 1), (17, 1)]);
/// # Ok::<(), bezout::Error>(())
/// ```
pub fn factor(n: u64) -> Result<Vec<(u64, u32)>> {
    if n == 0 {
        return Err(Error::invalid("0 has no factorization into primes"));
    }
    Ok(prime_powers(n))
}

/// [`factor`], for n ≥ 1.
pub(crate) fn prime_powers(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    if n.is_multiple_of(2) {
        factors.push((2, n.trailing_zeros()));
        n >>= n.trailing_zeros();
    }
    for p in &SMALL_PRIMES {
        if n < p.value * p.value {
            break;
        }
        while let Some(quotient) = p.divide(n) {
            n = quotient;
            record(&mut factors, p.value, 1);
        }
    }
    if n > 1 {
        split(n, 1, &mut factors);
    }
    factors
}

/// Multiplies a sorted factorization by p^`exponent`.
fn record(factors: &mut Vec<(u64, u32)>, p: u64, exponent: u32) {
    match factors.binary_search_by_key(&p, |&(q, _)| q) {
        Ok(i) => factors[i].1 += exponent,
        Err(i) => factors.insert(i, (p, exponent)),
    }
}

/// Records the factors of n^`exponent`, where n is a prime or has no factor below 2^10.
fn split(n: u64, exponent: u32, factors: &mut Vec<(u64, u32)>) {
    if is_prime(n) {
        record(factors, n, exponent);
    } else if let Some((root, degree)) = perfect_power(n) {
        split(root, exponent * degree, factors);
    } else {
        // A walk starts with the gcd of its increment and n, so the least prime factor ends this.
        let mut increment = 1;
        let divisor = loop {
            match rho(n, increment) {
                divisor if divisor < n => break divisor,
                _ => increment += 1,
            }
        };
        split(divisor, exponent, factors);
        split(n / divisor, exponent, factors);
    }
}

/// A root of n and its degree. With no factor below 2^10, n is at most a sixth power.
fn perfect_power(n: u64) -> Option<(u64, u32)> {
    [2, 3, 5].into_iter().find_map(|degree| {
        let root = (n as f64).powf(1.0 / f64::from(degree)).round() as u64;
        (root.checked_pow(degree) == Some(n)).then_some((root, degree))
    })
}

/// A divisor above 1 of an odd n, perhaps n itself, from the walk x → (x² + `increment`) / 2^64.
fn rho(n: u64, increment: u64) -> u64 {
    /// The number of steps that share one gcd.
    const BATCH: u64 = 128;
    let m = Montgomery::new(n);
    let step = |x| m.mul_add(x, x, increment);
    let (mut x, mut reach) = (0, 1u64);
    loop {
        // Looks for a period in (reach / 2, reach]; any shorter one has a multiple there.
        let anchor = x;
        x = (0..reach / 2).fold(x, |x, _| step(x));
        let compared = reach.div_ceil(2);
        for _ in 0..compared.div_ceil(BATCH) {
            let (mut retraced, mut product) = (x, 1);
            for _ in 0..compared.min(BATCH) {
                x = step(x);
                product = m.mul(product, x.abs_diff(anchor));
            }
            while gcd(product, n) > 1 {
                retraced = step(retraced);
                let common = gcd(retraced.abs_diff(anchor), n);
                if common > 1 {
                    return common;
                }
            }
        }
        reach *= 2;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{moduli, rng};

    fn check(n: u64) {
        let factors = factor(n).unwrap();
        assert!(factors.is_sorted_by(|a, b| a.0 < b.0), "{n}");
        assert!(factors.iter().all(|&(p, e)| is_prime(p) && e > 0), "{n}");
        assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), n);
    }

    #[test]
    fn factors_small_and_random_words() {
        let rng = &mut rng(3);
        (1..20_000).chain(moduli()).for_each(check);
        (u64::MAX - 300..=u64::MAX).for_each(check);
        (0..2000).for_each(|i| check(rng.random::<u64>() >> (i % 44) | 1));
        assert!(matches!(factor(0), Err(Error::InvalidArgument { .. })));
    }

    #[test]
    fn factors_powers_and_products_of_close_primes() {
        for bits in [10, 12, 16, 21, 32] {
            let near = ((1 << bits) - 120..(1 << bits) + 120).filter(|&p| is_prime(p));
            let primes: Vec<u64> = near.collect();
            for &p in &primes {
                for &q in &primes {
                    let powers = (0..6).filter_map(|e| p.checked_pow(e)?.checked_mul(q));
                    powers.for_each(check);
                }
            }
        }
    }
}
