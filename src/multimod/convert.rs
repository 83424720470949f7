//! The conversions of a basis: the matrix kernels alone, or at the leaves of a tree.

use std::ops::Range;

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;
use num_traits::Signed;

use super::leaf::Leaf;
use super::sliced::{digit_count, signed_limbs, slice};
use super::{Basis, Threads, Tree, height_bits, narrow};
use crate::integer::limbs::{bits, compare, sub};
use crate::integer::{from_signed_limbs, rem, to_limbs};
use crate::simd::{Buffer, Simd, dispatch};

/// An integer with more digits than this is divided by the modulus first.
const MOST_DIGITS: usize = 2048;

/// The integers that go through a tree together, so that a leaf's table is read once for all.
const BATCH: usize = 32;

impl Basis {
    /// Writes the residues by modulus i from `rows[i * stride]` on, and nothing else.
    pub(crate) fn reduce_into(&self, values: &[BigInt], rows: &mut [u64], stride: usize) {
        let threads = self.threads(values.len());
        dispatch!(self.engine.token(), |s| match &self.parts.tree {
            None => threads.by_tiles(rows, stride, self.moduli().len(), &|which, rows| {
                self.reduce_by_tables(s, values, which, rows, stride);
            }),
            Some(tree) => {
                for (at, values) in (0..).step_by(BATCH).zip(values.chunks(BATCH)) {
                    self.reduce_by_tree(s, tree, threads, values, &mut rows[at..], stride);
                }
            }
        });
    }

    /// The `count` integers in (-M/2, M/2] whose residues by modulus i start at `rows[i * stride]`.
    pub(crate) fn reconstruct_from(
        &self,
        rows: &[u64],
        stride: usize,
        count: usize,
    ) -> Vec<BigInt> {
        self.parts.invert();
        let rows = (rows, stride);
        self.threads(count).by_columns(count, &|range| {
            dispatch!(self.engine.token(), |s| match &self.parts.tree {
                None => self.parts.leaves[0].reconstruct(s, rows, range),
                Some(tree) => (range.clone().step_by(BATCH))
                    .map(|at| at..range.end.min(at + BATCH))
                    .flat_map(|batch| self.reconstruct_by_tree(s, tree, rows, batch))
                    .collect(),
            })
        })
    }

    fn threads(&self, count: usize) -> Threads {
        let moduli = self.moduli().len();
        // Allocating or reading an integer takes as long as some hundreds of products.
        Threads::new(
            &self.engine,
            count.saturating_mul(moduli * (moduli + 8) + 512),
        )
    }

    /// By the table on half digits where that serves, and otherwise by the one on whole digits.
    fn reduce_by_tables<S: Simd>(
        &self,
        s: S,
        values: &[BigInt],
        which: Range<usize>,
        rows: &mut [u64],
        stride: usize,
    ) {
        let Some(powers) = self.parts.leaves[0].narrow_powers::<S>(values.len()) else {
            return self.reduce_by_table(s, values, which, rows, stride);
        };
        let (mut scratch, step) = (
            Buffer::new(powers.scratch::<S>()),
            narrow::VECTORS * S::LANES,
        );
        for (at, values) in (0..).step_by(step).zip(values.chunks(step)) {
            let (height, rows) = (height_bits(values), &mut rows[at..]);
            match height <= narrow::Powers::longest(self.moduli().len()) {
                true => powers.reduce(
                    s,
                    (values, height),
                    which.clone(),
                    (rows, stride),
                    &mut scratch,
                ),
                false => self.reduce_by_table(s, values, which.clone(), rows, stride),
            }
        }
    }

    fn reduce_by_table<S: Simd>(
        &self,
        s: S,
        values: &[BigInt],
        which: Range<usize>,
        rows: &mut [u64],
        stride: usize,
    ) {
        let powers = self.parts.leaves[0].powers::<S>();
        let mut buffer = Buffer::new(0);
        for (at, values) in (0..).step_by(S::LANES).zip(values.chunks(S::LANES)) {
            let width = digit_count(values.iter().map(BigInt::bits).max().unwrap_or(0));
            if width > MOST_DIGITS {
                let modulus = self.modulus().clone().into();
                let shorter = values.iter().map(|x| rem(&self.engine, x, &modulus));
                let shorter: Vec<_> = shorter.collect();
                self.reduce_by_table(s, &shorter, which.clone(), &mut rows[at..], stride);
                continue;
            }
            if buffer.len() < width * S::LANES {
                buffer = Buffer::new(width * S::LANES);
            }
            let digits = &mut cast_slice_mut(&mut buffer)[..width];
            let signs = slice::<S, true>(s, signed_limbs(values), digits);
            let out = (&mut rows[at..], stride);
            powers.reduce(s, (digits, &signs), values.len(), which.clone(), out);
        }
    }

