//! Texts that have been recognised and checked, and await the choice of a ring.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::cells::Span;
use super::domain::{Domain, Residues, Sparse};
use super::evaluate::Evaluator;
use super::source::{Source, surplus};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::Ring;

#[derive(Clone, Debug)]
pub(super) enum Body {
    Expression(Span),
    /// From the constant term up.
    Coefficients(Vec<Span>),
}

/// The text of a polynomial or a number, from [`Reader::polynomial`](super::Reader::polynomial)
/// or [`Reader::bivariate`](super::Reader::bivariate).
///
/// Each way to evaluate it fails with [`Error::RingMismatch`] if the text carries another
/// modulus, with [`Error::Parse`] where a part has no value, as in `1/0`, and with
/// [`Error::LimitExceeded`].
///
/// ```
/// use bezout::Zn;
/// use bezout::text::Reader;
///
/// let text = Reader::new()?.polynomial("Mod(3, 7)*y^2 - 1")?;
/// assert_eq!((text.variable(), text.modulus()), (Some("y"), Some(&7.into())));
/// assert_eq!(text.over(&Zn::new(7)?)?.coefficients(), [6, 0, 3]);
/// assert!(text.over(&Zn::new(11)?).is_err());
///
/// let number = Reader::new()?.polynomial("2^10^18")?;
/// assert!(number.is_number());
/// assert_eq!(number.residue(&7.into())?, 2.into());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolyText {
    pub(super) source: Source,
    pub(super) body: Body,
}

impl PolyText {
    /// The first variable, if the text names any.
    pub fn variable(&self) -> Option<&str> {
        self.source.variables.first().map(String::as_str)
    }

    /// The variables, in the order in which they first appear.
    pub fn variables(&self) -> &[String] {
        &self.source.variables
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus()
    }

    /// Whether it is written as a number: with no variable, and not as a list of coefficients.
    pub fn is_number(&self) -> bool {
        matches!(self.body, Body::Expression(_)) && self.variable().is_none()
    }

    /// The polynomial over `ring`. All of the text but its exponents is evaluated there, so each
    /// divisor must be a unit.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Poly<R>> {
        self.source.check_over(ring)?;
        match &self.body {
            Body::Coefficients(cells) => Ok(Poly::new(ring, self.source.list(ring, cells)?)),
            Body::Expression(_) => ring.dense(self.terms(ring)?),
        }
    }

    /// The polynomial over Q.
    pub fn over_rationals(&self) -> Result<RationalPoly> {
        self.source.check_ring(&BigInt::ZERO)?;
        (self.source.rationals()).dense(self.terms(self.source.rationals())?)
    }

    /// The number in [0, `modulus`) that the text stands for, evaluated modulo `modulus`.
    ///
    /// # Errors
    /// Also [`Error::ModulusTooSmall`], and [`Error::InvalidArgument`] unless it is a constant.
    pub fn residue(&self, modulus: &BigInt) -> Result<BigInt> {
        if *modulus < 2.into() {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        self.source.check_ring(modulus)?;
        let z = &self.source.z;
        match self.terms(Residues { z, modulus })?.pop() {
            None => Ok(BigInt::ZERO),
            Some((0, residue)) => Ok(residue),
            Some(_) => Err(Error::invalid("expected a number, found a polynomial")),
        }
    }

    pub(super) fn check_univariate(&self) -> Result<()> {
        match self.variables() {
            [_, second, ..] => Err(Error::invalid(surplus(second, &self.variables()[..1]))),
            _ => Ok(()),
        }
    }

    pub(super) fn terms<D: Domain>(&self, domain: D) -> Result<Sparse<D>> {
        self.check_univariate()?;
        match &self.body {
            Body::Expression(span) => {
                Evaluator::new(&self.source.text, domain).expression(span.clone())
            }
            Body::Coefficients(cells) => {
                let scalars = self.source.list(domain.clone(), cells)?;
                let terms = scalars.into_iter().enumerate();
                Ok(terms.filter(|(_, c)| !domain.is_zero(c)).collect())
            }
        }
    }
}

/// The text of a vector or a sequence, from [`Reader::vector`](super::Reader::vector).
///
/// Evaluating it fails as for a [`PolyText`].
///
/// ```
/// use bezout::Zn;
/// use bezout::text::Reader;
///
/// let text = Reader::new()?.vector("[1/2, -1, 2^10]")?;
/// assert_eq!(text.over(&Zn::new(7)?)?, [4, 6, 2]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VectorText {
    pub(super) source: Source,
    pub(super) cells: Vec<Span>,
    pub(super) first_index: Option<i64>,
}

impl VectorText {
    /// The index beside the first term, if the text is a b-file.
    pub fn first_index(&self) -> Option<i64> {
        self.first_index
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus()
    }

    /// The entries in `ring`.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Vec<R::Elem>> {
        self.source.check_over(ring)?;
        self.source.list(ring, &self.cells)
    }

    /// The entries in Q.
    pub fn over_rationals(&self) -> Result<Vec<BigRational>> {
        self.source.check_ring(&BigInt::ZERO)?;
        self.source.list(self.source.rationals(), &self.cells)
    }
}
