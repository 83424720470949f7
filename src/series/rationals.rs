//! Series over Q: the choice between a recurrence, Newton's iteration and images modulo primes.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::blocks::within;
use super::bounds::{Denominator, exact_root};
use super::modular::{self, Bound};
use super::recurrence::{LinearEquation, Recurrence, unroll_over_q};
use super::scalars::{Scalars, Terms, sealed};
use super::{newton, words};
use crate::engine::Engine;
use crate::error::Result;
use crate::integer_matrix::RationalMatrix;
use crate::multimod::height_bits;
use crate::poly::{Poly, RationalPoly, lowest_terms, powers};
use crate::ring::{Integers, Ring};

/// The field Q, as the coefficients of a [`Series`](super::Series).
///
/// ```
/// use bezout::series::{Rationals, Series};
///
/// let x = Series::variable(&Rationals::new()?, 4)?;
/// assert_eq!(x.exp()?.to_string(), "1 + x + 1/2*x^2 + 1/6*x^3 + O(x^4)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Rationals(Integers);

impl fmt::Display for Rationals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Q")
    }
}

impl fmt::Debug for Rationals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Up to this many bits in both parts of an exponent, a power needs no logarithm.
const SHORT_EXPONENT: u64 = 8;

/// This many terms of an exponential show whether its bound is far too large.
const SAMPLE: usize = 48;

impl Rationals {
    /// The field, on the default engine.
    ///
    /// # Errors
    /// Those of [`Engine::shared`].
    pub fn new() -> Result<Self> {
        Integers::new().map(Self)
    }

    /// The field, on the given engine.
    pub fn with_engine(engine: &Engine) -> Self {
        Self(Integers::with_engine(engine))
    }

    /// Whether a recurrence is the fastest way to divide by `f`, or to take its powers.
    fn is_short(&self, f: &RationalPoly) -> bool {
        let most = self.0.engine().cutoffs().series.rational_recurrence;
        f.numerator().terms().nth(most).is_none()
    }

    /// The y with operator\[0\]·y + operator\[1\]·y' = `right`, which begins with `known`.
    fn solution(
        &self,
        operator: &[RationalPoly],
        right: &RationalPoly,
        known: Vec<BigRational>,
        len: usize,
    ) -> Result<RationalPoly> {
        let coefficients = vec![operator];
        let recurrence = Recurrence::new(
            self,
            &[LinearEquation {
                coefficients,
                right,
            }],
        );
        Ok(self.unroll(&recurrence, &[known], len)?.remove(0))
    }

    /// The y with y(0) = 1 and y'/y = a/b.
    fn with_ratio(&self, a: &RationalPoly, b: RationalPoly, len: usize) -> Result<RationalPoly> {
        self.solution(&[-a, b], &self.nothing(), vec![BigRational::one()], len)
    }

    /// Whether the first terms of exp(f) are far smaller than their bound, as when f is a logarithm.
    fn cancels(&self, f: &RationalPoly) -> Result<bool> {
        let f = self.part(f, 0..SAMPLE);
        let found = self.with_ratio(&self.slope(&f), self.integer(1), SAMPLE)?;
        let bits = height_bits(found.numerator().coefficients()) as f64;
        Ok(3.0 * bits < Bound::of_exponential(&f, SAMPLE).bits())
    }

    /// f(c·x), for a constant c.
    fn dilated(&self, f: RationalPoly, c: &RationalPoly) -> Result<RationalPoly> {
        let (z, len) = (&self.0, Self::length(&f));
        let (top, bottom) = (&c.numerator().coefficients()[0], c.denominator());
        if len <= 1 || top == bottom {
            return Ok(f);
        }
        let growth = top.bits().max(bottom.bits()) - 1;
        (z.engine().limits()).check_bits(u128::from(growth) * (len as u128).pow(2) / 2)?;
        let (mut scales, mut falling) = (powers(z, top, len), powers(z, bottom, len));
        falling.reverse();
        z.mul_assign(&mut scales, &falling);
        z.mul_assign(&mut scales, f.numerator().coefficients());
        Ok(self.join(scales, Some(&z.mul(f.denominator(), &falling[0]))))
    }
}

