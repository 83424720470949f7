//! From a differential equation to the recurrence of its coefficients, and back.
//!
//! The operator x·d/dx multiplies the coefficient of x^n by n, and x^i·(d/dx)^i multiplies it by
//! n(n - 1)···(n - i + 1). So both ways are a change between powers and those falling products.

use num_bigint::BigInt;

use super::series::{field, homogeneous};
use super::{DFinite, PRecursive};
use crate::error::Result;
use crate::poly::Poly;
use crate::ring::Ring;
use crate::sequence::{cleared, value};
use crate::series::Series;
use crate::tasks;

/// From the basis of falling products to that of powers, by Horner's rule.
fn to_powers(c: &mut [BigInt]) {
    for node in (1..c.len()).rev() {
        tasks::checkpoint(16 * c.len());
        (node..c.len() - 1).for_each(|k| c[k] = &c[k] - &c[k + 1] * node);
    }
}

/// The way back, by divisions by n - 1, n - 2, ...
fn to_falling(c: &mut [BigInt]) {
    for node in 1..c.len() {
        tasks::checkpoint(16 * c.len());
        (node..c.len() - 1)
            .rev()
            .for_each(|k| c[k] = &c[k] + &c[k + 1] * node);
    }
}

impl DFinite {
    /// The sequence of the coefficients. An equation of order r and degree d gives a recurrence of
    /// order at most r + d and degree at most r.
    ///
    /// ```
    /// use bezout::Integers;
    /// use bezout::dfinite::DFinite;
    ///
    /// let exp = DFinite::parse(&Integers::new()?, "y' = y; [1]")?;
    /// assert_eq!(exp.sequence()?.to_string(), "(n + 1)*a(n+1) - a(n) = 0; [1]");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn sequence(&self) -> Result<PRecursive> {
        let (z, equation) = (self.z(), self.equation());
        // x^j·(d/dx)^i takes the coefficient i - j places further on.
        let terms = || {
            let rows = equation.iter().enumerate();
            rows.flat_map(|(i, p)| p.terms().map(move |(j, c)| (i as isize - j as isize, i, c)))
        };
        let shifts = || terms().map(|(shift, ..)| shift);
        let (low, high) = (shifts().min().unwrap_or(0), shifts().max().unwrap_or(0));
        let mut rows = vec![Vec::new(); high.abs_diff(low) + 1];
        for (shift, i, c) in terms() {
            let row = &mut rows[shift.abs_diff(low)];
            row.resize(i, BigInt::ZERO);
            row.push(c.clone());
        }
        let coefficient = |(k, mut row): (usize, Vec<BigInt>)| {
            to_powers(&mut row);
            Poly::new(z, row).taylor_shift(&k.into())
        };
        let recurrence = rows
            .into_iter()
            .enumerate()
            .map(coefficient)
            .collect::<Result<_>>()?;
        PRecursive::with_terms(recurrence, 0, &|len| self.terms(len))
    }

    /// The Hadamard product, whose coefficients are the products of those of the two series.
    pub fn hadamard(&self, other: &Self) -> Result<Self> {
        self.sequence()?.try_mul(&other.sequence()?)?.series()
    }
}

impl PRecursive {
    /// The generating function Σ a(n)·x^n. A recurrence of order r and degree d gives an equation
    /// of order at most d + 1.
    pub fn series(&self) -> Result<DFinite> {
        let (z, recurrence) = (self.z(), self.recurrence());
        let (order, degree) = (recurrence.order(), recurrence.degree());
        z.engine()
            .limits()
            .check_entries(degree + 1, order + degree + 1)?;
        let mut rows = vec![vec![BigInt::ZERO; order + degree + 1]; degree + 1];
        // The sum of the equations times x^(n + r) lacks those for n from -r to -1.
        let (first, below) = cleared(z, &self.initial()[..order])?;
        let mut right = vec![BigInt::ZERO; order];
        for (k, p) in recurrence
            .coefficients()
            .iter()
            .enumerate()
            .filter(|(_, p)| !p.is_zero())
        {
            let shifted = p.taylor_shift(&-BigInt::from(k))?;
            tasks::checkpoint(16 * k);
            for (n, a) in first[..k].iter().enumerate() {
                right[n + order - k] += z.mul(&value(&shifted, &n.into()), a);
            }
            let mut falling = shifted.into_coefficients();
            to_falling(&mut falling);
            (falling.into_iter().enumerate()).for_each(|(i, c)| rows[i][order - k + i] = c);
        }
        let equation: Vec<_> = rows
            .into_iter()
            .map(|row| Poly::new(z, row).scale(&below))
            .collect();
        DFinite::with_terms(homogeneous(equation, &Poly::new(z, right)), &|len| {
            Series::new(&field(z), self.terms(len)?)
        })
    }
}
