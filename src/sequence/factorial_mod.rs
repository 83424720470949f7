//! Factorials and binomials modulo a number.

use num_bigint::{BigInt, BigUint};

use super::factorial::{folded, legendre};
use super::giant_steps::Steps;
use super::natural;
use crate::error::Result;
use crate::extension::Fq;
use crate::poly::Poly;
use crate::ring::{BigZn, Field, Integers, Ring, Zn};
use crate::word::prime_powers;

/// first·(first + 1)···, over `count` factors.
fn rising<R: Field>(ring: &R, first: &BigUint, count: &BigUint) -> Result<R::Elem> {
    let x = Poly::new(ring, vec![ring.zero(), ring.one()]);
    Steps::scalar(&x, &ring.element(&first.clone().into()), count)
}

fn has_prime_characteristic<R: Field>(ring: &R) -> bool {
    Integers::with_engine(ring.engine()).is_prime(&ring.characteristic()) == Ok(true)
}

fn factorial_mod<R: Field>(ring: &R, n: &BigInt) -> Result<R::Elem> {
    let n = natural(n, "the argument of a factorial")?;
    let (modulus, one) = (ring.characteristic().into_parts().1, &BigUint::ONE);
    if *n >= modulus {
        return Ok(ring.zero());
    }
    let rest = &modulus - one - n;
    if rest < *n && has_prime_characteristic(ring) {
        let inverse = ring.inv(&rising(ring, one, &rest)?)?;
        return Ok(if rest.bit(0) {
            inverse
        } else {
            ring.neg(&inverse)
        });
    }
    // A long product may be seen to vanish at a small part of its cost.
    const SHORT: u64 = 1 << 30;
    let vanishes = match (u64::try_from(&modulus), u64::try_from(n)) {
        (_, Ok(..=SHORT)) => false,
        (Ok(m), Ok(n)) => (prime_powers(m).iter()).all(|&(p, e)| legendre(n, p) >= e.into()),
        _ => ring.is_zero(&rising(ring, one, &(SHORT >> 6).into())?),
    };
    match vanishes {
        true => Ok(ring.zero()),
        false => rising(ring, one, n),
    }
}

/// A binomial coefficient with k ≤ n, if k! is a unit.
fn by_factorials<R: Field>(ring: &R, n: &BigUint, k: &BigUint) -> Result<Option<R::Elem>> {
    let k = &k.clone().min(n - k);
    let Ok(unit) = ring.inv(&factorial_mod(ring, &k.clone().into())?) else {
        return Ok(None);
    };
    Ok(Some(ring.mul(&rising(ring, &(n - k + 1u8), k)?, &unit)))
}

/// Lucas's theorem: modulo a prime, the product of the binomials of the digits.
fn by_digits<R: Field>(ring: &R, mut n: BigUint, mut k: BigUint) -> Result<R::Elem> {
    let (p, mut digits) = (ring.characteristic().into_parts().1, Vec::new());
    while k.bits() > 0 {
        crate::tasks::checkpoint(n.bits() as usize / 64);
        let ((high, top), (rest, bottom)) = ((&n / &p, n % &p), (&k / &p, k % &p));
        if bottom > top {
            return Ok(ring.zero());
        }
        digits.push((top, bottom));
        (n, k) = (high, rest);
    }
    digits.iter().try_fold(ring.one(), |product, (n, k)| {
        let factor = by_factorials(ring, n, k)?.expect("the digits are below the prime");
        Ok(ring.mul(&product, &factor))
    })
}

fn binomial_mod<R: Field>(ring: &R, n: &BigInt, k: &BigInt) -> Result<R::Elem> {
    let Some((is_negative, n, k)) = folded(n, k) else {
        return Ok(ring.zero());
    };
    let magnitude = match by_factorials(ring, &n, &k)? {
        Some(value) => value,
        None if has_prime_characteristic(ring) => by_digits(ring, n, k)?,
        None => {
            let z = Integers::with_engine(ring.engine());
            ring.element(&z.binomial(&n.into(), &k.into())?)
        }
    };
    Ok(if is_negative {
        ring.neg(&magnitude)
    } else {
        magnitude
    })
}

/// The public methods, for each finite ring.
macro_rules! methods {
    ($($ring:ty),*) => {$(
        impl $ring {
            /// n! in any characteristic m. It costs O(M(√n)), and a factor log n more if m has a
            /// factor below n. Modulo a prime p, Wilson's theorem takes n to p - 1 - n if that is less.
            ///
            /// ```
            /// let ring = bezout::Zn::new(67_108_879)?;
            /// assert_eq!(ring.factorial(&10_000.into())?, 52_976_811);
            /// assert_eq!(ring.binomial(&10.into(), &3.into())?, 120);
            /// # Ok::<(), bezout::Error>(())
            /// ```
            ///
            /// # Errors
            /// [`InvalidArgument`](crate::Error::InvalidArgument) if n is negative;
            /// [`LimitExceeded`](crate::Error::LimitExceeded) if there are more giant steps than the limit
            /// on degrees, which by default is from n = 2^49 up.
            pub fn factorial(&self, n: &BigInt) -> Result<<Self as Ring>::Elem> {
                factorial_mod(self, n)
            }

            /// [`Integers::binomial`] modulo any m. It costs two factorials of min(k, n - k), or of its
            /// digits in base m if m is a prime. If m is composite with a factor up to k, the exact value
            /// is reduced.
            ///
            /// # Errors
            /// [`LimitExceeded`](crate::Error::LimitExceeded).
            pub fn binomial(&self, n: &BigInt, k: &BigInt) -> Result<<Self as Ring>::Elem> {
                binomial_mod(self, n, k)
            }
        }
    )*};
}

methods!(Zn, BigZn, Fq);
