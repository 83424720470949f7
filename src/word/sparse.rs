//! The product of a sparse matrix by a block of vectors, with the lanes across the block.
//!
//! Rows are sorted by length within bands, so that the ends of the loops are predicted. Below 2^30
//! an entry and its column share a word, and so may two residues of the block, which halves the
//! memory that the scattered reads cover.

use super::{Accumulator, DotSum, DotWords, Full, Medium, Narrow, Reducer, Vectors, Width};
use super::{Modulus, add_lanes};
use crate::simd::{Simd, Token, dispatch, vectorized};
use crate::tasks;

/// The words in a row of a block are one, or a multiple of this: a cache line.
pub(crate) const LINE: usize = 8;
const BAND_ROWS: usize = if cfg!(test) { 16 } else { 1024 };
/// The most vectors in a line.
const PARTS: usize = 4;

/// A matrix in compressed rows.
pub struct CompressedRows<'a, E> {
    /// Where each row begins in the other two, and then where the last ends.
    pub(crate) starts: &'a [usize],
    pub(crate) columns: &'a [u32],
    pub(crate) values: &'a [E],
}

/// A sparse matrix laid out for many products.
pub(crate) struct Bands {
    token: Token,
    reducer: Reducer,
    bands: Vec<Band>,
}

struct Band {
    /// Runs of rows of one length: that length, and the rows' places in the band.
    runs: Vec<(usize, Vec<u16>)>,
    /// In the order of the runs. An entry is its value and then its column, in one word or two.
    entries: Vec<u64>,
}

/// The value and the column of an entry. In one word, the column stays above the value.
#[inline(always)]
fn parts<const WORDS: usize>(entry: &[u64; WORDS]) -> (u64, usize) {
    let column = entry[WORDS - 1] >> (32 * (2 - WORDS));
    (entry[0], column as usize)
}

impl Bands {
    pub(crate) fn new(vectors: Vectors, a: &CompressedRows<u64>) -> Self {
        let (rows, is_narrow) = (a.starts.len() - 1, vectors.reducer.width == Width::Narrow);
        let band = |first: usize| {
            let starts = &a.starts[first..=rows.min(first + BAND_ROWS)];
            let span = |&i: &u16| starts[usize::from(i)]..starts[usize::from(i) + 1];
            let mut order = Vec::from_iter(0..starts.len() as u16 - 1);
            order.sort_by_key(|i| span(i).len());
            let count = starts[order.len()] - starts[0];
            let mut entries = Vec::with_capacity(count << usize::from(!is_narrow));
            for at in order.iter().flat_map(span) {
                match (a.values[at], u64::from(a.columns[at])) {
                    (value, column) if is_narrow => entries.push(value | column << 32),
                    (value, column) => entries.extend([value, column]),
                }
            }
            let runs = order.chunk_by(|i, j| span(i).len() == span(j).len());
            let runs = runs
                .map(|run| (span(&run[0]).len(), run.to_vec()))
                .collect();
            Band { runs, entries }
        };
        Self {
            token: vectors.token,
            reducer: vectors.reducer.clone(),
            bands: (0..rows).step_by(BAND_ROWS).map(band).collect(),
        }
    }

    /// Whether two residues of a block may share a word.
    pub(crate) fn can_pair(&self) -> bool {
        self.reducer.width == Width::Narrow
    }

    /// out = this matrix · x, where a row of either has `words` words.
    pub(crate) fn apply(
        &self,
        out: &mut [u64],
        x: &[u64],
        words: usize,
        is_paired: bool,
        is_long: bool,
    ) {
        let (reducer, m) = (&self.reducer, &self.reducer.modulus);
        let parts = self.bands.iter().zip(out.chunks_mut(BAND_ROWS * words));
        tasks::for_each(is_long, parts, |(band, out)| {
            tasks::checkpoint(band.entries.len() * words.div_ceil(LINE) + BAND_ROWS);
            match (words, reducer.width) {
                (1, Width::Narrow) => return band.times_vector::<1>(m, out, x),
                (1, _) => return band.times_vector::<2>(m, out, x),
                _ => {}
            }
            let (out, x, lines) = (out.as_chunks_mut().0, x.as_chunks().0, words / LINE);
            dispatch!(self.token, |s| match reducer.width {
                Width::Narrow if is_paired => {
                    band.times_block::<_, Narrow<_>, 1, true>(s, reducer, out, x, lines)
                }
                Width::Narrow =>
                    band.times_block::<_, Narrow<_>, 1, false>(s, reducer, out, x, lines),
                Width::Medium =>
                    band.times_block::<_, Medium<_>, 2, false>(s, reducer, out, x, lines),
                Width::Wide => band.times_block::<_, Full<_>, 2, false>(s, reducer, out, x, lines),
            });
        });
    }
}

