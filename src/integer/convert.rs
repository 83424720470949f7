//! Between `num-bigint`'s integers and slices of limbs, least significant first.

use num_bigint::{BigInt, BigUint, Sign};

use super::limbs::trimmed;

/// The number of limbs of `a`.
#[inline]
pub(crate) fn limb_count(a: &BigUint) -> usize {
    a.iter_u64_digits().len()
}

/// Copies the limbs of `a` to the start of `out`.
#[inline]
pub(crate) fn copy_limbs(out: &mut [u64], a: &BigUint) {
    (out.iter_mut().zip(a.iter_u64_digits())).for_each(|(limb, digit)| *limb = digit);
}

/// The limbs of `a`, with no leading zero.
#[inline]
pub(crate) fn to_limbs(a: &BigUint) -> Vec<u64> {
    let mut limbs = vec![0; limb_count(a)];
    copy_limbs(&mut limbs, a);
    limbs
}

/// The natural number with these limbs. Leading zeros are allowed.
#[inline]
pub(crate) fn from_limbs(limbs: &[u64]) -> BigUint {
    match *trimmed(limbs) {
        [] => BigUint::ZERO,
        [limb] => limb.into(),
        ref limbs if cfg!(target_endian = "little") => {
            BigUint::from_slice(bytemuck::cast_slice(limbs))
        }
        ref limbs => {
            let halves = |&limb: &u64| [limb as u32, (limb >> 32) as u32];
            BigUint::new(limbs.iter().flat_map(halves).collect())
        }
    }
}

/// The integer with this sign and these limbs. Leading zeros are allowed.
#[inline]
pub(crate) fn from_signed_limbs(negative: bool, limbs: &[u64]) -> BigInt {
    let sign = if negative { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, from_limbs(limbs))
}

/// The integer as a word, if its absolute value is below 2^63. There is no branch on the sign.
#[inline(always)]
pub(crate) fn signed_word(a: &BigInt) -> Option<i64> {
    let mut limbs = a.iter_u64_digits();
    let (len, word) = (limbs.len(), limbs.next().unwrap_or(0) as i64);
    let sign = -i64::from(a.sign() == Sign::Minus);
    (len <= 1 && word >= 0).then_some((word ^ sign).wrapping_sub(sign))
}

/// The integer of two words, with no branch on the sign.
#[inline(always)]
pub(crate) fn from_double_word(a: i128) -> BigInt {
    let sign = std::hint::select_unpredictable(a < 0, Sign::Minus, Sign::Plus);
    BigInt::from_biguint(sign, a.unsigned_abs().into())
}
