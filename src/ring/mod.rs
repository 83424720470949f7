//! Coefficient rings: the traits that the generic algorithms are written over, Z/n and Z.

mod arithmetic;
mod big_zn;
mod field;
mod finite;
mod integer_product;
mod integers;
mod karatsuba;
mod matrix_kernel;
mod packing;
mod slices;
mod sparse_kernel;
mod transforms;
mod units;
mod zn;
mod zn_product;

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::ops::{DerefMut, Range};

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ntt::Shape;
use crate::view::{Update, View, ViewMut};
use crate::word::{CompressedRows, LeafPass};

pub use big_zn::BigZn;
pub use field::Field;
pub use finite::FiniteField;
pub use integers::Integers;
pub(crate) use integers::power_bits;
pub(crate) use karatsuba::karatsuba;
pub(crate) use matrix_kernel::MatrixKernel;
use packing::{MatrixPacking, Packing};
pub(crate) use sparse_kernel::SparseKernel;
pub(crate) use transforms::Transforms;
pub use zn::Zn;

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A commutative ring, as a cheap handle that does the arithmetic on its elements.
///
/// The trait is sealed. Its hidden methods are the bulk hooks through which the generic
/// algorithms reach the vector kernels; they are not part of the public interface.
pub trait Ring:
    sealed::Sealed + Clone + PartialEq + Debug + Display + Send + Sync + 'static
{
    /// An element.
    type Elem: Clone + PartialEq + Debug + Send + Sync + 'static;

    /// The engine on which this ring computes.
    fn engine(&self) -> &Engine;

    /// The element 0.
    fn zero(&self) -> Self::Elem;

    /// The element 1.
    fn one(&self) -> Self::Elem;

    /// The image of an integer.
    fn element(&self, value: &BigInt) -> Self::Elem;

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Elem) -> bool;

    /// a + b.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// a - b.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// -a.
    fn neg(&self, a: &Self::Elem) -> Self::Elem;

    /// a · b.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;

    /// The inverse of `a`.
    ///
    /// # Errors
    /// [`Error::NotInvertible`], with the factor found, if `a` is not a unit.
    fn inv(&self, a: &Self::Elem) -> Result<Self::Elem>;

    /// The image of a fraction.
    ///
    /// ```
    /// use bezout::{BigRational, Ring, Zn};
    ///
    /// let half = BigRational::new((-1).into(), 2.into());
    /// assert_eq!(Zn::new(7)?.element_of_fraction(&half)?, 3);
    /// assert!(Zn::new(8)?.element_of_fraction(&half).is_err());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`inv`](Self::inv), for its denominator.
    fn element_of_fraction(&self, value: &BigRational) -> Result<Self::Elem> {
        let above = self.element(value.numer());
        match value.is_integer() {
            true => Ok(above),
            false => Ok(self.mul(&above, &self.inv(&self.element(value.denom()))?)),
        }
    }

    /// The characteristic: n for Z/n, p for a field of p^k elements, and 0 for Z.
    fn characteristic(&self) -> BigInt;

    /// The integer that stands for a canonical `a`.
    #[doc(hidden)]
    fn lift<'a>(&self, a: &'a Self::Elem) -> Cow<'a, BigInt>;

    /// The k of a field of p^k elements, and 1 for any other ring.
    #[doc(hidden)]
    fn extension_degree(&self) -> usize {
        1
    }

    /// The name and the value of a, if this ring's elements are polynomials in a.
    #[doc(hidden)]
    fn named_generator(&self) -> Option<(&str, Self::Elem)> {
        None
    }

    /// The coefficients of an element as such a polynomial, from the constant term up. Where
    /// there are several, `lift` only numbers the elements, and `element` does not undo it.
    #[doc(hidden)]
    fn coordinates(&self, a: &Self::Elem) -> Vec<BigInt> {
        vec![self.lift(a).into_owned()]
    }

    /// The image of a word.
    #[doc(hidden)]
    fn element_of_word(&self, value: u64) -> Self::Elem {
        self.element(&value.into())
    }

    /// The size of `a`, as the limits count it.
    #[doc(hidden)]
    fn bits(&self, a: &Self::Elem) -> u64;

    /// a^e for e ≥ 0, unless it is past the limits.
    #[doc(hidden)]
    fn power(&self, a: &Self::Elem, exponent: &BigInt) -> Result<Self::Elem>;

    /// Brings a user's values to the canonical form that the other hooks assume.
    #[doc(hidden)]
    fn canonicalize(&self, _values: &mut [Self::Elem]) {}

    /// `len` zeros, to be overwritten by a result.
    #[doc(hidden)]
    fn zeros(&self, len: usize) -> Vec<Self::Elem> {
        vec![self.zero(); len]
    }

    /// Has the last use of the values of a polynomial or matrix that is being dropped.
    #[doc(hidden)]
    #[inline]
    fn recycle(_values: &mut Vec<Self::Elem>) {}

    /// a += b, over the length of `b`.
    #[doc(hidden)]
    fn add_assign(&self, a: &mut [Self::Elem], b: &[Self::Elem]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.add(x, y));
    }

    /// a -= b, over the length of `b`.
    #[doc(hidden)]
    fn sub_assign(&self, a: &mut [Self::Elem], b: &[Self::Elem]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.sub(x, y));
    }

    /// a *= c.
    #[doc(hidden)]
    fn scale_assign(&self, a: &mut [Self::Elem], c: &Self::Elem) {
        a.iter_mut().for_each(|x| *x = self.mul(x, c));
    }

    /// a *= b, term by term, for slices of one length.
    #[doc(hidden)]
    fn mul_assign(&self, a: &mut [Self::Elem], b: &[Self::Elem]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.mul(x, y));
    }

    /// The quotient of `top` · x^degree + `low` by `b`, and the untrimmed remainder, in quadratic
    /// time. `top` is not empty. `low` has as many coefficients as b's degree, or none if the
    /// remainder is not wanted. `unit` is the inverse of b's leading coefficient.
    #[doc(hidden)]
    fn long_division(
        &self,
        [low, top]: [&[Self::Elem]; 2],
        b: &[Self::Elem],
        unit: &Self::Elem,
    ) -> [Vec<Self::Elem>; 2] {
        let (degree, mut quotient, mut rest) = (b.len() - 1, top.to_vec(), low.to_vec());
        for i in (0..top.len()).rev() {
            let terms = degree.min(top.len() - 1 - i);
            let taken = self.reversed_dot(&quotient[i + 1..][..terms], &b[degree - terms..degree]);
            quotient[i] = self.mul(&self.sub(&top[i], &taken), unit);
        }
        if !low.is_empty() {
            self.sub_assign(&mut rest, &self.product(&quotient, b, 0..degree));
        }
        [quotient, rest]
    }

    /// The length of both divisor and quotient from which a division goes in blocks, by an inverse.
    /// `long_division` takes up to one and a half times as much.
    #[doc(hidden)]
    fn division_cutoff(&self) -> usize {
        self.engine().cutoffs().poly.wide_division
    }

    /// The length from which the terms of a series no longer come one by one from `reversed_dot`.
    #[doc(hidden)]
    fn recurrence_cutoff(&self) -> usize {
        self.engine().cutoffs().series.blocked
    }

    /// The most points in a leaf of a product tree: a power of two.
    #[doc(hidden)]
    fn largest_leaf(&self) -> usize {
        1
    }

    /// Runs a pass on each `block` of the points and of as many values. `block` is a power of two,
    /// at most `largest_leaf`.
    #[doc(hidden)]
    fn leaf_pass(
        &self,
        pass: LeafPass,
        points: &[Self::Elem],
        values: &mut [Self::Elem],
        _block: usize,
    ) {
        if pass == LeafPass::Expand {
            (values.iter_mut().zip(points)).for_each(|(c, point)| *c = self.neg(point));
        }
    }

    /// The values of the polynomial `f` at the points, in quadratic time.
    #[doc(hidden)]
    fn evaluate(&self, f: &[Self::Elem], points: &[Self::Elem]) -> Vec<Self::Elem> {
        let value =
            |x| (f.iter().rev()).fold(self.zero(), |sum, c| self.add(&self.mul(&sum, x), c));
        points.iter().map(value).collect()
    }

    /// The number of points and of coefficients from which a product tree beats `evaluate`.
    #[doc(hidden)]
    fn evaluation_cutoff(&self) -> usize {
        self.engine().cutoffs().poly.wide_evaluation
    }

    /// a += c · b, over the shorter length.
    #[doc(hidden)]
    fn add_scaled(&self, a: &mut [Self::Elem], b: &[Self::Elem], c: &Self::Elem) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| *x = self.add(x, &self.mul(y, c)));
    }

    /// Room for `len` elements, whose first values are arbitrary.
    #[doc(hidden)]
    fn scratch(&self, len: usize) -> impl DerefMut<Target = [Self::Elem]> {
        vec![self.zero(); len]
    }

    /// A copy of the entries of a matrix.
    #[doc(hidden)]
    fn copy_entries(&self, entries: &[Self::Elem]) -> Vec<Self::Elem> {
        entries.to_vec()
    }

    /// Updates `out` by a · b, by the fastest route without Strassen's. No dimension is 0.
    #[doc(hidden)]
    fn matrix_product(
        &self,
        mut out: ViewMut<Self::Elem>,
        a: View<Self::Elem>,
        b: View<Self::Elem>,
        update: Update,
    ) {
        if update == Update::Set {
            out.fill(&self.zero());
        }
        for i in 0..a.rows {
            for (k, c) in a.row(i).iter().enumerate() {
                let negated = (update == Update::Sub).then(|| self.neg(c));
                self.add_scaled(out.row_mut(i), b.row(k), negated.as_ref().unwrap_or(c));
            }
        }
    }

    /// The least dimension, at least 2, from which Strassen's recursion beats `matrix_product`.
    #[doc(hidden)]
    fn strassen_cutoff(&self) -> usize {
        usize::MAX
    }

    /// Fails if a product of matrices would be past the limits.
    #[doc(hidden)]
    fn check_matrix_product(&self, _: View<Self::Elem>, _: View<Self::Elem>) -> Result<()> {
        Ok(())
    }

    /// A zero matrix in the layout of this ring's matrix kernel, if it has one.
    #[doc(hidden)]
    fn packed_matrix(
        &self,
        _rows: usize,
        _columns: usize,
    ) -> Option<Box<dyn MatrixKernel<Self::Elem>>> {
        None
    }

    /// A sparse matrix in the layout of this ring's kernel for them, if it has one.
    #[doc(hidden)]
    fn sparse_kernel(
        &self,
        _: &CompressedRows<Self::Elem>,
    ) -> Option<Box<dyn SparseKernel<Self::Elem>>> {
        None
    }

    /// Whether a matrix is the fastest way to reduce modulo a polynomial of this degree.
    #[doc(hidden)]
    fn reduces_by_table(&self, _degree: usize) -> bool {
        false
    }

    /// Σ a\[i\] · b\[len - 1 - i\], for slices of one short length.
    #[doc(hidden)]
    fn reversed_dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        (a.iter().zip(b.iter().rev()))
            .fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)))
    }

    /// The coefficients `range` of the polynomial product, by the fastest route. Neither operand
    /// is empty, and `range` lies within the product.
    #[doc(hidden)]
    fn product(&self, a: &[Self::Elem], b: &[Self::Elem], range: Range<usize>) -> Vec<Self::Elem>;

    /// The whole product of two operands that are not empty, by the fastest route.
    #[doc(hidden)]
    fn full_product(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem> {
        self.product(a, b, 0..a.len() + b.len() - 1)
    }

    /// The same, by the quadratic algorithm.
    #[doc(hidden)]
    fn schoolbook(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem>;

    /// The same, on the transform.
    #[doc(hidden)]
    fn transform(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Vec<Self::Elem>;

    /// The operations on packed bits, if this ring is F_2 and they pay for `len` coefficients.
    #[doc(hidden)]
    fn packing(&self, _len: usize) -> Option<Packing<'_, Self::Elem>> {
        None
    }

    /// The same for matrices whose least dimension is `least`.
    #[doc(hidden)]
    fn matrix_packing(&self, _least: usize) -> Option<MatrixPacking<'_, Self::Elem>> {
        None
    }

    /// The length from which Karatsuba's product beats the quadratic one.
    #[doc(hidden)]
    fn karatsuba_cutoff(&self) -> usize;

    /// Reusable transforms of this shape, for coefficients that are sums of at most `terms`
    /// products, if they beat the other products where the shorter operand has `size` coefficients.
    #[doc(hidden)]
    fn transforms(
        &self,
        _shape: Shape,
        _terms: usize,
        _size: usize,
    ) -> Option<impl Transforms<Self::Elem>> {
        None::<Infallible>
    }
}

/// Fails unless `len` elements are within the limits, where the ring fixes their size.
pub(crate) fn check_elements<R: Ring>(ring: &R, len: u128) -> Result<()> {
    const FEW: u128 = 1 << 8;
    let limits = ring.engine().limits();
    limits.check_degree(len.saturating_sub(1))?;
    if len <= FEW {
        return Ok(());
    }
    let each = u128::from(ring.characteristic().bits()) * ring.extension_degree() as u128;
    limits.check_bits(len.saturating_mul(each))
}

/// Fails unless two operands belong to one ring.
#[inline]
pub(crate) fn check_same<R: Ring>(left: &R, right: &R) -> Result<()> {
    #[cold]
    fn mismatch(left: &dyn Display, right: &dyn Display) -> Error {
        let (left, right) = (left.to_string().into(), right.to_string().into());
        Error::RingMismatch { left, right }
    }
    if left == right {
        Ok(())
    } else {
        Err(mismatch(left, right))
    }
}
