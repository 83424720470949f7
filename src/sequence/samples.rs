//! From the values of polynomials at 0, 1, ..., D - 1 to their values along another progression of
//! step 1, by Lagrange's formula as a middle product.
//!
//! The coefficients of x^D are known too. That allows the degree D, and makes the transforms of a
//! power of two just fit:
//!
//! f(a) = a(a - 1)...(a - D + 1) · (leading + Σ ± f(j) / (j! (D - 1 - j)! (a - j))).

use crate::ntt::Shape;
use crate::poly::{Multiplier, Operand};
use crate::ring::Ring;

/// The values of several polynomials: for each, one list.
pub(super) type Values<R> = Vec<Vec<<R as Ring>::Elem>>;

/// `len` elements from `first` on, `step` apart.
pub(super) fn progression<R: Ring>(
    ring: &R,
    first: &R::Elem,
    step: &R::Elem,
    len: usize,
) -> Vec<R::Elem> {
    let mut next = first.clone();
    let advance = |_| {
        let sum = ring.add(&next, step);
        std::mem::replace(&mut next, sum)
    };
    (0..len).map(advance).collect()
}

/// The products of the first 0, 1, ..., `len` elements from `first` on, and their inverses.
fn rising<R: Ring>(ring: &R, first: &R::Elem, len: usize) -> Option<[Vec<R::Elem>; 2]> {
    let factors = progression(ring, first, &ring.one(), len);
    let (mut products, mut product) = (Vec::with_capacity(len + 1), ring.one());
    for factor in &factors {
        let next = ring.mul(factor, &product);
        products.push(std::mem::replace(&mut product, next));
    }
    let (mut inverse, mut inverses) = (ring.inv(&product).ok()?, factors);
    products.push(product);
    inverses.push(inverse.clone());
    for factor in inverses[..len].iter_mut().rev() {
        inverse = ring.mul(factor, &inverse);
        factor.clone_from(&inverse);
    }
    Some([products, inverses])
}

/// Polynomials of degree at most D, ready to be evaluated. Each step gives `None` where it meets
/// an element that is not a unit.
pub(super) struct Samples<'a, R: Ring> {
    ring: &'a R,
    degree: usize,
    multiplier: Multiplier,
    weighted: Vec<Operand<'static, R::Elem>>,
    leading: &'a [R::Elem],
}

impl<'a, R: Ring> Samples<'a, R> {
    /// From D ≥ 1 values of each polynomial, and its coefficient of x^D.
    pub(super) fn new(ring: &'a R, values: &Values<R>, leading: &'a [R::Elem]) -> Option<Self> {
        let degree = values[0].len();
        let [_, inverses] = rising(ring, &ring.one(), degree - 1)?;
        let mut weights: Vec<_> = inverses.iter().rev().cloned().collect();
        ring.mul_assign(&mut weights, &inverses);
        (weights.iter_mut().rev().skip(1).step_by(2)).for_each(|w| *w = ring.neg(w));
        let multiplier = Multiplier::new(2 * degree, 1, degree);
        let prepare = |values: &Vec<R::Elem>| {
            let mut weighted = values.clone();
            ring.mul_assign(&mut weighted, &weights);
            multiplier.prepare(ring, weighted)
        };
        Some(Self {
            ring,
            degree,
            multiplier,
            weighted: values.iter().map(prepare).collect(),
            leading,
        })
    }

    /// Shows `visit` the values at `count` points from `first` on, some at a time.
    pub(super) fn along(
        &self,
        first: &R::Elem,
        count: usize,
        mut visit: impl FnMut(Values<R>),
    ) -> Option<()> {
        let (ring, degree) = (self.ring, self.degree);
        let block = Shape::period(2 * degree) - degree;
        let lowest = ring.sub(first, &ring.element_of_word(degree as u64 - 1));
        for done in (0..count).step_by(block) {
            let len = block.min(count - done);
            let start = ring.add(&lowest, &ring.element_of_word(done as u64));
            let [mut products, inverses] = rising(ring, &start, degree + len - 1)?;
            let mut factors = products[degree..].to_vec();
            ring.mul_assign(&mut factors, &inverses[..len]);
            products.pop();
            ring.mul_assign(&mut products, &inverses[1..]);
            drop(inverses);
            let (multiplier, range) = (self.multiplier, degree - 1..degree - 1 + len);
            let finish = |mut sums: Vec<R::Elem>, leading: &R::Elem| {
                sums.iter_mut()
                    .for_each(|sum| *sum = ring.add(sum, leading));
                ring.mul_assign(&mut sums, &factors);
                sums
            };
            visit(if let [only] = &self.weighted[..] {
                let sums = multiplier.times(ring, &products, only, range);
                vec![finish(sums, &self.leading[0])]
            } else {
                let shared = multiplier.prepare(ring, products);
                let sums = |own| multiplier.sum_of_products(ring, [[own, &shared]], range.clone());
                (self.weighted.iter().zip(self.leading))
                    .map(|(own, leading)| finish(sums(own), leading))
                    .collect()
            });
        }
        Some(())
    }

    /// Appends those values to `values`.
    pub(super) fn append(
        &self,
        values: &mut Values<R>,
        first: &R::Elem,
        count: usize,
    ) -> Option<()> {
        values.resize(self.weighted.len(), Vec::new());
        self.along(first, count, |more| {
            (values.iter_mut().zip(more)).for_each(|(known, more)| known.extend(more));
        })
    }
}
