//! Linear algebra on sparse matrices over Z.
//!
//! Elimination modulo a prime finds a regular submatrix, and serves each step of the lifting that
//! solves its systems. The other columns are then written in terms of it, and checked in every row.

use std::sync::OnceLock;

use num_bigint::BigInt;

use super::elimination::{Plan, eliminate};
use super::factors::{Factors, spread};
use super::solve::contradiction;
use super::{BlackBox, Lifting, SparseMatrix, check_block, prime_field, square_order};
use crate::error::Result;
use crate::integer::mul;
use crate::integer_matrix::RationalMatrix;
use crate::matrix::{Matrix, others};
use crate::multimod::{Image, hadamard_bits, with_images};
use crate::poly::Poly;
use crate::ring::{Integers, Ring, Zn};

type Sparse = SparseMatrix<Integers>;

/// How many columns are lifted together.
const BATCH: usize = 16;

/// A submatrix that is regular modulo a prime, and as large as any there.
struct Minor<'a> {
    a: &'a Sparse,
    rows: Vec<usize>,
    columns: Vec<usize>,
    square: Sparse,
    factors: Factors<Zn>,
    inverse: Matrix<Zn>,
}

impl<'a> Minor<'a> {
    /// If it `is_normal`, its columns are the first that will do.
    fn new(a: &'a Sparse, prime: usize, is_normal: bool) -> Result<Self> {
        let (image, plan) = (a.modulo(prime), Plan::default());
        let [mut rows, mut columns] = image.factors(plan)?.minor()?;
        if is_normal && columns.len() < a.columns() {
            let (_, free) = image.normal_solution(&Matrix::zero(image.ring(), a.rows(), 0)?)?;
            columns = others(free, a.columns());
            let independent = image.select(&Vec::from_iter(0..a.rows()), &columns);
            [rows, _] = independent.factors(plan)?.minor()?;
        }
        let factors = image.select(&rows, &columns).factors(Plan {
            keeps_steps: true,
            ..plan
        })?;
        let (square, inverse) = (a.select(&rows, &columns), factors.core.inverse()?);
        Ok(Self {
            a,
            rows,
            columns,
            square,
            factors,
            inverse,
        })
    }

    fn lift<T>(&self, work: impl FnOnce(Lifting) -> T) -> T {
        work(Lifting {
            a: &self.square,
            minor_bits: self.square.hadamard_bits(&[]),
            field: self.inverse.ring(),
            solve: &|right| self.factors.solve_regular(&self.inverse, right),
        })
    }

    /// The solution in its columns of the whole system, with 0 in the others, if there is one.
    fn solve(&self, right: &Matrix<Integers>) -> Result<Option<RationalMatrix>> {
        let part = right.select(&self.rows, &Vec::from_iter(0..right.columns()));
        let (values, denominator) = self.lift(|lifting| lifting.solution(&part))?.into_parts();
        let x = spread(values, &self.columns, self.a.columns())?;
        let holds =
            self.rows.len() == self.a.rows() || self.a.apply(&x)? == right.scale(&denominator);
        holds
            .then(|| RationalMatrix::new(x, denominator))
            .transpose()
    }

    /// Whether each other column is a combination of these, and of earlier ones if it `is_normal`.
    /// `visit` is given batches of such columns, beside their combinations.
    fn spans(
        &self,
        is_normal: bool,
        mut visit: impl FnMut(&[usize], RationalMatrix),
    ) -> Result<bool> {
        let (a, all) = (self.a, Vec::from_iter(0..self.a.rows()));
        for batch in others(self.columns.iter().copied(), a.columns()).chunks(BATCH) {
            let Some(x) = self.solve(&a.select(&all, batch).to_dense()?)? else {
                return Ok(false);
            };
            let is_late = |(at, c): (usize, &BigInt)| {
                at / batch.len() > batch[at % batch.len()] && *c != BigInt::ZERO
            };
            if is_normal && x.numerator().entries().iter().enumerate().any(is_late) {
                return Ok(false);
            }
            visit(batch, x);
        }
        Ok(true)
    }
}

/// Each of these gives the same proven answer as the method of [`Matrix`] with its name, which it
/// calls where elimination would fill the matrix in. All may fail with
/// [`LimitExceeded`](crate::Error::LimitExceeded).
///
/// ```
/// use bezout::{BigInt, Integers, SparseMatrix};
///
/// let n = 3000;
/// let second_difference = (0..n).flat_map(|i| [(i, i, 2), (i + 1, i, -1), (i, i + 1, -1)]);
/// let entries = second_difference.filter(|e| e.0 < n && e.1 < n).map(|(i, j, c)| (i, j, c.into()));
/// let a = SparseMatrix::new(&Integers::new()?, n, n, entries)?;
/// assert_eq!(a.det()?, BigInt::from(n + 1));
/// # Ok::<(), bezout::Error>(())
/// ```
impl SparseMatrix<Integers> {
    /// The image modulo the prime with this number.
    fn modulo(&self, prime: usize) -> SparseMatrix<Zn> {
        let field = &prime_field(self.ring().engine(), prime);
        self.with_values(
            field,
            self.compressed().values.iter().map(|c| field.element(c)),
        )
    }

