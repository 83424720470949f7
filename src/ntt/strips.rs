//! Cyclic convolutions of many sequences side by side, one in each lane.
//!
//! The sequences are the columns of a matrix, taken in strips. Every level then pairs whole vectors,
//! and the values at one point stay together, which is what a product of matrices there wants.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bytemuck::{cast_slice, cast_slice_mut};

use super::convolver::Convolver;
use super::frame::{Frame, Residues, Shape};
use super::load::{LargeWords, SmallWords, Source};
use super::prime::Prime;
use super::transform::Transform;
use crate::simd::{
    Buffer, LaneWord, Lanes, MAX_LANES, ROOMY_BITS, SMALL_BITS, Simd, Small, dispatch, vectorized,
};
use crate::tasks;
use crate::view::View;

/// The columns in a strip: whole vectors of any kind of lane.
const STRIP: usize = 2 * MAX_LANES;

/// The most levels that are done pass by pass, within the first cache.
const LEAF_LEVELS: u32 = if cfg!(test) { 4 } else { 7 };

/// The setting of such convolutions.
#[derive(Clone, Copy)]
pub(crate) struct Strips<'a> {
    convolver: &'a Convolver,
    /// Its length is that of a whole strip.
    frame: Frame<'a>,
    is_shared: bool,
}

/// The values of some columns modulo one prime, strip by strip, in the lanes' own words.
pub(crate) struct Values {
    words: Buffer,
    stride: usize,
    is_small: bool,
}

impl Values {
    /// Fills `out` with the values of the columns at one point.
    pub(crate) fn at(&self, point: usize, out: &mut [u64]) {
        let (strips, at) = (self.words.chunks(self.stride), point * STRIP);
        for (out, strip) in out.chunks_mut(STRIP).zip(strips) {
            if self.is_small {
                let halves = &cast_slice::<_, u32>(strip)[at..at + STRIP];
                (out.iter_mut().zip(halves)).for_each(|(word, &half)| *word = half.into());
            } else {
                copy(out, &strip[at..]);
            }
        }
    }
}

/// Fills `out`, which is no longer than a strip, from the start of `words`.
#[inline]
fn copy(out: &mut [u64], words: &[u64]) {
    match out.first_chunk_mut::<STRIP>() {
        Some(whole) => whole.copy_from_slice(&words[..STRIP]),
        None => out.copy_from_slice(&words[..out.len()]),
    }
}

/// The strip of `matrix` with this number, filled out with zeros.
fn gather(matrix: View<u64>, strip: usize) -> Buffer {
    let (mut words, first) = (Buffer::new(matrix.rows * STRIP), strip * STRIP);
    let width = STRIP.min(matrix.columns - first);
    if width < STRIP {
        words.fill(0);
    }
    for (i, row) in words.chunks_exact_mut(STRIP).enumerate() {
        copy(&mut row[..width], &matrix.row(i)[first..]);
    }
    words
}

impl<'a> Strips<'a> {
    /// The fewest points.
    pub(crate) const SHORTEST: usize = 8;

    /// For a power of two of points, and results that are sums of at most `terms` products.
    pub(crate) fn new(
        convolver: &'a Convolver,
        points: usize,
        terms: usize,
        is_shared: bool,
    ) -> Self {
        let frame = convolver.frame(Shape::Cyclic(points * STRIP), terms);
        Self {
            convolver,
            frame,
            is_shared,
        }
    }

    /// The primes.
    pub(crate) fn primes(&self) -> impl ExactSizeIterator<Item = u64> {
        self.frame.family.primes.iter().map(|prime| prime.get())
    }

    /// Transforms the columns modulo prime `i`. They are no longer than the number of points.
    pub(crate) fn forward(&self, i: usize, columns: View<u64>) -> Values {
        let is_small = self.frame.family.prime(i) >> SMALL_BITS == 0;
        // The gap keeps the values at one point out of each other's way in the cache.
        let stride = (self.frame.len >> u32::from(is_small)) + 3 * MAX_LANES;
        let mut words = Buffer::new(columns.columns.div_ceil(STRIP) * stride);
        let strips = words.chunks_mut(stride).enumerate();
        tasks::for_each(self.is_shared, strips, |(strip, out)| {
            self.run(i, true, out, &gather(columns, strip))
        });
        Values {
            words,
            stride,
            is_small,
        }
    }

