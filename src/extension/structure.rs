//! Powers, conjugates and orders of elements: Lidl and Niederreiter, *Finite Fields*, chapter 2.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::{Fq, FqElement};
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring};
use crate::tasks;

impl Fq {
    /// For a canonical element.
    fn raised(&self, a: &FqElement, exponent: &BigUint) -> FqElement {
        let (field, Some(top)) = (self.arithmetic(), exponent.bits().checked_sub(1)) else {
            return self.one();
        };
        (0..top).rev().fold(a.clone(), |power, bit| {
            tasks::checkpoint(16 * self.degree());
            let square = field.mul(&power, &power);
            match exponent.bit(bit) {
                true => field.mul(&square, a),
                false => square,
            }
        })
    }

    /// q - 1.
    fn units(&self) -> BigUint {
        &self.shared().cardinality - 1u8
    }

    /// A power, by at most 2 log₂ q products. 0^0 is 1.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] for a negative power of 0.
    pub fn pow(&self, a: &FqElement, exponent: &BigInt) -> Result<FqElement> {
        let base = match exponent.is_negative() {
            true => self.inv(a)?,
            false => self.own(a).into_owned(),
        };
        Ok(match exponent.magnitude() {
            large if *large >= self.shared().cardinality => {
                self.raised(&base, &((large - 1u8) % self.units() + 1u8))
            }
            small => self.raised(&base, small),
        })
    }

    /// The conjugate a^(p^`times`), by O(log p) products and O(log k) compositions.
    ///
    /// ```
    /// use bezout::{Fq, Ring, Zn};
    ///
    /// let field = Fq::new(&Zn::new(7)?, 2)?;
    /// let a = field.generator();
    /// assert_eq!(field.frobenius(&a, 1), field.neg(&a));
    /// assert_eq!((field.trace(&a), field.norm(&a)), (0.into(), 1.into()));
    /// assert_eq!(field.minpoly(&a), field.modulus());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn frobenius(&self, a: &FqElement, times: usize) -> FqElement {
        let (k, p, field) = (self.degree(), self.prime().magnitude(), self.shared());
        let (times, a) = (times % k, self.own(a));
        // Each bit of `times` takes up to two compositions, of about 2√k products each.
        let composing = 4 * (k.isqrt() as u64 + 4) * u64::from(times.max(1).ilog2() + 1);
        if times.saturating_sub(1) as u64 * p.bits() <= composing {
            return (0..times).fold(a.into_owned(), |a, _| self.raised(&a, p));
        }
        let first = self.coefficients(&self.raised(&self.generator(), p));
        let image = (0..times.ilog2()).rev().fold(first.clone(), |image, bit| {
            let doubled = field.algebra.compose(&image, &image);
            match times >> bit & 1 {
                1 => field.algebra.compose(&doubled, &first),
                _ => doubled,
            }
        });
        (field.layout).write(&field.algebra.compose(&self.coefficients(&a), &image))
    }

    /// The sum of the k conjugates, in [0, p). It costs one product: by Euler's formula it is the
    /// top coefficient of the element times f′.
    pub fn trace(&self, a: &FqElement) -> BigInt {
        let slope = self
            .modulus()
            .iter()
            .zip(0usize..)
            .skip(1)
            .map(|(c, i)| c * i);
        let mut product = self.coefficients(&self.mul(a, &self.from_coefficients(slope)));
        product.pop().unwrap_or_default()
    }

    /// The product of the k conjugates, in [0, p). It costs one resultant over F_p.
    pub fn norm(&self, a: &FqElement) -> BigInt {
        self.shared().algebra.norm(&self.coefficients(a))
    }

    /// The coefficients of the monic polynomial of least degree over F_p that vanishes at `a`, at
    /// the expected cost of a few compositions. [`Poly::from_integers`](crate::Poly::from_integers)
    /// takes them to any ring.
    pub fn minpoly(&self, a: &FqElement) -> Vec<BigInt> {
        self.shared().algebra.minpoly(&self.coefficients(a))
    }

    /// The primes of q - 1, from the values at p of the cyclotomic polynomials.
    fn factor_units(&self) -> Result<Vec<(BigUint, usize)>> {
        let (z, k) = (Integers::with_engine(self.engine()), self.degree());
        let (mut values, mut primes) = (Vec::<(usize, BigInt)>::new(), BTreeMap::new());
        for d in (1..=k).filter(|d| k % d == 0) {
            let lower = values.iter().filter(|(e, _)| d % e == 0);
            let whole: BigInt = z.pow(self.prime(), d as u64)? - 1;
            let value = lower.fold(whole, |rest, (_, value)| rest / value);
            for (r, exponent) in z.factor(&value)?.into_parts().1 {
                *primes.entry(r.into_parts().1).or_default() += exponent;
            }
            values.push((d, value));
        }
        Ok(primes.into_iter().collect())
    }

    fn unit_factors(&self) -> Result<&[(BigUint, usize)]> {
        let found = tasks::once(&self.shared().factors, || self.factor_units());
        found.as_deref().map_err(Error::clone)
    }

    /// Whether q - 1 has been factored, with a prime above a word.
    #[doc(hidden)]
    pub fn orders_rest_on_probable_primes(&self) -> bool {
        matches!(self.shared().factors.get(), Some(Ok(all)) if all.iter().any(|(r, _)| r.bits() > 64))
    }

    /// The least n > 0 with a^n = 1, by a power for each prime of q - 1.
    ///
    /// The first call factors q - 1 with [`Integers::factor`], whose cost it has, and whose test of
    /// primes above 2^64 it rests on.
    ///
    /// ```
    /// let field = bezout::Fq::new(&bezout::Zn::new(2)?, 8)?;
    /// assert_eq!(field.order(&field.generator())?, 51u8.into());
    /// assert_eq!(field.primitive_element()?, field.from_coefficients([1, 1]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] for 0, and those of [`Integers::factor`].
    pub fn order(&self, a: &FqElement) -> Result<BigUint> {
        let (a, mut order) = (self.own(a), BigUint::from(1u8));
        if a.is_zero() {
            return Err(Error::no_solution("0 has no multiplicative order"));
        }
        for (r, exponent) in self.unit_factors()? {
            let mut power = self.raised(&a, &(self.units() / r.pow(*exponent as u32)));
            for _ in 0..*exponent {
                if power != self.one() {
                    (power, order) = (self.raised(&power, r), order * r);
                }
            }
        }
        Ok(order)
    }

    /// The least element of order q - 1, at the cost of a few calls of [`order`](Self::order).
    ///
    /// # Errors
    /// Those of [`Integers::factor`].
    pub fn primitive_element(&self) -> Result<FqElement> {
        let cofactors = Vec::from_iter(self.unit_factors()?.iter().map(|(r, _)| self.units() / r));
        // No constant generates a proper extension.
        let mut index = match self.degree() {
            1 => 1u8.into(),
            _ => self.prime().magnitude().clone(),
        };
        loop {
            let a = self.from_index(&index)?;
            if cofactors.iter().all(|e| self.raised(&a, e) != self.one()) {
                return Ok(a);
            }
            index += 1u8;
        }
    }
}
