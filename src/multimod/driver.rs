//! The one driver of multi-modular algorithms: it draws primes, computes the images in parallel,
//! drops the unlucky ones, and rebuilds integers from the rest.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::bounds::{Estimate, height_bits};
use super::{Basis, supply};
use crate::engine::Engine;
use crate::ntt::Convolver;

/// An answer modulo one prime.
pub(crate) struct Image {
    /// Images of more than the least rank are unlucky: for a gcd, the rank is its degree. Those of
    /// one rank have equally many values.
    pub(crate) rank: usize,
    pub(crate) values: Vec<u64>,
}

/// The lucky images of one problem so far.
pub(crate) struct Images<'a, F, const N: usize> {
    engine: &'a Engine,
    inputs: [&'a [BigInt]; N],
    /// From the inputs' residues to the image, or `None` for a prime that is of no use.
    solve: F,
    /// How many primes have been tried.
    drawn: usize,
    rank: usize,
    primes: Vec<u64>,
    /// One row of values for each of `primes`.
    rows: Vec<u64>,
    /// At most the product of `primes`.
    modulus: Estimate<false>,
}

/// Reconstructed values are worth checking once they are this many bits short of the modulus.
const MARGIN: u64 = 4;

/// A batch of primes holds about this many residues of the inputs, at most.
const BATCH_WORDS: usize = 1 << 24;

impl<'a, F, const N: usize> Images<'a, F, N>
where
    F: Fn(Convolver, [&[u64]; N]) -> Option<Image> + Sync,
{
    /// All but finitely many primes must be lucky.
    pub(crate) fn new(engine: &'a Engine, inputs: [&'a [BigInt]; N], solve: F) -> Self {
        let (primes, rows, modulus) = (Vec::new(), Vec::new(), Estimate::ONE);
        Self {
            engine,
            inputs,
            solve,
            drawn: 0,
            rank: usize::MAX,
            primes,
            rows,
            modulus,
        }
    }

    /// The least rank seen.
    pub(crate) fn rank(&self) -> usize {
        self.rank
    }

    /// Whether the images tell apart all integers below 2^`bits` in absolute value.
    pub(crate) fn cover(&self, bits: u64) -> bool {
        self.modulus.bits() >= bits + 2
    }

    /// Draws primes until the images cover `bits`, or one has rank 0, which nothing can beat.
    pub(crate) fn reach(&mut self, bits: u64) {
        let words = self
            .inputs
            .iter()
            .map(|input| input.len())
            .sum::<usize>()
            .max(1);
        while !self.cover(bits) && self.rank > 0 {
            let wanted =
                (bits + 2 - self.modulus.bits()).div_ceil(u64::from(supply::PRIME_BITS) + 1);
            self.draw((wanted as usize).min((BATCH_WORDS / words).max(16)), words);
        }
    }

    fn draw(&mut self, count: usize, words: usize) {
        let (engine, first) = (self.engine, self.drawn);
        self.drawn += count;
        // The first primes have a basis ready, and a few spare rows cost less than a new one.
        let (basis, spare) = match 4 * first <= count + 4 && !engine.has_tiny_primes() {
            true => (Basis::supplied(engine, self.drawn), first),
            false => (
                Basis::of_primes(engine, &supply::drawn_by(engine, first..self.drawn)),
                0,
            ),
        };
        let (primes, residues) = (
            &basis.moduli()[spare..],
            self.inputs.map(|input| basis.reduce(input)),
        );
        let image = |i: usize| {
            let row = |k: usize| {
                &residues[k][(spare + i) * self.inputs[k].len()..][..self.inputs[k].len()]
            };
            (self.solve)(
                supply::convolver(engine, first + i, primes[i]),
                std::array::from_fn(row),
            )
        };
        let is_long = count > 1 && count * words >= engine.cutoffs().poly.parallel_images;
        let images: Vec<_> = match is_long && rayon::current_num_threads() > 1 {
            true => (0..count).into_par_iter().map(image).collect(),
            false => (0..count).map(image).collect(),
        };
        for (image, &prime) in images.into_iter().zip(primes) {
            let Some(Image { rank, values }) = image.filter(|image| image.rank <= self.rank) else {
                continue;
            };
            if rank < self.rank {
                (self.rank, self.modulus, self.rows) = (rank, Estimate::ONE, values);
                self.primes.clear();
            } else {
                self.rows.extend(values);
            }
            self.primes.push(prime);
            self.modulus = self.modulus.times(prime, 0);
        }
    }

    /// The integers of least absolute value that have the lucky images.
    pub(crate) fn values(&self) -> Vec<BigInt> {
        let basis = match self.primes.len() == self.drawn && !self.engine.has_tiny_primes() {
            true => Basis::supplied(self.engine, self.drawn),
            false => Basis::of_primes(self.engine, &self.primes),
        };
        (basis.reconstruct(&self.rows)).expect("each prime has one row of residues")
    }

    /// Looks for the values, which are guessed to have about `guess` bits, and returns what
    /// `certify` makes of them. It sees each reconstruction that is clearly smaller than the
    /// modulus, and must accept the true one. `bound` is a proven number of bits for the values of
    /// a rank, if that rank is the true one. Returns `None` once an image has rank 0.
    pub(crate) fn search<T>(
        &mut self,
        guess: u64,
        bound: impl Fn(usize) -> u64,
        mut certify: impl FnMut(Vec<BigInt>) -> Option<T>,
    ) -> Option<T> {
        self.reach(guess + MARGIN);
        while self.rank > 0 {
            let (values, known) = (self.values(), self.modulus.bits());
            let is_small = self.cover(height_bits(&values) + MARGIN);
            if let Some(answer) = is_small.then(|| certify(values)).flatten() {
                return Some(answer);
            }
            // Half as many primes again, but no more than the bound needs. Past the bound, every
            // prime so far was unlucky, and one lucky prime will show it.
            let enough = bound(self.rank) + MARGIN;
            self.reach(if self.cover(enough) {
                known + known / 8
            } else {
                enough.min(known + known / 2)
            });
        }
        None
    }
}
