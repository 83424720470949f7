//! Cyclotomic factors, which split into many at every prime but can be found without one.
//!
//! Φ_m divides f exactly if x^m - 1 divides f times the product of x^(m/p) - 1 over the primes p of
//! m. For each m with φ(m) at most the degree, that is tested at one coefficient modulo 2^64, and
//! then at all of them modulo a prime. The first test runs on a scrambled multiple of f, so that no
//! pattern in f makes the coefficient vanish.

use std::cell::OnceCell;

use num_bigint::BigInt;
use num_traits::Signed;

use super::Primitive;
use super::inflation::inflate;
use crate::word::{Modulus, is_prime};

/// The prime of the second test.
const PRIME: u64 = (1 << 62) - 57;

struct Scan<'a> {
    f: &'a [BigInt],
    /// f modulo [`PRIME`].
    residues: OnceCell<Vec<u64>>,
    degree: usize,
    /// A multiple of f, modulo 2^64.
    words: Vec<u64>,
    primes: Vec<usize>,
    /// The primes of the current m.
    chosen: Vec<usize>,
    /// Each m that passes, with its primes.
    found: Vec<(usize, Vec<usize>)>,
}

impl Scan<'_> {
    /// The coefficient of x^`at` in f times 1 - x^(-m/p) for each of `primes`, modulo x^m - 1.
    fn coefficient(&self, m: usize, at: usize, primes: &[usize]) -> u64 {
        let [p, others @ ..] = primes else {
            let terms = self.words.iter().skip(at).step_by(m);
            return terms.fold(0, |sum, &x| sum.wrapping_add(x));
        };
        let next = at + m / p;
        let next = if next < m { next } else { next - m };
        (self.coefficient(m, at, others)).wrapping_sub(self.coefficient(m, next, others))
    }

    fn vanishes(&self, m: usize) -> bool {
        let prime = Modulus::new(PRIME);
        let residue = |c: &BigInt| {
            let rest = prime.reduce_limbs(c.iter_u64_digits().rev());
            if c.is_negative() {
                prime.neg(rest)
            } else {
                rest
            }
        };
        let residues = (self.residues).get_or_init(|| self.f.iter().map(residue).collect());
        let mut folded = vec![0u64; m];
        for part in residues.chunks(m) {
            (folded.iter_mut().zip(part)).for_each(|(sum, &x)| *sum = prime.add(*sum, x));
        }
        for p in &self.chosen {
            let shifted = folded[m / p..].iter().chain(&folded);
            folded = folded
                .iter()
                .zip(shifted)
                .map(|(&x, &y)| prime.sub(x, y))
                .collect();
        }
        folded.iter().all(|&x| x == 0)
    }

    /// Tests m, and its multiples by the primes from the `first` on.
    fn visit(&mut self, m: usize, totient: usize, first: usize) {
        if self.coefficient(m, self.degree % m, &self.chosen) == 0 && self.vanishes(m) {
            self.found.push((m, self.chosen.clone()));
        }
        for index in first..self.primes.len() {
            let p = self.primes[index];
            let (mut m, mut totient) = (m * p, totient * (p - 1));
            if totient > self.degree {
                break;
            }
            self.chosen.push(p);
            while totient <= self.degree {
                self.visit(m, totient, index + 1);
                (m, totient) = (m * p, totient * p);
            }
            self.chosen.pop();
        }
    }
}

/// Φ_m, as a product of the series (1 - x^d)^±1, given the primes of m.
pub(crate) fn cyclotomic(m: usize, primes: &[usize]) -> Vec<BigInt> {
    if m == 1 {
        return vec![-BigInt::ONE, BigInt::ONE];
    }
    let radical: usize = primes.iter().product();
    let mut series = vec![BigInt::ZERO; primes.iter().map(|p| p - 1).product::<usize>() + 1];
    series[0] = BigInt::ONE;
    for mask in 0..1usize << primes.len() {
        let chosen = primes
            .iter()
            .enumerate()
            .filter(|(i, _)| mask >> i & 1 == 1);
        let (d, len) = (
            radical / chosen.map(|(_, p)| p).product::<usize>(),
            series.len(),
        );
        match mask.count_ones() % 2 {
            0 => (d..len)
                .rev()
                .for_each(|i| series[i] = &series[i] - &series[i - d]),
            _ => (d..len).for_each(|i| series[i] = &series[i] + &series[i - d]),
        }
    }
    inflate(&series, m / radical)
}

/// Multiplies by a polynomial of the same degree with no pattern in its coefficients.
fn scramble(words: &mut Vec<u64>) {
    let (mut left, mut weight) = (words.len() - 1, 1u64);
    while left > 0 {
        let (shift, len) = (left.div_ceil(2), words.len());
        weight = weight.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) | 1;
        words.resize(len + shift, 0);
        for i in (0..len).rev() {
            words[i + shift] = words[i + shift].wrapping_add(words[i].wrapping_mul(weight));
        }
        left -= shift;
    }
}

/// Divides a squarefree f by its cyclotomic factors, and returns them.
pub(super) fn remove(f: &mut Primitive) -> Vec<Primitive> {
    let word = |c: &BigInt| {
        let low = c.iter_u64_digits().next().unwrap_or(0);
        if c.is_negative() {
            low.wrapping_neg()
        } else {
            low
        }
    };
    let mut words: Vec<_> = f.coefficients().iter().map(word).collect();
    let degree = words.len() - 1;
    let primes = (2..=degree + 1).filter(|&p| is_prime(p as u64)).collect();
    scramble(&mut words);
    let mut scan = Scan {
        f: f.coefficients(),
        residues: OnceCell::new(),
        degree,
        words,
        primes,
        chosen: Vec::new(),
        found: Vec::new(),
    };
    scan.visit(1, 1, 0);
    let polynomial =
        |(m, primes): &(_, Vec<_>)| Primitive::from_canonical(f.ring(), cyclotomic(*m, primes));
    let candidates = scan.found.iter().map(polynomial).collect();
    super::remove_divisors(f, candidates)
}
