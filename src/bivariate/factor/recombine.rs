//! Which lifted factors belong together, by linear algebra.
//!
//! If g divides f, then y·f·g′/g lies in the Newton polygon of f, where ′ derives by y. That
//! expression is additive in g, so each coefficient above the polygon is a linear equation on the
//! exponents of the lifted factors in a true one. At a precision above (2 deg_y - 1) · deg_x, the
//! true factors span the solutions in every characteristic: Belabas, van Hoeij, Klüners and Steel,
//! "Factoring polynomials over global fields" (2009). Far fewer equations mostly do. If f fills a
//! triangle, r factors need only √(2r) powers of x and as many of y, whatever the degree.

use std::cmp::Ordering;

use super::lifting::{Dense, Series};
use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::matrix::{kernel, transposed};
use crate::poly::product_range;
use crate::ring::{FiniteField, Ring};
use crate::tasks::Stage;

/// For each power of y from the highest down, the first power of x above the Newton polygon.
pub(super) fn outline<R: Ring>(f: &Bivariate<R>) -> Vec<usize> {
    let rows = f.coefficients().iter().rev();
    let lengths = rows.map(|row| row.coefficients().len() as u128);
    let mut corners: Vec<(u128, u128)> = Vec::new();
    for (j, len) in (0..).zip(lengths).filter(|&(_, len)| len > 0) {
        while let [.., (a, first), (b, second)] = corners[..] {
            if second * (j - a) > first * (j - b) + len * (b - a) {
                break;
            }
            corners.pop();
        }
        corners.push((j, len));
    }
    let mut outline = vec![corners[0].1 as usize];
    for (&(a, first), &(b, second)) in corners.iter().zip(&corners[1..]) {
        let height = |j| ((first * (b - j) + second * (j - a)) / (b - a)) as usize;
        outline.extend((a + 1..=b).map(height));
    }
    outline.resize(f.coefficients().len(), 0);
    outline
}

/// The coefficients that give equations: those above the polygon, for the highest powers of y and
/// the lowest of x.
pub(super) struct Window<'a> {
    /// The first entries of the outline.
    outline: &'a [usize],
    pub(super) precision: usize,
}

impl<'a> Window<'a> {
    /// One with at least so many equations, for a degree in y of 2 or more.
    pub(super) fn new(outline: &'a [usize], equations: usize) -> Self {
        // The highest and the lowest power of y give none.
        let outline = &outline[..((2 * equations).isqrt() + 2).min(outline.len() - 1)];
        let (mut low, mut high) = (0, outline[1] + equations);
        while high - low > 1 {
            let precision = low.midpoint(high);
            match (Self { outline, precision }).places().nth(equations - 1) {
                Some(_) => high = precision,
                None => low = precision,
            }
        }
        let precision = high;
        Self { outline, precision }
    }

    fn stride(&self) -> usize {
        2 * self.outline.len() - 1
    }

    /// Where the equations are in a packed series.
    fn places(&self) -> impl Iterator<Item = usize> {
        (self.outline.iter().enumerate().skip(1)).flat_map(move |(j, &first)| {
            (first..self.precision).map(move |i| i * self.stride() + j)
        })
    }

    /// The part of a series that is in the window, from its highest power of y down.
    fn packed<R: Ring>(&self, ring: &R, series: &Series<R>) -> Dense<R> {
        let mut all = vec![ring.zero(); self.precision * self.stride()];
        for (row, c) in all.chunks_mut(self.stride()).zip(series) {
            let row = row[..self.outline.len()].iter_mut();
            (row.skip(series[0].len() - c.len()).zip(c.iter().rev()))
                .for_each(|(place, c)| place.clone_from(c));
        }
        all
    }

    /// The part of a product that is in the window.
    fn mul<R: Ring>(&self, ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Dense<R> {
        let len = a.len() + self.outline.len() - self.stride();
        let mut all = product_range(ring, &a[..len], &b[..len], 0..len);
        all.resize(a.len(), ring.zero());
        (all.chunks_mut(self.stride())).for_each(|row| row[self.outline.len()..].fill(ring.zero()));
        all
    }

    /// For each of two or more lifted factors but the last, its coefficient in each equation.
    fn columns<R: Ring>(&self, ring: &R, factors: &[&Series<R>]) -> Result<Dense<R>> {
        let limits = ring.engine().limits();
        limits.check_entries(factors.len(), self.precision * self.outline.len())?;
        let (stage, last) = (Stage::new("factors", 2 * factors.len()), factors.len() - 1);
        let mut later = vec![self.packed(ring, factors[last])];
        for factor in factors[1..last].iter().rev() {
            later.push(self.mul(ring, &later[later.len() - 1], &self.packed(ring, factor)));
            stage.advance(1);
        }
        let (mut earlier, mut columns) = (None::<Dense<R>>, Vec::new());
        while let Some(after) = later.pop() {
            let factor = factors[last - 1 - later.len()];
            let exponents = (0..factor[0].len() as u64).rev().take(self.outline.len());
            let exponents: Vec<_> = exponents.map(|j| ring.element_of_word(j)).collect();
            let factor = self.packed(ring, factor);
            let mut slope = factor.clone();
            (slope.chunks_mut(self.stride()))
                .for_each(|row| ring.mul_assign(&mut row[..exponents.len()], &exponents));
            let times_earlier = |a: Dense<R>| match &earlier {
                Some(earlier) => self.mul(ring, earlier, &a),
                None => a,
            };
            let column = self.mul(ring, &times_earlier(slope), &after);
            columns.extend(self.places().map(|place| column[place].clone()));
            earlier = (!later.is_empty()).then(|| times_earlier(factor));
            stage.advance(1);
        }
        Ok(columns)
    }

    /// The classes of factors that no solution parts, and whether they span the solutions.
    pub(super) fn classes<R: FiniteField>(
        &self,
        ring: &R,
        factors: &[&Series<R>],
    ) -> Result<(Vec<Vec<usize>>, bool)> {
        // The product of all is a solution, so the last exponent may be taken to be 0.
        let (columns, unknowns) = (self.columns(ring, factors)?, factors.len() - 1);
        let equations = transposed(&columns, columns.len() / unknowns);
        let solutions = kernel(ring, equations, unknowns)?;
        let zero = ring.zero();
        let order = |&i: &usize, &j: &usize| {
            let at =
                |v: &Dense<R>| ring.compare(v.get(i).unwrap_or(&zero), v.get(j).unwrap_or(&zero));
            (solutions.iter().map(at).find(|order| order.is_ne())).unwrap_or(Ordering::Equal)
        };
        let mut all = Vec::from_iter(0..factors.len());
        all.sort_by(order);
        let classes = all.chunk_by(|i, j| order(i, j).is_eq());
        let classes = Vec::from_iter(classes.map(<[_]>::to_vec));
        let do_span = classes.len() == solutions.len() + 1;
        Ok((classes, do_span))
    }
}
