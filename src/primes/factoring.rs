//! A factorization under way, and the named methods.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::strassen::by_strassen;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::factor::Factorization;
use crate::factorize::{Search, by_choice, by_curves, by_rho, by_sieve, by_trial};
use crate::ring::{Integers, Ring};
use crate::text::Printer;

/// How composites are split, once small primes and perfect powers are out. Below, p is the least
/// prime of n. The factors are the same with each. [`Factoring::finish`] has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FactorAlgorithm {
    /// A little of rho, then curves for a small share of the sieve's time, then the sieve.
    #[default]
    Automatic,
    /// Trial division: O(p / ln p) divisions by a word.
    TrialDivision,
    /// Pollard's rho: an expected O(√p) products.
    Rho,
    /// Lenstra's elliptic curves: an expected exp(√(2 ln p ln ln p)) products. Words go to rho.
    EllipticCurves,
    /// The self-initialising quadratic sieve: an expected time of exp(√(ln n ln ln n)). Words go to
    /// rho, and numbers above 330 bits to curves.
    QuadraticSieve,
    /// Pollard and Strassen's products of blocks: O(M(√p) log p) operations modulo n, with no
    /// random choice. Blocks stop growing at the limit on bits, by default at about p = 2^38.
    PollardStrassen,
}

/// A factorization that can be interrupted, read and resumed. At every moment the sign, the
/// primes, the composites and the untested factors multiply to the integer.
///
/// It prints as `-1 * 2^3 * composite(1007)^2 * untested(1009)`.
///
/// ```
/// use std::time::Duration;
///
/// use bezout::primes::{Factoring, FactorAlgorithm};
/// use bezout::{BigInt, Control, Error, Integers};
///
/// let mersenne = |p: u32| (BigInt::from(1) << p) - 1;
/// let mut work = Factoring::new(&Integers::new()?, &(mersenne(521) * mersenne(607) * 8))?;
/// let control = Control::watched(Duration::from_millis(50), Control::cancel);
/// assert_eq!(control.run(|| work.finish(FactorAlgorithm::Automatic)), Err(Error::Cancelled));
/// assert_eq!(work.primes().factors(), [(2.into(), 3)]);
/// assert_eq!(work.composites().len() + work.untested().len(), 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factoring {
    engine: Engine,
    sign: BigInt,
    search: Search,
}

impl Factoring {
    /// The start, at which only the sign and the twos are known.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n = 0.
    pub fn new(z: &Integers, n: &BigInt) -> Result<Self> {
        if n.is_zero() {
            return Err(Error::invalid("0 has no factorization into primes"));
        }
        Ok(Self {
            engine: z.engine().clone(),
            sign: n.signum(),
            search: Search::new(n.magnitude().clone()),
        })
    }

    /// Works until all factors are prime, and returns them. If a [`Control`](crate::Control)
    /// cancels this, the value stays sound: it keeps the factors found and the count of curves
    /// tried, but not a sieve's relations.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the method needs polynomials past the limits.
    ///
    /// ```
    /// use bezout::primes::{Factoring, FactorAlgorithm};
    /// use bezout::{BigInt, Integers};
    ///
    /// let mut work = Factoring::new(&Integers::new()?, &((BigInt::from(1) << 67) - 1))?;
    /// assert_eq!(work.finish(FactorAlgorithm::Rho)?.to_string(), "193707721 * 761838257287");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn finish(&mut self, algorithm: FactorAlgorithm) -> Result<Factorization<BigInt, BigInt>> {
        let split = |engine: &Engine, n: &BigInt, round: &mut usize| match algorithm {
            FactorAlgorithm::Automatic => Ok(by_choice(engine, n, round)),
            FactorAlgorithm::TrialDivision => Ok(by_trial(engine, n)),
            FactorAlgorithm::Rho => Ok(by_rho(engine, n)),
            FactorAlgorithm::EllipticCurves => Ok(by_curves(engine, n, round)),
            FactorAlgorithm::QuadraticSieve => Ok(by_sieve(engine, n, round)),
            FactorAlgorithm::PollardStrassen => by_strassen(engine, n),
        };
        let is_random = !matches!(
            algorithm,
            FactorAlgorithm::TrialDivision | FactorAlgorithm::PollardStrassen
        );
        self.search.finish(&self.engine, &split, is_random)?;
        Ok(self.primes())
    }

    /// The sign, and the primes found so far. The other factors may hold more powers of them.
    pub fn primes(&self) -> Factorization<BigInt, BigInt> {
        Factorization::new(self.sign.clone(), self.search.primes.clone())
    }

    /// The factors that are proven composite, ascending, with their exponents.
    pub fn composites(&self) -> Vec<(BigInt, usize)> {
        self.pieces(true)
    }

    /// The factors whose primality test has not ended, ascending, with their exponents.
    pub fn untested(&self) -> Vec<(BigInt, usize)> {
        self.pieces(false)
    }

    fn pieces(&self, is_composite: bool) -> Vec<(BigInt, usize)> {
        (self.search.pieces.iter().rev())
            .filter(|piece| piece.is_composite == is_composite)
            .map(|piece| (piece.value.clone(), piece.exponent))
            .collect()
    }
}

impl fmt::Display for Factoring {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (printer, primes) = (Printer::with_engine(&self.engine), self.primes());
        let mut separator = "";
        if self.sign.is_negative() || !primes.factors().is_empty() || self.search.pieces.is_empty()
        {
            write!(f, "{}", printer.integer_factorization(&primes))?;
            separator = " * ";
        }
        for (mark, all) in [
            ("composite", self.composites()),
            ("untested", self.untested()),
        ] {
            for (value, exponent) in all {
                write!(f, "{separator}{mark}({})", printer.integer(&value))?;
                if exponent > 1 {
                    write!(f, "^{exponent}")?;
                }
                separator = " * ";
            }
        }
        Ok(())
    }
}

impl Integers {
    /// The sign and the prime factors of `n`, by [`FactorAlgorithm::Automatic`]. Factors from 2^64 up are
    /// prime in the sense of [`Integers::is_prime`]. A [`Factoring`] keeps what was found if the
    /// work is cancelled.
    ///
    /// The time is subexponential in the second largest factor: under a second for two of 30
    /// digits, and ten times that for every five more digits in each.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if n = 0.
    ///
    /// ```
    /// use bezout::Integers;
    ///
    /// assert_eq!(Integers::new()?.factor(&(-360).into())?.to_string(), "-1 * 2^3 * 3^2 * 5");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn factor(&self, n: &BigInt) -> Result<Factorization<BigInt, BigInt>> {
        Factoring::new(self, n)?.finish(FactorAlgorithm::Automatic)
    }
}
