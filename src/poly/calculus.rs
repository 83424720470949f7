//! The derivative and the value at a point.

use super::Poly;
use super::dense::trim;
use crate::ring::Ring;

/// The derivative, without leading zeros.
pub(crate) fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    let (mut index, one) = (ring.zero(), ring.one());
    let term = |c| {
        index = ring.add(&index, &one);
        ring.mul(&index, c)
    };
    let mut result = a.iter().skip(1).map(term).collect();
    trim(ring, &mut result);
    result
}

impl<R: Ring> Poly<R> {
    /// The derivative, in linear time.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(3)?, vec![1, 1, 1, 1]);
    /// assert_eq!(f.derivative().coefficients(), [1, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::from_canonical(self.ring(), derivative(self.ring(), self.coefficients()))
    }
}
