//! What the unit tests share: engines that force each route, and awkward inputs.

mod laws;
mod layers;

use num_bigint::{BigInt, BigUint};
use rand::{RngExt, SeedableRng};

use crate::engine::{Engine, Random};
use crate::simd::{Backend, Token, is_built};

pub(crate) fn rng(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// One engine for each back end that this CPU runs and for each plain-Rust model.
pub(crate) fn engines() -> Vec<Engine> {
    let real = Backend::available().filter_map(Token::new);
    real.chain(is_built("model").then_some(Token::MODEL))
        .map(Engine::on)
        .collect()
}

/// `engine` with every cutoff drawn at random: mostly tiny, sometimes out of reach. Half the
/// time, its primes are tiny too.
pub(crate) fn with_random_cutoffs(engine: &Engine, rng: &mut Random) -> Engine {
    let mut engine = engine.clone().with_tiny_primes(rng.random());
    for (_, entries) in engine.cutoffs_mut().sections() {
        for entry in entries {
            *entry.value = entry.bounds.least
                + match rng.random_range(0..8) {
                    0 => 1 << 30,
                    1..=3 => rng.random_range(0..4),
                    _ => rng.random_range(0..64),
                };
        }
    }
    engine
}

/// Runs `case` `rounds` times on every engine, with random cutoffs in three rounds out of four.
pub(crate) fn for_each_route(rounds: usize, mut case: impl FnMut(&Engine, &mut Random)) {
    for (seed, engine) in (0..).zip(engines()) {
        let rng = &mut rng(seed);
        for round in 0..rounds {
            if round % 4 == 0 {
                case(&engine, rng);
            } else {
                case(&with_random_cutoffs(&engine, rng), rng);
            }
        }
    }
}

/// Moduli on both sides of every boundary between kernels, prime or not.
pub(crate) fn moduli() -> Vec<u64> {
    let mut moduli = vec![2, 3, 4, 6, 17, 255, 257, 7681, 65521, 65537, 67_108_879];
    for bits in [15, 16, 26, 30, 31, 32, 44, 48, 50, 52, 62, 63] {
        moduli.extend([(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    }
    moduli.extend([(1 << 50) - 27, (1 << 60) - 93, u64::MAX - 58, u64::MAX]);
    moduli.extend(FOURIER_PRIMES);
    moduli
}

/// Primes that are 1 modulo 2^16, on both sides of the boundaries between kinds of lane.
pub(crate) const FOURIER_PRIMES: [u64; 12] = [
    998244353,
    1073479681,
    1073872897,
    4293918721,
    281474976317441,
    281474978414593,
    1125899904679937,
    1125899908022273,
    4611686018427322369,
    9223372036853661697,
    9223372036855103489,
    18446744069414584321,
];

/// `len` residues modulo `n`: uniform, all `n - 1`, sparse, or extreme values only.
pub(crate) fn residues(rng: &mut Random, n: u64, len: usize) -> Vec<u64> {
    let style = rng.random_range(0..6);
    let mut draw = || match style {
        0 => n - 1,
        1 if rng.random_range(0..8) > 0 => 0,
        2 => [0, 1, n / 2, n - 1][rng.random_range(0..4)],
        _ => rng.random_range(0..n),
    };
    (0..len).map(|_| draw()).collect()
}

/// `len` limbs: uniform, all ones, or in runs of zeros and ones that make carries travel.
pub(crate) fn limbs(rng: &mut Random, len: usize) -> Vec<u64> {
    let style = rng.random_range(0..5);
    let mut run = 0;
    let mut draw = || match (style, rng.random_range(0..8)) {
        (0, _) => u64::MAX,
        (1 | 2, 0) => {
            run = !run;
            run ^ (u64::MAX >> rng.random_range(0..64))
        }
        (1 | 2, _) => run,
        _ => rng.random(),
    };
    (0..len).map(|_| draw()).collect()
}

/// A natural number below 2^`bits`, in the styles of [`limbs`].
pub(crate) fn natural(rng: &mut Random, bits: usize) -> BigUint {
    let limbs = limbs(rng, bits.div_ceil(64));
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigUint::from_bytes_le(&bytes) >> (64 * limbs.len() - bits)
}

/// An integer of either sign, below 2^`bits` in absolute value.
pub(crate) fn integer(rng: &mut Random, bits: usize) -> BigInt {
    let magnitude = BigInt::from(natural(rng, bits));
    if rng.random() { magnitude } else { -magnitude }
}

/// A polynomial of at most `len` coefficients, in the styles of [`residues`].
pub(crate) fn polynomial(rng: &mut Random, ring: &crate::Zn, len: usize) -> crate::Poly<crate::Zn> {
    crate::Poly::new(ring, residues(rng, ring.modulus(), len))
}

/// Two polynomials of fewer than about 2^`log` coefficients modulo one of [`PRIMES`]. They may be
/// sparse, constant, zero, very unequal or share a factor.
pub(crate) fn polynomial_pair(
    rng: &mut Random,
    engine: &Engine,
    log: u32,
) -> [crate::Poly<crate::Zn>; 2] {
    let p = PRIMES[rng.random_range(0..PRIMES.len())];
    let ring = &crate::Zn::with_engine(p, engine).unwrap();
    let longest = 1 << rng.random_range(1..=log);
    let [a, b, common] = [1, 1, 4].map(|share| {
        let shift = rng.random_range(0..8) / 6 * 3;
        let len = rng.random_range(longest / 2..=longest + 1) / share;
        polynomial(rng, ring, len >> shift)
    });
    match rng.random_range(0..3) {
        0 if !common.is_zero() => [a, b].map(|f| f.try_mul(&common).unwrap()),
        _ => [a, b],
    }
}

/// f(x), by Horner's rule.
pub(crate) fn horner(f: &crate::Poly<crate::Zn>, &x: &u64) -> u64 {
    let n = u128::from(f.ring().modulus());
    let step = |sum: u64, &c| ((u128::from(sum) * u128::from(x) + u128::from(c)) % n) as u64;
    f.coefficients().iter().rev().fold(0, step)
}

/// Primes for every kind of lane; in the first few, remainders often skip degrees.
pub(crate) const PRIMES: [u64; 12] = [
    2,
    3,
    5,
    17,
    67_108_879,
    998_244_353,
    (1 << 30) - 35,
    (1 << 48) - 59,
    (1 << 50) - 27,
    (1 << 62) - 57,
    u64::MAX - (1 << 32) + 2,
    u64::MAX - 58,
];

/// The product modulo `n`, by the definition.
pub(crate) fn naive_product(n: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(b) {
            *sum = ((u128::from(x) * u128::from(y) + u128::from(*sum)) % u128::from(n)) as u64;
        }
    }
    product
}
