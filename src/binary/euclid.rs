//! Euclid's algorithm a word at a time, after Lehmer: the steps are found on the leading words, and
//! applied to the whole as a matrix of four words.

use std::hint::select_unpredictable;

use super::Binary;
use super::words::{add_at, bit_len, trim, word_below};
use crate::simd::{Carryless, Vector, carryless, enabled};

/// Two polynomials: consecutive remainders, or their cofactors.
pub(super) type Pair = [Vec<u64>; 2];

/// The largest drop in degree that one leading word determines.
const WORD_DROP: u32 = 31;

/// A remainder's leading word, and its two cofactors.
type Row = [u64; 3];

/// Steps until the second word has more than `drop` leading zeros. The first has none.
#[inline(always)]
fn steps([mut a, mut b]: [Row; 2], drop: u32) -> [Row; 2] {
    let (mut a_zeros, mut b_zeros) = (0, b[0].leading_zeros());
    while b_zeros <= drop {
        let shift = b_zeros - a_zeros;
        let rest = [
            a[0] ^ b[0] << shift,
            a[1] ^ b[1] << shift,
            a[2] ^ b[2] << shift,
        ];
        let zeros = rest[0].leading_zeros();
        let is_done = zeros > b_zeros;
        for i in 0..3 {
            a[i] = select_unpredictable(is_done, b[i], rest[i]);
            b[i] = select_unpredictable(is_done, rest[i], b[i]);
        }
        (a_zeros, b_zeros) = (zeros.min(b_zeros), zeros.max(b_zeros));
    }
    [a, b]
}

/// The rows of the matrix for a drop of at most `drop`, and mostly near two of [`WORD_DROP`], from
/// the leading 128 coefficients.
#[inline(always)]
fn word_matrix<C: Carryless>(c: C, [a, b]: [[u64; 2]; 2], drop: u32) -> [[u64; 2]; 2] {
    let mut rows = steps([[a[1], 1, 0], [b[1], 0, 1]], drop.min(WORD_DROP));
    let done = rows[0][0].leading_zeros();
    for row in &mut rows {
        let low = c.word(row[1], a[0]) ^ c.word(row[2], b[0]);
        row[0] = ((u128::from(row[0]) << 64 ^ low) << done >> 64) as u64;
    }
    let [[_, p, q], [_, r, s]] = steps(rows, (drop - done).min(WORD_DROP));
    [[p, q], [r, s]]
}

/// Multiplies a pair of one length, in whole vectors, by a matrix. The results must fit.
#[inline(always)]
fn apply<C: Carryless>(c: C, [a, b]: &mut Pair, matrix: [[u64; 2]; 2]) {
    let s = c.vector();
    let mut below = [s.zero(); 2];
    for (x, y) in a
        .chunks_exact_mut(C::LANES)
        .zip(b.chunks_exact_mut(C::LANES))
    {
        let (u, v) = (s.load(x), s.load(y));
        for (i, out) in [x, y].into_iter().enumerate() {
            let first = c.lanewise(u, s.splat(matrix[i][0]));
            let second = c.lanewise(v, s.splat(matrix[i][1]));
            let (low, high) = (s.xor(first[0], second[0]), s.xor(first[1], second[1]));
            s.store(out, s.xor(low, c.word_up(below[i], high)));
            below[i] = high;
        }
    }
}

/// Gives both of the pair this length.
#[inline(always)]
fn resize([a, b]: &mut Pair, len: usize) {
    a.resize(len, 0);
    b.resize(len, 0);
}

/// Steps until the second of the pair has at most `stop` coefficients, or a quotient is long.
#[inline(always)]
fn short_steps<C: Carryless>(c: C, pair: &mut Pair, stop: usize, cofactors: &mut [Pair]) {
    // A bound on the cofactors' coefficients: a matrix's degree is the drop that it makes.
    let mut reach = cofactors
        .iter()
        .flatten()
        .map(|a| bit_len(a))
        .max()
        .unwrap_or(0);
    reach += bit_len(&pair[0]);
    loop {
        let (len, next) = (bit_len(&pair[0]), bit_len(&pair[1]));
        if next <= stop || len - next > WORD_DROP as usize {
            break;
        }
        let drop = (len - 1 - stop).min(2 * WORD_DROP as usize);
        let leading = |a: &[u64]| [word_below(a, len.saturating_sub(64)), word_below(a, len)];
        let matrix = word_matrix(c, [leading(&pair[0]), leading(&pair[1])], drop as u32);
        resize(pair, len.div_ceil(64 * C::LANES) * C::LANES);
        apply(c, pair, matrix);
        for column in &mut *cofactors {
            resize(
                column,
                (reach - len + drop).div_ceil(64 * C::LANES) * C::LANES,
            );
            apply(c, column, matrix);
        }
    }
    pair.iter_mut()
        .chain(cofactors.as_flattened_mut())
        .for_each(trim);
}

impl Binary<'_> {
    /// One division: (a, b) becomes (b, a mod b), and each pair of cofactors follows.
    pub(super) fn divide(self, pair: &mut Pair, cofactors: &mut [Pair]) {
        let [quotient, rest] = self.div_rem(&pair[0], &pair[1]);
        pair[0] = rest;
        pair.swap(0, 1);
        for [u, v] in cofactors {
            add_at(u, &self.mul(&quotient, v), 0);
            std::mem::swap(u, v);
        }
    }

    /// Runs Euclid's algorithm on `pair`, whose first has no lower degree, until the second has at
    /// most `stop` coefficients. Each pair of cofactors follows. It takes quadratic time.
    pub(super) fn euclid(self, pair: &mut Pair, stop: usize, cofactors: &mut [Pair]) {
        loop {
            let (pair_now, columns) = (&mut *pair, &mut *cofactors);
            carryless!(self.token, |c| enabled!(
                c,
                short_steps(c, pair_now, stop, columns)
            ));
            if bit_len(&pair[1]) <= stop {
                return;
            }
            self.divide(pair, cofactors);
        }
    }
}
