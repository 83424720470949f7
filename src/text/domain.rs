//! Where a text is evaluated: any [`Ring`], Q, or the integers modulo a number of any size.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::{Integers, Ring};

/// Nonzero terms, by ascending exponent.
pub(super) type Sparse<D> = Vec<(usize, <D as Domain>::Scalar)>;

/// The arithmetic that evaluation needs: on scalars, and on dense polynomials for the products
/// and powers of brackets.
pub(super) trait Domain: Clone {
    type Scalar: Clone + PartialEq;
    type Dense;

    fn name(&self) -> String;
    fn engine(&self) -> &Engine;
    fn integer(&self, value: BigInt) -> Self::Scalar;
    fn word(&self, value: u64) -> Self::Scalar {
        self.integer(value.into())
    }
    /// The scalar that has this name, if any does.
    fn named(&self, _name: &str) -> Option<Self::Scalar> {
        None
    }
    fn is_zero(&self, a: &Self::Scalar) -> bool;
    fn is_one(&self, a: &Self::Scalar) -> bool;
    fn bits(&self, a: &Self::Scalar) -> u64;
    /// How many bits a scalar can gain in a product by `a`.
    fn growth(&self, a: &Self::Scalar) -> u64;
    fn neg(&self, a: Self::Scalar) -> Self::Scalar;
    fn add(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar;
    fn mul(&self, a: &Self::Scalar, b: &Self::Scalar) -> Self::Scalar;
    /// The inverse of a scalar that is not zero.
    fn inv(&self, a: Self::Scalar) -> Result<Self::Scalar>;
    /// The power by an exponent that is not negative.
    fn pow(&self, a: &Self::Scalar, exponent: &BigInt) -> Result<Self::Scalar>;

    fn dense(&self, terms: Sparse<Self>) -> Result<Self::Dense>;
    fn sparse(&self, f: Self::Dense) -> Sparse<Self>;
    fn dense_mul(&self, f: &Self::Dense, g: &Self::Dense) -> Result<Self::Dense>;
    fn dense_pow(&self, f: &Self::Dense, exponent: &BigInt) -> Result<Self::Dense>;
}

impl<R: Ring> Domain for &R {
    type Scalar = R::Elem;
    type Dense = Poly<R>;

    fn name(&self) -> String {
        self.to_string()
    }

    fn engine(&self) -> &Engine {
        R::engine(self)
    }

    fn integer(&self, value: BigInt) -> R::Elem {
        self.element(&value)
    }

    fn word(&self, value: u64) -> R::Elem {
        self.element_of_word(value)
    }

    fn named(&self, name: &str) -> Option<R::Elem> {
        (self.named_generator()).and_then(|(known, value)| (known == name).then_some(value))
    }

    fn is_zero(&self, a: &R::Elem) -> bool {
        R::is_zero(self, a)
    }

    fn is_one(&self, a: &R::Elem) -> bool {
        *a == self.one()
    }

    fn bits(&self, a: &R::Elem) -> u64 {
        R::bits(self, a)
    }

    fn growth(&self, a: &R::Elem) -> u64 {
        R::bits(self, a) * u64::from(self.characteristic().is_zero())
    }

    fn neg(&self, a: R::Elem) -> R::Elem {
        R::neg(self, &a)
    }

    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        R::add(self, a, b)
    }

    fn mul(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        R::mul(self, a, b)
    }

    fn inv(&self, a: R::Elem) -> Result<R::Elem> {
        R::inv(self, &a)
    }

    fn pow(&self, a: &R::Elem, exponent: &BigInt) -> Result<R::Elem> {
        self.power(a, exponent)
    }

    fn dense(&self, terms: Sparse<Self>) -> Result<Poly<R>> {
        Poly::from_terms(*self, terms.last().map_or(0, |&(i, _)| i), terms)
    }

    fn sparse(&self, f: Poly<R>) -> Sparse<Self> {
        let terms = f.into_coefficients().into_iter().enumerate();
        terms.filter(|(_, c)| !R::is_zero(self, c)).collect()
    }

    fn dense_mul(&self, f: &Poly<R>, g: &Poly<R>) -> Result<Poly<R>> {
        f.checked_mul(g)
    }

    fn dense_pow(&self, f: &Poly<R>, exponent: &BigInt) -> Result<Poly<R>> {
        f.pow_integer(exponent)
    }
}

/// Q, on our own products and gcds.
#[derive(Clone)]
pub(super) struct Rationals(pub(super) Integers);

