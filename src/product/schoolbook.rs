//! The quadratic product modulo a word, with one reduction per coefficient.

use super::Window;
use crate::simd::{
    Appender, MAX_TERMS, Simd, dispatch, opaque, reserve, unrolled, vectorized, with_zeros,
};
use crate::word::{
    Accumulator, DotSum, DotWords, Modulus, Reducer, Vectors, add_lanes, with_accumulator,
};

/// Coefficients per block, so that a long operand's copy stays in the first cache.
pub(super) const BLOCK: usize = 1024;

/// On words, two coefficients at a time.
pub(crate) fn scalar_schoolbook(vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    let (m, mut out) = (
        vectors.modulus(),
        Vec::with_capacity(window.range.len() + 1),
    );
    let (words, coefficients) = (m.dot_words(window.short.len()), &mut out);
    window.for_each_part(BLOCK, |window| {
        let out = &mut *coefficients;
        with_zeros!(window.long.len() + 2, |padded| {
            padded[1..=window.long.len()].copy_from_slice(window.long);
            // The vector back ends bring a better scalar multiplier too.
            dispatch!(vectors.token, |s| vectorized!(
                s,
                match words {
                    DotWords::One => scalar_block(m, DotWords::One, out, padded, window),
                    DotWords::Two | DotWords::FullTwo =>
                        scalar_block(m, DotWords::FullTwo, out, padded, window),
                    DotWords::Three => scalar_block(m, DotWords::Three, out, padded, window),
                }
            ));
        });
    });
    out.truncate(window.range.len());
    out
}

/// `padded` is the long operand between two zeros. An odd range gets one coefficient too many.
#[inline(always)]
fn scalar_block(
    m: &Modulus,
    words: DotWords,
    out: &mut Vec<u64>,
    padded: &[u64],
    window: &Window<u64>,
) {
    for at in window.range.clone().step_by(2) {
        let (terms, mut sums) = (window.terms(at, 2), [DotSum::default(); 2]);
        let (rows, short) = (&padded[at + 2 - terms.end..], &window.short[terms]);
        let (lower, upper) = (&rows[..short.len()], &rows[1..][..short.len()]);
        for i in 0..short.len() {
            let word = opaque(short[short.len() - 1 - i]);
            sums = [
                sums[0].add(words, lower[i], word),
                sums[1].add(words, upper[i], word),
            ];
        }
        out.extend([m.finish_dot(words, sums[0]), m.finish_dot(words, sums[1])]);
    }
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

/// A tile is two vectors: its even coefficients and its odd ones. They take the same vectors of the
/// long operand one step apart, which halves the unaligned loads.
fn block<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    out: &mut Vec<u64>,
    window: &Window<u64>,
) {
    vectorized!(s, {
        let (k, tile) = (A::new(s, reducer), 2 * S::LANES);
        let (Window { long, short, range }, n) = (window, s.splat(reducer.modulus.get()));
        let half = (long.len() / 2 + tile + 1).next_multiple_of(S::LANES);
        with_zeros!(2 * half, |padded| {
            // The long operand after a tile of zeros: as a factor, if that is one word.
            let (even, odd) = padded.split_at_mut(half);
            for i in 0..long.len().div_ceil(tile) {
                let mut pair = s.unzip(
                    s.load_at(long, i * tile),
                    s.load_at(long, i * tile + S::LANES),
                );
                if A::PLANES == 1 {
                    pair = [k.factor(pair[0])[0], k.factor(pair[1])[0]];
                }
                s.store(&mut even[(i + 1) * S::LANES..], pair[0]);
                s.store(&mut odd[(i + 1) * S::LANES..], pair[1]);
            }
            let (mut out, mut at) = (Appender::new(s, out, range.len()), range.start);
            while at < range.end {
                let (mut terms, mut totals) = (window.terms(at, tile), [s.zero(); 2]);
                let is_one_sum = terms.len() <= MAX_TERMS;
                while !terms.is_empty() {
                    let (count, first) = (terms.len().min(MAX_TERMS), tile + at + 1 - terms.end);
                    let row = |i: usize| &padded[i % 2 * half + i / 2..];
                    let words = &short[terms.end - count..terms.end];
                    let sums = tile_sums(s, &k, [row(first), row(first + 1)], words);
                    unrolled!(I in [0 1] {
                        let residues = k.finish(sums[I], count);
                        totals[I] = if is_one_sum { residues } else { add_lanes(s, totals[I], residues, n) };
                    });
                    terms.end -= count;
                }
                let [low, high] = s.zip(totals[0], totals[1]);
                out.push(low);
                out.push(high);
                at += tile;
            }
        });
    });
}

#[inline(always)]
fn load_factor<S: Simd, A: Accumulator<S>>(s: S, k: &A, words: &[u64]) -> [S::V; 3] {
    if A::PLANES == 1 {
        [s.load(words); 3]
    } else {
        k.factor(s.load(words))
    }
}

/// Multiplies `words`, from the last down, by the vectors at each offset of the two `rows` in
/// turn: from the first vector on for one sum, and from the second for the other.
#[inline(always)]
fn tile_sums<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    rows: [&[u64]; 2],
    mut words: &[u64],
) -> [A::Sum; 2] {
    let [mut even, mut odd] = [k.empty(); 2];
    let (mut current, mut nexts, mut afters) = (load_factor(s, k, rows[0]), rows[1], &rows[0][1..]);
    loop {
        let (rest, batch) = words.split_at(words.len().saturating_sub(k.batch() / 2 * 2));
        let (pairs, reach) = (batch.rchunks_exact(2), batch.len() / 2 + S::LANES - 1);
        let (last, steps) = (pairs.remainder(), pairs.len());
        let vectors = nexts[..reach]
            .windows(S::LANES)
            .zip(afters[..reach].windows(S::LANES));
        for ((next, after), pair) in vectors.zip(pairs) {
            let (next, word) = (load_factor(s, k, next), k.factor(s.splat(pair[1])));
            (even, odd) = (
                k.add_product(even, current, word),
                k.add_product(odd, next, word),
            );
            let (after, word) = (load_factor(s, k, after), k.factor(s.splat(pair[0])));
            (even, odd) = (
                k.add_product(even, next, word),
                k.add_product(odd, after, word),
            );
            current = after;
        }
        (nexts, afters, words) = (&nexts[steps..], &afters[steps..], rest);
        if let [word] = *last {
            let (next, word) = (load_factor(s, k, nexts), k.factor(s.splat(word)));
            (even, odd) = (
                k.add_product(even, current, word),
                k.add_product(odd, next, word),
            );
        }
        if words.is_empty() {
            return [even, odd];
        }
        (even, odd) = (k.relieve(even), k.relieve(odd));
    }
}
