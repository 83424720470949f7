//! Integers side by side: one to a lane, and one vector for each digit of 52 bits.

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;
use num_traits::Signed;

use crate::integer::push_limbs;
use crate::simd::{DIGIT_BITS, DIGIT_MASK, MAX_LANES, Simd, vectorized};

/// All ones in the lanes whose integer is negative.
pub(crate) type Signs = [u64; MAX_LANES];

/// The number of digits that hold `bits` bits; at least one.
#[inline]
pub(crate) fn digit_count(bits: u64) -> usize {
    bits.div_ceil(DIGIT_BITS.into()).max(1) as usize
}

/// Each integer as its sign and limbs.
#[inline(always)]
pub(crate) fn signed_limbs(
    values: &[BigInt],
) -> impl Iterator<Item = (bool, impl Iterator<Item = u64>)> {
    (values.iter()).map(|x| (x.is_negative(), x.iter_u64_digits()))
}

/// Fills `digits` with the absolute values of up to a vector of integers, which must fit. They
/// are in the form of [`Simd::digit`] if `AS_FACTORS`.
pub(crate) fn slice<S: Simd, const AS_FACTORS: bool>(
    s: S,
    numbers: impl Iterator<Item = (bool, impl Iterator<Item = u64>)>,
    digits: &mut [S::Cell],
) -> Signs {
    vectorized!(s, {
        let mut signs = [0; MAX_LANES];
        let words: &mut [u64] = cast_slice_mut(digits);
        words.fill(0);
        for (lane, (negative, limbs)) in (0..S::LANES).zip(numbers) {
            signs[lane] = u64::from(negative).wrapping_neg();
            for (row, limb) in words.chunks_exact_mut(S::LANES).zip(limbs) {
                row[lane] = limb;
            }
        }
        // No digit needs a limb from above its own place.
        for j in (0..digits.len()).rev() {
            let (i, shift) = (52 * j / 64, (52 * j % 64) as u32);
            let low = s.shr(s.get(&digits[i]), shift);
            let high = s.shl(s.get(&digits[j.min(i + 1)]), 64 - shift);
            let digit = s.and(s.or(low, high), s.splat(DIGIT_MASK));
            s.put(
                &mut digits[j],
                if AS_FACTORS { s.digit(digit) } else { digit },
            );
        }
        signs
    })
}

/// Appends the first `count` of the integers Σ column\[j\] · 2^(52j), and clears the columns.
///
/// A column is signed, and below 2^62 in absolute value. The integers are below 2^`bits` in
/// absolute value. There are at least `digit_count(bits) + 2` columns, and `scratch` is as long.
pub(crate) fn unslice<S: Simd>(
    s: S,
    columns: &mut [S::Cell],
    bits: u64,
    scratch: &mut [u64],
    count: usize,
    out: &mut Vec<BigInt>,
) {
    /// What a carry is raised by, so that it is not negative.
    const BIAS: u64 = 1 << (63 - DIGIT_BITS);
    let width = bits.div_ceil(64).max(1) as usize;
    vectorized!(s, {
        let (mask, mut carry) = (s.splat(DIGIT_MASK), s.splat(BIAS));
        for column in &mut *columns {
            let sum = s.add(s.add(s.get(column), s.splat((1 << 63) - BIAS)), carry);
            s.put(column, sum);
            carry = s.shr(sum, DIGIT_BITS);
        }
        let signs = s.sub(carry, s.splat(BIAS));
        let mut carry = s.sub(s.zero(), signs);
        for column in &mut *columns {
            let sum = s.add(s.and(s.xor(s.get(column), signs), mask), carry);
            s.put(column, s.and(sum, mask));
            carry = s.shr(sum, DIGIT_BITS);
        }
        for i in 0..width {
            let (j, shift) = (64 * i / 52, (64 * i % 52) as u32);
            let digits = &columns[j..j + 3];
            let low = s.or(
                s.shr(s.get(&digits[0]), shift),
                s.shl(s.get(&digits[1]), 52 - shift),
            );
            let limbs = s.to_array(s.or(low, s.shl(s.get(&digits[2]), 104 - shift)));
            let scratch = &mut scratch[i..=i + (S::LANES - 1) * width];
            for (lane, &limb) in limbs[..S::LANES].iter().enumerate() {
                scratch[lane * width] = limb;
            }
        }
        cast_slice_mut::<_, u64>(columns).fill(0);
        let signs = s.to_array(signs);
        for lane in 0..count.min(S::LANES) {
            push_limbs(out, signs[lane] != 0, &scratch[lane * width..][..width]);
        }
    });
}
