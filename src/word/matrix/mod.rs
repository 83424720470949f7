//! The matrix product modulo a word: packed, blocked and register-tiled, with delayed reduction.
//!
//! The blocking follows Goto and van de Geijn, "Anatomy of high-performance matrix multiplication"
//! (2008). The right factor is kept in panels a tile wide, so that one packing serves many products.

mod direct;
mod invert;
mod narrow_invert;
mod packed;
mod planes;
mod real_schemes;
mod scalar;
mod scalar_invert;
mod schemes;
mod tiles;

use super::{Reducer, Vectors, Width};
use crate::engine::Engine;
use crate::simd::{Buffer, MAX_LANES, OnStack, Simd, dispatch};
use crate::tasks;
use crate::view::{Update, View, ViewMut};
pub(crate) use invert::BLOCK_ROWS;
use packed::{Packed, pack, packed_len};

/// The rows of the right factor that are used at a time. Sums of so many products fit every kernel.
const DEPTH: usize = if cfg!(test) { 40 } else { 504 };
/// The rows of the left factor that are used at a time. They stay in the second cache.
const HEIGHT: usize = if cfg!(test) { 16 } else { 96 };
/// The columns of the right factor that are packed at a time.
const WIDTH: usize = if cfg!(test) { 64 } else { 2048 };

/// Cuts `0..len` into equal parts of at most `most`, which is a multiple of 8.
#[inline]
fn parts(len: usize, most: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let size = match len <= most {
        true => most,
        false => len.div_ceil(len.div_ceil(most)).next_multiple_of(8),
    };
    let starts = (0..)
        .map(move |i| i * size)
        .take_while(move |&start| start < len);
    starts.map(move |start| start..len.min(start + size))
}

/// Updates `out` by a · b. No dimension is 0.
pub(crate) fn matrix_product(
    engine: &Engine,
    vectors: Vectors,
    mut out: ViewMut<u64>,
    a: View<u64>,
    b: View<u64>,
    update: Update,
) {
    if b.columns == 1 && b.rows >= 16 {
        let (m, column) = (vectors.modulus(), b.to_vec());
        tasks::checkpoint(a.rows * a.columns);
        for i in 0..a.rows {
            let (entry, dot) = (&mut out.row_mut(i)[0], vectors.dot(a.row(i), &column));
            *entry = match update {
                Update::Set => dot,
                Update::Add => m.add(*entry, dot),
                Update::Sub => m.sub(*entry, dot),
            };
        }
        return;
    }
    for columns in parts(b.columns, WIDTH) {
        // Sums of 28-bit residues fit a word if they are shorter.
        let depth = if vectors.modulus().bits() == 28 {
            DEPTH.min(256)
        } else {
            DEPTH
        };
        for inner in parts(b.rows, depth) {
            let update = if inner.start == 0 {
                update
            } else {
                update.then()
            };
            let (a, b) = (
                a.part(0..a.rows, inner.clone()),
                b.part(inner, columns.clone()),
            );
            let (len, mut few, mut many);
            len = packed_len(vectors, b.rows, b.columns);
            let words = if len <= 128 {
                few = OnStack([0; 128]);
                &mut few.0[..len]
            } else {
                many = Buffer::new(len);
                &mut many[..]
            };
            // Moving an entry takes as long as some tens of products.
            if 32 * len >= engine.cutoffs().matrix.parallel && tasks::threads() > 1 {
                pack_shared(vectors, words, b);
            } else {
                pack(vectors, words, b.rows, 0, b, b.columns);
            }
            let right = Packed {
                vectors,
                words,
                rows: b.rows,
                first: 0,
            };
            by_packed(
                engine,
                out.part_mut(0..a.rows, columns.clone()),
                a,
                right,
                update,
            );
        }
    }
}

/// Updates `out` by a · `right`, where `a` has at most [`DEPTH`] columns.
fn by_packed(engine: &Engine, out: ViewMut<u64>, a: View<u64>, right: Packed, update: Update) {
    let cost = if right.vectors.reducer.width == Width::Narrow {
        1
    } else {
        4
    };
    let is_long = cost * a.rows * a.columns * out.columns >= engine.cutoffs().matrix.parallel;
    let threads = if is_long && a.rows >= 16 {
        tasks::threads()
    } else {
        1
    };
    if threads == 1 {
        return on_one_thread(engine, out, a, right, update);
    }
    let count = a.rows.div_ceil(HEIGHT).next_multiple_of(threads);
    let bands = out.bands(a.rows.div_ceil(count).next_multiple_of(8));
    tasks::for_each(true, bands.into_iter(), |(rows, out)| {
        on_one_thread(engine, out, a.part(rows, 0..a.columns), right, update)
    });
}

/// Packs all of `b`, with runs of panels on several threads.
fn pack_shared(vectors: Vectors, words: &mut [u64], b: View<u64>) {
    let width = (b.columns.div_ceil(2 * tasks::threads())).next_multiple_of(2 * MAX_LANES);
    let runs = words.chunks_mut(packed_len(vectors, b.rows, width));
    tasks::for_each(true, runs.enumerate(), |(i, words)| {
        let b = b.part(0..b.rows, i * width..b.columns.min((i + 1) * width));
        pack(vectors, words, b.rows, 0, b, b.columns);
    });
}

