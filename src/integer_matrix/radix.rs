//! Many integers to and from the radix of a lifting, by halves.

use num_bigint::BigInt;
use num_traits::Signed;

use super::quotient;
use crate::engine::Engine;
use crate::integer::limbs::{add, add_limb, trim};
use crate::integer::{Factor, div_rem, mul, product, to_limbs};
use crate::multimod::height_bits;
use crate::simd::carry::add_mul;

/// About this many words are summed against a table.
const TABLE_WORDS: usize = 24;

/// The digits of the integers, the lowest of each first. A digit has its integer's sign.
pub(super) fn split(engine: &Engine, values: Vec<BigInt>, radix: &BigInt) -> Vec<Vec<BigInt>> {
    let (height, mut powers, mut next) = (height_bits(&values), Vec::new(), radix.clone());
    while next.bits() <= height {
        let square = mul(engine, &next, &next);
        powers.push(std::mem::replace(&mut next, square));
    }
    let halve = |values: Vec<BigInt>, power: &BigInt| {
        let halves = |x: BigInt| match div_rem(engine, &x.abs(), power) {
            (high, low) if x.is_negative() => (-low, -high),
            (high, low) => (low, high),
        };
        <[_; 2]>::from(
            values
                .into_iter()
                .map(halves)
                .unzip::<_, _, Vec<_>, Vec<_>>(),
        )
    };
    (powers.iter().rev()).fold(vec![values], |digits, power| {
        digits.into_iter().flat_map(|x| halve(x, power)).collect()
    })
}

/// Evaluates Σ X^k · Σ y_(k,i) · X/p_i, where X is the product of the primes p_i.
pub(super) struct Joiner<'a> {
    engine: &'a Engine,
    /// The weights of the words of the first few digits.
    table: Vec<Vec<u64>>,
    /// The weight of the digit after those, then its square, and so on.
    powers: Vec<Factor>,
}

impl<'a> Joiner<'a> {
    /// For up to `steps` digits.
    pub(super) fn new(engine: &'a Engine, primes: &[u64], radix: &BigInt, steps: usize) -> Self {
        // The blocks are about equal, and a power of two in number.
        let blocks = steps.div_ceil(TABLE_WORDS.div_ceil(primes.len()));
        let block = steps.div_ceil(blocks.next_power_of_two());
        let cofactor = |&p: &u64| to_limbs(quotient(engine, radix, &p.into()).magnitude());
        let mut table = Vec::from_iter(primes.iter().map(cofactor));
        let radix = to_limbs(radix.magnitude());
        for at in 0..(block - 1) * primes.len() {
            table.push(product(engine, &table[at], &radix));
        }
        let mut powers: Vec<Factor> = Vec::new();
        while block << powers.len() < steps {
            let power = match powers.last() {
                Some(last) => product(engine, last.limbs(), last.limbs()),
                None => product(engine, &table[table.len() - primes.len()], &primes[..1]),
            };
            let other = power.len() + 2;
            powers.push(Factor::new(engine, power, other));
        }
        Self {
            engine,
            table,
            powers,
        }
    }

    /// The limbs of the integer whose digits have these words, of any size.
    pub(super) fn join(&self, words: &[u64]) -> Vec<u64> {
        let blocks = words.len().div_ceil(self.table.len());
        let mut sum;
        if blocks <= 1 {
            sum = vec![0; self.table[self.table.len() - 1].len() + 3];
            for (&word, weight) in words.iter().zip(&self.table) {
                let (low, high) = sum.split_at_mut(weight.len());
                add_limb(high, add_mul(low, weight, word));
            }
        } else {
            let level = (blocks - 1).ilog2() as usize;
            let (low, high) = words.split_at(self.table.len() << level);
            let (low, high, power) = (self.join(low), self.join(high), &self.powers[level]);
            let len = power.limbs().len() + high.len();
            sum = vec![0; len.max(low.len()) + 1];
            power.mul_into(self.engine, &mut sum[..len], &high);
            add(&mut sum, &low);
        }
        trim(&mut sum);
        sum
    }
}
