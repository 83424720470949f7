//! Polynomials over F_q as polynomials over F_p, by Kronecker's substitution: with 2k - 1 places
//! for each coefficient, products of coefficients do not meet. Von zur Gathen and Gerhard, *Modern
//! Computer Algebra*, section 8.4.

use std::ops::Range;

use super::FqElement;
use super::arithmetic::Reusable;
use crate::ntt::{Shape, Spectrum};
use crate::product::Window;
use crate::ring::{Ring, Transforms};

/// Coefficient i of element j stands at j · `element` + i · `coefficient`. One of them is 1.
#[derive(Clone, Copy)]
pub(super) struct Steps {
    pub(super) element: usize,
    pub(super) coefficient: usize,
}

impl Steps {
    /// The coefficients of an element are neighbours.
    pub(super) fn slots(element: usize) -> Self {
        Self {
            element,
            coefficient: 1,
        }
    }

    /// The coefficients of one degree are.
    pub(super) fn planes(coefficient: usize) -> Self {
        Self {
            element: 1,
            coefficient,
        }
    }
}

pub(super) type Scalar<C> = <<C as Coordinates>::Base as Ring>::Elem;

/// A field of degree k whose elements convert in bulk to and from those of its prime field.
pub(super) trait Coordinates: Clone + Send + Sync + 'static {
    type Base: Ring;

    fn base(&self) -> &Self::Base;
    fn degree(&self) -> usize;
    /// Writes the k coefficients of each element, over zeros.
    fn spread(&self, elements: &[FqElement], out: &mut [Scalar<Self>], steps: Steps);
    /// The residues of `count` polynomials of 2k - 1 coefficients.
    fn gather(&self, wide: &[Scalar<Self>], count: usize, steps: Steps) -> Vec<FqElement>;
}

fn substituted<C: Coordinates>(field: &C, a: &[FqElement], step: usize) -> Vec<Scalar<C>> {
    let len = (a.len() * step).saturating_sub(step - field.degree());
    let mut out = vec![field.base().zero(); len];
    field.spread(a, &mut out, Steps::slots(step));
    out
}

/// The coefficients `range` of a · b.
pub(super) fn product<C: Coordinates>(
    field: &C,
    a: &[FqElement],
    b: &[FqElement],
    range: Range<usize>,
) -> Vec<FqElement> {
    let (Window { long, short, range }, step) = (Window::new(a, b, range), 2 * field.degree() - 1);
    let (first, places) = (
        substituted(field, long, step),
        range.start * step..range.end * step,
    );
    let wide = match std::ptr::eq(long, short) {
        true => field.base().product(&first, &first, places),
        false => (field.base()).product(&first, &substituted(field, short, step), places),
    };
    field.gather(&wide, range.len(), Steps::slots(step))
}

/// The prime field's transforms, on substituted operands.
struct Substituted<'a, C, T> {
    field: &'a C,
    step: usize,
    inner: T,
}

pub(super) fn transforms<C: Coordinates>(
    field: &C,
    shape: Shape,
    terms: usize,
    size: usize,
) -> Option<Reusable<'_>> {
    let (base, k) = (field.base(), field.degree());
    if size < base.engine().cutoffs().extension.reuse {
        return None;
    }
    // A period must stay a power of two.
    let (step, shape) = match (shape, 2 * k - 1) {
        (Shape::Linear(len), step) => (step, Shape::Linear(len * step)),
        (Shape::Cyclic(len), least) => {
            let step = least.next_power_of_two();
            (step, Shape::Cyclic(Shape::period(len) * step))
        }
    };
    let inner = base.transforms(shape, terms * k, size * step)?;
    Some(Box::new(Substituted { field, step, inner }))
}

impl<C: Coordinates, T: Transforms<Scalar<C>>> Substituted<'_, C, T> {
    fn read(
        &self,
        range: Range<usize>,
        places: impl FnOnce(Range<usize>) -> Vec<Scalar<C>>,
    ) -> Vec<FqElement> {
        let wide = places(range.start * self.step..range.end * self.step);
        (self.field).gather(&wide, range.len(), Steps::slots(self.step))
    }
}

impl<C: Coordinates, T: Transforms<Scalar<C>>> Transforms<FqElement> for Substituted<'_, C, T> {
    fn build_tables(&self) {
        self.inner.build_tables();
    }

    fn spectrum(&self, a: &[FqElement]) -> Spectrum {
        self.inner.spectrum(&substituted(self.field, a, self.step))
    }

    fn times(&self, a: &[FqElement], b: &Spectrum, range: Range<usize>) -> Vec<FqElement> {
        let a = substituted(self.field, a, self.step);
        self.read(range, |places| self.inner.times(&a, b, places))
    }

    fn sum_of_products(&self, pairs: &[[&Spectrum; 2]], range: Range<usize>) -> Vec<FqElement> {
        self.read(range, |places| self.inner.sum_of_products(pairs, places))
    }
}
