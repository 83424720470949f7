//! Hensel lifting of many factors, down a tree of their products.
//!
//! Von zur Gathen and Gerhard, "Modern computer algebra", section 15.5. The tree is Huffman's, by
//! degree. Newton's iteration takes each fork from p to the power q that nearly fills a digit;
//! from there the lifting goes digit by digit, or by Newton's iteration again if it is to go far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigInt;

use super::digitwise::{Digitwise, MOST_DIGITS, base_bits};
use super::newton::{Iterate, Long, Residues};
use crate::engine::Engine;
use crate::error::Result;
use crate::integer::{self, copy_limbs, from_limbs, limbs};
use crate::poly::{inv_mod, product};
use crate::ring::{Integers, Ring, Zn};
use crate::tasks;

/// A factor, or a product of factors.
struct Node {
    degree: usize,
    /// Its digits in base q, one after another, without the leading term.
    digits: Vec<u64>,
    kind: Kind,
}

enum Kind {
    /// The factor's place in the list.
    Leaf(usize),
    Fork(Box<Fork>),
}

struct Fork {
    /// g, then h, which is no shorter.
    branches: [Node; 2],
    /// g and the inverse of h modulo g, modulo q.
    start: Iterate<u64>,
    lifting: Option<Digitwise>,
}

/// Runs a task on each branch, on two threads if that is worth it for so many digits.
fn both<T: Send>(
    engine: &Engine,
    [g, h]: &mut [Node; 2],
    digits: usize,
    task: impl Fn(&mut Node, usize) -> T + Sync,
) -> (T, T) {
    let is_long = g.degree * digits >= engine.cutoffs().integer_factor.parallel;
    tasks::join(is_long, || task(g, 0), || task(h, 1))
}

impl Node {
    /// The tree of some monic factors. Fails unless they are coprime.
    fn new(ring: &Zn, factors: Vec<Vec<u64>>) -> Result<Self> {
        let node = |f: Vec<u64>, kind| {
            Some((
                Self {
                    degree: f.len() - 1,
                    digits: Vec::new(),
                    kind,
                },
                f,
            ))
        };
        let mut queue: BinaryHeap<_> = factors.iter().map(Vec::len).zip(0..).map(Reverse).collect();
        let mut nodes: Vec<_> = (factors.into_iter().zip(0..))
            .map(|(f, i)| node(f, Kind::Leaf(i)))
            .collect();
        loop {
            let mut next = || {
                queue
                    .pop()
                    .and_then(|Reverse((_, i)): Reverse<(_, usize)>| nodes[i].take())
            };
            let (left, g) = next().expect("there is a factor");
            let Some((right, h)) = next() else {
                return Ok(left);
            };
            let (f, inverse) = (product(ring, &g, &h), inv_mod(ring, &h, &g)?);
            let (branches, start) = ([left, right], Iterate { g, inverse });
            queue.push(Reverse((f.len(), nodes.len())));
            nodes.push(node(
                f,
                Kind::Fork(Box::new(Fork {
                    branches,
                    start,
                    lifting: None,
                })),
            ));
        }
    }

    /// Finds the first digits, from this node's polynomial modulo q.
    fn begin(&mut self, ring: &Zn, f: &[u64], doublings: u32) {
        self.digits = f[..self.degree].to_vec();
        if let Kind::Fork(fork) = &mut self.kind {
            (0..doublings).for_each(|i| fork.start.step(ring, f, i == 0));
            let [h, _] = ring.divide(f, &fork.start.g);
            if doublings > 0 {
                fork.start.refine_inverse(ring, &h);
            }
            let parts = [&fork.start.g, &h];
            both(ring.engine(), &mut fork.branches, 4, |node, i| {
                node.begin(ring, parts[i], doublings)
            });
        }
    }

    /// Gives every node below this one as many digits as it has.
    fn spread(&mut self, ring: &Zn) {
        let Kind::Fork(fork) = &mut self.kind else {
            return;
        };
        let Fork {
            branches: [g, h],
            start,
            lifting,
        } = &mut **fork;
        let (done, count) = (g.digits.len() / g.degree, self.digits.len() / self.degree);
        for (t, f) in self.digits.chunks(self.degree).enumerate().skip(done) {
            tasks::checkpoint(self.degree * (self.degree + t));
            let new = || Digitwise::new(ring, start, &[&h.digits[..], &[1]].concat(), count - 1);
            let [low, high] = lifting.get_or_insert_with(new).step(t, f);
            g.digits.extend(low);
            h.digits.extend(high);
        }
        both(
            ring.engine(),
            &mut fork.branches,
            count - done,
            |node, _| node.spread(ring),
        );
    }

