//! Sums of products modulo a word, on vectors, reduced only at the end. There is one accumulator
//! for each width of modulus; kernels are written once over them.

use super::{Combiner, Modulus, Weight};
use crate::simd::{DIGIT_BITS, MAX_TERMS, Simd, Sum};

const HALF: u64 = u32::MAX as u64;

/// Which accumulator a modulus takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    /// n ≤ 2^30.
    Narrow,
    /// n ≤ 2^52.
    Medium,
    Wide,
}

/// What the accumulators need to know about a modulus.
#[derive(Clone, Debug)]
pub(crate) struct Reducer {
    pub(crate) modulus: Modulus,
    pub(crate) width: Width,
    /// The powers of the radix in which the accumulator gives up its digits.
    pub(super) weights: [Weight; 4],
    /// The same for [`Full`].
    pub(super) full_weights: [Weight; 3],
    /// How many products a narrow sum takes between two calls of `relieve`.
    batch: usize,
}

impl Reducer {
    pub(crate) fn new(modulus: Modulus) -> Self {
        let (width, radix) = match modulus.bits() {
            ..=30 => (Width::Narrow, 1 << 32),
            31..=DIGIT_BITS => (Width::Medium, 1 << 48),
            _ => (Width::Wide, 1 << 32),
        };
        // A relieved sum is below 2^62, and a product below 2^(2·bits).
        let batch = (3u64 << 62)
            .unbounded_shr(2 * modulus.bits())
            .min(MAX_TERMS as u64) as usize;
        let weights = modulus.radix_weights(radix);
        let full_weights = match width {
            Width::Wide => modulus.radix_weights(1 << 48),
            _ => Default::default(),
        };
        Self {
            modulus,
            width,
            weights,
            full_weights,
            batch,
        }
    }
}

/// Adds up at most [`MAX_TERMS`] products of residues in each lane.
pub(crate) trait Accumulator<S: Simd>: Copy {
    /// How many vectors a factor takes, at most 3.
    const PLANES: usize;
    type Sum: Copy;

    fn new(s: S, reducer: &Reducer) -> Self;
    /// Residues as a factor. Its planes may be stored as words; those of 0 are 0.
    fn factor(&self, a: S::V) -> [S::V; 3];
    fn empty(&self) -> Self::Sum;
    fn add_product(&self, sum: Self::Sum, a: [S::V; 3], b: [S::V; 3]) -> Self::Sum;
    /// The residues of a sum of exactly `terms` products.
    fn finish(&self, sum: Self::Sum, terms: usize) -> S::V;

    /// The factor whose planes have been loaded. It may compute a plane, which saves that load.
    #[inline(always)]
    fn reload(&self, planes: [S::V; 3]) -> [S::V; 3] {
        planes
    }

    /// How many products may be added before `relieve` is needed.
    #[inline(always)]
    fn batch(&self) -> usize {
        MAX_TERMS
    }

    /// Makes room for another batch.
    #[inline(always)]
    fn relieve(&self, sum: Self::Sum) -> Self::Sum {
        sum
    }
}

/// `with_accumulator!(width, A => body)` evaluates the body with `A` the accumulator's type.
macro_rules! with_accumulator {
    ($width:expr, $name:ident => $body:expr) => {
        match $width {
            $crate::word::Width::Narrow => {
                use $crate::word::Narrow as $name;
                $body
            }
            $crate::word::Width::Medium => {
                use $crate::word::Medium as $name;
                $body
            }
            $crate::word::Width::Wide => {
                use $crate::word::Full as $name;
                $body
            }
        }
    };
}

pub(crate) use with_accumulator;

/// One word holds the sum; its high half is folded down now and then.
#[derive(Clone, Copy)]
pub(crate) struct Narrow<S: Simd> {
    s: S,
    n: S::V,
    batch: usize,
    /// 2^32 mod n.
    radix: S::V,
    /// floor(w · 2^32 / n) for w = 1 and w = `radix`.
    quotients: [S::V; 2],
}

impl<S: Simd> Narrow<S> {
    /// A word whose low half is congruent to the sum, and below 4n.
    #[inline(always)]
    pub(super) fn nearly(&self, sum: S::V) -> S::V {
        // Shoup's product on each half leaves less than 2n, so the rest fits in 32 bits.
        let (s, high) = (self.s, self.s.shr(sum, 32));
        let low_quotient = s.shr(s.mul_halves(sum, self.quotients[0]), 32);
        let quotient = s.add(
            low_quotient,
            s.shr(s.mul_halves(high, self.quotients[1]), 32),
        );
        s.sub(
            s.add(sum, s.mul_halves(high, self.radix)),
            s.mul_halves(quotient, self.n),
        )
    }
}

