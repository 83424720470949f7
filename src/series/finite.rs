//! Series over a finite field: the choice between the blocks and the iterations that do not divide.

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::blocks::{self, counting, padded, reciprocals, within};
use super::composition::{compose, last_of_powers};
use super::newton;
use super::recurrence::{Recurrence, unroll_in_field};
use super::scalars::{Scalars, Terms, entry_by_entry, sealed};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::{Multiplier, Poly, add_to, sub_from};
use crate::ring::{FiniteField, Integers, Ring};

/// Up to this many bits in an exponent, squarings beat a logarithm and an exponential.
const SHORT_EXPONENT: u64 = 3;

/// x · f', to `len` terms.
fn scaled_by_degrees<R: Ring>(ring: &R, f: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let f = within(f, 0..len);
    let mut terms = counting(ring, 0..f.len());
    ring.mul_assign(&mut terms, f);
    terms
}

/// f^`exponent`, where f(0) = 1, from its logarithmic derivative.
fn by_logarithm<R: Ring>(
    ring: &R,
    f: &[R::Elem],
    exponent: &R::Elem,
    reciprocals: &[R::Elem],
) -> Vec<R::Elem> {
    let len = reciprocals.len() + 1;
    let mut slope = scaled_by_degrees(ring, f, len);
    ring.scale_assign(&mut slope, exponent);
    let ratio = blocks::quotient(ring, slope, f, &ring.one(), len);
    blocks::exponential(ring, &ratio, reciprocals, len)
}

/// The reversion h of g, to one term more than there are `reciprocals`. With n of those, Lagrange's
/// formula n·\[x^n\] g^k = k·\[x^(n-k)\] (x/h)^n leaves only an n-th root to take.
fn by_lagrange<R: Ring>(ring: &R, g: &[R::Elem], reciprocals: &[R::Elem]) -> Result<Vec<R::Elem>> {
    let (n, unit) = (reciprocals.len(), ring.inv(&g[1])?);
    let mut power = last_of_powers(ring, g, n + 1).split_off(1);
    ring.mul_assign(&mut power, reciprocals);
    power.reverse();
    let scale = ring.inv(&power[0])?;
    ring.scale_assign(&mut power, &scale);
    let exponent = ring.neg(&reciprocals[n - 1]);
    let mut h = by_logarithm(ring, &power, &exponent, &reciprocals[..n - 1]);
    ring.scale_assign(&mut h, &unit);
    h.insert(0, ring.zero());
    Ok(h)
}

/// A natural number that has the effect of a long exponent on a series that begins with 1. In a
/// small characteristic p, the p^k-th power of such a series is 1 to p^k terms.
fn shortened<R: Ring>(ring: &R, exponent: &BigRational, len: usize) -> Result<BigRational> {
    let (p, z) = (ring.characteristic(), Integers::with_engine(ring.engine()));
    let mut period = p.clone();
    while period < len.into() {
        period *= &p;
    }
    let is_long = exponent.numer().bits() + exponent.denom().bits() > period.bits();
    if !is_long || !p.to_u64().is_some_and(crate::word::is_prime) {
        return Ok(exponent.clone());
    }
    let product = exponent.numer() * z.inv_mod(exponent.denom(), &period)?;
    Ok(z.div_rem(&product, &period)?.1.into())
}

impl<R: FiniteField> sealed::Sealed for R {}

impl<R: FiniteField> Scalars for R {
    type Scalar = R::Elem;
    type Poly = Poly<R>;
    type Base = R;

    fn base_ring(&self) -> &R {
        self
    }

    fn split(a: &Poly<R>) -> (&Poly<R>, Option<&BigInt>) {
        (a, None)
    }

    fn join(&self, numerators: Vec<R::Elem>, _: Option<&BigInt>) -> Poly<R> {
        Poly::from_canonical(self, numerators)
    }

