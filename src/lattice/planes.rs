//! An integer matrix as planes of short digits, each held exactly in a double.
//!
//! A plane is one digit of one column, for every row. So a transformation of the rows is a product
//! of matrices of doubles and a pass of carries, however long the entries are.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Signed;

use super::floats::{Floats, bits_of, largest, nearest, power_of_two};
use crate::integer::from_signed_limbs;
use crate::integer::limbs::{add_limb, sub_limb};
use crate::simd::{Token, dispatch, vectorized};

/// A digit lies in [-2^19, 2^19).
pub(super) const DIGIT: usize = 20;
const BASE: f64 = (1 << DIGIT) as f64;
const HALF: i64 = 1 << (DIGIT - 1);

/// The most rows for which three digits of a transformation give sums below 2^52.
pub(super) const MOST_ROWS: usize = 4096;

/// A digit and what is carried, for an integer below 2^52 in absolute value.
#[inline(always)]
fn split(x: f64) -> [f64; 2] {
    let high = nearest((x + 0.5) * (1.0 / BASE));
    [x - high * BASE, high]
}

/// Replaces `carry` by what is left of it above one digit, and returns the digit.
fn take_digit(carry: &mut i64) -> i64 {
    let digit = ((*carry + HALF) & (2 * HALF - 1)) - HALF;
    *carry = (*carry - digit) >> DIGIT;
    digit
}

/// The digits of `x`, without end.
fn digits_of(x: &BigInt) -> impl Iterator<Item = i64> {
    let (mut limbs, sign) = (x.iter_u32_digits(), if x.is_negative() { -1 } else { 1 });
    let (mut carry, mut held) = (0, 0);
    std::iter::repeat_with(move || {
        if held < DIGIT {
            carry += (sign * i64::from(limbs.next().unwrap_or(0))) << held;
            held += 32;
        }
        held -= DIGIT;
        take_digit(&mut carry)
    })
}

pub(super) struct Planes {
    token: Token,
    /// Where each column's planes begin, and where the last ends. No top plane is all zero.
    starts: Vec<usize>,
    digits: Floats,
}

impl Planes {
    /// From the entries by rows.
    pub(super) fn new(token: Token, entries: &[BigInt], columns: usize) -> Self {
        let column = |j| entries.iter().skip(j).step_by(columns);
        let width =
            |j| (column(j).map(BigInt::bits).max().unwrap_or(0) as usize + 2).div_ceil(DIGIT);
        let widths: Vec<_> = (0..columns).map(width).collect();
        let mut planes = Self::empty(token, widths.iter().sum(), entries.len() / columns);
        for (j, width) in widths.into_iter().enumerate() {
            let start = planes.digits.rows;
            (0..width).for_each(|_| _ = planes.digits.push());
            for (i, x) in column(j).enumerate() {
                for (t, digit) in (start..start + width).zip(digits_of(x)) {
                    planes.digits.row_mut(t)[i] = digit as f64;
                }
            }
            planes.close_column();
        }
        planes
    }

    pub(super) fn identity(token: Token, size: usize) -> Self {
        let (starts, digits) = ((0..=size).collect(), Floats::identity(size));
        Self {
            token,
            starts,
            digits,
        }
    }

    fn empty(token: Token, capacity: usize, rows: usize) -> Self {
        let (starts, digits) = (vec![0], Floats::with_capacity(capacity, rows));
        Self {
            token,
            starts,
            digits,
        }
    }

    /// Makes a column of the planes that were pushed since the last.
    #[inline(always)]
    fn close_column(&mut self) {
        let (start, digits) = (self.starts[self.starts.len() - 1], &mut self.digits);
        while digits.rows > start && largest(digits.row(digits.rows - 1)) == 0.0 {
            digits.rows -= 1;
        }
        self.starts.push(digits.rows);
    }

    #[expect(clippy::misnamed_getters, reason = "the digits are held transposed")]
    pub(super) fn rows(&self) -> usize {
        self.digits.columns
    }

