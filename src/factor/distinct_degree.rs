//! Distinct-degree factoring by baby steps and giant steps.
//!
//! With h(i) = x^(q^i), a factor divides h(j) - h(i) if its degree divides j - i: Kaltofen and
//! Shoup, "Subquadratic-time factoring of polynomials over finite fields" (1998). The product of
//! these differences over a block of baby steps is a fixed polynomial in the giant step. Its
//! coefficients are kept transformed, so that a block takes two reductions, not one for each step.

use std::sync::LazyLock;

use super::setting::{Dense, Setting};
use crate::error::Result;
use crate::poly::{Reduction, Term, add_to, sub_from};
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
    /// h(done), and h(done + l) if it is known.
    giant: Dense<R>,
    next: Option<Dense<R>>,
    found: Vec<(Dense<R>, usize)>,
}

impl<R: Ring> Search<R> {
    /// The giant steps after which the rest would be known to be irreducible.
    fn steps_left(&self) -> usize {
        ((self.rest.len() - 1) / 2)
            .saturating_sub(self.done)
            .div_ceil(self.babies.len())
    }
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
        let count = (f.degree() / if f.is_heavy() { 8 } else { 2 })
            .isqrt()
            .max(1);
        let stage = tasks::Stage::new("degrees", f.degree() / 2);
        let mut babies = self.frobenius_powers(f, xq, count);
        let stride = babies.pop().unwrap_or_default();
        let mut search = Search {
            rest: f.modulus().to_vec(),
            done: 0,
            babies,
            giant: Vec::new(),
            next: Some(stride.clone()),
            stride,
            found: Vec::new(),
        };
        self.advance(&mut search, f, &stage)?;
        while search.steps_left() > 0 {
            let f = self.reduction(&search.rest);
            let steps = [&mut search.stride, &mut search.giant]
                .into_iter()
                .chain(&mut search.next);
            for h in steps.chain(&mut search.babies) {
                *h = f.reduce(std::mem::take(h));
            }
            self.advance(&mut search, &f, &stage)?;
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
        f: &Reduction<R>,
        stage: &tasks::Stage,
    ) -> Result<()> {
        let (n, steps, stride) = (f.degree(), search.steps_left(), search.babies.len());
        let (h, uses) = (
            search.stride.clone(),
            steps - usize::from(search.next.is_some()),
        );
        let composer = LazyLock::new(|| f.composer(&h, n, uses));
        let interval = Interval::new(f, &search.babies, steps);
        let threads = f.threads();
        loop {
            let left = search.steps_left();
            if left == 0 || left * (n + 1 - search.rest.len()) >= 4 * n {
                return Ok(());
            }
            // One gcd serves a batch of steps.
            let mut giants = Vec::new();
            for _ in 0..left.isqrt().max(2).next_multiple_of(threads).min(left) {
                let next = search.next.take();
                search.giant = next.unwrap_or_else(|| composer.compose(&search.giant));
                giants.push(search.giant.clone());
            }
            let batch = tasks::map(threads > 1, giants.into_iter(), |giant| {
                let value = interval.at(&giant);
                stage.advance(stride);
                (giant, value)
            });
            let (first, others) = (batch[0].1.clone(), batch[1..].iter());
            let product = others.fold(first, |product, (_, value)| f.mul(&product, value));
            let mut caught = self.take_gcd(&mut search.rest, &product)?;
            for (giant, value) in batch {
                let part = match caught.len() <= 2 * search.done + 2 {
                    true => std::mem::replace(&mut caught, vec![self.ring.one()]),
                    false => self.take_gcd(&mut caught, &value)?,
                };
                self.sort_by_degree(part, search.done, &giant, &search.babies, &mut search.found)?;
                search.done += stride;
            }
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
