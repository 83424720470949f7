//! Composition, plain and modular, and its transpose, the projection of powers.
//!
//! The modular forms take baby steps and giant steps around one matrix product: Brent and Kung,
//! "Fast algorithms for manipulating formal power series" (1978), and Shoup, "Efficient computation
//! of minimal polynomials in algebraic extensions of finite fields" (1999). The giant steps go in
//! groups that share a reduction, so that each costs one forward transform.

use super::Poly;
use super::dense::add_to;
use super::mul::{product, product_range};
use super::reduction::{Factor, Reduction, Term};
use super::series::inverse;
use crate::error::Result;
use crate::matrix::{RightFactor, transposed};
use crate::ring::{Field, Ring, check_same};
use crate::tasks;

/// About how many rows go to the matrix kernel at a time.
const ROWS: usize = 24;

/// How many products a thread takes at a time.
const RUN: usize = if cfg!(test) { 2 } else { 16 };

/// A residue h, prepared to be substituted into polynomials.
pub(crate) struct Composer<'a, R: Ring> {
    reduction: &'a Reduction<R>,
    /// Row i is h^i, for i below `block`.
    powers: RightFactor<R>,
    block: usize,
    /// The first powers of h^block, from the first up; none if one block is enough.
    giants: Vec<Term<R::Elem>>,
    /// The length of the pieces that threads take, beside h to that power.
    leap: Option<(usize, Factor<R>)>,
}

impl<R: Ring> Reduction<R> {
    /// Shows h^0 to h^(count - 1) to `visit`, and returns h^count.
    pub(crate) fn powers(
        &self,
        h: &[R::Elem],
        count: usize,
        mut visit: impl FnMut(usize, &[R::Elem]),
    ) -> Vec<R::Elem> {
        let chains = self.threads().min(count / RUN);
        if chains > 1 {
            return self.powers_in_chains(h, count, chains, &mut visit);
        }
        let factor = self.factor(h.to_vec(), count.saturating_sub(1));
        (0..count).fold(vec![self.ring().one()], |power, i| {
            visit(i, &power);
            self.mul_by(&power, &factor)
        })
    }

    /// How many threads a run of products is worth.
    pub(crate) fn threads(&self) -> usize {
        match self.degree() >= self.ring().engine().cutoffs().factor.parallel {
            true => tasks::threads(),
            false => 1,
        }
    }

    /// [`Self::powers`], with a thread for each class of exponents modulo `chains`.
    fn powers_in_chains(
        &self,
        h: &[R::Elem],
        count: usize,
        chains: usize,
        visit: &mut dyn FnMut(usize, &[R::Elem]),
    ) -> Vec<R::Elem> {
        let mut latest = vec![vec![self.ring().one()], h.to_vec()];
        (1..chains).for_each(|i| latest.push(self.mul(&latest[i], h)));
        let step = self.factor(latest.pop().unwrap_or_default(), count);
        (0..chains).for_each(|i| visit(i, &latest[i]));
        for first in (chains..=count).step_by(chains * RUN) {
            let end = (first + chains * RUN).min(count + 1);
            let runs = tasks::map(true, latest.iter().enumerate(), |(chain, start)| {
                let mut run: Vec<Vec<_>> = Vec::with_capacity(RUN);
                for _ in (first + chain..end).step_by(chains) {
                    run.push(self.mul_by(run.last().unwrap_or(start), &step));
                }
                run
            });
            (first..end.min(count)).for_each(|i| visit(i, &runs[i % chains][(i - first) / chains]));
            for (latest, mut run) in latest.iter_mut().zip(runs) {
                *latest = run.pop().unwrap_or_default();
            }
        }
        latest.swap_remove(count % chains)
    }

    /// h^1 to h^count, as terms of sums of `count` products.
    pub(crate) fn power_terms(&self, h: &[R::Elem], count: usize) -> Vec<Term<R::Elem>> {
        let mut terms = Vec::with_capacity(count);
        let last = self.powers(h, count, |i, power| {
            terms.extend((i > 0).then(|| self.term(power, count)))
        });
        terms.push(self.term(&last, count));
        terms
    }

