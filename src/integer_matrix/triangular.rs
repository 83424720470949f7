//! Lattices of full rank in Hermite form.
//!
//! Most pivots of a typical form are 1, and the rest of such a column is 0. Only the other columns
//! are stored, and every cost goes with their number.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{IntegerMatrix, quotient};
use crate::engine::Engine;
use crate::error::Result;
use crate::integer::{div_rem, gcd, mul, rem, xgcd};
use crate::matrix::Matrix;
use crate::ring::{Integers, Ring};

/// An upper triangular basis with positive pivots, each larger than the entries above it, which are
/// not negative.
pub(super) struct Triangle<'a> {
    z: &'a Integers,
    /// The columns whose pivots are not 1.
    columns: Vec<usize>,
    /// Each row's entries in those.
    rows: Vec<Vec<BigInt>>,
}

/// a += c·b.
fn add_scaled(engine: &Engine, a: &mut [BigInt], b: &[BigInt], c: &BigInt) {
    if !c.is_zero() {
        crate::tasks::checkpoint(32 * a.len());
        for (x, y) in a.iter_mut().zip(b).filter(|(_, y)| !y.is_zero()) {
            *x += mul(engine, y, c);
        }
    }
}

impl<'a> Triangle<'a> {
    /// A form from its parts, which are reduced already.
    pub(super) fn new(z: &'a Integers, columns: Vec<usize>, rows: Vec<Vec<BigInt>>) -> Self {
        Self { z, columns, rows }
    }

    pub(super) fn identity(z: &'a Integers, order: usize) -> Self {
        Self::new(z, Vec::new(), vec![Vec::new(); order])
    }

    /// The multiples of a positive integer.
    pub(super) fn scalar(z: &'a Integers, order: usize, value: &BigInt) -> Self {
        let mut rows = vec![vec![BigInt::ZERO; order]; order];
        (0..order).for_each(|i| rows[i][i] = value.clone());
        Self::new(z, (0..order).collect(), rows)
    }

    /// The vectors v for which v·`numerators` is a multiple of the positive `denominator`.
    pub(super) fn annihilator(
        z: &'a Integers,
        numerators: &[BigInt],
        denominator: &BigInt,
    ) -> Self {
        // From the right, `common` is the gcd of the denominator and the numerators so far. A column
        // that lowers it is kept with the new gcd, its pivot, and the inverse of numerator / gcd.
        let (engine, mut common, mut steps) = (z.engine(), denominator.clone(), Vec::new());
        for (j, numerator) in numerators.iter().enumerate().rev() {
            if common.is_one() {
                break;
            }
            let (g, inverse, _) = xgcd(engine, &rem(engine, numerator, &common), &common);
            if g != common {
                steps.insert(0, (j, g.clone(), quotient(engine, &common, &g), inverse));
                common = g;
            }
        }
        let row = |(i, numerator): (usize, &BigInt)| {
            let (mut missing, mut row) = (-numerator, Vec::with_capacity(steps.len()));
            for (j, common, pivot, inverse) in &steps {
                if *j < i {
                    row.push(BigInt::ZERO);
                } else if *j == i {
                    missing = mul(engine, &missing, pivot);
                    row.push(pivot.clone());
                } else {
                    let share = quotient(engine, &missing, common);
                    let entry = rem(engine, &mul(engine, &share, inverse), pivot);
                    if row.len() + 1 < steps.len() {
                        missing -= mul(engine, &entry, &numerators[*j]);
                    }
                    row.push(entry);
                }
            }
            row
        };
        let rows = numerators.iter().enumerate().map(row).collect();
        Self::new(z, steps.iter().map(|step| step.0).collect(), rows)
    }

    fn pivot(&self, t: usize) -> &BigInt {
        &self.rows[self.columns[t]][t]
    }

    /// The determinant.
    pub(super) fn index(&self) -> BigInt {
        let pivots = (0..self.columns.len()).map(|t| self.pivot(t));
        pivots.fold(BigInt::ONE, |product, pivot| self.z.mul(&product, pivot))
    }

    /// Reduces every row by those below it, and drops the columns whose pivots have become 1.
    fn normalize(&mut self) {
        let engine = self.z.engine();
        for i in (0..self.rows.len()).rev() {
            let mut row = std::mem::take(&mut self.rows[i]);
            for t in self.columns.partition_point(|&j| j <= i)..row.len() {
                if !row[t].is_zero() {
                    let (below, multiple);
                    (multiple, row[t]) = div_rem(engine, &row[t], self.pivot(t));
                    below = &self.rows[self.columns[t]][t + 1..];
                    add_scaled(engine, &mut row[t + 1..], below, &-multiple);
                }
            }
            self.rows[i] = row;
        }
        let kept = Vec::from_iter((0..self.columns.len()).map(|t| !self.pivot(t).is_one()));
        fn keep<T>(list: &mut Vec<T>, kept: &[bool]) {
            let mut kept = kept.iter();
            list.retain(|_| kept.next() == Some(&true));
        }
        keep(&mut self.columns, &kept);
        self.rows.iter_mut().for_each(|row| keep(row, &kept));
    }

