//! One level of Strassen's recursion, in the form of Winograd, "On multiplication of 2 × 2
//! matrices" (1971): seven products and fourteen sums, with three temporary blocks.

use super::multiply;
use crate::ring::Ring;
use crate::view::{Update, View, ViewMut};

/// Updates `out` by `a`.
fn apply<R: Ring>(ring: &R, mut out: ViewMut<R::Elem>, a: View<R::Elem>, update: Update) {
    for i in 0..a.rows {
        match update {
            Update::Set => out.row_mut(i).clone_from_slice(a.row(i)),
            Update::Add => ring.add_assign(out.row_mut(i), a.row(i)),
            Update::Sub => ring.sub_assign(out.row_mut(i), a.row(i)),
        }
    }
}

/// out = a ± b, while each row is in cache.
fn combine<R: Ring>(
    ring: &R,
    out: &mut ViewMut<R::Elem>,
    a: View<R::Elem>,
    sign: Update,
    b: View<R::Elem>,
) {
    for i in 0..a.rows {
        out.row_mut(i).clone_from_slice(a.row(i));
        apply(
            ring,
            out.part_mut(i..i + 1, 0..a.columns),
            b.part(i..i + 1, 0..a.columns),
            sign,
        );
    }
}

fn quarters<E>(a: View<E>, rows: usize, columns: usize) -> [View<E>; 4] {
    [(0, 0), (0, columns), (rows, 0), (rows, columns)]
        .map(|(i, j)| a.part(i..i + rows, j..j + columns))
}

/// Half of a dimension: a whole number of vectors, if few entries are then left over.
fn half(len: usize) -> usize {
    if len >= 128 && len % 16 <= 4 {
        len / 16 * 8
    } else {
        len / 2
    }
}

/// Updates `out` by a · b.
pub(super) fn strassen<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    a: View<R::Elem>,
    b: View<R::Elem>,
    update: Update,
) {
    use Update::{Add, Set, Sub};
    let (m, k, n) = (a.rows / 2, a.columns / 2, half(b.columns));
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (quarters(a, m, k), quarters(b, k, n));
    let mut space = ring.scratch(m * k + k * n + m * n);
    let (s, rest) = space.split_at_mut(m * k);
    let (t, u) = rest.split_at_mut(k * n);
    let (s, t, u) = (
        &mut ViewMut::new(s, m, k),
        &mut ViewMut::new(t, k, n),
        &mut ViewMut::new(u, m, n),
    );
    macro_rules! c {
        ($i:literal $j:literal) => {
            out.part_mut(($i - 1) * m..$i * m, ($j - 1) * n..$j * n)
        };
    }
    let later = update.then();

    // (a21 + a22)(b12 - b11).
    combine(ring, s, a21, Add, a22);
    combine(ring, t, b11, Sub, b12);
    u.fill(&ring.zero());
    multiply(ring, u.reborrow(), s.view(), t.view(), Sub);
    apply(ring, c!(1 2), u.view(), update);
    apply(ring, c!(2 2), u.view(), update);
    // a11·b11 and a12·b21.
    multiply(ring, u.reborrow(), a11, b11, Set);
    apply(ring, c!(1 1), u.view(), update);
    multiply(ring, c!(1 1), a12, b21, later);
    // (a21 + a22 - a11)(b11 - b12 + b22).
    apply(ring, s.reborrow(), a11, Sub);
    apply(ring, t.reborrow(), b22, Add);
    multiply(ring, u.reborrow(), s.view(), t.view(), Add);
    apply(ring, c!(1 2), u.view(), later);
    // (a21 + a22 - a11 - a12)·b22 and a22·(b11 - b12 + b22 - b21).
    apply(ring, s.reborrow(), a12, Sub);
    multiply(ring, c!(1 2), s.view(), b22, update.opposite());
    apply(ring, t.reborrow(), b21, Sub);
    if update == Set {
        c!(2 1).fill(&ring.zero());
    }
    multiply(ring, c!(2 1), a22, t.view(), update.opposite());
    // (a11 - a21)(b22 - b12).
    combine(ring, s, a11, Sub, a21);
    combine(ring, t, b22, Sub, b12);
    multiply(ring, u.reborrow(), s.view(), t.view(), Add);
    apply(ring, c!(2 1), u.view(), later);
    apply(ring, c!(2 2), u.view(), later);

    // What the halves left over.
    let (rows, inner, columns) = (0..2 * m, 2 * k..a.columns, 0..2 * n);
    let (all, low, right) = (0..a.columns, 2 * m..a.rows, 2 * n..b.columns);
    let parts = [
        (rows.clone(), inner, columns, later),
        (rows, all.clone(), right, update),
        (low, all, 0..b.columns, update),
    ];
    for (i, k, j, update) in parts {
        let (a, b) = (a.part(i.clone(), k.clone()), b.part(k, j.clone()));
        multiply(ring, out.part_mut(i, j), a, b, update);
    }
}
