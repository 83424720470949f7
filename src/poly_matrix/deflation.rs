//! Kernels and ranks, from approximant bases.
//!
//! A basis P of order σ for F gives P·F = x^σ·R, and det P is a power of x. As σ grows, rows of R
//! vanish until the others are independent at 0; the rows of P beside them then span the kernel. Taking
//! few columns at a time keeps σ near the degree: Zhou, Labahn and Storjohann, "Computing minimal
//! nullspace bases" (2012).

use super::dense::PolyMatrix;
use crate::error::Result;
use crate::ring::Field;

/// P·F = x^`order`·R.
pub(super) struct Deflation<R: Field> {
    pub(super) basis: PolyMatrix<R>,
    pub(super) rest: PolyMatrix<R>,
    pub(super) order: usize,
    /// det P is x to this power.
    pub(super) valuation: usize,
    /// The rows of R that are zero, and the others.
    pub(super) rows: [Vec<usize>; 2],
}

impl<R: Field> Deflation<R> {
    /// Raises the order, at first to `order`, until the deflation `is_enough`.
    pub(super) fn new(
        f: &PolyMatrix<R>,
        order: usize,
        is_enough: impl Fn(&Self) -> Result<bool>,
    ) -> Result<Self> {
        // Under this shift, the degree of each row of P bounds that of P·F.
        let mut degrees = Vec::from_iter(f.row_degrees().iter().map(|d| d.unwrap_or(0) as i64));
        let (mut known, mut step) = (None::<Self>, order);
        let start: i64 = degrees.iter().sum();
        loop {
            let (rest, done) = known.as_ref().map_or((f, 0), |d| (&d.rest, d.order));
            let mut basis;
            (basis, degrees) = rest.approximant_basis(step, &degrees)?;
            let len = (degrees.iter().max()).map_or(0, |&d| (d as usize + 1).saturating_sub(done));
            let rest = basis.mul_range(rest, step..len)?;
            if let Some(earlier) = &known {
                basis = basis.try_mul(&earlier.basis)?;
            }
            let lengths = rest.row_degrees();
            let rows: (Vec<_>, _) = (0..f.rows()).partition(|&i| lengths[i].is_none());
            let deflation = Self {
                basis,
                rest,
                order: done + step,
                valuation: (degrees.iter().sum::<i64>() - start) as usize,
                rows: rows.into(),
            };
            if is_enough(&deflation)? {
                return Ok(deflation);
            }
            step = if done == 0 { order / 16 + 2 } else { 2 * step };
            known = Some(deflation);
        }
    }

    /// Whether the rows of R that are not zero are independent at 0.
    pub(super) fn is_complete(&self) -> Result<bool> {
        Ok(self.rest.coefficient(0).rank()? == self.rows[1].len())
    }

    /// The rows of P that annihilate F.
    pub(super) fn kernel(&self) -> PolyMatrix<R> {
        self.basis.select(&self.rows[0], 0..self.basis.columns())
    }
}

impl<R: Field> PolyMatrix<R> {
    /// The order that shows the kernel of a generic matrix with more rows than columns.
    pub(super) fn kernel_order(&self) -> usize {
        let total: usize = self.row_degrees().into_iter().flatten().sum();
        total.div_ceil(self.rows().saturating_sub(self.columns()).max(1)) + 1
    }

    /// The factors, from right to left, of a basis of the rows p with p · `self` = 0.
    fn kernel_factors(&self) -> Result<Vec<Self>> {
        let (mut factors, mut rest) = (Vec::new(), self.clone());
        while rest.len() > 0 {
            let (m, n, all) = (rest.rows(), rest.columns(), Vec::from_iter(0..rest.rows()));
            if m <= n && rest.coefficient(0).rank()? == m {
                factors.push(Self::from_canonical(self.ring(), 0, m, Vec::new()));
                break;
            }
            // Columns of zeros change nothing.
            let zeros = rest.column_degrees();
            let first = zeros.iter().take_while(|d| d.is_none()).count();
            let end = n.min(first + (m / 2).max(1));
            let (left, right) = (rest.select(&all, first..end), rest.select(&all, end..n));
            let kernel =
                Deflation::new(&left, left.kernel_order(), Deflation::is_complete)?.kernel();
            rest = kernel.try_mul(&right)?;
            factors.push(kernel);
        }
        Ok(factors)
    }

    /// The rank over the rational functions. It costs about a determinant.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded), and
    /// [`NotInvertible`](crate::Error::NotInvertible) modulo a composite.
    pub fn rank(&self) -> Result<usize> {
        if self.rows() > self.columns() {
            return self.transpose().rank();
        }
        let factors = self.kernel_factors()?;
        Ok(factors.last().map_or(0, |last| self.rows() - last.rows()))
    }

    /// A matrix whose rows are a basis of the polynomial vectors v with `self` · v = 0.
    ///
    /// ```
    /// use bezout::{Poly, PolyMatrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let entries = [vec![0, 0, 1], vec![0, 1, 1]].map(|c| Poly::new(&ring, c));
    /// let a = PolyMatrix::new(&ring, 1, 2, &entries)?; // [x², x² + x]
    /// assert_eq!((a.rank()?, a.kernel()?.degree()), (1, Some(1)));
    /// assert_eq!(a.try_mul(&a.kernel()?.transpose())?.degree(), None);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`PolyMatrix::rank`].
    pub fn kernel(&self) -> Result<Self> {
        let mut factors = self.transpose().kernel_factors()?.into_iter().rev();
        match factors.next() {
            Some(last) => factors.try_fold(last, |product, factor| product.try_mul(&factor)),
            None => Self::identity(self.ring(), self.columns()),
        }
    }

    /// The first row that depends on those before it, or the number of rows.
    pub(super) fn first_dependent_row(&self) -> Result<usize> {
        let (mut low, mut high) = (0, self.rows());
        while low < high {
            let rows = Vec::from_iter(0..=(low + high) / 2);
            match self.select(&rows, 0..self.columns()).rank()? == rows.len() {
                true => low = rows.len(),
                false => high = rows.len() - 1,
            }
        }
        Ok(low)
    }
}
