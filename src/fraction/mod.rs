//! Rational functions over a finite field or Q: partial fractions, and integrals.
//!
//! ```
//! use bezout::text::Reader;
//!
//! let f = Reader::new()?.fraction("(x + 2)/(x^3 + x)")?.fraction_over_rationals()?;
//! assert_eq!(f.apart()?.to_string(), "2/x - (2*x - 1)/(x^2 + 1)");
//! assert_eq!(f.integrate()?.to_string(), "2*log(x) - log(x^2 + 1) + atan(x)");
//! # Ok::<(), bezout::Error>(())
//! ```

mod apart;
mod euclidean;
mod function;
mod hermite;
mod integral;
mod logarithms;
mod quadratic;
#[cfg(test)]
mod tests;

pub use apart::{PartialFraction, PartialFractions};
pub use function::RationalFunction;
pub use hermite::ReductionAlgorithm;
pub use integral::{Integral, Transcendental};
