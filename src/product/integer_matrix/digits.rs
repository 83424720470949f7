//! The schoolbook product on digits of 52 bits, with one column of the result in each lane.
//!
//! The multiplier takes no signs, so every entry is raised by half the range of its digits: α on
//! the left and β on the right. With A' = A + α and B' = B + β, an entry of A·B is that of A'·B',
//! less β times the sum of a row of A, less α times the sum of a column of B'.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use num_bigint::BigInt;

use super::Factors;
use crate::multimod::Threads;
use crate::multimod::sliced::{digit_count, signed_limbs, slice, unslice};
use crate::simd::{
    Buffer, DIGIT_BITS, DIGIT_MASK, MAX_LANES, MAX_TERMS, Simd, Sum, dispatch, vectorized,
};

/// The rows of a tile.
const ROWS: usize = 4;
/// The products that are summed at a time. Their high halves stay below 2^62.
const DEPTH: usize = MAX_TERMS / 2;

/// The digits of an entry of each factor, its sign included.
fn widths(f: &Factors) -> [usize; 2] {
    f.sizes.map(|size| digit_count(size.bits + 1))
}

pub(super) fn cost(f: &Factors) -> f64 {
    let (c, [a, b, out]) = (f.engine.cutoffs(), f.counts());
    let [left, right] = widths(f).map(|width| width as f64);
    let terms = a * f.columns.next_multiple_of(MAX_LANES) as f64 * left * right;
    let digits = a * left + b * right + out * (left + right);
    terms * c.integer_matrix.digit_product as f64 + digits * c.integer_product.residue as f64 / 2.0
}

pub(super) fn product(f: &Factors) -> Vec<BigInt> {
    dispatch!(f.engine.token(), |s| match f.columns > lanes(s) {
        true if has_room_for_two(s) => Job::<_, 2>::run(s, f),
        _ => Job::<_, 1>::run(s, f),
    })
}

fn lanes<S: Simd>(_: S) -> usize {
    S::LANES
}

fn has_room_for_two<S: Simd>(_: S) -> bool {
    S::REGISTERS > 4 * ROWS
}

/// A product whose right factor is packed in panels of `VECTORS` vectors.
struct Job<'a, S, const VECTORS: usize> {
    s: S,
    f: &'a Factors<'a>,
    widths: [usize; 2],
    /// Panel by panel, then digit by digit from the top, then row by row. Each digit of the result
    /// is then one sum along a stretch of a panel.
    right: Buffer,
    /// For each vector of columns, the digits of their sums.
    column_sums: Buffer,
}

impl<'a, S: Simd, const VECTORS: usize> Job<'a, S, VECTORS> {
    fn run(s: S, f: &'a Factors) -> Vec<BigInt> {
        let (widths, vectors) = (widths(f), Self::vectors(f));
        let mut job = Self {
            s,
            f,
            widths,
            right: Buffer::new(vectors * S::LANES * widths[1] * f.inner),
            column_sums: Buffer::zeroed(vectors * S::LANES * (widths[1] + 1)),
        };
        job.pack_right();
        let work = job.right.len().saturating_mul(f.rows * widths[0]);
        Threads::new(f.engine, work).by_columns(f.rows, &|rows| job.multiply(rows))
    }

    /// The vectors in a row of the result, up to the end of the last panel.
    fn vectors(f: &Factors) -> usize {
        f.columns.div_ceil(VECTORS * S::LANES) * VECTORS
    }

    fn pack_right(&mut self) {
        let (s, f, width) = (self.s, self.f, self.widths[1]);
        let mut digits = Buffer::new(width * S::LANES);
        let right: &mut [S::Cell] = cast_slice_mut(&mut self.right);
        let sums: &mut [S::Cell] = cast_slice_mut(&mut self.column_sums);
        vectorized!(s, {
            let digits = cast_slice_mut(&mut digits);
            for (t, row) in f.entries[1].chunks(f.columns).enumerate() {
                for (v, sums) in sums.chunks_exact_mut(width + 1).enumerate() {
                    raise(s, row.get(v * S::LANES..).unwrap_or(&[]), digits, sums);
                    for (j, &digit) in digits.iter().rev().enumerate() {
                        let place = (v / VECTORS * width + j) * f.inner + t;
                        right[place * VECTORS + v % VECTORS] = digit;
                    }
                }
            }
        });
    }

