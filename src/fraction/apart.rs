//! Partial fractions, by a tree of remainders, Newton's inverse modulo each power, and a change of
//! radix: Kung and Tong, "Fast algorithms for partial fraction decomposition" (1977).

use num_bigint::BigInt;

use super::RationalFunction;
use super::euclidean::{Euclidean, Moduli};
use crate::error::Result;
use crate::factor::Factorization;
use crate::poly::{Poly, RationalPoly};
use crate::ring::{FiniteField, Integers};
use crate::tasks::{self, Stage};

/// A rational function as a polynomial and a sum of partial fractions. `P` is the type of the
/// polynomials: a [`Poly`] over a finite field, or [`RationalPoly`].
///
/// ```
/// use bezout::{Poly, RationalFunction, Zn};
///
/// let poly = |c: &[u64]| Ok::<_, bezout::Error>(Poly::new(&Zn::new(7)?, c.to_vec()));
/// let found = RationalFunction::new(poly(&[0, 0, 0, 1])?, poly(&[1, 2, 1])?)?.apart()?;
/// assert_eq!(found.to_string(), "x + 5 + 3/(x + 1) + 6/(x + 1)^2");
/// assert_eq!(*found.polynomial(), poly(&[5, 1])?);
/// let last = &found.terms()[1];
/// assert_eq!((last.numerator(), last.factor()), (&poly(&[6])?, &poly(&[1, 1])?));
/// assert_eq!(last.exponent(), 2);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialFractions<P> {
    polynomial: P,
    terms: Vec<PartialFraction<P>>,
}

/// A numerator over a power of an irreducible factor, one of the [`PartialFractions`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartialFraction<P> {
    numerator: P,
    factor: P,
    exponent: usize,
}

impl<P> PartialFractions<P> {
    /// The polynomial part.
    pub fn polynomial(&self) -> &P {
        &self.polynomial
    }

    /// The fractions, in the order of a [`Factorization`] and then by rising exponent.
    pub fn terms(&self) -> &[PartialFraction<P>] {
        &self.terms
    }
}

impl<P> PartialFraction<P> {
    /// The numerator. It is not zero, and has a lower degree than the factor.
    pub fn numerator(&self) -> &P {
        &self.numerator
    }

    /// The factor: monic over a finite field, and over Q primitive in Z\[x\] with a positive
    /// leading coefficient.
    pub fn factor(&self) -> &P {
        &self.factor
    }

    /// The power of the factor that is the denominator.
    pub fn exponent(&self) -> usize {
        self.exponent
    }
}

/// The powers v, v², v⁴, ... below v^`exponent`.
pub(super) fn squares<P: Euclidean>(v: &P, exponent: usize) -> Result<Vec<P>> {
    let mut all = Vec::from_iter((exponent > 1).then(|| v.clone()));
    while let Some(last) = all.last().filter(|_| 1 << all.len() < exponent) {
        all.push(last.times(last)?);
    }
    Ok(all)
}

/// Appends `count` digits of `a` from the lowest, in the radix whose `squares` these are.
fn push_digits<P: Euclidean>(a: P, count: usize, squares: &[P], out: &mut Vec<P>) -> Result<()> {
    if count == 1 {
        out.push(a);
        return Ok(());
    }
    tasks::checkpoint(a.len());
    let level = (count - 1).ilog2() as usize;
    let (high, low) = a.divided(&squares[level])?;
    push_digits(low, 1 << level, squares, out)?;
    push_digits(high, count - (1 << level), squares, out)
}

/// The numerators over v, v², ..., v^m in a / (c · `power`), where `power` is v^m.
fn polar_part<P: Euclidean>([a, c]: [&P; 2], (v, m): &(P, usize), power: &P) -> Result<Vec<P>> {
    let squares = squares(v, *m)?;
    let (mut inverse, two) = (c.inverse(v)?, v.constant(2));
    if c.len() > 1 && *m > 1 {
        for modulus in squares[1..].iter().chain([power]) {
            let product = c.modulo(modulus)?.times(&inverse)?.modulo(modulus)?;
            inverse = inverse.times(&two.minus(&product)?)?.modulo(modulus)?;
        }
    }
    let mut digits = Vec::with_capacity(*m);
    push_digits(a.times(&inverse)?.modulo(power)?, *m, &squares, &mut digits)?;
    digits.reverse();
    Ok(digits)
}

/// For `a` over a product of powers of coprime polynomials: the polynomial part, and the numerators
/// over the first, second, ... power of each.
pub(super) fn expand<P: Euclidean>(a: &P, factors: &[(P, usize)]) -> Result<(P, Vec<Vec<P>>)> {
    if factors.is_empty() {
        return Ok((a.clone(), Vec::new()));
    }
    let powers = (factors.iter().map(|(v, m)| v.power(*m))).collect::<Result<Vec<_>>>()?;
    let moduli = Moduli::new(&powers)?;
    let (polynomial, rest) = a.divided(&moduli.product)?;
    let (rests, cofactors) = (moduli.remainders(rest)?, moduli.cofactors()?);
    let stage = Stage::new("factors", factors.len());
    let part = |i: usize| {
        stage.reach(i);
        polar_part([&rests[i], &cofactors[i]], &factors[i], &powers[i])
    };
    let parts = (0..factors.len()).map(part).collect::<Result<_>>()?;
    Ok((polynomial, parts))
}

fn apart<P: Euclidean>(a: &P, factors: &[(P, usize)]) -> Result<PartialFractions<P>> {
    let ((polynomial, parts), mut terms) = (expand(a, factors)?, Vec::new());
    for (numerators, (factor, _)) in parts.into_iter().zip(factors) {
        let nonzero = numerators.into_iter().zip(1..).filter(|(a, _)| a.len() > 0);
        terms.extend(nonzero.map(|(numerator, exponent)| PartialFraction {
            numerator,
            factor: factor.clone(),
            exponent,
        }));
    }
    Ok(PartialFractions { polynomial, terms })
}

/// The numerator of f over the factors of this decomposition of its denominator, and those.
pub(super) fn over_factors(
    f: &RationalFunction<Integers>,
    found: Factorization<Poly<Integers>, BigInt>,
) -> Result<(RationalPoly, Vec<(RationalPoly, usize)>)> {
    let (constant, factors) = found.into_parts();
    let factors = factors.into_iter().map(|(v, m)| (v.into(), m)).collect();
    Ok((RationalPoly::new(f.numerator().clone(), constant)?, factors))
}

impl<R: FiniteField> RationalFunction<R> {
    /// The partial fractions. Once the denominator is [factored](Poly::factor), they cost
    /// O(M(n) log n). [`PartialFractions`] has an example.
    ///
    /// # Errors
    /// [`NotPrime`](crate::Error::NotPrime).
    pub fn apart(&self) -> Result<PartialFractions<Poly<R>>> {
        apart(self.numerator(), self.denominator().factor()?.factors())
    }
}

impl RationalFunction<Integers> {
    /// The partial fractions over Q. Once the denominator is factored, they cost O(M(n) log n)
    /// operations on fractions. The [module](super) has an example.
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn apart(&self) -> Result<PartialFractions<RationalPoly>> {
        let (a, factors) = over_factors(self, self.denominator().factor()?)?;
        apart(&a, &factors)
    }
}
