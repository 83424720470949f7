//! The library's one error type.

use std::any::Any;
use std::fmt::Debug;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_bigint::BigUint;

/// The result of an operation that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A modulus is below the least that the operation allows.
    #[error("the modulus must be at least {least}")]
    #[non_exhaustive]
    ModulusTooSmall {
        /// The least modulus allowed.
        least: u64,
    },

    /// The operation needs a prime modulus.
    #[error("the modulus {} is not prime", brief_number(modulus, LONGEST_NUMBER))]
    #[non_exhaustive]
    NotPrime {
        /// The modulus given.
        modulus: BigUint,
    },

    /// The polynomial that should define a field is not irreducible.
    #[error("the field's modulus is reducible: it has the factor {}", brief(text))]
    #[non_exhaustive]
    Reducible {
        /// A monic factor of lower degree.
        factor: PolynomialFactor,
        /// The same as text, in the variable a.
        text: Box<str>,
    },

    /// The operands belong to different rings.
    #[error(
        "the operands belong to different rings: {} and {}",
        brief(left),
        brief(right)
    )]
    #[non_exhaustive]
    RingMismatch {
        /// The ring of the first operand.
        left: Box<str>,
        /// The ring of the second operand.
        right: Box<str>,
    },

    /// The prime has no root of unity of the order that the transform needs.
    #[error("a transform of length {len} is too long: the prime {prime} allows at most {longest}")]
    #[non_exhaustive]
    TransformTooLong {
        /// The length asked for.
        len: usize,
        /// The prime.
        prime: u64,
        /// The greatest length that the prime allows.
        longest: u64,
    },

    /// A slice has the wrong length.
    #[error("expected {expected} values, found {found}")]
    #[non_exhaustive]
    LengthMismatch {
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },

    /// The rows of a matrix differ in length.
    #[error("ragged rows: row {} has {found} entries, and the first has {expected}", row + 1)]
    #[non_exhaustive]
    RaggedRows {
        /// The index of the first row that differs, from 0.
        row: usize,
        /// The length of the rows before it.
        expected: usize,
        /// Its length.
        found: usize,
    },

    /// The shapes of two matrices do not suit the operation.
    #[error("the shapes {} x {} and {} x {} do not fit", left.0, left.1, right.0, right.1)]
    #[non_exhaustive]
    ShapeMismatch {
        /// The rows and columns of the first operand.
        left: (usize, usize),
        /// Those of the second.
        right: (usize, usize),
    },

    /// The operation needs a square matrix.
    #[error("the matrix is {rows} x {columns}, not square")]
    #[non_exhaustive]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },

    /// An argument lies outside the operation's domain.
    #[error("{}", brief(reason))]
    #[non_exhaustive]
    InvalidArgument {
        /// What is wrong with it.
        reason: String,
    },

    /// Text could not be read.
    #[error("line {line}, column {column}: {}", brief(reason))]
    #[non_exhaustive]
    Parse {
        /// The line of the fault, from 1.
        line: usize,
        /// Its column in characters, from 1.
        column: usize,
        /// What is wrong there.
        reason: Box<str>,
        /// The kind of fault.
        cause: ParseCause,
    },

    /// An input or a predicted result is past one of the [`Limits`](crate::Limits).
    #[error("past the {limit} limit of {allowed}")]
    #[non_exhaustive]
    LimitExceeded {
        /// The name of the limit.
        limit: &'static str,
        /// Its value.
        allowed: u64,
    },

    /// The back end asked for does not exist, or this CPU cannot run it.
    #[error("cannot use the back end '{name}': {reason}")]
    #[non_exhaustive]
    BackendUnavailable {
        /// The name asked for.
        name: Box<str>,
        /// Why it cannot be used.
        reason: &'static str,
    },

    /// The work was stopped through its [`Control`](crate::Control).
    #[error("cancelled")]
    Cancelled,

    /// The answer that some images give fails its check: see [`split`](crate::split).
    #[error("an image is wrong: the combined answer fails its check")]
    WrongImage,

    /// The divisor is zero.
    #[error("division by zero")]
    DivisionByZero,

    /// An element has no inverse.
    #[error(
        "not invertible: the factor {} is not a unit",
        brief_number(factor, LONGEST_MESSAGE)
    )]
    #[non_exhaustive]
    NotInvertible {
        /// The gcd of the element and the modulus; in the integers, its absolute value.
        factor: BigUint,
    },

    /// A polynomial has no inverse modulo another, or moduli that must be coprime are not.
    #[error("not invertible: there is a common factor of degree {degree}")]
    #[non_exhaustive]
    CommonFactor {
        /// The degree of the factor.
        degree: usize,
        /// The monic factor.
        factor: PolynomialFactor,
    },

    /// Two points of an interpolation are equal.
    #[error("repeated points: those at positions {} and {} are equal", first + 1, second + 1)]
    #[non_exhaustive]
    RepeatedPoint {
        /// The index of one, from 0.
        first: usize,
        /// The index of the other, which is greater.
        second: usize,
    },

    /// A square matrix has no inverse.
    #[error("the matrix is singular: row {} depends on those before it", row + 1)]
    #[non_exhaustive]
    Singular {
        /// The index of the first row that is zero or a combination of earlier ones, from 0.
        row: usize,
    },

    /// A linear system has no solution.
    #[error("the system is inconsistent: the equations up to row {} have no solution", row + 1)]
    #[non_exhaustive]
    Inconsistent {
        /// The index of the first equation that contradicts those before it, from 0.
        row: usize,
    },

    /// A square matrix has no inverse, by a method that does not single out a row.
    #[error("the {order} x {order} matrix is singular")]
    #[non_exhaustive]
    SingularSystem {
        /// Its number of rows.
        order: usize,
    },

    /// Two nodes of a Cauchy matrix are equal.
    #[error("coinciding nodes: entry {} of {} equals entry {} of {}", first.1 + 1, first.0, second.1 + 1, second.0)]
    #[non_exhaustive]
    CoincidingNodes {
        /// The list of one, "x" or "y", and its index there, from 0.
        first: (&'static str, usize),
        /// The same for the other.
        second: (&'static str, usize),
    },

    /// A place lies outside its matrix.
    #[error("the index ({}, {}), counted from 0, is out of range for a {} x {} matrix", index.0, index.1, shape.0, shape.1)]
    #[non_exhaustive]
    IndexOutOfRange {
        /// Its row and column.
        index: (usize, usize),
        /// The rows and columns of the matrix.
        shape: (usize, usize),
    },

    /// A randomised method gave up without an answer that it could prove.
    #[error("the randomised method proved no answer in {attempts} attempts")]
    #[non_exhaustive]
    Inconclusive {
        /// How often it tried.
        attempts: usize,
    },

    /// An exact division left a remainder.
    #[error("the division is not exact")]
    InexactDivision,

    /// What was asked for does not exist: the congruences disagree, no fraction is small
    /// enough, no prime or root has the stated form.
    #[error("{}", brief(reason))]
    #[non_exhaustive]
    NoSolution {
        /// What does not exist, and why.
        reason: String,
    },
}

/// The kind of fault in an [`Error::Parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParseCause {
    /// The text is malformed, has two readings, or has a part with no value.
    Malformed,
    /// It calls a function that the reader does not know.
    Function,
    /// An exponent has a variable, or is not an integer.
    Exponent,
    /// It has a variable too many.
    Variable,
}

