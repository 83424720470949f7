//! Proven bounds on a Gram-Schmidt orthogonalisation, from arithmetic in doubles.
//!
//! For any unit lower triangular X, the rows of C = X·B have the Gram-Schmidt vectors of B. With X
//! near the inverse of the matrix μ they are nearly orthogonal: scaled by their computed lengths
//! n\[i\], their Gram matrix is I + E, and a bound e on the norm of E follows from the usual bound
//! on the rounding of a dot product. Then
//!
//! - the square of the length of b*\[i\] is within a factor 1 ± e of n\[i\]², as it is a Schur
//!   complement of that matrix;
//! - c\[i\] is within n\[i\] · e / √(1 - e) of b*\[i\], which bounds the error in each μ.
//!
//! Nothing is assumed of X. Every test is written so that a NaN fails it.

use super::floats::{Floats, add_scaled, power_of_two};
use crate::simd::{Token, Vector, dispatch, vectorized};

/// Covers the roundings in the bounds themselves, which are sums of fewer than 2^26 positive terms.
const MARGIN: f64 = 1.0 + 1.0 / (1 << 20) as f64;

pub(super) struct Certificate {
    token: Token,
    /// The rows of B, and the columns of the computed C.
    basis: Floats,
    orthogonal: Floats,
    lengths: Vec<f64>,
    /// The n\[i\].
    norms: Vec<f64>,
    /// The distance of each computed c\[i\] from the true one, over n\[i\].
    errors: Vec<f64>,
    /// The relative error of a dot product, with that of its operands.
    rounding: f64,
    /// The bound e.
    defect: f64,
}

/// The inverse of the matrix μ that belongs to a triangular factor.
fn inverse<S: Vector>(s: S, factor: &Floats) -> Floats {
    vectorized!(s, {
        let mut inverse = Floats::identity(factor.rows);
        for i in 1..factor.rows {
            for j in 0..i {
                let [to, from] = inverse.pair::<S>([i, j], j + 1);
                add_scaled(s, to, from, -factor.row(i)[j] / factor.row(j)[j]);
            }
        }
        inverse
    })
}

impl Certificate {
    /// For the transpose of a basis from [`Planes::floats`](super::planes::Planes::floats), and a
    /// guess at its triangular factor. `None` if doubles do not suffice.
    pub(super) fn new(token: Token, transposed: &Floats, factor: &Floats) -> Option<Self> {
        let (size, width) = (transposed.columns, transposed.rows);
        let basis = transposed.transposed(0..width);
        let inverse = dispatch!(token, |s| inverse(s, factor));
        let rows = inverse.times(token, &basis);
        let orthogonal = rows.transposed(0..size);
        let gram = rows.times(token, &orthogonal);

        let mut lengths = vec![0.0; size];
        for j in 0..width {
            (lengths.iter_mut().zip(transposed.row(j))).for_each(|(sum, x)| *sum += x * x);
        }
        lengths.iter_mut().for_each(|x| *x = x.sqrt() * MARGIN);
        let norms: Vec<_> = (0..size).map(|i| gram.row(i)[i].sqrt()).collect();
        // Twice what is needed. Within this range the excess absorbs underflow too.
        let rounding = (size.max(width) + 16) as f64 * f64::EPSILON;
        let range = power_of_two(-200)..power_of_two(200);
        if width >> 24 > 0 || !norms.iter().chain(&lengths).all(|x| range.contains(x)) {
            return None;
        }
        let error = |i: usize| {
            let terms = inverse.row(i).iter().zip(&lengths);
            rounding * terms.map(|(x, length)| x.abs() * length).sum::<f64>() / norms[i] * MARGIN
        };
        let errors: Vec<_> = (0..size).map(error).collect();
        let mut squares = 0.0;
        for i in 0..size {
            for j in 0..=i {
                let computed = if i == j {
                    0.0
                } else {
                    gram.row(i)[j].abs() / (norms[i] * norms[j])
                };
                let entry = computed + rounding + errors[i] + errors[j] + errors[i] * errors[j];
                squares += 2.0 * entry * entry;
            }
        }
        let defect = squares.sqrt() * MARGIN;
        (defect < 0.25).then_some(Self {
            token,
            basis,
            orthogonal,
            lengths,
            norms,
            errors,
            rounding,
            defect,
        })
    }

    /// Bounds on the square of the length of b*\[i\], from below and from above.
    pub(super) fn square(&self, i: usize) -> [f64; 2] {
        let square = self.norms[i] * self.norms[i];
        [
            square * (1.0 - self.defect) / MARGIN,
            square * (1.0 + self.defect) * MARGIN,
        ]
    }

    /// Whether the basis is proven to be reduced.
    pub(super) fn is_reduced(&self, delta: f64, eta: f64) -> bool {
        let dots = self.basis.times(self.token, &self.orthogonal);
        let holds = |k: usize, j: usize| {
            // 1.25 exceeds 1 / √(1 - e).
            let relative = self.rounding + self.errors[j] + 1.25 * self.defect;
            let (dot, error) = (
                dots.row(k)[j].abs(),
                self.lengths[k] * self.norms[j] * relative,
            );
            let [low, high] = self.square(j);
            let least = ((dot / MARGIN - error) / high).max(0.0);
            (dot + error) * MARGIN <= eta * low
                && (j + 1 < k || self.square(k)[0] + least * least * high >= delta * high * MARGIN)
        };
        (1..self.basis.rows).all(|k| (0..k).all(|j| holds(k, j)))
    }
}
