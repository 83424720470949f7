//! The derivative, powers and the value at a point.

use super::Poly;
use super::dense::trim;
use crate::ring::{Field, Ring};

/// 1, x, x², ..., to `len` terms.
pub(crate) fn powers<R: Ring>(ring: &R, x: &R::Elem, len: usize) -> Vec<R::Elem> {
    let (mut powers, mut step) = (vec![ring.one()], x.clone());
    while powers.len() < len {
        let known = powers.len();
        powers.extend_from_within(..known.min(len - known));
        ring.scale_assign(&mut powers[known..], &step);
        step = ring.mul(&step, &step);
    }
    powers.truncate(len);
    powers
}

/// 1, then the product of the first factor, of the first two, and so on.
pub(super) fn running_products<R: Ring>(
    ring: &R,
    factors: impl IntoIterator<Item = R::Elem>,
) -> Vec<R::Elem> {
    let mut products = vec![ring.one()];
    for factor in factors {
        products.push(ring.mul(&products[products.len() - 1], &factor));
    }
    products
}

/// f(x), by Horner's rule on blocks whose products are added up unreduced.
pub(crate) fn value<R: Ring>(ring: &R, f: &[R::Elem], x: &R::Elem) -> R::Elem {
    let block = f.len().isqrt().min(128);
    if block < 8 {
        let mut falling = f.iter().rev();
        let top = falling.next().cloned().unwrap_or_else(|| ring.zero());
        return falling.fold(top, |sum, c| ring.add(&ring.mul(&sum, x), c));
    }
    let mut falling = powers(ring, x, block + 1);
    falling.reverse();
    f.chunks(block).rev().fold(ring.zero(), |sum, part| {
        let low = ring.reversed_dot(part, &falling[block + 1 - part.len()..]);
        ring.add(&ring.mul(&sum, &falling[0]), &low)
    })
}

/// The derivative, without leading zeros.
pub(crate) fn derivative<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    let (mut index, one, a) = (ring.zero(), ring.one(), a.get(1..).unwrap_or_default());
    let next = |_| {
        index = ring.add(&index, &one);
        index.clone()
    };
    let mut result: Vec<_> = a.iter().map(next).collect();
    ring.mul_assign(&mut result, a);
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

impl<R: Field> Poly<R> {
    /// The value at a point, in linear time.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::new(&Zn::new(101)?, vec![1, 0, 1]).evaluate(&3), 10);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn evaluate(&self, point: &R::Elem) -> R::Elem {
        let mut point = [point.clone()];
        self.ring().canonicalize(&mut point);
        value(self.ring(), self.coefficients(), &point[0])
    }
}