    fn reduce_by_tree<S: Simd>(
        &self,
        s: S,
        tree: &Tree,
        threads: Threads,
        values: &[BigInt],
        rows: &mut [u64],
        stride: usize,
    ) {
        let descend = |x: &BigInt| (x.is_negative(), tree.reduce(to_limbs(x.magnitude())));
        let remainders = threads.by_columns(values.len(), &|range| {
            values[range].iter().map(descend).collect()
        });
        let step = self.parts.leaves[0].moduli.len() * stride;
        let len = (self.moduli().len() - 1) * stride + values.len();
        threads.by_rows(&mut rows[..len], step, &|i, rows| {
            let leaf = &self.parts.leaves[i];
            if !self.parts.vectors {
                for (residue, (negative, limbs)) in rows.iter_mut().zip(&remainders) {
                    let word = limbs[i].first().copied().unwrap_or(0);
                    *residue = [word, leaf.moduli[0].neg(word)][usize::from(*negative)];
                }
                return;
            }
            let mut buffer = Buffer::new(digit_count(bits(&leaf.product)) * S::LANES);
            let digits = cast_slice_mut(&mut buffer);
            for (at, group) in (0..).step_by(S::LANES).zip(remainders.chunks(S::LANES)) {
                let numbers = (group.iter()).map(|(sign, x)| (*sign, x[i].iter().copied()));
                let signs = slice::<S, true>(s, numbers, digits);
                let (all, out) = (0..leaf.moduli.len(), (&mut rows[at..], stride));
                (leaf.powers::<S>()).reduce(s, (digits, &signs), group.len(), all, out);
            }
        });
    }

    fn reconstruct_by_tree<S: Simd>(
        &self,
        s: S,
        tree: &Tree,
        (rows, stride): (&[u64], usize),
        range: Range<usize>,
    ) -> Vec<BigInt> {
        let leaves = &self.parts.leaves;
        let mut values = vec![Vec::new(); range.len()];
        for (i, leaf) in leaves.iter().enumerate() {
            let rows = &rows[i * leaves[0].moduli.len() * stride..];
            if self.parts.vectors {
                let signed = leaf.reconstruct(s, (rows, stride), range.clone());
                (values.iter_mut().zip(signed)).for_each(|(v, x)| v.push(least_residue(leaf, &x)));
            } else {
                let scaled = |&residue: &u64| vec![leaf.moduli[0].mul(residue, leaf.inverses()[0])];
                (values.iter_mut().zip(&rows[range.clone()])).for_each(|(v, r)| v.push(scaled(r)));
            }
        }
        let half = to_limbs(&(self.modulus() >> 1));
        let centred = |x: Vec<u64>| match compare(&x, &half).is_gt() {
            true => from_signed_limbs(true, &difference(tree.modulus(), &x)),
            false => from_signed_limbs(false, &x),
        };
        (values.into_iter().map(|v| centred(tree.combine(v)))).collect()
    }
}

fn difference(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut difference = a.to_vec();
    sub(&mut difference, b);
    difference
}