    /// Hadamard's bound, with `extra` entries in each row.
    fn hadamard_bits(&self, extra: &[BigInt]) -> u64 {
        let by_rows = |a: &Self| {
            let rows = a.compressed();
            hadamard_bits(
                rows.starts
                    .windows(2)
                    .map(|at| [&rows.values[at[0]..at[1]], extra].concat()),
            )
        };
        by_rows(self).min(by_rows(&self.transpose()))
    }

    /// The dense matrix, if a step of lifting costs no more on it.
    fn dense_if_faster(&self) -> Result<Option<Matrix<Integers>>> {
        let engine = self.ring().engine();
        let Ok(size) = engine.limits().check_entries(self.rows(), self.columns()) else {
            return Ok(None);
        };
        let own = engine
            .cutoffs()
            .sparse
            .elimination
            .saturating_mul(self.nonzeros());
        let core = || {
            Ok(self
                .modulo(0)
                .factors(Plan::default())?
                .core
                .entries()
                .len())
        };
        (own >= size || own + 3 * core()? >= size)
            .then(|| self.to_dense())
            .transpose()
    }

    /// The integers below 2^`bits` whose images `image` gives, from those of this matrix and of
    /// `divisor`. Primes that divide it are skipped.
    fn reconstruct(
        &self,
        bits: u64,
        divisor: &BigInt,
        image: impl Fn(SparseMatrix<Zn>, u64) -> Result<Vec<u64>> + Sync,
    ) -> Result<Vec<BigInt>> {
        let (inputs, failure) = (
            [self.compressed().values, std::slice::from_ref(divisor)],
            OnceLock::new(),
        );
        let of_prime = |convolver, [values, divisor]: [&[u64]; 2]| {
            let field = Zn::from_convolver(convolver);
            let unit = field.inv(&divisor[0]).ok()?;
            let values = image(self.with_values(&field, values.iter().copied()), unit);
            let values = values.map_err(|error| failure.set(error));
            Some(Image {
                rank: values.is_ok().into(),
                values: values.unwrap_or_default(),
            })
        };
        with_images(self.ring().engine(), inputs, of_prime, |images| {
            images.reach(bits);
            failure
                .get()
                .cloned()
                .map_or_else(|| Ok(images.values().0), Err)
        })
    }

    /// A divisor of the determinant, by lifting, if solving is far cheaper than eliminating.
    fn divisor(&self) -> Result<BigInt> {
        let plan = Plan {
            keeps_steps: true,
            rival: Some(f64::INFINITY),
            ..Plan::default()
        };
        let Some(factors) = eliminate(&self.modulo(0), plan)? else {
            return Ok(BigInt::ONE);
        };
        let (mut size, mut work) = (self.nonzeros(), factors.core.rows().pow(3) / 256);
        for step in &factors.steps {
            size += step.upper.len() + step.lower.len();
            work += step.upper.len() * step.lower.len();
        }
        if work < size || factors.rank()? < self.rows() {
            return Ok(BigInt::ONE);
        }
        Minor::new(self, 0, false)?.lift(|lifting| lifting.divisor())
    }

