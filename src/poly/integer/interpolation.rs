//! Interpolation over Q, by Lagrange's formula summed up a tree.
//!
//! Its denominators cancel only at the root. So an answer over Z is sought first, modulo primes, and
//! accepted if it takes the values.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::padded;
use super::substitution::parts;
use crate::error::{Error, Result};
use crate::multimod::{height_bits, with_images};
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring, Zn};

/// The polynomial over Z with these values, if there is one and it is not much larger than they are.
fn over_integers(z: &Integers, points: &[BigInt], values: &[BigInt]) -> Option<Poly<Integers>> {
    let image = |prime, [points, values]: [&[u64]; 2]| {
        let f = Poly::interpolate(&Zn::from_convolver(prime), points, values);
        Some(padded(Poly::<Zn>::into_coefficients(f.ok()?), points.len()))
    };
    let candidate = with_images(z.engine(), [points, values], image, |images| {
        images.reach(height_bits(values) + 32);
        images.candidate(0..points.len(), &BigInt::ONE)
    });
    let f = Poly::from_canonical(z, candidate?);
    (f.evaluate_many(points).ok()? == values).then_some(f)
}

/// The product of one or more polynomials.
fn product_of(factors: &[Poly<Integers>]) -> Result<Poly<Integers>> {
    match factors.split_at(factors.len() / 2) {
        ([], only) => Ok(only[0].clone()),
        (left, right) => product_of(left)?.checked_mul(&product_of(right)?),
    }
}

/// The sum of weight / factor, as a polynomial over an integer and over the product of the factors.
fn sum_of_fractions(
    factors: &[Poly<Integers>],
    weights: &[[BigInt; 2]],
) -> Result<(Poly<Integers>, BigInt, Poly<Integers>)> {
    let (z, half) = (factors[0].ring(), factors.len() / 2);
    if let [[above, below]] = weights {
        return Ok((
            Poly::new(z, vec![above.clone()]),
            below.clone(),
            factors[0].clone(),
        ));
    }
    let (a, c, left) = sum_of_fractions(&factors[..half], &weights[..half])?;
    let (b, d, right) = sum_of_fractions(&factors[half..], &weights[half..])?;
    let common = z.gcd(&c, &d);
    let [c_part, d_part] = [z.div_exact(&c, &common)?, z.div_exact(&d, &common)?];
    let below = z.mul(&c, &d_part);
    (z.engine().limits()).check_bits(u128::from(below.bits()) * factors.len() as u128)?;
    let above = a.checked_mul(&right)?.scale(&d_part) + b.checked_mul(&left)?.scale(&c_part);
    Ok((above, below, left * right))
}

/// Fails if two fractions in lowest terms are equal.
fn check_distinct(points: &[[BigInt; 2]]) -> Result<()> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_key(|&i| &points[i]);
    let pairs = order.windows(2).map(|pair| (pair[0], pair[1]));
    match pairs.filter(|&(i, j)| points[i] == points[j]).min() {
        Some((first, second)) => Err(Error::RepeatedPoint { first, second }),
        None => Ok(()),
    }
}

impl RationalPoly {
    /// The polynomial of degree below n that takes the n values at the n points. It costs
    /// O(log n) products of the size of the terms in Lagrange's formula.
    ///
    /// ```
    /// use bezout::{BigRational, Integers, RationalPoly};
    ///
    /// let [points, values] = [[0, 1, 2], [0, 1, 3]].map(|v| v.map(|c| BigRational::from_integer(c.into())));
    /// let f = RationalPoly::interpolate(&Integers::new()?, &points, &values)?;
    /// assert_eq!(f.to_string(), "1/2*x^2 + 1/2*x");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`]; [`Error::LengthMismatch`]; [`Error::LimitExceeded`].
    pub fn interpolate(
        z: &Integers,
        points: &[BigRational],
        values: &[BigRational],
    ) -> Result<Self> {
        Error::check_len(points.len(), values.len())?;
        let reduced = |x| {
            let [u, v] = parts(x)?;
            Ok(crate::poly::lowest_terms(z, u, &v).into_raw().into())
        };
        let nodes: Vec<[BigInt; 2]> = points.iter().map(reduced).collect::<Result<_>>()?;
        check_distinct(&nodes)?;
        if points.is_empty() {
            return Ok(Poly::zero(z).into());
        } else if points.len() >= z.engine().cutoffs().integer_poly.modular_interpolation
            && points.iter().chain(values).all(|x| x.denom().is_one())
            && let [points, values] =
                [points, values].map(|all| all.iter().map(|x| x.numer().clone()))
            && let Some(f) = over_integers(z, &Vec::from_iter(points), &Vec::from_iter(values))
        {
            return Ok(f.into());
        }
        let linear = |[u, v]: &[BigInt; 2]| Poly::new(z, vec![-u, v.clone()]);
        let factors: Vec<_> = nodes.iter().map(linear).collect();
        let slopes = Self::from(product_of(&factors)?.derivative()).evaluate_many(points)?;
        let weight = |(([_, v], value), slope): ((&[BigInt; 2], _), BigRational)| {
            let [above, below] = parts(value)?;
            if above.is_zero() {
                return Ok([above, BigInt::ONE]);
            }
            Ok([
                z.mul(&z.mul(&above, v), slope.denom()),
                z.mul(&below, slope.numer()),
            ])
        };
        let weights = nodes.iter().zip(values).zip(slopes).map(weight);
        let (above, below, _) = sum_of_fractions(&factors, &weights.collect::<Result<Vec<_>>>()?)?;
        Self::new(above, below)
    }
}
