//! The search for primes that have roots of unity of a given power-of-two order.

use super::{Modulus, is_prime};
use crate::error::{Error, Result};

/// The largest prime p below 2^`bits` that is 1 modulo 2^`order`, and a root of unity of exact
/// order 2^`order` modulo p: g^((p - 1) / 2^`order`), for the least generator g.
///
/// It costs about `bits` tests of primality, and factoring p - 1.
///
/// # Errors
/// [`Error::InvalidArgument`] if `bits` > 64, and [`Error::NoSolution`] if there is no such prime.
///
/// ```
/// use bezout::word::fourier_prime;
///
/// assert_eq!(fourier_prime(30, 23)?, (998_244_353, 15_311_432));
/// # Ok::<(), bezout::Error>(())
/// ```
pub fn fourier_prime(bits: u32, order: u32) -> Result<(u64, u64)> {
    if bits > 64 {
        return Err(Error::invalid(format!(
            "a Fourier prime has at most 64 bits, not {bits}"
        )));
    }
    let p = fourier_primes(bits, order).next().ok_or_else(|| {
        Error::no_solution(format!("no prime below 2^{bits} is 1 modulo 2^{order}"))
    })?;
    Ok((p, Modulus::new(p).root_of_unity(1 << order)?))
}

/// The primes below 2^`bits` that are 1 modulo 2^`order`, descending, for `bits` ≤ 64.
pub(crate) fn fourier_primes(bits: u32, order: u32) -> impl Iterator<Item = u64> + Clone {
    let largest = u64::MAX.unbounded_shr(64 - bits);
    (1..=largest.saturating_sub(1).unbounded_shr(order))
        .rev()
        .map(move |cofactor| (cofactor << order) + 1)
        .filter(|&p| is_prime(p))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_every_small_prime_of_the_form() {
        for bits in 0..13 {
            for order in 0..15 {
                let below = (0..1 << bits).rev();
                let expected = below.filter(|&p| is_prime(p) && (p - 1) % (1 << order) == 0);
                assert!(fourier_primes(bits, order).eq(expected), "{bits} {order}");
            }
        }
    }

    #[test]
    fn roots_have_the_exact_order() {
        for bits in [2, 3, 17, 30, 32, 50, 63, 64] {
            for order in 1..66 {
                match fourier_prime(bits, order) {
                    Ok((p, root)) => assert_eq!(Modulus::new(p).pow(root, 1 << (order - 1)), p - 1),
                    Err(error) => assert!(error.is_mathematical() && order + 8 > bits),
                }
            }
        }
        assert_eq!(fourier_prime(64, 0), Ok((u64::MAX - 58, 1)));
        assert_eq!(fourier_prime(64, 32).unwrap().0, 0xffff_ffff_0000_0001);
        assert!(fourier_prime(0, u32::MAX).unwrap_err().is_mathematical());
        assert!(!fourier_prime(65, 3).unwrap_err().is_mathematical());
    }
}
