//! Guessing an equation from the first terms of a sequence.
//!
//! A [`Guesser`] looks for a recurrence, a differential equation or an algebraic equation with
//! polynomial coefficients. It holds some terms back, and returns only a [`Guess`] that they confirm.
//! The equation holds exactly on all the terms given. That it goes on holding is not proven.
//!
//! ```
//! use bezout::guess::{Guesser, Kind};
//! use bezout::{BigRational, Integers};
//!
//! let catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862];
//! let (z, terms) = (Integers::new()?, catalan.map(|c| BigRational::from_integer(c.into())));
//! let found = Guesser::new(Kind::Recurrence).over_rationals(&z, &terms)?;
//! assert_eq!(found.to_string(), "(n + 2)*a(n+1) - (4*n + 2)*a(n) = 0");
//! assert_eq!((found.terms_used(), found.terms_confirmed()), (7, 3));
//! let found = Guesser::new(Kind::Algebraic).over_rationals(&z, &terms)?;
//! assert_eq!(found.to_string(), "x*y^2 - y + 1 = 0");
//! # Ok::<(), bezout::Error>(())
//! ```

mod ansatz;
mod equation;
mod fields;
mod search;
#[cfg(test)]
mod tests;

pub use equation::{Guess, Kind};
pub use search::Guesser;
