//! Products of matrices with half the products of entries, for rings in which those are dear.
//!
//! Winograd, "A new algorithm for inner product" (1968), and Waksman, "On Winograd's algorithm for
//! inner products" (1970). Both rest on (x + v)(y + u) = xu + yv + xy + uv, where xy depends on the
//! row alone and uv on the column.

use crate::ring::Ring;
use crate::view::{View, ViewMut};

/// Σ (x ± v)(y ± u) over the pairs (x, y) of a row and (u, v) of a column.
fn crossed<R: Ring>(
    ring: &R,
    row: &[R::Elem],
    column: &[R::Elem],
    join: fn(&R, &R::Elem, &R::Elem) -> R::Elem,
) -> R::Elem {
    (row.chunks_exact(2).zip(column.chunks_exact(2))).fold(ring.zero(), |sum, (a, b)| {
        ring.add(
            &sum,
            &ring.mul(&join(ring, &a[0], &b[1]), &join(ring, &a[1], &b[0])),
        )
    })
}

/// Sets each entry to its crossed sum less its `excess`, plus the product that has no pair.
fn fill<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    [a, columns]: [View<R::Elem>; 2],
    mut excess: impl FnMut(usize, usize, &R::Elem) -> R::Elem,
) {
    for (i, j) in (0..a.rows).flat_map(|i| (0..columns.rows).map(move |j| (i, j))) {
        let (row, column) = (a.row(i), columns.row(j));
        let sum = crossed(ring, row, column, R::add);
        let unpaired = (row.iter().zip(column)).skip(row.len() / 2 * 2);
        let entry = ring.sub(&sum, &excess(i, j, &sum));
        out.row_mut(i)[j] = unpaired.fold(entry, |sum, (x, y)| ring.add(&sum, &ring.mul(x, y)));
    }
}

/// out = a · b.
pub(super) fn winograd<R: Ring>(
    ring: &R,
    out: ViewMut<R::Elem>,
    a: View<R::Elem>,
    b: View<R::Elem>,
) {
    let (transposed, zeros) = (b.transposed(), vec![ring.zero(); a.columns]);
    let operands = [a, View::new(&transposed[..], b.columns, b.rows)];
    let [of_rows, of_columns] = operands.map(|lines| {
        Vec::from_iter((0..lines.rows).map(|i| crossed(ring, lines.row(i), &zeros, R::add)))
    });
    fill(ring, out, operands, |i, j, _| {
        ring.add(&of_rows[i], &of_columns[j])
    });
}

/// out = a · b.
pub(super) fn waksman<R: Ring>(
    ring: &R,
    out: ViewMut<R::Elem>,
    a: View<R::Elem>,
    b: View<R::Elem>,
) {
    let half = ring.inv(&ring.add(&ring.one(), &ring.one())).ok();
    if half.is_none() && ring.characteristic().bits() > 0 {
        return winograd(ring, out, a, b);
    }
    let transposed = b.transposed();
    let columns = View::new(&transposed[..], b.columns, b.rows);
    // Along the first row and column, the excess is the mean of the sums with both signs.
    let (mut top, mut left) = (Vec::<R::Elem>::new(), ring.zero());
    fill(ring, out, [a, columns], |i, j, sum| {
        if i > 0 && j > 0 {
            return ring.add(&left, &top[j]);
        }
        let twice = ring.add(sum, &crossed(ring, a.row(i), columns.row(j), R::sub));
        let excess = match &half {
            Some(half) => ring.mul(&twice, half),
            None => ring.element(&(&*ring.lift(&twice) >> 1)),
        };
        match i {
            0 => top.push(excess.clone()),
            _ => left = ring.sub(&excess, &top[0]),
        }
        excess
    });
}
