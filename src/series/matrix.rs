//! Matrices of series: products, inverses, and linear differential systems.
//!
//! A fundamental solution and its inverse are doubled together: Bostan, Chyzak, Ollivier, Salvy,
//! Schost and Sedoglavic, "Fast computation of power series solutions of systems of differential
//! equations" (2007).

use std::ops::Range;

use super::Series;
use super::scalars::{Scalars, Terms, doublings};
use crate::error::{Error, Result};
use crate::ring::{Ring, check_same};

/// Matrices of truncated polynomials, given by rows, whose products have `size` inner terms.
pub(super) struct Square<'a, K> {
    pub(super) field: &'a K,
    pub(super) size: usize,
}

impl<K: Scalars> Square<'_, K> {
    pub(super) fn times(
        &self,
        a: &[K::Poly],
        b: &[K::Poly],
        range: Range<usize>,
    ) -> Result<Vec<K::Poly>> {
        self.field.matrix_times([a, b], self.size, range)
    }

    /// a += x^`places` · b.
    pub(super) fn add(&self, a: &mut [K::Poly], b: Vec<K::Poly>, places: usize) {
        for (a, b) in a.iter_mut().zip(b) {
            *a = self.field.sum(a, &self.field.shifted(b, places));
        }
    }

    pub(super) fn negated(&self, a: &[K::Poly]) -> Vec<K::Poly> {
        a.iter().map(|f| self.field.negated(f)).collect()
    }

    fn over_degrees(&self, a: &[K::Poly], first: usize, len: usize) -> Result<Vec<K::Poly>> {
        a.iter()
            .map(|f| self.field.over_degrees(f, first, len))
            .collect()
    }

    /// Adds the terms `new` to an inverse of `a`.
    fn refine(&self, a: &[K::Poly], inverse: &mut [K::Poly], new: Range<usize>) -> Result<()> {
        let error = self.times(a, inverse, new.clone())?;
        let correction = self.times(inverse, &self.negated(&error), 0..new.len())?;
        self.add(inverse, correction, new.start);
        Ok(())
    }

    pub(super) fn inverse(&self, a: &[K::Poly], len: usize) -> Result<Vec<K::Poly>> {
        let mut inverse = self.field.constant_inverse(a, self.size)?;
        if let [only] = a {
            return Ok(vec![self.field.reciprocal(only, len)?]);
        }
        for new in doublings(1, len) {
            self.refine(a, &mut inverse, new)?;
        }
        Ok(inverse)
    }

    /// The Y with Y' = A·Y and Y(0) = 1 to `len` terms, and its inverse if that is wanted.
    fn fundamental(
        &self,
        a: &[K::Poly],
        len: usize,
        has_inverse: bool,
    ) -> Result<[Vec<K::Poly>; 2]> {
        let field = self.field;
        if let [only] = a {
            let y = field.exponential(&field.primitive(only, len)?, len)?;
            let inverse = field.reciprocal(&y, if has_inverse { len } else { 1 })?;
            return Ok([vec![y], vec![inverse]]);
        }
        let entry = |i| field.integer(u8::from(i % (self.size + 1) == 0));
        let mut y: Vec<_> = (0..a.len()).map(entry).collect();
        let mut inverse = y.clone();
        for new in doublings(1, len) {
            let error = self.times(a, &y, new.start - 1..new.end - 1)?;
            let ratio = self.times(&inverse, &error, 0..new.len())?;
            let integral = self.over_degrees(&ratio, new.start, new.len())?;
            let correction = self.times(&y, &integral, 0..new.len())?;
            self.add(&mut y, correction, new.start);
            if has_inverse || new.end < len {
                self.refine(&y, &mut inverse, new)?;
            }
        }
        Ok([y, inverse])
    }

    /// The first `len` terms, at least one, of the S for which x^`shift` · S solves
    /// Y' = A·Y + x^`shift` · B. It begins with `start`, which is zero unless `shift` is.
    pub(super) fn solve(
        &self,
        [a, b]: [&[K::Poly]; 2],
        mut start: Vec<K::Poly>,
        shift: usize,
        len: usize,
    ) -> Result<Vec<K::Poly>> {
        let is_forced = b.iter().any(|f| K::length(f) > 0);
        let [y, inverse] = self.fundamental(a, len, is_forced)?;
        if is_forced {
            let ratio = self.times(&inverse, b, 0..len - 1)?;
            self.add(
                &mut start,
                self.over_degrees(&ratio, shift + 1, len - 1)?,
                1,
            );
        }
        self.times(&y, &start, 0..len)
    }
}

