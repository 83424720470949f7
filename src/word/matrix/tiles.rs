//! The inner loops of the product on planes: a few rows by two vectors, summed in registers.
//!
//! The rows of the left plane are `stride` apart. Each sum is stored as two vectors, low and high.

use super::planes::{Multiplier, Scheme};
use crate::simd::{Simd, Sum};

/// The rows of a tile of integers.
pub(super) const ROWS: usize = 4;

/// sum + a · b, for a multiplier that is crossed.
#[inline(always)]
pub(super) fn add_product<S: Simd, P: Scheme<S>>(
    s: S,
    mut sum: Sum<S::V>,
    a: S::V,
    b: S::V,
) -> Sum<S::V> {
    if P::MULTIPLIER == Multiplier::Digits {
        return s.mac(sum, a, b);
    }
    sum.low = s.add(sum.low, s.mul_halves(a, b));
    sum
}

#[inline(always)]
pub(super) fn pairs_tile<S: Simd>(
    s: S,
    left: &[u64],
    stride: usize,
    panel: &[u64],
    to: &mut [u64],
) {
    let (mut sums, panel) = (
        [[s.splat32(1 << 31); 2]; ROWS],
        panel.chunks_exact(2 * S::LANES),
    );
    let row = |r: usize| &left[r * stride..][..panel.len()];
    let columns = (row(0).iter().zip(row(1))).zip(row(2).iter().zip(row(3)));
    for (((&a, &b), (&c, &d)), line) in columns.zip(panel) {
        let column: [u64; ROWS] = [a, b, c, d];
        let factors = [s.load(line), s.load(&line[S::LANES..])];
        for (sums, &pair) in sums.iter_mut().zip(&column) {
            for (sum, &factor) in sums.iter_mut().zip(&factors) {
                *sum = s.add32(*sum, s.dot_pairs32(factor, s.splat32(pair as u32)));
            }
        }
    }
    for (at, &sum) in sums.as_flattened().iter().enumerate() {
        s.store(&mut to[2 * at * S::LANES..], sum);
    }
}

#[inline(always)]
pub(super) fn crossed_tile<S: Simd, P: Scheme<S>>(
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

/// Doubles take `batch` terms at a time, and are then added up as words.
#[inline(always)]
pub(super) fn reals_tile<S: Simd, const HEIGHT: usize>(
    s: S,
    left: &[u64],
    stride: usize,
    panel: &[u64],
    batch: usize,
    to: &mut [u64],
) {
    let to = &mut to[..HEIGHT * 4 * S::LANES];
    for (turn, panel) in panel.chunks(batch * 2 * S::LANES).enumerate() {
        let (mut sums, panel) = ([[s.zero(); 2]; HEIGHT], panel.chunks_exact(4 * S::LANES));
        let mut pairs = [&[][..]; HEIGHT];
        for (r, pairs) in pairs.iter_mut().enumerate() {
            *pairs = &left[r * stride + turn * batch..].as_chunks::<2>().0[..panel.len()];
        }
        for (t, lines) in (0..pairs[0].len()).zip(panel) {
            for (half, line) in lines.chunks_exact(2 * S::LANES).enumerate() {
                let factors = [s.load(line), s.load(&line[S::LANES..])];
                for (sums, pairs) in sums.iter_mut().zip(&pairs) {
                    for (sum, &factor) in sums.iter_mut().zip(&factors) {
                        *sum = s.mac_real(*sum, factor, s.splat(pairs[t][half]));
                    }
                }
            }
        }
        for (at, &sum) in sums.as_flattened().iter().enumerate() {
            let to = &mut to[2 * at * S::LANES..];
            let before = if turn == 0 { s.zero() } else { s.load(to) };
            s.store(to, s.add(before, s.real_total(sum)));
        }
    }
}
