//! Linear differential equations with polynomial coefficients, in linear time: the coefficients of
//! a solution obey a recurrence whose length is the degree of the equation.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::scalars::{Numerator, Scalars, Terms};
use crate::error::{Error, Result};
use crate::poly::{Poly, RationalPoly, inverses, lowest_terms};
use crate::ring::{Integers, Ring};
use crate::tasks;

/// Σ coefficients\[j\]\[d\] · y_j^(d) = right.
pub(super) struct LinearEquation<'a, K: Scalars> {
    pub(super) coefficients: Vec<&'a [K::Poly]>,
    pub(super) right: &'a K::Poly,
}

/// One earlier term in an equation for a coefficient.
struct Term<E> {
    unknown: usize,
    /// How many rounds ago it was found.
    lag: usize,
    /// Its factor: a polynomial in its index q, in the basis 1, q, q(q - 1), ...
    weights: Vec<E>,
}

/// The equation that gives the coefficients of one unknown.
struct Row<E> {
    /// The coefficient of x^e in the equation gives that of x^(e + shift) in the unknown.
    shift: isize,
    leading: Vec<E>,
    /// From the oldest to the latest.
    terms: Vec<Term<E>>,
    right: Vec<E>,
}

/// The recurrence of one equation, or of a system whose i-th equation has, at x = 0, the highest
/// derivative of the i-th unknown and of no other. Each round finds one term of each unknown.
pub struct Recurrence<R: Ring> {
    ring: R,
    rows: Vec<Row<R::Elem>>,
}

/// The place of one coefficient.
#[derive(Clone, Copy)]
struct Step {
    round: isize,
    unknown: usize,
    /// None while the unknown has not begun.
    index: Option<usize>,
}

/// The numerators of polynomials over their least common denominator.
pub(crate) fn cleared<K: Scalars>(field: &K, all: &[&K::Poly]) -> Vec<Vec<Numerator<K>>> {
    let ring = field.base_ring();
    let z = Integers::with_engine(ring.engine());
    let lcm = |lcm: BigInt, d: &BigInt| z.mul(&(&lcm / z.gcd(&lcm, d)), d);
    let common = (all.iter().filter_map(|f| K::split(f).1)).fold(BigInt::ONE, lcm);
    let scaled = |f: &&K::Poly| {
        let mut terms = K::numerators(f).to_vec();
        if let Some(own) = K::split(f).1.filter(|&own| *own != common) {
            ring.scale_assign(&mut terms, &ring.element(&(&common / own)));
        }
        terms
    };
    all.iter().map(scaled).collect()
}

/// The greatest d - a over the terms x^a · y^(d) of an operator that is not zero.
pub(super) fn shift_of<K: Scalars>(operator: &[K::Poly]) -> isize {
    let shifts = (0..)
        .zip(operator)
        .filter_map(|(d, f)| Some(d - K::lowest(f)? as isize));
    shifts.max().unwrap_or(0)
}

impl<R: Ring> Recurrence<R> {
    pub(super) fn new<K: Scalars<Base = R>>(field: &K, equations: &[LinearEquation<K>]) -> Self {
        let ring = field.base_ring();
        let shifts: Vec<_> = (equations.iter().enumerate())
            .map(|(i, equation)| shift_of::<K>(equation.coefficients[i]))
            .collect();
        let row = |(i, equation): (usize, &LinearEquation<K>)| {
            let all = equation.coefficients.iter().copied().flatten();
            let mut all =
                cleared(field, &all.chain([equation.right]).collect::<Vec<_>>()).into_iter();
            let mut terms: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for (j, operator) in equation.coefficients.iter().enumerate() {
                for (d, f) in all.by_ref().take(operator.len()).enumerate() {
                    for (a, c) in f.into_iter().enumerate().filter(|(_, c)| !ring.is_zero(c)) {
                        let age = d as isize - a as isize - shifts[j];
                        let weights = terms.entry((age, j)).or_default();
                        weights.resize(d, ring.zero());
                        weights.push(c);
                    }
                }
            }
            let term = |((age, unknown), weights): ((isize, _), _)| Term {
                unknown,
                lag: age.unsigned_abs(),
                weights,
            };
            Row {
                shift: shifts[i],
                leading: terms.remove(&(0, i)).unwrap_or_default(),
                terms: terms.into_iter().map(term).collect(),
                right: all.next().unwrap_or_default(),
            }
        };
        let rows = equations.iter().enumerate().map(row).collect();
        let ring = ring.clone();
        Self { ring, rows }
    }

