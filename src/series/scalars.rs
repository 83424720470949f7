//! Where the coefficients of a series lie, and the operations on truncated polynomials that the
//! generic algorithms are written over.

use std::fmt::{Debug, Display};
use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::blocks::within;
use super::recurrence::Recurrence;
use crate::error::Result;
use crate::poly::{Poly, derivative, product_range};
use crate::ring::{Ring, check_elements};

pub(super) mod sealed {
    pub trait Sealed {}
}

/// An element of the ring that holds the numerators.
pub(super) type Numerator<K> = <<K as Scalars>::Base as Ring>::Elem;

/// A field for the coefficients of series: any [`FiniteField`](crate::FiniteField), or
/// [`Rationals`](super::Rationals).
///
/// The trait is sealed, and its hidden methods are not part of the public interface.
pub trait Scalars: sealed::Sealed + Clone + PartialEq + Debug + Display + Send + Sync {
    /// A coefficient: an element of the ring, or a [`BigRational`].
    type Scalar: Clone + PartialEq + Debug + Send + Sync;

    /// A polynomial: a [`Poly`], or a [`RationalPoly`](crate::RationalPoly).
    type Poly: Clone + PartialEq + Debug + Display + Send + Sync;

    /// The ring of the numerators: the field itself, or Z.
    #[doc(hidden)]
    type Base: Ring;

    #[doc(hidden)]
    fn base_ring(&self) -> &Self::Base;

    /// The numerator, and the denominator if this is Q.
    #[doc(hidden)]
    fn split(a: &Self::Poly) -> (&Poly<Self::Base>, Option<&BigInt>);

    /// The reverse, for canonical numerators. Only Q is ever given a denominator.
    #[doc(hidden)]
    fn join(&self, numerators: Vec<Numerator<Self>>, denominator: Option<&BigInt>) -> Self::Poly;

    /// The polynomial with a user's coefficients.
    #[doc(hidden)]
    fn with_scalars(&self, scalars: Vec<Self::Scalar>) -> Result<Self::Poly>;

    /// The first `len` coefficients.
    #[doc(hidden)]
    fn scalars(&self, a: &Self::Poly, len: usize) -> Vec<Self::Scalar>;

    #[doc(hidden)]
    fn sum(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;

    #[doc(hidden)]
    fn difference(&self, a: &Self::Poly, b: &Self::Poly) -> Self::Poly;

    /// The terms of `a`, each over its index plus `first`, as the first `len` terms of an integral.
    #[doc(hidden)]
    fn over_degrees(&self, a: &Self::Poly, first: usize, len: usize) -> Result<Self::Poly>;

    /// 1 / b to `len` terms. Here and below, `len` is positive and b(0) is not zero.
    #[doc(hidden)]
    fn reciprocal(&self, b: &Self::Poly, len: usize) -> Result<Self::Poly>;

    #[doc(hidden)]
    fn quotient(&self, a: &Self::Poly, b: &Self::Poly, len: usize) -> Result<Self::Poly>;

    /// log(f), where f(0) = 1.
    #[doc(hidden)]
    fn logarithm(&self, f: &Self::Poly, len: usize) -> Result<Self::Poly>;

    /// exp(f), where f(0) = 0.
    #[doc(hidden)]
    fn exponential(&self, f: &Self::Poly, len: usize) -> Result<Self::Poly>;

    /// The power of f that begins with 1, where f(0) = 1.
    #[doc(hidden)]
    fn unit_power(&self, f: &Self::Poly, exponent: &BigRational, len: usize) -> Result<Self::Poly>;

    /// A root of a constant that is not zero, if it has one.
    #[doc(hidden)]
    fn constant_root(&self, c: &Self::Poly, index: &BigInt) -> Result<Option<Self::Poly>>;

    /// f(g), where g(0) = 0.
    #[doc(hidden)]
    fn composition(&self, f: &Self::Poly, g: &Self::Poly, len: usize) -> Result<Self::Poly>;

    /// The h with g(h) = x, where g has valuation 1 and `len` is at least 2.
    #[doc(hidden)]
    fn reversion(&self, g: &Self::Poly, len: usize) -> Result<Self::Poly>;

    /// The inverse of the constant terms of a square matrix, by rows.
    #[doc(hidden)]
    fn constant_inverse(&self, entries: &[Self::Poly], size: usize) -> Result<Vec<Self::Poly>>;

    /// The first `len` terms of each unknown, which begin with the `known` ones.
    #[doc(hidden)]
    fn unroll(
        &self,
        recurrence: &Recurrence<Self::Base>,
        known: &[Vec<Self::Scalar>],
        len: usize,
    ) -> Result<Vec<Self::Poly>>;

    /// The terms `range` of a product of matrices that are given by rows, where `b` has `inner` rows.
    #[doc(hidden)]
    fn matrix_times(
        &self,
        [a, b]: [&[Self::Poly]; 2],
        inner: usize,
        range: Range<usize>,
    ) -> Result<Vec<Self::Poly>> {
        entry_by_entry(self, [a, b], inner, range)
    }
}

/// What follows from the hooks.
pub(crate) trait Terms: Scalars {
    fn numerators(a: &Self::Poly) -> &[Numerator<Self>] {
        Self::split(a).0.coefficients()
    }

    fn length(a: &Self::Poly) -> usize {
        Self::numerators(a).len()
    }

    /// The degree of the first term that is not zero.
    fn lowest(a: &Self::Poly) -> Option<usize> {
        Self::split(a).0.terms().next().map(|(i, _)| i)
    }

    /// The number of terms, unless it is past the limit.
    fn check_len(&self, len: u128) -> Result<usize> {
        check_elements(self.base_ring(), len).map(|()| len as usize)
    }

