//! The determinant and the inverse of a matrix that fits the first cache, for odd moduli up to 2^30.
//!
//! Gauss–Jordan elimination takes eight pivots at a time and leaves sums unreduced until they are
//! needed. The eight are eliminated among themselves without division, in Montgomery's form.

use super::invert::BLOCK_ROWS as B;
use crate::simd::{Buffer, OnStack, Simd, vectorized};
use crate::word::{Accumulator, Modulus, Narrow, Reducer, inverse_mod_word};

/// A determinant's last rows, which are all eliminated without division.
const TAIL: usize = 2 * B;

/// Products over 2^32, modulo n.
#[derive(Clone, Copy)]
struct Form {
    n: u64,
    /// -1/n modulo 2^32.
    inverse: u64,
}

impl Form {
    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        let value = (a * b + (((a * b).wrapping_mul(self.inverse) as u32) as u64) * self.n) >> 32;
        value.min(value.wrapping_sub(self.n))
    }

    /// For lanes of at most 2n².
    #[inline(always)]
    fn reduce<S: Simd>(self, s: S, sum: S::V) -> S::V {
        let n = s.splat(self.n);
        let value = s.shr(
            s.add(
                sum,
                s.mul_halves(s.mul_halves(sum, s.splat(self.inverse)), n),
            ),
            32,
        );
        s.min32(value, s.sub32(value, n))
    }
}

/// Returns the determinant of a matrix of this `size`, and replaces the matrix by its inverse if
/// that is `wanted`; or `None` if a leading minor is not a unit.
pub(super) fn invert<S: Simd>(
    s: S,
    reducer: &Reducer,
    entries: &mut [u64],
    size: usize,
    wanted: bool,
) -> Option<u64> {
    let (m, stride) = (&reducer.modulus, size.next_multiple_of(B));
    let form = Form {
        n: m.get(),
        inverse: inverse_mod_word(m.get()).wrapping_neg(),
    };
    if !wanted && size <= TAIL {
        return determinant(s, m, form, entries, size, size);
    }
    let mut space = Buffer::new((stride + B) * stride);
    let (a, multiples) = space.split_at_mut(stride * stride);
    vectorized!(s, {
        let (k, n) = (Narrow::new(s, reducer), s.splat(m.get()));
        for (i, row) in a.chunks_exact_mut(stride).enumerate() {
            let given = entries.get(i * size..(i + 1) * size).unwrap_or_default();
            for at in (0..stride).step_by(S::LANES) {
                s.store(&mut row[at..], s.load_at(given, at));
            }
        }
        let (mut det, crowded) = (1, stride > k.batch());
        for first in (0..size).step_by(B) {
            let (count, is_tail) = (B.min(size - first), !wanted && size - first <= TAIL);
            let end = if is_tail { size } else { first + count };
            for row in a[first * stride..end * stride]
                .chunks_exact_mut(stride)
                .filter(|_| first > 0)
            {
                for at in (if wanted { 0 } else { first }..stride).step_by(S::LANES) {
                    let sum = s.load(&row[at..]);
                    s.store(&mut row[at..], k.finish(sum, 0));
                }
            }
            let corner = &mut a[first * stride + first..];
            if is_tail {
                return Some(m.mul(det, determinant(s, m, form, corner, stride, size - first)?));
            }
            let mut inverse = OnStack([0; B * B]);
            det = m.mul(
                det,
                invert_corner(s, m, form, corner, stride, count, &mut inverse.0)?,
            );

            // The other rows' multiples. For an inverse, the identity's columns take their place.
            let (others, live) = match wanted {
                true => ([0..first, end..size], 0..stride),
                false => ([0..0, end..size], first + B..stride),
            };
            for i in others.clone().into_iter().flatten() {
                for at in (0..B).step_by(S::LANES) {
                    let entry = &mut a[i * stride + first + at..];
                    s.store(
                        &mut multiples[i * B + at..],
                        s.sub(n, k.finish(s.load(entry), 0)),
                    );
                    s.store(entry, s.zero());
                }
            }
            let mut at = live.start;
            // Updates so many vectors of each row, with the pivots' rows in registers.
            macro_rules! strips {
                ($vectors:literal) => {
                    while at + $vectors * S::LANES <= live.end {
                        let lines = load_lines::<S, $vectors>(s, &a[first * stride + at..], stride);
                        for (i, weights) in (first..end).zip(inverse.0.as_chunks::<B>().0) {
                            let sums = combine(s, [s.zero(); $vectors], weights, &lines);
                            for (c, sum) in sums.into_iter().enumerate() {
                                s.store(&mut a[i * stride + at + c * S::LANES..], k.finish(sum, 0));
                            }
                        }
                        let lines = load_lines::<S, $vectors>(s, &a[first * stride + at..], stride);
                        for rows in others.clone() {
                            let weights = &multiples.as_chunks::<B>().0[rows.clone()];
                            for (row, weights) in a[rows.start * stride..]
                                .chunks_exact_mut(stride)
                                .zip(weights)
                            {
                                let row = &mut row[at..][..$vectors * S::LANES];
                                let mut sums = [s.zero(); $vectors];
                                for (sum, old) in sums.iter_mut().zip(row.chunks_exact(S::LANES)) {
                                    *sum = if crowded {
                                        k.relieve(s.load(old))
                                    } else {
                                        s.load(old)
                                    };
                                }
                                for (sum, to) in combine(s, sums, weights, &lines)
                                    .into_iter()
                                    .zip(row.chunks_exact_mut(S::LANES))
                                {
                                    s.store(to, sum);
                                }
                            }
                        }
                        at += $vectors * S::LANES;
                    }
                };
            }
            if S::REGISTERS >= 32 {
                strips!(2);
            }
            strips!(1);
        }
        for (row, to) in a.chunks_exact(stride).zip(entries.chunks_exact_mut(size)) {
            for at in (0..size).step_by(S::LANES) {
                s.store_at(to, at, k.finish(s.load(&row[at..]), 0));
            }
        }
        Some(det)
    })
}

