//! Primality and factors of integers of any size.
//!
//! [`Integers::is_prime`](crate::Integers::is_prime) and
//! [`Integers::factor`](crate::Integers::factor) are the usual calls. A [`Factoring`] takes a named
//! [`FactorAlgorithm`], and keeps what it has found if it is cancelled.
//!
//! Below 2^64 every answer is proven. From there up, "composite" is proven, and "prime" means that
//! the number passes the Baillie-PSW test. No composite is known to pass it, but that is not a
//! proof. The product of the factors is always exact.
//!
//! ```
//! use bezout::{BigInt, Integers};
//!
//! let (z, n) = (Integers::new()?, (BigInt::from(1) << 128) + 1);
//! assert!(!z.is_prime(&n)?);
//! assert_eq!(z.factor(&n)?.to_string(), "59649589127497217 * 5704689200685129054721");
//! # Ok::<(), bezout::Error>(())
//! ```

mod factoring;
mod primality;
mod strassen;
#[cfg(test)]
mod tests;

pub use factoring::{FactorAlgorithm, Factoring};
