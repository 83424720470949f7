//! Polynomials over Q, as integer polynomials over one denominator.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::Poly;
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring};

/// A polynomial over Q: a polynomial over Z and a positive denominator, in lowest terms.
///
/// Each operation costs that over Z, and a gcd of the coefficients with the denominator.
///
/// ```
/// use bezout::{Integers, Poly, RationalPoly};
///
/// let numerator = Poly::new(&Integers::new()?, vec![2.into(), 4.into()]);
/// let f = RationalPoly::new(numerator, (-4).into())?;
/// assert_eq!(f.to_string(), "-x - 1/2");
/// assert_eq!((&f.pow(2)? + &f).to_string(), "x^2 - 1/4");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalPoly {
    numerator: Poly<Integers>,
    denominator: BigInt,
}

/// a / b, where b is not zero and divides a.
fn quotient(z: &Integers, a: &BigInt, b: &BigInt) -> BigInt {
    z.div_exact(a, b).expect("the division is exact")
}

/// The fraction in lowest terms, for a positive denominator. Unlike `BigRational::new`, it takes
/// quasi-linear time.
pub(crate) fn lowest_terms(z: &Integers, numerator: BigInt, denominator: &BigInt) -> BigRational {
    if denominator.is_one() || numerator.is_zero() {
        return BigRational::from_integer(numerator);
    }
    let g = z.gcd(&numerator, denominator);
    BigRational::new_raw(quotient(z, &numerator, &g), quotient(z, denominator, &g))
}

