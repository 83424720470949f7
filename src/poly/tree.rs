//! The product tree of monic polynomials, and the ways down and up it.
//!
//! The way down carries, at a node P of degree d, the first d terms in 1/x of (f mod P)/P. A
//! child's are a middle product by its sibling, so only the root takes a division: Bostan, Lecerf
//! and Schost, "Tellegen's principle into practice" (2003), in the form of Bernstein, "Scaled
//! remainder trees" (2004). All three passes multiply by the same transforms of the children.

use std::borrow::Cow;

use super::division::Divisor;
use super::mul::product_range;
use super::multiplier::{Multiplier, Operand};
use crate::error::Result;
use crate::ring::Ring;
use crate::tasks;

/// A monic polynomial of positive degree, with the tree of its factors.
pub(super) struct Tree<E: Clone + 'static> {
    pub(super) product: Vec<E>,
    fork: Option<Box<Fork<E>>>,
}

struct Fork<E: Clone + 'static> {
    children: [Tree<E>; 2],
    multiplier: Multiplier,
    /// The children's transforms, in a tree small enough to keep them.
    kept: Option<[Operand<'static, E>; 2]>,
}

impl<E: Clone + Send + Sync> Fork<E> {
    fn operand<R: Ring<Elem = E>>(&self, ring: &R, child: usize) -> Cow<'_, Operand<'static, E>> {
        match &self.kept {
            Some(kept) => Cow::Borrowed(&kept[child]),
            None => Cow::Owned(
                self.multiplier
                    .prepare(ring, &self.children[child].product)
                    .into_owned(),
            ),
        }
    }

    /// The children's expansions, from their parent's.
    fn split<'a, R: Ring<Elem = E>>(
        &self,
        ring: &R,
        expansion: Vec<E>,
        operand: impl Fn(usize) -> Cow<'a, Operand<'static, E>> + Sync,
    ) -> [Vec<E>; 2] {
        let (degree, prepared) = (expansion.len(), self.multiplier.prepare(ring, expansion));
        tasks::pair(is_long(ring, degree), [1, 0], |sibling| {
            let range = self.children[sibling].degree()..degree;
            (self.multiplier).sum_of_products(ring, [[&prepared, &*operand(sibling)]], range)
        })
    }

    /// The numerator of the sum of the children's fractions.
    fn join<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        numerators: [Vec<E>; 2],
        [left, right]: [Cow<Operand<'static, E>>; 2],
    ) -> Vec<E> {
        let degree = self.children[0].degree() + self.children[1].degree();
        let [a, b] = tasks::pair(is_long(ring, degree), numerators, |part| {
            self.multiplier.prepare(ring, part)
        });
        (self.multiplier).sum_of_products(ring, [[&a, &*right], [&b, &*left]], 0..degree)
    }
}

/// The polynomial part of P · U / x^d, for U of d coefficients and P of degree d: the numerator of
/// the fraction over P whose expansion in 1/x starts with U.
pub(super) fn numerator<R: Ring>(
    ring: &R,
    expansion: &[R::Elem],
    denominator: &[R::Elem],
) -> Vec<R::Elem> {
    product_range(
        ring,
        expansion,
        denominator,
        expansion.len()..2 * expansion.len(),
    )
}

/// Whether a step of this degree is worth a second thread.
pub(super) fn is_long<R: Ring>(ring: &R, degree: usize) -> bool {
    degree >= ring.engine().cutoffs().poly.parallel
}

impl<E: Clone + Send + Sync> Tree<E> {
    /// The tree of one or more leaves, each monic and of positive degree.
    pub(super) fn new<R: Ring<Elem = E>>(ring: &R, mut leaves: Vec<Vec<E>>) -> Self {
        let degree: usize = leaves.iter().map(|leaf| leaf.len() - 1).sum();
        Self::grow(
            ring,
            &mut leaves,
            degree < ring.engine().cutoffs().poly.lean_tree,
        )
    }

