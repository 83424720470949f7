//! The choice of a product modulo a long integer.

use std::ops::Range;

use num_bigint::BigInt;

use super::BigZn;
use crate::ntt::Spectrum;
use crate::product::Window;
use crate::residue::{BigResidue, Frames, PackedMatrix};
use crate::ring::{MatrixKernel, Ring, Transforms};
use crate::view::{Update, View, ViewMut};

/// Fewer products of residues than this leave the lanes of a vector too empty.
pub(super) const FEW: usize = 4;

fn lifted<'a>(a: impl IntoIterator<Item = &'a BigResidue>) -> Vec<BigInt> {
    a.into_iter().map(BigInt::from).collect()
}

impl BigZn {
    /// The cutoff for this ring's length of modulus.
    #[inline]
    pub(super) fn by_length(&self, [short, long]: [usize; 2]) -> usize {
        match self.scalars().limbs().len() {
            ..=8 => short,
            _ => long,
        }
    }

    /// The length of the shorter operand from which a product is multi-modular.
    #[inline]
    pub(super) fn modular_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().residue;
        self.by_length([c.short_product, c.long_product])
    }

    pub(super) fn choose_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        let cutoff = match self.sliced() {
            Some(_) => self.modular_cutoff(),
            None => FEW,
        };
        match window.size() < cutoff {
            true => self.schoolbook_product(window),
            false => self.transform_product(window),
        }
    }

    pub(super) fn schoolbook_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        if window.range.len() > 1
            && window.range.len() * window.short.len() >= FEW
            && let Some(sliced) = self.sliced()
        {
            return sliced.schoolbook(window);
        }
        let coefficient = |at: usize| {
            let terms = window.terms(at, 1);
            let long = &window.long[at + 1 - terms.end..=at - terms.start];
            self.reversed_dot(&window.short[terms], long)
        };
        window.range.clone().map(coefficient).collect()
    }

    /// Past the reach of the tables, it is the product over Z.
    pub(super) fn transform_product(&self, window: &Window<BigResidue>) -> Vec<BigResidue> {
        if let Some(sliced) = self.sliced().filter(|m| m.allows(window.full_len())) {
            return sliced.modular_product(window);
        }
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
        if let Some(sliced) = self.sliced() {
            // Conversions cost as the entries do, so it is the harmonic mean that counts.
            let reciprocals: f64 = [a.rows, b.rows, b.columns]
                .map(|n| 1.0 / n as f64)
                .iter()
                .sum();
            return match 3.0 < reciprocals * self.engine().cutoffs().residue.matrix as f64 {
                true => sliced.direct_matrix_product(out, [a, b], update),
                false => sliced.modular_matrix_product(out, [a, b], update),
            };
        }
        let [left, right] = [&a, &b].map(|a| lifted((0..a.rows).flat_map(|i| a.row(i))));
        let mut product = vec![BigInt::ZERO; a.rows * b.columns];
        self.integers().matrix_product(
            ViewMut::new(&mut product, a.rows, b.columns),
            View::new(&left, a.rows, a.columns),
            View::new(&right, b.rows, b.columns),
            Update::Set,
        );
        for (i, row) in product.chunks(b.columns).enumerate() {
            for (entry, value) in out.row_mut(i).iter_mut().zip(row) {
                self.scalars().update(entry, &self.element(value), update);
            }
        }
    }
}

impl Transforms<BigResidue> for Frames<'_> {
    fn build_tables(&self) {
        self.build_tables();
    }

    fn spectrum(&self, a: &[BigResidue]) -> Spectrum {
        self.spectrum(a)
    }

    fn times(&self, a: &[BigResidue], b: &Spectrum, range: Range<usize>) -> Vec<BigResidue> {
        self.times(a, b, range)
    }

    fn sum_of_products(&self, pairs: &[[&Spectrum; 2]], range: Range<usize>) -> Vec<BigResidue> {
        self.sum_of_products(pairs, range)
    }
}

impl MatrixKernel<BigResidue> for PackedMatrix {
    fn set_row(&mut self, i: usize, row: &[BigResidue]) {
        self.set_row(i, row);
    }

    fn add_product(&self, out: &mut [BigResidue], a: &[BigResidue], inner: usize) {
        self.add_product(out, a, inner);
    }
}
