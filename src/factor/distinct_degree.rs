//! Distinct-degree factoring by baby steps and giant steps.
//!
//! With h(i) = x^(q^i), a factor divides h(j) - h(i) if its degree divides j - i: Kaltofen and
//! Shoup, "Subquadratic-time factoring of polynomials over finite fields" (1998). The product of
//! these differences over a block of baby steps is a fixed polynomial in the giant step. Its
//! coefficients are kept transformed, so that a block takes two reductions, not one for each step.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::{Composer, Reduction, Term, add_to, sub_from};
use crate::ring::{FiniteField, Ring};
use crate::tasks;

/// The constant coefficient of a monic polynomial in Y, and the others below the leading one.
type Block<R> = (Dense<R>, Vec<Term<<R as Ring>::Elem>>);

/// The product of Y - h over the baby steps h, prepared to be evaluated.
struct Interval<'a, R: Ring> {
    f: &'a Reduction<R>,
    /// The steps in a block.
    size: usize,
    blocks: Vec<Block<R>>,
    /// The steps that are in no block.
    singles: &'a [Dense<R>],
}

impl<'a, R: Ring> Interval<'a, R> {
    fn new(f: &'a Reduction<R>, babies: &'a [Dense<R>], uses: usize) -> Self {
        let most = babies.len().min(if f.is_heavy() { 8 } else { usize::MAX });
        let (ring, size) = (f.ring(), (uses + uses / 4).isqrt().min(most));
        if size < 2 || f.degree() < ring.engine().cutoffs().factor.baby_blocks {
            return Self {
                f,
                size,
                blocks: Vec::new(),
                singles: babies,
            };
        }
        let expand = |steps: &[Dense<R>]| {
            // From the leading coefficient down.
            let mut coefficients = vec![vec![ring.one()]];
            for (degree, h) in steps.iter().enumerate() {
                let factor = f.factor(h.clone(), degree);
                coefficients.push(Vec::new());
                for i in (0..=degree).rev() {
                    let multiple = f.mul_by(&coefficients[i], &factor);
                    sub_from(ring, &mut coefficients[i + 1], &multiple);
                }
            }
            let constant = coefficients.pop().unwrap_or_default();
            (
                constant,
                coefficients[1..]
                    .iter()
                    .rev()
                    .map(|c| f.term(c, size))
                    .collect(),
            )
        };
        let steps = babies.chunks_exact(size);
        Self {
            f,
            size,
            singles: steps.remainder(),
            blocks: tasks::map(f.threads() > 1, steps, expand),
        }
    }

    fn at(&self, giant: &[R::Elem]) -> Dense<R> {
        let (f, ring) = (self.f, self.f.ring());
        let (mut terms, mut leading) = (Vec::new(), Vec::new());
        if !self.blocks.is_empty() {
            leading = f.powers(giant, self.size, |i, power| {
                terms.extend((i > 0).then(|| f.term(power, self.size)))
            });
        }
        let blocks = self.blocks.iter().map(|(constant, others)| {
            let mut ends = leading.clone();
            add_to(ring, &mut ends, constant);
            f.sum(&ends, others.iter().zip(&terms), self.size)
        });
        let singles = self.singles.iter().map(|h| {
            let mut difference = giant.to_vec();
            sub_from(ring, &mut difference, h);
            difference
        });
        let product = blocks.chain(singles).reduce(|a, b| f.mul(&a, &b));
        f.reduce(product.unwrap_or_default())
    }
}

/// A search through the degrees, upward.
struct Search<R: Ring> {
    /// The product of the factors of degree above `done`.
    rest: Dense<R>,
    done: usize,
    babies: Vec<Dense<R>>,
    /// h(l), where there are l baby steps.
    stride: Dense<R>,
    found: Vec<(Dense<R>, usize)>,
}

/// The giant steps: the last one that was taken, and those after it that are known.
struct Giants<R: Ring> {
    last: Dense<R>,
    ahead: VecDeque<Dense<R>>,
    /// The interval's values at the first few of those.
    values: Vec<Dense<R>>,
}

