//! The schoolbook product on digits of 52 bits: each lane is one coefficient of the result.
//!
//! Where a term is negative, the long operand's digits are complemented. With d digits, that
//! makes -x into 2^(52d) - 1 - x, and the sum of those terms' other factors takes the excess out.

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;

use super::Operands;
use crate::engine::Engine;
use crate::integer::new_list;
use crate::multimod::sliced::{digit_count, signed_limbs, slice, unslice};
use crate::simd::{Buffer, DIGIT_MASK, MAX_LANES, Simd, Sum, dispatch, vectorized};

/// The most digits that may be added up in a column of [`unslice`].
const MOST_TERMS: usize = 1020;

/// The time of [`digit_schoolbook`], which is endless if its columns might overflow.
pub(crate) fn digit_cost(engine: &Engine, operands: &Operands) -> f64 {
    let [m, n] = operands.sizes.map(|size| digit_count(size.bits));
    let (window, unit) = (operands.window, engine.cutoffs().integer_product.digits);
    if (m.min(n) + 1).saturating_mul(window.short.len()) > MOST_TERMS {
        return f64::INFINITY;
    }
    let results = window.range.len().next_multiple_of(MAX_LANES);
    let terms = window.short.len() * results.min(window.long.len() + MAX_LANES - 1);
    let (m, n) = (m as f64, n as f64);
    (terms as f64 * (m * n + m + n) + results as f64 * 8.0 * (m + n)) * unit as f64
}

/// For operands whose [`digit_cost`] is finite.
pub(crate) fn digit_schoolbook(engine: &Engine, operands: &Operands) -> Vec<BigInt> {
    dispatch!(engine.token(), |s| product(s, operands))
}

/// An operand by planes: its signs, then each digit. A plane has a vector of zeros at each end.
struct Planes<'a> {
    signs: &'a [u64],
    digits: &'a [u64],
    width: usize,
}

impl<'a> Planes<'a> {
    fn stride<S: Simd>(len: usize) -> usize {
        len.next_multiple_of(S::LANES) + 2 * S::LANES
    }

    /// `digits` has room for one coefficient in each lane.
    fn new<S: Simd>(s: S, a: &[BigInt], words: &'a mut [u64], digits: &mut [S::Cell]) -> Self {
        let (stride, width) = (Self::stride::<S>(a.len()), digits.len());
        words.fill(0);
        for (i, values) in a.chunks(S::LANES).enumerate() {
            let signs = slice::<S, false>(s, signed_limbs(values), digits);
            let (words, digits) = (&mut words[(i + 1) * S::LANES..], &*digits);
            vectorized!(s, {
                s.store(words, s.and(s.load(&signs), s.splat(DIGIT_MASK)));
                for (j, digit) in digits.iter().enumerate() {
                    s.store(&mut words[(j + 1) * stride..], s.get(digit));
                }
            });
        }
        let (signs, digits) = words.split_at(stride);
        Self {
            signs,
            digits,
            width,
        }
    }

    #[inline(always)]
    fn digit(&self, j: usize) -> &[u64] {
        &self.digits[j * self.signs.len()..][..self.signs.len()]
    }
}

fn product<S: Simd>(s: S, operands: &Operands) -> Vec<BigInt> {
    let (window, bits) = (operands.window, operands.bits());
    let [m, n] = operands.sizes.map(|size| digit_count(size.bits));
    let (terms, columns) = (window.short.len(), (m + n).max(digit_count(bits) + 2));
    let lens = [
        (m + 1) * Planes::stride::<S>(window.long.len()),
        (n + 1) * Planes::stride::<S>(terms),
        columns * S::LANES,
        columns.max((m + 1) * terms + (n * terms).div_ceil(S::LANES)) * S::LANES,
    ];
    let mut buffer = Buffer::new(lens.iter().sum());
    let mut rest = &mut buffer[..];
    let [long, short, columns, scratch] = lens.map(|len| {
        let part;
        (part, rest) = std::mem::take(&mut rest).split_at_mut(len);
        part
    });
    let long = Planes::new(s, window.long, long, &mut cast_slice_mut(scratch)[..m]);
    let short = Planes::new(s, window.short, short, &mut cast_slice_mut(scratch)[..n]);
    columns.fill(0);
    let (columns, mut out) = (cast_slice_mut(columns), new_list(window.range.len()));
    for at in window.range.clone().step_by(S::LANES) {
        let count = S::LANES.min(window.range.end - at);
        let terms = window.terms(at, count);
        let places = [at + 1 + S::LANES - terms.end, terms.start + S::LANES];
        add_terms(s, columns, [&long, &short], places, terms.len(), scratch);
        unslice(s, columns, bits, scratch, count, &mut out);
    }
    out
}

