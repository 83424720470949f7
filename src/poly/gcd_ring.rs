//! What gcds and exact quotients need of their coefficients, for Z and for finite fields.

use num_bigint::BigInt;
use num_traits::Signed;
use rand::RngExt;

use super::Poly;
use crate::error::{Error, Result};
use crate::ring::{FiniteField, Integers, Ring};

/// A ring whose polynomials have gcds: [`Integers`] or a [`FiniteField`].
///
/// The trait is sealed, and its hidden methods are not part of the public interface.
pub trait GcdRing: Ring {
    /// Fails unless the ring has no zero divisors. The other hooks need that.
    #[doc(hidden)]
    fn check_domain(&self) -> Result<()>;

    /// The unit that takes a nonzero element to 1 in a field, and to its absolute value in Z.
    #[doc(hidden)]
    fn normalizer(&self, a: &Self::Elem) -> Result<Self::Elem>;

    /// The normalised gcd.
    #[doc(hidden)]
    fn common_divisor(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>>;

    /// a / b, or [`Error::InexactDivision`].
    #[doc(hidden)]
    fn exact_quotient(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>>;

    /// The normalised gcd, and each of the two over it. They are not both zero.
    #[doc(hidden)]
    fn cofactors(a: &Poly<Self>, b: &Poly<Self>) -> Result<[Poly<Self>; 3]>;

    /// So many distinct elements, chosen at random, if this is a field with at least twice as many.
    #[doc(hidden)]
    fn distinct_points(&self, _count: usize) -> Option<Vec<Self::Elem>> {
        None
    }
}

impl GcdRing for Integers {
    fn check_domain(&self) -> Result<()> {
        Ok(())
    }

    fn normalizer(&self, a: &BigInt) -> Result<BigInt> {
        Ok(a.signum())
    }

    fn common_divisor(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>> {
        Ok(a.gcd(b))
    }

    fn exact_quotient(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>> {
        a.div_exact(b)
    }

    fn cofactors(a: &Poly<Self>, b: &Poly<Self>) -> Result<[Poly<Self>; 3]> {
        Ok(a.gcd_with_cofactors(b).into())
    }
}

impl<R: FiniteField> GcdRing for R {
    fn check_domain(&self) -> Result<()> {
        self.cardinality().map(drop)
    }

    fn normalizer(&self, a: &R::Elem) -> Result<R::Elem> {
        self.inv(a)
    }

    fn common_divisor(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>> {
        a.gcd(b)
    }

    fn exact_quotient(a: &Poly<Self>, b: &Poly<Self>) -> Result<Poly<Self>> {
        let (quotient, rest) = a.div_rem(b)?;
        rest.is_zero()
            .then_some(quotient)
            .ok_or(Error::InexactDivision)
    }

    fn cofactors(a: &Poly<Self>, b: &Poly<Self>) -> Result<[Poly<Self>; 3]> {
        let gcd = a.gcd(b)?;
        let (a, b) = match gcd.degree() {
            Some(0) => (a.clone(), b.clone()),
            _ => (a.div_rem(&gcd)?.0, b.div_rem(&gcd)?.0),
        };
        Ok([gcd, a, b])
    }

    fn distinct_points(&self, count: usize) -> Option<Vec<R::Elem>> {
        let size = u64::try_from(self.cardinality().ok()?).unwrap_or(u64::MAX);
        let count = Some(count as u64).filter(|&count| count <= size / 2)?;
        let start = self.engine().random().random_range(0..=size - count);
        Some((start..start + count).map(|i| self.element_at(i)).collect())
    }
}
