//! The characteristic and minimal polynomials of a black box.
//!
//! The first is the determinant of complete relations. The second grows by the polynomials of
//! Wiedemann's scalar sequences, which always divide it, until it annihilates vectors that generate
//! the space: the block of complete relations or, failing that, every unit vector.

use super::krylov::{Sequence, horner};
use super::operator::{Chain, Link, forms};
use super::trial::MOST_NULLITY;
use super::{Wiedemann, square_order};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::FiniteField;
use crate::tasks::Stage;
use crate::word::LINE;

/// The random forms in a scalar sequence. It shows nothing with probability at most 2^-FORMS.
const FORMS: usize = 2;
/// How many such sequences in a row end the search.
const MOST_BLANKS: usize = 40;

/// f(A) · block.
fn annihilate<R: FiniteField>(a: &Chain<R>, f: &Poly<R>, block: &Matrix<R>) -> Result<Matrix<R>> {
    let (ring, terms) = (f.ring(), f.coefficients().iter().rev());
    horner(ring, a, block.columns(), terms, |sum, c| {
        ring.add_scaled(sum, block.entries(), c)
    })
}

/// The least multiple of `f` that annihilates a block, where f divides the minimal polynomial.
fn extend<R: FiniteField>(
    a: &Chain<R>,
    mut f: Poly<R>,
    block: &Matrix<R>,
    rng: &mut Random,
) -> Result<Poly<R>> {
    let (ring, n) = (block.ring(), block.rows());
    let (mut rest, mut blanks) = (annihilate(a, &f, block)?, 0);
    while let Some(at) = rest.entries().iter().position(|c| !ring.is_zero(c)) {
        let vector = rest.select(&Vec::from_iter(0..n), &[at % rest.columns()]);
        let room = (n + 1).saturating_sub(f.coefficients().len());
        if blanks == MOST_BLANKS || room == 0 {
            return Err(Error::Inconclusive {
                attempts: blanks.max(1),
            });
        }
        let sequence = Sequence::new(a, &forms(ring, n, [0, 0, FORMS], rng), &vector, 2 * room)?;
        let mut factor = Poly::new(ring, vec![ring.one()]);
        for form in 0..FORMS {
            let terms = Vec::from_iter(sequence.terms.iter().skip(form).step_by(FORMS).cloned());
            let part = Poly::berlekamp_massey(ring, &terms)?;
            factor = factor.try_mul(&part.div_rem(&part.gcd(&factor)?)?.0)?;
        }
        blanks = if factor.degree() == Some(0) {
            blanks + 1
        } else {
            0
        };
        rest = annihilate(a, &factor, &rest)?;
        f = f.try_mul(&factor)?;
    }
    Ok(f)
}

impl<R: FiniteField> Wiedemann<'_, R> {
    /// The characteristic polynomial, and a block that generates the space.
    fn presentation(&self) -> Result<(Poly<R>, Matrix<R>)> {
        let ring = self.a.ring();
        if square_order(self.a)? == 0 {
            return Ok((Poly::new(ring, vec![ring.one()]), self.no_sides()?));
        }
        self.search(&self.no_sides()?, false, |trial, attempt| {
            if attempt > 0 && trial.relations.missing > 4 * MOST_NULLITY {
                return Err(Error::Inconclusive {
                    attempts: attempt + 1,
                });
            }
            Ok(trial.relations.charpoly()?.map(|f| (f, trial.start)))
        })
    }

    /// The characteristic polynomial.
    ///
    /// # Errors
    /// [`Error::NotSquare`], and [`Error::Inconclusive`] if the matrix has more than a few dozen
    /// invariant factors: that is, an eigenvalue with so many independent eigenvectors.
    pub fn charpoly(&self) -> Result<Poly<R>> {
        Ok(self.presentation()?.0)
    }

    /// The minimal polynomial, if a small block generates the space.
    pub(super) fn minpoly_of_block(&self) -> Result<Poly<R>> {
        let (ring, (charpoly, block)) = (self.a.ring(), self.presentation()?);
        let repeated = charpoly.gcd(&charpoly.derivative())?;
        if repeated.degree() == Some(0) {
            return Ok(charpoly);
        }
        let (a, squarefree) = ([Link::new(self.a, false)], charpoly.div_rem(&repeated)?.0);
        extend(&a, squarefree, &block, &mut ring.engine().random())
    }

    /// The minimal polynomial, from every unit vector.
    pub(super) fn minpoly_of_all(&self) -> Result<Poly<R>> {
        let (ring, n) = (self.a.ring(), self.a.rows());
        let (a, rng) = ([Link::new(self.a, false)], &mut ring.engine().random());
        let (mut f, stage) = (Poly::new(ring, vec![ring.one()]), Stage::new("vectors", n));
        for first in (0..n).step_by(LINE) {
            let mut units = vec![ring.zero(); n * LINE];
            (first..n.min(first + LINE)).for_each(|i| units[i * LINE + i - first] = ring.one());
            f = extend(&a, f, &Matrix::from_canonical(ring, n, LINE, units), rng)?;
            stage.reach(first);
        }
        Ok(f)
    }

    /// The minimal polynomial. If the matrix has more than a few dozen invariant factors, the proof
    /// for degree d takes d · n/8 products by blocks.
    ///
    /// # Errors
    /// [`Error::NotSquare`] and [`Error::Inconclusive`].
    pub fn minpoly(&self) -> Result<Poly<R>> {
        match self.minpoly_of_block() {
            Err(Error::Inconclusive { .. }) => self.minpoly_of_all(),
            other => other,
        }
    }
}
