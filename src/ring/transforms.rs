//! Reusable transforms, as a ring offers them to the generic algorithms.

use std::convert::Infallible;
use std::ops::Range;

use crate::ntt::Spectrum;

/// Transforms of one shape, for polynomials with coefficients `E`. No operand is longer than the
/// shape, and a spectrum serves only for transforms made with the same arguments.
pub trait Transforms<E> {
    /// Makes the tables now, so that shorter transforms share them and make none of their own.
    fn build_tables(&self) {}

    /// Transforms an operand.
    fn spectrum(&self, a: &[E]) -> Spectrum;

    /// The coefficients `range` of a · b.
    fn times(&self, a: &[E], b: &Spectrum, range: Range<usize>) -> Vec<E>;

    /// The coefficients `range` of the sum of the products of one or more pairs.
    fn sum_of_products(&self, pairs: &[[&Spectrum; 2]], range: Range<usize>) -> Vec<E>;

    /// [`Frame::halve`](crate::ntt::Frame::halve), unless it declines.
    fn halve(&self, _: [&mut [E]; 2], _odd: &mut dyn ExactSizeIterator<Item = bool>) -> bool {
        false
    }
}

/// For the rings that have none.
impl<E> Transforms<E> for Infallible {
    fn spectrum(&self, _: &[E]) -> Spectrum {
        match *self {}
    }

    fn times(&self, _: &[E], _: &Spectrum, _: Range<usize>) -> Vec<E> {
        match *self {}
    }

    fn sum_of_products(&self, _: &[[&Spectrum; 2]], _: Range<usize>) -> Vec<E> {
        match *self {}
    }
}
