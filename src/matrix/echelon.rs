//! The kernel of a matrix, by Gauss-Jordan elimination on blocks of rows.

use super::RightFactor;
use crate::error::Result;
use crate::ring::Field;

/// The rows that are eliminated among themselves; all other work is matrix products.
const BLOCK: usize = if cfg!(test) { 5 } else { 48 };

/// Rows that are 1 in their own pivot's column and 0 in those of the others.
struct Reduced<E> {
    rows: Vec<E>,
    pivots: Vec<usize>,
}

impl<E: Clone> Reduced<E> {
    /// A basis of the space that the rows of `block` span.
    fn new<R: Field<Elem = E>>(ring: &R, block: &mut [E], columns: usize) -> Result<Self> {
        let (mut rows, mut pivots) = (Vec::new(), Vec::<usize>::new());
        for row in block.chunks_mut(columns) {
            for (known, &pivot) in rows.chunks(columns).zip(&pivots) {
                ring.add_scaled(row, known, &ring.neg(&row[pivot]));
            }
            let Some(pivot) = row.iter().position(|c| !ring.is_zero(c)) else {
                continue;
            };
            ring.scale_assign(row, &ring.inv(&row[pivot])?);
            for known in rows.chunks_mut(columns) {
                ring.add_scaled(known, row, &ring.neg(&known[pivot]));
            }
            rows.extend_from_slice(row);
            pivots.push(pivot);
        }
        Ok(Self { rows, pivots })
    }

    /// Subtracts multiples of these rows from `others`, to clear the pivots' columns.
    fn clear<R: Field<Elem = E>>(&self, ring: &R, others: &mut [E], columns: usize) {
        let multiples: Vec<_> = (others.chunks(columns))
            .flat_map(|row| self.pivots.iter().map(|&pivot| ring.neg(&row[pivot])))
            .collect();
        let rows = RightFactor::new(ring, &self.rows, columns);
        rows.add_product(ring, others, &multiples, self.pivots.len());
    }
}

/// A basis of the vectors v with a · v = 0, for a matrix of one or more columns.
pub(crate) fn kernel<R: Field>(
    ring: &R,
    mut a: Vec<R::Elem>,
    columns: usize,
) -> Result<Vec<Vec<R::Elem>>> {
    // The reduced rows gather at the top of `a`.
    let mut pivots = Vec::new();
    for start in (0..a.len()).step_by(BLOCK * columns) {
        let (end, done) = (a.len().min(start + BLOCK * columns), pivots.len() * columns);
        let block = Reduced::new(ring, &mut a[start..end], columns)?;
        block.clear(ring, &mut a[..done], columns);
        block.clear(ring, &mut a[end..], columns);
        a[done..][..block.rows.len()].clone_from_slice(&block.rows);
        pivots.extend(block.pivots);
    }
    let solution = |free: usize| {
        let mut v = vec![ring.zero(); columns];
        v[free] = ring.one();
        (a.chunks(columns).zip(&pivots)).for_each(|(row, &pivot)| v[pivot] = ring.neg(&row[free]));
        v
    };
    Ok((0..columns)
        .filter(|j| !pivots.contains(j))
        .map(solution)
        .collect())
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::Zn;
    use crate::testing::{PRIMES, for_each_route, residues};

    #[test]
    fn the_kernel_is_annihilated_and_has_the_right_dimension() {
        for_each_route(40, |engine, rng| {
            let p = *PRIMES.choose(rng).unwrap();
            let ring = &Zn::with_engine(p, engine).unwrap();
            let [rows, columns] = [(); 2].map(|()| rng.random_range(1..30));
            let rank = rng.random_range(1..=rows.min(columns));
            // Each factor holds an identity, so the product has this rank.
            let (mut left, mut right) = (
                residues(rng, p, rows * rank),
                residues(rng, p, rank * columns),
            );
            for (i, j) in (0..rank * rank).map(|at| (at / rank, at % rank)) {
                left[(rows - 1 - i) * rank + j] = (i == j).into();
                right[i * columns + columns - 1 - j] = (i == j).into();
            }
            let a = RightFactor::new(ring, &right, columns).product(ring, &left, rank);
            let basis = kernel(ring, a.clone(), columns).unwrap();
            assert_eq!(basis.len(), columns - rank);
            for v in &basis {
                assert!(a.chunks(columns).all(|row| ring.vectors().dot(row, v) == 0));
                let is_own =
                    |j: usize| v[j] != 0 && basis.iter().filter(|w| w[j] != 0).count() == 1;
                assert!((0..columns).any(is_own));
            }
        });
    }
}