impl<R: Ring> Giants<R> {
    /// Takes a step, unless `most` are known. Returns whether it did.
    fn step<'a, 'f: 'a>(
        &mut self,
        composer: impl Fn() -> &'a Composer<'f, R>,
        most: usize,
    ) -> bool {
        let is_wanted = self.ahead.len() < most;
        if is_wanted {
            let next = composer().compose(self.ahead.back().unwrap_or(&self.last));
            self.ahead.push_back(next);
        }
        is_wanted
    }

    /// Finds one more value, if its step is known. Returns whether it did.
    fn evaluate(&mut self, interval: &Interval<R>) -> bool {
        let value = self
            .ahead
            .get(self.values.len())
            .map(|giant| interval.at(giant));
        value.map(|value| self.values.push(value)).is_some()
    }
}

/// The giant steps after which a rest of this length would be known to be irreducible.
fn steps_left(len: usize, done: usize, babies: usize) -> usize {
    ((len - 1) / 2).saturating_sub(done).div_ceil(babies)
}

impl<R: FiniteField> Setting<'_, R> {
    /// For each degree that occurs in a squarefree f, the product of its factors of that degree.
    /// `xq` is x^q modulo f, whose degree is at least 2.
    pub(super) fn distinct_degree(
        &self,
        f: &Reduction<R>,
        xq: &[R::Elem],
    ) -> Result<Vec<(Dense<R>, usize)>> {
        if xq == self.x() {
            return Ok(vec![(f.modulus().to_vec(), 1)]);
        }
        tasks::enter(f.threads() > 1, || self.search(f, xq))
    }

    fn search(&self, f: &Reduction<R>, xq: &[R::Elem]) -> Result<Vec<(Dense<R>, usize)>> {
        let count = (f.degree() / if f.is_heavy() { 8 } else { 2 })
            .isqrt()
            .max(1);
        let stage = tasks::Stage::new("degrees", f.degree() / 2);
        let mut babies = self.frobenius_powers(f, xq, count);
        let stride = babies.pop().unwrap_or_default();
        let mut giants = Giants {
            last: Vec::new(),
            ahead: [stride.clone()].into(),
            values: Vec::new(),
        };
        let mut search = Search {
            rest: f.modulus().to_vec(),
            done: 0,
            babies,
            stride,
            found: Vec::new(),
        };
        self.advance(&mut search, &mut giants, f, &stage)?;
        while steps_left(search.rest.len(), search.done, count) > 0 {
            let f = self.reduction(&search.rest);
            let steps = [&mut search.stride, &mut giants.last]
                .into_iter()
                .chain(&mut giants.ahead)
                .chain(&mut giants.values);
            let steps = Vec::from_iter(steps.chain(&mut search.babies));
            tasks::for_each(f.threads() > 1, steps.into_iter(), |h| {
                *h = f.reduce(std::mem::take(h))
            });
            self.advance(&mut search, &mut giants, &f, &stage)?;
        }
        let degree = search.rest.len() - 1;
        search
            .found
            .extend((degree > 0).then_some((search.rest, degree)));
        Ok(search.found)
    }

    /// The same, by a q-th power and a gcd for each degree.
    pub(super) fn degree_by_degree(
        &self,
        f: &Reduction<R>,
        xq: &[R::Elem],
    ) -> Result<Vec<(Dense<R>, usize)>> {
        let (mut rest, mut power, mut found) = (f.modulus().to_vec(), xq.to_vec(), Vec::new());
        let (mut degree, mut smaller) = (1, None);
        while 2 * degree < rest.len() {
            let product = self.take_gcd(&mut rest, &self.difference(&power, &self.x()))?;
            if product.len() > 1 {
                found.push((product, degree));
                smaller = (rest.len() > 1).then(|| self.reduction(&rest));
            }
            let f = smaller.as_ref().unwrap_or(f);
            (power, degree) = (f.power(&f.residue(&power), &self.q), degree + 1);
        }
        let degree = rest.len() - 1;
        found.extend((degree > 0).then_some((rest, degree)));
        Ok(found)
    }

    /// Takes giant steps modulo f, a multiple of the rest, until the end or until the rest is so
    /// much shorter as to be worth a modulus of its own.
    fn advance(
        &self,
        search: &mut Search<R>,
        giants: &mut Giants<R>,
        f: &Reduction<R>,
        stage: &tasks::Stage,
    ) -> Result<()> {
        let Search {
            rest,
            done,
            babies,
            stride,
            found,
        } = search;
        let left = |rest: &[R::Elem], done| steps_left(rest.len(), done, babies.len());
        let (n, steps, threads) = (f.degree(), left(rest, *done), f.threads());
        let (cell, uses) = (OnceLock::new(), steps.saturating_sub(giants.ahead.len()));
        let composer = || tasks::once(&cell, || f.composer(stride, n, uses));
        // One gcd serves a batch of steps.
        let batch_len = |left: usize| left.isqrt().max(2).next_multiple_of(threads).min(left);
        let interval = Interval::new(f, babies, steps);
        loop {
            let left = left(rest, *done);
            if left == 0 || left * (n + 1 - rest.len()) >= 4 * n {
                return Ok(());
            }
            let len = batch_len(left);
            while giants.step(composer, len) {}
            let batch = Vec::from_iter(giants.ahead.drain(..len));
            giants.last.clone_from(&batch[len - 1]);
            let mut values = Vec::from_iter(giants.values.drain(..len.min(giants.values.len())));
            // What a spare thread finds ahead stays right modulo any factor of f.
            let (most, unknown) = ((left - len).min(2 * len), batch[values.len()..].iter());
            let evaluate = || tasks::map(threads > 1, unknown, |giant| interval.at(giant));
            let next = (left - len).min(len);
            values.extend(tasks::meanwhile(threads > 1, evaluate, || {
                giants.step(composer, next)
            }));
            let sift = || -> Result<()> {
                let (first, others) = (values[0].clone(), values[1..].iter());
                let product = others.fold(first, |product, value| f.mul(&product, value));
                let mut caught = self.take_gcd(rest, &product)?;
                for (giant, value) in batch.iter().zip(values) {
                    let part = match caught.len() <= 2 * *done + 2 {
                        true => std::mem::replace(&mut caught, vec![self.ring.one()]),
                        false => self.take_gcd(&mut caught, &value)?,
                    };
                    self.sort_by_degree(part, *done, giant, babies, found)?;
                    *done += babies.len();
                    stage.advance(babies.len());
                }
                Ok(())
            };
            let ahead = || {
                giants.step(composer, next)
                    || giants.evaluate(&interval)
                    || giants.step(composer, most)
            };
            tasks::meanwhile(threads > 1, sift, ahead)?;
        }
    }

    /// Separates factors that are above degree `done`: one alone, or several that are within the
    /// interval of `giant`.
    fn sort_by_degree(
        &self,
        mut part: Dense<R>,
        done: usize,
        giant: &[R::Elem],
        babies: &[Dense<R>],
        found: &mut Vec<(Dense<R>, usize)>,
    ) -> Result<()> {
        for (degree, baby) in (done + 1..).zip(babies.iter().rev()) {
            let Some(others) = (part.len() - 1)
                .checked_sub(degree)
                .filter(|&others| others >= degree)
            else {
                break;
            };
            // The other degrees lie between this one and the end of the interval.
            if others.div_ceil(done + babies.len()) * degree <= others {
                let product = self.take_gcd(&mut part, &self.difference(giant, baby))?;
                found.extend((product.len() > 1).then_some((product, degree)));
            }
        }
        let degree = part.len() - 1;
        found.extend((degree > 0).then_some((part, degree)));
        Ok(())
    }
}
