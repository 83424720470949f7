//! The choice of a product modulo a word.

use std::ops::Range;

use super::{Ring, Transforms, Zn, karatsuba};
use crate::ntt::{Convolver, Frame, Shape, Spectrum};
use crate::product::{self, Window};
use crate::tasks;
use crate::word::Width;

impl Zn {
    /// The cutoff for this ring's width of modulus.
    #[inline]
    pub(super) fn by_width(&self, [narrow, medium, wide]: [usize; 3]) -> usize {
        match self.vectors().reducer.width {
            Width::Narrow => narrow,
            Width::Medium => medium,
            Width::Wide => wide,
        }
    }

    /// The same, or `fourier` if transforms of moderate length take one prime.
    #[inline]
    pub(super) fn by_transform(&self, fourier: usize, others: [usize; 3]) -> usize {
        match self.convolver().is_cheap() {
            true => fourier,
            false => self.by_width(others),
        }
    }

    /// The length of the shorter operand from which the transform is the fastest product.
    #[inline]
    pub(super) fn transform_cutoff(&self, terms: usize) -> usize {
        let c = &self.engine().cutoffs().product;
        if product::packs_for_schoolbook(self.word(), terms) {
            c.packed_transform
        } else if terms >= c.one_prime_transform && self.convolver().takes_one_prime(terms) {
            c.one_prime_transform
        } else {
            self.by_width([c.narrow_transform, c.medium_transform, c.wide_transform])
        }
    }

    /// The coefficients `range` of the product, if straight-line code is the fastest way to them.
    #[inline(always)]
    pub(super) fn tiny_product(
        &self,
        a: &[u64],
        b: &[u64],
        range: &Range<usize>,
    ) -> Option<Vec<u64>> {
        let (c, len) = (&self.engine().cutoffs().product, a.len().max(b.len()));
        if len > product::TINY
            || range.start > 0
            || len >= self.by_width([c.narrow_loops, c.medium_loops, c.wide_loops])
        {
            return None;
        }
        let mut product = product::tiny_product(self.word(), a, b).into_vec();
        product.truncate(range.end);
        Some(product)
    }

    #[inline]
    pub(super) fn choose_product(&self, window: &Window<u64>) -> Vec<u64> {
        let size = window.size();
        match size < self.engine().cutoffs().product.subquadratic && !self.packs_bits(size) {
            true => self.schoolbook_product(window),
            false => self.choose_long_product(window),
        }
    }

    /// Short products do not pay for this function's frame.
    #[inline(never)]
    fn choose_long_product(&self, window: &Window<u64>) -> Vec<u64> {
        let (size, terms) = (window.size(), window.short.len());
        if self.packs_bits(size) {
            self.carryless_product(window)
        } else if window.worth() >= self.transform_cutoff(window.worth()) {
            self.transform_product(window)
        } else if size >= self.karatsuba_cutoff()
            && window.range.len() == window.full_len()
            && !product::packs_for_schoolbook(self.word(), terms)
        {
            karatsuba(self, window.long, window.short, |a, b| {
                self.full_product(a, b)
            })
        } else {
            tasks::checkpoint(size * window.range.len());
            self.schoolbook_product(window)
        }
    }

    #[inline]
    pub(super) fn schoolbook_product(&self, window: &Window<u64>) -> Vec<u64> {
        let (c, terms) = (&self.engine().cutoffs().product, window.short.len());
        let least = self.by_width([c.narrow_vectors, c.medium_vectors, c.wide_vectors]);
        if terms.saturating_mul(window.long.len()) < least {
            product::scalar_schoolbook(self.vectors(), window)
        } else if terms >= c.packed && product::packs_for_schoolbook(self.word(), terms) {
            product::packed_schoolbook(self.vectors(), window)
        } else {
            product::schoolbook(self.vectors(), window)
        }
    }

    pub(super) fn transform_product(&self, window: &Window<u64>) -> Vec<u64> {
        let (c, terms) = (&self.engine().cutoffs().product, window.short.len());
        if terms >= c.packed_pairs
            && Shape::block(window.long.len(), terms).is_none()
            && let Some(product) = product::packed_transform(self.vectors(), window)
        {
            product
        } else {
            product::transform_product(self.convolver(), window, |top| self.choose_product(top))
        }
    }
}

/// A frame with the modulus that its results are reduced by.
pub(super) struct WordTransforms<'a>(pub(super) &'a Convolver, pub(super) Frame<'a>);

impl Transforms<u64> for WordTransforms<'_> {
    fn build_tables(&self) {
        self.1.build_tables();
    }

    fn halve(&self, parts: [&mut [u64]; 2], odd: &mut dyn ExactSizeIterator<Item = bool>) -> bool {
        self.1.halve(parts, odd)
    }

    fn spectrum(&self, a: &[u64]) -> Spectrum {
        self.1.spectrum(a)
    }

    fn times(&self, a: &[u64], b: &Spectrum, range: Range<usize>) -> Vec<u64> {
        self.0.read(&self.1.times(a, b), range)
    }

    fn sum_of_products(&self, pairs: &[[&Spectrum; 2]], range: Range<usize>) -> Vec<u64> {
        self.0.read(&self.1.sum_of_products(pairs), range)
    }
}