impl sealed::Sealed for Rationals {}

impl Scalars for Rationals {
    type Scalar = BigRational;
    type Poly = RationalPoly;
    type Base = Integers;

    fn base_ring(&self) -> &Integers {
        &self.0
    }

    fn split(a: &RationalPoly) -> (&Poly<Integers>, Option<&BigInt>) {
        (a.numerator(), Some(a.denominator()))
    }

    fn join(&self, numerators: Vec<BigInt>, denominator: Option<&BigInt>) -> RationalPoly {
        let numerator = Poly::from_canonical(&self.0, numerators);
        RationalPoly::reduced(numerator, denominator.cloned().unwrap_or(BigInt::ONE))
    }

    fn with_scalars(&self, scalars: Vec<BigRational>) -> Result<RationalPoly> {
        RationalPoly::from_coefficients(&self.0, scalars)
    }

    fn scalars(&self, a: &RationalPoly, len: usize) -> Vec<BigRational> {
        let zeros = std::iter::repeat_with(BigRational::zero);
        a.coefficients().chain(zeros).take(len).collect()
    }

    fn sum(&self, a: &RationalPoly, b: &RationalPoly) -> RationalPoly {
        a + b
    }

    fn difference(&self, a: &RationalPoly, b: &RationalPoly) -> RationalPoly {
        a - b
    }

    fn over_degrees(&self, a: &RationalPoly, first: usize, len: usize) -> Result<RationalPoly> {
        let (z, terms) = (&self.0, within(a.numerator().coefficients(), 0..len));
        let divided =
            |(i, c): (usize, &BigInt)| (i, lowest_terms(z, c.clone(), &(first + i).into()));
        let whole = RationalPoly::from_terms(z, terms.iter().enumerate().map(divided).collect())?;
        let below = z.mul(whole.denominator(), a.denominator());
        Ok(RationalPoly::reduced(whole.into_parts().0, below))
    }

    fn reciprocal(&self, b: &RationalPoly, len: usize) -> Result<RationalPoly> {
        let b = self.part(b, 0..len);
        let unit = self.join(
            vec![b.denominator().clone()],
            Some(&Self::numerators(&b)[0]),
        );
        match Self::length(&b) {
            1 => Ok(unit),
            _ if self.is_short(&b) => self.solution(&[b], &self.integer(1), Vec::new(), len),
            _ => newton::reciprocal(self, &b, unit, len),
        }
    }

    fn quotient(&self, a: &RationalPoly, b: &RationalPoly, len: usize) -> Result<RationalPoly> {
        let b = self.part(b, 0..len);
        match Self::length(&b) {
            1 => self.times(a, &self.reciprocal(&b, 1)?, 0..len),
            _ if self.is_short(&b) && a.denominator().bits() <= 64 => {
                self.solution(&[b], a, Vec::new(), len)
            }
            _ => newton::quotient(self, [a, &b], len),
        }
    }

    fn logarithm(&self, f: &RationalPoly, len: usize) -> Result<RationalPoly> {
        match len {
            1 => Ok(self.nothing()),
            _ => self.primitive(&self.quotient(&self.slope(f), f, len - 1)?, len),
        }
    }

    fn exponential(&self, f: &RationalPoly, len: usize) -> Result<RationalPoly> {
        let f = self.part(f, 0..len);
        let below = || {
            Denominator::of_products(&f, len - 1, true)
                .value(&self.0)
                .ok()
        };
        if len < self.0.engine().cutoffs().series.modular_exponential
            && let Some((terms, below)) = words::exponential(&f, len, below)
        {
            Ok(self.join(terms, Some(&below)))
        } else if self.is_short(&f) {
            self.with_ratio(&self.slope(&f), self.integer(1), len)
        } else if len > 4 * SAMPLE && !f.denominator().is_one() && self.cancels(&f)? {
            newton::exponential(self, &f, len)
        } else {
            Bound::of_exponential(&f, len).exponential(&self.0, &f)
        }
    }

