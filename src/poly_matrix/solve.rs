//! Linear systems over a field of rational functions, by a series and Padé approximants.
//!
//! Moenck and Carter, "Approximate algorithms to derive exact solutions to systems of linear
//! equations" (1979). Where the matrix is singular at 0, an approximant basis takes the powers of x
//! out of its determinant, so that no other point is needed and the field may be tiny.

use super::deflation::Deflation;
use super::dense::PolyMatrix;
use super::lifting::Lifting;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::{Field, Ring};

impl<R: Ring> PolyMatrix<R> {
    /// Bounds on the degrees of the numerators and of the denominator in Cramer's rule.
    pub(super) fn cramer_degrees(&self, right: &Self) -> [usize; 2] {
        let degrees = |a: &Self| a.row_degrees().into_iter().map(|d| d.unwrap_or(0));
        let columns = Vec::from_iter(degrees(&self.transpose()));
        let (total, least) = (columns.iter().sum::<usize>(), columns.iter().min());
        let by_rows: usize = degrees(self)
            .zip(degrees(right))
            .map(|(a, b)| a.max(b))
            .sum();
        let by_columns = total - least.unwrap_or(&0) + right.degree().unwrap_or(0);
        [by_rows.min(by_columns), total.min(degrees(self).sum())]
    }
}

impl<R: Field> PolyMatrix<R> {
    /// The solution X = N / d of `self` · X = `right`, for a square matrix that is not singular: the
    /// matrix N, and the monic d of least degree.
    ///
    /// For a large order n, one column costs O(log n) products of such matrices, by high-order
    /// lifting. The series has as many terms as Cramer's rule needs, so the result is proven.
    ///
    /// ```
    /// use bezout::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(2)?;
    /// let [x, one] = [vec![0, 1], vec![1]].map(|c| Poly::new(&ring, c));
    /// let a = PolyMatrix::new(&ring, 2, 2, &[x.clone(), x.clone(), one.clone(), x.clone()])?;
    /// let (top, bottom) = a.solve(&PolyMatrix::new(&ring, 2, 1, &[one, Poly::zero(&ring)])?)?;
    /// assert_eq!((top.get(0, 0), bottom.to_string()), (Some(x), "x^2 + x".into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`], [`Error::NotSquare`], [`Error::Singular`],
    /// [`Error::LimitExceeded`], and [`Error::NotInvertible`] modulo a composite.
    pub fn solve(&self, right: &Self) -> Result<(Self, Poly<R>)> {
        self.check_with(right, self.rows() == right.rows())?;
        let (ring, n) = (self.ring(), self.dimension()?);
        if self.coefficient(0).rank()? == n {
            return self.solve_at_zero(right);
        } else if self.rank()? < n {
            let row = self.first_dependent_row()?;
            return Err(Error::Singular { row });
        }
        // R · (x^order · X) = P · right.
        let found = Deflation::new(self, 1, Deflation::is_complete)?;
        let (top, bottom) = found.rest.solve_at_zero(&found.basis.try_mul(right)?)?;
        let first = top.coefficients().iter().position(|c| !ring.is_zero(c));
        let common = first.map_or(found.order, |at| {
            found.order.min(at / (n * right.columns()))
        });
        let mut shifted = vec![ring.zero(); found.order - common];
        shifted.extend(bottom.into_coefficients());
        let bottom = Poly::from_canonical(ring, shifted);
        Ok((top.window(common..top.len()), bottom))
    }

    /// The same for a matrix that is invertible at 0.
    fn solve_at_zero(&self, right: &Self) -> Result<(Self, Poly<R>)> {
        let (ring, [top, bottom]) = (self.ring(), self.cramer_degrees(right));
        let (len, mut denominator) = (
            top + bottom + 1,
            Poly::from_canonical(ring, vec![ring.one()]),
        );
        if right.len() == 0 {
            return Ok((right.clone(), denominator));
        }
        let series = Lifting::new(self, right.len())?.expand(right, len)?;
        let mut numerators = Vec::<Poly<R>>::new();
        for entry in series.entries() {
            // The denominator so far divides the determinant, so the bounds still hold.
            let mut numerator = entry.mul_range(&denominator, 0..len)?;
            if numerator.degree() > Some(top) {
                let factor;
                (numerator, factor) =
                    numerator.pade(top, bottom - denominator.degree().unwrap_or(0))?;
                for f in numerators.iter_mut().chain([&mut denominator]) {
                    *f = f.try_mul(&factor)?;
                }
            }
            numerators.push(numerator);
        }
        let unit = ring.inv(denominator.leading_coefficient().unwrap_or(&ring.one()))?;
        let numerators = Self::new(ring, right.rows(), right.columns(), &numerators)?;
        Ok((numerators.scale(&unit), denominator.scale(&unit)))
    }
}
