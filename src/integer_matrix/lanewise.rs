//! Elimination on a small matrix modulo a vector of primes at once.
//!
//! It goes in Crout's order, so that every entry is one sum of products, reduced once. It divides
//! by no pivot until the end, where one inversion serves them all: each Schur complement is scaled
//! by the product of the pivots before it.

use bytemuck::cast_slice_mut;

use super::lanes::{Cut, Primes};
use crate::simd::{Buffer, Simd, vectorized};

/// How to step through a matrix in cells: from term to term of a sum, and from sum to sum.
#[derive(Clone, Copy)]
struct Steps {
    term: usize,
    sum: usize,
}

/// Writes det A, then adj(A)·B row by row, to a row of `out` for each prime. `cut` holds the rows
/// of (A B), and A has order `n`. Returns false if the primes need different pivots. For a
/// singular A, only the determinant is written.
pub(super) fn cramer<S: Simd>(s: S, primes: &[u64], cut: &Cut, n: usize, out: &mut [u64]) -> bool {
    let stride = out.len() / primes.len();
    let width = n + (stride - 1) / n;
    let mut buffer = Buffer::new((n * width + (2 * cut.width).max(4 * n)) * S::LANES);
    vectorized!(s, {
        let l = &Primes::new(s, primes);
        let (matrix, scratch) = cast_slice_mut(&mut buffer).split_at_mut(n * width);
        l.reduce(cut, scratch, matrix);
        let Some(det) = solve(l, matrix, n, scratch) else {
            return false;
        };
        scatter(l, det, out, 0, stride);
        if l.zeros(det) == 0 {
            for (i, row) in matrix.chunks(width).enumerate() {
                for (j, x) in row[n..].iter().enumerate() {
                    scatter(
                        l,
                        l.mul(s.get(x), det),
                        out,
                        1 + i * (width - n) + j,
                        stride,
                    );
                }
            }
        }
        true
    })
}

/// Writes the `n` lower coefficients of the characteristic polynomial to a row of `out` for each
/// prime, by Krylov's method from `start`. Returns false unless that vector is cyclic for all.
pub(super) fn charpoly<S: Simd>(
    s: S,
    primes: &[u64],
    cut: &Cut,
    start: &[u64],
    out: &mut [u64],
) -> bool {
    let n = start.len();
    let mut buffer = Buffer::new((n * (2 * n + 1) + (2 * cut.width).max(4 * n)) * S::LANES);
    vectorized!(s, {
        let l = &Primes::new(s, primes);
        let (cells, scratch) = cast_slice_mut(&mut buffer).split_at_mut(n * (2 * n + 1));
        l.reduce(cut, scratch, &mut cells[..n * n]);
        // Column k of the second matrix is A^k times the vector.
        for (i, &x) in start.iter().enumerate() {
            s.put(&mut cells[n * n + i * (n + 1)], s.splat(x));
        }
        for k in 0..n {
            for (i, x) in scratch[..n].iter_mut().enumerate() {
                *x = cells[n * n + i * (n + 1) + k];
            }
            let (from, to) = ((0, Steps { term: 1, sum: n }), (n * n + k + 1, n + 1));
            combine(l, &scratch[..n], cells, from, to, n);
        }
        let krylov = &mut cells[n * n..];
        match solve(l, krylov, n, scratch) {
            Some(det) if l.zeros(det) == 0 => {}
            _ => return false,
        }
        for (i, row) in krylov.chunks(n + 1).enumerate() {
            scatter(l, l.neg(s.get(&row[n])), out, i, n);
        }
        true
    })
}

/// Writes the residue by each prime to place `at` of its row.
#[inline(always)]
fn scatter<S: Simd>(l: &Primes<S>, value: S::V, out: &mut [u64], at: usize, stride: usize) {
    for (word, residue) in out[at..].iter_mut().step_by(stride).zip(l.residues(value)) {
        *word = residue;
    }
}

