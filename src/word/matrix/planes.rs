//! The product as a few exact products of smaller numbers, one plane after another.
//!
//! A [`Scheme`] maps residues to planes, and joins the planes' sums. Each plane has the registers
//! to itself, so its inner loop is as tight as that of a floating-point product.

use super::packed::{Packed, deliver};
use crate::simd::{Buffer, Simd, Sum, prefetch, vectorized};
use crate::view::{Update, View, ViewMut};
use crate::word::Reducer;

pub(super) const MOST_PLANES: usize = 5;

/// How a plane multiplies.
///
/// But for pairs, a sum is crossed, by Winograd's (x + v)(y + u) = xu + yv + xy + uv, where xy
/// depends on the row alone and uv on the column. Two terms then take one product, and two additions
/// that run beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Multiplier {
    /// Signed 16-bit values, two terms at a time, into 32-bit sums that start from 2^31.
    Pairs,
    /// Values below 2^31, into a sum's low word, which wraps.
    Halves,
    /// Values below 2^51, by the 52-bit multiply-add.
    Digits,
}

/// sum + a · b, for a multiplier that is crossed.
#[inline(always)]
fn add_product<S: Simd, P: Scheme<S>>(s: S, mut sum: Sum<S::V>, a: S::V, b: S::V) -> Sum<S::V> {
    if P::MULTIPLIER == Multiplier::Digits {
        return s.mac(sum, a, b);
    }
    sum.low = s.add(sum.low, s.mul_halves(a, b));
    sum
}

pub(super) trait Scheme<S: Simd>: Copy {
    const PLANES: usize;
    const MULTIPLIER: Multiplier;
    /// Whether the packed residues share words.
    const NARROW: bool = false;

    fn new(s: S, reducer: &Reducer) -> Self;
    /// A plane of the left factor's residues. That of 0 is 0.
    fn left(&self, plane: usize, a: S::V) -> S::V;
    /// A plane of the right factor's, as they are packed.
    #[inline(always)]
    fn right(&self, plane: usize, b: S::V) -> S::V {
        self.left(plane, b)
    }
    /// The residues that the planes' sums stand for. Those of pairs are in the low halves.
    fn join(&self, sums: [Sum<S::V>; MOST_PLANES]) -> S::V;
}

/// The rows of a tile, which is two vectors wide.
const ROWS: usize = 4;

