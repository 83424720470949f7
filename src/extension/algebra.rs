//! The questions about a field that are answered with polynomials and matrices over its prime
//! field. Elements come and go as their coefficients.

use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::{Poly, PolyModulus};
use crate::ring::{FiniteField, Ring};

pub(super) trait Algebra: Send + Sync {
    /// The residue of any polynomial.
    fn reduce(&self, a: &[BigInt]) -> Vec<BigInt>;
    /// g(h).
    fn compose(&self, g: &[BigInt], h: &[BigInt]) -> Vec<BigInt>;
    fn norm(&self, a: &[BigInt]) -> BigInt;
    fn minpoly(&self, a: &[BigInt]) -> Vec<BigInt>;
    /// The weights by which independent vectors add up to `target`, if there are any.
    fn weights(&self, vectors: &[Vec<BigInt>], target: &[BigInt]) -> Result<Option<Vec<BigInt>>>;
}

pub(super) fn lifted<R: Ring>(ring: &R, values: &[R::Elem]) -> Vec<BigInt> {
    values.iter().map(|c| ring.lift(c).into_owned()).collect()
}

fn residue<B: FiniteField>(f: &PolyModulus<B>, a: &[BigInt]) -> Poly<B> {
    let base = f.polynomial().ring();
    Poly::new(base, a.iter().map(|c| base.element(c)).collect())
}

fn answer<B: FiniteField>(result: Result<Poly<B>>) -> Vec<BigInt> {
    let f = result.expect("the operands are over one prime field");
    lifted(f.ring(), f.coefficients())
}

impl<B: FiniteField> Algebra for PolyModulus<B> {
    fn reduce(&self, a: &[BigInt]) -> Vec<BigInt> {
        answer(self.reduce(&residue(self, a)))
    }

    fn compose(&self, g: &[BigInt], h: &[BigInt]) -> Vec<BigInt> {
        answer(self.compose(&residue(self, g), &residue(self, h)))
    }

    fn norm(&self, a: &[BigInt]) -> BigInt {
        let norm = self.polynomial().resultant(&residue(self, a));
        let norm = norm.expect("the operands are over one prime field");
        self.polynomial().ring().lift(&norm).into_owned()
    }

    fn minpoly(&self, a: &[BigInt]) -> Vec<BigInt> {
        answer(self.minpoly(&residue(self, a)))
    }

    fn weights(&self, vectors: &[Vec<BigInt>], target: &[BigInt]) -> Result<Option<Vec<BigInt>>> {
        let (base, rows) = (self.polynomial().ring(), target.len());
        let entries = (0..rows).flat_map(|i| vectors.iter().map(move |v| base.element(&v[i])));
        let left = Matrix::new(base, rows, vectors.len(), entries.collect())?;
        let right = target.iter().map(|c| base.element(c)).collect();
        match left.solve(&Matrix::new(base, rows, 1, right)?) {
            Ok(weights) => Ok(Some(lifted(base, weights.entries()))),
            Err(Error::Inconsistent { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }
}
