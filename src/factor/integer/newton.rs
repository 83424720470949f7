//! Hensel lifting of one factor by Newton's iteration, which doubles the precision at each step.
//!
//! If f = g·h + r and u inverts h modulo g, then g + (r·u mod g) is right to twice the precision
//! of g. Only the smaller factor is iterated: the other is the quotient.

use num_bigint::BigInt;

use crate::integer::{div_rem as divide, rem};
use crate::multimod::Threads;
use crate::poly::{div_rem, product, product_range, sub_from, trim};
use crate::ring::{Integers, Ring, Zn};

/// The fewest bits that make a congruence worth taking in.
pub(super) const LEAST_ROOM: u64 = 12;

/// Polynomials modulo an integer.
pub(super) trait Residues {
    type Elem: Clone;

    fn times(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem>;
    fn minus(&self, a: Vec<Self::Elem>, b: &[Self::Elem]) -> Vec<Self::Elem>;
    /// The quotient and remainder by a monic polynomial.
    fn divide(&self, a: &[Self::Elem], g: &[Self::Elem]) -> [Vec<Self::Elem>; 2];

    fn times_modulo(
        &self,
        a: &[Self::Elem],
        b: &[Self::Elem],
        g: &[Self::Elem],
    ) -> Vec<Self::Elem> {
        let [_, rest] = self.divide(&self.times(a, b), g);
        rest
    }
}

impl Residues for Zn {
    type Elem = u64;

    fn times(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        product(self, a, b)
    }

    fn minus(&self, mut a: Vec<u64>, b: &[u64]) -> Vec<u64> {
        sub_from(self, &mut a, b);
        a
    }

    fn divide(&self, a: &[u64], g: &[u64]) -> [Vec<u64>; 2] {
        div_rem(self, a, g).expect("the divisor is monic")
    }
}

/// The integers modulo a number of any size.
pub(super) struct Long<'a> {
    pub(super) z: &'a Integers,
    pub(super) modulus: BigInt,
}

impl Long<'_> {
    pub(super) fn residue(&self, x: &BigInt) -> BigInt {
        rem(self.z.engine(), x, &self.modulus)
    }

    /// What a task that is about one reduction makes of each coefficient.
    pub(super) fn map(&self, a: &[BigInt], task: impl Fn(&BigInt) -> BigInt + Sync) -> Vec<BigInt> {
        let limbs = self.modulus.iter_u64_digits().len();
        let work = a.len().saturating_mul(512 * (limbs + 2));
        Threads::new(self.z.engine(), work)
            .by_columns(a.len(), &|range| a[range].iter().map(&task).collect())
    }

    pub(super) fn reduce(&self, a: &[BigInt]) -> Vec<BigInt> {
        self.map(a, |x| self.residue(x))
    }

    /// The residue of least absolute value.
    pub(super) fn centred(&self, x: &BigInt) -> BigInt {
        let x = self.residue(x);
        if x.bits() + 2 <= self.modulus.bits() {
            return x;
        }
        let negative = &x - &self.modulus;
        if negative.magnitude() < x.magnitude() {
            negative
        } else {
            x
        }
    }

    /// The bits by which the modulus exceeds 2^`bound`, unless they are too few to tell much.
    pub(super) fn room(&self, bound: u64) -> Option<usize> {
        let room = (self.modulus.bits() - 1).saturating_sub(bound);
        (room >= LEAST_ROOM).then_some(room as usize)
    }

    /// x over the modulus, in units of 2^-`bits`, rounded down.
    pub(super) fn fraction(&self, x: &BigInt, bits: usize) -> BigInt {
        divide(self.z.engine(), &(x << bits), &self.modulus).0
    }

    /// The same for a residue and 64 bits.
    pub(super) fn word_fraction(&self, x: &BigInt) -> u64 {
        self.fraction(x, 64).iter_u64_digits().next().unwrap_or(0)
    }

    /// The inverse of a unit.
    pub(super) fn inverse(&self, x: &BigInt) -> BigInt {
        self.z
            .inv_mod(x, &self.modulus)
            .expect("the prime does not divide it")
    }

    /// f over its leading coefficient, which is a unit.
    pub(super) fn monic(&self, f: &[BigInt]) -> Vec<BigInt> {
        let unit = self.inverse(&f[f.len() - 1]);
        self.map(f, |x| self.residue(&self.z.mul(x, &unit)))
    }

    fn part(&self, a: &[BigInt], b: &[BigInt], range: std::ops::Range<usize>) -> Vec<BigInt> {
        self.reduce(&product_range(self.z, a, b, range))
    }

    /// The first `len` terms of minus the inverse of a series that begins with 1.
    fn negated_inverse(&self, series: &[BigInt], len: usize) -> Vec<BigInt> {
        if len == 1 {
            return vec![-BigInt::ONE];
        }
        let mut inverse = self.negated_inverse(series, len.div_ceil(2));
        let error = self.part(series, &inverse, inverse.len()..len);
        inverse.append(&mut self.part(&inverse, &error, 0..len / 2));
        inverse.resize(len, BigInt::ZERO);
        inverse
    }
}

impl Residues for Long<'_> {
    type Elem = BigInt;

    fn times(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        self.reduce(&product(self.z, a, b))
    }

    fn minus(&self, mut a: Vec<BigInt>, b: &[BigInt]) -> Vec<BigInt> {
        sub_from(self.z, &mut a, b);
        self.reduce(&a)
    }

    fn divide(&self, a: &[BigInt], g: &[BigInt]) -> [Vec<BigInt>; 2] {
        let (degree, len) = (g.len() - 1, (a.len() + 1).saturating_sub(g.len()));
        if len == 0 {
            return [Vec::new(), a.to_vec()];
        }
        let series: Vec<_> = g.iter().rev().take(len).cloned().collect();
        let top: Vec<_> = a[degree..].iter().rev().map(|x| -x).collect();
        let mut quotient = self.part(&top, &self.negated_inverse(&series, len), 0..len);
        quotient.resize(len, BigInt::ZERO);
        quotient.reverse();
        let low = product_range(self.z, &quotient, g, 0..degree);
        let mut rest = self.minus(a[..degree].to_vec(), &low);
        trim(self.z, &mut rest);
        [quotient, rest]
    }
}

/// A monic factor g, and the inverse modulo g of its cofactor.
pub(super) struct Iterate<E> {
    pub(super) g: Vec<E>,
    pub(super) inverse: Vec<E>,
}

impl<E: Clone> Iterate<E> {
    /// Doubles the precision of the inverse, up to that of g and of its cofactor h.
    pub(super) fn refine_inverse(&mut self, ring: &impl Residues<Elem = E>, h: &[E]) {
        let (g, u) = (&self.g, &self.inverse);
        let [_, h] = ring.divide(h, g);
        let again = ring.times_modulo(u, &ring.times_modulo(u, &h, g), g);
        self.inverse = ring.minus(u.clone(), &ring.minus(again, u));
    }

    /// Doubles the precision of g as a factor of f. The inverse has half of it, or all if
    /// `is_first`.
    pub(super) fn step(&mut self, ring: &impl Residues<Elem = E>, f: &[E], is_first: bool) {
        let [h, rest] = ring.divide(f, &self.g);
        if !is_first {
            self.refine_inverse(ring, &h);
        }
        let correction = ring.times_modulo(&ring.minus(Vec::new(), &rest), &self.inverse, &self.g);
        self.g = ring.minus(std::mem::take(&mut self.g), &correction);
    }
}
