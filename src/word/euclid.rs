//! Euclid's algorithm for polynomials modulo an odd prime, on vectors and without inversions.
//!
//! One step cancels the two leading terms of a with one pass: a ← b₀²·a - (q₁x + q₀)·x^(s-1)·b.
//! Scaling a, rather than dividing by b₀, changes the remainders only by units, and so do the
//! factors of Montgomery's reduction.

use bytemuck::{cast_slice, cast_slice_mut};

use super::Modulus;
use super::euclid_lanes::{ByHalves, Forms, OnLanes};
use crate::simd::{
    Buffer, LARGE_BITS, LaneWord, ROOMY_BITS, SMALL_BITS, Scalar, Simd, Small, Token, dispatch,
    vectorized,
};

/// Two polynomials, without leading zeros.
pub(crate) type Pair<E> = [Vec<E>; 2];

/// One division, which takes (a, b) to (b, scale · a - q · b).
#[derive(Clone, Debug)]
pub struct Step<E> {
    /// The degree of q.
    pub(crate) degree: usize,
    /// The leading coefficient of b.
    pub(crate) leading: E,
    pub(crate) scale: E,
}

/// Where a run of Euclid's algorithm puts what is wanted of it.
pub struct Wanted<'a, E> {
    /// The pair that it ends with.
    pub(crate) remainders: Option<&'a mut Pair<E>>,
    /// The matrix that takes the pair there.
    pub(crate) matrix: Option<&'a mut [Pair<E>; 2]>,
    /// Takes each division, in order.
    pub(crate) log: Option<&'a mut Vec<Step<E>>>,
}

/// Divides until the second of `pair` has at most `stop` coefficients, and returns the leading
/// coefficient of the first. Neither ends in zero, and the first is no shorter. A prime above
/// 2^50 takes vectors only if the pair `is_long`.
pub(crate) fn euclid(
    token: Token,
    modulus: &Modulus,
    is_long: bool,
    pair: [&[u64]; 2],
    stop: usize,
    wanted: Wanted<u64>,
) -> u64 {
    fn on<S: Simd>(
        s: S,
        m: &Modulus,
        is_long: bool,
        pair: [&[u64]; 2],
        stop: usize,
        wanted: Wanted<u64>,
    ) -> u64 {
        if m.get() >> SMALL_BITS == 0 {
            run::<OnLanes<Small<S>>>(s, s, m, pair, stop, wanted)
        } else if m.get() >> ROOMY_BITS == 0 {
            run::<OnLanes<S::Large<true>>>(s, s, m, pair, stop, wanted)
        } else if m.get() >> LARGE_BITS == 0 {
            run::<OnLanes<S::Large<false>>>(s, s, m, pair, stop, wanted)
        } else if is_long {
            run::<ByHalves<S>>(s, s, m, pair, stop, wanted)
        } else {
            run::<OnLanes<Scalar>>(s, Scalar::SIMD, m, pair, stop, wanted)
        }
    }
    dispatch!(token, |s| on(s, modulus, is_long, pair, stop, wanted))
}

/// A polynomial, with a cell of zeros below it and a spare cell above.
struct Row<'a, L: Forms> {
    cells: &'a mut [L::Cell],
    len: usize,
}

impl<'a, L: Forms> Row<'a, L> {
    /// The cells that a row of up to `len` coefficients takes.
    fn size(len: usize) -> usize {
        len.div_ceil(L::WIDTH) + 3
    }

    /// Takes its cells, which are zero, from the front of `space`.
    #[inline(always)]
    fn new(l: L, space: &mut &'a mut [L::Cell], room: usize, residues: &[u64]) -> Self {
        let (cells, rest) = std::mem::take(space).split_at_mut(Self::size(room));
        *space = rest;
        let words: &mut [L::Word] = cast_slice_mut(&mut cells[1..]);
        for (word, &residue) in words.iter_mut().zip(residues) {
            *word = L::Word::from_word(residue);
        }
        for cell in &mut cells[1..=residues.len().div_ceil(L::WIDTH)] {
            l.import(cell);
        }
        Self {
            cells,
            len: residues.len(),
        }
    }

    /// The coefficient `depth` places below the leading one; `depth` is 0 or 1.
    #[inline(always)]
    fn top(&self, l: L, depth: usize) -> L::Scalar {
        l.read(&cast_slice(self.cells)[L::WIDTH + self.len - 1 - depth..][..1])
    }

    /// Drops the leading zeros.
    #[inline(always)]
    fn trim(&mut self, l: L) {
        while self.len > 0 && l.residue(self.top(l, 0)) == 0 {
            self.len -= 1;
        }
    }

