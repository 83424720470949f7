//! Polynomials in two variables over Q, as integer polynomials over one denominator.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Bivariate;
use crate::error::{Error, Result};
use crate::poly::RationalPoly;
use crate::ring::{Integers, Ring};

/// A polynomial in x and y over Q, in lowest terms with a positive denominator.
///
/// Each operation costs what it does for the numerators, and fails as it does for them.
///
/// ```
/// use bezout::text::Reader;
///
/// let read = |text| Reader::new()?.bivariate(text)?.bivariate_over_rationals(["x", "y"]);
/// let (f, g) = (read("x*y/2 - 1")?, read("y/3 - x")?);
/// assert_eq!(f.resultant(&g)?.to_string(), "-1/2*x^2 + 1/3");
/// assert_eq!(f.try_mul(&g)?.gcd(&f)?.to_string(), "x*y - 2");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalBivariate {
    numerator: Bivariate<Integers>,
    denominator: BigInt,
}

impl RationalBivariate {
    /// The quotient, in lowest terms.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn new(numerator: Bivariate<Integers>, denominator: BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let z = numerator.ring();
        let shrink = |g: BigInt, (_, _, c)| if g.is_one() { g } else { z.gcd(c, &g) };
        let common = numerator.terms().fold(denominator.abs(), shrink) * denominator.signum();
        if common.is_one() {
            return Ok(Self {
                numerator,
                denominator,
            });
        }
        let divided = |(i, j, c)| Ok((i, j, z.div_exact(c, &common)?));
        let terms = numerator.terms().map(divided).collect::<Result<Vec<_>>>()?;
        Ok(Self {
            numerator: Bivariate::from_terms(z, terms)?,
            denominator: z.div_exact(&denominator, &common)?,
        })
    }

    /// The numerator.
    pub fn numerator(&self) -> &Bivariate<Integers> {
        &self.numerator
    }

    /// The numerator and the denominator, without a copy.
    pub fn into_parts(self) -> (Bivariate<Integers>, BigInt) {
        (self.numerator, self.denominator)
    }

    /// The denominator.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The polynomial with x and y exchanged.
    pub fn transpose(&self) -> Result<Self> {
        Self::new(self.numerator.transpose()?, self.denominator.clone())
    }

    /// The product.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        let denominator = (self.numerator.ring()).mul(&self.denominator, &other.denominator);
        Self::new(self.numerator.try_mul(&other.numerator)?, denominator)
    }

    /// A power.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The same for any integer. A negative one needs a constant that is not zero.
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        let z = self.numerator.ring();
        if let ([c], Some(0)) = (self.numerator.coefficients(), self.numerator.total_degree()) {
            let power =
                RationalPoly::new(c.clone(), self.denominator.clone())?.pow_integer(exponent)?;
            let numerator = Bivariate::from_rows(z, [power.numerator().clone()]);
            return Self::new(numerator, power.denominator().clone());
        }
        // By Gauss's lemma the power is in lowest terms too.
        Ok(Self {
            numerator: self.numerator.pow_integer(exponent)?,
            denominator: z.power(&self.denominator, exponent)?,
        })
    }

    /// The greatest common divisor, whose last [term](Bivariate::terms) has the coefficient 1.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let gcd = self.numerator.gcd(&other.numerator)?;
        let leading = gcd.terms().next_back().map(|(.., c)| c.clone());
        Self::new(gcd, leading.unwrap_or(BigInt::ONE))
    }

    /// The [resultant](Bivariate::resultant) with respect to y.
    pub fn resultant(&self, other: &Self) -> Result<RationalPoly> {
        let z = self.numerator.ring();
        // In Sylvester's matrix, each has as many rows as the other's degree.
        let scale =
            |f: &Self, g: &Self| z.pow(&f.denominator, g.numerator.degree_y().unwrap_or(0) as u64);
        let denominator = z.mul(&scale(self, other)?, &scale(other, self)?);
        RationalPoly::new(self.numerator.resultant(&other.numerator)?, denominator)
    }
}

impl From<Bivariate<Integers>> for RationalBivariate {
    fn from(numerator: Bivariate<Integers>) -> Self {
        Self {
            numerator,
            denominator: BigInt::ONE,
        }
    }
}
