//! The integral of a rational function, as a result.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::logarithms::logarithms;
use super::{RationalFunction, ReductionAlgorithm};
use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::factor::Factorization;
use crate::poly::{Poly, RationalPoly};
use crate::ring::Integers;

/// An antiderivative: the sum of a polynomial, a rational function, and logarithms and arctangents.
///
/// ```
/// use bezout::fraction::Transcendental;
/// use bezout::text::Reader;
///
/// let f = Reader::new()?.fraction("x^3/(x - 1)^2")?.fraction_over_rationals()?;
/// let integral = f.integrate()?;
/// assert_eq!(integral.polynomial().to_string(), "1/2*x^2 + 2*x");
/// assert_eq!(integral.rational().to_string(), "-1/(x - 1)");
/// let [Transcendental::Log { coefficient, argument, .. }] = integral.terms() else {
///     unreachable!()
/// };
/// assert_eq!([coefficient.to_string(), argument.to_string()], ["3", "x - 1"]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integral {
    polynomial: RationalPoly,
    rational: RationalFunction<Integers>,
    /// The squarefree decomposition of its denominator.
    pub(crate) poles: Factorization<Poly<Integers>, BigInt>,
    terms: Vec<Transcendental>,
}

/// A term of an [`Integral`] that is not rational.
///
/// A radicand d is positive. Below 2^64 it is squarefree, and above that it is no square.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transcendental {
    /// c · log(p).
    #[non_exhaustive]
    Log {
        /// c.
        coefficient: BigRational,
        /// p, an irreducible factor of the integrand's denominator.
        argument: Poly<Integers>,
    },
    /// c · √d · log(p + √d · q). These come in conjugate pairs.
    #[non_exhaustive]
    SurdLog {
        /// c.
        coefficient: BigRational,
        /// d, which is at least 2.
        radicand: BigInt,
        /// p and q.
        argument: [Poly<Integers>; 2],
    },
    /// c · √d · atan(p / √d). Since p is a polynomial, the term is continuous on the real line.
    #[non_exhaustive]
    Arctan {
        /// c.
        coefficient: BigRational,
        /// d, which may be 1.
        radicand: BigInt,
        /// p.
        argument: RationalPoly,
    },
    /// The sum of t · log(s(x, t)) over the complex roots t of q.
    #[non_exhaustive]
    RootSum {
        /// q, which is irreducible and of degree 3 or more. Its roots are residues of the integrand.
        polynomial: Poly<Integers>,
        /// s, with y for t.
        argument: Bivariate<Integers>,
    },
}

impl Integral {
    /// The polynomial part, which has no constant term.
    pub fn polynomial(&self) -> &RationalPoly {
        &self.polynomial
    }

    /// The rational part, which vanishes at infinity.
    pub fn rational(&self) -> &RationalFunction<Integers> {
        &self.rational
    }

    /// The other terms, in the order of the factors of the integrand's denominator.
    pub fn terms(&self) -> &[Transcendental] {
        &self.terms
    }
}

impl RationalFunction<Integers> {
    /// An antiderivative. Rational and quadratic residues give real logarithms and arctangents,
    /// and the others a sum over roots.
    ///
    /// It costs a [reduction](Self::hermite_reduce), the factoring of the denominator, and for each
    /// factor whose residues are not rational two [resultants](Bivariate::resultant) of its degree.
    ///
    /// ```
    /// use bezout::text::Reader;
    ///
    /// let integral = |text| Reader::new()?.fraction(text)?.fraction_over_rationals()?.integrate();
    /// assert_eq!(integral("x/(x^2 + 1)^3")?.to_string(), "-1/(4*(x^2 + 1)^2)");
    /// assert_eq!(integral("1/(x^2 + x + 1)")?.to_string(), "2/3*sqrt(3)*atan((2*x + 1)/sqrt(3))");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn integrate(&self) -> Result<Integral> {
        let reduced = self.reduced(ReductionAlgorithm::Hermite)?;
        Ok(Integral {
            polynomial: reduced.polynomial,
            poles: reduced.rational.denominator().squarefree()?,
            rational: reduced.rational,
            terms: logarithms(&reduced.simple)?,
        })
    }
}
