//! Euclid's algorithm for polynomials modulo a long integer, on digits and without inversions.
//!
//! One pass cancels the two leading terms of a: a ← -b₀²·a + (a₀b₀·x + a₁b₀ - a₀b₁)·x^(s-1)·b. That
//! changes the remainders only by units, provided that each b₀ is one. So their product is kept, and
//! one gcd with n at the end proves it. The modulus need not be known to be prime.

use num_traits::One;

use super::element::BigResidue;
use super::sliced::Sliced;
use super::workspace::{Planes, Workspace, stride};
use crate::integer;
use crate::simd::{Buffer, DIGIT_MASK, MAX_LANES, Simd, dispatch, vectorized};
use crate::word::{Step, Wanted};

/// Where the scalars of a pass lie in the planes: -b₀, a₀, a₁ and the product of the earlier b₀;
/// then 0, 0, a₀, 0; then b₀ and -b₁, which multiply those two; then the four sums.
const SCALED: usize = 0;
const CROSSED: usize = MAX_LANES;
const FACTORS: usize = 2 * MAX_LANES;
const WEIGHTS: usize = 3 * MAX_LANES;
const UNITS: usize = 3;

/// A polynomial in the planes, with a vector of zeros below it.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    len: usize,
}

struct Run<'a, S> {
    work: Workspace<'a, S>,
    words: Buffer,
    stride: usize,
}

impl<S: Simd> Run<'_, S> {
    fn combine(&mut self, at: usize, offsets: &[usize], first: usize, to: usize) {
        let (words, stride) = (&self.words[..], self.stride);
        let planes = Planes { words, stride };
        self.work.combine(planes, at, offsets, planes, first);
        vectorized!(self.work.s, self.work.write(&mut self.words[to..], stride));
    }

    /// Finds the weights of the next pass.
    fn weigh(&mut self, a: Row, b: Row) {
        let (a0, b0, mut borrows) = (a.start + a.len - 1, b.start + b.len - 1, [0; 2]);
        for (plane, n) in self
            .words
            .chunks_exact_mut(self.stride)
            .zip(&self.work.sliced.n)
        {
            let negated = [0, 1].map(|depth| {
                let difference = n.wrapping_sub(plane[b0 - depth] + borrows[depth]);
                borrows[depth] = difference >> 63;
                difference & DIGIT_MASK
            });
            let scaled = [negated[0], plane[a0], plane[a0 - 1], plane[WEIGHTS + UNITS]];
            plane[SCALED..SCALED + 4].copy_from_slice(&scaled);
            (plane[CROSSED + 2], plane[FACTORS], plane[FACTORS + 1]) =
                (plane[a0], plane[b0], negated[1]);
        }
        for at in (0..4).step_by(S::LANES) {
            self.combine(at, &[SCALED, CROSSED], FACTORS, WEIGHTS + at);
        }
    }

    /// Makes that pass over `row`, from coefficient `from` up to its length.
    fn update(&mut self, row: Row, other: Row, shift: usize, from: usize) {
        let offsets = [
            row.start,
            other.start.wrapping_sub(shift),
            (other.start + 1).wrapping_sub(shift),
        ];
        for at in (from - from % S::LANES..row.len).step_by(S::LANES) {
            let terms = match shift {
                _ if at + S::LANES < shift || other.len == 0 => 1,
                0 => 2,
                _ => 3,
            };
            self.combine(at, &offsets[..terms], WEIGHTS, row.start + at);
        }
    }

    /// `row` without its leading zeros.
    fn trimmed(&self, row: Row) -> Row {
        let digits = |i| {
            (0..self.work.sliced.digits).map(move |d| self.words[d * self.stride + row.start + i])
        };
        let top = (0..row.len).rfind(|&i| digits(i).any(|digit| digit != 0));
        let len = top.map_or(0, |top| top + 1);
        Row { len, ..row }
    }

    fn unload(&mut self, row: Row) -> Vec<BigResidue> {
        let mut out = Vec::with_capacity(row.len + 1);
        for at in (0..row.len).step_by(S::LANES) {
            let (work, words, stride) =
                (&mut self.work, &self.words[row.start + at..], self.stride);
            vectorized!(work.s, work.read(words, stride));
            self.work.append(&mut out, row.len - at);
        }
        out
    }

    fn element(&mut self, start: usize) -> BigResidue {
        self.unload(Row { start, len: 1 }).swap_remove(0)
    }
}

