//! The differential equations of an algebraic series y, and of f(y) for a D-finite f.
//!
//! The derivative y' = -P_x/P_y lies in Q(x)\[y\]/P. So the products y^i·f^(j)(y) span a space that
//! is closed under the derivative: Comtet, "Calcul pratique des coefficients de Taylor d'une
//! fonction algébrique" (1964).

use num_traits::Zero;

use super::module::{Action, Module};
use super::relation::{Vector, first_relation};
use super::series::listed;
use super::{AlgebraicSeries, DFinite, Polynomial, check_dimension, make_primitive, one};
use crate::bivariate::Bivariate;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::Integers;

/// The algebra Q(x)\[y\]/P, with the basis 1, y, y², ..., by the coefficients of a squarefree P.
struct Algebra<'a>(&'a [Polynomial]);

impl Algebra<'_> {
    fn z(&self) -> &Integers {
        self.0[0].ring()
    }

    fn degree(&self) -> usize {
        self.0.len() - 1
    }

    /// a·y + c.
    fn step(&self, a: &Vector, c: &Polynomial) -> Result<Vector> {
        let (leading, top) = (&self.0[self.degree()], &a.entries[self.degree() - 1]);
        let constant = c.checked_mul(&a.denominator)?;
        let shifted = std::iter::once(&constant)
            .chain(&a.entries)
            .zip(&self.0[..self.degree()]);
        let entries =
            shifted.map(|(entry, p)| Ok(entry.checked_mul(leading)? - top.checked_mul(p)?));
        Vector::new(
            entries.collect::<Result<_>>()?,
            a.denominator.checked_mul(leading)?,
        )
    }

    fn times_y(&self, a: &Vector) -> Result<Vector> {
        self.step(a, &Poly::zero(self.z()))
    }

    /// The element with these coefficients of 1, y, y², ...
    fn element(&self, coefficients: impl DoubleEndedIterator<Item = Polynomial>) -> Result<Vector> {
        let zero = Vector::unit(self.z(), self.degree(), usize::MAX);
        coefficients
            .rev()
            .try_fold(zero, |sum, c| self.step(&sum, &c))
    }

    /// a/b, for a unit b.
    fn quotient(&self, a: &Vector, b: Vector) -> Result<Vector> {
        let mut relation = first_relation(b, &|i, last| match i < self.degree() {
            true => self.times_y(last),
            false => Ok(a.clone()),
        })?;
        let denominator = -relation.remove(self.degree());
        Vector::new(relation, denominator)
    }

    /// The images of y^i·f^(j)(y), for a solution f of `equation` whose leading coefficient is a
    /// unit at y. The vectors of one j lie together.
    fn module(&self, equation: &[Polynomial]) -> Result<Module> {
        let (z, degree, order) = (self.z(), self.degree(), equation.len() - 1);
        check_dimension(z, degree.saturating_mul(order))?;
        let row = |p: &Polynomial| {
            Bivariate::from_rows(
                z,
                p.coefficients()
                    .iter()
                    .map(|c| Poly::new(z, vec![c.clone()])),
            )
        };
        let by_x = Bivariate::from_rows(z, self.0.iter().map(|p| -p.derivative()));
        let by_y = (1..=degree).map(|j| self.0[j].scale(&j.into()));
        let by_y = Bivariate::from_rows(z, by_y);
        // y^i·y'·p(y)/q(y), for each i.
        let multiples = |p: &Polynomial, q: &Polynomial| -> Result<Vec<Vector>> {
            let (above, below) = (by_x.try_mul(&row(p))?, by_y.try_mul(&row(q))?);
            let [above, below] =
                [above, below].map(|f| self.element(f.coefficients().iter().cloned()));
            let mut all = vec![self.quotient(&above?, below?)?];
            for i in 1..degree {
                all.push(self.times_y(&all[i - 1])?);
            }
            Ok(all)
        };
        let slopes = multiples(&one(z), &one(z))?;
        let lower = equation[..order]
            .iter()
            .map(|p| multiples(&-p, &equation[order]));
        let lower = lower.collect::<Result<Vec<_>>>()?;
        let image = |at: usize| {
            let (j, i) = (at / degree, at % degree);
            let placed = |block: usize, a: &Vector| Vector::unit(z, order, block).tensor(a);
            let factor = Poly::from_integers(z, [i]);
            let own = placed(j, &slopes[i.saturating_sub(1)].scaled(&factor, &one(z))?)?;
            match j + 1 < order {
                true => own.plus(&placed(j + 1, &slopes[i])?),
                false => (lower.iter().enumerate())
                    .try_fold(own, |sum, (t, all)| sum.plus(&placed(t, &all[i])?)),
            }
        };
        Module::new(z, Action::Derivative, (0..degree * order).map(image))
    }
}

impl AlgebraicSeries {
    /// The same series, by a differential equation. Its order is at most the degree of P in y.
    pub fn series(&self) -> Result<DFinite> {
        let algebra = Algebra(self.equation().coefficients());
        let z = algebra.z();
        let module = algebra.module(&[Poly::zero(z), one(z)])?;
        let y = algebra.times_y(&module.unit(0))?;
        DFinite::with_terms(module.equation(y, 1)?, &|len| self.expand(len))
    }
}

impl DFinite {
    /// The series f(y), for an algebraic y with y(0) = 0. Its order is at most that of f times the
    /// degree of the equation of y.
    ///
    /// ```
    /// use bezout::dfinite::{AlgebraicSeries, DFinite};
    /// use bezout::{Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let inner = AlgebraicSeries::from_fraction(&Poly::parse(&z, "x")?, &Poly::parse(&z, "1 - x")?)?;
    /// let found = DFinite::parse(&z, "exp(x)")?.compose(&inner)?;
    /// assert_eq!(found.to_string(), "(x^2 - 2*x + 1)*y' - y = 0; [1]");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless y(0) = 0.
    pub fn compose(&self, inner: &AlgebraicSeries) -> Result<Self> {
        let (z, curve) = (self.z(), inner.equation());
        if !inner.initial()[0].is_zero() {
            return Err(Error::no_solution(
                "the constant term of the inner series must be 0",
            ));
        }
        // The valuation of a root other than 0 is at most the degree in x.
        let len = curve.degree_x().unwrap_or(0) + 1;
        if self.is_zero() || listed(&inner.expand(len)?, len).iter().all(Zero::is_zero) {
            return Ok(Self::from_fraction(&one(z), &one(z))?.scale(&self.terms(1)?[0]));
        }
        // With the constant roots gone, every polynomial in y alone is a unit.
        let mut columns = curve.transpose()?.coefficients().to_vec();
        make_primitive(&mut columns)?;
        let curve = Bivariate::from_rows(z, columns).transpose()?;
        let module = Algebra(curve.coefficients()).module(&self.equation())?;
        Self::with_terms(module.equation(module.unit(0), 1)?, &|len| {
            self.expand(len)?.compose(&inner.expand(len)?)
        })
    }
}
