//! Equations and systems for series, and the choice of a method: a recurrence if they are linear
//! with short polynomial coefficients, and Newton's iteration otherwise.

use std::ops::Range;

use super::expression::{Formula, Node};
use super::implicit::{Iteration, root};
use super::jets::Prepared;
use super::linear_form::{is_linear, linear_form};
use super::matrix::Square;
use super::operator::taylor_series;
use super::recurrence::{LinearEquation, Recurrence};
use super::scalars::{Scalars, Terms, doublings};
use super::{DifferentialOperator, Series};
use crate::error::{Error, Result};
use crate::ring::Ring;

/// A power of a sum is not multiplied out past this degree, where a series would serve.
const LONGEST_POWER: usize = 1 << 10;

/// Expressions that are to vanish, as many as there are unknowns.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub(crate) names: Vec<String>,
    /// The highest derivative of each unknown.
    pub(crate) orders: Vec<usize>,
    pub(crate) equations: Vec<Vec<Node>>,
}

/// The places of each unknown and its derivatives, in the list of them all.
pub(crate) fn places(orders: &[usize]) -> Vec<Range<usize>> {
    let next =
        |end: &mut usize, order: &usize| Some(std::mem::replace(end, *end + order + 1)..*end);
    orders.iter().scan(0, next).collect()
}

impl System {
    fn place_count(&self) -> usize {
        self.orders.iter().sum::<usize>() + self.orders.len()
    }

    /// The operator and the right side of a single linear equation with rational coefficients.
    pub(crate) fn linear<K: Scalars>(
        &self,
        field: &K,
    ) -> Result<(DifferentialOperator<K>, K::Poly)> {
        let form = match &self.equations[..] {
            [only] => linear_form(field, only, self.place_count(), usize::MAX)?,
            _ => None,
        };
        let reason = "expected one linear equation with polynomial coefficients";
        let mut form = form.ok_or_else(|| Error::invalid(reason))?;
        Ok((
            DifferentialOperator::new(field, form.split_off(1))?,
            field.negated(&form[0]),
        ))
    }

    /// Shares out the initial values: all to a single unknown; otherwise to each as many as its
    /// order and at least one, or to each one more than its order.
    fn starts<K: Scalars>(&self, field: &K, mut initial: &[K::Scalar]) -> Result<Vec<Series<K>>> {
        let least: usize = self.orders.iter().map(|&order| order.max(1)).sum();
        let (count, mut starts) = (initial.len(), Vec::new());
        for &order in &self.orders {
            let share = match self.orders.len() {
                1 => count,
                _ if count == least => order.max(1),
                _ if count == self.place_count() => order + 1,
                _ => {
                    return Err(Error::invalid(format!(
                        "the system needs {least} initial values, and has {count}"
                    )));
                }
            };
            let (own, rest) = initial.split_at(share);
            starts.push(taylor_series(field, own)?);
            initial = rest;
        }
        Ok(starts)
    }

    fn missing(&self, unknown: usize, derivative: usize, cause: &str) -> Error {
        let (name, primes) = (&self.names[unknown], "'".repeat(derivative));
        Error::no_solution(format!(
            "too few initial values: {name}{primes}(0) is needed{cause}"
        ))
    }

    /// The solution with these values of each unknown and its derivatives at 0.
    pub(crate) fn solve<K: Scalars>(
        &self,
        field: &K,
        definitions: &[Formula<K>],
        initial: &[K::Scalar],
        precision: usize,
    ) -> Result<Vec<Series<K>>> {
        let starts = self.starts(field, initial)?;
        let len = starts
            .iter()
            .map(Series::precision)
            .fold(field.check_len(precision as u128)?, usize::max);
        field
            .base_ring()
            .engine()
            .limits()
            .check_entries(self.place_count(), len)?;
        let solve = |len| match self.by_recurrence(field, &starts, len)? {
            Some(found) => Ok(found),
            None => self.by_iteration(field, definitions, &starts, len),
        };
        field.forecast(len, |sample| {
            let found = (sample > initial.len()).then(|| solve(sample))?;
            Some(found.ok()?.pop()?.terms)
        })?;
        let found = solve(len)?;
        Ok(found.iter().map(|y| y.truncate(precision)).collect())
    }

