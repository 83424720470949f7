//! The terms of a recurrence with polynomial coefficients over Q, by binary splitting: the
//! matrices of the steps are multiplied up a balanced tree, and nothing is divided until the end.

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::modular::divided;
use super::rational::{cleared, parts, quotient};
use super::recurrence::value;
use super::{RationalSequence, Recurrence, saturated};
use crate::error::Result;
use crate::integer::both;
use crate::matrix::Matrix;
use crate::multimod::height_bits;
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};
use crate::tasks::{self, Stage};

/// So many steps are taken one by one, for each entry of a matrix.
const LEAF: usize = 16;

/// Integers over one denominator: terms, or a matrix by rows.
type Scaled = (Vec<BigInt>, BigInt);

/// At least the size of p(n), for n from 0 to `last`.
pub(super) fn value_bits(p: &Poly<Integers>, last: &BigInt) -> u128 {
    let (len, height) = (
        p.coefficients().len() as u128,
        height_bits(p.coefficients()),
    );
    u128::from(height) + len.saturating_sub(1) * u128::from(last.bits() + 1)
}

/// The least integer of the range at which `p`, which is not zero, vanishes.
pub(crate) fn first_root(p: &Poly<Integers>, range: Range<BigInt>) -> Result<Option<BigInt>> {
    let integers = p.roots()?.into_iter().filter(BigRational::is_integer);
    Ok(integers.map(|n| n.to_integer()).find(|n| range.contains(n)))
}

/// The steps of one recurrence.
struct Tree<'a> {
    recurrence: &'a Recurrence<Integers>,
    /// At least the growth in one step.
    bits: usize,
    stage: Stage,
}

impl Tree<'_> {
    /// Applies steps one by one to a matrix with `columns` columns.
    fn walk(&self, steps: Range<usize>, (mut state, mut below): Scaled, columns: usize) -> Scaled {
        let (recurrence, z) = (self.recurrence, self.recurrence.ring());
        let order = recurrence.order();
        self.stage.advance(steps.len());
        for n in steps.map(BigInt::from) {
            tasks::checkpoint(state.len() * (16 + state[0].bits() as usize / 64));
            let mut next = vec![BigInt::ZERO; columns];
            let right = value(recurrence.right_side(), &n);
            z.add_scaled(&mut next, &state[order * columns..], &right);
            for (i, p) in recurrence.lower() {
                z.add_scaled(&mut next, &state[i * columns..], &-value(p, &n));
            }
            let leading = value(recurrence.leading(), &n);
            if !leading.is_one() {
                z.scale_assign(&mut state[columns..], &leading);
                below = z.mul(&below, &leading);
            }
            state[..columns].swap_with_slice(&mut next);
            state[..order * columns].rotate_left(columns);
        }
        (state, below)
    }

    /// The product of the steps, times a vector if one is given.
    fn product(&self, steps: Range<usize>, vector: Option<Scaled>) -> Result<Scaled> {
        let (z, size) = (self.recurrence.ring(), self.recurrence.state_size());
        let columns = if vector.is_some() { 1 } else { size };
        if steps.len() <= LEAF * size * size / columns / columns {
            let identity = || Matrix::identity(z, size).map(|a| (a.into_entries(), BigInt::ONE));
            return Ok(self.walk(steps, vector.map_or_else(identity, Ok)?, columns));
        }
        let middle = steps.start + steps.len() / 2;
        let (early, late) = both(
            z.engine(),
            steps.len() * self.bits / 64,
            || self.product(steps.start..middle, vector),
            || self.product(middle..steps.end, None),
        );
        let ((early, c), (late, d)) = (early?, late?);
        let early = Matrix::new(z, size, columns, early)?;
        let all = Matrix::new(z, size, size, late)?.try_mul(&early)?;
        Ok((all.into_entries(), z.mul(&c, &d)))
    }
}

impl Recurrence<Integers> {
    /// The term a(N) of the sequence over Q that starts with `initial`. For order r, it costs
    /// O(r³ log N) products of the term's size, before that is reduced.
    ///
    /// ```
    /// use bezout::sequence::Recurrence;
    /// use bezout::{BigRational, Integers};
    ///
    /// let harmonic = Recurrence::parse(&Integers::new()?, "h(n) = h(n-1) + 1/n")?;
    /// let tenth = harmonic.rational_term(&[BigRational::default()], &10.into())?;
    /// assert_eq!(tenth.to_string(), "7381/2520");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Recurrence::term`], where the limit is that on sizes.
    pub fn rational_term(&self, initial: &[BigRational], index: &BigInt) -> Result<BigRational> {
        Ok(self.rational_terms(initial, index, 1)?.remove(0))
    }

