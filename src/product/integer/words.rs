//! Products whose coefficients fit in a word or two.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;

use super::modular::convolve;
use crate::engine::Engine;
use crate::integer::{from_word, new_list, push_limbs, signed_words};
use crate::ntt::Family;
use crate::product::Window;
use crate::simd::{
    Buffer, LARGE_BITS, MAX_LANES, ROOMY_BITS, SMALL_BITS, Simd, dispatch, vectorized,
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
        let bits = signed_words(&mut buffer[PAD..], window.long)?
            + signed_words(&mut buffer[2 * PAD + long..], window.short)?;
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
        let (window, is_real) = (self.window, self.bits <= 51 && self.bits() <= 53);
        let (both, out) = self.split();
        dispatch!(engine.token(), |s| match is_real {
            true => sums::<_, true>(s, window, both, out),
            false => sums::<_, false>(s, window, both, out),
        });
        let integer = |&word: &u64| from_word((word as i64) < 0, (word as i64).unsigned_abs());
        collect(out[..window.range.len()].iter().map(integer))
    }

    /// The scalar schoolbook product, for results below 2^127.
    pub(crate) fn double_schoolbook(&self) -> Vec<BigInt> {
        let ((long, short), window) = (self.operands(), self.window);
        let mut out = new_list(window.range.len());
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
        collect(residues.iter().map(integer))
    }
}

#[inline(always)]
fn collect(values: impl ExactSizeIterator<Item = BigInt>) -> Vec<BigInt> {
    let mut out = new_list(values.len());
    out.extend(values);
    out
}

/// Two vectors of results at a time, which share each load of the long operand. `both` has the
/// padded operands. If `REAL`, they and the results are within the range of [`Simd::mac_real`].
fn sums<S: Simd, const REAL: bool>(
    s: S,
    window: &Window<BigInt>,
    both: &mut [u64],
    out: &mut [u64],
) {
    vectorized!(s, {
        if REAL && !S::FAST_MAC {
            // What is left over is padding.
            for words in both.chunks_exact_mut(S::LANES) {
                s.store(words, s.to_real(s.load(words)));
            }
        }
        let (a, b) = (&*both, &both[PAD + window.long.len()..]);
        let (range, short) = (&window.range, window.short.len());
        for at in range.clone().step_by(2 * S::LANES) {
            // The vector of `a` at `at - j` meets `b[j]`, and for the second sum `b[j + LANES]`.
            // Here j is counted from -LANES.
            let first = (at + 1 + S::LANES).saturating_sub(window.long.len());
            let end = (short + S::LANES).min(at + 2 * S::LANES);
            let mut a = &a[PAD + at + S::LANES + 1 - end..PAD + at + 2 * S::LANES - first];
            let mut b = &b[PAD + first - S::LANES..PAD + end];
            // On doubles, more sums hide the latency of the multiply-add.
            let mut sums = [[s.zero(); 2]; 3];
            while REAL && !S::FAST_MAC && a.len() >= S::LANES + 2 && b.len() >= S::LANES + 3 {
                for (i, sums) in sums.iter_mut().enumerate() {
                    add_term::<S, REAL>(s, sums, &a[i..], &b[b.len() - 1 - i - S::LANES..]);
                }
                (a, b) = (&a[3..], &b[..b.len() - 3]);
            }
            for (x, y) in a.windows(S::LANES).zip(b.windows(S::LANES + 1).rev()) {
                add_term::<S, REAL>(s, &mut sums[0], x, y);
            }
            for (i, mut sum) in sums[0].into_iter().enumerate() {
                if REAL && !S::FAST_MAC {
                    sum = s.real_total(s.add_f64(sum, s.add_f64(sums[1][i], sums[2][i])));
                }
                s.store(&mut out[at - range.start + i * S::LANES..], sum);
            }
        }
    });
}

#[inline(always)]
fn add_term<S: Simd, const REAL: bool>(s: S, sums: &mut [S::V; 2], a: &[u64], b: &[u64]) {
    for (i, sum) in sums.iter_mut().enumerate() {
        let (x, y) = (s.load(a), s.splat(b[i * S::LANES]));
        *sum = match REAL {
            true => s.mac_real(*sum, x, y),
            false => s.add(*sum, s.mul_low(x, y)),
        };
    }
}
