//! Rational reconstruction, by Euclid's algorithm stopped halfway.
//!
//! See Wang, Guy and Davenport, "P-adic reconstruction of rational numbers" (1982).

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::engine::Engine;
use crate::integer::{gcd, remainder_at_most};

/// The fraction n/d in lowest terms with n ≡ a·d modulo m, |n| ≤ `numerator` and
/// 0 < d ≤ `denominator`, for a < m. If twice the product of the bounds is below m, there is at
/// most one, and it is never missed.
pub(crate) fn rational_within(
    engine: &Engine,
    a: &BigUint,
    m: &BigUint,
    numerator: &BigUint,
    denominator: &BigUint,
) -> Option<BigRational> {
    let (n, d) = remainder_at_most(engine, m, a, numerator);
    if d.magnitude() > denominator || !gcd(engine, &n, &d).is_one() {
        return None;
    }
    let (n, d) = if d.is_negative() { (-n, -d) } else { (n, d) };
    Some(BigRational::new_raw(n, d))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_integer::Integer;
    use rand::RngExt;

    use super::*;
    use crate::testing::{for_each_route, integer, natural};

    #[test]
    fn agrees_with_a_search_for_small_moduli() {
        let engine = Engine::shared().unwrap();
        for (m, top) in (3..60).flat_map(|m| (0..=(m - 1) / 2).map(move |top| (m, top))) {
            let bottom: i32 = (m - 1) / (2 * top).max(1);
            for a in 0..m {
                let expected = (1..=bottom)
                    .flat_map(|d| (-top..=top).map(move |n| (n, d)))
                    .find(|&(n, d)| (n - a * d) % m == 0 && n.gcd(&d) == 1)
                    .map(|(n, d)| BigRational::new(n.into(), d.into()));
                let [a, m, top, bottom] = [a, m, top, bottom].map(|x| BigUint::from(x as u32));
                assert_eq!(rational_within(engine, &a, &m, &top, &bottom), expected);
            }
        }
    }

    #[test]
    fn recovers_fractions_that_lie_on_their_bounds() {
        for_each_route(40, |engine, rng| {
            let bits: [usize; 2] = [(); 2].map(|_| rng.random_range(1..3000));
            let d = BigInt::from(natural(rng, bits[0])) + 1;
            let fraction = BigRational::new(integer(rng, bits[1]), d);
            let (n, d) = (fraction.numer(), fraction.denom());
            let m: BigInt = (2 * n.abs() + rng.random_range(1..3u32)) * d + 1;
            let a = (n * d.modinv(&m).unwrap()).mod_floor(&m);
            let [a, m, n, d] = [&a, &m, n, d].map(BigInt::magnitude);
            assert_eq!(rational_within(engine, a, m, n, d), Some(fraction.clone()));
        });
    }
}