    /// How many powers a table may hold. Past the limit on bits, the giant steps do more of the work.
    fn most_powers(&self) -> usize {
        let words = self.ring().engine().limits().bits() / 64 / self.degree() as u64;
        usize::try_from(words).unwrap_or(usize::MAX).max(ROWS)
    }

    /// Prepares the residue h for about `uses` polynomials of at most `len` coefficients.
    pub(crate) fn composer(&self, h: &[R::Elem], len: usize, uses: usize) -> Composer<'_, R> {
        let (len, uses) = (len.max(1), uses.max(1));
        // A giant step costs about half a baby step on transforms, and two without. Past a few
        // times the square root, more baby steps save little and take much memory.
        let block = match self.has_table() {
            true => (2 * len * uses).isqrt(),
            false => (len * uses.min(if self.is_heavy() { 4 } else { 12 }) / 2).isqrt(),
        };
        let block = block.min(self.most_powers());
        let blocks = if 3 * block >= 2 * len {
            1
        } else {
            len.div_ceil(block.max(1))
        };
        let block = len.div_ceil(blocks);
        let mut powers = RightFactor::zero(self.ring(), block, self.degree());
        let giant = self.powers(h, block, |i, power| powers.set_row(i, power));
        let group = ROWS / if uses > 1 && self.is_heavy() { 6 } else { 3 };
        let giants = match blocks {
            1 => Vec::new(),
            _ => self.power_terms(&giant, (blocks * uses).isqrt().min(blocks).min(group)),
        };
        // Each further piece costs a product, so it has a few blocks at least.
        let pieces = if blocks < 4 {
            1
        } else {
            self.threads().min(blocks.isqrt())
        };
        let leap = (pieces > 1).then(|| {
            let size = blocks.div_ceil(pieces);
            let power = self.power(&giant, &size.into());
            (size * block, self.factor(power, uses * (pieces - 1)))
        });
        Composer {
            reduction: self,
            leap,
            powers,
            block,
            giants,
        }
    }

    /// g(h), for any g and a residue h.
    pub(crate) fn compose(&self, g: &[R::Elem], h: &[R::Elem]) -> Vec<R::Elem> {
        self.composer(h, g.len(), 1).compose(g)
    }

    /// The linear form a ↦ form(a·b), where a form is its values at the n powers of x.
    /// `series` is the inverse of the reversed modulus, to n terms.
    fn transposed_mul(
        &self,
        form: &[R::Elem],
        b: &[R::Elem],
        [reversed, series]: [&[R::Elem]; 2],
    ) -> Vec<R::Elem> {
        // The values at higher powers follow the recurrence of the modulus.
        let (ring, n) = (self.ring(), self.degree());
        let error = product_range(ring, form, reversed, n..2 * n - 1);
        let mut values = form.to_vec();
        values.resize(2 * n - 1, ring.zero());
        ring.sub_assign(
            &mut values[n..],
            &product_range(ring, &error, series, 0..n - 1),
        );
        let b: Vec<_> = b.iter().rev().cloned().collect();
        let first = b.len().saturating_sub(1);
        let mut form = product_range(ring, &values, &b, first..first + n);
        form.resize(n, ring.zero());
        form
    }

    /// form(b·h^i) for i < `count`, where the form has n values, and b and h are residues.
    pub(crate) fn project(
        &self,
        form: &[R::Elem],
        b: &[R::Elem],
        h: &[R::Elem],
        count: usize,
    ) -> Vec<R::Elem> {
        let (ring, n) = (self.ring(), self.degree());
        let block = (2 * count).isqrt().clamp(1, self.most_powers());
        let mut rows = vec![ring.zero(); block * n];
        let giant = self.powers(h, block, |i, power| {
            rows[i * n..][..power.len()].clone_from_slice(power)
        });
        let columns = RightFactor::new(ring, &transposed(&rows, n), block);
        let reversed: Vec<_> = self.modulus().iter().rev().cloned().collect();
        let series = [&reversed[..], &inverse(ring, &reversed, &ring.one(), n)];

        // Each form is the one before it, after a giant step.
        let (mut values, mut form, mut factor) = (Vec::new(), form.to_vec(), b);
        while values.len() < count {
            rows.clear();
            for _ in 0..(count - values.len()).div_ceil(block).min(ROWS) {
                (form, factor) = (self.transposed_mul(&form, factor, series), &giant);
                rows.extend_from_slice(&form);
            }
            values.append(&mut columns.product(ring, &rows, n));
        }
        values.truncate(count);
        values
    }
}

