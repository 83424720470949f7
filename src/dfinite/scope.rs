//! Series and sequences in text: definitions by an equation, expressions, and identities.

use num_rational::BigRational;

use super::expression::Expression;
use super::series::{by_factorials, field};
use super::{AlgebraicSeries, DFinite, PRecursive};
use crate::bivariate::Bivariate;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring};
use crate::sequence::{Recurrence, index_name, sides};
use crate::text::Reader;
use crate::text::decode::{clean, quote};

/// What a text may define.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Object {
    /// A sequence with a recurrence.
    Sequence(PRecursive),
    /// A series with a differential equation.
    Series(DFinite),
    /// A series with an algebraic equation.
    Algebraic(AlgebraicSeries),
}

impl Object {
    /// The series, or the generating function of the sequence.
    pub fn series(&self) -> Result<DFinite> {
        match self {
            Self::Sequence(sequence) => sequence.series(),
            Self::Series(series) => Ok(series.clone()),
            Self::Algebraic(root) => root.series(),
        }
    }

    /// The sequence, or the coefficients of the series.
    pub fn sequence(&self) -> Result<PRecursive> {
        match self {
            Self::Sequence(sequence) => Ok(sequence.clone()),
            _ => self.series()?.sequence(),
        }
    }
}

/// Named objects, and the reading of texts that may use them.
///
/// | Text | Example |
/// |---|---|
/// | A recurrence, with a(0), a(1), ... | `a(n+2) = a(n+1) + a(n); [0, 1]` |
/// | A linear differential equation, with y(0), y'(0), ... | `y'' + y = 0; [0, 1]` |
/// | An algebraic equation, with as many of those as single out a root | `y^2 = 1 + x; [1]` |
/// | An expression in x | `exp(x)*f(x^2) + (1 - sqrt(1 - 4x))/x` |
/// | An expression in n | `f(2n+1) + (-1)^n*sum(1/factorial(n))` |
///
/// The vector may also stand on the next line. Series know `exp`, `log`, `sqrt`, `sin`, `cos`,
/// `sinh`, `cosh`, `asin`, `atan`, `diff` and `integral`; sequences know `factorial` and `sum`.
///
/// ```
/// use bezout::Engine;
/// use bezout::dfinite::Scope;
///
/// let mut scope = Scope::new(Engine::shared()?);
/// scope.define("f", scope.read("a(n+2) = a(n+1) + a(n); [0, 1]")?)?;
/// scope.prove("f(n+1)*f(n-1) - f(n)^2 = (-1)^n", 1)?;
/// assert!(scope.prove("sin(x)^2 + cos(x)^2 = cosh(x^5)", 0).is_err());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scope {
    pub(super) z: Integers,
    names: Vec<(String, Object)>,
}

/// `text` with spaces for its first `len` bytes, so that faults in the rest keep their places.
fn blanked(text: &str, len: usize) -> String {
    let blank = |c| if c == '\n' { c } else { ' ' };
    text[..len]
        .chars()
        .map(blank)
        .chain(text[len..].chars())
        .collect()
}

/// Where a closing vector starts, after `;` or on a line of its own.
fn vector_start(text: &str) -> Option<usize> {
    let start = text.rfind('[')?;
    text[..start]
        .trim_end_matches([' ', '\t'])
        .ends_with([';', '\n'])
        .then_some(start)
}

fn no_modulus(modulus: Option<&num_bigint::BigInt>) -> Result<()> {
    match modulus {
        Some(_) => Err(Error::invalid(
            "D-finite series and sequences are over Q, with no modulus",
        )),
        None => Ok(()),
    }
}

impl Scope {
    /// A scope with no names.
    pub fn new(engine: &Engine) -> Self {
        let (z, names) = (Integers::with_engine(engine), Vec::new());
        Self { z, names }
    }

    /// Gives an object a name, which hides any earlier meaning of it.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if it is no name, or is `x` or `n`.
    pub fn define(&mut self, name: &str, object: Object) -> Result<()> {
        let text = self.reader().polynomial(name);
        if matches!(name, "x" | "n") || !text.is_ok_and(|text| text.variable() == Some(name)) {
            return Err(Error::invalid(format!(
                "{} cannot name a series or a sequence",
                quote(name)
            )));
        }
        self.names.push((name.into(), object));
        Ok(())
    }

    pub(super) fn get(&self, name: &str) -> Option<&Object> {
        let found = self.names.iter().rfind(|(known, _)| known == name);
        found.map(|(_, object)| object)
    }

