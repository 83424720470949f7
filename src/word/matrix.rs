//! The matrix product modulo a word: packed, blocked and register-tiled, with delayed reduction.
//!
//! The layout follows Goto and van de Geijn, "Anatomy of high-performance matrix multiplication"
//! (2008). The right factor is kept in panels a tile wide, so that one packing serves many products.

use super::{Accumulator, Medium, Narrow, Reducer, Vectors, Wide, Width, add_lanes};
use crate::simd::{Buffer, MAX_TERMS, Simd, Token, dispatch, vectorized};

/// The rows of a panel that are used at a time. They stay in the first cache.
const DEPTH: usize = if cfg!(test) { 40 } else { 384 };
/// The rows of the left factor that are used at a time. They stay in the second cache.
const HEIGHT: usize = if cfg!(test) { 16 } else { 64 };
const _: () = assert!(DEPTH <= MAX_TERMS);

/// A matrix of residues, packed as the right factor of products.
#[derive(Debug)]
pub(crate) struct Panels {
    token: Token,
    reducer: Reducer,
    rows: usize,
    columns: usize,
    /// Panel by panel, then row by row. Narrow residues share a word: the row's second vector is
    /// in the high halves of its first.
    words: Buffer,
}

/// `with_kernel!(width, S, method(arguments))` calls a method generic over the accumulator and
/// over whether residues share words.
macro_rules! with_kernel {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        dispatch!($self.token, |s| match $self.reducer.width {
            Width::Narrow => $self.$method::<_, Narrow<_>, true>(s, $($argument),*),
            Width::Medium => $self.$method::<_, Medium<_>, false>(s, $($argument),*),
            Width::Wide => $self.$method::<_, Wide<_>, false>(s, $($argument),*),
        })
    };
}

/// The columns of a panel, and the words that one of its rows takes.
#[inline(always)]
const fn panel<S: Simd, A: Accumulator<S>, const PAIRED: bool>() -> (usize, usize) {
    let width = A::CHAINS * S::LANES;
    (width, if PAIRED { S::LANES } else { width })
}

/// The height of the next tile, where `rows` remain: as many as the registers have sums for.
#[inline(always)]
fn tile_height<S: Simd, A: Accumulator<S>>(rows: usize) -> usize {
    let registers = A::CHAINS * size_of::<A::Sum>() / size_of::<S::V>();
    1 << (3 * S::REGISTERS / 4 / registers)
        .clamp(1, 8)
        .min(rows)
        .ilog2()
}

impl Panels {
    /// The zero matrix.
    pub(crate) fn new(vectors: Vectors, rows: usize, columns: usize) -> Self {
        let mut panels = Self {
            token: vectors.token,
            reducer: vectors.reducer.clone(),
            rows,
            columns,
            words: Buffer::new(0),
        };
        panels.words = Buffer::zeroed(with_kernel!(panels.size()));
        panels
    }

    fn size<S: Simd, A: Accumulator<S>, const PAIRED: bool>(&self, _: S) -> usize {
        let (width, step) = panel::<S, A, PAIRED>();
        self.columns.div_ceil(width) * self.rows * step
    }

    /// Sets row `i` to these residues, then zeros.
    pub(crate) fn set_row(&mut self, i: usize, row: &[u64]) {
        with_kernel!(self.pack(i, row));
    }

    fn pack<S: Simd, A: Accumulator<S>, const PAIRED: bool>(
        &mut self,
        s: S,
        i: usize,
        row: &[u64],
    ) {
        vectorized!(s, {
            let (width, step) = panel::<S, A, PAIRED>();
            for (p, words) in self.words.chunks_exact_mut(self.rows * step).enumerate() {
                let (words, at) = (&mut words[i * step..][..step], p * width);
                if PAIRED {
                    let high = s.shl(s.load_at(row, at + S::LANES), 32);
                    s.store(words, s.or(s.load_at(row, at), high));
                } else {
                    for c in (0..width).step_by(S::LANES) {
                        s.store(&mut words[c..], s.load_at(row, at + c));
                    }
                }
            }
        });
    }

    /// out += a · the first `inner` rows of this matrix. Both go row by row, without gaps.
    pub(crate) fn add_product(&self, out: &mut [u64], a: &[u64], inner: usize) {
        debug_assert!(inner <= self.rows && a.len() * self.columns == out.len() * inner);
        if !a.is_empty() && !out.is_empty() {
            with_kernel!(self.multiply(out, a, inner));
        }
    }