    /// The steps to `len` terms of each unknown, in order.
    fn steps(&self, len: usize) -> impl Iterator<Item = Step> {
        let shifts = self.rows.iter().map(|row| row.shift);
        let first = -shifts.clone().max().unwrap_or(0).max(0);
        let end = len as isize - shifts.min().unwrap_or(0);
        let round = move |round: isize| {
            let step = move |(unknown, row): (usize, &Row<R::Elem>)| Step {
                round,
                unknown,
                index: usize::try_from(round + row.shift).ok(),
            };
            let is_needed = move |step: &Step| round + 1 < end || step.index < Some(len);
            self.rows.iter().enumerate().map(step).filter(is_needed)
        };
        (first..end).flat_map(round)
    }

    fn weight(&self, weights: &[R::Elem], index: usize) -> R::Elem {
        let (ring, weights) = (&self.ring, &weights[..weights.len().min(index + 1)]);
        let mut rest = weights.iter().enumerate().rev();
        let top = rest.next().map_or_else(|| ring.zero(), |(_, c)| c.clone());
        rest.fold(top, |sum, (d, c)| {
            ring.add(
                &ring.mul(&sum, &ring.element_of_word((index - d) as u64)),
                c,
            )
        })
    }

    /// The factor of the coefficient that a step finds.
    fn leading(&self, step: Step) -> R::Elem {
        let weight = |index| self.weight(&self.rows[step.unknown].leading, index);
        step.index.map_or_else(|| self.ring.zero(), weight)
    }

    /// The other terms of a step's equation, each with its index.
    fn terms(&self, step: Step) -> impl Iterator<Item = (&Term<R::Elem>, usize)> {
        self.rows[step.unknown]
            .terms
            .iter()
            .filter_map(move |term| {
                let index = step.round + self.rows[term.unknown].shift - term.lag as isize;
                Some((term, usize::try_from(index).ok()?))
            })
    }

    fn right(&self, step: Step) -> Option<&R::Elem> {
        (self.rows[step.unknown].right).get(usize::try_from(step.round).ok()?)
    }
}

fn contradiction(step: Step) -> Error {
    Error::no_solution(format!(
        "no power series with these initial values solves the equation: it fails at the term of degree {}",
        step.round
    ))
}

/// The error for a step whose leading factor has no inverse.
fn undetermined<R: Ring>(ring: &R, index: usize) -> Error {
    let cause = match ring.characteristic() {
        p if p.is_zero() => "vanishes there, so that term needs an initial value".into(),
        p => format!("is not invertible modulo {p} there"),
    };
    Error::no_solution(format!(
        "the equation does not determine the term of degree {index}: \
         the leading coefficient of its recurrence {cause}"
    ))
}

pub(super) fn unroll_in_field<R: Ring>(
    ring: &R,
    recurrence: &Recurrence<R>,
    known: &[Vec<R::Elem>],
    len: usize,
) -> Result<Vec<Poly<R>>> {
    const BATCH: usize = 1 << 10;
    let mut found = known.to_vec();
    found.iter_mut().for_each(|terms| ring.canonicalize(terms));
    let is_new = |step: &Step| step.index >= Some(known[step.unknown].len());
    let mut steps = recurrence.steps(len).peekable();
    while steps.peek().is_some() {
        let batch: Vec<_> = steps.by_ref().take(BATCH).collect();
        let divisors = batch
            .iter()
            .copied()
            .filter(is_new)
            .map(|step| recurrence.leading(step));
        let mut units = inverses(ring, divisors.collect()).map(Vec::into_iter);
        for step in batch {
            let mut rest = recurrence
                .right(step)
                .cloned()
                .unwrap_or_else(|| ring.zero());
            for (term, index) in recurrence.terms(step) {
                let weight = recurrence.weight(&term.weights, index);
                rest = ring.sub(&rest, &ring.mul(&weight, &found[term.unknown][index]));
            }
            tasks::checkpoint(4 * recurrence.rows[step.unknown].terms.len() + 4);
            let terms = &mut found[step.unknown];
            match step.index {
                Some(index) if is_new(&step) => {
                    let unit = match units.as_mut().and_then(Iterator::next) {
                        Some(unit) => unit,
                        None => (ring.inv(&recurrence.leading(step)))
                            .map_err(|_| undetermined(ring, index))?,
                    };
                    terms.push(ring.mul(&rest, &unit));
                }
                Some(index) if ring.mul(&recurrence.leading(step), &terms[index]) == rest => {}
                None if ring.is_zero(&rest) => {}
                _ => return Err(contradiction(step)),
            }
        }
    }
    found.iter_mut().for_each(|terms| terms.truncate(len));
    Ok(found
        .into_iter()
        .map(|terms| Poly::from_canonical(ring, terms))
        .collect())
}

