//! The arithmetic of a step of Euclid's algorithm, for each width of prime.

use bytemuck::{Pod, Zeroable, cast_slice};

use super::{Combiner, Modulus, Weight, wide};
use crate::simd::{Constants, DIGIT_BITS, DIGIT_MASK, LaneWord, Lanes, Scalar, Simd};

/// Linear forms in rows of coefficients. Each form is right up to a unit that is the same for all.
pub(super) trait Forms: Copy {
    type Simd: Simd;
    type Word: LaneWord;
    type Cell: Pod;
    /// One coefficient.
    type Scalar: Copy;
    /// Three coefficients, ready to multiply cells.
    type Weights;
    const WIDTH: usize;

    fn new(s: Self::Simd, modulus: &Modulus) -> Self;
    /// Brings residues to the form in which rows are kept.
    fn import(self, cell: &mut Self::Cell);
    fn export(self, cell: &mut Self::Cell);
    /// The coefficient in one word of a row.
    fn read(self, word: &[Self::Word]) -> Self::Scalar;
    fn one(self) -> Self::Scalar;
    fn residue(self, a: Self::Scalar) -> u64;
    /// Minus `a`, as a `c` of `dot` or a weight.
    fn negate(self, a: Self::Scalar) -> Self::Scalar;
    fn dot<const N: usize>(self, c: [Self::Scalar; N], x: [Self::Scalar; N]) -> Self::Scalar;
    /// What `scale` makes of `a`, where `c` is the first weight.
    fn scaled(self, c: Self::Scalar, a: Self::Scalar) -> Self::Scalar;

    fn weights(self, c: [Self::Scalar; 3]) -> Self::Weights;
    /// Replaces `cell` by the form in itself and the two `others`.
    fn apply(self, weights: &Self::Weights, cell: &mut Self::Cell, others: [&Self::Cell; 2]);

    /// The same, where the others are zero.
    #[inline(always)]
    fn scale(self, weights: &Self::Weights, cell: &mut Self::Cell) {
        self.apply(weights, cell, [&Self::Cell::zeroed(); 2]);
    }
}

/// Rows of fixed values, with each coefficient in every lane.
#[derive(Clone, Copy)]
pub(super) struct OnLanes<L>(L);

impl<L: Lanes> Forms for OnLanes<L> {
    type Simd = L::Simd;
    type Word = L::Word;
    type Cell = L::Cell;
    type Scalar = L::V;
    type Weights = [L::V; 3];
    const WIDTH: usize = L::WIDTH;

    #[inline(always)]
    fn new(s: L::Simd, modulus: &Modulus) -> Self {
        Self(L::new(s, &Constants::new(modulus.get())))
    }

    #[inline(always)]
    fn import(self, cell: &mut L::Cell) {
        let l = self.0;
        l.put(cell, l.fix(l.lift(l.get(cell))));
    }

    #[inline(always)]
    fn export(self, cell: &mut L::Cell) {
        let l = self.0;
        l.put(cell, l.residue(l.get(cell)));
    }

    #[inline(always)]
    fn read(self, word: &[L::Word]) -> L::V {
        self.0.repeat(word)
    }

    #[inline(always)]
    fn one(self) -> L::V {
        self.0.fix(self.0.lift(self.read(&[L::Word::from_word(1)])))
    }

    #[inline(always)]
    fn residue(self, a: L::V) -> u64 {
        let mut cell = [L::Cell::zeroed()];
        self.0.put(&mut cell[0], self.0.residue(a));
        cast_slice::<_, L::Word>(&cell)[0].into()
    }

    #[inline(always)]
    fn negate(self, a: L::V) -> L::V {
        self.0.negate(a)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [L::V; N], x: [L::V; N]) -> L::V {
        self.0.dot(c, x)
    }

    #[inline(always)]
    fn scaled(self, c: L::V, a: L::V) -> L::V {
        self.0.dot([c], [a])
    }

