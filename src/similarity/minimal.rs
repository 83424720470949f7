//! The minimal polynomial, as the least polynomial that annihilates a set of generators.
//!
//! Each round takes the minimal polynomial of one vector in their span, which divides the answer,
//! and applies it to them all. The answer is complete when none is left.

use super::krylov::{Subspace, decompose};
use crate::error::Result;
use crate::matrix::{Matrix, RightFactor};
use crate::poly::{Poly, derivative};
use crate::ring::{FiniteField, Ring};

/// The baby steps of an evaluation take at most the room of so many matrices.
const ROOM: usize = 8;

pub(super) fn minpoly<R: FiniteField>(a: &Matrix<R>) -> Result<Poly<R>> {
    let (ring, n, found) = (a.ring(), a.rows(), decompose(a, true)?);
    let slope = Poly::from_canonical(ring, derivative(ring, found.charpoly.coefficients()));
    if found.charpoly.gcd(&slope)?.degree() == Some(0) {
        return Ok(found.charpoly);
    }
    let (rng, prepared) = (
        &mut ring.engine().random(),
        RightFactor::new(ring, a.entries(), n),
    );
    let (mut minpoly, mut left) = (
        Poly::from_canonical(ring, vec![ring.one()]),
        found.generators,
    );
    let is_zero = |v: &[R::Elem]| v.iter().all(|c| ring.is_zero(c));
    while !left.is_empty() {
        let mut v = vec![ring.zero(); n];
        left.chunks(n)
            .for_each(|row| ring.add_scaled(&mut v, row, &ring.random_element(rng)));
        if is_zero(&v) {
            continue;
        }
        let factor = Subspace::new(ring, &prepared, n, v)?.charpoly;
        minpoly = minpoly.try_mul(&factor)?;
        if minpoly.degree() == Some(n) {
            break;
        }
        let images = apply(a, &prepared, factor.coefficients(), left)?;
        left = images
            .chunks(n)
            .filter(|v| !is_zero(v))
            .flatten()
            .cloned()
            .collect();
    }
    Ok(minpoly)
}

/// The rows of `vectors` times f(a), by Paterson and Stockmeyer's baby steps and giant steps.
fn apply<R: Ring>(
    a: &Matrix<R>,
    prepared: &RightFactor<R>,
    f: &[R::Elem],
    vectors: Vec<R::Elem>,
) -> Result<Vec<R::Elem>> {
    let (ring, n, len) = (a.ring(), a.rows(), vectors.len());
    let cost = |&log: &usize| ((1 << log) + (f.len() >> log)) * (len / n) + log * n;
    let logs = (0..usize::BITS as usize).take_while(|log| len << log <= ROOM * n * n);
    let steps = 1 << logs.min_by_key(cost).unwrap_or(0);
    let mut babies = vec![vectors];
    (1..steps).for_each(|i| babies.push(prepared.product(ring, &babies[i - 1], n)));
    let giant = RightFactor::new(ring, a.pow(steps as u64)?.entries(), n);
    let mut sum = Vec::new();
    for block in f.chunks(steps).rev() {
        sum = giant.product(ring, &sum, n);
        sum.resize(len, ring.zero());
        (babies.iter().zip(block)).for_each(|(baby, c)| ring.add_scaled(&mut sum, baby, c));
    }
    Ok(sum)
}
