//! Inverses and quotients of power series.
//!
//! Newton's iteration with middle products, after Hanrot, Quercia and Zimmermann, "The middle
//! product algorithm I" (2004). A quotient takes an inverse of a fraction of its length, and goes
//! block by block with each block transformed once, as in van der Hoeven, "Newton's method and FFT
//! trading" (2010).

use std::collections::VecDeque;

use super::Poly;
use super::mul::product_range;
use super::multiplier::{Multiplier, Operand};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring};

/// The top `len` coefficients, from the leading one down.
pub(crate) fn reversed<E: Clone>(a: &[E], len: usize) -> Vec<E> {
    let mut top = a[a.len().saturating_sub(len)..].to_vec();
    top.reverse();
    top
}

/// 1 / b to `len` terms, where `unit` is the inverse of b's constant term.
pub(crate) fn inverse<R: Ring>(
    ring: &R,
    b: &[R::Elem],
    unit: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    let b = &b[..len.min(b.len())];
    if len == 0 {
        return Vec::new();
    } else if b.len() < ring.division_cutoff() {
        let mut top = vec![ring.zero(); len];
        top[len - 1] = ring.one();
        let [mut inverse, _] = ring.long_division([&[], &top], &reversed(b, len), unit);
        inverse.reverse();
        return inverse;
    }
    let known = len.next_power_of_two() / 2;
    let mut inverse = inverse(ring, b, unit, known);
    let multiplier = Multiplier::new(len, 1, known).worth(len - known);
    let prepared = multiplier.prepare(ring, &inverse);
    let error = multiplier.times(ring, b, &prepared, known..len);
    let correction = multiplier.times(ring, &error, &prepared, 0..len - known);
    inverse.resize(len, ring.zero());
    ring.sub_assign(&mut inverse[known..], &correction);
    inverse
}

/// A power series prepared to divide by, in blocks.
pub(crate) struct SeriesDivisor<R: Ring> {
    series: Vec<R::Elem>,
    block: usize,
    multiplier: Multiplier,
    /// The inverse to a block's length: its start, and all of it prepared.
    inverse: (Vec<R::Elem>, Operand<'static, R::Elem>),
    /// Entry i holds the blocks i and i + 1 of the series.
    windows: Vec<Operand<'static, R::Elem>>,
}

impl<R: Ring> SeriesDivisor<R> {
    /// For quotients of about `len` terms, with `extra` terms of the remainder. `unit` is the
    /// inverse of the constant term.
    pub(crate) fn new(
        ring: &R,
        series: Vec<R::Elem>,
        unit: &R::Elem,
        len: usize,
        extra: usize,
    ) -> Self {
        let (cutoffs, degree) = (ring.engine().cutoffs(), series.len() - 1);
        let (least, overhang) = (ring.division_cutoff(), cutoffs.product.overhang);
        let size = len
            .min(degree)
            .saturating_sub(overhang)
            .div_ceil(cutoffs.poly.division_blocks);
        let block = size.max(len.min(least) / 3).next_power_of_two();
        let head = overhang.min(block / 4);
        let blocks = (len.saturating_sub(head).div_ceil(block) + extra.div_ceil(block)).max(1);
        let count = degree.div_ceil(block).min(blocks - 1);
        let multiplier = Multiplier::new(2 * block, count.max(1), block).worth(4 * block);
        let inverse = inverse(ring, &series, unit, block);
        let window = |i: usize| &series[i * block..series.len().min((i + 2) * block)];
        Self {
            block,
            multiplier,
            inverse: (inverse[..head].to_vec(), multiplier.prepare(ring, inverse)),
            windows: (0..count)
                .map(|i| multiplier.prepare(ring, window(i)).into_owned())
                .collect(),
            series,
        }
    }

    /// Replaces the first `len` terms of `a` by those of the quotient q, and the others by those
    /// of a - q · series. Neither count is more than was announced.
    pub(crate) fn divide(&self, ring: &R, a: &mut [R::Elem], len: usize) {
        let (block, multiplier, (head, inverse)) = (self.block, self.multiplier, &self.inverse);
        // The odd terms go first. A few are not worth a block's transforms.
        let (mut start, mut size) = (0, (len + block - 1) % block + 1);
        if size <= head.len().min(len) {
            let mut quotient = product_range(ring, &a[..size], head, 0..size);
            let taken = product_range(ring, &quotient, &self.series, size..a.len());
            ring.sub_assign(&mut a[size..], &taken);
            a[..size].swap_with_slice(&mut quotient);
            (start, size) = (size, block);
        }
        // The blocks of the quotient, from the latest, and how many blocks have passed since.
        let (mut recent, mut passed) = (VecDeque::new(), 0);
        while start < a.len() {
            let (end, is_last) = (a.len().min(start + size), start + size >= a.len());
            let (part, windows) = (&mut a[start..end], self.windows.iter().skip(passed));
            let pairs: Vec<_> = recent.iter().zip(windows).map(<[_; 2]>::from).collect();
            if !pairs.is_empty() {
                let taken = multiplier.sum_of_many(ring, &pairs, block..block + part.len());
                ring.sub_assign(part, &taken);
            }
            if start >= len {
                passed += 1;
            } else {
                let mut quotient = multiplier.times(ring, part, inverse, 0..size);
                part.clone_from_slice(&quotient);
                if !is_last && !self.windows.is_empty() {
                    quotient.splice(..0, vec![ring.zero(); block - size]);
                    recent.truncate(self.windows.len() - 1);
                    recent.push_front(multiplier.prepare(ring, quotient));
                }
            }
            (start, size) = (end, block);
        }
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
