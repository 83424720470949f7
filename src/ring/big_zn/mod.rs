//! The ring of integers modulo a number of any size.

mod division;
mod product;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;
use rand::RngExt;

use super::{Field, FiniteField, Integers, MatrixKernel, Ring, Transforms, sealed};
use crate::engine::{Engine, Random};
use crate::error::{Error, Result};
use crate::ntt::Shape;
use crate::product::Window;
use crate::residue::{BigModulus, BigResidue, Frames, PackedMatrix, Sliced};
use crate::view::{Update, View, ViewMut};
use crate::word::Wanted;
use crate::{factorize, integer, tasks};
use product::FEW;

/// The ring Z/n, for any n ≥ 2, prime or not. Below 2^64, [`Zn`](super::Zn) is faster.
///
/// Elements are [`BigResidue`]s. Any is accepted and stands for its residue; results lie in
/// [0, n). Where a composite n blocks a division, the error holds the factor found. What needs a
/// field, such as factoring, asks [`is_field`](Self::is_field).
///
/// ```
/// use bezout::{BigInt, BigZn, Poly, Ring};
///
/// let ring = BigZn::new(&((BigInt::from(1) << 255) - 19))?;
/// let half = ring.inv(&2.into())?;
/// assert_eq!(BigInt::from(&half), (BigInt::from(1) << 254) - 9);
///
/// let f = Poly::new(&ring, vec![ring.element(&(-9).into()), 0.into(), 1.into()]);
/// assert_eq!(f.roots()?, [3.into(), ring.neg(&3.into())]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct BigZn(Arc<Shared>);

struct Shared {
    modulus: Arc<BigModulus>,
    sliced: OnceLock<Option<Arc<Sliced>>>,
    is_prime: OnceLock<bool>,
}

impl BigZn {
    /// The integers modulo `n`, on the default engine. Tables are built on first use.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if n < 2, and those of [`Engine::shared`].
    pub fn new(n: &BigInt) -> Result<Self> {
        Self::with_engine(n, Engine::shared()?)
    }

    /// The integers modulo `n`, on the given engine.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if n < 2.
    pub fn with_engine(n: &BigInt, engine: &Engine) -> Result<Self> {
        if *n <= BigInt::ONE {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        Ok(Self(Arc::new(Shared {
            modulus: BigModulus::new(engine, n.magnitude().clone()).into(),
            sliced: OnceLock::new(),
            is_prime: OnceLock::new(),
        })))
    }

    /// The modulus n.
    pub fn modulus(&self) -> &BigUint {
        self.scalars().get()
    }

    /// Whether the modulus is prime, at the cost of [`Integers::is_prime`] the first time. From
    /// 2^64 up, `true` is by the Baillie–PSW test: no exception is known, but it is not a proof.
    ///
    /// ```
    /// use bezout::{BigInt, BigZn};
    ///
    /// assert!(!BigZn::new(&BigInt::from(10).pow(30))?.is_field());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn is_field(&self) -> bool {
        *tasks::once(&self.0.is_prime, || {
            factorize::is_prime(self.engine(), self.modulus())
        })
    }

    /// Whether this ring or a clone has been taken for a field on the word of Baillie–PSW.
    #[doc(hidden)]
    pub fn rests_on_probable_prime(&self) -> bool {
        self.modulus().bits() > 64 && self.0.is_prime.get() == Some(&true)
    }

    /// a^`exponent`, with 0^0 = 1, in little more than one product for each bit of the exponent.
    /// The time depends on the values, so this is not for secret keys.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the exponent is negative and `a` is not a unit.
    ///
    /// ```
    /// use bezout::{BigInt, BigZn};
    ///
    /// let ring = BigZn::new(&((BigInt::from(1) << 127) - 1))?;
    /// assert_eq!(ring.pow(&2.into(), &(-125).into())?, 4.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn pow(&self, a: &BigResidue, exponent: &BigInt) -> Result<BigResidue> {
        let base = match exponent.is_negative() {
            true => Cow::Owned(self.inv(a)?),
            false => self.residue(a),
        };
        Ok(self.scalars().pow(&base, exponent.magnitude()))
    }

    #[inline]
    fn scalars(&self) -> &BigModulus {
        &self.0.modulus
    }

    /// The vector kernels, unless the modulus is too long for them.
    #[inline]
    fn sliced(&self) -> Option<&Arc<Sliced>> {
        (self
            .0
            .sliced
            .get_or_init(|| Sliced::new(&self.0.modulus).map(Arc::new)))
        .as_ref()
    }

    fn integers(&self) -> Integers {
        Integers::with_engine(self.engine())
    }

    /// The residue of a user's element, which is usually the element itself.
    #[inline]
    fn residue<'a>(&self, a: &'a BigResidue) -> Cow<'a, BigResidue> {
        match self.scalars().holds(a) {
            true => Cow::Borrowed(a),
            false => Cow::Owned(self.scalars().reduce(a)),
        }
    }

    /// Counts `products` of residues towards the next look at the control.
    #[inline]
    fn checkpoint(&self, products: usize) {
        tasks::checkpoint(products.saturating_mul(16 * self.scalars().limbs().len()));
    }
}