    #[inline(always)]
    fn weights(self, c: [L::V; 3]) -> [L::V; 3] {
        c
    }

    #[inline(always)]
    fn apply(self, c: &[L::V; 3], cell: &mut L::Cell, [a, b]: [&L::Cell; 2]) {
        let l = self.0;
        l.put(cell, l.dot(*c, [l.get(cell), l.get(a), l.get(b)]));
    }

    #[inline(always)]
    fn scale(self, c: &[L::V; 3], cell: &mut L::Cell) {
        let l = self.0;
        l.put(cell, l.dot([c[0]], [l.get(cell)]));
    }
}

/// For primes too wide for the vector lanes: rows of residues, multiplied half by half, with the
/// coefficients in scalar code.
#[derive(Clone, Copy)]
pub(super) struct ByHalves<S> {
    s: S,
    scalar: Scalar,
    modulus: Modulus,
    /// The low and high words of floor(2^148 / p).
    reciprocal: [u64; 2],
}

impl<S> ByHalves<S> {
    /// The weights c and 2^32 · c. Their quotients may be 2 too small, and the second's value a
    /// hair too large, which digits of 32 bits leave ample room for.
    #[inline(always)]
    fn halves(&self, c: u64) -> [Weight; 2] {
        // c · 2^84 / p.
        let scaled = wide(c, self.reciprocal[1]) + (wide(c, self.reciprocal[0]) >> 64);
        let multiple = ((scaled >> DIGIT_BITS) as u64).wrapping_mul(self.modulus.get());
        let low = Weight {
            value: c,
            quotient: (scaled >> 32) as u64,
        };
        let high = Weight {
            value: (c << 32).wrapping_sub(multiple),
            quotient: scaled as u64 & DIGIT_MASK,
        };
        [low, high]
    }
}

impl<S: Simd> Forms for ByHalves<S> {
    type Simd = S;
    type Word = u64;
    type Cell = S::Cell;
    type Scalar = u64;
    type Weights = Combiner<S, 6>;
    const WIDTH: usize = S::LANES;

    #[inline(always)]
    fn new(s: S, modulus: &Modulus) -> Self {
        let (high, rest) = modulus.div_rem(1 << 84);
        Self {
            s,
            scalar: Scalar::new(Scalar::SIMD, &Constants::new(modulus.get())),
            modulus: *modulus,
            reciprocal: [modulus.fraction(rest, 64), high],
        }
    }

    #[inline(always)]
    fn import(self, _: &mut S::Cell) {}

    #[inline(always)]
    fn export(self, _: &mut S::Cell) {}

    #[inline(always)]
    fn read(self, word: &[u64]) -> u64 {
        word[0]
    }

    #[inline(always)]
    fn one(self) -> u64 {
        1
    }

    #[inline(always)]
    fn residue(self, a: u64) -> u64 {
        a
    }

    #[inline(always)]
    fn negate(self, a: u64) -> u64 {
        self.scalar.negate(a)
    }

    #[inline(always)]
    fn dot<const N: usize>(self, c: [u64; N], x: [u64; N]) -> u64 {
        self.scalar.dot(c, x)
    }

    #[inline(always)]
    fn scaled(self, c: u64, a: u64) -> u64 {
        self.modulus.mul(c, a)
    }

    #[inline(always)]
    fn weights(self, [a, b, c]: [u64; 3]) -> Combiner<S, 6> {
        let weights = [self.halves(a), self.halves(b), self.halves(c)];
        Combiner::new(self.s, &self.modulus, weights.as_flattened())
    }

    #[inline(always)]
    fn apply(self, weights: &Combiner<S, 6>, cell: &mut S::Cell, [a, b]: [&S::Cell; 2]) {
        let s = self.s;
        let form = weights.apply_halves([s.get(cell), s.get(a), s.get(b)]);
        s.put(cell, form);
    }
}
