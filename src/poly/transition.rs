//! The 2 × 2 matrices of polynomials that take a pair along its remainder sequence.

use std::ops::Range;

use super::dense::{sub_from, trim};
use super::mul::product;
use super::multiplier::{Multiplier, Operand};
use crate::ring::Ring;

/// Two polynomials, without leading zeros.
pub(crate) type Pair<E> = [Vec<E>; 2];

/// Row i holds the cofactors of remainder i. The last entry has the highest degree.
pub(crate) struct Transition<E>(pub(crate) [Pair<E>; 2]);

/// A transition made ready by a multiplier.
pub(crate) struct PreparedTransition<'a, E: Clone> {
    multiplier: Multiplier,
    degree: usize,
    rows: [[Operand<'a, E>; 2]; 2],
}

fn trimmed_pair<R: Ring>(ring: &R, mut pair: Pair<R::Elem>) -> Pair<R::Elem> {
    pair.iter_mut().for_each(|entry| trim(ring, entry));
    pair
}

impl<E: Clone> Transition<E> {
    pub(crate) fn identity<R: Ring<Elem = E>>(ring: &R) -> Self {
        Self([
            [vec![ring.one()], Vec::new()],
            [Vec::new(), vec![ring.one()]],
        ])
    }

    /// The sum of the degrees of the quotients so far.
    pub(crate) fn degree(&self) -> usize {
        self.0[1][1].len() - 1
    }

    /// Takes one more step, with this quotient.
    pub(crate) fn step<R: Ring<Elem = E>>(&mut self, ring: &R, quotient: &[E]) {
        let [upper, lower] = &mut self.0;
        for (entry, other) in upper.iter_mut().zip(lower) {
            sub_from(ring, entry, &product(ring, quotient, other));
            trim(ring, entry);
        }
        self.0.swap(0, 1);
    }

    pub(crate) fn prepare<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        multiplier: Multiplier,
    ) -> PreparedTransition<'_, E> {
        let rows = (self.0.each_ref())
            .map(|row| row.each_ref().map(|entry| multiplier.prepare(ring, entry)));
        PreparedTransition {
            multiplier,
            degree: self.degree(),
            rows,
        }
    }
}

impl<E: Clone> PreparedTransition<'_, E> {
    /// The coefficients `range` of the product with the column `pair`, untrimmed.
    fn times<R: Ring<Elem = E>>(&self, ring: &R, pair: [&[E]; 2], range: Range<usize>) -> Pair<E> {
        let [a, b] = pair.map(|entry| self.multiplier.prepare(ring, entry));
        let row = |[u, v]: &[Operand<E>; 2]| {
            self.multiplier
                .sum_of_products(ring, [[u, &a], [v, &b]], range.clone())
        };
        self.rows.each_ref().map(row)
    }

    /// The later pair of remainders. The period holds the first, of `len` coefficients.
    pub(crate) fn apply<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        pair: [&[E]; 2],
        len: usize,
    ) -> Pair<E> {
        trimmed_pair(ring, self.times(ring, pair, 0..len))
    }

    /// Their coefficients `range`, by middle products. The period exceeds the degree.
    pub(crate) fn apply_within<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        pair: [&[E]; 2],
        range: Range<usize>,
    ) -> Pair<E> {
        let block = self.multiplier.period() - self.degree;
        let mut parts = range.clone().step_by(block).map(|start| {
            let (first, end) = (
                start.saturating_sub(self.degree),
                range.end.min(start + block),
            );
            let window = pair.map(|entry| &entry[first.min(entry.len())..end.min(entry.len())]);
            self.times(ring, window, start - first..end - first)
        });
        let mut result = parts.next().unwrap_or_default();
        for part in parts {
            (result.iter_mut().zip(part)).for_each(|(entry, part)| entry.extend(part));
        }
        trimmed_pair(ring, result)
    }

    /// These steps followed by the `later` ones. The period exceeds the sum of the degrees.
    pub(crate) fn then<R: Ring<Elem = E>>(&self, ring: &R, later: &Transition<E>) -> Transition<E> {
        let ([upper, lower], degree) = (&self.rows, self.degree + later.degree());
        Transition(later.0.each_ref().map(|row| {
            let [u, v] = row
                .each_ref()
                .map(|entry| self.multiplier.prepare(ring, entry));
            let pairs = |j: usize| [[&u, &upper[j]], [&v, &lower[j]]];
            let entry = |j| {
                self.multiplier
                    .sum_of_products(ring, pairs(j), 0..degree + 1)
            };
            trimmed_pair(ring, [0, 1].map(entry))
        }))
    }
}
