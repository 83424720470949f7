//! Products whose coefficients fit in a word or two.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_traits::Signed;

use super::modular::convolve;
use crate::engine::Engine;
use crate::multimod::sliced::{from_word, push_limbs};
use crate::ntt::Family;
use crate::product::Window;
use crate::simd::{
    Buffer, LARGE_BITS, MAX_LANES, ROOMY_BITS, SMALL_BITS, Vector, dispatch, vectorized,
};
use crate::word::fourier_primes;

/// The zeros on each side of an operand.
const PAD: usize = MAX_LANES;

/// Operands below 2^63 in absolute value, in two's complement.
pub(crate) struct Words<'a> {
    window: &'a Window<'a, BigInt>,
    /// The long and the short operand between zeros, then room for the results.
    buffer: Buffer,
    /// The bits of the largest coefficient of each, added up.
    bits: u32,
}

impl<'a> Words<'a> {
    /// Fails if a coefficient is too large.
    #[inline]
    pub(crate) fn read(window: &'a Window<BigInt>) -> Option<Self> {
        if window.long[0].iter_u64_digits().len() > 1 {
            return None;
        }
        let (long, short) = (window.long.len(), window.short.len());
        let mut buffer = Buffer::new(long + short + 5 * PAD + window.range.len());
        for at in [0, PAD + long, 2 * PAD + long + short] {
            buffer[at..at + PAD].fill(0);
        }
        let bits = write(&mut buffer[PAD..], window.long)?
            + write(&mut buffer[2 * PAD + long..], window.short)?;
        Some(Self {
            window,
            buffer,
            bits,
        })
    }

    /// The coefficients of the product are below two to this power in absolute value.
    #[inline]
    pub(crate) fn bits(&self) -> u32 {
        self.bits + self.window.short.len().next_power_of_two().ilog2()
    }

    fn operands(&self) -> (&[u64], &[u64]) {
        let (long, short) = (self.window.long.len(), self.window.short.len());
        (
            &self.buffer[PAD..][..long],
            &self.buffer[2 * PAD + long..][..short],
        )
    }

    /// The operands with their zeros, and the room for the results.
    #[inline]
    fn split(&mut self) -> (&mut [u64], &mut [u64]) {
        let len = self.window.long.len() + self.window.short.len() + 3 * PAD;
        self.buffer.split_at_mut(len)
    }

    /// The schoolbook product on vectors, for results below 2^63.
    #[inline]
    pub(crate) fn schoolbook(&mut self, engine: &Engine) -> Vec<BigInt> {
        let window = self.window;
        let (a, out) = self.split();
        let b = &a[PAD + window.long.len()..];
        dispatch!(engine.token(), |s| wrapping(s, window, a, b, out));
        let integer = |&word: &u64| from_word((word as i64) < 0, (word as i64).unsigned_abs());
        out[..window.range.len()].iter().map(integer).collect()
    }

    /// The scalar schoolbook product, for results below 2^127.
    pub(crate) fn double_schoolbook(&self) -> Vec<BigInt> {
        let ((long, short), window) = (self.operands(), self.window);
        let mut out = Vec::with_capacity(window.range.len());
        for at in window.range.clone() {
            let terms = window.terms(at, 1);
            let long = &long[at + 1 - terms.end..=at - terms.start];
            let product = |(&x, &y): (&u64, &u64)| i128::from(x as i64) * i128::from(y as i64);
            let sum: i128 = long.iter().rev().zip(&short[terms]).map(product).sum();
            let size = sum.unsigned_abs();
            push_limbs(&mut out, sum < 0, &[size as u64, (size >> 64) as u64]);
        }
        out
    }

    /// The fastest prime that tells the results apart, if any does. They are below 2^63.
    pub(crate) fn prime(&self) -> Option<&'static Arc<Family>> {
        /// The bits and the order of a prime for each kind of lane.
        const PRIMES: [(u32, u32); 3] = [(SMALL_BITS, 23), (ROOMY_BITS, 32), (LARGE_BITS, 32)];
        static FAMILIES: OnceLock<Vec<Arc<Family>>> = OnceLock::new();
        let families = FAMILIES.get_or_init(|| {
            let first = |&(bits, order): &(u32, u32)| fourier_primes(bits, order).next();
            let primes = PRIMES.iter().filter_map(first);
            primes.map(|p| Arc::new(Family::single(p))).collect()
        });
        let bound = (self.window.short.len() as u64) << self.bits;
        (families.iter()).find(|family| bound <= family.prime(0) / 2)
    }

    /// The product modulo [`Self::prime`].
    pub(crate) fn transform(&mut self, engine: &Engine, family: &Arc<Family>) -> Vec<BigInt> {
        let (window, p, words) = (self.window, family.prime(0), self.split().0);
        dispatch!(engine.token(), |s| vectorized!(s, {
            for word in words {
                *word = word.wrapping_add(p & (*word as i64 >> 63) as u64);
            }
        }));
        let (long, short) = self.operands();
        let square = std::ptr::eq(window.long, window.short);
        let window = Window::new(
            long,
            if square { long } else { short },
            window.range.clone(),
        );
        let residues = convolve(engine, Arc::clone(family), &window);
        let integer = |&r: &u64| from_word(r > p / 2, r.min(p - r));
        residues.iter().map(integer).collect()
    }
}

/// Returns the bits of the largest, unless they are more than 63.
#[inline]
fn write(words: &mut [u64], values: &[BigInt]) -> Option<u32> {
    let mut all = 0;
    for (word, x) in words.iter_mut().zip(values) {
        let mut limbs = x.iter_u64_digits();
        if limbs.len() > 1 {
            return None;
        }
        let size = limbs.next().unwrap_or(0);
        *word = std::hint::select_unpredictable(x.is_negative(), size.wrapping_neg(), size);
        all |= size;
    }
    (all >> 63 == 0).then(|| 64 - all.leading_zeros())
}

/// Two vectors of results at a time, which share each load of `a`. Both operands are padded.
fn wrapping<S: Vector>(s: S, window: &Window<BigInt>, a: &[u64], b: &[u64], out: &mut [u64]) {
    vectorized!(s, {
        let (range, short) = (&window.range, window.short.len());
        for at in range.clone().step_by(2 * S::LANES) {
            // The vector of `a` at `at - j` meets `b[j]`, and for the second sum `b[j + LANES]`.
            // Here j is counted from -LANES.
            let first = (at + 1 + S::LANES).saturating_sub(window.long.len());
            let end = (short + S::LANES).min(at + 2 * S::LANES);
            let a = &a[PAD + at + S::LANES + 1 - end..PAD + at + 2 * S::LANES - first];
            let b = &b[PAD + first - S::LANES..PAD + end];
            let (mut low, mut high) = (s.zero(), s.zero());
            for (x, y) in a.windows(S::LANES).zip(b.windows(S::LANES + 1).rev()) {
                let x = s.load(x);
                low = s.add(low, s.mul_low(x, s.splat(y[0])));
                high = s.add(high, s.mul_low(x, s.splat(y[S::LANES])));
            }
            s.store(&mut out[at - range.start..], low);
            s.store(&mut out[at - range.start + S::LANES..], high);
        }
    });
}