impl PartialEq for BigZn {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.modulus() == other.modulus()
    }
}

impl Eq for BigZn {}

impl fmt::Display for BigZn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = integer::to_decimal(self.engine(), &self.characteristic());
        write!(f, "Z/{digits}")
    }
}

impl fmt::Debug for BigZn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl sealed::Sealed for BigZn {}

impl Ring for BigZn {
    type Elem = BigResidue;

    #[inline]
    fn engine(&self) -> &Engine {
        self.scalars().engine()
    }

    #[inline]
    fn zero(&self) -> BigResidue {
        BigResidue::ZERO
    }

    #[inline]
    fn one(&self) -> BigResidue {
        1.into()
    }

    fn element(&self, value: &BigInt) -> BigResidue {
        self.scalars().element(value)
    }

    fn element_of_word(&self, value: u64) -> BigResidue {
        self.residue(&value.into()).into_owned()
    }

    #[inline]
    fn is_zero(&self, a: &BigResidue) -> bool {
        self.residue(a).is_zero()
    }

    fn add(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        self.scalars().add(&self.residue(a), &self.residue(b))
    }

    fn sub(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        self.scalars().sub(&self.residue(a), &self.residue(b))
    }

    fn neg(&self, a: &BigResidue) -> BigResidue {
        self.scalars().sub(&BigResidue::ZERO, &self.residue(a))
    }

    fn mul(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        self.scalars().mul(&self.residue(a), &self.residue(b))
    }

    fn inv(&self, a: &BigResidue) -> Result<BigResidue> {
        self.scalars().inv(&self.residue(a))
    }

    fn characteristic(&self) -> BigInt {
        self.modulus().clone().into()
    }

