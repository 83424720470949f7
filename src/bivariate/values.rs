//! The values of a subresultant at points in geometric progression, one point in each lane.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use crate::matrix::RightFactor;
use crate::multimod::Threads;
use crate::poly::Poly;
use crate::ring::{Ring, Zn};
use crate::simd::{
    Buffer, LARGE_BITS, LaneWord, Lanes, ROOMY_BITS, SMALL_BITS, Scalar, Simd, Small, dispatch,
    vectorized,
};
use crate::tasks;
use crate::word::{LaneField, subresultant};

/// The points whose values are held at one time, unless the rows are longer.
const POINTS: usize = 128;

/// The rows that go to the matrix kernel together, at the length of the longest.
const ROWS: usize = 8;

/// Subresultant `j` of two polynomials in y modulo an odd prime. Their coefficients are `rows`, of
/// which the first polynomial has `split`, and no fewer than the second. Any row may be zero.
pub(super) struct Problem<'a> {
    pub(super) ring: &'a Zn,
    pub(super) rows: &'a [&'a [u64]],
    pub(super) split: usize,
    pub(super) j: usize,
}

impl Problem<'_> {
    /// For each of the points, which are the powers of `ratio`, the j + 1 coefficients.
    pub(super) fn values(&self, points: &[u64], ratio: u64) -> Vec<u64> {
        let (ring, engine, len) = (self.ring, self.ring.engine(), self.j + 1);
        let width = self.rows.iter().map(|row| row.len()).fold(1, usize::max);
        let blocks = (width < engine.cutoffs().poly.geometric).then(|| self.blocks());
        let size = if blocks.is_some() {
            POINTS
        } else {
            POINTS.max(width)
        };
        let each = self.rows.len().saturating_mul(width + self.split);
        let stage = tasks::Stage::new("points", points.len());
        let mut out = vec![0; points.len() * len];
        let threads = Threads::new(engine, each.saturating_mul(points.len()));
        threads.by_rows(&mut out, size * len, &|i, out| {
            let points = &points[i * size..][..out.len() / len];
            tasks::checkpoint(each.saturating_mul(points.len()));
            let table = match &blocks {
                Some(blocks) => self.by_matrix(blocks, width, points),
                None => self.by_transforms(points, ratio),
            };
            let mut below = vec![0; points.len()];
            self.fractions(&table, out, &mut below);
            ring.inv_all(&mut below).expect("no denominator is zero");
            match len {
                1 => ring.mul_assign(out, &below),
                _ => (out.chunks_mut(len).zip(below)).for_each(|(f, c)| ring.scale_assign(f, &c)),
            }
            stage.advance(points.len());
        });
        out
    }

    /// The rows as matrices, each with its number of columns.
    fn blocks(&self) -> Vec<(Vec<u64>, usize)> {
        let block = |rows: &[&[u64]]| {
            let width = rows.iter().map(|row| row.len()).fold(1, usize::max);
            let mut entries = vec![0; rows.len() * width];
            for (padded, row) in entries.chunks_mut(width).zip(rows) {
                padded[..row.len()].copy_from_slice(row);
            }
            (entries, width)
        };
        let (a, b) = self.rows.split_at(self.split);
        a.chunks(ROWS).chain(b.chunks(ROWS)).map(block).collect()
    }

    /// The values of each row in turn, as a product by Vandermonde's matrix.
    fn by_matrix(&self, blocks: &[(Vec<u64>, usize)], width: usize, points: &[u64]) -> Vec<u64> {
        let (ring, mut power) = (self.ring, vec![1; points.len()]);
        let mut powers = RightFactor::zero(ring, width, points.len());
        for i in 0..width {
            if i > 0 {
                ring.mul_assign(&mut power, points);
            }
            powers.set_row(i, &power);
        }
        let (mut table, mut at) = (vec![0; self.rows.len() * points.len()], 0);
        for (entries, width) in blocks {
            let len = entries.len() / width * points.len();
            powers.add_product(ring, &mut table[at..at + len], entries, *width);
            at += len;
        }
        table
    }

    /// The same, by one product for each row.
    fn by_transforms(&self, points: &[u64], ratio: u64) -> Vec<u64> {
        let values = |row: &&[u64]| {
            Poly::from_canonical(self.ring, row.to_vec())
                .evaluate_geometric(&points[0], &ratio, points.len())
                .expect("the number of points is within the limit")
        };
        self.rows.iter().flat_map(values).collect()
    }

    /// The coefficients for each column of the table, as numerators over a nonzero denominator.
    fn fractions(&self, table: &[u64], above: &mut [u64], below: &mut [u64]) {
        let (count, len) = (below.len(), self.j + 1);
        let cutoff = self.ring.engine().cutoffs().integer_poly.half_gcd;
        let is_long = self.j == 0 && self.rows.len() - self.split > cutoff;
        if !is_long {
            self.in_lanes(table, above, below);
        }
        // A point that left its neighbours' sequence of degrees has a vector to itself.
        for (i, (above, below)) in above.chunks_mut(len).zip(below.chunks_mut(1)).enumerate() {
            if below[0] != 0 {
                continue;
            }
            let column: Vec<u64> = table[i..].iter().step_by(count).copied().collect();
            let pair: [_; 2] = column.split_at(self.split).into();
            if is_long && pair.iter().all(|f| !f.ends_with(&[0])) {
                let [a, b] = pair.map(|f| Poly::from_canonical(self.ring, f.to_vec()));
                (above[0], below[0]) = (a.resultant(&b).expect("the ring is a field"), 1);
            } else {
                self.in_lanes(&column, above, below);
            }
        }
    }

    /// The same, but a denominator may be zero if there are several columns.
    fn in_lanes(&self, table: &[u64], above: &mut [u64], below: &mut [u64]) {
        fn on<S: Simd>(s: S, problem: &Problem, table: &[u64], out: [&mut [u64]; 2]) {
            match problem.ring.word().bits() {
                ..=SMALL_BITS => problem.run::<Small<S>>(s, table, out),
                bits if bits <= ROOMY_BITS => problem.run::<S::Large<true>>(s, table, out),
                _ => problem.run::<S::Large<false>>(s, table, out),
            }
        }
        if self.ring.word().bits() <= LARGE_BITS {
            dispatch!(self.ring.engine().token(), |s| on(
                s,
                self,
                table,
                [above, below]
            ));
        } else {
            self.run::<Scalar>(Scalar::SIMD, table, [above, below]);
        }
    }

    fn run<L: Lanes>(&self, s: L::Simd, table: &[u64], [above, below]: [&mut [u64]; 2]) {
        let (count, len) = (below.len(), self.j + 1);
        let mut buffer = Buffer::new(self.rows.len() * size_of::<L::Cell>() / 8);
        let cells: &mut [L::Cell] = cast_slice_mut(&mut buffer);
        vectorized!(s, {
            let k = LaneField::<L>::uniform(s, self.ring.word());
            let (l, mut spare) = (k.l, [L::Cell::zeroed()]);
            for first in (0..count).step_by(L::WIDTH) {
                let used = L::WIDTH.min(count - first);
                for (cell, row) in cells.chunks_exact_mut(1).zip(table.chunks_exact(count)) {
                    let words: &mut [L::Word] = cast_slice_mut(cell);
                    if used == L::WIDTH {
                        for (word, &value) in words.iter_mut().zip(&row[first..][..L::WIDTH]) {
                            *word = L::Word::from_word(value);
                        }
                    } else {
                        for (lane, word) in words.iter_mut().enumerate() {
                            *word = L::Word::from_word(row[first + lane.min(used - 1)]);
                        }
                    }
                }
                for cell in cells.iter_mut() {
                    l.put(cell, k.element(l.get(cell)));
                }
                let pair = cells.split_at_mut(self.split).into();
                let (last, [scale, denominator]) = subresultant(&k, pair, self.j, None, None);
                for (i, cell) in last.iter().enumerate() {
                    l.put(&mut spare[0], k.residue(k.mul(scale, l.get(cell))));
                    for (lane, &word) in cast_slice::<_, L::Word>(&spare)[..used].iter().enumerate()
                    {
                        above[(first + lane) * len + i] = word.into();
                    }
                }
                l.put(&mut spare[0], k.residue(denominator));
                for (entry, &word) in below[first..]
                    .iter_mut()
                    .zip(cast_slice::<_, L::Word>(&spare))
                {
                    *entry = word.into();
                }
            }
        });
    }
}