    /// Puts each factor in its place, from its digits.
    fn collect(&self, q: u64, factors: &mut [Vec<BigInt>]) {
        let place = match &self.kind {
            Kind::Fork(fork) => {
                return fork
                    .branches
                    .iter()
                    .for_each(|node| node.collect(q, factors));
            }
            Kind::Leaf(place) => *place,
        };
        let mut value = Vec::new();
        let coefficient = |i| {
            value.clear();
            for digit in self.digits.chunks(self.degree).rev() {
                let carry = limbs::scale(&mut value, q, digit[i]);
                value.extend((carry > 0).then_some(carry));
            }
            from_limbs(&value).into()
        };
        factors[place] = (0..self.degree)
            .map(coefficient)
            .chain([BigInt::ONE])
            .collect();
    }

    /// The factors of f with their places, modulo the last of `ladder`. Each modulus there divides
    /// the square of the one before, and the first is q.
    fn by_newton(&mut self, ladder: &[Long], f: Vec<BigInt>) -> Vec<(usize, Vec<BigInt>)> {
        let fork = match &mut self.kind {
            Kind::Leaf(place) => return vec![(*place, f)],
            Kind::Fork(fork) => fork,
        };
        let widen = |a: &[u64]| a.iter().map(|&x| x.into()).collect();
        let mut iterate = Iterate {
            g: widen(&fork.start.g),
            inverse: widen(&fork.start.inverse),
        };
        for (i, ring) in ladder[1..].iter().enumerate() {
            iterate.step(ring, &ring.reduce(&f), i == 0);
        }
        let ring = &ladder[ladder.len() - 1];
        let [h, _] = ring.divide(&f, &iterate.g);
        let (parts, digits) = ([iterate.g, h], 1 << ladder.len());
        let task = |node: &mut Node, i: usize| node.by_newton(ladder, parts[i].clone());
        let (mut left, right) = both(ring.z.engine(), &mut fork.branches, digits, task);
        left.extend(right);
        left
    }
}

/// A factorisation modulo a power of p that can be taken further.
pub(super) struct Lifter<'a> {
    z: &'a Integers,
    f: &'a [BigInt],
    /// The integers modulo q.
    ring: Zn,
    root: Node,
    count: usize,
}

impl<'a> Lifter<'a> {
    /// From monic factors of positive degree whose product is f over its leading coefficient, a
    /// unit. Fails unless they are coprime.
    pub(super) fn new(
        z: &'a Integers,
        f: &'a [BigInt],
        base: &Zn,
        factors: Vec<Vec<u64>>,
    ) -> Result<Self> {
        let (p, count) = (base.modulus(), factors.len());
        let exponent = (1u64 << base_bits(f.len() - 1)).ilog(p).max(1);
        let (ring, mut root) = (
            Zn::with_engine(p.pow(exponent), z.engine())?,
            Node::new(base, factors)?,
        );
        let mut first: Vec<_> = f.iter().map(|x| ring.element(x)).collect();
        let unit = ring.inv(&first[root.degree])?;
        ring.scale_assign(&mut first, &unit);
        root.begin(&ring, &first, exponent.next_power_of_two().ilog2());
        Ok(Self {
            z,
            f,
            ring,
            root,
            count,
        })
    }

    fn power(&self, digits: usize) -> Long<'a> {
        let modulus = integer::pow(self.z.engine(), &self.ring.modulus().into(), digits as u64);
        Long { z: self.z, modulus }
    }

    /// A power of p that is at least 2^`bits`, and the monic factors modulo it. `bits` never falls.
    pub(super) fn lift(&mut self, bits: u64) -> Result<(Long<'a>, Vec<Vec<BigInt>>)> {
        let (engine, q, degree) = (self.z.engine(), self.ring.word(), self.root.degree);
        engine
            .limits()
            .check_bits(u128::from(bits) * degree as u128)?;
        let per_digit = (q.get() as f64).log2() * (1.0 - 1e-12);
        let digits = (bits as f64 / per_digit) as usize + 1;
        let (long, mut factors) = (self.power(digits), vec![Vec::new(); self.count]);
        let monic = long.monic(self.f);
        let most = engine.cutoffs().integer_factor.lift_newton.min(MOST_DIGITS);
        if digits >= most || q.bits() > base_bits(degree) {
            let halves = std::iter::successors(Some(digits), |&d| (d > 1).then(|| d.div_ceil(2)));
            let mut ladder: Vec<_> = halves.map(|digits| self.power(digits)).collect();
            ladder.reverse();
            for (place, factor) in self.root.by_newton(&ladder, monic) {
                factors[place] = factor;
            }
            return Ok((long, factors));
        }
        self.root.digits.resize(digits * degree, 0);
        let mut value = Vec::new();
        for (i, x) in monic[..degree].iter().enumerate() {
            value.resize(digits, 0);
            copy_limbs(&mut value, x.magnitude());
            for digit in self.root.digits.chunks_mut(degree) {
                limbs::trim(&mut value);
                digit[i] = value.iter_mut().rev().fold(0, |mut rest, limb| {
                    (*limb, rest) = q.div_rem(u128::from(rest) << 64 | u128::from(*limb));
                    rest
                });
            }
        }
        self.root.spread(&self.ring);
        self.root.collect(q.get(), &mut factors);
        Ok((long, factors))
    }
}
