//! Number theory on one machine word.

mod factor;
mod fourier;
mod modulus;
mod montgomery;
mod prime;
mod sqrt;
mod units;

pub use factor::factor;
pub(crate) use factor::prime_powers;
pub use fourier::fourier_prime;
pub(crate) use fourier::fourier_primes;
pub(crate) use modulus::{Modulus, gcd, wide};
pub(crate) use montgomery::{Montgomery, inverse_mod_word};
pub use prime::is_prime;
