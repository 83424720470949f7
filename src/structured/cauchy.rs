//! Cauchy matrices. A system asks for the partial fractions of a function with given poles and
//! values, so it takes one interpolation and three evaluations.

use super::nodes::{Nodes, each, in_list};
use super::vectors::{solution, weighted};
use super::{BlackBox, CauchyLike};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::inverses;
use crate::ring::Field;

/// The matrix with 1/(x_i - y_j) in row i and column j. Products and solutions cost O(M(n) log n).
///
/// ```
/// use bezout::structured::{BlackBox, Cauchy};
/// use bezout::{Matrix, Zn};
///
/// let ring = Zn::new(7)?;
/// let hilbert = Cauchy::new(&ring, vec![1, 2], vec![0, 6])?;
/// assert_eq!(hilbert.to_dense()?.entries(), [1, 4, 4, 5]);
/// assert_eq!(hilbert.solve(&Matrix::new(&ring, 2, 1, vec![1, 0])?)?.entries(), [4, 1]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cauchy<R: Field>(CauchyLike<R>);

impl<R: Field> Cauchy<R> {
    /// The matrix with a row for each of `x` and a column for each of `y`. Nodes may repeat within a
    /// list, unless a system is to be solved.
    ///
    /// # Errors
    /// [`CoincidingNodes`](crate::Error::CoincidingNodes) if the lists share a node,
    /// [`LimitExceeded`](crate::Error::LimitExceeded), and modulo a composite
    /// [`NotInvertible`](crate::Error::NotInvertible).
    pub fn new(ring: &R, x: Vec<R::Elem>, y: Vec<R::Elem>) -> Result<Self> {
        let ones = [&x, &y].map(|list| vec![vec![ring.one(); list.len()]]);
        CauchyLike::from_parts(ring, [x, y], ones).map(Self)
    }

    /// The solution X of `self` · X = `right`.
    ///
    /// # Errors
    /// [`CoincidingNodes`](crate::Error::CoincidingNodes), which is how the matrix can be singular;
    /// [`NotSquare`](crate::Error::NotSquare); those of [`BlackBox::apply`]; and modulo a composite
    /// [`NotInvertible`](crate::Error::NotInvertible).
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |block| {
            let (ring, nodes) = (self.ring(), Nodes::new(self.ring(), &self.0.nodes));
            let [x, y] = &nodes.trees;
            let gaps = inverses(ring, self.0.scales.clone()).expect("these are inverses");
            let before = weighted(ring, x.weights().map_err(in_list("x"))?, &gaps);
            let after = y.weights().map_err(in_list("y"))?;
            each(ring, self.rows(), block, |b| {
                let numerator = x.numerator(weighted(ring, b, &before));
                Ok(weighted(ring, y.evaluate(&numerator)?, &after))
            })
        })
    }
}

impl<R: Field> From<Cauchy<R>> for CauchyLike<R> {
    fn from(a: Cauchy<R>) -> Self {
        a.0
    }
}

impl<R: Field> BlackBox<R> for Cauchy<R> {
    fn ring(&self) -> &R {
        self.0.ring()
    }

    fn rows(&self) -> usize {
        self.0.rows()
    }

    fn columns(&self) -> usize {
        self.0.columns()
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        self.0.apply(block)
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        self.0.apply_transpose(block)
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        self.0.to_dense()
    }
}
