//! The factors of an accumulator in memory.

use super::Accumulator;
use crate::simd::Simd;

/// A run of residues, with each plane in a slice of its own, so that it can be read at any offset.
///
/// A run is read either as *vectors* or one *word* at a time. A single plane of words holds the
/// plain residues, so that a user's slice needs no copy.
#[derive(Clone, Copy)]
pub(crate) struct Planes<'a>([&'a [u64]; 3]);

impl<'a> Planes<'a> {
    /// The planes that fill `space`.
    #[inline(always)]
    pub(crate) fn new<S: Simd, A: Accumulator<S>>(_: &A, space: &'a [u64]) -> Self {
        let len = space.len() / A::PLANES;
        let (middle, last) = (A::PLANES / 2 * len, (A::PLANES - 1) * len);
        Self([
            &space[..len],
            &space[middle..][..len],
            &space[last..][..len],
        ])
    }

    /// Stores a vector of residues at `at` in the planes that fill `space`, to be read as vectors.
    #[inline(always)]
    pub(crate) fn put_vector<S: Simd, A: Accumulator<S>>(
        s: S,
        k: &A,
        space: &mut [u64],
        at: usize,
        a: S::V,
    ) {
        let (len, factor) = (space.len() / A::PLANES, k.factor(a));
        for (plane, &part) in factor[..A::PLANES].iter().enumerate() {
            s.store(&mut space[plane * len + at..], part);
        }
    }

    /// The same, to be read as words.
    #[inline(always)]
    pub(crate) fn put_words<S: Simd, A: Accumulator<S>>(
        s: S,
        k: &A,
        space: &mut [u64],
        at: usize,
        a: S::V,
    ) {
        match A::PLANES {
            1 => s.store(&mut space[at..], a),
            _ => Self::put_vector(s, k, space, at, a),
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0[0].len()
    }

    #[inline(always)]
    pub(crate) fn part(self, start: usize, len: usize) -> Self {
        let ([a, b, c], end) = (self.0, start + len);
        Self([&a[start..end], &b[start..end], &c[start..end]])
    }

    #[inline(always)]
    pub(crate) fn vector<S: Simd, A: Accumulator<S>>(self, s: S, k: &A, at: usize) -> [S::V; 3] {
        let [a, b, c] = self.part(at, S::LANES).0;
        k.reload([s.load(a), s.load(b), s.load(c)])
    }

    /// One residue, in every lane.
    #[inline(always)]
    pub(crate) fn word<S: Simd, A: Accumulator<S>>(self, s: S, k: &A, at: usize) -> [S::V; 3] {
        let [a, b, c] = self.0;
        match A::PLANES {
            1 => k.factor(s.splat(a[at])),
            _ => k.reload([s.splat(a[at]), s.splat(b[at]), s.splat(c[at])]),
        }
    }
}

/// The words of one entry in a table of factors, which keeps the planes of each together.
#[inline(always)]
pub(super) const fn entry_size<S: Simd, A: Accumulator<S>>() -> usize {
    A::PLANES * S::LANES
}

#[inline(always)]
pub(super) fn entry<S: Simd, A: Accumulator<S>>(s: S, k: &A, table: &[u64], i: usize) -> [S::V; 3] {
    let size = entry_size::<S, A>();
    Planes::new(k, &table[i * size..][..size]).vector(s, k, 0)
}

#[inline(always)]
pub(super) fn put_entry<S: Simd, A: Accumulator<S>>(
    s: S,
    k: &A,
    table: &mut [u64],
    i: usize,
    a: S::V,
) {
    let size = entry_size::<S, A>();
    Planes::put_vector(s, k, &mut table[i * size..][..size], 0, a);
}
