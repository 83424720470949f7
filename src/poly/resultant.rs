//! Resultants and discriminants over a field, from the log of Euclid's algorithm.
//!
//! If r = c·a - q·b, then Res(a, b) = ±lc(b)^(deg a - deg r) · Res(b, r) / c^(deg b): von zur
//! Gathen and Gerhard, *Modern Computer Algebra*, section 11.2, with the scale c added.

use super::Poly;
use super::calculus::derivative;
use super::half_gcd::Euclid;
use crate::error::Result;
use crate::ring::{Field, Ring, check_same};

/// a^e.
#[inline]
fn power<R: Ring>(ring: &R, a: &R::Elem, exponent: usize) -> R::Elem {
    let Some(top) = exponent.checked_ilog2() else {
        return ring.one();
    };
    (0..top).rev().fold(a.clone(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            ring.mul(&square, a)
        } else {
            square
        }
    })
}

/// The resultant of two polynomials without leading zeros.
pub(crate) fn resultant<R: Field>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem> {
    let is_swapped = a.len() < b.len();
    let [a, b] = if is_swapped { [b, a] } else { [a, b] };
    let mut degree = match b {
        [] => return Ok(ring.zero()),
        [constant] => return Ok(power(ring, constant, a.len() - 1)),
        _ => a.len() - 1,
    };
    let mut is_negated = is_swapped && degree & (b.len() - 1) & 1 == 1;
    let mut log = Vec::with_capacity(b.len());
    let mut euclid = Euclid::new(ring);
    euclid.log = Some(&mut log);
    let [last, rest] = euclid.descend([a, b], 1)?;
    let [constant] = &rest[..] else {
        return Ok(ring.zero());
    };

    // A step's leading coefficient counts for its own drop in degree and the next. Its scale
    // counts for all later drops.
    let (mut above, mut below) = (ring.one(), ring.one());
    let (mut previous, mut scales) = (&ring.one(), ring.one());
    for step in &log {
        is_negated ^= degree & (degree - step.degree) & 1 == 1;
        degree -= step.degree;
        above = ring.mul(
            &above,
            &power(ring, &ring.mul(previous, &step.leading), step.degree),
        );
        below = ring.mul(&below, &power(ring, &scales, step.degree));
        (previous, scales) = (&step.leading, ring.mul(&scales, &step.scale));
    }
    above = ring.mul(
        &above,
        &power(ring, &ring.mul(previous, constant), last.len() - 1),
    );
    below = ring.mul(&below, &power(ring, &scales, last.len() - 1));
    let result = ring.mul(&above, &ring.inv(&below)?);
    Ok(if is_negated {
        ring.neg(&result)
    } else {
        result
    })
}

/// The discriminant of a polynomial without leading zeros.
pub(crate) fn discriminant<R: Field>(ring: &R, a: &[R::Elem]) -> Result<R::Elem> {
    let ([_, .., leading], slope) = (a, derivative(ring, a)) else {
        return Ok(ring.zero());
    };
    let (degree, resultant) = (a.len() - 1, resultant(ring, a, &slope)?);
    // In small characteristic the derivative may fall short of degree n - 1.
    let factor = match (degree - slope.len()).checked_sub(1) {
        Some(exponent) => power(ring, leading, exponent),
        None if degree == 1 => return Ok(ring.one()),
        None => ring.inv(leading)?,
    };
    let result = ring.mul(&resultant, &factor);
    Ok(if degree & 2 == 0 {
        result
    } else {
        ring.neg(&result)
    })
}

impl<R: Field> Poly<R> {
    /// The resultant: the determinant of Sylvester's matrix, with this polynomial's rows first.
    /// It is 0 if either operand is, and 1 for two other constants. It costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(101)?;
    /// let (f, g) = (Poly::new(&ring, vec![1, 1]), Poly::new(&ring, vec![3, 1]));
    /// assert_eq!((f.resultant(&g)?, g.resultant(&f)?), (2, 99));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::gcd`].
    pub fn resultant(&self, other: &Self) -> Result<R::Elem> {
        check_same(self.ring(), other.ring())?;
        resultant(self.ring(), self.coefficients(), other.coefficients())
    }

