//! How residues of each width are cut into planes of integers, and how the planes' sums are joined.

use super::planes::{MOST_PLANES, Multiplier, Scheme};
use crate::simd::{Simd, Sum};
use crate::word::{Accumulator, Combiner, Medium, Narrow, Reducer, Wide};

const _: () = assert!(super::DEPTH < 512, "the bounds below count on it");

/// For n ≤ 2^16: residues are centred, and those on the left cut into two signed bytes, or left
/// whole for n ≤ 2^12. A product is at most 2^22 either way, so a sum stays below 2^31.
#[derive(Clone, Copy)]
pub(super) struct Bytes<S: Simd, const PLANES: usize> {
    s: S,
    narrow: Narrow<S>,
    n: u64,
    /// Cancels the 2^31 from which each sum starts.
    bias: u64,
}

impl<S: Simd, const PLANES: usize> Scheme<S> for Bytes<S, PLANES> {
    const PLANES: usize = PLANES;
    const MULTIPLIER: Multiplier = Multiplier::Pairs;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        let (m, narrow) = (&reducer.modulus, Accumulator::new(s, reducer));
        let bias = m.neg(m.reduce(if PLANES == 1 { 1 << 31 } else { 257 << 31 }));
        Self {
            s,
            narrow,
            n: m.get(),
            bias,
        }
    }

    #[inline(always)]
    fn left(&self, plane: usize, a: S::V) -> S::V {
        let s = self.s;
        let centred = s.select(
            s.less(a, s.splat(self.n.div_ceil(2))),
            a,
            s.sub(a, s.splat(self.n)),
        );
        let raised = s.add(centred, s.splat(128));
        match plane {
            _ if PLANES == 1 => centred,
            0 => s.sub(s.and(raised, s.splat(255)), s.splat(128)),
            _ => s.shr(raised, 8),
        }
    }

    #[inline(always)]
    fn right(&self, _: usize, b: S::V) -> S::V {
        let (s, n, half) = (self.s, self.n as u32, self.n as u32 / 2);
        let raised = s.add32(b, s.splat32(half));
        let raised = s.min32(raised, s.sub32(raised, s.splat32(n)));
        s.and(s.sub32(raised, s.splat32(half)), s.splat32(0xffff))
    }

    #[inline(always)]
    fn join(&self, sums: [Sum<S::V>; MOST_PLANES]) -> S::V {
        let (s, mut total) = (self.s, self.s.splat(self.bias));
        for (plane, sum) in sums[..PLANES].iter().enumerate() {
            total = s.add(
                total,
                s.shl(s.and(sum.low, s.splat(u32::MAX.into())), 8 * plane as u32),
            );
        }
        self.narrow.finish(total, 0)
    }
}

/// One plane, where a sum of products fits a word.
impl<S: Simd> Scheme<S> for Narrow<S> {
    const PLANES: usize = 1;
    const MULTIPLIER: Multiplier = Multiplier::Halves;
    const NARROW: bool = true;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Accumulator::new(s, reducer)
    }

    #[inline(always)]
    fn left(&self, _: usize, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn join(&self, [sum, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        self.finish(sum.low, 0)
    }
}

/// The low piece, the sum of both pieces or the high piece.
#[inline(always)]
fn karatsuba_plane<S: Simd>(s: S, plane: usize, a: S::V, bits: u32) -> S::V {
    let low = s.and(a, s.splat(if plane < 2 { (1 << bits) - 1 } else { 0 }));
    s.add(
        low,
        s.and(
            s.shr(a, bits),
            s.splat(if plane > 0 { u64::MAX } else { 0 }),
        ),
    )
}

/// With the 52-bit multiply-add, for n ≤ 2^51: one plane.
impl<S: Simd> Scheme<S> for Medium<S> {
    const PLANES: usize = 1;
    const MULTIPLIER: Multiplier = Multiplier::Digits;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Accumulator::new(s, reducer)
    }

    #[inline(always)]
    fn left(&self, _: usize, a: S::V) -> S::V {
        a
    }

    #[inline(always)]
    fn join(&self, [sum, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        self.finish(sum, 0)
    }
}

/// With the 52-bit multiply-add, for any word: Karatsuba's three planes of 32-bit pieces.
#[derive(Clone, Copy)]
pub(super) struct Crossed<S: Simd>(S, Wide<S>);

impl<S: Simd> Scheme<S> for Crossed<S> {
    const PLANES: usize = 3;
    const MULTIPLIER: Multiplier = Multiplier::Digits;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Wide::new(s, reducer))
    }

    #[inline(always)]
    fn left(&self, plane: usize, a: S::V) -> S::V {
        karatsuba_plane(self.0, plane, a, 32)
    }

    #[inline(always)]
    fn join(&self, [low, both, high, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        self.1.finish([low, both, high], 0)
    }
}

/// Cuts Σ values\[i\] · 2^(`shift` · i) into digits of `radix` bits, which may have a few more.
#[inline(always)]
pub(super) fn digits<S: Simd, const D: usize>(
    s: S,
    values: &[S::V],
    shift: usize,
    radix: usize,
) -> [S::V; D] {
    let mut digits = [s.zero(); D];
    for (i, &value) in values.iter().enumerate() {
        let (at, offset) = (shift * i / radix, shift * i % radix);
        digits[at] = s.add(
            digits[at],
            s.and(s.shl(value, offset as u32), s.splat((1 << radix) - 1)),
        );
        digits[at + 1] = s.add(digits[at + 1], s.shr(value, (radix - offset) as u32));
    }
    digits
}

/// For n ≤ 2^52: Karatsuba's three planes of 26-bit pieces, whose sums stay below 2^63.
#[derive(Clone, Copy)]
pub(super) struct Karatsuba<S: Simd>(S, Combiner<S, 3>);

impl<S: Simd> Scheme<S> for Karatsuba<S> {
    const PLANES: usize = 3;
    const MULTIPLIER: Multiplier = Multiplier::Halves;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Combiner::new(s, &reducer.modulus, &reducer.weights))
    }

    #[inline(always)]
    fn left(&self, plane: usize, a: S::V) -> S::V {
        karatsuba_plane(self.0, plane, a, 26)
    }

    #[inline(always)]
    fn join(&self, [low, both, high, ..]: [Sum<S::V>; MOST_PLANES]) -> S::V {
        let (s, low, high) = (self.0, low.low, high.low);
        self.1.apply(digits(
            s,
            &[low, s.sub(both.low, s.add(low, high)), high],
            26,
            48,
        ))
    }
}
