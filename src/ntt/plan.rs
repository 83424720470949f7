//! Public plans for transforms of a power-of-two length.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::sync::Arc;

use super::family::Family;
use super::in_place::{InPlace, Job};
use super::prime::Prime;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::simd::LaneWord;
use crate::word::is_prime;

/// The types that a [`Plan`] transforms: `u32` and `u64`.
pub trait Word: LaneWord + Debug {}

impl Word for u32 {}
impl Word for u64 {}

/// Truncated transforms give a multiple of this many values, whatever the back end.
const GRAIN: usize = 128;
const _: () = assert!(GRAIN.is_multiple_of(super::tail::SHORTEST));

/// A transform of n values modulo a prime, where n is a power of two.
///
/// The forward transform takes the coefficients of f, from the constant up, to the values of f in
/// bit-reversed order. With w = [`Plan::root`] and r(i) the reversal of the log n bits of i, value
/// i is f(w^r(i)) in a cyclic plan and f(w^(2r(i) + 1)) in a negacyclic one. Each transform costs
/// (n/2) log n butterflies.
///
/// Any word is accepted and stands for its residue; results lie in [0, p). Primes below 2^50 run
/// on vectors, and `Plan<u32>` is the fastest for primes below 2^30. Tables are built on first use
/// and shared between threads and clones.
///
/// ```
/// use bezout::ntt::Plan;
///
/// // (1 + x)(x^3) modulo x^4 + 1 and 17.
/// let plan = Plan::<u32>::negacyclic(17, 4)?;
/// let (mut a, mut b) = ([1, 1, 0, 0], [0, 0, 0, 1]);
/// plan.forward(&mut a)?;
/// plan.forward(&mut b)?;
/// plan.multiply(&mut a, &b)?;
/// plan.inverse(&mut a)?;
/// assert_eq!(a, [16, 0, 0, 1]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan<W: Word> {
    transform: InPlace,
    word: PhantomData<W>,
}

/// A polynomial kept transformed, so that each product by it takes two transforms, not three.
///
/// ```
/// use bezout::ntt::Plan;
///
/// let by_x = Plan::<u64>::cyclic(17, 4)?.prepare(&[0, 1, 0, 0])?;
/// let mut a = [1, 2, 3, 4];
/// by_x.multiply(&mut a)?;
/// assert_eq!(a, [4, 1, 2, 3]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared<W: Word> {
    plan: Plan<W>,
    spectrum: Vec<u64>,
}

