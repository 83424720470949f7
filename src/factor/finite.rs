//! Factoring polynomials over a finite field: the stages in order, and the named algorithms.

use super::Factorization;
use super::setting::{Dense, Setting};
use super::squarefree::Parts;
use crate::error::{Error, Result};
use crate::poly::{BinaryPoly, Poly};
use crate::ring::{FiniteField, Ring};

/// A named algorithm for factoring over a field of q elements. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FactorAlgorithm {
    /// Kaltofen and Shoup's baby steps and giant steps sort the factors by degree, and Cantor and
    /// Zassenhaus's splitting parts them: O(n + log q) products and O(√n) compositions.
    KaltofenShoup,
    /// The same, but one degree at a time, each by a q-th power: O(n log q) products.
    CantorZassenhaus,
    /// Berlekamp's, by the kernel of an n × n matrix: O(n³) operations and O(n + log q) products.
    Berlekamp,
}

pub(super) fn check_nonzero<'a, R: Ring>(f: &'a Poly<R>, reason: &str) -> Result<&'a R::Elem> {
    f.coefficients()
        .last()
        .ok_or_else(|| Error::invalid(reason))
}

impl<R: FiniteField> Setting<'_, R> {
    /// The factors of a monic squarefree polynomial.
    fn factors(&mut self, f: Dense<R>, algorithm: FactorAlgorithm) -> Result<Vec<Dense<R>>> {
        if f.len() == 2 {
            return Ok(vec![f]);
        }
        let (ring, f) = (self.ring, self.reduction(&f));
        let xq = self.frobenius(&f);
        let products = match algorithm {
            FactorAlgorithm::KaltofenShoup => self.distinct_degree(&f, &xq)?,
            FactorAlgorithm::CantorZassenhaus => self.degree_by_degree(&f, &xq)?,
            FactorAlgorithm::Berlekamp => return self.berlekamp(&f, &xq),
        };
        let mut factors = Vec::new();
        for (product, degree) in products {
            if degree == 1 && product.len() > 2 {
                let roots = self.roots(product, true)?;
                factors.extend(roots.iter().map(|root| vec![ring.neg(root), ring.one()]));
            } else {
                factors.append(&mut self.equal_degree(product, &xq, degree)?);
            }
        }
        Ok(factors)
    }
}

impl<R: FiniteField> Poly<R> {
    /// Puts in order what `refine` makes of the squarefree parts.
    fn decompose(
        &self,
        refine: impl FnOnce(&mut Setting<R>, Parts<R>) -> Result<Parts<R>>,
    ) -> Result<Factorization<Self, R::Elem>> {
        let (ring, mut setting) = (self.ring(), Setting::new(self.ring())?);
        let constant = check_nonzero(self, "the zero polynomial has no factorization")?;
        let parts = setting.squarefree(&setting.monic(self.coefficients().to_vec())?)?;
        let mut parts = refine(&mut setting, parts)?;
        parts.sort_unstable_by(|(f, _), (g, _)| {
            let from_the_top = f.iter().zip(g).rev().map(|(a, b)| ring.compare(a, b));
            let mut orders = std::iter::once(f.len().cmp(&g.len())).chain(from_the_top);
            orders
                .find(|order| order.is_ne())
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        let factors = parts
            .into_iter()
            .map(|(f, e)| (Self::from_canonical(ring, f), e));
        Ok(Factorization::new(constant.clone(), factors.collect()))
    }

    /// The squarefree decomposition: for each multiplicity that occurs, the product of the monic
    /// irreducible factors that have it. It costs O(M(n) log n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(3)?, vec![0, 2, 0, 0, 0, 0, 0, 1]);
    /// assert_eq!(f.squarefree()?.to_string(), "(x) * (x^2 + 2)^3");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for the zero polynomial.
    pub fn squarefree(&self) -> Result<Factorization<Self, R::Elem>> {
        self.decompose(|_, parts| Ok(parts))
    }

    /// The leading coefficient and the monic irreducible factors, at the expected cost of
    /// [`FactorAlgorithm::KaltofenShoup`].
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(7)?, vec![5, 0, 0, 0, 2]);
    /// assert_eq!(f.factor()?.to_string(), "2 * (x + 1) * (x + 6) * (x^2 + 1)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for the zero polynomial.
    pub fn factor(&self) -> Result<Factorization<Self, R::Elem>> {
        let (ring, f) = (self.ring(), self.coefficients());
        if let Some(packing) = ring.packing(f.len()) {
            let factors = packing.factor(f).into_iter();
            let factors = factors.map(|(f, e)| (Self::from_canonical(ring, f), e));
            return Ok(Factorization::new(ring.one(), factors.collect()));
        }
        self.factor_by(FactorAlgorithm::KaltofenShoup)
    }

    /// The same, by a named algorithm.
    ///
    /// ```
    /// use bezout::factor::FactorAlgorithm;
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, (1..40).collect());
    /// assert_eq!(f.factor_by(FactorAlgorithm::Berlekamp)?, f.factor()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`factor`](Self::factor); [`Error::LimitExceeded`] if Berlekamp's matrix is past
    /// the limit on bits.
    pub fn factor_by(&self, algorithm: FactorAlgorithm) -> Result<Factorization<Self, R::Elem>> {
        self.decompose(|setting, parts| {
            let mut factors = Vec::new();
            for (part, multiplicity) in parts {
                factors.extend(
                    setting
                        .factors(part, algorithm)?
                        .into_iter()
                        .map(|f| (f, multiplicity)),
                );
            }
            Ok(factors)
        })
    }
}

impl BinaryPoly {
    /// The constant 1 and the irreducible factors, in ascending order as binary numbers. It is
    /// expected to cost O(n) products.
    ///
    /// ```
    /// use bezout::BinaryPoly;
    ///
    /// // x⁴ + x³ + x + 1 = (x + 1)² (x² + x + 1)
    /// let found = BinaryPoly::new(vec![0b11011])?.factor()?;
    /// let expected = [(BinaryPoly::new(vec![0b11])?, 2), (BinaryPoly::new(vec![0b111])?, 1)];
    /// assert_eq!(found.factors(), expected);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the zero polynomial.
    pub fn factor(&self) -> Result<Factorization<Self, u64>> {
        if self.is_zero() {
            return Err(Error::invalid("the zero polynomial has no factorization"));
        }
        let factors = self.binary().factor(self.words()).into_iter();
        let factors = factors.map(|(words, e)| (self.sibling(words), e));
        Ok(Factorization::new(1, factors.collect()))
    }
}
