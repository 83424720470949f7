//! Convolution modulo any word: directly modulo a Fourier prime, else through as few shared primes
//! as the exact bound allows.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::explicit::Cofactors;
use super::family::{Family, MAX_PRIMES, bound};
use super::frame::{Frame, Residues, Shape};
use super::garner::Sink;
use crate::engine::Engine;
use crate::simd::{Appender, Simd, append_shared, dispatch, reserve, vectorized};
use crate::word::{Combiner, Modulus, Reducer, Vectors, Weight, Width, is_prime};

/// A modulus, with what its convolutions need, found on first use.
#[derive(Debug)]
pub(crate) struct Convolver {
    reducer: Reducer,
    engine: Engine,
    is_prime: OnceLock<bool>,
    is_cheap: OnceLock<bool>,
    own: OnceLock<Option<Arc<Family>>>,
    /// For each shared family, the weights of the mixed-radix digits, and the cofactors.
    weights: OnceLock<Box<[OnceLock<Weights>; Family::SHARED]>>,
}

type Weights = ([Weight; MAX_PRIMES], Cofactors);

/// Reduces coefficients modulo n and collects them.
struct Reduce<'a, S: Simd, const K: usize>(Combiner<S, K>, Width, Appender<'a, S>);

impl<S: Simd, const K: usize> Sink<S, K> for Reduce<'_, S, K> {
    #[inline(always)]
    fn take(&mut self, digits: [S::V; K], _: usize) {
        self.2.push(match self.1 {
            Width::Wide if K > 1 => self.0.apply_wide(digits),
            _ => self.0.apply(digits),
        });
    }
}

impl Convolver {
    pub(crate) fn new(modulus: Modulus, engine: &Engine) -> Self {
        let (engine, own, weights) = (engine.clone(), OnceLock::new(), OnceLock::new());
        Self {
            reducer: Reducer::new(modulus),
            engine,
            is_prime: OnceLock::new(),
            is_cheap: OnceLock::new(),
            own,
            weights,
        }
    }

    /// For a number known to be prime, with its own family if that is at hand.
    pub(crate) fn of_prime(prime: u64, family: Option<Arc<Family>>, engine: &Engine) -> Self {
        let own = family.map_or_else(OnceLock::new, |family| Some(family).into());
        Self {
            is_prime: true.into(),
            own,
            ..Self::new(Modulus::new(prime), engine)
        }
    }

    #[inline]
    pub(crate) fn modulus(&self) -> &Modulus {
        &self.reducer.modulus
    }

    #[inline]
    pub(crate) fn is_prime(&self) -> bool {
        *self.is_prime.get_or_init(|| is_prime(self.modulus().get()))
    }

