//! Reduction of long entries, a few bits at a time.
//!
//! Van Hoeij and Novocin, "Gradual sub-lattice reduction and a new complexity for factoring
//! polynomials" (2010). Long columns are scaled down and then let back in. Each round reduces the
//! top bits in doubles, and applies the transformation to the exact entries.

use num_bigint::BigInt;

use super::certificate::Certificate;
use super::floats::{Floats, bits_of, power_of_two};
use super::kernel::{self, Aim};
use super::planes::{MOST_ROWS, Planes};
use super::{LllOptions, precise};
use crate::ring::{Integers, Ring};
use crate::simd::Token;
use crate::tasks;

/// The bits that a round lets in.
pub(super) const STEP: i64 = 20;

/// A round reduces the rows beside 2^-`SLACK` times the identity. That hides what rounding has
/// made meaningless, bounds the transformation, and makes dependent rows harmless.
const SLACK: i64 = 42;

/// The aim of the rounds before the last.
pub(super) const ROUGH: Aim = Aim {
    delta: 0.9,
    eta: 0.51,
    limit: (1u64 << 50) as f64,
};

/// A lattice in a metric that divides column j by 2^`shifts[j]`, and ignores any further columns.
pub(super) struct Scaled {
    pub(super) token: Token,
    pub(super) planes: Planes,
    pub(super) shifts: Vec<i64>,
}

/// What a round leaves.
pub(super) struct Round {
    /// The triangular factor, in units of 2^`level`.
    pub(super) factor: Floats,
    pub(super) level: i64,
    pub(super) has_changed: bool,
}

impl Round {
    /// The rows at the start that were too short for the round to see well.
    pub(super) fn faint(&self) -> usize {
        let is_faint = |&i: &usize| bits_of(self.factor.row(i)[i]) < 10 - SLACK;
        (0..self.factor.rows).take_while(is_faint).count()
    }
}

impl Scaled {
    /// The bits of the largest entry, in the metric.
    pub(super) fn level(&self) -> i64 {
        let bits = |(j, shift)| Some(self.planes.bits(j)? - shift);
        self.shifts
            .iter()
            .enumerate()
            .filter_map(bits)
            .max()
            .unwrap_or(0)
    }

    /// The transpose, in units of 2^`level`.
    pub(super) fn floats(&self, level: i64) -> Floats {
        self.planes
            .floats(self.shifts.iter().map(|shift| shift + level))
    }

    /// Reduces the top bits. A long run of swaps starts again from a fresh factor, before their
    /// errors take over.
    pub(super) fn round(&mut self, aim: Aim) -> Round {
        let (level, mut has_changed) = (self.level(), false);
        let mut restarts = self.planes.rows();
        loop {
            let floats = self.floats(level);
            let mut factor = floats.triangular(self.token, power_of_two(-SLACK));
            let size = factor.rows;
            let most = if size < kernel::LARGE || restarts == 0 {
                usize::MAX
            } else {
                size * size
            };
            let mut swaps = most;
            if let Some(matrix) = kernel::reduce(self.token, &mut factor, aim, &mut swaps) {
                self.planes.transform(matrix);
                has_changed = true;
            }
            if swaps > 0 || self.level() > level + STEP {
                return Round {
                    factor,
                    level,
                    has_changed,
                };
            }
            restarts -= 1;
        }
    }

    /// Bounds from a fresh factor, in units of 2^`level`.
    pub(super) fn certificate(&self, level: i64) -> Option<Certificate> {
        let floats = self.floats(level);
        Certificate::new(self.token, &floats, &floats.triangular(self.token, 0.0))
    }

    /// Lowers a column's shift by `step` or until the column stands that far above `level`,
    /// whichever is more, but not below `least`.
    pub(super) fn feed(&mut self, column: usize, level: i64, step: i64, least: i64) {
        let even = self.planes.bits(column).map_or(least, |bits| bits - level);
        self.shifts[column] = (self.shifts[column].min(even) - step).max(least);
    }

    /// Runs rounds while they shorten rows that hide others, and returns the last.
    pub(super) fn settle(&mut self, aim: Aim) -> Round {
        loop {
            let round = self.round(aim);
            self.planes.drop_zero_rows();
            if round.faint() == 0 || self.planes.rows() == 0 || self.level() > round.level - 2 {
                return round;
            }
        }
    }

    /// Lets every column in, from the size of the shortest. Gives up, with false, once the rows
    /// of a square matrix differ too much for doubles: its triangular factor is then a better guide.
    fn feed_all(&mut self) -> bool {
        let bits = (0..self.shifts.len()).map(|j| self.planes.bits(j));
        let floor = bits.clone().flatten().min().unwrap_or(0);
        self.shifts = bits.map(|bits| bits.unwrap_or(floor) - floor).collect();
        let widest = |shifts: &[i64]| shifts.iter().max().map_or(0, |&shift| shift as usize);
        let (mut step, total) = (STEP, widest(&self.shifts));
        let stage = tasks::Stage::new("bits", total);
        loop {
            stage.reach(total - widest(&self.shifts));
            let level = self.level();
            (0..self.shifts.len()).for_each(|j| self.feed(j, level, step, 0));
            if self.shifts.iter().all(|&shift| shift == 0) {
                return true;
            }
            let round = self.settle(ROUGH);
            if round.faint() > 0 && round.factor.rows == self.shifts.len() {
                return false;
            }
            step = if round.has_changed { STEP } else { 2 * step };
        }
    }
}

/// Reduces as far as doubles can. Returns whether the result is proven reduced.
fn in_doubles(
    token: Token,
    entries: &mut Vec<BigInt>,
    columns: usize,
    options: &LllOptions,
) -> bool {
    let (planes, shifts) = (Planes::new(token, entries, columns), vec![0; columns]);
    let mut lattice = Scaled {
        token,
        planes,
        shifts,
    };
    if !lattice.feed_all() {
        *entries = lattice.planes.entries();
        return false;
    }
    let mut faint = 0;
    for _ in 0..3 {
        let round = lattice.settle(options.aim());
        let certificate = lattice.certificate(lattice.level());
        if certificate.is_some_and(|bounds| bounds.is_reduced(options.delta, options.eta)) {
            *entries = lattice.planes.entries();
            return true;
        }
        faint = round
            .faint()
            .saturating_sub(round.factor.rows - lattice.planes.rows());
        if !round.has_changed {
            break;
        }
    }
    *entries = lattice.planes.entries();
    // Rows that are far shorter than the others get a scale of their own.
    if (2..lattice.planes.rows()).contains(&faint) {
        let mut rest = entries.split_off(faint * columns);
        in_doubles(token, entries, columns, options);
        entries.append(&mut rest);
    }
    false
}

/// A proven reduced basis of the lattice that some rows generate. There is a column.
pub(super) fn reduce(
    z: &Integers,
    entries: &[BigInt],
    columns: usize,
    options: &LllOptions,
) -> Vec<BigInt> {
    let (mut basis, mut is_proven) = (Vec::new(), true);
    // Rows far past the rank join a batch at a time.
    for batch in entries.chunks((columns + 16) * columns) {
        basis.extend_from_slice(batch);
        is_proven = basis.len() / columns <= MOST_ROWS
            && in_doubles(z.engine().token(), &mut basis, columns, options);
        if !is_proven && basis.len() / columns > columns {
            precise::reduce(z, &mut basis, columns, options);
            is_proven = true;
        }
    }
    if !is_proven {
        precise::reduce(z, &mut basis, columns, options);
    }
    basis
}
