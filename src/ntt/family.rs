//! The primes modulo which a convolution is computed, chosen by an exact bound.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_bigint::BigUint;

use super::prime::Prime;
use crate::simd::{DIGIT_BITS, DIGIT_MASK, LARGE_BITS, ROOMY_BITS, SMALL_BITS};
use crate::word::{fourier_primes, is_prime, wide};

/// The most primes in a family.
pub(crate) const MAX_PRIMES: usize = 4;

/// The shared 64-bit primes allow transforms of 2^`ORDER` points, which no memory holds.
const ORDER: u32 = 38;

/// A convolution leaves free this share, as a power of 1/2, of the product of its primes.
pub(super) const MARGIN_BITS: u32 = 44;

/// The shared families from the cheapest up, as indices of [`shared_prime`]. A small prime comes
/// first in its family.
const SHARED: [&[usize]; 13] = [
    &[7],
    &[3],
    &[2],
    &[7, 3],
    &[3, 4],
    &[2, 3],
    &[1, 2],
    &[7, 3, 4],
    &[3, 4, 5],
    &[2, 3, 4],
    &[1, 2, 3],
    &[0, 1, 2],
    &[3, 4, 5, 6],
];

/// Three large primes, four roomy ones, and a small one.
fn shared_prime(index: usize) -> &'static Arc<Prime> {
    static PRIMES: OnceLock<Vec<Arc<Prime>>> = OnceLock::new();
    &PRIMES.get_or_init(|| {
        let large = fourier_primes(LARGE_BITS, ORDER).take(3);
        let roomy = fourier_primes(ROOMY_BITS, ORDER).take(4);
        let small = fourier_primes(SMALL_BITS, 23).take(1);
        (large
            .chain(roomy)
            .chain(small)
            .map(|p| Arc::new(Prime::new(p))))
        .collect()
    })[index]
}

/// A natural number of three words, as its high word and low two words.
pub(crate) type Bound = (u64, u128);

/// terms · a · b.
#[inline]
pub(crate) fn bound(terms: usize, a: u64, b: u64) -> Bound {
    let product = wide(a, b);
    let low = wide(product as u64, terms as u64);
    let high = wide((product >> 64) as u64, terms as u64) + (low >> 64);
    ((high >> 64) as u64, high << 64 | u128::from(low as u64))
}

/// One to four primes, with the constants of Garner's algorithm.
#[derive(Debug)]
pub(crate) struct Family {
    pub(super) primes: Vec<Arc<Prime>>,
    /// Row i holds, modulo prime i: -radix\[j\] / radix\[i\] for j < i, then 1 / radix\[i\], where
    /// radix\[i\] is the product of the primes before i.
    pub(super) garner: [[u64; MAX_PRIMES]; MAX_PRIMES],
    /// Modulo each prime, the inverse of the product of the others.
    pub(super) inverses: [u64; MAX_PRIMES],
    /// Each radix in digits of 52 bits.
    radices: [[u64; 3]; MAX_PRIMES],
    /// The product of the primes, less the margin.
    capacity: Bound,
    /// The place among the shared families.
    index: Option<usize>,
}

impl Family {
    /// The number of shared families.
    pub(crate) const SHARED: usize = SHARED.len();

