//! Bostan and Mori's halving of an index, on the values of a fraction modulo a Fourier prime: "A
//! simple and fast algorithm for computing the N-th term of a linearly recurrent sequence" (2021),
//! section 5.
//!
//! The points come in pairs ±w, and their squares are the first half of the points. So 2m values of
//! P and Q give m values of the next fraction with no transform. Those fix its coefficients, and
//! only the other m values are computed anew: four transforms of m points in a step.

use bytemuck::{cast_slice, cast_slice_mut};

use super::frame::Frame;
use super::load::Loaded;
use super::middle::{Keep, Middle};
use super::prime::Prime;
use super::tail::SHORTEST;
use super::transform::Transform;
use crate::simd::{
    Buffer, LaneWord, Lanes, ROOMY_BITS, SMALL_BITS, Simd, Small, dispatch, vectorized,
};
use crate::tasks;

/// Starts from a spectrum.
#[derive(Clone, Copy)]
struct Resume;

impl<L: Lanes> Middle<L> for Resume {
    const FORWARD: bool = false;
    const BACKWARD: bool = true;

    #[inline(always)]
    fn apply(self, _: L, _: usize, pair: [L::V; 2]) -> [L::V; 2] {
        pair
    }
}

/// A polynomial: its spectrum on two blocks, and a block for its coefficients.
struct Part<'a, L: Lanes> {
    values: &'a mut [L::Cell],
    work: &'a mut [L::Cell],
}

struct Halver<'a, L: Lanes> {
    /// The cyclic block of points, and the one after it.
    blocks: [Transform<'a, L>; 2],
    /// The cells that hold a polynomial: more than half a block.
    used: usize,
    is_shared: bool,
}

impl<L: Lanes> Halver<'_, L> {
    /// Transforms the block at cell `at`, from its cell `from` on.
    fn upper(&self, data: &mut [L::Cell], at: usize, from: usize) {
        let (first, half) = (&self.blocks[0], data.len() / 2);
        if from == 0 {
            return first.whole(data, at, Keep);
        }
        first.levels::<true>(data, first.block(at, data.len()), 1);
        let (low, high) = data.split_at_mut(half);
        if from < half {
            self.upper(low, at, from);
        }
        self.upper(high, at + half, from.saturating_sub(half));
    }

    /// Completes a spectrum from its cell `from` on. The coefficients are the backward values in
    /// `work`, times `scale`.
    fn extend(&self, Part { values, work }: &mut Part<L>, scale: u64, from: usize) {
        let ([first, second], used) = (&self.blocks, self.used);
        let (low, high) = values.split_at_mut(work.len());
        let ((known, zeros), copies) = (work.split_at_mut(used), &mut *high);
        vectorized!(first.simd, {
            let l = first.lanes();
            let scale = l.splat(first.prime.factor::<L>(scale));
            for (cell, copy) in known.iter_mut().zip(copies) {
                let coefficient = l.lift(l.scale(l.get(cell), scale));
                l.put(cell, coefficient);
                l.put(copy, coefficient);
            }
            for cell in zeros {
                l.put(cell, l.lift(l.zero()));
            }
        });
        second.truncated(high, Loaded::plain(used), 2 * used - low.len(), Keep);
        if from < low.len() {
            self.upper(work, 0, from);
            low[from..].copy_from_slice(&work[from..]);
        }
    }

    fn load(&self, part: &mut Part<L>, coefficients: &[u64]) {
        let (first, cells) = (&self.blocks[0], &mut part.work[..self.used]);
        let words: &mut [L::Word] = cast_slice_mut(cells);
        words[coefficients.len()..].fill(L::Word::default());
        (words.iter_mut().zip(coefficients)).for_each(|(word, &c)| *word = L::Word::from_word(c));
        vectorized!(first.simd, {
            let l = first.lanes();
            for cell in cells {
                l.put(cell, l.lift_backward(l.get(cell)));
            }
        });
        self.extend(part, 1, 0);
    }

    /// From the first half of a spectrum in `work` to the coefficients, times the number of points.
    fn interpolate(&self, work: &mut [L::Cell]) {
        self.blocks[0].truncated(work, Loaded::plain(0), self.used, Resume);
    }

    fn store(&self, work: &mut [L::Cell], scale: u64, coefficients: &mut [u64]) {
        let (first, cells) = (&self.blocks[0], &mut work[..self.used]);
        vectorized!(first.simd, {
            let l = first.lanes();
            let scale = l.splat(first.prime.factor::<L>(scale));
            for cell in cells {
                l.put(cell, l.scale(l.get(cell), scale));
            }
        });
        let words: &[L::Word] = cast_slice(work);
        (coefficients.iter_mut().zip(words)).for_each(|(c, &word)| *c = word.into());
    }

    /// Leaves the first half of the next spectra in both `values` and `work`: that of Q(x)·Q(-x),
    /// and twice the even part of P(x)·Q(-x) or, given the spectrum of x, of x·P(x)·Q(-x).
    fn step(&self, [p, q]: &mut [Part<L>; 2], points: Option<&[L::Cell]>) {
        let first = &self.blocks[0];
        vectorized!(first.simd, {
            let l = first.lanes();
            for at in (0..self.used).step_by(2) {
                let (mut above, mut below) = ([l.zero(); 2], [l.zero(); 2]);
                for i in 0..2 {
                    let from = 2 * (at + i);
                    let (a, b) = (l.get(&p.values[from]), l.get(&p.values[from + 1]));
                    let (c, d) = (l.get(&q.values[from]), l.get(&q.values[from + 1]));
                    below[i] = l.dot([c], [d]);
                    above[i] = match points {
                        None => l.dot([a, b], [d, c]),
                        Some(w) => l.dot([l.get(&w[from])], [l.dot([a, l.negate(b)], [d, c])]),
                    };
                }
                let (above, below) = (l.unzip(above[0], above[1]), l.unzip(below[0], below[1]));
                for i in 0..2 {
                    l.put(&mut p.values[at + i], above[i]);
                    l.put(&mut p.work[at + i], above[i]);
                    l.put(&mut q.values[at + i], below[i]);
                    l.put(&mut q.work[at + i], below[i]);
                }
            }
        });
    }

    fn run(&self, fraction: [&mut [u64]; 2], odd: &mut dyn ExactSizeIterator<Item = bool>) {
        let (prime, cells) = (self.blocks[0].prime, self.blocks[0].cells);
        let (m, words) = (&prime.modulus, cells * size_of::<L::Cell>() / 8);
        let mut memory = Buffer::new(8 * words);
        let (points, rest) = cast_slice_mut(&mut memory[..8 * words]).split_at_mut(2 * cells);
        let halves = <[_; 2]>::from(rest.split_at_mut(3 * cells));
        let mut parts = halves.map(|half: &mut [L::Cell]| {
            let (values, work) = half.split_at_mut(2 * cells);
            Part::<L> { values, work }
        });
        let (values, work) = (&mut *points, &mut *parts[0].work);
        self.load(
            &mut Part { values, work },
            &[0, m.pow(2, L::RADIX_BITS.into())],
        );
        (parts.iter_mut().zip(&fraction)).for_each(|(part, a)| self.load(part, a));

        let (share, steps) = (prime.inverse_of(cells * L::WIDTH), odd.len());
        for (step, is_odd) in odd.enumerate() {
            self.step(&mut parts, is_odd.then_some(points));
            tasks::pair(self.is_shared, parts.each_mut(), |part| {
                self.interpolate(part.work);
                if step + 1 < steps {
                    self.extend(part, share, self.used);
                }
            });
        }
        let scales = [
            m.mul(share, m.pow(prime.inverse_of(2), steps as u64)),
            share,
        ];
        for ((part, scale), coefficients) in parts.iter_mut().zip(scales).zip(fraction) {
            self.store(part.work, scale, coefficients);
        }
    }
}

