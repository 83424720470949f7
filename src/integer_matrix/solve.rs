//! Linear systems and inverses.

use num_bigint::BigInt;
use num_traits::Zero;

use super::lifting::{self, Lifter};
use super::{IntegerMatrix, RationalMatrix, bareiss, echelon, expansion, images};
use crate::error::Result;
use crate::matrix::{Matrix, SolveAlgorithm};
use crate::multimod::{Basis, Norms, height_bits, matrix_primes};
use crate::ring::{Integers, Ring};

/// For each bit of the solution, lifting costs about this many times what a prime costs Cramer's
/// rule beyond its elimination.
const LIFTING_RATIO: usize = 6;

impl Matrix<Integers> {
    /// A rational matrix X with `self` · X = `right`, by the fastest of the [`SolveAlgorithm`]s for
    /// the sizes. Any shape will do; the unknowns whose columns depend on earlier ones are 0.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let z = Integers::new()?;
    /// let a = Matrix::new(&z, 2, 2, [2, 1, 1, 3].map(Into::into).into())?;
    /// let x = a.solve(&Matrix::new(&z, 2, 1, vec![1.into(), 2.into()])?)?;
    /// assert_eq!(x.numerator().entries(), [1.into(), 3.into()]);
    /// assert_eq!(*x.denominator(), 5.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch), [`Inconsistent`](crate::Error::Inconsistent) and [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn solve(&self, right: &Self) -> Result<RationalMatrix> {
        solve(self, right, None)
    }

    /// The same solution, by a named algorithm.
    ///
    /// ```
    /// use bezout::matrix::SolveAlgorithm;
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [2, 1, 1, 3].map(Into::into).into())?;
    /// assert_eq!(a.solve_by(&a.pow(2)?, SolveAlgorithm::Dixon)?, a.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Self::solve`].
    pub fn solve_by(&self, right: &Self, algorithm: SolveAlgorithm) -> Result<RationalMatrix> {
        solve(self, right, Some(algorithm))
    }

    /// The inverse over Q, in O(n⁴·b), and less if its entries are small.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// let inverse = a.inverse()?;
    /// assert_eq!(inverse.numerator().entries(), [-4, 2, 3, -1].map(Into::into));
    /// assert_eq!(*inverse.denominator(), 2.into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare), [`Singular`](crate::Error::Singular) and [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn inverse(&self) -> Result<RationalMatrix> {
        solve_regular(self, &Self::identity(self.ring(), self.dimension()?)?)
    }
}

fn solve(
    a: &IntegerMatrix,
    right: &IntegerMatrix,
    algorithm: Option<SolveAlgorithm>,
) -> Result<RationalMatrix> {
    a.check_with(right, a.rows() == right.rows())?;
    if a.rows() == a.columns()
        && let Some(solution) = attempt(a, right, 0, algorithm)?
    {
        return Ok(solution);
    }
    echelon::solve(a, right, algorithm)
}

/// A⁻¹·B for a square A, or [`Singular`](crate::Error::Singular).
pub(super) fn solve_regular(a: &IntegerMatrix, right: &IntegerMatrix) -> Result<RationalMatrix> {
    match attempt(a, right, 0, None)? {
        Some(solution) => Ok(solution),
        None => solve_with(a, right, echelon::regular_prime(a)?, None),
    }
}

/// A⁻¹·B, where A is not singular modulo the prime numbered `first`.
pub(super) fn solve_with(
    a: &IntegerMatrix,
    right: &IntegerMatrix,
    first: usize,
    algorithm: Option<SolveAlgorithm>,
) -> Result<RationalMatrix> {
    Ok(attempt(a, right, first, algorithm)?.expect("the matrix is regular modulo this prime"))
}

