//! The subproduct tree: reduction and reconstruction of huge numbers in quasi-linear time.
//!
//! See Borodin and Moenck, "Fast modular transforms" (1974). Numbers are limbs throughout.

use std::sync::OnceLock;

use crate::engine::Engine;
use crate::integer::limbs::{add, trim};
use crate::integer::{Divisor, Factor, both, div_rem_assign, mul_into, product};
use crate::tasks;

/// Moduli m_i with product M, prepared for many numbers.
pub(crate) struct Tree {
    engine: Engine,
    uses: usize,
    root: Node,
}

struct Node {
    modulus: Vec<u64>,
    /// The length of the sibling's modulus, and so of what this one divides out or multiplies.
    sibling: usize,
    leaves: usize,
    halves: Option<Box<[Node; 2]>>,
    divisor: OnceLock<Divisor>,
    factor: OnceLock<Factor>,
}

/// What happens to a remainder on its way to one half, given the other.
type Turn = fn(&Engine, &Node, Vec<u64>) -> Vec<u64>;

impl Node {
    fn new(engine: &Engine, moduli: &mut [Vec<u64>]) -> Self {
        let leaves = moduli.len();
        let (modulus, halves) = if let [modulus] = moduli {
            (std::mem::take(modulus), None)
        } else {
            let limbs = moduli.iter().map(Vec::len).sum();
            let (left, right) = moduli.split_at_mut(leaves / 2);
            let (mut left, mut right) = both(
                engine,
                limbs,
                || Self::new(engine, left),
                || Self::new(engine, right),
            );
            (left.sibling, right.sibling) = (right.modulus.len(), left.modulus.len());
            let modulus = product(engine, &left.modulus, &right.modulus);
            (modulus, Some(Box::new([left, right])))
        };
        Self {
            modulus,
            sibling: 0,
            leaves,
            halves,
            divisor: OnceLock::new(),
            factor: OnceLock::new(),
        }
    }
}

impl Tree {
    /// The tree over one or more positive moduli with no leading zeros, for about `uses` numbers.
    /// For more than one, each node keeps its reciprocal and transforms from their first use.
    pub(crate) fn new(engine: &Engine, mut moduli: Vec<Vec<u64>>, uses: usize) -> Self {
        let root = Node::new(engine, &mut moduli);
        let engine = engine.clone();
        Self { engine, uses, root }
    }

    /// M.
    pub(crate) fn modulus(&self) -> &[u64] {
        &self.root.modulus
    }

    /// x modulo each m_i, for any x.
    pub(crate) fn reduce(&self, x: Vec<u64>) -> Vec<Vec<u64>> {
        self.descend(x, |_, _, x| x)
    }

    /// M/m_i modulo each m_i. If the moduli are coprime and u_i is the inverse of this, then
    /// [`Self::combine`] takes the values x·u_i mod m_i back to x.
    pub(crate) fn cofactors(&self) -> Vec<Vec<u64>> {
        self.descend(vec![1], |engine, sibling, x| {
            product(engine, &sibling.modulus, &x)
        })
    }

    /// The sum of v_i · M/m_i, modulo M. A value may exceed its modulus.
    pub(crate) fn combine(&self, mut values: Vec<Vec<u64>>) -> Vec<u64> {
        debug_assert_eq!(values.len(), self.root.leaves);
        self.remainder(&self.root, self.sum(&self.root, &mut values))
    }

    /// Takes remainders down to the leaves.
    fn descend(&self, x: Vec<u64>, turn: Turn) -> Vec<Vec<u64>> {
        let mut out = vec![Vec::new(); self.root.leaves];
        self.descend_from(&self.root, &mut out, x, turn);
        out
    }

    fn descend_from(&self, node: &Node, out: &mut [Vec<u64>], x: Vec<u64>, turn: Turn) {
        let x = self.remainder(node, x);
        let Some([left, right]) = node.halves.as_deref() else {
            out[0] = x;
            return;
        };
        let ((first, second), y) = (out.split_at_mut(left.leaves), x.clone());
        both(
            &self.engine,
            node.modulus.len(),
            || self.descend_from(left, first, turn(&self.engine, right, x), turn),
            || self.descend_from(right, second, turn(&self.engine, left, y), turn),
        );
    }

    fn remainder(&self, node: &Node, mut x: Vec<u64>) -> Vec<u64> {
        let (engine, modulus) = (&self.engine, &node.modulus);
        if self.uses > 1 && node.sibling > 0 && x.len() > modulus.len() {
            let prepare = || Divisor::new(engine, modulus, node.sibling + 1, self.uses);
            tasks::once(&node.divisor, prepare).div_rem_assign(engine, &mut x);
        } else {
            div_rem_assign(engine, &mut x, modulus);
        }
        x
    }

    fn sum(&self, node: &Node, values: &mut [Vec<u64>]) -> Vec<u64> {
        let Some([left, right]) = node.halves.as_deref() else {
            return std::mem::take(&mut values[0]);
        };
        let (first, second) = values.split_at_mut(left.leaves);
        let (first, second) = both(
            &self.engine,
            node.modulus.len(),
            || self.sum(left, first),
            || self.sum(right, second),
        );
        let len = (first.len() + right.modulus.len()).max(second.len() + left.modulus.len());
        let [mut sum, term] = [(right, first), (left, second)].map(|(node, x)| {
            let mut out = vec![0; len + 1];
            self.multiply(node, &mut out[..x.len() + node.modulus.len()], &x);
            out
        });
        add(&mut sum, &term);
        trim(&mut sum);
        sum
    }

    fn multiply(&self, node: &Node, out: &mut [u64], x: &[u64]) {
        let (engine, modulus) = (&self.engine, &node.modulus);
        if self.uses > 1 {
            let prepare = || Factor::new(engine, modulus.clone(), node.sibling + 2);
            tasks::once(&node.factor, prepare).mul_into(engine, out, x);
        } else {
            mul_into(engine, out, modulus, x);
        }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::integer::to_limbs;
    use crate::testing::{for_each_route, natural};

    #[test]
    fn agrees_with_the_definitions() {
        for_each_route(30, |engine, rng| {
            let (count, most) = (rng.random_range(1..20), rng.random_range(1..3000));
            let mut draw = |most| {
                let bits = rng.random_range(0..most);
                natural(rng, bits)
            };
            let moduli: Vec<_> = (0..count).map(|_| draw(most) + 1u32).collect();
            let values: Vec<_> = (0..count).map(|_| draw(most + 200)).collect();
            let (x, all) = (draw(count * most), moduli.iter().product::<BigUint>());
            let each = |f: &dyn Fn(&BigUint) -> BigUint| -> Vec<_> {
                moduli.iter().map(|m| to_limbs(&f(m))).collect()
            };
            let sum: BigUint = moduli.iter().zip(&values).map(|(m, v)| &all / m * v).sum();
            for uses in [1, 1000] {
                let tree = Tree::new(engine, each(&|m| m.clone()), uses);
                assert_eq!(tree.modulus(), to_limbs(&all));
                assert_eq!(tree.reduce(to_limbs(&x)), each(&|m| &x % m));
                assert_eq!(tree.cofactors(), each(&|m| &all / m % m));
                let values = values.iter().map(to_limbs).collect();
                assert_eq!(tree.combine(values), to_limbs(&(&sum % &all)));
            }
        });
    }
}