fn run_with<L: Lanes>(
    s: L::Simd,
    (prime, grain): (&Prime, usize),
    fraction: [&mut [u64]; 2],
    odd: &mut dyn ExactSizeIterator<Item = bool>,
) {
    let len = fraction[1].len().next_power_of_two().max(SHORTEST);
    let used = fraction[1].len().next_multiple_of(SHORTEST.max(len / 16));
    // The last eighth saves less than the truncation costs.
    let used = if used >= len - len / 8 { len } else { used };
    let [second, first] = [len, 0].map(|start| Transform::<L>::new(s, prime, start, len));
    let halver = Halver {
        blocks: [first, second],
        used: used / L::WIDTH,
        is_shared: 4 * used >= grain,
    };
    halver.run(fraction, odd);
}

fn run_on<S: Simd>(
    s: S,
    setting: (&Prime, usize),
    fraction: [&mut [u64]; 2],
    odd: &mut dyn ExactSizeIterator<Item = bool>,
) {
    match setting.0.get() {
        p if p >> SMALL_BITS == 0 => run_with::<Small<S>>(s, setting, fraction, odd),
        p if p >> ROOMY_BITS == 0 => run_with::<S::Large<true>>(s, setting, fraction, odd),
        _ => run_with::<S::Large<false>>(s, setting, fraction, odd),
    }
}

impl Frame<'_> {
    /// Replaces P/Q, whose parts have one length, by a fraction with the same coefficient at the
    /// index ⌈N/2⌉ as P/Q has at N. It does so once for each parity of N in `odd`, at least once.
    /// It declines unless the modulus is a prime with transforms of twice that length.
    pub(crate) fn halve(
        &self,
        fraction: [&mut [u64]; 2],
        odd: &mut dyn ExactSizeIterator<Item = bool>,
    ) -> bool {
        let points = 2 * fraction[1].len().next_power_of_two().max(SHORTEST);
        let is_own = self.family.index().is_none() && self.family.allows(points);
        if is_own {
            let setting = (&*self.family.primes[0], self.grain);
            dispatch!(self.token, |s| run_on(s, setting, fraction, odd));
        }
        is_own
    }
}
