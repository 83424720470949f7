//! Products of polynomial matrices: what all routes share.

use std::any::Any;
use std::ops::Range;

use super::dense::{PolyMatrix, Slab, check_size};
use super::plan::{Route, Sizes, as_words};
use super::{entrywise, integer, pointwise, toeplitz};
use crate::error::Result;
use crate::poly::folded;
use crate::ring::{Ring, Zn};

type Kernel<R> = fn(&R, [Slab<<R as Ring>::Elem>; 2], &Sizes, usize) -> Vec<<R as Ring>::Elem>;

/// A function for one ring, as one for the ring at hand if that is the same.
pub(super) fn specialized<F: Any, G: Any + Copy>(function: F) -> Option<G> {
    (&function as &dyn Any).downcast_ref().copied()
}

impl Sizes {
    pub(super) fn of<E: Clone>(a: Slab<E>, b: Slab<E>, range: Range<usize>) -> Self {
        Self {
            dimensions: [a.rows, a.columns, b.columns],
            lengths: [a.len(), b.len()],
            range,
        }
    }
}

/// The coefficients `range` of a · b, as far as the product reaches.
pub(super) fn product<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    Range { start, end }: Range<usize>,
) -> Vec<R::Elem> {
    let end = end.min((a.len() + b.len()).saturating_sub(1));
    if a.len() == 0 || b.len() == 0 || start >= end {
        return Vec::new();
    }
    // Only the coefficients that bear on the range are kept.
    let skipped = [b.len(), a.len()].map(|other| (start + 1).saturating_sub(other));
    let (a, b) = (a.window(skipped[0]..end), b.window(skipped[1]..end));
    let [start, end] = [start, end].map(|k| k - skipped[0] - skipped[1]);
    let sizes = Sizes::of(a, b, start..end);
    if let Some(product) = integer::product(ring, a, b, &sizes) {
        return product;
    }
    let has_points = match as_words(ring) {
        Some(zn) => zn.modulus() >= sizes.points() as u64,
        None => ring.characteristic() >= sizes.points().into(),
    };
    let (route, cost) = sizes.cheapest(ring, has_points);
    match best_cut(ring, &sizes, has_points) {
        Some((chunk, cut)) if cut < cost && a.len() <= b.len() => {
            in_chunks(ring, a, b, start..end, chunk)
        }
        Some((chunk, cut)) if cut < cost => {
            let [left, right] = [b, a].map(Slab::transposed);
            let (m, k, n) = (a.rows, a.columns, b.columns);
            let (b, a) = (Slab::new(&left, n, k), Slab::new(&right, k, m));
            Slab::new(&in_chunks(ring, b, a, start..end, chunk), n, m).transposed()
        }
        _ => by_route(ring, a, b, &sizes, route),
    }
}

/// The best length for chunks of the result, and the cost then, if one operand is far the longer.
fn best_cut(ring: &impl Ring, sizes: &Sizes, has_points: bool) -> Option<(usize, f64)> {
    let (short, len, [mut m, k, mut n]) = (sizes.shorter(), sizes.range.len(), sizes.dimensions);
    if short < sizes.lengths[0] {
        (m, n) = (n, m);
    }
    let chunks = [2, 4, 8].map(|times| (times * (short - 1)).next_power_of_two() + 1 - short);
    let cost = |chunk: usize| {
        let (long, n) = (chunk + short - 1, n * len.div_ceil(chunk));
        let cut = Sizes {
            dimensions: [m, k, n],
            lengths: [short, long],
            range: short - 1..long,
        };
        let moves = 32.0 * (n * (long * k + chunk * m)) as f64;
        (chunk, cut.cheapest(ring, has_points).1 + moves)
    };
    (chunks
        .into_iter()
        .filter(|&chunk| short > 1 && 2 * chunk <= len))
    .map(cost)
    .min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The coefficients `range` of a · b, from a middle product by overlapping parts of b side by side.
pub(super) fn in_chunks<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    range: Range<usize>,
    chunk: usize,
) -> Vec<R::Elem> {
    let (m, k, n, top) = (a.rows, a.columns, b.columns, a.len() - 1);
    let (count, len) = (range.len().div_ceil(chunk), b.len());
    let mut parts = Vec::with_capacity((chunk + top) * k * count * n);
    for (t, i) in (0..chunk + top).flat_map(|t| (0..k).map(move |i| (t, i))) {
        for first in range.clone().step_by(chunk) {
            match (first + t).checked_sub(top).filter(|&at| at < len) {
                Some(at) if n == 1 => parts.push(b.entries[at * k + i].clone()),
                Some(at) => parts.extend_from_slice(b.coefficient(at).row(i)),
                None => parts.resize(parts.len() + n, ring.zero()),
            }
        }
    }
    let parts = Slab::new(&parts, k, count * n);
    let wide = product(ring, a, parts, top..top + chunk);
    let mut out = Vec::with_capacity(range.len() * m * n);
    for part in 0..count {
        let rows = (range.len() - part * chunk).min(chunk) * m;
        let starts = (0..rows).map(|row| (row * count + part) * n);
        match n {
            1 => out.extend(starts.map(|at| wide[at].clone())),
            _ => starts.for_each(|at| out.extend_from_slice(&wide[at..at + n])),
        }
    }
    out
}

