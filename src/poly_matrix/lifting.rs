//! The series A⁻¹·B, in digits of d coefficients: one at a time, or by high-order lifting.
//!
//! After k terms, the rest of A⁻¹·B is x^k·A⁻¹·r for a *residue* r of degree below d. The last digit
//! gives r, and 2d coefficients of A⁻¹ give that digit without those before it: Storjohann,
//! "High-order lifting and integrality certification" (2003).

use super::dense::{PolyMatrix, check_size};
use crate::error::Result;
use crate::ring::Field;
use crate::tasks::Stage;

/// A square matrix of degree at most `digit`, with its inverse modulo x^`digit`.
pub(super) struct Lifting<'a, R: Field> {
    a: &'a PolyMatrix<R>,
    inverse: PolyMatrix<R>,
    digit: usize,
}

impl<R: Field> PolyMatrix<R> {
    /// `self` + x^`len` · `high`, where `self` has at most `len` coefficients.
    fn followed_by(&self, len: usize, high: &Self) -> Self {
        let mut coefficients = self.coefficients().to_vec();
        coefficients.resize(len * self.rows() * self.columns(), self.ring().zero());
        coefficients.extend_from_slice(high.coefficients());
        self.with(coefficients)
    }

    /// One step of Newton's iteration, from `known` terms of the inverse to at most twice as many.
    fn refine(&self, inverse: &Self, known: usize, len: usize) -> Result<Self> {
        let error = self.mul_range(inverse, known..len)?;
        Ok(inverse.followed_by(known, &-&inverse.mul_range(&error, 0..len - known)?))
    }

    /// The inverse modulo x^`len`, by Newton's iteration, at the cost of a few products.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded), and those of
    /// [`Matrix::inverse`](crate::Matrix::inverse) on the constant coefficient.
    pub fn inverse_series(&self, len: usize) -> Result<Self> {
        check_size(self.ring(), self.rows(), self.columns(), len)?;
        if len <= 1 {
            return Ok(Self::from(self.coefficient(0).inverse()?).window(0..len));
        }
        let known = len.div_ceil(2);
        self.refine(&self.inverse_series(known)?, known, len)
    }
}

impl<'a, R: Field> Lifting<'a, R> {
    /// For right sides of at most `len` coefficients.
    pub(super) fn new(a: &'a PolyMatrix<R>, len: usize) -> Result<Self> {
        let digit = len.max(a.len().saturating_sub(1)).max(1);
        let inverse = a.inverse_series(digit)?;
        Ok(Self { a, inverse, digit })
    }

    /// The residue that follows a digit.
    fn residue(&self, digit: &PolyMatrix<R>) -> Result<PolyMatrix<R>> {
        Ok(-&self.a.mul_range(digit, self.digit..2 * self.digit)?)
    }

    /// The first digit of A⁻¹ · `residue`.
    fn first_digit(&self, residue: &PolyMatrix<R>) -> Result<PolyMatrix<R>> {
        self.inverse.mul_range(residue, 0..self.digit)
    }

    /// The residue after k terms, given the last two digits of A⁻¹ modulo x^k.
    fn leap(&self, window: &PolyMatrix<R>, residue: &PolyMatrix<R>) -> Result<PolyMatrix<R>> {
        self.residue(&window.mul_range(residue, self.digit..2 * self.digit)?)
    }

    /// The window for 2k terms from that for k, where k is at least two digits.
    fn doubled(&self, window: &PolyMatrix<R>) -> Result<PolyMatrix<R>> {
        let d = self.digit;
        let [low, high] = [0..d, d..2 * d]
            .map(|part| window.mul_range(&self.residue(&window.window(part))?, d..2 * d));
        Ok(low?.followed_by(d, &high?))
    }

    /// At least `len` terms of A⁻¹ · `right`.
    pub(super) fn expand(&self, right: &PolyMatrix<R>, len: usize) -> Result<PolyMatrix<R>> {
        let (ring, count) = (right.ring(), len.div_ceil(self.digit));
        check_size(ring, right.rows(), right.columns(), len)?;
        // Windows cost products of square matrices, which many right sides would take anyway.
        let is_thin = 4 * right.columns() <= right.rows();
        let digits = match is_thin && count >= ring.engine().cutoffs().poly_matrix.high_order {
            true => self.by_leaps(right, count)?,
            false => self.by_steps(right, count)?,
        };
        Ok(self.joined(right, digits))
    }

    pub(super) fn joined(
        &self,
        right: &PolyMatrix<R>,
        digits: Vec<PolyMatrix<R>>,
    ) -> PolyMatrix<R> {
        let (size, mut series) = (self.digit * right.rows() * right.columns(), Vec::new());
        for (i, digit) in digits.into_iter().enumerate() {
            series.resize(i * size, right.ring().zero());
            series.extend_from_slice(digit.coefficients());
        }
        right.with(series)
    }

    /// The first `count` digits, each from the one before it.
    pub(super) fn by_steps(
        &self,
        right: &PolyMatrix<R>,
        count: usize,
    ) -> Result<Vec<PolyMatrix<R>>> {
        let (mut digits, stage) = (vec![self.first_digit(right)?], Stage::new("lifting", count));
        while digits.len() < count {
            digits.push(self.first_digit(&self.residue(&digits[digits.len() - 1])?)?);
            stage.advance(1);
        }
        Ok(digits)
    }

    /// The same in O(log `count`) products. Ever shorter leaps double the set of known residues,
    /// until single steps from all of them at once are no longer thin.
    pub(super) fn by_leaps(
        &self,
        right: &PolyMatrix<R>,
        count: usize,
    ) -> Result<Vec<PolyMatrix<R>>> {
        let (d, sides) = (self.digit, right.columns());
        // Window i leaps 2^(i+1) digits. The longest is used up to seven times.
        let mut windows = vec![self.a.refine(&self.inverse, d, 2 * d)?];
        while 8 << windows.len() < count {
            windows.push(self.doubled(&windows[windows.len() - 1])?);
        }
        let (mut starts, mut residues, mut last) = (vec![0], right.clone(), right.clone());
        let mut leaps = windows.iter().enumerate().rev().map(|(i, w)| (2 << i, w));
        let (mut gap, longest) = leaps.next().expect("there is a window");
        for start in (gap..count).step_by(gap) {
            last = self.leap(longest, &last)?;
            residues = residues.beside(&last);
            starts.push(start);
        }
        for (leap, window) in leaps {
            if residues.columns() >= right.rows() {
                break;
            }
            residues = residues.beside(&self.leap(window, &residues)?);
            starts.extend(Vec::from_iter(starts.iter().map(|start| start + leap)));
            gap = leap;
        }
        drop(windows);
        let (rows, mut digits) = (Vec::from_iter(0..right.rows()), Vec::new());
        for (step, all) in self.by_steps(&residues, gap)?.iter().enumerate() {
            let part = |i: usize| all.select(&rows, i * sides..(i + 1) * sides);
            digits.extend(
                starts
                    .iter()
                    .enumerate()
                    .map(|(i, start)| (start + step, part(i))),
            );
        }
        digits.sort_unstable_by_key(|&(place, _)| place);
        Ok(digits
            .into_iter()
            .take(count)
            .map(|(_, digit)| digit)
            .collect())
    }
}