    fn by_recurrence<K: Scalars>(
        &self,
        field: &K,
        starts: &[Series<K>],
        len: usize,
    ) -> Result<Option<Vec<Series<K>>>> {
        let (size, width, mut forms) = (starts.len(), self.place_count() + 1, Vec::new());
        for nodes in &self.equations {
            match linear_form(field, nodes, width - 1, LONGEST_POWER)? {
                Some(form) => forms.extend(form),
                None => return Ok(None),
            }
        }
        let places = places(&self.orders);
        let highest = |form: &[K::Poly]| {
            places
                .iter()
                .map(|own| form[own.end].clone())
                .collect::<Vec<_>>()
        };
        let inverse = field.constant_inverse(
            &forms.chunks(width).flat_map(highest).collect::<Vec<_>>(),
            size,
        );
        let terms: usize = forms.iter().map(|f| K::split(f).0.terms().count()).sum();
        // Newton's iteration costs about as much as this many terms, but needs an ordinary point.
        let is_long =
            terms > 8 * field.base_ring().engine().cutoffs().series.blocked * width * width;
        match inverse {
            Ok(_) if is_long => Ok(None),
            _ if size == 1 => {
                let operator = DifferentialOperator::new(field, forms.split_off(1))?;
                if inverse.is_ok() && starts[0].precision < operator.order() {
                    return Err(self.missing(0, starts[0].precision, ""));
                }
                Ok(Some(vec![operator.extend_with(
                    &field.negated(&forms[0]),
                    &starts[0],
                    len,
                )?]))
            }
            Err(_) => Ok(None),
            Ok(inverse) => {
                let longest = forms.iter().map(K::length).max().unwrap_or(0);
                let forms = Square { field, size }.times(&inverse, &forms, 0..longest)?;
                let rights: Vec<_> = forms
                    .chunks(width)
                    .map(|form| field.negated(&form[0]))
                    .collect();
                let equations: Vec<_> = (forms.chunks(width).zip(&rights))
                    .map(|(form, right)| LinearEquation {
                        coefficients: places.iter().map(|own| &form[1..][own.clone()]).collect(),
                        right,
                    })
                    .collect();
                let known: Vec<_> = starts.iter().map(Series::coefficients).collect();
                let found = field.unroll(&Recurrence::new(field, &equations), &known, len)?;
                Ok(Some(
                    found
                        .into_iter()
                        .map(|y| Series::of(field, y, len))
                        .collect(),
                ))
            }
        }
    }

    fn by_iteration<K: Scalars>(
        &self,
        field: &K,
        definitions: &[Formula<K>],
        starts: &[Series<K>],
        len: usize,
    ) -> Result<Vec<Series<K>>> {
        let (places, least) = (
            places(&self.orders),
            self.orders.iter().copied().min().unwrap_or(0),
        );
        field
            .base_ring()
            .engine()
            .limits()
            .check_entries(self.place_count().saturating_pow(2), len)?;
        let is_linear_in = |is_chosen: &dyn Fn(usize) -> bool| {
            self.equations
                .iter()
                .all(|nodes| is_linear(nodes, is_chosen))
        };
        let open: Vec<_> = (0..starts.len())
            .filter(|&i| starts[i].precision <= self.orders[i])
            .collect();
        for &i in &open {
            if starts[i].precision < self.orders[i] {
                return Err(self.missing(i, starts[i].precision, ""));
            } else if !is_linear_in(&|place| open.iter().any(|&j| place + 1 == places[j].end)) {
                return Err(self.missing(
                    i,
                    self.orders[i],
                    ", since the equation is not linear in it",
                ));
            }
        }
        // A multiple root uses up terms of its equation, fewer than it has initial values.
        let is_root = self.orders == [0] && open.is_empty();
        let wanted = len.saturating_sub(least) + if is_root { starts[0].precision - 1 } else { 0 };
        let prepare = |nodes| Prepared::new(field, definitions, nodes, wanted);
        let prepared = self
            .equations
            .iter()
            .map(|nodes| prepare(nodes))
            .collect::<Result<Vec<_>>>()?;
        let known = prepared
            .iter()
            .map(|equation| equation.precision)
            .min()
            .unwrap_or(0);
        let len = len.saturating_sub(wanted - known);
        let residuals = |point: &[K::Poly], lens| {
            prepared
                .iter()
                .map(|equation| equation.at(point, lens))
                .collect()
        };
        if is_root {
            return Ok(vec![Series::of(
                field,
                root(&residuals, &starts[0], len)?,
                len,
            )]);
        }

        let derivatives = |(start, &order): (&Series<K>, &usize)| {
            let first = field.part(&start.terms, 0..order + 1);
            std::iter::successors(Some(first), |y| Some(field.slope(y))).take(order + 1)
        };
        let mut iteration = Iteration {
            field,
            residuals: &residuals,
            places: &places,
            point: starts
                .iter()
                .zip(&self.orders)
                .flat_map(derivatives)
                .collect(),
            len,
        };
        // The solution so far, to `known` terms of the highest derivatives, if it fits the starts.
        let checked = |iteration: &Iteration<K>, known: usize| -> Result<Vec<_>> {
            let solution = |(i, start): (usize, &Series<K>)| {
                let y = iteration.point[places[i].start].clone();
                let y = Series::of(field, y, len.min(known + self.orders[i]));
                match y.try_sub(start)?.valuation() {
                    None => Ok(y),
                    Some(k) => Err(Error::no_solution(format!(
                        "the initial value of {}{}(0) contradicts the equation",
                        self.names[i],
                        "'".repeat(k)
                    ))),
                }
            };
            starts.iter().enumerate().map(solution).collect()
        };
        let first = if is_linear_in(&|_| true) {
            known
        } else {
            known.min(1)
        };
        if first > 0 {
            iteration.advance(0..first)?;
            checked(&iteration, first)?;
        }
        for new in doublings(first, known) {
            iteration.advance(new)?;
        }
        checked(&iteration, known)
    }
}
