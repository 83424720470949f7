//! Arithmetic in Q\[x\] modulo a polynomial.

use num_bigint::BigInt;
use num_traits::Signed;

use super::division::divide;
use super::remainder;
use crate::error::{Error, Result};
use crate::multimod::height_bits;
use crate::poly::{Poly, RationalPoly, add_to};
use crate::ring::{Integers, Ring};

/// A nonzero polynomial f over Q, for arithmetic modulo it. Operands may have any degree, and
/// results have a lower one than f.
///
/// Each operation fails with [`Error::LimitExceeded`] if its result would be past the limit on size.
///
/// ```
/// use bezout::poly::RationalModulus;
/// use bezout::{BigInt, Integers, Poly, RationalPoly};
///
/// let z = Integers::new()?;
/// let poly = |c: &[i32]| RationalPoly::from(Poly::new(&z, c.iter().map(|&c| c.into()).collect()));
/// let (golden, x) = (RationalModulus::new(&poly(&[-1, -1, 1]))?, poly(&[0, 1]));
/// assert_eq!(golden.pow(&x, &BigInt::from(10))?.to_string(), "55*x + 34");
/// assert_eq!(golden.inv(&poly(&[2, 1]))?.to_string(), "-1/5*x + 3/5");
/// assert!(golden.compose(golden.polynomial(), &poly(&[1, -1]))?.is_zero());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalModulus {
    polynomial: RationalPoly,
    primitive: Poly<Integers>,
}

/// The bits of the longest integer in a polynomial.
fn height(a: &RationalPoly) -> u128 {
    (height_bits(a.numerator().coefficients()).max(a.denominator().bits())).into()
}

impl RationalModulus {
    /// The modulus f.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if f is zero.
    pub fn new(f: &RationalPoly) -> Result<Self> {
        if f.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self {
            polynomial: f.clone(),
            primitive: f.numerator().primitive_part(),
        })
    }

    /// The polynomial f, as it was given.
    pub fn polynomial(&self) -> &RationalPoly {
        &self.polynomial
    }

    /// The remainder of `a`, at the cost of a pseudo-division. For a very long `a` no quotient is
    /// formed, and it costs O(log n) products of the remainder's size.
    pub fn reduce(&self, a: &RationalPoly) -> Result<RationalPoly> {
        if a.degree() < self.primitive.degree() {
            return Ok(a.clone());
        }
        let (z, f) = (self.primitive.ring(), self.primitive.coefficients());
        if let top = a.numerator().coefficients()
            && remainder::is_far_longer(z, top, f)
        {
            let scale = z.pow(&f[f.len() - 1], top.len() as u64 - 1)?;
            let rest = Poly::from_canonical(z, remainder::by_halves(z, top, f)?);
            return RationalPoly::new(rest, z.mul(&scale, a.denominator()));
        }
        let ([_, rest], below) = divide(a, &self.primitive)?;
        RationalPoly::new(rest, below)
    }

    /// The remainder of a · b.
    pub fn mul(&self, a: &RationalPoly, b: &RationalPoly) -> Result<RationalPoly> {
        self.reduce(&a.checked_mul(b)?)
    }

    /// The inverse of `a`, at the cost of an extended gcd.
    ///
    /// # Errors
    /// Those of [`RationalPoly::inv_mod`].
    pub fn inv(&self, a: &RationalPoly) -> Result<RationalPoly> {
        a.inv_mod(&self.polynomial)
    }

    /// A power of `a`, by repeated squaring.
    ///
    /// # Errors
    /// For a negative exponent, those of [`inv`](Self::inv).
    pub fn pow(&self, a: &RationalPoly, exponent: &BigInt) -> Result<RationalPoly> {
        let base = if exponent.is_negative() {
            self.inv(a)?
        } else {
            self.reduce(a)?
        };
        let (z, exponent) = (self.primitive.ring(), exponent.magnitude());
        // The size of a^e is e times a constant, which may be 0, give or take less than this.
        let len = self.primitive.coefficients().len() as u128;
        let sizes = height(&base) + height(&self.polynomial) + u128::from(len.ilog2());
        let slack = len.saturating_mul(len * sizes + u128::from(exponent.bits()));
        let mut power = self.reduce(&Poly::new(z, vec![BigInt::ONE]).into())?;
        for bit in (0..exponent.bits()).rev() {
            let sure = height(&power).saturating_sub(slack.saturating_mul(4));
            (z.engine().limits()).check_bits(sure.saturating_mul(2 << bit.min(64)))?;
            power = self.mul(&power, &power)?;
            if exponent.bit(bit) {
                power = self.mul(&power, &base)?;
            }
        }
        Ok(power)
    }

    /// g(h), in about 2√(deg g) products modulo f: Paterson and Stockmeyer, "On the number of
    /// nonscalar multiplications necessary to evaluate polynomials" (1973).
    pub fn compose(&self, g: &RationalPoly, h: &RationalPoly) -> Result<RationalPoly> {
        let (z, h) = (self.primitive.ring(), self.reduce(h)?);
        let coefficients = g.numerator().coefficients();
        let block = coefficients.len().isqrt().max(1);
        let mut giant = self.reduce(&Poly::new(z, vec![BigInt::ONE]).into())?;
        let (mut babies, mut below) = (Vec::with_capacity(block), BigInt::ONE);
        let mut bits = 0;
        for done in 0..block {
            bits += height(&giant);
            z.engine().limits().check_growth(bits, done + 1, block)?;
            let known = z.gcd(&below, giant.denominator());
            below = z.mul(&below, &z.div_exact(giant.denominator(), &known)?);
            let next = self.mul(&giant, &h)?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        let raise =
            |f: &RationalPoly| Ok(f.numerator().scale(&z.div_exact(&below, f.denominator())?));
        let babies: Vec<_> = babies.iter().map(raise).collect::<Result<_>>()?;
        let (below, mut result) = (z.mul(&below, g.denominator()), Poly::zero(z).into());
        for part in coefficients.chunks(block).rev() {
            let mut sum = Vec::new();
            for (baby, c) in babies.iter().zip(part).filter(|(_, c)| !z.is_zero(c)) {
                add_to(z, &mut sum, baby.scale(c).coefficients());
            }
            let sum = RationalPoly::new(Poly::from_canonical(z, sum), below.clone())?;
            result = &self.mul(&result, &giant)? + &sum;
        }
        Ok(result)
    }
}
