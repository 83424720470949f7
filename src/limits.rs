//! Limits on the size of inputs and results, checked before memory is taken.

use crate::error::{Error, Result};

/// Limits on what a short input may ask for.
///
/// They bind the reading of text and the operations that say so, such as
/// [`Poly::pow`](crate::Poly::pow). Work past one fails with [`Error::LimitExceeded`], which
/// carries the name below, before its memory is taken.
///
/// | Name | Bounds | Default |
/// |---|---|---|
/// | `degree` | The degree of a polynomial, and the last index of a vector | 2^26 |
/// | `entries` | The rows times the columns of a matrix, and each alone | 2^27 |
/// | `bits` | The size of an integer, or of all the coefficients of a polynomial together | 2^33 |
/// | `exponent-bits` | The size of the numbers in an exponent written as text | 2^24 |
/// | `depth` | The nesting of brackets, signs and powers in text | 2^18 |
/// | `steps` | The operations of a search, for the distance of a code or for an irreducible polynomial | 2^36 |
///
/// ```
/// use bezout::{Engine, Limits, Poly, Zn};
///
/// let engine = Engine::shared()?.clone().with_limits(Limits::default().with_degree(100));
/// let f = Poly::new(&Zn::with_engine(7, &engine)?, vec![1, 1]);
/// assert!(f.pow(100).is_ok());
/// assert!(f.pow(101).is_err());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    degree: u64,
    entries: u64,
    bits: u64,
    exponent_bits: u64,
    depth: u64,
    steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            degree: 1 << 26,
            entries: 1 << 27,
            bits: 1 << 33,
            exponent_bits: 1 << 24,
            depth: 1 << 18,
            steps: 1 << 36,
        }
    }
}

impl Limits {
    /// The greatest degree.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The greatest number of entries in a matrix.
    pub fn entries(&self) -> u64 {
        self.entries
    }

    /// The greatest size in bits of an integer or a polynomial.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The greatest size in bits of the numbers in an exponent.
    pub fn exponent_bits(&self) -> u64 {
        self.exponent_bits
    }

    /// The deepest nesting.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// The most steps of an exhaustive search.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// These limits with another greatest degree.
    #[must_use]
    pub fn with_degree(self, degree: u64) -> Self {
        Self { degree, ..self }
    }

    /// These limits with another greatest number of entries.
    #[must_use]
    pub fn with_entries(self, entries: u64) -> Self {
        Self { entries, ..self }
    }

    /// These limits with another greatest size.
    #[must_use]
    pub fn with_bits(self, bits: u64) -> Self {
        Self { bits, ..self }
    }

    /// These limits with another greatest size of an exponent.
    #[must_use]
    pub fn with_exponent_bits(mut self, bits: u64) -> Self {
        self.exponent_bits = bits;
        self
    }

    /// These limits with another deepest nesting. Reading uses no recursion, so any is safe.
    #[must_use]
    pub fn with_depth(self, depth: u64) -> Self {
        Self { depth, ..self }
    }

    /// These limits with another greatest number of steps.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// The degree as an index. Whatever the limit, a few such indices add without overflow.
    pub(crate) fn check_degree(&self, degree: u128) -> Result<usize> {
        check("degree", self.degree, degree)?;
        match usize::try_from(degree) {
            Ok(degree) if degree <= usize::MAX / 8 => Ok(degree),
            _ => Err(out_of_memory(degree)),
        }
    }

    /// The number of entries in a matrix of this shape.
    #[inline]
    pub(crate) fn check_entries(&self, rows: usize, columns: usize) -> Result<usize> {
        let entries = rows.max(1) as u128 * columns.max(1) as u128;
        check(
            "entries",
            self.entries.min(usize::MAX as u64 / 128),
            entries,
        )?;
        Ok(rows * columns)
    }

    pub(crate) fn check_bits(&self, bits: u128) -> Result<()> {
        check("bits", self.bits, bits)
    }

    /// For `count` values that come one by one and tend to grow, of which the first `done` hold
    /// `bits`. Once these are a fair sample, the rest are taken to be no smaller.
    pub(crate) fn check_growth(&self, bits: u128, done: usize, count: usize) -> Result<()> {
        const SAMPLE_BITS: u128 = 1 << 22;
        const SAMPLE_COUNT: usize = 16;
        self.check_bits(match bits >= SAMPLE_BITS && done >= SAMPLE_COUNT {
            true => bits.max((bits / done as u128).saturating_mul(count as u128)),
            false => bits,
        })
    }

    pub(crate) fn check_steps(&self, steps: u128) -> Result<()> {
        check("steps", self.steps, steps)
    }

    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        check("depth", self.depth, depth as u128)
    }

    /// The limits inside an exponent. They are what lets `9^9^9^9` fail without computing `9^9^9`.
    pub(crate) fn in_exponent(&self) -> Self {
        self.clone().with_bits(self.exponent_bits)
    }

    /// Names the limit behind an error that arose under [`Self::in_exponent`].
    pub(crate) fn blame_exponent(&self, error: Error) -> Error {
        match error {
            Error::LimitExceeded { limit: "bits", .. } => Error::LimitExceeded {
                limit: "exponent-bits",
                allowed: self.exponent_bits,
            },
            other => other,
        }
    }
}

fn check(limit: &'static str, allowed: u64, wanted: u128) -> Result<()> {
    if wanted <= u128::from(allowed) {
        Ok(())
    } else {
        Err(Error::LimitExceeded { limit, allowed })
    }
}

/// The error for a degree that the limit allows and the machine does not.
pub(crate) fn out_of_memory(degree: u128) -> Error {
    Error::invalid(format!("there is not enough memory for degree {degree}"))
}
