//! Finite fields: what factoring needs to know of its coefficients.

use std::cmp::Ordering;

use num_bigint::BigUint;
use rand::RngExt;

use super::{Field, Zn};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::word::{LANEWISE_DEGREE, cipolla};

/// A field with finitely many elements, over which polynomials can be factored.
///
/// [`Zn`] is one for every modulus: where the modulus is composite, the algorithms that need a
/// true field stop with [`Error::NotPrime`].
pub trait FiniteField: Field {
    /// The number of elements.
    ///
    /// ```
    /// use bezout::{FiniteField, Zn};
    ///
    /// assert_eq!(Zn::new(7)?.cardinality()?, 7u8.into());
    /// assert!(Zn::new(8)?.cardinality().is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field.
    fn cardinality(&self) -> Result<BigUint>;

    /// The order in which results list canonical elements.
    #[doc(hidden)]
    fn compare(&self, a: &Self::Elem, b: &Self::Elem) -> Ordering;

    /// The element at this place in that order, which is below the cardinality.
    #[doc(hidden)]
    fn element_at(&self, index: u64) -> Self::Elem;

    /// A uniform element.
    #[doc(hidden)]
    fn random_element(&self, rng: &mut Random) -> Self::Elem;

    /// Raises canonical elements to the power p^`times`, which fixes those of a prime field.
    #[doc(hidden)]
    fn conjugate(&self, _values: &mut [Self::Elem], _times: usize) {}

    /// A square root of a nonzero square, in odd characteristic; or `None` if this field has no quick way.
    #[doc(hidden)]
    fn square_root(&self, _a: &Self::Elem) -> Option<Self::Elem> {
        None
    }

    /// For each of several monic polynomials of small degree, at least 2, a short polynomial that
    /// is congruent to x^`exponent`; or `None` if this field has no kernel that takes them at once.
    #[doc(hidden)]
    fn powers_of_x(
        &self,
        _moduli: &[&[Self::Elem]],
        _exponent: &BigUint,
    ) -> Option<Vec<Vec<Self::Elem>>> {
        None
    }
}

impl FiniteField for Zn {
    fn cardinality(&self) -> Result<BigUint> {
        match self.is_field() {
            true => Ok(self.modulus().into()),
            false => Err(Error::not_prime(self.modulus())),
        }
    }

    fn compare(&self, a: &u64, b: &u64) -> Ordering {
        a.cmp(b)
    }

    fn element_at(&self, index: u64) -> u64 {
        index
    }

    fn random_element(&self, rng: &mut Random) -> u64 {
        rng.random_range(0..self.modulus())
    }

    fn square_root(&self, a: &u64) -> Option<u64> {
        match self.modulus() {
            p if p % 4 == 3 => Some(self.word().pow(*a, p / 4 + 1)),
            _ => cipolla(self.word(), *a),
        }
    }

    fn powers_of_x(&self, moduli: &[&[u64]], exponent: &BigUint) -> Option<Vec<Vec<u64>>> {
        let exponent = u64::try_from(exponent).ok()?;
        (moduli.iter().all(|f| f.len() <= LANEWISE_DEGREE + 1))
            .then(|| self.vectors().powers_of_x(moduli, exponent))
    }
}
