//! Linear-time operations on slices of limbs.

use std::cmp::Ordering;

use crate::simd::{Buffer, carry};
use crate::word::wide;

/// `a` without its leading zeros.
#[inline]
pub(crate) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |top| top + 1)]
}

/// Drops the leading zeros of `a`.
#[inline]
pub(crate) fn trim(a: &mut Vec<u64>) {
    a.truncate(trimmed(a).len());
}

/// The number of bits of `a`.
#[inline]
pub(crate) fn bits(a: &[u64]) -> u64 {
    let a = trimmed(a);
    (a.last()).map_or(0, |top| {
        64 * a.len() as u64 - u64::from(top.leading_zeros())
    })
}

/// Compares two numbers, of any lengths.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    (a.len().cmp(&b.len())).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// a += c. Returns whether this overflows.
#[inline]
pub(crate) fn add_limb(a: &mut [u64], mut c: u64) -> bool {
    for limb in a {
        let overflow;
        (*limb, overflow) = limb.overflowing_add(c);
        if !overflow {
            return false;
        }
        c = 1;
    }
    c != 0
}

/// a -= c. Returns whether this overflows.
#[inline]
pub(crate) fn sub_limb(a: &mut [u64], mut c: u64) -> bool {
    for limb in a {
        let overflow;
        (*limb, overflow) = limb.overflowing_sub(c);
        if !overflow {
            return false;
        }
        c = 1;
    }
    c != 0
}

/// a += b, where `b` is no longer than `a`. Returns the carry.
#[inline]
pub(crate) fn add(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    add_limb(high, carry::add(low, b).into())
}

/// a -= b, where `b` is no longer than `a`. Returns the borrow.
#[inline]
pub(crate) fn sub(a: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    sub_limb(high, carry::sub(low, b).into())
}

/// a = a · c + `carry`. Returns the limb carried out.
#[inline]
pub(crate) fn scale(a: &mut [u64], c: u64, carry: u64) -> u64 {
    a.iter_mut().fold(carry, |carry, limb| {
        let sum = wide(*limb, c) + u128::from(carry);
        *limb = sum as u64;
        (sum >> 64) as u64
    })
}

/// Sets `out` to `a`, which is no longer.
#[inline]
pub(crate) fn assign(out: &mut [u64], a: &[u64]) {
    let (low, high) = out.split_at_mut(a.len());
    low.copy_from_slice(a);
    high.fill(0);
}

/// The top 128 bits of `a` shifted left by `shift` < 64 within its length, which is not 0.
#[inline(always)]
pub(super) fn top_bits(a: &[u64], shift: u32) -> u128 {
    let limb = |depth: usize| a.get(a.len().wrapping_sub(depth)).copied().unwrap_or(0);
    let top = u128::from(limb(1)) << 64 | u128::from(limb(2));
    top << (shift & 63) | u128::from(limb(3) >> 1 >> (63 - shift))
}

/// Runs `work` on `len` limbs of arbitrary contents, which are on the stack if they are few.
#[inline(always)]
pub(crate) fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    // Tests would miss a reliance on zeros.
    const FILL: u64 = if cfg!(test) { 0x0123_4567_89ab_cdef } else { 0 };
    let (mut small, mut medium, mut large);
    work(if len <= 24 {
        small = [FILL; 24];
        &mut small[..len]
    } else if len <= 96 {
        medium = [FILL; 96];
        &mut medium[..len]
    } else {
        large = Buffer::new(len);
        &mut large
    })
}
