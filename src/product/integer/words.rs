//! Products whose coefficients fit in a word or two.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_traits::Signed;

use super::Operands;
use super::modular::convolve;
use crate::engine::Engine;
use crate::integer::from_signed_limbs;
use crate::ntt::Family;
use crate::product::Window;
use crate::simd::{Buffer, MAX_LANES, Vector, dispatch, vectorized};
use crate::word::fourier_primes;

/// Writes integers below 2^63 in absolute value modulo `modulus`, where 0 stands for 2^64.
#[inline]
fn write_words(words: &mut [u64], values: &[BigInt], modulus: u64) {
    for (word, x) in words.iter_mut().zip(values) {
        let magnitude = x.iter_u64_digits().next().unwrap_or(0);
        let opposite = modulus.wrapping_sub(magnitude);
        *word = std::hint::select_unpredictable(x.is_negative(), opposite, magnitude);
    }
}

#[inline]
fn from_word(word: i64) -> BigInt {
    from_signed_limbs(word < 0, &[word.unsigned_abs()])
}

/// The schoolbook product on vectors, for results below 2^63.
pub(crate) fn word_schoolbook(engine: &Engine, window: &Window<BigInt>) -> Vec<BigInt> {
    // The long operand between zeros, the short one, and the result.
    let (padded, len) = (window.long.len() + 2 * MAX_LANES, window.range.len());
    let mut buffer = Buffer::new(padded + window.short.len() + len + MAX_LANES);
    let (long, rest) = buffer.split_at_mut(padded);
    let (short, out) = rest.split_at_mut(window.short.len());
    long[..MAX_LANES].fill(0);
    long[padded - MAX_LANES..].fill(0);
    write_words(&mut long[MAX_LANES..], window.long, 0);
    write_words(short, window.short, 0);
    dispatch!(engine.token(), |s| wrapping(s, window, long, short, out));
    (out[..len].iter().map(|&word| from_word(word as i64))).collect()
}

fn wrapping<S: Vector>(s: S, window: &Window<BigInt>, a: &[u64], b: &[u64], out: &mut [u64]) {
    vectorized!(s, {
        for (i, out) in (0..window.range.len().div_ceil(S::LANES)).zip(out.chunks_mut(S::LANES)) {
            let at = window.range.start + i * S::LANES;
            let (terms, mut sum) = (window.terms(at, S::LANES), s.zero());
            let a = &a[MAX_LANES + at + 1 - terms.end..MAX_LANES + at + S::LANES - terms.start];
            for (x, &y) in a.windows(S::LANES).zip(b[terms].iter().rev()) {
                sum = s.add(sum, s.mul_low(s.load(x), s.splat(y)));
            }
            s.store(out, sum);
        }
    });
}

/// The scalar schoolbook product, for operands below 2^63 and results below 2^127.
pub(crate) fn double_word_schoolbook(window: &Window<BigInt>) -> Vec<BigInt> {
    let mut buffer = Buffer::new(window.long.len() + window.short.len());
    let (long, short) = buffer.split_at_mut(window.long.len());
    write_words(long, window.long, 0);
    write_words(short, window.short, 0);
    let coefficient = |at: usize| {
        let terms = window.terms(at, 1);
        let long = long[at + 1 - terms.end..=at - terms.start].iter().rev();
        let product = |(&x, &y): (&u64, &u64)| i128::from(x as i64) * i128::from(y as i64);
        let sum: i128 = long.zip(&short[terms]).map(product).sum();
        let magnitude = sum.unsigned_abs();
        from_signed_limbs(sum < 0, &[magnitude as u64, (magnitude >> 64) as u64])
    };
    window.range.clone().map(coefficient).collect()
}

/// The product by the transform modulo one prime, if one is enough. The results are below 2^63.
pub(crate) fn one_prime(engine: &Engine, operands: &Operands) -> Option<Vec<BigInt>> {
    /// The bits and the order of a prime for each kind of lane, from the fastest.
    const PRIMES: [(u32, u32); 3] = [(30, 23), (48, 32), (50, 32)];
    static FAMILIES: OnceLock<Vec<Arc<Family>>> = OnceLock::new();
    let families = FAMILIES.get_or_init(|| {
        let primes =
            (PRIMES.iter()).filter_map(|&(bits, order)| fourier_primes(bits, order).next());
        primes.map(|p| Arc::new(Family::single(p))).collect()
    });
    let (Operands { window, sizes }, square) = (operands, operands.is_square());
    let bound = (window.short.len() as u64) << (sizes[0].bits + sizes[1].bits);
    let family = (families.iter()).find(|family| bound <= family.prime(0) / 2)?;
    let p = family.prime(0);

    let residues = {
        let mut buffer = Buffer::new(window.long.len() + window.short.len());
        let (long, short) = buffer.split_at_mut(window.long.len());
        write_words(long, window.long, p);
        write_words(short, if square { &[] } else { window.short }, p);
        let window = Window::new(
            long,
            if square { long } else { short },
            window.range.clone(),
        );
        convolve(engine, Arc::clone(family), &window)
    };
    let centred = |&r: &u64| r as i64 - std::hint::select_unpredictable(r > p / 2, p, 0) as i64;
    Some(residues.iter().map(centred).map(from_word).collect())
}
