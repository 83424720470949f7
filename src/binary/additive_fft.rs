//! The longest carry-less products, by the additive FFT over F_(2^64): Chen, Cheng, Kuo, Li and
//! Yang, "Faster multiplication for long binary polynomials" (2017).
//!
//! Each 32 bits of an operand make one element, so that no product of two wraps. The points are the
//! sums of a Cantor basis, of which only as many are taken as the product has elements, after van
//! der Hoeven, "The truncated Fourier transform and applications" (2004).

use std::array::from_fn;
use std::sync::LazyLock;

use super::novel_basis::{SHORT, convert};
use crate::simd::{Buffer, Carryless, MAX_LANES, Vector, Words, enabled, word_product};
use crate::tasks;

/// The most elements that are transformed level by level.
const LEAF: usize = 1024;
/// Counts of elements are multiples of this.
const GRAIN: usize = 2 * MAX_LANES;
const _: () = assert!(GRAIN.is_multiple_of(SHORT));

/// The product in each lane, modulo x^64 + (x + 1)(x³ + 1).
#[inline(always)]
fn mul<C: Carryless>(c: C, a: Words<C>, b: Words<C>) -> Words<C> {
    let (s, [low, high]) = (c.vector(), c.lanewise(a, b));
    // The top bits of `high` wrap a second time. Its bit 63 is clear.
    let high = s.xor(high, s.xor(s.shr(high, 60), s.shr(high, 61)));
    let high = s.xor(high, s.shl(high, 1));
    s.xor(low, s.xor(high, s.shl(high, 3)))
}

/// The twiddle of block j, at any level, is the point 2j. It is linear in the bits of j.
struct Twiddles {
    /// The Cantor basis after its first element, 1. Each is a root of y² + y = the one before.
    basis: [u64; 63],
    first: [u64; LEAF / 2],
}

static TWIDDLES: LazyLock<Twiddles> = LazyLock::new(|| {
    let wrap = |a: u128| a as u64 as u128 ^ word_product((a >> 64) as u64, 0x1b);
    // The map y ↦ y² + y in echelon form: images with distinct leading bits, and their sources.
    let mut rows: Vec<[u64; 2]> = Vec::new();
    let reduce = |rows: &[[u64; 2]], start: [u64; 2]| {
        (rows.iter()).fold(start, |a, row| a.min([a[0] ^ row[0], a[1] ^ row[1]]))
    };
    for y in (1..64).map(|i| 1 << i) {
        let image = wrap(wrap(word_product(y, y))) as u64 ^ y;
        rows.push(reduce(&rows, [image, y]));
    }
    let mut last = 1;
    let basis = from_fn(|_| {
        last = reduce(&rows, [last, 0])[1];
        last
    });
    let first = from_fn(|block| combination(&basis, block));
    Twiddles { basis, first }
});

fn combination(basis: &[u64], mut bits: usize) -> u64 {
    let mut sum = 0;
    while bits != 0 {
        sum ^= basis[bits.trailing_zeros() as usize];
        bits &= bits - 1;
    }
    sum
}

fn twiddle(block: usize) -> u64 {
    combination(&TWIDDLES.basis, block)
}

/// What a butterfly does to a pair (a, b), with the twiddle w.
type Step = u8;
/// (a + wb, a + wb + b).
const FORWARD: Step = 0;
/// Undoes that.
const INVERSE: Step = 1;
/// (a + wb, b), which undoes itself.
const FIRST: Step = 2;

#[inline(always)]
fn butterfly<C: Carryless, const STEP: Step>(
    c: C,
    [a, b]: [Words<C>; 2],
    w: Words<C>,
) -> [Words<C>; 2] {
    let s = c.vector();
    let b = if STEP == INVERSE { s.xor(a, b) } else { b };
    let a = s.xor(a, mul(c, b, w));
    [a, if STEP == FORWARD { s.xor(a, b) } else { b }]
}

#[inline(always)]
fn butterflies<C: Carryless, const STEP: Step>(c: C, low: &mut [u64], high: &mut [u64], w: u64) {
    let (s, w) = (c.vector(), c.vector().splat(w));
    for (x, y) in (low.chunks_exact_mut(C::LANES)).zip(high.chunks_exact_mut(C::LANES)) {
        let [a, b] = butterfly::<C, STEP>(c, [s.load(x), s.load(y)], w);
        s.store(x, a);
        s.store(y, b);
    }
}

fn pass<C: Carryless, const STEP: Step>(c: C, low: &mut [u64], high: &mut [u64], block: usize) {
    let w = twiddle(block);
    tasks::checkpoint(high.len());
    enabled!(c, butterflies::<C, STEP>(c, low, high, w));
}

