//! Multi-modular work in pieces, for more than one machine.
//!
//! A determinant, a characteristic polynomial or a resultant over Z is rebuilt from its *images*
//! modulo many primes. A [`Problem`] offers the three steps apart: plan the primes, compute the
//! images of any batch of them, and combine. A worker needs only the input and its primes, and may
//! have another back end. Moving the words and scheduling the work are left to the caller.
//!
//! ```
//! use bezout::split::Problem;
//! use bezout::{BigInt, Integers, Matrix};
//!
//! let entries = (1..=16).map(|i| BigInt::from(i).pow(40));
//! let a = Matrix::new(&Integers::new()?, 4, 4, entries.collect())?;
//! let problem = Problem::det(&a)?;
//! let plan = problem.plan()?;
//! let mut images = Vec::new();
//! for batch in plan.primes().chunks(5) {
//!     images.extend(Problem::det(&a)?.images(batch)?); // On any machine.
//! }
//! assert_eq!(problem.combine(&plan, &images)?, a.det()?);
//! # Ok::<(), bezout::Error>(())
//! ```

mod question;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use question::Question;

use crate::error::{Error, Result};
use crate::integer::{from_limbs, to_limbs};
use crate::integer_matrix::{det_has_shares, det_share};
use crate::matrix::{DetAlgorithm, Matrix};
use crate::multimod::Basis;
use crate::poly::Poly;
use crate::ring::{Integers, Ring, Zn};
use crate::word::is_prime;

/// Past this, a share would be little but its inverses.
const MOST_SHARES: usize = 4096;

/// A question over Z with an answer of type `T`. It only borrows its input, and costs nothing to
/// make. The [module](self) has an example.
#[derive(Clone, Debug)]
pub struct Problem<'a, T> {
    question: Question<'a>,
    answer: fn(&Integers, Vec<BigInt>) -> T,
}

/// The primes that prove the answer to one [`Problem`]. It stays with whoever combines.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The last is for the check. None divides the divisor.
    primes: Vec<u64>,
    /// It is known to divide every value, so the primes need only tell the quotients apart.
    divisor: BigInt,
}

impl Plan {
    /// The primes whose images are needed. There is at least one.
    pub fn primes(&self) -> &[u64] {
        &self.primes[..self.primes.len() - 1]
    }
}

impl<'a> Problem<'a, BigInt> {
    fn of_integer(question: Question<'a>) -> Self {
        let answer = |_: &Integers, mut values: Vec<BigInt>| values.swap_remove(0);
        Self { question, answer }
    }

    /// The determinant. An image is one word.
    ///
    /// Where one machine would use [`DetAlgorithm::Divisor`], the [plan](Self::plan) finds the
    /// divisor. That is most of the work, and leaves few primes: see [`share`](Self::share).
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn det(a: &'a Matrix<Integers>) -> Result<Self> {
        a.dimension()?;
        Ok(Self::of_integer(Question::Det(a, None)))
    }

    /// The same, by a named algorithm. [`DetAlgorithm::Modular`] leaves all the work to the images,
    /// which suits many workers. Only the plan depends on the choice.
    ///
    /// ```
    /// use bezout::matrix::DetAlgorithm;
    /// use bezout::split::Problem;
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// assert_eq!(Problem::det_by(&a, DetAlgorithm::Modular)?.images(&[7, 11])?, [5, 9]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`]; [`Error::InvalidArgument`] for an algorithm that uses no primes.
    pub fn det_by(a: &'a Matrix<Integers>, algorithm: DetAlgorithm) -> Result<Self> {
        a.dimension()?;
        if !matches!(algorithm, DetAlgorithm::Modular | DetAlgorithm::Divisor) {
            return Err(Error::invalid("that algorithm has no primes to share out"));
        }
        Ok(Self::of_integer(Question::Det(a, Some(algorithm))))
    }

    /// The resultant, with the rows of `f` first. An image is one word.
    ///
    /// ```
    /// use bezout::split::Problem;
    /// use bezout::{BigInt, Integers, Poly};
    ///
    /// let z = Integers::new()?;
    /// let f = Poly::new(&z, [1, 0, 0, 1].map(BigInt::from).into());
    /// let g = Poly::new(&z, [-2, 1].map(BigInt::from).into());
    /// let problem = Problem::resultant(&f, &g);
    /// let plan = problem.plan()?;
    /// assert_eq!(problem.combine(&plan, &problem.images(plan.primes())?)?, (-9).into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn resultant(f: &'a Poly<Integers>, g: &'a Poly<Integers>) -> Self {
        Self::of_integer(Question::Resultant([f, g]))
    }
}

impl<'a> Problem<'a, Poly<Integers>> {
    /// The characteristic polynomial. An image is its coefficients, from the constant term up to
    /// the leading 1.
    ///
    /// ```
    /// use bezout::split::Problem;
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// assert_eq!(Problem::charpoly(&a)?.images(&[7, 11])?, [5, 2, 1, 9, 6, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn charpoly(a: &'a Matrix<Integers>) -> Result<Self> {
        a.dimension()?;
        let (question, answer) = (Question::Charpoly(a), Poly::new);
        Ok(Self { question, answer })
    }
}

