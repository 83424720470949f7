//! Exact division and the gcd, each through one such operation in a single variable.
//!
//! Unless [lines](super::lines) give it, the gcd is that of Char, Geddes and Gonnet, "GCDHEU" (1989), at the point y = x^s, so it needs no
//! points of the field. Let f be primitive in y, let f and g have degrees in x below s, and let
//! gcd(f(x^s), g(x^s)) = c · h(x^s) with h primitive and deg c < s. If h divides both, their gcd is
//! h·k where k(x^s) divides c; so k is free of y, and a unit. That is the certificate. The stray
//! factor divides the resultant of the cofactors, so a large enough s succeeds.

use super::Bivariate;
use super::lines::likely_gcd;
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
    /// Over a field with enough points it mostly costs deg_x gcds of degree deg_y. Over Z and tiny
    /// fields it costs one of degree deg_x · deg_y.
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
        let [gcd, ..] = a.primitive_gcd(&b)?;
        gcd.try_mul(&content)?.normalized()
    }

    /// A gcd of this polynomial, which has no content, and another; then each over it.
    pub(super) fn primitive_gcd(&self, other: &Self) -> Result<[Self; 3]> {
        let ring = self.ring();
        let one = || Self::new(ring, vec![vec![ring.one()]]);
        if other.is_zero() {
            return Ok([self.clone(), one(), other.clone()]);
        }
        let attempt = |candidate: Self| {
            if candidate.degree_y() == Some(0) {
                return Ok([one(), self.clone(), other.clone()]);
            }
            let (_, gcd) = candidate.split_content()?;
            let (a, b) = (self.div_exact(&gcd)?, other.div_exact(&gcd)?);
            Ok([gcd, a, b])
        };
        let mut outcome = likely_gcd([self, other])?.map_or(Err(Error::InexactDivision), attempt);
        let mut stride = self.width().max(other.width());
        while let Err(Error::InexactDivision) = outcome {
            let image = R::common_divisor(&self.packed(stride)?, &other.packed(stride)?)?;
            outcome = attempt(Self::unpacked(&image, stride));
            stride += stride / 2 + 1;
        }
        outcome
    }
}
