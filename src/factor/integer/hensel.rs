//! Hensel lifting for users: factors and roots modulo p, taken to a power of p.

use num_bigint::BigInt;

use super::newton::{Long, Residues};
use super::tree::Lifter;
use super::{balanced, local};
use crate::error::{Error, Result};
use crate::poly::{Poly, derivative};
use crate::ring::{Integers, Ring, Zn, check_same};

fn modulus<'a>(z: &'a Integers, ring: &Zn, exponent: u64) -> Result<Long<'a>> {
    if exponent == 0 {
        return Err(Error::invalid(
            "the exponent of a lifting must be at least 1",
        ));
    }
    let modulus = z.pow(&ring.modulus().into(), exponent)?;
    Ok(Long { z, modulus })
}

fn value(ring: &Long, f: &[BigInt], x: &BigInt) -> BigInt {
    (f.iter().rev()).fold(BigInt::ZERO, |sum, c| {
        ring.residue(&(ring.z.mul(&sum, x) + c))
    })
}

impl Poly<Integers> {
    /// Lifts a factorisation modulo p to one modulo p^`exponent`.
    ///
    /// The factors are monic, not constant and pairwise coprime, and modulo p their product is this
    /// polynomial over its leading coefficient. The results are the only monic polynomials that are
    /// congruent to them and have that product modulo p^`exponent`. They come in the same order,
    /// with coefficients in \[0, p^`exponent`). For r factors it costs O(log r) products of this
    /// polynomial's degree at that precision.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, Zn};
    ///
    /// let f = Poly::new(&Integers::new()?, [1, 0, 1].map(BigInt::from).into());
    /// let ring = Zn::new(5)?;
    /// let factors = [Poly::new(&ring, vec![2, 1]), Poly::new(&ring, vec![3, 1])];
    /// let lifted = f.lift_factors(&factors, 3)?;
    /// assert_eq!([lifted[0].to_string(), lifted[1].to_string()], ["x + 57", "x + 68"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CommonFactor`] if the factors are not coprime; [`Error::NotInvertible`] if the
    /// leading coefficient is no unit, or a composite p blocks a division; [`Error::RingMismatch`];
    /// [`Error::InvalidArgument`] if the factors are otherwise not as stated, if there is none, or
    /// if the exponent is 0; [`Error::LimitExceeded`].
    pub fn lift_factors(&self, factors: &[Poly<Zn>], exponent: u64) -> Result<Vec<Self>> {
        let first = factors
            .first()
            .ok_or_else(|| Error::invalid("there is no factor to lift"))?;
        let (z, f, ring) = (self.ring(), self.coefficients(), first.ring());
        for factor in factors {
            check_same(ring, factor.ring())?;
            if !matches!(factor.coefficients(), [_, .., 1]) {
                return Err(Error::invalid(
                    "a factor to lift must be monic and not constant",
                ));
            }
        }
        let factors: Vec<_> = factors.iter().map(|g| g.coefficients().to_vec()).collect();
        if f.is_empty()
            || balanced(&factors, &|a, b| ring.times(a, b)) != local::monic_image(ring, f)?
        {
            return Err(Error::invalid(
                "the factors do not multiply to the polynomial modulo p",
            ));
        }
        let long = modulus(z, ring, exponent)?;
        let (_, lifted) = Lifter::new(z, f, ring, factors)?.lift(long.modulus.bits())?;
        Ok(lifted
            .iter()
            .map(|g| Self::from_canonical(z, long.reduce(g)))
            .collect())
    }

    /// The only root modulo p^`exponent` that is congruent to a simple `root` modulo p, the modulus
    /// of `ring`. It lies in \[0, p^`exponent`), and costs a few evaluations at that precision.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly, Zn};
    ///
    /// let f = Poly::new(&Integers::new()?, [-2, 0, 1].map(BigInt::from).into());
    /// assert_eq!(f.lift_root(&Zn::new(7)?, 3, 4)?, BigInt::from(2166));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if it is not a root, or if the exponent is 0;
    /// [`Error::NotInvertible`] if the derivative there is no unit; [`Error::LimitExceeded`].
    pub fn lift_root(&self, ring: &Zn, root: u64, exponent: u64) -> Result<BigInt> {
        let (z, f) = (self.ring(), self.coefficients());
        let (mut ladder, mut exponent) = (vec![modulus(z, ring, exponent)?], exponent);
        while exponent > 1 {
            exponent = exponent.div_ceil(2);
            ladder.push(modulus(z, ring, exponent)?);
        }
        let (slope, base) = (derivative(z, f), &ladder[ladder.len() - 1]);
        let mut x = base.residue(&root.into());
        if value(base, f, &x) != BigInt::ZERO {
            return Err(Error::invalid("the value to lift is not a root modulo p"));
        }
        let mut inverse = BigInt::from(ring.inv(&ring.element(&value(base, &slope, &x)))?);
        for [long, short] in ladder.windows(2).rev().map(|pair| [&pair[0], &pair[1]]) {
            let near_one = short.residue(&z.mul(&inverse, &value(short, &slope, &x)));
            inverse = short.residue(&z.mul(&inverse, &(2 - near_one)));
            x = long.residue(&(&x - z.mul(&inverse, &value(long, f, &x))));
        }
        Ok(x)
    }
}
