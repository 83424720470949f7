//! Factoring a squarefree polynomial: lift, recombine, try, and lift further.
//!
//! Each true factor is a product of whole classes of local factors. So once every class is shown by
//! exact division to be a true factor, those are irreducible, at whatever precision that happens.
//! The precision starts at what the congruences are likely to need and grows geometrically. A trial
//! of the right classes succeeds at the latest near Mignotte's bound, and the congruences find those
//! classes at a precision that is polynomial in the input.

use num_bigint::{BigInt, BigUint};

use super::newton::{LEAST_ROOM, Long};
use super::recombine::{Candidates, Classes};
use super::traces::{self, Traces};
use super::tree::{self, Lifter};
use super::trial::Trial;
use super::{Primitive, local, peeling, short};
use crate::error::Result;
use crate::multimod::{height_bits, mignotte_bits};
use crate::ring::{Ring, Zn};
use crate::tasks;

/// Pairs each local factor g(x) of an even polynomial with ±g(-x), unless one is its own image.
fn mirror_pairs(ring: &Zn, factors: &[Vec<u64>]) -> Option<Vec<[usize; 2]>> {
    let mut pairs = Vec::new();
    for (i, g) in factors.iter().enumerate() {
        let mut image = g.clone();
        image
            .iter_mut()
            .rev()
            .skip(1)
            .step_by(2)
            .for_each(|c| *c = ring.neg(c));
        let j = factors
            .iter()
            .position(|h| *h == image)
            .filter(|&j| j != i)?;
        pairs.extend((i < j).then_some([i, j]));
    }
    Some(pairs)
}

/// The least precision at which the first few congruences hold `appetite` bits.
fn first_precision(bounds: &[u64], appetite: u64, count: usize) -> u64 {
    let mut sum = appetite;
    let precisions = traces::order(bounds)
        .take(count)
        .zip(1..)
        .map(|((j, _), columns)| {
            sum += bounds[j] + 4;
            (sum / columns).max(bounds[j] + LEAST_ROOM + 2)
        });
    precisions.min().expect("the degree is at least 2")
}

/// The true factors, if the classes are those and the precision shows all but the last.
fn attempt(
    f: &Primitive,
    ring: &Long,
    lifted: &[Vec<BigInt>],
    classes: &Classes,
) -> Option<Vec<Primitive>> {
    let (trial, classes) = (Trial::new(f, ring, lifted), &classes[..classes.len() - 1]);
    if !classes.iter().all(|class| trial.is_plausible(class)) {
        return None;
    }
    let is_long = tree::is_long(ring.z.engine(), f.coefficients().len());
    let mut factors = tasks::map(is_long, classes.iter().rev(), |class| {
        trial.candidate(class)
    });
    factors.push(super::divide_by_all(f, &factors)?);
    Some(factors)
}

/// The irreducible factors of a squarefree f with a constant term. If `inflation` is not 1 it is a
/// prime k, and f is g(x^k) for an irreducible g.
pub(super) fn factors(f: Primitive, inflation: usize) -> Result<Vec<Primitive>> {
    if let Some(factors) = short::factors(&f) {
        return Ok(factors.into_iter().map(|(factor, _)| factor).collect());
    }
    let n = f.coefficients().len() - 1;
    let unit = if inflation > 1 { n / inflation } else { 1 };
    let Some((pattern, allowed)) = local::choose(f.ring().engine(), f.coefficients(), unit)? else {
        return Ok(vec![f]);
    };
    // A reducible g(x²) is ±h(x)·h(-x), and those two are coprime modulo the prime.
    let local = pattern.factors()?;
    let pairs = match (inflation == 2).then(|| mirror_pairs(&pattern.ring, &local)) {
        Some(None) => return Ok(vec![f]),
        pairs => pairs.flatten(),
    };
    recombine(f, &pattern.ring, local, &allowed, pairs)
}

/// The irreducible factors of f from its local ones, given the degrees that they may have and any
/// pairs of local factors that they part.
fn recombine(
    f: Primitive,
    base: &Zn,
    local: Vec<Vec<u64>>,
    allowed: &BigUint,
    pairs: Option<Vec<[usize; 2]>>,
) -> Result<Vec<Primitive>> {
    if local.len() < 2 {
        return Ok(Vec::from_iter((local.len() == 1).then_some(f)));
    }
    let (z, coefficients) = (f.ring(), f.coefficients());
    let n = coefficients.len() - 1;
    // Only a lattice well past its cutoff costs more than lifting the rest again.
    let peels = pairs.is_none() && local.len() / 3 >= z.engine().cutoffs().integer_factor.knapsack;
    let mut unpeeled = peels.then(|| local.clone());
    let degrees: Vec<_> = local.iter().map(|g| g.len() as u64 - 1).collect();
    let degree = |class: &Vec<usize>| class.iter().map(|&i| degrees[i]).sum::<u64>();
    let mut candidates = Candidates::new(z, &degrees, allowed, pairs);
    let mut lifter = Lifter::new(z, coefficients, base, local)?;

    let bounds = traces::bounds(coefficients);
    let mut bits = first_precision(&bounds, candidates.appetite(), 3 + degrees.len() / 6);
    // Where the local factors are long, a column costs far less than a lifting.
    let mut patience = (2 * n / degrees.len()).clamp(3, 32);
    loop {
        let (ring, lifted) = lifter.lift(bits)?;
        let reached = ring.modulus.bits() - 1;
        if let Some(local) = unpeeled.take()
            && let Some((mut found, rest, is_used)) = peeling::peel(&f, &ring, &lifted)
        {
            let left = local.into_iter().zip(is_used).filter(|(_, used)| !used);
            let left = left.map(|(g, _)| g).collect();
            found.append(&mut recombine(rest, base, left, allowed, None)?);
            return Ok(found);
        }
        let mut ends = [false, true].map(|top| Traces::new(&ring, coefficients, &lifted, top));
        let (mut idle, mut tried) = (0, 0);
        bits = reached + reached / 3;
        for (j, from_top) in traces::order(&bounds) {
            if idle > patience || ring.room(bounds[j]).is_none() {
                break;
            }
            let is_news = candidates.impose(&ring, &ends[usize::from(from_top)].next(), bounds[j]);
            idle = if is_news { 0 } else { idle + 1 };
            let Some(mut classes) = candidates.classes().filter(|c| c.len() != tried) else {
                continue;
            };
            tried = classes.len();
            classes.sort_by_key(degree);
            let [.., second, _] = &classes[..] else {
                return Ok(vec![f]);
            };
            if let Some(factors) = attempt(&f, &ring, &lifted, &classes) {
                return Ok(factors);
            }
            // A factor is likely to have its share of the size of f.
            let leading = coefficients[n].bits();
            let share = (height_bits(coefficients) - leading) * degree(second) / n as u64;
            let enough = mignotte_bits(coefficients, degree(second) as usize) + 1;
            let likely = enough.min(leading + share + share / 8 + 16);
            if likely > reached {
                bits = likely;
                break;
            }
        }
        patience = n.min(2 * patience);
    }
}
