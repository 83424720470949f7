//! Lazy modular arithmetic on the lanes of a vector: what a transform is made of.
//!
//! The lazy butterflies follow Harvey, "Faster arithmetic for number-theoretic transforms" (2014).

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64", test))]
mod float;
mod ifma;
mod scalar;
mod small;

use bytemuck::Pod;

use super::{MAX_LANES, Simd};

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64", test))]
pub(crate) use float::Float;
pub(crate) use ifma::Ifma;
pub(crate) use scalar::Scalar;
pub(crate) use small::Small;

/// Moduli below 2^`SMALL_BITS` fit 32-bit lanes.
pub(crate) const SMALL_BITS: u32 = 30;
/// Moduli below 2^`ROOMY_BITS` skip most reductions.
pub(crate) const ROOMY_BITS: u32 = 48;
/// Moduli below 2^`LARGE_BITS` fit the 64-bit vector lanes.
pub(crate) const LARGE_BITS: u32 = 50;

/// The inverse of an odd word modulo 2^64.
pub(crate) const fn inverse_mod_word(odd: u64) -> u64 {
    // Right to 5 bits; each of Newton's steps doubles that.
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut bits = 5;
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// What the lanes need to know about their modulus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Constants {
    p: u64,
    /// 1/p modulo 2^64, if p is odd.
    inverse: u64,
    /// floor((2^52 - 1) / p).
    quotient: u64,
    reciprocal: f64,
}

impl Constants {
    pub(crate) const fn new(p: u64) -> Self {
        let inverse = inverse_mod_word(p);
        let (quotient, reciprocal) = (super::DIGIT_MASK / p, 1.0 / p as f64);
        Self {
            p,
            inverse,
            quotient,
            reciprocal,
        }
    }

    /// 1/p.
    #[inline(always)]
    pub(crate) fn reciprocal(&self) -> f64 {
        self.reciprocal
    }
}

/// What one lane holds: `u32` or `u64`.
pub trait LaneWord: Pod + Default + Ord + Into<u64> + Send + Sync {
    /// The low bits of `word`.
    fn from_word(word: u64) -> Self;
}

impl LaneWord for u32 {
    #[inline(always)]
    fn from_word(word: u64) -> Self {
        word as u32
    }
}

impl LaneWord for u64 {
    #[inline(always)]
    fn from_word(word: u64) -> Self {
        word
    }
}

/// How a kind of lane stores a [`Factor`].
#[derive(Clone, Copy)]
pub(crate) enum Format {
    Small,
    Ifma,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64", test))]
    Float,
    Scalar,
}

impl Format {
    pub(crate) const COUNT: usize = 4;
}

/// A constant multiplier beside its precomputed quotient by the modulus.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Factor<T> {
    pub(crate) value: T,
    pub(crate) quotient: T,
}

/// Arithmetic modulo p on every lane of a vector.
///
/// Besides plain residues, a vector holds values of one of two lazy ranges, which each kind of
/// lane defines: *forward* values, on the way into a transform, and *backward* values, on the way
/// out. A *loose* value is the sum of two backward values after [`Lanes::trim`].
pub(crate) trait Lanes: Copy + Send + Sync {
    type Simd: Simd;
    type Word: LaneWord;
    type V: Copy + Send + Sync;
    type Cell: Pod + Send + Sync;
    const WIDTH: usize;
    const FORMAT: Format;
    /// [`Lanes::product`] divides by two to this power.
    const RADIX_BITS: u32;
    /// Whether forward values have room for 16 levels after `lift` and 17 after a pass that
    /// settles, and backward ones for three levels.
    const IS_SPACIOUS: bool = false;
    /// Whether it has `plain_butterfly`, and `plain_backward`.
    const SKIPS_ONES: [bool; 2] = [false; 2];

    fn new(simd: Self::Simd, constants: &Constants) -> Self;
    fn simd(self) -> Self::Simd;

    /// Prepares the residue `value`, given floor(value · 2^64 / p).
    fn factor(p: u64, value: u64, quotient: u64) -> Factor<Self::Word>;

