//! The relations among the vectors M^t · v for a block of k vectors v, found from m linear forms.
//!
//! Coppersmith, "Solving homogeneous linear equations over GF(2) via block Wiedemann algorithm"
//! (1994), with the approximant basis of Giorgi, Jeannerod and Villard (2003) as the matrix
//! Berlekamp–Massey algorithm.
//!
//! The degrees of the basis give the exact rank of each block Hankel matrix of the sequence. If one
//! has the rank n of the whole space, the vectors span it and the forms separate it. The relations
//! found are then true and generate all others, so they present M: that is the certificate.

use super::operator::{Chain, Layout, Link, height, padded_width, step, with_width};
use crate::error::Result;
use crate::matrix::{Matrix, multiply, transposed};
use crate::poly::Poly;
use crate::poly_matrix::PolyMatrix;
use crate::ring::{Field, Ring};
use crate::tasks::Stage;
use crate::view::{Update, View, ViewMut};

/// The first terms U · M^t · V, each m × k.
pub(super) struct Sequence<R: Ring> {
    ring: R,
    shape: [usize; 2],
    pub(super) terms: Vec<R::Elem>,
}

impl<R: Field> Sequence<R> {
    /// For a `start` of a padded width, and a positive `len`.
    pub(super) fn new(
        chain: &Chain<R>,
        forms: &Link<R>,
        start: &Matrix<R>,
        len: usize,
    ) -> Result<Self> {
        let (ring, shape) = (start.ring(), [forms.rows, start.columns()]);
        let layout = Layout::compact(chain.iter().chain([forms]), shape[1]);
        let size = height(chain).max(shape[0]) * layout.words;
        let (mut first, mut second) = (ring.scratch(size), ring.scratch(size));
        let buffers = &mut [&mut first[..], &mut second[..]];
        layout.store(buffers[0], start.entries());
        let count = (ring.engine().limits()).check_entries(len, shape[0] * shape[1])?;
        let (mut terms, stage) = (vec![ring.zero(); count], Stage::new("products", len));
        for (t, term) in terms.chunks_mut(shape[0] * shape[1]).enumerate() {
            if t > 0 {
                step(chain, buffers, &layout)?;
            }
            let [block, values] = buffers;
            forms.apply(values, block, &layout)?;
            layout.load(term, values);
            stage.advance(1);
        }
        Ok(Self {
            ring: ring.clone(),
            shape,
            terms,
        })
    }

    fn len(&self) -> usize {
        self.terms.len() / (self.shape[0] * self.shape[1])
    }

    /// For the first m forms and k vectors: a basis of the rows (p, r) with p · Sᵀ + r = 0 to the
    /// length of the sequence, and the greater of deg p and deg r + 1 for each.
    fn approximants(&self, [m, k]: [usize; 2]) -> Result<(PolyMatrix<R>, Vec<usize>)> {
        let (ring, [rows, columns]) = (&self.ring, self.shape);
        let mut series = Vec::with_capacity(self.len() * (k + m) * m);
        for term in self.terms.chunks(rows * columns) {
            series.extend(View::new(term, rows, columns).part(0..m, 0..k).transposed());
            series.resize(series.len() + m * m, ring.zero());
        }
        (0..m).for_each(|i| series[(k + i) * m + i] = ring.one());
        let shift = Vec::from_iter((0..k + m).map(|i| i64::from(i >= k)));
        let series = PolyMatrix::from_canonical(ring, k + m, m, series);
        let (basis, degrees) = series.approximant_basis(self.len(), &shift)?;
        Ok((basis, degrees.into_iter().map(|d| d as usize).collect()))
    }

    /// The rank of the block Hankel matrix of the first m forms and k vectors that has half the
    /// terms in a row. There are at least two.
    pub(super) fn hankel_rank(&self, [m, k]: [usize; 2]) -> Result<usize> {
        let (blocks, (_, degrees)) = (self.len() / 2, self.approximants([m, k])?);
        let nullity: usize = degrees.iter().map(|&d| blocks.saturating_sub(d)).sum();
        Ok(k * blocks - nullity)
    }

