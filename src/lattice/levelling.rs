//! Long strides for a basis whose Gram-Schmidt lengths fall by far more than doubles can span.
//!
//! The triangular factor is computed once, in multiple precision. With each column divided by its
//! diagonal entry it is reduced already, and the columns then return to their true sizes together,
//! a round in doubles at a time. Compare Ryan and Heninger, "Fast practical lattice reduction
//! through iterated compression" (2023).

use std::ops::Range;

use num_bigint::BigInt;

use super::feeding::{ROUGH, STEP, Scaled};
use super::planes::{MOST_ROWS, Planes};
use crate::simd::Token;

/// The runs of rows over which reduction is expected to even out the lengths, which are given in
/// bits. Runs that one round in doubles can take are left out.
pub(super) fn steep_runs(bits: &[i64]) -> Vec<Range<usize>> {
    // Each run with its sum. The means rise.
    let mut runs: Vec<(Range<usize>, i64)> = Vec::new();
    for (i, mut sum) in bits.iter().copied().enumerate() {
        let mut run = i..i + 1;
        while let Some((before, total)) =
            runs.pop_if(|(before, total)| *total / before.len() as i64 + 4 > sum / run.len() as i64)
        {
            (run.start, sum) = (before.start, sum + total);
        }
        runs.push((run, sum));
    }
    let is_steep = |run: &Range<usize>| {
        let bits = bits[run.clone()].iter();
        let spread = bits.clone().max().unwrap_or(&0) - bits.min().unwrap_or(&0);
        spread > 30 + run.len() as i64 / 4 && run.len() <= MOST_ROWS
    };
    let runs = runs.into_iter().map(|(run, _)| run);
    runs.filter(is_steep).collect()
}

/// A unimodular matrix, by rows, that goes far towards reducing the rows of a size-reduced lower
/// triangular one.
pub(super) fn transformation(token: Token, factor: Vec<Vec<BigInt>>) -> Vec<BigInt> {
    let size = factor.len();
    let bits: Vec<_> = (0..size).map(|i| factor[i][i].bits() as i64).collect();
    let (least, most) = (bits.iter()).fold((i64::MAX, 0), |(a, b), &x| (a.min(x), b.max(x)));
    // The identity rides along in columns that have no shift, and so no part in the metric.
    let mut entries = Vec::with_capacity(2 * size * size);
    for (i, row) in factor.into_iter().enumerate() {
        entries.extend(row);
        entries.extend((0..size).map(|j| BigInt::from(u8::from(i == j))));
    }
    let mut lattice = Scaled {
        token,
        planes: Planes::new(token, &entries, 2 * size),
        shifts: Vec::new(),
    };
    let steps = (most - least) / STEP + 1;
    for left in (0..steps).rev() {
        lattice.shifts = bits.iter().map(|x| (x - least) * left / steps).collect();
        if lattice.settle(ROUGH).faint() > 0 {
            break;
        }
    }
    let places = (0..size * size).map(|at| (at / size, size + at % size));
    places.map(|(i, j)| lattice.planes.entry(i, j)).collect()
}
