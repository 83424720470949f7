//! Division by a reciprocal, which Newton's iteration finds.
//!
//! See Brent and Zimmermann, "Modern Computer Arithmetic" (2010), sections 2.4.1 and 3.4.1. Every
//! approximation here errs downward, so no remainder is negative.

use super::div::{divide_and_conquer, with_room};
use super::limbs::{add, add_limb, compare, sub, sub_limb, with_scratch};
use super::mul::mul_into;
use super::prepared::{Canceller, Factor};
use crate::engine::Engine;

/// A divisor prepared for long or repeated divisions.
pub(crate) struct Divisor {
    d: Canceller,
    /// With two limbs more than the blocks of quotient that it yields. Short divisors have none.
    reciprocal: Option<Factor>,
}

impl Divisor {
    /// Prepares `d`, whose top limb is not 0, for about `uses` quotients of `len` limbs. Both
    /// numbers are hints: any division is right.
    pub(crate) fn new(engine: &Engine, d: &[u64], len: usize, uses: usize) -> Self {
        let (n, cutoffs) = (d.len(), &engine.cutoffs().integer);
        let shorter = n.min(len);
        if shorter < cutoffs.newton_division
            && (shorter < cutoffs.prepared_division
                || shorter.saturating_mul(uses) < cutoffs.newton_division)
        {
            let d = Canceller::new(engine, d, 0);
            return Self {
                d,
                reciprocal: None,
            };
        }
        // Each block costs two transforms of n limbs, and the reciprocal some fourteen of a block.
        // Below the transforms, blocks cost little and the reciprocal is quadratic.
        let weight = if n < cutoffs.half_transform {
            16.0
        } else {
            7.0
        };
        let balanced = (weight * len as f64 / (n as f64 * uses as f64))
            .sqrt()
            .round() as usize;
        let block = len.div_ceil(balanced.clamp(len.div_ceil(2 * n), len));
        let reciprocal = reciprocal(engine, d, block + 1);
        Self {
            d: Canceller::new(engine, d, block),
            reciprocal: Some(Factor::for_halves(engine, reciprocal, block + 2)),
        }
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        self.d.limbs()
    }

    /// Replaces `a` by its remainder, and returns the quotient. Neither has a leading zero.
    pub(crate) fn div_rem_assign(&self, engine: &Engine, a: &mut Vec<u64>) -> Vec<u64> {
        with_room(a, self.limbs().len(), |q, a| self.div_into(engine, q, a))
    }

    /// As [`div_into`](super::div::div_into).
    pub(crate) fn div_into(&self, engine: &Engine, q: &mut [u64], a: &mut [u64]) {
        let (d, n) = (self.limbs(), self.limbs().len());
        let Some(reciprocal) = &self.reciprocal else {
            return divide_and_conquer(engine, q, a, d);
        };
        let mut end = a.len();
        for q in q.rchunks_mut(reciprocal.limbs().len() - 2) {
            let window = &mut a[end - n - q.len()..end];
            end -= q.len();
            if q.len() < engine.cutoffs().integer.prepared_division / 2 {
                divide_and_conquer(engine, q, window, d);
                continue;
            }
            // The limbs dropped from the window and from the reciprocal cost less than 5/B of a
            // unit, so the estimate is at most two short, and seldom short at all.
            with_scratch(q.len() + 1, |estimate| {
                reciprocal.mul_high(engine, estimate, &window[n - 2..]);
                q.copy_from_slice(&estimate[..q.len()]);
            });
            self.d.cancel(engine, window, q);
            window[n + 1..].fill(0);
            while compare(&window[..=n], d).is_ge() {
                sub(&mut window[..=n], d);
                add_limb(q, 1);
            }
        }
    }
}

/// For `d` of n limbs, the k + 1 limbs of an integer in (B^(n+k)/d - 4, B^(n+k)/d).
fn reciprocal(engine: &Engine, d: &[u64], k: usize) -> Vec<u64> {
    // Dropping limbs raises the true value by at most 1/B, which the last line takes back.
    let d = &d[d.len().saturating_sub(k + 3)..];
    let n = d.len();
    let mut out = vec![0; k + 1];
    if k < engine.cutoffs().integer.newton_reciprocal {
        let mut ones = vec![u64::MAX; n + k + 1];
        ones[n + k] = 0;
        divide_and_conquer(engine, &mut out, &mut ones, d);
    } else {
        // With x = d/B^n and y = rough/B^h, the value y + y(1 - xy) is short of 1/x by less than
        // 16/B^2h, which is 16/B of a unit. The limbs dropped from 1 - xy cost 1/B more.
        let h = k / 2 + 1;
        let rough = reciprocal(engine, d, h);
        let mut error = vec![0; n + h + 1];
        error[n + h] = 1;
        Canceller::new(engine, d, h + 1).cancel(engine, &mut error, &rough);
        let dropped = (n + h).saturating_sub(k + 2);
        let error = &error[dropped..=n];
        let mut step = vec![0; error.len() + h + 1];
        mul_into(engine, &mut step, &rough, error);
        out[k - h..].copy_from_slice(&rough);
        add(&mut out, &step[n + 2 * h - k - dropped..]);
    }
    sub_limb(&mut out, 1);
    out
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::integer::{from_limbs, to_limbs};
    use crate::testing::{for_each_route, natural};

    #[test]
    fn the_reciprocal_is_within_its_bounds() {
        for_each_route(200, |engine, rng| {
            let bits = rng.random_range(0..12000) & [!0, !63][rng.random_range(0..2)];
            let d = natural(rng, bits) + 1u32;
            let (limbs, k) = (to_limbs(&d), rng.random_range(2..200));
            let found = from_limbs(&reciprocal(engine, &limbs, k));
            let power = BigUint::ONE << (64 * (limbs.len() + k));
            assert!(&found * &d < power && power < (found + 4u32) * d);
        });
    }
}