/// Updates `out` by a · `right`.
pub(super) fn multiply<S: Simd, P: Scheme<S>>(
    s: S,
    mut out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
) {
    let pairs = P::MULTIPLIER == Multiplier::Pairs;
    let steps = if pairs {
        a.columns.div_ceil(2)
    } else {
        a.columns.next_multiple_of(2)
    };
    // A row of a left plane ends with a spare line, which holds its own term of a crossed sum.
    let (height, stride) = (
        a.rows.next_multiple_of(ROWS),
        steps.next_multiple_of(16) + 8,
    );
    let (left_len, sums_len) = (height * stride, height * 4 * S::LANES);
    let mut space = Buffer::new(P::PLANES * (left_len + sums_len) + steps * 2 * S::LANES);
    let (left, rest) = space.split_at_mut(P::PLANES * left_len);
    let (sums, panel) = rest.split_at_mut(P::PLANES * sums_len);
    vectorized!(s, {
        let reducer = right.vectors.reducer;
        let (scheme, n) = (P::new(s, reducer), s.splat(reducer.modulus.get()));
        for i in 0..height {
            let row = if i < a.rows { a.row(i) } else { &[] };
            for plane in 0..P::PLANES {
                spread_row(
                    s,
                    &scheme,
                    plane,
                    row,
                    &mut left[plane * left_len + i * stride..][..stride],
                );
            }
        }
        let width = if pairs { 4 * S::LANES } else { 2 * S::LANES };
        for first in (0..out.columns).step_by(width) {
            let mut excess = [s.no_sum(); 2];
            for plane in 0..P::PLANES {
                if !pairs {
                    let step = if P::NARROW { S::LANES } else { width };
                    let packed = right.panel(first / width, a.columns, step);
                    excess = spread_panel(s, &scheme, plane, packed, panel);
                } else if plane == 0 {
                    let (index, count) = (2 * first / width, out.columns.div_ceil(width / 2));
                    let packed = [index, (index + 1).min(count - 1)]
                        .map(|p| right.panel(p, a.columns, S::LANES));
                    spread_pairs(s, &scheme, packed, panel);
                }
                let (left, sums) = (
                    &left[plane * left_len..][..left_len],
                    &mut sums[plane * sums_len..][..sums_len],
                );

                for (t, (left, sums)) in (left.chunks_exact(ROWS * stride))
                    .zip(sums.chunks_exact_mut(ROWS * 4 * S::LANES))
                    .enumerate()
                {
                    for i in t * ROWS..if plane + 1 == P::PLANES {
                        a.rows.min((t + 1) * ROWS)
                    } else {
                        0
                    } {
                        for at in (first..first + width).step_by(8) {
                            prefetch(out.view().row(i), at + 7);
                        }
                    }
                    match pairs {
                        true => pairs_tile(s, left, stride, panel, sums),
                        false => crossed_tile::<S, P>(s, left, stride, panel, excess, sums),
                    }
                }
            }
            for i in 0..a.rows {
                for c in 0..2 {
                    let mut parts = [s.no_sum(); MOST_PLANES];
                    for (plane, part) in parts[..P::PLANES].iter_mut().enumerate() {
                        let words =
                            &sums[plane * sums_len + (2 * i + c) * 2 * S::LANES..][..2 * S::LANES];
                        (part.low, part.high) = (s.load(words), s.load(&words[S::LANES..]));
                    }
                    let (row, at) = (out.row_mut(i), first + c * width / 2);
                    if at < row.len() {
                        deliver(s, row, at, scheme.join(parts), update, n);
                    }
                    if pairs && at + S::LANES < row.len() {
                        for part in &mut parts {
                            part.low = s.shr(part.low, 32);
                        }
                        deliver(s, row, at + S::LANES, scheme.join(parts), update, n);
                    }
                }
            }
        }
    });
}

/// One row of a left plane, then zeros.
#[inline(always)]
fn spread_row<S: Simd, P: Scheme<S>>(s: S, scheme: &P, plane: usize, row: &[u64], to: &mut [u64]) {
    let ((to, spare), mut excess) = (to.split_at_mut(to.len() - 8), s.no_sum());
    let width = if P::MULTIPLIER == Multiplier::Pairs {
        S::LANES
    } else {
        2 * S::LANES
    };
    for (t, to) in to.chunks_exact_mut(width).enumerate() {
        let first = scheme.left(plane, s.load_at(row, 2 * t * S::LANES));
        let second = scheme.left(plane, s.load_at(row, (2 * t + 1) * S::LANES));
        let [even, odd] = s.unzip(first, second);
        if P::MULTIPLIER == Multiplier::Pairs {
            s.store(to, s.or(s.and(even, s.splat(0xffff)), s.shl(odd, 16)));
        } else {
            s.store(to, first);
            s.store(&mut to[S::LANES..], second);
            excess = add_product::<S, P>(s, excess, even, odd);
        }
    }
    let total = |lanes: [u64; 8]| lanes.into_iter().fold(0, u64::wrapping_add);
    (spare[0], spare[1]) = (
        total(s.to_array(excess.low)),
        total(s.to_array(excess.high)),
    );
}

/// A plane of a panel, in an even number of rows. Returns the columns' terms of a crossed sum.
#[inline(always)]
fn spread_panel<S: Simd, P: Scheme<S>>(
    s: S,
    scheme: &P,
    plane: usize,
    packed: &[u64],
    to: &mut [u64],
) -> [Sum<S::V>; 2] {
    let mut excess = [s.no_sum(); 2];
    for (t, to) in to.chunks_exact_mut(4 * S::LANES).enumerate() {
        for (c, excess) in excess.iter_mut().enumerate() {
            let mut rows = [s.zero(); 2];
            for (r, row) in rows.iter_mut().enumerate() {
                *row = scheme.right(
                    plane,
                    match P::NARROW {
                        true => s.shr(s.load_at(packed, (2 * t + r) * S::LANES), 32 * c as u32),
                        false => s.load_at(packed, (4 * t + 2 * r + c) * S::LANES),
                    },
                );
            }
            let [even, odd] = rows;
            s.store(&mut to[c * S::LANES..], even);
            s.store(&mut to[(2 + c) * S::LANES..], odd);
            *excess = add_product::<S, P>(s, *excess, even, odd);
        }
    }
    excess
}

