//! The 2×2 matrices of Euclid's algorithm, and their products.

use super::lehmer::{Pair, Step, apply};
use super::limbs::{add, sub_limb, trimmed, with_scratch};
use super::mul::product;
use super::prepared::{Sums, Term};
use crate::engine::Engine;

/// A matrix with no negative entry and determinant 1, by rows, its entries padded to one length.
pub(super) struct Matrix([[Vec<u64>; 2]; 2]);

impl Matrix {
    /// The identity, with room for entries of `capacity` limbs.
    pub(super) fn identity(capacity: usize) -> Self {
        Self([[1, 0], [0, 1]].map(|row| {
            row.map(|value| {
                let mut entry = Vec::with_capacity(capacity);
                entry.push(value);
                entry
            })
        }))
    }

    pub(super) fn len(&self) -> usize {
        self.0[0][0].len()
    }

    pub(super) fn is_identity(&self) -> bool {
        trimmed(&self.0[0][1]).is_empty() && trimmed(&self.0[1][0]).is_empty()
    }

    pub(super) fn rows(&self) -> &[[Vec<u64>; 2]; 2] {
        &self.0
    }

    fn fit(&mut self) {
        let entries = self.0.as_flattened_mut();
        let len = (entries.iter()).fold(0, |len, entry| trimmed(entry).len().max(len));
        entries.iter_mut().for_each(|entry| entry.resize(len, 0));
    }

    /// Multiplies on the right by the matrix of `step`.
    pub(super) fn push(&mut self, engine: &Engine, step: &Step) {
        for row in &mut self.0 {
            match *step {
                Step::Words([[a, b], [c, d]]) => {
                    let [u, v] = row;
                    apply([[a, c], [b, d]], u, v);
                }
                Step::Quotient(side, ref q) => add_multiple(engine, row, 1 - side, q),
            }
        }
        self.fit();
    }

    /// The entries, ready for products within `sums`.
    pub(super) fn prepare<'a>(&self, sums: &'a Sums<'a>) -> Prepared<'a> {
        let entries = (self.0.each_ref()).map(|row| row.each_ref().map(|x| sums.prepare(x)));
        let len = self.len();
        Prepared { sums, entries, len }
    }
}

/// Adds to the number on `side` the other times `q`, with no regard to their padding.
pub(super) fn add_multiple(engine: &Engine, pair: &mut [Vec<u64>; 2], side: usize, q: &[u64]) {
    let multiple = product(engine, &pair[1 - side], q);
    let sum = &mut pair[side];
    sum.resize(sum.len().max(multiple.len()) + 1, 0);
    add(sum, &multiple);
}

/// A matrix whose entries are transformed once for all its products.
pub(super) struct Prepared<'a> {
    sums: &'a Sums<'a>,
    entries: [[Term; 2]; 2],
    len: usize,
}

impl Prepared<'_> {
    /// self · `right`.
    pub(super) fn times(&self, right: &Self) -> Matrix {
        let [top, bottom] = &right.entries;
        let mut product = Matrix(self.entries.each_ref().map(|[u, v]| {
            [0, 1].map(|j| {
                let mut entry = vec![0; self.len + right.len + 1];
                (self.sums).combine(&mut entry, [u, &top[j], v, &bottom[j]], false);
                entry
            })
        }));
        product.fit();
        product
    }

    /// self · `column`.
    pub(super) fn times_column(&self, column: &Pair) -> Pair {
        let mut out = Pair([(); 2].map(|_| vec![0; column.len() + self.len + 1]));
        self.accumulate(&mut out, column.0.each_ref().map(|x| &x[..]), false);
        out
    }

    /// self^-1 · `pair`, given the result `top` for all but the `low` lowest limbs.
    pub(super) fn complete(&self, pair: &Pair, low: usize, top: &Pair) -> Pair {
        let mut out = Pair(top.0.each_ref().map(|top| {
            let mut x = vec![0; low + top.len().max(self.len) + 1];
            x[low..][..top.len()].copy_from_slice(top);
            x
        }));
        self.accumulate(&mut out, pair.0.each_ref().map(|x| &x[..low]), true);
        out
    }

    /// Adds self · (x, y) or self^-1 · (x, y) to `out`, in pieces that fit the transform.
    fn accumulate(&self, out: &mut Pair, [x, y]: [&[u64]; 2], inverse: bool) {
        let [[a, b], [c, d]] = &self.entries;
        let piece = self.sums.piece(self.len, x.len());
        for (i, (x, y)) in x.chunks(piece).zip(y.chunks(piece)).enumerate() {
            with_scratch(self.len + x.len() + 1, |sum| {
                let (x, y) = (&self.sums.prepare(x), &self.sums.prepare(y));
                let rows = match inverse {
                    true => [[d, x, b, y], [a, y, c, x]],
                    false => [[a, x, b, y], [c, x, d, y]],
                };
                for (out, terms) in out.0.iter_mut().zip(rows) {
                    self.sums.combine(sum, terms, inverse);
                    let out = &mut out[i * piece..];
                    add(out, sum);
                    sub_limb(&mut out[sum.len()..], sum[sum.len() - 1] >> 63);
                }
            });
        }
        out.fit();
    }
}
