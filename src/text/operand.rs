//! Texts that have been recognised and checked, and await the choice of a ring.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::decode::{fault, quote};
use super::domain::{Domain, Rationals, Residues, Sparse};
use super::evaluate::Evaluator;
use super::layout::Span;
use super::numeral::is_number;
use super::parser::{Operation, parse};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};

/// A clean text, and what it says about its ring.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub(super) text: String,
    z: Integers,
    variable: Option<String>,
    modulus: Option<BigInt>,
}

impl Source {
    pub(super) fn new(text: String, engine: &Engine) -> Self {
        Self {
            text,
            z: Integers::with_engine(engine),
            variable: None,
            modulus: None,
        }
    }

    fn rationals(&self) -> Rationals {
        Rationals(self.z.clone())
    }

    /// Checks the syntax of a part, and notes its variable and its modulus.
    pub(super) fn survey(&mut self, part: Span, allows_variable: bool) -> Result<()> {
        if is_number(&self.text[part.clone()]) {
            return Ok(());
        }
        let mut moduli = Evaluator::new(&self.text, self.rationals());
        let (text, limits) = (&self.text, Ring::engine(&self.z).limits());
        parse(text, part, limits, |step| {
            let refuse = |reason: String| Err(fault(text, step.at, reason));
            match (step.operation, &self.variable) {
                (Operation::Variable(name), _) if !allows_variable => {
                    refuse(format!("expected a number, found {}", quote(name)))
                }
                (Operation::Variable(name), Some(first)) if name != first => {
                    let (name, first) = (quote(name), quote(first));
                    refuse(format!("a second variable {name} after {first}"))
                }
                (Operation::Variable(name), None) => {
                    self.variable = Some(name.into());
                    Ok(())
                }
                (Operation::Modulus, _) => {
                    note_modulus(&mut self.modulus, moduli.modulus(step)?).or_else(refuse)
                }
                _ if step.place.in_modulus => moduli.step(step),
                _ => Ok(()),
            }
        })
    }

    /// Notes the modulus in the header of FLINT's format.
    pub(super) fn survey_modulus(&mut self, cell: Span) -> Result<()> {
        let modulus = Evaluator::new(&self.text, self.rationals()).scalar(cell.clone())?;
        note_modulus(&mut self.modulus, modulus.into_raw().0)
            .map_err(|reason| fault(&self.text, cell.start, reason))
    }

    /// Fails if the text carries a modulus other than `characteristic`.
    fn check_ring(&self, characteristic: &BigInt) -> Result<()> {
        let name = |n: &BigInt| match n.is_zero() {
            true => "Z".into(),
            false => format!("Z/{}", self.z.to_decimal(n)).into(),
        };
        match &self.modulus {
            Some(modulus) if modulus != characteristic => Err(Error::RingMismatch {
                left: name(modulus),
                right: name(characteristic),
            }),
            _ => Ok(()),
        }
    }

    fn scalars<D: Domain>(&self, domain: D, cells: &[Span]) -> Result<Vec<D::Scalar>> {
        let engine = domain.engine().clone();
        let limits = engine.limits();
        limits.check_degree(cells.len().saturating_sub(1) as u128)?;
        let (mut evaluator, mut bits) = (Evaluator::new(&self.text, domain), 0);
        let mut values = Vec::with_capacity(cells.len());
        for cell in cells {
            let value = evaluator.scalar(cell.clone())?;
            bits += u128::from(evaluator.domain().bits(&value));
            limits.check_bits(bits)?;
            values.push(value);
        }
        Ok(values)
    }
}

fn note_modulus(noted: &mut Option<BigInt>, modulus: BigInt) -> std::result::Result<(), String> {
    if modulus < 2.into() {
        return Err(Error::ModulusTooSmall { least: 2 }.to_string());
    }
    if noted
        .replace(modulus)
        .is_some_and(|first| Some(first) != *noted)
    {
        return Err("this modulus differs from the one before it".into());
    }
    Ok(())
}

#[derive(Clone, Debug)]
pub(super) enum Body {
    Expression(Span),
    /// From the constant term up.
    Coefficients(Vec<Span>),
}

/// The text of a polynomial or a number, from [`Reader::polynomial`](super::Reader::polynomial).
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
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolyText {
    pub(super) source: Source,
    pub(super) body: Body,
}

impl PolyText {
    /// The variable, if the text names one.
    pub fn variable(&self) -> Option<&str> {
        self.source.variable.as_deref()
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus.as_ref()
    }

    /// Whether it is written as a number: with no variable, and not as a list of coefficients.
    pub fn is_number(&self) -> bool {
        matches!(self.body, Body::Expression(_)) && self.variable().is_none()
    }

    /// The polynomial over `ring`. All of the text but its exponents is evaluated there, so each
    /// divisor must be a unit.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Poly<R>> {
        self.source.check_ring(&ring.characteristic())?;
        match &self.body {
            Body::Coefficients(cells) => Ok(Poly::new(ring, self.source.scalars(ring, cells)?)),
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

    fn terms<D: Domain + Clone>(&self, domain: D) -> Result<Sparse<D>> {
        match &self.body {
            Body::Expression(span) => {
                Evaluator::new(&self.source.text, domain).expression(span.clone())
            }
            Body::Coefficients(cells) => {
                let scalars = self.source.scalars(domain.clone(), cells)?;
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
}

impl VectorText {
    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus.as_ref()
    }

    /// The entries in `ring`.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Vec<R::Elem>> {
        self.source.check_ring(&ring.characteristic())?;
        self.source.scalars(ring, &self.cells)
    }

    /// The entries in Q.
    pub fn over_rationals(&self) -> Result<Vec<BigRational>> {
        self.source.check_ring(&BigInt::ZERO)?;
        self.source.scalars(self.source.rationals(), &self.cells)
    }
}