    /// Writes a raised row digit by digit, and the columns of β times the sum of the row.
    #[inline(always)]
    fn pack_left(&self, row: &[BigInt], out: &mut [u64], excess: &mut [u64], scratch: &mut [u64]) {
        let (s, [width, other]) = (self.s, self.widths);
        let (digits, sums) = cast_slice_mut(scratch)[..=2 * width].split_at_mut(width);
        cast_slice_mut::<S::Cell, u64>(sums).fill(0);
        for at in (0..row.len()).step_by(S::LANES) {
            raise(s, &row[at..], digits, sums);
            for (digit, out) in digits.iter().zip(out.chunks_exact_mut(row.len())) {
                s.store_at(out, at, s.get(digit));
            }
        }
        excess.fill(0);
        let excess = &mut excess[other - 1..];
        for (i, lanes) in cast_slice::<_, u64>(sums).chunks(S::LANES).enumerate() {
            let sum: u64 = lanes.iter().sum();
            excess[i] += sum << (DIGIT_BITS - 1) & DIGIT_MASK;
            excess[i + 1] += sum >> 1;
        }
        // Every lane was raised, and α·β is a quarter of the unit of the column after `width`.
        let raised = row.len().next_multiple_of(S::LANES) as u64;
        excess[width] = excess[width].wrapping_sub(raised << (DIGIT_BITS - 2) & DIGIT_MASK);
        excess[width + 1] = excess[width + 1].wrapping_sub(raised >> 2);
    }

    /// These rows of the product.
    fn multiply(&self, rows: Range<usize>) -> Vec<BigInt> {
        let (s, f, [a, b]) = (self.s, self.f, self.widths);
        let (width, vectors) = ((a + b + 1).max(digit_count(f.bits()) + 2), Self::vectors(f));
        let mut out = Vec::with_capacity(rows.len() * f.columns);
        let mut columns = Buffer::zeroed(ROWS * vectors * width * S::LANES);
        let mut buffer = Buffer::new(2 * width * S::LANES + ROWS * (width + a * f.inner));
        vectorized!(s, {
            let (scratch, rest) = buffer.split_at_mut(2 * width * S::LANES);
            let (excess, left) = rest.split_at_mut(ROWS * width);
            let columns: &mut [S::Cell] = cast_slice_mut(&mut columns);
            let entries = &f.entries[0][rows.start * f.inner..rows.end * f.inner];
            for tile in entries.chunks(ROWS * f.inner) {
                crate::tasks::checkpoint(self.right.len() * a / 2);
                let height = tile.len() / f.inner;
                for (r, row) in tile.chunks(f.inner).enumerate() {
                    let left = &mut left[r * a * f.inner..][..a * f.inner];
                    self.pack_left(row, left, &mut excess[r * width..][..width], scratch);
                }
                if height == ROWS {
                    self.add_rows::<ROWS>(columns, left, width);
                } else {
                    for r in 0..height {
                        let columns = &mut columns[r * vectors * width..];
                        self.add_rows::<1>(columns, &left[r * a * f.inner..], width);
                    }
                }
                for r in 0..height {
                    for v in 0..f.columns.div_ceil(S::LANES) {
                        let columns = &mut columns[(r * vectors + v) * width..][..width];
                        self.lower(columns, &excess[r * width..], v);
                        let count = f.columns - v * S::LANES;
                        unslice(s, columns, f.bits(), scratch, count, &mut out);
                    }
                }
            }
            out
        })
    }

