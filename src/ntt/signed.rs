//! Convolutions of signed integers of up to two short words.

use std::ops::Range;

use super::family::Family;
use super::frame::{Frame, Job, Residues, Shape};
use super::garner::{Sink, limbs_of};
use super::prime::Prime;
use crate::engine::Engine;
use crate::simd::{Buffer, LARGE_BITS, Lanes, MAX_LANES, SMALL_BITS, Simd, dispatch, vectorized};

/// The bits of either half of an integer. A half is below every shared prime but the small one.
const HALF_BITS: u32 = 47;

/// Integers x below 2^[`Self::BITS`] in absolute value, as the two halves of x + 2^`BITS`.
pub(crate) struct Halves {
    /// The low halves and then the high ones, each up to a whole vector.
    words: Buffer,
    len: usize,
}

impl Halves {
    pub(crate) const BITS: u32 = 2 * HALF_BITS;

    /// An integer that is too large is taken for another.
    #[inline(always)]
    pub(crate) fn new(values: impl ExactSizeIterator<Item = i128>) -> Self {
        let (len, mask) = (values.len(), (1 << HALF_BITS) - 1);
        let stride = len.next_multiple_of(MAX_LANES);
        let mut words = Buffer::new(2 * stride);
        let (lows, highs) = words.split_at_mut(stride);
        // The lanes past the end go through the arithmetic too.
        for half in [&mut *lows, &mut *highs] {
            if let Some(last) = half.last_chunk_mut() {
                *last = [0; MAX_LANES];
            }
        }
        for ((low, high), x) in lows.iter_mut().zip(highs).zip(values) {
            (*low, *high) = (x as u64 & mask, (x >> HALF_BITS) as u64);
            *high = high.wrapping_add(1 << HALF_BITS) & (2 * mask + 1);
        }
        Self { words, len }
    }

    /// Words below 2^50 that are congruent to the integers, in `out` of whole vectors.
    fn reduce<'a, S: Simd>(&self, s: S, prime: &Prime, out: &'a mut [u64]) -> &'a [u64] {
        let (m, (lows, highs)) = (&prime.modulus, self.words.split_at(self.words.len() / 2));
        let radix = m.reduce(1 << HALF_BITS);
        let (factor, bias) = (
            prime.factor::<S::Large<false>>(radix),
            m.neg(m.mul(radix, radix)),
        );
        // Modulo the small prime, the transform reduces the words itself.
        let most = if m.get() >> SMALL_BITS == 0 {
            1 << LARGE_BITS
        } else {
            m.get()
        };
        let words = &mut *out;
        vectorized!(s, {
            let l = S::Large::<false>::new(s, &prime.constants);
            let (factor, bias, most) = (l.splat(factor), s.splat(bias), s.splat(most));
            let halves = lows
                .chunks_exact(S::LANES)
                .zip(highs.chunks_exact(S::LANES));
            for (words, (low, high)) in words.chunks_exact_mut(S::LANES).zip(halves) {
                let high = l.scale(l.lift_backward(s.load(high)), factor);
                let low = s.trim(s.add(s.load(low), bias), most);
                s.store(words, s.trim(s.add(high, low), most));
            }
        });
        &out[..self.len]
    }
}

/// The setting of a product of such integers.
#[derive(Clone, Copy)]
pub(crate) struct SignedFrame(Frame<'static>);

/// Its result.
pub(crate) struct SignedResidues(Residues<'static>);

impl SignedFrame {
    /// For sums of `terms` integers below 2^`bits` in absolute value, if four primes hold them.
    pub(crate) fn new(engine: &Engine, shape: Shape, terms: usize, bits: u32) -> Option<Self> {
        // At least two primes, of which the last is large enough to tell the sign.
        let (terms, shift) = (terms as u128, bits.max(LARGE_BITS) + 1);
        if shift + terms.ilog2() >= 191 {
            return None;
        }
        let high = (terms << shift.saturating_sub(128)) >> 128u32.saturating_sub(shift);
        let bound = (high as u64, terms.unbounded_shl(shift));
        let family = Family::shared(bound, shape.longest());
        let frame = Frame::new(engine.token(), family, shape, (1 << LARGE_BITS) - 1);
        Some(Self(frame.with_threads(engine)))
    }

    pub(crate) fn primes(&self) -> usize {
        self.0.family.count()
    }

    /// The points that are used modulo each prime.
    pub(crate) fn points(&self) -> usize {
        self.0.used
    }

    /// a · b, or the square of `a`.
    pub(crate) fn product(self, a: &Halves, b: Option<&Halves>) -> SignedResidues {
        let (frame, stride) = (self.0, self.0.stride());
        let rows = frame.rows(|i, row| {
            let prime = &frame.family.primes[i];
            let mut buffer = Buffer::new(2 * stride);
            let (other, words) = buffer.split_at_mut(stride);
            dispatch!(frame.token, |s| match b {
                None => frame.run(i, row, Job::Square(a.reduce(s, prime, words))),
                Some(b) => {
                    frame.run(i, other, Job::Forward(b.reduce(s, prime, words)));
                    frame.run(i, row, Job::Times(a.reduce(s, prime, words), other));
                }
            });
        });
        SignedResidues(Residues { frame, rows })
    }
}

impl SignedResidues {
    /// Writes the coefficients `range` in four planes of equal length, each of whole vectors: three
    /// limbs of the absolute value, and 1 if it is negative.
    pub(crate) fn write(&self, range: Range<usize>, planes: &mut [u64]) {
        dispatch!(self.0.frame.token, |s| match self.0.count() {
            2 => self.write_with::<_, 2>(s, range, planes),
            3 => self.write_with::<_, 3>(s, range, planes),
            _ => self.write_with::<_, 4>(s, range, planes),
        });
    }

    fn write_with<S: Simd, const K: usize>(&self, s: S, range: Range<usize>, planes: &mut [u64]) {
        let (family, at) = (self.0.frame.family, 0);
        let tops = std::array::from_fn(|i| family.prime(i) - 1);
        let radices = family.radices();
        vectorized!(s, {
            let mut sink = Centred {
                s,
                tops,
                radices,
                planes,
                at,
            };
            self.0.drain::<S, K>(s, range, &mut sink);
        });
    }
}

/// Takes mixed-radix digits to the integers nearest to 0 that they stand for.
struct Centred<'a, S, const K: usize> {
    s: S,
    /// The largest value of each digit.
    tops: [u64; K],
    radices: &'a [[u64; 3]],
    planes: &'a mut [u64],
    at: usize,
}

impl<S: Simd, const K: usize> Sink<S, K> for Centred<'_, S, K> {
    #[inline(always)]
    fn take(&mut self, mut digits: [S::V; K], _: usize) {
        // The family's margin is wider than a unit of the top digit, so that digit tells the sign.
        // Complementing every digit then takes M - x to x - 1.
        let (s, stride) = (self.s, self.planes.len() / 4);
        let negative = s.shr(s.sub(s.splat(self.tops[K - 1] / 2), digits[K - 1]), 63);
        let mask = s.sub(s.zero(), negative);
        for (digit, top) in digits.iter_mut().zip(self.tops) {
            *digit = s.add(s.xor(*digit, mask), s.and(mask, s.splat(top + 1)));
        }
        digits[0] = s.add(digits[0], negative);
        let [low, middle, high] = limbs_of(s, self.radices, digits);
        for (i, plane) in [low, middle, high, negative].into_iter().enumerate() {
            s.store(&mut self.planes[i * stride + self.at..], plane);
        }
        self.at += S::LANES;
    }
}
