//! Spaces of finite dimension over Q(x) that are closed under the derivative or the shift. The
//! images of any element there must depend on each other, and that relation is its equation.

use num_bigint::BigInt;

use super::relation::{Vector, first_relation};
use super::{Polynomial, check_dimension, one};
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::Integers;
use crate::tasks;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    /// d/dx.
    Derivative,
    /// From n to n + 1.
    Shift,
}

pub(super) struct Module {
    action: Action,
    /// The image of each vector of the basis, over `denominator`: its nonzero entries.
    rows: Vec<Vec<(usize, Polynomial)>>,
    denominator: Polynomial,
}

impl Module {
    /// From the image of each vector of the basis.
    pub(super) fn new(
        z: &Integers,
        action: Action,
        images: impl Iterator<Item = Result<Vector>>,
    ) -> Result<Self> {
        let (mut sparse, mut denominator) = (Vec::new(), one(z));
        for image in images {
            let Vector {
                entries,
                denominator: own,
            } = image?;
            denominator = denominator.checked_mul(&denominator.gcd_with_cofactors(&own).2)?;
            let nonzero = entries
                .into_iter()
                .enumerate()
                .filter(|(_, p)| !p.is_zero());
            sparse.push((Vec::from_iter(nonzero), own));
        }
        let mut rows = Vec::new();
        for (row, own) in sparse {
            let factor = denominator.div_exact(&own)?;
            rows.push(row.into_iter().map(|(j, p)| (j, p * &factor)).collect());
        }
        Ok(Self {
            action,
            rows,
            denominator,
        })
    }

    /// The space of a solution of this equation, whose basis is the solution and its images.
    pub(super) fn companion(action: Action, equation: &[Polynomial]) -> Result<Self> {
        let z = equation[0].ring();
        let order = check_dimension(z, equation.len() - 1)?;
        let image = |i| match i < order {
            true => Ok(Vector::unit(z, order, i)),
            false => Vector::new(equation[..order].to_vec(), -&equation[order]),
        };
        Self::new(z, action, (1..=order).map(image))
    }

    /// A vector of the basis, or zero if `at` is past the end.
    pub(super) fn unit(&self, at: usize) -> Vector {
        Vector::unit(self.denominator.ring(), self.rows.len(), at)
    }

    fn image(&self, of: usize) -> Vector {
        let Vector { mut entries, .. } = self.unit(usize::MAX);
        self.rows[of]
            .iter()
            .for_each(|(j, p)| entries[*j] = p.clone());
        let denominator = self.denominator.clone();
        Vector {
            entries,
            denominator,
        }
    }

    /// The equation of the sum of the first vectors of two bases.
    pub(super) fn equation_of_sum(&self, other: &Self) -> Result<Vec<Polynomial>> {
        let (z, [m, n]) = (self.denominator.ring(), [self, other].map(|a| a.rows.len()));
        check_dimension(z, m + n)?;
        let first = (0..m).map(|i| self.image(i).joined(&other.unit(n)));
        let second = (0..n).map(|j| self.unit(m).joined(&other.image(j)));
        let both = Self::new(z, self.action, first.chain(second))?;
        both.equation(self.unit(0).joined(&other.unit(0))?, 1)
    }

    /// The same for their product.
    pub(super) fn equation_of_product(&self, other: &Self) -> Result<Vec<Polynomial>> {
        let (z, n) = (self.denominator.ring(), other.rows.len());
        let image = |at: usize| {
            let (i, j) = (at / n, at % n);
            match self.action {
                Action::Shift => self.image(i).tensor(&other.image(j)),
                Action::Derivative => (self.image(i).tensor(&other.unit(j))?)
                    .plus(&self.unit(i).tensor(&other.image(j))?),
            }
        };
        let dimension = check_dimension(z, self.rows.len() * n)?;
        let both = Self::new(z, self.action, (0..dimension).map(image))?;
        both.equation(both.unit(0), 1)
    }

    /// The entries times the matrix, without its denominator.
    fn mapped(&self, entries: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let mut sums = self.unit(usize::MAX).entries;
        for (entry, row) in entries.iter().zip(&self.rows) {
            for (j, p) in row {
                tasks::checkpoint(1 << 8);
                sums[*j] = &sums[*j] + entry.checked_mul(p)?;
            }
        }
        Ok(sums)
    }

    /// The image of an element.
    pub(super) fn apply(&self, element: &Vector) -> Result<Vector> {
        let (entries, q, d) = (&element.entries, &element.denominator, &self.denominator);
        if self.action == Action::Shift {
            let next = |p: &Polynomial| p.taylor_shift(&BigInt::ONE);
            let shifted = entries.iter().map(next).collect::<Result<Vec<_>>>()?;
            return Vector::new(self.mapped(&shifted)?, next(q)?.checked_mul(d)?);
        }
        // With q'/q = t/s, the image of v/q is (s·v' - t·v)/(q·s) + v·M/(q·d).
        let (_, s, t) = q.gcd_with_cofactors(&q.derivative());
        let own = entries.iter().map(|v| &s * v.derivative() - &t * v);
        let parts = [
            (own.collect(), s.clone()),
            (self.mapped(entries)?, d.clone()),
        ];
        let [a, b] = parts.map(|(entries, denominator)| Vector {
            entries,
            denominator,
        });
        a.plus(&b)?.scaled(&Poly::from_integers(q.ring(), [1]), q)
    }

    /// The relation of least order between an element and its images under the powers of the action
    /// that are multiples of `stride`.
    pub(super) fn equation(&self, element: Vector, stride: usize) -> Result<Vec<Polynomial>> {
        first_relation(element, &|_, last| {
            (1..stride).try_fold(self.apply(last)?, |image, _| self.apply(&image))
        })
    }
}
