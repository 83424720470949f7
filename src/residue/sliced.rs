//! What the vector kernels need to know of a modulus. They hold one residue in each lane, and one
//! vector for each digit of 52 bits.

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

use super::modulus::BigModulus;
use super::system::System;
use crate::engine::Engine;
use crate::multimod::sliced::digit_count;
use crate::simd::{DIGIT_BITS, DIGIT_MASK, Simd, dispatch};
use crate::tasks;

/// The longest modulus, in bits. The tables of its primes are among those that are kept.
const MOST_BITS: u64 = 3040;

/// A sum has fewer than two to this power products.
const TERM_BITS: u64 = 32;

/// The digits of `a`, then zeros.
pub(super) fn digits(a: &BigUint) -> impl Iterator<Item = u64> + use<> {
    let limbs = a.to_u64_digits();
    (0..).step_by(DIGIT_BITS as usize).map(move |bit: usize| {
        let limb = |i: usize| u128::from(limbs.get(bit / 64 + i).copied().unwrap_or(0));
        ((limb(1) << 64 | limb(0)) >> (bit % 64)) as u64 & DIGIT_MASK
    })
}

fn factor<S: Simd>(_: S, digit: u64) -> u64 {
    S::scalar_digit(digit)
}

/// Residues by which to multiply digits: for each tile of digits, those of every row, as factors.
#[derive(Default)]
pub(super) struct Table {
    pub(super) rows: usize,
    pub(super) entries: Vec<u64>,
}

/// A modulus n of at most [`MOST_BITS`] bits.
pub(crate) struct Sliced {
    pub(super) modulus: Arc<BigModulus>,
    pub(super) bits: usize,
    pub(super) limbs: usize,
    /// The digits that hold 2n.
    pub(super) digits: usize,
    /// Products go by tiles of so many digits, from 2 to 5.
    pub(super) tile: usize,
    /// The digits, in whole tiles.
    pub(super) planes: usize,
    /// The digits of n.
    pub(super) n: Vec<u64>,
    /// Those of 2^(52 · digits) - n, plain and as factors.
    pub(super) complement: Vec<[u64; 2]>,
    /// Those of floor((2^(bits + 103) - 1) / n), as factors.
    pub(super) reciprocal: [u64; 2],
    /// The residues of the upper digits of a sum of products, from digit `digits` - 1 up.
    pub(super) upper: Table,
    /// The systems of the fewest primes that hold one product, and of one more.
    systems: [OnceLock<Arc<System>>; 2],
}

impl Sliced {
    /// Unless the modulus is too long.
    pub(crate) fn new(modulus: &Arc<BigModulus>) -> Option<Self> {
        let (n, bits) = (modulus.get(), modulus.get().bits());
        if bits > MOST_BITS {
            return None;
        }
        let count = digit_count(bits + 1);
        // A tile costs about as much again as one row of it.
        let cost = |&tile: &usize| count.div_ceil(tile).pow(2) * tile * (tile + 1);
        let tile = (2..=5).rev().min_by_key(cost)?;
        let factor = |digit| dispatch!(modulus.engine().token(), |s| factor(s, digit));
        let power = |count: usize| BigUint::ONE << (DIGIT_BITS as usize * count);
        let complement = digits(&(power(count) - n)).take(count);
        let mut reciprocal = digits(&(((BigUint::ONE << (bits + 103)) - 1u8) / n)).map(factor);
        let mut sliced = Self {
            modulus: Arc::clone(modulus),
            bits: bits as usize,
            limbs: modulus.limbs().len(),
            digits: count,
            tile,
            planes: count.next_multiple_of(tile),
            n: digits(n).take(count).collect(),
            complement: complement.map(|digit| [digit, factor(digit)]).collect(),
            reciprocal: [reciprocal.next()?, reciprocal.next()?],
            upper: Table::default(),
            systems: Default::default(),
        };
        let next = |row: &BigUint| Some((row << DIGIT_BITS) % n);
        let rows = std::iter::successors(Some(power(count - 1) % n), next);
        let rows = rows.take(digit_count(2 * bits + TERM_BITS) + 1 - count);
        sliced.upper = sliced.table(&rows.collect::<Vec<_>>());
        Some(sliced)
    }

    #[inline]
    pub(super) fn engine(&self) -> &Engine {
        self.modulus.engine()
    }

    /// The table of these residues.
    pub(super) fn table(&self, rows: &[BigUint]) -> Table {
        let mut entries = vec![0; rows.len() * self.planes];
        for (i, row) in rows.iter().enumerate() {
            for (j, digit) in digits(row).take(self.planes).enumerate() {
                entries[(j / self.tile * rows.len() + i) * self.tile + j % self.tile] =
                    dispatch!(self.engine().token(), |s| factor(s, digit));
            }
        }
        let rows = rows.len();
        Table { rows, entries }
    }

    /// The fewest primes that tell apart the sums of `terms` products of residues.
    pub(crate) fn system(&self, terms: usize) -> &Arc<System> {
        let system = |extra| tasks::once(&self.systems[extra], || System::new(self, extra).into());
        // One more prime holds 2^47 times as many.
        system(usize::from(!system(0).holds(terms)))
    }
}
