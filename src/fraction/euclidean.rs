//! Polynomials over a field, be it finite or Q, and their remainders modulo many at once.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::Result;
use crate::poly::{Poly, RationalModulus, RationalPoly};
use crate::ring::FiniteField;

/// A polynomial that has division with remainder.
pub(super) trait Euclidean: Clone {
    /// The number of coefficients.
    fn len(&self) -> usize;
    /// A constant in the same ring.
    fn constant(&self, value: u64) -> Self;
    fn minus(&self, other: &Self) -> Result<Self>;
    fn times(&self, other: &Self) -> Result<Self>;
    fn power(&self, exponent: usize) -> Result<Self>;
    fn divided(&self, divisor: &Self) -> Result<(Self, Self)>;
    fn inverse(&self, modulus: &Self) -> Result<Self>;

    fn modulo(&self, modulus: &Self) -> Result<Self> {
        Ok(self.divided(modulus)?.1)
    }
}

impl<R: FiniteField> Euclidean for Poly<R> {
    fn len(&self) -> usize {
        self.coefficients().len()
    }

    fn constant(&self, value: u64) -> Self {
        Self::from_canonical(self.ring(), vec![self.ring().element_of_word(value)])
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        self.try_sub(other)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.try_mul(other)
    }

    fn power(&self, exponent: usize) -> Result<Self> {
        self.pow(exponent as u64)
    }

    fn divided(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.div_rem(divisor)
    }

    fn inverse(&self, modulus: &Self) -> Result<Self> {
        self.inv_mod(modulus)
    }
}

impl Euclidean for RationalPoly {
    fn len(&self) -> usize {
        self.numerator().coefficients().len()
    }

    fn constant(&self, value: u64) -> Self {
        Poly::new(self.numerator().ring(), vec![value.into()]).into()
    }

    fn minus(&self, other: &Self) -> Result<Self> {
        Ok(self - other)
    }

    fn times(&self, other: &Self) -> Result<Self> {
        self.checked_mul(other)
    }

    fn power(&self, exponent: usize) -> Result<Self> {
        self.pow(exponent as u64)
    }

    fn divided(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.div_rem(divisor)
    }

    fn inverse(&self, modulus: &Self) -> Result<Self> {
        self.inv_mod(modulus)
    }

    fn modulo(&self, modulus: &Self) -> Result<Self> {
        RationalModulus::new(modulus)?.reduce(self)
    }
}

/// c · f.
pub(super) fn scaled(f: &RationalPoly, c: &BigRational) -> Result<RationalPoly> {
    RationalPoly::new(f.numerator().scale(c.numer()), f.denominator() * c.denom())
}

/// f / n.
pub(super) fn over(f: &RationalPoly, n: impl Into<BigInt>) -> Result<RationalPoly> {
    RationalPoly::new(f.numerator().clone(), f.denominator() * n.into())
}

/// The product of some moduli, and those of their halves.
pub(super) struct Moduli<P> {
    pub(super) product: P,
    halves: Option<Box<[Self; 2]>>,
}

impl<P: Euclidean> Moduli<P> {
    /// For one or more.
    pub(super) fn new(all: &[P]) -> Result<Self> {
        if let [one] = all {
            let (product, halves) = (one.clone(), None);
            return Ok(Self { product, halves });
        }
        let (left, right) = all.split_at(all.len() / 2);
        let [left, right] = [Self::new(left)?, Self::new(right)?];
        Ok(Self {
            product: left.product.times(&right.product)?,
            halves: Some(Box::new([left, right])),
        })
    }

    /// The remainders of `a`, which is of lower degree than the product.
    pub(super) fn remainders(&self, a: P) -> Result<Vec<P>> {
        self.descend(a, &|a, _| Ok(a.clone()))
    }

    /// Modulo each, the product of the others.
    pub(super) fn cofactors(&self) -> Result<Vec<P>> {
        self.descend(self.product.constant(1), &P::times)
    }

    /// Reduces `a` down the tree, after a `step` with the other half's product at each level.
    fn descend(&self, a: P, step: &dyn Fn(&P, &P) -> Result<P>) -> Result<Vec<P>> {
        let Some([left, right]) = self.halves.as_deref() else {
            return Ok(vec![a]);
        };
        let mut all = Vec::new();
        for (own, other) in [(left, right), (right, left)] {
            let rest = step(&a, &other.product)?.modulo(&own.product)?;
            all.append(&mut own.descend(rest, step)?);
        }
        Ok(all)
    }
}
