//! The relations found, how many are worth a full one, and the squares that they make.

use std::collections::{HashMap, HashSet};

use num_bigint::BigInt;
use num_traits::One;

use super::base::Base;
use super::matrix::dependencies;
use super::wide::Wide;
use crate::engine::Engine;
use crate::integer;
use crate::tasks::checkpoint;

/// The columns of -1, of 2, and of the base's first prime. The large primes follow the base.
pub(super) const SIGN: u32 = 0;
pub(super) const TWO: u32 = 1;
pub(super) const FIRST_PRIME: u32 = 2;

/// root² ≡ the product of the columns' primes and of the large ones, modulo n.
pub(super) struct Relation {
    pub(super) root: Wide,
    /// With repetitions.
    pub(super) columns: Vec<u32>,
    pub(super) large: [u32; 2],
}

/// Each relation is an edge between its two large primes, or 1. A cycle is worth a full relation.
#[derive(Default)]
pub(super) struct Relations {
    /// Each with its two vertices.
    all: Vec<(Relation, [u32; 2])>,
    roots: HashSet<Wide>,
    vertices: HashMap<u32, u32>,
    /// A forest with a tree for each component. Vertex 0 stands for 1.
    parents: Vec<u32>,
    cycles: usize,
}

impl Relations {
    pub(super) fn count(&self) -> usize {
        self.cycles
    }

    pub(super) fn add(&mut self, relation: Relation) {
        if !self.roots.insert(relation.root) {
            return;
        }
        let ends = relation.large.map(|p| {
            let next = self.vertices.len() as u32 + 1;
            match p {
                1 => 0,
                _ => *self.vertices.entry(p).or_insert(next),
            }
        });
        (self.parents).extend(self.parents.len() as u32..=self.vertices.len() as u32);
        let [a, b] = ends.map(|vertex| self.top(vertex as usize));
        self.parents[a.max(b)] = a.min(b) as u32;
        self.cycles += usize::from(a == b);
        self.all.push((relation, ends));
    }

    fn top(&mut self, mut vertex: usize) -> usize {
        while self.parents[vertex] as usize != vertex {
            self.parents[vertex] = self.parents[self.parents[vertex] as usize];
            vertex = self.parents[vertex] as usize;
        }
        vertex
    }

    /// The relations that are left when those with a large prime of their own are dropped, again
    /// and again.
    fn useful(&self) -> Vec<&(Relation, [u32; 2])> {
        let mut kept: Vec<_> = self.all.iter().collect();
        loop {
            checkpoint(4 * kept.len());
            let (mut degrees, before) = (vec![0u32; self.parents.len()], kept.len());
            (kept.iter().flat_map(|(_, ends)| ends)).for_each(|&v| degrees[v as usize] += 1);
            kept.retain(|(_, ends)| ends.iter().all(|&v| v == 0 || degrees[v as usize] > 1));
            if kept.len() == before {
                return kept;
            }
        }
    }

    /// A proper divisor from one of up to 64 congruences of squares.
    pub(super) fn divisor(&self, engine: &Engine, base: &Base, n: &BigInt) -> Option<BigInt> {
        let mut primes = [&[1, 2], &base.primes[..]].concat();
        let (useful, mut places) = (self.useful(), vec![0; self.parents.len()]);
        let mut rows = Vec::new();
        for (relation, ends) in &useful {
            let mut row = relation.columns.clone();
            for (&vertex, p) in ends.iter().zip(relation.large).filter(|&(_, p)| p > 1) {
                let place = &mut places[vertex as usize];
                if *place == 0 {
                    *place = primes.len() as u32;
                    primes.push(p);
                }
                row.push(*place);
            }
            rows.push(row);
        }
        let widths = [base.primes.len() + FIRST_PRIME as usize, primes.len()];
        let sets = dependencies(engine, &rows, widths);
        let present = sets.iter().fold(0, |all, set| all | set);
        (0..64).filter(|k| present >> k & 1 == 1).find_map(|k| {
            let (mut x, mut y, mut is_odd) = (BigInt::one(), BigInt::one(), vec![false; widths[1]]);
            let mut pending = 1u128;
            for i in (0..rows.len()).filter(|&i| sets[i] >> k & 1 == 1) {
                checkpoint(500);
                x = integer::rem(engine, &(x * useful[i].0.root.to_natural()), n);
                for &column in &rows[i] {
                    let was_odd = is_odd[column as usize];
                    is_odd[column as usize] = !was_odd;
                    let factor = [1, primes[column as usize]][usize::from(was_odd)];
                    pending *= u128::from(factor);
                    if pending >> 96 > 0 {
                        y = integer::rem(engine, &(y * std::mem::replace(&mut pending, 1)), n);
                    }
                }
            }
            y *= pending;
            debug_assert_eq!(&x * &x % n, &y * &y % n);
            let common = integer::gcd(engine, &(x - y), n);
            (!common.is_one() && common != *n).then_some(common)
        })
    }
}
