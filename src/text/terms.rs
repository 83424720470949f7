//! Polynomials as unsorted lists of terms, so that long sums and Horner forms take linear time.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::domain::{Domain, Sparse};
use crate::error::{Error, Result};

/// ±x^shift times a sum of terms, whose exponents may repeat and wrap around.
#[derive(Clone)]
pub(super) struct Terms<D: Domain> {
    list: Vec<(usize, D::Scalar)>,
    shift: usize,
    is_negated: bool,
    /// A bound on the degree, itself within the limit.
    degree: usize,
    /// The size of the list.
    pub(super) bits: u128,
}

/// A product goes term by term if its degree is this many times the number of pairs of terms.
const SPARSITY: u128 = 8;

/// Joins neighbours in rounds, so that the operands of each `join` have like sizes.
fn balanced<T>(mut items: Vec<T>, join: impl Fn(T, T) -> Result<T>) -> Result<Option<T>> {
    while items.len() > 2 {
        let mut round = items.into_iter();
        items = Vec::with_capacity(round.len().div_ceil(2));
        while let Some(left) = round.next() {
            items.push(match round.next() {
                Some(right) => join(left, right)?,
                None => left,
            });
        }
    }
    match (items.pop(), items.pop()) {
        (Some(right), Some(left)) => join(left, right).map(Some),
        (only, _) => Ok(only),
    }
}

impl<D: Domain> Terms<D> {
    pub(super) fn new(domain: &D, mut list: Sparse<D>) -> Self {
        list.retain(|(_, c)| !domain.is_zero(c));
        Self {
            shift: 0,
            is_negated: false,
            degree: list.last().map_or(0, |&(i, _)| i),
            bits: list.iter().map(|(_, c)| u128::from(domain.bits(c))).sum(),
            list,
        }
    }

    pub(super) fn zero() -> Self {
        Self {
            list: Vec::new(),
            shift: 0,
            is_negated: false,
            degree: 0,
            bits: 0,
        }
    }

    /// A measure of the time that a pass over it takes.
    pub(super) fn weight(&self) -> u128 {
        self.bits + 64 * self.list.len() as u128
    }

    /// Whether it is written as a power of x, by which a product costs nothing.
    pub(super) fn is_shift(&self, domain: &D) -> bool {
        matches!(&self.list[..], [(_, c)] if domain.is_one(c) && !self.is_negated)
    }