impl<S: Simd> Accumulator<S> for Narrow<S> {
    const PLANES: usize = 1;
    type Sum = S::V;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        let [one, radix, ..] = reducer.weights;
        Self {
            s,
            n: s.splat(reducer.modulus.get()),
            batch: reducer.batch,
            radix: s.splat(radix.value),
            quotients: [s.splat(one.half_quotient()), s.splat(radix.half_quotient())],
        }
    }

    #[inline(always)]
    fn factor(&self, a: S::V) -> [S::V; 3] {
        [a; 3]
    }

    #[inline(always)]
    fn empty(&self) -> S::V {
        self.s.zero()
    }

    #[inline(always)]
    fn add_product(&self, sum: S::V, a: [S::V; 3], b: [S::V; 3]) -> S::V {
        self.s.add(sum, self.s.mul_halves(a[0], b[0]))
    }

    #[inline(always)]
    fn finish(&self, sum: S::V, _: usize) -> S::V {
        let s = self.s;
        let rest = s.and(self.nearly(sum), s.splat(HALF));
        let rest = s.min32(rest, s.sub32(rest, s.add(self.n, self.n)));
        s.min32(rest, s.sub32(rest, self.n))
    }

    #[inline(always)]
    fn batch(&self) -> usize {
        self.batch
    }

    #[inline(always)]
    fn relieve(&self, sum: S::V) -> S::V {
        let s = self.s;
        s.add(
            s.and(sum, s.splat(HALF)),
            s.mul_halves(s.shr(sum, 32), self.radix),
        )
    }
}

/// A residue is one digit of the wide multiplier.
#[derive(Clone, Copy)]
pub(crate) struct Medium<S: Simd>(S, Combiner<S, 3>);

impl<S: Simd> Accumulator<S> for Medium<S> {
    const PLANES: usize = 1;
    type Sum = Sum<S::V>;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Combiner::new(s, &reducer.modulus, &reducer.weights))
    }

    #[inline(always)]
    fn factor(&self, a: S::V) -> [S::V; 3] {
        [self.0.digit(a); 3]
    }

    #[inline(always)]
    fn empty(&self) -> Self::Sum {
        self.0.no_sum()
    }

    #[inline(always)]
    fn add_product(&self, sum: Self::Sum, a: [S::V; 3], b: [S::V; 3]) -> Self::Sum {
        self.0.mac(sum, a[0], b[0])
    }

    #[inline(always)]
    fn finish(&self, sum: Self::Sum, terms: usize) -> S::V {
        let (s, [low, high]) = (self.0, self.0.split(sum, terms));
        let mask = s.splat((1 << 48) - 1);
        let middle = s.or(s.shr(low, 48), s.shl(high, DIGIT_BITS - 48));
        self.1.apply_small(
            0,
            [
                s.and(low, mask),
                s.and(middle, mask),
                s.shr(high, 96 - DIGIT_BITS),
            ],
        )
    }
}

/// A sum is kept in three ways, which together fix it and take one product each: modulo 2^64,
/// modulo 2^25 - 1, and roughly, from the top 52 bits of the factors.
#[derive(Clone, Copy)]
pub(crate) struct Full<S: Simd>(S, Combiner<S, 3>);

/// The small modulus is 2^`CHECK_BITS` - 1.
const CHECK_BITS: u32 = 25;
const CHECK: u64 = (1 << CHECK_BITS) - 1;
/// The bits of a factor that the rough sum ignores.
const IGNORED: u32 = 64 - DIGIT_BITS;
// The rough sum counts units of 2^76, and misses less than three for each term, and one more.
const _: () = assert!((3 * MAX_TERMS as u64 + 1) << IGNORED < CHECK);

/// The three images of a wide sum.
#[derive(Clone, Copy)]
pub(crate) struct Images<V> {
    /// The sum modulo 2^64 is `low`, plus 2^32 times both halves of `cross`.
    low: V,
    cross: V,
    rough: V,
    check: V,
}

impl<S: Simd> Full<S> {
    /// Whether one instruction gives the low word of a product.
    const HAS_MUL_LOW: bool = S::FAST_MAC || S::LANES == 8;

    /// A congruent value modulo `CHECK`, below 2^25 + a / 2^25.
    #[inline(always)]
    fn fold(&self, a: S::V) -> S::V {
        let s = self.0;
        s.add(s.and(a, s.splat(CHECK)), s.shr(a, CHECK_BITS))
    }
}

