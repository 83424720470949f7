//! Between a polynomial and the power sums of its roots, by Newton's identities: the sums are the
//! logarithmic derivative of the reversed polynomial. Schönhage, "The fundamental theorem of algebra
//! in terms of computational complexity" (1982).

use num_rational::BigRational;

use super::blocks::{exponential, quotient, reciprocals};
use super::scalars::{Scalars, Terms};
use super::{Rationals, Series};
use crate::error::{Error, Result};
use crate::poly::series::reversed;
use crate::poly::{Poly, RationalPoly, derivative};
use crate::ring::{Field, Integers, Ring};

/// The reversals of f' and f, to `len` terms. Their quotient is the series of the sums.
fn fraction<R: Ring>(ring: &R, f: &[R::Elem], len: usize) -> Result<[Vec<R::Elem>; 2]> {
    if f.is_empty() {
        return Err(Error::invalid("the zero polynomial has no power sums"));
    }
    ring.engine()
        .limits()
        .check_degree(len.saturating_sub(1) as u128)?;
    let mut slope = derivative(ring, f);
    slope.resize(f.len() - 1, ring.zero());
    Ok([reversed(&slope, len), reversed(f, len.max(1))])
}

/// The first `len` sums, from the zeroth.
pub(crate) fn power_sums<R: Ring>(ring: &R, f: &[R::Elem], len: usize) -> Result<Vec<R::Elem>> {
    let [slope, f] = fraction(ring, f, len)?;
    Ok(quotient(ring, slope, &f, &ring.inv(&f[0])?, len))
}

/// The monic polynomial with these sums, from the first.
pub(crate) fn from_power_sums<R: Ring>(ring: &R, sums: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let len = sums.len() + 1;
    let mut slope = vec![ring.zero(); len];
    ring.sub_assign(&mut slope[1..], sums);
    let mut f = exponential(ring, &slope, &reciprocals(ring, 1..len)?, len);
    f.reverse();
    Ok(f)
}

impl<R: Field> Poly<R> {
    /// The sums of the k-th powers of the roots, with their multiplicities, for k from 1 to `count`.
    /// It costs less than two products of that length.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let f = Poly::from_roots(&ring, &[2, 3]);
    /// assert_eq!(f.power_sums(3)?, [5, 13, 35]);
    /// assert_eq!(Poly::from_power_sums(&ring, &[5, 13])?, f);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for zero; [`Error::NotInvertible`]; [`Error::LimitExceeded`].
    pub fn power_sums(&self, count: usize) -> Result<Vec<R::Elem>> {
        Ok(power_sums(self.ring(), self.coefficients(), count.saturating_add(1))?.split_off(1))
    }

    /// The monic polynomial of degree n whose first n [`power_sums`](Self::power_sums) these are.
    /// It costs less than three products.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if one of 1, ..., n is not invertible, since the sums then do not
    /// determine the polynomial.
    pub fn from_power_sums(ring: &R, sums: &[R::Elem]) -> Result<Self> {
        let mut sums = sums.to_vec();
        ring.canonicalize(&mut sums);
        Ok(Self::from_canonical(ring, from_power_sums(ring, &sums)?))
    }
}

impl RationalPoly {
    /// The sums of the powers of the roots, as in [`Poly::power_sums`].
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for zero; [`Error::LimitExceeded`].
    pub fn power_sums(&self, count: usize) -> Result<Vec<BigRational>> {
        let (f, len) = (self.numerator(), count.saturating_add(1));
        let q = Rationals::with_engine(f.ring().engine());
        let [slope, f] =
            fraction(f.ring(), f.coefficients(), len)?.map(|terms| q.join(terms, None));
        Ok(q.scalars(&q.quotient(&slope, &f, len)?, len).split_off(1))
    }

    /// The monic polynomial with these sums, as in [`Poly::from_power_sums`].
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for a fraction over 0; [`Error::LimitExceeded`].
    pub fn from_power_sums(z: &Integers, sums: &[BigRational]) -> Result<Self> {
        let (q, len) = (Rationals::with_engine(z.engine()), sums.len() + 1);
        let f = (-Series::new(&q, sums.to_vec())?).integral()?.exp()?.terms;
        let terms = reversed(Rationals::numerators(&f), len);
        Ok(q.shifted(
            q.join(terms, Some(f.denominator())),
            len - Rationals::length(&f),
        ))
    }
}
