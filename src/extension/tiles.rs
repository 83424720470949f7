//! Packed elements on vectors, one in each lane. A *tile* has a row for each coefficient of a few
//! elements.

use bytemuck::cast_slice_mut;

use super::FqElement;
use super::arithmetic::Arithmetic;
use super::element::INLINE;
use super::kronecker::Steps;
use super::layout::{Layout, MOST_PACKED};
use super::packed::Packed;
use crate::simd::{Buffer, MAX_LANES, Simd, Vector, dispatch, vectorized};
use crate::tasks;
use crate::word::{Accumulator, with_accumulator};

/// The elements in a tile.
const WIDTH: usize = 2 * MAX_LANES;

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
            for (a, slots) in elements.iter().zip(out.chunks_mut(steps.element.max(k))) {
                layout.unpack(a, |i, c| slots[i] = c);
            }
            return;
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

    pub(super) fn gather_tiles(&self, wide: &[u64], count: usize, steps: Steps) -> Vec<FqElement> {
        let (layout, height) = (&self.layout, 2 * self.layout.degree - 1);
        tasks::checkpoint(wide.len());
        let (mut buffer, mut out) = (Buffer::zeroed(height * WIDTH), Vec::with_capacity(count));
        let rows = cast_slice_mut::<_, Row>(&mut buffer);
        for first in (0..count).step_by(WIDTH) {
            let (wide, len) = (&wide[first * steps.element..], WIDTH.min(count - first));
            if steps.coefficient == 1 {
                for (j, slots) in (0..len).zip(wide.chunks(steps.element.max(height))) {
                    (rows.iter_mut().zip(slots)).for_each(|(row, &c)| row[j] = c);
                }
            } else {
                let rows = &mut *rows;
                dispatch!(self.base.vectors().token, |s| vectorized!(s, {
                    for (i, row) in rows.iter_mut().enumerate() {
                        copy(s, row, &wide[i * steps.coefficient..][..len]);
                    }
                }));
            }
            self.finish(rows, [&[], &[]]);
            out.extend((0..len).map(|j| column(layout, rows, j)));
        }
        out
    }
}

/// Fills at most [`WIDTH`] words, with zeros where `from` ends.
#[inline(always)]
fn copy<S: Vector>(s: S, to: &mut [u64], from: &[u64]) {
    for at in (0..WIDTH).step_by(S::LANES) {
        s.store_at(to, at, s.load_at(from, at));
    }
}
