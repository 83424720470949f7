//! Matrices of doubles, their product and their triangular factor.
//!
//! Every back end gives the same bits: no operation is fused, and a sum never runs across lanes.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::simd::{Buffer, MAX_LANES, Token, Vector, dispatch, vectorized};

/// 2^exponent, or 0 where that is below the normal range. The exponent is at most 1023.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(0, 2046) as u64) << 52)
}

/// The least b with |x| < 2^b.
pub(super) fn bits_of(x: f64) -> i64 {
    (x.abs().to_bits() >> 52) as i64 - 1022
}

/// The nearest integer, for |x| ≤ 2^51.
#[inline(always)]
pub(super) fn nearest(x: f64) -> f64 {
    const UNIT: f64 = (3u64 << 51) as f64;
    (x + UNIT) - UNIT
}

/// The largest absolute value.
#[inline(always)]
pub(super) fn largest(values: &[f64]) -> f64 {
    let mut most = 0;
    for value in values {
        most = value.abs().to_bits().max(most);
    }
    f64::from_bits(most)
}

/// a + b · c, on lanes read as doubles.
#[inline(always)]
pub(super) fn add_product<S: Vector>(s: S, a: S::V, b: S::V, c: S::V) -> S::V {
    let (mut a, b, c) = (s.to_array(a), s.to_array(b), s.to_array(c));
    for i in 0..S::LANES {
        a[i] = (f64::from_bits(a[i]) + f64::from_bits(b[i]) * f64::from_bits(c[i])).to_bits();
    }
    s.load(&a)
}

/// a += c · b, over the length of `b`.
#[inline(always)]
pub(super) fn add_scaled<S: Vector>(s: S, a: &mut [S::Cell], b: &[S::Cell], c: f64) {
    let c = s.splat(c.to_bits());
    for (x, y) in a.iter_mut().zip(b) {
        s.put(x, add_product(s, s.get(x), s.get(y), c));
    }
}

/// A matrix by rows. Each row is padded with zeros to an odd number of cache lines.
pub(super) struct Floats {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) stride: usize,
    words: Buffer,
}

impl Floats {
    /// A matrix with no rows yet, and room for `capacity` of them.
    pub(super) fn with_capacity(capacity: usize, columns: usize) -> Self {
        let stride = (columns.div_ceil(MAX_LANES) | 1) * MAX_LANES;
        Self {
            rows: 0,
            columns,
            stride,
            words: Buffer::new(capacity * stride),
        }
    }

    pub(super) fn zero(rows: usize, columns: usize) -> Self {
        let mut matrix = Self::with_capacity(rows, columns);
        matrix.words.fill(0);
        Self { rows, ..matrix }
    }

    pub(super) fn identity(size: usize) -> Self {
        let mut matrix = Self::zero(size, size);
        (0..size).for_each(|i| matrix.row_mut(i)[i] = 1.0);
        matrix
    }

    /// Appends a row of zeros, and returns it.
    #[inline(always)]
    pub(super) fn push(&mut self) -> &mut [f64] {
        self.words[self.rows * self.stride..][..self.stride].fill(0);
        self.rows += 1;
        self.row_mut(self.rows - 1)
    }

    /// The rows with their padding.
    #[inline(always)]
    pub(super) fn all(&self) -> &[f64] {
        cast_slice(&self.words[..self.rows * self.stride])
    }

    #[inline(always)]
    pub(super) fn all_mut(&mut self) -> &mut [f64] {
        cast_slice_mut(&mut self.words[..self.rows * self.stride])
    }

    #[inline(always)]
    pub(super) fn row(&self, i: usize) -> &[f64] {
        cast_slice(&self.words[i * self.stride..][..self.columns])
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, i: usize) -> &mut [f64] {
        cast_slice_mut(&mut self.words[i * self.stride..][..self.columns])
    }

    /// The vectors that hold the first `len` entries of two different rows.
    #[inline(always)]
    pub(super) fn pair<S: Vector>(
        &mut self,
        [i, j]: [usize; 2],
        len: usize,
    ) -> [&mut [S::Cell]; 2] {
        let (cells, stride) = (len.div_ceil(S::LANES), self.stride / S::LANES);
        let all: &mut [S::Cell] = cast_slice_mut(&mut self.words);
        let ranges = [
            i * stride..i * stride + cells,
            j * stride..j * stride + cells,
        ];
        all.get_disjoint_mut(ranges).expect("the rows differ")
    }

    /// The matrix whose column i is the row `order[i]` of this one.
    pub(super) fn transposed(&self, order: impl ExactSizeIterator<Item = usize>) -> Self {
        let mut out = Self::zero(self.columns, order.len());
        let stride = out.stride;
        for (i, row) in order.enumerate() {
            let column = out.all_mut().chunks_exact_mut(stride);
            column.zip(self.row(row)).for_each(|(to, &x)| to[i] = x);
        }
        out
    }

    pub(super) fn times(&self, token: Token, right: &Self) -> Self {
        let mut out = Self::zero(self.rows, right.columns);
        dispatch!(token, |s| multiply(s, &mut out, self, right));
        out
    }

