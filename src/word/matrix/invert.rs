//! The inverse of a small matrix modulo a word, with a single inversion of a residue.

use super::narrow_invert::{self, is_lane};
use super::{has_wide_products, scalar_invert};
use crate::simd::{OnStack, Simd, dispatch, vectorized};
use crate::word::{Accumulator, Vectors, Width, with_accumulator};

/// The greatest dimension that [`Vectors::invert_block`] takes modulo any word.
pub(crate) const BLOCK_ROWS: usize = 8;

enum Route {
    Narrow,
    Scalar,
    Sums,
}

impl Vectors<'_> {
    /// The greatest dimension for [`Self::invert_block`], or `None` if it takes any.
    pub(crate) fn block_rows(self) -> Option<usize> {
        match dispatch!(self.token, |s| self.route(s)) {
            Route::Narrow => None,
            Route::Scalar => Some(scalar_invert::ROWS),
            Route::Sums => Some(BLOCK_ROWS),
        }
    }

    fn route<S: Simd>(self, _: S) -> Route {
        match (self.reducer.width, self.modulus()) {
            (_, m) if m.get().is_multiple_of(2) => Route::Sums,
            (Width::Narrow, _) => Route::Narrow,
            (_, m) if m.bits() < 64 && !has_wide_products::<S>() => Route::Scalar,
            _ => Route::Sums,
        }
    }

    /// The determinant of a matrix of this dimension, if all its leading minors are units. If the
    /// inverse is `wanted`, it replaces the entries.
    pub(crate) fn invert_block(
        self,
        entries: &mut [u64],
        size: usize,
        wanted: bool,
    ) -> Option<u64> {
        dispatch!(self.token, |s| match self.route(s) {
            Route::Narrow => narrow_invert::invert(s, self.reducer, entries, size, wanted),
            Route::Scalar => vectorized!(
                s,
                scalar_invert::invert(self.modulus(), entries, size, wanted)
            ),
            Route::Sums => with_accumulator!(self.reducer.width, A => {
                self.invert_with::<_, A<_>>(s, entries, size, wanted)
            }),
        })
    }

    fn invert_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        entries: &mut [u64],
        size: usize,
        wanted: bool,
    ) -> Option<u64> {
        vectorized!(s, {
            let (m, k) = (self.modulus(), A::new(s, self.reducer));
            let mut space = OnStack([0; BLOCK_ROWS * BLOCK_ROWS]);
            let rows = &mut space.0.as_chunks_mut::<BLOCK_ROWS>().0[..size];
            for (row, entries) in rows.iter_mut().zip(entries.chunks_exact(size)) {
                for at in (0..size).step_by(S::LANES) {
                    s.store(&mut row[at..], s.load_at(entries, at));
                }
            }
            // Each step multiplies the other rows by its pivot, so the product of the pivots before
            // it stands where the identity had its 1. That column replaces the one cleared.
            let (mut pivots, mut scales, mut scale) = ([0; BLOCK_ROWS], [0; BLOCK_ROWS], 1);
            for step in 0..size {
                let pivot = rows[step][step];
                if pivot == 0 {
                    return None;
                }
                let mut multiples = [0; BLOCK_ROWS];
                for (multiple, row) in multiples.iter_mut().zip(&*rows) {
                    *multiple = m.neg(row[step]);
                }
                let factor = k.factor(s.splat(pivot));
                for at in (0..size).step_by(S::LANES) {
                    let cleared = is_lane(s, at, step);
                    let own = s.select(cleared, s.splat(scale), s.load(&rows[step][at..]));
                    s.store(&mut rows[step][at..], own);
                    let own = k.factor(own);
                    // The next pivot's row goes first, since the next step waits for it.
                    for i in (step + 1..size).chain(0..if wanted { step } else { 0 }) {
                        let old = k.factor(s.select(cleared, s.zero(), s.load(&rows[i][at..])));
                        let sum = k.add_product(k.empty(), old, factor);
                        let sum = k.add_product(sum, own, k.factor(s.splat(multiples[i])));
                        s.store(&mut rows[i][at..], k.finish(sum, 2));
                    }
                }
                (pivots[step], scales[step], scale) = (pivot, scale, m.mul(scale, pivot));
            }
            // Row i is too large by the product of the pivots from its own on.
            let (mut inverse, mut det) = (m.inv(scale).ok()?, 1);
            let total = inverse;
            for (i, entries) in entries.chunks_exact_mut(size).enumerate().rev() {
                let factor = k.factor(s.splat(m.mul(total, scales[i])));
                for at in (0..if wanted { size } else { 0 }).step_by(S::LANES) {
                    let sum = k.add_product(k.empty(), k.factor(s.load(&rows[i][at..])), factor);
                    s.store_at(entries, at, k.finish(sum, 1));
                }
                inverse = m.mul(inverse, pivots[i]);
                det = m.mul(det, inverse);
            }
            Some(m.mul(det, scale))
        })
    }
}
