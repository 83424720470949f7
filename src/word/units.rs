//! The group of units modulo a word: orders, generators and roots of unity.

use super::{Modulus, gcd, is_prime, prime_powers};
use crate::error::{Error, Result};

/// Euler's function of the number with these factors.
fn totient(factors: &[(u64, u32)]) -> u64 {
    (factors.iter().map(|&(p, e)| (p - 1) * p.pow(e - 1))).product()
}

impl Modulus {
    /// The multiplicative order of a unit.
    pub(crate) fn order(&self, a: u64) -> Result<u64> {
        self.inv(a).map_err(Error::not_invertible)?;
        let mut order = totient(&prime_powers(self.get()));
        for (q, _) in prime_powers(order) {
            while order.is_multiple_of(q) && self.pow(a, order / q) == 1 {
                order /= q;
            }
        }
        Ok(order)
    }

    /// The least residue that generates the units.
    pub(crate) fn generator(&self) -> Result<u64> {
        let n = self.get();
        let not_cyclic = || Error::no_solution(format!("the units modulo {n} have no generator"));
        let factors = prime_powers(n);
        if !matches!(factors[..], [(2, 1 | 2)] | [(3.., _)] | [(2, 1), _]) {
            return Err(not_cyclic());
        }
        let units = totient(&factors);
        let primes = prime_powers(units);
        let generates = |g| primes.iter().all(|&(q, _)| self.pow(g, units / q) != 1);
        ((1..n).find(|&g| gcd(g, n) == 1 && generates(g))).ok_or_else(not_cyclic)
    }

    /// g^((p - 1) / `order`), for the least generator g modulo a prime p.
    pub(crate) fn root_of_unity(&self, order: u64) -> Result<u64> {
        let p = self.get();
        if order == 0 {
            return Err(Error::invalid("the order of a root of unity cannot be 0"));
        }
        if !is_prime(p) {
            return Err(Error::not_prime(p));
        }
        if !(p - 1).is_multiple_of(order) {
            return Err(Error::no_solution(format!(
                "no root of unity modulo {p} has order {order}, which does not divide {}",
                p - 1
            )));
        }
        Ok(self.pow(self.generator()?, (p - 1) / order))
    }

    /// Whether `root` has exactly this order modulo every prime factor of n, and root^order = 1.
    /// Just then the DFT of that length is invertible; `order` is then a unit.
    pub(crate) fn is_principal_root(&self, root: u64, order: u64) -> bool {
        let stays_apart = |q| gcd(self.sub(self.pow(root, order / q), 1), self.get()) == 1;
        order > 0
            && self.pow(root, order) == 1
            && prime_powers(order).into_iter().all(|(q, _)| stays_apart(q))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{moduli, residues, rng};

    #[test]
    fn orders_and_generators_match_their_definitions() {
        for n in 2..260 {
            let m = Modulus::new(n);
            let orders: Vec<_> = (0..n).map(|a| (1..n).find(|&e| m.pow(a, e) == 1)).collect();
            for (a, &order) in (0..).zip(&orders) {
                let failure = || Error::not_invertible(gcd(a, n));
                assert_eq!(m.order(a), order.ok_or_else(failure));
            }
            let units = orders.iter().flatten().count() as u64;
            let least = (0..n).find(|&g| orders[g as usize] == Some(units));
            assert_eq!(m.generator().ok(), least, "{n}");
            for order in 0..=n {
                let exists = is_prime(n) && orders.contains(&Some(order));
                let found = m.root_of_unity(order).map(|root| orders[root as usize]);
                assert_eq!(found.ok(), exists.then_some(Some(order)));
            }
        }
    }

    #[test]
    fn principal_roots_are_those_with_an_invertible_transform() {
        for n in 2..70 {
            let m = Modulus::new(n);
            for (root, order) in (0..n).flat_map(|root| (0..20).map(move |order| (root, order))) {
                let sum = |k| (0..order).fold(0, |sum, j| m.add(sum, m.pow(root, j * k)));
                let expected = gcd(order, n) == 1
                    && m.pow(root, order) == 1
                    && (1..order).all(|k| sum(k) == 0);
                assert_eq!(m.is_principal_root(root, order), expected);
            }
        }
    }

    #[test]
    fn large_orders_are_least() {
        let rng = &mut rng(4);
        for n in moduli() {
            let m = Modulus::new(n);
            for a in residues(rng, n, 4).into_iter().filter(|&a| gcd(a, n) == 1) {
                let order = m.order(a).unwrap();
                assert_eq!(m.pow(a, order), 1);
                assert!((prime_powers(order).iter()).all(|(q, _)| m.pow(a, order / q) != 1));
            }
        }
        // The least generator modulo this prime fails modulo its square.
        assert_eq!(Modulus::new(40487).generator(), Ok(5));
        assert_eq!(Modulus::new(40487 * 40487).generator(), Ok(10));
    }
}
