//! The finite rings that a command can work in. One generic body serves them all.

use std::fmt::Display;

use bezout::text::Printer;
use bezout::{BigZn, FiniteField, Fq, Zn};

use crate::failure::Outcome;
use crate::session::Session;

/// A finite ring, as the options and operands name it.
#[derive(Clone)]
pub enum Finite {
    Word(Zn),
    Big(BigZn),
    Extension(Fq),
}

/// One of those that are Z/n.
pub enum Residual {
    Word(Zn),
    Big(BigZn),
}

/// `with_ring!(finite, |ring| body)` evaluates the body with a reference to the ring itself.
macro_rules! with_ring {
    ($finite:expr, |$ring:ident| $body:expr) => {
        match &$finite {
            $crate::rings::Finite::Word($ring) => $body,
            $crate::rings::Finite::Big($ring) => $body,
            $crate::rings::Finite::Extension($ring) => $body,
        }
    };
}

/// The same for a [`Residual`].
macro_rules! with_residues {
    ($residual:expr, |$ring:ident| $body:expr) => {
        match &$residual {
            $crate::rings::Residual::Word($ring) => $body,
            $crate::rings::Residual::Big($ring) => $body,
        }
    };
}

pub(crate) use {with_residues, with_ring};

/// What the program needs of a finite ring.
pub trait Scalars: FiniteField + 'static {
    /// An element, as text.
    fn show<'a>(&'a self, printer: &'a Printer, a: &'a Self::Elem) -> impl Display + 'a;
}

impl Scalars for Zn {
    fn show<'a>(&'a self, _: &'a Printer, a: &'a u64) -> impl Display + 'a {
        a
    }
}

impl Scalars for BigZn {
    fn show<'a>(&'a self, printer: &'a Printer, a: &'a Self::Elem) -> impl Display + 'a {
        printer.integer(&a.into()).to_string()
    }
}

impl Session {
    /// The ring of the coefficients, if it is finite.
    pub fn finite_ring(&self) -> Outcome<Option<Finite>> {
        if let Some(field) = self.extension() {
            return Ok(Some(Finite::Extension(field)));
        }
        Ok(self.residue_ring()?.map(|ring| match ring {
            Residual::Word(ring) => Finite::Word(ring),
            Residual::Big(ring) => Finite::Big(ring),
        }))
    }

    /// The ring of `--mod` alone. A command that asks only for this refuses `--ext`.
    pub fn residue_ring(&self) -> Outcome<Option<Residual>> {
        let Some(modulus) = &self.notation.modulus else {
            return Ok(None);
        };
        if let Ok(word) = u64::try_from(modulus) {
            return Ok(Some(Residual::Word(Zn::with_engine(word, &self.engine)?)));
        }
        // One ring serves the whole command, so that its modulus is tested for primality once.
        let ring = BigZn::with_engine(modulus, &self.engine)?;
        Ok(Some(Residual::Big(
            self.big_ring.get_or_init(|| ring).clone(),
        )))
    }
}