/// A whole transform of [`GRAIN`] to [`LEAF`] elements. Where blocks are shorter than two vectors,
/// a shuffle brings each pair into one lane; the values stay in that order.
fn leaf<C: Carryless, const STEP: Step>(c: C, data: &mut [u64], block: usize) {
    let (s, first, levels) = (c.vector(), &TWIDDLES.first, data.len().ilog2());
    enabled!(c, {
        for step in 0..levels {
            let level = if STEP == FORWARD {
                step
            } else {
                levels - 1 - step
            };
            let (half, base) = (data.len() >> (level + 1), twiddle(block << level));
            if half >= C::LANES {
                for (part, w) in data.chunks_exact_mut(2 * half).zip(first) {
                    let (low, high) = part.split_at_mut(half);
                    butterflies::<C, STEP>(c, low, high, base ^ w);
                }
                continue;
            }
            let blocks = C::LANES / half;
            let lanes = s.load(&from_fn::<_, MAX_LANES, _>(|i| {
                base ^ first[i & (blocks - 1)]
            }));
            for (i, part) in data.chunks_exact_mut(2 * C::LANES).enumerate() {
                let (x, y) = part.split_at_mut(C::LANES);
                let w = s.xor(lanes, s.splat(first[i * blocks]));
                let [a, b] = if STEP == FORWARD {
                    butterfly::<C, STEP>(c, s.zip(s.load(x), s.load(y)), w)
                } else {
                    let [a, b] = butterfly::<C, STEP>(c, [s.load(x), s.load(y)], w);
                    s.unzip(a, b)
                };
                s.store(x, a);
                s.store(y, b);
            }
        }
    })
}

/// The first `wanted` values, from the first `filled` coefficients; the others count as zeros.
fn forward<C: Carryless>(c: C, data: &mut [u64], block: usize, filled: usize, wanted: usize) {
    let (len, half) = (data.len(), data.len() / 2);
    if len <= LEAF && wanted == len {
        data[filled..].fill(0);
        return leaf::<C, FORWARD>(c, data, block);
    }
    let (low, high) = data.split_at_mut(half);
    let paired = filled.saturating_sub(half);
    let filled = filled.min(half);
    pass::<C, FORWARD>(c, low, &mut high[..paired], block);
    if wanted > half {
        high[paired..filled].copy_from_slice(&low[paired..filled]);
        forward(c, high, 2 * block + 1, filled, wanted - half);
    }
    forward(c, low, 2 * block, filled, wanted.min(half));
}

/// All the coefficients, from the first `known` values and the coefficients after them.
fn inverse<C: Carryless>(c: C, data: &mut [u64], block: usize, known: usize) {
    let (len, half) = (data.len(), data.len() / 2);
    if len <= LEAF && known == len {
        return leaf::<C, INVERSE>(c, data, block);
    }
    let (low, high) = data.split_at_mut(half);
    if known > half {
        let rest = known - half;
        inverse(c, low, 2 * block, half);
        (high[rest..].iter_mut().zip(&low[rest..])).for_each(|(b, a)| *b ^= a);
        inverse(c, high, 2 * block + 1, rest);
        pass::<C, INVERSE>(c, low, high, block);
    } else {
        pass::<C, FIRST>(c, &mut low[known..], &mut high[known..], block);
        inverse(c, low, 2 * block, known);
        pass::<C, FIRST>(c, low, high, block);
    }
}

/// The values of `a` at the first `count` points.
fn values<C: Carryless>(c: C, a: &[u64], count: usize) -> Buffer {
    let mut data = Buffer::new(count.next_power_of_two());
    let filled = (2 * a.len()).next_multiple_of(GRAIN);
    let (s, elements) = (c.vector(), &mut data[..filled]);
    enabled!(c, {
        for (i, pair) in elements.chunks_exact_mut(2 * C::LANES).enumerate() {
            let [low, high] = s.widen(s.load_at(a, i * C::LANES));
            s.store(pair, low);
            s.store(&mut pair[C::LANES..], high);
        }
    });
    convert::<C, false>(c, &mut data[..filled]);
    forward(c, &mut data, 0, filled, count);
    data
}

/// out = a · b, where `out` is as long as both together, and neither is empty.
pub(super) fn fft_product<C: Carryless>(c: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (s, count) = (c.vector(), (2 * out.len()).next_multiple_of(GRAIN));
    let (mut data, other) = (values(c, a, count), values(c, b, count));
    let (product, unused) = data.split_at_mut(count);
    unused.fill(0);
    enabled!(c, {
        for (x, y) in (product.chunks_exact_mut(C::LANES)).zip(other.chunks_exact(C::LANES)) {
            s.store(x, mul(c, s.load(x), s.load(y)));
        }
    });
    inverse(c, &mut data, 0, count);
    convert::<C, true>(c, &mut data[..count]);
    enabled!(c, {
        let mut below = s.zero();
        for (i, pair) in data[..count].chunks_exact(2 * C::LANES).enumerate() {
            let [even, odd] = s.unzip(s.load(pair), s.load(&pair[C::LANES..]));
            let carried = s.shr(c.word_up(below, odd), 32);
            s.store_at(
                out,
                i * C::LANES,
                s.xor(even, s.xor(s.shl(odd, 32), carried)),
            );
            below = odd;
        }
    })
}
