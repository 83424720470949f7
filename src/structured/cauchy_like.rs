//! Matrices of low displacement rank in the manner of Cauchy's.
//!
//! Between two Vandermonde matrices such a matrix becomes Toeplitz-like, and is inverted as one:
//! Pan, "On computations with dense structured matrices" (1990). That saves a factor log n on
//! recursing with Cauchy products, and asks nothing of the leading minors.

use super::hankel::turned;
use super::inversion::Solver;
use super::nodes::{Nodes, checked_scales, each, in_list, power_sums};
use super::vectors::{Block, as_columns, as_rows, checked, columns, generators, negated, product};
use super::vectors::{rank_factors, shortest, solution, weighted};
use super::{BlackBox, ToeplitzLike};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::inverses;
use crate::ring::{Field, FiniteField, check_same};
use crate::sparse::square_order;

/// The matrix A with diag(x) · A - A · diag(y) = G · Hᵀ: its entry in row i and column j is
/// (row i of G) · (row j of H) / (x_i - y_j). A product by a vector costs O(α M(n) log n).
///
/// ```
/// use bezout::structured::{BlackBox, CauchyLike};
/// use bezout::{Matrix, Zn};
///
/// // Loewner's matrix of the function t³: its entries are (x³ - y³)/(x - y).
/// let ring = Zn::new(101)?;
/// let g = Matrix::new(&ring, 2, 2, vec![1, 1, 8, 1])?;
/// let h = Matrix::new(&ring, 2, 2, vec![1, 101 - 27, 1, 101 - 64])?;
/// let a = CauchyLike::new(vec![1, 2], vec![3, 4], &g, &h)?;
/// assert_eq!(a.to_dense()?.entries(), [13, 21, 19, 28]);
/// assert_eq!(a.inverse()?.to_dense()?, a.to_dense()?.inverse()?);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CauchyLike<R: Field> {
    ring: R,
    pub(super) nodes: [Vec<R::Elem>; 2],
    generators: [Block<R::Elem>; 2],
    /// 1 / Π (x_i - y_j) over j, for each i.
    pub(super) scales: Vec<R::Elem>,
}

impl<R: Field> CauchyLike<R> {
    pub(super) fn from_parts(
        ring: &R,
        [x, y]: [Vec<R::Elem>; 2],
        generators: [Block<R::Elem>; 2],
    ) -> Result<Self> {
        let nodes = [checked(ring, x)?, checked(ring, y)?];
        let scales = checked_scales(ring, &nodes)?;
        Ok(Self {
            ring: ring.clone(),
            nodes,
            generators,
            scales,
        })
    }

    /// The matrix with these nodes and generators. G has a row for each of `x`, and H for each of `y`.
    ///
    /// # Errors
    /// [`Error::CoincidingNodes`] if the lists share a node; [`Error::LengthMismatch`],
    /// [`Error::ShapeMismatch`], [`Error::RingMismatch`], [`Error::LimitExceeded`]; and modulo a
    /// composite [`Error::NotInvertible`].
    pub fn new(x: Vec<R::Elem>, y: Vec<R::Elem>, g: &Matrix<R>, h: &Matrix<R>) -> Result<Self> {
        Error::check_len(g.rows(), x.len())?;
        Error::check_len(h.rows(), y.len())?;
        Self::from_parts(g.ring(), [x, y], generators(g, h)?)
    }

    /// Any matrix, with its shortest generators for these nodes, in O(α n²).
    ///
    /// # Errors
    /// Those of [`CauchyLike::new`].
    pub fn from_dense(x: Vec<R::Elem>, y: Vec<R::Elem>, a: &Matrix<R>) -> Result<Self> {
        Error::check_len(a.rows(), x.len())?;
        Error::check_len(a.columns(), y.len())?;
        let mut found = Self::from_parts(a.ring(), [x, y], Default::default())?;
        let entries = weighted(a.ring(), found.differences(), a.entries());
        let [g, h] = rank_factors(&Matrix::from_canonical(
            a.ring(),
            a.rows(),
            a.columns(),
            entries,
        ))?;
        found.generators = [columns(&g), columns(&h.transpose())];
        Ok(found)
    }

    /// x_i - y_j, row by row.
    fn differences(&self) -> Vec<R::Elem> {
        let [x, y] = &self.nodes;
        x.iter()
            .flat_map(|x| y.iter().map(move |y| self.ring.sub(x, y)))
            .collect()
    }

    /// x and y.
    pub fn nodes(&self) -> (&[R::Elem], &[R::Elem]) {
        (&self.nodes[0], &self.nodes[1])
    }

    /// G and H.
    pub fn generators(&self) -> (Matrix<R>, Matrix<R>) {
        [0, 1]
            .map(|k| as_columns(&self.ring, &self.generators[k], self.nodes[k].len()))
            .into()
    }

    /// The same matrix with its shortest generators, whose width is the displacement rank. It costs
    /// O(α² n).
    ///
    /// # Errors
    /// [`Error::NotInvertible`], modulo a composite.
    pub fn compress(&self) -> Result<Self> {
        let generators = shortest(&self.ring, &self.generators, [self.rows(), self.columns()])?;
        Ok(Self {
            generators,
            ..self.clone()
        })
    }