/// Adds `count` vectors of the long operand, from its place upward, times as many coefficients of
/// the short one, downward to its place.
fn add_terms<S: Simd>(
    s: S,
    columns: &mut [S::Cell],
    [long, short]: [&Planes; 2],
    [from, to]: [usize; 2],
    count: usize,
    scratch: &mut [u64],
) {
    vectorized!(s, {
        let (m, n) = (long.width, short.width);
        let (vectors, words) = scratch.split_at_mut((m + 1) * count * S::LANES);
        let (negative, vectors) = cast_slice_mut::<_, S::Cell>(vectors).split_at_mut(count);
        let (across, down) = (from..from + count + S::LANES - 1, to..to + count);

        let signs = long.signs[across.clone()].windows(S::LANES);
        let signs = signs.zip(short.signs[down.clone()].iter().rev());
        for (cell, (x, &y)) in negative.iter_mut().zip(signs) {
            s.put(cell, s.xor(s.load(x), s.splat(y)));
        }
        // The factors are laid out so that a column is one dot product.
        for j in 0..m {
            let digits = long.digit(j)[across.clone()].windows(S::LANES);
            let cells = vectors[j * count..][..count].iter_mut();
            for ((cell, x), mask) in cells.zip(digits).zip(&*negative) {
                s.put(cell, s.digit(s.xor(s.load(x), s.get(mask))));
            }
        }
        for j in 0..n {
            let (digits, mut excess) = (short.digit(j)[down.clone()].iter().rev(), s.zero());
            let words = words[(n - 1 - j) * count..][..count].iter_mut();
            for ((word, &y), mask) in words.zip(digits).zip(&*negative) {
                *word = S::scalar_digit(y);
                excess = s.add(excess, s.and(s.get(mask), s.splat(y)));
            }
            let [low, high] = [s.get(&columns[j]), s.get(&columns[m + j])];
            s.put(&mut columns[j], s.add(low, excess));
            s.put(&mut columns[m + j], s.sub(high, excess));
        }

        let mut carry = s.zero();
        for (j, column) in columns[..m + n].iter_mut().enumerate() {
            let (first, end) = ((j + 1).saturating_sub(n), m.min(j + 1));
            let vectors = &vectors[first * count..end * count];
            let words = &words[(n + first - 1 - j) * count..][..vectors.len()];
            let [low, high] = s.split(dot(s, vectors, words), vectors.len());
            s.put(column, s.add(s.get(column), s.add(low, carry)));
            carry = high;
        }
    });
}

#[inline(always)]
fn dot<S: Simd>(s: S, vectors: &[S::Cell], words: &[u64]) -> Sum<S::V> {
    // Two sums hide the latency of the multiply-add.
    let (mut even, mut odd) = (s.no_sum(), s.no_sum());
    for (x, y) in (vectors.as_chunks::<2>().0.iter()).zip(words.as_chunks::<2>().0) {
        even = s.mac(even, s.get(&x[0]), s.splat(y[0]));
        odd = s.mac(odd, s.get(&x[1]), s.splat(y[1]));
    }
    if let ([x], [y]) = (vectors.as_chunks::<2>().1, words.as_chunks::<2>().1) {
        even = s.mac(even, s.get(x), s.splat(*y));
    }
    let (low, high) = (s.add(even.low, odd.low), s.add(even.high, odd.high));
    Sum { low, high }
}
