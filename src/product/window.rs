//! Part of a product, with the coefficients that cannot reach it cut away.

use std::ops::Range;

/// The coefficients `range` of `long` · `short`. None of the three is empty, `short` is no longer
/// than `long`, and every coefficient of each operand reaches the range.
pub(crate) struct Window<'a, E> {
    pub(crate) long: &'a [E],
    pub(crate) short: &'a [E],
    pub(crate) range: Range<usize>,
}

impl<'a, E> Window<'a, E> {
    /// `range` lies within the product and is not empty. One slice passed twice stays one slice.
    #[inline]
    pub(crate) fn new(a: &'a [E], b: &'a [E], range: Range<usize>) -> Self {
        let (a, b) = (&a[..a.len().min(range.end)], &b[..b.len().min(range.end)]);
        let skip_a = (range.start + 1).saturating_sub(b.len());
        let skip_b = (range.start + 1).saturating_sub(a.len());
        let (a, b, skipped) = (&a[skip_a..], &b[skip_b..], skip_a + skip_b);
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        Self {
            long,
            short,
            range: range.start - skipped..range.end - skipped,
        }
    }

    /// The whole product.
    #[inline]
    pub(crate) fn whole(a: &'a [E], b: &'a [E]) -> Self {
        Self::new(a, b, 0..a.len() + b.len() - 1)
    }

    /// The length of the whole product.
    #[inline]
    pub(crate) fn full_len(&self) -> usize {
        self.long.len() + self.short.len() - 1
    }

    /// The length of a balanced product that is as well served by the fast algorithms. A narrow
    /// range counts like a short operand, since it is the transposed problem.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.short.len().min(self.range.len())
    }

    /// The size of the balanced product for which transforms pay as well as for this one. A long
    /// operand shares the short one's transform, and wastes fewer points.
    pub(crate) fn worth(&self) -> usize {
        let (size, len) = (self.size(), self.long.len().min(self.range.len()));
        match len >= 2 * size && size > 0 {
            true => 5 * size * (len / size) / (2 * (len / size) + 3),
            false => size,
        }
    }

    /// The window on part of this one's range.
    #[inline]
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        Self::new(self.long, self.short, range)
    }

    /// Windows of at most `size` coefficients that make up this one.
    #[inline]
    pub(crate) fn parts(&self, size: usize) -> impl Iterator<Item = Self> {
        let end = self.range.end;
        (self.range.clone().step_by(size)).map(move |at| self.part(at..end.min(at + size)))
    }

    /// Visits those windows, with no work if there is only one.
    #[inline(always)]
    pub(crate) fn for_each_part(&self, size: usize, mut visit: impl FnMut(&Self)) {
        if self.range.len() <= size {
            visit(self)
        } else {
            self.parts(size).for_each(|part| visit(&part))
        }
    }

    /// The indices in `short` of the terms of the coefficients `at..at + count`.
    #[inline(always)]
    pub(crate) fn terms(&self, at: usize, count: usize) -> Range<usize> {
        (at + 1).saturating_sub(self.long.len())..self.short.len().min(at + count)
    }
}