    fn get(self, cell: &Self::Cell) -> Self::V;
    fn put(self, cell: &mut Self::Cell, a: Self::V);
    /// `words` over and over. Its length is a power of two, at most `WIDTH`.
    fn repeat(self, words: &[Self::Word]) -> Self::V;
    fn zip(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    fn unzip(self, a: Self::V, b: Self::V) -> [Self::V; 2];

    /// A residue as a forward value. The 64-bit vector lanes take any word below 2^50.
    fn lift(self, a: Self::V) -> Self::V;
    /// Makes room in a forward value for two levels of butterflies, with `tighten` between them.
    fn settle(self, a: Self::V) -> Self::V;
    /// `settle`, in lanes that have room for only one level; nothing in the others.
    fn tighten(self, a: Self::V) -> Self::V;
    /// x ± w·y. Forward results need `x` settled, or the tightened result of a butterfly whose `x`
    /// was. A tightened forward `x` is enough for results that go to `settle`, or
    /// that serve as `y` at once or after one more such butterfly.
    fn butterfly(self, x: Self::V, y: Self::V, w: Factor<Self::V>) -> [Self::V; 2];
    /// w·a, from a forward value to a settled one.
    fn twist(self, a: Self::V, w: Factor<Self::V>) -> Self::V;
    /// A forward value as a residue.
    fn residue(self, a: Self::V) -> Self::V;
    /// Reduces a forward value so far that it may be either operand of `product`.
    fn fix(self, a: Self::V) -> Self::V;
    /// a·b / 2^`RADIX_BITS` as a backward value, for a forward `a`, a fixed `b` and an odd p.
    fn product(self, a: Self::V, b: Self::V) -> Self::V;

    /// Σ c\[i\]·x\[i\] / 2^`RADIX_BITS` for at most three terms and an odd p, from fixed values to
    /// a fixed value. It is fastest when `c` stays the same through a loop.
    fn dot<const N: usize>(self, c: [Self::V; N], x: [Self::V; N]) -> Self::V;
    /// Minus a fixed value, as a `c` of `dot`.
    fn negate(self, a: Self::V) -> Self::V;

    /// A residue as a backward value.
    fn lift_backward(self, a: Self::V) -> Self::V;
    /// The unreduced sum.
    fn sum(self, x: Self::V, y: Self::V) -> Self::V;
    /// w·(x - y) as a backward value, for backward or loose operands.
    fn difference_times(self, x: Self::V, y: Self::V, w: Factor<Self::V>) -> Self::V;
    /// Makes the sum of two backward values loose.
    fn trim(self, a: Self::V) -> Self::V;
    /// Makes the sum of two results of `difference_times` backward.
    fn trim_products(self, a: Self::V) -> Self::V;
    /// Makes the sum of two loose or backward values backward.
    fn shrink(self, a: Self::V) -> Self::V;
    /// w·a as a residue, for a backward or loose value.
    fn scale(self, a: Self::V, w: Factor<Self::V>) -> Self::V;

    #[inline(always)]
    fn zero(self) -> Self::V {
        self.repeat(&[Self::Word::default()])
    }

    /// x ± y. Two levels of it take lifted values to ones that go to `settle` or serve as the `y`
    /// of `butterfly`; one level takes settled values to forward ones.
    fn plain_butterfly(self, _x: Self::V, _y: Self::V) -> [Self::V; 2] {
        unreachable!("these lanes multiply by 1 as by any twiddle")
    }

    /// x ± y. The last three levels of a transform may take it; its results go to `scale`.
    fn plain_backward(self, _x: Self::V, _y: Self::V) -> [Self::V; 2] {
        unreachable!("these lanes multiply by 1 as by any twiddle")
    }

    /// w·a, from a backward value to a backward value.
    #[inline(always)]
    fn times(self, a: Self::V, w: Factor<Self::V>) -> Self::V {
        self.difference_times(a, self.zero(), w)
    }

    #[inline(always)]
    fn splat(self, w: Factor<Self::Word>) -> Factor<Self::V> {
        let (value, quotient) = (self.repeat(&[w.value]), self.repeat(&[w.quotient]));
        Factor { value, quotient }
    }
}

/// 64-bit lanes that may each have a modulus of their own. Every method of [`Lanes`] then works
/// lane by lane. An `x` of [`Lanes::dot`] may also be a word up to 2^48 after `lift_backward`.
pub(crate) trait Mixed: Lanes<Word = u64> {
    /// Lane i works modulo `moduli[i]`, which is odd.
    fn mixed(simd: Self::Simd, moduli: &[u64; MAX_LANES]) -> Self;

    /// The constants w, given w · 2^`RADIX_BITS` as a fixed value.
    fn factors(self, scaled: Self::V) -> Factor<Self::V>;
    /// A fixed value as a forward one.
    fn spread(self, a: Self::V) -> Self::V;
    /// w·a, from a backward value to a fixed one.
    fn scale_fixed(self, a: Self::V, w: Factor<Self::V>) -> Self::V;
}

/// The methods of [`Lanes`] that only move data, for a type whose field `s` is its token.
macro_rules! moves {
    ($zip:ident, $unzip:ident) => {
        #[inline(always)]
        fn simd(self) -> S {
            self.s
        }

        #[inline(always)]
        fn get(self, cell: &S::Cell) -> S::V {
            self.s.get(cell)
        }

        #[inline(always)]
        fn put(self, cell: &mut S::Cell, a: S::V) {
            self.s.put(cell, a);
        }

        #[inline(always)]
        fn repeat(self, words: &[Self::Word]) -> S::V {
            self.s.repeat32(bytemuck::cast_slice(words))
        }

        #[inline(always)]
        fn zip(self, a: S::V, b: S::V) -> [S::V; 2] {
            self.s.$zip(a, b)
        }

        #[inline(always)]
        fn unzip(self, a: S::V, b: S::V) -> [S::V; 2] {
            self.s.$unzip(a, b)
        }
    };
}

use moves;
