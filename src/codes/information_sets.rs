//! Brouwer and Zimmermann's search, as in Grassl, "Searching for linear codes with large minimum
//! distance" (2006).
//!
//! A word is fixed by its symbols on an information set. Once all that have weight at most w there
//! are met, the others have more than w there, and these bounds add up over disjoint sets.

use num_traits::ToPrimitive;

use super::linear::indices;
use super::search::{Coset, Lightest, choices};
use crate::error::Result;
use crate::matrix::others;
use crate::ring::FiniteField;
use crate::simd::{dispatch, vectorized};
use crate::tasks::{self, Stage, checkpoint};

/// How the check symbols of a word are held.
trait Symbols: Sync {
    type Cell: Clone + Send + Sync;

    /// The number of nonzero scalars.
    fn units(&self) -> u64;

    /// sum += row times the scalar numbered `unit`, from 1.
    fn add(&self, sum: &mut [Self::Cell], row: &[Self::Cell], unit: u64);

    /// The places of the nonzero symbols.
    fn support(&self, sum: &[Self::Cell]) -> Vec<usize>;

    /// The least weight of `sum` plus a nonzero multiple of one of the rows.
    fn least(&self, sum: &[Self::Cell], rows: &[Self::Cell]) -> usize;
}

/// A cell for each symbol.
struct Plain<'a, R>(&'a R, u64);

impl<R: FiniteField> Symbols for Plain<'_, R> {
    type Cell = R::Elem;

    fn units(&self) -> u64 {
        self.1
    }

    fn add(&self, sum: &mut [R::Elem], row: &[R::Elem], unit: u64) {
        self.0.add_scaled(sum, row, &self.0.element_at(unit));
    }

    fn support(&self, sum: &[R::Elem]) -> Vec<usize> {
        (0..sum.len())
            .filter(|&i| !self.0.is_zero(&sum[i]))
            .collect()
    }

    fn least(&self, sum: &[R::Elem], rows: &[R::Elem]) -> usize {
        // A row's multiple cancels the symbols at which it equals a multiple of the sum.
        let (mut least, mut scaled) = (usize::MAX, sum.to_vec());
        for unit in 1..=self.1 {
            checkpoint(rows.len());
            scaled.clone_from_slice(sum);
            self.0.scale_assign(&mut scaled, &self.0.element_at(unit));
            for row in rows.chunks(sum.len()) {
                least = least.min(row.iter().zip(&scaled).filter(|(a, b)| a != b).count());
            }
        }
        least
    }
}

/// 64 symbols of F_2 in a cell.
struct Packed(crate::simd::Token);

impl Symbols for Packed {
    type Cell = u64;

    fn units(&self) -> u64 {
        1
    }

    fn add(&self, sum: &mut [u64], row: &[u64], _: u64) {
        sum.iter_mut().zip(row).for_each(|(a, b)| *a ^= b);
    }

    fn support(&self, sum: &[u64]) -> Vec<usize> {
        (0..64 * sum.len())
            .filter(|i| sum[i / 64] >> (i % 64) & 1 == 1)
            .collect()
    }

    fn least(&self, sum: &[u64], rows: &[u64]) -> usize {
        checkpoint(rows.len());
        dispatch!(self.0, |s| vectorized!(s, {
            let mut least = u32::MAX;
            if let [sum] = sum {
                for row in rows {
                    least = least.min((sum ^ row).count_ones());
                }
            } else {
                for row in rows.chunks_exact(sum.len()) {
                    let mut weight = 0;
                    for (a, b) in sum.iter().zip(row) {
                        weight += (a ^ b).count_ones();
                    }
                    least = least.min(weight);
                }
            }
            least as usize
        }))
    }
}

/// One information set.
struct Set<E> {
    information: Vec<usize>,
    checks: Vec<usize>,
    /// Up to sign, the check symbols of a word are a combination of these rows: one for each
    /// position of the set, and a last one for the syndrome.
    rows: Vec<E>,
    /// How many of its positions belong to earlier sets.
    shared: usize,
    /// The words with a lower weight than this on the set have been met.
    level: usize,
}

