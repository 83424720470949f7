//! Evaluation and interpolation at any points, on a product tree whose leaves are blocks of them.
//!
//! Interpolation is Lagrange's formula, summed up the tree: von zur Gathen and Gerhard, *Modern
//! Computer Algebra*, section 10.2.

use std::ops::Range;

use super::calculus::{derivative, value};
use super::mul::product;
use super::tree::{Tree, is_long};
use super::{Poly, inverses};
use crate::error::{Error, Result};
use crate::ring::{Field, Ring};
use crate::simd::MAX_LANES;
use crate::tasks;
use crate::word::LeafPass;

/// A user's elements in canonical form.
pub(super) fn canonical<R: Ring>(ring: &R, elements: &[R::Elem]) -> Vec<R::Elem> {
    let mut elements = elements.to_vec();
    ring.canonicalize(&mut elements);
    elements
}

/// Runs of `count` points, each with the size of its leaves. All but the last few have the largest
/// leaves, and those have about enough leaves to fill the lanes.
fn runs<R: Ring>(ring: &R, count: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
    let (least, most) = (ring.engine().cutoffs().poly.least_leaf, ring.largest_leaf());
    let mut start = 0;
    std::iter::from_fn(move || {
        let left = Some(count - start).filter(|&left| left > 0)?;
        let leaf = (2 * left)
            .div_ceil(3 * MAX_LANES)
            .max(least.min(left))
            .max(2);
        let leaf = leaf.next_power_of_two().min(most);
        let group = MAX_LANES * leaf;
        let run = start..start + (left / group * group).max(group.min(left));
        start = run.end;
        Some((run, leaf))
    })
}

/// Runs a pass on all the leaves of these points.
fn pass<R: Ring>(ring: &R, pass: LeafPass, points: &[R::Elem], values: &mut [R::Elem]) {
    for (run, leaf) in runs(ring, points.len()) {
        if !is_long(ring, run.len()) {
            ring.leaf_pass(pass, &points[run.clone()], &mut values[run], leaf);
            continue;
        }
        let size = 4 * MAX_LANES * leaf;
        let parts = (points[run.clone()].chunks(size)).zip(values[run].chunks_mut(size));
        tasks::for_each(true, parts, |(points, values)| {
            ring.leaf_pass(pass, points, values, leaf)
        });
    }
}

/// For each leaf, the product of x - point over its points.
fn leaves<R: Ring>(ring: &R, points: &[R::Elem]) -> Vec<Vec<R::Elem>> {
    let (mut lower, one) = (points.to_vec(), [ring.one()]);
    pass(ring, LeafPass::Expand, points, &mut lower);
    let parts = runs(ring, points.len()).flat_map(|(run, leaf)| lower[run].chunks(leaf));
    parts.map(|part| [part, &one].concat()).collect()
}

/// The product of x - root over the roots.
pub(crate) fn from_roots<R: Ring>(ring: &R, roots: &[R::Elem]) -> Vec<R::Elem> {
    fn join<R: Ring>(ring: &R, leaves: &mut [Vec<R::Elem>]) -> Vec<R::Elem> {
        match leaves {
            [] => vec![ring.one()],
            [leaf] => std::mem::take(leaf),
            _ => {
                let (left, right) = leaves.split_at_mut(leaves.len().next_power_of_two() / 2);
                let is_long = is_long(ring, left.len() * left[0].len());
                let [left, right] = tasks::pair(is_long, [left, right], |half| join(ring, half));
                product(ring, &left, &right)
            }
        }
    }
    join(ring, &mut leaves(ring, roots))
}

/// The values at a tree's points, from its expansion.
fn values_under<R: Ring>(
    ring: &R,
    tree: &Tree<R::Elem>,
    points: &[R::Elem],
    expansion: Vec<R::Elem>,
) -> Vec<R::Elem> {
    let mut values = tree.expansions(ring, expansion);
    pass(ring, LeafPass::Evaluate, points, &mut values);
    values
}

