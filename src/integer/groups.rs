//! From limbs to groups of 19 decimal digits, with no division of big numbers.
//!
//! Both halves of the limbs are converted, and the high one is multiplied by a power of B, all in
//! base 10^19 (Knuth, TAOCP, volume 2, 4.4, method 1b). A node then costs two transforms of its
//! own length. Groups, like limbs, run from the least significant.

use super::both;
use super::limbs::{trim, with_scratch};
use crate::engine::Engine;
use crate::ntt::{Family, Frame, Residues, Shape, Sink, Spectrum, bound};
use crate::simd::{Simd, dispatch, vectorized};
use crate::word::{Modulus, wide};

/// The number of digits in a group, the most that always fit in a limb.
pub(super) const GROUP: usize = 19;
pub(super) const BASE: u64 = 10u64.pow(GROUP as u32);
const DIVIDER: Modulus = Modulus::new(BASE);

/// The limbs of a leaf, and its groups: a power of two, so that products fill their transforms.
const LEAF_LIMBS: usize = 63;
const LEAF_GROUPS: usize = 64;

/// `POWERS[k][i]` is group k of B^i. It is 0 if i + 1 < k.
static POWERS: [[u64; LEAF_LIMBS + 1]; LEAF_GROUPS] = {
    let mut table = [[0; LEAF_LIMBS + 1]; LEAF_GROUPS];
    table[0][0] = 1;
    let mut i = 0;
    while i < LEAF_LIMBS {
        let (mut k, mut carry) = (0, 0);
        while k < LEAF_GROUPS {
            let sum = ((table[k][i] as u128) << 64) + carry;
            (table[k][i + 1], carry) = ((sum % BASE as u128) as u64, sum / BASE as u128);
            k += 1;
        }
        i += 1;
    }
    table
};

/// The number of groups that [`to_groups`] writes.
pub(super) fn group_count(limbs: usize) -> usize {
    limbs + limbs.div_ceil(LEAF_LIMBS)
}

/// Fills `out`, of [`group_count`] groups, with the value of `a`.
pub(super) fn to_groups(engine: &Engine, out: &mut [u64], a: &[u64]) {
    let mut powers = Vec::new();
    if a.len() > LEAF_LIMBS {
        let first = POWERS.iter().map(|row| row[LEAF_LIMBS]).collect();
        powers.push(Power::new(engine, first, a.len()));
        // The last power splits the number in up to four, which costs about what one more would,
        // and keeps the transforms short.
        while 2 * (LEAF_LIMBS << powers.len()) < a.len() {
            let square = powers[powers.len() - 1].square(engine);
            powers.push(Power::new(engine, square, a.len()));
        }
    }
    convert(engine, out, a, &powers);
}

/// `powers[i]` is B^(`LEAF_LIMBS` · 2^i).
fn convert(engine: &Engine, out: &mut [u64], a: &[u64], powers: &[Power]) {
    let Some((power, lower)) = powers.split_last() else {
        return add_columns(out, |k, _| {
            let first = k.saturating_sub(1);
            dot(0, a[first..].iter().zip(&POWERS[k][first..]))
        });
    };
    let (limbs, groups) = (LEAF_LIMBS << lower.len(), LEAF_GROUPS << lower.len());
    if a.len() <= limbs {
        return convert(engine, out, a, lower);
    }
    let (low, high) = out.split_at_mut(groups);
    both(
        engine,
        a.len(),
        || convert(engine, low, &a[..limbs], lower),
        || convert(engine, high, &a[limbs..], powers),
    );
    for start in (0..out.len() - groups).step_by(groups) {
        let end = out.len().min(start + 2 * groups);
        power.join(engine, &mut out[start..end], groups);
    }
}

/// `start` plus a sum of products, as its low 128 bits and the rest.
#[inline(always)]
fn dot<'a>(start: u64, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> (u128, u64) {
    pairs.fold((start.into(), 0), |(sum, top), (&x, &y)| {
        let (sum, overflow) = sum.overflowing_add(wide(x, y));
        (sum, top + u64::from(overflow))
    })
}

/// Replaces the groups of `out` by the sum of columns, each made from its index and its old group.
#[inline(always)]
fn add_columns(out: &mut [u64], column: impl Fn(usize, u64) -> (u128, u64)) {
    let mut carry = 0;
    for (k, group) in out.iter_mut().enumerate() {
        let (sum, top) = column(k, *group);
        let (sum, overflow) = sum.overflowing_add(carry);
        let (high, rest) = DIVIDER.div_rem(u128::from(top + u64::from(overflow)) << 64 | sum >> 64);
        let (low, rest) = DIVIDER.div_rem(u128::from(rest) << 64 | u128::from(sum as u64));
        (*group, carry) = (rest, u128::from(high) << 64 | u128::from(low));
    }
}

/// out += a · b, where the result fits.
fn add_schoolbook(out: &mut [u64], a: &[u64], b: &[u64]) {
    add_columns(out, |k, old| {
        let (a, b) = (
            &a[(k + 1).saturating_sub(b.len()).min(a.len())..],
            &b[..b.len().min(k + 1)],
        );
        dot(old, a.iter().zip(b.iter().rev()))
    });
}

/// A power of B in groups, transformed if it is long.
struct Power {
    groups: Vec<u64>,
    image: Option<(Frame<'static>, Spectrum)>,
}

impl Power {
    /// Prepares a power for a number of `limbs` limbs.
    fn new(engine: &Engine, groups: Vec<u64>, limbs: usize) -> Self {
        let (len, cutoff) = (groups.len(), engine.cutoffs().integer.decimal_transform);
        let image = (len.min(limbs.saturating_sub(len)) >= cutoff).then(|| {
            let shape = Shape::Linear(len + len.next_power_of_two() - 1);
            let family = Family::shared(bound(len, BASE - 1, BASE - 1), shape.longest());
            let frame = Frame::new(engine.token(), family, shape, BASE - 1).with_threads(engine);
            (frame, frame.spectrum(&groups))
        });
        Self { groups, image }
    }