impl<S: Simd> Accumulator<S> for Full<S> {
    const PLANES: usize = 3;
    type Sum = Images<S::V>;

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Combiner::new(s, &reducer.modulus, &reducer.full_weights))
    }

    #[inline(always)]
    fn factor(&self, a: S::V) -> [S::V; 3] {
        let s = self.0;
        [a, s.digit(s.shr(a, IGNORED)), self.fold(self.fold(a))]
    }

    #[inline(always)]
    fn reload(&self, [a, top, check]: [S::V; 3]) -> [S::V; 3] {
        match S::FAST_MAC {
            true => [a, self.0.shr(a, IGNORED), check],
            false => [a, top, check],
        }
    }

    #[inline(always)]
    fn empty(&self) -> Self::Sum {
        let [low, cross, rough, check] = [self.0.zero(); 4];
        Images {
            low,
            cross,
            rough,
            check,
        }
    }

    #[inline(always)]
    fn add_product(&self, mut sum: Self::Sum, a: [S::V; 3], b: [S::V; 3]) -> Self::Sum {
        let s = self.0;
        if Self::HAS_MUL_LOW {
            sum.low = s.add(sum.low, s.mul_low(a[0], b[0]));
        } else {
            let swapped = s.or(s.shl(b[0], 32), s.shr(b[0], 32));
            sum.low = s.add(sum.low, s.mul_halves(a[0], b[0]));
            sum.cross = s.add32(sum.cross, s.mul_low32(a[0], swapped));
        }
        sum.rough = s.mac_high(sum.rough, a[1], b[1]);
        sum.check = s.mac_short(sum.check, a[2], b[2]);
        sum
    }

    #[inline(always)]
    fn finish(&self, sum: Self::Sum, terms: usize) -> S::V {
        let (s, mut low) = (self.0, sum.low);
        if !Self::HAS_MUL_LOW {
            low = s.add(low, s.shl(s.add(sum.cross, s.shr(sum.cross, 32)), 32));
        }
        // The sum is low + 2^64 · missed + 2^76 · rough, with 0 ≤ missed < CHECK. Modulo CHECK,
        // 2^76 is 2, and dividing by 2^64 rotates by 11 bits.
        let rough = s.high_floor(sum.rough, terms);
        let known = s.add(self.fold(low), s.shl(self.fold(rough), 1));
        let gap = self.fold(s.sub(s.add(sum.check, s.splat(CHECK << 16)), known));
        let missed = s.trim(self.fold(s.shl(gap, 11)), s.splat(CHECK));
        let middle = s.add(missed, s.shl(s.and(rough, s.splat((1 << 20) - 1)), IGNORED));
        self.1.apply_small(
            1,
            [
                s.and(low, s.splat((1 << 48) - 1)),
                s.add(s.shr(low, 48), s.shl(middle, 16)),
                s.shr(rough, 20),
            ],
        )
    }
}

/// A residue is two halves, multiplied as Karatsuba does. It takes twice the products of [`Full`],
/// and serves the matrix kernel.
#[derive(Clone, Copy)]
pub(crate) struct Wide<S: Simd>(S, Combiner<S, 4>);

impl<S: Simd> Wide<S> {
    /// A sum below 2^77, as its low 32 bits and the rest.
    #[inline(always)]
    fn halves(&self, sum: Sum<S::V>, terms: usize) -> [S::V; 2] {
        let (s, [low, high]) = (self.0, self.0.split(sum, terms));
        [
            s.and(low, s.splat(HALF)),
            s.or(s.shr(low, 32), s.shl(high, DIGIT_BITS - 32)),
        ]
    }
}

impl<S: Simd> Accumulator<S> for Wide<S> {
    const PLANES: usize = 3;
    type Sum = [Sum<S::V>; 3];

    #[inline(always)]
    fn new(s: S, reducer: &Reducer) -> Self {
        Self(s, Combiner::new(s, &reducer.modulus, &reducer.weights))
    }

    #[inline(always)]
    fn factor(&self, a: S::V) -> [S::V; 3] {
        let s = self.0;
        let (low, high) = (s.and(a, s.splat(HALF)), s.shr(a, 32));
        [s.digit(low), s.digit(s.add(low, high)), s.digit(high)]
    }

    #[inline(always)]
    fn empty(&self) -> Self::Sum {
        [self.0.no_sum(); 3]
    }

    #[inline(always)]
    fn add_product(&self, sum: Self::Sum, a: [S::V; 3], b: [S::V; 3]) -> Self::Sum {
        let s = self.0;
        [
            s.mac(sum[0], a[0], b[0]),
            s.mac(sum[1], a[1], b[1]),
            s.mac(sum[2], a[2], b[2]),
        ]
    }

    #[inline(always)]
    fn finish(&self, sum: Self::Sum, terms: usize) -> S::V {
        let s = self.0;
        let (low, both) = (self.halves(sum[0], terms), self.halves(sum[1], terms));
        let high = self.halves(sum[2], terms);
        // both - low - high is not negative; its low half borrows 2^33, then carries.
        let cross = s.sub(s.add(both[0], s.splat(1 << 33)), s.add(low[0], high[0]));
        let borrowed = s.add(s.add(low[1], high[1]), s.splat(2));
        let cross_high = s.sub(s.add(both[1], s.shr(cross, 32)), borrowed);
        let cross_low = s.and(cross, s.splat(HALF));
        self.1.apply([
            low[0],
            s.add(low[1], cross_low),
            s.add(cross_high, high[0]),
            high[1],
        ])
    }
}