    /// The rows `range` of the matrix whose columns have these values, given for each prime with
    /// one row to a point. The range may wrap around.
    pub(crate) fn backward(&self, values: &[View<u64>], range: Range<usize>) -> Vec<u64> {
        let (frame, width) = (self.frame, values[0].columns);
        let points = frame.len / STRIP;
        let wanted = match range.len() < points {
            true => range.clone(),
            false => 0..points,
        };
        let mut out = crate::simd::reserve(range.len() * width);
        out.resize(range.len() * width, 0);
        let out = Mutex::new(out);
        tasks::for_each(self.is_shared, 0..width.div_ceil(STRIP), |strip| {
            let mut rows = Buffer::new(values.len() * frame.stride());
            for (i, row) in rows.chunks_mut(frame.stride()).enumerate() {
                self.run(i, false, row, &gather(values[i], strip));
            }
            let words = wanted.start * STRIP..wanted.end * STRIP;
            let words = self.convolver.read(&Residues { frame, rows }, words);
            let mut out = out.lock().unwrap_or_else(PoisonError::into_inner);
            let columns = strip * STRIP..width.min((strip + 1) * STRIP);
            for (at, row) in (range.start - wanted.start..).zip(out.chunks_mut(width)) {
                copy(
                    &mut row[columns.clone()],
                    &words[(at & (points - 1)) * STRIP..],
                );
            }
        });
        out.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Transforms one strip modulo prime `i`: to residues, or back to what [`Residues`] holds.
    fn run(&self, i: usize, is_forward: bool, out: &mut [u64], words: &[u64]) {
        tasks::checkpoint(4 * self.frame.len);
        let prime = &self.frame.family.primes[i];
        dispatch!(self.frame.token, |s| self
            .run_on(s, prime, is_forward, out, words));
    }

    fn run_on<S: Simd>(&self, s: S, prime: &Prime, is_forward: bool, out: &mut [u64], a: &[u64]) {
        let largest = match is_forward {
            true => self.convolver.modulus().get() - 1,
            false => prime.get() - 1,
        };
        if prime.get() >> SMALL_BITS == 0 {
            let transform = &self.transform::<Small<S>>(s, prime);
            transform.strip(out, SmallWords::new(transform, a, largest), is_forward);
        } else if prime.get() >> ROOMY_BITS == 0 {
            let transform = &self.transform::<S::Large<true>>(s, prime);
            transform.strip(out, LargeWords::new(transform, a, largest), is_forward);
        } else {
            let transform = &self.transform::<S::Large<false>>(s, prime);
            transform.strip(out, LargeWords::new(transform, a, largest), is_forward);
        }
    }

    fn transform<'p, L: Lanes>(&self, simd: L::Simd, prime: &'p Prime) -> Transform<'p, L> {
        let [forward, backward] = prime.twiddles::<L>(self.frame.len / STRIP / 2);
        Transform {
            fine: super::tail::FINE,
            simd,
            grain: usize::MAX,
            prime,
            forward,
            backward,
            start: 0,
            cells: self.frame.len / L::WIDTH,
        }
    }
}

impl<L: Lanes> Transform<'_, L> {
    fn strip(&self, out: &mut [u64], source: impl Source<L>, is_forward: bool) {
        let cells: &mut [L::Cell] = &mut cast_slice_mut(out)[..self.cells];
        let (levels, loaded) = ((self.cells * L::WIDTH / STRIP).ilog2(), &mut *cells);
        vectorized!(self.simd, {
            let l = self.lanes();
            // Results are read as those of one product, in a transform as long as the whole strip.
            let scale = l.fix(l.lift(l.repeat(&[L::Word::from_word(STRIP as u64)])));
            for (index, cell) in loaded.iter_mut().enumerate() {
                let value = source.cell(l, index);
                match is_forward {
                    true => l.put(cell, value),
                    false => l.put(cell, l.product(value, scale)),
                }
            }
        });
        self.down_columns(cells, 0, levels, is_forward);
    }

    /// The remaining levels of block `j`.
    fn down_columns(&self, cells: &mut [L::Cell], j: usize, levels: u32, is_forward: bool) {
        let outer = if levels > LEAF_LEVELS { 3 } else { levels };
        if is_forward {
            self.levels::<true>(cells, j, outer);
        }
        if outer < levels {
            for (i, part) in cells.chunks_exact_mut(cells.len() / 8).enumerate() {
                self.down_columns(part, 8 * j + i, levels - outer, is_forward);
            }
        }
        if !is_forward {
            self.levels::<false>(cells, j, outer);
        } else if outer == levels {
            vectorized!(self.simd, {
                let l = self.lanes();
                for cell in cells {
                    l.put(cell, l.residue(l.get(cell)));
                }
            });
        }
    }
}
