//! The algebraic decoder for a generator with the roots α^b, α^(b+1), ..., as in Massey,
//! "Shift-register synthesis and BCH decoding" (1969), and Forney, "On decoding BCH codes" (1965).
//!
//! An error e_l at position i_l has the locator X_l = α^(i_l). The values of the word at the roots
//! are S_j = Σ y_l · X_l^j with y_l = e_l · X_l^b. So the polynomial P with the roots X_l is their
//! recurrence, and Σ S_j / x^(j+1) = Σ y_l / (x - X_l) is a fraction N / P with those residues.

use super::tower::Tower;
use crate::error::Result;
use crate::extension::Fq;
use crate::poly::{Poly, inverses, product_range};
use crate::ring::FiniteField;

/// Positions, each with the value of its error.
type Errors<E> = Vec<(usize, E)>;

/// The powers of α from the b-th on.
#[derive(Clone)]
pub(super) struct Run<F: FiniteField> {
    pub(super) field: F,
    pub(super) ratio: F::Elem,
    /// α^b.
    pub(super) first: F::Elem,
    pub(super) count: usize,
}

/// A run in the code's own field, or in an extension.
#[derive(Clone)]
pub(super) enum Locator<R: FiniteField> {
    Own(Run<R>),
    Extended(Run<Fq>, Tower<R>),
}

impl<R: FiniteField> Locator<R> {
    /// The number of roots in the run.
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Own(run) => run.count,
            Self::Extended(run, _) => run.count,
        }
    }

    /// The error behind a remainder, if it has e positions besides the s erased, with 2e + s at
    /// most the count. Otherwise there is none, or one that leaves a remainder.
    pub(super) fn errors(
        &self,
        remainder: Vec<R::Elem>,
        erased: &[usize],
        length: usize,
    ) -> Result<Option<Errors<R::Elem>>> {
        match self {
            Self::Own(run) => run.errors(remainder, erased, length),
            Self::Extended(run, tower) => {
                let found = run.errors(tower.up(&remainder), erased, length)?;
                let down = |(i, value)| Some((i, tower.down(&value)?));
                Ok(found.and_then(|found| found.into_iter().map(down).collect()))
            }
        }
    }
}

impl<F: FiniteField> Run<F> {
    fn errors(
        &self,
        remainder: Vec<F::Elem>,
        erased: &[usize],
        length: usize,
    ) -> Result<Option<Errors<F::Elem>>> {
        let (field, count) = (&self.field, self.count);
        let remainder = Poly::from_canonical(field, remainder);
        if remainder.is_zero() {
            return Ok(Some(Vec::new()));
        }
        let powers = |base: &F::Elem, places: &[usize]| -> Result<Vec<_>> {
            (places.iter().map(|&i| field.power(base, &i.into()))).collect()
        };
        let mut sums = remainder.evaluate_geometric(&self.first, &self.ratio, count)?;
        sums.reverse();

        // The erasures' polynomial, as a recurrence, leaves sums over the other errors.
        let known = Poly::from_roots(field, &powers(&self.ratio, erased)?);
        let mut others = product_range(field, known.coefficients(), &sums, erased.len()..count);
        others.reverse();
        let unknown = Poly::berlekamp_massey(field, &others)?;
        let degree = unknown.coefficients().len() - 1;
        if 2 * degree > others.len() {
            return Ok(None);
        }
        let values = unknown.evaluate_geometric(&field.one(), &self.ratio, length)?;
        let mut places = Vec::from_iter((0..length).filter(|&i| field.is_zero(&values[i])));
        if places.len() != degree {
            return Ok(None);
        }

        places.extend(erased);
        let (locator, points) = (unknown.try_mul(&known)?, powers(&self.ratio, &places)?);
        let range = count..count + places.len();
        let numerator = product_range(field, locator.coefficients(), &sums, range);
        let mut errors = Poly::from_canonical(field, numerator).evaluate_many(&points);
        let mut scales = locator.derivative().evaluate_many(&points);
        field.mul_assign(&mut scales, &powers(&self.first, &places)?);
        // A scale is zero where an error falls on an erasure.
        Ok(inverses(field, scales).map(|scales| {
            field.mul_assign(&mut errors, &scales);
            places.into_iter().zip(errors).collect()
        }))
    }
}