    fn multiply<S: Simd, A: Accumulator<S>, const PAIRED: bool>(
        &self,
        s: S,
        out: &mut [u64],
        a: &[u64],
        inner: usize,
    ) {
        if PAIRED && a.len() == inner && inner <= DEPTH {
            return self.block::<S, A, PAIRED>(s, out, [a; 3], 0, inner);
        }
        let stride = (a.len().min(HEIGHT * DEPTH)).next_multiple_of(S::LANES);
        let mut planes = Buffer::new(A::PLANES * stride);
        for (out, a) in (out.chunks_mut(HEIGHT * self.columns)).zip(a.chunks(HEIGHT * inner)) {
            let height = a.len() / inner;
            for start in (0..inner).step_by(DEPTH) {
                let (depth, mut row) = (DEPTH.min(inner - start), 0);
                while row < height {
                    let rows = tile_height::<S, A>(height - row);
                    let tile = &mut planes[row * depth..][..rows * depth];
                    for r in 0..rows {
                        let entries = &a[(row + r) * inner + start..][..depth];
                        (tile.chunks_exact_mut(rows).zip(entries)).for_each(|(to, &x)| to[r] = x);
                    }
                    row += rows;
                }
                if !PAIRED {
                    self.spread::<S, A>(s, &mut planes, stride, height * depth);
                }
                let planes = [0, 1, 2].map(|p| &planes[p % A::PLANES * stride..][..height * depth]);
                self.block::<S, A, PAIRED>(s, out, planes, start, depth);
            }
        }
    }

    /// Turns the first `len` residues into the planes of factors.
    fn spread<S: Simd, A: Accumulator<S>>(
        &self,
        s: S,
        planes: &mut [u64],
        stride: usize,
        len: usize,
    ) {
        vectorized!(s, {
            let k = A::new(s, &self.reducer);
            for at in (0..len).step_by(S::LANES) {
                let factor = k.factor(s.load_at(&planes[..len], at));
                for (p, &plane) in factor[..A::PLANES].iter().enumerate() {
                    s.store(&mut planes[p * stride + at..], plane);
                }
            }
        });
    }

    /// Multiplies the packed tiles of a left factor by `depth` rows from row `start`.
    fn block<S: Simd, A: Accumulator<S>, const PAIRED: bool>(
        &self,
        s: S,
        out: &mut [u64],
        [p0, p1, p2]: [&[u64]; 3],
        start: usize,
        depth: usize,
    ) {
        vectorized!(s, {
            let (k, n) = (
                A::new(s, &self.reducer),
                s.splat(self.reducer.modulus.get()),
            );
            let ((width, step), columns) = (panel::<S, A, PAIRED>(), self.columns);
            let (tallest, words) = (tile_height::<S, A>(HEIGHT), &self.words[..]);
            for p in 0..columns.div_ceil(width) {
                let (right, mut row) =
                    (&words[(p * self.rows + start) * step..][..depth * step], 0);
                while row * depth < p0.len() {
                    let at = row * depth;
                    let (left, rest) = ([&p0[at..], &p1[at..], &p2[at..]], p0.len() - at);
                    let out = &mut out[row * columns..];
                    macro_rules! tile {
                        ($rows:literal) => {{
                            let sums = tile::<S, A, PAIRED, $rows>(s, &k, left, right);
                            for (r, sums) in sums.iter().enumerate() {
                                let out = &mut out[r * columns..][..columns];
                                for (c, &sum) in sums[..A::CHAINS].iter().enumerate() {
                                    let at = p * width + c * S::LANES;
                                    if at < columns {
                                        let old = s.load_at(out, at);
                                        s.store_at(
                                            out,
                                            at,
                                            add_lanes(s, old, k.finish(sum, depth), n),
                                        );
                                    }
                                }
                            }
                            $rows
                        }};
                    }
                    row += if tallest >= 8 && rest >= 8 * depth {
                        tile!(8)
                    } else if tallest >= 4 && rest >= 4 * depth {
                        tile!(4)
                    } else if tallest >= 2 && rest >= 2 * depth {
                        tile!(2)
                    } else {
                        tile!(1)
                    };
                }
            }
        });
    }
}

/// The sums of `ROWS` rows, stored column by column, by one panel.
#[inline(always)]
fn tile<S: Simd, A: Accumulator<S>, const PAIRED: bool, const ROWS: usize>(
    s: S,
    k: &A,
    [mut p0, mut p1, mut p2]: [&[u64]; 3],
    mut right: &[u64],
) -> [[A::Sum; 2]; ROWS] {
    let (mut sums, (_, step)) = ([[k.empty(); 2]; ROWS], panel::<S, A, PAIRED>());
    loop {
        let count = k.batch().min(right.len() / step);
        let len = count * ROWS;
        let left = (p0[..len].chunks_exact(ROWS))
            .zip(p1[..len].chunks_exact(ROWS))
            .zip(p2[..len].chunks_exact(ROWS));
        for (((w0, w1), w2), row) in left.zip(right[..count * step].chunks_exact(step)) {
            let first = s.load(row);
            let second = if PAIRED {
                s.shr(first, 32)
            } else {
                s.load(&row[step - S::LANES..])
            };
            let factors = [k.factor(first), k.factor(second)];
            for r in 0..ROWS {
                let word = [s.splat(w0[r]), s.splat(w1[r]), s.splat(w2[r])];
                for (sum, &factor) in sums[r][..A::CHAINS].iter_mut().zip(&factors) {
                    *sum = k.add_product(*sum, factor, word);
                }
            }
        }
        right = &right[count * step..];
        if right.is_empty() {
            return sums;
        }
        (p0, p1, p2) = (&p0[len..], &p1[len..], &p2[len..]);
        for sums in &mut sums {
            *sums = [k.relieve(sums[0]), k.relieve(sums[1])];
        }
    }
}