/// The most digits of a number in a message.
const LONGEST_NUMBER: usize = 100;
/// The most characters of a reason, and digits of a factor, which is a result in its own right.
const LONGEST_MESSAGE: usize = 1000;

/// A text without the middle of each long number, and without its own if it is still long.
fn brief(text: &str) -> String {
    const KEPT: usize = 20;
    let (mut out, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let len = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        let (done, after) = rest.split_at(start + len);
        if len > LONGEST_NUMBER {
            let (head, tail) = (&done[..start + KEPT], &done[done.len() - KEPT..]);
            out += &format!("{head}...{tail} ({len} digits)");
        } else {
            out += done;
        }
        rest = after;
    }
    out += rest;
    let mut starts = out.char_indices().map(|(at, _)| at);
    let half = LONGEST_MESSAGE / 2;
    match (starts.nth(half), starts.nth_back(half)) {
        (Some(head), Some(tail)) => format!("{} ... {}", &out[..head], &out[tail..]),
        _ => out,
    }
}

/// A number in full up to about `digits` digits, and beyond that its last digits and its size.
fn brief_number(n: &BigUint, digits: usize) -> String {
    match n.bits() <= digits as u64 * 10 / 3 {
        true => n.to_string(),
        false => format!("...{:019} ({} bits)", n % 10u64.pow(19), n.bits()),
    }
}

