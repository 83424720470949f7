//! The polynomial type and its linear operations.

use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use crate::error::Result;
use crate::ring::{Integers, Ring, check_same};

/// A dense polynomial in one variable over the ring `R`.
///
/// Operations on two polynomials fail with [`RingMismatch`](crate::Error::RingMismatch) if their
/// rings differ. Over Z they cannot, so `+`, `-` and `*` work there.
///
/// ```
/// use bezout::{Poly, Zn};
///
/// let ring = Zn::new(7)?;
/// let f = Poly::new(&ring, vec![6, 1]); // x + 6
/// let g = Poly::new(&ring, vec![1, 1]); // x + 1
/// assert_eq!(f.try_mul(&g)?.coefficients(), [6, 0, 1]);
/// assert_eq!(f.try_add(&g)?.try_sub(&g.scale(&2))?.coefficients(), [5]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Poly<R: Ring> {
    ring: R,
    /// Canonical, ascending, and with no zero at the end.
    coefficients: Vec<R::Elem>,
}

/// Removes the zeros at the end.
#[inline]
pub(crate) fn trim<R: Ring>(ring: &R, coefficients: &mut Vec<R::Elem>) {
    coefficients.truncate(trimmed(ring, coefficients).len());
}

/// Canonical coefficients without the zeros at their end.
#[inline]
pub(crate) fn trimmed<'a, R: Ring>(ring: &R, coefficients: &'a [R::Elem]) -> &'a [R::Elem] {
    let zero = ring.zero();
    let last = coefficients.iter().rposition(|c| *c != zero);
    &coefficients[..last.map_or(0, |i| i + 1)]
}

/// a += b, lengthening `a` as needed.
pub(crate) fn add_to<R: Ring>(ring: &R, a: &mut Vec<R::Elem>, b: &[R::Elem]) {
    a.resize(a.len().max(b.len()), ring.zero());
    ring.add_assign(a, b);
}

/// a -= b, lengthening `a` as needed.
pub(crate) fn sub_from<R: Ring>(ring: &R, a: &mut Vec<R::Elem>, b: &[R::Elem]) {
    a.resize(a.len().max(b.len()), ring.zero());
    ring.sub_assign(a, b);
}

impl<R: Ring> Poly<R> {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(ring: &R, mut coefficients: Vec<R::Elem>) -> Self {
        ring.canonicalize(&mut coefficients);
        Self::from_canonical(ring, coefficients)
    }

    /// The same, from the images of integers of any type.
    ///
    /// ```
    /// use bezout::{Integers, Poly, Zn};
    ///
    /// assert_eq!(Poly::from_integers(&Integers::new()?, [-1, 0, 1]).to_string(), "x^2 - 1");
    /// assert_eq!(Poly::from_integers(&Zn::new(7)?, [-1, 0, 1]).to_string(), "x^2 + 6");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn from_integers(ring: &R, integers: impl IntoIterator<Item: Into<BigInt>>) -> Self {
        let images = integers.into_iter().map(|x| ring.element(&x.into()));
        Self::from_canonical(ring, images.collect())
    }

    /// The zero polynomial.
    pub fn zero(ring: &R) -> Self {
        Self::from_canonical(ring, Vec::new())
    }

    #[inline]
    pub(crate) fn from_canonical(ring: &R, mut coefficients: Vec<R::Elem>) -> Self {
        trim(ring, &mut coefficients);
        let ring = ring.clone();
        Self { ring, coefficients }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients from the constant term up to the leading one; none for zero.
    pub fn coefficients(&self) -> &[R::Elem] {
        &self.coefficients
    }

    /// The same coefficients, without a copy.
    pub fn into_coefficients(mut self) -> Vec<R::Elem> {
        std::mem::take(&mut self.coefficients)
    }

    /// The degree, or `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The coefficient of the highest power, or `None` for the zero polynomial.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(7)?, vec![1, 3, 7]);
    /// assert_eq!((f.degree(), f.leading_coefficient()), (Some(1), Some(&3)));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn leading_coefficient(&self) -> Option<&R::Elem> {
        self.coefficients.last()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The sum, in linear time.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    pub fn try_add(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.plus(other))
    }

    /// The difference, in linear time.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    pub fn try_sub(&self, other: &Self) -> Result<Self> {
        check_same(&self.ring, &other.ring)?;
        Ok(self.minus(other))
    }

    /// The product by a constant, in linear time.
    #[must_use]
    pub fn scale(&self, factor: &R::Elem) -> Self {
        let mut factor = [factor.clone()];
        self.ring.canonicalize(&mut factor);
        let mut coefficients = self.coefficients.clone();
        self.ring.scale_assign(&mut coefficients, &factor[0]);
        Self::from_canonical(&self.ring, coefficients)
    }

    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.coefficients.clone();
        add_to(&self.ring, &mut sum, &other.coefficients);
        Self::from_canonical(&self.ring, sum)
    }

    fn minus(&self, other: &Self) -> Self {
        let mut difference = self.coefficients.clone();
        sub_from(&self.ring, &mut difference, &other.coefficients);
        Self::from_canonical(&self.ring, difference)
    }
}

impl<R: Ring> Drop for Poly<R> {
    #[inline]
    fn drop(&mut self) {
        R::recycle(&mut self.coefficients);
    }
}

impl<R: Ring + Eq> Eq for Poly<R> where R::Elem: Eq {}

impl<R: Ring> Neg for &Poly<R> {
    type Output = Poly<R>;

    fn neg(self) -> Poly<R> {
        Poly::zero(&self.ring).minus(self)
    }
}

impl<R: Ring> Neg for Poly<R> {
    type Output = Poly<R>;

    fn neg(self) -> Poly<R> {
        -&self
    }
}

macro_rules! integer_operator {
    ($operator:ident, $method:ident, $through:ident) => {
        integer_operator!($operator, $method, $through, Poly<Integers>, Poly<Integers>);
        integer_operator!(
            $operator,
            $method,
            $through,
            Poly<Integers>,
            &Poly<Integers>
        );
        integer_operator!(
            $operator,
            $method,
            $through,
            &Poly<Integers>,
            Poly<Integers>
        );
        integer_operator!(
            $operator,
            $method,
            $through,
            &Poly<Integers>,
            &Poly<Integers>
        );
    };
    ($operator:ident, $method:ident, $through:ident, $left:ty, $right:ty) => {
        impl $operator<$right> for $left {
            type Output = Poly<Integers>;

            fn $method(self, other: $right) -> Poly<Integers> {
                self.$through(std::borrow::Borrow::borrow(&other))
            }
        }
    };
}

integer_operator!(Add, add, plus);
integer_operator!(Sub, sub, minus);
integer_operator!(Mul, mul, times);