    fn unit_power(
        &self,
        f: &RationalPoly,
        exponent: &BigRational,
        len: usize,
    ) -> Result<RationalPoly> {
        let (f, scale) = (self.part(f, 0..len), self.fraction(exponent)?);
        let is_small = exponent.numer().bits() + exponent.denom().bits() <= SHORT_EXPONENT;
        if is_small && exponent.is_integer() && exponent.is_positive() {
            newton::unit_power(self, &f, exponent, len)
        } else if self.is_short(&f) {
            // A natural power is a polynomial, and has only zeros past its degree.
            let natural = usize::try_from(exponent.numer())
                .ok()
                .filter(|_| exponent.is_integer());
            let degree = natural.and_then(|n| n.checked_mul(Self::length(&f) - 1));
            let len = degree
                .filter(|&degree| degree < len)
                .map_or(len, |degree| degree + 1);
            self.with_ratio(&self.times(&self.slope(&f), &scale, 0..len)?, f, len)
        } else if is_small {
            newton::unit_power(self, &f, exponent, len)
        } else {
            self.exponential(&self.times(&self.logarithm(&f, len)?, &scale, 0..len)?, len)
        }
    }

    fn constant_root(&self, c: &RationalPoly, index: &BigInt) -> Result<Option<RationalPoly>> {
        let parts = [&Self::numerators(c)[0], c.denominator()];
        let [top, bottom] = parts.map(|part| exact_root(&self.0, part, index));
        Ok(top
            .zip(bottom)
            .map(|(top, bottom)| self.join(vec![top], Some(&bottom))))
    }

    fn composition(&self, f: &RationalPoly, g: &RationalPoly, len: usize) -> Result<RationalPoly> {
        let g = self.part(g, 0..len);
        let Some(order) = Self::lowest(&g) else {
            return Ok(self.part(f, 0..1));
        };
        let f = self.part(f, 0..len.div_ceil(order));
        if Self::length(&g) == order + 1 {
            let f = self.dilated(f, &self.part(&g, order..order + 1))?;
            let terms = Self::numerators(&f).iter().cloned().enumerate();
            let degree = Self::length(&f).saturating_sub(1) * order;
            let spread = Poly::from_terms(&self.0, degree, terms.map(|(i, c)| (i * order, c)))?;
            return Ok(RationalPoly::from_lowest_terms(
                spread,
                f.denominator().clone(),
            ));
        } else if Self::length(&f) > len.ilog2() as usize {
            return modular::composition(&self.0, [&f, &g], len);
        }
        (0..Self::length(&f))
            .rev()
            .try_fold(self.nothing(), |sum, i| {
                Ok(&self.times(&sum, &g, 0..len)? + &self.part(&f, i..i + 1))
            })
    }

    fn reversion(&self, g: &RationalPoly, len: usize) -> Result<RationalPoly> {
        let unit = self.reciprocal(&self.part(g, 1..2), 1)?;
        let u = &self.times(g, &unit, 1..len)? - &self.integer(1);
        let h = match u.is_zero() {
            true => self.shifted(self.integer(1), 1),
            false => modular::reversion(&self.0, &u, len)?,
        };
        self.dilated(h, &unit)
    }

    fn constant_inverse(&self, entries: &[RationalPoly], size: usize) -> Result<Vec<RationalPoly>> {
        let constant = |f| self.scalars(&self.part(f, 0..1), 1);
        let constants = entries.iter().flat_map(constant).collect();
        let inverse = RationalMatrix::from_entries(&self.0, size, size, constants)?.inverse()?;
        (inverse.entries().map(|c| self.with_scalars(vec![c]))).collect()
    }

    fn unroll(
        &self,
        recurrence: &Recurrence<Integers>,
        known: &[Vec<BigRational>],
        len: usize,
    ) -> Result<Vec<RationalPoly>> {
        unroll_over_q(&self.0, recurrence, known, len)
    }
}