#[inline(always)]
fn load_lines<S: Simd, const V: usize>(s: S, from: &[u64], stride: usize) -> [[S::V; V]; B] {
    let mut lines = [[s.zero(); V]; B];
    for (t, line) in lines.iter_mut().enumerate() {
        for (c, vector) in line.iter_mut().enumerate() {
            *vector = s.load(&from[t * stride + c * S::LANES..]);
        }
    }
    lines
}

/// start + Σ weights\[t\] · lines\[t\].
#[inline(always)]
fn combine<S: Simd, const V: usize>(
    s: S,
    mut sums: [S::V; V],
    weights: &[u64; B],
    lines: &[[S::V; V]; B],
) -> [S::V; V] {
    for (&weight, line) in weights.iter().zip(lines) {
        for (sum, &vector) in sums.iter_mut().zip(line) {
            *sum = s.add(*sum, s.mul_halves(vector, s.splat(weight)));
        }
    }
    sums
}

/// The determinant of at most [`TAIL`] rows of residues.
fn determinant<S: Simd>(
    s: S,
    m: &Modulus,
    form: Form,
    from: &[u64],
    stride: usize,
    size: usize,
) -> Option<u64> {
    vectorized!(s, {
        let mut space = OnStack([0; TAIL * TAIL]);
        let rows = space.0.as_chunks_mut::<TAIL>().0;
        for (i, row) in rows[..size].iter_mut().enumerate() {
            for at in (0..size).step_by(S::LANES) {
                s.store(&mut row[at..], s.load_at(&from[i * stride..][..size], at));
            }
        }
        // Each step multiplies the rows below by pivot / 2^32; `scale` is the product so far. The
        // determinant is the product of the pivots over that of their rows' scales.

        let (mut scale, mut scales) = (1, 1);
        for step in 0..size {
            let (pivot, (top, below)) = (rows[step][step], rows[..size].split_at_mut(step + 1));
            if pivot == 0 {
                return None;
            }
            // The vector that holds the multiples goes last.
            for at in ((step + 1) / S::LANES * S::LANES..size)
                .step_by(S::LANES)
                .rev()
            {
                let own = s.sub(s.splat(form.n), s.load(&top[step][at..]));
                for row in below.iter_mut() {
                    let scaled = s.mul_halves(s.load(&row[at..]), s.splat(pivot));
                    let sum = s.add(scaled, s.mul_halves(own, s.splat(row[step])));
                    s.store(&mut row[at..], form.reduce(s, sum));
                }
            }
            (scales, scale) = (form.mul(scales, scale), form.mul(scale, pivot));
        }
        let both = m.inv(m.mul(scales, scale)).ok()?;
        Some(m.mul(m.mul(both, scale), scale))
    })
}

