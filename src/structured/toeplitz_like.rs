//! Matrices of low displacement rank in the manner of Toeplitz's: their generators and products.
//!
//! Kailath, Kung and Morf, "Displacement ranks of matrices and linear equations" (1979). The matrix
//! is Σ L(g) · U(h) over the columns of the generators, where L and U are triangular Toeplitz.

use std::ops::Range;

use super::vectors::{Block, as_columns, as_rows, columns, generators, negated, product};
use super::vectors::{rank_factors, reversed, shortest, unit};
use super::{BlackBox, Toeplitz};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::Multiplier;
use crate::ring::{Field, Ring, check_same};
use crate::tasks;

/// The matrix A with A - Z · A · Zᵀ = G · Hᵀ, where Z shifts down by one place: each entry exceeds
/// the one above it to the left by that of G · Hᵀ. The generators G and H have α columns.
///
/// Toeplitz matrices have α = 2. Their sums, products and inverses, Sylvester's matrices and block
/// Toeplitz matrices have small α. A product by a vector costs O(α M(n)).
///
/// ```
/// use bezout::structured::{BlackBox, Toeplitz, ToeplitzLike};
/// use bezout::Zn;
///
/// let ring = Zn::new(101)?;
/// let t = ToeplitzLike::from(&Toeplitz::new(&ring, vec![0, 1, 2, 3, 5], vec![0, 7, 1, 8, 2])?);
/// let inverse = t.inverse()?;
/// assert_eq!(inverse.to_dense()?, t.to_dense()?.inverse()?);
/// assert_eq!(inverse.generators().0.columns(), 2);
/// assert_eq!(t.try_mul(&inverse)?.compress()?.generators().0.columns(), 1);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ToeplitzLike<R: Ring> {
    pub(super) ring: R,
    pub(super) shape: [usize; 2],
    pub(super) generators: [Block<R::Elem>; 2],
}

/// Z · v.
pub(super) fn shifted<R: Ring>(ring: &R, mut v: Vec<R::Elem>) -> Vec<R::Elem> {
    v.insert(0, ring.zero());
    v.pop();
    v
}

impl<R: Ring> ToeplitzLike<R> {
    /// The matrix with these generators. It has a row for each row of G, and a column for each of H.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`] unless they are equally wide, [`Error::RingMismatch`] and
    /// [`Error::LimitExceeded`].
    pub fn new(g: &Matrix<R>, h: &Matrix<R>) -> Result<Self> {
        Ok(Self {
            ring: g.ring().clone(),
            shape: [g.rows(), h.rows()],
            generators: generators(g, h)?,
        })
    }

    /// The matrix with this first column and first row, whose other displacements are those that
    /// the generators give.
    pub(super) fn bordered(
        ring: &R,
        [mut g, mut h]: [Block<R::Elem>; 2],
        [column, mut row]: [Vec<R::Elem>; 2],
    ) -> Self {
        let shape = [column.len(), row.len()];
        let inner = g.iter_mut().chain(&mut h).chain([&mut row]);
        inner
            .filter_map(|v| v.first_mut())
            .for_each(|c| *c = ring.zero());
        g.extend([column, unit(ring, shape[0], 0)]);
        h.extend([unit(ring, shape[1], 0), row]);
        Self {
            ring: ring.clone(),
            shape,
            generators: [g, h],
        }
    }

    /// G and H.
    pub fn generators(&self) -> (Matrix<R>, Matrix<R>) {
        [0, 1]
            .map(|k| as_columns(&self.ring, &self.generators[k], self.shape[k]))
            .into()
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut transpose = self.clone();
        transpose.shape.reverse();
        transpose.generators.reverse();
        transpose
    }

    fn check_with(&self, other: &Self, fit: bool) -> Result<()> {
        check_same(&self.ring, &other.ring)?;
        Error::check_shapes([self, other].map(|a| a.shape.into()), fit)
    }