/// A matrix of power series of one precision, with at least one entry.
///
/// A product of order r and precision n costs O(r² M(n) + r³ n) in a finite field, and so do the
/// other operations. Errors are as for a [`Series`].
///
/// ```
/// use bezout::series::{Rationals, Series, SeriesMatrix};
///
/// let q = Rationals::new()?;
/// let entries = ["0", "1", "-1", "0"].map(|text| Series::parse(&q, text, 4));
/// let a = SeriesMatrix::new(2, 2, entries.into_iter().collect::<Result<_, _>>()?)?;
/// let sine_and_cosine = a.solve_differential(None, &[0, 1].map(|c| bezout::BigInt::from(c).into()))?;
/// assert_eq!(sine_and_cosine.entries()[0].to_string(), "x - 1/6*x^3 + O(x^5)");
/// assert_eq!(a.inverse()?.entries()[1].to_string(), "-1 + O(x^4)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SeriesMatrix<K: Scalars> {
    field: K,
    columns: usize,
    precision: usize,
    entries: Vec<K::Poly>,
}

impl<K: Scalars> SeriesMatrix<K> {
    /// The matrix with these entries, row by row, cut to the least of their precisions.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`]; [`Error::InvalidArgument`] if there is no entry.
    pub fn new(rows: usize, columns: usize, entries: Vec<Series<K>>) -> Result<Self> {
        Error::check_len(rows.saturating_mul(columns), entries.len())?;
        let first = entries
            .first()
            .ok_or_else(|| Error::invalid("a matrix of series needs an entry"))?;
        entries.iter().try_for_each(|f| first.check_with(f))?;
        let field = first.field.clone();
        let precision = entries.iter().map(Series::precision).min().unwrap_or(0);
        let entries = entries
            .into_iter()
            .map(|f| field.cut(f.terms, precision))
            .collect();
        Ok(Self {
            field,
            columns,
            precision,
            entries,
        })
    }

    fn with(&self, columns: usize, precision: usize, entries: Vec<K::Poly>) -> Self {
        Self {
            field: self.field.clone(),
            columns,
            precision,
            entries,
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of terms that are known of each entry.
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The entries, row by row.
    pub fn entries(&self) -> Vec<Series<K>> {
        let entry = |f: &K::Poly| Series::of(&self.field, f.clone(), self.precision);
        self.entries.iter().map(entry).collect()
    }

    /// Fails unless `other` can be a right factor, and the product is within the limits.
    fn check_factor(&self, other: &Self) -> Result<()> {
        check_same(self.field.base_ring(), other.field.base_ring())?;
        if self.columns != other.rows() {
            let [left, right] = [self, other].map(|a| (a.rows(), a.columns));
            return Err(Error::ShapeMismatch { left, right });
        }
        self.check_size(other.columns, self.precision.min(other.precision))
    }

    fn check_size(&self, columns: usize, precision: usize) -> Result<()> {
        let limits = self.field.base_ring().engine().limits();
        limits
            .check_entries(self.rows().saturating_mul(columns), precision)
            .map(drop)
    }

    fn arithmetic(&self) -> Square<'_, K> {
        let (field, size) = (&self.field, self.columns);
        Square { field, size }
    }

    fn square(&self) -> Result<Square<'_, K>> {
        let columns = Error::check_square(self.rows(), self.columns)?;
        self.check_size(columns, self.precision)?;
        Ok(self.arithmetic())
    }

    /// The product, to the lesser precision.
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`].
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_factor(other)?;
        let precision = self.precision.min(other.precision);
        let entries = (self.arithmetic()).times(&self.entries, &other.entries, 0..precision)?;
        Ok(self.with(other.columns, precision, entries))
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotSquare`]; [`Error::Singular`] if the matrix of the constant terms is.
    pub fn inverse(&self) -> Result<Self> {
        let entries = self.square()?.inverse(&self.entries, self.precision)?;
        Ok(self.with(self.columns, self.precision, entries))
    }

    /// The Y with Y' = self · Y + `forcing`, which has one term more than they. The entries of Y(0)
    /// are `initial`, row by row, in one or more columns.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::ShapeMismatch`] and [`Error::LengthMismatch`];
    /// [`Error::NoSolution`] if the result's precision is more than the characteristic.
    pub fn solve_differential(
        &self,
        forcing: Option<&Self>,
        initial: &[K::Scalar],
    ) -> Result<Self> {
        let square = self.square()?;
        forcing.map(|b| self.check_factor(b)).transpose()?;
        let columns = forcing.map_or((initial.len() / self.columns).max(1), |b| b.columns);
        Error::check_len(self.columns * columns, initial.len())?;
        let known = forcing.map_or(self.precision, |b| b.precision.min(self.precision));
        let len = self.field.check_len(known as u128 + 1)?;
        self.check_size(columns, len)?;
        let constant = |c: &K::Scalar| self.field.with_scalars(vec![c.clone()]);
        let start = initial.iter().map(constant).collect::<Result<_>>()?;
        let b = forcing.map_or(&[][..], |b| &b.entries);
        Ok(self.with(
            columns,
            len,
            square.solve([&self.entries, b], start, 0, len)?,
        ))
    }
}
