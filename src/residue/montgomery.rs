//! Arithmetic on a few limbs, in registers.
//!
//! Montgomery, "Modular multiplication without trial division" (1985), with the reduction
//! interleaved as in Koç, Acar and Kaliski, "Analyzing and comparing Montgomery multiplication
//! algorithms" (1996).

use std::hint::select_unpredictable;

use num_bigint::BigUint;

use super::element::{BigResidue, INLINE, Short};
use crate::word::{inverse_mod_word, wide};

/// The low and high limbs of a · b + c + d.
#[inline(always)]
fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = wide(a, b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

/// a + b, and the carry.
#[inline(always)]
fn carrying_add(a: &Short, b: &Short) -> (Short, bool) {
    let (mut sum, mut carry) = ([0; INLINE], false);
    for i in 0..INLINE {
        let (limb, first) = a[i].overflowing_add(b[i]);
        let (limb, second) = limb.overflowing_add(carry.into());
        (sum[i], carry) = (limb, first | second);
    }
    (sum, carry)
}

/// a - b, and the borrow.
#[inline(always)]
pub(super) fn borrowing_sub(a: &Short, b: &Short) -> (Short, bool) {
    let (mut difference, mut borrow) = ([0; INLINE], false);
    for i in 0..INLINE {
        let (limb, first) = a[i].overflowing_sub(b[i]);
        let (limb, second) = limb.overflowing_sub(borrow.into());
        (difference[i], borrow) = (limb, first | second);
    }
    (difference, borrow)
}

/// From [0, 2n) to [0, n), for a number with a carry above its limbs.
#[inline(always)]
fn trim((a, carry): (Short, bool), n: &Short) -> Short {
    let (less, borrow) = borrowing_sub(&a, n);
    std::array::from_fn(|i| select_unpredictable(borrow & !carry, a[i], less[i]))
}

/// a + b modulo n.
#[inline(always)]
pub(super) fn add(a: &Short, b: &Short, n: &Short) -> Short {
    trim(carrying_add(a, b), n)
}

/// a - b modulo n.
#[inline(always)]
pub(super) fn sub(a: &Short, b: &Short, n: &Short) -> Short {
    let (difference, borrow) = borrowing_sub(a, b);
    carrying_add(
        &difference,
        &n.map(|limb| select_unpredictable(borrow, limb, 0)),
    )
    .0
}

/// An odd modulus n of `len` limbs, with R = 2^(64 · len).
pub(super) struct Montgomery {
    n: Short,
    len: usize,
    /// -1/n modulo 2^64.
    inverse: u64,
    /// R² modulo n.
    square: Short,
}

impl Montgomery {
    /// Unless n is even or long.
    pub(super) fn new(n: &BigUint) -> Option<Self> {
        let len = n.iter_u64_digits().len().max(2);
        (n.bit(0) && len <= INLINE).then(|| {
            let limbs = *BigResidue::from(n).as_short();
            Self {
                n: limbs,
                len,
                inverse: inverse_mod_word(limbs[0]).wrapping_neg(),
                square: *BigResidue::from(&((BigUint::ONE << (128 * len)) % n)).as_short(),
            }
        })
    }

    /// a · R, so that [`Self::product`] by it is a plain product by `a`.
    #[inline]
    pub(super) fn scaled(&self, a: &Short) -> Short {
        self.product(a, &self.square)
    }

    /// a · b / R, for residues.
    #[inline]
    pub(super) fn product(&self, a: &Short, b: &Short) -> Short {
        const { assert!(INLINE == 4) };
        match self.len {
            2 => self.product_of::<2>(a, b),
            3 => self.product_of::<3>(a, b),
            _ => self.product_of::<4>(a, b),
        }
    }

    /// The running sum stays below 2n, so `top` is 0 or 1.
    fn product_of<const N: usize>(&self, a: &Short, b: &Short) -> Short {
        let (mut sum, mut top) = ([0; INLINE], 0);
        for &factor in &b[..N] {
            let mut carry = 0;
            for j in 0..N {
                (sum[j], carry) = mul_add(a[j], factor, sum[j], carry);
            }
            let (above, multiple) = (carry, sum[0].wrapping_mul(self.inverse));
            carry = mul_add(self.n[0], multiple, sum[0], 0).1;
            for j in 1..N {
                (sum[j - 1], carry) = mul_add(self.n[j], multiple, sum[j], carry);
            }
            let last = u128::from(above) + u128::from(carry) + u128::from(top);
            (sum[N - 1], top) = (last as u64, (last >> 64) as u64);
        }
        if let Some(limb) = sum.get_mut(N) {
            *limb = std::mem::take(&mut top);
        }
        trim((sum, top != 0), &self.n)
    }
}
