//! Short carry-less products: by one word, in registers up to four vectors, and by Karatsuba's
//! recursion on whole vectors above that.

use super::words::{add, by_length};
use crate::simd::{Carryless, Vector, Words, enabled};

/// The most vectors in an operand that is multiplied in registers.
const IN_REGISTERS: usize = 4;

/// out += a · word, where `out` is one word longer than `a`.
#[inline(always)]
fn add_row<C: Carryless>(c: C, out: &mut [u64], a: &[u64], word: u64) {
    let s = c.vector();
    let (factor, mut below) = (s.splat(word), s.zero());
    let whole = a.len() / C::LANES * C::LANES;
    for (sum, part) in out.chunks_exact_mut(C::LANES).zip(a.chunks_exact(C::LANES)) {
        let [low, high] = c.lanewise(s.load(part), factor);
        s.store(sum, s.xor(s.load(sum), s.xor(low, c.word_up(below, high))));
        below = high;
    }
    let mut carry = s.to_array(below)[C::LANES - 1];
    for (sum, &x) in out[whole..].iter_mut().zip(&a[whole..]) {
        let product = c.word(x, word);
        *sum ^= product as u64 ^ carry;
        carry = (product >> 64) as u64;
    }
    out[a.len()] ^= carry;
}

/// out = a · b, with one pass over `a` for each word of `b` that is not zero.
#[inline(always)]
pub(super) fn by_rows<C: Carryless>(c: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    out.fill(0);
    for (i, &word) in b.iter().enumerate() {
        if word != 0 {
            add_row(c, &mut out[i..], a, word);
        }
    }
}

#[inline(always)]
fn sum<S: Vector, const N: usize>(s: S, mut a: [S::V; N], b: [S::V; N]) -> [S::V; N] {
    for i in 0..N {
        a[i] = s.xor(a[i], b[i]);
    }
    a
}

#[inline(always)]
fn one<C: Carryless>(c: C, [a]: [Words<C>; 1], [b]: [Words<C>; 1]) -> [Words<C>; 2] {
    c.product(a, b)
}

#[inline(always)]
fn two<C: Carryless>(c: C, a: [Words<C>; 2], b: [Words<C>; 2]) -> [Words<C>; 4] {
    let s = c.vector();
    let (low, high) = (c.product(a[0], b[0]), c.product(a[1], b[1]));
    let middle = c.product(s.xor(a[0], a[1]), s.xor(b[0], b[1]));
    let shared = s.xor(low[1], high[0]);
    let [second, third] = sum(s, sum(s, middle, [low[0], high[1]]), [shared; 2]);
    [low[0], second, third, high[1]]
}

/// Six products, as in Weimerskirch and Paar, "Generalizations of the Karatsuba algorithm for
/// efficient implementations" (2006).
#[inline(always)]
fn three<C: Carryless>(c: C, a: [Words<C>; 3], b: [Words<C>; 3]) -> [Words<C>; 6] {
    let s = c.vector();
    let (p0, p1) = (c.product(a[0], b[0]), c.product(a[1], b[1]));
    let p2 = c.product(a[2], b[2]);
    let p01 = c.product(s.xor(a[0], a[1]), s.xor(b[0], b[1]));
    let p02 = c.product(s.xor(a[0], a[2]), s.xor(b[0], b[2]));
    let p12 = c.product(s.xor(a[1], a[2]), s.xor(b[1], b[2]));
    let (low, high) = (sum(s, p0, p1), sum(s, p1, p2));
    let (t1, t2, t3) = (
        sum(s, p01, low),
        sum(s, sum(s, p02, p2), low),
        sum(s, p12, high),
    );
    let [w, x, y, z] = sum(
        s,
        [p0[1], t1[1], t2[1], t3[1]],
        [t1[0], t2[0], t3[0], p2[0]],
    );
    [p0[0], w, x, y, z, p2[1]]
}

#[inline(always)]
fn four<C: Carryless>(c: C, a: [Words<C>; 4], b: [Words<C>; 4]) -> [Words<C>; 8] {
    let s = c.vector();
    let (a0, a1, b0, b1) = ([a[0], a[1]], [a[2], a[3]], [b[0], b[1]], [b[2], b[3]]);
    let (low, high) = (two(c, a0, b0), two(c, a1, b1));
    let middle = two(c, sum(s, a0, a1), sum(s, b0, b1));
    let shared = sum(s, [low[2], low[3]], [high[0], high[1]]);
    let middle = sum(s, middle, [low[0], low[1], high[2], high[3]]);
    let [w, x, y, z] = sum(s, middle, [shared[0], shared[1], shared[0], shared[1]]);
    [low[0], low[1], w, x, y, z, high[2], high[3]]
}

/// The first `N` vectors of `a`, with zeros past its end.
#[inline(always)]
fn load<S: Vector, const N: usize>(s: S, a: &[u64]) -> [S::V; N] {
    let mut vectors = [s.zero(); N];
    for (i, vector) in vectors.iter_mut().enumerate() {
        *vector = s.load_at(a, i * S::LANES);
    }
    vectors
}