fn least_residue(leaf: &Leaf, x: &BigInt) -> Vec<u64> {
    let limbs = to_limbs(x.magnitude());
    match x.is_negative() {
        true => difference(&leaf.product, &limbs),
        false => limbs,
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use rand::RngExt;

    use super::*;
    use crate::engine::{Engine, Random};
    use crate::multimod::cofactors::MOST_MODULI;
    use crate::testing::{engines, for_each_route, integer, moduli};
    use crate::word::{gcd, is_prime};

    fn random_basis(engine: &Engine, rng: &mut Random) -> Basis {
        let (style, count) = (rng.random_range(0..6), rng.random_range(1..70));
        let (pool, mut chosen) = (moduli(), Vec::new());
        for _ in 0..count {
            let m = match style {
                0 => return Basis::supplied(engine, count * count / 30 + 1),
                1 => pool[rng.random_range(0..pool.len())],
                2 => rng.random_range(2..1 << 50) >> rng.random_range(0..50) | 3,
                3 => rng.random_range(1 << 27..1 << 28) >> rng.random_range(0..7) | 1,
                4 => (1 << 28) - 1 - 2 * rng.random_range(0..500),
                _ => (1 << 50) - 1 - 2 * rng.random_range(0..500),
            };
            if chosen.iter().all(|&other| gcd(m, other) == 1) {
                chosen.push(m);
            }
        }
        Basis::with_engine(&chosen, engine).unwrap()
    }

    fn check(basis: &Basis, values: &[BigInt]) {
        let (count, stride) = (values.len(), values.len() + 3);
        let mut rows = vec![u64::MAX; basis.moduli().len() * stride];
        basis.reduce_into(values, &mut rows, stride);
        for (row, &m) in rows.chunks(stride).zip(basis.moduli()) {
            let residue = |x: &BigInt| u64::try_from(x.mod_floor(&m.into())).unwrap();
            let expected: Vec<_> = values.iter().map(residue).chain([u64::MAX; 3]).collect();
            assert_eq!(row, expected);
        }
        let modulus = BigInt::from(basis.modulus().clone());
        assert_eq!(modulus, basis.moduli().iter().product());
        let least = -((&modulus - 1u32) >> 1u32);
        let centred = |x: &BigInt| (x - &least).mod_floor(&modulus) + &least;
        let expected: Vec<_> = values.iter().map(centred).collect();
        assert_eq!(basis.reconstruct_from(&rows, stride, count), expected);
        assert_eq!(basis.reconstruct(&basis.reduce(values)), Ok(expected));
    }

    #[test]
    fn conversions_agree_with_division() {
        for_each_route(60, |engine, rng| {
            let basis = random_basis(engine, rng);
            let bits = basis.modulus().bits() as usize;
            let half = BigInt::from(basis.modulus() >> 1);
            let values: Vec<_> = (0..rng.random_range(0..40))
                .map(|_| {
                    let size = rng.random_range(0..bits);
                    match rng.random_range(0..300) {
                        0 => integer(rng, 52 * MOST_DIGITS + size),
                        1..20 => integer(rng, 4000 + size),
                        20..100 => &half + integer(rng, size),
                        100..140 => &half + integer(rng, 2),
                        140..200 => integer(rng, size),
                        _ => integer(rng, bits),
                    }
                })
                .collect();
            check(&basis, &values);
        });
    }

    #[test]
    fn the_largest_table_does_not_overflow() {
        let primes = (0..1 << 50).rev().filter(|&p| is_prime(p));
        let primes: Vec<u64> = primes.take(MOST_MODULI).collect();
        for engine in engines() {
            let engine = engine.with_cutoff("multimod.tree", usize::MAX).unwrap();
            let basis = Basis::of_primes(&engine, &primes);
            assert!(basis.parts.tree.is_none());
            let modulus = BigInt::from(basis.modulus().clone());
            // Every scaled residue of this integer is p - 1.
            let worst: BigInt = primes.iter().map(|p| -&modulus / p).sum();
            let ones = (BigInt::ONE << (52 * MOST_DIGITS)) - 1;
            check(&basis, &[worst, ones, &modulus / 2, &modulus / 2 + 1]);
        }
    }

    #[test]
    fn the_largest_narrow_table_does_not_overflow() {
        let primes = (0..1 << 28).rev().filter(|&p| is_prime(p));
        let primes: Vec<u64> = primes.take(MOST_MODULI - 1).collect();
        for engine in engines() {
            let engine = engine.with_cutoff("multimod.tree", usize::MAX).unwrap();
            let basis = Basis::of_primes(&engine, &primes);
            let modulus = BigInt::from(basis.modulus().clone());
            let worst: BigInt = primes.iter().map(|p| -&modulus / p).sum();
            let ones: BigInt = (BigInt::ONE << narrow::Powers::longest(primes.len())) - 1;
            check(
                &basis,
                &[vec![ones; 16], vec![worst, &modulus / 2]].concat(),
            );
        }
    }

    #[test]
    fn mixed_radix_digits_spell_the_integer() {
        for_each_route(4, |engine, rng| {
            let (basis, values) = (
                random_basis(engine, rng),
                [(); 3].map(|()| integer(rng, 999)),
            );
            let digits = basis.mixed_radix(&basis.reduce(&values)).unwrap();
            for (j, mut x) in values.into_iter().enumerate() {
                for (row, &m) in digits.chunks(3).zip(basis.moduli()) {
                    let (rest, digit) = x.div_mod_floor(&m.into());
                    assert_eq!(digit, row[j].into());
                    x = rest;
                }
            }
        });
    }
}
