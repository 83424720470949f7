//! The gcd in Z\[x\] modulo small primes: Brown, "On Euclid's algorithm and the computation of
//! polynomial greatest common divisors" (1971).
//!
//! Modulo a prime that divides neither leading coefficient, the gcd has at least its true degree.
//! So a candidate of that degree which divides both operands is the gcd: that is the certificate,
//! and nothing is returned without it.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::division::Divisor;
use super::exact_division::{certified_quotients, content_with, over_constant, quotients};
use super::{Poly, half_gcd, packed_gcd};
use crate::multimod::{Image, Images, height_bits, mignotte_bits, with_images};
use crate::ring::{Integers, Ring, Zn};

/// The primitive gcd of two nonzero polynomials, unless it is 1, and their quotients by it.
/// `leading` is the gcd of their leading coefficients.
fn primitive_gcd(
    z: &Integers,
    [a, b]: [&[BigInt]; 2],
    leading: &BigInt,
) -> Option<(Vec<BigInt>, [Vec<BigInt>; 2])> {
    if !z.engine().has_tiny_primes()
        && let Some(found) = packed_gcd::primitive_gcd([a, b])
    {
        return found;
    }
    // An image is the gcd and then the two quotients by it. The gcd's own leading coefficient
    // divides `leading`, so that scaling it to that keeps it integral.
    let image = |prime, [a, b, leading]: [&[u64]; 3]| {
        if a.ends_with(&[0]) || b.ends_with(&[0]) {
            return None;
        }
        let ring = &Zn::from_convolver(prime);
        let mut values = half_gcd::last_remainder(ring, a, b).ok()?;
        let rank = values.len() - 1;
        if rank > 0 {
            let scale = ring.mul(&ring.inv(&values[rank]).ok()?, &leading[0]);
            ring.scale_assign(&mut values, &scale);
            let divisor = Divisor::new(ring, &values, a.len().max(b.len()) - rank).ok()?;
            values = [values, divisor.quotient(ring, a), divisor.quotient(ring, b)].concat();
        }
        Some(Image { rank, values })
    };
    let attempt = |images: &Images| {
        let len = images.rank() + 1;
        let multiple =
            (images.candidate(0..len, &BigInt::ONE)).filter(|gcd| gcd[len - 1] == *leading)?;
        let content = content_with(z, leading.clone(), &multiple);
        let gcd = over_constant(z, multiple, &content)?;
        // Cofactors much larger than the gcd need more primes, but those only divide.
        let cofactors = certified_quotients(images, (len, &content), [a, b], &gcd)
            .or_else(|| quotients(z, [a, b], &gcd))?;
        Some((gcd, cofactors))
    };
    with_images(
        z.engine(),
        [a, b, std::slice::from_ref(leading)],
        image,
        |images| {
            // One prime settles the commonest case, a gcd of 1.
            images.begin(a.len() + b.len());
            if images.rank() == 0 {
                return None;
            }
            let gcd_bits = leading.bits() + 4;
            let cofactor_bits = height_bits(a)
                .max(height_bits(b))
                .saturating_sub(leading.bits());
            let guess = if cofactor_bits <= gcd_bits + gcd_bits / 4 {
                gcd_bits.max(cofactor_bits)
            } else {
                gcd_bits
            };
            images.search(
                guess,
                |degree| mignotte_bits(a, degree).min(mignotte_bits(b, degree)),
                attempt,
            )
        },
    )
}

/// The gcd of two nonzero polynomials; its content; and the quotients by its primitive part,
/// unless that is 1.
fn gcd(z: &Integers, [a, b]: [&[BigInt]; 2]) -> (Vec<BigInt>, BigInt, Option<[Vec<BigInt>; 2]>) {
    let leading = z.gcd(&a[a.len() - 1], &b[b.len() - 1]);
    let found = (a.len() > 1 && b.len() > 1).then(|| primitive_gcd(z, [a, b], &leading));
    let Some((mut gcd, cofactors)) = found.flatten() else {
        let content = content_with(z, content_with(z, leading, a), b);
        return (vec![content.clone()], content, None);
    };
    let (spare, _) = crate::integer::div_rem(z.engine(), &leading, &gcd[gcd.len() - 1]);
    let content = (cofactors.iter()).fold(spare, |content, part| content_with(z, content, part));
    if !content.is_one() {
        z.scale_assign(&mut gcd, &content);
    }
    (gcd, content, Some(cofactors))
}

