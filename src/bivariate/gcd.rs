//! Exact division and the gcd, each through one such operation in a single variable.
//!
//! The gcd is that of Char, Geddes and Gonnet, "GCDHEU" (1989), at the point y = x^s, so it needs no
//! points of the field. Let f and g be primitive in y with degrees in x below s, and let
//! gcd(f(x^s), g(x^s)) = c · h(x^s) with h primitive and deg c < s. If h divides both, their gcd is
//! h·k where k(x^s) divides c; so k is free of y, and a unit. That is the certificate. The stray
//! factor divides the resultant of the cofactors, so a large enough s succeeds.

use super::Bivariate;
use crate::error::{Error, Result};
use crate::poly::{GcdRing, Poly};
use crate::ring::check_same;

impl<R: GcdRing> Bivariate<R> {
    /// The quotient, where the divisor divides this polynomial. It costs a few products.
    /// [`gcd`](Self::gcd) has an example.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; [`Error::InexactDivision`] if it does not divide;
    /// [`Error::NotPrime`]; [`Error::RingMismatch`]; those of [`from_terms`](Self::from_terms).
    pub fn div_exact(&self, divisor: &Self) -> Result<Self> {
        check_same(self.ring(), divisor.ring())?;
        self.ring().check_domain()?;
        let stride = self.width().max(divisor.width()).max(1);
        let packed = R::exact_quotient(&self.packed(stride)?, &divisor.packed(stride)?)?;
        let quotient = Self::unpacked(&packed, stride);
        // Then no row of the product reaches the next.
        let fits = quotient.width() + divisor.width() <= stride + 1;
        fits.then_some(quotient).ok_or(Error::InexactDivision)
    }

    /// The gcd of the coefficients in x, and this nonzero polynomial over it.
    pub(crate) fn split_content(&self) -> Result<(Poly<R>, Self)> {
        let (ring, mut rows) = (self.ring(), Vec::from_iter(self.coefficients()));
        rows.sort_by_key(|row| row.degree());
        let mut content = Poly::zero(ring);
        for row in rows {
            content = R::common_divisor(&content, row)?;
            if content.coefficients() == [ring.one()] {
                return Ok((content, self.clone()));
            }
        }
        let part = self.div_exact(&Self::from_rows(ring, [content.clone()]))?;
        Ok((content, part))
    }

    /// This polynomial times the unit that makes its leading term positive over Z, and 1 in a field.
    pub(crate) fn normalized(&self) -> Result<Self> {
        match self.terms().next_back() {
            Some((_, _, leading)) => Ok(self.scale(&self.ring().normalizer(leading)?)),
            None => Ok(self.clone()),
        }
    }

    /// The greatest common divisor, or zero if both are zero. The coefficient of its last
    /// [term](Self::terms) is 1 modulo a prime; over Z it is positive, and the gcd keeps the common
    /// content. The result is proven by exact division.
    ///
    /// It mostly costs one gcd in a single variable, of degree deg_x · deg_y, for primes of any size.
    ///
    /// ```
    /// use bezout::{Bivariate, Zn};
    ///
    /// let ring = Zn::new(2)?;
    /// let sum = |n| Bivariate::from_terms(&ring, [(n, 0, 1), (0, n, 1)]); // x^n + y^n
    /// assert_eq!(sum(6)?.gcd(&sum(9)?)?, sum(3)?);
    /// assert_eq!(sum(6)?.div_exact(&sum(3)?)?, sum(3)?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::RingMismatch`]; [`Error::LimitExceeded`] if that degree is past
    /// the limit.
    pub fn gcd(&self, other: &Self) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, other.ring())?;
        ring.check_domain()?;
        if self.is_zero() || other.is_zero() {
            return self.try_add(other)?.normalized();
        }
        let ((c, a), (d, b)) = (self.split_content()?, other.split_content()?);
        let content = Self::from_rows(ring, [R::common_divisor(&c, &d)?]);
        let divides = |f: &Self, candidate: &Self| match f.div_exact(candidate) {
            Err(Error::InexactDivision) => Ok(false),
            other => other.map(|_| true),
        };
        let mut stride = a.width().max(b.width());
        loop {
            let image = R::common_divisor(&a.packed(stride)?, &b.packed(stride)?)?;
            let (_, candidate) = Self::unpacked(&image, stride).split_content()?;
            if candidate.degree_y() == Some(0) {
                return Ok(content);
            } else if divides(&a, &candidate)? && divides(&b, &candidate)? {
                return candidate.try_mul(&content)?.normalized();
            }
            stride += stride / 2 + 1;
        }
    }
}
