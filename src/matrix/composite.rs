//! The determinant and the inverse modulo a composite n, once a pivot has shown a factor of n.
//!
//! Nothing is factored. Either the factor splits n into coprime parts, which the Chinese remainder
//! theorem joins, or it is nilpotent. Then an entry is a unit if it is one modulo the factor, so an
//! elimination modulo the factor finds the pivots that work modulo n.

use num_bigint::BigInt;
use num_traits::One;

use super::{Echelon, Goal, Matrix, is_odd};
use crate::error::{Error, Result};
use crate::ring::{Field, Integers};

enum Structure<E> {
    /// n is the product of these two, which are coprime.
    Split([BigInt; 2]),
    /// n divides a power of this divisor, modulo which the elimination went through.
    Local(BigInt, Echelon<E>),
}

/// The entries over a common `divisor`, modulo a divisor of n.
fn image<R: Field>(a: &Matrix<R>, divisor: Option<&BigInt>, modulus: &BigInt) -> Result<Matrix<R>> {
    let ring = &a.ring().modulo(modulus)?;
    let entry = |c| match divisor {
        Some(divisor) => ring.element(&(&*a.ring().lift(c) / divisor)),
        None => ring.element(&a.ring().lift(c)),
    };
    Ok(Matrix::from_canonical(
        ring,
        a.rows(),
        a.columns(),
        a.entries().iter().map(entry).collect(),
    ))
}

fn structure<R: Field>(a: &Matrix<R>, mut blocked: Error) -> Result<Structure<R::Elem>> {
    let (n, z) = (
        a.ring().characteristic(),
        Integers::with_engine(a.ring().engine()),
    );
    // Each factor properly divides the one before.
    loop {
        let Error::NotInvertible { factor } = blocked else {
            return Err(blocked);
        };
        let (factor, mut coprime) = (BigInt::from(factor), n.clone());
        while let common = z.gcd(&coprime, &factor)
            && !common.is_one()
        {
            coprime /= common;
        }
        if !coprime.is_one() {
            return Ok(Structure::Split([&n / &coprime, coprime]));
        }
        match image(a, None, &factor)?.echelon(Goal::Profiles) {
            Ok(echelon) => return Ok(Structure::Local(factor, echelon)),
            Err(again) => blocked = again,
        }
    }
}

/// Joins what `solve` gives modulo two coprime parts.
fn by_parts<R: Field>(
    a: &Matrix<R>,
    parts: &[BigInt; 2],
    solve: impl Fn(&Matrix<R>) -> Result<Vec<R::Elem>>,
) -> Result<Vec<R::Elem>> {
    let (ring, mut joined) = (a.ring(), Vec::new());
    for (part, other) in parts.iter().zip(parts.iter().rev()) {
        let image = image(a, None, part)?;
        let lift = |c: &R::Elem| ring.element(&image.ring().lift(c));
        let values = Vec::from_iter(solve(&image)?.iter().map(lift));
        let inverse = image.ring().inv(&image.ring().element(other))?;
        joined.resize(values.len(), ring.zero());
        ring.add_scaled(
            &mut joined,
            &values,
            &ring.mul(&lift(&inverse), &ring.element(other)),
        );
    }
    Ok(joined)
}

pub(super) fn det<R: Field>(a: &Matrix<R>, blocked: Error) -> Result<R::Elem> {
    let (ring, n) = (a.ring(), a.rows());
    let (factor, local) = match structure(a, blocked)? {
        Structure::Split(parts) => {
            return Ok(by_parts(a, &parts, |a| Ok(vec![a.det()?]))?.remove(0));
        }
        Structure::Local(factor, local) => (factor, local),
    };
    let top = a.select(&local.rows, &local.order).echelon(Goal::Reduced)?;
    let others = Vec::from_iter((0..n).filter(|i| local.rows.binary_search(i).is_err()));
    let mut det = top.minor.clone();
    if is_odd(local.order.clone()) != is_odd([&local.rows[..], &others].concat()) {
        det = ring.neg(&det);
    }
    let multiple = ring.power(&ring.element(&factor), &others.len().into())?;
    if others.is_empty() || ring.is_zero(&multiple) {
        return Ok(ring.mul(&det, &multiple));
    }
    // The factor divides every entry of the Schur complement.
    let reduced = Matrix::from_canonical(ring, local.rank(), others.len(), top.reduced().to_vec());
    let cleared = a.select(&others, local.pivots()).try_mul(&reduced)?;
    let complement = a.select(&others, local.free()).try_sub(&cleared)?;
    let rest = image(
        &complement,
        Some(&factor),
        &(ring.characteristic() / &factor),
    )?;
    let rest = ring.element(&rest.ring().lift(&rest.det()?));
    Ok(ring.mul(&ring.mul(&det, &multiple), &rest))
}

pub(super) fn inverse<R: Field>(a: &Matrix<R>, blocked: Error) -> Result<Matrix<R>> {
    let (ring, n) = (a.ring(), a.rows());
    let singular_modulo = |factor: BigInt| Error::not_invertible(factor.into_parts().1);
    let entries = match structure(a, blocked)? {
        Structure::Split(parts) => by_parts(a, &parts, |a| match a.inverse() {
            Err(Error::Singular { .. }) => Err(singular_modulo(a.ring().characteristic())),
            other => other.map(Matrix::into_entries),
        })?,
        Structure::Local(factor, local) if local.rank() < n => return Err(singular_modulo(factor)),
        Structure::Local(_, local) => {
            let mut arranged = a.select(&local.rows, &local.order).echelon(Goal::Inverse)?;
            arranged.order = local.order;
            arranged.into_inverse()
        }
    };
    Ok(Matrix::from_canonical(ring, n, n, entries))
}