    fn with_scalars(&self, scalars: Vec<R::Elem>) -> Result<Poly<R>> {
        Ok(Poly::new(self, scalars))
    }

    fn scalars(&self, a: &Poly<R>, len: usize) -> Vec<R::Elem> {
        padded(self, a.coefficients(), 0..len)
    }

    fn sum(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let mut terms = a.coefficients().to_vec();
        add_to(self, &mut terms, b.coefficients());
        self.join(terms, None)
    }

    fn difference(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let mut terms = a.coefficients().to_vec();
        sub_from(self, &mut terms, b.coefficients());
        self.join(terms, None)
    }

    fn over_degrees(&self, a: &Poly<R>, first: usize, len: usize) -> Result<Poly<R>> {
        let (mut terms, a) = (
            reciprocals(self, first..first + len)?,
            within(a.coefficients(), 0..len),
        );
        terms.truncate(a.len());
        self.mul_assign(&mut terms, a);
        Ok(self.join(terms, None))
    }

    fn reciprocal(&self, b: &Poly<R>, len: usize) -> Result<Poly<R>> {
        let b = b.coefficients();
        Ok(self.join(blocks::reciprocal(self, b, &self.inv(&b[0])?, len), None))
    }

    fn quotient(&self, a: &Poly<R>, b: &Poly<R>, len: usize) -> Result<Poly<R>> {
        let [a, b] = [a, b].map(Poly::coefficients);
        let len = if b.len() == 1 { len.min(a.len()) } else { len };
        Ok(self.join(
            blocks::quotient(self, padded(self, a, 0..len), b, &self.inv(&b[0])?, len),
            None,
        ))
    }

    fn logarithm(&self, f: &Poly<R>, len: usize) -> Result<Poly<R>> {
        let (f, reciprocals) = (f.coefficients(), reciprocals(self, 1..len)?);
        let mut terms =
            blocks::quotient(self, scaled_by_degrees(self, f, len), f, &self.one(), len);
        self.mul_assign(&mut terms[1..], &reciprocals);
        Ok(self.join(terms, None))
    }

    fn exponential(&self, f: &Poly<R>, len: usize) -> Result<Poly<R>> {
        let slope = scaled_by_degrees(self, f.coefficients(), len);
        let terms = blocks::exponential(self, &slope, &reciprocals(self, 1..len)?, len);
        Ok(self.join(terms, None))
    }

    fn unit_power(&self, f: &Poly<R>, exponent: &BigRational, len: usize) -> Result<Poly<R>> {
        let (top, bottom) = (exponent.numer(), exponent.denom());
        let share = self.inv(&self.element(bottom)).map_err(|_| {
            Error::no_solution(format!(
                "the root needs a division by {bottom}, which is not invertible modulo {}",
                self.characteristic()
            ))
        })?;
        if top.is_one() && bottom.to_u8() == Some(2) {
            let root = blocks::square_root(self, f.coefficients(), &share, len);
            return Ok(self.join(root, None));
        } else if (top.bits() > SHORT_EXPONENT || !bottom.is_one())
            && let Ok(reciprocals) = reciprocals(self, 1..len)
        {
            let exponent = self.mul(&self.element(top), &share);
            let power = by_logarithm(self, f.coefficients(), &exponent, &reciprocals);
            return Ok(self.join(power, None));
        }
        newton::unit_power(self, f, &shortened(self, exponent, len)?, len)
    }

