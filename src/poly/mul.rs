//! Products of polynomials: whole, short and middle, and by a named algorithm.

use std::ops::Range;

use super::Poly;
use super::schonhage::schonhage_strassen;
use crate::error::Result;
use crate::ring::{Ring, check_same, karatsuba};

/// A named algorithm for the product of two polynomials. All give the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MulAlgorithm {
    /// Every term by every term: O(n²).
    Schoolbook,
    /// Karatsuba's recursion, down to short schoolbook products: O(n^1.59).
    Karatsuba,
    /// The number-theoretic transform, modulo as many primes as the ring needs: O(n log n).
    Transform,
    /// Schönhage and Strassen's transform, which needs no root of unity in the ring, and no other
    /// ring: O(n log n log log n) operations. Its radix is 2, or 3 where 2 is not a unit, or both.
    /// Over Z, long coefficients are transformed modulo 2^N + 1.
    SchonhageStrassen,
}

/// The coefficients `range` of a · b, as far as the product reaches.
#[inline]
pub(crate) fn product_range<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    range: Range<usize>,
) -> Vec<R::Elem> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let range = range.start..range.end.min(a.len() + b.len() - 1);
    if range.is_empty() {
        Vec::new()
    } else {
        ring.product(a, b, range)
    }
}

/// a · b.
#[inline]
pub(crate) fn product<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    product_range(ring, a, b, 0..usize::MAX)
}

fn recursive_karatsuba<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    base: usize,
) -> Vec<R::Elem> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < base {
        return ring.schoolbook(a, b);
    }
    karatsuba(ring, long, short, |a, b| {
        recursive_karatsuba(ring, a, b, base)
    })
}

