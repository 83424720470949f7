//! The lightest words with a given syndrome, for the minimum distance and for decoding.
//!
//! Two exhaustive searches each prove a lower bound on the words that they have not met: one
//! through supports, whose cost does not depend on the field, and one through information sets.
//! Whichever will have spent less takes the next step, so the two take at most about twice the
//! time of the better.

use std::ops::Range;

use super::decode::undecodable;
use super::information_sets::InformationSets;
use super::linear::indices;
use super::supports::Supports;
use crate::error::Result;
use crate::matrix::{Matrix, others};
use crate::ring::FiniteField;

/// The lightest words met so far. At the least weight of all, a support fixes its word.
#[derive(Clone)]
pub(super) struct Lightest {
    weight: usize,
    /// One or two of that weight, if they are wanted.
    supports: Vec<Vec<usize>>,
    /// Whether a second word of the same weight matters.
    seeks_tie: bool,
    /// A word of at most this weight ends the search.
    enough: usize,
}

impl Lightest {
    /// Only words lighter than this are of interest.
    pub(super) fn ceiling(&self) -> usize {
        match self.weight <= self.enough {
            true => 0,
            false => self.weight + usize::from(self.seeks_tie && self.supports.len() < 2),
        }
    }

    pub(super) fn offer(&mut self, mut support: Vec<usize>) {
        support.sort_unstable();
        if support.len() < self.weight {
            (self.weight, self.supports) = (support.len(), vec![support]);
        } else if support.len() < self.ceiling() && !self.supports.contains(&support) {
            self.supports.push(support);
        }
    }

    /// Takes in what a copy of this has met since.
    pub(super) fn merge(&mut self, other: Self) {
        (other.supports.into_iter()).for_each(|support| self.offer(support));
    }
}

/// C(n, k), roughly.
pub(super) fn choices(n: usize, k: usize) -> f64 {
    (0..k)
        .map(|i| n.saturating_sub(i) as f64 / (i + 1) as f64)
        .product()
}

/// The words w with `check` · w = `syndrome`; or without a syndrome, the nonzero codewords.
pub(super) struct Coset<'a, R: FiniteField> {
    /// With independent rows.
    pub(super) check: &'a Matrix<R>,
    pub(super) syndrome: Option<&'a [R::Elem]>,
}

impl<R: FiniteField> Coset<'_, R> {
    /// The check matrix with its columns in this order, then the syndrome or zeros.
    pub(super) fn augmented(&self, order: &[usize]) -> Matrix<R> {
        let (field, rows) = (self.check.ring(), self.check.rows());
        let mut entries = Vec::with_capacity(rows * (order.len() + 1));
        for i in 0..rows {
            let row = self.check.view().row(i);
            entries.extend(order.iter().map(|&j| row[j].clone()));
            entries.push(self.syndrome.map_or_else(|| field.zero(), |s| s[i].clone()));
        }
        Matrix::from_canonical(field, rows, order.len() + 1, entries)
    }

    /// Completes `best`, given that no word is lighter than `floor`.
    fn search(&self, best: &mut Lightest, mut floor: usize, is_cyclic: bool) -> Result<()> {
        let (supports, mut sets) = (Supports::new(self), InformationSets::new(self, is_cyclic)?);
        let (limits, mut spent) = (self.check.ring().engine().limits(), [0.0; 2]);
        while floor < best.ceiling() {
            let after = [spent[0] + supports.cost(floor), spent[1] + sets.cost()];
            let chosen = usize::from(after[1] < after[0]);
            spent[chosen] = after[chosen];
            limits.check_steps((spent[0] + spent[1]).ceil() as u128)?;
            if chosen == 0 {
                supports.visit(floor, best)?;
                floor += 1;
            } else {
                sets.advance(best)?;
                floor = floor.max(sets.floor());
            }
        }
        Ok(())
    }
}

/// The minimum distance of a code that is not zero. It lies in `bounds`, or at their end.
pub(super) fn distance<R: FiniteField>(
    check: &Matrix<R>,
    bounds: Range<usize>,
    is_cyclic: bool,
) -> Result<usize> {
    let mut best = Lightest {
        weight: bounds.end,
        supports: Vec::new(),
        seeks_tie: false,
        enough: bounds.start,
    };
    let syndrome = None;
    Coset { check, syndrome }.search(&mut best, bounds.start, is_cyclic)?;
    Ok(best.weight)
}

/// The positions and values of the one error with this syndrome that is lightest outside the
/// erasures. The code's distance is at least `designed`.
pub(super) fn lightest_error<R: FiniteField>(
    check: &Matrix<R>,
    syndrome: Vec<R::Elem>,
    erased: &[usize],
    designed: usize,
) -> Result<Vec<(usize, R::Elem)>> {
    let (field, rows, count) = (check.ring(), check.rows(), erased.len());
    let whole = Coset {
        check,
        syndrome: Some(&syndrome),
    };
    // With the erasures first, the later rows of the echelon form do not involve them.
    let kept = others(erased, check.columns());
    let reduced = whole.augmented(&[erased, &kept].concat()).rref()?;
    if (0..count).any(|i| reduced.get(i, i).is_none_or(|pivot| field.is_zero(pivot))) {
        return Err(undecodable("several codewords agree outside the erasures"));
    }
    let (later, columns) = (Vec::from_iter(count..rows), indices(check.columns() + 1));
    let target = reduced
        .select(&later, &columns[check.columns()..])
        .into_entries();
    let mut support = erased.to_vec();
    if !target.iter().all(|c| field.is_zero(c)) {
        let punctured = Coset {
            check: &reduced.select(&later, &columns[count..check.columns()]),
            syndrome: Some(&target),
        };
        let mut best = Lightest {
            weight: kept.len() + 1,
            supports: Vec::new(),
            seeks_tie: true,
            enough: designed.saturating_sub(count + 1) / 2,
        };
        punctured.search(&mut best, 1, false)?;
        let [found] = &best.supports[..] else {
            let distance = best.weight;
            return Err(undecodable(format!(
                "several codewords are nearest to it, at distance {distance}"
            )));
        };
        support.extend(found.iter().map(|&j| kept[j]));
    }
    let syndrome = Matrix::from_canonical(field, rows, 1, syndrome);
    let values = check.select(&indices(rows), &support).solve(&syndrome)?;
    Ok(support.into_iter().zip(values.into_entries()).collect())
}
