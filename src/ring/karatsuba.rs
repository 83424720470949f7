//! Karatsuba's product over any ring: three half-size products in place of four.
//!
//! Karatsuba and Ofman, "Multiplication of multidigit numbers on automata" (1962).

use super::Ring;

/// The whole product, by one step. `long` has at least two coefficients and `short` no more than
/// `long`; `smaller` multiplies the parts.
pub(crate) fn karatsuba<R: Ring>(
    ring: &R,
    long: &[R::Elem],
    short: &[R::Elem],
    smaller: impl Fn(&[R::Elem], &[R::Elem]) -> Vec<R::Elem>,
) -> Vec<R::Elem> {
    let (half, len) = (long.len().div_ceil(2), long.len() + short.len() - 1);
    if short.len() <= half {
        let mut product = vec![ring.zero(); len];
        for (i, part) in long.chunks(short.len()).enumerate() {
            ring.add_assign(&mut product[i * short.len()..], &smaller(part, short));
        }
        return product;
    }
    let folded = |a: &[R::Elem]| {
        let mut sum = a[..half].to_vec();
        ring.add_assign(&mut sum, &a[half..]);
        sum
    };
    let sum = folded(long);
    let mut middle = match std::ptr::eq(long, short) {
        true => smaller(&sum, &sum),
        false => smaller(&sum, &folded(short)),
    };
    let mut product = smaller(&long[..half], &short[..half]);
    let high = smaller(&long[half..], &short[half..]);
    ring.sub_assign(&mut middle, &product);
    ring.sub_assign(&mut middle, &high);
    product.reserve_exact(1 + high.len());
    product.push(ring.zero());
    product.extend(high);
    ring.add_assign(&mut product[half..], &middle);
    product
}