    /// Sets this row to c\[0\]·itself + (c\[1\]·x^shift + c\[2\]·x^(shift-1))·other, from
    /// coefficient `from` up to its length. The top goes first, since the next step waits for it.
    #[inline(always)]
    fn update(&mut self, l: L, c: &L::Weights, other: &Self, shift: usize, from: usize) {
        let (first, end) = (from / L::WIDTH, self.len.div_ceil(L::WIDTH));
        let (cells, other): (_, &[L::Word]) = (&mut self.cells[1..], cast_slice(other.cells));
        // Cells from `reached` up meet the other row or its zeros; those below are only scaled.
        let reached = (shift.saturating_sub(1) / L::WIDTH).max(first).min(end);
        if reached < end {
            let (start, count) = ((reached + 1) * L::WIDTH - shift, (end - reached) * L::WIDTH);
            let level: &[L::Cell] = cast_slice(&other[start..][..count]);
            let above: &[L::Cell] = cast_slice(&other[start + 1..][..count]);
            for ((cell, level), above) in cells[reached..end].iter_mut().zip(level).zip(above).rev()
            {
                l.apply(c, cell, [level, above]);
            }
        }
        for cell in &mut cells[first.min(reached)..reached] {
            l.scale(c, cell);
        }
    }

    /// Replaces `out` by the residues.
    #[inline(always)]
    fn unload(&mut self, l: L, out: &mut Vec<u64>) {
        for cell in &mut self.cells[1..=self.len.div_ceil(L::WIDTH)] {
            l.export(cell);
        }
        let words: &[L::Word] = &cast_slice(&self.cells[1..])[..self.len];
        let len = words.iter().rposition(|&word| word != L::Word::default());
        out.clear();
        out.extend(
            words[..len.map_or(0, |top| top + 1)]
                .iter()
                .map(|&word| word.into()),
        );
    }
}

/// The instructions of `context` serve scalar code too.
fn run<L: Forms>(
    context: impl Simd,
    s: L::Simd,
    modulus: &Modulus,
    pair: [&[u64]; 2],
    stop: usize,
    wanted: Wanted<u64>,
) -> u64 {
    let Wanted {
        remainders,
        matrix,
        mut log,
    } = wanted;
    let room = pair[0].len();
    // A cofactor's degree is at most the drop in degree. One row reads as far as the other reaches.
    let cofactor_room = if matrix.is_some() {
        room.saturating_sub(stop) + 1
    } else {
        1
    };
    let cells = 2 * Row::<L>::size(room) + 4 * Row::<L>::size(cofactor_room);
    let mut buffer = Buffer::zeroed(cells * size_of::<L::Cell>() / 8);
    let mut space: &mut [L::Cell] = cast_slice_mut(&mut buffer);
    vectorized!(context, {
        let l = L::new(s, modulus);
        let mut a = Row::new(l, &mut space, room, pair[0]);
        let mut b = Row::new(l, &mut space, room, pair[1]);
        let mut of_a = [
            Row::new(l, &mut space, cofactor_room, &[1]),
            Row::new(l, &mut space, cofactor_room, &[]),
        ];
        let mut of_b = [
            Row::new(l, &mut space, cofactor_room, &[]),
            Row::new(l, &mut space, cofactor_room, &[1]),
        ];
        let (one, zero) = (l.one(), l.read(&[L::Word::default()]));
        while b.len > stop {
            let (degree, mut scale) = (a.len - b.len, one);
            // Lower coefficients cannot reach the quotients that remain.
            let from = if remainders.is_none() {
                (2 * stop).saturating_sub(b.len)
            } else {
                0
            };
            while a.len >= b.len {
                let (shift, a0, b0) = (a.len - b.len, a.top(l, 0), b.top(l, 0));
                let c = if shift == 0 {
                    a.len -= 1;
                    [b0, l.negate(a0), zero]
                } else {
                    let q0 = l.dot([a0, l.negate(b0)], [b.top(l, 1), a.top(l, 1)]);
                    a.len -= 2;
                    [l.dot([b0], [b0]), l.dot([l.negate(a0)], [b0]), q0]
                };
                let weights = &l.weights(c);
                a.update(l, weights, &b, shift, from);
                if matrix.is_some() {
                    for (row, other) in of_a.iter_mut().zip(&of_b) {
                        row.len = row.len.max(other.len + shift);
                        row.update(l, weights, other, shift, 0);
                    }
                }
                if log.is_some() {
                    scale = l.scaled(c[0], scale);
                }
                a.trim(l);
            }
            if let Some(log) = &mut log {
                let (leading, scale) = (l.residue(b.top(l, 0)), l.residue(scale));
                log.push(Step {
                    degree,
                    leading,
                    scale,
                });
            }
            (a, b, of_a, of_b) = (b, a, of_b, of_a);
        }
        let leading = l.residue(a.top(l, 0));
        if let Some(matrix) = matrix {
            for (rows, outs) in [of_a, of_b].iter_mut().zip(matrix) {
                rows[0].unload(l, &mut outs[0]);
                rows[1].unload(l, &mut outs[1]);
            }
        }
        if let Some(pair) = remainders {
            a.unload(l, &mut pair[0]);
            b.unload(l, &mut pair[1]);
        }
        leading
    })
}
