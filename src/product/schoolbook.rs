//! The quadratic product modulo a word, with one reduction per coefficient.

use super::Window;
use crate::simd::{MAX_TERMS, Simd, dispatch, reserve, unrolled, vectorized, with_zeros};
use crate::word::{Accumulator, Modulus, Reducer, Vectors, add_lanes, with_accumulator};

/// Coefficients per block, so that a long operand's copy stays in the first cache.
pub(super) const BLOCK: usize = 1024;

/// For products too small to fill a vector.
#[inline]
pub(crate) fn scalar_schoolbook(m: &Modulus, window: &Window<u64>) -> Vec<u64> {
    match window.short.len() {
        1 => sliding::<1>(m, window),
        2 => sliding::<2>(m, window),
        3 => sliding::<3>(m, window),
        4 => sliding::<4>(m, window),
        _ => by_dots(m, window),
    }
}

/// The short operand stays in registers, and the long one slides past it.
fn sliding<const N: usize>(m: &Modulus, window: &Window<u64>) -> Vec<u64> {
    #[inline(always)]
    fn run<const N: usize>(
        window: &Window<u64>,
        dot: impl Fn(&[u64; N], &[u64; N]) -> u64,
    ) -> Vec<u64> {
        let Window { long, short, range } = window;
        let at = |i: usize| long.get(i).copied().unwrap_or(0);
        let short: [u64; N] = std::array::from_fn(|i| short[i]);
        let mut recent: [u64; N] = std::array::from_fn(|i| at(range.start.wrapping_sub(i + 1)));
        let next = |i| {
            recent = std::array::from_fn(|k| if k == 0 { at(i) } else { recent[k - 1] });
            dot(&short, &recent)
        };
        range.clone().map(next).collect()
    }
    let m = *m;
    match m.dot_words(N) {
        1 => run::<N>(window, |a, b| m.dot_within(1, a.iter().zip(b))),
        2 => run::<N>(window, |a, b| m.dot_within(2, a.iter().zip(b))),
        _ => run::<N>(window, |a, b| m.dot_within(3, a.iter().zip(b))),
    }
}

fn by_dots(m: &Modulus, window: &Window<u64>) -> Vec<u64> {
    let words = m.dot_words(window.short.len());
    let coefficient = |at: usize| {
        let terms = window.terms(at, 1);
        let long = &window.long[at + 1 - terms.end..=at - terms.start];
        m.dot_within(words, window.short[terms].iter().zip(long.iter().rev()))
    };
    window.range.clone().map(coefficient).collect()
}

/// On vectors: each lane is one coefficient of the result.
#[inline]
pub(crate) fn schoolbook(vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    let (mut out, reducer) = (reserve(window.range.len()), vectors.reducer);
    window.for_each_part(BLOCK, |window| {
        dispatch!(vectors.token, |s| {
            with_accumulator!(reducer.width, A => block::<_, A<_>>(s, reducer, &mut out, window));
        });
    });
    out
}

fn block<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    out: &mut Vec<u64>,
    window: &Window<u64>,
) {
    vectorized!(s, {
        let (k, tile) = (A::new(s, reducer), 2 * S::LANES);
        let (Window { long, short, range }, n) = (window, s.splat(reducer.modulus.get()));
        // The long operand between two tiles of zeros: as a factor, if that is one word.
        with_zeros!(long.len() + 2 * tile, |padded| {
            let mut at = 0;
            while at < long.len() {
                let words = s.load_at(long, at);
                s.store(
                    &mut padded[tile + at..],
                    if A::PLANES == 1 {
                        k.factor(words)[0]
                    } else {
                        words
                    },
                );
                at += S::LANES;
            }
            let mut at = range.start;
            while at < range.end {
                let (mut terms, mut totals) = (window.terms(at, tile), None::<[S::V; 2]>);
                while !terms.is_empty() {
                    let count = terms.len().min(MAX_TERMS);
                    let rows = &padded[tile + at + 1 - terms.end..];
                    let sums = tile_sums(s, &k, rows, &short[terms.end - count..terms.end]);
                    let mut residues = [k.finish(sums[0], count), s.zero()];
                    if at + S::LANES < range.end {
                        residues[1] = k.finish(sums[1], count);
                    }
                    if let Some([low, high]) = totals {
                        residues = [
                            add_lanes(s, residues[0], low, n),
                            add_lanes(s, residues[1], high, n),
                        ];
                    }
                    (totals, terms.end) = (Some(residues), terms.end - count);
                }
                let [low, high] = totals.unwrap_or([s.zero(); 2]);
                s.push(out, low, range.end - at);
                if at + S::LANES < range.end {
                    s.push(out, high, range.end - at - S::LANES);
                }
                at += tile;
            }
        });
    });
}

/// Multiplies the pairs of vectors at each offset in `rows` by `words` from the last down.
#[inline(always)]
fn tile_sums<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    mut rows: &[u64],
    mut words: &[u64],
) -> [A::Sum; 2] {
    let (mut sums, tile) = ([k.empty(); 2], 2 * S::LANES);
    loop {
        let (rest, batch) = words.split_at(words.len().saturating_sub(k.batch()));
        for (row, &word) in rows[..batch.len() + tile - 1]
            .windows(tile)
            .zip(batch.iter().rev())
        {
            let word = k.factor(s.splat(word));
            unrolled!(I in [0 1] {
                let row = s.load(&row[I * S::LANES..]);
                let row = if A::PLANES == 1 { [row; 3] } else { k.factor(row) };
                sums[I] = k.add_product(sums[I], row, word);
            });
        }
        if rest.is_empty() {
            return sums;
        }
        (rows, words) = (&rows[batch.len()..], rest);
        sums = [k.relieve(sums[0]), k.relieve(sums[1])];
    }
}
