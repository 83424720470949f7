//! Integers modulo 2^256, which hold every value that the sieve meets.

use num_bigint::BigInt;

use crate::integer::from_limbs;
use crate::word::{inverse_mod_word, wide};

/// In two's complement, from the low limb up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Wide([u64; 4]);

impl From<i64> for Wide {
    fn from(a: i64) -> Self {
        let sign = (a >> 63) as u64;
        Self([a as u64, sign, sign, sign])
    }
}

impl Wide {
    /// For a ≥ 0.
    pub(super) fn truncated(a: &BigInt) -> Self {
        let mut limbs = a.iter_u64_digits();
        Self(std::array::from_fn(|_| limbs.next().unwrap_or(0)))
    }

    pub(super) fn to_natural(self) -> BigInt {
        from_limbs(&self.0).into()
    }

    pub(super) fn to_word(self) -> Option<u64> {
        (self.0[1..] == [0; 3]).then_some(self.0[0])
    }

    /// self + a · b.
    #[inline(always)]
    pub(super) fn add_mul(mut self, a: Self, b: Self) -> Self {
        for i in 0..4 {
            let mut carry = 0;
            for j in 0..4 - i {
                let sum = wide(a.0[i], b.0[j]) + u128::from(self.0[i + j]) + carry;
                (self.0[i + j], carry) = (sum as u64, sum >> 64);
            }
        }
        self
    }

    #[inline(always)]
    pub(super) fn mul(self, other: Self) -> Self {
        Self::default().add_mul(self, other)
    }

    #[inline(always)]
    pub(super) fn neg(self) -> Self {
        self.mul(Self::from(-1))
    }

    /// Whether it is negative, and its size.
    #[inline(always)]
    pub(super) fn split_sign(self) -> (bool, Self) {
        let sign = self.0[3] as i64 >> 63;
        (sign < 0, self.mul(Self::from(sign | 1)))
    }

    /// The inverse of an odd value.
    pub(super) fn inverse(self) -> Self {
        let step = |x: Self, _| x.mul(Self::from(2).add_mul(self.neg(), x));
        (0..2).fold(Self([inverse_mod_word(self.0[0]), 0, 0, 0]), step)
    }

    #[inline(always)]
    pub(super) fn bits(self) -> u32 {
        let top = self.0.iter().rposition(|&limb| limb != 0).unwrap_or(0);
        64 * (top as u32 + 1) - self.0[top].leading_zeros()
    }

    /// The odd part and the number of twos, if there are from 1 to 63.
    #[inline(always)]
    pub(super) fn odd_part(self) -> Option<(Self, u32)> {
        let (twos, [a, b, c, d]) = (self.0[0].trailing_zeros(), self.0);
        let join = |low: u64, high: u64| low >> twos | high << (64 - twos);
        let odd = || (Self([join(a, b), join(b, c), join(c, d), d >> twos]), twos);
        (1..64).contains(&twos).then(odd)
    }

    /// The quotient of a positive value by an odd p that divides it, given 1/p modulo 2^64.
    #[inline(always)]
    pub(super) fn divided(mut self, p: u64, inverse: u64) -> Option<Self> {
        let len = if self.0[2] | self.0[3] == 0 { 2 } else { 4 };
        let mut borrow = 0;
        for limb in &mut self.0[..len] {
            let (difference, is_short) = limb.overflowing_sub(borrow);
            *limb = difference.wrapping_mul(inverse);
            borrow = (wide(*limb, p) >> 64) as u64 + u64::from(is_short);
        }
        (borrow == 0).then_some(self)
    }
}