impl RationalPoly {
    /// The polynomial `numerator / denominator`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn new(numerator: Poly<Integers>, denominator: BigInt) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self::reduced(numerator, denominator))
    }

    /// For a positive denominator that has no factor in common with all the coefficients.
    pub(crate) fn from_lowest_terms(numerator: Poly<Integers>, denominator: BigInt) -> Self {
        Self {
            numerator,
            denominator,
        }
    }

    /// For a denominator that is not zero.
    pub(crate) fn reduced(mut numerator: Poly<Integers>, mut denominator: BigInt) -> Self {
        let z = numerator.ring().clone();
        let mut common = denominator.abs();
        // The last terms of a series share the least with its denominator.
        for (_, c) in numerator.terms().rev() {
            if common.is_one() {
                break;
            }
            common = z.gcd(c, &common);
        }
        if denominator.is_negative() {
            common = -common;
        }
        if !common.is_one() {
            let divided = (numerator.coefficients().iter()).map(|c| quotient(&z, c, &common));
            numerator = Poly::from_canonical(&z, divided.collect());
            denominator = quotient(&z, &denominator, &common);
        }
        Self {
            numerator,
            denominator,
        }
    }

    /// The polynomial with these coefficients, from the constant term up. It costs a gcd for each.
    ///
    /// ```
    /// use bezout::{BigRational, Integers, RationalPoly};
    ///
    /// let fractions = [2, 3].map(|d| BigRational::new(1.into(), d.into()));
    /// let f = RationalPoly::from_coefficients(&Integers::new()?, fractions.into())?;
    /// assert_eq!(f.to_string(), "1/3*x + 1/2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::LimitExceeded`].
    pub fn from_coefficients(z: &Integers, coefficients: Vec<BigRational>) -> Result<Self> {
        let reduce = |(i, c): (usize, BigRational)| match c.into_raw() {
            (_, bottom) if bottom.is_zero() => Err(Error::DivisionByZero),
            (top, bottom) if bottom.is_negative() => Ok((i, lowest_terms(z, -top, &-bottom))),
            (top, bottom) => Ok((i, lowest_terms(z, top, &bottom))),
        };
        let terms = coefficients.into_iter().enumerate().map(reduce);
        Self::from_terms(z, terms.collect::<Result<_>>()?)
    }

    /// The sum of terms in lowest terms whose exponents ascend, within the limits.
    pub(crate) fn from_terms(z: &Integers, terms: Vec<(usize, BigRational)>) -> Result<Self> {
        let check = |lcm: &BigInt| {
            let spent = terms.len() as u128 * u128::from(lcm.bits() - 1);
            z.engine().limits().check_bits(spent)
        };
        let mut denominator = BigInt::ONE;
        for (_, c) in terms.iter().filter(|(_, c)| !c.is_integer()) {
            let missing = quotient(z, c.denom(), &z.gcd(&denominator, c.denom()));
            denominator = z.mul(&denominator, &missing);
            check(&denominator)?;
        }
        let degree = terms.last().map_or(0, |&(i, _)| i);
        let scale = |c: BigRational| match c.into_raw() {
            (top, bottom) if bottom == denominator => top,
            (top, bottom) => z.mul(&top, &quotient(z, &denominator, &bottom)),
        };
        let scaled = terms.into_iter().map(|(i, c)| (i, scale(c)));
        Ok(Self {
            numerator: Poly::from_terms(z, degree, scaled)?,
            denominator,
        })
    }

    /// This polynomial times its denominator.
    pub fn numerator(&self) -> &Poly<Integers> {
        &self.numerator
    }

    /// The numerator and the denominator, without a copy.
    pub fn into_parts(self) -> (Poly<Integers>, BigInt) {
        (self.numerator, self.denominator)
    }

    /// The least positive integer that clears the fractions.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.numerator.degree()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::reduced(self.numerator.derivative(), self.denominator.clone())
    }

    /// The coefficients in lowest terms, from the constant term up; none for zero.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = BigRational> + ExactSizeIterator {
        let (z, shared) = (self.z(), self.shared_factors());
        let fraction = move |c: &BigInt| {
            if c.is_zero() {
                return BigRational::zero();
            } else if shared.is_one() {
                return BigRational::new_raw(c.clone(), self.denominator.clone());
            }
            let g = z.gcd(c, &shared);
            BigRational::new_raw(quotient(z, c, &g), quotient(z, &self.denominator, &g))
        };
        self.numerator.coefficients().iter().map(fraction)
    }

    /// A divisor of the denominator that has the same gcd with each nonzero coefficient. One gcd with
    /// their product mostly leaves a short one, and a long product costs far less than a gcd.
    fn shared_factors(&self) -> BigInt {
        const LONG: u64 = 2048;
        let (z, below) = (self.z(), &self.denominator);
        if below.bits() < LONG {
            return below.clone();
        }
        let times = |all, (_, c)| crate::integer::rem(z.engine(), &z.mul(&all, c), below);
        z.gcd(&self.numerator.terms().fold(BigInt::ONE, times), below)
    }

    /// The product, as in [`Poly::checked_mul`].
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        let bits = self.denominator.bits() + other.denominator.bits();
        self.z().engine().limits().check_bits(bits.into())?;
        let numerator = self.numerator.checked_mul(&other.numerator)?;
        let denominator = self.z().mul(&self.denominator, &other.denominator);
        Ok(Self::reduced(numerator, denominator))
    }

    /// The power, as in [`Poly::pow`].
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.pow_integer(&exponent.into())
    }

    /// The power, as in [`Poly::pow_integer`].
    ///
    /// # Errors
    /// [`Error::LimitExceeded`]. For a negative exponent, [`Error::InvalidArgument`] unless the
    /// base is a constant, and [`Error::DivisionByZero`] if it is zero.
    pub fn pow_integer(&self, exponent: &BigInt) -> Result<Self> {
        if let ([c], true) = (self.numerator.coefficients(), exponent.is_negative()) {
            let inverse = Self {
                numerator: Poly::new(self.z(), vec![&self.denominator * c.signum()]),
                denominator: c.abs(),
            };
            return inverse.pow_integer(&-exponent);
        }
        // By Gauss's lemma the power is in lowest terms too.
        Ok(Self {
            numerator: self.numerator.pow_integer(exponent)?,
            denominator: self.z().power(&self.denominator, exponent)?,
        })
    }

    /// The monic greatest common divisor, or zero if both are zero.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        Self::monic(self.numerator.gcd(&other.numerator))
    }

    /// f over its leading coefficient; zero for zero.
    pub(crate) fn monic(f: Poly<Integers>) -> Self {
        let leading = f.coefficients().last().cloned();
        Self::reduced(f, leading.unwrap_or(BigInt::ONE))
    }

    fn z(&self) -> &Integers {
        self.numerator.ring()
    }

    /// The two numerators over the lcm of the denominators, joined by `operation`.
    fn combine(
        &self,
        other: &Self,
        operation: fn(Poly<Integers>, Poly<Integers>) -> Poly<Integers>,
    ) -> Self {
        let z = self.z();
        let common = z.gcd(&self.denominator, &other.denominator);
        let [c, d] = [self, other].map(|f| quotient(z, &f.denominator, &common));
        let numerator = operation(self.numerator.scale(&d), other.numerator.scale(&c));
        // Only what the denominators share can cancel.
        let mut sum = Self::reduced(numerator, common);
        if !sum.is_zero() {
            sum.denominator = z.mul(&sum.denominator, &z.mul(&c, &d));
        }
        sum
    }
}

