//! Primality of integers of any size, where it can be proven.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::Integers;
use crate::error::{Error, Result};
use crate::word;

impl Integers {
    /// Whether `n` is prime. No negative number is. The answer is proven.
    ///
    /// A word costs what [`word::is_prime`] does; a larger number costs one division.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n ≥ 2^64 and it has no factor below 2^16.
    ///
    /// ```
    /// use bezout::{BigInt, Integers};
    ///
    /// let z = Integers::new()?;
    /// assert!(z.is_prime(&998244353.into())?);
    /// assert!(!z.is_prime(&((BigInt::from(1) << 1000) - 1))?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_prime(&self, n: &BigInt) -> Result<bool> {
        if let Some(n) = n.to_u64() {
            return Ok(word::is_prime(n));
        }
        let primorial = || (0..1 << 16).filter(|&p| word::is_prime(p)).product();
        if n.is_negative() || !self.gcd(n, &primorial()).is_one() {
            return Ok(false);
        }
        Err(Error::invalid(
            "primality is decided only below 2^64, or by a factor below 2^16, and there is none",
        ))
    }
}