impl<R: Ring> Poly<R> {
    /// The product, by the fastest algorithm for the sizes: O(n log n) for long operands.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    #[inline]
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.mul_range(other, 0..usize::MAX)
    }

    /// The square, in about two thirds of the time of a product.
    #[must_use]
    pub fn square(&self) -> Self {
        self.times(self)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let ring = self.ring();
        Self::from_canonical(
            ring,
            product(ring, self.coefficients(), other.coefficients()),
        )
    }

    /// The polynomial whose coefficients are those of the product in `range`.
    ///
    /// `0..n` gives the short product, modulo x^n. For operands of lengths 2n - 1 and n, the range
    /// `n - 1..2n - 1` is the middle product, and costs as much as a product of length n by n.
    ///
    /// ```
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, vec![1, 2, 3]);
    /// assert_eq!(f.mul_range(&f, 1..4)?.coefficients(), [4, 10, 12]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    #[inline]
    pub fn mul_range(&self, other: &Self, range: Range<usize>) -> Result<Self> {
        let ring = self.ring();
        check_same(ring, other.ring())?;
        let product = product_range(ring, self.coefficients(), other.coefficients(), range);
        Ok(Self::from_canonical(ring, product))
    }

    /// The product, by a named algorithm.
    ///
    /// ```
    /// use bezout::poly::MulAlgorithm;
    /// use bezout::{Poly, Zn};
    ///
    /// let f = Poly::new(&Zn::new(101)?, (1..200).collect());
    /// assert_eq!(f.mul_by(&f, MulAlgorithm::Karatsuba)?, f.square());
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch).
    pub fn mul_by(&self, other: &Self, algorithm: MulAlgorithm) -> Result<Self> {
        let (ring, a, b) = (self.ring(), self.coefficients(), other.coefficients());
        check_same(ring, other.ring())?;
        let product = match algorithm {
            _ if a.is_empty() || b.is_empty() => Vec::new(),
            MulAlgorithm::Schoolbook => ring.schoolbook(a, b),
            MulAlgorithm::Karatsuba => {
                let base = ring.karatsuba_cutoff().min(a.len().min(b.len())).max(2);
                recursive_karatsuba(ring, a, b, base)
            }
            MulAlgorithm::Transform => ring.transform(a, b),
            MulAlgorithm::SchonhageStrassen => schonhage_strassen(ring, [a, b]),
        };
        Ok(Self::from_canonical(ring, product))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::engine::Random;
    use crate::testing::{engines, for_each_route, moduli, naive_product, residues};
    use crate::{Error, Zn};

    /// A length near a power of two, or any small one.
    fn length(rng: &mut Random, longest_log: u32) -> usize {
        let power: usize = 1 << rng.random_range(0..=longest_log);
        match rng.random() {
            true => (power + rng.random_range(0..5)).saturating_sub(2).max(1),
            false => rng.random_range(1..=power),
        }
    }

    #[test]
    fn every_range_and_algorithm_matches_the_definition() {
        let moduli = moduli();
        for_each_route(700, |engine, rng| {
            let n = *moduli[..if rng.random() { moduli.len() } else { 7 }]
                .choose(rng)
                .unwrap();
            let ring = Zn::with_engine(n, engine).unwrap();
            let [a, b] = [11, 8].map(|log| {
                let len = length(rng, log);
                Poly::new(&ring, residues(rng, n, len))
            });
            let a = if rng.random_range(0..5) == 0 { &b } else { &a };
            let expected = naive_product(n, a.coefficients(), b.coefficients());
            let whole = Poly::new(&ring, expected.clone());
            assert_eq!(a.try_mul(&b).unwrap(), whole);
            let named = [
                MulAlgorithm::Schoolbook,
                MulAlgorithm::Karatsuba,
                MulAlgorithm::Transform,
            ];
            assert_eq!(b.mul_by(a, *named.choose(rng).unwrap()).unwrap(), whole);

            let end = rng.random_range(0..expected.len() + 3);
            let start = rng.random_range(0..=end) >> rng.random_range(0..4);
            let part = expected.into_iter().take(end).skip(start).collect();
            assert_eq!(a.mul_range(&b, start..end).unwrap(), Poly::new(&ring, part));
        });
    }

    #[test]
    fn sums_of_the_largest_products_do_not_overflow() {
        let named = [MulAlgorithm::Schoolbook, MulAlgorithm::Transform];
        // Past each accumulator's limit, and on both sides of each packing's.
        let cases = [
            (1 << 30, 2100),
            (1 << 52, 2100),
            (u64::MAX, 2100),
            (2049, 1023),
            (2049, 1024),
        ];
        let packed = [
            (1 << 15, 4),
            (17, 254),
            (17, 255),
            (17, 256),
            (17, 500),
            (17, 510),
            (17, 511),
            (17, 513),
            (2, 9),
            (9, 1022),
            (9, 1024),
        ];
        for engine in engines() {
            let engine = engine.with_cutoff("product.packed", 0).unwrap();
            let engine = engine.with_cutoff("product.packed_pairs", 1).unwrap();
            for (n, len) in cases.into_iter().chain(packed) {
                let ring = Zn::with_engine(n, &engine).unwrap();
                let f = Poly::new(&ring, vec![n - 1; len as usize]);
                let counts = Poly::new(&ring, (1..2 * len).map(|i| i.min(2 * len - i)).collect());
                for algorithm in named {
                    assert_eq!(f.mul_by(&f, algorithm).unwrap(), counts);
                }
            }
        }
    }

    #[test]
    fn different_rings_do_not_multiply() {
        let [f, g] = [5, 7].map(|n| Poly::new(&Zn::new(n).unwrap(), vec![1, 1]));
        let mismatch = Error::RingMismatch {
            left: "Z/5".into(),
            right: "Z/7".into(),
        };
        assert_eq!(f.try_mul(&g), Err(mismatch.clone()));
        assert_eq!(f.try_add(&g), Err(mismatch.clone()));
        assert_eq!(f.mul_by(&g, MulAlgorithm::Transform), Err(mismatch));
    }
}
