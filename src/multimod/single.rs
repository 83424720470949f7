//! Chinese remaindering of one long integer, for which the tables of a basis would cost more than
//! they save. It is the sum of y_i · M/p_i, where y_i is the residue times a weight.

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigInt;

use super::{Leaf, Tree};
use crate::engine::Engine;
use crate::integer::from_signed_limbs;
use crate::integer::limbs::trim;
use crate::word::wide;

/// The primes in a leaf of the tree.
const LEAF: usize = 16;

/// The last few sets of weights are remembered, up to this many primes each: about 12 MiB in all.
const REMEMBERED: usize = 4;
const MOST_REMEMBERED: usize = 1 << 15;

/// All that depends on the primes alone.
struct Weights {
    primes: Vec<u64>,
    /// The inverse of M/p modulo each prime.
    inverses: Vec<u64>,
    tree: Tree,
}

impl Weights {
    fn new(engine: &Engine, primes: &[u64]) -> Self {
        let products = primes.chunks(LEAF).map(|run| Leaf::new(run).product);
        let tree = Tree::new(engine, products.collect(), 1);
        let mut inverses = Vec::with_capacity(primes.len());
        for (run, others) in primes.chunks(LEAF).zip(tree.cofactors()) {
            let leaf = Leaf::new(run);
            leaf.invert(&others).expect("the primes are distinct");
            inverses.extend(leaf.inverses());
        }
        Self {
            primes: primes.to_vec(),
            inverses,
            tree,
        }
    }

    fn recent(engine: &Engine, primes: &[u64]) -> Arc<Self> {
        static RECENT: Mutex<Vec<Arc<Weights>>> = Mutex::new(Vec::new());
        let lock = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = lock().iter().find(|known| known.primes == primes) {
            return Arc::clone(known);
        }
        let weights = Arc::new(Self::new(engine, primes));
        if primes.len() <= MOST_REMEMBERED {
            let mut recent = lock();
            recent.insert(0, Arc::clone(&weights));
            recent.truncate(REMEMBERED);
        }
        weights
    }
}

/// The numerator of Σ y/p over one leaf, where y is a residue times its inverse.
fn leaf_sum(primes: &[u64], residues: &[u64], inverses: &[u64]) -> Vec<u64> {
    let (mut above, mut below, mut len) = ([0; LEAF + 1], [0; LEAF + 1], 1);
    below[0] = 1;
    for ((&p, &residue), &inverse) in primes.iter().zip(residues).zip(inverses) {
        let y = (wide(residue, inverse) % u128::from(p)) as u64;
        let mut carries = [0; 2];
        for (a, b) in above[..=len].iter_mut().zip(&mut below) {
            let sums = [
                wide(*a, p) + wide(*b, y) + carries[0],
                wide(*b, p) + carries[1],
            ];
            ([*a, *b], carries) = (sums.map(|sum| sum as u64), sums.map(|sum| sum >> 64));
        }
        len += usize::from(above[len] | below[len] != 0);
    }
    let mut sum = above.to_vec();
    trim(&mut sum);
    sum
}

/// The integer of least absolute value with these residues, modulo distinct primes below 2^50.
pub(super) fn reconstruct(engine: &Engine, primes: &[u64], residues: &[u64]) -> BigInt {
    let weights = Weights::recent(engine, primes);
    let leaves =
        (primes.chunks(LEAF).zip(residues.chunks(LEAF))).zip(weights.inverses.chunks(LEAF));
    let sums = leaves.map(|((primes, residues), inverses)| leaf_sum(primes, residues, inverses));
    let value = from_signed_limbs(false, &weights.tree.combine(sums.collect()));
    let negative = &value - from_signed_limbs(false, weights.tree.modulus());
    std::cmp::min_by(value, negative, |a, b| a.magnitude().cmp(b.magnitude()))
}