impl Poly<Integers> {
    /// The greatest common divisor, with the common content and a positive leading coefficient;
    /// zero if both are zero. The result is proven by exact division.
    ///
    /// It costs one gcd modulo a prime for every 48 bits of the result's coefficients.
    ///
    /// ```
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [-6, 0, 6].map(BigInt::from).into());
    /// let g = Poly::new(&z, [-4, -4].map(BigInt::from).into());
    /// assert_eq!(f.gcd(&g).to_string(), "2*x + 2");
    ///
    /// let (_, f_part, g_part) = f.gcd_with_cofactors(&g);
    /// assert_eq!([f_part.to_string(), g_part.to_string()], ["3*x - 3", "-2"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self.gcd_with_cofactors(other).0;
        }
        let z = self.ring();
        Self::from_canonical(z, gcd(z, [self.coefficients(), other.coefficients()]).0)
    }

    /// The gcd g of [`gcd`](Self::gcd), then self / g and other / g, at almost no more cost. All
    /// three are zero if both operands are.
    #[must_use]
    pub fn gcd_with_cofactors(&self, other: &Self) -> (Self, Self, Self) {
        let (z, operands) = (self.ring(), [self.coefficients(), other.coefficients()]);
        if self.is_zero() || other.is_zero() {
            let sign =
                |a: &[BigInt]| Self::new(z, a.last().map(BigInt::signum).into_iter().collect());
            let [left, right] = operands.map(sign);
            return (self * &left + other * &right, left, right);
        }
        let (gcd, content, cofactors) = gcd(z, operands);
        let [left, right] = cofactors
            .unwrap_or_else(|| operands.map(<[_]>::to_vec))
            .map(|part| {
                let part = over_constant(z, part, &content);
                Self::from_canonical(z, part.expect("the content divides each coefficient"))
            });
        (Self::from_canonical(z, gcd), left, right)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::engine::Random;
    use crate::multimod::supply;
    use crate::testing::{engines, for_each_route, integer};
    use crate::{Error, Poly};

    fn random(z: &Integers, rng: &mut Random) -> Poly<Integers> {
        let (len, bits) = (
            rng.random_range(0..9),
            rng.random_range(1..200) >> rng.random_range(0..6),
        );
        Poly::new(z, (0..len).map(|_| integer(rng, bits + 1)).collect())
    }

    /// By pseudo-remainders, one term at a time.
    fn naive_gcd(a: &Poly<Integers>, b: &Poly<Integers>) -> Poly<Integers> {
        let content = num_integer::gcd(a.content(), b.content());
        let (mut a, mut b) = (a.primitive_part(), b.primitive_part());
        while let Some(leading) = b.coefficients().last() {
            while a.degree() >= b.degree() {
                let mut term = vec![BigInt::ZERO; a.coefficients().len() - b.coefficients().len()];
                term.extend(a.coefficients().last().cloned());
                a = (a.scale(leading) - Poly::new(a.ring(), term) * &b).primitive_part();
            }
            (a, b) = (b, a);
        }
        a.scale(&content)
    }

    fn check(a: &Poly<Integers>, b: &Poly<Integers>, expected: &Poly<Integers>) {
        let (gcd, left, right) = a.gcd_with_cofactors(b);
        assert_eq!((&gcd, &b.gcd(a)), (expected, expected));
        assert_eq!((&(left * &gcd), &(right * &gcd)), (a, b));
    }

    #[test]
    fn agrees_with_pseudo_remainders() {
        for_each_route(120, |engine, rng| {
            let z = &Integers::with_engine(engine);
            let common = random(z, rng);
            let (a, b) = (random(z, rng) * &common, random(z, rng) * &common);
            check(&a, &b, &naive_gcd(&a, &b));
        });
    }

    #[test]
    fn exact_division_accepts_multiples_only() {
        for_each_route(120, |engine, rng| {
            let z = &Integers::with_engine(engine);
            let (q, b, r) = (random(z, rng), random(z, rng), random(z, rng));
            if b.is_zero() {
                return assert_eq!(q.div_exact(&b), Err(Error::DivisionByZero));
            }
            assert_eq!((&q * &b).div_exact(&b).as_ref(), Ok(&q));
            let divides = naive_gcd(&r, &b) == naive_gcd(&b, &b);
            assert_eq!(
                (q * &b + r).div_exact(&b).err(),
                (!divides).then_some(Error::InexactDivision)
            );
        });
    }

    #[test]
    fn survives_the_primes_that_are_drawn_first() {
        for engine in engines() {
            let z = &Integers::with_engine(&engine);
            let linear = |a: &BigInt, b: &BigInt| Poly::new(z, vec![b.clone(), a.clone()]);
            let (zero, one) = (&BigInt::ZERO, &BigInt::ONE);
            for range in [0..1, 0..2, 1..2, 0..7, 2..9] {
                let m = &supply::primes(range)
                    .into_iter()
                    .map(BigInt::from)
                    .product::<BigInt>();
                // Vanishing leading coefficients; a gcd that looks finished; and a small one.
                for common in [linear(m, one), linear(one, &(m + 1)), linear(one, one)] {
                    // Coprime cofactors whose resultant is m.
                    check(
                        &(linear(one, zero) * &common),
                        &(linear(one, m) * &common),
                        &common,
                    );
                    check(
                        &(linear(m, one) * &common),
                        &(linear(m, &(m + 1)) * &common),
                        &common,
                    );
                }
                check(&linear(one, zero), &linear(one, m), &linear(zero, one));
                let inexact = linear(one, m).div_exact(&linear(one, zero));
                assert_eq!(inexact, Err(Error::InexactDivision));
            }
        }
    }

    #[test]
    fn a_factor_may_be_far_larger_than_its_multiple() {
        let z = &Integers::new().unwrap();
        let power = |c: &[i32]| {
            Poly::new(z, c.iter().map(|&c| c.into()).collect())
                .pow(150)
                .unwrap()
        };
        let (sum, difference, multiple) = (
            power(&[1, 1, 1, 1]),
            power(&[-1, 1]),
            power(&[-1, 0, 0, 0, 1]),
        );
        assert_eq!(multiple.div_exact(&difference).as_ref(), Ok(&sum));
        check(&multiple, &(&sum * power(&[2, 1])), &sum);
    }
}
