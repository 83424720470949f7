//! The multiplier, and the factor base: the odd primes modulo which kn is a square.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Plan;
use super::strike::{BLOCK, GROUP};
use super::wide::Wide;
use crate::factorize::list::primes;
use crate::factorize::primality::jacobi;
use crate::factorize::trial::residue;
use crate::word::{Modulus, cipolla, inverse_mod_word};

/// Each list has an entry for each prime, and whole groups of them.
pub(super) struct Base {
    pub(super) plan: Plan,
    pub(super) primes: Vec<u32>,
    /// The square roots of kn.
    pub(super) roots: Vec<u32>,
    /// Rounded, to base 2; 0 for a prime of k, which has one root only.
    pub(super) logs: Vec<u8>,
    /// 1/p modulo 2^64.
    pub(super) inverses: Vec<u64>,
    /// 1/p modulo 2^32, and the greatest quotient by p below 2^32.
    pub(super) tests: [Vec<u32>; 2],
    /// The length of a block modulo p.
    pub(super) strides: Vec<u32>,
    /// -kn.
    pub(super) negated: Wide,
    /// √(kn/2).
    pub(super) scale: f64,
    /// The bounds on a large prime, and on what is left of a value beyond the base.
    pub(super) large: u64,
    pub(super) cofactor: u64,
}

/// The k ≡ n modulo 8 with which small primes give most, by Knuth and Schroeppel's measure.
fn multiplier(n: &BigInt) -> u64 {
    let is_squarefree = |k: &u64| [9, 25, 49, 121, 169].iter().all(|s| !k.is_multiple_of(*s));
    let first = residue(n, &Modulus::new(8));
    let candidates = (first..n.bits().min(256)).step_by(8).filter(is_squarefree);
    let mut scores: Vec<_> = candidates.map(|k| (k, -0.5 * (k as f64).ln())).collect();
    for p in primes(3..n.bits() * n.bits() / 80) {
        let (r, weight) = (residue(n, &Modulus::new(p)), (p as f64).ln());
        for (k, score) in &mut scores {
            *score += match jacobi(*k * r % p, p) {
                1 => 2.0 * weight / (p - 1) as f64,
                0 => weight / p as f64,
                _ => 0.0,
            };
        }
    }
    let best = scores.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    best.map_or(first, |(k, _)| k)
}

impl Base {
    /// Fails with a prime that divides n, if it meets one.
    pub(super) fn new(n: &BigInt, plan: Plan) -> Result<Self, u64> {
        let (k, count) = (multiplier(n), plan.primes.next_multiple_of(GROUP));
        let (mut list, mut roots) = (Vec::new(), Vec::new());
        let stretch = 8 * count as u64;
        for p in (0..).flat_map(|i| primes(3 + i * stretch..3 + (i + 1) * stretch)) {
            let m = Modulus::new(p);
            let square = match residue(n, &m) {
                0 => return Err(p),
                r => m.mul(r, k),
            };
            if jacobi(square, p) >= 0 {
                list.push(p as u32);
                roots.push(cipolla(&m, square).unwrap_or(0) as u32);
            }
            if list.len() == count {
                break;
            }
        }
        let each = |f: fn(u32) -> u32| list.iter().map(|&p| f(p)).collect();
        let log =
            |(&p, &root): (&u32, &u32)| u8::from(root > 0) * f64::from(p).log2().round() as u8;
        let (kn, largest) = (n * k, u64::from(list[count - 1]));
        let large = largest * plan.reach.min(largest);
        Ok(Self {
            logs: list.iter().zip(&roots).map(log).collect(),
            inverses: list.iter().map(|&p| inverse_mod_word(p.into())).collect(),
            tests: [
                each(|p| inverse_mod_word(p.into()) as u32),
                each(|p| u32::MAX / p),
            ],
            strides: each(|p| BLOCK as u32 % p),
            negated: Wide::truncated(&kn).neg(),
            scale: (kn.to_f64().unwrap_or(f64::MAX) / 2.0).sqrt(),
            cofactor: large << plan.second,
            primes: list,
            large,
            roots,
            plan,
        })
    }
}