/// Lagrange's numerator over a tree, from the slopes of the whole product at its points, if they
/// are units.
fn lagrange<R: Ring>(
    ring: &R,
    tree: &Tree<R::Elem>,
    [points, values]: [&[R::Elem]; 2],
    slopes: Vec<R::Elem>,
) -> Option<Vec<R::Elem>> {
    let mut weights = inverses(ring, slopes)?;
    ring.mul_assign(&mut weights, values);
    Some(numerator_under(ring, tree, points, weights))
}

/// The numerator of Σ weight / (x - point) over a tree's points.
fn numerator_under<R: Ring>(
    ring: &R,
    tree: &Tree<R::Elem>,
    points: &[R::Elem],
    mut weights: Vec<R::Elem>,
) -> Vec<R::Elem> {
    pass(ring, LeafPass::Combine, points, &mut weights);
    let mut rest = &weights[..];
    tree.combine(ring, &mut |leaf| {
        rest.split_off(..leaf.len() - 1)
            .unwrap_or_default()
            .to_vec()
    })
}

/// One or more points with their tree.
pub(crate) struct Points<'a, R: Ring> {
    ring: &'a R,
    points: &'a [R::Elem],
    tree: Tree<R::Elem>,
}

impl<'a, R: Ring> Points<'a, R> {
    pub(crate) fn new(ring: &'a R, points: &'a [R::Elem]) -> Self {
        let tree = Tree::new(ring, leaves(ring, points));
        Self { ring, points, tree }
    }

    /// The product of x - point.
    pub(crate) fn product(&self) -> &[R::Elem] {
        &self.tree.product
    }

    /// The numerator of Σ weight / (x - point).
    pub(crate) fn numerator(&self, weights: Vec<R::Elem>) -> Vec<R::Elem> {
        numerator_under(self.ring, &self.tree, self.points, weights)
    }

    /// The weights whose numerator is 1, unless two points differ by a non-unit.
    pub(crate) fn weights(&self) -> Result<Vec<R::Elem>> {
        let slopes = self.evaluate(&derivative(self.ring, self.product()))?;
        inverses(self.ring, slopes.clone()).ok_or_else(|| self.collision(&slopes))
    }

    pub(crate) fn evaluate(&self, f: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let expansion = self.tree.expansion(self.ring, f)?;
        Ok(values_under(self.ring, &self.tree, self.points, expansion))
    }

    pub(crate) fn interpolate(&self, values: &[R::Elem]) -> Result<Vec<R::Elem>> {
        let Self {
            ring,
            points,
            ref tree,
        } = *self;
        let slope = derivative(ring, &tree.product);
        let interpolant = if points.len() < ring.evaluation_cutoff() / 2 {
            lagrange(ring, tree, [points, values], ring.evaluate(&slope, points))
        } else {
            // A subtree of this size has the same leaves by itself as within the whole.
            let size = MAX_LANES * ring.largest_leaf();
            tree.round_trip(
                ring,
                tree.expansion(ring, &slope)?,
                [0, size],
                &|subtree, done, expansion| {
                    let [points, values] =
                        [points, values].map(|all| &all[done..][..subtree.degree()]);
                    let slopes = values_under(ring, subtree, points, expansion);
                    lagrange(ring, subtree, [points, values], slopes)
                },
            )
        };
        match interpolant {
            Some(f) => Ok(f),
            None => Err(self.collision(&self.evaluate(&slope)?)),
        }
    }

    /// Why some slope is not a unit: it is a product of differences of points.
    #[cold]
    fn collision(&self, slopes: &[R::Elem]) -> Error {
        let (ring, points) = (self.ring, self.points);
        let first = slopes
            .iter()
            .take_while(|slope| ring.inv(slope).is_ok())
            .count();
        let blocked = (first + 1..points.len()).find_map(|second| {
            if points[first] == points[second] {
                return Some(Error::RepeatedPoint { first, second });
            }
            ring.inv(&ring.sub(&points[first], &points[second])).err()
        });
        blocked.expect("a product of units is a unit")
    }
}

