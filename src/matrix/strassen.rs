//! One level of Strassen's recursion, in the form of Winograd, "On multiplication of 2 × 2
//! matrices" (1971): seven products and fourteen sums, with three temporary blocks.

use super::multiply;
use crate::ring::Ring;
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// Runs a task on each row of `out`, given its number.
fn by_rows<R: Ring>(
    ring: &R,
    out: ViewMut<R::Elem>,
    task: &(dyn Fn(usize, &mut [R::Elem]) + Sync),
) {
    // A sum in memory takes as long as some tens of products.
    let is_long = 32 * out.rows * out.columns >= ring.engine().cutoffs().matrix.parallel;
    let height = out
        .rows
        .div_ceil(if is_long { 2 * tasks::threads() } else { 1 });
    tasks::for_each(
        is_long,
        out.bands(height).into_iter(),
        |(rows, mut band)| {
            (rows.enumerate()).for_each(|(i, row)| task(row, band.row_mut(i)));
        },
    );
}

fn update_row<R: Ring>(ring: &R, out: &mut [R::Elem], a: &[R::Elem], update: Update) {
    match update {
        Update::Set => out.clone_from_slice(a),
        Update::Add => ring.add_assign(out, a),
        Update::Sub => ring.sub_assign(out, a),
    }
}

/// Updates `out` by `a`.
pub(super) fn apply<R: Ring>(ring: &R, out: ViewMut<R::Elem>, a: View<R::Elem>, update: Update) {
    by_rows(ring, out, &|i, row| update_row(ring, row, a.row(i), update));
}

/// out = a ± b, while each row is in cache.
fn combine<R: Ring>(
    ring: &R,
    out: &mut ViewMut<R::Elem>,
    a: View<R::Elem>,
    sign: Update,
    b: View<R::Elem>,
) {
    by_rows(ring, out.reborrow(), &|i, row| {
        row.clone_from_slice(a.row(i));
        update_row(ring, row, b.row(i), sign);
    });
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

/// The product of two matrices in quarters, with little space.
fn in_turn<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    [a, b]: [[View<R::Elem>; 4]; 2],
    update: Update,
) {
    use Update::{Add, Set, Sub};
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (a, b);
    let (m, k, n) = (a11.rows, a11.columns, b11.columns);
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
}

/// A signed sum of blocks, by their numbers. The first is added.
type Terms = &'static [(usize, Update)];

/// The block that `terms` name, or their sum in `space`.
fn operand<'a, R: Ring>(
    ring: &R,
    space: &'a mut [R::Elem],
    blocks: [View<'a, R::Elem>; 4],
    terms: Terms,
) -> View<'a, R::Elem> {
    let first = blocks[terms[0].0];
    let Some(&(second, sign)) = terms.get(1) else {
        return first;
    };
    combine(
        ring,
        &mut ViewMut::new(space, first.rows, first.columns),
        first,
        sign,
        blocks[second],
    );
    View::new(space, first.rows, first.columns)
}

/// The same in Strassen's own form, whose seven products do not wait for each other.
fn at_once<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    [a, b]: [[View<R::Elem>; 4]; 2],
    update: Update,
) {
    use Update::{Add, Set, Sub};
    const FACTORS: [[Terms; 2]; 7] = [
        [&[(0, Add), (3, Add)], &[(0, Add), (3, Add)]],
        [&[(2, Add), (3, Add)], &[(0, Add)]],
        [&[(0, Add)], &[(1, Add), (3, Sub)]],
        [&[(3, Add)], &[(2, Add), (0, Sub)]],
        [&[(0, Add), (1, Add)], &[(3, Add)]],
        [&[(2, Add), (0, Sub)], &[(0, Add), (1, Add)]],
        [&[(1, Add), (3, Sub)], &[(2, Add), (3, Add)]],
    ];
    const QUARTERS: [Terms; 4] = [
        &[(0, Add), (3, Add), (4, Sub), (6, Add)],
        &[(2, Add), (4, Add)],
        &[(1, Add), (3, Add)],
        &[(0, Add), (1, Sub), (2, Add), (5, Add)],
    ];
    let (m, k, n) = (a[0].rows, a[0].columns, b[0].columns);
    let mut products = ring.scratch(7 * m * n);
    tasks::for_each(
        true,
        products.chunks_mut(m * n).zip(FACTORS),
        |(product, [left, right])| {
            let mut space = ring.scratch(m * k + k * n);
            let (s, t) = space.split_at_mut(m * k);
            let (s, t) = (operand(ring, s, a, left), operand(ring, t, b, right));
            multiply(ring, ViewMut::new(product, m, n), s, t, Set);
        },
    );
    let products = View::new(&products[..], 7 * m, n);
    by_rows(ring, out.part_mut(0..2 * m, 0..2 * n), &|i, row| {
        for (half, terms) in row.chunks_mut(n).zip(&QUARTERS[i / m * 2..]) {
            for (at, &(product, sign)) in terms.iter().enumerate() {
                let update = match sign {
                    _ if at == 0 => update,
                    Sub => update.opposite(),
                    _ => update.then(),
                };
                update_row(ring, half, products.row(product * m + i % m), update);
            }
        }
    });
}

/// Updates `out` by a · b.
pub(super) fn strassen<R: Ring>(
    ring: &R,
    mut out: ViewMut<R::Elem>,
    a: View<R::Elem>,
    b: View<R::Elem>,
    update: Update,
) {
    let (m, k, n) = (a.rows / 2, a.columns / 2, half(b.columns));
    let (blocks, later) = ([quarters(a, m, k), quarters(b, k, n)], update.then());
    if m * k * n > ring.engine().cutoffs().matrix.parallel / 8 && tasks::threads() > 1 {
        at_once(ring, out.reborrow(), blocks, update);
    } else {
        in_turn(ring, out.reborrow(), blocks, update);
    }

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
