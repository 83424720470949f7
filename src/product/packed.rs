//! Products modulo a tiny modulus, with two coefficients packed 16 bits apart.

use super::Window;
use super::schoolbook::BLOCK;
use crate::ntt::{Family, Frame, Shape, Sink};
use crate::simd::{Buffer, Simd, dispatch, reserve, vectorized, with_zeros};
use crate::word::{Modulus, Vectors};

const SLOT_BITS: u32 = 16;
const SLOT: u64 = (1 << SLOT_BITS) - 1;

/// Whether a sum of `terms` products stays below 2^`bits`, and a residue below 2^15.
#[inline]
fn fits(m: &Modulus, terms: usize, bits: u32) -> bool {
    m.bits() < SLOT_BITS && ((m.get() - 1).pow(2)).saturating_mul(terms as u64) >> bits == 0
}

/// Whether [`packed_schoolbook`] takes a shorter operand of `terms` coefficients.
#[inline]
pub(crate) fn packs_for_schoolbook(m: &Modulus, terms: usize) -> bool {
    fits(m, terms, 32)
}

/// Whether [`packed_transform`] does.
#[inline]
pub(crate) fn packs_for_transform(m: &Modulus, terms: usize) -> bool {
    fits(m, terms + 1, SLOT_BITS)
}

/// Reduces 32-bit lanes.
#[derive(Clone, Copy)]
struct Halves<S: Simd> {
    n: S::V,
    quotient: S::V,
}

impl<S: Simd> Halves<S> {
    #[inline(always)]
    fn new(s: S, m: &Modulus) -> Self {
        Self {
            n: s.splat32(m.get() as u32),
            quotient: s.splat32(m.half_reciprocal()),
        }
    }

    /// Appends the residues of the first `count` lanes, or of all.
    #[inline(always)]
    fn push(self, s: S, out: &mut Vec<u64>, a: S::V, count: usize) {
        let rest = s.sub32(a, s.mul_low32(s.mul_high32(a, self.quotient), self.n));
        let [low, high] = s.widen(s.min32(rest, s.sub32(rest, self.n)));
        s.push(out, low, count);
        s.push(out, high, count.saturating_sub(S::LANES));
    }
}

/// The quadratic product, on the multiplier that takes two pairs of 16 bits in each 32-bit lane.
pub(crate) fn packed_schoolbook(vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    let mut out = reserve(window.range.len());
    window.for_each_part(BLOCK, |window| {
        dispatch!(vectors.token, |s| schoolbook_block(
            s,
            vectors.modulus(),
            &mut out,
            window
        ));
    });
    out
}

/// The words from `at` on, as 32-bit lanes.
#[inline(always)]
fn halves_at<S: Simd>(s: S, words: &[u64], at: usize) -> S::V {
    s.narrow(s.load_at(words, at), s.load_at(words, at + S::LANES))
}

/// In each lane, an even-numbered word from `at` on, and the next one above it.
#[inline(always)]
fn pairs_at<S: Simd>(s: S, words: &[u64], at: usize) -> S::V {
    let [even, odd] = s.unzip(s.load_at(words, at), s.load_at(words, at + S::LANES));
    s.or(even, s.shl(odd, SLOT_BITS))
}

