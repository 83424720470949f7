//! Determinants over a field: by minors, by interpolation, or by block triangularisation.
//!
//! The last follows Labahn, Neiger and Zhou, "Fast, deterministic computation of the Hermite normal
//! form and determinant of a polynomial matrix" (2017). It multiplies by a whole approximant basis of
//! the left half, whose determinant is known, and so needs no row basis.

use super::deflation::Deflation;
use super::dense::PolyMatrix;
use super::pointwise::{naturals, powers};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, multiply, transposed};
use crate::poly::{Poly, add_to, product, sub_from};
use crate::ring::{Field, Integers, Ring};
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// The greatest order at which expansion by minors is used.
pub(super) const MOST_MINORS: usize = 4;

/// The points at which the matrix is evaluated at a time.
const POINTS: usize = 64;

impl<R: Ring> PolyMatrix<R> {
    /// A bound on the degree of the determinant, by the rows and by the columns; or `None` if one of
    /// those is zero.
    pub(super) fn det_degrees(&self) -> Option<[usize; 2]> {
        let total = |degrees: Vec<_>| degrees.into_iter().sum::<Option<usize>>();
        Some([total(self.row_degrees())?, total(self.column_degrees())?])
    }

    /// The determinant of a square matrix, by n·2^(n-1) products and no division.
    pub(super) fn det_by_minors(&self) -> Poly<R> {
        let (ring, n, entries) = (self.ring(), self.rows(), self.entries());
        // The minor in the first rows, for each set of columns.
        let mut minors = vec![vec![ring.one()]];
        for set in 1usize..1 << n {
            let (row, mut minor) = (set.count_ones() as usize - 1, Vec::new());
            for (place, j) in (0..n).rev().filter(|j| set >> j & 1 == 1).enumerate() {
                let term = product(
                    ring,
                    entries[row * n + j].coefficients(),
                    &minors[set ^ 1 << j],
                );
                [add_to, sub_from][place % 2](ring, &mut minor, &term);
            }
            minors.push(minor);
        }
        Poly::from_canonical(ring, minors.pop().unwrap_or_default())
    }
}

impl<R: Field> PolyMatrix<R> {
    /// The determinant. For order n and degree d it takes O(n^2.81 d log² d) operations, in a field
    /// of any size, while the degrees within its kernel bases stay even; and at worst n times as many.
    /// Modulo a composite it may go through Z.
    ///
    /// # Errors
    /// [`Error::NotSquare`] and [`Error::LimitExceeded`].
    pub fn det(&self) -> Result<Poly<R>> {
        self.dimension()?;
        match self.det_over_field() {
            Err(Error::NotInvertible { .. }) => {
                let (ring, z) = (self.ring(), Integers::with_engine(self.ring().engine()));
                let lifted = self
                    .coefficients()
                    .iter()
                    .map(|c| ring.lift(c).into_owned());
                let lifted =
                    PolyMatrix::from_canonical(&z, self.rows(), self.rows(), lifted.collect());
                Ok(Poly::from_integers(ring, lifted.det()?.into_coefficients()))
            }
            found => found,
        }
    }

    fn det_over_field(&self) -> Result<Poly<R>> {
        let (ring, n) = (self.ring(), self.rows());
        if self.len() <= 1 {
            return Ok(Poly::from_canonical(ring, vec![self.coefficient(0).det()?]));
        }
        let Some([by_rows, by_columns]) = self.det_degrees() else {
            return Ok(Poly::zero(ring));
        };
        let degree = (ring.engine().limits()).check_degree(by_rows.min(by_columns) as u128)?;
        let is_short =
            degree.saturating_mul(n) / 64 < ring.engine().cutoffs().poly_matrix.kernel_det;
        if n <= MOST_MINORS {
            Ok(self.det_by_minors())
        } else if is_short && ring.characteristic() > degree.into() {
            self.det_by_interpolation(degree)
        } else if by_columns < by_rows {
            self.transpose().det_by_kernels()
        } else {
            self.det_by_kernels()
        }
    }

    /// For a determinant of at most this degree, which is below the characteristic.
    pub(super) fn det_by_interpolation(&self, degree: usize) -> Result<Poly<R>> {
        let (ring, n, points) = (self.ring(), self.rows(), naturals(self.ring(), degree + 1));
        let is_long = degree * n * n * n >= ring.engine().cutoffs().matrix.parallel;
        let runs = tasks::map(is_long, points.chunks(POINTS), |points| {
            let map = transposed(&powers(ring, points, self.len()), points.len());
            let mut values = ring.scratch(points.len() * n * n);
            let out = ViewMut::new(&mut values[..], points.len(), n * n);
            let map = View::new(&map[..], points.len(), self.len());
            multiply(ring, out, map, self.slab().flat(), Update::Set);
            let det =
                |entries: &[R::Elem]| Matrix::from_canonical(ring, n, n, entries.to_vec()).det();
            values.chunks(n * n).map(det).collect::<Vec<_>>()
        });
        let values = runs.into_iter().flatten().collect::<Result<Vec<_>>>()?;
        Poly::interpolate(ring, &points, &values)
    }

    /// For an order of at least 2.
    pub(super) fn det_by_kernels(&self) -> Result<Poly<R>> {
        let (ring, n, half) = (self.ring(), self.rows(), self.rows() / 2);
        let all = Vec::from_iter(0..n);
        let left = self.select(&all, 0..half);
        let found = Deflation::new(&left, left.kernel_order(), |d| Ok(d.rows[1].len() <= half))?;
        let kept = &found.rows[1];
        if kept.len() < half {
            return Ok(Poly::zero(ring));
        }
        // With the kept rows on top, P · self is block triangular.
        let upper = found.rest.select(kept, 0..half);
        let swaps: usize = kept.iter().enumerate().map(|(place, i)| i - place).sum();
        let mut det = vec![ring.zero(); found.order * half - found.valuation];
        let kernel = found.kernel();
        drop((found, left));
        let lower = kernel.try_mul(&self.select(&all, half..n))?;
        drop(kernel);
        let [upper, lower] = [upper.det_over_field()?, lower.det_over_field()?];
        det.extend(product(ring, upper.coefficients(), lower.coefficients()));
        let det = Poly::from_canonical(ring, det);
        Ok(if swaps % 2 == 1 { -det } else { det })
    }
}