/// The values of `f` at the points.
pub(crate) fn evaluate<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    points: &[R::Elem],
) -> Result<Vec<R::Elem>> {
    if let [point] = points {
        return Ok(vec![value(ring, f, point)]);
    }
    let is_direct = |points: &[R::Elem]| f.len().min(points.len()) < ring.evaluation_cutoff();
    if is_direct(points) {
        return Ok(ring.evaluate(f, points));
    }
    // A tree taller than f is long would only pass f down.
    let mut values = Vec::with_capacity(points.len());
    for part in points.chunks(f.len().next_power_of_two()) {
        values.extend(match is_direct(part) {
            true => ring.evaluate(f, part),
            false => Points::new(ring, part).evaluate(f)?,
        });
    }
    Ok(values)
}

/// The interpolating polynomial, and the product of x - point over the points.
fn interpolant<R: Ring>(ring: &R, points: &[R::Elem], values: &[R::Elem]) -> Result<[Poly<R>; 2]> {
    Error::check_len(points.len(), values.len())?;
    let mut results = [Vec::new(), vec![ring.one()]];
    if !points.is_empty() {
        let points = canonical(ring, points);
        let points = Points::new(ring, &points);
        results = [
            points.interpolate(&canonical(ring, values))?,
            points.tree.product,
        ];
    }
    Ok(results.map(|f| Poly::from_canonical(ring, f)))
}

