//! Products modulo a tiny modulus, with two coefficients packed into one lane.

use std::ops::Range;

use super::Window;
use super::schoolbook::BLOCK;
use crate::ntt::{Family, Frame, Shape};
use crate::simd::{Appender, Buffer, Simd, dispatch, reserve, vectorized, with_zeros};
use crate::word::{Modulus, Vectors};

/// The distance within a pair for the schoolbook product, whose multiplier takes 15 bits and a sign.
const PAIR_BITS: u32 = 16;

/// The largest sum of `terms` products, if a residue fits a pair.
#[inline]
fn largest_sum(m: &Modulus, terms: usize) -> Option<u64> {
    (m.bits() < PAIR_BITS).then(|| (m.get() - 1).pow(2).saturating_mul(terms as u64))
}

/// Whether [`packed_schoolbook`] takes a shorter operand of `terms` coefficients.
#[inline]
pub(crate) fn packs_for_schoolbook(m: &Modulus, terms: usize) -> bool {
    largest_sum(m, terms).is_some_and(|sum| sum >> 32 == 0)
}

/// For [`packed_transform`], the width of a slot and the one prime that holds three, if any does.
#[inline]
fn slots(m: &Modulus, window: &Window<u64>) -> Option<(u32, &'static Family)> {
    // The middle slot has two terms for each pair; the outer ones have one.
    let outer =
        largest_sum(m, window.short.len().div_ceil(2)).filter(|sum| sum >> PAIR_BITS == 0)?;
    let bits = (2 * outer).ilog2() + 1;
    let family = Family::shared(
        (0, u128::from(outer + 1) << (2 * bits)),
        Shape::period(window.full_len()),
    );
    (family.count() == 1).then_some((bits, family))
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

    /// Appends the residues.
    #[inline(always)]
    fn push(self, s: S, out: &mut Appender<S>, a: S::V) {
        let rest = s.sub32(a, s.mul_low32(s.mul_high32(a, self.quotient), self.n));
        let [low, high] = s.widen(s.min32(rest, s.sub32(rest, self.n)));
        out.push(low);
        out.push(high);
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

/// In each lane, an even-numbered word from `at` on, and the next one `bits` above it.
#[inline(always)]
fn pairs_at<S: Simd>(s: S, words: &[u64], at: usize, bits: u32) -> S::V {
    let [even, odd] = s.unzip(s.load_at(words, at), s.load_at(words, at + S::LANES));
    s.or(even, s.shl(odd, bits))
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
                    let above = s.shl(halves_at(s, long, i * width), PAIR_BITS);
                    s.store(row, s.or(above, halves_at(s, long, i * width + 1)));
                }
                let rows: &mut [u32] = bytemuck::cast_slice_mut(rows);
                rows[tile - 1] = long[0] as u32;
                for (i, pair) in pairs.chunks_exact_mut(S::LANES).enumerate() {
                    s.store(pair, pairs_at(s, short, i * width, PAIR_BITS));
                }

                let (halves, out) = (
                    Halves::new(s, m),
                    &mut Appender::new(s, out, window.range.len()),
                );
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
                    halves.push(s, out, sums[0]);
                    halves.push(s, out, sums[1]);
                }
            }
        );
    });
}

/// Kronecker substitution on pairs: the product of two pairs has three slots. If one prime holds
/// them, the transform is half as long; if not, this returns `None`.
pub(crate) fn packed_transform(vectors: Vectors, window: &Window<u64>) -> Option<Vec<u64>> {
    let (bits, family) = slots(vectors.modulus(), window)?;
    Some(dispatch!(vectors.token, |s| {
        let long = pack(s, window.long, bits);
        let short = (!std::ptr::eq(window.long, window.short)).then(|| pack(s, window.short, bits));
        let short = short.as_ref().unwrap_or(&long);
        let len = long.len() + short.len() - 1;
        let frame = Frame::new(vectors.token, family, Shape::Linear(len), 1 << (2 * bits));
        // Word i + 1 is the product's pair i, whose top slot belongs to the next pair.
        let mut slots = reserve(1 + len);
        slots.push(0);
        frame.product(&long, short).append_to(&mut slots, 0..len);
        unpack(s, vectors.modulus(), &slots, bits, &window.range)
    }))
}

fn pack<S: Simd>(s: S, a: &[u64], bits: u32) -> Buffer {
    vectorized!(s, {
        let mut pairs = Buffer::new(a.len().div_ceil(2));
        let words = &mut pairs[..];
        for i in 0..words.len().div_ceil(S::LANES) {
            s.store_at(words, i * S::LANES, pairs_at(s, a, 2 * i * S::LANES, bits));
        }
        pairs
    })
}

fn unpack<S: Simd>(s: S, m: &Modulus, slots: &[u64], bits: u32, range: &Range<usize>) -> Vec<u64> {
    let (first, mut residues) = (range.start / 2, reserve(range.len() + 1));
    let out = &mut residues;
    vectorized!(s, {
        let (halves, mask) = (Halves::new(s, m), s.splat((1 << bits) - 1));
        let out = &mut Appender::new(s, out, range.end - 2 * first);
        for at in (first..range.end.div_ceil(2)).step_by(S::LANES) {
            let (before, here) = (s.load_at(slots, at), s.load_at(slots, at + 1));
            let even = s.add(s.and(here, mask), s.shr(before, 2 * bits));
            let [low, high] = s.zip(even, s.and(s.shr(here, bits), mask));
            halves.push(s, out, s.narrow(low, high));
        }
    });
    residues.drain(..range.start % 2);
    residues
}
