//! The kinds of equation, and an equation that has been guessed.

use std::fmt;

use crate::poly::Poly;
use crate::ring::Ring;
use crate::text::{Printer, shifted_term};

/// A kind of equation for the terms a(0), a(1), ..., or for their series y = Σ a(n)·x^n.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Σ p_i(n)·a(n+i) = 0.
    Recurrence,
    /// The same, of order at most 1: the ratio of consecutive terms is a rational function of n.
    Hypergeometric,
    /// Σ p_i(x)·y⁽ⁱ⁾ = 0.
    Differential,
    /// Σ p_i(x)·yⁱ = 0. Its order is its degree in y.
    Algebraic,
}

impl Kind {
    pub(super) fn is_recurrence(self) -> bool {
        matches!(self, Self::Recurrence | Self::Hypergeometric)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Recurrence => "recurrence",
            Self::Hypergeometric => "hypergeometric term",
            Self::Differential => "differential equation",
            Self::Algebraic => "algebraic equation",
        }
    }
}

/// An equation that holds on all the terms given, and is a guess for those that follow.
///
/// Over a finite field its last coefficient is monic. Over Q its coefficients are integers without a
/// common factor, and the last has a positive leading one. It prints in the form in which
/// [recurrences](crate::sequence::Recurrence) and
/// [other equations](crate::text::Reader::equations) are read.
#[derive(Clone, Debug, PartialEq)]
pub struct Guess<R: Ring> {
    pub(super) kind: Kind,
    /// The last is not zero.
    pub(super) coefficients: Vec<Poly<R>>,
    pub(super) used: usize,
    pub(super) confirmed: usize,
}

impl<R: Ring> Guess<R> {
    /// The kind of equation.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The polynomials p_0, p_1, ... of its [`Kind`]. The last is not zero.
    pub fn coefficients(&self) -> &[Poly<R>] {
        &self.coefficients
    }

    /// The index of the last of those.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Their greatest degree.
    pub fn degree(&self) -> usize {
        (self.coefficients.iter().filter_map(Poly::degree).max()).unwrap_or(0)
    }

    /// The number of first terms from which the equation was found.
    pub fn terms_used(&self) -> usize {
        self.used
    }

    /// The number of later terms, which had no part in finding it and obey it.
    pub fn terms_confirmed(&self) -> usize {
        self.confirmed
    }

    /// What p_`i` multiplies.
    fn unknown(&self, i: usize) -> String {
        match (self.kind, i) {
            (Kind::Algebraic, 0) => String::new(),
            (Kind::Algebraic, 2..) => format!("y^{i}"),
            (Kind::Algebraic, _) => "y".into(),
            (Kind::Differential, _) => format!("y{}", "'".repeat(i)),
            _ => shifted_term(i),
        }
    }
}

impl<R: Ring> fmt::Display for Guess<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let variable = if self.kind.is_recurrence() { "n" } else { "x" };
        let printer = Printer::with_engine(self.coefficients[0].ring().engine());
        (printer.with_variable(variable))
            .combination(f, &self.coefficients, |i| self.unknown(i))?;
        f.write_str(" = 0")
    }
}
