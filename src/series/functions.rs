//! Logarithms, exponentials, powers, composition and reversion, with the precision of each.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Series;
use super::scalars::{Scalars, Terms};
use super::truncated::brief;
use crate::error::{Error, Result};
use crate::poly::lowest_terms;
use crate::ring::{Integers, Ring};

/// A power of a constant that is not zero.
pub(super) fn constant_power<K: Scalars>(
    field: &K,
    c: &K::Poly,
    exponent: &BigRational,
) -> Result<K::Poly> {
    let (ring, index) = (field.base_ring(), exponent.denom());
    let mut base = match index.is_one() {
        true => c.clone(),
        false => field.constant_root(c, index)?.ok_or_else(|| {
            let (c, index) = (brief(c), brief(index));
            Error::no_solution(format!(
                "the first coefficient, {c}, has no root of index {index} in {field}"
            ))
        })?,
    };
    if exponent.is_negative() {
        base = field.reciprocal(&base, 1)?;
    }
    let (z, exponent) = (Integers::with_engine(ring.engine()), exponent.numer().abs());
    let below = K::split(&base)
        .1
        .map(|below| z.power(below, &exponent))
        .transpose()?;
    let above = ring.power(&K::numerators(&base)[0], &exponent)?;
    Ok(field.join(vec![above], below.as_ref()))
}

/// The valuation of a power, unless it is a fraction.
pub(super) fn valuation_of_power(valuation: i64, exponent: &BigRational) -> Result<BigInt> {
    let product = exponent.numer() * valuation;
    if !(&product % exponent.denom()).is_zero() {
        return Err(Error::no_solution(format!(
            "a series that begins at degree {valuation} has no root of index {}",
            brief(exponent.denom())
        )));
    }
    Ok(product / exponent.denom())
}

impl<K: Scalars> Series<K> {
    fn begins_with_one(&self) -> bool {
        K::numerators(&self.terms)
            .first()
            .is_some_and(|c| match K::split(&self.terms).1 {
                Some(below) => *self.field.base_ring().lift(c) == *below,
                None => *c == self.field.base_ring().one(),
            })
    }

    /// Fails unless the constant term is known to be 0.
    pub(super) fn check_vanishes(&self, operation: &str) -> Result<()> {
        match self.order() {
            0 => Err(self.wrong_constant(operation, "of 0")),
            _ => Ok(()),
        }
    }

    /// The logarithm, in about 5/3 M(n).
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless the constant term is 1, or if the precision is more than the
    /// characteristic.
    pub fn log(&self) -> Result<Self> {
        if !self.begins_with_one() {
            return Err(self.wrong_constant("a logarithm", "of 1"));
        }
        Ok(self.with(
            self.field.logarithm(&self.terms, self.precision)?,
            self.precision,
        ))
    }

    /// The exponential, in about 7/3 M(n).
    ///
    /// ```
    /// use bezout::series::{Rationals, Series};
    ///
    /// let f = Series::parse(&Rationals::new()?, "x + x^2", 4)?;
    /// assert_eq!(f.exp()?.to_string(), "1 + x + 3/2*x^2 + 7/6*x^3 + O(x^4)");
    /// assert_eq!(f.exp()?.log()?, f);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless the constant term is 0, or if the precision is more than the
    /// characteristic.
    pub fn exp(&self) -> Result<Self> {
        self.check_vanishes("an exponential")?;
        Ok(self.with(
            self.field.exponential(&self.terms, self.precision)?,
            self.precision,
        ))
    }

    /// The square root, as in [`pow`](Self::pow), in about 4/3 M(n).
    ///
    /// # Errors
    /// Those of `pow`.
    pub fn sqrt(&self) -> Result<Self> {
        self.power(&BigRational::new_raw(BigInt::ONE, 2.into()))
    }

    /// The power by an integer or a fraction, in about 4 M(n). If the precision is more than the
    /// characteristic, it takes a few products for each bit of the exponent, or of the precision if
    /// that is shorter.
    ///
    /// A root of the first coefficient is 1 for 1, the real one or the positive one over Q, and
    /// always the same in a finite field, where a square root is the lesser of the two.
    ///
    /// ```
    /// use bezout::BigRational;
    /// use bezout::series::{Rationals, Series};
    ///
    /// let f = Series::parse(&Rationals::new()?, "8*x^3 + 24*x^4", 6)?;
    /// let third = BigRational::new(1.into(), 3.into());
    /// assert_eq!(f.pow(&third)?.to_string(), "2*x + 2*x^2 - 2*x^3 + O(x^4)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the result would not be a power series, if the first coefficient has
    /// no such root, or if the characteristic divides the exponent's denominator.
    pub fn pow(&self, exponent: &BigRational) -> Result<Self> {
        let z = Integers::with_engine(self.field.base_ring().engine());
        let (top, bottom) = (exponent.numer(), exponent.denom());
        if bottom.is_zero() {
            return Err(Error::DivisionByZero);
        }
        self.power(&lowest_terms(&z, top * bottom.signum(), &bottom.abs()))
    }

