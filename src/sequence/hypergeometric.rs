//! Sums of hypergeometric series by binary splitting: Haible and Papanikolaou, "Fast multiprecision
//! evaluation of series of rational numbers" (1998).

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::rational::quotient;
use super::recurrence::value;
use super::splitting::{first_root, value_bits};
use crate::error::{Error, Result};
use crate::integer::both;
use crate::poly::Poly;
use crate::ring::{Integers, Ring};
use crate::tasks::{self, Stage};

struct Sum<'a> {
    /// The weight, and the ratio's numerator and denominator.
    parts: [&'a Poly<Integers>; 3],
    count: usize,
    /// At least the growth in one term.
    bits: usize,
    stage: Stage,
}

impl Sum<'_> {
    /// T, P and Q, where P/Q is the product of the ratios and T/Q the sum, as if the series
    /// started here. The last ratio of all is taken for 0.
    fn over(&self, terms: Range<usize>) -> [BigInt; 3] {
        let z = self.parts[0].ring();
        if terms.len() == 1 {
            tasks::checkpoint(64);
            self.stage.advance(1);
            let [weight, p, q] = self.parts.map(|part| value(part, &terms.start.into()));
            return match terms.end == self.count {
                true => [weight, BigInt::ZERO, BigInt::ONE],
                false => [z.mul(&weight, &q), p, q],
            };
        }
        let middle = terms.start + terms.len() / 2;
        let ([t, p, q], [u, r, s]) = both(
            z.engine(),
            terms.len() * self.bits / 64,
            || self.over(terms.start..middle),
            || self.over(middle..terms.end),
        );
        [z.mul(&t, &s) + z.mul(&p, &u), z.mul(&p, &r), z.mul(&q, &s)]
    }
}

/// The series Σ weight(n)·t(n), where t(0) = 1 and t(n + 1) = t(n)·p(n)/q(n).
///
/// `examples/constants.rs` takes e and π to any number of digits from two of them.
///
/// ```
/// use bezout::sequence::HypergeometricSeries;
/// use bezout::{Integers, Poly};
///
/// let z = Integers::new()?;
/// let (one, q) = (Poly::parse(&z, "1")?, Poly::parse(&z, "n + 1")?);
/// let e = HypergeometricSeries::new(one.clone(), one, q);
/// assert_eq!(e.sum(5)?.to_string(), "65/24");
/// assert_eq!(e.scaled_sum(20, &1_000_000.into())?, 2_718_281.into());
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HypergeometricSeries([Poly<Integers>; 3]);

impl HypergeometricSeries {
    /// The series with this weight and the ratio p/q.
    pub fn new(weight: Poly<Integers>, p: Poly<Integers>, q: Poly<Integers>) -> Self {
        Self([weight, p, q])
    }

    /// The sum of the first `count` terms. It costs O(log count) products of the size of Π q(n),
    /// and one gcd.
    ///
    /// # Errors
    /// [`Error::NoSolution`], with the index, if q vanishes on the way; [`Error::LimitExceeded`].
    pub fn sum(&self, count: usize) -> Result<BigRational> {
        let [above, below] = self.unreduced(count)?;
        Ok(quotient(self.0[0].ring(), above, &below))
    }

    /// The floor of `scale` times that sum. A division takes the place of the gcd.
    ///
    /// # Errors
    /// As for [`HypergeometricSeries::sum`].
    pub fn scaled_sum(&self, count: usize, scale: &BigInt) -> Result<BigInt> {
        let (z, [above, below]) = (self.0[0].ring(), self.unreduced(count)?);
        let scaled = z.mul(&above, &(scale * below.signum()));
        Ok(z.div_rem(&scaled, &below.abs())?.0)
    }

    /// The sum, as a numerator and a denominator.
    fn unreduced(&self, count: usize) -> Result<[BigInt; 2]> {
        let parts @ [_, _, q] = self.0.each_ref();
        let root = match count {
            0 => return Ok([BigInt::ZERO, BigInt::ONE]),
            1 => None,
            _ if q.is_zero() => Some(BigInt::ZERO),
            _ => first_root(q, BigInt::ZERO..(count - 1).into())?,
        };
        if let Some(n) = root {
            return Err(Error::no_solution(format!(
                "the denominator of the ratio vanishes at the index {n}"
            )));
        }
        let [weight, above, below] = parts.map(|part| value_bits(part, &count.into()));
        let (limits, bits) = (q.ring().engine().limits(), above.max(below));
        limits.check_bits(bits.saturating_mul(count as u128).saturating_add(weight))?;
        let sum = Sum {
            parts,
            count,
            bits: bits as usize,
            stage: Stage::new("terms", count),
        };
        let [above, _, below] = sum.over(0..count);
        Ok([above, below])
    }
}
