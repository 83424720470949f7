//! The default test of primality, and the named ones.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::error::{Error, Result};
use crate::factorize::{self, passes_miller};
use crate::integer;
use crate::ring::{Integers, Ring};

impl Integers {
    /// Whether `n` is prime. No negative number is. From 2^64 up, `true` rests on the Baillie-PSW
    /// test, which no composite is known to pass, but which is **not a proof**. Every other answer
    /// is proven.
    ///
    /// A prime costs about three modular products for each of its bits, and most composites far
    /// less.
    ///
    /// # Errors
    /// None at present.
    ///
    /// ```
    /// use bezout::{BigInt, Integers};
    ///
    /// let z = Integers::new()?;
    /// assert!(z.is_prime(&((BigInt::from(1) << 521) - 1))?);
    /// assert!(!z.is_prime(&((BigInt::from(1) << 523) - 1))?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_prime(&self, n: &BigInt) -> Result<bool> {
        Ok(n.is_positive() && factorize::is_prime(self.engine(), n.magnitude()))
    }

    /// Whether n ≥ 2 and `base`^(n-1) ≡ 1 modulo n, at the cost of that power. Every prime passes,
    /// and so do some composites.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n ≥ 2 divides the base.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert!(z.passes_fermat(&561.into(), &2.into())?); // 3 · 11 · 17
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn passes_fermat(&self, n: &BigInt, base: &BigInt) -> Result<bool> {
        match reduced(self, n, base)? {
            Some(base) => Ok(self.pow_mod(&base, &(n - 1), n)?.is_one()),
            None => Ok(false),
        }
    }

    /// Whether n is 2 or a strong probable prime to the base, at the cost of one modular power.
    /// Every prime passes; a composite passes for at most a quarter of the bases.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n ≥ 2 divides the base.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert!(!z.passes_miller_rabin(&561.into(), &2.into())?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn passes_miller_rabin(&self, n: &BigInt, base: &BigInt) -> Result<bool> {
        Ok(reduced(self, n, base)?.is_some_and(|base| match n.bit(0) {
            true => passes_miller(self.engine(), n, &base),
            false => *n == 2.into(),
        }))
    }
}

/// The base modulo n, unless n < 2.
fn reduced(z: &Integers, n: &BigInt, base: &BigInt) -> Result<Option<BigInt>> {
    match (*n > BigInt::one()).then(|| integer::rem(z.engine(), base, n)) {
        Some(base) if base.is_zero() => Err(Error::invalid(
            "the base is a multiple of the number, so it tells nothing",
        )),
        base => Ok(base),
    }
}