    fn lift<'a>(&self, a: &'a BigResidue) -> Cow<'a, BigInt> {
        Cow::Owned(a.into())
    }

    fn bits(&self, _: &BigResidue) -> u64 {
        self.modulus().bits()
    }

    fn power(&self, a: &BigResidue, exponent: &BigInt) -> Result<BigResidue> {
        self.pow(a, exponent)
    }

    fn canonicalize(&self, values: &mut [BigResidue]) {
        let m = self.scalars();
        (values.iter_mut().filter(|a| !m.holds(a))).for_each(|a| *a = m.reduce(a));
    }

    fn add_assign(&self, a: &mut [BigResidue], b: &[BigResidue]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| self.scalars().update(x, y, Update::Add));
    }

    fn sub_assign(&self, a: &mut [BigResidue], b: &[BigResidue]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| self.scalars().update(x, y, Update::Sub));
    }

    fn scale_assign(&self, a: &mut [BigResidue], c: &BigResidue) {
        if c.is_one() {
            return;
        } else if let Some(sliced) = self.sliced().filter(|_| a.len() >= FEW) {
            return sliced.scale(a, None, c);
        }
        self.checkpoint(a.len());
        let times = self.scalars().times(c);
        a.iter_mut().for_each(|x| *x = times(x));
    }

    fn mul_assign(&self, a: &mut [BigResidue], b: &[BigResidue]) {
        for (x, y) in a.iter_mut().zip(b) {
            self.checkpoint(1);
            *x = self.scalars().mul(x, y);
        }
    }

    fn add_scaled(&self, a: &mut [BigResidue], b: &[BigResidue], c: &BigResidue) {
        if c.is_zero() {
            return;
        } else if let Some(sliced) = self.sliced().filter(|_| a.len().min(b.len()) >= FEW) {
            return sliced.scale(a, Some(b), c);
        }
        self.checkpoint(b.len());
        let (m, times) = (self.scalars(), self.scalars().times(c));
        (a.iter_mut().zip(b)).for_each(|(x, y)| m.update(x, &times(y), Update::Add));
    }

    fn evaluate(&self, f: &[BigResidue], points: &[BigResidue]) -> Vec<BigResidue> {
        let value = |x| {
            self.checkpoint(f.len());
            let (m, times) = (self.scalars(), self.scalars().times(x));
            (f.iter().rev()).fold(self.zero(), |sum, c| {
                let mut sum = times(&sum);
                m.update(&mut sum, c, Update::Add);
                sum
            })
        };
        points.iter().map(value).collect()
    }

    fn evaluation_cutoff(&self) -> usize {
        3 * self.modular_cutoff() / 2
    }

    fn long_division(
        &self,
        [low, top]: [&[BigResidue]; 2],
        b: &[BigResidue],
        unit: &BigResidue,
    ) -> [Vec<BigResidue>; 2] {
        let (tail, mut quotient, mut rest) = (&b[..b.len() - 1], top.to_vec(), low.to_vec());
        self.quotient(&mut quotient, tail, unit);
        if !low.is_empty() {
            self.sub_assign(&mut rest, &self.product(&quotient, tail, 0..tail.len()));
        }
        [quotient, rest]
    }

    fn division_cutoff(&self) -> usize {
        self.engine().cutoffs().residue.division
    }

    fn reversed_dot(&self, a: &[BigResidue], b: &[BigResidue]) -> BigResidue {
        self.checkpoint(a.len());
        self.scalars().dot(a.iter().zip(b.iter().rev()))
    }

    fn matrix_product(
        &self,
        out: ViewMut<BigResidue>,
        a: View<BigResidue>,
        b: View<BigResidue>,
        update: Update,
    ) {
        self.choose_matrix_product(out, [a, b], update);
    }

    fn product(&self, a: &[BigResidue], b: &[BigResidue], range: Range<usize>) -> Vec<BigResidue> {
        self.choose_product(&Window::new(a, b, range))
    }

    fn schoolbook(&self, a: &[BigResidue], b: &[BigResidue]) -> Vec<BigResidue> {
        self.schoolbook_product(&Window::whole(a, b))
    }

    fn transform(&self, a: &[BigResidue], b: &[BigResidue]) -> Vec<BigResidue> {
        self.transform_product(&Window::whole(a, b))
    }

    fn karatsuba_cutoff(&self) -> usize {
        self.modular_cutoff().max(2)
    }

    fn transforms(
        &self,
        shape: Shape,
        terms: usize,
        size: usize,
    ) -> Option<impl Transforms<BigResidue>> {
        // Reuse saves at least a third of the conversions, so they pay sooner.
        let pays = size + size / 2 >= self.modular_cutoff();
        let sliced = self
            .sliced()
            .filter(|m| pays && m.allows(shape.longest()))?;
        Some(Frames::new(sliced, shape, terms))
    }

    fn strassen_cutoff(&self) -> usize {
        // A level adds three quarters to the conversions.
        4 * self.engine().cutoffs().matrix.medium_strassen
    }

    fn packed_matrix(
        &self,
        rows: usize,
        columns: usize,
    ) -> Option<Box<dyn MatrixKernel<BigResidue>>> {
        Some(Box::new(PackedMatrix::new(self.sliced()?, rows, columns)))
    }

    fn reduces_by_table(&self, degree: usize) -> bool {
        (FEW..self.engine().cutoffs().residue.table).contains(&degree) && self.sliced().is_some()
    }
}

impl Field for BigZn {
    fn euclid(
        &self,
        pair: [&[BigResidue]; 2],
        stop: usize,
        wanted: Wanted<BigResidue>,
    ) -> Option<BigResidue> {
        self.sliced()?.euclid(pair, stop, wanted)
    }

    fn euclid_cutoffs(&self) -> [usize; 2] {
        let c = &self.engine().cutoffs().residue;
        let half_gcd = match self.sliced() {
            Some(_) => self.by_length([c.short_half_gcd, c.long_half_gcd]),
            None => 2 * FEW,
        };
        // Without cofactors, a pass is that much shorter.
        [half_gcd, 6 * half_gcd]
    }

    fn modulo(&self, factor: &BigInt) -> Result<Self> {
        Self::with_engine(factor, self.engine())
    }
}

impl FiniteField for BigZn {
    fn cardinality(&self) -> Result<BigUint> {
        match self.is_field() {
            true => Ok(self.modulus().clone()),
            false => Err(Error::not_prime(self.modulus().clone())),
        }
    }

    fn compare(&self, a: &BigResidue, b: &BigResidue) -> Ordering {
        a.cmp(b)
    }

    fn element_at(&self, index: u64) -> BigResidue {
        index.into()
    }

    fn random_element(&self, rng: &mut Random) -> BigResidue {
        let bits = self.modulus().bits();
        loop {
            let halves = (0..bits.div_ceil(32)).map(|_| rng.random()).collect();
            let value = BigUint::new(halves) >> (bits.wrapping_neg() % 32);
            if value < *self.modulus() {
                return (&value).into();
            }
        }
    }

    fn square_root(&self, a: &BigResidue) -> Option<BigResidue> {
        self.scalars().sqrt(a)
    }
}
