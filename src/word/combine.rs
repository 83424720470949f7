//! Linear forms modulo any word, on vectors: the last step of most kernels.
//!
//! This is Shoup's reduction applied to a whole sum: one quotient estimate serves all terms.

use super::estimate::Term;
use super::{Estimator, Modulus};
use crate::simd::{DIGIT_BITS, Simd};

/// A residue beside floor(value · 2^52 / n).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Weight {
    pub(super) value: u64,
    pub(super) quotient: u64,
}

impl Weight {
    /// floor(value · 2^32 / n).
    #[inline(always)]
    pub(super) fn half_quotient(self) -> u64 {
        self.quotient >> (DIGIT_BITS - 32)
    }
}

impl Modulus {
    #[inline]
    pub(crate) fn weight(&self, value: u64) -> Weight {
        let quotient = self.fraction(value, DIGIT_BITS);
        Weight { value, quotient }
    }

    /// The weights 1, `radix`, `radix`², ..., for any word `radix`.
    pub(crate) fn radix_weights<const D: usize>(&self, radix: u64) -> [Weight; D] {
        let mut power = 1;
        [(); D].map(|()| {
            let next = self.mul(power, radix);
            self.weight(std::mem::replace(&mut power, next))
        })
    }
}

/// Computes Σ digit\[i\] · weight\[i\] modulo n in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Combiner<S: Simd, const D: usize> {
    s: S,
    n: S::V,
    /// Whether 2n overflows a word.
    huge: bool,
    values: [S::V; D],
    quotients: [S::V; D],
    /// The same for small digits, on doubles.
    estimator: Estimator<S>,
    terms: [Term<S::V>; D],
}

impl<S: Simd, const D: usize> Combiner<S, D> {
    /// Uses the first `D` weights.
    #[inline(always)]
    pub(crate) fn new(s: S, modulus: &Modulus, weights: &[Weight]) -> Self {
        let (mut values, mut quotients) = ([s.zero(); D], [s.zero(); D]);
        let mut terms = [Estimator::<S>::term(s, 0, 0.0); D];
        for (i, weight) in weights[..D].iter().enumerate() {
            terms[i] = Estimator::<S>::term(s, weight.value, weight.quotient as i64 as f64);
            values[i] = s.splat(weight.value);
            quotients[i] = s.splat_digit(weight.quotient);
        }
        let (n, huge) = (s.splat(modulus.get()), modulus.get() > 1 << 63);
        Self {
            s,
            n,
            huge,
            values,
            quotients,
            estimator: Estimator::new(s, modulus),
            terms,
        }
    }

    /// The digits of a lane must add up to at most 7/8 · 2^52.
    #[inline(always)]
    pub(crate) fn apply(&self, digits: [S::V; D]) -> S::V {
        self.apply_from(0, self.s.zero(), digits)
    }

    /// The same, where n > 2^52 and the first weight is 1. That digit then moves the quotient no
    /// more than the rounding of another's weight does, so it takes no product.
    #[inline(always)]
    pub(crate) fn apply_wide(&self, digits: [S::V; D]) -> S::V {
        self.apply_from(1, digits[0], digits)
    }

    /// Like `apply`, or `apply_wide` if `first` is 1, for at most three digits that add up to less
    /// than 3 · 2^48. If n > 2^63, those from `first` on must add up to less than 3 · 2^47.
    #[inline(always)]
    pub(crate) fn apply_small(&self, first: usize, digits: [S::V; D]) -> S::V {
        let (s, estimator) = (self.s, &self.estimator);
        let start = if first == 0 { s.zero() } else { digits[0] };
        if S::FAST_MAC {
            return self.apply_from(first, start, digits);
        }
        // The weights cost the estimate up to 2^-52 of that sum, and each rounding half as much.
        let mut form = estimator.start(start);
        for (i, &digit) in digits.iter().enumerate() {
            if i >= first {
                form = estimator.add(form, [digit, s.to_f64(digit)], &self.terms[i]);
            }
        }
        estimator.finish(form)
    }

    /// The form whose digits are the halves of `D` / 2 words, the low half of each first.
    #[inline(always)]
    pub(crate) fn apply_halves<const N: usize>(&self, words: [S::V; N]) -> S::V {
        let (s, estimator) = (self.s, &self.estimator);
        let (mut digits, mut form) = ([s.zero(); D], estimator.start(s.zero()));
        for (i, &word) in words.iter().enumerate() {
            digits[2 * i] = s.and(word, s.splat(u32::MAX.into()));
            digits[2 * i + 1] = s.shr(word, 32);
            form = estimator.add_halves(form, word, [&self.terms[2 * i], &self.terms[2 * i + 1]]);
        }
        match S::FAST_MAC {
            true => self.apply(digits),
            false => estimator.finish(form),
        }
    }

    #[inline(always)]
    fn apply_from(&self, first: usize, mut total: S::V, digits: [S::V; D]) -> S::V {
        let (s, mut estimate) = (self.s, self.s.no_sum());
        for (i, &digit) in digits.iter().enumerate().skip(first) {
            estimate = s.mac(estimate, s.digit(digit), self.quotients[i]);
            total = s.add(total, s.mul_low(digit, self.values[i]));
        }
        // The true rest, over n, lies within 7/8 above fraction / 2^52.
        let [fraction, quotient] = s.split(estimate, D - first);
        let rest = s.sub(total, s.mul_low(quotient, self.n));
        if !self.huge {
            return s.trim(rest, self.n);
        }
        // The rest may have wrapped, but its distance from a close lower bound has not.
        let floor = s.mul_halves(s.shr(fraction, DIGIT_BITS - 32), s.shr(self.n, 32));
        let reduced = s.less(s.sub(rest, floor), s.sub(self.n, floor));
        s.select(reduced, rest, s.sub(rest, self.n))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Random;
    use crate::simd::dispatch;
    use crate::testing::{for_each_route, moduli, residues};
    use crate::word::wide;

    fn check<S: Simd>(s: S, m: &Modulus, rng: &mut Random) {
        let values = residues(rng, m.get(), 2);
        let weights = [m.weight(values[0]), m.weight(values[1])];
        let combiner = Combiner::<S, 2>::new(s, m, &weights);
        for bound in [7 << 48, 3 << 46, 1 << 32] {
            let [a, b] = [(); 2].map(|()| residues(rng, bound, S::LANES));
            let (x, y) = (s.load(&a), s.load(&b));
            let got = match bound >> 46 {
                0 => combiner.apply_halves([s.or(x, s.shl(y, 32))]),
                3 => combiner.apply_small(0, [x, y]),
                _ => combiner.apply([x, y]),
            };
            for i in 0..S::LANES {
                let exact = wide(a[i], values[0]) + wide(b[i], values[1]);
                assert_eq!(u128::from(s.to_array(got)[i]), exact % u128::from(m.get()));
            }
        }
    }

    #[test]
    fn agrees_with_plain_division() {
        for_each_route(200, |engine, rng| {
            for n in moduli() {
                dispatch!(engine.token(), |s| check(s, &Modulus::new(n), rng));
            }
        });
    }
}
