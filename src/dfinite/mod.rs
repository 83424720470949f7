//! D-finite series and P-recursive sequences over Q, as exact objects.
//!
//! Each is a linear equation with polynomial coefficients, and the few initial values that single
//! out one solution. They are closed under sums and products, and their equality is decidable, so
//! an identity between them is proven by computing it: Stanley, "Differentiably finite power
//! series" (1980), and Salvy and Zimmermann, "Gfun" (1994).
//!
//! | For | See |
//! |---|---|
//! | A series with a differential equation | [`DFinite`] |
//! | A sequence with a recurrence | [`PRecursive`] |
//! | A series that is a root of P(x, y) | [`AlgebraicSeries`] |
//! | Definitions, expressions and identities in text | [`Scope`], [`Object`] |
//!
//! ```
//! use bezout::Integers;
//! use bezout::dfinite::DFinite;
//!
//! let z = Integers::new()?;
//! let sin = DFinite::parse(&z, "y'' + y = 0; [0, 1]")?;
//! let sum = sin.pow(2)?.try_add(&sin.derivative()?.pow(2)?)?;
//! assert_eq!(sum.first_difference(&DFinite::parse(&z, "1")?)?, None);
//! # Ok::<(), bezout::Error>(())
//! ```
//!
//! Besides the errors that they name, all operations may fail with
//! [`LimitExceeded`](crate::Error::LimitExceeded): if an order passes the cube root of the limit on
//! entries, or an equation is singular at an index too far off to reach.

mod algebraic;
mod conversion;
mod expression;
mod functions;
mod module;
mod relation;
mod scope;
mod sequence;
mod series;
mod substitution;
#[cfg(test)]
mod tests;

pub use algebraic::AlgebraicSeries;
pub use scope::{Object, Scope};
pub use sequence::PRecursive;
pub use series::DFinite;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::error::Result;
use crate::poly::Poly;
use crate::ring::{Integers, Ring};

/// An element of Z\[x\] or Z\[n\].
type Polynomial = Poly<Integers>;

fn one(z: &Integers) -> Polynomial {
    Poly::from_integers(z, [1])
}

/// Divides polynomials by their gcd, and returns that. The last is not zero, and is left with a
/// positive leading coefficient.
fn make_primitive(all: &mut [Polynomial]) -> Result<Polynomial> {
    let last = &all[all.len() - 1];
    let (unit, mut common) = (one(last.ring()), Poly::zero(last.ring()));
    for p in all.iter().rev() {
        if common != unit {
            common = common.gcd(p);
        }
    }
    if last.leading_coefficient().is_some_and(Signed::is_negative) {
        common = -common;
    }
    if common != unit {
        for p in all {
            *p = p.div_exact(&common)?;
        }
    }
    Ok(common)
}

/// The least index from which `p`, which is not zero, has no integer root.
fn past_roots(p: &Polynomial) -> Result<usize> {
    let is_index = |root: &BigRational| root.is_integer() && !root.is_negative();
    let last = p.roots()?.into_iter().rfind(is_index);
    let end = last.map_or(BigInt::ZERO, |root| root.to_integer() + 1u8);
    (p.ring().engine().limits()).check_degree(u128::try_from(end).unwrap_or(u128::MAX))
}

/// The least index at which two objects differ, given as many first terms of each. Only if those
/// agree is `difference` asked for the initial values of their difference, which decide.
fn first_difference(
    [a, b]: [Vec<BigRational>; 2],
    difference: impl FnOnce() -> Result<Vec<BigRational>>,
) -> Result<Option<usize>> {
    match a.iter().zip(&b).position(|(a, b)| a != b) {
        None => Ok(difference()?.iter().position(|c| !c.is_zero())),
        found => Ok(found),
    }
}

fn scaled(z: &Integers, terms: &[BigRational], factor: &BigRational) -> Vec<BigRational> {
    (terms.iter().map(|c| sequence::times(z, c, factor))).collect()
}

/// A power, by squaring if the base has order at most 1. Otherwise orders grow, and one factor at
/// a time keeps the matrices small.
fn power<T: Clone>(
    (base, order): (&T, usize),
    exponent: u64,
    one: T,
    mul: fn(&T, &T) -> Result<T>,
) -> Result<T> {
    if order > 1 {
        return (0..exponent).try_fold(one, |power, _| mul(&power, base));
    }
    (0..u64::BITS - exponent.leading_zeros())
        .rev()
        .try_fold(one, |power, bit| {
            let square = mul(&power, &power)?;
            match exponent >> bit & 1 {
                1 => mul(&square, base),
                _ => Ok(square),
            }
        })
}

/// Fails if vectors of this dimension, and as many of them, would be past the limits. Their degrees
/// grow with their number.
fn check_dimension(z: &Integers, dimension: usize) -> Result<usize> {
    let square = dimension.saturating_mul(dimension);
    z.engine().limits().check_entries(square, dimension)?;
    Ok(dimension)
}
