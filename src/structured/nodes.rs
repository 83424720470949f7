//! What Vandermonde and Cauchy matrices need of their nodes, on one product tree for each list.
//!
//! Everything passes through the fraction Σ w_i / (z - x_i): its expansion at infinity holds the
//! power sums, and its values are the product by a Cauchy matrix (Gerasoulis, "A fast algorithm for
//! the multiplication of generalized Hilbert matrices with vectors", 1988).

use super::vectors::{Block, weighted};
use crate::error::{Error, Result};
use crate::poly::{Points, inverses};
use crate::ring::Ring;
use crate::tasks;

/// The results of `task` on each item, for vectors of this length.
pub(super) fn each<R: Ring, I: Send, T: Send>(
    ring: &R,
    len: usize,
    items: Vec<I>,
    task: impl Fn(I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let is_long = 4 * len >= ring.engine().cutoffs().poly.parallel;
    tasks::map(is_long, items.into_iter(), task)
        .into_iter()
        .collect()
}

/// For each vector w, the first `count` sums Σ w_i · x_i^k. `count` is positive.
pub(super) fn power_sums<R: Ring>(
    ring: &R,
    x: &Points<R>,
    block: Block<R::Elem>,
    count: usize,
) -> Result<Block<R::Elem>> {
    let sums = crate::poly::power_sums(ring, x, count)?;
    each(ring, count, block, |w| Ok(sums(w)))
}

/// Names the list in which two nodes are equal.
pub(super) fn in_list(name: &'static str) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::RepeatedPoint { first, second } => Error::CoincidingNodes {
            first: (name, first),
            second: (name, second),
        },
        other => other,
    }
}

/// Two lists of nodes, x and y, neither of them empty.
pub(super) struct Nodes<'a, R: Ring> {
    ring: &'a R,
    pub(super) trees: [Points<'a, R>; 2],
}

impl<'a, R: Ring> Nodes<'a, R> {
    pub(super) fn new(ring: &'a R, nodes: &'a [Vec<R::Elem>; 2]) -> Self {
        let is_long = nodes[0].len().min(nodes[1].len()) >= ring.engine().cutoffs().poly.parallel;
        Self {
            ring,
            trees: tasks::pair(is_long, nodes.each_ref(), |list| Points::new(ring, list)),
        }
    }

    /// At each node of one side, the product of its differences from those of the other.
    pub(super) fn gaps(&self, side: usize) -> Result<Vec<R::Elem>> {
        self.trees[side].evaluate(self.trees[1 - side].product())
    }

    /// The inverses of the gaps, for nodes that have been checked.
    pub(super) fn scales(&self, side: usize) -> Result<Vec<R::Elem>> {
        Ok(inverses(self.ring, self.gaps(side)?).expect("the differences are units"))
    }

    /// Σ w_j / (x_i - y_j) for each i; for side 1, Σ w_i / (y_j - x_i) for each j.
    pub(super) fn sums(
        &self,
        side: usize,
        scales: &[R::Elem],
        w: Vec<R::Elem>,
    ) -> Result<Vec<R::Elem>> {
        let values = self.trees[side].evaluate(&self.trees[1 - side].numerator(w))?;
        Ok(weighted(self.ring, values, scales))
    }
}

/// The inverses of the gaps at x, unless some x_i - y_j is not a unit.
pub(super) fn checked_scales<R: Ring>(ring: &R, nodes: &[Vec<R::Elem>; 2]) -> Result<Vec<R::Elem>> {
    if nodes.iter().any(Vec::is_empty) {
        return Ok(Vec::new());
    }
    let gaps = Nodes::new(ring, nodes).gaps(0)?;
    if let Some(scales) = inverses(ring, gaps.clone()) {
        return Ok(scales);
    }
    let i = gaps.iter().take_while(|gap| ring.inv(gap).is_ok()).count();
    let blocked = nodes[1]
        .iter()
        .enumerate()
        .find_map(|(j, y)| match nodes[0][i] == *y {
            true => Some(Error::CoincidingNodes {
                first: ("x", i),
                second: ("y", j),
            }),
            false => ring.inv(&ring.sub(&nodes[0][i], y)).err(),
        });
    Err(blocked.expect("a product of units is a unit"))
}
