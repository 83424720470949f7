//! Products of matrices of words, which need no residues: on doubles or, for small or thin
//! matrices, in sums of two words.

use num_bigint::BigInt;

use super::doubles;
use crate::engine::Engine;
use crate::integer::{from_word, set_limbs, signed_word, signed_words};
use crate::simd::{Buffer, with_zeros};
use crate::view::{View, ViewMut};

/// With fewer rows or columns, packing takes longer than the product.
const LEAST_PACKED: usize = 5;

/// Sets `out` to a · b, or returns false if another route is needed or is faster.
pub(super) fn multiply(
    engine: &Engine,
    out: &mut ViewMut<BigInt>,
    [a, b]: [View<BigInt>; 2],
) -> bool {
    let (rows, inner, columns) = (a.rows, a.columns, b.columns);
    let starts_short = |a: View<BigInt>| !a.is_empty() && signed_word(&a.row(0)[0]).is_some();
    if !starts_short(a) || !starts_short(b) {
        return false;
    }
    let mut words = Buffer::new((rows + columns) * inner);
    let (left, right) = words.split_at_mut(rows * inner);
    let Some(bits) = read(a, left).and_then(|bits| Some([bits, read(b, right)?])) else {
        return false;
    };
    if rows.min(columns) >= LEAST_PACKED && doubles::multiply(engine, out, (left, right), bits) {
        return true;
    }
    let terms = left.len().saturating_mul(columns) / (left.len() + right.len() + rows * columns);
    if bits[0] + bits[1] + inner.next_power_of_two().ilog2() > 127
        || terms >= engine.cutoffs().integer_matrix.word_terms
    {
        return false;
    }
    let (transposed, mut sums) = (
        View::new(&*right, inner, columns).transposed(),
        vec![0; columns],
    );
    with_zeros!(columns, |places| {
        for (i, row) in left.chunks_exact(inner).enumerate() {
            row_sums(row, &transposed, &mut sums);
            write(out.row_mut(i), |j| sums[j], places);
        }
    });
    true
}

/// Writes the entries as signed words. Returns the bits of the largest, unless one does not fit.
fn read(a: View<BigInt>, out: &mut [u64]) -> Option<u32> {
    let mut rows = out.chunks_exact_mut(a.columns).enumerate();
    rows.try_fold(0, |bits, (i, out)| {
        Some(signed_words(out, a.row(i))?.max(bits))
    })
}

/// The products of a row by the columns.
fn row_sums(row: &[u64], columns: &[u64], out: &mut [i128]) {
    let term = |(&x, &y): (&u64, &u64)| i128::from(x as i64) * i128::from(y as i64);
    for (sum, column) in out.iter_mut().zip(columns.chunks_exact(row.len())) {
        *sum = row.iter().zip(column).map(term).sum();
    }
}

/// Builds a row of integers: first the low words, then those that have more. No branch then depends
/// on a size or a sign. `places` is scratch, as long as the row.
#[inline(always)]
pub(super) fn write(out: &mut [BigInt], value: impl Fn(usize) -> i128, places: &mut [u64]) {
    let mut count = 0;
    for (j, entry) in out.iter_mut().enumerate() {
        let (is_negative, magnitude) = (value(j) < 0, value(j).unsigned_abs());
        *entry = from_word(is_negative, magnitude as u64);
        places[count] = j as u64;
        count += usize::from(magnitude >> 64 != 0);
    }
    for &j in &places[..count] {
        let (x, entry) = (value(j as usize), &mut out[j as usize]);
        let magnitude = x.unsigned_abs();
        set_limbs(entry, x < 0, &[magnitude as u64, (magnitude >> 64) as u64]);
    }
}