    /// The k shortest relations that the sequence obeys, in a space of dimension n.
    pub(super) fn relations(&self, n: usize) -> Result<Relations<R>> {
        let (ring, k) = (&self.ring, self.shape[1]);
        let (basis, degrees) = self.approximants(self.shape)?;
        let mut rows = Vec::from_iter(0..degrees.len());
        rows.sort_by_key(|&i| degrees[i]);
        let (degree, next) = (degrees[rows[k - 1]], degrees[rows[k]]);
        let mut coefficients = vec![ring.zero(); (degree + 1) * k * k];
        let mut leading = vec![ring.zero(); k * k];
        for (j, &row) in rows[..k].iter().enumerate() {
            for power in 0..basis.len().min(degrees[row] + 1) {
                let values = &basis.coefficient_view(power).row(row)[..k];
                let target = &mut coefficients[(degrees[row] - power) * k * k + j..];
                (target.iter_mut().step_by(k).zip(values)).for_each(|(to, c)| to.clone_from(c));
            }
            leading[j * k..][..k].clone_from_slice(&basis.coefficient_view(0).row(row)[..k]);
        }
        let leading = Matrix::from_canonical(ring, k, k, leading).det()?;
        let total: usize = rows[..k].iter().map(|&i| degrees[i]).sum();
        let is_complete = total == n && next > degree && !ring.is_zero(&leading);
        Ok(Relations {
            coefficients: Matrix::from_canonical(ring, (degree + 1) * k, k, coefficients),
            unit: is_complete.then(|| ring.inv(&leading)).transpose()?,
            missing: n.saturating_sub(total),
        })
    }
}

/// A k × k polynomial matrix F for which Σ M^t · V · F_t is probably 0.
pub(super) struct Relations<R: Ring> {
    /// F_0, F_1, ..., one below the other.
    coefficients: Matrix<R>,
    /// If F is proven to present M, the factor that makes det F monic.
    unit: Option<R::Elem>,
    /// The dimensions that the relations do not account for.
    pub(super) missing: usize,
}

impl<R: Field> Relations<R> {
    pub(super) fn is_complete(&self) -> bool {
        self.unit.is_some()
    }

    /// F_0.
    pub(super) fn constant(&self) -> Matrix<R> {
        let (all, k) = (&self.coefficients, self.coefficients.columns());
        Matrix::from_canonical(all.ring(), k, k, all.entries()[..k * k].to_vec())
    }

    /// det(-M), if the relations are complete.
    pub(super) fn constant_det(&self) -> Result<Option<R::Elem>> {
        let ring = self.coefficients.ring();
        let det = |unit| Ok(ring.mul(&self.constant().det()?, unit));
        self.unit.as_ref().map(det).transpose()
    }

    /// The characteristic polynomial of M, if they are complete.
    pub(super) fn charpoly(&self) -> Result<Option<Poly<R>>> {
        let (all, k) = (&self.coefficients, self.coefficients.columns());
        let det = |unit| {
            let f = PolyMatrix::from_canonical(all.ring(), k, k, all.entries().to_vec());
            Ok(f.det()?.scale(unit))
        };
        self.unit.as_ref().map(det).transpose()
    }

    /// Σ M^(t-1) · V · F_t · C over t ≥ 1, which M takes to -V · F_0 · C.
    pub(super) fn preimage(
        &self,
        chain: &Chain<R>,
        start: &Matrix<R>,
        c: &Matrix<R>,
    ) -> Result<Matrix<R>> {
        let (ring, n, k) = (start.ring(), start.rows(), start.columns());
        if c.columns() == 0 {
            return Matrix::zero(ring, n, 0);
        }
        let width = padded_width(c.columns());
        let weights = self.coefficients.try_mul(&with_width(c, width))?;
        let across = if width == 1 {
            transposed(start.entries(), k)
        } else {
            Vec::new()
        };
        let weights = weights.entries().chunks(k * width).skip(1).rev();
        let sum = horner(ring, chain, width, weights, |sum, weights| {
            // One vector is taken as a row, so that the lanes run along it.
            let (out, a, b) = match width {
                1 => (
                    [1, n],
                    View::new(weights, 1, k),
                    View::new(&across[..], k, n),
                ),
                _ => ([n, width], start.view(), View::new(weights, k, width)),
            };
            multiply(ring, ViewMut::new(sum, out[0], out[1]), a, b, Update::Add);
        })?;
        Ok(with_width(&sum, c.columns()))
    }
}

/// Horner's rule for a square chain, on a block of a padded width to which `add` adds each term.
pub(super) fn horner<R: Ring, T>(
    ring: &R,
    chain: &Chain<R>,
    width: usize,
    terms: impl ExactSizeIterator<Item = T>,
    add: impl Fn(&mut [R::Elem], T),
) -> Result<Matrix<R>> {
    let (n, size) = (chain[0].columns, height(chain) * width);
    let (mut first, mut second) = (ring.scratch(size), ring.scratch(size));
    let buffers = &mut [&mut first[..], &mut second[..]];
    buffers[0].fill(ring.zero());
    let stage = Stage::new("products", terms.len());
    for (t, term) in terms.enumerate() {
        if t > 0 {
            step(chain, buffers, &Layout::plain(width))?;
        }
        add(&mut buffers[0][..n * width], term);
        stage.advance(1);
    }
    Ok(Matrix::from_canonical(
        ring,
        n,
        width,
        buffers[0][..n * width].to_vec(),
    ))
}
