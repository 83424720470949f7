//! True factors that are one local factor or two. They are found without a lattice, whose cost is
//! cubic in the number of local factors however easy they are to place.
//!
//! One local factor that divides f is irreducible. So is a pair that does, if each of the two has
//! failed a congruence that every true factor satisfies.

use num_bigint::BigInt;

use super::newton::Long;
use super::traces::{self, Traces};
use super::trial::Trial;
use super::{Primitive, remove_divisors};

/// The most congruences that are tried.
const COLUMNS: usize = 4;

/// The sets of one or two local factors that pass the first congruences, unless they are too few
/// to shrink the lattice much, or too many to be true.
fn small_sets(f: &[BigInt], ring: &Long, lifted: &[Vec<BigInt>]) -> Option<Vec<Vec<usize>>> {
    let (bounds, count) = (traces::bounds(f), lifted.len());
    let mut ends = [false, true].map(|top| Traces::new(ring, f, lifted, top));
    let (mut columns, mut sets) = (Vec::new(), Vec::new());
    for (j, from_top) in traces::order(&bounds).take(COLUMNS) {
        let Some(room) = ring.room(bounds[j]) else {
            break;
        };
        let values = ends[usize::from(from_top)].next();
        let words: Vec<_> = values.iter().map(|x| ring.word_fraction(x)).collect();
        columns.push((words, 4 << 64usize.saturating_sub(room)));
        let passes = |set: &[usize]| {
            columns.iter().all(|(words, tolerance): &(Vec<u64>, u64)| {
                let sum = set.iter().fold(0u64, |sum, &i| sum.wrapping_add(words[i]));
                sum.cast_signed().unsigned_abs() <= *tolerance
            })
        };
        let (singles, others): (Vec<_>, Vec<_>) = (0..count).partition(|&i| passes(&[i]));
        sets = singles.into_iter().map(|i| vec![i]).collect();
        for (at, &i) in others.iter().enumerate() {
            let pairs = others[..at].iter().map(|&j| [i, j]);
            let pairs = pairs.filter(|pair| passes(pair)).map(Vec::from);
            sets.extend(pairs.take(count + 1 - sets.len()));
        }
        if 8 * sets.len() < count {
            return None;
        }
    }
    (sets.len() <= count).then_some(sets)
}

/// Some irreducible factors of f, their cofactor, and which local factors went into them; `None`
/// unless those are an eighth of all.
pub(super) fn peel(
    f: &Primitive,
    ring: &Long,
    lifted: &[Vec<BigInt>],
) -> Option<(Vec<Primitive>, Primitive, Vec<bool>)> {
    let mut sets = small_sets(f.coefficients(), ring, lifted)?;
    let trial = Trial::new(f, ring, lifted);
    sets.retain(|set| trial.is_plausible(set));
    let candidates: Vec<_> = sets.iter().map(|set| trial.candidate(set)).collect();
    let (mut rest, mut is_used) = (f.clone(), vec![false; lifted.len()]);
    let found = remove_divisors(&mut rest, candidates.clone());
    for (set, candidate) in sets.iter().zip(&candidates) {
        if found.contains(candidate) {
            set.iter().for_each(|&i| is_used[i] = true);
        }
    }
    let used = is_used.iter().filter(|&&is_used| is_used).count();
    (8 * used >= lifted.len()).then_some((found, rest, is_used))
}