impl Domain for Rationals {
    type Scalar = BigRational;
    type Dense = RationalPoly;

    fn name(&self) -> String {
        "Q".into()
    }

    fn engine(&self) -> &Engine {
        Ring::engine(&self.0)
    }

    fn integer(&self, value: BigInt) -> BigRational {
        BigRational::from_integer(value)
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &BigRational) -> bool {
        a.is_integer() && a.numer().is_one()
    }

    fn bits(&self, a: &BigRational) -> u64 {
        a.numer().bits() + a.denom().bits() - 1
    }

    fn growth(&self, a: &BigRational) -> u64 {
        self.bits(a)
    }

    fn neg(&self, a: BigRational) -> BigRational {
        -a
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        let mul = |x, y| Ring::mul(&self.0, x, y);
        if a.denom() == b.denom() {
            return lowest_terms(&self.0, a.numer() + b.numer(), a.denom());
        }
        let numerator = mul(a.numer(), b.denom()) + mul(b.numer(), a.denom());
        lowest_terms(&self.0, numerator, &mul(a.denom(), b.denom()))
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        let mul = |x, y| Ring::mul(&self.0, x, y);
        let (numerator, denominator) = (mul(a.numer(), b.numer()), mul(a.denom(), b.denom()));
        lowest_terms(&self.0, numerator, &denominator)
    }

    fn inv(&self, a: BigRational) -> Result<BigRational> {
        Ok(match a.into_raw() {
            (top, bottom) if top.is_negative() => BigRational::new_raw(-bottom, -top),
            (top, bottom) => BigRational::new_raw(bottom, top),
        })
    }

    fn pow(&self, a: &BigRational, exponent: &BigInt) -> Result<BigRational> {
        let power = |x| self.0.power(x, exponent);
        Ok(BigRational::new_raw(power(a.numer())?, power(a.denom())?))
    }

    fn dense(&self, terms: Sparse<Self>) -> Result<RationalPoly> {
        RationalPoly::from_terms(&self.0, terms)
    }

    fn sparse(&self, f: RationalPoly) -> Sparse<Self> {
        let terms = f.coefficients().enumerate();
        terms.filter(|(_, c)| !c.is_zero()).collect()
    }

    fn dense_mul(&self, f: &RationalPoly, g: &RationalPoly) -> Result<RationalPoly> {
        f.checked_mul(g)
    }

    fn dense_pow(&self, f: &RationalPoly, exponent: &BigInt) -> Result<RationalPoly> {
        f.pow_integer(exponent)
    }
}

/// The integers modulo a number of any size that is at least 2. They have no polynomials.
#[derive(Clone)]
pub(super) struct Residues<'a> {
    pub(super) z: &'a Integers,
    pub(super) modulus: &'a BigInt,
}

impl Domain for Residues<'_> {
    type Scalar = BigInt;
    type Dense = std::convert::Infallible;

    fn name(&self) -> String {
        "the integers modulo the given number".into()
    }

    fn engine(&self) -> &Engine {
        Ring::engine(self.z)
    }

    fn integer(&self, value: BigInt) -> BigInt {
        let division = self.z.div_rem(&value, self.modulus);
        division.expect("the modulus is not zero").1
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &BigInt) -> bool {
        a.is_one()
    }

    fn bits(&self, a: &BigInt) -> u64 {
        a.bits()
    }

    fn growth(&self, _: &BigInt) -> u64 {
        0
    }

    fn neg(&self, a: BigInt) -> BigInt {
        self.integer(-a)
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.integer(a + b)
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        self.integer(Ring::mul(self.z, a, b))
    }

    fn inv(&self, a: BigInt) -> Result<BigInt> {
        self.z.inv_mod(&a, self.modulus)
    }

    fn pow(&self, a: &BigInt, exponent: &BigInt) -> Result<BigInt> {
        self.z.pow_mod(a, exponent, self.modulus)
    }

    fn dense(&self, _: Sparse<Self>) -> Result<Self::Dense> {
        Err(Error::invalid("expected a number, found a polynomial"))
    }

    fn sparse(&self, f: Self::Dense) -> Sparse<Self> {
        match f {}
    }

    fn dense_mul(&self, f: &Self::Dense, _: &Self::Dense) -> Result<Self::Dense> {
        match *f {}
    }

    fn dense_pow(&self, f: &Self::Dense, _: &BigInt) -> Result<Self::Dense> {
        match *f {}
    }
}