impl<R: Field> Poly<R> {
    /// The monic polynomial with these roots, repeats included. It costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// assert_eq!(Poly::from_roots(&Zn::new(7)?, &[1, 2]).coefficients(), [2, 4, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn from_roots(ring: &R, roots: &[R::Elem]) -> Self {
        Self::from_canonical(ring, from_roots(ring, &canonical(ring, roots)))
    }

    /// The values at the points, which may repeat. It costs O(n log² n) for n points and degree n.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![1, 0, 1]);
    /// assert_eq!(f.evaluate_many(&[0, 3, 10]), [1, 10, 0]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn evaluate_many(&self, points: &[R::Elem]) -> Vec<R::Elem> {
        let ring = self.ring();
        evaluate(ring, self.coefficients(), &canonical(ring, points)).expect("a tree is monic")
    }

    /// The polynomial of degree below n that takes the n values at the n points. It costs
    /// O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::interpolate(&Zn::new(101)?, &[0, 3, 10], &[1, 10, 0])?;
    /// assert_eq!(f.coefficients(), [1, 0, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RepeatedPoint`]; [`Error::NotInvertible`], with a factor of a composite modulus,
    /// if two points differ by a non-unit; [`Error::LengthMismatch`].
    pub fn interpolate(ring: &R, points: &[R::Elem], values: &[R::Elem]) -> Result<Self> {
        let [f, _] = interpolant(ring, points, values)?;
        Ok(f)
    }

    /// Cauchy's interpolation: the fraction r/t that takes the n values at the n points, with
    /// deg r ≤ `degree` < n and deg t < n - `degree`. It is in lowest terms, with t monic, and
    /// costs O(n log² n).
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let (r, t) = Poly::interpolate_rational(&Zn::new(7)?, &[1, 2], &[1, 4], 0)?; // 1/x
    /// assert_eq!((r.coefficients(), t.coefficients()), (&[1][..], &[0, 1][..]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Poly::interpolate`] and of [`Poly::rational_reconstruction`].
    pub fn interpolate_rational(
        ring: &R,
        points: &[R::Elem],
        values: &[R::Elem],
        degree: usize,
    ) -> Result<(Self, Self)> {
        let [f, vanishing] = interpolant(ring, points, values)?;
        f.rational_reconstruction(&vanishing, degree)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::{IndexedRandom, SliceRandom};

    use super::*;
    use crate::testing::{PRIMES, for_each_route, horner, moduli, polynomial, residues};
    use crate::{Integers, Zn};

    #[test]
    fn evaluation_is_horners_rule() {
        let moduli = moduli();
        for_each_route(120, |engine, rng| {
            let n = *moduli.choose(rng).unwrap();
            let ring = &Zn::with_engine(n, engine).unwrap();
            let [len, count] = [(); 2].map(|()| {
                rng.random_range(0..600) >> (rng.random_range(0..4) * rng.random_range(0..4))
            });
            let (f, points) = (polynomial(rng, ring, len), residues(rng, n, count));
            let expected: Vec<_> = points.iter().map(|x| horner(&f, x)).collect();
            assert_eq!(f.evaluate_many(&points), expected, "modulo {n}");
            assert_eq!(f.evaluate(&u64::MAX), horner(&f, &u64::MAX));
            let at_one = points.iter().fold(1, |p, x| ring.mul(&p, &ring.sub(&1, x)));
            assert_eq!(Poly::from_roots(ring, &points).evaluate(&1), at_one);
        });
    }

    #[test]
    fn interpolation_undoes_it() {
        for_each_route(80, |engine, rng| {
            let p = *PRIMES.choose(rng).unwrap();
            let ring = &Zn::with_engine(p, engine).unwrap();
            let len = rng.random_range(0..700) >> rng.random_range(0..4);
            let mut points: Vec<_> = (0..len).map(|_| rng.random_range(0..p)).collect();
            points.sort_unstable();
            points.dedup();
            points.shuffle(rng);
            let f = polynomial(rng, ring, points.len());
            let mut values = f.evaluate_many(&points);
            assert_eq!(Poly::interpolate(ring, &points, &values), Ok(f));
            if points.is_empty() {
                return;
            }

            let (first, second) = (rng.random_range(0..points.len()), points.len());
            if let Ok((r, t)) = Poly::interpolate_rational(ring, &points, &values, first) {
                assert!(r.degree() <= Some(first) && t.degree() < Some(second - first));
                let quotient = |x| ring.mul(&r.evaluate(x), &ring.inv(&t.evaluate(x)).unwrap());
                assert!(points.iter().map(quotient).eq(values.iter().copied()));
            }
            points.push(points[first]);
            values.push(0);
            assert_eq!(
                Poly::interpolate(ring, &points, &values),
                Err(Error::RepeatedPoint { first, second })
            );
        });
    }

    #[test]
    fn a_ring_without_kernels_agrees() {
        for_each_route(4, |engine, rng| {
            let (z, ring) = (
                &Integers::with_engine(engine),
                &Zn::with_engine(101, engine).unwrap(),
            );
            let lift = |a: &[u64]| a.iter().map(|&c| c.into()).collect::<Vec<_>>();
            let reduce = |a: Vec<_>| a.iter().map(|c| ring.element(c)).collect::<Vec<_>>();
            let [f, points] = [(); 2].map(|()| residues(rng, 101, 37));
            let (long_f, long_points) = (lift(&f), lift(&points));
            assert_eq!(
                reduce(from_roots(z, &long_points)),
                from_roots(ring, &points)
            );
            assert_eq!(
                evaluate(z, &long_f, &long_points).map(reduce),
                evaluate(ring, &f, &points)
            );
        });
    }

    #[test]
    fn bad_points_are_named() {
        let ring = &Zn::new(35).unwrap();
        let through = |points: &[u64]| Poly::interpolate(ring, points, &[1, 2, 3]);
        assert_eq!(through(&[0, 5, 7]), Err(Error::not_invertible(5u8)));
        assert_eq!(
            through(&[0, 1, 36]),
            Err(Error::RepeatedPoint {
                first: 1,
                second: 2
            })
        );
        assert_eq!(
            through(&[0]),
            Err(Error::LengthMismatch {
                expected: 1,
                found: 3
            })
        );
        assert_eq!(through(&[0, 1, 2]).unwrap().coefficients(), [1, 1]);
    }
}
