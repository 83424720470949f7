//! The one driver of multi-modular algorithms: it draws primes, computes the images in parallel,
//! drops the unlucky ones, and rebuilds integers from the rest.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::One;

use super::bounds::{Estimate, height_bits};
use super::{Basis, Threads, batch, supply};
use crate::engine::Engine;
use crate::ntt::Convolver;
use crate::simd::Buffer;

/// An answer modulo one prime.
pub(crate) struct Image {
    /// Images of more than the least rank are unlucky: for a gcd, the rank is its degree. Those of
    /// one rank have equally many values. Rank 0 settles the problem, and needs none.
    pub(crate) rank: usize,
    pub(crate) values: Vec<u64>,
}

/// The lucky images of one problem so far.
pub(crate) struct Images<'a> {
    engine: &'a Engine,
    /// Draws the images modulo the primes with these numbers.
    draw: &'a dyn Fn(Range<usize>) -> Vec<(u64, Option<Image>)>,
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

/// How many primes of the supply take `modulus` to at least 2^`bits`, if none is dropped.
fn missing(modulus: Estimate<false>, bits: u64) -> usize {
    (bits + 1)
        .saturating_sub(modulus.bits())
        .div_ceil(u64::from(supply::PRIME_BITS) + 1) as usize
}

/// Gives `solve` the images of a problem, none drawn yet. `image` takes the inputs' residues to the
/// image, or to `None` for a prime that is of no use. All but finitely many primes must be lucky.
pub(crate) fn with_images<T, const N: usize>(
    engine: &Engine,
    inputs: [&[BigInt]; N],
    image: impl Fn(Convolver, [&[u64]; N]) -> Option<Image> + Sync,
    solve: impl FnOnce(&mut Images) -> T,
) -> T {
    let draw = &|numbers| batch::for_each_prime(engine, numbers, inputs, &image);
    let (primes, rows, modulus) = (Vec::new(), Vec::new(), Estimate::ONE);
    solve(&mut Images {
        engine,
        draw,
        drawn: 0,
        rank: usize::MAX,
        primes,
        rows,
        modulus,
    })
}

impl Images<'_> {
    /// Draws the first prime, and a few more if threads would be idle beside it. The inputs have
    /// `words` residues.
    pub(crate) fn begin(&mut self, words: usize) {
        let count = Threads::new(self.engine, words.saturating_mul(512))
            .count()
            .min(4);
        self.reach((count as u64 - 1) * u64::from(supply::PRIME_BITS + 1));
    }

    /// About the size of the lucky primes' product.
    pub(crate) fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// The least rank seen.
    pub(crate) fn rank(&self) -> usize {
        self.rank
    }

    /// Draws primes until the images tell apart all integers below 2^`bits` in absolute value, or
    /// one has rank 0.
    pub(crate) fn reach(&mut self, bits: u64) {
        while self.rank > 0
            && let count @ 1.. = missing(self.modulus, bits + 1)
        {
            self.drawn += count;
            for (prime, image) in (self.draw)(self.drawn - count..self.drawn) {
                match image {
                    Some(Image { rank, values }) if rank < self.rank => {
                        (self.rank, self.modulus, self.rows) = (rank, Estimate::ONE, values);
                        self.primes.clear();
                    }
                    Some(Image { rank, values }) if rank == self.rank => self.rows.extend(values),
                    _ => continue,
                }
                self.primes.push(prime);
                self.modulus = self.modulus.times(prime, 0);
            }
        }
    }

    fn basis(&self) -> Basis {
        match self.primes.len() == self.drawn {
            true => batch::basis(self.engine, 0..self.drawn),
            false => Basis::of_primes(self.engine, &self.primes),
        }
    }

    /// The integers of least absolute value whose images are the values, and their modulus.
    pub(crate) fn values(&self) -> (Vec<BigInt>, BigInt) {
        let (basis, count) = (self.basis(), self.rows.len() / self.primes.len());
        let values = basis.reconstruct_from(&self.rows, count, count);
        (values, basis.modulus().clone().into())
    }

    /// The integers of least absolute value whose images are `scale` times the values in `range`,
    /// if they are clearly smaller than the modulus. Only a certificate can accept them.
    pub(crate) fn candidate(&self, range: Range<usize>, scale: &BigInt) -> Option<Vec<BigInt>> {
        let basis = self.basis();
        let (rows, len) = (&self.rows[range.start..], range.len());
        let stride = self.rows.len() / self.primes.len();
        let values = if scale.is_one() || len == 0 {
            basis.reconstruct_from(rows, stride, len)
        } else {
            let scales = basis.reduce(std::slice::from_ref(scale));
            let mut scaled = Buffer::new(scales.len() * len);
            Threads::new(self.engine, 16 * scaled.len()).by_rows(&mut scaled, len, &|i, row| {
                row.copy_from_slice(&rows[i * stride..][..len]);
                let convolver = Convolver::of_prime(basis.moduli()[i], None, &basis.engine);
                convolver.vectors().scale(row, scales[i]);
            });
            basis.reconstruct_from(&scaled, len, len)
        };
        (missing(self.modulus, height_bits(&values) + MARGIN) == 0).then_some(values)
    }

    /// Proves an identity whose two sides agree modulo the lucky primes and differ by less than
    /// 2^`bits`, by asking whether it `holds` modulo as many other primes as it takes.
    pub(crate) fn confirm<const N: usize>(
        &self,
        bits: u64,
        inputs: [&[BigInt]; N],
        holds: impl Fn(Convolver, [&[u64]; N]) -> bool + Sync,
    ) -> bool {
        let (mut modulus, mut next) = (self.modulus, self.drawn);
        while let count @ 1.. = missing(modulus, bits) {
            for (prime, held) in
                batch::for_each_prime(self.engine, next..next + count, inputs, &holds)
            {
                if !held {
                    return false;
                }
                modulus = modulus.times(prime, 0);
            }
            next += count;
        }
        true
    }

    /// Draws more and more primes until `attempt` succeeds, or an image has rank 0. The values are
    /// guessed to have `guess` bits, and `bound` gives a proven number for a rank, if that rank is
    /// the true one. `attempt` must succeed once the true values are its candidates.
    pub(crate) fn search<T>(
        &mut self,
        guess: u64,
        bound: impl Fn(usize) -> u64,
        mut attempt: impl FnMut(&Self) -> Option<T>,
    ) -> Option<T> {
        self.reach(guess + MARGIN);
        while self.rank > 0 {
            if let Some(answer) = attempt(self) {
                return Some(answer);
            }
            // Half as many primes again, but no more than the bound needs. Past the bound, every
            // prime so far was unlucky, and one lucky prime will show it.
            let (known, enough) = (self.modulus.bits(), bound(self.rank) + MARGIN);
            self.reach(if known > enough {
                known + known / 8
            } else {
                enough.min(known + known / 2)
            });
        }
        None
    }
}