/// Takes (A B) to a matrix that ends in A⁻¹·B, and returns det A: 0 in every lane, or in none.
/// `scratch` has 4n cells.
#[inline(always)]
fn solve<S: Simd>(
    l: &Primes<S>,
    matrix: &mut [S::Cell],
    n: usize,
    scratch: &mut [S::Cell],
) -> Option<S::V> {
    let (s, width) = (l.s, matrix.len() / n);
    let (weights, rest) = scratch.split_at_mut(n);
    let (factors, scales) = rest.split_at_mut(n);
    let [along_row, down_column] = [[1, width], [width, 1]].map(|[term, sum]| Steps { term, sum });
    // Weight t is minus the product of the pivots after pivot t. `scale` is the product of all
    // the pivots so far, and `excess` that of the scales, with the permutation's sign.
    let (mut scale, mut excess, minus_one) = (l.one(), l.one(), l.neg(l.one()));
    for k in 0..n {
        let corner = k * width + k;
        s.put(&mut scales[k], scale);
        s.put(&mut factors[k], scale);
        for t in 0..k {
            let factor = l.mul(s.get(&weights[t]), s.get(&matrix[t * width + k]));
            s.put(&mut factors[t], factor);
        }
        let (from, to) = ((k * width, along_row), (corner, width));
        combine(l, &factors[..=k], matrix, from, to, n - k);

        let (mut row, mut zeros) = (k, 0);
        while row < n
            && let count @ 1.. = l.zeros(s.get(&matrix[row * width + k]))
        {
            (row, zeros) = (row + 1, zeros + count);
        }
        if row == n {
            return (zeros == (n - k) * S::LANES).then_some(s.zero());
        } else if row > k {
            let (upper, lower) = matrix.split_at_mut(row * width);
            upper[k * width..][..width].swap_with_slice(&mut lower[..width]);
            excess = l.neg(excess);
        }

        let pivot = s.get(&matrix[corner]);
        for t in 0..k {
            let weight = s.get(&weights[t]);
            s.put(
                &mut factors[t],
                l.mul(weight, s.get(&matrix[k * width + t])),
            );
            s.put(&mut weights[t], l.mul(weight, pivot));
        }
        s.put(&mut weights[k], minus_one);
        let (from, to) = ((k + 1, down_column), (corner + 1, 1));
        combine(l, &factors[..=k], matrix, from, to, width - k - 1);
        (excess, scale) = (l.mul(excess, scale), l.mul(scale, pivot));
    }

    let inverse = l.inv(l.mul(excess, scale));
    let det = l.mul(l.mul(scale, scale), inverse);
    let mut unscale = l.mul(inverse, excess);
    for k in (0..if width > n { n } else { 0 }).rev() {
        let (corner, reciprocal) = (k * width + k, l.mul(unscale, s.get(&scales[k])));
        unscale = l.mul(unscale, s.get(&matrix[corner]));
        s.put(&mut factors[0], reciprocal);
        let minus = l.neg(reciprocal);
        for j in 1..n - k {
            s.put(&mut factors[j], l.mul(minus, s.get(&matrix[corner + j])));
        }
        let (from, to) = ((k * width + n, down_column), (k * width + n, 1));
        combine(l, &factors[..n - k], matrix, from, to, width - n);
    }
    Some(det)
}

/// Forms `count` sums of the factors times cells, and writes them to every `step`-th cell.
fn combine<S: Simd>(
    l: &Primes<S>,
    factors: &[S::Cell],
    cells: &mut [S::Cell],
    (from, steps): (usize, Steps),
    (to, step): (usize, usize),
    count: usize,
) {
    vectorized!(l.s, {
        let (l, mut done) = (*l, 0);
        macro_rules! tile {
            ($size:literal) => {{
                let (mut sums, mut at) = ([l.s.no_sum(); $size], from + done * steps.sum);
                for factor in factors {
                    let (factor, terms) =
                        (l.s.get(factor), &cells[at..=at + ($size - 1) * steps.sum]);
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum = l.add_product(*sum, factor, l.s.get(&terms[i * steps.sum]));
                    }
                    at += steps.term;
                }
                for (i, &sum) in sums.iter().enumerate() {
                    l.s.put(&mut cells[to + (done + i) * step], l.finish(sum));
                }
                $size
            }};
        }
        while done < count {
            done += match count - done {
                1 => tile!(1),
                2 => tile!(2),
                3 => tile!(3),
                _ => tile!(4),
            };
        }
    });
}
