//! Exponentials, compositions and reversions over Q, from their images modulo many primes.
//!
//! A proven denominator makes the result a polynomial over Z, and a majorant bounds its size.

use num_bigint::BigInt;

use super::bounds::{Denominator, Majorant, height, log2};
use super::scalars::{Scalars, Terms};
use crate::error::Result;
use crate::poly::{Poly, RationalPoly, from_images};
use crate::ring::{Integers, Ring, Zn};

/// An operation on two series modulo a prime.
type Operation<'a> = &'a (dyn Fn(&Zn, [Poly<Zn>; 2]) -> Result<Poly<Zn>> + Sync);

/// What is known beforehand of the first `len` terms of a result.
pub(super) struct Bound {
    len: usize,
    denominator: Denominator,
    /// A further factor of the denominator.
    cofactor: BigInt,
    /// At least log2 of each coefficient.
    height: f64,
}

impl Bound {
    /// About the size of a numerator.
    pub(super) fn bits(&self) -> f64 {
        self.denominator.bits() + log2(&self.cofactor) + self.height
    }

    /// The result whose images `image` finds from those of the operands.
    fn rebuild(
        self,
        z: &Integers,
        [f, g]: [&RationalPoly; 2],
        image: Operation,
    ) -> Result<RationalPoly> {
        (z.engine().limits()).check_bits((self.bits() * self.len as f64) as u128)?;
        let below = z.mul(&self.denominator.value(z)?, &self.cofactor);
        let bits = u128::from(below.bits()) + self.height.ceil() as u128;
        let scales = [f.denominator(), g.denominator(), &below].map(BigInt::clone);
        let inputs = [
            f.numerator().coefficients(),
            g.numerator().coefficients(),
            &scales,
        ];
        let terms = from_images(z, inputs, (self.len, bits), |field, [f, g, scales]| {
            let operand = |terms: &[u64], below: u64| {
                let mut terms = terms.to_vec();
                if below != 1 {
                    field.scale_assign(&mut terms, &field.inv(&below).ok()?);
                }
                Some(Poly::from_canonical(field, terms))
            };
            let operands = [operand(f, scales[0])?, operand(g, scales[1])?];
            let mut terms = image(field, operands).ok()?.into_coefficients();
            if scales[2] != 1 {
                field.scale_assign(&mut terms, &scales[2]);
            }
            Some(terms)
        })?;
        RationalPoly::new(Poly::from_canonical(z, terms), below)
    }

    /// For exp(f), which exp(F) majorises.
    pub(super) fn of_exponential(f: &RationalPoly, len: usize) -> Self {
        let (majorant, degree) = (Majorant::new(f), len - 1);
        let unit = majorant.unit_radius().min(0.0);
        let radii = [unit - 1.0, (unit + (len as f64).log2()).min(0.0)];
        let at = |radius| {
            (
                majorant.at(radius).exp2() * std::f64::consts::LOG2_E,
                radius,
            )
        };
        Self {
            len,
            denominator: Denominator::of_products(f, degree, true),
            cofactor: BigInt::ONE,
            height: height(degree, radii, at),
        }
    }

    pub(super) fn exponential(self, z: &Integers, f: &RationalPoly) -> Result<RationalPoly> {
        let (len, none) = (self.len, Poly::zero(z).into());
        self.rebuild(z, [f, &none], &|field, [f, _]| field.exponential(&f, len))
    }
}

/// f(g), which F(G) majorises.
pub(super) fn composition(
    z: &Integers,
    [f, g]: [&RationalPoly; 2],
    len: usize,
) -> Result<RationalPoly> {
    let ([outer, inner], degree) = ([f, g].map(Majorant::new), len - 1);
    let (unit, shrunk) = (inner.unit_radius(), outer.unit_radius().min(0.0));
    let radii = [unit.min(0.0) + shrunk - 2.0, 0.0];
    let bound = Bound {
        len,
        denominator: Denominator::of_products(g, degree, false),
        cofactor: f.denominator().clone(),
        height: height(degree, radii, |radius| (outer.at(inner.at(radius)), radius)),
    };
    bound.rebuild(z, [f, g], &|field, [f, g]| field.composition(&f, &g, len))
}

/// The reversion h of x·(1 + u), where u(0) = 0. The coefficient h_(k+1) is a polynomial over Z of
/// weight k in those of u. The reversion of x·(1 - U) majorises h, and is at most r at r·(1 - U(r)).
pub(super) fn reversion(z: &Integers, u: &RationalPoly, len: usize) -> Result<RationalPoly> {
    let (majorant, degree) = (Majorant::new(u), len - 1);
    let unit = majorant.unit_radius();
    let at = |radius| {
        (
            radius,
            radius + (1.0 - majorant.at(radius).exp2()).log2() - 1e-6,
        )
    };
    let checked = |radius| {
        Some(at(radius))
            .filter(|(_, s)| s.is_finite())
            .unwrap_or((f64::INFINITY, 0.0))
    };
    let bound = Bound {
        len,
        denominator: Denominator::of_products(u, degree - 1, false),
        cofactor: BigInt::ONE,
        height: height(degree, [unit.min(4.0) - 3.0, unit.min(4.0)], checked),
    };
    bound.rebuild(z, [u, &Poly::zero(z).into()], &|field, [u, _]| {
        field.reversion(&field.shifted(field.sum(&u, &field.integer(1)), 1), len)
    })
}
