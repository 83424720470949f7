//! The determinant, from its residues under Hadamard's bound.
//!
//! The denominator of one solution divides the determinant and is usually most of it, which leaves
//! few residues to find: Abbott, Bronstein and Mulders, "Fast deterministic computation of
//! determinants of dense matrices" (1999).

use num_bigint::BigInt;
use num_traits::One;
use rand::SeedableRng;

use super::divisor::{Divisor, Fraction, Share};
use super::{IntegerMatrix, bareiss, images, lifting};
use crate::engine::Random;
use crate::error::Result;
use crate::integer::mul;
use crate::matrix::{DetAlgorithm, Matrix};
use crate::multimod::{Norms, matrix_primes};
use crate::ring::{Integers, Ring};
use crate::word::Modulus;

impl Matrix<Integers> {
    /// The determinant, by the fastest of the [`DetAlgorithm`]s for the sizes. It is proven.
    ///
    /// ```
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// assert_eq!(a.det()?, (-2).into());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare).
    pub fn det(&self) -> Result<BigInt> {
        self.dimension()?;
        Ok(det(self, None))
    }

    /// The determinant, by a named algorithm.
    ///
    /// ```
    /// use bezout::matrix::DetAlgorithm;
    /// use bezout::{Integers, Matrix};
    ///
    /// let a = Matrix::new(&Integers::new()?, 2, 2, [1, 2, 3, 4].map(Into::into).into())?;
    /// assert_eq!(a.det_by(DetAlgorithm::Divisor)?, a.det_by(DetAlgorithm::Bareiss)?);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotSquare`](crate::Error::NotSquare).
    pub fn det_by(&self, algorithm: DetAlgorithm) -> Result<BigInt> {
        self.dimension()?;
        Ok(det(self, Some(algorithm)))
    }
}

fn det(a: &IntegerMatrix, algorithm: Option<DetAlgorithm>) -> BigInt {
    let n = a.rows();
    if n == 0 || algorithm.map_or_else(|| bareiss::suits(a, &[]), |x| x == DetAlgorithm::Bareiss) {
        return bareiss::cramer(a, &[]).map_or(BigInt::ZERO, |(det, _)| det);
    }
    let norms = &Norms::new(a.entries(), n);
    divisor(a, norms, algorithm).map_or(BigInt::ZERO, |found| {
        with_divisor(a, norms, &found.value, &found.dets)
    })
}

/// A positive divisor of the determinant, which is 1 where a better one is not worth finding, or
/// `None` if the matrix turns out to be singular.
fn divisor(a: &IntegerMatrix, norms: &Norms, algorithm: Option<DetAlgorithm>) -> Option<Divisor> {
    match norms.det_bits() {
        0 => None,
        _ if !seeks_divisor(a, norms, algorithm) => Some(BigInt::ONE.into()),
        _ => Fraction::new(a, norms, a.ring().engine().random()).denominator(),
    }
}

fn seeks_divisor(a: &IntegerMatrix, norms: &Norms, algorithm: Option<DetAlgorithm>) -> bool {
    let cutoff = a.ring().engine().cutoffs().integer_matrix.divisor;
    let is_worth_it = || a.rows() >= cutoff && lifting::suits(a, norms);
    norms.det_bits() > 0 && algorithm.map_or_else(is_worth_it, |x| x == DetAlgorithm::Divisor)
}

/// The fraction that machines share, whatever their seeds.
fn common_fraction<'a>(a: &'a IntegerMatrix, norms: &'a Norms) -> Fraction<'a> {
    Fraction::new(a, norms, Random::seed_from_u64(0))
}

/// For a positive order: whether a divisor is sought, which machines can share.
pub(crate) fn det_has_shares(a: &IntegerMatrix, algorithm: Option<DetAlgorithm>) -> bool {
    seeks_divisor(a, &Norms::new(a.entries(), a.rows()), algorithm)
}

/// For a positive order: one of `count` shares of the search for a divisor.
pub(crate) fn det_share(a: &IntegerMatrix, index: usize, count: usize) -> Option<Share> {
    common_fraction(a, &Norms::new(a.entries(), a.rows()))
        .share(index, count)
        .map(|(share, _)| share)
}

/// For a positive order: a number of bits, and a positive divisor of the determinant whose
/// quotient is below 2^bits. The divisor is sought here unless the shares give it.
pub(crate) fn det_bound(
    a: &IntegerMatrix,
    algorithm: Option<DetAlgorithm>,
    shares: &[Share],
) -> (u64, BigInt) {
    let norms = &Norms::new(a.entries(), a.rows());
    let shared = common_fraction(a, norms).denominator_from(shares);
    (shared.or_else(|| Some(divisor(a, norms, algorithm)?.value))).map_or(
        (0, BigInt::ONE),
        |divisor| {
            (
                (norms.det_bits() + 1).saturating_sub(divisor.bits()),
                divisor,
            )
        },
    )
}

/// For a positive order: the determinant modulo each prime with these numbers.
pub(crate) fn det_images(a: &IntegerMatrix, numbers: std::ops::Range<usize>) -> Vec<u64> {
    images::cramer(a, &[], numbers)
}

/// The determinant of a matrix of positive order, given a positive divisor, and its residues
/// modulo any number of the first primes.
pub(super) fn with_divisor(
    a: &IntegerMatrix,
    norms: &Norms,
    divisor: &BigInt,
    known: &[u64],
) -> BigInt {
    let engine = a.ring().engine();
    let bits = (norms.det_bits() + 2).saturating_sub(divisor.bits());
    let mut first = 0;
    loop {
        let numbers = matrix_primes::reaching(engine, first, bits);
        let basis = matrix_primes::basis(engine, numbers.clone(), 1);
        if divisor.is_one() {
            let residues = images::cramer(a, &[], numbers);
            return basis.reconstruct_from(&residues, 1, 1).swap_remove(0);
        }
        let divisors = basis.reduce(std::slice::from_ref(divisor));
        if let Some(place) = divisors.iter().rposition(|&residue| residue == 0) {
            first += place + 1;
            continue;
        }
        let mut residues = Vec::from_iter(numbers.clone().map_while(|i| known.get(i).copied()));
        if residues.len() < numbers.len() {
            residues.extend(images::cramer(a, &[], first + residues.len()..numbers.end));
        }
        for ((residue, &prime), divisor) in residues.iter_mut().zip(basis.moduli()).zip(divisors) {
            let m = Modulus::new(prime);
            *residue = m.mul(*residue, m.inv(divisor).expect(images::IN_A_FIELD));
        }
        return mul(engine, &basis.reconstruct_from(&residues, 1, 1)[0], divisor);
    }
}