#[inline(always)]
fn dot<const WORDS: usize>(m: &Modulus, size: DotWords, row: &[[u64; WORDS]], x: &[u64]) -> u64 {
    let mut sum = DotSum::default();
    for (value, column) in row.iter().map(parts) {
        sum = sum.add(size, value & u64::MAX >> (32 * (2 - WORDS)), x[column]);
    }
    m.finish_dot(size, sum)
}

/// One line of the product of at most a batch of entries by a block of `lines` lines to a row.
#[inline(always)]
fn line<S: Simd, A: Accumulator<S>, const WORDS: usize, const PAIRED: bool>(
    s: S,
    acc: &A,
    row: &[[u64; WORDS]],
    x: &[[u64; LINE]],
    lines: usize,
) -> [S::V; PARTS] {
    let (mut low, mut high) = ([acc.empty(); PARTS], [acc.empty(); PARTS]);
    for entry in row {
        // A narrow product reads only the low halves of its factors.
        let (value, column) = parts(entry);
        let (value, source) = (acc.factor(s.splat(value)), &x[column * lines]);
        for k in 0..LINE / S::LANES {
            let v = s.load(&source[k * S::LANES..]);
            low[k] = acc.add_product(low[k], acc.factor(v), value);
            if PAIRED {
                high[k] = acc.add_product(high[k], acc.factor(s.shr(v, 32)), value);
            }
        }
    }
    let mut result = [s.zero(); PARTS];
    for k in 0..LINE / S::LANES {
        result[k] = acc.finish(low[k], row.len());
        if PAIRED {
            result[k] = s.or(result[k], s.shl(acc.finish(high[k], row.len()), 32));
        }
    }
    result
}

impl Band {
    fn times_vector<const WORDS: usize>(&self, m: &Modulus, out: &mut [u64], x: &[u64]) {
        let mut rest = self.entries.as_chunks::<WORDS>().0;
        for (len, places) in &self.runs {
            let size = m.dot_words(*len);
            for &i in places {
                let row;
                (row, rest) = rest.split_at(*len);
                out[usize::from(i)] = match size {
                    DotWords::One => dot(m, DotWords::One, row, x),
                    DotWords::Two => dot(m, DotWords::Two, row, x),
                    _ => dot(m, DotWords::Three, row, x),
                };
            }
        }
    }

    fn times_block<S: Simd, A: Accumulator<S>, const WORDS: usize, const PAIRED: bool>(
        &self,
        s: S,
        reducer: &Reducer,
        out: &mut [[u64; LINE]],
        x: &[[u64; LINE]],
        lines: usize,
    ) {
        vectorized!(s, {
            let (acc, n) = (A::new(s, reducer), s.splat(reducer.modulus.get()));
            let (batch, both) = (acc.batch(), s.or(n, s.shl(n, 32)));
            for at in 0..lines {
                let x = x.get(at..).unwrap_or_default();
                let mut rest = self.entries.as_chunks::<WORDS>().0;
                for (len, places) in &self.runs {
                    for &i in places {
                        let row;
                        (row, rest) = rest.split_at(*len);
                        let (first, mut more) = row.split_at(batch.min(*len));
                        let mut sum = line::<S, A, WORDS, PAIRED>(s, &acc, first, x, lines);
                        while !more.is_empty() {
                            let next;
                            (next, more) = more.split_at(batch.min(more.len()));
                            let part = line::<S, A, WORDS, PAIRED>(s, &acc, next, x, lines);
                            for k in 0..LINE / S::LANES {
                                let whole = s.add(sum[k], part[k]);
                                sum[k] = match PAIRED {
                                    true => s.min32(whole, s.sub32(whole, both)),
                                    false => add_lanes(s, sum[k], part[k], n),
                                };
                            }
                        }
                        let target = &mut out[usize::from(i) * lines + at];
                        for k in 0..LINE / S::LANES {
                            s.store(&mut target[k * S::LANES..], sum[k]);
                        }
                    }
                }
            }
        });
    }
}
