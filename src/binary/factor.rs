//! Factoring over F_2: the squarefree parts, the split by the trace map of Cantor and Zassenhaus,
//! "A new algorithm for factoring polynomials over finite fields" (1981), and the irreducibility
//! test of Rabin, "Probabilistic algorithms in finite fields" (1980).

use rand::RngExt;

use super::distinct_degree::INTERVAL;
use super::words::{add_at, bit_len, degree, even_and_odd, sum};
use super::{Binary, Modulus};
use crate::engine::Random;
use crate::word::prime_powers;

/// Polynomials, each with its multiplicity.
pub(crate) type Powers = Vec<(Vec<u64>, usize)>;

impl Binary<'_> {
    /// For each multiplicity in ascending order, the product of the irreducible factors of `f` that
    /// have it. `f` is not zero.
    pub(crate) fn squarefree(self, f: &[u64]) -> Powers {
        if f == [1] {
            return Vec::new();
        }
        // The largest square in u² + x v² is that of gcd(u, v).
        let [u, v] = even_and_odd(f);
        let root = self.gcd(&u, &v);
        let mut odd = self.quotient(f, &self.square(&root));
        let mut parts = Vec::new();
        for (part, multiplicity) in self.squarefree(&root) {
            let common = self.gcd(&part, &odd);
            odd = self.quotient(&odd, &common);
            parts.push((self.quotient(&part, &common), 2 * multiplicity));
            parts.push((common, 2 * multiplicity + 1));
        }
        parts.insert(0, (odd, 1));
        parts.retain(|(part, _)| part != &[1]);
        parts
    }

    /// The factors of a product of distinct irreducibles of degree `d`.
    fn equal_degree(self, f: Vec<u64>, d: usize, random: &mut Random) -> Vec<Vec<u64>> {
        let (mut factors, mut pending) = (Vec::new(), vec![f]);
        while let Some(f) = pending.pop() {
            if degree(&f) == d {
                factors.push(f);
                continue;
            }
            // Modulo each factor, the trace of a random residue is 0 or 1 with equal chances.
            let modulus = Modulus::new(self, &f);
            let a = modulus.reduce(f.iter().map(|_| random.random()).collect());
            let trace = (1..d).fold(a.clone(), |trace, _| {
                let mut trace = modulus.square(&trace);
                add_at(&mut trace, &a, 0);
                trace
            });
            let common = self.gcd(&f, &trace);
            let parts = [self.quotient(&f, &common), common];
            pending.extend(parts.into_iter().filter(|part| part != &[1]));
        }
        factors
    }

    /// The irreducible factors of `f`, which is not zero, in ascending order as binary numbers.
    pub(crate) fn factor(self, f: &[u64]) -> Powers {
        let (mut factors, random) = (Powers::new(), &mut self.engine.random());
        for (part, multiplicity) in self.squarefree(f) {
            for (product, d) in self.distinct_degree(part) {
                let split = self.equal_degree(product, d, random);
                factors.extend(split.into_iter().map(|factor| (factor, multiplicity)));
            }
        }
        factors.sort_by(|(a, _), (b, _)| {
            (a.len().cmp(&b.len())).then_with(|| a.iter().rev().cmp(b.iter().rev()))
        });
        factors
    }

    /// Whether `f` is irreducible. Constants are not.
    pub(crate) fn is_irreducible(self, f: &[u64]) -> bool {
        if bit_len(f) < 2 {
            return false;
        }
        let (modulus, n) = (Modulus::new(self, f), degree(f));
        let x = modulus.reduce(vec![0b10]);
        let mut power = x.clone();
        let is_coprime = |a: &[u64]| self.gcd(f, a) == [1];
        // Most polynomials have a very small factor.
        let [first, all] = [INTERVAL / 8, INTERVAL].map(|end| end.min(n / 2));
        [first, all - first]
            .iter()
            .all(|&count| is_coprime(&modulus.interval(&mut power, count)))
            && (n / 2 <= INTERVAL
                || modulus.frobenius(n) == x
                    && (prime_powers(n as u64).into_iter())
                        .all(|(p, _)| is_coprime(&sum(&modulus.frobenius(n / p as usize), &x))))
    }
}
