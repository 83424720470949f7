//! The product in quadratic time, as products of constant matrices.
//!
//! With the first operand's coefficients side by side, a few coefficients of the result are one
//! product by a block Toeplitz matrix of the second's, so each is reduced only once.

use std::ops::Range;

use super::dense::Slab;
use crate::matrix::multiply;
use crate::ring::Ring;
use crate::view::{Update, View, ViewMut};

/// How many of `len` coefficients are found at a time, so that the products are not thin.
pub(super) fn group(columns: usize, len: usize) -> usize {
    match columns {
        16.. => 1,
        _ => (32 / columns).min(len),
    }
}

/// The matrix with these coefficients side by side.
fn side_by_side<E: Clone>(a: Slab<E>, order: impl Iterator<Item = usize> + Clone) -> Vec<E> {
    let mut wide = Vec::with_capacity(a.entries.len());
    for i in 0..a.rows {
        let starts = order.clone().map(|k| (k * a.rows + i) * a.columns);
        match a.columns {
            1 => wide.extend(starts.map(|at| a.entries[at].clone())),
            _ => starts.for_each(|at| wide.extend_from_slice(&a.entries[at..][..a.columns])),
        }
    }
    wide
}

/// The coefficients `range` of a · b, which lie within the product.
pub(super) fn product<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    range: Range<usize>,
) -> Vec<R::Elem> {
    let (m, k, n, top, len) = (a.rows, a.columns, b.columns, a.len() - 1, b.len());
    let (group, falling) = (group(n, range.len()), side_by_side(a, (0..top + 1).rev()));
    let falling = View::new(&falling[..], m, a.len() * k);
    let wide = side_by_side(b, 0..if group > 1 { len } else { 0 });
    let mut out = vec![ring.zero(); range.len() * m * n];
    let (mut blocks, mut sums) = (Vec::new(), Vec::new());
    for (first, out) in range.step_by(group).zip(out.chunks_mut(group * m * n)) {
        // Place t of `falling` meets coefficient first + t - top of b, and those after it.
        let count = out.len() / (m * n);
        let places = (top + 1).saturating_sub(first + count)..a.len().min(len + top - first);
        let left = falling.part(0..m, places.start * k..places.end * k);
        if group == 1 {
            let right = &b.entries[(first + places.start - top) * k * n..];
            let right = View::new(right, left.columns, n);
            multiply(ring, ViewMut::new(out, m, n), left, right, Update::Set);
            continue;
        }
        blocks.clear();
        for t in places {
            let met = (first + t).saturating_sub(top)..len.min(first + t + count - top);
            for row in wide.chunks_exact(len * n) {
                let end = blocks.len() + count * n;
                blocks.resize(
                    blocks.len() + top.saturating_sub(first + t) * n,
                    ring.zero(),
                );
                blocks.extend_from_slice(&row[met.start * n..met.end * n]);
                blocks.resize(end, ring.zero());
            }
        }
        sums.resize(out.len(), ring.zero());
        let right = View::new(&blocks[..], left.columns, count * n);
        let target = ViewMut::new(&mut sums[..], m, count * n);
        multiply(ring, target, left, right, Update::Set);
        for (i, row) in sums.chunks_exact_mut(count * n).enumerate() {
            for (out, part) in out.chunks_exact_mut(m * n).zip(row.chunks_exact_mut(n)) {
                out[i * n..][..n].swap_with_slice(part);
            }
        }
    }
    out
}