impl From<Poly<Integers>> for RationalPoly {
    fn from(numerator: Poly<Integers>) -> Self {
        Self {
            numerator,
            denominator: BigInt::ONE,
        }
    }
}

impl std::ops::Add for &RationalPoly {
    type Output = RationalPoly;

    fn add(self, other: Self) -> RationalPoly {
        self.combine(other, |a, b| a + b)
    }
}

impl std::ops::Sub for &RationalPoly {
    type Output = RationalPoly;

    fn sub(self, other: Self) -> RationalPoly {
        self.combine(other, |a, b| a - b)
    }
}

impl std::ops::Neg for &RationalPoly {
    type Output = RationalPoly;

    fn neg(self) -> RationalPoly {
        RationalPoly {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}

impl std::ops::Mul for &RationalPoly {
    type Output = RationalPoly;

    fn mul(self, other: Self) -> RationalPoly {
        let denominator = self.z().mul(&self.denominator, &other.denominator);
        RationalPoly::reduced(&self.numerator * &other.numerator, denominator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{integer, rng};

    fn at(f: &RationalPoly, x: &BigRational) -> BigRational {
        (f.coefficients().rev()).fold(BigRational::zero(), |sum, c| sum * x + c)
    }

    #[test]
    fn coefficients_over_a_long_denominator_are_in_lowest_terms() {
        let (rng, z) = (&mut rng(4), Integers::new().unwrap());
        for _ in 0..20 {
            let parts = [(); 3].map(|()| integer(rng, 800) * 2 + 1);
            let below: BigInt = parts.iter().product::<BigInt>().abs();
            let mut above = vec![BigInt::ZERO, BigInt::ONE, integer(rng, 2500)];
            above.extend(parts[1..].iter().map(|part| part * integer(rng, 900)));
            let f = RationalPoly::new(Poly::new(&z, above.clone()), below.clone()).unwrap();
            for (found, c) in f.coefficients().zip(above) {
                assert_eq!(
                    found.into_raw(),
                    BigRational::new(c, below.clone()).into_raw()
                );
            }
        }
    }

    #[test]
    fn operations_commute_with_evaluation_and_keep_lowest_terms() {
        let (rng, z) = (&mut rng(3), Integers::new().unwrap());
        let x = BigRational::new(1009.into(), 13.into());
        for round in 0..300 {
            let mut draw = |len| {
                let numerator = Poly::new(&z, (0..len).map(|_| integer(rng, 4)).collect());
                RationalPoly::new(numerator, integer(rng, 3) * 6 + 2).unwrap()
            };
            let (f, g) = (draw(round % 4), draw(round % 5));
            let (a, b) = (at(&f, &x), at(&g, &x));
            for (h, value) in [
                (&f + &g, &a + &b),
                (&f - &g, &a - &b),
                (-&f, -&a),
                (&f * &g, &a * &b),
                (f.checked_mul(&g).unwrap(), &a * &b),
                (f.pow(3).unwrap(), a.pow(3)),
            ] {
                assert_eq!(at(&h, &x), value);
                assert!(h.denominator.is_positive());
                assert!(z.gcd(&h.numerator.content(), &h.denominator).is_one());
            }
            let monic = f.gcd(&(&f * &g));
            let leading = f.coefficients().next_back().unwrap_or(BigRational::one());
            assert_eq!(at(&monic, &x) * leading, a);
        }
    }
}
