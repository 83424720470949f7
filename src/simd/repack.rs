//! Between 64-bit limbs and 52-bit digits, in blocks of 13 limbs, which are 16 digits.

use super::wide::{DIGIT_BITS, DIGIT_MASK, Simd};

pub(crate) const BLOCK_LIMBS: usize = 13;
pub(crate) const BLOCK_DIGITS: usize = 16;

/// The conversions, in scalar code unless a back end has the permutations to do better.
pub(crate) trait Repack: Simd {
    /// Writes the digits of the first block of `limbs`, padded with zeros, in the form of
    /// [`Simd::digit`].
    #[inline(always)]
    fn unpack(self, digits: &mut [u64; BLOCK_DIGITS], limbs: &[u64]) {
        let limb = |i: usize| limbs.get(i).copied().unwrap_or(0);
        super::unrolled!(K in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] {
            let (i, shift) = (52 * K / 64, (52 * K % 64) as u32);
            let digit = limb(i) >> shift | limb(i + 1).unbounded_shl(64 - shift);
            digits[K] = Self::scalar_digit(digit & DIGIT_MASK);
        });
    }

    /// Adds up `carry` and a block of columns, as [`Simd::split`] gives them. Writes as many of
    /// its limbs as fit in `limbs`, and returns the next carry.
    #[inline(always)]
    fn pack(self, limbs: &mut [u64], columns: &[[Self::V; 2]], mut carry: u64) -> u64 {
        let (mut digits, mut highs) = ([0; BLOCK_DIGITS + 1], [0; BLOCK_DIGITS]);
        for (i, &[low, high]) in columns.iter().enumerate() {
            self.store(&mut digits[i * Self::LANES..], low);
            self.store(&mut highs[i * Self::LANES..], high);
        }
        for (digit, high) in digits.iter_mut().zip(highs) {
            let sum = *digit + carry;
            (*digit, carry) = (sum & DIGIT_MASK, high + (sum >> DIGIT_BITS));
        }
        super::unrolled!(I in [0 1 2 3 4 5 6 7 8 9 10 11 12] {
            let (k, shift) = (64 * I / 52, (64 * I % 52) as u32);
            if let Some(limb) = limbs.get_mut(I) {
                *limb = digits[k] >> shift
                    | digits[k + 1] << (52 - shift)
                    | digits[k + 2].unbounded_shl(104 - shift);
            }
        });
        carry
    }
}

impl Repack for super::plain::Portable {}

#[cfg(test)]
impl Repack for super::plain::Model {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::*;
    use crate::simd::Vector;
    use crate::simd::avx2::Avx2;
    use crate::simd::avx512::Avx512;
    use crate::simd::x86::intrinsics;

    type V = __m512i;

    /// For eight fields of `width` bits from bit `start` on, among source fields of `source`
    /// bits: the source field in which each begins, and the bit within it.
    const fn places(start: u64, width: u64, source: u64) -> [[u64; 8]; 2] {
        let mut places = [[0; 8]; 2];
        let mut i = 0;
        while i < 8 {
            let bit = start + width * i as u64;
            (places[0][i], places[1][i]) = (bit / source, bit % source);
            i += 1;
        }
        places
    }

    impl<const IFMA: bool> Avx512<IFMA> {
        intrinsics! {
            fn pick(self, a: V, index: V) -> V { _mm512_permutexvar_epi64(index, a) }
            fn pick_of_two(self, a: V, b: V, index: V) -> V { _mm512_permutex2var_epi64(a, index, b) }
            fn shl_each(self, a: V, bits: V) -> V { _mm512_sllv_epi64(a, bits) }
            fn shr_each(self, a: V, bits: V) -> V { _mm512_srlv_epi64(a, bits) }
            fn lane_up(self, a: V, below: V) -> V { _mm512_alignr_epi64::<7>(a, below) }
            fn equal(self, a: V, b: V) -> __mmask8 { _mm512_cmpeq_epi64_mask(a, b) }
        }

        /// Eight digits out of eight limbs.
        #[inline(always)]
        fn digits_at(self, limbs: V, places: &[[u64; 8]; 2]) -> V {
            let (index, shift) = (self.load(&places[0]), self.load(&places[1]));
            let low = self.shr_each(self.pick(limbs, index), shift);
            let next = self.pick(limbs, self.add(index, self.splat(1)));
            let high = self.shl_each(next, self.sub(self.splat(64), shift));
            self.and(self.or(low, high), self.splat(DIGIT_MASK))
        }

        /// Eight limbs out of sixteen digits.
        #[inline(always)]
        fn limbs_at(self, [a, b]: [V; 2], places: &[[u64; 8]; 2]) -> V {
            let (index, shift) = (self.load(&places[0]), self.load(&places[1]));
            let mut limbs = self.shr_each(self.pick_of_two(a, b, index), shift);
            for step in 1..3 {
                let next = self.pick_of_two(a, b, self.add(index, self.splat(step)));
                let shift = self.sub(self.splat(52 * step), shift);
                limbs = self.or(limbs, self.shl_each(next, shift));
            }
            limbs
        }
    }

    impl Repack for Avx2 {}

    impl<const IFMA: bool> Repack for Avx512<IFMA>
    where
        Self: Simd<V = V, Mask = __mmask8>,
    {
        #[inline(always)]
        fn unpack(self, digits: &mut [u64; BLOCK_DIGITS], limbs: &[u64]) {
            let low = self.digits_at(self.load_at(limbs, 0), &const { places(0, 52, 64) });
            let high = self.digits_at(self.load_at(limbs, 6), &const { places(32, 52, 64) });
            self.store(digits, self.digit(low));
            self.store(&mut digits[8..], self.digit(high));
        }

        #[inline(always)]
        fn pack(self, limbs: &mut [u64], columns: &[[V; 2]], carry: u64) -> u64 {
            let mask = self.splat(DIGIT_MASK);
            let (mut high, mut excess) = (self.splat(carry), self.zero());
            let (mut digits, mut over, mut full) = ([mask; 2], 0, 0);
            for (i, digit) in digits.iter_mut().enumerate() {
                let sum = self.add(columns[i][0], self.lane_up(columns[i][1], high));
                let next = self.shr(sum, DIGIT_BITS);
                *digit = self.add(self.and(sum, mask), self.lane_up(next, excess));
                (high, excess) = (columns[i][1], next);
                over |= u32::from(self.less(mask, *digit)) << (8 * i);
                full |= u32::from(self.equal(mask, *digit)) << (8 * i);
            }
            // What is left are carries of 1, which run through full digits as in a sum of masks.
            let carries = ((over << 1) + full) ^ full;
            for (i, digit) in digits.iter_mut().enumerate() {
                let raised = self.add(*digit, self.splat(1));
                *digit = self.and(
                    self.select((carries >> (8 * i)) as u8, raised, *digit),
                    mask,
                );
            }
            let len = limbs.len().min(BLOCK_LIMBS);
            self.store_at(
                limbs,
                0,
                self.limbs_at(digits, &const { places(0, 64, 52) }),
            );
            self.store_at(
                &mut limbs[..len],
                8,
                self.limbs_at(digits, &const { places(512, 64, 52) }),
            );
            self.to_array(self.add(high, excess))[7] + u64::from(carries >> 16)
        }
    }
}
