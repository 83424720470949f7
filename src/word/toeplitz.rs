//! The inner loop of quadratic products and divisions, with one coefficient in each lane.
//!
//! A load that is not aligned costs as much as two products. So the terms are taken a vector's
//! length apart: each then needs the vectors of the one before, moved down by one, and one more.

use std::ops::Range;

use super::{Accumulator, Planes, add_lanes, sub_lanes};
use crate::simd::{Appender, MAX_TERMS, Simd, unrolled};

/// The most vectors in a tile.
pub(super) const TILE: usize = 4;

/// The vectors in a tile: as many as the registers hold.
#[inline(always)]
pub(super) const fn tile<S: Simd, A: Accumulator<S>>() -> usize {
    match S::REGISTERS >= 32 || size_of::<A::Sum>() == size_of::<S::V>() {
        true => TILE,
        false => TILE / 2,
    }
}

/// Adds Σ words\[last - i\] · (the vector at i in `row`) to an empty or relieved sum.
#[inline(always)]
pub(super) fn add_column<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    mut sum: A::Sum,
    row: Planes,
    words: Planes,
) -> A::Sum {
    let (count, mut i) = (words.len(), 0);
    loop {
        let end = count.min(i + k.batch());
        while i < end {
            sum = k.add_product(sum, row.vector(s, k, i), words.word(s, k, count - 1 - i));
            i += 1;
        }
        if i == count {
            return sum;
        }
        sum = k.relieve(sum);
    }
}

/// The same for `T` new sums, each a vector further along the row.
#[inline(always)]
pub(super) fn tile_sums<S: Simd, A: Accumulator<S>, const T: usize>(
    s: S,
    k: &A,
    row: Planes,
    words: Planes,
) -> [A::Sum; TILE] {
    let (count, mut sums, mut room) = (words.len(), [k.empty(); TILE], k.batch());
    if T == 1 {
        sums[0] = add_column(s, k, sums[0], row, words);
        return sums;
    }
    if S::REGISTERS < 32 {
        return tile_sums_in_blocks::<S, A, T>(s, k, row, words);
    }
    for phase in 0..count.min(S::LANES) {
        let mut window = [[s.zero(); 3]; TILE];
        unrolled!(I in [1 2 3] {
            if I < T {
                window[I] = row.vector(s, k, phase + (I - 1) * S::LANES);
            }
        });
        let mut i = phase;
        while i < count {
            let steps = (count - i).div_ceil(S::LANES).min(k.batch());
            if steps > room {
                unrolled!(I in [0 1 2 3] { sums[I] = k.relieve(sums[I]); });
                room = k.batch();
            }
            room -= steps;
            for _ in 0..steps {
                window = [window[1], window[2], window[3], window[3]];
                window[T - 1] = row.vector(s, k, i + (T - 1) * S::LANES);
                let word = words.word(s, k, count - 1 - i);
                unrolled!(I in [0 1 2 3] {
                    if I < T {
                        sums[I] = k.add_product(sums[I], window[I], word);
                    }
                });
                i += S::LANES;
            }
        }
    }
    sums
}

/// The same where registers are few. The terms go in blocks as long as the tile, so that no vector
/// is carried from one step to the next, and every offset is a constant.
#[inline(always)]
fn tile_sums_in_blocks<S: Simd, A: Accumulator<S>, const T: usize>(
    s: S,
    k: &A,
    row: Planes,
    words: Planes,
) -> [A::Sum; TILE] {
    let (count, block) = (words.len(), T * S::LANES);
    let (mut sums, mut room, mut done) = ([k.empty(); TILE], k.batch(), 0);
    while done + block <= count {
        let row = row.part(done, 2 * block - 1);
        let words = words.part(count - done - block, block);
        for phase in 0..S::LANES {
            if room < T {
                unrolled!(I in [0 1 2 3] { sums[I] = k.relieve(sums[I]); });
                room = k.batch();
            }
            room -= T;
            unrolled!(J in [0 1 2 3] {
                if (J + 1..).contains(&T) {
                    let word = words.word(s, k, block - 1 - phase - J * S::LANES);
                    unrolled!(I in [0 1 2 3] {
                        if I < T {
                            let vector = row.vector(s, k, phase + (I + J) * S::LANES);
                            sums[I] = k.add_product(sums[I], vector, word);
                        }
                    });
                }
            });
        }
        done += block;
    }
    for i in done..count {
        if room == 0 {
            unrolled!(I in [0 1 2 3] { sums[I] = k.relieve(sums[I]); });
            room = k.batch();
        }
        room -= 1;
        let (row, word) = (row.part(i, block), words.word(s, k, count - 1 - i));
        unrolled!(I in [0 1 2 3] {
            if I < T {
                sums[I] = k.add_product(sums[I], row.vector(s, k, I * S::LANES), word);
            }
        });
    }
    sums
}