    fn square(&self, engine: &Engine) -> Vec<u64> {
        let len = 2 * self.groups.len();
        let mut square = vec![0; len];
        match &self.image {
            Some((frame, spectrum)) => {
                let residues = frame.sum_of_products(&[[spectrum; 2]]);
                add_residues(engine, &mut square, *frame, &residues, len - 1);
            }
            None => add_schoolbook(&mut square, &self.groups, &self.groups),
        }
        trim(&mut square);
        square
    }

    /// Replaces the two numbers in `out`, below and above `at`, by low + high · self. The power has
    /// between `at` / 2 and `at` groups, and the result fits.
    fn join(&self, engine: &Engine, out: &mut [u64], at: usize) {
        let len = out.len() - at;
        match &self.image {
            Some((frame, spectrum)) if len >= engine.cutoffs().integer.decimal_transform => {
                let residues = frame.times(&out[at..], spectrum);
                out[at..].fill(0);
                add_residues(engine, out, *frame, &residues, len + self.groups.len() - 1);
            }
            _ => with_scratch(len, |high| {
                high.copy_from_slice(&out[at..]);
                out[at..].fill(0);
                add_schoolbook(out, high, &self.groups);
            }),
        }
    }
}

/// Adds to `out` a convolution of `columns` coefficients, where the result fits.
fn add_residues(
    engine: &Engine,
    out: &mut [u64],
    frame: Frame,
    residues: &Residues,
    columns: usize,
) {
    dispatch!(engine.token(), |s| match residues.count() {
        3 => Carries::<3>::new(out, frame.family()).drain(s, residues, columns),
        _ => Carries::<4>::new(out, frame.family()).drain(s, residues, columns),
    });
}

/// Turns the mixed-radix digits of coefficients into groups.
struct Carries<'a, const K: usize> {
    out: &'a mut [u64],
    /// The groups of the product of the first i primes.
    radices: [[u64; K]; K],
    /// What earlier coefficients add to the next groups. All stay below 2^117.
    pending: [u128; K],
    carry: u64,
}

impl<'a, const K: usize> Carries<'a, K> {
    fn new(out: &'a mut [u64], family: &Family) -> Self {
        let mut radices = [[0; K]; K];
        radices[0][0] = 1;
        for i in 1..K {
            let (before, prime) = (radices[i - 1], family.prime(i - 1));
            add_columns(&mut radices[i], |k, _| (wide(before[k], prime), 0));
        }
        Self {
            out,
            radices,
            pending: [0; K],
            carry: 0,
        }
    }

    fn drain<S: Simd>(mut self, s: S, residues: &Residues, columns: usize) {
        vectorized!(s, {
            residues.drain::<S, K>(s, 0..columns, &mut (s, &mut self));
            for group in std::mem::take(&mut self.out) {
                self.push(group, [0; K]);
            }
        });
    }

    #[inline(always)]
    fn push(&mut self, group: &mut u64, digits: [u64; K]) {
        let mut sums = [0; K];
        sums[..K - 2].copy_from_slice(&self.pending[..K - 2]);
        for (i, (&digit, radix)) in digits.iter().zip(&self.radices).enumerate() {
            (sums.iter_mut().zip(&radix[..i])).for_each(|(sum, &x)| *sum += wide(digit, x));
        }
        self.pending[..K - 2].copy_from_slice(&sums[1..K - 1]);
        // The carry joins after the division, so that successive divisions overlap.
        let (quotient, rest) = DIVIDER.div_rem(sums[0] + u128::from(digits[0] + *group));
        let (sum, over) = (rest + self.carry, rest + self.carry >= BASE);
        (*group, self.carry) = (sum.min(sum.wrapping_sub(BASE)), quotient + u64::from(over));
    }
}

impl<S: Simd, const K: usize> Sink<S, K> for (S, &mut Carries<'_, K>) {
    #[inline(always)]
    fn take(&mut self, digits: [S::V; K], count: usize) {
        let (s, carries) = self;
        let mut lanes = [s.to_array(digits[0]); K];
        for i in 1..K {
            lanes[i] = s.to_array(digits[i]);
        }
        let (out, rest) = std::mem::take(&mut carries.out).split_at_mut(count.min(S::LANES));
        carries.out = rest;
        for (lane, group) in out.iter_mut().enumerate() {
            carries.push(group, std::array::from_fn(|i| lanes[i][lane]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{for_each_route, residues};

    #[test]
    fn three_and_four_primes_agree_with_the_schoolbook() {
        for_each_route(8, |engine, rng| {
            let [a, b, low] = [150, 99, 120].map(|len| residues(rng, BASE, len));
            let mut expected = [low, vec![0; 130]].concat();
            let before = expected.clone();
            add_schoolbook(&mut expected, &a, &b);
            for (terms, primes) in [(99, 3), (1 << 30, 4)] {
                let family = Family::shared(bound(terms, BASE - 1, BASE - 1), 256);
                let frame = Frame::new(engine.token(), family, Shape::Linear(248), BASE - 1);
                let mut out = before.clone();
                add_residues(engine, &mut out, frame, &frame.product(&a, &b), 248);
                assert_eq!((family.count(), &out), (primes, &expected));
            }
        });
    }
}
