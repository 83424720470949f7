//! What each kind of field supplies. Only `owns` takes elements that are not canonical.

use std::ops::Range;

use super::FqElement;
use crate::ntt::{Shape, Spectrum};
use crate::ring::{MatrixKernel, Transforms};

pub(super) type Kernel = Box<dyn MatrixKernel<FqElement>>;
pub(super) type Reusable<'a> = Box<dyn Transforms<FqElement> + 'a>;

/// The methods are those of [`Ring`](crate::Ring) with the same names.
pub(super) trait Arithmetic: Send + Sync {
    /// Whether `a` is canonical.
    fn owns(&self, a: &FqElement) -> bool;
    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement;
    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement;
    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement;
    /// `a` is not zero.
    fn inv(&self, a: &FqElement) -> FqElement;
    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement>;
    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Kernel>;

    fn owns_all(&self, values: &[FqElement]) -> bool {
        values.iter().all(|a| self.owns(a))
    }

    fn add_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.add(x, y));
    }

    fn sub_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.sub(x, y));
    }

    fn scale_assign(&self, a: &mut [FqElement], c: &FqElement) {
        a.iter_mut().for_each(|x| *x = self.mul(x, c));
    }

    fn mul_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.mul(x, y));
    }

    fn add_scaled(&self, a: &mut [FqElement], b: &[FqElement], c: &FqElement) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.add(x, &self.mul(y, c)));
    }

    /// The slices are not empty.
    fn reversed_dot(&self, a: &[FqElement], b: &[FqElement]) -> FqElement {
        self.product(a, b, a.len() - 1..a.len()).swap_remove(0)
    }

    fn transforms(&self, _shape: Shape, _terms: usize, _size: usize) -> Option<Reusable<'_>> {
        None
    }
}

impl Transforms<FqElement> for Reusable<'_> {
    fn build_tables(&self) {
        (**self).build_tables();
    }

    fn spectrum(&self, a: &[FqElement]) -> Spectrum {
        (**self).spectrum(a)
    }

    fn times(&self, a: &[FqElement], b: &Spectrum, range: Range<usize>) -> Vec<FqElement> {
        (**self).times(a, b, range)
    }

    fn sum_of_products(&self, pairs: &[[&Spectrum; 2]], range: Range<usize>) -> Vec<FqElement> {
        (**self).sum_of_products(pairs, range)
    }
}
