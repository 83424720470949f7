//! A lattice that is narrowed, one congruence at a time, around some short vectors that are wanted.
//!
//! Hart, van Hoeij and Novocin, "Practical polynomial factoring in polynomial time" (2011). Each
//! congruence is a new column, let in a few bits at a time. The last row is dropped when its
//! Gram-Schmidt length is proven to exceed the length of every wanted vector, so those always stay
//! in the lattice.

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::certificate::Certificate;
use super::feeding::{ROUGH, Round, STEP, Scaled};
use super::floats::{bits_of, power_of_two};
use super::planes::{DIGIT, MOST_ROWS, Planes};
use super::{LllOptions, precise};
use crate::ring::{Integers, Ring};

pub(crate) struct Sieve<'a> {
    z: &'a Integers,
    /// Its first columns are the unknowns.
    lattice: Scaled,
    unknowns: usize,
    /// At least the square of the length of each wanted vector.
    bound: f64,
}

impl<'a> Sieve<'a> {
    /// A congruence's modulus is a power of 2 to this power.
    pub(crate) const UNIT: usize = DIGIT;

    /// For wanted vectors whose entries are 0, 1 or -1.
    pub(crate) fn new(z: &'a Integers, unknowns: usize) -> Self {
        let (token, shifts) = (z.engine().token(), vec![0; unknowns]);
        let planes = Planes::identity(token, unknowns);
        let lattice = Scaled {
            token,
            planes,
            shifts,
        };
        Self {
            z,
            lattice,
            unknowns,
            bound: unknowns as f64,
        }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.lattice.planes.rows()
    }

    pub(crate) fn entry(&self, row: usize, unknown: usize) -> BigInt {
        self.lattice.planes.entry(row, unknown)
    }

    /// Equal for two unknowns exactly if they are equal throughout the lattice.
    pub(crate) fn signature(&self, unknown: usize) -> &[f64] {
        self.lattice.planes.column(unknown)
    }

    /// Takes in that each wanted vector's dot product with `weights` is within 2^`error` of a
    /// multiple of 2^(`units` · [`Self::UNIT`]). Stops early once `is_enough`, which is asked when
    /// the dimension falls. Returns false if the lattice already satisfies the congruence closely.
    pub(crate) fn impose(
        &mut self,
        weights: &[BigInt],
        units: usize,
        error: usize,
        is_enough: impl Fn(&Self) -> bool,
    ) -> bool {
        if self.dimension() == 0 {
            return false;
        }
        // In the end the column adds about a sixteenth to the first bound.
        let least = error as i64 + 2 - i64::from(self.unknowns.ilog2() / 2);
        let (mut level, column) = (self.lattice.level(), self.lattice.shifts.len());
        let (planes, bits) = self.lattice.planes.with_congruence(weights, units);
        if bits - least <= level + 3 {
            return false;
        }
        self.lattice.planes = planes;
        self.lattice.shifts.push((units * DIGIT) as i64 - level);
        let settled = self.bound;
        while self.lattice.shifts[column] > least && self.dimension() > 0 {
            self.lattice.feed(column, level, STEP, least);
            let share = power_of_two(2 * (error as i64 - self.lattice.shifts[column]));
            self.bound = (settled + share).next_up();
            let kept = self.reduce();
            if kept < self.dimension() {
                self.lattice.planes.truncate(kept);
                if is_enough(self) {
                    break;
                }
            }
            level = self.lattice.level();
        }
        true
    }

    /// Reduces the lattice, and returns how many rows must stay.
    fn reduce(&mut self) -> usize {
        let most = self.z.engine().cutoffs().integer_factor.precise_lattice;
        let rounds = if self.dimension() < most.min(MOST_ROWS) {
            3
        } else {
            0
        };
        let kept = (0..rounds).find_map(|_| {
            let round = self.lattice.round(ROUGH);
            self.kept_after(&round)
        });
        kept.unwrap_or_else(|| self.reduce_precisely())
    }

    /// `None` if the round was not accurate enough.
    fn kept_after(&self, Round { factor, level, .. }: &Round) -> Option<usize> {
        let (size, token) = (self.dimension(), self.lattice.token);
        let diagonal = |i: usize| factor.row(i)[i];
        if (0..size).any(|i| bits_of(diagonal(i)) < -38) {
            return None;
        }
        let bound = self.bound * power_of_two(-2 * level);
        let is_long = |&i: &usize| diagonal(i) * diagonal(i) > 1.05 * bound;
        if !is_long(&(size - 1)) {
            return Some(size);
        }
        let certificate = Certificate::new(token, &self.lattice.floats(*level), factor)
            .or_else(|| self.lattice.certificate(*level))?;
        // A bound that has underflowed is still far below any length that a certificate allows.
        let is_out = |&i: &usize| certificate.square(i)[0] > bound;
        Some(size - (0..size).rev().take_while(is_out).count())
    }

    fn reduce_precisely(&mut self) -> usize {
        let Scaled {
            token,
            planes,
            shifts,
        } = &mut self.lattice;
        let (most, mut entries) = (shifts.iter().fold(0, |a, &b| a.max(b)), planes.entries());
        (entries.iter_mut().zip(shifts.iter().cycle())).for_each(|(x, shift)| *x <<= most - shift);
        let squares = precise::reduce(self.z, &mut entries, shifts.len(), &LllOptions::default());
        (entries.iter_mut().zip(shifts.iter().cycle())).for_each(|(x, shift)| *x >>= most - shift);
        *planes = Planes::new(*token, &entries, shifts.len());
        let bound = BigInt::from_f64(self.bound.ceil()).expect("the bound is finite") << (2 * most);
        squares.len() - squares.iter().rev().take_while(|&x| *x > bound).count()
    }
}