    /// The determinant, from its residues under Hadamard's bound, shortened by a divisor.
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare).
    pub fn det(&self) -> Result<BigInt> {
        square_order(self)?;
        if let Some(dense) = self.dense_if_faster()? {
            return dense.det();
        }
        let bits @ 1.. = self.hadamard_bits(&[]) else {
            return Ok(BigInt::ZERO);
        };
        let divisor = self.divisor()?;
        let bits = (bits + 1).saturating_sub(divisor.bits());
        let image = |a: SparseMatrix<Zn>, unit| Ok(vec![a.ring().mul(&a.det()?, &unit)]);
        let quotient = self.reconstruct(bits, &divisor, image)?;
        Ok(mul(self.ring().engine(), &quotient[0], &divisor))
    }

    /// The characteristic polynomial, from its residues under a bound.
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare).
    pub fn charpoly(&self) -> Result<Poly<Integers>> {
        let (z, n) = (self.ring(), square_order(self)?);
        if self.is_dense_better() {
            return self.to_dense()?.charpoly();
        }
        // The coefficients are at most the product of 1 + norm, and 1 + t ≤ √2 · √(1 + t²).
        let bits = self.hadamard_bits(&[BigInt::ONE]) + n.div_ceil(2) as u64;
        (z.engine().limits()).check_bits(u128::from(bits) * n as u128)?;
        let image = |a: SparseMatrix<Zn>, _| Ok(a.charpoly()?.into_coefficients());
        Ok(Poly::new(z, self.reconstruct(bits, &BigInt::ONE, image)?))
    }

    /// The first answer that a minor gives. All but finitely many primes give one.
    fn with_minors<T>(
        &self,
        is_normal: bool,
        answer: impl Fn(Minor) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut prime = 0;
        loop {
            if let Some(answer) = answer(Minor::new(self, prime, is_normal)?)? {
                return Ok(answer);
            }
            prime += 1;
        }
    }

    /// The rank. Unless it is full, the proof lifts a basis of the smaller kernel or, if that is
    /// large, takes more primes than can divide a minor.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn rank(&self) -> Result<usize> {
        if self.rows() < self.columns() {
            return self.transpose().rank();
        }
        let (first, bound) = (self.modulo(0), self.hadamard_bits(&[BigInt::ONE]));
        let prime_bits = |a: &SparseMatrix<Zn>| u64::from(a.ring().modulus().ilog2());
        let (mut rank, mut bits) = (first.rank()?, prime_bits(&first));
        if rank == self.columns() {
            return Ok(rank);
        } else if let Some(dense) = self.dense_if_faster()? {
            return dense.rank();
        } else if bound / bits > (self.columns() - rank) as u64 {
            let proven =
                |minor: Minor| Ok(minor.spans(false, |_, _| {})?.then_some(minor.rows.len()));
            return self.with_minors(false, proven);
        }
        let mut prime = 1;
        while bits < bound {
            let image = self.modulo(prime);
            (rank, bits, prime) = (
                rank.max(image.rank()?),
                bits + prime_bits(&image),
                prime + 1,
            );
        }
        Ok(rank)
    }

    fn normal_solution_over_q(&self, right: &Matrix<Integers>) -> Result<Option<RationalMatrix>> {
        if let Some((columns, occupied)) = self.without_empty_columns() {
            let widen = |(x, denominator)| {
                RationalMatrix::new(spread(x, &columns, self.columns())?, denominator)
            };
            return (occupied.normal_solution_over_q(right)?)
                .map(|x| widen(x.into_parts()))
                .transpose();
        }
        self.with_minors(true, |minor| {
            minor
                .spans(true, |_, _| {})?
                .then(|| minor.solve(right))
                .transpose()
        })
    }

    /// A matrix X over Q with `self` · X = `right`, by p-adic lifting. Any shape will do; the
    /// unknowns whose columns depend on earlier ones are 0.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) and [`Inconsistent`](crate::Error::Inconsistent).
    pub fn solve(&self, right: &Matrix<Integers>) -> Result<RationalMatrix> {
        check_block(self, right, true)?;
        if let Some(dense) = self.dense_if_faster()? {
            return dense.solve(right);
        }
        let numerators =
            |a: &Self, b: &_| Ok(a.normal_solution_over_q(b)?.map(|x| x.into_parts().0));
        (self.normal_solution_over_q(right)?)
            .map_or_else(|| Err(contradiction(self, right, numerators)?), Ok)
    }

    /// A matrix whose rows are a basis over Q of the vectors v with `self` · v = 0. There is one
    /// for each column that depends on earlier ones. It is primitive, positive in that column, and 0
    /// in the other such columns.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn kernel(&self) -> Result<Matrix<Integers>> {
        let (z, n) = (self.ring(), self.columns());
        if let Some(dense) = self.dense_if_faster()? {
            return dense.kernel();
        }
        self.with_minors(true, |minor| {
            let (nullity, mut batches) = (n - minor.columns.len(), Vec::new());
            z.engine().limits().check_entries(nullity, n)?;
            if !minor.spans(true, |batch, x| batches.push((batch.to_vec(), x)))? {
                return Ok(None);
            }
            let mut basis = Vec::with_capacity(nullity * n);
            for (batch, x) in batches {
                for (k, j) in batch.into_iter().enumerate() {
                    let column = x.numerator().select(&Vec::from_iter(0..n), &[k]);
                    let (v, scale) =
                        RationalMatrix::new(-&column, x.denominator().clone())?.into_parts();
                    let first = basis.len();
                    basis.extend(v.into_entries());
                    basis[first + j] = scale;
                }
            }
            Ok(Some(Matrix::from_canonical(z, nullity, n, basis)))
        })
    }
}
