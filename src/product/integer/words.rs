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

/// Operands below 2^63 in absolute value, in two's complement.
pub(crate) struct Words<'a> {
    window: &'a Window<'a, BigInt>,
    /// The long operand between two vectors of zeros, then the short one.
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
        let padded = window.long.len() + 2 * MAX_LANES;
        let mut buffer = Buffer::new(padded + window.short.len());
        let (long, short) = buffer.split_at_mut(padded);
        long[..MAX_LANES].fill(0);
        long[padded - MAX_LANES..].fill(0);
        let bits = write(&mut long[MAX_LANES..], window.long)? + write(short, window.short)?;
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

    #[inline]
    fn operands(&self) -> (&[u64], &[u64]) {
        (self.buffer).split_at(self.window.long.len() + 2 * MAX_LANES)
    }

    /// The schoolbook product on vectors, for results below 2^63.
    pub(crate) fn schoolbook(&self, engine: &Engine) -> Vec<BigInt> {
        let ((long, short), len) = (self.operands(), self.window.range.len());
        let mut out = Buffer::new(len + MAX_LANES);
        dispatch!(engine.token(), |s| wrapping(
            s,
            self.window,
            long,
            short,
            &mut out
        ));
        let integer = |&word: &u64| from_word((word as i64) < 0, (word as i64).unsigned_abs());
        out[..len].iter().map(integer).collect()
    }

    /// The scalar schoolbook product, for results below 2^127.
    pub(crate) fn double_schoolbook(&self) -> Vec<BigInt> {
        let ((long, short), window) = (self.operands(), self.window);
        let mut out = Vec::with_capacity(window.range.len());
        for at in window.range.clone() {
            let terms = window.terms(at, 1);
            let long = &long[MAX_LANES + at + 1 - terms.end..=MAX_LANES + at - terms.start];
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
    pub(crate) fn transform(mut self, engine: &Engine, family: &Arc<Family>) -> Vec<BigInt> {
        let (window, p, words) = (self.window, family.prime(0), &mut self.buffer[..]);
        dispatch!(engine.token(), |s| vectorized!(s, {
            for word in words {
                *word = word.wrapping_add(p & (*word as i64 >> 63) as u64);
            }
        }));
        let (long, short) = self.operands();
        let long = &long[MAX_LANES..][..window.long.len()];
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
