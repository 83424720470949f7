//! The quadratic product modulo a word, with one reduction per coefficient.

use super::Window;
use crate::simd::{Buffer, MAX_TERMS, Simd, dispatch, reserve, vectorized};
use crate::word::{Accumulator, Modulus, Reducer, Vectors, add_lanes, with_accumulator};

/// Coefficients per block, so that a long operand's copy stays in the first cache.
pub(super) const BLOCK: usize = 1024;

/// Scratch of at most this many words is on the stack.
pub(super) const STACK_WORDS: usize = 128;

/// `with_scratch!(len, |words| body)` evaluates the body with `len` arbitrary words.
macro_rules! with_scratch {
    ($len:expr, |$words:ident| $body:expr) => {{
        let (len, mut stack, mut pooled);
        len = $len;
        let $words = if len <= $crate::product::schoolbook::STACK_WORDS {
            stack = [0; $crate::product::schoolbook::STACK_WORDS];
            &mut stack[..len]
        } else {
            pooled = Buffer::new(len);
            &mut pooled[..]
        };
        $body
    }};
}

pub(super) use with_scratch;

/// For products too small to fill a vector.
#[inline]
pub(crate) fn scalar_schoolbook(m: &Modulus, window: &Window<u64>) -> Vec<u64> {
    let coefficient = |at: usize| {
        let terms = window.terms(at, 1);
        let long = &window.long[at + 1 - terms.end..=at - terms.start];
        m.dot(window.short[terms].iter().zip(long.iter().rev()))
    };
    window.range.clone().map(coefficient).collect()
}

/// On vectors: each lane is one coefficient of the result.
pub(crate) fn schoolbook(vectors: Vectors, window: &Window<u64>) -> Vec<u64> {
    let (mut out, reducer) = (reserve(window.range.len()), vectors.reducer);
    for window in window.parts(BLOCK) {
        dispatch!(vectors.token, |s| {
            with_accumulator!(reducer.width, A => block::<_, A<_>>(s, reducer, &mut out, &window));
        });
    }
    out
}

/// Writes `words` as factors: plane p at `p * stride + at`, in whole vectors.
#[inline(always)]
fn spread<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    words: &[u64],
    planes: &mut [u64],
    stride: usize,
    at: usize,
) {
    for i in (0..words.len()).step_by(S::LANES) {
        let factor = k.factor(s.load_at(words, i));
        for (p, &plane) in factor[..A::PLANES].iter().enumerate() {
            s.store(&mut planes[p * stride + at + i..], plane);
        }
    }
}

fn block<S: Simd, A: Accumulator<S>>(
    s: S,
    reducer: &Reducer,
    out: &mut Vec<u64>,
    window: &Window<u64>,
) {
    vectorized!(s, {
        // Each plane: a tile of zeros, the long operand, a tile of zeros, the short operand.
        let (k, tile) = (A::new(s, reducer), A::CHAINS * S::LANES);
        let long_end = tile + window.long.len().next_multiple_of(S::LANES);
        let short_at = long_end + tile;
        let stride = short_at + window.short.len().next_multiple_of(S::LANES);
        with_scratch!(A::PLANES * stride, |planes| {
            for p in 0..A::PLANES {
                planes[p * stride..][..tile].fill(0);
                planes[p * stride + long_end..][..tile].fill(0);
            }
            spread(s, &k, window.long, planes, stride, tile);
            spread(s, &k, window.short, planes, stride, short_at);
            let planes = [0, 1 % A::PLANES, 2 % A::PLANES].map(|p| &planes[p * stride..][..stride]);

            let (n, end) = (s.splat(reducer.modulus.get()), window.range.end);
            for at in window.range.clone().step_by(tile) {
                let mut terms = window.terms(at, tile);
                let mut totals = [s.zero(); 2];
                loop {
                    let count = terms.len().min(MAX_TERMS);
                    terms.end -= count;
                    let first = tile + at + 1 - (terms.end + count);
                    let sums = tile_sums(s, &k, planes, first, short_at + terms.end, count);
                    for c in 0..A::CHAINS {
                        if at + c * S::LANES < end {
                            totals[c] = add_lanes(s, totals[c], k.finish(sums[c], count), n);
                        }
                    }
                    if terms.is_empty() {
                        break;
                    }
                }
                for (c, &total) in totals[..A::CHAINS].iter().enumerate() {
                    s.push(out, total, end.saturating_sub(at + c * S::LANES));
                }
            }
        });
    });
}

/// Multiplies `count` vectors from word `long` upward by as many words from `short + count - 1`
/// downward.
#[inline(always)]
fn tile_sums<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    [p0, p1, p2]: [&[u64]; 3],
    mut long: usize,
    short: usize,
    mut count: usize,
) -> [A::Sum; 2] {
    let (mut sums, tile) = ([k.empty(); 2], A::CHAINS * S::LANES);
    loop {
        let batch = count.min(k.batch());
        count -= batch;
        let (rows, words) = (
            long..long + batch + tile - 1,
            short + count..short + count + batch,
        );
        let (r0, r1, r2) = (&p0[rows.clone()], &p1[rows.clone()], &p2[rows]);
        let (w0, w1, w2) = (&p0[words.clone()], &p1[words.clone()], &p2[words]);
        let rows = r0.windows(tile).zip(r1.windows(tile)).zip(r2.windows(tile));
        for (((r0, r1), r2), ((w0, w1), w2)) in rows.zip(w0.iter().zip(w1).zip(w2).rev()) {
            let word = [s.splat(*w0), s.splat(*w1), s.splat(*w2)];
            for (c, sum) in sums[..A::CHAINS].iter_mut().enumerate() {
                let at = c * S::LANES;
                let row = [s.load(&r0[at..]), s.load(&r1[at..]), s.load(&r2[at..])];
                *sum = k.add_product(*sum, row, word);
            }
        }
        if count == 0 {
            return sums;
        }
        long += batch;
        sums = [k.relieve(sums[0]), k.relieve(sums[1])];
    }
}
