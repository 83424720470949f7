//! The 2^(s-1) polynomials that share a leading coefficient A = q_1 ⋯ q_s, and their relations.

use std::collections::HashSet;

use rand::RngExt;

use super::base::Base;
use super::relations::{FIRST_PRIME, Relation, SIGN, TWO};
use super::strike::{BLOCK, Field, GROUP, divisors, scan, shift, strike, strike_once};
use super::wide::Wide;
use crate::engine::{Engine, Random};
use crate::simd::{Vector, dispatch, vectorized};
use crate::tasks::checkpoint;
use crate::word::{self, Modulus};

/// Draws distinct leading coefficients near the best size, as indices of primes.
pub(super) struct Chooser<'a> {
    base: &'a Base,
    random: Random,
    target: f64,
    count: usize,
    /// All primes but the last are drawn within `spread` places of `centre`.
    centre: usize,
    spread: usize,
    used: HashSet<Vec<usize>>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(base: &'a Base, random: Random) -> Self {
        let target = base.scale / (base.plan.len / 2) as f64;
        let largest = f64::from(base.primes[base.primes.len() / 2]).min(3000.0);
        let count = (target.log(largest).ceil() as usize).max(2);
        let size = target.powf(1.0 / count as f64);
        Self {
            centre: base.primes.partition_point(|&p| f64::from(p) < size),
            spread: 2 * count + 2,
            used: HashSet::new(),
            base,
            random,
            target,
            count,
        }
    }

    /// Widens the choice whenever a draw fails, and gives up once that has long ceased to help.
    pub(super) fn next(&mut self) -> Option<Vec<usize>> {
        let primes = &self.base.primes;
        for failures in 1..64 * primes.len() {
            self.spread += usize::from(failures % 8 == 0);
            let range = self.centre.saturating_sub(self.spread)
                ..primes.len().min(self.centre + self.spread);
            let draws = (1..self.count).map(|_| self.random.random_range(range.clone()));
            let mut lead: Vec<usize> = draws.collect();
            let rest = (lead.iter()).fold(self.target, |rest, &i| rest / f64::from(primes[i]));
            let last = primes.partition_point(|&p| f64::from(p) < rest);
            lead.push(last.saturating_sub(self.random.random_range(0..2 + failures / 64)));
            lead.sort_unstable();
            let is_usable = |&i: &usize| self.base.roots.get(i).is_some_and(|&root| root > 0);
            if lead.is_sorted_by(|a, b| a < b)
                && lead.iter().all(is_usable)
                && self.used.insert(lead.clone())
            {
                return Some(lead);
            }
        }
        None
    }
}

pub(super) struct Family<'a> {
    engine: &'a Engine,
    base: &'a Base,
    lead: Vec<usize>,
    a: Wide,
    a_inverse: Wide,
    /// The B_j = γ_j · A/q_j, whose signed sums are the B. Only the first is odd.
    parts: Vec<Wide>,
    b: Wide,
    /// The positions x + len/2 at which each prime divides g(x); nonsense for the primes of A.
    roots: [Vec<u32>; 2],
    /// The B_j / A modulo each prime, for one j after another.
    steps: Vec<u32>,
    logs: Vec<u8>,
    /// The sum of logarithms that makes a candidate.
    threshold: u8,
    hits: Vec<u32>,
    columns: Vec<u32>,
}

impl<'a> Family<'a> {
    pub(super) fn new(engine: &'a Engine, base: &'a Base, lead: Vec<usize>) -> Self {
        let primes: Vec<u64> = lead.iter().map(|&i| base.primes[i].into()).collect();
        let product = |a: Wide, &q: &u64| a.mul(Wide::from(q as i64));
        let (mut gammas, mut parts, mut logs) = (Vec::new(), Vec::new(), base.logs.clone());
        for (&i, &q) in lead.iter().zip(&primes) {
            let (m, others) = (Modulus::new(q), || primes.iter().filter(|&&p| p != q));
            let inverse = m.inv(others().fold(1, |a, &p| m.mul(a, p)));
            let gamma = m.mul(inverse.expect("the primes differ"), base.roots[i].into());
            let has_parity = (gamma % 2 == 1) == parts.is_empty();
            let gamma = if has_parity { gamma } else { q - gamma };
            gammas.push(gamma as f64);
            parts.push(others().fold(Wide::from(gamma as i64), product));
            logs[i] = 0;
        }
        let (a, count) = (primes.iter().fold(1.into(), product), base.primes.len());
        let largest = base.scale * (base.plan.len / 4) as f64;
        let threshold = (largest / base.cofactor as f64).log2() - base.plan.slack;
        let mut family = Self {
            b: (parts.iter()).fold(0.into(), |b: Wide, &part| b.add_mul(part, 1.into())),
            a_inverse: a.inverse(),
            roots: [vec![0; count], vec![0; count]],
            steps: vec![0; count * lead.len()],
            threshold: threshold.clamp(8.0, 127.0) as u8,
            hits: Vec::new(),
            columns: Vec::new(),
            engine,
            base,
            lead,
            a,
            parts,
            logs,
        };
        dispatch!(engine.token(), |s| family.find_roots(s, &gammas));
        family
    }

