//! Rank, rank profiles, echelon form and kernel.
//!
//! Elimination modulo a prime finds a minor that is not 0, which bounds the rank from below. Each
//! other column that matters is then expressed over Q in the minor's columns before it, and the
//! relation is checked in every row. A prime that fails the check gives way to the next.

use num_bigint::BigInt;
use num_traits::Zero;

use super::solve::solve_with;
use super::{IntegerMatrix, RationalMatrix, images, rational};
use crate::error::{Error, Result};
use crate::integer::mul;
use crate::matrix::{Matrix, SolveAlgorithm, others};
use crate::ring::{Integers, Ring};

/// The rank profiles of a matrix modulo a prime.
pub(super) struct Minor {
    /// The prime's number.
    pub(super) prime: usize,
    pub(super) rows: Vec<usize>,
    pub(super) columns: Vec<usize>,
}

/// The first success of `attempt` on the minors of one prime after another.
fn search<T>(a: &IntegerMatrix, mut attempt: impl FnMut(Minor) -> Result<Option<T>>) -> Result<T> {
    for prime in 0.. {
        let mut profiles = images::map(a, prime..prime + 1, &|_, image| image.rank_profiles());
        let (rows, columns) = profiles.swap_remove(0)?;
        if let Some(answer) = attempt(Minor {
            prime,
            rows,
            columns,
        })? {
            return Ok(answer);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

impl Minor {
    fn rank(&self) -> usize {
        self.rows.len()
    }

    fn transpose(&self) -> Self {
        Self {
            prime: self.prime,
            rows: self.columns.clone(),
            columns: self.rows.clone(),
        }
    }

    /// The X with A·X = B in the minor's rows, where A has only the minor's columns and B is
    /// `sides` of `b`, beside the first other row in which that fails.
    fn solve(
        &self,
        [a, b]: [&IntegerMatrix; 2],
        sides: &[usize],
        algorithm: Option<SolveAlgorithm>,
    ) -> Result<(RationalMatrix, Option<usize>)> {
        let (square, right) = (
            a.select(&self.rows, &self.columns),
            b.select(&self.rows, sides),
        );
        let x = solve_with(&square, &right, self.prime, algorithm)?;
        let rest = others(&self.rows, a.rows());
        let found = a.select(&rest, &self.columns).try_mul(x.numerator())?;
        let fails = |&(k, &i): &(usize, &usize)| {
            let wanted = |&j: &usize| mul(a.ring().engine(), &b.view().row(i)[j], x.denominator());
            (sides.iter().zip(found.view().row(k))).any(|(j, found)| wanted(j) != *found)
        };
        let failure = rest.iter().enumerate().find(fails).map(|(_, &i)| i);
        Ok((x, failure))
    }

    /// These other columns as combinations of the minor's columns before them, if they are such.
    fn express(&self, a: &IntegerMatrix, free: &[usize]) -> Result<Option<RationalMatrix>> {
        if free.is_empty() {
            return Ok(Some(Matrix::zero(a.ring(), self.rank(), 0)?.into()));
        }
        let (x, failure) = self.solve([a, a], free, None)?;
        let is_stepped = self.columns.iter().enumerate().all(|(t, pivot)| {
            let before = free.partition_point(|j| j < pivot);
            x.numerator().view().row(t)[..before]
                .iter()
                .all(Zero::is_zero)
        });
        Ok((failure.is_none() && is_stepped).then_some(x))
    }

    /// Whether the minor's columns are the first of the true profile.
    fn has_first_columns(&self, a: &IntegerMatrix) -> Result<bool> {
        let skipped = others(&self.columns, self.columns.last().copied().unwrap_or(0));
        Ok(self.express(a, &skipped)?.is_some())
    }

    /// The same of its rows.
    fn has_first_rows(&self, a: &IntegerMatrix) -> Result<bool> {
        Ok(self.rows.last().is_none_or(|&last| last < self.rank())
            || self.transpose().has_first_columns(&a.transpose())?)
    }

    /// Whether no larger minor is nonzero.
    fn has_rank(&self, a: &IntegerMatrix) -> Result<bool> {
        if self.rank() == a.rows().min(a.columns()) {
            Ok(true)
        } else if a.rows() < a.columns() {
            self.transpose().has_rank(&a.transpose())
        } else {
            Ok(self
                .express(a, &others(&self.columns, a.columns()))?
                .is_some())
        }
    }
}

/// The number of a prime modulo which a square matrix is regular, or [`Error::Singular`].
pub(super) fn regular_prime(a: &IntegerMatrix) -> Result<usize> {
    let transpose = a.transpose();
    search(&transpose, |minor| {
        let Some(&row) = others(&minor.columns, a.rows()).first() else {
            return Ok(Some(minor.prime));
        };
        match minor.express(&transpose, &[row])? {
            Some(_) => Err(Error::Singular { row }),
            None => Ok(None),
        }
    })
}

/// The solution of a system of any shape whose free unknowns are 0.
pub(super) fn solve(
    a: &IntegerMatrix,
    right: &IntegerMatrix,
    algorithm: Option<SolveAlgorithm>,
) -> Result<RationalMatrix> {
    let (z, sides) = (a.ring(), right.columns());
    let mut entries = Matrix::zero(z, a.columns(), sides)?.into_entries();
    let (pivots, x) = search(a, |minor| {
        match minor.solve([a, right], &Vec::from_iter(0..sides), algorithm)? {
            (x, None) => Ok(minor.has_first_columns(a)?.then_some((minor.columns, x))),
            (_, Some(row)) => {
                // The row must be a combination of the minor's rows before it.
                match minor.transpose().express(&a.transpose(), &[row])? {
                    Some(_) => Err(Error::Inconsistent { row }),
                    None => Ok(None),
                }
            }
        }
    })?;
    let (numerator, denominator) = x.into_parts();
    for (at, x) in numerator.into_entries().into_iter().enumerate() {
        entries[pivots[at / sides] * sides + at % sides] = x;
    }
    let numerator = Matrix::from_canonical(z, a.columns(), sides, entries);
    Ok(RationalMatrix::from_lowest_terms(numerator, denominator))
}

/// The shape of a reduced row echelon form.
pub(super) struct Steps {
    /// Its columns are the pivots. Its rows are independent, and need not be the first such.
    pub(super) minor: Minor,
    pub(super) free: Vec<usize>,
}

impl Steps {
    /// The shape, beside the entries in the free columns of the rows that are not 0.
    pub(super) fn new(a: &IntegerMatrix) -> Result<(Self, RationalMatrix)> {
        search(a, |minor| {
            let free = others(&minor.columns, a.columns());
            Ok((minor.express(a, &free)?).map(|entries| (Self { minor, free }, entries)))
        })
    }

    /// The matrix of so many `rows` whose first ones have these entries in the pivots' columns and
    /// these in the free ones.
    pub(super) fn spread(&self, rows: usize, parts: [IntegerMatrix; 2]) -> IntegerMatrix {
        let (z, columns) = (parts[0].ring().clone(), self.minor.rank() + self.free.len());
        let mut entries = vec![BigInt::ZERO; rows * columns];
        for (part, places) in parts.into_iter().zip([&self.minor.columns, &self.free]) {
            for (at, x) in part.into_entries().into_iter().enumerate() {
                entries[at / places.len() * columns + places[at % places.len()]] = x;
            }
        }
        Matrix::from_canonical(&z, rows, columns, entries)
    }
}

/// Each of these is proven. It costs an elimination modulo a prime and, unless that settles it, a
/// [solution](Self::solve) with a side for each dependent column or row.
impl Matrix<Integers> {
    /// The rank.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 3, 3, (1..=9).map(Into::into).collect())?;
    /// assert_eq!(a.rank()?, 2);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn rank(&self) -> Result<usize> {
        search(self, |minor| {
            Ok(minor.has_rank(self)?.then_some(minor.rank()))
        })
    }

    /// The rows that are independent of those before them, and the same of the columns.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 3, [0, 0, 0, 0, 2, 4].map(Into::into).into())?;
    /// assert_eq!(a.rank_profiles()?, (vec![1], vec![1]));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn rank_profiles(&self) -> Result<(Vec<usize>, Vec<usize>)> {
        search(self, |minor| {
            let is_proven = minor.has_first_columns(self)?
                && minor.has_first_rows(self)?
                && minor.has_rank(self)?;
            Ok(is_proven.then_some((minor.rows, minor.columns)))
        })
    }

    /// The reduced row echelon form over Q, with its zero rows.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [2, 3, 4, 6].map(Into::into).into())?;
    /// let entries: Vec<_> = a.rref()?.entries().map(|x| x.to_string()).collect();
    /// assert_eq!(entries, ["1", "3/2", "0", "0"]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn rref(&self) -> Result<RationalMatrix> {
        let (steps, free) = Steps::new(self)?;
        let (free, denominator) = free.into_parts();
        let pivots = rational::diagonal(self.ring(), vec![denominator.clone(); free.rows()]);
        let numerator = steps.spread(self.rows(), [pivots, free]);
        Ok(RationalMatrix::from_lowest_terms(numerator, denominator))
    }

    /// A matrix whose rows are a basis over Q of the vectors v with `self` · v = 0. There is one
    /// for each column without a pivot, which is positive there and 0 in the other such columns.
    /// The entries of each have no common factor.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [2, 3, 4, 6].map(Into::into).into())?;
    /// assert_eq!(a.kernel()?.entries(), [(-3).into(), 2.into()]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn kernel(&self) -> Result<Self> {
        let (z, (steps, free)) = (self.ring(), Steps::new(self)?);
        let (free, denominator) = free.into_parts();
        z.engine()
            .limits()
            .check_entries(free.columns(), self.columns())?;
        let (pivots, scales) = rational::clear_rows(&-&free.transpose(), &denominator);
        Ok(steps.spread(scales.len(), [pivots, rational::diagonal(z, scales)]))
    }
}