/// The coefficients of a · b that `sizes` names. A route that the ring lacks gives way to another.
pub(super) fn by_route<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    sizes: &Sizes,
    route: Route,
) -> Vec<R::Elem> {
    let found = match route {
        Route::Toeplitz => Some(toeplitz::product(ring, a, b, sizes.range.clone())),
        Route::Entrywise => Some(entrywise::product(ring, a, b, sizes)),
        Route::Vandermonde => pointwise::by_vandermonde(ring, a, b, sizes),
        Route::Roots(points) => wrapped(ring, a, b, sizes, points),
    };
    found.unwrap_or_else(|| by_route(ring, a, b, sizes, sizes.cheapest(ring, false).0))
}

/// A cyclic product, less what wraps around into the range. It does so at most once each way.
fn wrapped<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    sizes: &Sizes,
    points: usize,
) -> Option<Vec<R::Elem>> {
    let at_roots = specialized::<Kernel<Zn>, Kernel<R>>(pointwise::at_roots)?;
    let [left, right] = [a, b].map(|a| folded(ring, a.entries, points * a.size()));
    let slabs = [(&left, a), (&right, b)].map(|(all, a)| Slab::new(all, a.rows, a.columns));
    let mut out = at_roots(ring, slabs, sizes, points);
    let Range { start, end } = sizes.range;
    ring.sub_assign(&mut out, &product(ring, a, b, start + points..end + points));
    let below = start.saturating_sub(points)..end.saturating_sub(points);
    let (below, len) = (product(ring, a, b, below), out.len());
    ring.sub_assign(&mut out[len - below.len()..], &below);
    Some(out)
}

impl<R: Ring> PolyMatrix<R> {
    /// The product, by evaluation and interpolation where that pays: O(n^2.81 d + n² d log d) for
    /// order n and degree d. Over Z it is multi-modular.
    ///
    /// # Errors
    /// [`RingMismatch`](crate::Error::RingMismatch), [`ShapeMismatch`](crate::Error::ShapeMismatch)
    /// and [`LimitExceeded`](crate::Error::LimitExceeded).
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.mul_range(other, 0..usize::MAX)
    }

    /// The coefficients `range` of the product, moved down to start at x^0. Those in the middle cost
    /// less than the whole.
    ///
    /// # Errors
    /// Those of [`PolyMatrix::try_mul`].
    pub fn mul_range(&self, other: &Self, range: Range<usize>) -> Result<Self> {
        self.check_with(other, self.columns() == other.rows())?;
        let (ring, rows, columns) = (self.ring(), self.rows(), other.columns());
        let end = range.end.min((self.len() + other.len()).saturating_sub(1));
        let len = end.saturating_sub(range.start);
        check_size(ring, rows, columns, len)?;
        integer::check_product(self, other, rows * columns * len)?;
        let coefficients = product(ring, self.slab(), other.slab(), range);
        Ok(Self::from_canonical(ring, rows, columns, coefficients))
    }
}