impl<W: Word> Plan<W> {
    /// The plan for products modulo x^`len` - 1.
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] unless `len` is a power of two;
    /// [`Error::TransformTooLong`] unless it divides p - 1; those of [`Engine::shared`].
    pub fn cyclic(p: W, len: usize) -> Result<Self> {
        Self::new(p.into(), len, false)
    }

    /// The plan for products modulo x^`len` + 1.
    ///
    /// # Errors
    /// As for [`Plan::cyclic`], but 2·`len` must divide p - 1.
    pub fn negacyclic(p: W, len: usize) -> Result<Self> {
        Self::new(p.into(), len, true)
    }

    fn new(p: u64, len: usize, negacyclic: bool) -> Result<Self> {
        if p < 2 {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        let prime = match Family::own(p) {
            Some(family) => Arc::clone(&family.primes[0]),
            None if is_prime(p) => Arc::new(Prime::new(p)),
            None => return Err(Error::not_prime(p)),
        };
        if !len.is_power_of_two() {
            return Err(Error::invalid(format!(
                "the length {len} is not a power of two"
            )));
        }
        let longest = prime.longest() >> u32::from(negacyclic);
        if len as u64 > longest {
            return Err(Error::TransformTooLong {
                len,
                prime: p,
                longest,
            });
        }
        let (token, start) = (Engine::shared()?.token(), if negacyclic { len } else { 0 });
        let transform = InPlace {
            token,
            prime,
            start,
            len,
        };
        Ok(Self {
            transform,
            word: PhantomData,
        })
    }

    /// This plan on another engine.
    #[must_use]
    pub fn with_engine(mut self, engine: &Engine) -> Self {
        self.transform.token = engine.token();
        self
    }

    /// The number of values, n.
    pub fn size(&self) -> usize {
        self.transform.len
    }

    /// The root of unity: of order n in a cyclic plan, and 2n in a negacyclic one. It is a power
    /// of the least quadratic non-residue g: g^((p - 1) / order).
    pub fn root(&self) -> W {
        W::from_word(
            self.transform
                .prime
                .root(self.transform.start + self.size()),
        )
    }

    fn run(&self, values: &mut [W], job: Job<W>) -> Result<()> {
        Error::check_len(self.size(), values.len())?;
        self.transform.run(values, job);
        Ok(())
    }

    /// From coefficients to values, in place.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of them.
    pub fn forward(&self, values: &mut [W]) -> Result<()> {
        let (filled, needed) = (self.size(), self.size());
        self.run(values, Job::Forward { filled, needed })
    }

    /// From values to coefficients, in place. It includes the division by n.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of them.
    pub fn inverse(&self, values: &mut [W]) -> Result<()> {
        self.run(
            values,
            Job::Inverse {
                needed: self.size(),
            },
        )
    }

    /// Multiplies `values` by `factors`, term by term.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of each.
    pub fn multiply(&self, values: &mut [W], factors: &[W]) -> Result<()> {
        Error::check_len(self.size(), factors.len())?;
        self.run(values, Job::Multiply(factors))
    }

    /// Transforms a polynomial once, for many products by it.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless it has n coefficients.
    pub fn prepare(&self, coefficients: &[W]) -> Result<Prepared<W>> {
        let mut spectrum = Vec::new();
        self.run(&mut coefficients.to_vec(), Job::Prepare(&mut spectrum))?;
        Ok(Prepared {
            plan: self.clone(),
            spectrum,
        })
    }

    /// The first values of [`Plan::forward`], at a cost proportional to their number: `count`
    /// rounded up to a multiple of 128, or all n. Missing coefficients are zero.
    ///
    /// ```
    /// use bezout::ntt::Plan;
    ///
    /// let plan = Plan::<u32>::cyclic(998_244_353, 1024)?;
    /// let values = plan.forward_truncated(&[7; 600], 600)?;
    /// assert_eq!(values.len(), 640);
    /// assert_eq!(plan.inverse_truncated(&values)?[599..601], [7, 0]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if `count` or the number of coefficients exceeds n.
    pub fn forward_truncated(&self, coefficients: &[W], count: usize) -> Result<Vec<W>> {
        let (filled, needed) = (coefficients.len(), self.round_up(count)?);
        self.round_up(filled)?;
        self.run_padded(coefficients, needed, Job::Forward { filled, needed })
    }

    /// The polynomial with as many coefficients as there are `values`, whose first values they are.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] or [`Error::LengthMismatch`] unless their number is one that
    /// [`Plan::forward_truncated`] returns.
    pub fn inverse_truncated(&self, values: &[W]) -> Result<Vec<W>> {
        let needed = self.round_up(values.len())?;
        Error::check_len(needed, values.len())?;
        self.run_padded(values, needed, Job::Inverse { needed })
    }

    /// For the project's own measurements: `count` bare butterflies, on scratch of n words.
    #[doc(hidden)]
    pub fn spin(&self, scratch: &mut [W], count: usize) -> Result<()> {
        self.run(scratch, Job::Spin(count))
    }

    fn round_up(&self, count: usize) -> Result<usize> {
        let size = self.size();
        if count > size {
            return Err(Error::invalid(format!(
                "{count} values do not fit a plan of length {size}"
            )));
        }
        Ok(count.next_multiple_of(GRAIN).min(size))
    }

    fn run_padded(&self, input: &[W], needed: usize, job: Job<W>) -> Result<Vec<W>> {
        let mut values = Vec::new();
        if needed > 0 {
            (values.try_reserve_exact(self.size()))
                .map_err(|_| Error::invalid("the plan is too long for this machine's memory"))?;
            values.extend_from_slice(input);
            values.resize(self.size(), W::from_word(0));
            self.run(&mut values, job)?;
            values.truncate(needed);
        }
        Ok(values)
    }
}