    fn constant_root(&self, c: &Poly<R>, index: &BigInt) -> Result<Option<Poly<R>>> {
        let (z, units) = (
            Integers::with_engine(self.engine()),
            self.cardinality()? - 1u8,
        );
        // Only the part of the index that divides the number of units takes a search.
        let (units, c) = (BigInt::from(units), &c.coefficients()[0]);
        let shared = z.gcd(index, &units);
        let (rest, period) = (index / &shared, &units / &shared);
        if self.power(c, &period)? != self.one() {
            return Ok(None);
        }
        let degree = self
            .engine()
            .limits()
            .check_degree(shared.to_u128().unwrap_or(u128::MAX))?;
        let mut binomial = padded(self, &[self.neg(c)], 0..degree);
        binomial.push(self.one());
        let exponent = match period.is_one() {
            true => BigInt::ONE,
            false => z.inv_mod(&rest, &period)?,
        };
        let roots = self.join(binomial, None).roots()?;
        let root = roots.first().map(|root| self.power(root, &exponent));
        Ok(root.transpose()?.map(|root| self.join(vec![root], None)))
    }

    fn composition(&self, f: &Poly<R>, g: &Poly<R>, len: usize) -> Result<Poly<R>> {
        Ok(self.join(compose(self, f.coefficients(), g.coefficients(), len), None))
    }

    fn reversion(&self, g: &Poly<R>, len: usize) -> Result<Poly<R>> {
        // Horner's rule composes with a short polynomial in a few products.
        let is_short = Self::length(g) <= len.ilog2() as usize / 2;
        match (!is_short).then(|| reciprocals(self, 1..len)) {
            Some(Ok(all)) => Ok(self.join(by_lagrange(self, g.coefficients(), &all)?, None)),
            _ => newton::reversion(self, g, len),
        }
    }

    fn constant_inverse(&self, entries: &[Poly<R>], size: usize) -> Result<Vec<Poly<R>>> {
        let constants = entries.iter().flat_map(|f| self.scalars(f, 1)).collect();
        let inverse = Matrix::new(self, size, size, constants)?.inverse()?;
        let constant = |c| self.join(vec![c], None);
        Ok(inverse.into_entries().into_iter().map(constant).collect())
    }

    fn unroll(
        &self,
        recurrence: &Recurrence<R>,
        known: &[Vec<R::Elem>],
        len: usize,
    ) -> Result<Vec<Poly<R>>> {
        unroll_in_field(self, recurrence, known, len)
    }

    /// Each entry is transformed once.
    fn matrix_times(
        &self,
        [a, b]: [&[Poly<R>]; 2],
        inner: usize,
        range: Range<usize>,
    ) -> Result<Vec<Poly<R>>> {
        let longest = |all: &[Poly<R>]| all.iter().map(Self::length).max().unwrap_or(0);
        let [m, n] = [a, b].map(|all| longest(all).min(range.end));
        let (full, size) = ((m + n).saturating_sub(1), m.min(n));
        let range = range.start..range.end.min(full);
        let period = range.end.max(full.saturating_sub(range.start));
        let multiplier = match period.next_power_of_two() < full {
            true => Multiplier::new(period, inner, size),
            false => Multiplier::exact(full, inner, size),
        };
        if a.len() * b.len() == 1 || size == 0 || range.is_empty() || !multiplier.wraps(self) {
            return entry_by_entry(self, [a, b], inner, range);
        }
        let prepare = |f: &Poly<R>| {
            let terms = within(f.coefficients(), 0..range.end);
            (!terms.is_empty()).then(|| multiplier.prepare(self, terms).into_owned())
        };
        let (right, columns) = (b.iter().map(prepare).collect::<Vec<_>>(), b.len() / inner);
        let row_of_product = |row: &[Poly<R>]| {
            let row: Vec<_> = row.iter().map(prepare).collect();
            let entry = |j: usize| {
                let pairs: Vec<_> = (row.iter().zip(right[j..].iter().step_by(columns)))
                    .filter_map(|(x, y)| Some([x.as_ref()?, y.as_ref()?]))
                    .collect();
                match pairs.is_empty() {
                    true => self.nothing(),
                    false => self.join(multiplier.sum_of_many(self, &pairs, range.clone()), None),
                }
            };
            (0..columns).map(entry).collect::<Vec<_>>()
        };
        Ok(a.chunks(inner).flat_map(row_of_product).collect())
    }
}
