//! How a multi-modular product cuts its coefficients, and how many primes it then needs.

use super::Operands;
use crate::engine::Engine;
use crate::multimod::KEPT_PRIMES;
use crate::multimod::sliced::digit_count;
use crate::multimod::supply::PRIME_BITS;
use crate::simd::{DIGIT_BITS, MAX_LANES};

/// The sizes of chunk that are tried, beside whole coefficients. The first always has a plan.
const CHUNKS: [usize; 11] = [4, 2, 3, 5, 6, 8, 10, 13, 18, 26, 40];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// The digits in a chunk.
    pub(super) digits: usize,
    /// The chunks in a coefficient of the long and of the short operand.
    pub(super) chunks: [usize; 2],
    /// The distance between two chunks of one coefficient.
    pub(super) step: usize,
    pub(super) primes: usize,
    pub(crate) cost: f64,
}

impl Plan {
    /// A time that no plan beats.
    pub(crate) fn least_cost(engine: &Engine, operands: &Operands) -> f64 {
        let c = &engine.cutoffs().integer_product;
        let primes = operands.bits() as f64 / f64::from(PRIME_BITS + 1);
        let per_point = 6.0 * c.level as f64 + 2.0 * c.residue as f64;
        primes * operands.window.range.len() as f64 * per_point + primes.min(4.0) * c.prime as f64
    }

    /// The plan that should take least time.
    pub(crate) fn best(engine: &Engine, operands: &Operands) -> Self {
        let whole = digit_count(operands.sizes[0].bits.max(operands.sizes[1].bits));
        // Chunks of equal size, none above the size tried.
        let even = |&size: &usize| (size < whole).then(|| whole.div_ceil(whole.div_ceil(size)));
        let sizes = [whole].into_iter().chain(CHUNKS.iter().filter_map(even));
        (sizes.filter_map(|digits| Self::new(engine, operands, digits)))
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
            .expect("a few primes hold the products of short chunks")
    }

    /// The plan with chunks of this many digits, unless it needs too many primes.
    pub(crate) fn new(engine: &Engine, operands: &Operands, digits: usize) -> Option<Self> {
        let (window, c) = (operands.window, &engine.cutoffs().integer_product);
        let widths = operands.sizes.map(|size| digit_count(size.bits));
        let chunks = widths.map(|width| width.div_ceil(digits));
        let [a, b] = (operands.sizes).map(|x| x.bits.min(digits as u64 * u64::from(DIGIT_BITS)));
        let primes = primes_for(a + b, window.short.len() * chunks[0].min(chunks[1]));
        if primes > KEPT_PRIMES {
            return None;
        }
        // The top of one chunk's product may run into the next, below the range.
        let step = window.range.end.max(window.full_len() - window.range.start);
        let step = step.next_multiple_of(if step > 256 { MAX_LANES } else { 1 });

        let results = (chunks[0] + chunks[1] - 1) as f64;
        let points = (results * step as f64).max(64.0);
        let lanes = |len: usize| len.next_multiple_of(MAX_LANES) as f64;
        let (unit, residue) = (c.table as f64, c.residue as f64);
        let reduce =
            |i: usize, len| lanes(len) * (widths[i] as f64 * unit + chunks[i] as f64 * residue);
        let forward = reduce(0, window.long.len()) + reduce(1, window.short.len());
        let backward = lanes(window.range.len()) * results * (primes as f64 * unit + residue);
        let levels = f64::from((points as u64).ilog2());
        let each = forward + backward + points * levels * c.level as f64 + c.prime as f64;
        Some(Self {
            digits,
            chunks,
            step,
            primes,
            cost: primes as f64 * each,
        })
    }
}

/// How many primes of the supply hold sums of `terms` integers below 2^`bits` in absolute value.
/// The first k primes multiply to more than 0.95 · 2^(48k), so the sums stay well within ±M/2.
fn primes_for(bits: u64, terms: usize) -> usize {
    let room = (terms + terms.div_ceil(8)).next_power_of_two().ilog2() + 1;
    (bits + u64::from(room)).div_ceil((PRIME_BITS + 1).into()) as usize
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::multimod::supply::primes;

    #[test]
    fn the_first_primes_are_nearly_full() {
        let product: BigUint = primes(0..KEPT_PRIMES).iter().product();
        assert!(
            product * 20u32 > BigUint::from(19u32) << (KEPT_PRIMES * (PRIME_BITS as usize + 1))
        );
    }
}
