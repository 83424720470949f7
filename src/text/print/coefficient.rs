//! A coefficient or an entry, ready to print: a fraction, or an element of an extension field.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Format, Fraction, Printer};
use crate::extension::InGenerator;
use crate::ring::Ring;

pub(crate) enum Coefficient<'a> {
    Number(Fraction<'a>),
    /// A name, and the natural coefficients of a polynomial in it, of degree 1 or more.
    Polynomial(&'a str, Vec<BigInt>),
}

impl<'a> From<Fraction<'a>> for Coefficient<'a> {
    fn from(number: Fraction<'a>) -> Self {
        Self::Number(number)
    }
}

impl<'a> Coefficient<'a> {
    /// For a canonical element.
    pub(crate) fn of<R: Ring>(ring: &'a R, value: &'a R::Elem) -> Self {
        match ring.named_generator() {
            Some((name, _)) => Self::polynomial(name, ring.coordinates(value)),
            None => Self::Number((ring.lift(value), None)),
        }
    }

    /// For a user's element.
    pub(crate) fn of_any<R: Ring>(ring: &'a R, value: &R::Elem) -> Self {
        let mut value = [value.clone()];
        ring.canonicalize(&mut value);
        let name = ring.named_generator().map_or("", |(name, _)| name);
        Self::polynomial(name, ring.coordinates(&value[0]))
    }

    fn polynomial(name: &'a str, mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        match coefficients.len() {
            ..=1 => Self::Number((Cow::Owned(coefficients.pop().unwrap_or_default()), None)),
            _ => Self::Polynomial(name, coefficients),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Number((top, _)) if top.is_zero())
    }

    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Self::Number((top, None)) if top.is_one())
    }

    /// Whether it is negative, and its absolute value.
    pub(crate) fn without_sign(self) -> (bool, Self) {
        match self {
            Self::Number((top, bottom)) if top.is_negative() => {
                (true, Self::Number((Cow::Owned(-top.into_owned()), bottom)))
            }
            other => (false, other),
        }
    }
}

impl Printer {
    /// This printer, or over an extension field one whose output reads back.
    pub(crate) fn over<R: Ring>(&self, ring: &R) -> Cow<'_, Self> {
        let Some((name, _)) = ring.named_generator() else {
            return Cow::Borrowed(self);
        };
        let mut printer = self.clone().with_format(Format::Gp);
        let is_free = |other: &&str| *other != name && self.variables.iter().all(|v| v != other);
        if let Some(clash) = printer.variables.iter_mut().find(|v| *v == name) {
            *clash = ["t", "u", "v"]
                .into_iter()
                .find(is_free)
                .unwrap_or("w")
                .into();
        }
        Cow::Owned(printer)
    }

    /// A coefficient that stands alone, or last in a sum.
    pub(crate) fn entry(&self, f: &mut Formatter, coefficient: &Coefficient) -> fmt::Result {
        match coefficient {
            Coefficient::Number(number) => self.number(f, number),
            Coefficient::Polynomial(name, sum) => write!(f, "{}", InGenerator(name, sum)),
        }
    }

    /// A coefficient before a `*`: in brackets, if it is a sum.
    pub(crate) fn multiplier(&self, f: &mut Formatter, coefficient: &Coefficient) -> fmt::Result {
        let is_sum = matches!(coefficient, Coefficient::Polynomial(_, coefficients)
            if coefficients.iter().filter(|c| !c.is_zero()).count() > 1);
        f.write_str(if is_sum { "(" } else { "" })?;
        self.entry(f, coefficient)?;
        f.write_str(if is_sum { ")" } else { "" })
    }
}
