//! Primality of a word, by strong probable-prime tests to bases that are proven to suffice.
//!
//! The bases below 2^32 are from Jaeschke, "On strong pseudoprimes to several bases" (1993). Those
//! above are Sinclair's (2011), checked against Feitsma's list of the base-2 pseudoprimes.

use super::{Montgomery, inverse_mod_word};

/// An odd prime, with the constants that divide by it in one product.
#[derive(Clone, Copy)]
pub(super) struct SmallPrime {
    pub(super) value: u64,
    inverse: u64,
    largest_quotient: u64,
}

impl SmallPrime {
    /// n / p, if p divides n.
    #[inline(always)]
    pub(super) fn divide(&self, n: u64) -> Option<u64> {
        let quotient = n.wrapping_mul(self.inverse);
        (quotient <= self.largest_quotient).then_some(quotient)
    }
}

/// The odd primes below 2^10, ascending.
pub(super) static SMALL_PRIMES: [SmallPrime; 171] = {
    const fn entry(value: u64) -> SmallPrime {
        SmallPrime {
            value,
            inverse: inverse_mod_word(value),
            largest_quotient: u64::MAX / value,
        }
    }
    let mut primes = [entry(3); 171];
    let (mut count, mut candidate) = (1, 5u64);
    while count < primes.len() {
        let mut i = 0;
        while i < count && !candidate.is_multiple_of(primes[i].value) {
            i += 1;
        }
        if i == count {
            primes[count] = entry(candidate);
            count += 1;
        }
        candidate += 2;
    }
    primes
};

/// Whether `n` is prime. The answer is proven for every word.
///
/// It costs at most seven modular powers, and one or none for most composites.
///
/// ```
/// use bezout::word::is_prime;
///
/// assert!(is_prime(u64::MAX - 58));
/// assert!(!is_prime(3_215_031_751)); // a strong pseudoprime to the bases 2, 3, 5 and 7
/// ```
pub fn is_prime(n: u64) -> bool {
    if n < 3 || n.is_multiple_of(2) {
        return n == 2;
    }
    let (tried, least_untried) = (&SMALL_PRIMES[..24], SMALL_PRIMES[24].value);
    if let Some(cofactor) = tried.iter().find_map(|p| p.divide(n)) {
        return cofactor == 1;
    }
    if n < least_untried * least_untried {
        return true;
    }
    if n < 1 << 32 {
        is_strong_probable_prime(n, [2, 7, 61])
    } else {
        is_strong_probable_prime(n, [2])
            && is_strong_probable_prime(n, [325, 9375, 28178, 450775, 9780504, 1795265022])
    }
}

/// Whether an odd n passes Miller's test to each of the bases, which lie below n.
fn is_strong_probable_prime<const N: usize>(n: u64, bases: [u64; N]) -> bool {
    let m = Montgomery::new(n);
    let twos = (n - 1).trailing_zeros();
    let powers = m.powers(bases.map(|base| m.form(base)), (n - 1) >> twos);
    powers.into_iter().all(|power| {
        let squares = std::iter::successors(Some(power), |&x| Some(m.mul(x, x)));
        power == m.one() || squares.take(twos as usize).any(|x| x == n - m.one())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether each of the `len` numbers from `start` is prime.
    fn sieve(start: u64, len: u64) -> Vec<bool> {
        let mut prime: Vec<bool> = (start..start + len).map(|n| n >= 2).collect();
        for d in 2..=(start + len).isqrt() {
            for multiple in (start.next_multiple_of(d).max(d * d)..start + len).step_by(d as usize)
            {
                prime[(multiple - start) as usize] = false;
            }
        }
        prime
    }

    #[test]
    fn agrees_with_a_sieve() {
        for (start, len) in [
            (0, 1 << 20),
            ((1 << 32) - 50_000, 100_000),
            (1 << 42, 50_000),
        ] {
            for (n, prime) in (start..).zip(sieve(start, len)) {
                assert_eq!(is_prime(n), prime, "{n}");
            }
        }
        let odd_primes = (3..1 << 10).filter(|&n| is_prime(n));
        assert!(odd_primes.eq(SMALL_PRIMES.iter().map(|p| p.value)));
    }

    #[test]
    fn rejects_strong_pseudoprimes() {
        let pseudoprimes = [
            2047,
            1093 * 1093,
            1373653,
            3511 * 3511,
            25326001,
            3215031751,
            4759123141,
            1122004669633,
            2152302898747,
            3474749660383,
            341550071728321,
            3825123056546413051,
        ];
        for n in pseudoprimes {
            assert!(is_strong_probable_prime(n, [2]) && !is_prime(n), "{n}");
        }
    }

    #[test]
    fn rejects_products_with_many_liars() {
        let products = (1u64 << 31..).take(1_000_000).map(|p| p * (2 * p - 1));
        let liars = products.filter(|&n| n % 2 == 1 && is_strong_probable_prime(n, [2]));
        let verdicts: Vec<bool> = liars.map(is_prime).collect();
        assert!(!verdicts.contains(&true));
        assert!(verdicts.len() > 100);
    }

    #[test]
    fn finds_the_primes_just_below_powers_of_two() {
        let gaps = |bits: u32| -> Vec<u64> {
            let prime = |gap: &u64| is_prime((u64::MAX >> (64 - bits)) - (gap - 1));
            (1..).filter(prime).take(5).collect()
        };
        assert_eq!(gaps(63), [25, 165, 259, 301, 375]);
        assert_eq!(gaps(64), [59, 83, 95, 179, 189]);
    }
}