impl<R: Ring> Composer<'_, R> {
    /// g(h), for a g no longer than announced.
    pub(crate) fn compose(&self, g: &[R::Elem]) -> Vec<R::Elem> {
        let Some((size, leap)) = self.leap.as_ref().filter(|_| tasks::threads() > 1) else {
            return self.by_horner(g);
        };
        let (reduction, pieces) = (self.reduction, g.chunks(*size));
        let values = tasks::map(true, pieces, |piece| self.by_horner(piece));
        let sum = values.into_iter().rev().reduce(|high, mut low| {
            add_to(reduction.ring(), &mut low, &reduction.mul_by(&high, leap));
            reduction.reduce(low)
        });
        sum.unwrap_or_default()
    }

    /// The same on one thread.
    fn by_horner(&self, g: &[R::Elem]) -> Vec<R::Elem> {
        let (reduction, group) = (self.reduction, self.giants.len());
        let (ring, n) = (reduction.ring(), reduction.degree());
        if g.len() <= self.block {
            return reduction.reduce(self.powers.product(ring, g, g.len().max(1)));
        }
        let mut result = Vec::new();
        for part in g.chunks(ROWS / group * group * self.block).rev() {
            let mut part = part.to_vec();
            part.resize(part.len().next_multiple_of(self.block), ring.zero());
            for values in self
                .powers
                .product(ring, &part, self.block)
                .chunks(group * n)
                .rev()
            {
                // Only the first group is short, and nothing is carried into it.
                let carried = Some(&result[..]).filter(|result| !result.is_empty());
                let terms: Vec<_> = (values[n..].chunks(n).chain(carried))
                    .map(|value| reduction.term(value, group))
                    .collect();
                result = reduction.sum(&values[..n], terms.iter().zip(&self.giants), group);
            }
        }
        result
    }
}

impl<R: Field> Poly<R> {
    /// This polynomial at `inner`. It joins halves, in O(M(n) log n) for a result of degree n.
    /// [`PolyModulus::compose`](super::PolyModulus::compose) does so modulo a polynomial.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let (f, g) = (Poly::new(&ring, vec![1, 0, 1]), Poly::new(&ring, vec![1, 1]));
    /// assert_eq!(f.compose(&g)?.to_string(), "x^2 + 2*x + 2");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded) if the degree of the result is past the
    /// limit; [`RingMismatch`](crate::Error::RingMismatch).
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, inner.ring())?;
        let [m, n] = [self, inner].map(|f| f.degree().unwrap_or(0));
        ring.engine().limits().check_degree(m as u128 * n as u128)?;
        // inner^(2^i), as far as the halves need.
        let mut squares = vec![inner.coefficients().to_vec()];
        for i in 0..m.max(1).ilog2() as usize {
            squares.push(product(ring, &squares[i], &squares[i]));
        }
        Ok(Self::from_canonical(
            ring,
            by_halves(ring, self.coefficients(), &squares),
        ))
    }
}

fn by_halves<R: Ring>(ring: &R, f: &[R::Elem], squares: &[Vec<R::Elem>]) -> Vec<R::Elem> {
    if f.len() <= 1 {
        return f.to_vec();
    }
    let level = (f.len() - 1).ilog2() as usize;
    let (low, high) = f.split_at(1 << level);
    let mut sum = product(ring, &by_halves(ring, high, squares), &squares[level]);
    add_to(ring, &mut sum, &by_halves(ring, low, squares));
    sum
}
