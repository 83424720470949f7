//! Between `num-bigint`'s integers and slices of limbs, least significant first.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::limbs::trimmed;
use crate::simd::prefetch;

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

/// The integer with this sign and absolute value, with no branch on the sign.
#[inline(always)]
pub(crate) fn from_word(negative: bool, magnitude: u64) -> BigInt {
    match magnitude {
        0 => BigInt::ZERO,
        _ => {
            let value = BigInt::from(magnitude);
            if negative { -value } else { value }
        }
    }
}

/// The integer as a word, if its absolute value is below 2^63. There is no branch on the sign.
#[inline(always)]
pub(crate) fn signed_word(a: &BigInt) -> Option<i64> {
    let mut limbs = a.iter_u64_digits();
    let (len, word) = (limbs.len(), limbs.next().unwrap_or(0) as i64);
    let sign = -i64::from(a.sign() == Sign::Minus);
    (len <= 1 && word >= 0).then_some((word ^ sign).wrapping_sub(sign))
}

/// Writes integers as signed words. Returns the bits of the largest, unless they are more than 63.
#[inline]
pub(crate) fn signed_words(words: &mut [u64], values: &[BigInt]) -> Option<u32> {
    let mut all = 0;
    let mut write = |(word, x): (&mut u64, &BigInt)| {
        let size = x.magnitude().to_u64()?;
        *word = std::hint::select_unpredictable(x.sign() == Sign::Minus, size.wrapping_neg(), size);
        all |= size;
        Some(())
    };
    let (fours, rest) = values.as_chunks::<4>();
    let (words, last) = words[..values.len()].as_chunks_mut::<4>();
    for (i, (words, four)) in words.iter_mut().zip(fours).enumerate() {
        prefetch(values, 4 * i + 32);
        prefetch(values, 4 * i + 34);
        for j in 0..4 {
            write((&mut words[j], &four[j]))?;
        }
    }
    last.iter_mut().zip(rest).try_for_each(write)?;
    (all >> 63 == 0).then(|| u64::BITS - all.leading_zeros())
}

/// The integer of two words, with no branch on the sign.
#[inline(always)]
pub(crate) fn from_double_word(a: i128) -> BigInt {
    let sign = std::hint::select_unpredictable(a < 0, Sign::Minus, Sign::Plus);
    BigInt::from_biguint(sign, a.unsigned_abs().into())
}
