//! The search through sets of columns of the check matrix whose span holds a syndrome.
//!
//! Each column that is chosen is eliminated from the later ones, so a set costs less than one
//! column's worth of operations, in any field.

use super::search::{Coset, Lightest, choices};
use crate::error::Result;
use crate::ring::FiniteField;
use crate::tasks::{self, Stage, checkpoint};

pub(super) struct Supports<'a, R: FiniteField> {
    field: &'a R,
    /// The entries of a column.
    height: usize,
    count: usize,
    /// One after another.
    columns: Vec<R::Elem>,
    syndrome: Option<&'a [R::Elem]>,
}

impl<'a, R: FiniteField> Supports<'a, R> {
    pub(super) fn new(coset: &Coset<'a, R>) -> Self {
        Self {
            field: coset.check.ring(),
            height: coset.check.rows(),
            count: coset.check.columns(),
            columns: coset.check.transpose().into_entries(),
            syndrome: coset.syndrome,
        }
    }

    /// The steps of [`Supports::visit`].
    pub(super) fn cost(&self, weight: usize) -> f64 {
        let sets = choices(self.count, weight) + choices(self.count, weight.saturating_sub(1));
        sets * (self.height + 16) as f64
    }

    /// Offers the words of this weight, if none is lighter. The weight and the height are not 0.
    pub(super) fn visit(&self, weight: usize, best: &mut Lightest) -> Result<()> {
        if let (1, Some(syndrome)) = (weight, self.syndrome) {
            return self.extend(&self.columns, syndrome, &mut Vec::new(), 1, best);
        }
        let (stage, start) = (
            Stage::new("first positions of a word", self.count),
            best.clone(),
        );
        let is_long = self.cost(weight) >= self.field.engine().cutoffs().matrix.parallel as f64;
        let batch = if is_long { 4 * tasks::threads() } else { 1 };
        let from = |first: usize| {
            let (mut own, mut chosen) = (start.clone(), vec![first]);
            let (column, later) = self.columns[first * self.height..].split_at(self.height);
            match self.syndrome {
                Some(s) => self.choose(column, later, s, &mut chosen, weight - 1, &mut own)?,
                None if weight > 1 => {
                    self.extend(later, column, &mut chosen, weight - 1, &mut own)?
                }
                None if column.iter().all(|c| self.field.is_zero(c)) => own.offer(chosen),
                None => {}
            }
            stage.advance(1);
            Ok(own)
        };
        for first in (0..self.count).step_by(batch) {
            let firsts = first..self.count.min(first + batch);
            for own in tasks::map::<_, Result<_>>(is_long, firsts, from) {
                best.merge(own?);
            }
            if best.ceiling() <= weight {
                break;
            }
        }
        Ok(())
    }

    /// Offers `chosen` with each `more` ≥ 1 of the last columns that span the target, which is not
    /// zero. Both are taken modulo the columns chosen.
    fn extend(
        &self,
        columns: &[R::Elem],
        target: &[R::Elem],
        chosen: &mut Vec<usize>,
        more: usize,
        best: &mut Lightest,
    ) -> Result<()> {
        checkpoint(columns.len() + 1);
        let (height, weight) = (target.len(), chosen.len() + more);
        let Some(pivot) = target.iter().position(|c| !self.field.is_zero(c)) else {
            return Ok(());
        };
        let count = columns.len() / height;
        for j in 0..(count + 1).saturating_sub(more) {
            let (column, later) = columns[j * height..].split_at(height);
            chosen.push(self.count - count + j);
            if more > 1 {
                self.choose(column, later, target, chosen, more - 1, best)?;
            } else if self.is_multiple(column, target, pivot) {
                best.offer(chosen.clone());
            }
            chosen.pop();
            if best.ceiling() <= weight {
                break;
            }
        }
        Ok(())
    }

    /// Goes on modulo one more column, with one entry less in each.
    fn choose(
        &self,
        column: &[R::Elem],
        later: &[R::Elem],
        target: &[R::Elem],
        chosen: &mut Vec<usize>,
        more: usize,
        best: &mut Lightest,
    ) -> Result<()> {
        let field = self.field;
        let Some(pivot) = column.iter().position(|c| !field.is_zero(c)) else {
            return Ok(());
        };
        let mut tail = column[pivot + 1..].to_vec();
        field.scale_assign(&mut tail, &field.neg(&field.inv(&column[pivot])?));
        let mut reduced = Vec::with_capacity(later.len() + target.len());
        for other in std::iter::once(target).chain(later.chunks(column.len())) {
            reduced.extend_from_slice(&other[..pivot]);
            let at = reduced.len();
            reduced.extend_from_slice(&other[pivot + 1..]);
            if !field.is_zero(&other[pivot]) {
                field.add_scaled(&mut reduced[at..], &tail, &other[pivot]);
            }
        }
        let (target, later) = reduced.split_at(column.len() - 1);
        self.extend(later, target, chosen, more, best)
    }

    /// Whether a column is a nonzero multiple of a target that is not zero at `pivot`.
    fn is_multiple(&self, column: &[R::Elem], target: &[R::Elem], pivot: usize) -> bool {
        let (field, mut pairs) = (self.field, column.iter().zip(target));
        !field.is_zero(&column[pivot])
            && pairs.all(|(c, t)| field.mul(c, &target[pivot]) == field.mul(t, &column[pivot]))
    }
}