    /// `count` terms from a(`start`) on. Each further one takes O(r) short products, and a gcd if
    /// there are fractions.
    ///
    /// # Errors
    /// As for [`Recurrence::rational_term`].
    pub fn rational_terms(
        &self,
        initial: &[BigRational],
        start: &BigInt,
        count: usize,
    ) -> Result<Vec<BigRational>> {
        let (z, order) = (self.ring(), self.order());
        (z.engine().limits()).check_degree(count.saturating_sub(1) as u128)?;
        let (mut known, below) = cleared(z, initial)?;
        self.check_initial(&known, &below)?;
        let (given, start, count) = divided(&known, start, count)?;
        let mut terms: Vec<_> = given.into_iter().map(|c| quotient(z, c, &below)).collect();
        if count == 0 {
            return Ok(terms);
        }
        let n = known.len() - order;
        let window = (known.split_off(n), below);
        if let Some(c) = self.characteristic()? {
            let mut first = initial[n..].to_vec();
            let more = self.right_side().coefficients().len();
            first.extend(self.unroll_fractions(window, &n.into(), more)?);
            terms.extend(RationalSequence::new(&c.into(), &first)?.terms(&(start - n), count)?);
            return Ok(terms);
        }
        let later = start - order;
        let from = if order == 0 { later.clone() } else { n.into() };
        if let Some(root) = first_root(self.leading(), from..&later + count)? {
            return Err(self.singular_at(&root));
        }
        let window = self.split(window, n, &later)?;
        terms.extend(self.unroll_fractions(window, &later, count)?);
        Ok(terms)
    }

    /// Fails unless these initial values obey the equation, and fix every later term.
    pub(crate) fn check_determined(&self, initial: &[BigRational]) -> Result<()> {
        let (known, below) = cleared(self.ring(), initial)?;
        self.check_initial(&known, &below)?;
        // No root is larger than the sum of the coefficients.
        let end = self
            .leading()
            .coefficients()
            .iter()
            .map(Signed::abs)
            .sum::<BigInt>()
            + 1;
        match first_root(self.leading(), (known.len() - self.order()).into()..end)? {
            Some(root) => Err(self.singular_at(&root)),
            None => Ok(()),
        }
    }

    /// From the r terms at a(n) to those at a(`later`).
    fn split(&self, (mut window, below): Scaled, n: usize, later: &BigInt) -> Result<Scaled> {
        let (z, order, size) = (self.ring(), self.order(), self.state_size());
        if order == 0 {
            return Ok((window, below));
        }
        let all = self.coefficients().iter().chain([self.right_side()]);
        let bits = all.map(|p| value_bits(p, later)).max().unwrap_or(0) + u128::from(size.ilog2());
        let (limits, end) = (z.engine().limits(), saturated(later.magnitude()));
        limits.check_bits(((end - n as u128) * size as u128).saturating_mul(bits))?;
        let tree = Tree {
            recurrence: self,
            bits: bits as usize,
            stage: Stage::new("steps", end as usize - n),
        };
        window.resize(size, below.clone());
        let (mut window, below) = tree.product(n..end as usize, Some((window, below)))?;
        window.truncate(order);
        Ok(parts(
            RationalPoly::new(Poly::new(z, window), below)?,
            order,
        ))
    }

    /// The `count` terms that follow the r terms from a(n) on. The leading coefficient has no root
    /// on the way.
    fn unroll_fractions(
        &self,
        (mut window, mut below): Scaled,
        n: &BigInt,
        count: usize,
    ) -> Result<Vec<BigRational>> {
        let (z, mut terms, mut bits) = (self.ring(), Vec::new(), 0);
        let (stage, lower) = (Stage::new("terms", count), Vec::from_iter(self.lower()));
        for n in (0..count).map(|k| n + k) {
            let right = z.mul(&value(self.right_side(), &n), &below);
            let sum =
                (lower.iter()).fold(right, |sum, &(i, p)| sum - z.mul(&value(p, &n), &window[i]));
            let (next, missing) = quotient(z, sum, &value(self.leading(), &n)).into_raw();
            if !missing.is_one() {
                z.scale_assign(&mut window, &missing);
                below = z.mul(&below, &missing);
            }
            let term = quotient(z, next.clone(), &below);
            window.push(next);
            window.remove(0);
            if window.iter().all(Zero::is_zero) {
                below = BigInt::ONE;
            }
            let size = term.numer().bits() + term.denom().bits();
            bits += u128::from(size);
            (z.engine().limits()).check_growth(bits, terms.len() + 1, count)?;
            tasks::checkpoint((lower.len() + 1) * (16 + size as usize / 64));
            stage.advance(1);
            terms.push(term);
        }
        Ok(terms)
    }
}
