//! The product by evaluation and interpolation: one product of constant matrices at each point.
//!
//! Bostan and Schost, "Polynomial evaluation and interpolation on special sets of points" (2005),
//! section 5.4. At few points, evaluation is itself a product by Vandermonde's matrix, as in Hyun,
//! Neiger and Schost, "Implementations of efficient univariate polynomial matrix algorithms and
//! application to bivariate resultants" (2019).

use super::dense::Slab;
use super::plan::Sizes;
use crate::matrix::{multiply, transposed};
use crate::ntt::{Convolver, Strips};
use crate::poly::{derivative, from_roots, inverses};
use crate::ring::{Ring, Zn};
use crate::simd::Buffer;
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// The points that one task takes.
const RUN: usize = 16;

/// The images of 0, 1, 2, ...
pub(crate) fn naturals<R: Ring>(ring: &R, count: usize) -> Vec<R::Elem> {
    (0..count as u64).map(|i| ring.element_of_word(i)).collect()
}

/// The matrix whose row k holds the k-th powers of the points, for k below `len`.
pub(super) fn powers<R: Ring>(ring: &R, points: &[R::Elem], len: usize) -> Vec<R::Elem> {
    let mut rows = Vec::with_capacity(len * points.len());
    rows.resize(points.len(), ring.one());
    for start in (1..len).map(|k| k * points.len()) {
        rows.extend_from_within(start - points.len()..);
        ring.mul_assign(&mut rows[start..], points);
    }
    rows
}

/// The matrix from values at the points to coefficients, if their differences are units. Its columns
/// are Lagrange's polynomials.
fn lagrange<R: Ring>(ring: &R, points: &[R::Elem]) -> Option<Vec<R::Elem>> {
    let (count, vanishing) = (points.len(), from_roots(ring, points));
    let weights = inverses(ring, ring.evaluate(&derivative(ring, &vanishing), points))?;
    let (mut rows, mut row) = (vec![ring.zero(); count * count], vec![ring.zero(); count]);
    for (out, c) in rows.chunks_mut(count).zip(&vanishing[1..]).rev() {
        ring.mul_assign(&mut row, points);
        ring.add_scaled(&mut row, &weights, c);
        out.clone_from_slice(&row);
    }
    Some(rows)
}

/// The coefficients of a · b that `sizes` names, if the ring has enough points.
pub(super) fn by_vandermonde<R: Ring>(
    ring: &R,
    a: Slab<R::Elem>,
    b: Slab<R::Elem>,
    sizes: &Sizes,
) -> Option<Vec<R::Elem>> {
    let ([m, k, n], count, len) = (sizes.dimensions, sizes.points(), sizes.range.len());
    let points = naturals(ring, count);
    let (lagrange, longest) = (lagrange(ring, &points)?, a.len().max(b.len()));
    let powers = powers(ring, &points, longest);
    let values = |map: &[R::Elem], a: Slab<R::Elem>| {
        let mut values = ring.scratch(count * a.size());
        let out = ViewMut::new(&mut values[..], count, a.size());
        let map = transposed(&map[..a.len() * count], count);
        let map = View::new(&map[..], count, a.len());
        multiply(ring, out, map, a.flat(), Update::Set);
        values
    };
    // A middle product is the transpose of a product by the reverse of a.
    let (left, right, last) = if sizes.is_middle() {
        let falling: Vec<_> = powers[..a.len() * count].rchunks(count).collect();
        let left = values(&falling.concat(), a);
        (left, values(&lagrange, b), &powers[..])
    } else {
        let last = &lagrange[sizes.range.start * count..];
        (values(&powers, a), values(&powers, b), last)
    };
    let mut products = ring.scratch(count * m * n);
    let (left, right) = (Slab::new(&left, m, k), Slab::new(&right, k, n));
    let outs = products.chunks_mut(m * n).enumerate();
    tasks::for_each(sizes.is_long(ring), outs, |(point, out)| {
        let [a, b] = [left, right].map(|a| a.coefficient(point));
        multiply(ring, ViewMut::new(out, m, n), a, b, Update::Set);
    });
    let mut out = vec![ring.zero(); len * m * n];
    multiply(
        ring,
        ViewMut::new(&mut out[..], len, m * n),
        View::new(last, len, count),
        View::new(&products[..], count, m * n),
        Update::Set,
    );
    Some(out)
}

/// The coefficients of a · b modulo x^`points` - 1 whose exponents are congruent to those that
/// `sizes` names. Neither operand is longer than `points`.
pub(super) fn at_roots(
    ring: &Zn,
    [a, b]: [Slab<u64>; 2],
    sizes: &Sizes,
    points: usize,
) -> Vec<u64> {
    let ([m, k, n], is_long) = (sizes.dimensions, sizes.is_long(ring));
    let terms = k * a.len().min(b.len());
    let strips = Strips::new(ring.convolver(), points, terms, is_long);
    // The gap keeps one column's values out of each other's way in the cache.
    let stride = (m * n).next_multiple_of(16) + 8;
    let products = strips.primes().enumerate().map(|(i, prime)| {
        let field = Zn::from_convolver(Convolver::of_prime(prime, None, ring.engine()));
        let [left, right] = [a, b].map(|a| strips.forward(i, a.flat()));
        let mut products = Buffer::new(points * stride);
        let runs = products.chunks_mut(RUN * stride).enumerate();
        tasks::for_each(is_long, runs, |(run, products)| {
            let (mut a, mut b) = (Buffer::new(m * k), Buffer::new(k * n));
            for (point, out) in (run * RUN..).zip(products.chunks_mut(stride)) {
                left.at(point, &mut a);
                right.at(point, &mut b);
                let (a, b) = (View::new(&a[..], m, k), View::new(&b[..], k, n));
                multiply(&field, ViewMut::new(out, m, n), a, b, Update::Set);
            }
        });
        products
    });
    let products: Vec<_> = products.collect();
    let views = products
        .iter()
        .map(|all| View::new(&all[..], points, stride));
    let views: Vec<_> = views.map(|all| all.part(0..points, 0..m * n)).collect();
    strips.backward(&views, sizes.range.clone())
}
