//! The 2×2 matrices of Euclid's algorithm, and their products.

use super::lehmer::{Pair, Step, apply};
use super::limbs::{add, assign, sub, trimmed, with_scratch};
use super::mul::{mul_into, product};
use super::transform::Convolution;
use crate::engine::Engine;
use crate::ntt::Spectrum;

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
}

/// Adds to the number on `side` the other times `q`, with no regard to their padding.
pub(super) fn add_multiple(engine: &Engine, pair: &mut [Vec<u64>; 2], side: usize, q: &[u64]) {
    let multiple = product(engine, &pair[1 - side], q);
    let sum = &mut pair[side];
    sum.resize(sum.len().max(multiple.len()) + 1, 0);
    add(sum, &multiple);
}

/// How the products of matrices of one size are taken.
#[derive(Clone, Copy)]
pub(super) struct Products<'a> {
    engine: &'a Engine,
    /// The transform, if any, beside the most limbs that two factors may have together.
    transform: Option<(Convolution, usize)>,
}

impl<'a> Products<'a> {
    /// For factors of at most `len` limbs together, of which the shorter has about `short`.
    pub(super) fn new(engine: &'a Engine, short: usize, len: usize) -> Self {
        let transform = (short >= engine.cutoffs().integer.matrix_transform)
            .then(|| (Convolution::exact(engine, len - 1, len), len));
        Self { engine, transform }
    }

    /// For a matrix of `len` limbs and one column of `long` limbs.
    pub(super) fn for_column(engine: &'a Engine, len: usize, long: usize) -> Self {
        // The entries take four transforms, and so does each piece of the column.
        let lean = len >= engine.cutoffs().integer.lean_gcd / 4;
        let pieces = if lean {
            long.div_ceil(len)
        } else {
            (long / len).isqrt().max(1)
        };
        Self::new(engine, len.min(long), len + long.div_ceil(pieces))
    }

    fn prepare(&self, limbs: &[u64]) -> Option<Spectrum> {
        (self.transform).map(|(convolution, _)| convolution.prepare(limbs))
    }

    /// out = a·b + c·d, where `out` is one limb longer than each product.
    fn dot(&self, out: &mut [u64], [a, b, c, d]: [Operand; 4]) {
        if let (Some((convolution, _)), Some(a), Some(b), Some(c), Some(d)) =
            (self.transform, a.1, b.1, c.1, d.1)
        {
            return convolution.sum_of_products(out, &[[a, b], [c, d]]);
        }
        let (low, top) = out.split_at_mut(out.len() - 1);
        mul_into(self.engine, low, a.0, b.0);
        with_scratch(low.len(), |term| {
            mul_into(self.engine, term, c.0, d.0);
            top[0] = add(low, term).into();
        });
    }
}

/// [`add`] or [`sub`].
type Merge = fn(&mut [u64], &[u64]) -> bool;

/// Limbs, beside their transform if products take one.
type Operand<'a> = (&'a [u64], &'a Option<Spectrum>);

/// A matrix whose entries are transformed once for all its products.
pub(super) struct Prepared<'a> {
    pub(super) matrix: Matrix,
    pub(super) products: Products<'a>,
    spectra: [[Option<Spectrum>; 2]; 2],
}

impl<'a> Prepared<'a> {
    pub(super) fn new(matrix: Matrix, products: Products<'a>) -> Self {
        let spectra = (matrix.0.each_ref()).map(|row| row.each_ref().map(|x| products.prepare(x)));
        Self {
            matrix,
            products,
            spectra,
        }
    }

    fn rows(&self) -> [[Operand<'_>; 2]; 2] {
        [0, 1].map(|i| [0, 1].map(|j| (&self.matrix.0[i][j][..], &self.spectra[i][j])))
    }

    /// self · `right`, where both have the same [`Products`] and fit them.
    pub(super) fn times(&self, right: &Self) -> Matrix {
        let len = self.matrix.len() + right.matrix.len();
        assert!(self.products.transform.is_none_or(|(_, most)| len <= most));
        let [top, bottom] = right.rows();
        let mut product = Matrix(self.rows().map(|[u, v]| {
            [0, 1].map(|j| {
                let mut entry = Vec::with_capacity(len + 3);
                entry.resize(len + 1, 0);
                self.products.dot(&mut entry, [u, top[j], v, bottom[j]]);
                entry
            })
        }));
        product.fit();
        product
    }

    /// Replaces `column` by self · `column`. Call [`Pair::fit`] next.
    pub(super) fn apply(&self, column: &mut Pair) {
        let len = column.len();
        (column.0.iter_mut()).for_each(|x| x.resize(len + self.matrix.len() + 1, 0));
        self.replace_low(self.rows(), column, len, [add, add]);
    }

    /// Replaces `pair` by self^-1 · `pair`, given the result `top` for all but the `low` lowest
    /// limbs. The matrix is shorter than that part was.
    pub(super) fn complete(&self, pair: &mut Pair, low: usize, top: Pair) {
        // The inverse of [[a, b], [c, d]] takes (x, y) to (dx - by, ay - cx). With the complement
        // z = B^low - 1 - y these are (dx + bz) - b(B^low - 1) and a(B^low - 1) - (cx + az).
        // The results fit, so carries out of the pair cancel.
        let [[a, b], [c, d]] = self.rows();
        (pair.0.iter_mut().zip(top.0)).for_each(|(x, top)| assign(&mut x[low..], &top));
        pair.0[1][..low].iter_mut().for_each(|limb| *limb = !*limb);
        self.replace_low([[d, b], [c, a]], pair, low, [add, sub]);
        let [x, y] = &mut pair.0;
        add(x, b.0);
        sub(&mut x[low..], b.0);
        sub(y, a.0);
        add(&mut y[low..], a.0);
        pair.fit();
    }

    /// Takes the `low` lowest limbs out of `pair`, multiplies that column by `rows`, and puts the
    /// results back by `merge`. It goes from the top down, in pieces that fit the transform.
    fn replace_low(&self, rows: [[Operand; 2]; 2], pair: &mut Pair, low: usize, merge: [Merge; 2]) {
        let (products, len) = (&self.products, self.matrix.len());
        let piece = products.transform.map_or(low, |(_, most)| most - len);
        for start in (0..low).step_by(piece).rev() {
            let end = low.min(start + piece);
            let sum_len = len + end - start + 1;
            with_scratch(2 * sum_len, |sums| {
                let [x, y] = pair.0.each_ref().map(|x| &x[start..end]);
                let (x, y) = ((x, &products.prepare(x)), (y, &products.prepare(y)));
                for (sum, [u, v]) in sums.chunks_mut(sum_len).zip(rows) {
                    products.dot(sum, [u, x, v, y]);
                }
                for ((x, sum), merge) in pair.0.iter_mut().zip(sums.chunks(sum_len)).zip(merge) {
                    x[start..end].fill(0);
                    merge(&mut x[start..], sum);
                }
            });
        }
    }
}
