//! The arithmetic of Z beyond the ring operations.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Integers, Ring};
use crate::error::{Error, Result};
use crate::{integer, multimod};

/// In the costs below, M(n) is the time of a product of n-bit integers, close to n log n.
impl Integers {
    /// a^`exponent`, with 0^0 = 1, in time O(M(n)) for a result of n bits.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the result would be past the engine's limit on size.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.pow(&(-3).into(), 5)?, (-243).into());
    /// assert!(z.pow(&3.into(), u64::MAX).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow(&self, a: &BigInt, exponent: u64) -> Result<BigInt> {
        self.engine()
            .limits()
            .check_bits(integer::pow_bits(a, exponent))?;
        Ok(integer::pow(self.engine(), a, exponent))
    }

    /// The quotient q and remainder r with a = q·b + r and 0 ≤ r < |b|, in time O(M(n)).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if b = 0.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.div_rem(&(-7).into(), &2.into())?, ((-4).into(), 1.into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn div_rem(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(integer::div_rem(self.engine(), a, b))
    }

    /// a / b, where b divides a, in time O(M(n)).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if b = 0; [`Error::InexactDivision`] if b does not divide a.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.div_exact(&91.into(), &(-7).into())?, (-13).into());
    /// assert!(z.div_exact(&91.into(), &2.into()).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn div_exact(&self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        integer::div_exact(self.engine(), a, b).ok_or(Error::InexactDivision)
    }

    /// The integer part of the square root. It costs a few products.
    ///
    /// ```
    /// assert_eq!(bezout::Integers::new()?.isqrt(&99.into())?, 9.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if `a` is negative.
    pub fn isqrt(&self, a: &BigInt) -> Result<BigInt> {
        match a.is_negative() {
            true => Err(Error::no_solution("a negative integer has no square root")),
            false => Ok(integer::isqrt(self.engine(), a.magnitude()).into()),
        }
    }

    /// The greatest common divisor, which is not negative, with gcd(0, 0) = 0. The time is
    /// O(M(n) log n).
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.gcd(&(-12).into(), &18.into()), 6.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn gcd(&self, a: &BigInt, b: &BigInt) -> BigInt {
        integer::gcd(self.engine(), a, b)
    }

    /// (g, s, t) with s·a + t·b = g = gcd(a, b), in time O(M(n) log n).
    ///
    /// The cofactors are the least, as in GMP and PARI: |s| ≤ |b|/2g and |t| ≤ |a|/2g. Where that
    /// cannot be, because |a| = |b| or one of them is 0, one cofactor is 0 and the other a sign;
    /// if |a| = |b|, it is s that is 0.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.xgcd(&240.into(), &46.into()), (2.into(), (-9).into(), 47.into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn xgcd(&self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt, BigInt) {
        integer::xgcd(self.engine(), a, b)
    }

    /// The x in [0, m) with a·x ≡ 1 modulo m, in time O(M(n) log n).
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if m < 2; [`Error::NotInvertible`], with gcd(a, m), if that is
    /// not 1.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.inv_mod(&3.into(), &10.into())?, 7.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn inv_mod(&self, a: &BigInt, m: &BigInt) -> Result<BigInt> {
        let (g, s, _) = integer::xgcd(self.engine(), &self.residue(a, m)?.into(), m);
        if !g.is_one() {
            return Err(Error::not_invertible(g.into_parts().1));
        }
        Ok(if s.is_negative() { s + m } else { s })
    }

    /// a^`exponent` modulo m, in [0, m), in time O(M(n)) for each bit of the exponent. The time
    /// depends on the values, so this is not for secret keys.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if m < 2; [`Error::NotInvertible`] if the exponent is negative
    /// and a has no inverse.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.pow_mod(&2.into(), &(-3).into(), &11.into())?, 7.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow_mod(&self, a: &BigInt, exponent: &BigInt, m: &BigInt) -> Result<BigInt> {
        let base = if exponent.is_negative() {
            self.inv_mod(a, m)?.into_parts().1
        } else {
            self.residue(a, m)?
        };
        Ok(integer::pow_mod(self.engine(), &base, exponent.magnitude(), m.magnitude()).into())
    }

    /// The decimal digits of `a`, after a minus sign if it is negative, in time O(M(n) log n).
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.to_decimal(&z.pow(&(-2).into(), 65)?), "-36893488147419103232");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn to_decimal(&self, a: &BigInt) -> String {
        integer::to_decimal(self.engine(), a)
    }

    /// Reads an optional sign and decimal digits, and nothing else, in time O(M(n) log n).
    ///
    /// # Errors
    /// [`Error::Parse`], with the column, at the first place where a digit is missing.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// assert_eq!(z.parse_decimal("-0042")?, (-42).into());
    /// assert!(z.parse_decimal("4 2").is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn parse_decimal(&self, text: &str) -> Result<BigInt> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        // A fold, unlike a search, is vectorised.
        let sound = (digits.bytes()).fold(true, |sound, byte| sound & byte.is_ascii_digit());
        if digits.is_empty() || !sound {
            let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
            let reason = match rest.chars().next() {
                Some(found) => format!("expected a digit, found {found:?}").into(),
                None => "expected a digit".into(),
            };
            return Err(Error::Parse {
                cause: crate::error::ParseCause::Malformed,
                line: 1,
                column: text.len() - rest.len() + 1,
                reason,
            });
        }
        let value = BigInt::from(integer::from_decimal(self.engine(), digits.as_bytes()));
        Ok(if text.starts_with('-') { -value } else { value })
    }

    /// Solves x ≡ r modulo m for every pair (r, m). Returns the least x ≥ 0 and the lcm of the
    /// moduli, which need not be coprime. For k moduli of n bits in all, the time is
    /// O(M(n) log n log k).
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if a modulus is below 1; [`Error::NoSolution`], naming two of
    /// them, if the congruences disagree.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// let system = [(3.into(), 12.into()), (9.into(), 18.into())];
    /// assert_eq!(z.crt(&system)?, (27.into(), 36.into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn crt(&self, congruences: &[(BigInt, BigInt)]) -> Result<(BigInt, BigInt)> {
        multimod::crt(self.engine(), congruences)
    }

    /// The fraction n/d in lowest terms with n ≡ a·d modulo m, and |n| and d at most sqrt(m/2).
    /// It is unique, except that 1 is chosen over -1 modulo 2. The time is O(M(n) log n).
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if m < 2; [`Error::NoSolution`] if there is no such fraction.
    ///
    /// ```
    /// let z = bezout::Integers::new()?;
    /// let fraction = z.rational_reconstruction(&868.into(), &1009.into())?;
    /// assert_eq!(fraction.to_string(), "22/7");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn rational_reconstruction(&self, a: &BigInt, m: &BigInt) -> Result<BigRational> {
        let (a, m) = (self.residue(a, m)?, m.magnitude());
        let bound = integer::isqrt(self.engine(), &(m >> 1));
        multimod::rational_within(self.engine(), &a, m, &bound, &bound).ok_or_else(|| {
            Error::no_solution(
                "no fraction with numerator and denominator at most sqrt(m/2) has this residue",
            )
        })
    }

    /// a modulo m, once m is known to be at least 2.
    fn residue(&self, a: &BigInt, m: &BigInt) -> Result<BigUint> {
        if *m <= BigInt::ONE {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        Ok(integer::rem(self.engine(), a, m).into_parts().1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Engine, Limits};

    #[test]
    fn modular_operations_agree_with_a_search() {
        let z = Integers::new().unwrap();
        for (a, m) in (-30i32..30).flat_map(|a| (2..24).map(move |m| (a, m))) {
            let inverse = (0..m).find(|x| (a * x).rem_euclid(m) == 1);
            let common = num_integer::gcd(a, m) as u32;
            let inverse = inverse.ok_or(Error::not_invertible(common));
            let (big_a, big_m) = (&a.into(), &m.into());
            assert_eq!(z.inv_mod(big_a, big_m), inverse.clone().map(BigInt::from));
            for (exponent, base) in [(0i32, Ok(a)), (3, Ok(a)), (-2, inverse)] {
                let power = base.map(|x| x.pow(exponent.unsigned_abs()).rem_euclid(m).into());
                assert_eq!(z.pow_mod(big_a, &exponent.into(), big_m), power);
            }
            let bound = (m / 2).isqrt();
            let fraction = (1..=bound)
                .flat_map(|d| (-bound..=bound).rev().map(move |n| (n, d)))
                .find(|&(n, d)| (n - a * d) % m == 0 && num_integer::gcd(n, d) == 1)
                .map(|(n, d)| BigRational::new(n.into(), d.into()));
            assert_eq!(z.rational_reconstruction(big_a, big_m).ok(), fraction);
        }
    }

    #[test]
    fn bad_input_gets_its_error() {
        let (z, one) = (Integers::new().unwrap(), &BigInt::ONE);
        assert_eq!(z.div_rem(one, &BigInt::ZERO), Err(Error::DivisionByZero));
        assert_eq!(z.div_exact(one, &BigInt::ZERO), Err(Error::DivisionByZero));
        for m in [-5, 0, 1].map(BigInt::from) {
            let error = Error::ModulusTooSmall { least: 2 };
            assert_eq!(z.inv_mod(one, &m).unwrap_err(), error);
            assert_eq!(z.pow_mod(one, one, &m).unwrap_err(), error);
            assert_eq!(z.rational_reconstruction(one, &m).unwrap_err(), error);
        }
        for (text, at) in [
            ("", 1),
            ("-", 2),
            ("+-1", 2),
            ("12é3", 3),
            ("1_000", 2),
            ("7\n", 2),
        ] {
            let error = z.parse_decimal(text).unwrap_err();
            assert!(
                matches!(error, Error::Parse { column, .. } if column == at),
                "{text}"
            );
        }
    }

    #[test]
    fn a_power_stops_at_the_limit() {
        let limits = Limits::default().with_bits(1000);
        let z = Integers::with_engine(&Engine::shared().unwrap().clone().with_limits(limits));
        for (base, last) in [(2, 999), (-3, 630), (10, 301)] {
            assert_eq!(
                z.pow(&base.into(), last),
                Ok(BigInt::from(base).pow(last as u32))
            );
            for exponent in [last + 1, u64::MAX] {
                let power = z.pow(&base.into(), exponent);
                assert!(matches!(power, Err(Error::LimitExceeded { .. })));
            }
        }
        for base in [-1, 0, 1].map(BigInt::from) {
            assert_eq!(z.pow(&base, u64::MAX), Ok(base));
        }
    }
}