/// Two panels of narrow residues, with each two rows in the 16-bit parts of one.
#[inline(always)]
fn spread_pairs<S: Simd, P: Scheme<S>>(s: S, scheme: &P, packed: [&[u64]; 2], to: &mut [u64]) {
    for (t, to) in to.chunks_exact_mut(2 * S::LANES).enumerate() {
        for (to, packed) in to.chunks_exact_mut(S::LANES).zip(packed) {
            let even = scheme.right(0, s.load_at(packed, 2 * t * S::LANES));
            let odd = scheme.right(0, s.load_at(packed, (2 * t + 1) * S::LANES));
            s.store(to, s.or(even, s.shl(odd, 16)));
        }
    }
}

#[inline(always)]
fn pairs_tile<S: Simd>(s: S, left: &[u64], stride: usize, panel: &[u64], to: &mut [u64]) {
    let (mut sums, panel) = (
        [[s.splat32(1 << 31); 2]; ROWS],
        panel.chunks_exact(2 * S::LANES),
    );
    let mut rows = [left; ROWS];
    for (r, row) in rows.iter_mut().enumerate() {
        *row = &left[r * stride..][..panel.len()];
    }
    for (t, line) in (0..rows[0].len()).zip(panel) {
        let factors = [s.load(line), s.load(&line[S::LANES..])];
        for (sums, row) in sums.iter_mut().zip(&rows) {
            for (sum, &factor) in sums.iter_mut().zip(&factors) {
                *sum = s.add32(*sum, s.dot_pairs32(factor, s.splat32(row[t] as u32)));
            }
        }
    }
    for (at, &sum) in sums.as_flattened().iter().enumerate() {
        s.store(&mut to[2 * at * S::LANES..], sum);
    }
}

#[inline(always)]
fn crossed_tile<S: Simd, P: Scheme<S>>(
    s: S,
    left: &[u64],
    stride: usize,
    panel: &[u64],
    excess: [Sum<S::V>; 2],
    to: &mut [u64],
) {
    let (mut sums, panel) = ([excess; ROWS], panel.chunks_exact(4 * S::LANES));
    let mut pairs = [&[][..]; ROWS];
    // The low words of digits' sums borrow 2^63 from the high ones, so that they end up positive.
    let loan = u64::from(P::MULTIPLIER == Multiplier::Digits);
    for (r, (sums, pairs)) in sums.iter_mut().zip(&mut pairs).enumerate() {
        let (row, spare) = left[r * stride..][..stride].split_at(stride - 8);
        *pairs = &row.as_chunks::<2>().0[..panel.len()];
        let low = s.splat((loan << 63).wrapping_sub(spare[0]));
        let high = s.splat((spare[1] + (loan << 11)).wrapping_neg());
        for sum in sums {
            (sum.low, sum.high) = (s.sub(low, sum.low), s.sub(high, sum.high));
        }
    }
    for (t, rows) in (0..pairs[0].len()).zip(panel) {
        let upper = [s.load(rows), s.load(&rows[S::LANES..])];
        let lower = [s.load(&rows[2 * S::LANES..]), s.load(&rows[3 * S::LANES..])];
        for (sums, pairs) in sums.iter_mut().zip(&pairs) {
            let (x, y) = (s.splat(pairs[t][0]), s.splat(pairs[t][1]));
            for (c, sum) in sums.iter_mut().enumerate() {
                *sum = add_product::<S, P>(s, *sum, s.add(x, lower[c]), s.add(y, upper[c]));
            }
        }
    }
    for (at, sum) in sums.as_flattened().iter().enumerate() {
        s.store(&mut to[2 * at * S::LANES..], sum.low);
        if P::MULTIPLIER == Multiplier::Digits {
            s.store(&mut to[(2 * at + 1) * S::LANES..], sum.high);
        }
    }
}
