//! Products of matrices of words, which need no residue number system: modulo one number that
//! exceeds the result or, for small or thin matrices, in sums of two words.

use num_bigint::{BigInt, Sign};

use crate::engine::Engine;
use crate::integer::signed_word;
use crate::multimod::sliced::from_word;
use crate::simd::{Buffer, ROOMY_BITS};
use crate::view::{Update, View, ViewMut};
use crate::word::{Modulus, Reducer, Vectors, matrix_product};

/// Preparing a modulus and packing the factors take as long as about so many scalar terms.
const LEAST_TERMS: usize = 512;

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
    let mut words = Buffer::new((rows + columns) * inner + 3 * columns);
    let (left, rest) = words.split_at_mut(rows * inner);
    let (right, scratch) = rest.split_at_mut(inner * columns);
    let Some(bits) = read(a, left).and_then(|bits| Some(bits + read(b, right)?)) else {
        return false;
    };
    let bits = bits + inner.next_power_of_two().ilog2();
    let terms = left.len().saturating_mul(columns);
    if bits < ROOMY_BITS && terms >= LEAST_TERMS && rows.min(columns) > 2 {
        modulo_one(engine, out, [left, right], (2 << bits) - 1);
        return true;
    }
    let entries = left.len() + right.len() + rows * columns;
    if bits > 127 || terms / entries >= engine.cutoffs().integer_matrix.word_terms {
        return false;
    }
    let mut transposed = Buffer::new(right.len());
    for (j, column) in transposed.chunks_exact_mut(inner).enumerate() {
        (column.iter_mut().zip(right.chunks_exact(columns))).for_each(|(x, row)| *x = row[j]);
    }
    let (sums, places) = scratch.split_at_mut(2 * columns);
    let sums = sums.as_chunks_mut().0;
    for (i, row) in left.chunks_exact(inner).enumerate() {
        row_sums(row, &transposed, sums);
        write(out.row_mut(i), sums, places);
    }
    true
}

/// Writes the entries as signed words. Returns the bits of the largest, unless one does not fit.
fn read(a: View<BigInt>, out: &mut [u64]) -> Option<u32> {
    let mut all = 0;
    for (i, out) in out.chunks_exact_mut(a.columns).enumerate() {
        for (word, x) in out.iter_mut().zip(a.row(i)) {
            *word = signed_word(x)? as u64;
            all |= x.iter_u64_digits().next().unwrap_or(0);
        }
    }
    Some(u64::BITS - all.leading_zeros())
}

/// Sets `out` to the product, whose entries and those of the factors are at most half of `modulus`.
fn modulo_one(
    engine: &Engine,
    out: &mut ViewMut<BigInt>,
    mut factors: [&mut [u64]; 2],
    modulus: u64,
) {
    let (rows, columns, modulus) = (out.rows, out.columns, modulus.max(3));
    for factor in &mut factors {
        (factor.iter_mut()).for_each(|x| *x = x.wrapping_add(modulus & (*x >> 63).wrapping_neg()));
    }
    let ([left, right], mut residues) = (factors, Buffer::new(rows * columns));
    let (inner, reducer) = (left.len() / rows, &Reducer::new(Modulus::new(modulus)));
    let (a, b) = (
        View::new(&*left, rows, inner),
        View::new(&*right, inner, columns),
    );
    let (token, product) = (
        engine.token(),
        ViewMut::new(&mut residues[..], rows, columns),
    );
    matrix_product(
        engine,
        Vectors { token, reducer },
        product,
        a,
        b,
        Update::Set,
    );
    for (i, residues) in residues.chunks_exact(columns).enumerate() {
        for (entry, &x) in out.row_mut(i).iter_mut().zip(residues) {
            *entry = from_word(x > modulus / 2, x.min(modulus - x));
        }
    }
}

/// The products of a row by the columns, as a low and a high word.
#[inline(never)]
fn row_sums(row: &[u64], columns: &[u64], out: &mut [[u64; 2]]) {
    let term = |x: u64, y: u64| i128::from(x as i64) * i128::from(y as i64);
    for (out, pair) in out.chunks_mut(2).zip(columns.chunks(2 * row.len())) {
        let (first, last) = (&pair[..row.len()], &pair[pair.len() - row.len()..]);
        let mut sums = [0; 2];
        for ((&x, &y), &z) in row.iter().zip(first).zip(last) {
            sums = [sums[0] + term(x, y), sums[1] + term(x, z)];
        }
        out[out.len() - 1] = [sums[1] as u64, (sums[1] >> 64) as u64];
        out[0] = [sums[0] as u64, (sums[0] >> 64) as u64];
    }
}

/// Builds the integers in place: first the low words, then those that have more. No branch then
/// depends on a size or a sign.
#[inline(never)]
fn write(out: &mut [BigInt], sums: &[[u64; 2]], places: &mut [u64]) {
    let value = |[low, high]: [u64; 2]| i128::from(high as i64) << 64 | i128::from(low);
    let mut count = 0;
    for (j, (entry, &sum)) in out.iter_mut().zip(sums).enumerate() {
        let magnitude = value(sum).unsigned_abs();
        *entry = from_word(value(sum) < 0, magnitude as u64);
        places[count] = j as u64;
        count += usize::from(magnitude >> 64 != 0);
    }
    for &j in &places[..count] {
        let sum = value(sums[j as usize]);
        let sign = std::hint::select_unpredictable(sum < 0, Sign::Minus, Sign::Plus);
        let halves = std::array::from_fn::<_, 4, _>(|i| (sum.unsigned_abs() >> (32 * i)) as u32);
        out[j as usize].assign_from_slice(sign, &halves);
    }
}