    fn grow<R: Ring<Elem = E>>(ring: &R, leaves: &mut [Vec<E>], keeps: bool) -> Self {
        if let [leaf] = leaves {
            return Self {
                product: std::mem::take(leaf),
                fork: None,
            };
        }
        // The left child comes as close to a power of two as it can, to fill its transforms.
        let degree: usize = leaves.iter().map(|leaf| leaf.len() - 1).sum();
        let mut left = 0;
        let fits = |leaf: &&Vec<E>| {
            left += leaf.len() - 1;
            left <= degree.next_power_of_two() / 2
        };
        let count = leaves.iter().take_while(fits).count().max(1);
        let (is_long, halves) = (is_long(ring, degree), leaves.split_at_mut(count).into());
        let children = tasks::pair(is_long, halves, |half| Self::grow(ring, half, keeps));

        let size = children[0].product.len().min(children[1].product.len());
        // A short child is better served by the chooser, which multiplies in blocks.
        let multiplier =
            Multiplier::new(degree, 1, degree).worth(if 16 * size < degree { 0 } else { size });
        let [a, b] = tasks::pair(is_long, children.each_ref(), |child| {
            multiplier.prepare(ring, &child.product)
        });
        let mut product = multiplier.sum_of_products(ring, [[&a, &b]], 0..degree);
        multiplier.push_leading(ring, &mut product, ring.one());
        let kept = keeps
            .then_some([a, b])
            .map(|both| both.map(Operand::into_owned));
        Self {
            product,
            fork: Some(Box::new(Fork {
                children,
                multiplier,
                kept,
            })),
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.product.len() - 1
    }

    /// Gives `visit` the remainder of `f` by each leaf in turn, as long as the leaf's degree.
    pub(super) fn remainders<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        f: &[E],
        mut visit: impl FnMut(&[E]),
    ) -> Result<()> {
        if self.fork.is_none() && f.len() <= self.degree() {
            let mut rest = f.to_vec();
            rest.resize(self.degree(), ring.zero());
            visit(&rest);
            return Ok(());
        }
        self.descend(ring, self.expansion(ring, f)?, &mut |leaf, expansion| {
            visit(&numerator(ring, &expansion, leaf));
        });
        Ok(())
    }

    /// What the way down starts from.
    pub(super) fn expansion<R: Ring<Elem = E>>(&self, ring: &R, f: &[E]) -> Result<Vec<E>> {
        let mut expansion = Divisor::new(ring, &self.product, f.len())?.quotient_of_top(ring, f);
        expansion.resize(self.degree(), ring.zero());
        Ok(expansion)
    }

    /// Gives `visit` each leaf in turn, with its expansion.
    pub(super) fn descend<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        expansion: Vec<E>,
        visit: &mut impl FnMut(&[E], Vec<E>),
    ) {
        let Some(fork) = &self.fork else {
            return visit(&self.product, expansion);
        };
        let parts = fork.split(ring, expansion, |child| fork.operand(ring, child));
        for (child, part) in fork.children.iter().zip(parts) {
            child.descend(ring, part, visit);
        }
    }

    /// The leaves' expansions, one after another.
    pub(super) fn expansions<R: Ring<Elem = E>>(&self, ring: &R, expansion: Vec<E>) -> Vec<E> {
        let is_shared = is_long(ring, self.degree());
        let Some(fork) = self.fork.as_ref().filter(|_| is_shared) else {
            let mut all = Vec::with_capacity(self.degree());
            self.descend(ring, expansion, &mut |_, part| all.extend(part));
            return all;
        };
        let [left, right] = fork.split(ring, expansion, |child| fork.operand(ring, child));
        let [mut all, rest] = tasks::pair(true, [(0, left), (1, right)], |(child, part)| {
            fork.children[child].expansions(ring, part)
        });
        all.extend(rest);
        all
    }

    /// Goes down and back up on the same transforms. `turn` is given each subtree of at most this
    /// degree, with `first` plus the degree of the leaves before it and with its expansion. It
    /// returns the subtree's numerator or gives up.
    pub(super) fn round_trip<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        expansion: Vec<E>,
        [first, degree]: [usize; 2],
        turn: &(impl Fn(&Self, usize, Vec<E>) -> Option<Vec<E>> + Sync),
    ) -> Option<Vec<E>> {
        let Some(fork) = self.fork.as_ref().filter(|_| self.degree() > degree) else {
            return turn(self, first, expansion);
        };
        let operands = [0, 1].map(|child| fork.operand(ring, child));
        let [left, right] = fork.split(ring, expansion, |child| Cow::Borrowed(&*operands[child]));
        let parts = [
            (0, first, left),
            (1, first + fork.children[0].degree(), right),
        ];
        let [left, right] = tasks::pair(
            is_long(ring, self.degree()),
            parts,
            |(child, first, part)| {
                fork.children[child].round_trip(ring, part, [first, degree], turn)
            },
        );
        Some(fork.join(ring, [left?, right?], operands))
    }

    /// The numerator of a sum of proper fractions over the leaves. `over` is given each leaf in
    /// turn, and returns its numerator.
    pub(super) fn combine<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        over: &mut impl FnMut(&[E]) -> Vec<E>,
    ) -> Vec<E> {
        let Some(fork) = &self.fork else {
            return over(&self.product);
        };
        let parts = fork
            .children
            .each_ref()
            .map(|child| child.combine(ring, over));
        fork.join(ring, parts, [0, 1].map(|child| fork.operand(ring, child)))
    }
}