    pub(super) fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    fn places(&self, column: usize) -> Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }

    /// The digits of a column. Equal columns have equal digits.
    pub(super) fn column(&self, column: usize) -> &[f64] {
        let (places, stride) = (self.places(column), self.digits.stride);
        &self.digits.all()[places.start * stride..places.end * stride]
    }

    /// The size of a column's largest entry, to within a bit or two.
    pub(super) fn bits(&self, column: usize) -> Option<i64> {
        let places = self.places(column);
        let top = largest(self.digits.row(places.clone().next_back()?));
        Some(bits_of(top) + (DIGIT * (places.len() - 1)) as i64)
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> BigInt {
        let digits = self.places(column).map(|t| self.digits.row(t)[row] as i64);
        if digits.len() <= 3 {
            return digits
                .rev()
                .fold(0, |sum, digit| (sum << DIGIT) + digit)
                .into();
        }
        // From the top down, the sum keeps the sign of its first digit.
        let sign = digits
            .clone()
            .rfind(|&digit| digit != 0)
            .unwrap_or(0)
            .signum();
        let mut limbs = vec![0; digits.len() * DIGIT / 64 + 2];
        for (t, digit) in digits.enumerate().rev() {
            let term = u128::from(digit.unsigned_abs()) << (t * DIGIT % 64);
            let step = if digit * sign > 0 { add_limb } else { sub_limb };
            step(&mut limbs[t * DIGIT / 64..], term as u64);
            step(&mut limbs[t * DIGIT / 64 + 1..], (term >> 64) as u64);
        }
        from_signed_limbs(sign < 0, &limbs)
    }

    /// The entries by rows.
    pub(super) fn entries(&self) -> Vec<BigInt> {
        let mut entries = Vec::with_capacity(self.rows() * self.columns());
        for i in 0..self.rows() {
            entries.extend((0..self.columns()).map(|j| self.entry(i, j)));
        }
        entries
    }

    /// The transpose, with column j over 2^`shifts[j]`, which leaves it below 2^100. An entry is
    /// off by at most 2^-50 of itself and 2^-900.
    pub(super) fn floats(&self, shifts: impl Iterator<Item = i64>) -> Floats {
        let mut out = Floats::with_capacity(self.columns(), self.rows());
        for (j, shift) in shifts.enumerate() {
            let sums = out.push();
            for (t, place) in self.places(j).enumerate() {
                let weight = power_of_two((t * DIGIT) as i64 - shift);
                if weight > 0.0 {
                    let digits = self.digits.row(place);
                    (sums.iter_mut().zip(digits)).for_each(|(sum, digit)| *sum += digit * weight);
                }
            }
        }
        out
    }

    /// Transforms the rows, given the transpose of a matrix of integers of at most 2^50.
    pub(super) fn transform(&mut self, mut transposed: Floats) {
        let mut products = Vec::new();
        if largest(transposed.all()) * self.rows() as f64 <= power_of_two(32) {
            products.push(self.digits.times(self.token, &transposed));
        } else {
            while largest(transposed.all()) > 0.0 {
                let mut low = Floats::zero(transposed.rows, transposed.columns);
                for (digit, x) in low.all_mut().iter_mut().zip(transposed.all_mut()) {
                    [*digit, *x] = split(*x);
                }
                products.push(self.digits.times(self.token, &low));
            }
        }
        let capacity = self.digits.rows + self.columns() * (products.len() + 2);
        let mut out = Self::empty(self.token, capacity, transposed.columns);
        let (to, from, products) = (&mut out, &*self, &products[..]);
        dispatch!(self.token, |s| vectorized!(s, to.gather(from, products)));
        *self = out;
    }

    /// Sums the products of the planes of `old` by each digit of a transformation.
    #[inline(always)]
    fn gather(&mut self, old: &Self, products: &[Floats]) {
        let mut carries = vec![0.0; self.rows()];
        for j in 0..old.columns() {
            let (places, mut t) = (old.places(j), 0);
            while t + 1 < places.len() + products.len() || largest(&carries) > 0.0 {
                for (i, product) in products.iter().enumerate() {
                    if (i..i + places.len()).contains(&t) {
                        for (carry, x) in carries.iter_mut().zip(product.row(places.start + t - i))
                        {
                            *carry += x;
                        }
                    }
                }
                for (digit, carry) in self.digits.push().iter_mut().zip(&mut carries) {
                    [*digit, *carry] = split(*carry);
                }
                t += 1;
            }
            self.close_column();
        }
    }

    /// A copy with `rows` rows, each plane of which `fill` makes from the old one, and room for
    /// `more` planes.
    fn rebuilt(&self, rows: usize, more: usize, fill: impl Fn(&mut [f64], &[f64])) -> Self {
        let mut out = Self::empty(self.token, self.digits.rows + more, rows);
        for j in 0..self.columns() {
            (self.places(j)).for_each(|t| fill(out.digits.push(), self.digits.row(t)));
            out.close_column();
        }
        out
    }

    pub(super) fn truncate(&mut self, rows: usize) {
        *self = self.rebuilt(rows, 0, |to, from| to.copy_from_slice(&from[..rows]));
    }

    pub(super) fn drop_zero_rows(&mut self) {
        let is_kept = |&i: &usize| (0..self.digits.rows).any(|t| self.digits.row(t)[i] != 0.0);
        let kept: Vec<_> = (0..self.rows()).filter(is_kept).collect();
        if kept.len() < self.rows() {
            *self = self.rebuilt(kept.len(), 0, |to, from| {
                to.iter_mut().zip(&kept).for_each(|(x, &i)| *x = from[i]);
            });
        }
    }

    /// This matrix with one more column: the sum of the first columns times `weights`, modulo
    /// M = 2^(20 · `width`). A new first row is (0, ..., 0, M). Also the bits of the largest sum.
    pub(super) fn with_congruence(&self, weights: &[BigInt], width: usize) -> (Self, i64) {
        let rows = self.rows();
        let mut sums = vec![0i64; width * rows];
        let (mut plane, mut digits) = (Vec::new(), Vec::new());
        for (j, weight) in weights.iter().enumerate() {
            digits.clear();
            digits.extend(digits_of(weight).take(width));
            for (t, place) in self.places(j).enumerate() {
                plane.clear();
                plane.extend(self.digits.row(place).iter().map(|&x| x as i64));
                for (sums, digit) in sums.chunks_exact_mut(rows).skip(t).zip(&digits) {
                    (sums.iter_mut().zip(&plane)).for_each(|(sum, x)| *sum += digit * x);
                }
            }
        }
        let mut out = self.rebuilt(rows + 1, width + 1, |to, from| {
            to[1..].copy_from_slice(from)
        });
        let (mut carries, mut bits) = (vec![0; rows], 0);
        for (t, sums) in sums.chunks_exact(rows).enumerate() {
            let plane = &mut out.digits.push()[1..];
            for ((digit, carry), sum) in plane.iter_mut().zip(&mut carries).zip(sums) {
                *carry += sum;
                *digit = take_digit(carry) as f64;
            }
            if largest(plane) > 0.0 {
                bits = bits_of(largest(plane)) + (t * DIGIT) as i64;
            }
        }
        out.digits.push()[0] = 1.0;
        out.close_column();
        (out, bits)
    }
}