    /// What is left of these vectors in the stored columns, once the rows whose pivots are 1 have
    /// cleared the others. It has a column for each vector.
    fn remainders(&self, vectors: &IntegerMatrix) -> Result<IntegerMatrix> {
        let (n, count) = (self.rows.len(), self.columns.len());
        let mut weights = Vec::with_capacity(count * n);
        for t in 0..count {
            weights.extend(self.rows.iter().map(|row| -&row[t]));
            for (other, &j) in self.columns.iter().enumerate() {
                weights[t * n + j] = u8::from(other == t).into();
            }
        }
        Matrix::from_canonical(self.z, count, n, weights).try_mul(&vectors.transpose())
    }

    /// Adds the rows of `vectors` to the lattice, which holds the multiples of `modulus`.
    pub(super) fn extend(&mut self, vectors: &IntegerMatrix, modulus: &BigInt) -> Result<()> {
        // Each batch may leave fewer columns and a smaller modulus for the next.
        let (engine, all, mut first) = (self.z.engine(), Vec::from_iter(0..self.rows.len()), 0);
        while first < vectors.rows() && !self.columns.is_empty() {
            let batch = Vec::from_iter(first..vectors.rows().min(2 * first + 2));
            let modulus = gcd(engine, modulus, &self.index());
            let remainders = self.remainders(&vectors.select(&batch, &all))?.transpose();
            for row in remainders.entries().chunks(self.columns.len()) {
                self.insert(row.to_vec(), &modulus);
            }
            self.normalize();
            first += batch.len();
        }
        Ok(())
    }

    /// Clears a vector that is 0 outside the stored columns, by unimodular steps.
    fn insert(&mut self, mut vector: Vec<BigInt>, modulus: &BigInt) {
        let engine = self.z.engine();
        for (t, &j) in self.columns.iter().enumerate() {
            let (row, entry) = (&mut self.rows[j], rem(engine, &vector[t], modulus));
            let (multiple, rest) = div_rem(engine, &entry, &row[t]);
            if rest.is_zero() {
                add_scaled(engine, &mut vector[t + 1..], &row[t + 1..], &-multiple);
                continue;
            }
            let (g, u, v) = xgcd(engine, &row[t], &entry);
            let [a, b] = [&row[t], &-entry].map(|x| quotient(engine, x, &g));
            for (x, y) in row.iter_mut().zip(&mut vector).skip(t + 1) {
                let combine = |c, d| rem(engine, &(mul(engine, c, x) + mul(engine, d, y)), modulus);
                (*x, *y) = (combine(&u, &v), combine(&b, &a));
            }
            row[t] = g;
        }
    }

    /// The coordinates in this basis of the rows of `vectors`, which lie in the lattice.
    pub(super) fn coordinates(&self, vectors: &IntegerMatrix) -> Result<IntegerMatrix> {
        let (engine, n) = (self.z.engine(), self.rows.len());
        let (remainders, mut entries) = (self.remainders(vectors)?, vectors.entries().to_vec());
        for (i, row) in entries.chunks_mut(n).enumerate() {
            let rest = remainders.entries().iter().skip(i).step_by(vectors.rows());
            let mut rest = Vec::from_iter(rest.cloned());
            for (t, &j) in self.columns.iter().enumerate() {
                row[j] = quotient(engine, &rest[t], self.pivot(t));
                add_scaled(
                    engine,
                    &mut rest[t + 1..],
                    &self.rows[j][t + 1..],
                    &-&row[j],
                );
            }
        }
        Ok(Matrix::from_canonical(self.z, vectors.rows(), n, entries))
    }

    /// The form of self · `right`.
    pub(super) fn times(self, right: Self) -> Self {
        let mut columns = [&self.columns[..], &right.columns].concat();
        columns.sort_unstable();
        columns.dedup();
        let wide = Vec::from_iter((0..self.rows.len()).map(|i| right.entries(i, &columns)));
        let row = |(i, weights): (usize, &Vec<BigInt>)| {
            let mut row = match self.columns.contains(&i) {
                true => vec![BigInt::ZERO; columns.len()],
                false => wide[i].clone(),
            };
            for (weight, &k) in weights.iter().zip(&self.columns) {
                add_scaled(self.z.engine(), &mut row, &wide[k], weight);
            }
            row
        };
        let rows = self.rows.iter().enumerate().map(row).collect();
        let mut product = Self::new(self.z, columns, rows);
        product.normalize();
        product
    }

    /// The entries of row `i` in these columns, which ascend and include the stored ones.
    fn entries(&self, i: usize, columns: &[usize]) -> Vec<BigInt> {
        let mut stored = self.columns.iter().zip(&self.rows[i]).peekable();
        let entry = |&j: &usize| match stored.next_if(|(column, _)| **column == j) {
            Some((_, entry)) => entry.clone(),
            None => u8::from(i == j).into(),
        };
        columns.iter().map(entry).collect()
    }

    /// The whole basis.
    pub(super) fn into_matrix(self) -> IntegerMatrix {
        let (n, mut entries) = (self.rows.len(), Vec::new());
        entries.resize(n * n, BigInt::ZERO);
        for (i, row) in self.rows.into_iter().enumerate() {
            entries[i * n + i] = BigInt::ONE;
            (self.columns.iter().zip(row)).for_each(|(&j, x)| entries[i * n + j] = x);
        }
        Matrix::from_canonical(self.z, n, n, entries)
    }

    /// The rows and columns whose pivots are not 1.
    pub(super) fn core(&self) -> IntegerMatrix {
        let entries = self
            .columns
            .iter()
            .flat_map(|&j| self.rows[j].iter().cloned());
        let order = self.columns.len();
        Matrix::from_canonical(self.z, order, order, entries.collect())
    }
}
