//! Between one coefficient in a word and 64, on vectors.

use std::ops::Range;

use super::Binary;
use super::words::{bit_len, trim, word_below, zeros};
use crate::simd::{Vector, dispatch, reserve, vectorized};

/// The bits of at most 64 residues.
#[inline(always)]
pub(super) fn gather<S: Vector>(s: S, residues: &[u64]) -> u64 {
    let mut place = s.load(&[1, 2, 4, 8, 16, 32, 64, 128]);
    let mut bits = s.zero();
    for at in (0..residues.len()).step_by(S::LANES) {
        let is_one = s.sub(s.zero(), s.load_at(residues, at));
        bits = s.or(bits, s.and(is_one, place));
        place = s.shl(place, S::LANES as u32);
    }
    s.to_array(bits).into_iter().fold(0, |x, y| x | y)
}

/// The first `count` bits of `word`, as residues.
#[inline(always)]
fn scatter<S: Vector>(s: S, out: &mut Vec<u64>, word: u64, count: usize) {
    let mut residues = [0; 64];
    let mut bits = s.load(&[0, 1, 2, 3, 4, 5, 6, 7].map(|i| word >> i));
    for part in residues.chunks_exact_mut(S::LANES) {
        s.store(part, s.and(bits, s.splat(1)));
        bits = s.shr(bits, S::LANES as u32);
    }
    out.extend_from_slice(&residues[..count]);
}

impl Binary<'_> {
    /// The polynomial with these coefficients, each 0 or 1.
    pub(crate) fn pack(self, residues: &[u64]) -> Vec<u64> {
        let mut words = zeros(residues.len().div_ceil(64));
        let (out, (full, rest)) = (&mut words[..], residues.as_chunks::<64>());
        dispatch!(self.engine.token(), |s| vectorized!(s, {
            for (word, part) in out.iter_mut().zip(full) {
                *word = gather(s, part);
            }
            if let Some(last) = out.get_mut(full.len()) {
                *last = gather(s, rest);
            }
        }));
        trim(&mut words);
        words
    }

    /// The coefficients `range` of `a`, one in a word, with zeros past its end.
    pub(crate) fn unpack_range(self, a: &[u64], range: Range<usize>) -> Vec<u64> {
        let mut residues = reserve(range.len());
        let out = &mut residues;
        dispatch!(self.engine.token(), |s| vectorized!(s, {
            let mut at = range.start;
            while at + 64 <= range.end {
                at += 64;
                scatter(s, out, word_below(a, at), 64);
            }
            scatter(s, out, word_below(a, at + 64), range.end - at);
        }));
        residues
    }

    /// The coefficients of `a`, one in a word, up to the leading one.
    pub(crate) fn unpack(self, a: &[u64]) -> Vec<u64> {
        self.unpack_range(a, 0..bit_len(a))
    }
}