    /// The discriminant: lc^(2n-2) times the product of the squared differences of the roots.
    /// It is 0 for a constant, and costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::new(&Zn::new(101)?, vec![1, 5, 2]).discriminant()?, 17);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotInvertible`](crate::Error::NotInvertible), with a factor of a composite modulus, if a
    /// remainder's leading coefficient is not a unit.
    pub fn discriminant(&self) -> Result<R::Elem> {
        discriminant(self.ring(), self.coefficients())
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{PRIMES, for_each_route, horner, polynomial_pair, residues};

    /// Sylvester's determinant, by elimination.
    fn sylvester(ring: &Zn, a: &[u64], b: &[u64]) -> u64 {
        if a.is_empty() || b.is_empty() {
            return 0;
        }
        let size = a.len() + b.len() - 2;
        let mut rows = Vec::new();
        for (f, count) in [(a, b.len() - 1), (b, a.len() - 1)] {
            for shift in 0..count {
                let mut row = vec![0; shift];
                row.extend(f.iter().rev());
                row.resize(size, 0);
                rows.push(row);
            }
        }
        let mut determinant = 1;
        for column in 0..size {
            let Some(at) = rows.iter().position(|row| row[column] != 0) else {
                return 0;
            };
            let pivot = rows.remove(at);
            let sign = if at % 2 == 0 { 1 } else { ring.neg(&1) };
            determinant = ring.mul(&determinant, &ring.mul(&sign, &pivot[column]));
            let unit = ring.neg(&ring.inv(&pivot[column]).unwrap());
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                let factor = ring.mul(&row[column], &unit);
                ring.vectors()
                    .add_scaled(&mut row[column..], &pivot[column..], factor);
            }
        }
        determinant
    }

    #[test]
    fn the_resultant_is_sylvesters_determinant() {
        for_each_route(300, |engine, rng| {
            let [a, b] = polynomial_pair(rng, engine, 7);
            for (a, b) in [(&a, &b), (&b, &a)] {
                let expected = sylvester(a.ring(), a.coefficients(), b.coefficients());
                assert_eq!(a.resultant(b), Ok(expected), "{a:?}, {b:?}");
            }
        });
    }

    #[test]
    fn both_follow_from_the_roots() {
        for_each_route(60, |engine, rng| {
            let p = *PRIMES.choose(rng).unwrap();
            let ring = &Zn::with_engine(p, engine).unwrap();
            let (len, leading) = (rng.random_range(1..=p.min(700)), rng.random_range(1..p));
            let len = (len as usize >> rng.random_range(0..4)).max(1);
            let roots: Vec<_> = match rng.random() {
                true => residues(rng, p, len),
                false => (0..len as u64).collect(),
            };
            let linear = |root: &u64| Poly::new(ring, vec![ring.neg(root), 1]);
            let f = (roots.iter()).fold(Poly::new(ring, vec![leading]), |f, root| {
                f.times(&linear(root))
            });
            let mut expected = power(ring, &leading, len - 1);
            for (i, x) in roots.iter().enumerate() {
                expected = roots[..i]
                    .iter()
                    .fold(expected, |e, y| ring.mul(&e, &ring.sub(x, y)));
            }
            assert_eq!(f.discriminant(), Ok(ring.mul(&expected, &expected)));

            let g = Poly::new(ring, [residues(rng, p, len), vec![1]].concat());
            let expected = (roots.iter()).fold(power(ring, &leading, len), |e, x| {
                ring.mul(&e, &horner(&g, x))
            });
            assert_eq!(f.resultant(&g), Ok(expected));
        });
    }
}
