//! Linear forms modulo any word on doubles: the form is summed exactly modulo 2^64, and its
//! quotient by the modulus roughly.

use super::Modulus;
use crate::simd::{DIGIT_BITS, ROUNDER, Simd};

/// A weight w in every lane.
#[derive(Clone, Copy)]
pub(crate) struct Term<V> {
    value: V,
    /// w with its halves exchanged.
    swapped: V,
    /// About w · 2^52 / n, as a double.
    share: V,
}

/// A form so far. Modulo 2^64 it is `low`, plus 2^32 times both halves of `cross`.
#[derive(Clone, Copy)]
pub(crate) struct Form<V> {
    low: V,
    cross: V,
    /// The sum of the digits times their shares.
    estimate: V,
}

/// Reduces forms modulo n. If `HALF`, then n ≤ 2^31, and only 32 bits of a form are kept.
#[derive(Clone, Copy)]
pub(crate) struct Estimator<S: Simd, const HALF: bool = false> {
    s: S,
    n: u64,
    minus_n: Term<S::V>,
}

impl<S: Simd, const HALF: bool> Estimator<S, HALF> {
    /// Whether one instruction gives the low word of a product.
    const HAS_MUL_LOW: bool = S::LANES == 8;

    #[inline(always)]
    pub(crate) fn new(s: S, modulus: &Modulus) -> Self {
        let n = modulus.get();
        let minus_n = Self::term(s, n.wrapping_neg(), 0.0);
        Self { s, n, minus_n }
    }

    /// The weight that is `value` modulo 2^64, and about `share` · n / 2^52.
    #[inline(always)]
    pub(crate) fn term(s: S, value: u64, share: f64) -> Term<S::V> {
        Term {
            value: s.splat(value),
            swapped: s.splat(value.rotate_left(32)),
            share: s.splat_f64(share),
        }
    }

    /// The form that starts from `word`, which the estimate ignores.
    #[inline(always)]
    pub(crate) fn start(&self, word: S::V) -> Form<S::V> {
        // The rounded quotient comes with the bits of `ROUNDER`. One more n makes the rest positive.
        let (s, bias) = (self.s, (ROUNDER.to_bits() + 1).wrapping_mul(self.n));
        Form {
            low: s.add(word, s.splat(bias)),
            cross: s.zero(),
            estimate: s.zero(),
        }
    }

    #[inline(always)]
    fn add_exactly(&self, mut form: Form<S::V>, word: S::V, term: &Term<S::V>) -> Form<S::V> {
        let s = self.s;
        if Self::HAS_MUL_LOW && !HALF {
            form.low = s.add(form.low, s.mul_low(word, term.value));
        } else {
            form.low = s.add(form.low, s.mul_halves(word, term.value));
            form.cross = s.add32(form.cross, s.mul_low32(word, term.swapped));
        }
        form
    }

    /// Adds the product of a term and a digit, which is given as a word and as a double.
    #[inline(always)]
    pub(crate) fn add(
        &self,
        mut form: Form<S::V>,
        [word, double]: [S::V; 2],
        term: &Term<S::V>,
    ) -> Form<S::V> {
        form.estimate = self.s.mul_add_f64(double, term.share, form.estimate);
        self.add_exactly(form, word, term)
    }

    /// Adds the products of two terms by the low and high halves of a word.
    #[inline(always)]
    pub(crate) fn add_halves(
        &self,
        mut form: Form<S::V>,
        word: S::V,
        terms: [&Term<S::V>; 2],
    ) -> Form<S::V> {
        let (s, mask) = (self.s, self.s.splat(u32::MAX.into()));
        for (half, term) in [(s.and(word, mask), terms[0]), (s.shr(word, 32), terms[1])] {
            form.estimate = s.mul_add_f64(s.to_f64(half), term.share, form.estimate);
            form.low = s.add(form.low, s.mul_halves(half, term.value));
        }
        let highs = s.or(
            s.and(terms[0].swapped, mask),
            s.and(terms[1].value, s.shl(mask, 32)),
        );
        form.cross = s.add32(form.cross, s.mul_low32(word, highs));
        form
    }

    /// The residue. The estimate over 2^52 is below 2^51 in size, and within 1/2 of the form over
    /// n, or within 1/4 if n > 2^63.
    #[inline(always)]
    pub(crate) fn finish(&self, form: Form<S::V>) -> S::V {
        let (s, n, rounder) = (self.s, self.s.splat(self.n), self.s.splat_f64(ROUNDER));
        let scale = s.splat_f64(1.0 / (1u64 << DIGIT_BITS) as f64);
        let quotient = s.mul_add_f64(form.estimate, scale, rounder);
        let Form { low, cross, .. } = self.add_exactly(form, quotient, &self.minus_n);
        if HALF {
            let rest = s.and(low, s.splat(u32::MAX.into()));
            return s.min32(rest, s.sub32(rest, n));
        }
        let high = s.and(cross, s.splat(u64::MAX << 32));
        let raised = s.add(s.add(low, high), s.shl(cross, 32));
        if self.n <= 1 << 63 {
            return s.trim(raised, n);
        }
        // A rest near ±n/2 may have wrapped, but there the estimate's own rest has its sign.
        let (rest, quarter) = (s.sub(raised, n), s.splat_f64(0.25));
        let fraction = s.mul_sub_f64(form.estimate, scale, s.sub_f64(quotient, rounder));
        let unless_large = s.and(rest, s.sub_f64(fraction, quarter));
        let sign = s.or(s.add_f64(fraction, quarter), unless_large);
        s.select(s.less(sign, s.splat(1 << 63)), rest, raised)
    }
}
