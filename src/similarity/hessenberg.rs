//! The characteristic polynomial from Hessenberg's form, modulo any number.
//!
//! Where a pivot is not a unit, Euclid's algorithm on whole rows makes it divide its column.

use num_traits::Zero;

use crate::error::Result;
use crate::matrix::{Matrix, multiply};
use crate::poly::Poly;
use crate::ring::{Field, Integers};
use crate::view::{Update, View, ViewMut};

/// A square matrix under similarity transforms.
struct Similar<'a, R: Field> {
    ring: &'a R,
    rows: Vec<Vec<R::Elem>>,
}

impl<R: Field> Similar<'_, R> {
    /// Subtracts `q` times row `other` from row `pivot`, swaps the two, and undoes both on columns.
    fn euclid_step(&mut self, pivot: usize, other: usize, q: &R::Elem) {
        let (ring, (top, bottom)) = (self.ring, self.rows.split_at_mut(other));
        ring.add_scaled(&mut top[pivot], &bottom[0], &ring.neg(q));
        self.rows.swap(pivot, other);
        for row in &mut self.rows {
            row[other] = ring.add(&row[other], &ring.mul(q, &row[pivot]));
            row.swap(pivot, other);
        }
    }

    /// The multiples of row k + 1 that clear column k below it.
    fn multiples(&mut self, k: usize) -> Result<Vec<R::Elem>> {
        let (ring, pivot) = (self.ring, k + 1);
        loop {
            let below = self.rows[pivot + 1..].iter().map(|row| &row[k]);
            if let Ok(inverse) = ring.inv(&self.rows[pivot][k]) {
                return Ok(below.map(|c| ring.mul(c, &inverse)).collect());
            }
            let Some(first) = below.clone().position(|c| !ring.is_zero(c)) else {
                return Ok(Vec::new());
            };
            if ring.is_zero(&self.rows[pivot][k]) {
                self.euclid_step(pivot, pivot + 1 + first, &ring.zero());
                continue;
            }
            let (modulus, value) = (ring.characteristic(), ring.lift(&self.rows[pivot][k]));
            let common = Integers::with_engine(ring.engine()).gcd(&value, &modulus);
            let Some(distance) = below
                .clone()
                .position(|c| !(&*ring.lift(c) % &common).is_zero())
            else {
                let rest = ring.modulo(&(modulus / &common))?;
                let inverse = rest.inv(&rest.element(&(&*value / &common)))?;
                let inverse = rest.lift(&inverse);
                return Ok(below
                    .map(|c| ring.element(&(&*ring.lift(c) / &common * &*inverse)))
                    .collect());
            };
            // This leaves a pivot whose gcd with the modulus is smaller.
            let other = pivot + 1 + distance;
            while !ring.is_zero(&self.rows[other][k]) {
                let q = &*ring.lift(&self.rows[pivot][k]) / &*ring.lift(&self.rows[other][k]);
                self.euclid_step(pivot, other, &ring.element(&q));
            }
        }
    }

    fn clear_column(&mut self, k: usize) -> Result<()> {
        let (ring, multiples) = (self.ring, self.multiples(k)?);
        let (top, bottom) = self.rows.split_at_mut(k + 2);
        for (row, multiple) in bottom.iter_mut().zip(&multiples) {
            ring.add_scaled(&mut row[k..], &top[k + 1][k..], &ring.neg(multiple));
        }
        let (len, column) = (multiples.len(), &multiples[..]);
        for row in &mut self.rows {
            let (entry, rest) = row[k + 1..].split_at_mut(1);
            multiply(
                ring,
                ViewMut::new(entry, 1, 1),
                View::new(rest, 1, len),
                View::new(column, len, 1),
                Update::Add,
            );
        }
        Ok(())
    }
}

pub(super) fn charpoly<R: Field>(a: &Matrix<R>) -> Result<Poly<R>> {
    let (ring, n) = (a.ring(), a.rows());
    let mut h = Similar {
        ring,
        rows: (0..n).map(|i| a.view().row(i).to_vec()).collect(),
    };
    (0..n.saturating_sub(2)).try_for_each(|k| h.clear_column(k))?;
    // The polynomial of each leading block, by expansion along its last column.
    let mut leading = vec![vec![ring.one()]];
    for k in 0..n {
        let (mut next, mut path) = (
            [&[ring.zero()], &leading[k][..]].concat(),
            ring.neg(&ring.one()),
        );
        for i in (0..=k).rev() {
            ring.add_scaled(&mut next, &leading[i], &ring.mul(&path, &h.rows[i][k]));
            path = ring.mul(&path, &h.rows[i][i.saturating_sub(1)]);
        }
        leading.push(next);
    }
    Ok(Poly::from_canonical(ring, leading.swap_remove(n)))
}