    /// The roots (±√kn - B) / 2A, and the steps γ_j / q_j, from one inversion for each prime.
    fn find_roots(&mut self, s: impl Vector, gammas: &[f64]) {
        let (base, count) = (self.base, self.base.primes.len());
        let factors: Vec<f64> = self.lead.iter().map(|&i| base.primes[i].into()).collect();
        let mut prefixes = vec![[0.0; GROUP]; factors.len()];
        let groups = (base.primes.as_chunks().0.iter()).zip(base.roots.as_chunks().0);
        vectorized!(s, {
            for (group, (primes, roots)) in groups.enumerate() {
                let (f, at, mut product) = (Field::new(primes), group * GROUP, [1.0; GROUP]);
                for ((prefix, &q), &gamma) in prefixes.iter_mut().zip(&factors).zip(gammas) {
                    *prefix = f.mul(product, [gamma; GROUP]);
                    product = f.mul(product, [q; GROUP]);
                }
                let inverse = f.inverse(f.mul(product, [2.0; GROUP]), primes);
                let (mut suffix, mut middle) = (inverse, [(base.plan.len / 2) as f64; GROUP]);
                for j in (0..factors.len()).rev() {
                    let half = f.mul(prefixes[j], suffix);
                    f.store(&mut self.steps[j * count + at..], f.mul(half, [2.0; GROUP]));
                    middle = f.mul_add(half, [-1.0; GROUP], middle);
                    suffix = f.mul(suffix, [factors[j]; GROUP]);
                }
                let offset = f.mul(Field::lift(roots), inverse);
                for (out, sign) in self.roots.iter_mut().zip([1.0, -1.0]) {
                    f.store(&mut out[at..], f.mul_add(offset, [sign; GROUP], middle));
                }
            }
        })
    }

    /// Sieves each polynomial, in the order of Gray's code.
    pub(super) fn relations(mut self) -> Vec<Relation> {
        let (base, token, count) = (self.base, self.engine.token(), self.base.primes.len());
        let (mut sieve, mut moving) = (vec![0; base.plan.len / 8], [Vec::new(), Vec::new()]);
        let (mut found, mut candidates) = (Vec::new(), Vec::new());
        for index in 0..1u32 << (self.lead.len() - 1) {
            checkpoint(base.plan.len);
            if index > 0 {
                let j = index.trailing_zeros() as usize + 1;
                let (up, steps) = (index >> j & 1 == 0, &self.steps[j * count..]);
                self.b = (self.b).add_mul(self.parts[j], Wide::from(if up { -2 } else { 2 }));
                for roots in &mut self.roots {
                    dispatch!(token, |s| shift(s, roots, steps, &base.primes, up));
                }
            }
            self.sieve(bytemuck::cast_slice_mut(&mut sieve), &mut moving);
            dispatch!(token, |s| scan(s, &sieve, &mut candidates));
            let bytes: &[u8] = bytemuck::cast_slice(&sieve);
            let examined = |x: u32| self.examine(x, bytes[x as usize] - 128);
            found.extend(candidates.drain(..).filter_map(examined));
        }
        found
    }

