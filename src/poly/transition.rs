//! The 2 × 2 matrices of polynomials that take a pair along its remainder sequence.

use std::ops::Range;

use super::dense::{sub_from, trim};
use super::mul::product;
use super::multiplier::{Multiplier, Operand};
use super::tree::is_long;
use crate::ring::Ring;
use crate::tasks;
use crate::word::Pair;

/// Some steps of Euclid's algorithm on a pair whose first is no shorter.
#[derive(Clone)]
pub(crate) struct Transition<E> {
    /// Row i holds the cofactors of remainder i. The last entry has the highest degree.
    pub(crate) rows: [Pair<E>; 2],
    /// The leading coefficient of the first remainder.
    pub(crate) leading: E,
}

/// A transition made ready by a multiplier. Its pair's first is the longer.
///
/// One coefficient of each result is known beforehand, so a period of k serves for degree k.
pub(crate) struct PreparedTransition<'a, E: Clone> {
    multiplier: Multiplier,
    plain: &'a Transition<E>,
    rows: [[Operand<'a, E>; 2]; 2],
}

fn trimmed_pair<R: Ring>(ring: &R, mut pair: Pair<R::Elem>) -> Pair<R::Elem> {
    pair.iter_mut().for_each(|entry| trim(ring, entry));
    pair
}

impl<E: Clone + Send + Sync> Transition<E> {
    /// No steps, from a pair whose first is `a`.
    pub(crate) fn identity<R: Ring<Elem = E>>(ring: &R, a: &[E]) -> Self {
        let rows = [
            [vec![ring.one()], Vec::new()],
            [Vec::new(), vec![ring.one()]],
        ];
        Self {
            rows,
            leading: a[a.len() - 1].clone(),
        }
    }

    /// The sum of the degrees of the quotients so far.
    pub(crate) fn degree(&self) -> usize {
        self.rows[1][1].len() - 1
    }

    /// Takes one more step, with this quotient and divisor.
    pub(crate) fn step<R: Ring<Elem = E>>(&mut self, ring: &R, quotient: &[E], divisor: &[E]) {
        let [upper, lower] = &mut self.rows;
        for (entry, other) in upper.iter_mut().zip(lower) {
            sub_from(ring, entry, &product(ring, quotient, other));
            trim(ring, entry);
        }
        self.rows.swap(0, 1);
        self.leading = divisor[divisor.len() - 1].clone();
    }

    pub(crate) fn prepare<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        multiplier: Multiplier,
    ) -> PreparedTransition<'_, E> {
        let rows = tasks::pair(
            is_long(ring, multiplier.period()),
            self.rows.each_ref(),
            |row| row.each_ref().map(|entry| multiplier.prepare(ring, entry)),
        );
        PreparedTransition {
            multiplier,
            plain: self,
            rows,
        }
    }

    /// The later pair of remainders.
    pub(crate) fn apply<R: Ring<Elem = E>>(&self, ring: &R, pair: [&[E]; 2]) -> Pair<E> {
        let (size, degree) = (self.degree() + 1, pair[0].len() - 1 - self.degree());
        if 32 * size < degree.next_power_of_two() {
            let multiplier = Multiplier::new((8 * size).max(1 << 10), 2, size);
            return self.prepare(ring, multiplier).apply_from(ring, pair, 0);
        }
        let multiplier = Multiplier::new(degree, 2, size);
        let mut result = self.prepare(ring, multiplier).times(ring, pair, 0..degree);
        multiplier.push_leading(ring, &mut result[0], self.leading.clone());
        trimmed_pair(ring, result)
    }

    /// The product of a row by this matrix, in the columns from `first`; the others are left empty.
    pub(crate) fn pull_back<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        row: &Pair<E>,
        first: usize,
    ) -> Pair<E> {
        let longest = row[0].len().max(row[1].len());
        let len = longest + self.degree();
        let multiplier = Multiplier::exact(len, 2, longest.min(self.degree() + 1));
        // Very unequal operands are better served by the chooser, which multiplies in blocks.
        let multiplier = if 16 * self.degree() < len {
            multiplier.worth(0)
        } else {
            multiplier
        };
        let [u, v] = row.each_ref().map(|entry| multiplier.prepare(ring, entry));
        let entry = |j: usize| {
            if j < first {
                return Vec::new();
            }
            let [upper, lower] = [0, 1].map(|i| multiplier.prepare(ring, &self.rows[i][j]));
            multiplier.sum_of_products(ring, [[&u, &upper], [&v, &lower]], 0..len)
        };
        trimmed_pair(
            ring,
            tasks::pair(first == 0 && is_long(ring, len), [0, 1], entry),
        )
    }
}

impl<E: Clone + Send + Sync> PreparedTransition<'_, E> {
    /// The coefficients `range` of the product with the column `pair`, untrimmed.
    fn times<R: Ring<Elem = E>>(&self, ring: &R, pair: [&[E]; 2], range: Range<usize>) -> Pair<E> {
        let is_long = is_long(ring, self.multiplier.period());
        let [a, b] = tasks::pair(is_long, pair, |entry| self.multiplier.prepare(ring, entry));
        let row = |[u, v]: &[Operand<E>; 2]| {
            self.multiplier
                .sum_of_products(ring, [[u, &a], [v, &b]], range.clone())
        };
        tasks::pair(is_long, self.rows.each_ref(), row)
    }

    /// The later pair of remainders without their first `skipped` coefficients, by middle
    /// products. The period exceeds the degree.
    pub(crate) fn apply_from<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        pair: [&[E]; 2],
        skipped: usize,
    ) -> Pair<E> {
        let degree = self.plain.degree();
        let (block, top) = (
            self.multiplier.period() - degree,
            pair[0].len() - 1 - degree,
        );
        let mut result = [(); 2].map(|()| Vec::with_capacity(top + 1 - skipped));
        for start in (skipped..top).step_by(block) {
            let (first, end) = (start.saturating_sub(degree), top.min(start + block));
            let window = pair.map(|entry| &entry[first.min(entry.len())..end.min(entry.len())]);
            let part = self.times(ring, window, start - first..end - first);
            (result.iter_mut().zip(part)).for_each(|(entry, part)| entry.extend(part));
        }
        result[0].push(self.plain.leading.clone());
        trimmed_pair(ring, result)
    }

    /// These steps followed by the `later` ones. The period is at least the sum of the degrees.
    pub(crate) fn then<R: Ring<Elem = E>>(&self, ring: &R, later: Transition<E>) -> Transition<E> {
        let ([upper, lower], degree) = (&self.rows, self.plain.degree() + later.degree());
        let corner = |matrix: &Transition<E>| matrix.rows[1][1][matrix.degree()].clone();
        let top = ring.mul(&corner(self.plain), &corner(&later));
        if degree == 0 {
            return later;
        }
        let mut rows = tasks::pair(is_long(ring, degree), later.rows, |row| {
            let [u, v] = row.map(|entry| self.multiplier.prepare(ring, entry));
            let pairs = |j: usize| [[&u, &upper[j]], [&v, &lower[j]]];
            [0, 1].map(|j| self.multiplier.sum_of_products(ring, pairs(j), 0..degree))
        });
        self.multiplier.push_leading(ring, &mut rows[1][1], top);
        Transition {
            rows: rows.map(|row| trimmed_pair(ring, row)),
            leading: later.leading,
        }
    }
}
