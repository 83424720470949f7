//! The layout of a packed matrix, and the ways in and out of it.

use crate::binary::Binary;
use crate::binary::pack::gather;
use crate::simd::{Buffer, Vector, dispatch, vectorized};
use crate::view::{View, ViewMut};

/// The words in a line.
pub(super) const WORDS: usize = 8;
/// The columns in a panel.
pub(super) const WIDTH: usize = 64 * WORDS;

/// One row of a panel, which fills a cache line.
pub(super) type Line = [u64; WORDS];

/// A matrix of bits with at least one row, as one panel of columns after another.
pub(super) struct Panels {
    words: Buffer,
    rows: usize,
}

impl Panels {
    pub(super) fn zero(rows: usize, columns: usize) -> Self {
        let words = Buffer::zeroed(rows * columns.div_ceil(WIDTH) * WORDS);
        Self { words, rows }
    }

    /// The matrix with these entries, each 0 or 1.
    pub(super) fn pack(binary: Binary, a: View<u64>) -> Self {
        let mut packed = Self::zero(a.rows, a.columns);
        let out = &mut packed;
        dispatch!(binary.engine.token(), |s| vectorized!(s, {
            for i in 0..a.rows {
                let (full, rest) = a.row(i).as_chunks::<64>();
                for (k, part) in full.iter().enumerate() {
                    *out.word_mut(i, k) = gather(s, part);
                }
                if !rest.is_empty() {
                    *out.word_mut(i, full.len()) = gather(s, rest);
                }
            }
        }));
        packed
    }

    /// Writes the entries to `out`, or adds them to it.
    pub(super) fn unpack(&self, binary: Binary, mut out: ViewMut<u64>, add: bool) {
        dispatch!(binary.engine.token(), |s| vectorized!(s, {
            for i in 0..self.rows {
                let (full, rest) = out.row_mut(i).as_chunks_mut::<64>();
                for (k, part) in full.iter_mut().enumerate() {
                    spread(s, part, self.word(i, k), add);
                }
                if !rest.is_empty() {
                    spread(s, rest, self.word(i, full.len()), add);
                }
            }
        }));
    }

    /// Where word `k` of row `i` lies.
    #[inline(always)]
    fn place(&self, i: usize, k: usize) -> usize {
        (k / WORDS * self.rows + i) * WORDS + k % WORDS
    }

    /// The columns from 64k on, of row `i`.
    #[inline(always)]
    pub(super) fn word(&self, i: usize, k: usize) -> u64 {
        self.words[self.place(i, k)]
    }

    #[inline(always)]
    pub(super) fn word_mut(&mut self, i: usize, k: usize) -> &mut u64 {
        let place = self.place(i, k);
        &mut self.words[place]
    }

    #[inline(always)]
    pub(super) fn panel(&self, index: usize) -> &[Line] {
        &self.words.as_chunks().0[index * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub(super) fn panel_mut(&mut self, index: usize) -> &mut [Line] {
        &mut self.words.as_chunks_mut().0[index * self.rows..][..self.rows]
    }
}

/// Writes the low bits of `word` to at most 64 residues, or adds them.
#[inline(always)]
fn spread<S: Vector>(s: S, residues: &mut [u64], word: u64, add: bool) {
    let mut bits = s.load(&[0, 1, 2, 3, 4, 5, 6, 7].map(|i| word >> i));
    for at in (0..residues.len()).step_by(S::LANES) {
        let old = if add {
            s.load_at(residues, at)
        } else {
            s.zero()
        };
        s.store_at(residues, at, s.xor(old, s.and(bits, s.splat(1))));
        bits = s.shr(bits, S::LANES as u32);
    }
}