    /// Leaves 128 more than the sum of logarithms, less the threshold, in each byte.
    fn sieve(&self, sieve: &mut [u8], moving: &mut [Vec<u32>; 2]) {
        let (primes, start, len) = (&self.base.primes, self.base.plan.skipped, sieve.len());
        let below = |bound: usize| primes.partition_point(|&p| (p as usize) < bound).max(start);
        let (short, long) = (below(if len > BLOCK { BLOCK / 4 } else { 0 }), below(len));
        for (moving, roots) in moving.iter_mut().zip(&self.roots) {
            moving.clear();
            moving.extend(&roots[start..short]);
        }
        for block in sieve.chunks_mut(BLOCK) {
            block.fill(128 - self.threshold);
            let (primes, strides) = (&primes[start..], &self.base.strides[start..]);
            strike(block, primes, &self.logs[start..], [&moving[0], &moving[1]]);
            for roots in &mut *moving {
                dispatch!(self.engine.token(), |s| shift(
                    s, roots, strides, primes, false
                ));
            }
        }
        let roots = self.roots.each_ref().map(|roots| &roots[short..long]);
        strike(sieve, &primes[short..], &self.logs[short..], roots);
        for roots in &self.roots {
            strike_once(sieve, &self.logs[long..], &roots[long..]);
        }
    }

    /// Divides by the primes of these groups that have a root at x. Returns their logarithms, as far
    /// as the sieve has counted them.
    fn divide(&mut self, value: &mut Wide, x: u32, groups: [usize; 2]) -> u32 {
        let (base, [left, right]) = (self.base, &self.roots);
        let columns = [&base.primes, &base.tests[0], &base.tests[1], left, right].map(|c| &c[..]);
        let long = (base.primes).partition_point(|&p| (p as usize) < base.plan.len);
        let groups = [groups[0], long.div_ceil(GROUP), groups[1]];
        dispatch!(self.engine.token(), |s| divisors(
            s,
            columns,
            groups,
            x,
            &mut self.hits
        ));
        let mut counted = 0;
        for at in 0..self.hits.len() {
            let i = self.hits[at] as usize;
            self.divide_by(value, i);
            counted += u32::from(self.logs[i]) * u32::from(i >= base.plan.skipped);
        }
        counted
    }

    #[inline(always)]
    fn divide_by(&mut self, value: &mut Wide, i: usize) {
        let (p, inverse) = (self.base.primes[i].into(), self.base.inverses[i]);
        while let Some(quotient) = value.divided(p, inverse) {
            *value = quotient;
            self.columns.push(FIRST_PRIME + i as u32);
        }
    }

    /// The relation at a position whose sum passed the threshold by `excess`, if there is one.
    fn examine(&mut self, x: u32, excess: u8) -> Option<Relation> {
        let base = self.base;
        let root = (self.b).add_mul(self.a, Wide::from(2 * i64::from(x) - base.plan.len as i64));
        let (is_negative, value) =
            (base.negated.add_mul(root, root).mul(self.a_inverse)).split_sign();
        let (mut value, twos) = value.odd_part()?;
        self.columns.clear();
        // With the skipped primes out, the sum tells closely what would be left.
        let small = base.plan.skipped.div_ceil(GROUP);
        let counted = self.divide(&mut value, x, [0, small]);
        let sum = u32::from(self.threshold) + u32::from(excess);
        if value.bits() + counted > sum + base.cofactor.ilog2() + 2 {
            return None;
        }
        self.divide(&mut value, x, [small, base.primes.len() / GROUP]);
        (0..self.lead.len()).for_each(|j| self.divide_by(&mut value, self.lead[j]));
        let large = large_primes(base, value.to_word()?)?;
        let columns = &mut self.columns;
        columns.extend(self.lead.iter().map(|&i| FIRST_PRIME + i as u32));
        columns.extend(std::iter::repeat_n(TWO, twos as usize));
        columns.extend(is_negative.then_some(SIGN));
        Some(Relation {
            root: root.split_sign().1,
            columns: columns.clone(),
            large,
        })
    }
}

/// A cofactor as two numbers that are each 1 or a large prime.
fn large_primes(base: &Base, cofactor: u64) -> Option<[u32; 2]> {
    let largest = u64::from(*base.primes.last()?);
    if cofactor <= base.large {
        return Some([1, cofactor as u32]);
    }
    if cofactor > base.cofactor || cofactor < largest * largest || word::is_prime(cofactor) {
        return None;
    }
    match word::prime_powers(cofactor)[..] {
        [(p, 1), (q, 1)] if q <= base.large => Some([p as u32, q as u32]),
        _ => None,
    }
}
