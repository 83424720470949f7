//! Primality and factors of integers of any size. The module `primes` is its public face.

mod batch;
mod curves;
mod list;
mod primality;
mod rho;
mod search;
mod sieve;
#[cfg(test)]
pub(crate) mod tests;
mod trial;

pub(crate) use curves::by_curves;
pub(crate) use primality::{is_prime, passes_miller};
pub(crate) use rho::by_rho;
pub(crate) use search::{Search, by_choice, by_sieve};
pub(crate) use trial::by_trial;
