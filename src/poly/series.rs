//! Inverses and quotients of power series.
//!
//! Newton's iteration with middle products, after Hanrot, Quercia and Zimmermann, "The middle
//! product algorithm I" (2004). A quotient takes an inverse of half its length or less, and goes
//! block by block, as in Karp and Markstein, "High-precision division and square root" (1997).

use super::Poly;
use super::mul::product_range;
use super::multiplier::{Multiplier, Operand};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring};

/// Divides `a` in place, term by term, by a series whose constant term is 1.
fn divide_slowly<R: Ring>(ring: &R, a: &mut [R::Elem], b: &[R::Elem]) {
    for i in 1..a.len() {
        let terms = i.min(b.len() - 1);
        a[i] = ring.sub(&a[i], &ring.reversed_dot(&a[i - terms..i], &b[1..=terms]));
    }
}

/// 1 / b to `len` terms, where `unit` is the inverse of b's constant term.
pub(crate) fn inverse<R: Ring>(
    ring: &R,
    b: &[R::Elem],
    unit: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    if len.min(b.len()) < ring.engine().cutoffs().poly.newton_inverse {
        let (mut inverse, mut b) = (vec![ring.zero(); len], b[..len.min(b.len())].to_vec());
        if let Some(constant) = inverse.first_mut() {
            constant.clone_from(unit);
        }
        ring.scale_assign(&mut b, unit);
        divide_slowly(ring, &mut inverse, &b);
        return inverse;
    }
    let known = len.next_power_of_two() / 2;
    let mut inverse = inverse(ring, b, unit, known);
    let multiplier = Multiplier::new(len, 1, known).worth(len - known);
    let prepared = multiplier.prepare(ring, &inverse);
    let error = multiplier.times(ring, &b[..len.min(b.len())], &prepared, known..len);
    let correction = multiplier.times(ring, &error, &prepared, 0..len - known);
    inverse.resize(len, ring.zero());
    ring.sub_assign(&mut inverse[known..], &correction);
    inverse
}

/// A power series prepared to divide by.
pub(crate) struct SeriesDivisor<R: Ring> {
    series: Vec<R::Elem>,
    method: Method<R::Elem>,
}

enum Method<E: Clone + 'static> {
    /// Term by term. The series has been multiplied by this inverse of its constant term.
    Slow(E),
    /// In blocks of this length, by the inverse to as many terms: its start, and all of it prepared.
    Blocks(usize, Multiplier, Vec<E>, Operand<'static, E>),
}

impl<R: Ring> SeriesDivisor<R> {
    /// For quotients of about `len` terms. Fails unless the constant term is a unit.
    pub(crate) fn new(ring: &R, mut series: Vec<R::Elem>, len: usize) -> Result<Self> {
        let unit = ring.inv(&series[0])?;
        let cutoff = ring.engine().cutoffs().poly.newton_quotient;
        if len.min(4 * series.len()) < cutoff {
            ring.scale_assign(&mut series, &unit);
            return Ok(Self {
                series,
                method: Method::Slow(unit),
            });
        }
        // Two or three blocks, or more for a short divisor.
        let block = (len.div_ceil(3).min(series.len().max(cutoff))).next_power_of_two();
        let multiplier = Multiplier::new(2 * block, 1, block);
        let inverse = inverse(ring, &series, &unit, block);
        let (start, inverse) = (
            inverse[..block / 4].to_vec(),
            multiplier.prepare(ring, inverse),
        );
        Ok(Self {
            series,
            method: Method::Blocks(block, multiplier, start, inverse),
        })
    }

    /// The quotient of `a`, to as many terms as `a` has.
    pub(crate) fn divide(&self, ring: &R, mut a: Vec<R::Elem>) -> Vec<R::Elem> {
        let (block, multiplier, head, inverse) = match &self.method {
            Method::Slow(unit) => {
                ring.scale_assign(&mut a, unit);
                divide_slowly(ring, &mut a, &self.series);
                return a;
            }
            Method::Blocks(block, multiplier, head, inverse) => (*block, multiplier, head, inverse),
        };
        for start in (0..a.len()).step_by(block) {
            let end = a.len().min(start + block);
            let (quotient, part) = a[..end].split_at_mut(start);
            ring.sub_assign(
                part,
                &product_range(ring, quotient, &self.series, start..end),
            );
            let mut next = match head.get(..part.len()) {
                Some(head) => product_range(ring, part, head, 0..part.len()),
                None => multiplier.times(ring, part, inverse, 0..part.len()),
            };
            part.swap_with_slice(&mut next);
        }
        a
    }
}

impl<R: Field> Poly<R> {
    /// The inverse as a power series: the g of degree below `len` with self · g = 1 modulo x^len.
    /// It costs less than two products of that length.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![1, 100, 100]); // 1 - x - x²
    /// assert_eq!(f.inverse_series(7)?.coefficients(), [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] if the constant term is zero, and [`Error::NotInvertible`] if it
    /// is another non-unit; [`Error::LimitExceeded`] if `len` is past the limit on degrees.
    pub fn inverse_series(&self, len: usize) -> Result<Self> {
        let (ring, series) = (self.ring(), self.coefficients());
        ring.engine()
            .limits()
            .check_degree(len.saturating_sub(1) as u128)?;
        let constant = series.first().filter(|c| !ring.is_zero(c));
        let unit = ring.inv(constant.ok_or(Error::DivisionByZero)?)?;
        Ok(Self::from_canonical(
            ring,
            inverse(ring, series, &unit, len),
        ))
    }
}
