//! The product of small or thin matrices of words, whose sums fit two words.

use num_bigint::BigInt;

use crate::engine::Engine;
use crate::integer::{from_double_word, signed_word};
use crate::view::{Update, View, ViewMut};

/// Updates `out` by a · b, or returns false if another route is needed or is faster.
pub(super) fn update(
    engine: &Engine,
    out: &mut ViewMut<BigInt>,
    [a, b]: [View<BigInt>; 2],
    update: Update,
) -> bool {
    let (inner, columns) = (a.columns, b.columns);
    let entries = (a.rows + columns) * inner + a.rows * columns;
    let most = entries.saturating_mul(engine.cutoffs().integer_matrix.word_terms);
    if inner == 0 || (a.rows * inner).saturating_mul(columns) >= most {
        return false;
    }
    let mut words = vec![0; (a.rows + columns) * inner];
    let (left, right) = words.split_at_mut(a.rows * inner);
    let bits = read(a, left, [inner, 1]).and_then(|bits| Some(bits + read(b, right, [1, inner])?));
    if bits.is_none_or(|bits| bits + inner.next_power_of_two().ilog2() > 127) {
        return false;
    }
    for (i, row) in left.chunks_exact(inner).enumerate() {
        for (out, pair) in out.row_mut(i).chunks_mut(2).zip(right.chunks(2 * inner)) {
            let (first, last) = (&pair[..inner], &pair[pair.len() - inner..]);
            let mut sums = [0i128; 2];
            for ((&x, &y), &z) in row.iter().zip(first).zip(last) {
                sums[0] += i128::from(x) * i128::from(y);
                sums[1] += i128::from(x) * i128::from(z);
            }
            for (entry, sum) in out.iter_mut().zip(sums) {
                super::deliver(entry, from_double_word(sum), update);
            }
        }
    }
    true
}

/// Writes the entries, so many words apart from row to row and from column to column. Returns the
/// bits of the largest, unless one does not fit.
fn read(a: View<BigInt>, out: &mut [i64], [down, across]: [usize; 2]) -> Option<u32> {
    let mut all = 0;
    for i in 0..a.rows {
        for (j, x) in a.row(i).iter().enumerate() {
            let word = signed_word(x)?;
            out[i * down + j * across] = word;
            all |= word.unsigned_abs();
        }
    }
    Some(u64::BITS - all.leading_zeros())
}
