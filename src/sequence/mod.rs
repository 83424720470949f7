//! Sequences that obey a linear recurrence: far-off terms, factorials and hypergeometric sums.
//!
//! | For | See |
//! |---|---|
//! | Constant coefficients, over Z/n and over Q | [`LinearSequence`], [`RationalSequence`] |
//! | Polynomial coefficients | [`Recurrence`], and [`RecurrenceText`] to read one |
//! | Factorials and binomials | [`Integers::factorial`](crate::Integers::factorial), [`Zn::factorial`](crate::Zn::factorial), and `binomial` beside each |
//! | Sums | [`HypergeometricSeries`] |
//!
//! ```
//! use bezout::Zn;
//! use bezout::sequence::Recurrence;
//!
//! let fibonacci = Recurrence::parse(&Zn::new(67_108_879)?, "a(n+2) = a(n+1) + a(n)")?;
//! assert_eq!(fibonacci.term(&[0, 1], &10u64.pow(18).into())?, 35_892_757);
//! # Ok::<(), bezout::Error>(())
//! ```

mod factorial;
mod factorial_mod;
mod form;
mod giant_steps;
mod graeffe;
mod hypergeometric;
mod linear;
mod modular;
mod rational;
mod read;
mod recurrence;
mod samples;
mod shortest;
mod splitting;
#[cfg(test)]
mod tests;

pub(crate) use form::Fraction;
pub use hypergeometric::HypergeometricSeries;
pub use linear::LinearSequence;
pub use rational::RationalSequence;
pub(crate) use rational::{cleared, listed, quotient};
pub use read::RecurrenceText;
pub(crate) use read::{index_name, sides};
pub use recurrence::Recurrence;
pub(crate) use recurrence::value;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use crate::error::{Error, Result};

/// A number that must not be negative.
fn natural<'a>(n: &'a BigInt, what: &str) -> Result<&'a BigUint> {
    match n.is_negative() {
        true => Err(Error::invalid(format!("{what} must not be negative"))),
        false => Ok(n.magnitude()),
    }
}

/// A count for a comparison with a limit: past a word, any limit refuses it.
fn saturated(n: &BigUint) -> u128 {
    u64::try_from(n).map_or(1 << 64, u128::from)
}

fn too_few_initial_values(order: usize, found: usize) -> Error {
    Error::invalid(format!(
        "too few initial values: a({found}) is missing, since the recurrence has order {order}"
    ))
}
