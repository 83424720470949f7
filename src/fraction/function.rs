//! The type and its field operations. Sums and products take gcds of the operands, not of the
//! results: Henrici, "A subroutine for computations with rational numbers" (1956).

use std::ops::Neg;

use crate::error::{Error, Result};
use crate::poly::{GcdRing, Poly, RationalPoly};
use crate::ring::{Integers, check_same};

/// A quotient of polynomials, in lowest terms.
///
/// Over a finite field the denominator is monic. With [`Integers`] for `R` it is a rational
/// function over Q: the two parts have no common factor in Z\[x\], not even a constant, and the
/// denominator has a positive leading coefficient. So equal functions have equal parts.
///
/// Each operation costs a few products and gcds. It fails with [`Error::RingMismatch`] if the
/// operands' rings differ, with [`Error::NotPrime`] modulo a composite, and with
/// [`Error::LimitExceeded`].
///
/// ```
/// use bezout::{Integers, Poly, RationalFunction};
///
/// let z = Integers::new()?;
/// let poly = |c: &[i32]| Poly::from_integers(&z, c.iter().copied());
/// let f = RationalFunction::new(poly(&[2, 2]), poly(&[4, 0, -4]))?;
/// assert_eq!(f.to_string(), "-1/(2*x - 2)");
/// assert_eq!(f.try_add(&poly(&[1]).into())?.to_string(), "(2*x - 3)/(2*x - 2)");
/// assert_eq!(f.derivative()?.try_div(&f.pow(2)?)?.to_string(), "2");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct RationalFunction<R: GcdRing> {
    numerator: Poly<R>,
    denominator: Poly<R>,
}

impl<R: GcdRing + Eq> Eq for RationalFunction<R> where R::Elem: Eq {}

impl<R: GcdRing> RationalFunction<R> {
    /// The quotient, in lowest terms.
    ///
    /// # Errors
    /// Also [`Error::DivisionByZero`].
    pub fn new(numerator: Poly<R>, denominator: Poly<R>) -> Result<Self> {
        check_same(numerator.ring(), denominator.ring())?;
        numerator.ring().check_domain()?;
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let [_, numerator, denominator] = R::cofactors(&numerator, &denominator)?;
        Self::of_coprime(numerator, denominator)
    }

    fn of_coprime(mut numerator: Poly<R>, mut denominator: Poly<R>) -> Result<Self> {
        let leading = (denominator.leading_coefficient()).ok_or(Error::DivisionByZero)?;
        let unit = numerator.ring().normalizer(leading)?;
        if unit != numerator.ring().one() {
            (numerator, denominator) = (numerator.scale(&unit), denominator.scale(&unit));
        }
        Ok(Self {
            numerator,
            denominator,
        })
    }

    /// The ring of the coefficients of both parts.
    pub fn ring(&self) -> &R {
        self.numerator.ring()
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly<R> {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Poly<R> {
        &self.denominator
    }

    /// The numerator and the denominator, without a copy.
    pub fn into_parts(self) -> (Poly<R>, Poly<R>) {
        (self.numerator, self.denominator)
    }

    /// Whether this is the zero function.
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    fn check_with(&self, other: &Self) -> Result<()> {
        check_same(self.ring(), other.ring())?;
        self.ring().check_domain()
    }

    /// The sum.
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        let [common, c, d] = R::cofactors(&self.denominator, &other.denominator)?;
        let sum = (self.numerator.checked_mul(&d)?).try_add(&other.numerator.checked_mul(&c)?)?;
        // Only what the denominators share can cancel.
        let [_, sum, common] = R::cofactors(&sum, &common)?;
        Self::of_coprime(sum, c.checked_mul(&d)?.checked_mul(&common)?)
    }

    /// The difference.
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        self.try_add(&-other)
    }

    /// The product.
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        let [_, a, d] = R::cofactors(&self.numerator, &other.denominator)?;
        let [_, b, c] = R::cofactors(&other.numerator, &self.denominator)?;
        Self::of_coprime(a.checked_mul(&b)?, c.checked_mul(&d)?)
    }

    /// The quotient.
    ///
    /// # Errors
    /// Also [`Error::DivisionByZero`].
    pub fn try_div(&self, other: &Self) -> Result<Self> {
        self.check_with(other)?;
        self.try_mul(&other.pow(-1)?)
    }

    /// A power. It takes no gcd.
    ///
    /// # Errors
    /// Also [`Error::DivisionByZero`], for a negative power of zero.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        self.ring().check_domain()?;
        let power = |f: &Poly<R>| f.pow(exponent.unsigned_abs());
        let (top, bottom) = (power(&self.numerator)?, power(&self.denominator)?);
        match exponent < 0 {
            true => Self::of_coprime(bottom, top),
            false => Self::of_coprime(top, bottom),
        }
    }

    /// The derivative.
    pub fn derivative(&self) -> Result<Self> {
        self.ring().check_domain()?;
        let (a, b) = (&self.numerator, &self.denominator);
        let [_, simple, slope] = R::cofactors(b, &b.derivative())?;
        let top = (a.derivative().checked_mul(&simple)?).try_sub(&a.checked_mul(&slope)?)?;
        Self::new(top, b.checked_mul(&simple)?)
    }
}

impl RationalFunction<Integers> {
    /// The quotient of two polynomials over Q, in lowest terms.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn from_rationals(numerator: &RationalPoly, denominator: &RationalPoly) -> Result<Self> {
        Self::new(
            numerator.numerator().scale(denominator.denominator()),
            denominator.numerator().scale(numerator.denominator()),
        )
    }
}

impl<R: GcdRing> From<Poly<R>> for RationalFunction<R> {
    fn from(numerator: Poly<R>) -> Self {
        let ring = numerator.ring();
        Self {
            denominator: Poly::from_canonical(ring, vec![ring.one()]),
            numerator,
        }
    }
}

impl From<RationalPoly> for RationalFunction<Integers> {
    fn from(f: RationalPoly) -> Self {
        Self {
            denominator: Poly::new(f.numerator().ring(), vec![f.denominator().clone()]),
            numerator: f.into_parts().0,
        }
    }
}

impl<R: GcdRing> Neg for &RationalFunction<R> {
    type Output = RationalFunction<R>;

    fn neg(self) -> RationalFunction<R> {
        RationalFunction {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}
