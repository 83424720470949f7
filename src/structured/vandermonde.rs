//! Vandermonde matrices: evaluation and interpolation, and their transposes.
//!
//! The transposed solver is that of Kaltofen and Lakshman, "Improved sparse multivariate polynomial
//! interpolation algorithms" (1988).

use super::nodes::{each, power_sums};
use super::vectors::{checked, numerator, product, solution, weighted};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::{Points, powers};
use crate::ring::Field;
use crate::sparse::BlackBox;

/// The matrix with x_i^j in row i and column j, from 0. Products and solutions cost O(M(n) log n).
///
/// ```
/// use bezout::structured::{BlackBox, Vandermonde};
/// use bezout::{Matrix, Zn};
///
/// let ring = Zn::new(101)?;
/// let a = Vandermonde::new(&ring, vec![0, 3, 10], 3)?;
/// let b = Matrix::new(&ring, 3, 1, vec![1, 10, 0])?;
/// assert_eq!(a.solve(&b)?.entries(), [1, 0, 1]);
/// assert_eq!(a.solve_transpose(&a.apply_transpose(&b)?)?, b);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Vandermonde<R: Field> {
    ring: R,
    nodes: Vec<R::Elem>,
    columns: usize,
}

impl<R: Field> Vandermonde<R> {
    /// The matrix with a row for each node. Nodes may repeat, unless a system is to be solved.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn new(ring: &R, nodes: Vec<R::Elem>, columns: usize) -> Result<Self> {
        (ring.engine().limits()).check_degree(columns.saturating_sub(1) as u128)?;
        Ok(Self {
            ring: ring.clone(),
            nodes: checked(ring, nodes)?,
            columns,
        })
    }

    fn tree(&self) -> Points<'_, R> {
        Points::new(&self.ring, &self.nodes)
    }

    /// The solution X of `self` · X = `right`: the polynomials that take these values.
    ///
    /// # Errors
    /// [`RepeatedPoint`](crate::Error::RepeatedPoint), [`NotSquare`](crate::Error::NotSquare), those
    /// of [`BlackBox::apply`], and modulo a composite [`NotInvertible`](crate::Error::NotInvertible).
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |block| {
            let (ring, tree) = (&self.ring, self.tree());
            let weights = tree.weights()?;
            each(ring, self.columns, block, |b| {
                Ok(tree.numerator(weighted(ring, b, &weights)))
            })
        })
    }

    /// The same for the transpose: the weights that give these power sums of the nodes.
    ///
    /// # Errors
    /// Those of [`Vandermonde::solve`].
    pub fn solve_transpose(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |block| {
            let (ring, tree) = (&self.ring, self.tree());
            let weights = tree.weights()?;
            each(ring, self.columns, block, |sums| {
                let values = tree.evaluate(&numerator(ring, &sums, tree.product()))?;
                Ok(weighted(ring, values, &weights))
            })
        })
    }
}

impl<R: Field> BlackBox<R> for Vandermonde<R> {
    fn ring(&self) -> &R {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.nodes.len()
    }

    fn columns(&self) -> usize {
        self.columns
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, false, |block| {
            let tree = self.tree();
            each(&self.ring, self.rows(), block, |f| tree.evaluate(&f))
        })
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, true, |w| {
            power_sums(&self.ring, &self.tree(), w, self.columns)
        })
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        let (ring, rows) = (&self.ring, self.rows());
        ring.engine().limits().check_entries(rows, self.columns)?;
        let entries = self
            .nodes
            .iter()
            .flat_map(|x| powers(ring, x, self.columns));
        Ok(Matrix::from_canonical(
            ring,
            rows,
            self.columns,
            entries.collect(),
        ))
    }
}
