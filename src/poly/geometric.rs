//! Evaluation and interpolation at points in geometric progression, in one and two products.
//!
//! Bostan and Schost, "Polynomial evaluation and interpolation on special sets of points" (2005).
//! Writing ij as C(i+j, 2) - C(i, 2) - C(j, 2) makes evaluation a middle product, with no square
//! root of the ratio. Lagrange's weights and the product of the x - q^i have closed forms.

use super::Poly;
use super::calculus::{powers, running_products};
use super::inverses;
use super::mul::product_range;
use super::points::canonical;
use super::tree::numerator;
use crate::error::Result;
use crate::ring::{Field, Ring};

/// q^C(k, 2) for each k below `len`.
pub(crate) fn chirp<R: Ring>(ring: &R, q: &R::Elem, len: usize) -> Vec<R::Elem> {
    running_products(ring, powers(ring, q, len.saturating_sub(1)))
}

/// The values of `f` at the first `count` powers of q. Neither `f` nor `count` is zero.
fn at_powers<R: Ring>(
    ring: &R,
    mut f: Vec<R::Elem>,
    [q, inverse]: [&R::Elem; 2],
    count: usize,
) -> Vec<R::Elem> {
    let (len, falling) = (f.len(), chirp(ring, inverse, f.len().max(count)));
    ring.mul_assign(&mut f, &falling[..len]);
    f.reverse();
    let rising = chirp(ring, q, len + count - 1);
    let mut values = product_range(ring, &f, &rising, len - 1..len - 1 + count);
    ring.mul_assign(&mut values, &falling[..count]);
    values
}

/// The polynomial with one or more `values` at 1, q, q², ..., if q and the differences of those
/// points are units.
fn through_powers<R: Ring>(
    ring: &R,
    q: &R::Elem,
    mut values: Vec<R::Elem>,
) -> Option<Vec<R::Elem>> {
    let (len, inverse, one) = (values.len(), ring.inv(q).ok()?, ring.one());
    // Entry k is (q - 1)(q² - 1)...(q^k - 1).
    let steps = powers(ring, q, len + 1).into_iter().skip(1);
    let mut factorials = running_products(ring, steps.map(|power| ring.sub(&power, &one)));
    let whole = factorials.pop()?;
    let reciprocals = inverses(ring, factorials)?;
    // Entry i is ±q^C(k, 2) over factorial k, for k = len - 1 - i.
    let mut signed = chirp(ring, q, len);
    let scale = ring.inv(&signed[len - 1]).ok()?;
    ring.mul_assign(&mut signed, &reciprocals);
    signed
        .iter_mut()
        .skip(1)
        .step_by(2)
        .for_each(|c| *c = ring.neg(c));
    signed.reverse();

    ring.mul_assign(&mut values, &signed);
    ring.mul_assign(&mut values, &reciprocals);
    ring.scale_assign(&mut values, &scale);
    let mut sums = at_powers(ring, values, [q, &inverse], len);
    sums.reverse();
    // The q-binomial theorem. The constant term does not reach the numerator.
    let mut vanishing = signed;
    ring.mul_assign(&mut vanishing[..len - 1], &reciprocals[1..]);
    ring.scale_assign(&mut vanishing[..len - 1], &whole);
    vanishing.insert(0, ring.zero());
    Some(numerator(ring, &sums, &vanishing))
}

/// f(c·x).
fn stretched<R: Ring>(ring: &R, mut f: Vec<R::Elem>, c: &R::Elem) -> Vec<R::Elem> {
    let powers = powers(ring, c, f.len());
    ring.mul_assign(&mut f, &powers);
    f
}

fn progression<R: Ring>(ring: &R, [first, ratio]: &[R::Elem; 2], count: usize) -> Vec<R::Elem> {
    let mut points = powers(ring, ratio, count);
    ring.scale_assign(&mut points, first);
    points
}

impl<R: Field> Poly<R> {
    /// The values at the `count` points first · ratio^i. If the ratio is a unit, it costs about
    /// one product.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![1, 0, 1]);
    /// assert_eq!(f.evaluate_geometric(&1, &2, 3)?, [2, 5, 17]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if `count` is past the limit on degrees.
    pub fn evaluate_geometric(
        &self,
        first: &R::Elem,
        ratio: &R::Elem,
        count: usize,
    ) -> Result<Vec<R::Elem>> {
        let (ring, mut given) = (self.ring(), [first.clone(), ratio.clone()]);
        ring.engine()
            .limits()
            .check_degree(count.saturating_sub(1) as u128)?;
        ring.canonicalize(&mut given);
        let is_long =
            self.coefficients().len().min(count) >= ring.engine().cutoffs().poly.geometric;
        Ok(match ring.inv(ratio) {
            Ok(inverse) if is_long => {
                let f = stretched(ring, self.coefficients().to_vec(), &given[0]);
                at_powers(ring, f, [&given[1], &inverse], count)
            }
            _ => self.evaluate_many(&progression(ring, &given, count)),
        })
    }

    /// The polynomial of degree below n that takes the n values at the points first · ratio^i.
    /// It costs about two products.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::interpolate_geometric(&Zn::new(101)?, &1, &2, &[2, 5, 17])?;
    /// assert_eq!(f.coefficients(), [1, 0, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::interpolate`] at these points.
    pub fn interpolate_geometric(
        ring: &R,
        first: &R::Elem,
        ratio: &R::Elem,
        values: &[R::Elem],
    ) -> Result<Self> {
        let mut given = [first.clone(), ratio.clone()];
        ring.canonicalize(&mut given);
        if !values.is_empty()
            && let Ok(inverse) = ring.inv(first)
            && let Some(f) = through_powers(ring, &given[1], canonical(ring, values))
        {
            return Ok(Self::from_canonical(ring, stretched(ring, f, &inverse)));
        }
        Self::interpolate(ring, &progression(ring, &given, values.len()), values)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{PRIMES, for_each_route, horner, polynomial, residues};

    #[test]
    fn agrees_with_the_same_points_in_a_list() {
        for_each_route(150, |engine, rng| {
            let n = *[&PRIMES[..], &[17, 257, 35]].concat().choose(rng).unwrap();
            let ring = &Zn::with_engine(n, engine).unwrap();
            let [len, count] = [(); 2].map(|()| rng.random_range(0..300) >> rng.random_range(0..8));
            let (f, given) = (polynomial(rng, ring, len), residues(rng, n, 2));
            let (first, ratio) = (&given[0], &given[1]);
            let all = std::iter::successors(Some(*first), |x| Some(ring.mul(x, ratio)));
            let points: Vec<_> = all.take(count).collect();
            let values: Vec<_> = points.iter().map(|x| horner(&f, x)).collect();
            assert_eq!(f.evaluate_geometric(first, ratio, count).unwrap(), values);
            assert_eq!(
                Poly::interpolate_geometric(ring, first, ratio, &values),
                Poly::interpolate(ring, &points, &values)
            );
        });
    }

    #[test]
    fn the_points_may_be_a_whole_cycle() {
        let f = Poly::new(&Zn::new(17).unwrap(), (1..=16).collect());
        let values = f.evaluate_geometric(&2, &3, 16).unwrap();
        assert_eq!(
            Poly::interpolate_geometric(f.ring(), &2, &3, &values),
            Ok(f)
        );
    }
}