    /// The product, whose nodes are this matrix's x and the other's y. It takes α products by a
    /// vector, and the widths of the generators add.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless this matrix's y is the other's x, and those of
    /// [`CauchyLike::new`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        if self.nodes[1] != other.nodes[0] {
            return Err(Error::invalid(
                "the nodes y of the first factor are not the x of the second",
            ));
        }
        let g = [
            self.generators[0].clone(),
            columns(&self.apply(&other.generators().0)?),
        ];
        let h = [
            columns(&other.apply_transpose(&self.generators().1)?),
            other.generators[1].clone(),
        ];
        let nodes = [self.nodes[0].clone(), other.nodes[1].clone()];
        Self::from_parts(&self.ring, nodes, [g.concat(), h.concat()])
    }

    /// The products by this matrix (side 0) or by its transpose (side 1).
    fn times(
        &self,
        nodes: &Nodes<R>,
        side: usize,
        block: &[Vec<R::Elem>],
    ) -> Result<Block<R::Elem>> {
        let (ring, len) = (&self.ring, self.nodes[side].len());
        let scales = if side == 0 {
            self.scales.clone()
        } else {
            negated(ring, nodes.scales(1)?)
        };
        let pairs = Vec::from_iter(self.generators[side].iter().zip(&self.generators[1 - side]));
        each(ring, len, block.iter().collect(), |v| {
            let terms = each(ring, len, pairs.clone(), |(g, h)| {
                Ok(weighted(
                    ring,
                    nodes.sums(side, &scales, weighted(ring, v.clone(), h))?,
                    g,
                ))
            })?;
            let mut sum = vec![ring.zero(); len];
            terms
                .iter()
                .for_each(|term| ring.add_assign(&mut sum, term));
            Ok(sum)
        })
    }
}

/// A Cauchy-like matrix A of positive order, as T = V(x)ᵀ · A · V(y) · J, where J reverses.
struct Conversion<'a, R: FiniteField> {
    ring: &'a R,
    nodes: Nodes<'a, R>,
    solver: Solver<R>,
}

impl<'a, R: FiniteField> Conversion<'a, R> {
    fn new(a: &'a CauchyLike<R>) -> Result<Self> {
        let (ring, n, nodes) = (&a.ring, a.rows(), Nodes::new(&a.ring, &a.nodes));
        // Entry (i, j) of T exceeds entry (i - 1, j - 1) by Σ g_(i-1) · h_(n-1-j), for the power
        // sums g and h of the generators. Its first column and its first row come from products.
        let (mut highest, mut square, mut rest) = (vec![ring.one(); n], a.nodes[1].clone(), n - 1);
        while rest > 0 {
            if rest % 2 == 1 {
                ring.mul_assign(&mut highest, &square);
            }
            (square, rest) = (weighted(ring, square.clone(), &square), rest / 2);
        }
        let sums = |side: usize, v| {
            let block = [a.generators[side].clone(), a.times(&nodes, side, &[v])?].concat();
            power_sums(ring, &nodes.trees[side], block, n)
        };
        let (mut g, mut h) = (sums(0, highest)?, turned(sums(1, vec![ring.one(); n])?));
        let border = [g.pop(), h.pop()].map(Option::unwrap_or_default);
        g.iter_mut().for_each(|v| v.rotate_right(1));
        let solver = Solver::new(ToeplitzLike::bordered(ring, [g, h], border))?;
        if solver.rank() < n {
            for (tree, name) in nodes.trees.iter().zip(["x", "y"]) {
                tree.weights().map_err(in_list(name))?;
            }
            return Err(Error::SingularSystem { order: n });
        }
        Ok(Self {
            ring,
            nodes,
            solver,
        })
    }

    /// The solutions for A (side 0) or for its transpose (side 1).
    fn solve(&self, side: usize, block: Block<R::Elem>) -> Result<Block<R::Elem>> {
        let (ring, n) = (self.ring, self.solver.rank());
        let sums = power_sums(ring, &self.nodes.trees[side], block, n)?;
        let polynomials = match side {
            0 => turned(self.solver.solve(0, sums)),
            _ => self.solver.solve(1, turned(sums)),
        };
        each(ring, n, polynomials, |f| {
            self.nodes.trees[1 - side].evaluate(&f)
        })
    }
}

/// These cost O(α² M(n) log n). The nodes within each list must differ. They fail as
/// [`ToeplitzLike::solve`] does, and with [`Error::CoincidingNodes`].
impl<R: FiniteField> CauchyLike<R> {
    /// The solution X of `self` · X = `right`.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], and the others named above.
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |block| Conversion::new(self)?.solve(0, block))
    }

    /// The inverse. Its nodes are y and x, and its generators are as wide as these.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], and the others named above.
    pub fn inverse(&self) -> Result<Self> {
        if square_order(self)? == 0 {
            return Ok(self.clone());
        }
        let (ring, conversion) = (&self.ring, Conversion::new(self)?);
        let g = conversion.solve(0, self.generators[0].clone())?;
        let g = g.into_iter().map(|v| negated(ring, v)).collect();
        Ok(Self {
            ring: ring.clone(),
            nodes: [self.nodes[1].clone(), self.nodes[0].clone()],
            generators: [g, conversion.solve(1, self.generators[1].clone())?],
            scales: conversion.nodes.scales(1)?,
        })
    }
}

impl<R: Field> BlackBox<R> for CauchyLike<R> {
    fn ring(&self) -> &R {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.nodes[0].len()
    }

    fn columns(&self) -> usize {
        self.nodes[1].len()
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, false, |v| {
            self.times(&Nodes::new(&self.ring, &self.nodes), 0, &v)
        })
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, true, |v| {
            self.times(&Nodes::new(&self.ring, &self.nodes), 1, &v)
        })
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        let (ring, [g, h], rows, columns) =
            (&self.ring, &self.generators, self.rows(), self.columns());
        let above = as_columns(ring, g, rows).try_mul(&as_rows(ring, h, columns))?;
        let below = inverses(ring, self.differences()).expect("the differences are units");
        Ok(Matrix::from_canonical(
            ring,
            rows,
            columns,
            weighted(ring, below, above.entries()),
        ))
    }
}
