//! Packed elements on vectors, one in each lane. A *tile* has a row for each coefficient of a few
//! elements.

use bytemuck::cast_slice_mut;

use super::FqElement;
use super::arithmetic::Arithmetic;
use super::element::INLINE;
use super::kronecker::Steps;
use super::layout::{Layout, MOST_PACKED};
use super::packed::Packed;
use crate::simd::{Buffer, MAX_LANES, Simd, Vector, dispatch, unrolled, vectorized};
use crate::tasks;
use crate::word::{Accumulator, with_accumulator};

/// The elements in a tile.
pub(super) const WIDTH: usize = 2 * MAX_LANES;

type Row = [u64; WIDTH];

/// Row i of `words` takes word i of each element, and zeros after them.
#[inline(always)]
fn read_words(elements: &[FqElement], words: &mut [Row]) {
    for (i, row) in words.iter_mut().enumerate() {
        *row = [0; WIDTH];
        for (word, a) in row.iter_mut().zip(elements) {
            *word = a.word(i);
        }
    }
}

/// Fills the first k rows from at most [`WIDTH`] elements.
#[inline(always)]
fn load<S: Vector>(s: S, layout: &Layout, elements: &[FqElement], rows: &mut [Row]) {
    read_words(elements, &mut rows[..layout.words]);
    if layout.per_word == 1 {
        return;
    }
    // From the top down, no word is overwritten before it is read.
    let mask = s.splat(layout.mask());
    for i in (0..layout.words).rev() {
        let (words, first) = (rows[i], i * layout.per_word);
        let (end, mut shift) = (layout.degree.min(first + layout.per_word), 0);
        for row in &mut rows[first..end] {
            for at in (0..WIDTH).step_by(S::LANES) {
                s.store(
                    &mut row[at..],
                    s.and(s.shr(s.load(&words[at..]), shift), mask),
                );
            }
            shift += layout.bits;
        }
    }
}

/// Packs the first k rows into as many as an element has words.
#[inline(always)]
fn pack<S: Vector>(s: S, layout: &Layout, rows: &mut [Row]) {
    for i in 0..layout.words {
        let (mut words, first) = ([0; WIDTH], i * layout.per_word);
        let (end, mut shift) = (layout.degree.min(first + layout.per_word), 0);
        for row in &rows[first..end] {
            for at in (0..WIDTH).step_by(S::LANES) {
                let slots = s.or(s.load(&words[at..]), s.shl(s.load(&row[at..]), shift));
                s.store(&mut words[at..], slots);
            }
            shift += layout.bits;
        }
        rows[i] = words;
    }
}

/// The element in a column of packed rows.
#[inline(always)]
fn column(layout: &Layout, rows: &[Row], j: usize) -> FqElement {
    match layout.words {
        1 => FqElement::of_word(rows[0][j]),
        2 => FqElement::inline([rows[0][j], rows[1][j], 0]),
        INLINE => FqElement::inline([rows[0][j], rows[1][j], rows[2][j]]),
        words => FqElement::make(words, |i| rows[i][j]),
    }
}

/// Two vectors of sums of products.
struct Sums<S: Simd, A: Accumulator<S>> {
    sums: [A::Sum; 2],
    terms: usize,
    room: usize,
}

impl<S: Simd, A: Accumulator<S>> Sums<S, A> {
    #[inline(always)]
    fn add(&mut self, k: &A, x: [S::V; 2], y: [S::V; 2]) {
        if self.room == 0 {
            self.sums = [k.relieve(self.sums[0]), k.relieve(self.sums[1])];
            self.room = k.batch();
        }
        self.sums = [
            k.add_product(self.sums[0], k.factor(x[0]), k.factor(y[0])),
            k.add_product(self.sums[1], k.factor(x[1]), k.factor(y[1])),
        ];
        (self.terms, self.room) = (self.terms + 1, self.room - 1);
    }
}

#[inline(always)]
fn pair<S: Vector>(s: S, row: &Row, at: usize) -> [S::V; 2] {
    [s.load(&row[at..]), s.load(&row[at + S::LANES..])]
}