    fn new(primes: Vec<Arc<Prime>>, index: Option<usize>) -> Self {
        let mut garner = [[0; MAX_PRIMES]; MAX_PRIMES];
        let mut inverses = [0; MAX_PRIMES];
        for (i, (row, prime)) in garner.iter_mut().zip(&primes).enumerate() {
            let (m, mut radix) = (&prime.modulus, 1);
            for (entry, earlier) in row.iter_mut().zip(&primes[..i]) {
                *entry = m.neg(radix);
                radix = m.mul(radix, earlier.get());
            }
            let inverse = m.inv(radix).expect("the primes are distinct");
            inverses[i] = (primes[i + 1..].iter()).fold(inverse, |inverse, later| {
                let factor = m.inv(m.reduce(later.get()));
                m.mul(inverse, factor.expect("the primes are distinct"))
            });
            row[i] = 1;
            row.iter_mut()
                .for_each(|entry| *entry = m.mul(*entry, inverse));
        }
        let (mut radices, mut product) = ([[0; 3]; MAX_PRIMES], BigUint::ONE);
        for (radix, prime) in radices.iter_mut().zip(&primes) {
            let low_word = |j: u32| (&product >> (DIGIT_BITS * j)).iter_u64_digits().next();
            *radix = [0, 1, 2].map(|j| low_word(j).unwrap_or(0) & DIGIT_MASK);
            product *= prime.get();
        }
        product -= &product >> MARGIN_BITS;
        let limb = |i| product.iter_u64_digits().nth(i).unwrap_or(0);
        let capacity = (limb(2), u128::from(limb(1)) << 64 | u128::from(limb(0)));
        Self {
            primes,
            garner,
            inverses,
            radices,
            capacity,
            index,
        }
    }

    /// The cheapest family that tells apart the integers from 0 to `bound`, in transforms of
    /// `len` points.
    #[inline]
    pub(crate) fn shared(bound: Bound, len: usize) -> &'static Self {
        static FAMILIES: OnceLock<[Family; SHARED.len()]> = OnceLock::new();
        let families = FAMILIES.get_or_init(|| {
            std::array::from_fn(|index| {
                let primes = SHARED[index].iter().map(|&i| shared_prime(i));
                Self::new(primes.cloned().collect(), Some(index))
            })
        });
        (families
            .iter()
            .find(|family| bound < family.capacity && family.allows(len)))
        .expect("four primes hold any convolution of words that fits in memory")
    }

    /// The family of one odd prime below 2^50.
    pub(crate) fn single(p: u64) -> Self {
        Self::new(vec![Arc::new(Prime::new(p))], None)
    }

    /// The family of `n` alone, if `n` is a prime that the vector lanes can transform over. The
    /// last few are remembered, so that equal rings share their tables.
    pub(crate) fn own(n: u64) -> Option<Arc<Self>> {
        const REMEMBERED: usize = 16;
        static RECENT: Mutex<Vec<Arc<Family>>> = Mutex::new(Vec::new());
        if n >> LARGE_BITS != 0 || (n - 1).trailing_zeros() < 7 {
            return None;
        }
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let family = match recent.iter().position(|family| family.prime(0) == n) {
            Some(at) => recent.remove(at),
            None if is_prime(n) => Arc::new(Self::single(n)),
            None => return None,
        };
        recent.insert(0, Arc::clone(&family));
        recent.truncate(REMEMBERED);
        Some(family)
    }

    /// Whether it has transforms of `len` points.
    #[inline]
    pub(crate) fn allows(&self, len: usize) -> bool {
        self.primes
            .iter()
            .all(|prime| len as u64 <= prime.longest())
    }

    /// The number of primes.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.primes.len()
    }

    #[inline]
    pub(crate) fn prime(&self, i: usize) -> u64 {
        self.primes[i].get()
    }

    /// For each prime, the product of those before it, in digits of 52 bits.
    pub(crate) fn radices(&self) -> &[[u64; 3]] {
        &self.radices
    }

    /// The place among the shared families, below [`Family::SHARED`].
    #[inline]
    pub(crate) fn index(&self) -> Option<usize> {
        self.index
    }

    /// Whether its first prime takes 32-bit lanes.
    #[inline]
    pub(crate) fn starts_small(&self) -> bool {
        self.prime(0) >> SMALL_BITS == 0
    }
}

#[cfg(test)]
impl Family {
    /// The largest x with terms · x² within each shared family's capacity, where that is a word.
    pub(crate) fn largest_coefficients(terms: usize) -> impl Iterator<Item = u64> {
        SHARED.into_iter().filter_map(move |primes| {
            let product: BigUint = primes.iter().map(|&i| shared_prime(i).get()).product();
            ((&product - (&product >> MARGIN_BITS) - 1u32) / terms)
                .sqrt()
                .try_into()
                .ok()
        })
    }
}
