//! One attempt of the block Wiedemann algorithm on a system A · X = B of any shape.
//!
//! It works on the square matrix M = P · A, for a random sparse P. Complete relations F reduce
//! every question about M to one about the small matrix F_0: they have the same nullity, and V · e
//! is in the range of M just if e is in that of F_0. They exist if M has no more invariant factors
//! than the block has vectors. So each later attempt takes a wider block and a P that mixes more,
//! which is also what small fields need.

use super::BlackBox;
use super::krylov::{Relations, Sequence};
use super::operator::{Link, forms, image, mixer, random_block, resizer, with_width};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::{FiniteField, Ring};
use crate::word::LINE;

/// For each attempt, the least width of the block and the number of matrices that mix.
const PLANS: [[usize; 2]; 6] = [[8, 0], [16, 1], [32, 2], [64, 4], [64, 8], [64, 16]];
pub(super) const ATTEMPTS: usize = PLANS.len();
/// The greatest nullity that the attempts are meant to cover.
pub(super) const MOST_NULLITY: usize = 48;

/// The solutions of a system.
pub(super) struct Solutions<R: Ring> {
    /// One, unless there is none.
    pub(super) particular: Option<Matrix<R>>,
    /// Its columns span the kernel.
    pub(super) kernel: Matrix<R>,
}

pub(super) struct Trial<'a, R: Ring> {
    /// A, and then the factors of P.
    pub(super) chain: Vec<Link<'a, R>>,
    /// The determinant of P, if it is square.
    scale: R::Elem,
    right: &'a Matrix<R>,
    /// V. Its first columns are P · B + M · `offset`, which makes them as random as the others.
    pub(super) start: Matrix<R>,
    offset: Matrix<R>,
    pub(super) relations: Relations<R>,
}

