//! Division with remainder: the quotient is that of the reversed polynomials, as power series.

use super::Poly;
use super::dense::trim;
use super::mul::product_range;
use super::series::{SeriesDivisor, reversed};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring, check_same};

/// A polynomial prepared to give quotients.
pub(crate) struct Divisor<R: Ring> {
    degree: usize,
    method: Method<R>,
}

enum Method<R: Ring> {
    /// The top coefficients, and the inverse of the leading one.
    Long(Vec<R::Elem>, R::Elem),
    Reversed(SeriesDivisor<R>),
}

impl<R: Ring> Divisor<R> {
    /// For quotients of at most `len` coefficients. `b` has no leading zero.
    pub(crate) fn new(ring: &R, b: &[R::Elem], len: usize) -> Result<Self> {
        let unit = ring.inv(b.last().ok_or(Error::DivisionByZero)?)?;
        let top = &b[b.len().saturating_sub(len.max(1))..];
        // Without the remainder, long division has half the work.
        let method = match len.min(2 * b.len()) < ring.division_cutoff() * 3 / 2 {
            true => Method::Long(top.to_vec(), unit),
            false => Method::Reversed(SeriesDivisor::new(ring, reversed(top, len), &unit, len, 0)),
        };
        let degree = b.len() - 1;
        Ok(Self { degree, method })
    }

    pub(crate) fn quotient(&self, ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
        self.quotient_of_top(ring, a.get(self.degree..).unwrap_or_default())
    }

    /// The quotient of `top` · x^degree.
    pub(crate) fn quotient_of_top(&self, ring: &R, top: &[R::Elem]) -> Vec<R::Elem> {
        match &self.method {
            _ if top.is_empty() => Vec::new(),
            Method::Long(b, unit) => {
                let [quotient, _] = ring.long_division([&[], top], b, unit);
                quotient
            }
            Method::Reversed(divisor) => {
                let mut quotient = reversed(top, top.len());
                divisor.divide(ring, &mut quotient, top.len());
                quotient.reverse();
                quotient
            }
        }
    }
}

/// The untrimmed remainder, from the terms of the dividend below the degree of `b`.
fn remainder<R: Ring>(
    ring: &R,
    low: &[R::Elem],
    quotient: &[R::Elem],
    b: &[R::Elem],
) -> Vec<R::Elem> {
    let mut rest = low.to_vec();
    ring.sub_assign(&mut rest, &product_range(ring, quotient, b, 0..low.len()));
    rest
}

/// The quotient and the untrimmed remainder, by an inverse.
fn in_blocks<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], unit: &R::Elem) -> [Vec<R::Elem>; 2] {
    let (degree, len) = (b.len() - 1, a.len() + 1 - b.len());
    // After a short quotient, the remainder is better served by the chooser of products.
    let extra = if 2 * len < degree { 0 } else { degree };
    let mut quotient = reversed(a, len + extra);
    SeriesDivisor::new(ring, reversed(b, len + extra), unit, len, extra).divide(
        ring,
        &mut quotient,
        len,
    );
    let mut rest = reversed(&quotient, extra);
    quotient.truncate(len);
    quotient.reverse();
    quotient.shrink_to_fit();
    if extra < degree {
        rest = remainder(ring, &a[..degree], &quotient, b);
    }
    [quotient, rest]
}

/// The quotient and the remainder. Neither operand has a leading zero, nor has either result.
pub(crate) fn div_rem<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<[Vec<R::Elem>; 2]> {
    if a.len() < b.len() {
        return Ok([Vec::new(), a.to_vec()]);
    }
    if let Some(packing) = ring.packing(a.len()).filter(|_| !b.is_empty()) {
        return Ok(packing.div_rem(a, b));
    }
    let unit = ring.inv(b.last().ok_or(Error::DivisionByZero)?)?;
    let (low, top) = a.split_at(b.len() - 1);
    // The cutoff is for equal lengths. A long quotient has many blocks to share an inverse, and
    // after a short one nearly all the work is a plain product.
    let cutoff = ring.division_cutoff() >> u32::from(top.len() >= 8 * b.len());
    let [quotient, mut rest] = if 4 * top.len() <= b.len() && top.len() >= (cutoff / 6).max(3) {
        let quotient = Divisor::new(ring, b, top.len())?.quotient_of_top(ring, top);
        let rest = remainder(ring, low, &quotient, b);
        [quotient, rest]
    } else if b.len().min(top.len()) < cutoff.max(2) {
        ring.long_division([low, top], b, &unit)
    } else {
        in_blocks(ring, a, b, &unit)
    };
    trim(ring, &mut rest);
    Ok([quotient, rest])
}

impl<R: Field> Poly<R> {
    /// The quotient q and remainder r, with self = q · divisor + r and deg r < deg divisor.
    /// It costs about two products.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (q, r) = Poly::new(&ring, vec![1, 0, 1]).div_rem(&Poly::new(&ring, vec![1, 1]))?;
    /// assert_eq!((q.coefficients(), r.coefficients()), (&[6, 1][..], &[2][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::NotInvertible`] if the divisor's leading coefficient is
    /// needed and is not a unit; [`Error::RingMismatch`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        let ring = self.ring();
        check_same(ring, divisor.ring())?;
        let [q, r] = div_rem(ring, self.coefficients(), divisor.coefficients())?;
        Ok((Self::from_canonical(ring, q), Self::from_canonical(ring, r)))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{for_each_route, moduli, polynomial};

    #[test]
    fn short_quotients_are_exact() {
        let moduli = moduli();
        for_each_route(40, |engine, rng| {
            let ring = Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
            let (len, terms) = (rng.random_range(0..3000), rng.random_range(1..4));
            let terms = [terms, rng.random_range(1..400)][rng.random_range(0..2)];
            let [q, r, low] = [terms, len, len].map(|len| polynomial(rng, &ring, len));
            let mut b = low.into_coefficients();
            b.resize(len, 0);
            b.push(ring.modulus() - 1);
            let b = Poly::new(&ring, b);
            let a = q.try_mul(&b).unwrap().try_add(&r).unwrap();
            assert_eq!(a.div_rem(&b), Ok((q, r)));
        });
    }

    #[test]
    fn the_remainder_is_short_and_makes_up_the_dividend() {
        let moduli = moduli();
        for_each_route(200, |engine, rng| {
            let ring = Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
            let [a, b] = [11, 10].map(|log| {
                let len = rng.random_range(0..1 << log) >> rng.random_range(0..6);
                polynomial(rng, &ring, len)
            });
            match (
                a.div_rem(&b),
                b.coefficients().last().map(|top| ring.inv(top)),
            ) {
                (Ok((q, r)), _) => {
                    assert!(r.degree() < b.degree());
                    assert_eq!(q.try_mul(&b).unwrap().try_add(&r).unwrap(), a);
                }
                (Err(error), None) => assert_eq!(error, Error::DivisionByZero),
                (Err(error), Some(inverse)) => assert_eq!(Err(error), inverse),
            }
        });
    }
}