/// A⁻¹·B for a square A. It may give up only if A is singular modulo the prime numbered `first`.
pub(super) fn attempt(
    a: &IntegerMatrix,
    right: &IntegerMatrix,
    first: usize,
    algorithm: Option<SolveAlgorithm>,
) -> Result<Option<RationalMatrix>> {
    let (engine, n, sides) = (a.ring().engine(), a.rows(), right.columns());
    if right.entries().is_empty() {
        return Ok(Some(right.clone().into()));
    }
    let finish = |(det, entries)| {
        RationalMatrix::reduced(Matrix::from_canonical(a.ring(), n, sides, entries), det)
    };
    if algorithm.map_or_else(
        || bareiss::suits(a, right.entries()),
        |x| x == SolveAlgorithm::Bareiss,
    ) {
        return Ok(bareiss::cramer(a, right.entries()).map(finish));
    }
    let norms = &Norms::new(a.entries(), n);
    if norms.det_bits() == 0 {
        return Ok(None);
    }
    let bits = norms.det_bits().max(norms.cramer_bits(right.entries()));
    let is_worth_it = || n >= engine.cutoffs().integer_matrix.lifting && lifting::suits(a, norms);
    if algorithm.map_or_else(is_worth_it, |x| x == SolveAlgorithm::Dixon) {
        let Some(lifter) = Lifter::new(a, norms, first) else {
            return Ok(None);
        };
        if algorithm.is_some() || beats_cramer(&lifter, right, bits)? {
            return expansion::solve(&lifter, right).map(Some);
        }
    }
    (engine.limits()).check_bits(u128::from(bits) * right.entries().len() as u128)?;
    Ok(cramer(a, right.entries(), first, bits).map(finish))
}

/// Whether lifting is faster than Cramer's rule under a bound of so many bits. With many sides,
/// that takes a solution well below the bound, which a random combination of them shows.
fn beats_cramer(lifter: &Lifter, right: &IntegerMatrix, bits: u64) -> Result<bool> {
    let (n, sides) = (right.rows(), right.columns());
    let (lifting, cramer) = (LIFTING_RATIO * sides, sides + n / 3);
    if sides <= 2 || lifting <= cramer {
        return Ok(true);
    }
    let weights = expansion::weights(&mut lifter.engine().random(), sides);
    let side = right.try_mul(&Matrix::from_canonical(right.ring(), sides, 1, weights))?;
    let sample = expansion::solve(lifter, &side)?;
    let found = height_bits(sample.numerator().entries()).max(sample.denominator().bits());
    Ok(found as usize * lifting < bits as usize * cramer)
}

/// det A and the entries of adj(A)·B, which are below 2^`bits`, unless A is singular modulo the
/// prime numbered `first`.
fn cramer(
    a: &IntegerMatrix,
    right: &[BigInt],
    first: usize,
    bits: u64,
) -> Option<(BigInt, Vec<BigInt>)> {
    let (engine, stride) = (a.ring().engine(), 1 + right.len());
    let numbers = matrix_primes::reaching(engine, first, bits + 1);
    let mut basis = matrix_primes::basis(engine, numbers.clone(), stride);
    let (mut rows, mut next) = (images::cramer(a, right, numbers.clone()), numbers.end);
    if rows[0].is_zero() {
        return None;
    }
    // Primes that divide the determinant give way to later ones.
    while rows.iter().step_by(stride).any(Zero::is_zero) {
        let lucky = (rows.chunks(stride).zip(basis.moduli())).filter(|(row, _)| row[0] != 0);
        let (lucky, mut primes): (Vec<_>, Vec<_>) = lucky.unzip();
        let known: u64 = primes.iter().map(|p: &u64| u64::from(p.ilog2())).sum();
        let more = matrix_primes::reaching(engine, next, (bits + 1).saturating_sub(known));
        rows = lucky.concat();
        if known <= bits {
            rows.extend(images::cramer(a, right, more.clone()));
            primes.extend(matrix_primes::primes(engine, more.clone()));
        }
        (basis, next) = (Basis::of_primes(engine, &primes), more.end);
    }
    let mut values = basis.reconstruct_from(&rows, stride, stride);
    Some((values.remove(0), values))
}