/// Adds the product of two tiles, which may be empty, to 2k - 1 rows, and leaves the residues in
/// the first k. From the top down, each row takes what the rows above it carry.
fn fold<S: Simd, A: Accumulator<S>>(s: S, field: &Packed, wide: &mut [Row], [x, y]: [&[Row]; 2]) {
    const _: () = assert!(2 * MOST_PACKED < crate::simd::MAX_TERMS);
    vectorized!(s, {
        let k = A::new(s, field.base.vectors().reducer);
        for (j, carries) in field.carries.iter().enumerate().rev() {
            if carries.is_empty() && x.is_empty() {
                continue;
            }
            let first = (j + 1).saturating_sub(y.len()).min(x.len());
            let (x, y) = (&x[first..], &y[..y.len().min(j + 1)]);
            for at in (0..WIDTH).step_by(2 * S::LANES) {
                let mut sums = Sums::<S, A> {
                    sums: [k.empty(); 2],
                    terms: 0,
                    room: k.batch(),
                };
                sums.add(&k, pair(s, &wide[j], at), [s.splat(1); 2]);
                for (x, y) in x.iter().zip(y.iter().rev()) {
                    sums.add(&k, pair(s, x, at), pair(s, y, at));
                }
                for &(i, weight) in carries {
                    sums.add(&k, pair(s, &wide[i], at), [s.splat(weight); 2]);
                }
                s.store(&mut wide[j][at..], k.finish(sums.sums[0], sums.terms));
                s.store(
                    &mut wide[j][at + S::LANES..],
                    k.finish(sums.sums[1], sums.terms),
                );
            }
        }
    });
}

impl Packed {
    fn load(&self, elements: &[FqElement], rows: &mut [Row]) {
        dispatch!(self.base.vectors().token, |s| vectorized!(s, {
            load(s, &self.layout, elements, rows);
        }));
    }

    /// [`fold`], then [`pack`].
    fn finish(&self, wide: &mut [Row], factors: [&[Row]; 2]) {
        let vectors = self.base.vectors();
        dispatch!(vectors.token, |s| {
            with_accumulator!(vectors.reducer.width, A => fold::<_, A<_>>(s, self, wide, factors));
            vectorized!(s, pack(s, &self.layout, wide));
        });
    }

    /// a += b · c, or without `b`, a *= c. `c` is one element, or one for each of `a`.
    pub(super) fn multiply(&self, a: &mut [FqElement], b: Option<&[FqElement]>, c: &[FqElement]) {
        let (layout, k) = (&self.layout, self.layout.degree);
        if let ([a], [c]) = (&mut *a, c) {
            *a = match b {
                Some(b) => self.add(a, &self.mul(&b[0], c)),
                None => self.mul(a, c),
            };
            return;
        }
        tasks::checkpoint(a.len() * k * k);
        let mut buffer = Buffer::new(4 * k * WIDTH);
        let (factors, wide) = cast_slice_mut::<_, Row>(&mut buffer).split_at_mut(2 * k);
        let (x, y) = factors.split_at_mut(k);
        if let [c] = c {
            layout.unpack(c, |i, c| y[i] = [c; WIDTH]);
        }
        for (i, a) in a.chunks_mut(WIDTH).enumerate() {
            let part = i * WIDTH..i * WIDTH + a.len();
            if c.len() > 1 {
                self.load(&c[part.clone()], y);
            }
            wide.fill([0; WIDTH]);
            match b {
                Some(b) => {
                    self.load(&b[part], x);
                    self.load(a, wide);
                }
                None => self.load(a, x),
            }
            self.finish(wide, [x, y]);
            (a.iter_mut().enumerate()).for_each(|(j, a)| *a = column(layout, wide, j));
        }
    }

    pub(super) fn spread_tiles(&self, elements: &[FqElement], out: &mut [u64], steps: Steps) {
        let (layout, k) = (&self.layout, self.layout.degree);
        if steps.coefficient == 1 {
            let (token, step) = (self.base.vectors().token, steps.element.max(k));
            return dispatch!(token, |s| vectorized!(
                s,
                spread_slots(s, layout, elements, out, step)
            ));
        }
        let mut buffer = Buffer::new(k * WIDTH);
        let rows = cast_slice_mut::<_, Row>(&mut buffer);
        dispatch!(self.base.vectors().token, |s| vectorized!(s, {
            for (i, part) in elements.chunks(WIDTH).enumerate() {
                load(s, layout, part, rows);
                for (j, row) in rows.iter().enumerate() {
                    copy(
                        s,
                        &mut out[j * steps.coefficient + i * WIDTH..][..part.len()],
                        row,
                    );
                }
            }
        }));
    }

