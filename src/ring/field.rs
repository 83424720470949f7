//! Fields: what division and Euclid's algorithm need of their coefficients.

use num_bigint::BigInt;

use super::Ring;
use crate::error::Result;
use crate::word::Wanted;

/// A ring in which algorithms may divide by any nonzero element.
///
/// [`Zn`](super::Zn) is one for every modulus: where a composite modulus blocks a division, the algorithm
/// stops with [`Error::NotInvertible`](crate::Error::NotInvertible) and the factor found.
pub trait Field: Ring {
    /// Runs Euclid's algorithm on `pair`, whose first is no shorter, until the second has at most
    /// `stop` coefficients, and returns the leading coefficient of the first; or `None` at once if
    /// this field has no kernel for it. Each remainder is right up to a unit.
    #[doc(hidden)]
    fn euclid(
        &self,
        _pair: [&[Self::Elem]; 2],
        _stop: usize,
        _wanted: Wanted<Self::Elem>,
    ) -> Option<Self::Elem> {
        None
    }

    /// The greatest dimension for which `invert_block` is the fastest way to an inverse.
    #[doc(hidden)]
    fn block_rows(&self) -> usize {
        0
    }

    /// The determinant of a small matrix, if all its leading minors are units. If the inverse is
    /// `wanted`, it replaces the entries.
    #[doc(hidden)]
    fn invert_block(
        &self,
        _entries: &mut [Self::Elem],
        _size: usize,
        _wanted: bool,
    ) -> Option<Self::Elem> {
        None
    }

    /// This ring modulo a factor that a failed inversion has shown.
    #[doc(hidden)]
    fn modulo(&self, factor: &BigInt) -> Result<Self>;

    /// The drop in degree from which the half-gcd recurses, and the length from which a gcd
    /// takes half-gcds.
    #[doc(hidden)]
    fn euclid_cutoffs(&self) -> [usize; 2] {
        let c = &self.engine().cutoffs().poly;
        [c.wide_half_gcd, c.wide_gcd]
    }
}
