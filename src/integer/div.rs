//! Division: the chooser, the schoolbook method, and divide and conquer.
//!
//! Quotient limbs are found as in Möller and Granlund, "Improved division by invariant integers"
//! (2011); the recursion is that of Burnikel and Ziegler, "Fast recursive division" (1998).
//! Nothing is shifted: guard limbs make up for a divisor whose top limb is small.

use super::divisor::Divisor;
use super::limbs::{add, sub, sub_limb, top_bits, trim, with_scratch};
use super::mul::mul_into;
use crate::engine::Engine;
use crate::simd::carry;
use crate::word::{Modulus, wide};

/// Divides `a` by `d`, whose top limb is not 0. `a` is as long as `d` and `q` together, and its
/// top limbs are less than `d`. The remainder is left in the low limbs of `a`, with zeros above.
pub(super) fn div_into(engine: &Engine, q: &mut [u64], a: &mut [u64], d: &[u64]) {
    debug_assert_eq!(a.len(), q.len() + d.len());
    if q.len().min(d.len()) < engine.cutoffs().integer.newton_division {
        divide_and_conquer(engine, q, a, d);
    } else {
        Divisor::new(engine, d, q.len(), 1).div_into(engine, q, a);
    }
}

/// Replaces `a` by its remainder modulo `d`, and returns the quotient. Neither result has a
/// leading zero, nor may `d`.
pub(crate) fn div_rem_assign(engine: &Engine, a: &mut Vec<u64>, d: &[u64]) -> Vec<u64> {
    with_room(a, d.len(), |q, a| div_into(engine, q, a, d))
}

/// Lays out `a` and a quotient for `divide`, which works like [`div_into`] with `n` limbs.
pub(super) fn with_room(
    a: &mut Vec<u64>,
    n: usize,
    divide: impl FnOnce(&mut [u64], &mut [u64]),
) -> Vec<u64> {
    trim(a);
    if a.len() < n {
        return Vec::new();
    }
    a.reserve_exact(1);
    a.push(0);
    let mut q = vec![0; a.len() - n];
    divide(&mut q, a);
    a.truncate(n);
    trim(a);
    trim(&mut q);
    q
}

/// As [`div_into`], with no reciprocal.
pub(super) fn divide_and_conquer(engine: &Engine, q: &mut [u64], a: &mut [u64], d: &[u64]) {
    let (k, n) = (q.len(), d.len());
    if k.min(n) < engine.cutoffs().integer.recursive_division {
        return schoolbook(q, a, d);
    }
    if k + 1 >= n {
        let (low, high) = q.split_at_mut(k / 2);
        divide_and_conquer(engine, high, &mut a[k / 2..], d);
        return divide_and_conquer(engine, low, &mut a[..n + k / 2], d);
    }
    // The top k + 1 limbs of the divisor give the quotient, or one more.
    let (d_low, d_high) = d.split_at(n - k - 1);
    let a_high = &mut a[d_low.len()..];
    if a_high[k..] == *d_high {
        q.fill(u64::MAX);
        a_high[k..].fill(0);
        add(a_high, d_high);
    } else {
        divide_and_conquer(engine, q, a_high, d_high);
    }
    let negative = with_scratch(n - 1, |product| {
        mul_into(engine, product, q, d_low);
        sub(&mut a[..=n], product)
    });
    if negative {
        sub_limb(q, 1);
        add(&mut a[..=n], d);
    }
}

fn schoolbook(q: &mut [u64], a: &mut [u64], d: &[u64]) {
    let n = d.len();
    if n == 1 {
        return by_limb(q, a, d[0]);
    }
    let shift = d[n - 1].leading_zeros();
    let top = TwoLimbs::new(top_bits(d, shift));
    for (i, digit) in q.iter_mut().enumerate().rev() {
        let window = &mut a[i..=i + n];
        let high = (top_bits(window, shift) >> 64) as u64;
        let (last, rest) = (window[n], &mut window[..n]);
        *digit = top.quotient(high, top_bits(rest, shift));
        if carry::sub_mul(rest, d, *digit) > last {
            *digit -= 1;
            carry::add(rest, d);
        }
        window[n] = 0;
    }
}

fn by_limb(q: &mut [u64], a: &mut [u64], d: u64) {
    let (low, top) = a.split_at(q.len());
    let mut rest = top[0];
    if d == 1 {
        q.copy_from_slice(low);
    } else {
        let d = Modulus::new(d);
        for (digit, &limb) in q.iter_mut().zip(low).rev() {
            (*digit, rest) = d.div_rem(u128::from(rest) << 64 | u128::from(limb));
        }
    }
    a.fill(0);
    a[0] = rest;
}

/// A divisor d with its top bit set, beside floor((B^3 - 1) / d) - B.
struct TwoLimbs {
    d: u128,
    reciprocal: u64,
}

impl TwoLimbs {
    #[inline]
    fn new(d: u128) -> Self {
        let (high, low) = ((d >> 64) as u64, d as u64);
        // The reciprocal of the high limb alone is at most four too large.
        let mut reciprocal = ((u128::from(!high) << 64 | u128::from(u64::MAX)) / (d >> 64)) as u64;
        let top = |v: u64| wide(v, high) + (wide(v, low) >> 64);
        while top(reciprocal).checked_add(d).is_none() {
            reciprocal -= 1;
        }
        Self { d, reciprocal }
    }

    /// (`high` · B^2 + `low`) / d, or B - 1 if that is less.
    #[inline(always)]
    fn quotient(&self, high: u64, low: u128) -> u64 {
        let top = u128::from(high) << 64 | low >> 64;
        if top >= self.d {
            return u64::MAX;
        }
        let estimate = wide(high, self.reciprocal) + top;
        let q = (estimate >> 64) as u64;
        let rest = (low.wrapping_sub(self.d)).wrapping_sub(self.d.wrapping_mul(q.into()));
        let over = (rest >> 64) as u64 >= estimate as u64;
        let rest = rest.wrapping_add(std::hint::select_unpredictable(over, self.d, 0));
        let q = q.wrapping_add(u64::from(!over));
        if rest >= self.d {
            return next(q);
        }
        q
    }
}

/// Out of line, so that this rare correction stays a branch, off the chain of dependencies.
#[cold]
fn next(q: u64) -> u64 {
    q + 1
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::RngExt;

    use super::*;
    use crate::integer::to_limbs;
    use crate::testing::{for_each_route, natural};

    #[test]
    fn recovers_the_quotient_and_remainder() {
        for_each_route(600, |engine, rng| {
            let [q, d, r] = [(); 3].map(|_| {
                let most = [200, 1000, 6000, 30000][rng.random_range(0..4)];
                let bits = rng.random_range(0..most) & [!0, !63][rng.random_range(0..2)];
                natural(rng, bits)
            });
            let d = (d + rng.random_range(0..2u32)).max(BigUint::ONE);
            let r = [BigUint::ZERO, &d - 1u32, r % &d][rng.random_range(0..3)].clone();
            let (a, d) = (to_limbs(&(&q * &d + &r)), to_limbs(&d));
            let expected = (to_limbs(&q), to_limbs(&r));

            let mut rest = a.clone();
            assert_eq!((div_rem_assign(engine, &mut rest, &d), rest), expected);
            let divisor = Divisor::new(engine, &d, rng.random_range(0..200), 100);
            let mut rest = a;
            assert_eq!((divisor.div_rem_assign(engine, &mut rest), rest), expected);
        });
    }
}
