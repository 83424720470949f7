//! Square roots modulo any word.
//!
//! Modulo a prime they come from Cipolla, "Un metodo per la risoluzione della congruenza di secondo
//! grado" (1903). They are lifted to each prime power, and joined by Chinese remaindering.

use super::{Modulus, prime_powers};

impl Modulus {
    /// A square root of `a`, if there is one: the lesser of it and its negative.
    pub(crate) fn sqrt(&self, a: u64) -> Option<u64> {
        let (mut root, mut joined) = (0, 1);
        for (p, exponent) in prime_powers(self.get()) {
            let m = Modulus::new(p.pow(exponent));
            let gap = m.sub(sqrt_mod_power(m.reduce(a), p, exponent)?, m.reduce(root));
            root += joined * m.mul(gap, m.inv(m.reduce(joined)).ok()?);
            joined *= m.get();
        }
        Some(root.min(self.neg(root)))
    }
}

/// A square root of a residue modulo p^`exponent`.
fn sqrt_mod_power(a: u64, p: u64, exponent: u32) -> Option<u64> {
    if a == 0 {
        Some(0)
    } else if a.is_multiple_of(p) {
        // A nonzero multiple of p is a square only with an even valuation.
        let inner = a.is_multiple_of(p * p).then(|| a / (p * p))?;
        Some(p * sqrt_mod_power(inner, p, exponent - 2)?)
    } else if p == 2 {
        // If r² = a modulo 2^k with k ≥ 3, then r or r + 2^(k-1) is a root modulo 2^(k+1).
        let lift = |r: u64, k: u32| r + (((r.wrapping_mul(r) ^ a) >> k & 1) << (k - 1));
        (a % 8 == 1).then(|| (3..exponent).fold(1, lift))
    } else {
        let m = Modulus::new(p.pow(exponent));
        let mut root = cipolla(&Modulus::new(p), a % p)?;
        // Each of Newton's steps doubles the power of p that divides the excess.
        while let excess @ 1.. = m.sub(m.mul(root, root), a) {
            root = m.sub(root, m.mul(excess, m.inv(m.add(root, root)).ok()?));
        }
        Some(root)
    }
}

/// A square root of a unit modulo an odd prime.
pub(crate) fn cipolla(m: &Modulus, a: u64) -> Option<u64> {
    let half = m.get() / 2;
    if m.pow(a, half) != 1 {
        return None;
    }
    // With d = t² - a not a square, t + √d has norm a, so its power (p + 1) / 2 squares to a.
    let (t, d) = (0..m.get())
        .map(|t| (t, m.sub(m.mul(t, t), a)))
        .find(|&(_, d)| m.pow(d, half) == m.get() - 1)?;
    let (mut x, mut y) = (t, 1);
    for bit in (0..(half + 1).ilog2()).rev() {
        (x, y) = (
            m.mul_add(m.mul(y, y), d, m.mul(x, x)),
            m.mul(m.add(x, x), y),
        );
        if (half + 1) >> bit & 1 == 1 {
            (x, y) = (m.mul_add(y, d, m.mul(x, t)), m.mul_add(y, t, x));
        }
    }
    Some(x)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{moduli, rng};

    #[test]
    fn finds_a_root_of_every_square_and_of_nothing_else() {
        for n in (2..520).chain([729, 1024, 2000, 2401, 4096]) {
            let m = Modulus::new(n);
            let mut is_square = vec![false; n as usize];
            (0..n).for_each(|x| is_square[(x * x % n) as usize] = true);
            for (a, is_square) in (0..).zip(is_square) {
                let found = m.sqrt(a).map(|root| (root * root % n, root <= n / 2));
                assert_eq!(found, is_square.then_some((a, true)), "{a} modulo {n}");
            }
        }
    }

    #[test]
    fn finds_roots_modulo_large_words() {
        let rng = &mut rng(5);
        let powers = [
            3u64.pow(40),
            5u64.pow(27),
            6u64.pow(24),
            4294967291u64.pow(2),
        ];
        for n in moduli().into_iter().chain(powers) {
            let m = Modulus::new(n);
            for round in 0..24 {
                let shared = m.pow(m.reduce(prime_powers(n)[0].0), round / 2);
                let x = m.mul(shared, rng.random());
                let root = m.sqrt(m.mul(x, x)).unwrap();
                assert_eq!(m.mul(root, root), m.mul(x, x));
            }
        }
    }
}