/// A polynomial between zeros, to be read as vectors.
#[derive(Clone, Copy)]
pub(crate) struct Padded<'a> {
    planes: Planes<'a>,
    /// The zeros before it.
    start: usize,
    len: usize,
}

impl<'a> Padded<'a> {
    /// The zeros before `len` coefficients and the words that they take in all, for the first
    /// `end` coefficients of products by `terms` words.
    #[inline(always)]
    pub(crate) fn layout<S: Simd, A: Accumulator<S>>(
        len: usize,
        terms: usize,
        end: usize,
    ) -> (usize, usize) {
        let width = tile::<S, A>() * S::LANES;
        let start = terms.min(width).next_multiple_of(S::LANES);
        let reach = (len + width).min(end.max(len) + 2 * S::LANES - 1);
        (
            start,
            A::PLANES * (start + reach.next_multiple_of(S::LANES)),
        )
    }

    /// `space` is zero, and laid out so.
    #[inline(always)]
    pub(crate) fn new<S: Simd, A: Accumulator<S>>(
        s: S,
        k: &A,
        space: &'a mut [u64],
        start: usize,
        a: &[u64],
    ) -> Self {
        for i in 0..a.len().div_ceil(S::LANES) {
            Planes::put_vector(
                s,
                k,
                space,
                start + i * S::LANES,
                s.load_at(a, i * S::LANES),
            );
        }
        let (planes, len) = (Planes::new(k, space), a.len());
        Self { planes, start, len }
    }

    /// What `terms` meet in `vectors` vectors of the product from `at`.
    #[inline(always)]
    pub(super) fn row<S: Simd>(
        self,
        at: usize,
        vectors: usize,
        terms: &Range<usize>,
    ) -> Planes<'a> {
        let len = terms.end - terms.start + vectors * S::LANES - 1;
        self.planes.part(self.start + at + 1 - terms.end, len)
    }

    /// Appends the coefficients `range` of the product by `words`, or subtracts them from those of
    /// `minuend`. They lie within the product. `n` is the modulus.
    #[inline(always)]
    pub(crate) fn append_product<S: Simd, A: Accumulator<S>>(
        self,
        (s, k, n): (S, &A, S::V),
        out: &mut Vec<u64>,
        words: Planes,
        range: Range<usize>,
        minuend: Option<&[u64]>,
    ) {
        let (mut out, mut at) = (Appender::new(s, out, range.len()), range.start);
        while at < range.end {
            let (vectors, product) = match (range.end - at).div_ceil(S::LANES) {
                1 => (1, self.product::<S, A, 1>((s, k, n), words, at)),
                3.. if tile::<S, A>() == TILE => {
                    (TILE, self.product::<S, A, TILE>((s, k, n), words, at))
                }
                _ => (2, self.product::<S, A, 2>((s, k, n), words, at)),
            };
            unrolled!(I in [0 1 2 3] {
                if (I + 1..).contains(&vectors) {
                    out.push(match minuend {
                        Some(a) => sub_lanes(s, s.load_at(a, at), product[I], n),
                        None => product[I],
                    });
                    at += S::LANES;
                }
            });
        }
    }

    /// `T` vectors of the product, from `at`.
    #[inline(always)]
    fn product<S: Simd, A: Accumulator<S>, const T: usize>(
        self,
        (s, k, n): (S, &A, S::V),
        words: Planes,
        at: usize,
    ) -> [S::V; TILE] {
        let (first, mut end) = (
            (at + 1).saturating_sub(self.len),
            words.len().min(at + T * S::LANES),
        );
        let (mut totals, is_one_sum) = ([s.zero(); TILE], end - first <= MAX_TERMS);
        while first < end {
            let count = (end - first).min(MAX_TERMS);
            let row = self.row::<S>(at, T, &(end - count..end));
            let sums = tile_sums::<S, A, T>(s, k, row, words.part(end - count, count));
            unrolled!(I in [0 1 2 3] {
                if I < T {
                    let residues = k.finish(sums[I], count);
                    totals[I] = if is_one_sum { residues } else { add_lanes(s, totals[I], residues, n) };
                }
            });
            end -= count;
        }
        totals
    }
}
