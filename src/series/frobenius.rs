//! Solutions at a regular singular point, by Frobenius's method.
//!
//! On x^s times a polynomial in log x, the operator x·d/dx acts as s + t, where t is the derivative
//! by log x. So the usual recurrence holds, with coefficients that are polynomials in the nilpotent
//! t: Poole, *Introduction to the Theory of Linear Differential Equations* (1936), section 16.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::scalars::{Scalars, Terms};
use super::{DifferentialOperator, Rationals, Series};
use crate::error::{Error, Result};
use crate::poly::RationalPoly;
use crate::ring::Ring;
use crate::tasks;

/// A solution x^e · (f_0 + f_1·log x + f_2·log² x + ...), where the f_i are power series.
#[derive(Clone, Debug, PartialEq)]
pub struct FrobeniusSeries {
    exponent: BigRational,
    series: Vec<Series<Rationals>>,
}

impl FrobeniusSeries {
    /// The exponent e.
    pub fn exponent(&self) -> &BigRational {
        &self.exponent
    }

    /// The series f_0, f_1, ..., up to the last that has a term within the precision.
    pub fn series(&self) -> &[Series<Rationals>] {
        &self.series
    }
}

/// What the solutions of one operator share.
struct Method<'a> {
    q: &'a Rationals,
    /// The recurrence's coefficients that are not zero, each after its lag.
    lags: Vec<(usize, RationalPoly)>,
    /// The rational exponents in ascending order, with their multiplicities.
    exponents: Vec<(BigRational, usize)>,
}

impl Method<'_> {
    /// The solution that begins with x^`exponent` · log^`power` x.
    ///
    /// A coefficient Σ c_l · log^l x / l! is held as Σ c_l · t^(depth - 1 - l) modulo t^depth, where
    /// the depth is more than any power of the logarithm can be.
    fn solution(
        &self,
        exponent: &BigRational,
        power: usize,
        len: usize,
    ) -> Result<FrobeniusSeries> {
        let q = self.q;
        let later = (self.exponents.iter())
            .map(|(other, count)| (other - exponent, count))
            .filter(|(gap, _)| gap.is_integer() && gap.is_positive() && *gap.numer() < len.into());
        let depth = power + 1 + later.map(|(_, count)| count).sum::<usize>();
        let at = |p: &RationalPoly, k: usize| p.taylor_shift(&(exponent + BigInt::from(k)));
        let first = q.integer((1..=power).product::<BigInt>());
        let (mut terms, mut bits) = (vec![q.shifted(first, depth - 1 - power)], 0);
        for k in 1..len {
            let mut rest = q.nothing();
            for (lag, p) in self.lags[1..].iter().take_while(|(lag, _)| *lag <= k) {
                if !terms[k - lag].is_zero() {
                    rest = &rest - &q.times(&at(p, k - lag)?, &terms[k - lag], 0..depth)?;
                }
            }
            // At another exponent the leading coefficient is t^m times a unit. The m lowest powers
            // of the logarithm are then free, and are left at zero.
            if !rest.is_zero() {
                let leading = at(&self.lags[0].1, k)?;
                let m = Rationals::lowest(&leading).unwrap_or(0);
                let unit = q.reciprocal(&q.part(&leading, m..usize::MAX), depth - m)?;
                rest = q.times(&q.part(&rest, m..depth), &unit, 0..depth - m)?;
            }
            let sizes = Rationals::numerators(&rest)
                .iter()
                .chain([rest.denominator()]);
            let size: u64 = sizes.map(BigInt::bits).sum();
            bits += u128::from(size);
            q.base_ring().engine().limits().check_growth(bits, k, len)?;
            tasks::checkpoint(size as usize + 256);
            terms.push(rest);
        }
        let mut columns = vec![Vec::new(); depth];
        for term in &terms {
            let coefficients = q.scalars(term, depth).into_iter().rev();
            columns
                .iter_mut()
                .zip(coefficients)
                .for_each(|(column, c)| column.push(c));
        }
        let mut series = Vec::new();
        for (l, column) in columns.into_iter().enumerate() {
            let sum =
                RationalPoly::from_terms(q.base_ring(), column.into_iter().enumerate().collect())?;
            let factorial = q.integer((1..=l).product::<BigInt>());
            series.push(Series::of(
                q,
                q.quotient(&sum, &factorial, len.max(1))?,
                len,
            ));
        }
        let last = series.iter().rposition(|f| f.valuation().is_some());
        series.truncate(last.unwrap_or(0) + 1);
        let exponent = exponent.clone();
        Ok(FrobeniusSeries { exponent, series })
    }
}

impl DifferentialOperator<Rationals> {
    /// The operator for y(x + `point`), whose solutions at 0 are this one's at the point.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`].
    pub fn translate(&self, point: &BigRational) -> Result<Self> {
        let shifted = self.coefficients().iter().map(|p| p.taylor_shift(point));
        Self::new(&self.field, shifted.collect::<Result<_>>()?)
    }

    /// The solutions at 0 that have rational exponents, each to `precision` terms from its exponent.
    /// They are a basis if there are as many as the order.
    ///
    /// An exponent e of multiplicity m gives m solutions, which begin with x^e · log^l x for l < m.
    /// They come in ascending order of e and l, and none has the first term of another. The cost is
    /// linear in the precision, in operations on fractions.
    ///
    /// ```
    /// use bezout::series::Rationals;
    /// use bezout::text::Reader;
    ///
    /// let bessel = Reader::new()?.equations("x*y'' + y' + x*y = 0", &[])?;
    /// let basis = bessel.operator(&Rationals::new()?)?.frobenius(4)?;
    /// assert_eq!(basis[0].to_string(), "1 - 1/4*x^2 + O(x^4)");
    /// assert_eq!(basis[1].to_string(), "(1/4*x^2 + O(x^4)) + log(x)*(1 - 1/4*x^2 + O(x^4))");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSolution`] if 0 is an irregular singular point; [`Error::LimitExceeded`].
    pub fn frobenius(&self, precision: usize) -> Result<Vec<FrobeniusSeries>> {
        let (q, indicial) = (&self.field, self.indicial_polynomial()?);
        if !self.is_regular() {
            return Err(Error::no_solution(format!(
                "the point is an irregular singular point: the indicial polynomial has degree {}, below the order {}",
                indicial.degree().unwrap_or(0),
                self.order()
            )));
        }
        let (len, mut exponents) = (q.check_len(precision as u128)?, Vec::new());
        for (factor, multiplicity) in indicial.factor()?.factors() {
            if let [constant, slope] = factor.coefficients() {
                exponents.push((BigRational::new(-constant, slope.clone()), *multiplicity));
            }
        }
        exponents.sort();
        let longest = self
            .coefficients()
            .iter()
            .map(Rationals::length)
            .max()
            .unwrap_or(0);
        let mut lags = Vec::new();
        for lag in 0..len.clamp(1, longest + self.order() + 1) {
            lags.extend(Some((lag, self.at_lag(lag)?)).filter(|(_, p)| !p.is_zero()));
        }
        let method = Method { q, lags, exponents };
        let starts = method
            .exponents
            .iter()
            .flat_map(|(e, count)| (0..*count).map(move |l| (e, l)));
        starts
            .map(|(exponent, power)| method.solution(exponent, power, len))
            .collect()
    }
}