/// `None` in place of an inconsistency.
pub(super) fn if_consistent<T>(solution: Result<T>) -> Result<Option<T>> {
    match solution {
        Err(Error::Inconsistent { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// The columns of `a`, and then those of `b`.
pub(super) fn beside<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    let mut entries = Vec::with_capacity(a.entries().len() + b.entries().len());
    for i in 0..a.rows() {
        entries.extend_from_slice(a.view().row(i));
        entries.extend_from_slice(b.view().row(i));
    }
    Matrix::from_canonical(a.ring(), a.rows(), a.columns() + b.columns(), entries)
}

/// Some of the columns of `a`.
pub(super) fn columns_of<R: Ring>(a: &Matrix<R>, columns: std::ops::Range<usize>) -> Matrix<R> {
    a.select(&Vec::from_iter(0..a.rows()), &Vec::from_iter(columns))
}

impl<'a, R: FiniteField> Trial<'a, R> {
    /// For a matrix with some columns, and at most [`LINE`] right sides. Unless it `may_mix`, a
    /// square A is M itself.
    pub(super) fn new(
        a: &'a dyn BlackBox<R>,
        right: &'a Matrix<R>,
        attempt: usize,
        may_mix: bool,
        rng: &mut Random,
    ) -> Result<Self> {
        let (ring, rows, n) = (a.ring(), a.rows(), a.columns());
        let [mut k, mixers] = PLANS[attempt];
        if n >= ring.engine().cutoffs().sparse.wide_block {
            k = k.max(2 * LINE);
        }
        if rows < n && attempt < 3 {
            k = k.max(
                (n - rows + LINE / 2)
                    .min(MOST_NULLITY)
                    .next_multiple_of(LINE),
            );
        }
        ring.engine().limits().check_entries(rows.max(n), k)?;
        let (mut chain, mut scale) = (vec![Link::new(a, false)], ring.one());
        for _ in 0..mixers * usize::from(may_mix) {
            let (link, det) = mixer(ring, rows, rng);
            scale = ring.mul(&scale, &det);
            chain.push(link);
        }
        if rows != n {
            chain.push(resizer(ring, [n, rows], rng));
        }
        let offset = random_block(ring, [n, right.columns()], rng)?;
        let targets = image(&chain[1..], &image(&chain[..1], &offset)?.try_add(right)?)?;
        let start = beside(
            &targets,
            &random_block(ring, [n, k - right.columns()], rng)?,
        );
        let share = if n < 8 * k { k } else { 1 << (2 * attempt) };
        let forms = forms(ring, n, [k, share, 0], rng);
        let len = 2 * n.div_ceil(k) + 6 + 2 * attempt;
        let relations = Sequence::new(&chain, &forms, &start, len)?.relations(n)?;
        Ok(Self {
            chain,
            scale,
            right,
            start,
            offset,
            relations,
        })
    }

    /// The determinant of a square A, if the relations are complete.
    pub(super) fn det(&self) -> Result<Option<R::Elem>> {
        let (ring, is_odd) = (self.start.ring(), self.start.rows() % 2 == 1);
        let unit = ring.inv(&if is_odd {
            ring.neg(&self.scale)
        } else {
            self.scale.clone()
        })?;
        Ok((self.relations.constant_det()?).map(|det| ring.mul(&det, &unit)))
    }

    /// The nullity of M if the relations are complete, and otherwise a guess at a part of it.
    pub(super) fn nullity(&self) -> Result<usize> {
        Ok(self.start.columns() - self.relations.constant().rank()?)
    }

    /// Whether the kernel seems too large for any later attempt.
    pub(super) fn is_hopeless(&self) -> Result<bool> {
        let nullity = self.nullity()?;
        Ok(nullity + 2 >= self.start.columns() && nullity + self.relations.missing > MOST_NULLITY)
    }

    /// Solutions that are checked against A. If the relations are complete, the kernel's columns are
    /// a basis, and there is a solution whenever one exists. `None` if the relations fail the check.
    pub(super) fn solutions(&self) -> Result<Option<Solutions<R>>> {
        let (ring, sides) = (self.start.ring(), self.right.columns());
        let (constant, k) = (self.relations.constant(), self.start.columns());
        let targets = with_width(&-&Matrix::identity(ring, k)?, sides);
        let weights = if_consistent(constant.solve(&targets))?;
        let solved = weights.as_ref().map_or(0, Matrix::columns);
        let weights = weights.map_or_else(|| Matrix::zero(ring, k, 0), Ok)?;
        let weights = beside(&weights, &constant.kernel()?.transpose());
        let found = self
            .relations
            .preimage(&self.chain, &self.start, &weights)?;
        let x = columns_of(&found, 0..solved).try_sub(&with_width(&self.offset, solved))?;
        let kernel = columns_of(&found, solved..found.columns());

        let rest = with_width(self.right, solved).try_sub(&image(&self.chain[..1], &x)?)?;
        let escaping = image(&self.chain[..1], &kernel)?;
        let errors = image(&self.chain[1..], &beside(&rest, &escaping))?;
        if !errors.entries().iter().all(|c| ring.is_zero(c)) {
            return Ok(None);
        }
        // These solve the equations of M. Those of a taller A may narrow them down.
        let correction = if_consistent(escaping.solve(&rest))?.filter(|_| solved == sides);
        Ok(Some(Solutions {
            particular: correction
                .map(|c| x.try_add(&kernel.try_mul(&c)?))
                .transpose()?,
            kernel: kernel.try_mul(&escaping.kernel()?.transpose())?,
        }))
    }

    /// A checked vector of the kernel, if this attempt shows one.
    pub(super) fn kernel_vector(&self) -> Result<Option<Vec<R::Elem>>> {
        let Some(Solutions { kernel, .. }) = self.solutions()? else {
            return Ok(None);
        };
        let (ring, vectors) = (kernel.ring(), kernel.transpose());
        for v in vectors.entries().chunks(kernel.rows()) {
            if let Some(last) = v.iter().rfind(|c| !ring.is_zero(c)) {
                let mut v = v.to_vec();
                ring.scale_assign(&mut v, &ring.inv(last)?);
                return Ok(Some(v));
            }
        }
        Ok(None)
    }
}