impl Sliced {
    /// Divides until the second of `pair` has at most `stop` coefficients, and returns the leading
    /// coefficient of the first. Neither ends in zero, and the first is no shorter. If a divisor's
    /// leading coefficient is not a unit, it returns `None` and has changed nothing.
    pub(crate) fn euclid(
        &self,
        pair: [&[BigResidue]; 2],
        stop: usize,
        wanted: Wanted<BigResidue>,
    ) -> Option<BigResidue> {
        dispatch!(self.engine().token(), |s| self
            .euclid_on(s, pair, stop, wanted))
    }

    fn euclid_on<S: Simd>(
        &self,
        s: S,
        pair: [&[BigResidue]; 2],
        stop: usize,
        wanted: Wanted<BigResidue>,
    ) -> Option<BigResidue> {
        let (m, len, mut end) = (&*self.modulus, pair[0].len(), WEIGHTS + MAX_LANES);
        let mut row = |room: usize, len: usize| {
            let start = end + MAX_LANES;
            end = start + room.next_multiple_of(MAX_LANES);
            Row { start, len }
        };
        // A cofactor's degree is at most the drop in degree. One row reads as far as the other reaches.
        let room = wanted
            .matrix
            .as_ref()
            .map_or(1, |_| len.saturating_sub(stop) + 1);
        let [mut a, mut b] = pair.map(|f| row(len, f.len()));
        let [mut of_a, mut of_b] = [[1, 0], [0, 1]].map(|lens| lens.map(|len| row(room, len)));
        let (stride, mut steps) = (stride(end), Vec::new());
        let mut run = Run {
            work: Workspace::new(s, self),
            words: Buffer::zeroed(self.planes * stride),
            stride,
        };
        run.work.load(pair[0], &mut run.words[a.start..], stride);
        run.work.load(pair[1], &mut run.words[b.start..], stride);
        for one in [of_a[0].start, of_b[1].start, WEIGHTS + UNITS] {
            run.words[one] = 1;
        }

        while b.len > stop {
            let (degree, mut scale) = (a.len - b.len, BigResidue::from(1));
            // Lower coefficients cannot reach the quotients that remain.
            let from = match wanted.remainders {
                None => (2 * stop).saturating_sub(b.len),
                Some(_) => 0,
            };
            while a.len >= b.len {
                let shift = a.len - b.len;
                self.checkpoint(len);
                run.weigh(a, b);
                a.len -= 1 + shift.min(1);
                run.update(a, b, shift, from);
                a = run.trimmed(a);
                if wanted.matrix.is_some() {
                    for (row, other) in of_a.iter_mut().zip(of_b) {
                        row.len = row.len.max(other.len + shift);
                        run.update(*row, other, shift, 0);
                    }
                }
                if wanted.log.is_some() {
                    scale = m.mul(&scale, &run.element(WEIGHTS));
                }
            }
            if wanted.log.is_some() {
                let leading = run.element(FACTORS);
                steps.push(Step {
                    degree,
                    leading,
                    scale,
                });
            }
            (a, b, of_a, of_b) = (b, a, of_b, of_a);
        }

        let units = run.element(WEIGHTS + UNITS);
        if !integer::gcd(self.engine(), &(&units).into(), &m.get().clone().into()).is_one() {
            return None;
        }
        if let Some(log) = wanted.log {
            log.append(&mut steps);
        }
        if let Some(matrix) = wanted.matrix {
            *matrix = [of_a, of_b].map(|rows| rows.map(|row| run.unload(run.trimmed(row))));
        }
        if let Some(remainders) = wanted.remainders {
            *remainders = [a, b].map(|row| run.unload(row));
        }
        Some(run.element(a.start + a.len - 1))
    }
}
