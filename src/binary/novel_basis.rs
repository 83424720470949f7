//! The change between the powers of x and the products of the subspace polynomials s_i of a Cantor
//! basis: Lin, Al-Naffouri, Han and Chung, "Novel polynomial basis with fast Fourier transform and
//! its application to Reed-Solomon erasure codes" (2016).
//!
//! Where k is a power of two, s_k = x^(2^k) + x and s_(k+i) = s_i(s_k). So a polynomial is expanded
//! in powers of s_k, and then converted in s_k and in x: O(n log n log log n) additions.

use super::words::add;
use crate::simd::{Carryless, Vector, enabled};

/// The words that are converted at once, in registers.
pub(super) const SHORT: usize = 16;
/// The words that stay in the nearest cache through all their steps.
const CACHED: usize = 2048;

/// Divides a block of at most 2 `half` words by x^`half` + x^`tail`, leaving the quotient above the
/// remainder; or undoes that.
#[inline(always)]
fn divide<S: Vector, const UNDO: bool>(s: S, block: &mut [u64], half: usize, tail: usize) {
    let (low, high) = block.split_at_mut(half.min(block.len()));
    let (body, top) = high.split_at_mut((half - tail).min(high.len()));
    if !UNDO {
        add(s, body, top);
    }
    if !body.is_empty() {
        add(s, &mut low[tail..], body);
    }
    if UNDO {
        add(s, body, top);
    }
}

/// [`divide`] on each block of a short array.
#[inline(always)]
fn divide_short<const UNDO: bool>(a: &mut [u64; SHORT], half: usize, tail: usize) {
    for step in 0..SHORT {
        let i = if UNDO { step } else { SHORT - 1 - step };
        if i & half != 0 {
            a[i - half + tail] ^= a[i];
        }
    }
}

fn convert_short<const UNDO: bool>(data: &mut [u64]) {
    const STEPS: [(usize, usize); 4] = [(8, 2), (4, 1), (8, 4), (2, 1)];
    for place in data.as_chunks_mut::<SHORT>().0 {
        let mut a = *place;
        crate::simd::unrolled!(I in [0 1 2 3] {
            let (half, tail) = STEPS[if UNDO { 3 - I } else { I }];
            divide_short::<UNDO>(&mut a, half, tail);
        });
        *place = a;
    }
}

/// Converts each run of 2^`log` coefficients of `width` words, to the novel basis or back. The last
/// run may be cut short by zeros, at a multiple of [`SHORT`] words.
fn convert_runs<C: Carryless, const UNDO: bool>(c: C, data: &mut [u64], log: u32, width: usize) {
    if log < 2 {
        return;
    }
    if width << log == SHORT {
        return convert_short::<UNDO>(data);
    }
    let inner = 1 << (log - 1).ilog2();
    let both_ways = |piece: &mut [u64]| {
        convert_runs::<C, UNDO>(c, piece, log - inner, width << inner);
        convert_runs::<C, UNDO>(c, piece, inner, width);
    };
    for piece in data.chunks_mut(CACHED.max(width << log)) {
        if UNDO {
            both_ways(piece);
        }
        let words = &mut *piece;
        enabled!(c, {
            for step in inner..log {
                let half = width << if UNDO { step } else { log - 1 + inner - step };
                for block in words.chunks_mut(2 * half) {
                    divide::<_, UNDO>(c.vector(), block, half, half >> inner);
                }
            }
        });
        if !UNDO {
            both_ways(piece);
        }
    }
}

/// Converts a polynomial whose length is a multiple of [`SHORT`] to the novel basis, or back.
pub(super) fn convert<C: Carryless, const UNDO: bool>(c: C, data: &mut [u64]) {
    convert_runs::<C, UNDO>(c, data, data.len().next_power_of_two().ilog2(), 1);
}
