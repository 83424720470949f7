//! Arithmetic modulo any word, by Barrett and Shoup reduction.
//!
//! Two-word values are divided as in Möller and Granlund, "Improved division by invariant
//! integers" (2011).

use crate::simd::inverse_mod_word;

/// A modulus n ≥ 2 with its reciprocals. Operands are residues in [0, n) unless stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    n: u64,
    /// floor((2^64 - 1) / n).
    barrett: u64,
    /// floor((2^128 - 1) / (n << shift)) - 2^64.
    reciprocal: u64,
    shift: u32,
}

/// A residue w beside floor(w · 2^64 / n), for repeated products by w.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shoup {
    value: u64,
    quotient: u64,
}

/// The full product of two words.
#[inline(always)]
pub(crate) const fn wide(a: u64, b: u64) -> u128 {
    a as u128 * b as u128
}

#[inline(always)]
const fn mul_high(a: u64, b: u64) -> u64 {
    (wide(a, b) >> 64) as u64
}

impl Modulus {
    pub(crate) const fn new(n: u64) -> Self {
        assert!(n >= 2);
        let shift = n.leading_zeros();
        Self {
            n,
            barrett: u64::MAX / n,
            reciprocal: (u128::MAX / (n << shift) as u128) as u64,
            shift,
        }
    }

    #[inline(always)]
    pub(crate) const fn get(&self) -> u64 {
        self.n
    }

    /// The number of bits of the largest residue.
    #[inline(always)]
    pub(crate) const fn bits(&self) -> u32 {
        64 - (self.n - 1).leading_zeros()
    }

    /// 2^32 / n, rounded down by at most 1.
    #[inline(always)]
    pub(crate) fn half_reciprocal(&self) -> u32 {
        (self.barrett >> 32) as u32
    }

    /// Reduces a value in [0, 2n).
    #[inline(always)]
    fn trim(&self, a: u64) -> u64 {
        a.min(a.wrapping_sub(self.n))
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    /// a - b, for b ≤ n.
    #[inline(always)]
    pub(crate) fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(std::hint::select_unpredictable(borrow, self.n, 0))
    }

    #[inline(always)]
    pub(crate) fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// Reduces any word.
    #[inline(always)]
    pub(crate) fn reduce(&self, a: u64) -> u64 {
        // The quotient is at most one short.
        self.trim(a - mul_high(a, self.barrett) * self.n)
    }

    /// The quotient and remainder of a value below n · 2^64.
    #[inline(always)]
    pub(crate) fn div_rem(&self, a: u128) -> (u64, u64) {
        let (a, divisor) = (a << (self.shift & 63), self.n << self.shift);
        let estimate = wide((a >> 64) as u64, self.reciprocal).wrapping_add(a);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (a as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let mut quotient = quotient.wrapping_sub(u64::from(over));
        let mut rest = rest.wrapping_add(std::hint::select_unpredictable(over, divisor, 0));
        if rest >= divisor {
            quotient += 1;
            rest -= divisor;
        }
        (quotient, rest >> self.shift)
    }

    /// Reduces high · 2^64 + low, for a residue `high` and any word `low`.
    #[inline(always)]
    pub(crate) fn reduce_pair(&self, high: u64, low: u64) -> u64 {
        self.div_rem(u128::from(high) << 64 | u128::from(low)).1
    }

    /// Reduces any two-word value.
    #[inline(always)]
    pub(crate) fn reduce_wide(&self, a: u128) -> u64 {
        self.reduce_pair(self.reduce((a >> 64) as u64), a as u64)
    }

    /// Reduces a natural number given from its most significant limb down.
    #[inline]
    pub(crate) fn reduce_limbs(&self, limbs: impl Iterator<Item = u64>) -> u64 {
        limbs.fold(0, |high, low| self.reduce_pair(high, low))
    }

    /// a · b, for a residue `a` and any word `b`.
    #[inline(always)]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.div_rem(wide(a, b)).1
    }

