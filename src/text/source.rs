//! A clean text, surveyed for its variables and its modulus before any of it is evaluated.

use num_bigint::BigInt;
use num_traits::Zero;

use super::cells::{Span, is_integer};
use super::decode::{fault, fault_of, quote};
use super::domain::{Domain, Rationals};
use super::evaluate::Evaluator;
use super::numeral::is_number;
use super::parser::{Functions, Operation, parse_calls};
use crate::engine::Engine;
use crate::error::{Error, ParseCause, Result};
use crate::limits::Limits;
use crate::ring::{Integers, Ring};

/// The most names in a series or in a system of equations.
pub(super) const MOST_NAMES: usize = 1 << 12;

/// A clean text, and what it says about its ring.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(super) text: String,
    pub(super) z: Integers,
    /// In the order in which they first appear.
    pub(super) variables: Vec<String>,
    modulus: Option<BigInt>,
    /// The name that stands for a field's generator, and so for no variable.
    pub(super) generator: Option<String>,
    pub(super) names_generator: bool,
}

impl Source {
    pub(crate) fn new(text: String, engine: &Engine) -> Self {
        Self {
            text,
            z: Integers::with_engine(engine),
            variables: Vec::new(),
            modulus: None,
            generator: None,
            names_generator: false,
        }
    }

    pub(super) fn limits(&self) -> &Limits {
        Ring::engine(&self.z).limits()
    }

    pub(crate) fn modulus(&self) -> Option<&BigInt> {
        self.modulus.as_ref()
    }

    pub(super) fn rationals(&self) -> Rationals {
        Rationals(self.z.clone())
    }

    /// Checks the syntax of a part, and notes its modulus and at most `most` variables.
    pub(crate) fn survey(&mut self, part: Span, most: usize) -> Result<()> {
        self.survey_calls(part, most, None)
    }

    /// The same, for a text that may call functions.
    pub(super) fn survey_calls(
        &mut self,
        part: Span,
        most: usize,
        functions: Functions,
    ) -> Result<()> {
        if is_number(&self.text[part.clone()]) {
            return Ok(());
        }
        let mut moduli = Evaluator::new(&self.text, self.rationals());
        let (text, limits) = (&self.text, Ring::engine(&self.z).limits());
        parse_calls(text, part, limits, functions, |step| {
            let refuse = |reason: String| Err(fault(text, step.at, reason));
            match step.operation {
                Operation::Variable(name) if self.generator.as_deref() == Some(name) => {
                    self.names_generator = true;
                    Ok(())
                }
                Operation::Variable(name) if is_run_together(name, self.generator.as_deref()) => {
                    let name = quote(name);
                    refuse(format!("{name} may be a variable or a product; write *"))
                }
                Operation::Variable(name) if self.variables.iter().any(|known| known == name) => {
                    Ok(())
                }
                Operation::Variable(name) if self.variables.len() < most => {
                    self.variables.push(name.into());
                    Ok(())
                }
                Operation::Variable(name) => {
                    let reason = surplus(name, &self.variables);
                    Err(fault_of(ParseCause::Variable, text, step.at, reason))
                }
                Operation::Modulus => {
                    note_modulus(&mut self.modulus, moduli.modulus(step)?).or_else(refuse)
                }
                _ if step.place.in_modulus => moduli.step(step),
                _ => Ok(()),
            }
        })
    }

    /// Surveys the cells of a list, and the modulus in its header if it has one.
    pub(super) fn survey_list(&mut self, modulus: Option<Span>, cells: &[Span]) -> Result<()> {
        if let Some(cell) = modulus {
            let modulus = Evaluator::new(&self.text, self.rationals()).scalar(cell.clone())?;
            note_modulus(&mut self.modulus, modulus.into_raw().0)
                .map_err(|reason| fault(&self.text, cell.start, reason))?;
        }
        for cell in cells {
            let written = &self.text[cell.clone()];
            if let [b'(', b'0'..=b'9', .., b')'] = written.as_bytes()
                && is_number(&written[1..written.len() - 1])
            {
                let reason =
                    "spreadsheets write negative numbers in brackets; write a sign instead";
                return Err(fault(&self.text, cell.start, reason));
            } else if !is_integer(written) {
                self.survey(cell.clone(), 0)?;
            }
        }
        Ok(())
    }

    /// Fails if the text carries a modulus or names a generator that `ring` does not have.
    pub(super) fn check_over<R: Ring>(&self, ring: &R) -> Result<()> {
        self.check_generator(ring.named_generator().map(|(name, _)| name))?;
        self.check_modulus(&ring.characteristic())
    }

    /// The same for Z, Q or Z/n.
    pub(super) fn check_ring(&self, characteristic: &BigInt) -> Result<()> {
        self.check_generator(None)?;
        self.check_modulus(characteristic)
    }

    fn check_generator(&self, known: Option<&str>) -> Result<()> {
        match &self.generator {
            Some(name) if self.names_generator && known != Some(name) => Err(Error::invalid(
                format!("the ring has no generator named {}", quote(name)),
            )),
            _ => Ok(()),
        }
    }

    fn check_modulus(&self, characteristic: &BigInt) -> Result<()> {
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

    /// The values of the cells of a vector, or of a list of coefficients.
    pub(super) fn list<D: Domain>(&self, domain: D, cells: &[Span]) -> Result<Vec<D::Scalar>> {
        (domain.engine().limits()).check_degree(cells.len().saturating_sub(1) as u128)?;
        self.scalars(domain, cells)
    }

    pub(super) fn scalars<D: Domain>(&self, domain: D, cells: &[Span]) -> Result<Vec<D::Scalar>> {
        let engine = domain.engine().clone();
        let limits = engine.limits();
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

/// Whether a name is the generator's beside one more letter, as `ax` is.
fn is_run_together(name: &str, generator: Option<&str>) -> bool {
    let is_letter = |rest: &str| rest.chars().count() == 1 && rest.starts_with(char::is_alphabetic);
    generator.is_some_and(|generator| {
        let rests = [name.strip_prefix(generator), name.strip_suffix(generator)];
        rests.into_iter().flatten().any(is_letter)
    })
}

/// What to say of a variable that is one too many.
pub(super) fn surplus(name: &str, known: &[String]) -> String {
    let known: Vec<_> = known.iter().map(|name| quote(name)).collect();
    match (quote(name), known.join(" and ")) {
        (name, _) if known.is_empty() => format!("expected a number, found {name}"),
        (name, first) if known.len() == 1 => format!("a second variable {name} after {first}"),
        (name, both) if known.len() == 2 => format!("a third variable {name} after {both}"),
        (name, _) => format!("{name} is a name too many, after {} others", known.len()),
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
