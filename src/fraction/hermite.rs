//! The rational part of an integral, which needs no factoring.
//!
//! Hermite, "Sur l'intégration des fractions rationnelles" (1872); Ostrogradsky, "De l'intégration
//! des fractions rationnelles" (1845), as in Horowitz, "Algorithms for partial fraction
//! decomposition and rational function integration" (1971).

use num_bigint::BigInt;
use num_rational::BigRational;

use super::RationalFunction;
use super::apart::{expand, over_factors, squares};
use super::euclidean::{Euclidean, over};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::poly::{Poly, RationalPoly};
use crate::ring::{Integers, Ring};
use crate::tasks::{self, Stage};

/// A named algorithm for the rational part of an integral. Both give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReductionAlgorithm {
    /// Hermite's lowers each pole by one order at a time, in the partial fractions over the
    /// squarefree parts: O(M(n) log n) operations on fractions.
    Hermite,
    /// Horowitz and Ostrogradsky's solves one n × n linear system over Z.
    HorowitzOstrogradsky,
}

type Function = RationalFunction<Integers>;

/// An integrand as `polynomial`′ + `rational`′ + `simple`. The last two vanish at infinity, and the
/// last has only simple poles.
pub(super) struct Reduced {
    pub(super) polynomial: RationalPoly,
    pub(super) rational: Function,
    pub(super) simple: Function,
}

/// The integral that vanishes at 0.
fn antiderivative(f: &RationalPoly) -> Result<RationalPoly> {
    let (z, terms) = (f.numerator().ring(), f.numerator().terms());
    let term = |(i, c): (usize, &BigInt)| {
        let exponent = BigInt::from(i + 1);
        let common = z.gcd(c, &exponent);
        (i + 1, BigRational::new_raw(c / &common, exponent / common))
    };
    let integral = RationalPoly::from_terms(z, terms.map(term).collect())?;
    over(&integral, f.denominator().clone())
}

/// The polynomial with one or more digits, from the lowest, in the radix whose `squares` these are.
fn from_digits(digits: &[RationalPoly], squares: &[RationalPoly]) -> Result<RationalPoly> {
    if let [digit] = digits {
        return Ok(digit.clone());
    }
    let level = (digits.len() - 1).ilog2() as usize;
    let (low, high) = digits.split_at(1 << level);
    Ok(&from_digits(low, squares)? + &from_digits(high, squares)?.times(&squares[level])?)
}

/// For the numerators over v, v², ..., v^m: the numerator of the rational part over v^(m - 1), and
/// what is left over v.
fn lower(v: &RationalPoly, mut numerators: Vec<RationalPoly>) -> Result<[RationalPoly; 2]> {
    let (slope, m) = (v.derivative(), numerators.len());
    if m == 1 {
        return Ok([v.constant(0), numerators.remove(0)]);
    }
    let (inverse, stage) = (slope.inverse(v)?, Stage::new("orders", m));
    let (mut digits, mut size) = (Vec::new(), 0);
    for j in (1..m).rev() {
        // With a = s·v + t·v′, a / v^(j + 1) = (-t / (j·v^j))′ + (s + t′/j) / v^j.
        let a = numerators.swap_remove(j);
        if a.is_zero() {
            digits.push(a);
            continue;
        }
        let t = a.times(&inverse)?.modulo(v)?;
        let (s, t) = ((&a - &t.times(&slope)?).divided(v)?.0, over(&t, j)?);
        numerators[j - 1] = &numerators[j - 1] + &(&s + &t.derivative());
        let bits: u64 = t.numerator().coefficients().iter().map(BigInt::bits).sum();
        size += u128::from(bits);
        v.numerator().ring().engine().limits().check_bits(size)?;
        digits.push(-&t);
        tasks::checkpoint(v.len() + bits as usize / 64);
        stage.reach(m - j);
    }
    let rational = from_digits(&digits, &squares(v, m - 1)?)?;
    Ok([rational, numerators.remove(0)])
}

