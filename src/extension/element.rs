//! An element of a field, as packed words.

use std::cmp::Ordering;
use std::fmt;

/// The most words that an element holds without an allocation.
pub(super) const INLINE: usize = 3;

/// An element of an [`Fq`](crate::Fq): the packed coefficients of a polynomial in the generator.
///
/// It does not hold its field, and means something only in the one that made it or in an equal one.
/// Another field takes it for some element of its own. The default is 0 in every field, and
/// elements are ordered by their coefficients from the top. Up to 192 bits take no allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FqElement(Words);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Words {
    Inline([u64; INLINE]),
    /// More words than that, of which the last is not zero.
    Heap(Box<[u64]>),
}

impl FqElement {
    pub(super) const ZERO: Self = Self::of_word(0);

    #[inline(always)]
    pub(super) const fn of_word(word: u64) -> Self {
        Self::inline([word, 0, 0])
    }

    #[inline(always)]
    pub(super) const fn inline(words: [u64; INLINE]) -> Self {
        Self(Words::Inline(words))
    }

    pub(super) fn of_words(words: &[u64]) -> Self {
        let len = words.iter().rposition(|&w| w != 0).map_or(0, |i| i + 1);
        match len <= INLINE {
            true => Self::inline([0, 1, 2].map(|i| words.get(i).copied().unwrap_or(0))),
            false => Self(Words::Heap(words[..len].into())),
        }
    }

    /// The element whose first `count` words are made in turn.
    #[inline(always)]
    pub(super) fn make(count: usize, mut word: impl FnMut(usize) -> u64) -> Self {
        if count <= INLINE {
            let mut next = |i| if i < count { word(i) } else { 0 };
            return Self::inline([next(0), next(1), next(2)]);
        }
        let words: Box<[u64]> = (0..count).map(word).collect();
        match words[count - 1] {
            0 => Self::of_words(&words),
            _ => Self(Words::Heap(words)),
        }
    }

    /// At least [`INLINE`] words. Those past them are zero.
    #[inline(always)]
    pub(super) fn words(&self) -> &[u64] {
        match &self.0 {
            Words::Inline(words) => words,
            Words::Heap(words) => words,
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, i: usize) -> u64 {
        self.words().get(i).copied().unwrap_or(0)
    }

    /// The words, in a field whose elements are all inline.
    #[inline(always)]
    pub(super) fn few(&self) -> [u64; INLINE] {
        match self.0 {
            Words::Inline(words) => words,
            Words::Heap(_) => [0; INLINE],
        }
    }

    /// Adds to the first word of an inline element, without carries.
    #[inline(always)]
    pub(super) fn flip(&mut self, bits: u64) {
        if let Words::Inline(words) = &mut self.0 {
            words[0] ^= bits;
        }
    }

    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        matches!(self.0, Words::Inline([0, 0, 0]))
    }
}

impl Default for FqElement {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for FqElement {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = (self.words(), other.words());
        (a.len().cmp(&b.len())).then_with(|| a.iter().rev().cmp(b.iter().rev()))
    }
}

impl PartialOrd for FqElement {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for FqElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FqElement({:x?})", self.words())
    }
}
