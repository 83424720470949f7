//! Many inverses for the price of one.

use super::calculus::running_products;
use crate::ring::Ring;
use crate::simd::MAX_LANES;

/// The inverses of all the values, by one inversion and three products each (Montgomery's trick,
/// on halves so that the products run on vectors); or `None` if one is not a unit.
pub(crate) fn inverses<R: Ring>(ring: &R, mut values: Vec<R::Elem>) -> Option<Vec<R::Elem>> {
    let (len, half) = (values.len(), values.len().div_ceil(2));
    if len <= MAX_LANES {
        let mut products = running_products(ring, values.iter().cloned());
        let mut inverse = ring.inv(&products.pop()?).ok()?;
        for (value, earlier) in values.iter_mut().zip(products).rev() {
            (*value, inverse) = (ring.mul(&inverse, &earlier), ring.mul(&inverse, value));
        }
        return Some(values);
    }
    values.resize(2 * half, ring.one());
    let (low, high) = values.split_at_mut(half);
    let mut products = low.to_vec();
    ring.mul_assign(&mut products, high);
    let shared = inverses(ring, products)?;
    low.swap_with_slice(high);
    ring.mul_assign(low, &shared);
    ring.mul_assign(high, &shared);
    values.truncate(len);
    Some(values)
}