    /// The same, for an exponent in lowest terms.
    pub(super) fn power(&self, exponent: &BigRational) -> Result<Self> {
        let (field, order) = (&self.field, self.order());
        let len = self.precision - order;
        if exponent.is_zero() {
            return Ok(self.with(field.integer(1), len.max(1)));
        } else if exponent.is_negative() && self.valuation() != Some(0) {
            return Err(self.wrong_constant("a negative power", "that is not 0"));
        } else if len == 0 && !exponent.is_integer() {
            return Err(Error::no_solution(format!(
                "a root of O(x^{order}) is not determined"
            )));
        } else if self.begins_with_one() && K::length(&self.terms) == 1 && exponent.is_integer() {
            return Ok(self.clone());
        } else if self.begins_with_one() {
            return Ok(self.with(field.unit_power(&self.terms, exponent, len)?, len));
        }
        let shift = valuation_of_power(order as i64, exponent)?
            .to_u64()
            .unwrap_or(u64::MAX);
        let precision = field.check_len(u128::from(shift) + len as u128)?;
        if len == 0 {
            return Ok(self.with(field.nothing(), precision));
        }
        let (unit, first) = (
            self.lowered(order),
            field.part(&self.terms, order..order + 1),
        );
        let mut power = field.integer(1);
        if K::length(&unit) > 1 {
            power = field.unit_power(&field.quotient(&unit, &first, len)?, exponent, len)?;
        }
        if first != field.integer(1) {
            power = field.times(&power, &constant_power(field, &first, exponent)?, 0..len)?;
        }
        Ok(self.with(field.shifted(power, precision - len), precision))
    }

    /// The composition self(`inner`), in O(M(n) log n), in any characteristic.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::series::Series;
    ///
    /// let field = Zn::new(2)?;
    /// let [f, g] = ["1/(1 - x)", "x + x^2"].map(|text| Series::parse(&field, text, 6));
    /// assert_eq!(f?.compose(&g?)?.coefficients(), [1, 1, 0, 1, 1, 0]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless the constant term of `inner` is 0.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.compose_to(inner, usize::MAX)
    }

    /// The same, to at most this precision.
    pub(super) fn compose_to(&self, inner: &Self, most: usize) -> Result<Self> {
        self.check_with(inner)?;
        inner.check_vanishes("the inner series of a composition")?;
        let (field, order) = (&self.field, inner.order() as u128);
        // The inner series' error first shows in the lowest power of it that occurs.
        let lowest = K::split(&self.terms)
            .0
            .terms()
            .map(|(i, _)| i)
            .find(|&i| i > 0);
        let by_inner = lowest.map_or(u128::MAX, |i| {
            inner.precision as u128 + (i as u128 - 1) * order
        });
        let precision = field.check_len(
            by_inner
                .min(self.precision as u128 * order)
                .min(most as u128),
        )?;
        Ok(self.with(
            field.composition(&self.terms, &inner.terms, precision)?,
            precision,
        ))
    }

    /// The series h with self(h) = x, in O(M(n) log n), in any characteristic.
    ///
    /// # Errors
    /// [`Error::NoSolution`] unless the series begins at degree 1.
    pub fn revert(&self) -> Result<Self> {
        self.check_vanishes("a reversion")?;
        if self.valuation() != Some(1) {
            let found = if self.precision > 1 { "0" } else { "not known" };
            let reason = format!("a reversion needs a term of degree 1, and this one is {found}");
            return Err(Error::no_solution(reason));
        }
        Ok(self.with(
            self.field.reversion(&self.terms, self.precision)?,
            self.precision,
        ))
    }

    /// The cosine if `parity` is 0, and the sine if it is 1.
    pub(super) fn circular(&self, parity: usize) -> Result<Self> {
        self.check_vanishes("a trigonometric function")?;
        let (field, len) = (&self.field, self.precision.div_ceil(self.order()));
        let (ring, exp) = (field.base_ring(), Self::variable(field, len)?.exp()?);
        let signed = |(k, c): (usize, &_)| match (k + 4 - parity) % 4 {
            0 => Clone::clone(c),
            2 => ring.neg(c),
            _ => ring.zero(),
        };
        let terms = K::numerators(&exp.terms)
            .iter()
            .enumerate()
            .map(signed)
            .collect();
        (self.with(field.join(terms, K::split(&exp.terms).1), len)).compose_to(self, self.precision)
    }

    /// 1 + self².
    pub(super) fn square_plus_one(&self) -> Result<Self> {
        let square = self
            .field
            .times(&self.terms, &self.terms, 0..self.precision)?;
        Ok(self.with(
            self.field.sum(&square, &self.field.integer(1)),
            self.precision,
        ))
    }

    pub(super) fn arctangent(&self) -> Result<Self> {
        self.check_vanishes("a trigonometric function")?;
        self.derivative()
            .try_div(&self.square_plus_one()?)?
            .integral()
    }
}
