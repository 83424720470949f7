//! The Taylor shift f(x + c).
//!
//! Where the factorials are units it is one product: Aho, Steiglitz and Ullman, "Evaluating
//! polynomials at fixed sets of points" (1975). Elsewhere it goes by halves.

use super::Poly;
use super::calculus::{powers, running_products};
use super::inverses;
use super::mul::{product, product_range};
use super::multiplier::Multiplier;
use super::points::canonical;
use crate::ring::{Field, Ring};

/// By Horner's rule.
fn shift_slowly<R: Ring>(ring: &R, f: &mut [R::Elem], c: &R::Elem) {
    for start in (1..f.len()).rev() {
        for i in start..f.len() {
            f[i - 1] = ring.add(&f[i - 1], &ring.mul(c, &f[i]));
        }
    }
}

/// Shifts `f`, which is not empty, if the factorial of its degree is a unit.
fn by_convolution<R: Ring>(ring: &R, f: &[R::Elem], c: &R::Elem) -> Option<Vec<R::Elem>> {
    let (len, one) = (f.len(), ring.one());
    let integers = std::iter::successors(Some(ring.one()), |i| Some(ring.add(i, &one)));
    let mut weighted = running_products(ring, integers.take(len - 1));
    let reciprocals = inverses(ring, weighted.clone())?;
    ring.mul_assign(&mut weighted, f);
    let mut exponential = powers(ring, c, len);
    ring.mul_assign(&mut exponential, &reciprocals);
    exponential.reverse();
    let mut shifted = product_range(ring, &weighted, &exponential, len - 1..2 * len - 1);
    ring.mul_assign(&mut shifted, &reciprocals);
    Some(shifted)
}

/// Shifts short blocks, then joins neighbours by the powers (x + c)^(2^k).
fn by_halves<R: Ring>(ring: &R, f: &mut [R::Elem], c: &R::Elem, shortest: usize) {
    f.chunks_mut(shortest)
        .for_each(|block| shift_slowly(ring, block, c));
    let (mut power, mut half) = (vec![c.clone(), ring.one()], 1);
    while half < f.len() {
        if half >= shortest {
            let multiplier = Multiplier::new(2 * half, 1, half);
            let prepared = multiplier.prepare(ring, &power);
            for block in f.chunks_mut(2 * half).filter(|block| block.len() > half) {
                let mut joined = multiplier.times(ring, &block[half..], &prepared, 0..block.len());
                ring.add_assign(&mut joined, &block[..half]);
                block.swap_with_slice(&mut joined);
            }
        }
        half *= 2;
        if half < f.len() {
            power = product(ring, &power, &power);
        }
    }
}

impl<R: Field> Poly<R> {
    /// The Taylor shift f(x + c). It costs about one product if 1, 2, ..., deg f are units, and
    /// O(n log² n) otherwise.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![0, 0, 1]);
    /// assert_eq!(f.taylor_shift(&3).coefficients(), [9, 6, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    #[must_use]
    pub fn taylor_shift(&self, c: &R::Elem) -> Self {
        let (ring, f) = (self.ring(), self.coefficients());
        let c = &canonical(ring, std::slice::from_ref(c))[0];
        let cutoff = ring.engine().cutoffs().poly.taylor_shift;
        let direct = if f.len() > cutoff {
            by_convolution(ring, f, c)
        } else {
            None
        };
        let shifted = direct.unwrap_or_else(|| {
            let mut f = f.to_vec();
            match f.len() > cutoff {
                true => by_halves(ring, &mut f, c, 1 << cutoff.ilog2()),
                false => shift_slowly(ring, &mut f, c),
            }
            f
        });
        Self::from_canonical(ring, shifted)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{for_each_route, moduli, polynomial};

    #[test]
    fn is_the_substitution() {
        let moduli = moduli();
        for_each_route(80, |engine, rng| {
            let ring = &Zn::with_engine(*moduli.choose(rng).unwrap(), engine).unwrap();
            let len = rng.random_range(0..300) >> rng.random_range(0..6);
            let (f, c) = (polynomial(rng, ring, len), rng.random());
            let linear = Poly::new(ring, vec![c, 1]);
            let expected = f
                .coefficients()
                .iter()
                .rev()
                .fold(Poly::zero(ring), |sum, &term| {
                    sum.times(&linear)
                        .try_add(&Poly::new(ring, vec![term]))
                        .unwrap()
                });
            assert_eq!(f.taylor_shift(&c), expected);
        });
    }
}
