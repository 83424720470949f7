//! Hensel lifting of factors in y to power series in x, down a tree of products.
//!
//! Each fork solves f = g·h for one power of x at a time, so lifting can stop anywhere and be
//! resumed. The product g·h is relaxed, as in van der Hoeven, "Relax, but don't be too lazy" (2002):
//! terms with an early coefficient are summed as transforms, and the others come from products of
//! blocks whose lengths double. Degree n and precision k cost O(M(nk) log k) at each level.

use crate::error::Result;
use crate::poly::{
    Divisor, Factor, Multiplier, Operand, Reduction, add_to, inv_mod, product, product_range,
    sub_from, trim,
};
use crate::ring::{Field, Ring};
use crate::tasks::{self, Stage};

/// The coefficients of a polynomial in y, without a leading zero.
pub(super) type Dense<R> = Vec<<R as Ring>::Elem>;

/// The coefficients of 1, x, x², ... No later one is longer than the first.
pub(super) type Series<R> = [Dense<R>];

/// The product of one or more polynomials.
pub(super) fn product_of<R: Ring>(ring: &R, all: &[Dense<R>]) -> Dense<R> {
    if let [one] = all {
        return one.clone();
    }
    let (left, right) = all.split_at(all.len() / 2);
    product(ring, &product_of(ring, left), &product_of(ring, right))
}

/// A factorization of a series into coprime factors, which are monic in y but for the last.
pub(super) struct Tree<R: Field>(Option<Box<Fork<R>>>);

struct Fork<R: Field> {
    /// g, which is monic, and h.
    sides: [Vec<Dense<R>>; 2],
    children: [Tree<R>; 2],
    /// Arithmetic modulo g(0), the inverse of h(0) there, and division by g(0).
    modulus: Reduction<R>,
    inverse: Factor<R>,
    divisor: Divisor<R>,
    /// The terms in which one coefficient comes before this index are summed one by one.
    block: usize,
    multiplier: Multiplier,
    /// The nonzero coefficients that such terms still need.
    prepared: Vec<[Option<Operand<'static, R::Elem>>; 2]>,
    /// The sums of the other terms, as far as they are known.
    ahead: Vec<Dense<R>>,
}

impl<R: Field> Tree<R> {
    /// For a polynomial `whole` and its monic, coprime factors by rising degree. It is expected to
    /// be lifted to about this precision.
    pub(super) fn new(
        ring: &R,
        whole: &[R::Elem],
        factors: &[Dense<R>],
        precision: usize,
    ) -> Result<Self> {
        if factors.len() < 2 {
            return Ok(Self(None));
        }
        let (n, mut degree) = (whole.len() - 1, 0);
        let is_early = |factor: &&Dense<R>| {
            degree += factor.len() - 1;
            2 * degree - (factor.len() - 1) < n
        };
        let (left, right) = factors.split_at(factors.iter().take_while(is_early).count());
        let g = product_of(ring, left);
        let divisor = Divisor::new(ring, &g, n + 2 - g.len())?;
        let h = divisor.quotient(ring, whole);
        let modulus = Reduction::new(ring, g.clone());
        let block = ring.engine().cutoffs().factor.lift_block.min(2 * n);
        Ok(Self(Some(Box::new(Fork {
            children: [
                Self::new(ring, &g, left, precision)?,
                Self::new(ring, &h, right, precision)?,
            ],
            inverse: modulus.factor(inv_mod(ring, &h, &g)?, precision),
            modulus,
            divisor,
            block,
            multiplier: Multiplier::exact(n, 2 * block, h.len().min(g.len() - 1)),
            prepared: vec![[None, None]],
            ahead: Vec::new(),
            sides: [vec![g], vec![h]],
        }))))
    }

    /// Lifts the factors to the precision of `whole`, unless they are that far already.
    pub(super) fn lift(&mut self, whole: &Series<R>) {
        let Some(fork) = &mut self.0 else { return };
        let stage = Stage::new("lifted terms", whole.len());
        for (k, wanted) in whole.iter().enumerate().skip(fork.sides[0].len()) {
            tasks::checkpoint(whole[0].len());
            fork.add_blocks(k);
            fork.solve(k, wanted);
            stage.reach(k);
        }
        drop(stage);
        let parallel = fork.modulus.ring().engine().cutoffs().factor.parallel;
        let is_long = whole[0].len() * whole.len() / 16 >= parallel;
        let ([left, right], [g, h]) = (&mut fork.children, &fork.sides);
        tasks::pair(is_long, [(left, g), (right, h)], |(child, side)| {
            child.lift(&side[..whole.len()])
        });
    }

