//! Ways to find which local factors belong together, from congruences that true factors satisfy.
//!
//! Each keeps a set of candidates from which no true factor is ever removed. Local factors that no
//! candidate separates form a *class*, so each true factor is a product of whole classes.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::newton::Long;
use crate::lattice::Sieve;
use crate::ring::{Integers, Ring};

/// The most local factors whose subsets are listed, whatever the cutoff.
const MOST_LISTED: usize = 20;

/// The indices of the local factors in each class.
pub(super) type Classes = Vec<Vec<usize>>;

pub(super) enum Candidates<'a> {
    /// Zassenhaus, "On Hensel factorization, I" (1969), with the tests of Abbott, Shoup and
    /// Zimmermann (2000). The subsets that leave out the last of so many local factors.
    Subsets(Vec<u32>, usize),
    /// Van Hoeij, "Factoring polynomials and the knapsack problem" (2002). A lattice with the
    /// vector of zeros and ones of each true factor.
    Knapsack(Sieve<'a>, usize),
    /// The same where a true factor takes one local factor of each pair, unless it takes all. The
    /// lattice has the vector of signs that says which.
    Signs(Sieve<'a>, Vec<[usize; 2]>),
}

/// The sum over each subset, in the order of their masks.
fn subset_sums(values: &[u64]) -> Vec<u64> {
    let mut sums = Vec::with_capacity(1 << values.len());
    sums.push(0);
    for value in values {
        sums.extend_from_within(..);
        let half = sums.len() / 2;
        sums[half..]
            .iter_mut()
            .for_each(|sum: &mut u64| *sum = sum.wrapping_add(*value));
    }
    sums
}

/// Groups the numbers below `count` by a key, unless there are more than `most` groups.
fn group<K: PartialEq>(count: usize, most: usize, key: impl Fn(usize) -> K) -> Option<Classes> {
    let mut classes = Classes::new();
    for i in 0..count {
        match classes.iter().position(|class| key(class[0]) == key(i)) {
            Some(found) => classes[found].push(i),
            None if classes.len() < most => classes.push(vec![i]),
            None => return None,
        }
    }
    Some(classes)
}

fn knapsack_classes(sieve: &Sieve, count: usize) -> Option<Classes> {
    group(count, sieve.dimension(), |i| sieve.signature(i))
}

impl<'a> Candidates<'a> {
    /// `allowed` has a bit for each degree that a true factor may have.
    pub(super) fn new(
        z: &'a Integers,
        degrees: &[u64],
        allowed: &BigUint,
        pairs: Option<Vec<[usize; 2]>>,
    ) -> Self {
        let count = degrees.len();
        if count
            < z.engine()
                .cutoffs()
                .integer_factor
                .knapsack
                .min(MOST_LISTED)
        {
            let sums = (0..).zip(subset_sums(&degrees[..count - 1]));
            let masks = sums.filter_map(|(mask, degree)| allowed.bit(degree).then_some(mask));
            return Self::Subsets(masks.collect(), count);
        }
        match pairs {
            Some(pairs) => Self::Signs(Sieve::new(z, pairs.len()), pairs),
            None => Self::Knapsack(Sieve::new(z, count), count),
        }
    }

    /// About how many bits of congruences it takes to settle the classes.
    pub(super) fn appetite(&self) -> u64 {
        match self {
            Self::Subsets(_, count) => *count as u64 + 10,
            Self::Knapsack(sieve, _) | Self::Signs(sieve, _) => {
                let r = sieve.dimension() as u64;
                r * u64::from((r + 1).ilog2() / 2 + 3) + r * r / 24
            }
        }
    }

    /// Takes in that the sum of `values` over a true factor is congruent to a number below
    /// 2^`bound`, which is less than a sixteenth of the modulus. Returns whether that was news.
    pub(super) fn impose(&mut self, ring: &Long, values: &[BigInt], bound: u64) -> bool {
        // A value becomes a fraction of the modulus, cut to `bits` bits. That moves a sum by less
        // than 2^cuts, and the bound comes to less than 2^(bits - room).
        let room = (ring.modulus.bits() - 1 - bound) as usize;
        let cuts = values.len().next_power_of_two().ilog2() as usize;
        let units = (room + cuts).div_ceil(Sieve::UNIT);
        let (bits, error) = (units * Sieve::UNIT, units * Sieve::UNIT - room + 1);
        match self {
            Self::Subsets(masks, count) => {
                let listed = values[..*count - 1].iter();
                let words: Vec<_> = listed.map(|x| ring.word_fraction(x)).collect();
                let (half, before) = (words.len() / 2, masks.len());
                let [low, high] = [&words[..half], &words[half..]].map(subset_sums);
                let tolerance = 2 << cuts.max(64usize.saturating_sub(room));
                masks.retain(|&mask| {
                    let sum =
                        low[mask as usize % low.len()].wrapping_add(high[mask as usize >> half]);
                    sum.cast_signed().unsigned_abs() <= tolerance
                });
                masks.len() < before
            }
            Self::Knapsack(sieve, count) => {
                let weights: Vec<_> = values.iter().map(|x| ring.fraction(x, bits)).collect();
                sieve.impose(&weights, units, error, |sieve| {
                    knapsack_classes(sieve, *count).is_some()
                })
            }
            Self::Signs(sieve, pairs) => {
                // The sum with signs is that over one true factor less that over the other.
                let weight = |&[i, j]: &[usize; 2]| ring.fraction(&(&values[i] - &values[j]), bits);
                let weights: Vec<_> = pairs.iter().map(weight).collect();
                sieve.impose(&weights, units, error + 1, |sieve| sieve.dimension() <= 1)
            }
        }
    }

    /// The classes, once the candidates are few enough that each class may be a true factor.
    pub(super) fn classes(&self) -> Option<Classes> {
        match self {
            Self::Subsets(masks, count) => {
                // Each local factor's class, as a mask.
                let mut meets = vec![u32::MAX; *count];
                for mask in masks {
                    for (i, meet) in meets.iter_mut().enumerate() {
                        *meet &= if mask >> i & 1 == 1 { *mask } else { !mask };
                    }
                }
                group(*count, masks.len().ilog2() as usize + 1, |i| meets[i])
            }
            Self::Knapsack(sieve, count) => knapsack_classes(sieve, *count),
            Self::Signs(sieve, _) if sieve.dimension() > 1 => None,
            Self::Signs(sieve, pairs) => {
                let row = (0..pairs.len() * sieve.dimension()).map(|i| sieve.entry(0, i));
                let row: Vec<_> = row.collect();
                if row.is_empty() || row.iter().any(|x| x.bits() != 1) {
                    return Some(vec![pairs.concat()]);
                }
                let side = |flip: bool| {
                    let sides = row
                        .iter()
                        .map(|x| usize::from((x + 1u32).is_zero() == flip));
                    pairs
                        .iter()
                        .zip(sides)
                        .map(|(pair, side)| pair[side])
                        .collect()
                };
                Some(vec![side(false), side(true)])
            }
        }
    }
}