    fn reader(&self) -> Reader {
        Reader::with_engine(self.z.engine())
    }

    /// Reads a definition or an expression, from a string or the bytes of a file. An expression
    /// that is a rational function of x gives an algebraic series.
    ///
    /// # Errors
    /// [`Error::Parse`]; those of [`PRecursive::new`], [`DFinite::new`] and
    /// [`AlgebraicSeries::new`].
    pub fn read(&self, text: impl Into<Vec<u8>>) -> Result<Object> {
        let text = clean(text.into())?;
        let (equation, values) = match vector_start(&text) {
            Some(start) => {
                let vector = self.reader().vector(blanked(&text, start))?;
                no_modulus(vector.modulus())?;
                (&text[..start], vector.over_rationals()?)
            }
            None if text.contains('=') => (&text[..], Vec::new()),
            None => return Expression::new(self, &text, 0).object(),
        };
        // x(y + 1) is a product.
        let is_recurrence = || match index_name(equation) {
            Some(name) => name != "x" && name != "y",
            None => {
                (self.reader().polynomial(equation)).is_ok_and(|text| text.variable() != Some("y"))
            }
        };
        let initial = || by_factorials(&self.z, &values, |factorial| factorial.recip());
        Ok(if equation.contains('\'') {
            Object::Series(self.solution(equation, &initial())?)
        } else if is_recurrence() {
            Object::Sequence(PRecursive::new(
                &Recurrence::parse(&self.z, equation)?,
                &values,
            )?)
        } else {
            Object::Algebraic(AlgebraicSeries::new(&self.curve(equation)?, &initial())?)
        })
    }

    fn solution(&self, equation: &str, initial: &[BigRational]) -> Result<DFinite> {
        let text = self.reader().equations(equation, &[])?;
        no_modulus(text.modulus())?;
        let (operator, right) = text.linear(&field(&self.z))?;
        DFinite::solution(&operator, &right, initial)
    }

    /// Reads an algebraic equation P(x, y) = 0, with or without its right side. The unknown is y,
    /// or else the variable that is not x.
    ///
    /// # Errors
    /// [`Error::Parse`]; [`Error::InvalidArgument`] if neither variable is x or y.
    pub fn curve(&self, text: impl Into<Vec<u8>>) -> Result<Bivariate<Integers>> {
        let (text, mut all) = (clean(text.into())?, Vec::new());
        for side in sides(&text)? {
            all.push(
                self.reader()
                    .bivariate(blanked(&text[..side.end], side.start))?,
            );
        }
        let mut names: Vec<_> = all
            .iter()
            .flat_map(|side| side.variables())
            .map(String::as_str)
            .collect();
        names.sort_unstable();
        names.dedup();
        let names = match names[..] {
            [] | ["x"] | ["y"] => ["x", "y"],
            [other, "y"] | ["y", other] => [other, "y"],
            [other] | [other, "x"] | ["x", other] => ["x", other],
            _ => {
                return Err(Error::invalid(
                    "write the algebraic equation in x and its unknown y",
                ));
            }
        };
        all.iter().try_for_each(|side| no_modulus(side.modulus()))?;
        let left = all[0].bivariate_over_rationals(names)?;
        let Some(right) = all.get(1) else {
            return Ok(left.into_parts().0);
        };
        let right = right.bivariate_over_rationals(names)?;
        (left.numerator().scale(right.denominator()))
            .try_sub(&right.numerator().scale(left.denominator()))
    }

    /// Proves an identity between two expressions, or that one is 0. Sequences are compared for all
    /// n ≥ `from`, and their sums start there.
    ///
    /// # Errors
    /// [`Error::NoSolution`], with the first index that fails, if it is false. [`Error::Parse`] if
    /// it cannot be read, or a side is not D-finite by the closure rules.
    pub fn prove(&self, identity: impl Into<Vec<u8>>, from: usize) -> Result<()> {
        Expression::new(self, &clean(identity.into())?, from).prove()
    }
}

impl DFinite {
    /// Reads any text that a [`Scope`] does. A sequence stands for its generating function.
    ///
    /// # Errors
    /// Those of [`Scope::read`].
    pub fn parse(z: &Integers, text: &str) -> Result<Self> {
        Scope::new(z.engine()).read(text)?.series()
    }
}

impl PRecursive {
    /// Reads any text that a [`Scope`] does. A series stands for its coefficients.
    ///
    /// # Errors
    /// Those of [`Scope::read`].
    pub fn parse(z: &Integers, text: &str) -> Result<Self> {
        Scope::new(z.engine()).read(text)?.sequence()
    }
}
