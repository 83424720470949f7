//! Seeded operands, and the loop that goes round them.

use std::fmt::Display;
use std::hint::black_box;

use bezout::{BigInt, BigUint};
use criterion::Criterion;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

/// A Fourier prime, and a prime for each other kind of kernel.
pub const MODULI: [(&str, u64); 4] = [
    ("F", 998_244_353),
    ("P26", 67_108_879),
    ("P50", (1 << 50) - 27),
    ("P64", u64::MAX - 58),
];

/// `len` nonzero residues.
pub fn residues(rng: &mut Random, modulus: u64, len: usize) -> Vec<u64> {
    (0..len).map(|_| rng.random_range(1..modulus)).collect()
}

/// An integer of either sign and exactly this many bits.
pub fn integer(rng: &mut Random, bits: usize) -> BigInt {
    let digits = bits.div_ceil(32);
    let mut magnitude =
        BigUint::new((0..digits).map(|_| rng.random()).collect()) >> (32 * digits - bits);
    magnitude.set_bit(bits as u64 - 1, true);
    BigInt::from(magnitude) * if rng.random() { 1 } else { -1 }
}

/// Times `call` on several inputs in turn, so that the branch predictor cannot learn one.
/// They are drawn only if the benchmark is run.
pub fn time<I, R>(
    criterion: &mut Criterion,
    name: impl Display,
    mut draw: impl FnMut(&mut Random) -> I,
    call: impl Fn(&mut I) -> R,
) {
    const INPUTS: usize = 8;
    let (mut rng, mut inputs, mut turn) = (Random::seed_from_u64(0), Vec::new(), 0);
    criterion.bench_function(&name.to_string(), |bencher| {
        inputs.resize_with(INPUTS, || draw(&mut rng));
        bencher.iter(|| {
            turn = (turn + 1) % INPUTS;
            call(black_box(&mut inputs[turn]))
        });
    });
}
