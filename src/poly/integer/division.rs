//! Pseudo-division over Z, and division with remainder over Q.
//!
//! A long pseudo-quotient is rebuilt from more and more primes, until it leaves a remainder of lower
//! degree than the divisor. That is its certificate, so a small quotient takes few primes.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::padded;
use crate::error::{Error, Result};
use crate::multimod::{Images, height_bits, norm_product_bits, with_images};
use crate::poly::{Divisor, Poly, RationalPoly, product, trim};
use crate::ring::{Integers, Ring, Zn};

/// Long division of `rest`, where every division by the leading coefficient is exact.
fn schoolbook(z: &Integers, mut rest: Vec<BigInt>, b: &[BigInt]) -> Result<[Vec<BigInt>; 2]> {
    let (n, mut size) = (b.len() - 1, 0);
    let len = rest.len() - n;
    for i in (0..len).rev() {
        let (low, top) = rest[i..].split_at_mut(n);
        if !b[n].is_one() {
            top[0] = z.div_exact(&top[0], &b[n])?;
        }
        size += u128::from(top[0].bits());
        z.engine().limits().check_growth(size, len - i, len)?;
        for (c, b) in low.iter_mut().zip(b).filter(|(_, b)| !b.is_zero()) {
            *c -= z.mul(&top[0], b);
        }
    }
    Ok([rest.split_off(n), rest])
}

/// The same for `scaled`, where the quotient's coefficients are below 2^`bound`.
fn modular(z: &Integers, scaled: &[BigInt], b: &[BigInt], bound: u64) -> Result<[Vec<BigInt>; 2]> {
    let (n, len) = (b.len() - 1, scaled.len() + 1 - b.len());
    let image = |prime, [top, b]: [&[u64]; 2]| {
        let ring = &Zn::from_convolver(prime);
        let divisor = Divisor::new(ring, b, len).ok()?;
        Some(padded(divisor.quotient_of_top(ring, top), len))
    };
    let mut bits = height_bits(&scaled[n..]);
    let attempt = |images: &Images| {
        let found = images.candidate(0..len, &BigInt::ONE).and_then(|quotient| {
            let mut rest = product(z, &quotient, b);
            (rest[n..] == scaled[n..]).then(|| {
                rest.truncate(n);
                let rest = scaled.iter().zip(rest).map(|(a, c)| a - c).collect();
                Ok([quotient, rest])
            })
        });
        // The next round has half as many primes again.
        bits = bound.min(bits + bits / 2 + 1);
        let room = z
            .engine()
            .limits()
            .check_bits(u128::from(bits) * len as u128);
        found.or(room.err().map(Err))
    };
    let inputs = [&scaled[n..], &b[b.len().saturating_sub(len)..]];
    let guess = height_bits(inputs[0]);
    with_images(z.engine(), inputs, image, |images| {
        images.search(guess, |_| bound, attempt)
    })
    .expect("no image has rank 0")
}

/// The q and r of lc(b)^len(q) · a = q·b + r. No operand or result has a leading zero.
pub(crate) fn pseudo_div_rem(z: &Integers, a: &[BigInt], b: &[BigInt]) -> Result<[Vec<BigInt>; 2]> {
    let leading = b.last().ok_or(Error::DivisionByZero)?;
    if a.len() < b.len() {
        return Ok([Vec::new(), a.to_vec()]);
    }
    let len = a.len() + 1 - b.len();
    let growth = len as u128 * u128::from(leading.bits() - 1);
    z.engine().limits().check_bits(growth * a.len() as u128)?;
    let (mut scaled, scale) = (a.to_vec(), z.pow(leading, len as u64)?);
    if !scale.is_one() {
        z.scale_assign(&mut scaled, &scale);
    }
    let [quotient, mut rest] =
        match len.min(b.len()) < z.engine().cutoffs().integer_poly.modular_division {
            true => schoolbook(z, scaled, b)?,
            // By Cramer's rule, a coefficient is a determinant of one row of a and the others of b.
            false => modular(z, &scaled, b, norm_product_bits([(a, 1), (b, len - 1)]))?,
        };
    trim(z, &mut rest);
    Ok([quotient, rest])
}

impl Poly<Integers> {
    /// The pseudo-quotient q and pseudo-remainder r: c^e · self = q · divisor + r with
    /// deg r < deg divisor, where c is the divisor's leading coefficient and e is
    /// deg self - deg divisor + 1, or 0 if that is negative. It costs a few products of q's size.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [0, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [1, 2].map(BigInt::from).into());
    /// let (q, r) = f.pseudo_div_rem(&g)?;
    /// assert_eq!([q.to_string(), r.to_string()], ["2*x - 1", "1"]);
    /// let (q, r) = f.div_rem(&g)?;
    /// assert_eq!([q.to_string(), r.to_string()], ["1/2*x - 1/4", "1/4"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::LimitExceeded`].
    pub fn pseudo_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let z = self.ring();
        let results = pseudo_div_rem(z, self.coefficients(), divisor.coefficients())?;
        Ok(results.map(|f| Self::from_canonical(z, f)).into())
    }

    /// The quotient and remainder over Q, as in [`RationalPoly::div_rem`].
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::LimitExceeded`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(RationalPoly, RationalPoly)> {
        RationalPoly::from(self.clone()).div_rem(&divisor.clone().into())
    }
}

/// The q, r and d of a = (q·b + r)/d, for a primitive b with a positive leading coefficient.
pub(super) fn divide(
    a: &RationalPoly,
    b: &Poly<Integers>,
) -> Result<([Poly<Integers>; 2], BigInt)> {
    let (z, top) = (b.ring(), a.numerator());
    let leading = b.coefficients().last().ok_or(Error::DivisionByZero)?;
    let len = (top.coefficients().len() + 1).saturating_sub(b.coefficients().len());
    // A long exact quotient is much smaller than the pseudo-quotient.
    if !leading.is_one()
        && len >= z.engine().cutoffs().integer_poly.modular_division
        && let Ok(quotient) = top.div_exact(b)
    {
        return Ok(([quotient, Poly::zero(z)], a.denominator().clone()));
    }
    let results = top.pseudo_div_rem(b)?.into();
    Ok((
        results,
        z.mul(&z.pow(leading, len as u64)?, a.denominator()),
    ))
}

impl RationalPoly {
    /// The quotient q and remainder r, with self = q · divisor + r and deg r < deg divisor. It costs
    /// a pseudo-division; [`Poly::pseudo_div_rem`] has an example.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::LimitExceeded`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (content, primitive) = divisor.numerator().split_content();
        let z = self.numerator().ring();
        let ([q, r], below) = divide(self, &Poly::from_canonical(z, primitive))?;
        let quotient = Self::new(q.scale(divisor.denominator()), z.mul(&below, &content))?;
        Ok((quotient, Self::new(r, below)?))
    }
}