    /// The sum. The widths of the generators add.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.check_with(other, self.shape == other.shape)?;
        let generators = [0, 1].map(|k| [&self.generators[k][..], &other.generators[k]].concat());
        Ok(Self {
            ring: self.ring.clone(),
            shape: self.shape,
            generators,
        })
    }

    /// The product, in O(α² M(n)). The widths of the generators add, with one more.
    ///
    /// # Errors
    /// [`Error::RingMismatch`] and [`Error::ShapeMismatch`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_with(other, self.shape[1] == other.shape[0])?;
        let (ring, shape) = (&self.ring, [self.shape[0], other.shape[1]]);
        // With 1 = Zᵀ·Z + e·eᵀ for the last unit vector e, the displacement of A·B is
        // G·(Bᵀ·H)ᵀ + (Z·A·Zᵀ·G′)·H′ᵀ - (Z·A·e)·(Z·Bᵀ·e)ᵀ.
        let last = unit(ring, self.shape[1], self.shape[1].saturating_sub(1));
        let raised = |v: &Vec<R::Elem>| reversed(&shifted(ring, reversed(v)));
        let mut inner = Vec::from_iter(other.generators[0].iter().map(raised));
        inner.push(negated(ring, last.clone()));
        let mut g = self.generators[0].clone();
        g.extend(self.times(0, &inner).into_iter().map(|v| shifted(ring, v)));
        let mut h = other.times(1, &[&self.generators[1][..], &[last]].concat());
        let end = h.pop().map(|v| shifted(ring, v));
        h.extend(other.generators[1].iter().cloned().chain(end));
        Ok(Self {
            ring: ring.clone(),
            shape,
            generators: [g, h],
        })
    }

    /// The products by this matrix (side 0) or by its transpose (side 1).
    pub(super) fn times(&self, side: usize, block: &[Vec<R::Elem>]) -> Block<R::Elem> {
        self.part_times(side, 0..self.shape[side], 0..self.shape[1 - side], block)
    }

    /// The same for the part of it in these rows and columns.
    pub(super) fn part_times(
        &self,
        side: usize,
        rows: Range<usize>,
        columns: Range<usize>,
        block: &[Vec<R::Elem>],
    ) -> Block<R::Elem> {
        let (ring, g, h) = (
            &self.ring,
            &self.generators[side],
            &self.generators[1 - side],
        );
        if g.is_empty() || rows.is_empty() || columns.is_empty() {
            return vec![vec![ring.zero(); rows.len()]; block.len()];
        }
        // Only so many entries of U(h) · x count. Both products may wrap around onto unread terms.
        let (inner, width) = (rows.end.min(columns.end), columns.len());
        let reuse = (1 + block.len().min(g.len())).min(4);
        let upper = Multiplier::new((width - 1 + inner).max(columns.end), 1, width);
        let lower = Multiplier::new((rows.len() - 1 + inner).max(rows.end), g.len(), inner);
        let (upper, lower) = (
            upper.worth(reuse * width / 2),
            lower.worth(reuse * inner.min(rows.len()) / 2),
        );
        let h = Vec::from_iter(
            h.iter()
                .map(|h| upper.prepare(ring, reversed(&h[..columns.end]))),
        );
        let g = Vec::from_iter(g.iter().map(|g| lower.prepare(ring, &g[..rows.end])));
        let is_long = inner * g.len() >= ring.engine().cutoffs().poly.parallel;
        tasks::map(is_long, block.iter(), |x| {
            let x = upper.prepare(ring, &x[..]);
            let middle = Vec::from_iter(h.iter().map(|h| {
                lower.prepare(
                    ring,
                    upper.sum_of_products(ring, [[h, &x]], width - 1..width - 1 + inner),
                )
            }));
            let pairs = Vec::from_iter(g.iter().zip(&middle).map(|(g, t)| [g, t]));
            lower.sum_of_many(ring, &pairs, rows.clone())
        })
    }

    /// The entries in the first rows and columns.
    pub(super) fn corner(&self, [rows, columns]: [usize; 2]) -> Result<Matrix<R>> {
        let (ring, [g, h]) = (&self.ring, &self.generators);
        let steps = as_columns(ring, g, rows).try_mul(&as_rows(ring, h, columns))?;
        let mut entries = steps.into_entries();
        for at in (columns..entries.len()).step_by(columns.max(1)) {
            let (above, row) = entries.split_at_mut(at);
            ring.add_assign(&mut row[1..columns], &above[at - columns..at - 1]);
        }
        Ok(Matrix::from_canonical(ring, rows, columns, entries))
    }
}

impl<R: Field> ToeplitzLike<R> {
    /// Any matrix, with its shortest generators, in O(α n²).
    ///
    /// # Errors
    /// [`Error::NotInvertible`], modulo a composite.
    pub fn from_dense(a: &Matrix<R>) -> Result<Self> {
        let (ring, width, mut steps) = (a.ring(), a.columns(), a.entries().to_vec());
        for (i, row) in steps.chunks_mut(width.max(1)).skip(1).enumerate() {
            ring.sub_assign(&mut row[1..], &a.view().row(i)[..width - 1]);
        }
        let [g, h] = rank_factors(&Matrix::from_canonical(ring, a.rows(), width, steps))?;
        let generators = [columns(&g), columns(&h.transpose())];
        Ok(Self {
            ring: ring.clone(),
            shape: [a.rows(), width],
            generators,
        })
    }

    /// The same matrix with its shortest generators, whose width is the displacement rank. It costs
    /// O(α² n).
    ///
    /// # Errors
    /// [`Error::NotInvertible`], modulo a composite.
    pub fn compress(&self) -> Result<Self> {
        let generators = shortest(&self.ring, &self.generators, self.shape)?;
        Ok(Self {
            ring: self.ring.clone(),
            shape: self.shape,
            generators,
        })
    }
}

impl<R: Ring> From<&Toeplitz<R>> for ToeplitzLike<R> {
    fn from(a: &Toeplitz<R>) -> Self {
        let values = &a.mirror.values;
        let column = values[values.len() - a.rows()..].to_vec();
        Self::bordered(
            a.ring(),
            Default::default(),
            [column, reversed(&values[..a.columns()])],
        )
    }
}

impl<R: Ring> BlackBox<R> for ToeplitzLike<R> {
    fn ring(&self) -> &R {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.shape[0]
    }

    fn columns(&self) -> usize {
        self.shape[1]
    }

    fn apply(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, false, |x| Ok(self.times(0, &x)))
    }

    fn apply_transpose(&self, block: &Matrix<R>) -> Result<Matrix<R>> {
        product(self, block, true, |x| Ok(self.times(1, &x)))
    }

    fn to_dense(&self) -> Result<Matrix<R>> {
        self.corner(self.shape)
    }
}