    /// a · b + c, for a residue `a` and any words `b` and `c` with c < n.
    #[inline(always)]
    pub(crate) fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.div_rem(wide(a, b) + u128::from(c)).1
    }

    /// floor(w · 2^`bits` / n), for `bits` ≤ 64.
    #[inline(always)]
    pub(crate) fn fraction(&self, w: u64, bits: u32) -> u64 {
        self.div_rem(u128::from(w) << bits).0
    }

    #[inline(always)]
    pub(crate) fn shoup(&self, value: u64) -> Shoup {
        let quotient = self.fraction(value, 64);
        Shoup { value, quotient }
    }

    /// a · w, for any word `a`.
    #[inline(always)]
    pub(crate) fn mul_shoup(&self, a: u64, w: Shoup) -> u64 {
        // The remainder lies in [0, 2n), which may not fit in a word.
        let rest = wide(a, w.value) - wide(mul_high(a, w.quotient), self.n);
        let (less, borrow) = rest.overflowing_sub(self.n.into());
        std::hint::select_unpredictable(borrow, rest as u64, less as u64)
    }

    pub(crate) fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The inverse of `a`, or else gcd(a, n).
    pub(crate) fn inv(&self, a: u64) -> Result<u64, u64> {
        match self.n % 2 == 1 && a > 1 {
            true => self.binary_inv(a),
            false => self.euclid_inv(a),
        }
    }

    /// For an odd n and a nonzero `a`, without divisions: Kaliski, "The Montgomery inverse and its
    /// applications" (1995).
    fn binary_inv(&self, a: u64) -> Result<u64, u64> {
        // Throughout, x and y are odd, x·v + y·u = n, and a·u ≡ ∓x·2^twos and a·v ≡ ±y·2^twos.
        let mut twos = a.trailing_zeros();
        let (mut x, mut y, mut u, mut v, mut is_negated) = (self.n, a >> twos, 0u64, 1u64, false);
        while x != y {
            let (zeros, swaps) = (x.wrapping_sub(y).trailing_zeros(), x < y);
            (x, y) = (x.abs_diff(y) >> zeros, x.min(y));
            (u, v) = (u + v, std::hint::select_unpredictable(swaps, u, v) << zeros);
            (twos, is_negated) = (twos + zeros, is_negated ^ swaps);
        }
        if x != 1 {
            return Err(x);
        }
        // Two of Montgomery's reductions remove the twos, of which there are fewer than 128.
        let (reciprocal, first) = (inverse_mod_word(self.n), twos.min(64));
        let mut inverse = std::hint::select_unpredictable(is_negated, u, v);
        for bits in [first, twos - first] {
            let scaled = u128::from(inverse) << (64 - bits);
            let multiple = mul_high((scaled as u64).wrapping_mul(reciprocal), self.n);
            inverse = self.sub((scaled >> 64) as u64, multiple);
        }
        Ok(inverse)
    }

    fn euclid_inv(&self, a: u64) -> Result<u64, u64> {
        // Throughout, large ≡ -minus · a and small ≡ plus · a, with both cofactors at most n.
        let (mut large, mut small, mut minus, mut plus) = (self.n, a, 0, 1);
        loop {
            if small <= 1 {
                return if small == 1 { Ok(plus) } else { Err(large) };
            }
            minus += large / small * plus;
            large %= small;
            if large <= 1 {
                return if large == 1 {
                    Ok(self.n - minus)
                } else {
                    Err(small)
                };
            }
            plus += small / large * minus;
            small %= large;
        }
    }

    /// Inverts every value with one inversion and three products each (Montgomery's trick).
    /// If one is not a unit, changes nothing and returns the gcd of the first such with n.
    pub(crate) fn inv_all(&self, values: &mut [u64]) -> Result<(), u64> {
        let mut product = 1;
        let prefixes: Vec<u64> = (values.iter())
            .map(|&value| {
                let next = self.mul(product, value);
                std::mem::replace(&mut product, next)
            })
            .collect();
        let mut inverse = self.inv(product).map_err(|common| {
            (values.iter().find_map(|&value| self.inv(value).err())).unwrap_or(common)
        })?;
        for (value, prefix) in values.iter_mut().zip(prefixes).rev() {
            (*value, inverse) = (self.mul(inverse, prefix), self.mul(inverse, *value));
        }
        Ok(())
    }
}

/// The greatest common divisor, by Stein's binary algorithm.
pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let zeros = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.abs_diff(b) >> zeros, a.min(b));
    }
    a << twos
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{moduli, residues, rng};

    #[test]
    fn agrees_with_plain_division() {
        let rng = &mut rng(1);
        for n in moduli() {
            let (m, big) = (Modulus::new(n), u128::from(n));
            for _ in 0..400 {
                let (a, b) = (residues(rng, n, 1)[0], residues(rng, n, 1)[0]);
                let any = [u64::MAX, n, rng.random()][rng.random_range(0..3)];
                let rem = |value: u128| (value % big) as u64;
                assert_eq!(m.add(a, b), rem(u128::from(a) + u128::from(b)));
                assert_eq!(m.add(m.sub(a, b), b), a);
                assert_eq!(m.add(m.neg(a), a), 0);
                assert_eq!(m.reduce(any), any % n);
                assert_eq!(m.reduce_wide(wide(any, !a)), rem(wide(any, !a)));
                assert_eq!(m.mul(a, any), rem(wide(a, any)));
                assert_eq!(m.mul_add(a, any, b), rem(wide(a, any) + u128::from(b)));
                assert_eq!(m.mul_shoup(any, m.shoup(a)), rem(wide(a, any)));
                assert_eq!(m.fraction(a, 52), ((u128::from(a) << 52) / big) as u64);
                assert_eq!(m.pow(a, 5), (0..5).fold(1, |x, _| rem(wide(x, a))));
                match m.inv(a) {
                    Ok(inverse) => assert!(inverse < n && m.mul(a, inverse) == 1),
                    Err(common) => assert!(common > 1 && common == num_integer::gcd(a, n)),
                }
                assert_eq!(gcd(a, any), num_integer::gcd(a, any));
            }
        }
    }

    #[test]
    fn batch_inversion_is_all_or_nothing() {
        let m = Modulus::new(35);
        let mut values = [2, 34, 1, 12];
        assert_eq!(m.inv_all(&mut values), Ok(()));
        assert_eq!(values, [18, 34, 1, 3]);
        let mut values = [2, 14, 5];
        assert_eq!(m.inv_all(&mut values), Err(7));
        assert_eq!(values, [2, 14, 5]);
    }
}