    /// Fails if far shorter expansions over Q show that one of `len` terms is past the limit.
    fn forecast(&self, len: usize, expand: impl Fn(usize) -> Option<Self::Poly>) -> Result<()> {
        let ring = self.base_ring();
        let samples = [1 << 7, 1 << 11]
            .into_iter()
            .filter(|sample| sample << 7 <= len);
        for sample in samples.filter(|_| ring.characteristic().bits() == 0) {
            let Some(f) = expand(sample) else { break };
            let later = Self::numerators(&f).iter().skip(sample / 2);
            let bits: u128 = later.map(|c| u128::from(ring.bits(c))).sum();
            (ring.engine().limits()).check_bits(bits * (2 * len / sample) as u128)?;
        }
        Ok(())
    }

    fn nothing(&self) -> Self::Poly {
        self.join(Vec::new(), None)
    }

    fn integer(&self, value: impl Into<BigInt>) -> Self::Poly {
        self.join(vec![self.base_ring().element(&value.into())], None)
    }

    /// The generator of an extension field.
    fn generator_term(&self) -> Self::Poly {
        let generator = self.base_ring().named_generator().map(|(_, value)| value);
        self.join(generator.into_iter().collect(), None)
    }

    /// The constant, unless its denominator is not a unit.
    fn fraction(&self, value: &BigRational) -> Result<Self::Poly> {
        let [top, bottom] = [value.numer(), value.denom()].map(|part| self.integer(part.clone()));
        match Self::length(&bottom) {
            0 => Err(crate::Error::DivisionByZero),
            _ => self.quotient(&top, &bottom, 1),
        }
    }

    /// The terms in a range, moved down to degree 0.
    fn part(&self, a: &Self::Poly, range: Range<usize>) -> Self::Poly {
        if range.start == 0 && range.end >= Self::length(a) {
            return a.clone();
        }
        self.join(
            within(Self::numerators(a), range).to_vec(),
            Self::split(a).1,
        )
    }

    /// The terms below degree `len`.
    fn cut(&self, a: Self::Poly, len: usize) -> Self::Poly {
        match Self::length(&a) <= len {
            true => a,
            false => self.part(&a, 0..len),
        }
    }

    /// x^`places` · a.
    fn shifted(&self, a: Self::Poly, places: usize) -> Self::Poly {
        if places == 0 || Self::length(&a) == 0 {
            return a;
        }
        let mut terms = Vec::with_capacity(places + Self::length(&a));
        terms.resize(places, self.base_ring().zero());
        terms.extend_from_slice(Self::numerators(&a));
        self.join(terms, Self::split(&a).1)
    }

    fn negated(&self, a: &Self::Poly) -> Self::Poly {
        self.difference(&self.nothing(), a)
    }

    fn slope(&self, a: &Self::Poly) -> Self::Poly {
        let terms = derivative(self.base_ring(), Self::numerators(a));
        self.join(terms, Self::split(a).1)
    }

    /// The integral that vanishes at 0, to `len` terms.
    fn primitive(&self, a: &Self::Poly, len: usize) -> Result<Self::Poly> {
        Ok(self.shifted(self.over_degrees(a, 1, len.saturating_sub(1))?, 1))
    }

    /// The terms `range` of a · b, moved down to degree 0.
    fn times(&self, a: &Self::Poly, b: &Self::Poly, range: Range<usize>) -> Result<Self::Poly> {
        let (ring, [x, y]) = (self.base_ring(), [a, b].map(Self::numerators));
        let mut denominator = None;
        if let (Some(c), Some(d)) = (Self::split(a).1, Self::split(b).1) {
            let height = |a: &[_]| a.iter().map(|c| ring.bits(c)).max().unwrap_or(0);
            let len = range.len().min(x.len() + y.len()) as u128;
            let bits = u128::from(height(x) + height(y)) * len + u128::from(c.bits() + d.bits());
            ring.engine().limits().check_bits(bits)?;
            denominator = Some(crate::integer::mul(ring.engine(), c, d));
        }
        Ok(self.join(product_range(ring, x, y, range), denominator.as_ref()))
    }

    /// All of a · b.
    fn whole_product(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        let len = (Self::length(a) + Self::length(b)).saturating_sub(1);
        self.times(a, b, 0..self.check_len(len as u128)?)
    }
}

impl<K: Scalars> Terms for K {}

/// A product of matrices that shares nothing between its entries.
pub(super) fn entry_by_entry<K: Scalars>(
    field: &K,
    [a, b]: [&[K::Poly]; 2],
    inner: usize,
    range: Range<usize>,
) -> Result<Vec<K::Poly>> {
    let (columns, mut out) = (b.len() / inner, Vec::new());
    for row in a.chunks(inner) {
        for j in 0..columns {
            let mut sum = field.nothing();
            for (x, y) in row.iter().zip(b[j..].iter().step_by(columns)) {
                if K::length(x) > 0 && K::length(y) > 0 {
                    sum = field.sum(&sum, &field.times(x, y, range.clone())?);
                }
            }
            out.push(sum);
        }
    }
    Ok(out)
}

/// The precisions of Newton's iteration from `known` terms up to `len`, each at most twice the last.
pub(super) fn doublings(known: usize, len: usize) -> impl Iterator<Item = Range<usize>> {
    let halves = std::iter::successors(Some(len), |&n| (n > 1).then(|| n.div_ceil(2)));
    let ends: Vec<_> = halves.take_while(|&n| n > known).collect();
    let mut start = known;
    (ends.into_iter().rev()).map(move |end| std::mem::replace(&mut start, end)..end)
}
