//! Dense random operands.

use bezout::{BigInt, BigUint};
use rand::RngExt;

pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// `len` residues, the last of them not 0.
pub fn residues(rng: &mut Random, modulus: u64, len: usize) -> Vec<u64> {
    ((1..=len).map(|i| rng.random_range(u64::from(i == len)..modulus))).collect()
}

/// A natural number below 2^`bits`.
fn below(rng: &mut Random, bits: usize) -> BigUint {
    let digits = bits.div_ceil(32);
    BigUint::new((0..digits).map(|_| rng.random()).collect()) >> (32 * digits - bits)
}

/// A positive integer of exactly this many bits.
pub fn positive(rng: &mut Random, bits: usize) -> BigInt {
    let mut value = below(rng, bits);
    value.set_bit(bits as u64 - 1, true);
    value.into()
}

/// `len` nonzero integers of either sign, below 2^`bits` in absolute value.
pub fn integers(rng: &mut Random, bits: usize, len: usize) -> Vec<BigInt> {
    let mut draw = || {
        let magnitude = BigInt::from(below(rng, bits).max(1u8.into()));
        if rng.random() { magnitude } else { -magnitude }
    };
    (0..len).map(|_| draw()).collect()
}