/// Fractions, each over the least common denominator of itself and those before it. So a step
/// multiplies only by short numbers, and needs no long gcd.
struct Fractions<'a> {
    z: &'a Integers,
    /// Each numerator, and the factor by which the denominator grew for it.
    entries: Vec<(BigInt, BigInt)>,
    denominator: BigInt,
    bits: u128,
    /// How many entries there will be.
    count: usize,
}

impl Fractions<'_> {
    /// Adds `top` / `bottom` over the present denominator.
    fn push(&mut self, top: BigInt, bottom: BigInt) -> Result<()> {
        let (top, bottom) = if bottom.is_negative() {
            (-top, -bottom)
        } else {
            (top, bottom)
        };
        let (top, growth) = lowest_terms(self.z, top, &bottom).into_raw();
        if !growth.is_one() {
            self.denominator = self.z.mul(&self.denominator, &growth);
        }
        self.bits += u128::from(top.bits());
        let scaled = self.entries.len() as u128 * u128::from(self.denominator.bits()) / 2;
        self.entries.push((top, growth));
        (self.z.engine().limits()).check_growth(
            self.bits.max(scaled),
            self.entries.len(),
            self.count,
        )
    }

    /// The numerator, over the present denominator, of a sum of entries whose places ascend.
    fn combination(&self, terms: impl Iterator<Item = (usize, BigInt)>) -> BigInt {
        let (mut sum, mut reached) = (BigInt::ZERO, 0);
        let mut advance = |sum: &mut BigInt, end: usize| {
            let passed = &self.entries[std::mem::replace(&mut reached, end)..end];
            if !sum.is_zero() {
                for (_, growth) in passed.iter().filter(|(_, growth)| !growth.is_one()) {
                    *sum *= growth;
                }
                tasks::checkpoint(passed.len() * (sum.bits() as usize / 64 + 8));
            }
        };
        for (place, weight) in terms {
            advance(&mut sum, place + 1);
            sum += self.z.mul(&weight, &self.entries[place].0);
        }
        advance(&mut sum, self.entries.len());
        sum
    }

    /// Brings all the numerators over the last denominator.
    fn level(&mut self) {
        let mut scale = BigInt::ONE;
        for (top, growth) in self.entries.iter_mut().rev() {
            if !scale.is_one() {
                *top = self.z.mul(top, &scale);
            }
            if !growth.is_one() {
                scale = self.z.mul(&scale, growth);
            }
            tasks::checkpoint(top.bits() as usize / 64);
        }
    }
}

pub(super) fn unroll_over_q(
    z: &Integers,
    recurrence: &Recurrence<Integers>,
    known: &[Vec<BigRational>],
    len: usize,
) -> Result<Vec<RationalPoly>> {
    let mut all = Fractions {
        z,
        entries: Vec::new(),
        denominator: BigInt::ONE,
        bits: 0,
        count: len.saturating_mul(known.len()),
    };
    let mut places: Vec<Vec<usize>> = vec![Vec::new(); known.len()];
    for step in recurrence.steps(len) {
        let mut rest = -all.combination(recurrence.terms(step).map(|(term, index)| {
            (
                places[term.unknown][index],
                recurrence.weight(&term.weights, index),
            )
        }));
        if let Some(right) = recurrence.right(step) {
            rest += z.mul(right, &all.denominator);
        }
        let leading = recurrence.leading(step);
        let Some(index) = step.index else {
            match rest.is_zero() {
                true => continue,
                false => return Err(contradiction(step)),
            }
        };
        places[step.unknown].push(all.entries.len());
        match known[step.unknown].get(index) {
            Some(given) => {
                let top = z.mul(given.numer(), &all.denominator);
                if z.mul(&leading, &top) != z.mul(&rest, given.denom()) {
                    return Err(contradiction(step));
                }
                all.push(top, given.denom().clone())?;
            }
            None if !leading.is_zero() => all.push(rest, leading)?,
            None if rest.is_zero() => return Err(undetermined(z, index)),
            None => return Err(contradiction(step)),
        }
    }
    all.level();
    let solution = |places: &Vec<usize>| {
        let terms = places
            .iter()
            .take(len)
            .map(|&i| std::mem::take(&mut all.entries[i].0));
        let (numerator, below) = (
            Poly::from_canonical(z, terms.collect()),
            all.denominator.clone(),
        );
        match places.len().min(len) == all.entries.len() {
            true => Ok(RationalPoly::from_lowest_terms(numerator, below)),
            false => RationalPoly::new(numerator, below),
        }
    };
    places.iter().map(solution).collect()
}
