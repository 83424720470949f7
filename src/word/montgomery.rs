//! Arithmetic modulo an odd word, as in Montgomery, "Modular multiplication without trial
//! division" (1985).

use super::wide;
use crate::simd::inverse_mod_word;

/// a / 2^64 mod n, for a < n · 2^64, given the `inverse` of n modulo 2^64.
#[inline(always)]
pub(super) fn reduce(a: u128, n: u64, inverse: u64) -> u64 {
    // The multiple of n has the low word of a, so only the high words differ.
    let multiple = wide((a as u64).wrapping_mul(inverse), n);
    let (difference, borrow) = ((a >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
    difference.wrapping_add(std::hint::select_unpredictable(borrow, n, 0))
}

/// An odd modulus n ≥ 3. The form of a residue a is a · 2^64 mod n, and lies in [0, n).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Montgomery {
    n: u64,
    /// 1 / n modulo 2^64.
    inverse: u64,
    /// 2^64 mod n.
    one: u64,
    /// 2^128 mod n.
    square: u64,
}

impl Montgomery {
    pub(crate) const fn new(n: u64) -> Self {
        assert!(n >= 3 && n % 2 == 1);
        let one = n.wrapping_neg() % n;
        Self {
            n,
            inverse: inverse_mod_word(n),
            one,
            square: (((one as u128) << 64) % n as u128) as u64,
        }
    }

    /// The form of 1.
    #[inline(always)]
    pub(crate) fn one(&self) -> u64 {
        self.one
    }

    /// The form of any word.
    #[inline(always)]
    pub(crate) fn form(&self, a: u64) -> u64 {
        self.mul(self.square, a)
    }

    /// a / 2^64 mod n, for a < n · 2^64. It takes a form back to its residue.
    #[inline(always)]
    pub(crate) fn reduce(&self, a: u128) -> u64 {
        reduce(a, self.n, self.inverse)
    }

    /// a · b / 2^64 mod n, for a < n and any word `b`.
    #[inline(always)]
    pub(crate) fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(wide(a, b))
    }

    /// (a · b + c) / 2^64 mod n, for a, c < n and any word `b`.
    #[inline(always)]
    pub(crate) fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce(wide(a, b) + u128::from(c))
    }

    /// The powers of several forms. Their products overlap in the processor's pipeline.
    #[inline]
    pub(crate) fn powers<const N: usize>(
        &self,
        mut bases: [u64; N],
        mut exponent: u64,
    ) -> [u64; N] {
        let mut powers = [self.one; N];
        while exponent > 0 {
            for (power, base) in powers.iter_mut().zip(&mut bases) {
                let factor = std::hint::select_unpredictable(exponent & 1 == 1, *base, self.one);
                (*power, *base) = (self.mul(*power, factor), self.mul(*base, *base));
            }
            exponent >>= 1;
        }
        powers
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::{moduli, residues, rng};
    use crate::word::Modulus;

    #[test]
    fn agrees_with_barrett() {
        let rng = &mut rng(2);
        for n in moduli().into_iter().filter(|n| n % 2 == 1) {
            let (m, plain) = (Montgomery::new(n), Modulus::new(n));
            let residue = |form: u64| m.reduce(form.into());
            assert_eq!(n.wrapping_mul(inverse_mod_word(n)), 1);
            assert_eq!(residue(m.one()), 1);
            for _ in 0..200 {
                let (a, c) = (residues(rng, n, 1)[0], residues(rng, n, 1)[0]);
                let any = [u64::MAX, n, rng.random()][rng.random_range(0..3)];
                assert_eq!(residue(m.form(any)), any % n);
                assert_eq!(m.mul(m.form(a), any), plain.mul(a, any));
                assert_eq!(m.form(m.mul_add(a, any, c)), plain.mul_add(a, any, c));
                let powers = m.powers([m.form(a), m.form(c)], any);
                assert_eq!(powers.map(residue), [a, c].map(|x| plain.pow(x, any)));
            }
        }
    }
}
