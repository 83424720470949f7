//! Sums of products of residues in scalar code, with one reduction at the end.

use super::{Modulus, wide};
use crate::simd::opaque;

/// How large such a sum can be. Pass it as a constant, so that each loop is compiled for its own.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DotWords {
    One,
    /// Below n · 2^64.
    Two,
    FullTwo,
    Three,
}

/// A sum so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct DotSum {
    low: u128,
    top: u64,
}

impl DotSum {
    #[inline(always)]
    pub(crate) fn add(self, words: DotWords, x: u64, y: u64) -> Self {
        let (low, overflow) = match words {
            DotWords::One => ((self.low as u64 + x * y).into(), false),
            DotWords::Two | DotWords::FullTwo => (self.low + wide(x, y), false),
            DotWords::Three => self.low.overflowing_add(wide(x, y)),
        };
        Self {
            low,
            top: self.top + u64::from(overflow),
        }
    }
}

impl Modulus {
    /// The size of a sum of `terms` products.
    #[inline(always)]
    pub(crate) fn dot_words(&self, terms: usize) -> DotWords {
        let (bits, spread) = (
            self.bits(),
            usize::BITS - terms.saturating_sub(1).leading_zeros(),
        );
        match 2 * bits + spread {
            ..=64 => DotWords::One,
            _ if bits + spread <= 64 => DotWords::Two,
            65..=128 => DotWords::FullTwo,
            _ => DotWords::Three,
        }
    }

    #[inline(always)]
    pub(crate) fn finish_dot(&self, words: DotWords, DotSum { low, top }: DotSum) -> u64 {
        match words {
            DotWords::One => self.reduce(low as u64),
            DotWords::Two => self.div_rem(low).1,
            DotWords::FullTwo => self.reduce_wide(low),
            // Fewer than terms · n² / 2^128 sums overflow, so their count is a residue.
            DotWords::Three => {
                self.reduce_pair(self.reduce_pair(top, (low >> 64) as u64), low as u64)
            }
        }
    }

    /// The sum of the products of the pairs, which is known to fit `words`.
    #[inline(always)]
    fn dot_within<'a>(
        &self,
        words: DotWords,
        pairs: impl Iterator<Item = (&'a u64, &'a u64)>,
    ) -> u64 {
        self.finish_dot(
            words,
            pairs.fold(DotSum::default(), |sum, (&x, &y)| sum.add(words, x, y)),
        )
    }

    /// Σ a\[i\] · b\[last - i\], for equal lengths. In a recurrence the last of `b` is the newest,
    /// so its product goes last.
    pub(crate) fn reversed_dot(&self, a: &[u64], b: &[u64]) -> u64 {
        if !matches!(self.dot_words(a.len()), DotWords::Two | DotWords::FullTwo) {
            return self.dot(a.iter().rev().zip(b));
        }
        let ((fours, last), (first, others)) = (a.as_chunks::<4>(), b.as_rchunks::<4>());
        let mut sums = [0; 2];
        for (&x, &y) in last.iter().rev().zip(first) {
            sums[0] += wide(opaque(x), y);
        }
        for (x, y) in fours.iter().rev().zip(others) {
            for i in 0..4 {
                sums[i % 2] += wide(opaque(x[3 - i]), y[i]);
            }
        }
        self.reduce_wide(sums[0] + sums[1])
    }

    /// The sum of the products of the pairs.
    #[inline(always)]
    pub(crate) fn dot<'a>(&self, pairs: impl ExactSizeIterator<Item = (&'a u64, &'a u64)>) -> u64 {
        match self.dot_words(pairs.len()) {
            DotWords::One => self.dot_within(DotWords::One, pairs),
            DotWords::Two => self.dot_within(DotWords::Two, pairs),
            DotWords::FullTwo | DotWords::Three => self.dot_within(DotWords::Three, pairs),
        }
    }
}
