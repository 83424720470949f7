//! Where an element keeps its coefficients. Those of lower degree take lower bits, so a constant is
//! its own number.

use num_bigint::{BigInt, BigUint};

use super::FqElement;

/// The most coefficients that share words in odd characteristic.
pub(super) const MOST_PACKED: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) degree: usize,
    /// The bits of a slot, or 64 if a coefficient has words of its own.
    pub(super) bits: u32,
    pub(super) per_word: usize,
    /// The words of one coefficient.
    pub(super) limbs: usize,
    /// The words of an element.
    pub(super) words: usize,
}

impl Layout {
    pub(super) fn new(p: &BigInt, degree: usize) -> Self {
        // An odd prime leaves a spare bit in each slot, for sums.
        let bits = match p.bits() as u32 {
            _ if !p.bit(0) => 1,
            bits @ ..32 if degree <= MOST_PACKED => bits + 1,
            _ => 64,
        };
        let (per_word, limbs) = (64 / bits as usize, p.bits().div_ceil(64) as usize);
        Self {
            degree,
            bits,
            per_word,
            limbs,
            words: degree.div_ceil(per_word) * limbs,
        }
    }

    #[inline(always)]
    pub(super) fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The element with these coefficients and then zeros, modulo a word.
    #[inline(always)]
    pub(super) fn pack(&self, coefficients: &[u64]) -> FqElement {
        let mut rest = coefficients;
        FqElement::make(self.words, |_| {
            let slots;
            (slots, rest) = rest.split_at(self.per_word.min(rest.len()));
            (slots.iter().rev()).fold(0, |word, &c| word.wrapping_shl(self.bits) | c)
        })
    }

    /// Shows each coefficient to `visit` beside its index, modulo a word.
    #[inline(always)]
    pub(super) fn unpack(&self, a: &FqElement, mut visit: impl FnMut(usize, u64)) {
        let (mask, mut first) = (self.mask(), 0);
        for i in 0..self.words {
            let mut word = a.word(i);
            for at in first..self.degree.min(first + self.per_word) {
                visit(at, word & mask);
                word = word.wrapping_shr(self.bits);
            }
            first += self.per_word;
        }
    }

    /// The element with these residues and then zeros.
    pub(super) fn write(&self, coefficients: &[BigInt]) -> FqElement {
        let mut limbs = vec![0; self.degree * self.limbs];
        for (limbs, c) in limbs.chunks_mut(self.limbs).zip(coefficients) {
            (limbs.iter_mut().zip(c.iter_u64_digits())).for_each(|(limb, digit)| *limb = digit);
        }
        match self.limbs {
            1 => self.pack(&limbs),
            _ => FqElement::of_words(&limbs),
        }
    }

    /// What the slots hold.
    pub(super) fn read(&self, a: &FqElement) -> Vec<BigInt> {
        let mut coefficients = Vec::with_capacity(self.degree);
        match self.limbs {
            1 => self.unpack(a, |_, c| coefficients.push(c.into())),
            _ => coefficients.extend((0..self.degree).map(|i| self.long_coefficient(a, i))),
        }
        coefficients
    }

    /// Coefficient i, as an element.
    pub(super) fn constant(&self, a: &FqElement, i: usize) -> FqElement {
        let (first, shift) = (
            i / self.per_word * self.limbs,
            (i % self.per_word) as u32 * self.bits,
        );
        FqElement::make(self.limbs, |j| a.word(first + j) >> shift & self.mask())
    }

    /// A coefficient that has words of its own.
    fn long_coefficient(&self, a: &FqElement, i: usize) -> BigInt {
        let words = (i * self.limbs..(i + 1) * self.limbs).map(|at| a.word(at));
        BigUint::new(words.flat_map(|w| [w as u32, (w >> 32) as u32]).collect()).into()
    }
}