/// The polynomial in [`Error::CommonFactor`] or [`Error::Reducible`], over whichever ring the
/// operation had.
#[derive(Debug)]
pub struct PolynomialFactor(AssertUnwindSafe<Arc<dyn Coefficients>>);

trait Coefficients: Any + Debug + Send + Sync {
    fn equals(&self, other: &PolynomialFactor) -> bool;
}

impl<E: PartialEq + Debug + Send + Sync + 'static> Coefficients for Vec<E> {
    fn equals(&self, other: &PolynomialFactor) -> bool {
        other.coefficients() == Some(&self[..])
    }
}

impl PolynomialFactor {
    pub(crate) fn new<E: PartialEq + Debug + Send + Sync + 'static>(coefficients: Vec<E>) -> Self {
        Self(AssertUnwindSafe(Arc::new(coefficients)))
    }

    /// The coefficients from the constant term up, or `None` unless `E` is the ring's type of
    /// element. [`Poly::inv_mod`](crate::Poly::inv_mod) has an example.
    pub fn coefficients<E: 'static>(&self) -> Option<&[E]> {
        let erased: &dyn Any = &**self.0;
        erased.downcast_ref::<Vec<E>>().map(Vec::as_slice)
    }
}

impl Clone for PolynomialFactor {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for PolynomialFactor {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(other)
    }
}

impl Eq for PolynomialFactor {}

impl Error {
    /// Whether the input was sound and the mathematics has no answer, as opposed to bad input.
    pub fn is_mathematical(&self) -> bool {
        matches!(
            self,
            Self::DivisionByZero
                | Self::NotInvertible { .. }
                | Self::CommonFactor { .. }
                | Self::RepeatedPoint { .. }
                | Self::Singular { .. }
                | Self::SingularSystem { .. }
                | Self::CoincidingNodes { .. }
                | Self::Inconsistent { .. }
                | Self::InexactDivision
                | Self::NoSolution { .. }
        )
    }

    pub(crate) fn invalid(reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::InvalidArgument { reason }
    }

    pub(crate) fn no_solution(reason: impl Into<String>) -> Self {
        let reason = reason.into();
        Self::NoSolution { reason }
    }

    pub(crate) fn not_invertible(factor: impl Into<BigUint>) -> Self {
        let factor = factor.into();
        Self::NotInvertible { factor }
    }

    /// For the coefficients of a monic polynomial.
    pub(crate) fn common_factor<E: PartialEq + Debug + Send + Sync + 'static>(
        factor: Vec<E>,
    ) -> Self {
        let degree = factor.len() - 1;
        let factor = PolynomialFactor::new(factor);
        Self::CommonFactor { degree, factor }
    }

    /// For a matrix with this row rank profile.
    pub(crate) fn singular(profile: &[usize]) -> Self {
        let row = (profile.iter().zip(0..))
            .take_while(|&(&row, i)| row == i)
            .count();
        Self::Singular { row }
    }

    pub(crate) fn not_prime(modulus: impl Into<BigUint>) -> Self {
        let modulus = modulus.into();
        Self::NotPrime { modulus }
    }

    /// The dimension of a square matrix of this shape.
    pub(crate) fn check_square(rows: usize, columns: usize) -> Result<usize> {
        match rows == columns {
            true => Ok(rows),
            false => Err(Self::NotSquare { rows, columns }),
        }
    }

    /// Fails unless two shapes, as rows and columns, `fit`.
    pub(crate) fn check_shapes([left, right]: [(usize, usize); 2], fit: bool) -> Result<()> {
        match fit {
            true => Ok(()),
            false => Err(Self::ShapeMismatch { left, right }),
        }
    }

    /// Fails unless a slice of length `found` has the `expected` length.
    pub(crate) fn check_len(expected: usize, found: usize) -> Result<()> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::LengthMismatch { expected, found })
        }
    }
}
