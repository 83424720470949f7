//! The half-gcd, after Möller, "On Schönhage's algorithm and subquadratic integer gcd computation"
//! (2008).
//!
//! A call may stop a few limbs short of its floor, which saves the linear-time steps that would
//! finish each level. All products of one level have one length, so that each of the two matrices
//! is transformed once, for the update of the pair and for their own product.

use super::lehmer::Pair;
use super::matrix::{Matrix, Prepared, Products};
use crate::engine::Engine;

/// Reduces the part of `pair` above its `low` lowest limbs, and returns the matrix and that part.
///
/// If the part has n limbs, it stays at least B^(n/2 + 1) and the entries are below B^(n/2). So the
/// whole numbers, reduced by this matrix, are at least B^(`low` + n/2).
pub(super) fn reduce_top(engine: &Engine, pair: &Pair, low: usize) -> Option<(Matrix, Pair)> {
    let mut top = Pair(pair.0.each_ref().map(|x| x[low..].to_vec()));
    let matrix = half_gcd(engine, &mut top);
    (!matrix.is_identity()).then_some((matrix, top))
}

fn half_gcd(engine: &Engine, pair: &mut Pair) -> Matrix {
    let (n, cutoff) = (pair.len(), engine.cutoffs().integer.half_gcd);
    let floor = n / 2 + 1;
    if !pair.reaches(64 * floor as u64) {
        return Matrix::identity(1);
    }
    // Takes single steps until the pair has at most `len` limbs, or else can go no further.
    let step_to = |pair: &mut Pair, matrix: &mut Matrix, len: usize| {
        while pair.len() > len {
            matrix.push(engine, &pair.step(engine, 64 * floor as u64)?);
        }
        Some(())
    };
    if n < cutoff {
        let mut matrix = Matrix::identity(floor + 1);
        step_to(pair, &mut matrix, floor + usize::from(n >= 8));
        return matrix;
    }

    let slack = (2 * (n / cutoff).ilog2() as usize + 3).min(n / 8);
    let halfway = floor + (n - floor).div_ceil(2) + slack;
    // The second matrix has fewer than `halfway - floor` limbs, so the product of the two fits.
    let prepare = |first: Matrix| {
        let products = Products::new(engine, n / 4, first.len() + halfway - floor);
        Prepared::new(first, products)
    };
    let mut first = match reduce_top(engine, pair, n / 2) {
        Some((matrix, top)) => {
            let first = prepare(matrix);
            first.complete(pair, n / 2, top);
            first
        }
        None => prepare(Matrix::identity(1)),
    };
    if pair.len() > halfway {
        let mut matrix = first.matrix;
        if step_to(pair, &mut matrix, halfway).is_none() {
            return matrix;
        }
        first = prepare(matrix);
    }
    let low = 2 * floor + 1 - pair.len();
    let mut matrix = match reduce_top(engine, pair, low) {
        Some((second, top)) => {
            let second = Prepared::new(second, first.products);
            second.complete(pair, low, top);
            first.times(&second)
        }
        None => first.matrix,
    };
    step_to(pair, &mut matrix, floor + slack);
    matrix
}