fn on_one_thread(
    engine: &Engine,
    mut out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
) {
    let cutoff = dispatch!(right.vectors.token, |s| planes_cutoff(
        s,
        engine,
        right.vectors.reducer
    ));
    let on_planes = a.rows.min(a.columns).min(out.columns) >= cutoff;
    for rows in parts(a.rows, HEIGHT) {
        tasks::checkpoint(rows.len() * a.columns * out.columns / 4);
        let (a, out) = (
            a.part(rows.clone(), 0..a.columns),
            out.part_mut(rows, 0..out.columns),
        );
        dispatch!(right.vectors.token, |s| block(
            s, out, a, right, update, on_planes
        ));
    }
}

fn planes_cutoff<S: Simd>(_: S, engine: &Engine, reducer: &Reducer) -> usize {
    let cutoffs = &engine.cutoffs().matrix;
    match (reducer.width, reducer.modulus.bits()) {
        (Width::Narrow, ..=16) => cutoffs.short_planes,
        (Width::Narrow, ..=25) if !S::FAST_MAC => cutoffs.short_planes,
        (Width::Narrow, _) => cutoffs.narrow_planes,
        (Width::Medium, _) => cutoffs.medium_planes,
        (Width::Wide, _) => cutoffs.wide_planes,
    }
}

/// Whether vectors beat scalar code on single products of words.
const fn has_wide_products<S: Simd>() -> bool {
    S::FAST_MAC && S::LANES == 8
}

fn block<S: Simd>(
    s: S,
    out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
    on_planes: bool,
) {
    use super::{Medium, Narrow, Wide};
    use planes::multiply as on;
    use real_schemes::{Halved, Toom, Whole};
    use schemes::{Bytes, Crossed, Karatsuba};
    let reducer = right.vectors.reducer;
    let kernel = match (reducer.width, reducer.modulus.bits()) {
        (Width::Narrow, ..=12) if on_planes => on::<S, Bytes<S, 1>>,
        (Width::Narrow, ..=16) if on_planes => on::<S, Bytes<S, 2>>,
        (Width::Narrow, ..=25) if !S::FAST_MAC && on_planes => on::<S, Whole<S>>,
        (Width::Narrow, bits) if on_planes && a.columns <= 1 << (64 - 2 * bits) => {
            on::<S, Narrow<S>>
        }
        (Width::Narrow, _) => direct::multiply::<S, Narrow<S>>,
        (Width::Medium, ..=51) if S::FAST_MAC && on_planes => on::<S, Medium<S>>,
        (Width::Medium, ..=48) if !S::FAST_MAC && on_planes => on::<S, Halved<S>>,
        (Width::Medium, _) if !S::FAST_MAC && on_planes => on::<S, Karatsuba<S>>,
        (Width::Medium, _) if S::LANES == 2 => scalar::multiply::<S>,
        (Width::Medium, _) => direct::multiply::<S, Medium<S>>,
        (Width::Wide, _) if S::FAST_MAC && on_planes => on::<S, Crossed<S>>,
        (Width::Wide, _) if !S::FAST_MAC && on_planes => on::<S, Toom<S>>,
        (Width::Wide, _) if !has_wide_products::<S>() => scalar::multiply::<S>,
        (Width::Wide, _) => direct::multiply::<S, Wide<S>>,
    };
    kernel(s, out, a, right, update);
}

/// A matrix of residues, packed as the right factor of products.
#[derive(Debug)]
pub(crate) struct Panels {
    engine: Engine,
    reducer: Reducer,
    rows: usize,
    columns: usize,
    words: Buffer,
}

impl Panels {
    /// The zero matrix.
    pub(crate) fn new(engine: &Engine, vectors: Vectors, rows: usize, columns: usize) -> Self {
        let (engine, reducer) = (engine.clone(), vectors.reducer.clone());
        let words = Buffer::zeroed(packed_len(vectors, rows, columns));
        Self {
            engine,
            reducer,
            rows,
            columns,
            words,
        }
    }

    /// A copy of `matrix`, which is not empty.
    pub(crate) fn of(engine: &Engine, vectors: Vectors, matrix: View<u64>) -> Self {
        let (rows, columns) = (matrix.rows, matrix.columns);
        let mut words = Buffer::new(packed_len(vectors, rows, columns));
        pack(vectors, &mut words, rows, 0, matrix, columns);
        let (engine, reducer) = (engine.clone(), vectors.reducer.clone());
        Self {
            engine,
            reducer,
            rows,
            columns,
            words,
        }
    }

    /// Sets row `i` to these residues, then zeros.
    pub(crate) fn set_row(&mut self, i: usize, row: &[u64]) {
        let vectors = Vectors {
            token: self.engine.token(),
            reducer: &self.reducer,
        };
        pack(
            vectors,
            &mut self.words,
            self.rows,
            i,
            View::new(row, 1, row.len()),
            self.columns,
        );
    }

    /// out += a · the first `inner` rows of this matrix. Both go row by row, without gaps.
    pub(crate) fn add_product(&self, out: &mut [u64], a: &[u64], inner: usize) {
        debug_assert!(inner <= self.rows && a.len() * self.columns == out.len() * inner);
        if a.is_empty() || out.is_empty() {
            return;
        }
        let vectors = Vectors {
            token: self.engine.token(),
            reducer: &self.reducer,
        };
        let height = if a.len() == inner { 1 } else { a.len() / inner };
        for inner_part in parts(inner, DEPTH) {
            let right = Packed {
                vectors,
                words: &self.words,
                rows: self.rows,
                first: inner_part.start,
            };
            let a = View::new(a, height, inner).part(0..height, inner_part);
            by_packed(
                &self.engine,
                ViewMut::new(out, height, self.columns),
                a,
                right,
                Update::Add,
            );
        }
    }
}
