//! The truncated transform: van der Hoeven, "The truncated Fourier transform and applications"
//! (2004).
//!
//! The first `needed` cells of a transform are a row of whole blocks, one for each bit of
//! `needed`. The way down reduces the input modulo those blocks alone. The way up rebuilds a
//! polynomial with only that many coefficients from its remainders.

use super::load::Loaded;
use super::middle::Middle;
use super::passes::{backward2, twiddle};
use super::prime::Direction;
use super::transform::Transform;
use crate::simd::{Factor, Lanes, vectorized};
use crate::tasks;

impl<L: Lanes> Transform<'_, L> {
    /// Like [`Transform::whole`] on all of `data`, but only the first `needed` cells are
    /// transformed, and the rest is scratch. `needed` is a positive multiple of
    /// [`Transform::TILE`].
    pub(super) fn truncated<M: Middle<L>>(
        &self,
        data: &mut [L::Cell],
        loaded: Loaded,
        needed: usize,
        middle: M,
    ) {
        self.descend(data, 0, loaded, needed, middle);
        if M::BACKWARD {
            self.ascend(data, 0, needed, None);
        }
    }

    /// Transforms each whole block around `middle`.
    fn descend<M: Middle<L>>(
        &self,
        data: &mut [L::Cell],
        at: usize,
        loaded: Loaded,
        needed: usize,
        middle: M,
    ) {
        let (len, half, Loaded { levels, filled }) = (data.len(), data.len() / 2, loaded);
        let is_whole = needed == len;
        if is_whole && levels > 0 {
            self.by_parts(data, levels, |first, part| {
                self.whole(part, at + first, middle)
            });
            if M::BACKWARD {
                self.outer_levels::<false>(data, self.block(at, len), levels);
            }
            return;
        }
        if is_whole && (!M::FORWARD || filled > half || half < Self::TILE) {
            if M::FORWARD && filled < len {
                self.clear(&mut data[filled..]);
            }
            return self.whole(data, at, middle);
        }
        let (low, high) = data.split_at_mut(half);
        if M::FORWARD && levels == 0 {
            self.split(low, high, self.block(at, len), filled, needed > half);
        }
        let loaded = Loaded {
            levels: levels.saturating_sub(1),
            filled: filled.min(half),
        };
        if needed > half {
            let halves = [(low, at, half), (high, at + half, needed - half)];
            tasks::pair(len >= self.grain, halves, |(data, at, needed)| {
                self.descend(data, at, loaded, needed, middle)
            });
        } else {
            self.descend(low, at, loaded, needed, middle);
        }
        if is_whole && M::BACKWARD {
            self.levels::<false>(data, self.block(at, len), 1);
        }
    }

    fn clear(&self, data: &mut [L::Cell]) {
        vectorized!(self.simd, {
            let l = self.lanes();
            for cell in data {
                l.put(cell, l.lift(l.zero()));
            }
        });
    }

    /// One forward level of block `j`, for its low half or for `both`.
    fn split(
        &self,
        low: &mut [L::Cell],
        high: &mut [L::Cell],
        j: usize,
        filled: usize,
        both: bool,
    ) {
        let (paired, filled) = (filled.saturating_sub(low.len()), filled.min(low.len()));
        if both {
            high[paired..filled].copy_from_slice(&low[paired..filled]);
        }
        if paired == 0 {
            return;
        }
        vectorized!(self.simd, {
            let l = self.lanes();
            let w = twiddle(l, self.forward, j);
            for (a, b) in low[..paired].iter_mut().zip(high) {
                let [x, y] = l.butterfly(l.settle(l.get(a)), l.get(b), w);
                l.put(a, x);
                if both {
                    l.put(b, y);
                }
            }
        });
    }

    /// Makes the first `needed` cells the block's coefficients, times its number of points.
    ///
    /// With `excess`, the other cells hold the other coefficients, times `excess` times the number
    /// of points. Without, those coefficients are zero.
    fn ascend(&self, data: &mut [L::Cell], at: usize, needed: usize, excess: Option<usize>) {
        let (len, half) = (data.len(), data.len() / 2);
        if needed == 0 || needed == len {
            return;
        }
        let j = self.block(at, len);
        let (low, high) = data.split_at_mut(half);
        // Subtracts the twiddle times a known high coefficient, at the block's own scale.
        let minus_w = excess.map(|excess| {
            let (prime, m) = (self.prime, &self.prime.modulus);
            let w = prime.point(Direction::Forward, 2 * j);
            prime.factor::<L>(m.neg(m.mul(w, prime.inverse_of(excess))))
        });
        if needed >= half {
            let paired = needed - half;
            self.by_columns(
                [&mut low[paired..], &mut high[paired..]],
                &|_, [low, high]| self.recover(low, high, minus_w, paired > 0),
            );
            self.ascend(high, at + half, paired, Some(1));
            self.by_columns([&mut low[..paired], high], &|_, [low, high]| {
                self.join(low, high, j)
            });
        } else {
            if excess.is_some() {
                self.fold(&mut low[needed..], &high[needed..], j);
            }
            self.ascend(low, at, needed, excess.map(|excess| 2 * excess));
            self.by_columns([&mut low[..needed], high], &|_, [low, high]| {
                self.recover(low, high, minus_w, false)
            });
        }
    }

    /// From the remainder low + w·high and the high coefficients: twice the low coefficients and,
    /// if `both`, the other remainder.
    fn recover(
        &self,
        low: &mut [L::Cell],
        high: &mut [L::Cell],
        minus_w: Option<Factor<L::Word>>,
        both: bool,
    ) {
        vectorized!(self.simd, {
            let l = self.lanes();
            let w = l.splat(minus_w.unwrap_or_default());
            for (a, b) in low.iter_mut().zip(high) {
                let x = l.get(a);
                let y = if minus_w.is_some() {
                    l.shrink(l.sum(x, l.times(l.get(b), w)))
                } else {
                    x
                };
                l.put(a, l.shrink(l.sum(x, y)));
                if both {
                    l.put(b, y);
                }
            }
        });
    }

    /// low += w·high, on backward values.
    fn fold(&self, low: &mut [L::Cell], high: &[L::Cell], j: usize) {
        vectorized!(self.simd, {
            let l = self.lanes();
            let w = twiddle(l, self.forward, j);
            for (a, b) in low.iter_mut().zip(high) {
                l.put(a, l.shrink(l.sum(l.get(a), l.times(l.get(b), w))));
            }
        });
    }

    /// One backward level of block `j`, over the length of `low`.
    fn join(&self, low: &mut [L::Cell], high: &mut [L::Cell], j: usize) {
        vectorized!(self.simd, {
            let l = self.lanes();
            let w = twiddle(l, self.backward, j);
            for (a, b) in low.iter_mut().zip(high) {
                let [x, y] = backward2(l, w, l.get(a), l.get(b));
                l.put(a, x);
                l.put(b, y);
            }
        });
    }
}
