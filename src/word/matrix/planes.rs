//! The product as a few exact products of smaller numbers, one plane after another.
//!
//! A [`Scheme`] maps residues to planes, and joins the planes' sums. Each plane has the registers
//! to itself, so its inner loop is as tight as that of a floating-point product.

use super::packed::{Packed, deliver};
use super::tiles::{ROWS, add_product, crossed_tile, pairs_tile, reals_tile};
use crate::simd::{Buffer, Simd, Sum, prefetch, vectorized};
use crate::view::{Update, View, ViewMut};
use crate::word::Reducer;

pub(super) const MOST_PLANES: usize = 5;

/// How a plane multiplies.
///
/// A sum of halves or digits is crossed, by Winograd's (x + v)(y + u) = xu + yv + xy + uv, where xy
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
    /// Signed values of about 23 bits, as doubles, into a sum's low word, which is signed.
    Reals,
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
    /// For reals: an even number of this plane's products that add up to at most 2^53.
    #[inline(always)]
    fn batch(&self, _plane: usize) -> usize {
        super::DEPTH
    }
    /// The residues that the planes' sums stand for. Those of pairs are in the low halves.
    fn join(&self, sums: [Sum<S::V>; MOST_PLANES]) -> S::V;
}

/// Updates `out` by a · `right`.
pub(super) fn multiply<S: Simd, P: Scheme<S>>(
    s: S,
    mut out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
) {
    let pairs = P::MULTIPLIER == Multiplier::Pairs;
    let reals = P::MULTIPLIER == Multiplier::Reals;
    let steps = if pairs {
        a.columns.div_ceil(2)
    } else {
        a.columns.next_multiple_of(2)
    };
    // A row of a left plane ends with a spare line, which holds its own term of a crossed sum.
    let (height, stride) = (
        a.rows.next_multiple_of(if reals { 2 } else { ROWS }),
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
            if i + 2 < a.rows {
                (0..a.columns)
                    .step_by(8)
                    .for_each(|at| prefetch(a.row(i + 2), at));
            }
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
                let mut done = 0;
                while done < height {
                    let left = &left[plane * left_len + done * stride..];
                    let sums = &mut sums[plane * sums_len + done * 4 * S::LANES..];
                    let (rest, batch) = (height - done, scheme.batch(plane));
                    let rows = match rest {
                        6 | 10.. if reals => 6,
                        _ => rest.min(ROWS),
                    };
                    if plane + 1 == P::PLANES {
                        for i in done..a.rows.min(done + rows) {
                            for at in (first..first + width).step_by(8) {
                                prefetch(out.view().row(i), at + 7);
                            }
                        }
                    }
                    match rows {
                        6 if reals => reals_tile::<S, 6>(s, left, stride, panel, batch, sums),
                        4 if reals => reals_tile::<S, 4>(s, left, stride, panel, batch, sums),
                        _ if reals => reals_tile::<S, 2>(s, left, stride, panel, batch, sums),
                        _ if pairs => pairs_tile(s, left, stride, panel, sums),
                        _ => crossed_tile::<S, P>(s, left, stride, panel, excess, sums),
                    }
                    done += rows;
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
    if matches!(P::MULTIPLIER, Multiplier::Pairs | Multiplier::Reals) {
        return;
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
