//! The inner loop of the conversions: sliced digits times a few columns of a table.

use crate::simd::{MAX_LANES, Simd, Sum, vectorized};

/// The columns of a table that one pass over some digits serves.
pub(super) const TILE: usize = 4;

/// What it costs to collect one integer's sums from across the lanes, in rows of a table.
const COLLECTING: usize = 48;

/// The products of digits by the first `N` columns of a table, right in the first `count` lanes.
#[inline(always)]
pub(super) fn tile<S: Simd, const N: usize>(
    s: S,
    digits: &[S::Cell],
    table: &[[u64; TILE]],
    count: usize,
) -> [Sum<S::V>; N] {
    let (mut sums, mut done) = ([s.no_sum(); N], 0);
    if S::LANES >= TILE
        && count < S::LANES
        && 3 * count * (digits.len() + COLLECTING) < 2 * S::LANES * digits.len()
    {
        done = digits.len() - digits.len() % (2 * S::LANES / TILE);
        sums.copy_from_slice(&one_by_one(s, &digits[..done], table, count)[..N]);
    }
    for (digit, entries) in digits[done..].iter().zip(&table[done..]) {
        let digit = s.get(digit);
        for (sum, &entry) in sums.iter_mut().zip(entries) {
            *sum = s.mac(*sum, digit, s.splat(entry));
        }
    }
    sums
}

/// The same for integers too few to fill the lanes, which then run across the table: a vector
/// holds one or two of its rows. The digits cover whole pairs of vectors.
#[inline(never)]
fn one_by_one<S: Simd>(
    s: S,
    digits: &[S::Cell],
    table: &[[u64; TILE]],
    count: usize,
) -> [Sum<S::V>; TILE] {
    vectorized!(s, {
        let (rows, words) = (S::LANES / TILE, bytemuck::cast_slice::<_, u64>(digits));
        let first_row = s.less(s.load(&[0, 1, 2, 3, 4, 5, 6, 7]), s.splat(TILE as u64));
        let mut totals = [[[0u64; MAX_LANES]; 2]; TILE];
        for lane in 0..count.min(S::LANES) {
            let mut sums = [s.no_sum(); 2];
            let entries = table.as_flattened().chunks_exact(2 * S::LANES);
            for (digits, entries) in words.chunks_exact(2 * rows * S::LANES).zip(entries) {
                for (i, sum) in sums.iter_mut().enumerate() {
                    let first = s.splat(digits[i * rows * S::LANES + lane]);
                    let last = s.splat(digits[((i + 1) * rows - 1) * S::LANES + lane]);
                    let digit = s.select(first_row, first, last);
                    *sum = s.mac(*sum, digit, s.load(&entries[i * S::LANES..]));
                }
            }
            let low = s.to_array(s.add(sums[0].low, sums[1].low));
            let high = s.to_array(s.add(sums[0].high, sums[1].high));
            for (i, total) in totals.iter_mut().enumerate() {
                total[0][lane] = low[i].wrapping_add(low[i + TILE]);
                total[1][lane] = high[i].wrapping_add(high[i + TILE]);
            }
        }
        let mut sums = [s.no_sum(); TILE];
        for (sum, [low, high]) in sums.iter_mut().zip(&totals) {
            (sum.low, sum.high) = (s.load(low), s.load(high));
        }
        sums
    })
}
