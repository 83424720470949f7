//! Exact division in Z\[x\], and the content.
//!
//! The quotient q of a by b is rebuilt from its images modulo primes, and accepted only once
//! q·b = a holds modulo more than the two sides can differ by. A remainder modulo any prime proves
//! that there is no quotient.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Poly;
use super::division::Divisor;
use super::mul::{product, product_range};
use crate::error::{Error, Result};
use crate::integer;
use crate::multimod::{Image, Images, height_bits, mignotte_bits, with_images};
use crate::ring::{Integers, Ring, Zn};
use crate::tasks;
use crate::word::{Modulus, gcd};

/// The gcd of `start` and the coefficients.
pub(crate) fn content_with(z: &Integers, mut start: BigInt, coefficients: &[BigInt]) -> BigInt {
    for (i, coefficient) in coefficients.iter().enumerate() {
        if start.is_one() {
            break;
        } else if let Some(word @ 2..) = start.to_u64() {
            return content_with_word(word, &coefficients[i..]).into();
        }
        start = z.gcd(&start, coefficient);
    }
    start
}

/// The same from a word above 1. Most coefficients then take one reduction.
fn content_with_word(start: u64, coefficients: &[BigInt]) -> u64 {
    let mut content = Modulus::new(start);
    for coefficient in coefficients {
        match content.reduce_limbs(coefficient.iter_u64_digits().rev()) {
            0 => {}
            rest => match gcd(content.get(), rest) {
                1 => return 1,
                smaller => content = Modulus::new(smaller),
            },
        }
    }
    content.get()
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
    let quotients = |part: &[BigInt]| -> Option<Vec<_>> {
        part.iter()
            .map(|c| integer::div_exact(z.engine(), c, divisor))
            .collect()
    };
    // A quotient takes as long as some thousand products of digits, or more.
    let each = (1 << 10) + a.last().map_or(0, |c| c.bits() as usize);
    if a.len().saturating_mul(each) < z.engine().cutoffs().multimod.parallel {
        return quotients(&a);
    }
    let parts = tasks::map(true, a.chunks(64), quotients).into_iter();
    Some(
        parts
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect(),
    )
}

/// The quotients of one or two dividends by `b`, where the images' values from `start` on, times
/// `scale`, are exact quotients modulo their primes; if the primes so far are enough to find them.
pub(super) fn certified_quotients(
    images: &Images,
    (start, scale): (usize, &BigInt),
    [first, second]: [&[BigInt]; 2],
    b: &[BigInt],
) -> Option<[Vec<BigInt>; 2]> {
    let [left, right] = [first, second].map(|a| quotient_len(a, b));
    let mut both = images.candidate(start..start + left + right, scale)?;
    let terms = b.len().min(left.max(right)).next_power_of_two().ilog2();
    let product_bits = height_bits(&both) + height_bits(b) + u64::from(terms);
    let bits = product_bits
        .max(height_bits(first))
        .max(height_bits(second))
        + 1;
    let holds = images.confirm(
        bits,
        [&both, b, first, second],
        |prime, [both, b, first, second]| {
            let ring = &Zn::from_convolver(prime);
            product(ring, &both[..left], b) == first && product(ring, &both[left..], b) == second
        },
    );
    let rest = both.split_off(left);
    holds.then_some([both, rest])
}

fn quotient_len<E>(a: &[E], b: &[E]) -> usize {
    (a.len() + 1).saturating_sub(b.len())
}

/// The quotients of one or two dividends by `b`, if it divides them. The second dividend may be
/// empty, the first may not. `b` is primitive and not constant: by Gauss's lemma it then divides
/// over Z unless there is a remainder over Q, which all but finitely many primes show.
pub(super) fn quotients(
    z: &Integers,
    dividends: [&[BigInt]; 2],
    b: &[BigInt],
) -> Option<[Vec<BigInt>; 2]> {
    if dividends.iter().any(|a| (1..b.len()).contains(&a.len())) {
        return None;
    }
    let lens = dividends.map(|a| quotient_len(a, b));
    let image = |prime, [b, dividends @ ..]: [&[u64]; 3]| {
        let ring = &Zn::from_convolver(prime);
        let divisor = Divisor::new(ring, b, lens[0].max(lens[1])).ok()?;
        let quotients = dividends.map(|a| divisor.quotient(ring, a));
        // The quotient makes the high coefficients agree.
        let low = b.len() - 1;
        let is_exact = |(q, a): (&Vec<u64>, &[u64])| {
            a.is_empty() || product_range(ring, q, b, 0..low) == a[..low]
        };
        let rank = usize::from(quotients.iter().zip(dividends).all(is_exact));
        Some(Image {
            rank,
            values: quotients.concat(),
        })
    };
    let guess = dividends
        .map(height_bits)
        .into_iter()
        .fold(0, u64::max)
        .saturating_sub(height_bits(b));
    let bound = |_| {
        (0..2)
            .map(|i| mignotte_bits(dividends[i], lens[i]))
            .fold(0, u64::max)
    };
    with_images(
        z.engine(),
        [b, dividends[0], dividends[1]],
        image,
        |images| {
            images.search(guess + 2, bound, |images| {
                certified_quotients(images, (0, &BigInt::ONE), dividends, b)
            })
        },
    )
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
    pub(crate) fn split_content(&self) -> (BigInt, Vec<BigInt>) {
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
