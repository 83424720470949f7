//! Products by a matrix that is prepared once.

use crate::ring::{MatrixKernel, Ring};
use crate::view::View;

/// A matrix kept as the right factor of products.
pub(crate) struct RightFactor<R: Ring> {
    columns: usize,
    entries: Entries<R::Elem>,
}

enum Entries<E> {
    Packed(Box<dyn MatrixKernel<E>>),
    /// For a ring without a kernel. Rows may lack their last zeros.
    Rows(Vec<Vec<E>>),
}

/// The transpose of a matrix with this many columns.
pub(crate) fn transposed<E: Clone>(a: &[E], columns: usize) -> Vec<E> {
    View::new(a, a.len() / columns.max(1), columns).transposed()
}

/// Transposes a square matrix of order `n` where it stands.
pub(crate) fn transpose_square<E>(a: &mut [E], n: usize) {
    /// The rows of a band share the lines of their mirror image.
    const BAND: usize = 8;
    for first in (0..n).step_by(BAND) {
        for j in first + 1..n {
            for i in first..j.min(first + BAND) {
                a.swap(i * n + j, j * n + i);
            }
        }
    }
}

impl<R: Ring> RightFactor<R> {
    /// The zero matrix.
    pub(crate) fn zero(ring: &R, rows: usize, columns: usize) -> Self {
        let entries = (ring.packed_matrix(rows, columns))
            .map_or_else(|| Entries::Rows(vec![Vec::new(); rows]), Entries::Packed);
        Self { columns, entries }
    }

    /// The matrix with these entries, in one or more columns.
    pub(crate) fn new(ring: &R, entries: &[R::Elem], columns: usize) -> Self {
        let mut matrix = Self::zero(ring, entries.len() / columns, columns);
        (entries.chunks(columns).enumerate()).for_each(|(i, row)| matrix.set_row(i, row));
        matrix
    }

    /// Sets row `i` to these entries, then zeros.
    pub(crate) fn set_row(&mut self, i: usize, row: &[R::Elem]) {
        match &mut self.entries {
            Entries::Packed(packed) => packed.set_row(i, row),
            Entries::Rows(rows) => rows[i] = row.to_vec(),
        }
    }

    /// out += a · the first `inner` rows of this matrix, where `a` has `inner` columns.
    pub(crate) fn add_product(&self, ring: &R, out: &mut [R::Elem], a: &[R::Elem], inner: usize) {
        match &self.entries {
            Entries::Packed(packed) => packed.add_product(out, a, inner),
            Entries::Rows(rows) => {
                for (out, a) in (out.chunks_mut(self.columns.max(1))).zip(a.chunks(inner.max(1))) {
                    (rows.iter().zip(a)).for_each(|(row, c)| ring.add_scaled(out, row, c));
                }
            }
        }
    }

    /// a · the first `inner` rows of this matrix, where `a` has `inner` columns, at least one.
    pub(crate) fn product(&self, ring: &R, a: &[R::Elem], inner: usize) -> Vec<R::Elem> {
        let mut out = vec![ring.zero(); a.len() / inner * self.columns];
        self.add_product(ring, &mut out, a, inner);
        out
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::testing::{for_each_route, moduli, residues};
    use crate::{BigInt, Integers, Zn};

    #[test]
    fn the_kernel_matches_the_definition() {
        let moduli = moduli();
        for_each_route(200, |engine, rng| {
            let n = *moduli.choose(rng).unwrap();
            let ring = &Zn::with_engine(n, engine).unwrap();
            let [rows, inner, columns] = [36, 90, 40].map(|most| rng.random_range(1..most));
            let (a, b) = (
                residues(rng, n, rows * inner),
                residues(rng, n, (inner + 2) * columns),
            );
            let mut out = residues(rng, n, rows * columns);
            let entry = |(at, &old): (usize, &u64)| {
                let terms = a[at / columns * inner..][..inner]
                    .iter()
                    .zip(b.chunks(columns));
                terms.fold(old, |sum, (x, row)| {
                    ring.word().mul_add(*x, row[at % columns], sum)
                })
            };
            let expected: Vec<_> = out.iter().enumerate().map(entry).collect();
            RightFactor::new(ring, &b, columns).add_product(ring, &mut out, &a, inner);
            assert_eq!(out, expected, "modulo {n}");
        });
    }

    #[test]
    fn a_ring_without_a_kernel_multiplies_by_rows() {
        let (z, a) = (
            &Integers::new().unwrap(),
            [1, 2, 3, 4, 5, -6].map(BigInt::from),
        );
        let gram = RightFactor::new(z, &transposed(&a, 3), 2).product(z, &a, 3);
        assert_eq!(gram, [14, -4, -4, 77].map(BigInt::from));
    }
}