pub(super) struct InformationSets<'a, R: FiniteField> {
    coset: &'a Coset<'a, R>,
    /// q - 1, or a number too large to count to.
    units: u64,
    /// If so, the shifts of one set stand for all.
    is_cyclic: bool,
    dimension: usize,
    sets: Vec<Set<R::Elem>>,
    /// The positions in some set.
    used: Vec<usize>,
    is_complete: bool,
}

impl<'a, R: FiniteField> InformationSets<'a, R> {
    pub(super) fn new(coset: &'a Coset<'a, R>, is_cyclic: bool) -> Result<Self> {
        Ok(Self {
            units: (coset.check.ring().cardinality()?.to_u64()).map_or(u64::MAX, |q| q - 1),
            dimension: coset.check.columns() - coset.check.rows(),
            sets: Vec::new(),
            used: Vec::new(),
            is_complete: false,
            coset,
            is_cyclic,
        })
    }

    /// No word that has not been met is lighter.
    pub(super) fn floor(&self) -> usize {
        match &self.sets[..] {
            sets if sets.iter().any(|set| set.level > self.dimension) => usize::MAX,
            // On average, a shift of a word has k/n of its weight on the set.
            [set] if self.is_cyclic => {
                (set.level * self.coset.check.columns()).div_ceil(self.dimension)
            }
            sets => (sets.iter())
                .map(|set| set.level.saturating_sub(set.shared))
                .sum(),
        }
    }

    /// The steps that it takes to meet the words of one weight on a set.
    fn level_cost(&self, level: usize) -> f64 {
        let height = self.coset.check.rows();
        // Of the multiples of a codeword, one is enough.
        let scalars = level.saturating_sub(usize::from(self.coset.syndrome.is_none()));
        let words = choices(self.dimension, level) * (self.units as f64).powf(scalars as f64);
        words
            * if self.units == 1 {
                height.div_ceil(64)
            } else {
                height
            } as f64
    }

    /// The cheapest way to raise the floor, with its cost: a set's next level, or a new set.
    fn plan(&self) -> (f64, Option<usize>) {
        let (height, length) = (
            self.coset.check.rows() as f64,
            self.coset.check.columns() as f64,
        );
        let new = (!self.is_complete).then_some((height * length * (1.0 + height / 16.0), None));
        let levels = self.sets.iter().enumerate().map(|(i, set)| {
            let levels = set.level..=set.level.max(set.shared);
            (
                levels.map(|level| self.level_cost(level)).sum::<f64>(),
                Some(i),
            )
        });
        let cheapest = levels.chain(new).min_by(|a, b| a.0.total_cmp(&b.0));
        cheapest.unwrap_or((f64::INFINITY, None))
    }

    /// The steps of [`InformationSets::advance`].
    pub(super) fn cost(&self) -> f64 {
        self.plan().0
    }

    pub(super) fn advance(&mut self, best: &mut Lightest) -> Result<()> {
        let (cost, Some(index)) = self.plan() else {
            return self.add_set();
        };
        let (field, set) = (self.coset.check.ring(), &self.sets[index]);
        let is_long = cost >= field.engine().cutoffs().matrix.parallel as f64;
        let is_linear = self.coset.syndrome.is_none();
        let last = set.level.max(set.shared);
        let cells = (self.units == 1).then(|| {
            let pack = |bits: &[R::Elem]| {
                (bits.iter()).rfold(0, |cell, bit| 2 * cell + u64::from(!field.is_zero(bit)))
            };
            let rows = set.rows.chunks(set.checks.len());
            Vec::from_iter(rows.flat_map(|row| row.chunks(64).map(pack)))
        });
        for level in set.level..=last {
            let (packed, plain) = (Packed(field.engine().token()), Plain(field, self.units));
            match &cells {
                Some(cells) => Walk::new(packed, cells, set, level).run(is_linear, is_long, best),
                None => Walk::new(plain, &set.rows, set, level).run(is_linear, is_long, best),
            }
        }
        self.sets[index].level = last + 1;
        Ok(())
    }

