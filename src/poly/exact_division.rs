//! Exact division in Z\[x\], and the content.
//!
//! The quotient is rebuilt from its images modulo primes, and accepted only if it multiplies back.
//! A remainder modulo any prime proves that there is none.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::Poly;
use super::division::Divisor;
use super::mul::product;
use crate::error::{Error, Result};
use crate::integer;
use crate::multimod::{Image, Images, height_bits, mignotte_bits};
use crate::ring::{Integers, Ring, Zn};

/// The gcd of `start` and the coefficients.
pub(crate) fn content_with(z: &Integers, mut start: BigInt, coefficients: &[BigInt]) -> BigInt {
    for coefficient in coefficients {
        if start.is_one() {
            break;
        }
        start = z.gcd(&start, coefficient);
    }
    start
}

/// The coefficients over a nonzero constant, if it divides them all.
pub(crate) fn over_constant<'a>(
    z: &Integers,
    a: impl Into<Cow<'a, [BigInt]>>,
    divisor: &BigInt,
) -> Option<Vec<BigInt>> {
    let a = a.into();
    if divisor.is_one() {
        return Some(a.into_owned());
    }
    a.iter()
        .map(|c| integer::div_exact(z.engine(), c, divisor))
        .collect()
}

/// The quotients of one or two dividends by `b`, if it divides them. The second dividend may be
/// empty, the first may not. `b` is primitive and not constant: by Gauss's lemma it then divides
/// over Z unless there is a remainder over Q, which all but finitely many primes show.
pub(crate) fn quotients(
    z: &Integers,
    dividends: [&[BigInt]; 2],
    b: &[BigInt],
) -> Option<[Vec<BigInt>; 2]> {
    if dividends.iter().any(|a| (1..b.len()).contains(&a.len())) {
        return None;
    }
    let lens = dividends.map(|a| (a.len() + 1).saturating_sub(b.len()));
    // Most divisions are exact, so remainders wait until the first guess has failed.
    let in_doubt = AtomicBool::new(false);
    let mut images = Images::new(
        z.engine(),
        [b, dividends[0], dividends[1]],
        |prime, [b, dividends @ ..]| {
            let ring = &Zn::from_convolver(prime);
            let divisor = Divisor::new(ring, b, lens[0].max(lens[1])).ok()?;
            let mut values = Vec::with_capacity(lens[0] + lens[1]);
            for a in dividends {
                let quotient = divisor.quotient(ring, a);
                if in_doubt.load(Ordering::Relaxed) && product(ring, &quotient, b) != a {
                    return Some(Image {
                        rank: 0,
                        values: Vec::new(),
                    });
                }
                values.extend(quotient);
            }
            Some(Image { rank: 1, values })
        },
    );
    let guess =
        (height_bits(dividends[0]).max(height_bits(dividends[1]))).saturating_sub(height_bits(b));
    let bound = |_| {
        in_doubt.store(true, Ordering::Relaxed);
        (0..2)
            .map(|i| mignotte_bits(dividends[i], lens[i]))
            .fold(0, u64::max)
    };
    images.search(guess + 2, bound, |mut first| {
        let second = first.split_off(lens[0]);
        let quotients = [first, second];
        (quotients.iter().zip(dividends))
            .all(|(q, a)| product(z, q, b) == a)
            .then_some(quotients)
    })
}

impl Poly<Integers> {
    /// The gcd of the coefficients, which is not negative.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let f = Poly::new(&Integers::new()?, vec![BigInt::from(6), BigInt::from(-4)]);
    /// assert_eq!(f.content(), BigInt::from(2));
    /// assert_eq!(f.primitive_part().to_string(), "2*x - 3");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn content(&self) -> BigInt {
        let nonzero = self.coefficients().iter().filter(|c| !c.is_zero());
        let smallest = nonzero
            .min_by_key(|c| c.bits())
            .map_or(BigInt::ZERO, BigInt::abs);
        content_with(self.ring(), smallest, self.coefficients())
    }

    /// This polynomial over its content, with a positive leading coefficient; zero for zero.
    #[must_use]
    pub fn primitive_part(&self) -> Self {
        Self::from_canonical(self.ring(), self.split_content().1)
    }

    /// The content with the sign of the leading coefficient, and the primitive part.
    fn split_content(&self) -> (BigInt, Vec<BigInt>) {
        let content = self.content()
            * self
                .coefficients()
                .last()
                .map_or(BigInt::ONE, BigInt::signum);
        let part = over_constant(self.ring(), self.coefficients(), &content);
        (content, part.expect("the content divides each coefficient"))
    }

    /// The quotient, where the divisor divides this polynomial in Z\[x\]. It costs a few products.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [-1, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [1, 1].map(BigInt::from).into());
    /// assert_eq!(f.div_exact(&g)?.to_string(), "x - 1");
    /// assert!(g.div_exact(&f).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::InexactDivision`] if it does not divide.
    pub fn div_exact(&self, divisor: &Self) -> Result<Self> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        } else if self.is_zero() {
            return Ok(self.clone());
        }
        let z = self.ring();
        let (content, primitive) = divisor.split_content();
        let quotient = match &primitive[..] {
            [_] => over_constant(z, self.coefficients(), &content),
            _ => quotients(z, [self.coefficients(), &[]], &primitive)
                .and_then(|[quotient, _]| over_constant(z, quotient, &content)),
        };
        Ok(Self::from_canonical(
            z,
            quotient.ok_or(Error::InexactDivision)?,
        ))
    }
}
