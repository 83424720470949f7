//! What happens to the values at the points, between the last forward level and the first
//! backward one. It runs while they are in registers.
//!
//! The last levels leave the points of two vectors unzipped. Products do not mind the order.

use crate::simd::Lanes;

/// An operation on the values at the points.
pub(super) trait Middle<L: Lanes>: Copy + Sync {
    /// Whether the forward transform comes before it.
    const FORWARD: bool;
    /// Whether the backward transform follows it.
    const BACKWARD: bool;

    /// Works on the cells `at` and `at + 1` of the transform.
    fn apply(self, l: L, at: usize, pair: [L::V; 2]) -> [L::V; 2];
}

/// The cells `at` and `at + 1` of a spectrum's row.
#[inline(always)]
fn pair_at<L: Lanes>(l: L, row: &[u64], at: usize) -> [L::V; 2] {
    let words = size_of::<L::Cell>() / 8;
    let cells = bytemuck::cast_slice(&row[at * words..][..2 * words]);
    [l.get(&cells[0]), l.get(&cells[1])]
}

/// Keeps the values, as a spectrum.
#[derive(Clone, Copy)]
pub(super) struct Keep;

impl<L: Lanes> Middle<L> for Keep {
    const FORWARD: bool = true;
    const BACKWARD: bool = false;

    #[inline(always)]
    fn apply(self, l: L, _: usize, [x, y]: [L::V; 2]) -> [L::V; 2] {
        [l.fix(x), l.fix(y)]
    }
}

/// Squares the values.
#[derive(Clone, Copy)]
pub(super) struct Square;

impl<L: Lanes> Middle<L> for Square {
    const FORWARD: bool = true;
    const BACKWARD: bool = true;

    #[inline(always)]
    fn apply(self, l: L, _: usize, [x, y]: [L::V; 2]) -> [L::V; 2] {
        [l.product(x, l.fix(x)), l.product(y, l.fix(y))]
    }
}

/// Multiplies the values by a spectrum.
#[derive(Clone, Copy)]
pub(super) struct Times<'a>(pub(super) &'a [u64]);

impl<L: Lanes> Middle<L> for Times<'_> {
    const FORWARD: bool = true;
    const BACKWARD: bool = true;

    #[inline(always)]
    fn apply(self, l: L, at: usize, [x, y]: [L::V; 2]) -> [L::V; 2] {
        let [u, v] = pair_at(l, self.0, at);
        [l.product(x, u), l.product(y, v)]
    }
}

/// Starts from a sum of products of spectra, at least one.
#[derive(Clone, Copy)]
pub(super) struct Products<'a>(pub(super) &'a [[&'a [u64]; 2]]);

impl<L: Lanes> Middle<L> for Products<'_> {
    const FORWARD: bool = false;
    const BACKWARD: bool = true;

    #[inline(always)]
    fn apply(self, l: L, at: usize, _: [L::V; 2]) -> [L::V; 2] {
        // Two products share a reduction. The fixed value that it leaves is a backward one too.
        let (pairs, last) = self.0.as_chunks();
        let ([mut x, mut y], pairs) = match last {
            [[a, b]] => (Times(b).apply(l, at, pair_at(l, a, at)), pairs),
            _ => (two_products(l, &pairs[0], at), &pairs[1..]),
        };
        for pair in pairs {
            let [u, v] = two_products(l, pair, at);
            (x, y) = (l.shrink(l.sum(x, u)), l.shrink(l.sum(y, v)));
        }
        [x, y]
    }
}

/// a·b + c·d, in the cells `at` and `at + 1`.
#[inline(always)]
fn two_products<L: Lanes>(l: L, [[a, b], [c, d]]: &[[&[u64]; 2]; 2], at: usize) -> [L::V; 2] {
    let (a, b) = (pair_at(l, a, at), pair_at(l, b, at));
    let (c, d) = (pair_at(l, c, at), pair_at(l, d, at));
    [
        l.dot([a[0], c[0]], [b[0], d[0]]),
        l.dot([a[1], c[1]], [b[1], d[1]]),
    ]
}

/// Ends with the values as residues, in the order of the points.
#[derive(Clone, Copy)]
pub(super) struct ToResidues;

impl<L: Lanes> Middle<L> for ToResidues {
    const FORWARD: bool = true;
    const BACKWARD: bool = false;

    #[inline(always)]
    fn apply(self, l: L, _: usize, [x, y]: [L::V; 2]) -> [L::V; 2] {
        l.zip(l.residue(x), l.residue(y))
    }
}

/// Starts from what [`ToResidues`] gives.
#[derive(Clone, Copy)]
pub(super) struct FromResidues;

impl<L: Lanes> Middle<L> for FromResidues {
    const FORWARD: bool = false;
    const BACKWARD: bool = true;

    #[inline(always)]
    fn apply(self, l: L, _: usize, [x, y]: [L::V; 2]) -> [L::V; 2] {
        l.unzip(l.lift_backward(x), l.lift_backward(y))
    }
}