    /// Takes a set with as few used positions as can be, by choosing the checks among those first.
    fn add_set(&mut self) -> Result<()> {
        let (check, old) = (self.coset.check, self.used.len());
        let order = [&self.used[..], &others(&self.used, check.columns())].concat();
        let (field, reduced) = (check.ring(), self.coset.augmented(&order).rref()?);
        let pivot = |i| (reduced.view().row(i).iter()).position(|c| !field.is_zero(c));
        let pivots = Vec::from_iter((0..check.rows()).filter_map(pivot));
        let free = others(&pivots, order.len() + 1);
        let information = Vec::from_iter(free[..self.dimension].iter().map(|&j| order[j]));
        let shared = free.partition_point(|&j| j < old);
        self.used.extend(&information[shared..]);
        self.is_complete =
            self.is_cyclic || shared == self.dimension || self.used.len() == order.len();
        self.sets.push(Set {
            checks: pivots.iter().map(|&j| order[j]).collect(),
            rows: (reduced.select(&indices(check.rows()), &free).transpose()).into_entries(),
            level: usize::from(self.coset.syndrome.is_none()),
            information,
            shared,
        });
        Ok(())
    }
}

/// Goes through the words of one weight on one set.
struct Walk<'a, S: Symbols> {
    symbols: S,
    rows: &'a [S::Cell],
    /// The last row.
    syndrome: &'a [S::Cell],
    information: &'a [usize],
    checks: &'a [usize],
    level: usize,
}

impl<'a, S: Symbols> Walk<'a, S> {
    fn new<E>(symbols: S, rows: &'a [S::Cell], set: &'a Set<E>, level: usize) -> Self {
        let (rows, syndrome) = rows.split_at(rows.len() - rows.len() / (set.information.len() + 1));
        Self {
            information: &set.information,
            checks: &set.checks,
            symbols,
            rows,
            syndrome,
            level,
        }
    }

    /// With `is_linear`, the first nonzero symbol is 1.
    fn run(&self, is_linear: bool, is_long: bool, best: &mut Lightest) {
        if self.level == 0 {
            return self.offer(self.syndrome, &[], best);
        }
        let (count, width) = (self.information.len(), self.syndrome.len());
        let stage = Stage::new("first positions of a message", count);
        let batch = if is_long { 4 * tasks::threads() } else { 1 };
        for first in (0..count).step_by(batch) {
            let from = |first: usize| {
                let mut own = best.clone();
                let mut sums = vec![self.syndrome; self.level + 1].concat();
                let units = if is_linear { 1 } else { self.symbols.units() };
                self.choose(first, units, &mut sums, width, &mut Vec::new(), &mut own);
                stage.advance(1);
                own
            };
            let found = tasks::map(is_long, first..count.min(first + batch), from);
            found.into_iter().for_each(|own| best.merge(own));
        }
    }

    fn offer(&self, sum: &[S::Cell], chosen: &[usize], best: &mut Lightest) {
        let checks = self
            .symbols
            .support(sum)
            .into_iter()
            .map(|i| self.checks[i]);
        best.offer(
            chosen
                .iter()
                .map(|&i| self.information[i])
                .chain(checks)
                .collect(),
        );
    }

    /// Adds the first multiples of a row to the first of `sums`, and goes on with the later rows.
    fn choose(
        &self,
        index: usize,
        units: u64,
        sums: &mut [S::Cell],
        width: usize,
        chosen: &mut Vec<usize>,
        best: &mut Lightest,
    ) {
        let ((sum, sums), count) = (sums.split_at_mut(width), self.information.len());
        let (row, later) = self.rows[index * width..].split_at(width);
        chosen.push(index);
        let more = self.level - chosen.len();
        for unit in 1..=units {
            if best.ceiling() <= self.level {
                break;
            }
            checkpoint(width);
            sums[..width].clone_from_slice(sum);
            self.symbols.add(&mut sums[..width], row, unit);
            if more == 0 {
                self.offer(&sums[..width], chosen, best);
            } else if more > 1
                || self.symbols.least(&sums[..width], later) < best.ceiling() - self.level
            {
                for next in index + 1..(count + 1).saturating_sub(more) {
                    self.choose(next, self.symbols.units(), sums, width, chosen, best);
                }
            }
        }
        chosen.pop();
    }
}