/// Writes as much of `vectors` as `out` has room for.
#[inline(always)]
fn store<S: Vector, const N: usize>(s: S, out: &mut [u64], vectors: [S::V; N]) {
    for (i, vector) in vectors.into_iter().enumerate() {
        s.store_at(out, i * S::LANES, vector);
    }
}

/// out = a · b, where the longer operand has this many vectors, at most [`IN_REGISTERS`].
fn in_registers<C: Carryless>(c: C, out: &mut [u64], a: &[u64], b: &[u64], vectors: usize) {
    let s = c.vector();
    match vectors {
        1 => enabled!(c, store(s, out, one(c, load(s, a), load(s, b)))),
        2 => enabled!(c, store(s, out, two(c, load(s, a), load(s, b)))),
        3 => enabled!(c, store(s, out, three(c, load(s, a), load(s, b)))),
        _ => enabled!(c, store(s, out, four(c, load(s, a), load(s, b)))),
    }
}

/// out = the sum of the first `out.len()` words of `a` and the rest.
#[inline(always)]
fn fold<S: Vector>(s: S, out: &mut [u64], a: &[u64]) {
    let (low, high) = a.split_at(out.len());
    let parts = out
        .chunks_exact_mut(S::LANES)
        .zip(low.chunks_exact(S::LANES));
    for (i, (sum, part)) in parts.enumerate() {
        s.store(sum, s.xor(s.load(part), s.load_at(high, i * S::LANES)));
    }
}

/// Completes Karatsuba's product. `out` holds those of the low and of the high halves, and
/// `middle` that of the sums.
#[inline(always)]
fn combine<S: Vector>(s: S, out: &mut [u64], middle: &[u64]) {
    let half = middle.len() / 2;
    let (low, high) = out.split_at_mut(2 * half);
    for at in (0..half).step_by(S::LANES) {
        let shared = s.xor(s.load(&low[half + at..]), s.load_at(high, at));
        let second = s.xor(s.load(&middle[at..]), s.load(&low[at..]));
        let third = s.xor(s.load(&middle[half + at..]), s.load_at(high, half + at));
        s.store(&mut low[half + at..], s.xor(second, shared));
        s.store_at(high, at, s.xor(third, shared));
    }
}

/// The scratch words that [`karatsuba`] needs. A level takes four halves, rounded up to vectors.
#[inline]
pub(super) fn scratch_len<C: Carryless>(_: C, long: usize, short: usize) -> usize {
    let (vectors, least) = (long.div_ceil(C::LANES), short.div_ceil(C::LANES));
    if short <= 2 || (vectors == least && vectors <= IN_REGISTERS) {
        return 0;
    }
    4 * C::LANES * (vectors.min(2 * least) + vectors.ilog2() as usize + 1)
}

/// out = a · b, where `out` is as long as both together. There may be zero words at the ends.
#[inline]
pub(super) fn karatsuba<C: Carryless>(
    c: C,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    scratch: &mut [u64],
) {
    let (a, b) = by_length(a, b);
    let vectors = a.len().div_ceil(C::LANES);
    let is_balanced = b.len() > vectors / 2 * C::LANES;
    if vectors <= IN_REGISTERS && is_balanced && (vectors == 1 || a.len() % C::LANES != 1) {
        in_registers(c, out, a, b, vectors);
    } else {
        split(c, out, a, b, scratch);
    }
}

/// One level of the recursion, where `a` is the longer.
fn split<C: Carryless>(c: C, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let s = c.vector();
    let half = a.len().div_ceil(2 * C::LANES) * C::LANES;
    enabled!(c, {
        if b.len() <= 2 {
            by_rows(c, out, a, b);
        } else if a.len() % C::LANES == 1 && half <= IN_REGISTERS * C::LANES {
            // A lone word costs less as a row than as a vector.
            let (rest, end) = (a.len() - 1, out.len() - 1);
            karatsuba(c, &mut out[..end], &a[..rest], b, scratch);
            out[end] = 0;
            add_row(c, &mut out[rest..], b, a[rest]);
        } else if b.len() <= half {
            let size = b.len().next_multiple_of(C::LANES);
            let (saved, scratch) = scratch.split_at_mut(size);
            karatsuba(c, &mut out[..size + b.len()], &a[..size], b, scratch);
            for (i, part) in a.chunks(size).enumerate().skip(1) {
                let out = &mut out[i * size..][..part.len() + b.len()];
                saved[..b.len()].copy_from_slice(&out[..b.len()]);
                karatsuba(c, out, part, b, scratch);
                add(s, out, &saved[..b.len()]);
            }
        } else {
            let (sums, scratch) = scratch.split_at_mut(2 * half);
            let (middle, scratch) = scratch.split_at_mut(2 * half);
            let (a_sum, b_sum) = sums.split_at_mut(half);
            fold(s, a_sum, a);
            fold(s, b_sum, b);
            let (low, high) = out.split_at_mut(2 * half);
            karatsuba(c, low, &a[..half], &b[..half], scratch);
            karatsuba(c, high, &a[half..], &b[half..], scratch);
            karatsuba(c, middle, a_sum, b_sum, scratch);
            combine(s, out, middle);
        }
    })
}
