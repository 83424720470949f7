//! From words to the forward values of a transform, and through its first levels in the same pass.

use super::passes::{Triple, forward_halves, forward4, parts, put4, triple, twiddle};
use super::transform::Transform;
use crate::simd::{Factor, LARGE_BITS, Lanes, Simd, Small, unrolled, vectorized};

/// Where a word too wide for a lane is split.
const LOW_BITS: u32 = 32;

/// An operand, as the cells of one kind of lane.
pub(super) trait Source<L: Lanes>: Copy + Sync {
    /// The number of coefficients.
    fn len(self) -> usize;

    /// Cell `index`, as forward values; zeros past the end.
    fn cell(self, l: L, index: usize) -> L::V;
}

/// Words below the prime; or any words, given 1 and 2^`LOW_BITS` as factors.
#[derive(Clone, Copy)]
pub(super) struct SmallWords<'a>(&'a [u64], Option<[Factor<u32>; 2]>);

impl<'a> SmallWords<'a> {
    pub(super) fn new<S: Simd>(
        transform: &Transform<Small<S>>,
        words: &'a [u64],
        largest: u64,
    ) -> Self {
        let prime = transform.prime;
        let factor = |power| prime.factor::<Small<S>>(prime.modulus.reduce(power));
        Self(
            words,
            (largest >= prime.get()).then(|| [1, 1 << LOW_BITS].map(factor)),
        )
    }
}

impl<S: Simd> Source<Small<S>> for SmallWords<'_> {
    #[inline(always)]
    fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn cell(self, l: Small<S>, index: usize) -> S::V {
        let (s, at) = (l.simd(), 2 * S::LANES * index);
        let [a, b] = match self.0.get(at..at + 2 * S::LANES) {
            Some(words) => [s.load(words), s.load(&words[S::LANES..])],
            None => [s.load_at(self.0, at), s.load_at(self.0, at + S::LANES)],
        };
        let Some([one, radix]) = self.1 else {
            return s.narrow(a, b);
        };
        let mut halves = s.unzip32(a, b);
        if cfg!(target_endian = "big") {
            halves.reverse();
        }
        l.butterfly(l.twist(halves[0], l.splat(one)), halves[1], l.splat(radix))[0]
    }
}

/// Words below 2^50; or any words, given 2^`LOW_BITS` as a factor.
#[derive(Clone, Copy)]
pub(super) struct LargeWords<'a>(&'a [u64], Option<Factor<u64>>);

impl<'a> LargeWords<'a> {
    pub(super) fn new<L: Lanes<Word = u64>>(
        transform: &Transform<L>,
        words: &'a [u64],
        largest: u64,
    ) -> Self {
        Self(
            words,
            (largest >> LARGE_BITS != 0).then(|| transform.prime.factor::<L>(1 << LOW_BITS)),
        )
    }
}

impl<S: Simd, L: Lanes<Simd = S, Word = u64, V = S::V>> Source<L> for LargeWords<'_> {
    #[inline(always)]
    fn len(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn cell(self, l: L, index: usize) -> S::V {
        let s = l.simd();
        let words = s.load_at(self.0, S::LANES * index);
        let Some(radix) = self.1 else {
            return l.lift(words);
        };
        // So small a value is settled, once tightened.
        let low = l.tighten(l.lift(s.and(words, s.splat((1 << LOW_BITS) - 1))));
        if !S::FAST_MAC {
            // The high part is a double as it stands, once planted in the mantissa of 2^84.
            let unit = s.splat_f64((1u128 << (52 + LOW_BITS)) as f64);
            let high = s.sub_f64(s.or(s.shr(words, LOW_BITS), unit), unit);
            return s.add_f64(low, l.settle(high));
        }
        l.butterfly(low, l.lift(s.shr(words, LOW_BITS)), l.splat(radix))[0]
    }
}