fn schoolbook_block<S: Simd>(s: S, m: &Modulus, out: &mut Vec<u64>, window: &Window<u64>) {
    vectorized!(s, {
        let (Window { long, short, .. }, width) = (window, 2 * S::LANES);
        let tile = 2 * width;
        // In 32-bit lanes: zeros, the long operand, zeros; then the short one's pairs, in words.
        let long_words = (tile + long.len().next_multiple_of(width) + tile) / 2;
        with_zeros!(
            long_words + short.len().next_multiple_of(width) / 2,
            |words| {
                let (rows, pairs) = words.split_at_mut(long_words);
                // Lane tile + i holds long[i] above long[i + 1].

                let filled = rows[2 * S::LANES..]
                    .chunks_exact_mut(S::LANES)
                    .take(long.len().div_ceil(width));
                for (i, row) in filled.enumerate() {
                    let above = s.shl(halves_at(s, long, i * width), SLOT_BITS);
                    s.store(row, s.or(above, halves_at(s, long, i * width + 1)));
                }
                let rows: &mut [u32] = bytemuck::cast_slice_mut(rows);
                rows[tile - 1] = long[0] as u32;
                for (i, pair) in pairs.chunks_exact_mut(S::LANES).enumerate() {
                    s.store(pair, pairs_at(s, short, i * width));
                }

                let (halves, end) = (Halves::new(s, m), window.range.end);
                for at in window.range.clone().step_by(tile) {
                    let terms = window.terms(at, tile);
                    let terms = terms.start / 2..terms.end.div_ceil(2);
                    let mut sums = [s.zero(); 2];
                    let rows = &rows[tile + at + 1 - 2 * terms.end..];
                    for (row, &pair) in rows.windows(tile).step_by(2).zip(pairs[terms].iter().rev())
                    {
                        let pair = s.splat32(pair as u32);
                        sums[0] = s.add32(sums[0], s.dot_pairs32(s.load32(row), pair));
                        sums[1] = s.add32(sums[1], s.dot_pairs32(s.load32(&row[width..]), pair));
                    }
                    halves.push(s, out, sums[0], end - at);
                    if at + width < end {
                        halves.push(s, out, sums[1], end - at - width);
                    }
                }
            }
        );
    });
}

/// Stores packed products as they are.
struct Store<'a, S>(S, &'a mut [u64]);

impl<S: Simd> Sink<S, 1> for Store<'_, S> {
    #[inline(always)]
    fn take(&mut self, [digit]: [S::V; 1], _: usize) {
        let (first, rest) = std::mem::take(&mut self.1).split_at_mut(S::LANES);
        self.0.store(first, digit);
        self.1 = rest;
    }
}

/// Kronecker substitution on pairs: the product of two pairs has three slots, which one prime
/// holds, so the transform is half as long.
pub(crate) fn packed_transform(vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    dispatch!(vectors.token, |s| transform(s, vectors, window))
}

fn pack<S: Simd>(s: S, a: &[u64]) -> Buffer {
    vectorized!(s, {
        let mut pairs = Buffer::new(a.len().div_ceil(2));
        for at in (0..pairs.len()).step_by(S::LANES) {
            s.store_at(&mut pairs, at, pairs_at(s, a, 2 * at));
        }
        pairs
    })
}

fn transform<S: Simd>(s: S, vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    let long = pack(s, window.long);
    let short = (!std::ptr::eq(window.long, window.short)).then(|| pack(s, window.short));
    let short = short.as_ref().unwrap_or(&long);
    let len = long.len() + short.len() - 1;
    // The top slot has half the terms of the middle one.
    let family = Family::shared((0, 1 << (3 * SLOT_BITS - 1)), len);
    let product = Frame::new(vectors.token, family, Shape::Linear(len), u32::MAX.into());
    let product = product.product(&long, short);
    vectorized!(s, {
        // Word i + 1 is the product's pair i, whose top slot belongs to the next pair.
        let mut slots = Buffer::new(1 + len + S::LANES);
        product.drain(s, 0..len, &mut Store(s, &mut slots[1..]));
        slots[0] = 0;
        let (slots, range, mask) = (&slots[..=len], &window.range, s.splat(SLOT));
        let (halves, mut out) = (Halves::new(s, vectors.modulus()), reserve(range.len() + 1));
        for at in (range.start / 2..range.end.div_ceil(2)).step_by(S::LANES) {
            let (before, here) = (s.load_at(slots, at), s.load_at(slots, at + 1));
            let even = s.add(s.and(here, mask), s.shr(before, 2 * SLOT_BITS));
            let [first, second] = s.zip(even, s.and(s.shr(here, SLOT_BITS), mask));
            halves.push(s, &mut out, s.narrow(first, second), range.end - 2 * at);
        }
        out.drain(..range.start % 2);
        out
    })
}