    /// The lower triangular L with L·Lᵀ = AᵀA + slack²·I, where A is this matrix, by Householder's
    /// reflections.
    pub(super) fn triangular(&self, token: Token, slack: f64) -> Self {
        let size = self.columns;
        let mut work = Self::zero(self.rows + size, size);
        work.all_mut()[..self.all().len()].copy_from_slice(self.all());
        (0..size).for_each(|k| work.row_mut(self.rows + k)[k] = slack);
        dispatch!(token, |s| reflect_all(s, &mut work));
        work.transposed(0..size)
    }
}

fn multiply<S: Vector>(s: S, out: &mut Floats, a: &Floats, b: &Floats) {
    vectorized!(s, {
        let cells = b.columns.div_ceil(S::LANES);
        for at in (0..cells).step_by(2) {
            for i in (0..a.rows).step_by(4) {
                // A tile that reaches past the last row repeats it.
                let last = a.rows - 1;
                let rows = [i, last.min(i + 1), last.min(i + 2), last.min(i + 3)];
                match cells - at {
                    1 => tile::<S, 1>(s, out, a, b, rows, at),
                    _ => tile::<S, 2>(s, out, a, b, rows, at),
                }
            }
        }
    });
}

#[inline(always)]
fn tile<S: Vector, const N: usize>(
    s: S,
    out: &mut Floats,
    a: &Floats,
    b: &Floats,
    rows: [usize; 4],
    at: usize,
) {
    let (mut sums, stride) = ([[s.zero(); N]; 4], b.stride / S::LANES);
    let left = [
        a.row(rows[0]),
        a.row(rows[1]),
        a.row(rows[2]),
        a.row(rows[3]),
    ];
    let right: &[S::Cell] = cast_slice(b.all());
    for (k, right) in (0..a.columns).zip(right.chunks_exact(stride)) {
        let right = &right[at..at + N];
        for i in 0..4 {
            let x = s.splat(left[i][k].to_bits());
            for j in 0..N {
                sums[i][j] = add_product(s, sums[i][j], x, s.get(&right[j]));
            }
        }
    }
    let out: &mut [S::Cell] = cast_slice_mut(out.all_mut());
    for i in 0..4 {
        for j in 0..N {
            s.put(&mut out[rows[i] * stride + at + j], sums[i][j]);
        }
    }
}

/// Makes `a` upper triangular. Its last rows are a diagonal matrix, and join one at a time.
fn reflect_all<S: Vector>(s: S, a: &mut Floats) {
    vectorized!(s, {
        let (size, stride) = (a.columns, a.stride);
        let (height, cells) = (a.rows - size + 1, size.div_ceil(S::LANES));
        let mut mirror = vec![0.0; height];
        for k in 0..size {
            let rows = &mut a.all_mut()[k * stride..][..height * stride];
            let (mut squares, mut pivot, mut most) = (0.0, 0, 0.0);
            for (i, (v, row)) in mirror
                .iter_mut()
                .zip(rows.chunks_exact_mut(stride))
                .enumerate()
            {
                *v = std::mem::take(&mut row[k]);
                squares += *v * *v;
                if v.abs() > most {
                    (pivot, most) = (i, v.abs());
                }
            }
            // With the largest row first, small rows keep their own precision.
            if pivot > 0 {
                let (first, rest) = rows.split_at_mut(pivot * stride);
                first[k..size].swap_with_slice(&mut rest[k..size]);
                mirror.swap(0, pivot);
            }
            let norm = squares.sqrt().copysign(mirror[0]);
            mirror[0] += norm;
            let (scale, mut at) = (-1.0 / (norm * mirror[0]), (k + 1) / S::LANES);
            let (vectors, stride) = (cast_slice_mut(rows), stride / S::LANES);
            while at < cells {
                at += match cells - at {
                    1 => reflect::<S, 1>(s, vectors, stride, at, &mirror, scale),
                    2 => reflect::<S, 2>(s, vectors, stride, at, &mirror, scale),
                    3 => reflect::<S, 3>(s, vectors, stride, at, &mirror, scale),
                    _ => reflect::<S, 4>(s, vectors, stride, at, &mirror, scale),
                };
            }
            rows[k] = -norm;
        }
    });
}

/// Reflects `N` vectors of each row, and returns `N`.
#[inline(always)]
fn reflect<S: Vector, const N: usize>(
    s: S,
    rows: &mut [S::Cell],
    stride: usize,
    at: usize,
    mirror: &[f64],
    scale: f64,
) -> usize {
    let mut sums = [s.zero(); N];
    for (row, v) in rows.chunks_exact(stride).zip(mirror) {
        let (row, v) = (&row[at..at + N], s.splat(v.to_bits()));
        for j in 0..N {
            sums[j] = add_product(s, sums[j], v, s.get(&row[j]));
        }
    }
    for (row, v) in rows.chunks_exact_mut(stride).zip(mirror) {
        let (row, v) = (&mut row[at..at + N], s.splat((v * scale).to_bits()));
        for j in 0..N {
            let value = add_product(s, s.get(&row[j]), v, sums[j]);
            s.put(&mut row[j], value);
        }
    }
    N
}
