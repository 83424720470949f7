//! Reed and Solomon's codes as values of polynomials, decoded as in Gao, "A new algorithm for
//! decoding Reed-Solomon codes" (2003).

use super::code::{Code, Form, check_length};
use super::cyclic::padded;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, others};
use crate::poly::{Poly, inverses};
use crate::ring::FiniteField;
use crate::tasks::checkpoint;

/// A message is the coefficients of a polynomial, and a syndrome is the top of an interpolant.
#[derive(Clone)]
pub(super) struct Evaluation<R: FiniteField> {
    field: R,
    /// Distinct.
    points: Vec<R::Elem>,
}

impl<R: FiniteField> Evaluation<R> {
    pub(super) fn encode(&self, message: Vec<R::Elem>) -> Vec<R::Elem> {
        Poly::from_canonical(&self.field, message).evaluate_many(&self.points)
    }

    pub(super) fn message(&self, codeword: &[R::Elem], k: usize) -> Result<Vec<R::Elem>> {
        Ok(padded(
            Poly::interpolate(&self.field, &self.points[..k], &codeword[..k])?,
            k,
        ))
    }

    pub(super) fn syndrome(&self, word: &[R::Elem], k: usize) -> Result<Vec<R::Elem>> {
        Ok(self.message(word, word.len())?.split_off(k))
    }

    pub(super) fn generator_matrix(&self, k: usize) -> Result<Matrix<R>> {
        let (field, n) = (&self.field, self.points.len());
        let mut entries = Matrix::zero(field, k, n)?.into_entries();
        let mut powers = vec![field.one(); n];
        for row in entries.chunks_mut(n) {
            checkpoint(n);
            row.clone_from_slice(&powers);
            field.mul_assign(&mut powers, &self.points);
        }
        Ok(Matrix::from_canonical(field, k, n, entries))
    }

    /// Column i is the top of Lagrange's polynomial m / ((x - x_i) · m'(x_i)), by Horner's rule.
    pub(super) fn check_matrix(&self, k: usize) -> Result<Matrix<R>> {
        let (field, n) = (&self.field, self.points.len());
        let mut entries = Matrix::zero(field, n - k, n)?.into_entries();
        let m = Poly::from_roots(field, &self.points);
        let weights = inverses(field, m.derivative().evaluate_many(&self.points));
        let weights = weights.expect("the points are distinct");
        let mut sums = vec![field.zero(); n];
        for (row, c) in entries
            .chunks_mut(n)
            .rev()
            .zip(m.coefficients().iter().rev())
        {
            checkpoint(n);
            field.mul_assign(&mut sums, &self.points);
            field.add_scaled(&mut sums, &weights, c);
            row.clone_from_slice(&sums);
        }
        Ok(Matrix::from_canonical(field, n - k, n, entries))
    }

    /// The message within half the distance of a word, if there is one. At least k symbols are
    /// not erased.
    pub(super) fn decode(
        &self,
        word: &[R::Elem],
        erased: &[usize],
        k: usize,
    ) -> Result<Option<Vec<R::Elem>>> {
        let kept = others(erased, word.len()).into_iter();
        let (points, values): (Vec<_>, Vec<_>) = kept
            .map(|i| (self.points[i].clone(), word[i].clone()))
            .unzip();
        let interpolant = Poly::interpolate(&self.field, &points, &values)?;
        // The cofactor has degree at most (n - k)/2, and vanishes wherever the quotient misses.
        let (remainder, _, cofactor) = Poly::from_roots(&self.field, &points)
            .remainder_below(&interpolant, (points.len() + k).div_ceil(2))?;
        let (quotient, rest) = remainder.div_rem(&cofactor)?;
        Ok((rest.is_zero() && quotient.coefficients().len() <= k).then(|| padded(quotient, k)))
    }
}

/// Fails unless k ≤ n.
pub(super) fn check_dimension(length: usize, dimension: usize) -> Result<()> {
    match dimension <= length {
        true => Ok(()),
        false => Err(Error::invalid(format!(
            "the dimension {dimension} exceeds the length {length}"
        ))),
    }
}

impl<R: FiniteField> Code<R> {
    /// The Reed-Solomon code of the values at n distinct points of the polynomials of degree below
    /// k. A message is the coefficients of one. The distance is n - k + 1.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::RepeatedPoint`];
    /// [`Error::InvalidArgument`] if n = 0 or k > n.
    ///
    /// ```
    /// use bezout::{Zn, codes::Code};
    ///
    /// let code = Code::reed_solomon_at(&Zn::new(7)?, &[0, 1, 2, 3, 4], 2)?;
    /// assert_eq!(code.encode(&[1, 2])?, [1, 3, 5, 0, 2]);
    /// // One error, and one erasure.
    /// assert_eq!(code.decode(&[1, 6, 5, 0, 0], &[4])?.message, [1, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn reed_solomon_at(field: &R, points: &[R::Elem], dimension: usize) -> Result<Self> {
        check_length(field, points.len())?;
        check_dimension(points.len(), dimension)?;
        let (length, mut points) = (points.len(), points.to_vec());
        field.canonicalize(&mut points);
        let mut order = Vec::from_iter(0..length);
        order.sort_by(|&i, &j| field.compare(&points[i], &points[j]));
        if let Some(pair) = order
            .windows(2)
            .find(|pair| points[pair[0]] == points[pair[1]])
        {
            let (first, second) = (pair[0], pair[1]);
            return Err(Error::RepeatedPoint { first, second });
        }
        let field = field.clone();
        Ok(Self {
            field: field.clone(),
            length,
            dimension,
            designed: length - dimension + 1,
            form: Form::Evaluation(Evaluation { field, points }),
        })
    }
}
