//! Products that reuse their operands: on transforms where the ring has them and they pay, and by
//! the ring's own chooser otherwise.

use std::borrow::Cow;
use std::ops::Range;

use super::mul::product_range;
use crate::ntt::{Shape, Spectrum};
use crate::ring::{Ring, Transforms};

/// A setting for products modulo x^period - 1.
///
/// A caller asks only for ranges of at most a period, on which no other coefficient of the true
/// result lands. It then gets the true coefficients by either route, padded with zeros.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplier {
    period: usize,
    /// Whether no product reaches the period, so that the transforms may be truncated.
    is_exact: bool,
    /// The most products in one coefficient of a result.
    terms: usize,
    /// The length of a typical shorter operand.
    size: usize,
}

/// An operand made ready by one [`Multiplier`], and good only for that one.
#[derive(Clone, Debug)]
pub(crate) enum Operand<'a, E: Clone> {
    Plain(Cow<'a, [E]>),
    Transformed(Spectrum),
}

impl<E: Clone> Operand<'_, E> {
    pub(crate) fn into_owned(self) -> Operand<'static, E> {
        match self {
            Self::Plain(coefficients) => Operand::Plain(coefficients.into_owned().into()),
            Self::Transformed(spectrum) => Operand::Transformed(spectrum),
        }
    }

    pub(super) fn plain(&self) -> &[E] {
        match self {
            Self::Plain(coefficients) => coefficients,
            Self::Transformed(_) => unreachable!("prepared by another multiplier"),
        }
    }

    fn spectrum(&self) -> &Spectrum {
        match self {
            Self::Plain(_) => unreachable!("prepared by another multiplier"),
            Self::Transformed(spectrum) => spectrum,
        }
    }
}

/// `a` modulo x^`period` - 1.
pub(crate) fn folded<'a, R: Ring>(ring: &R, a: &'a [R::Elem], period: usize) -> Cow<'a, [R::Elem]> {
    let Some((first, rest)) = a
        .split_at_checked(period)
        .filter(|(_, rest)| !rest.is_empty())
    else {
        return Cow::Borrowed(a);
    };
    let mut sum = first.to_vec();
    rest.chunks(period)
        .for_each(|part| ring.add_assign(&mut sum, part));
    Cow::Owned(sum)
}

fn padded<R: Ring>(ring: &R, mut a: Vec<R::Elem>, len: usize) -> Vec<R::Elem> {
    a.resize(len, ring.zero());
    a
}

impl Multiplier {
    /// For a period of at least `len`, and sums of `count` products whose shorter operands have at
    /// most `size` coefficients.
    pub(crate) fn new(len: usize, count: usize, size: usize) -> Self {
        Self {
            period: Shape::period(len),
            is_exact: false,
            terms: count * size,
            size,
        }
    }

    /// The same for products of at most `len` coefficients, which never wrap around.
    pub(crate) fn exact(len: usize, count: usize, size: usize) -> Self {
        Self {
            period: len,
            is_exact: true,
            ..Self::new(len, count, size)
        }
    }

    /// Chooses the route as for shorter operands of `size` coefficients.
    pub(crate) fn worth(self, size: usize) -> Self {
        Self { size, ..self }
    }

    pub(crate) fn period(self) -> usize {
        self.period
    }

    /// Whether products do wrap around.
    pub(crate) fn wraps<R: Ring>(self, ring: &R) -> bool {
        self.transforms(ring).is_some()
    }

    fn transforms<R: Ring>(self, ring: &R) -> Option<impl Transforms<R::Elem>> {
        let shape = if self.is_exact {
            Shape::Linear
        } else {
            Shape::Cyclic
        };
        ring.transforms(shape(self.period), self.terms, self.size)
    }

    pub(crate) fn prepare<'a, R: Ring>(
        self,
        ring: &R,
        a: impl Into<Cow<'a, [R::Elem]>>,
    ) -> Operand<'a, R::Elem> {
        let a = a.into();
        match self.transforms(ring) {
            Some(transforms) => {
                Operand::Transformed(transforms.spectrum(&folded(ring, &a, self.period)))
            }
            None => Operand::Plain(a),
        }
    }

    /// The coefficients `range` of a · b.
    pub(crate) fn times<R: Ring>(
        self,
        ring: &R,
        a: &[R::Elem],
        b: &Operand<R::Elem>,
        range: Range<usize>,
    ) -> Vec<R::Elem> {
        match self.transforms(ring) {
            Some(transforms) => {
                transforms.times(&folded(ring, a, self.period), b.spectrum(), range)
            }
            None => padded(
                ring,
                product_range(ring, a, b.plain(), range.clone()),
                range.len(),
            ),
        }
    }

    /// The coefficients `range` of the sum of the products of one or more pairs.
    pub(crate) fn sum_of_products<R: Ring, const N: usize>(
        self,
        ring: &R,
        pairs: [[&Operand<R::Elem>; 2]; N],
        range: Range<usize>,
    ) -> Vec<R::Elem> {
        if let Some(transforms) = self.transforms(ring) {
            return transforms
                .sum_of_products(&pairs.map(|pair| pair.map(Operand::spectrum)), range);
        }
        self.sum_of_many(ring, &pairs, range)
    }

    /// The same, for any number of pairs.
    pub(crate) fn sum_of_many<R: Ring>(
        self,
        ring: &R,
        pairs: &[[&Operand<R::Elem>; 2]],
        range: Range<usize>,
    ) -> Vec<R::Elem> {
        if let Some(transforms) = self.transforms(ring) {
            let spectra: Vec<_> = pairs
                .iter()
                .map(|pair| pair.map(Operand::spectrum))
                .collect();
            return transforms.sum_of_products(&spectra, range);
        }
        let term = |[a, b]: [&Operand<R::Elem>; 2]| {
            product_range(ring, a.plain(), b.plain(), range.clone())
        };
        let mut sum = padded(ring, term(pairs[0]), range.len());
        pairs[1..]
            .iter()
            .for_each(|&pair| ring.add_assign(&mut sum, &term(pair)));
        sum
    }

    /// Completes a result from its leading coefficient and what was read of the others. They may
    /// fill the period, so that the leading one has wrapped around.
    pub(crate) fn push_leading<R: Ring>(self, ring: &R, rest: &mut Vec<R::Elem>, leading: R::Elem) {
        if rest.len() == self.period && self.wraps(ring) {
            rest[0] = ring.sub(&rest[0], &leading);
        }
        rest.push(leading);
    }
}