    /// The residues of `count` polynomials of `height` coefficients, which is k or 2k - 1.
    pub(super) fn gather_tiles(
        &self,
        wide: &[u64],
        [count, height]: [usize; 2],
        steps: Steps,
    ) -> Vec<FqElement> {
        tasks::checkpoint(wide.len());
        let (layout, mut out) = (&self.layout, Vec::with_capacity(count));
        let mut buffer = Buffer::new(height.next_multiple_of(MAX_LANES) * WIDTH);
        let rows = cast_slice_mut::<_, Row>(&mut buffer);
        for first in (0..count).step_by(WIDTH) {
            let (wide, len) = (&wide[first * steps.element..], WIDTH.min(count - first));
            let tile = &mut *rows;
            dispatch!(self.base.vectors().token, |s| vectorized!(s, {
                if steps.coefficient == 1 {
                    transpose(s, tile, wide, steps.element.max(height));
                } else {
                    for (i, row) in tile[..height].iter_mut().enumerate() {
                        copy(s, row, &wide[i * steps.coefficient..][..len]);
                    }
                }
                if height == layout.degree {
                    pack(s, layout, tile);
                }
            }));
            if height > layout.degree {
                self.finish(rows, [&[], &[]]);
            }
            out.extend((0..len).map(|j| column(layout, rows, j)));
        }
        out
    }
}

/// Writes the coefficients of element j from j · `step` on, where `out` is zero. Each vector ends in
/// zeros, which later ones overwrite.
#[inline(always)]
fn spread_slots<S: Vector>(
    s: S,
    layout: &Layout,
    elements: &[FqElement],
    out: &mut [u64],
    step: usize,
) {
    // The factors that move each slot to the top of its word.
    let mut factors = [0; 64 / 3 + MAX_LANES];
    for (i, factor) in factors[..layout.per_word].iter_mut().enumerate() {
        *factor = 1 << (64 - layout.bits * (i as u32 + 1));
    }
    for (j, a) in elements.iter().enumerate() {
        let mut first = j * step;
        for &word in a.words().iter().take(layout.words) {
            let mut at = 0;
            while at < layout.per_word {
                let moved = s.mul_low(s.splat(word), s.load(&factors[at..]));
                s.store_at(out, first + at, s.shr(moved, 64 - layout.bits));
                at += S::LANES;
            }
            first += layout.per_word;
        }
    }
}

/// Column j of the tile takes the words from j · `step` on, and zeros past their end.
#[inline(always)]
fn transpose<S: Vector>(s: S, tile: &mut [Row], words: &[u64], step: usize) {
    for (i, rows) in tile.chunks_exact_mut(S::LANES).enumerate() {
        for at in (0..WIDTH).step_by(S::LANES) {
            let mut block = [s.zero(); MAX_LANES];
            unrolled!(J in [0 1 2 3 4 5 6 7] {
                if (J + 1..).contains(&S::LANES) {
                    block[J] = s.load_at(words, (at + J) * step + i * S::LANES);
                }
            });
            // So many perfect shuffles transpose a square.
            for _ in 0..S::LANES.ilog2() {
                let old = block;
                for j in 0..S::LANES / 2 {
                    [block[2 * j], block[2 * j + 1]] = s.zip(old[j], old[j + S::LANES / 2]);
                }
            }
            for (row, vector) in rows.iter_mut().zip(block) {
                s.store(&mut row[at..], vector);
            }
        }
    }
}

/// Fills at most [`WIDTH`] words, with zeros where `from` ends.
#[inline(always)]
fn copy<S: Vector>(s: S, to: &mut [u64], from: &[u64]) {
    for at in (0..WIDTH).step_by(S::LANES) {
        s.store_at(to, at, s.load_at(from, at));
    }
}