fn hermite(f: &Function) -> Result<Reduced> {
    let (a, parts) = over_factors(f, f.denominator().squarefree()?)?;
    let (polynomial, numerators) = expand(&a, &parts)?;
    let [mut rational, mut simple] = [(); 2].map(|()| Function::from(a.constant(0)));
    for ((v, m), numerators) in parts.iter().zip(numerators) {
        let [integrated, left] = lower(v, numerators)?;
        rational = rational.try_add(&Function::from_rationals(&integrated, &v.power(m - 1)?)?)?;
        simple = simple.try_add(&Function::from_rationals(&left, v)?)?;
    }
    Ok(Reduced {
        polynomial: antiderivative(&polynomial)?,
        rational,
        simple,
    })
}

/// With d = u·v and v its radical, a/d = (b/u)′ + c/v means a = b′·v - b·(u′·v/u) + c·u.
fn horowitz_ostrogradsky(f: &Function) -> Result<Reduced> {
    let (z, d) = (f.ring(), f.denominator());
    let (u, v, slope) = d.gcd_with_cofactors(&d.derivative());
    let h = slope.try_sub(&v.derivative())?;
    let (n, m) = (d.coefficients().len() - 1, u.coefficients().len() - 1);
    let mut entries = Matrix::zero(z, n, n)?.into_entries();
    for j in 0..n {
        let mut add = |f: &Poly<Integers>, shift: usize, factor: i64| {
            (f.terms()).for_each(|(i, c)| entries[(i + shift) * n + j] += c * factor);
        };
        match j {
            _ if j >= m => add(&u, j - m, 1),
            0 => add(&h, 0, -1),
            _ => {
                add(&v, j - 1, j as i64);
                add(&h, j, -1);
            }
        }
    }
    let (polynomial, a) = f.numerator().div_rem(d)?;
    let mut right = a.numerator().coefficients().to_vec();
    right.resize(n, BigInt::ZERO);
    let solution = Matrix::new(z, n, n, entries)?.solve(&Matrix::new(z, n, 1, right)?)?;
    let below = solution.denominator() * a.denominator();
    let (b, c) = solution.numerator().entries().split_at(m);
    let part = |top: &[BigInt], bottom: Poly<Integers>| {
        Function::new(Poly::new(z, top.to_vec()), bottom.scale(&below))
    };
    Ok(Reduced {
        polynomial: antiderivative(&polynomial)?,
        rational: part(b, u)?,
        simple: part(c, v)?,
    })
}

impl RationalFunction<Integers> {
    pub(super) fn reduced(&self, algorithm: ReductionAlgorithm) -> Result<Reduced> {
        match algorithm {
            ReductionAlgorithm::Hermite => hermite(self),
            ReductionAlgorithm::HorowitzOstrogradsky => horowitz_ostrogradsky(self),
        }
    }

    /// The g and h for which this function is g′ + h, where h has only simple poles and vanishes
    /// at infinity, and the polynomial part of g has no constant term. So it has a rational
    /// integral if and only if h is zero. The cost is that of [`ReductionAlgorithm::Hermite`].
    ///
    /// ```
    /// use bezout::fraction::ReductionAlgorithm::HorowitzOstrogradsky;
    /// use bezout::text::Reader;
    ///
    /// let f = Reader::new()?.fraction("2/(x^2 + 1)^2")?.fraction_over_rationals()?;
    /// let (g, h) = f.hermite_reduce()?;
    /// assert_eq!([g.to_string(), h.to_string()], ["x/(x^2 + 1)", "1/(x^2 + 1)"]);
    /// assert_eq!(f.hermite_reduce_by(HorowitzOstrogradsky)?, (g, h));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn hermite_reduce(&self) -> Result<(Self, Self)> {
        self.hermite_reduce_by(ReductionAlgorithm::Hermite)
    }

    /// The same, by a named algorithm.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn hermite_reduce_by(&self, algorithm: ReductionAlgorithm) -> Result<(Self, Self)> {
        let reduced = self.reduced(algorithm)?;
        let rational = reduced.rational.try_add(&reduced.polynomial.into())?;
        Ok((rational, reduced.simple))
    }
}
