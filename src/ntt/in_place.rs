//! Transforms of a user's own slice, from residues to residues.

use std::borrow::Cow;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};

use super::load::Loaded;
use super::middle::{FromResidues, Keep, Times, ToResidues};
use super::passes::{forward4, twiddle};
use super::plan::Word;
use super::prime::Prime;
use super::tail::SHORTEST;
use super::transform::Transform;
use crate::simd::{
    LARGE_BITS, LaneWord, Lanes, ROOMY_BITS, SMALL_BITS, Scalar, Simd, Small, Token, dispatch,
    largest, unrolled, vectorized,
};

/// The transform of `len` points from point `start`.
#[derive(Clone, Debug)]
pub(super) struct InPlace {
    pub(super) token: Token,
    pub(super) prime: Arc<Prime>,
    pub(super) start: usize,
    pub(super) len: usize,
}

/// What to do with the slice. Counts are in points.
pub(super) enum Job<'a, W> {
    Forward {
        filled: usize,
        needed: usize,
    },
    Inverse {
        needed: usize,
    },
    Multiply(&'a [W]),
    /// Copies out the spectrum.
    Prepare(&'a mut Vec<u64>),
    /// Multiplies by such a spectrum.
    Convolve(&'a [u64]),
    /// Runs about this many butterflies in registers, and leaves arbitrary words.
    Spin(usize),
}

impl InPlace {
    pub(super) fn run<W: Word>(&self, values: &mut [W], job: Job<W>) {
        if size_of::<W>() == 8 {
            self.run_on_words(cast_slice_mut(values), job);
        } else if self.prime.get() >> SMALL_BITS == 0 && self.len >= SHORTEST {
            dispatch!(self.token, |s| self.run_with::<Small<_>, W>(
                s,
                cast_slice_mut(values),
                job
            ));
        } else {
            let mut words: Vec<u64> = values.iter().map(|&value| value.into()).collect();
            self.run_on_words(&mut words, job);
            (values.iter_mut().zip(words)).for_each(|(value, word)| *value = W::from_word(word));
        }
    }

    fn run_on_words<W: Word>(&self, words: &mut [u64], job: Job<W>) {
        if self.len == 1 {
            let m = &self.prime.modulus;
            words[0] = m.reduce(words[0]);
            match job {
                Job::Multiply(factors) => words[0] = m.mul(words[0], factors[0].into()),
                Job::Convolve(spectrum) => words[0] = m.mul(words[0], spectrum[0]),
                Job::Prepare(spectrum) => spectrum.push(words[0]),
                Job::Forward { .. } | Job::Inverse { .. } | Job::Spin(_) => {}
            }
        } else if self.prime.get() >> LARGE_BITS != 0 || self.len < SHORTEST {
            self.run_with::<Scalar, W>(Scalar::SIMD, words, job);
        } else {
            dispatch!(self.token, |s| self.run_large(s, words, job));
        }
    }

    fn run_large<S: Simd, W: Word>(&self, s: S, words: &mut [u64], job: Job<W>) {
        if self.prime.get() >> ROOMY_BITS == 0 {
            self.run_with::<S::Large<true>, W>(s, words, job);
        } else {
            self.run_with::<S::Large<false>, W>(s, words, job);
        }
    }

    fn run_with<L: Lanes, W: Word>(&self, s: L::Simd, words: &mut [L::Word], job: Job<W>) {
        let m = &self.prime.modulus;
        let reduce = |word: u64| L::Word::from_word(m.reduce(word));
        let transform = Transform::<L>::new(s, &self.prime, self.start, self.len);
        let checked = match job {
            Job::Spin(_) => 0,
            // The first level multiplies the upper half, and there 32-bit lanes take any word.
            Job::Forward { .. } | Job::Prepare(_) | Job::Convolve(_)
                if size_of::<L::Word>() == 4 =>
            {
                words.len() / 2
            }
            _ => words.len(),
        };
        if !transform.are_residues(&words[..checked]) {
            words
                .iter_mut()
                .for_each(|word| *word = reduce((*word).into()));
        }
        let cells: &mut [L::Cell] = cast_slice_mut(words);
        let radix = || m.div_rem(1 << L::RADIX_BITS).1;
        let share = || self.prime.inverse_of(self.len);
        match job {
            Job::Forward { filled, needed } => {
                let filled = filled.div_ceil(L::WIDTH);
                transform.lift(&mut cells[..filled]);
                transform.truncated(cells, Loaded::plain(filled), needed / L::WIDTH, ToResidues);
            }
            Job::Inverse { needed } => {
                transform.truncated(cells, Loaded::plain(0), needed / L::WIDTH, FromResidues);
                transform.scale(&mut cells[..needed / L::WIDTH], share());
            }
            Job::Multiply(factors) => {
                let same_width = size_of::<W>() == size_of::<L::Word>();
                let factors = if same_width && transform.are_residues(cast_slice(factors)) {
                    Cow::Borrowed(cast_slice(factors))
                } else {
                    factors
                        .iter()
                        .map(|&factor| reduce(factor.into()))
                        .collect()
                };
                transform.multiply(cells, cast_slice::<L::Word, _>(&factors), radix());
            }
            Job::Spin(count) => transform.spin(cells, count),
            Job::Prepare(spectrum) => {
                transform.lift(cells);
                transform.truncated(cells, Loaded::plain(cells.len()), cells.len(), Keep);
                *spectrum = bytemuck::pod_collect_to_vec(cells);
            }
            Job::Convolve(spectrum) => {
                transform.lift(cells);
                transform.truncated(
                    cells,
                    Loaded::plain(cells.len()),
                    cells.len(),
                    Times(spectrum),
                );
                transform.scale(cells, m.mul(share(), radix()));
            }
        }
    }
}

impl<L: Lanes> Transform<'_, L> {
    fn are_residues(&self, words: &[L::Word]) -> bool {
        largest(self.simd, words).into() < self.prime.get()
    }

    /// The arithmetic of the forward passes on independent values, without their memory.
    fn spin(&self, cells: &mut [L::Cell], count: usize) {
        vectorized!(self.simd, {
            let (l, groups) = (self.lanes(), (Self::TILE / 4).max(1));
            let (w, mut values) = (twiddle(l, self.forward, 0), [[l.zero(); 4]; 4]);
            for (value, cell) in values.as_flattened_mut().iter_mut().zip(&*cells) {
                *value = l.fix(l.get(cell));
            }
            for _ in 0..count / (4 * groups * L::WIDTH) {
                unrolled!(I in [0 1 2 3] {
                    if I < groups {
                        values[I] = forward4(l, &[w; 3], values[I]);
                    }
                });
            }
            for (&value, cell) in values.as_flattened().iter().zip(cells) {
                l.put(cell, l.residue(value));
            }
        });
    }

    fn lift(&self, cells: &mut [L::Cell]) {
        vectorized!(self.simd, {
            let l = self.lanes();
            for cell in cells {
                l.put(cell, l.lift(l.get(cell)));
            }
        });
    }

    /// From backward values to their residues times `value`.
    fn scale(&self, cells: &mut [L::Cell], value: u64) {
        vectorized!(self.simd, {
            let l = self.lanes();
            let factor = l.splat(self.prime.factor::<L>(value));
            for cell in cells {
                l.put(cell, l.scale(l.get(cell), factor));
            }
        });
    }

    fn multiply(&self, cells: &mut [L::Cell], factors: &[L::Cell], radix: u64) {
        vectorized!(self.simd, {
            let l = self.lanes();
            let radix = l.splat(self.prime.factor::<L>(radix));
            for (cell, factor) in cells.iter_mut().zip(factors) {
                let product = l.product(l.lift(l.get(cell)), l.fix(l.lift(l.get(factor))));
                l.put(cell, l.scale(product, radix));
            }
        });
    }
}
