//! Division with remainder: the quotient is that of the reversed polynomials, as power series.

use super::Poly;
use super::dense::trim;
use super::mul::product_range;
use super::multiplier::Multiplier;
use super::series::SeriesDivisor;
use crate::error::{Error, Result};
use crate::ring::{Field, Ring, check_same};

/// The top `len` coefficients, from the leading one down.
fn reversed<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    a.iter().rev().take(len).cloned().collect()
}

/// A polynomial prepared to give quotients.
pub(crate) struct Divisor<R: Ring> {
    degree: usize,
    reversed: SeriesDivisor<R>,
}

impl<R: Ring> Divisor<R> {
    /// For quotients of at most `len` coefficients. `b` has no leading zero.
    pub(crate) fn new(ring: &R, b: &[R::Elem], len: usize) -> Result<Self> {
        let degree = b.len().checked_sub(1).ok_or(Error::DivisionByZero)?;
        let reversed = SeriesDivisor::new(ring, reversed(b, len.max(1)), len)?;
        Ok(Self { degree, reversed })
    }

    pub(crate) fn quotient(&self, ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
        self.quotient_of_top(ring, a.get(self.degree..).unwrap_or_default())
    }

    /// The quotient of `top` · x^degree.
    pub(crate) fn quotient_of_top(&self, ring: &R, top: &[R::Elem]) -> Vec<R::Elem> {
        let mut quotient = self.reversed.divide(ring, reversed(top, top.len()));
        quotient.reverse();
        quotient
    }
}

/// a - q · b, which is shorter than `b`.
fn remainder<R: Ring>(ring: &R, a: &[R::Elem], q: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let (len, size) = (b.len() - 1, b.len().min(q.len()));
    let wrapped = |multiplier: Multiplier, len| {
        multiplier.remainder(ring, a, q, &multiplier.prepare(ring, b), len)
    };
    // A short quotient is better served by the chooser, which multiplies in blocks.
    let worth = if 8 * size < len { 0 } else { size };
    let shorter = Multiplier::new(len - len / 5, 1, size).worth(worth);
    let period = shorter.period();
    if len <= period || !shorter.wraps(ring) {
        return wrapped(Multiplier::new(len, 1, size).worth(worth), len);
    }
    // Just past a power of two, the top wraps onto the bottom, which is found by itself.
    let (mut rest, over) = (wrapped(shorter, period), len - period);
    let mut bottom = a[..over].to_vec();
    ring.sub_assign(&mut bottom, &product_range(ring, q, b, 0..over));
    ring.sub_assign(&mut rest, &bottom);
    rest[..over].swap_with_slice(&mut bottom);
    rest.extend(bottom);
    rest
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
    if b.is_empty() {
        return Err(Error::DivisionByZero);
    }
    let [quotient, mut rest] = match ring.long_division(a, b)? {
        Some(results) => results,
        None => {
            let quotient = Divisor::new(ring, b, a.len() + 1 - b.len())?.quotient(ring, a);
            let rest = remainder(ring, a, &quotient, b);
            [quotient, rest]
        }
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