/// How much of a transform's input is in place.
#[derive(Clone, Copy)]
pub(super) struct Loaded {
    /// How many levels have been done.
    pub(super) levels: u32,
    /// How many cells at the start of each block after those levels are not known to be zero.
    pub(super) filled: usize,
}

impl Loaded {
    /// The first `filled` cells hold coefficients.
    pub(super) fn plain(filled: usize) -> Self {
        Self { levels: 0, filled }
    }
}

/// [`forward4`] on block 0, where all twiddles but the last are 1. The inputs are lifted values
/// after at most one level.
#[inline(always)]
fn first4<L: Lanes>(l: L, w: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    if !L::SKIPS_ONES[0] {
        return forward4(l, w, x);
    }
    let ([x0, x2], [x1, x3]) = (l.plain_butterfly(x[0], x[2]), l.plain_butterfly(x[1], x[3]));
    let [x0, x1] = l.plain_butterfly(l.settle(x0), l.settle(x1));
    let [x2, x3] = l.butterfly(l.settle(x2), x3, w[2]);
    [x0, x1, x2, x3]
}

impl<L: Lanes> Transform<'_, L> {
    /// Loads an operand into a cyclic transform, of which the first `needed` cells will be used.
    pub(super) fn load(
        &self,
        data: &mut [L::Cell],
        source: impl Source<L>,
        needed: usize,
    ) -> Loaded {
        let (filled, eighth) = (source.len().div_ceil(L::WIDTH), data.len() / 8);
        if eighth < Self::TILE || filled <= eighth {
            vectorized!(self.simd, {
                let l = self.lanes();
                for (index, cell) in data[..filled].iter_mut().enumerate() {
                    l.put(cell, source.cell(l, index));
                }
            });
            return Loaded::plain(filled);
        }
        self.spread(
            data,
            source,
            filled.saturating_sub(4 * eighth).min(eighth),
            needed > 6 * eighth,
        );
        Loaded {
            levels: 3,
            filled: eighth,
        }
    }

    /// Loads and does three levels. Only the first `paired` cells of each eighth have partners in
    /// the upper half; without `last`, the last quarter is not wanted.
    fn spread(&self, data: &mut [L::Cell], source: impl Source<L>, paired: usize, last: bool) {
        let eighth = data.len() / 8;
        self.by_columns(parts(data), &|first, strips| {
            self.spread_strips(strips, [first, eighth, paired], source, last)
        });
    }

    /// The same on the columns from `first`.
    fn spread_strips(
        &self,
        parts: [&mut [L::Cell]; 8],
        [first, eighth, paired]: [usize; 3],
        source: impl Source<L>,
        last: bool,
    ) {
        vectorized!(self.simd, {
            let (l, len) = (self.lanes(), parts[0].len());
            let (left, right) = (&triple(l, self.forward, 0), &triple(l, self.forward, 1));
            let (one, mut parts) = (twiddle(l, self.forward, 0), parts);
            assert!(parts.iter().all(|part| part.len() == len));
            for i in 0..len {
                let mut x = [[l.zero(); 4]; 2];
                unrolled!(I in [0 1 2 3] { x[0][I] = source.cell(l, I * eighth + first + i); });
                if first + i < paired {
                    unrolled!(I in [0 1 2 3] { x[1][I] = source.cell(l, (4 + I) * eighth + first + i); });
                    if L::SKIPS_ONES[0] {
                        unrolled!(I in [0 1 2 3] { [x[0][I], x[1][I]] = l.plain_butterfly(x[0][I], x[1][I]); });
                    } else {
                        x = forward_halves(l, one, x);
                    }
                } else {
                    x[1] = x[0];
                }
                put4(l, &mut parts, i, first4(l, left, x[0]));
                let y = forward4(l, right, x[1]);
                unrolled!(I in [0 1 2 3] {
                    if I < 2 || last {
                        l.put(&mut parts[4 + I][i], y[I]);
                    }
                });
            }
        });
    }
}