    /// The factors in their order, to the precision of `whole`, to which they have been lifted.
    pub(super) fn leaves<'a>(&'a self, whole: &'a Series<R>) -> Vec<&'a Series<R>> {
        let Some(fork) = &self.0 else {
            return vec![whole];
        };
        (fork.children.iter().zip(&fork.sides))
            .flat_map(|(child, side)| child.leaves(&side[..whole.len()]))
            .collect()
    }
}

impl<R: Field> Fork<R> {
    /// Multiplies the blocks that are complete once k coefficients are known.
    fn add_blocks(&mut self, k: usize) {
        let (ring, [g, h], mut size) = (self.modulus.ring(), &self.sides, self.block);
        while k.is_multiple_of(size) && k >= 2 * size {
            let (early, late) = (size..2 * size, k - size..k);
            let pairs = [[&g[early.clone()], &h[late.clone()]], [&g[late], &h[early]]];
            for pair in &pairs[..if k == 2 * size { 1 } else { 2 }] {
                let [a, b] = pair.map(|block| block.iter().map(Vec::len).fold(0, usize::max));
                if a == 0 || b == 0 {
                    continue;
                }
                let stride = a + b - 1;
                let [a, b] = pair.map(|block| packed(ring, block, stride));
                let len = self.ahead.len().max(k + 2 * size);
                self.ahead.resize(len, Vec::new());
                let terms = product(ring, &a, &b);
                (self.ahead[k..].iter_mut().zip(terms.chunks(stride)))
                    .for_each(|(sum, term)| add_to(ring, sum, term));
            }
            size *= 2;
        }
    }

    /// Finds the coefficients of x^k that give the product this one.
    fn solve(&mut self, k: usize, wanted: &[R::Elem]) {
        let (ring, block, h) = (self.modulus.ring(), self.block, &self.sides[1][0]);
        let (degree, mut error) = (self.modulus.degree(), wanted.to_vec());
        let n = degree + h.len() - 1;
        if let Some(sum) = self.ahead.get_mut(k) {
            sub_from(ring, &mut error, &std::mem::take(sum));
        }
        let term = |i: usize| {
            let (left, right) = (&self.prepared[i][0], &self.prepared[k - i][1]);
            Some([left.as_ref()?, right.as_ref()?])
        };
        let near = (1..block.min(k)).chain(block.max((k + 1).saturating_sub(block))..k);
        let terms: Vec<_> = near.filter_map(term).collect();
        if !terms.is_empty() {
            let sum = self.multiplier.sum_of_many(ring, &terms, 0..n);
            sub_from(ring, &mut error, &sum);
        }
        trim(ring, &mut error);

        // Now left · h(0) + right · g(0) = error.
        let mut top = error.get(degree..).unwrap_or_default().to_vec();
        let left = (self.modulus).mul_by(&self.modulus.reduce(error), &self.inverse);
        sub_from(ring, &mut top, &product_range(ring, &left, h, degree..n));
        trim(ring, &mut top);
        let right = self.divisor.quotient_of_top(ring, &top);

        self.prepared.push([&left, &right].map(|side| {
            (!side.is_empty()).then(|| self.multiplier.prepare(ring, side).into_owned())
        }));
        if k >= 2 * block {
            self.prepared[k - block] = [None, None];
        }
        self.sides[0].push(left);
        self.sides[1].push(right);
    }
}

/// A series at x = y^`stride`, where no coefficient is longer than that.
fn packed<R: Ring>(ring: &R, series: &Series<R>, stride: usize) -> Dense<R> {
    let mut all = Vec::with_capacity(series.len() * stride);
    for (i, c) in series.iter().enumerate().filter(|(_, c)| !c.is_empty()) {
        all.resize(i * stride, ring.zero());
        all.extend_from_slice(c);
    }
    all
}