impl<W: Word> Prepared<W> {
    /// Multiplies the polynomial with these coefficients by the prepared one, modulo x^n - 1 or
    /// x^n + 1 as its plan says.
    ///
    /// # Errors
    /// [`Error::LengthMismatch`] unless there are n of them.
    pub fn multiply(&self, coefficients: &mut [W]) -> Result<()> {
        self.plan.run(coefficients, Job::Convolve(&self.spectrum))
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::engine::Random;
    use crate::testing::{FOURIER_PRIMES, engines, for_each_route, naive_product, residues};
    use crate::word::Modulus;

    fn check<W: Word>(engine: &Engine, rng: &mut Random, p: u64) {
        let (log, negacyclic) = (rng.random_range(0..12), rng.random());
        let (m, len) = (Modulus::new(p), 1usize << log);
        let plan = Plan::<W>::new(p, len, negacyclic)
            .unwrap()
            .with_engine(engine);
        let words = |a: &[u64]| a.iter().map(|&x| W::from_word(x)).collect::<Vec<W>>();
        let (filled, short) = (rng.random_range(1..=len), len.min(50));
        let (mut a, mut b) = (residues(rng, p, filled), residues(rng, p, short));

        let mut expected = vec![0; len];
        for (i, c) in naive_product(p, &a, &b).into_iter().enumerate() {
            let c = if negacyclic && i >= len { m.neg(c) } else { c };
            expected[i % len] = m.add(expected[i % len], c);
        }
        let some = plan.forward_truncated(&words(&a), filled).unwrap();
        a.resize(len, 0);
        b.resize(len, 0);
        assert_eq!(
            plan.inverse_truncated(&some).unwrap(),
            words(&a[..some.len()])
        );

        let (mut x, mut y, mut z) = (words(&a), words(&b), words(&b));
        plan.prepare(&x).unwrap().multiply(&mut z).unwrap();
        assert_eq!(z, words(&expected));
        plan.forward(&mut x).unwrap();
        plan.forward(&mut y).unwrap();
        assert_eq!(x[..some.len()], some);
        for i in (0..8).map(|_| rng.random_range(0..len)) {
            let reversed = (i as u64).reverse_bits().unbounded_shr(64 - log);
            let exponent = if negacyclic {
                2 * reversed + 1
            } else {
                reversed
            };
            let point = m.pow(plan.root().into(), exponent);
            assert_eq!(
                x[i].into(),
                a.iter().rev().fold(0, |v, &c| m.mul_add(v, point, c))
            );
        }
        plan.multiply(&mut x, &y).unwrap();
        plan.inverse(&mut x).unwrap();
        assert_eq!(x, words(&expected));
    }

    #[test]
    fn transforms_match_their_definitions() {
        for_each_route(150, |engine, rng| {
            let p = *FOURIER_PRIMES.choose(rng).unwrap();
            check::<u64>(engine, rng, p);
            let p = *FOURIER_PRIMES[..4].choose(rng).unwrap();
            check::<u32>(engine, rng, p);
        });
    }

    #[test]
    fn any_word_stands_for_its_residue() {
        for p in FOURIER_PRIMES {
            let plan = Plan::cyclic(p, 256).unwrap();
            let (raw, reduced) = ([u64::MAX; 256], [u64::MAX % p; 256]);
            let [mut a, mut b, mut c, mut d] = [raw, reduced, raw, reduced];
            plan.forward(&mut a).unwrap();
            plan.forward(&mut b).unwrap();
            plan.multiply(&mut c, &raw).unwrap();
            plan.multiply(&mut d, &reduced).unwrap();
            assert_eq!((a, c), (b, d));
        }
    }

    #[test]
    fn either_half_may_hold_any_word() {
        const P: u32 = 998_244_353;
        for engine in engines() {
            for (len, half) in [128, 256, 1024, 2048, 4096]
                .into_iter()
                .flat_map(|n| [(n, 0), (n, 1)])
            {
                let plan = Plan::negacyclic(P, len).unwrap().with_engine(&engine);
                let mut raw = vec![P - 1; len];
                raw[half * len / 2..][..len / 2].fill(u32::MAX);
                let reduced: Vec<_> = raw.iter().map(|x| x % P).collect();
                plan.forward(&mut raw).unwrap();
                plan.inverse(&mut raw).unwrap();
                assert_eq!(raw, reduced);
            }
        }
    }

    #[test]
    fn bad_plans_and_lengths_are_refused() {
        let too_long = Error::TransformTooLong {
            len: 16,
            prime: 17,
            longest: 8,
        };
        assert_eq!(Plan::negacyclic(17u32, 16).unwrap_err(), too_long);
        assert!(matches!(
            Plan::cyclic(1u32, 1),
            Err(Error::ModulusTooSmall { .. })
        ));
        assert!(matches!(
            Plan::cyclic(513u32, 4),
            Err(Error::NotPrime { .. })
        ));
        assert!(matches!(
            Plan::cyclic(13u32, 3),
            Err(Error::InvalidArgument { .. })
        ));
        let plan = Plan::cyclic(7681u32, 256).unwrap();
        assert!(matches!(
            plan.forward(&mut [0; 255]),
            Err(Error::LengthMismatch { .. })
        ));
        assert!(matches!(
            plan.inverse_truncated(&[0; 100]),
            Err(Error::LengthMismatch { .. })
        ));
        assert!(plan.forward_truncated(&[0; 257], 1).is_err());
        assert_eq!(
            Plan::cyclic(2u32, 1).unwrap().forward_truncated(&[3], 1),
            Ok(vec![1])
        );
    }
}
