//! The choice of a prime, and the factors modulo it.
//!
//! The degree of a true factor is a sum of local degrees at every prime: Musser, "On the efficiency
//! of a polynomial irreducibility test" (1978). Another prime is tried only while that is cheap
//! beside the recombination that it may spare.

use num_bigint::{BigInt, BigUint};

use crate::engine::Engine;
use crate::error::Result;
use crate::factor::setting::Setting;
use crate::poly::derivative;
use crate::ring::{Ring, Zn};
use crate::word::is_prime;

/// f over its leading coefficient, modulo a word.
pub(super) fn monic_image(ring: &Zn, f: &[BigInt]) -> Result<Vec<u64>> {
    let mut image: Vec<_> = f.iter().map(|x| ring.element(x)).collect();
    let unit = ring.inv(&image[f.len() - 1])?;
    ring.scale_assign(&mut image, &unit);
    Ok(image)
}

/// The primes that are 1 modulo a step, from some point up.
pub(super) struct Primes<'a> {
    engine: &'a Engine,
    last: u64,
    step: u64,
}

impl<'a> Primes<'a> {
    /// Those above about `first`.
    pub(super) fn new(engine: &'a Engine, first: u64, step: u64) -> Self {
        let last = if engine.has_tiny_primes() {
            1
        } else {
            first / step * step + 1
        };
        Self { engine, last, step }
    }

    pub(super) fn next_prime(&mut self) -> u64 {
        self.last += self.step;
        while !is_prime(self.last) {
            self.last += self.step;
        }
        self.last
    }

    /// The monic image of a squarefree f at the next prime that keeps it squarefree, and divides
    /// neither of its ends.
    pub(super) fn next_image(&mut self, f: &[BigInt]) -> Result<(Zn, Vec<u64>)> {
        loop {
            let ring = Zn::with_engine(self.next_prime(), self.engine)?;
            if ring.element(&f[0]) == 0 || ring.element(&f[f.len() - 1]) == 0 {
                continue;
            }
            let image = monic_image(&ring, f)?;
            let common = Setting::new(&ring)?.gcd(&image, &derivative(&ring, &image))?;
            if common.len() == 1 {
                return Ok((ring, image));
            }
            // Many roots need a large field to keep apart.
            if self.last >> 32 == 0 {
                self.last += self.last / self.step * self.step;
            }
        }
    }
}

/// The factors modulo a prime, sorted by degree but not yet parted.
pub(super) struct Pattern {
    pub(super) ring: Zn,
    /// x^p modulo f.
    frobenius: Vec<u64>,
    /// The product of the factors of each degree.
    products: Vec<(Vec<u64>, usize)>,
}

impl Pattern {
    pub(super) fn new((ring, image): (Zn, Vec<u64>)) -> Result<Self> {
        let setting = Setting::new(&ring)?;
        let f = setting.reduction(&image);
        let frobenius = f.power_of_x(&setting.q);
        let products = setting.distinct_degree(&f, &frobenius)?;
        Ok(Self {
            ring,
            frobenius,
            products,
        })
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        (self.products.iter())
            .flat_map(|(product, d)| std::iter::repeat_n(*d, (product.len() - 1) / d))
    }

    pub(super) fn factors(&self) -> Result<Vec<Vec<u64>>> {
        let (mut setting, mut factors) = (Setting::new(&self.ring)?, Vec::new());
        for (product, degree) in self.products.iter().cloned() {
            factors.append(&mut setting.equal_degree(product, &self.frobenius, degree)?);
        }
        Ok(factors)
    }

    /// The time that this took, roughly, in units that make a lattice of r rows cost r³ / 7.
    fn cost(&self) -> usize {
        let mut degrees: Vec<_> = self.degrees().collect();
        degrees.sort_unstable();
        let (n, last) = (degrees.iter().sum::<usize>(), degrees.pop().unwrap_or(0));
        let reach = degrees.pop().unwrap_or(0).max(last / 2);
        100 + n * (20 + 2 * reach)
    }
}

/// The pattern with the fewest factors among those tried, and a bit for each degree that a true
/// factor may have; `None` if that shows f to be irreducible. The degree of f is at least 2, and
/// those of its factors are multiples of `unit`.
pub(super) fn choose(
    engine: &Engine,
    f: &[BigInt],
    unit: usize,
) -> Result<Option<(Pattern, BigUint)>> {
    let mut allowed = BigUint::ZERO;
    (0..f.len())
        .rev()
        .step_by(unit)
        .for_each(|d| allowed.set_bit(d as u64, true));
    // The smaller the prime, the cheaper its powers.
    let mut primes = Primes::new(engine, 2, 1);
    let (mut best, mut spent, mut most) = (None::<(usize, Pattern)>, 0, 0);
    for tried in 1.. {
        let pattern = Pattern::new(primes.next_image(f)?)?;
        allowed &= pattern
            .degrees()
            .fold(BigUint::from(1u32), |sums, d| (&sums << d) | sums);
        if allowed.count_ones() == 2 {
            return Ok(None);
        }
        spent += pattern.cost();
        let count = pattern.degrees().count();
        most = count.max(most);
        let (count, _) = match &mut best {
            Some(best) if best.0 <= count => best,
            _ => best.insert((count, pattern)),
        };
        let is_dear = 20 * (spent + spent / tried) > count.saturating_pow(3);
        // Where every prime gives the same count, the Galois group is likely to allow no other.
        if is_dear || tried > 4 + *count / 16 || (tried >= 3 && *count == most) {
            break;
        }
    }
    Ok(best.map(|(_, pattern)| (pattern, allowed)))
}