    /// The terms, sorted and collected.
    pub(super) fn collect(self, domain: &D) -> Result<Sparse<D>> {
        let mut list = self.list;
        for (i, c) in &mut list {
            *i = i.wrapping_add(self.shift);
            if self.is_negated {
                *c = domain.neg(std::mem::replace(c, domain.integer(BigInt::ZERO)));
            }
        }
        list.sort_unstable_by_key(|&(i, _)| i);
        if list.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return Ok(list);
        }
        let (mut terms, mut collected) = (list.into_iter().peekable(), Vec::new());
        while let Some((i, first)) = terms.next() {
            let mut alike = vec![first];
            alike.extend(std::iter::from_fn(|| Some(terms.next_if(|t| t.0 == i)?.1)));
            let sum = balanced(alike, |a, b| Ok(domain.add(&a, &b)))?;
            collected.extend(sum.filter(|c| !domain.is_zero(c)).map(|c| (i, c)));
        }
        Ok(collected)
    }

    /// The value, or `None` if it is not a constant.
    pub(super) fn constant(self, domain: &D) -> Result<Option<D::Scalar>> {
        Ok(match self.collect(domain)?.pop() {
            None => Some(domain.integer(BigInt::ZERO)),
            Some((degree, c)) => (degree == 0).then_some(c),
        })
    }

    pub(super) fn negate(&mut self) {
        self.is_negated = !self.is_negated;
    }

    /// Moves the shorter list into the longer.
    pub(super) fn add(self, domain: &D, other: Self) -> Self {
        let (mut long, short) = self.longer_first(other);
        let (shift, flip) = (
            short.shift.wrapping_sub(long.shift),
            short.is_negated != long.is_negated,
        );
        let moved =
            |(i, c): (usize, _)| (i.wrapping_add(shift), if flip { domain.neg(c) } else { c });
        long.list.extend(short.list.into_iter().map(moved));
        long.degree = long.degree.max(short.degree);
        long.bits += short.bits;
        long
    }

    pub(super) fn product(domain: &D, factors: Vec<Self>) -> Result<Self> {
        let one = || Self::new(domain, vec![(0, domain.integer(BigInt::ONE))]);
        // Refusing now spares the products below the one that would fail.
        let degree = factors.iter().map(|f| f.degree as u128).sum();
        domain.engine().limits().check_degree(degree)?;
        Ok(balanced(factors, |f, g| f.mul(domain, g))?.unwrap_or_else(one))
    }

    fn longer_first(self, other: Self) -> (Self, Self) {
        if self.list.len() >= other.list.len() {
            (self, other)
        } else {
            (other, self)
        }
    }

    fn mul(self, domain: &D, other: Self) -> Result<Self> {
        let (mut long, short) = match self.is_shift(domain) {
            true => (other, self),
            false => self.longer_first(other),
        };
        let short = short.collect(domain)?;
        let (exponent, factor) = match &short[..] {
            [] => return Ok(Self::new(domain, short)),
            [monomial] => monomial,
            _ => return Self::convolve(domain, long.collect(domain)?, short),
        };
        if !domain.is_one(factor) {
            let growth = long.list.len() as u128 * u128::from(domain.growth(factor));
            domain.engine().limits().check_bits(long.bits + growth)?;
            let mut list = long.collect(domain)?;
            (list.iter_mut()).for_each(|(_, c)| *c = domain.mul(c, factor));
            long = Self::new(domain, list);
        }
        long.shift = long.shift.wrapping_add(*exponent);
        long.degree += exponent;
        Ok(long)
    }

    fn convolve(domain: &D, f: Sparse<D>, g: Sparse<D>) -> Result<Self> {
        let degree = |list: &Sparse<D>| list.last().map_or(0, |&(i, _)| i as u128);
        let [m, n] = [&f, &g].map(|list| list.len() as u128);
        if m * n * SPARSITY > degree(&f) + degree(&g) {
            let product = domain.dense_mul(&domain.dense(f)?, &domain.dense(g)?)?;
            return Ok(Self::new(domain, domain.sparse(product)));
        }
        let growth = |list: &Sparse<D>| -> u128 {
            list.iter().map(|(_, c)| u128::from(domain.growth(c))).sum()
        };
        (domain.engine().limits()).check_bits(growth(&f) * n + growth(&g) * m)?;
        let products =
            (f.iter()).flat_map(|(i, a)| g.iter().map(move |(j, b)| (i + j, domain.mul(a, b))));
        let collected = Self::new(domain, products.collect()).collect(domain)?;
        Ok(Self::new(domain, collected))
    }

    pub(super) fn invert(self, domain: &D) -> Result<Self> {
        let refuse = |what| Error::invalid(format!("the divisor {what} in {}", domain.name()));
        let inverse = match self.constant(domain)? {
            None => Err(Error::invalid("a divisor must be a constant")),
            Some(c) if domain.is_zero(&c) => Err(refuse("is zero")),
            Some(c) => domain.inv(c).map_err(|_| refuse("has no inverse")),
        };
        Ok(Self::new(domain, vec![(0, inverse?)]))
    }

    pub(super) fn pow(self, domain: &D, exponent: &BigInt) -> Result<Self> {
        if exponent.is_negative() {
            return self.invert(domain)?.pow(domain, &-exponent);
        }
        let mut list = self.collect(domain)?;
        match &mut list[..] {
            _ if exponent.is_zero() => list = vec![(0, domain.integer(BigInt::ONE))],
            [] => {}
            [(i, c)] => {
                let degree = *i as u128 * u128::from(exponent.to_u64().unwrap_or(u64::MAX));
                *i = domain.engine().limits().check_degree(degree)?;
                if !domain.is_one(c) {
                    *c = domain.pow(c, exponent)?;
                }
            }
            [.., (degree, _)] if *exponent == 2.into() => {
                domain.engine().limits().check_degree(2 * *degree as u128)?;
                return Self::convolve(domain, list.clone(), list);
            }
            _ => list = domain.sparse(domain.dense_pow(&domain.dense(list)?, exponent)?),
        }
        Ok(Self::new(domain, list))
    }
}
