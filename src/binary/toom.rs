//! Toom's product in three parts, at the points 0, 1, w, 1/w and ∞ for w = x^64, so that every
//! shift is by whole words: Brent, Gaudry, Thomé and Zimmermann, "Faster multiplication in
//! GF(2)\[x\]" (2008).

use super::Binary;
use super::words::add;
use crate::simd::{Buffer, Carryless, Vector, enabled};

/// The words in each of the two low parts. The values at w and 1/w then fill their vectors.
pub(super) fn part_len<C: Carryless>(_: C, long: usize) -> usize {
    (long.div_ceil(3) + 2).next_multiple_of(C::LANES) - 2
}

/// The sum of the three parts of `a`, each moved up by its number of words.
#[inline(always)]
fn evaluate<S: Vector>(s: S, out: &mut [u64], a: &[u64], len: usize, shifts: [usize; 3]) {
    out.fill(0);
    for (part, shift) in a.chunks(len).zip(shifts) {
        add(s, &mut out[shift..], part);
    }
}

/// The exact division by 1 + w², on an even number of words.
#[inline(always)]
fn divide(a: &mut [u64]) {
    let mut sum = [0; 2];
    for pair in a.as_chunks_mut::<2>().0 {
        sum = [sum[0] ^ pair[0], sum[1] ^ pair[1]];
        *pair = sum;
    }
}

/// out = a · b, where `a` is the longer and `b` has more than two parts.
pub(super) fn toom<C: Carryless>(binary: Binary, c: C, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (s, len) = (c.vector(), part_len(c, a.len()));
    let size = len + 2;
    let mut buffer = Buffer::new(8 * size);
    enabled!(c, {
        let (x, rest) = buffer.split_at_mut(size);
        let (y, values) = rest.split_at_mut(size);
        let points = [[0, 0, 0], [0, 1, 2], [2, 1, 0]];
        for (value, shifts) in values.chunks_exact_mut(2 * size).zip(points) {
            evaluate(s, x, a, len, shifts);
            evaluate(s, y, b, len, shifts);
            binary.mul_into(value, x, y);
        }
        let (c0, rest) = out.split_at_mut(2 * len);
        let (c2, c4) = rest.split_at_mut(2 * len);
        binary.mul_into(c0, &a[..len], &b[..len]);
        binary.mul_into(c4, &a[2 * len..], &b[2 * len..]);

        let (at_one, rest) = values.split_at_mut(2 * size);
        let (up, down) = rest.split_at_mut(2 * size);
        for (end, [in_up, in_down]) in [(&*c0, [0, 4]), (&*c4, [4, 0])] {
            add(s, at_one, end);
            add(s, &mut up[in_up..], end);
            add(s, &mut down[in_down..], end);
        }
        // Now at_one = c1 + c2 + c3, up = c1 + c2 w + c3 w² and down = c1 w² + c2 w + c3.
        let (up, down) = (&mut up[1..=2 * len], &mut down[1..=2 * len]);
        add(s, down, up);
        divide(down);
        // down = c1 + c3.
        c2.copy_from_slice(&at_one[..2 * len]);
        add(s, c2, down);
        add(s, up, down);
        add(s, &mut up[1..], c2);
        divide(up);
        // up = c3.
        add(s, down, up);
        add(s, &mut out[len..], down);
        add(s, &mut out[3 * len..], up);
    })
}
