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