    /// Adds the raised product of `R` rows to their columns, `width` for each vector.
    #[inline(always)]
    fn add_rows<const R: usize>(&self, columns: &mut [S::Cell], left: &[u64], width: usize) {
        let (s, [a, b], inner) = (self.s, self.widths, self.f.inner);
        let (vectors, mask) = (Self::vectors(self.f), s.splat(DIGIT_MASK));
        let right: &[S::Cell] = cast_slice(&self.right);
        for (p, panel) in right.as_chunks::<VECTORS>().0.chunks(b * inner).enumerate() {
            for place in 0..a + b - 1 {
                let (first, end) = ((place + 1).saturating_sub(b), a.min(place + 1));
                let (mut at, mut rest) = (first * inner, &panel[(first + b - 1 - place) * inner..]);
                while at < end * inner {
                    let depth = DEPTH.min(end * inner - at);
                    let sums = tile::<S, R, VECTORS>(s, &left[at..], a * inner, &rest[..depth]);
                    (at, rest) = (at + depth, &rest[depth..]);
                    for (r, sums) in sums.iter().enumerate() {
                        for (v, &sum) in sums.iter().enumerate() {
                            let to = (r * vectors + p * VECTORS + v) * width + place;
                            let (to, [low, high]) = (&mut columns[to..to + 3], s.split(sum, depth));
                            let low = s.add(s.get(&to[0]), low);
                            let high = s.add(s.add(s.get(&to[1]), high), s.shr(low, DIGIT_BITS));
                            let top = s.add(s.get(&to[2]), s.shr(high, DIGIT_BITS));
                            s.put(&mut to[0], s.and(low, mask));
                            s.put(&mut to[1], s.and(high, mask));
                            s.put(&mut to[2], top);
                        }
                    }
                }
            }
        }
    }

    /// Takes from the columns of vector `v` what raising the entries has added.
    #[inline(always)]
    fn lower(&self, columns: &mut [S::Cell], excess: &[u64], v: usize) {
        let (s, [a, b]) = (self.s, self.widths);
        for (column, &excess) in columns.iter_mut().zip(excess) {
            s.put(column, s.sub(s.get(column), s.splat(excess)));
        }
        let sums: &[S::Cell] = &cast_slice(&self.column_sums)[v * (b + 1)..][..=b];
        let mut high = s.zero();
        for (column, sum) in columns[a - 1..].iter_mut().zip(sums) {
            let low = s.and(s.shl(s.get(sum), DIGIT_BITS - 1), s.splat(DIGIT_MASK));
            s.put(column, s.sub(s.get(column), s.add(low, high)));
            high = s.shr(s.get(sum), 1);
        }
        let top = &mut columns[a + b];
        s.put(top, s.sub(s.get(top), high));
    }
}

/// Fills `digits` with a vector of raised entries, as factors, and adds them to `sums`, which has
/// one digit more. Missing entries count as 0.
#[inline(always)]
fn raise<S: Simd>(s: S, entries: &[BigInt], digits: &mut [S::Cell], sums: &mut [S::Cell]) {
    let signs = s.load(&slice::<S, false>(s, signed_limbs(entries), digits));
    let (mask, top) = (s.splat(DIGIT_MASK), digits.len() - 1);
    let (mut borrow, mut carry) = (s.sub(s.zero(), signs), s.zero());
    for (j, (digit, sum)) in digits.iter_mut().zip(&mut *sums).enumerate() {
        let signed = s.add(s.and(s.xor(s.get(digit), signs), mask), borrow);
        let half = s.splat(u64::from(j == top) << (DIGIT_BITS - 1));
        let raised = s.xor(s.and(signed, mask), half);
        let total = s.add(s.add(s.get(sum), raised), carry);
        s.put(digit, s.digit(raised));
        s.put(sum, s.and(total, mask));
        (borrow, carry) = (s.shr(signed, DIGIT_BITS), s.shr(total, DIGIT_BITS));
    }
    let last = &mut sums[top + 1];
    s.put(last, s.add(s.get(last), carry));
}

/// The sums of `R` rows, which lie `stride` words apart, by a stretch of a panel.
#[inline(always)]
fn tile<S: Simd, const R: usize, const VECTORS: usize>(
    s: S,
    left: &[u64],
    stride: usize,
    right: &[[S::Cell; VECTORS]],
) -> [[Sum<S::V>; VECTORS]; R] {
    let (mut sums, mut rows) = ([[s.no_sum(); VECTORS]; R], [left; R]);
    for (r, row) in rows.iter_mut().enumerate() {
        *row = &left[r * stride..][..right.len()];
    }
    for (t, cells) in right.iter().enumerate() {
        for (sums, row) in sums.iter_mut().zip(rows) {
            let x = s.splat(row[t]);
            for (sum, cell) in sums.iter_mut().zip(cells) {
                *sum = s.mac(*sum, x, s.get(cell));
            }
        }
    }
    sums
}
