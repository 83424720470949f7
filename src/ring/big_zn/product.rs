//! The choice of a product modulo a long integer.

use num_bigint::BigInt;

use super::BigZn;
use crate::product::Window;
use crate::residue::BigResidue;
use crate::ring::Ring;
use crate::view::{Update, View, ViewMut};

fn lifted(a: &[BigResidue]) -> Vec<BigInt> {
    a.iter().map(BigInt::from).collect()
}

impl BigZn {
    pub(super) fn choose_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        match window.size() {
            ..=2 => self.schoolbook_product(window),
            _ => self.transform_product(window),
        }
    }

    pub(super) fn schoolbook_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        let coefficient = |at: usize| {
            let terms = window.terms(at, 1);
            let long = &window.long[at + 1 - terms.end..=at - terms.start];
            self.reversed_dot(&window.short[terms], long)
        };
        window.range.clone().map(coefficient).collect()
    }

    pub(super) fn transform_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        let (z, long, range) = (self.integers(), lifted(window.long), window.range.clone());
        let product = match std::ptr::eq(window.long, window.short) {
            true => z.product(&long, &long, range),
            false => z.product(&long, &lifted(window.short), range),
        };
        product.into_iter().map(|c| self.element(&c)).collect()
    }

    pub(super) fn choose_matrix_product(
        &self,
        mut out: ViewMut<BigResidue>,
        [a, b]: [View<BigResidue>; 2],
        update: Update,
    ) {
        let (left, right) = (lifted(&a.to_vec()), lifted(&b.to_vec()));
        let mut product = vec![BigInt::ZERO; a.rows * b.columns];
        self.integers().matrix_product(
            ViewMut::new(&mut product, a.rows, b.columns),
            View::new(&left, a.rows, a.columns),
            View::new(&right, b.rows, b.columns),
            Update::Set,
        );
        for (i, row) in product.chunks(b.columns).enumerate() {
            for (entry, value) in out.row_mut(i).iter_mut().zip(row) {
                self.scalars().update(entry, self.element(value), update);
            }
        }
    }
}
