//! The quadratic product modulo a word, with one reduction per coefficient.

use super::Window;
use crate::simd::{Simd, dispatch, opaque, reserve, vectorized, with_zeros};
use crate::word::{
    Accumulator, DotSum, DotWords, Modulus, Padded, Planes, Reducer, Vectors, with_accumulator,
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

fn block<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    out: &mut Vec<u64>,
    window: &Window<u64>,
) {
    vectorized!(s, {
        let (k, n) = (&A::new(s, reducer), s.splat(reducer.modulus.get()));
        let Window { long, short, range } = window;
        let (start, size) = Padded::layout::<S, A>(long.len(), short.len(), range.end);
        let vectors = if A::PLANES == 1 {
            0
        } else {
            short.len().div_ceil(S::LANES)
        };
        with_zeros!(size + A::PLANES * vectors * S::LANES, |space| {
            let (for_long, for_short) = space.split_at_mut(size);
            let padded = Padded::new(s, k, for_long, start, long);
            for i in 0..vectors {
                Planes::put_words(
                    s,
                    k,
                    for_short,
                    i * S::LANES,
                    s.load_at(short, i * S::LANES),
                );
            }
            let words = Planes::new(k, if A::PLANES == 1 { short } else { for_short });
            padded.append_product(
                (s, k, n),
                out,
                words.part(0, short.len()),
                range.clone(),
                None,
            );
        });
    });
}
