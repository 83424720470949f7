//! The multiplicative structure of Z/n: powers, batch inversion, square roots and roots of unity.

use num_bigint::{BigInt, Sign};

use super::{Ring, Zn};
use crate::error::{Error, Result};

impl Zn {
    /// Whether the modulus is prime, at the cost of [`is_prime`](crate::word::is_prime) the first time.
    ///
    /// ```
    /// assert!(bezout::Zn::new(101)?.is_field());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_field(&self) -> bool {
        self.convolver().is_prime()
    }

    /// a^`exponent`, with 0^0 = 1, in at most two products for each bit of the exponent.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the exponent is negative and `a` is not a unit.
    ///
    /// ```
    /// let ring = bezout::Zn::new(101)?;
    /// assert_eq!(ring.pow(2, &10.into())?, 14);
    /// assert_eq!(ring.pow(2, &(-1).into())?, 51);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow(&self, a: u64, exponent: &BigInt) -> Result<u64> {
        let m = self.word();
        let base = match exponent.sign() {
            Sign::Minus => self.inv(&a)?,
            _ => self.residue(a),
        };
        let mut limbs = exponent.iter_u64_digits().rev();
        let leading = m.pow(base, limbs.next().unwrap_or(0));
        Ok(limbs.fold(leading, |power, limb| {
            let shifted = (0..64).fold(power, |x, _| m.mul(x, x));
            m.mul(shifted, m.pow(base, limb))
        }))
    }

    /// Replaces each value by its inverse, with one inversion in all and three products each.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] for the first value that is not a unit. The values are then as
    /// they were.
    ///
    /// ```
    /// let mut values = [2, 3, 100];
    /// bezout::Zn::new(101)?.inv_all(&mut values)?;
    /// assert_eq!(values, [51, 34, 100]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn inv_all(&self, values: &mut [u64]) -> Result<()> {
        let mut residues = values.to_vec();
        self.canonicalize(&mut residues);
        (self.word().inv_all(&mut residues)).map_err(Error::not_invertible)?;
        values.copy_from_slice(&residues);
        Ok(())
    }

    /// A square root of `a`, for any modulus.
    ///
    /// The root is at most n / 2, and always the same; modulo a prime it is the lesser of the two.
    /// The cost is that of factoring n, and a few powers for each prime factor.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if `a` is not a square.
    ///
    /// ```
    /// let ring = bezout::Zn::new(101)?;
    /// assert_eq!(ring.sqrt(100)?, 10);
    /// assert!(ring.sqrt(2).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn sqrt(&self, a: u64) -> Result<u64> {
        let n = self.modulus();
        (self.word().sqrt(self.residue(a)))
            .ok_or_else(|| Error::no_solution(format!("{a} is not a square modulo {n}")))
    }

    /// The least e ≥ 1 with a^e = 1, at the cost of factoring n and φ(n).
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if `a` is not a unit.
    ///
    /// ```
    /// assert_eq!(bezout::Zn::new(101)?.order(10)?, 4);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn order(&self, a: u64) -> Result<u64> {
        self.word().order(self.residue(a))
    }

    /// The residue of a word with a sign.
    ///
    /// ```
    /// let ring = bezout::Zn::new(7)?;
    /// assert_eq!([-7, -1, 9, i64::MIN].map(|a| ring.element_of_i64(a)), [0, 6, 2, 6]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[inline]
    pub fn element_of_i64(&self, value: i64) -> u64 {
        match self.residue(value.unsigned_abs()) {
            rest if value < 0 => self.word().neg(rest),
            rest => rest,
        }
    }

    /// The least element whose powers are all the units, at the cost of factoring n and φ(n).
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless n is 2, 4, a power of an odd prime, or twice such a power.
    ///
    /// ```
    /// assert_eq!(bezout::Zn::new(998_244_353)?.primitive_element()?, 3);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn primitive_element(&self) -> Result<u64> {
        self.word().generator()
    }

    /// An element of exactly this order modulo a prime p: g^((p - 1) / `order`), where g is the
    /// [primitive element](Self::primitive_element), whose cost it has.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the order is 0, [`Error::NotPrime`] if the modulus is
    /// composite, and [`Error::NoSolution`] if the order does not divide p - 1.
    ///
    /// ```
    /// assert_eq!(bezout::Zn::new(101)?.root_of_unity(4)?, 10);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn root_of_unity(&self, order: u64) -> Result<u64> {
        self.word().root_of_unity(order)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{integer, moduli, rng};

    #[test]
    fn powers_agree_with_big_integers() {
        let rng = &mut rng(6);
        for n in moduli() {
            let ring = Zn::new(n).unwrap();
            for bits in [0, 1, 63, 64, 65, 128, 200] {
                let (a, exponent): (u64, _) = (rng.random(), integer(rng, bits));
                let size = exponent.magnitude().clone().into();
                let power = ring.element(&BigInt::from(a).modpow(&size, &n.into()));
                let expected = match exponent.sign() {
                    Sign::Minus => ring.inv(&a).and(ring.inv(&power)),
                    _ => Ok(power),
                };
                assert_eq!(ring.pow(a, &exponent), expected);
            }
            assert_eq!(ring.pow(0, &BigInt::ZERO), Ok(1));
        }
    }

    #[test]
    fn any_word_stands_for_its_residue() {
        let ring = Zn::new(35).unwrap();
        let far = u64::MAX / 35 * 35;
        assert_eq!(ring.sqrt(far + 4), ring.sqrt(4));
        assert_eq!(ring.order(far + 2), Ok(12));
        let mut values = [far + 2, 69];
        assert_eq!((ring.inv_all(&mut values), values), (Ok(()), [18, 34]));
        let mut values = [37, far + 14];
        assert_eq!(ring.inv_all(&mut values), Err(Error::not_invertible(7u8)));
        assert_eq!(values, [37, far + 14]);
    }

    #[test]
    fn failures_name_their_cause() {
        let (ring, field) = (Zn::new(35).unwrap(), Zn::new(37).unwrap());
        assert!(field.is_field() && !ring.is_field());
        assert_eq!(ring.root_of_unity(2), Err(Error::not_prime(35u8)));
        assert!(!field.root_of_unity(0).unwrap_err().is_mathematical());
        for missing in [
            ring.sqrt(2),
            ring.primitive_element(),
            field.root_of_unity(5),
        ] {
            assert!(matches!(missing, Err(Error::NoSolution { .. })));
        }
    }
}