impl<T> Problem<'_, T> {
    /// Chooses primes whose product exceeds a proven bound on the answer. Every one of them is of
    /// use, so there is no second round. But for a [divisor](Problem::det), it takes about linear
    /// time.
    ///
    /// # Errors
    /// [`Error::LimitExceeded`] if the bound is past the limit on size.
    pub fn plan(&self) -> Result<Plan> {
        self.plan_from(&[])
    }

    /// Whether the plan is long work, which workers can [`share`](Self::share). It takes linear
    /// time to tell.
    pub fn has_shares(&self) -> bool {
        matches!(self.question, Question::Det(a, algorithm)
            if a.rows() > 0 && det_has_shares(a, algorithm))
    }

    /// Number `index` of `count` equal shares of the plan's work, as opaque words. For a
    /// determinant, each lifts the same fraction modulo its own primes, at the cost of its part of
    /// the lifting and a few inverses modulo a word.
    ///
    /// ```
    /// use bezout::matrix::DetAlgorithm;
    /// use bezout::split::Problem;
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::parse(&Integers::new()?, "[10^40, 2; 3, 4]")?;
    /// let problem = Problem::det_by(&a, DetAlgorithm::Divisor)?;
    /// assert!(problem.has_shares());
    /// let shares = [problem.share(0, 2)?, problem.share(1, 2)?]; // On any machines.
    /// let plan = problem.plan_from(&shares)?;
    /// assert_eq!(problem.combine(&plan, &problem.images(plan.primes())?)?, a.det()?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless `index` < `count` ≤ 4096.
    pub fn share(&self, index: usize, count: usize) -> Result<Vec<u64>> {
        if index >= count || count > MOST_SHARES {
            let reason = format!("a share needs index < count <= {MOST_SHARES}");
            return Err(Error::invalid(reason));
        }
        let share = match self.question {
            Question::Det(a, _) if a.rows() > 0 => det_share(a, index, count),
            _ => None,
        };
        // The modulus, and then the residue in as many words.
        Ok(share.map_or(Vec::new(), |(residue, modulus)| {
            let mut words = to_limbs(modulus.magnitude());
            let len = words.len();
            words.extend(residue.iter_u64_digits());
            words.resize(2 * len, 0);
            words
        }))
    }

    /// The plan, from all its [shares](Self::share). If they do not suffice, their work is done
    /// again here. A wrong share is caught as a wrong image is.
    ///
    /// # Errors
    /// Those of [`plan`](Self::plan).
    pub fn plan_from(&self, shares: &[Vec<u64>]) -> Result<Plan> {
        let read = |words: &Vec<u64>| {
            let (modulus, residue) = words.split_at(words.len() / 2);
            (from_limbs(residue).into(), from_limbs(modulus).into())
        };
        let shares = Vec::from_iter(shares.iter().map(read));
        let (bits, divisor) = self.question.bound(&shares)?;
        let primes = self.question.primes(bits, &divisor);
        Ok(Plan { primes, divisor })
    }

    /// The answer modulo each of the primes, one image after another. Any primes will do, and a run
    /// of those in a plan is fastest. Each costs the same problem modulo a word.
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::LimitExceeded`].
    pub fn images(&self, primes: &[u64]) -> Result<Vec<u64>> {
        match primes.iter().find(|&&p| !is_prime(p)) {
            Some(&p) => Err(Error::not_prime(p)),
            None if primes.is_empty() => Ok(Vec::new()),
            None => self.question.images(primes),
        }
    }

    /// The answer, from the images modulo all the plan's primes in order.
    ///
    /// Right images prove it. As a guard against wrong ones, it is compared with one more image,
    /// which is computed here; a fault that is not contrived passes about once in 2^27 times.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`]; [`Error::WrongImage`].
    pub fn combine(&self, plan: &Plan, images: &[u64]) -> Result<T> {
        let (z, len) = (self.question.ring(), self.question.image_len());
        let (primes, spare) = plan.primes.split_at(plan.primes().len());
        Error::check_len(primes.len() * len, images.len())?;
        let basis = Basis::of_primes(z.engine(), primes);
        let divisors = basis.reduce(std::slice::from_ref(&plan.divisor));
        let mut rows = images.to_vec();
        for ((row, &prime), divisor) in rows.chunks_mut(len).zip(primes).zip(divisors) {
            if row.iter().any(|&residue| residue >= prime) {
                return Err(Error::WrongImage);
            } else if divisor != 1 {
                let ring = Zn::with_engine(prime, z.engine())?;
                ring.scale_assign(row, &ring.inv(&divisor)?);
            }
        }
        let quotients = basis.reconstruct(&rows)?;
        let values = Vec::from_iter(quotients.iter().map(|x| z.mul(x, &plan.divisor)));
        let ring = Zn::with_engine(spare[0], z.engine())?;
        let expected = self.question.images_apart(spare)?;
        if !values.iter().map(|x| ring.element(x)).eq(expected) {
            return Err(Error::WrongImage);
        }
        Ok((self.answer)(z, values))
    }
}
