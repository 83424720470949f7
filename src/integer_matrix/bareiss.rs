//! Fraction-free elimination, in which every entry is a minor: Bareiss, "Sylvester's identity and
//! multistep integer-preserving Gaussian elimination" (1968).

use num_bigint::BigInt;
use num_traits::Zero;

use super::{IntegerMatrix, quotient, sum_bits};
use crate::integer::{from_double_word, mul, signed_word};
use crate::multimod::height_bits;
use crate::ring::Ring;
use crate::tasks;
use crate::word::inverse_mod_word;

/// From this order on, reducing even the longest entries costs less than their minors do.
const HIGHEST_ORDER: usize = 32;

/// Minors of up to so many bits are found in two words. The other bits serve to divide by even pivots.
const WORDS_BITS: u64 = 112;

/// Whether this is the fastest elimination for a square matrix and the entries of B.
pub(super) fn suits(a: &IntegerMatrix, right: &[BigInt]) -> bool {
    let (c, n) = (&a.ring().engine().cutoffs().integer_matrix, a.rows());
    if n < c.modular || n >= HIGHEST_ORDER {
        return n < c.modular;
    }
    let height = height_bits(a.entries());
    height / n.max(1) as u64 >= c.long_entries as u64
        || (n < c.double_words && minor_bits(n, height, right) <= WORDS_BITS)
}

/// A bound on the minors of (A B) that have at most one column of B.
fn minor_bits(order: usize, height: u64, right: &[BigInt]) -> u64 {
    let (n, excess) = (order as u64, height_bits(right).saturating_sub(height));
    n * height + excess + (n * sum_bits(order)).div_ceil(2)
}

/// det A and the entries of adj(A)·B, for those of B, unless A is singular.
pub(super) fn cramer(a: &IntegerMatrix, right: &[BigInt]) -> Option<(BigInt, Vec<BigInt>)> {
    let bits = minor_bits(a.rows(), height_bits(a.entries()), right);
    match (bits <= WORDS_BITS)
        .then(|| in_words(a, right, bits))
        .flatten()
    {
        Some(found) => Some(found).filter(|(det, _)| !det.is_zero()),
        None => in_integers(a, right),
    }
}

/// The inverse of a pivot's odd part modulo 2^128, and its number of factors 2, if a quotient below
/// 2^`bits` leaves room for those.
fn reciprocal(pivot: i128, bits: u64) -> Option<(i128, u32)> {
    let twos = pivot.trailing_zeros();
    let odd = pivot >> twos;
    let low = i128::from(inverse_mod_word(odd as u64));
    let inverse = low.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(low)));
    (bits + u64::from(twos) < 128).then_some((inverse, twos))
}

/// The same modulo 2^128, for minors below 2^`bits`, with 0 for a singular A. It gives up at a pivot
/// with too many factors 2, or an entry that is not a word.
fn in_words(a: &IntegerMatrix, right: &[BigInt], bits: u64) -> Option<(BigInt, Vec<BigInt>)> {
    let (n, sides) = (a.rows(), right.len() / a.rows().max(1));
    let (width, mut words) = (n + sides, Vec::with_capacity(n * (n + sides)));
    for i in 0..n {
        for part in [a.view().row(i), &right[i * sides..][..sides]] {
            for x in part {
                words.push(i128::from(signed_word(x)?));
            }
        }
    }
    let (mut det, mut is_odd, mut reciprocals) = (1, false, Vec::with_capacity(n));
    for k in 0..n {
        let Some(found) = (k..n).find(|&i| words[i * width + k] != 0) else {
            return Some(Default::default());
        };
        let (pivot, below) = words[k * width..].split_at_mut(width);
        if found > k {
            pivot.swap_with_slice(&mut below[(found - k - 1) * width..][..width]);
            is_odd = !is_odd;
        }
        let (inverse, twos) = reciprocals.last().copied().unwrap_or((1, 0));
        det = pivot[k];
        let scale = det.wrapping_mul(inverse);
        for row in below.chunks_exact_mut(width) {
            let multiple = row[k].wrapping_mul(inverse);
            for (x, y) in row[k + 1..].iter_mut().zip(&pivot[k + 1..]) {
                *x = x.wrapping_mul(scale).wrapping_sub(y.wrapping_mul(multiple)) >> twos;
            }
        }
        reciprocals.push(reciprocal(det, bits)?);
    }
    let det = if is_odd { -det } else { det };
    for (i, &(inverse, twos)) in reciprocals.iter().enumerate().rev() {
        let (row, below) = words[i * width..].split_at_mut(width);
        for j in n..width {
            let known = row[i + 1..n].iter().zip(below.chunks_exact(width));
            let less =
                |rest: i128, (x, y): (&i128, &[i128])| rest.wrapping_sub(x.wrapping_mul(y[j]));
            row[j] = known
                .fold(det.wrapping_mul(row[j]), less)
                .wrapping_mul(inverse)
                >> twos;
        }
    }
    let entry = |at: usize| from_double_word(words[at / sides * width + n + at % sides]);
    Some((from_double_word(det), (0..right.len()).map(entry).collect()))
}

fn in_integers(a: &IntegerMatrix, right: &[BigInt]) -> Option<(BigInt, Vec<BigInt>)> {
    let (engine, n) = (a.ring().engine(), a.rows());
    let sides = right.len() / n.max(1);
    let row = |i: usize| [a.view().row(i), &right[i * sides..][..sides]].concat();
    let (mut rows, mut is_odd) = (Vec::from_iter((0..n).map(row)), false);
    for k in 0..n {
        let found = (k..n).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        is_odd ^= found != k;
        let (above, below) = rows.split_at_mut(k + 1);
        let pivot = &above[k];
        for row in below {
            tasks::checkpoint(64 * (n - k));
            for j in k + 1..n + sides {
                let minor = mul(engine, &row[j], &pivot[k]) - mul(engine, &row[k], &pivot[j]);
                row[j] = match k {
                    0 => minor,
                    _ => quotient(engine, &minor, &above[k - 1][k - 1]),
                };
            }
        }
    }
    let Some(mut last) = rows.pop() else {
        return Some((BigInt::ONE, Vec::new()));
    };
    if is_odd {
        last.iter_mut().for_each(|x| *x = -std::mem::take(x));
    }
    let mut solution = vec![BigInt::ZERO; (n - 1) * sides];
    solution.extend(last.drain(n..));
    let det = last.swap_remove(n - 1);
    for (i, row) in rows.iter().enumerate().rev() {
        for j in 0..sides {
            let known = (i + 1..n).map(|t| mul(engine, &row[t], &solution[t * sides + j]));
            let rest = known.fold(mul(engine, &det, &row[n + j]), |rest, term| rest - term);
            solution[i * sides + j] = quotient(engine, &rest, &row[i]);
        }
    }
    Some((det, solution))
}