/// Moves the inverse of at most [`B`] rows to `inverse`, leaves the identity in their place, and
/// returns their determinant.
fn invert_corner<S: Simd>(
    s: S,
    m: &Modulus,
    form: Form,
    corner: &mut [u64],
    stride: usize,
    size: usize,
    inverse: &mut [u64; B * B],
) -> Option<u64> {
    vectorized!(s, {
        let rows = &mut inverse.as_chunks_mut::<B>().0[..size];
        for (i, row) in rows.iter_mut().enumerate() {
            for at in (0..B).step_by(S::LANES) {
                s.store(&mut row[at..], s.load(&corner[i * stride + at..]));
                s.store(
                    &mut corner[i * stride + at..],
                    s.select(is_lane(s, at, i), s.splat(1), s.zero()),
                );
            }
        }
        // Each step multiplies the other rows by pivot / 2^32, so the product so far stands where
        // the identity had its 1. That column replaces the one cleared.
        let (mut scales, mut scale, mut all) = ([0; B], 1, 1);
        for step in 0..size {
            let pivot = rows[step][step];
            if pivot == 0 {
                return None;
            }
            // The vector that holds the multiples goes last.
            for turn in 1..=B / S::LANES {
                let at = (step / S::LANES + turn) * S::LANES % B;
                let cleared = is_lane(s, at, step);
                let own = s.select(cleared, s.splat(scale), s.load(&rows[step][at..]));
                s.store(&mut rows[step][at..], own);
                let (own, factor) = (
                    s.sub(s.splat(form.n), own),
                    s.select(cleared, s.zero(), s.splat(pivot)),
                );
                let (above, rest) = rows.split_at_mut(step);
                for part in [&mut rest[1..], above] {
                    for row in part {
                        let scaled = s.mul_halves(s.load(&row[at..]), factor);
                        let sum = s.add(scaled, s.mul_halves(own, s.splat(row[step])));
                        s.store(&mut row[at..], form.reduce(s, sum));
                    }
                }
            }
            (scales[step], all, scale) = (scale, form.mul(all, scale), form.mul(scale, pivot));
        }
        // Row i is too large by 2^32 · scale / scales[i]. The determinant is the product of the
        // pivots over that of the scales; `scale` and `all` are short of those by one power of 2^32.
        let both = m.inv(m.mul(all, scale)).ok()?;
        let over_scale = m.mul(m.mul(both, all), 1 << 32);
        for (row, &own) in rows.iter_mut().zip(&scales) {
            let factor = s.splat(form.mul(over_scale, own));
            for at in (0..B).step_by(S::LANES) {
                let scaled = s.mul_halves(s.load(&row[at..]), factor);
                s.store(&mut row[at..], form.reduce(s, scaled));
            }
        }
        Some(m.mul(m.mul(both, scale), scale))
    })
}

/// Which lane of the vector at column `at` is that of this `column`.
#[inline(always)]
pub(super) fn is_lane<S: Simd>(s: S, at: usize, column: usize) -> S::Mask {
    s.less(
        s.xor(
            s.load(&[0, 1, 2, 3, 4, 5, 6, 7][at..]),
            s.splat(column as u64),
        ),
        s.splat(1),
    )
}