    #[inline]
    pub(crate) fn vectors(&self) -> Vectors<'_> {
        let (token, reducer) = (self.engine.token(), &self.reducer);
        Vectors { token, reducer }
    }

    #[inline]
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    /// The frame for results whose coefficients are sums of at most `terms` products.
    #[inline]
    pub(crate) fn frame(&self, shape: Shape, terms: usize) -> Frame<'_> {
        let family = self.family(shape.longest(), terms);
        Frame::new(self.engine.token(), family, shape, self.modulus().get() - 1)
            .with_threads(&self.engine)
    }

    /// Whether a product of two operands of `len` coefficients needs only one prime.
    #[inline]
    pub(crate) fn takes_one_prime(&self, len: usize) -> bool {
        self.family(Shape::period(2 * len), len).count() == 1
    }

    /// Whether products of a few hundred coefficients need only one prime.
    #[inline]
    pub(crate) fn is_cheap(&self) -> bool {
        *self.is_cheap.get_or_init(|| self.takes_one_prime(1 << 8))
    }

    #[inline]
    fn family(&self, len: usize, terms: usize) -> &Family {
        let n = self.modulus().get();
        match self.own.get_or_init(|| Family::own(n)) {
            Some(own) if own.allows(len) => own,
            _ => Family::shared(bound(terms.max(1), n - 1, n - 1), len),
        }
    }

    /// Appends the coefficients `range` of a result from one of this modulus's frames.
    pub(crate) fn append(&self, out: &mut Vec<u64>, residues: &Residues, range: Range<usize>) {
        if residues.frame.shares(range.len()) {
            return append_shared(out, range, &|out, range| {
                self.append_run(out, residues, range)
            });
        }
        // A store across two cache lines costs more than a load does, so a long run starts on one.
        let ragged = out.as_ptr_range().end.addr().wrapping_neg() % 64 / 8;
        if ragged > 0 && range.len() >= 1000 {
            self.append_run(out, residues, range.start..range.start + ragged);
            self.append_run(out, residues, range.start + ragged..range.end);
        } else {
            self.append_run(out, residues, range);
        }
    }

    fn append_run(&self, out: &mut Vec<u64>, residues: &Residues, range: Range<usize>) {
        let family = residues.frame.family;
        let Some(index) = family.index() else {
            return residues.append_to(out, range);
        };
        let weights = self.weights.get_or_init(Box::default)[index].get_or_init(|| {
            let (mut weights, mut radix) = ([Weight::default(); MAX_PRIMES], 1);
            for (weight, prime) in weights.iter_mut().zip(&family.primes) {
                *weight = self.modulus().weight(radix);
                radix = self.modulus().mul(radix, prime.get());
            }
            (weights, Cofactors::new(family, self.modulus()))
        });
        dispatch!(self.engine.token(), |s| match family.count() {
            1 => self.reduce::<_, 1>(s, weights, out, residues, range),
            2 => self.reduce::<_, 2>(s, weights, out, residues, range),
            3 => self.reduce::<_, 3>(s, weights, out, residues, range),
            _ => self.reduce::<_, 4>(s, weights, out, residues, range),
        });
    }

    /// The coefficients `range` of such a result. In a cyclic one, the range may wrap around.
    pub(crate) fn read(&self, residues: &Residues, range: Range<usize>) -> Vec<u64> {
        let (mut out, period) = (reserve(range.len()), residues.frame.len);
        let start = range.start & (period - 1);
        let end = start + range.len();
        self.append(&mut out, residues, start..end.min(period));
        if end > period {
            self.append(&mut out, residues, 0..end - period);
        }
        out
    }

    /// The digits add up to less than 3 · 2^50: three large primes, or four roomy ones.
    fn reduce<S: Simd, const K: usize>(
        &self,
        s: S,
        (weights, cofactors): &Weights,
        out: &mut Vec<u64>,
        residues: &Residues,
        range: Range<usize>,
    ) {
        let m = self.modulus();
        if const { S::FAST_MAC } {
            vectorized!(s, {
                let combiner = Combiner::<S, K>::new(s, m, weights);
                let out = Appender::new(s, out, range.len());
                residues.drain(s, range, &mut Reduce(combiner, self.reducer.width, out));
            });
        } else if const { K <= 2 } && m.get() <= 1 << 31 {
            residues.append_modulo::<S, K, true>(s, (m, cofactors), out, range);
        } else {
            residues.append_modulo::<S, K, false>(s, (m, cofactors), out, range);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::testing::{engines, for_each_route, moduli, naive_product, residues};

    #[test]
    fn every_kind_of_product_is_exact() {
        let moduli = moduli();
        for_each_route(150, |engine, rng| {
            let n = *moduli.choose(rng).unwrap();
            let (m, longest) = (Modulus::new(n), 1 << rng.random_range(3..12));
            let convolver = Convolver::new(m, engine);
            let [a, b] = [longest, longest.min(300)].map(|longest| {
                let len = rng.random_range(1..=longest);
                residues(rng, n, len)
            });
            let expected = naive_product(n, &a, &b);
            let start = rng.random_range(0..expected.len());
            let range = start..expected.len();

            let frame = convolver.frame(Shape::Linear(expected.len()), 3 * b.len());
            let (first, second) = (frame.spectrum(&a), frame.spectrum(&b));
            let read = |residues| convolver.read(&residues, range.clone());
            assert_eq!(read(frame.product(&a, &b)), expected[start..], "modulo {n}");
            assert_eq!(read(frame.times(&b, &first)), expected[start..]);
            for count in 1..=3 {
                let sum = read(frame.sum_of_products(&vec![[&first, &second]; count]));
                assert!(
                    sum.into_iter()
                        .eq(expected[start..].iter().map(|&c| m.mul(c, count as u64)))
                );
            }

            let period = Shape::period(b.len());
            let mut wrapped = vec![0; period];
            for (i, c) in naive_product(n, &b, &b).into_iter().enumerate() {
                wrapped[i % period] = m.add(wrapped[i % period], c);
            }
            let square = convolver
                .frame(Shape::Cyclic(b.len()), b.len())
                .product(&b, &b);
            assert_eq!(convolver.read(&square, 0..period), wrapped);
        });
    }

    /// With every coefficient at n - 1, coefficient i of a product counts its terms.
    fn check_extreme(engine: &Engine, n: u64, len: usize) -> usize {
        let convolver = Convolver::new(Modulus::new(n), engine);
        let (a, b) = (vec![n - 1; len], vec![n - 1; len]);
        let frame = convolver.frame(Shape::Linear(2 * len - 1), len);
        let product = convolver.read(&frame.product(&a, &b), 0..2 * len - 1);
        let terms = (1..2 * len).map(|i| i.min(2 * len - i) as u64 % n);
        assert!(product.into_iter().eq(terms), "modulo {n}, length {len}");
        frame.family().index().unwrap_or(0)
    }

    #[test]
    fn the_next_family_takes_over_exactly_at_the_bound() {
        for engine in engines() {
            for len in [1, 100, 777] {
                for largest in Family::largest_coefficients(len) {
                    let at = check_extreme(&engine, largest + 1, len);
                    assert_eq!(check_extreme(&engine, largest + 2, len), at + 1);
                }
            }
        }
    }

    #[test]
    fn every_truncation_is_exact() {
        for engine in engines() {
            for len in (1..=66).flat_map(|i| [32 * i, 32 * i + 1]) {
                for n in [998_244_353, (1 << 48) + 1] {
                    check_extreme(&engine, n, len);
                }
            }
        }
    }

    #[test]
    fn the_largest_families_are_exact() {
        let engine = Engine::shared().unwrap();
        let used = [17, 19, 21, 22].map(|log| check_extreme(engine, u64::MAX, 1 << log));
        assert_eq!(used, [9, 10, 11, 12]);
    }
}
