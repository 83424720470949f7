//! Short integers that are kept for their memory.
//!
//! Allocating and freeing a few limbs takes longer than finding them does in a product of
//! polynomials or matrices. So those leave their entries here when they are dropped, and later
//! results on the same thread are written over them.

use std::cell::RefCell;
use std::hint::select_unpredictable;
use std::mem::{swap, take};

use num_bigint::{BigInt, Sign};

use super::from_signed_limbs;
use super::limbs::trimmed;

/// What one thread keeps, at most: integers, limbs in each, and places in one empty list.
const KEPT: usize = 1 << 16;
const MOST_LIMBS: usize = 12;
const LONGEST_LIST: usize = 1 << 18;

struct Pool {
    /// The first `count` own memory, and the others are free places.
    slots: Vec<BigInt>,
    count: usize,
    list: Vec<BigInt>,
}

thread_local! {
    static POOL: RefCell<Pool> = const {
        RefCell::new(Pool { slots: Vec::new(), count: 0, list: Vec::new() })
    };
}

/// An integer of one limb needs no memory of its own.
#[inline(always)]
fn is_worth_keeping(x: &BigInt) -> bool {
    (2..=MOST_LIMBS).contains(&x.iter_u64_digits().len())
}

impl Pool {
    /// Exchanges values for free places, whether they are kept or not.
    fn keep(&mut self, values: &mut [BigInt]) {
        let (mut count, end) = (self.count, KEPT.min(self.count + values.len()));
        if self.slots.len() <= end {
            self.slots.resize(end + 1, BigInt::ZERO);
        }
        let slots = &mut self.slots[..];
        for x in &mut values[..end - count] {
            let is_kept = is_worth_keeping(x);
            swap(&mut slots[count], x);
            count += usize::from(is_kept);
        }
        (self.slots[count], self.count) = (BigInt::ZERO, count);
    }
}

/// Drops integers, and keeps some of their memory.
pub(crate) fn recycle(values: &mut Vec<BigInt>) {
    if values.capacity() == 0 {
        return;
    }
    let mut values = take(values);
    while let Some(last) = values.pop() {
        if is_worth_keeping(&last) {
            values.push(last);
            break;
        }
    }
    // While a thread ends, its pool may be gone already; everything is then just freed.
    let _ = POOL.try_with(|pool| {
        let mut pool = pool.borrow_mut();
        if !values.is_empty() {
            pool.keep(&mut values);
            values.clear();
        }
        if values.capacity() <= LONGEST_LIST {
            swap(&mut pool.list, &mut values);
        }
    });
}

/// An empty list with room for `len` integers.
#[inline]
pub(crate) fn new_list(len: usize) -> Vec<BigInt> {
    let kept = POOL.try_with(|pool| {
        let list = &mut pool.borrow_mut().list;
        (len..=len.saturating_mul(2))
            .contains(&list.capacity())
            .then(|| take(list))
    });
    (kept.ok().flatten()).unwrap_or_else(|| Vec::with_capacity(len))
}

/// Gives a value of two or more limbs to `x`, which is of at most one. It is built in place, since
/// moving an integer just built stalls the processor.
#[inline(always)]
pub(crate) fn set_limbs(x: &mut BigInt, negative: bool, limbs: &[u64]) {
    if cfg!(target_endian = "big") {
        *x = from_signed_limbs(negative, limbs);
        return;
    }
    if limbs.len() <= MOST_LIMBS {
        let _ = POOL.try_with(|pool| {
            let pool = &mut *pool.borrow_mut();
            if let Some(kept) = pool.slots.get_mut(pool.count.wrapping_sub(1)) {
                swap(x, kept);
                pool.count -= 1;
            }
        });
    }
    let sign = select_unpredictable(negative, Sign::Minus, Sign::Plus);
    x.assign_from_slice(sign, bytemuck::cast_slice(limbs));
}

/// Appends an integer. Leading zeros are allowed.
#[inline(always)]
pub(crate) fn push_limbs(out: &mut Vec<BigInt>, negative: bool, limbs: &[u64]) {
    match *trimmed(limbs) {
        [] => out.push(BigInt::ZERO),
        [limb] => out.push(super::from_word(negative, limb)),
        ref limbs => {
            let at = out.len();
            out.push(BigInt::ZERO);
            set_limbs(&mut out[at], negative, limbs);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::integer::to_limbs;
    use crate::testing::{integer, rng};

    #[test]
    fn kept_integers_take_any_value_and_stay_within_the_bounds() {
        let rng = &mut rng(1);
        for round in 0..200 {
            let len = [rng.random_range(0..50), 2 * KEPT][usize::from(round == 100)];
            let mut draw = |_| {
                let bits = rng.random_range(0..64 * (MOST_LIMBS + 3));
                integer(rng, bits)
            };
            let expected: Vec<_> = (0..len).map(&mut draw).collect();
            let mut out = new_list(len);
            for x in &expected {
                push_limbs(&mut out, x.sign() == Sign::Minus, &to_limbs(x.magnitude()));
            }
            assert_eq!(out, expected);
            recycle(&mut out);
            recycle(&mut expected.clone());
            POOL.with_borrow(|pool| {
                let (kept, free) = pool.slots.split_at(pool.count);
                assert!(kept.len() <= KEPT && (round != 100 || kept.len() > KEPT / 2));
                assert!(kept.iter().all(is_worth_keeping));
                assert!(free.iter().all(|x| *x == BigInt::ZERO));
            });
        }
    }
}
