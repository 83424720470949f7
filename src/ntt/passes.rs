//! The levels of a transform that pair whole vectors, up to three levels to a pass over memory.

use super::prime::Twiddles;
use super::transform::Transform;
use crate::simd::{Factor, Lanes, Vector, unrolled, vectorized};

#[inline(always)]
pub(super) fn twiddle<L: Lanes>(l: L, table: Twiddles<L>, j: usize) -> Factor<L::V> {
    let (value, quotient) = (table.value[j], table.quotient[j]);
    l.splat(Factor { value, quotient })
}

/// The twiddles of block `j` and of its two halves.
pub(super) type Triple<L> = [Factor<<L as Lanes>::V>; 3];

#[inline(always)]
pub(super) fn triple<L: Lanes>(l: L, table: Twiddles<L>, j: usize) -> Triple<L> {
    let right = twiddle(l, table, 2 * j + 1);
    [twiddle(l, table, j), twiddle(l, table, 2 * j), right]
}

/// The `N` equal parts of a block.
#[inline(always)]
pub(super) fn parts<T, const N: usize>(mut block: &mut [T]) -> [&mut [T]; N] {
    let (len, mut parts) = (block.len() / N, std::array::from_fn(|_| Default::default()));

    for part in &mut parts {
        (*part, block) = block.split_at_mut(len);
    }
    parts
}

/// Two forward levels. The inputs may have been through one level more than forward values have.
#[inline(always)]
pub(super) fn forward4<L: Lanes>(l: L, w: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    settled4(l, w, [l.settle(x[0]), x[1], x[2], x[3]])
}

/// `settle`, unless the lanes can wait. They can in the passes of two levels and in the tail: those
/// are at most 17 levels after a pass that settles, or 16 in all.
#[inline(always)]
pub(super) fn relax<L: Lanes>(l: L, a: L::V) -> L::V {
    if L::IS_SPACIOUS { a } else { l.settle(a) }
}

/// [`forward4`], where the first input has room.
#[inline(always)]
pub(super) fn settled4<L: Lanes>(l: L, w: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    let [x1, x3] = l.butterfly(l.tighten(x[1]), x[3], w[0]);
    let [x0, x2] = l.butterfly(x[0], x[2], w[0]);
    second_of4(l, w, [x0, x1, x2, x3])
}

/// The first of two forward levels, where the lanes may wait to settle.
#[inline(always)]
fn first_of4<L: Lanes>(l: L, w: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    let [x1, x3] = l.butterfly(l.tighten(x[1]), x[3], w[0]);
    let [x0, x2] = l.butterfly(relax(l, x[0]), x[2], w[0]);
    [x0, x1, x2, x3]
}

#[inline(always)]
fn second_of4<L: Lanes>(l: L, [_, left, right]: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    let [x0, x1] = l.butterfly(l.tighten(x[0]), x[1], *left);
    let [x2, x3] = l.butterfly(l.tighten(x[2]), x[3], *right);
    [x0, x1, x2, x3]
}

/// The level before two calls of [`forward4`].
#[inline(always)]
pub(super) fn forward_halves<L: Lanes>(
    l: L,
    w: Factor<L::V>,
    mut x: [[L::V; 4]; 2],
) -> [[L::V; 4]; 2] {
    unrolled!(I in [0 1 2 3] {
        [x[0][I], x[1][I]] = l.butterfly(l.tighten(x[0][I]), x[1][I], w);
    });
    x
}

/// Undoes one level, and doubles the values.
#[inline(always)]
pub(super) fn backward2<L: Lanes>(l: L, w: Factor<L::V>, x: L::V, y: L::V) -> [L::V; 2] {
    [l.shrink(l.sum(x, y)), l.difference_times(x, y, w)]
}

/// The same, for two results of `difference_times`.
#[inline(always)]
fn backward_products<L: Lanes>(l: L, w: Factor<L::V>, x: L::V, y: L::V) -> [L::V; 2] {
    [l.trim_products(l.sum(x, y)), l.difference_times(x, y, w)]
}

/// Undoes two levels. The last two results come from `difference_times`.
#[inline(always)]
fn backward4<L: Lanes>(l: L, [w, left, right]: &Triple<L>, x: [L::V; 4]) -> [L::V; 4] {
    let (d0, d1) = (
        l.difference_times(x[0], x[1], *left),
        l.difference_times(x[2], x[3], *right),
    );
    let [x0, x2] = backward2(l, *w, l.trim(l.sum(x[0], x[1])), l.trim(l.sum(x[2], x[3])));
    let [x1, x3] = backward_products(l, *w, d0, d1);
    [x0, x1, x2, x3]
}

#[inline(always)]
fn get4<L: Lanes>(l: L, parts: &[&mut [L::Cell]], i: usize) -> [L::V; 4] {
    [
        l.get(&parts[0][i]),
        l.get(&parts[1][i]),
        l.get(&parts[2][i]),
        l.get(&parts[3][i]),
    ]
}

#[inline(always)]
pub(super) fn put4<L: Lanes>(l: L, parts: &mut [&mut [L::Cell]], i: usize, x: [L::V; 4]) {
    unrolled!(I in [0 1 2 3] { l.put(&mut parts[I][i], x[I]); });
}

#[inline(always)]
fn pass2<L: Lanes, const FORWARD: bool>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let (w, [low, high]) = (twiddle(l, table, j), parts(block));
    for (a, b) in low.iter_mut().zip(high) {
        let (x, y) = (l.get(a), l.get(b));
        let [x, y] = if FORWARD {
            l.butterfly(l.settle(x), y, w)
        } else {
            backward2(l, w, x, y)
        };
        l.put(a, x);
        l.put(b, y);
    }
}

#[inline(always)]
fn pass4<L: Lanes, const FORWARD: bool>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    let (w, mut parts) = (&triple(l, table, j), parts::<_, 4>(block));
    if FORWARD && size_of::<L::Word>() == 4 && L::Simd::REGISTERS >= 32 {
        // These butterflies are long chains. One column's first level runs beside the second level
        // of the column before.
        let (mut x, len) = (first_of4(l, w, get4(l, &parts, 0)), parts[0].len());
        for i in 1..len {
            let next = first_of4(l, w, get4(l, &parts, i));
            put4(l, &mut parts, i - 1, second_of4(l, w, x));
            x = next;
        }
        return put4(l, &mut parts, len - 1, second_of4(l, w, x));
    }
    for i in 0..parts[0].len() {
        let x = get4(l, &parts, i);
        put4(
            l,
            &mut parts,
            i,
            if FORWARD {
                second_of4(l, w, first_of4(l, w, x))
            } else {
                backward4(l, w, x)
            },
        );
    }
}

#[inline(always)]
fn pass8<L: Lanes, const FORWARD: bool>(l: L, table: Twiddles<L>, block: &mut [L::Cell], j: usize) {
    pass8_on::<L, FORWARD>(l, table, parts(block), j);
}

/// Three levels of block `j`, on the same columns of its eight parts.
#[inline(always)]
pub(super) fn pass8_on<L: Lanes, const FORWARD: bool>(
    l: L,
    table: Twiddles<L>,
    mut parts: [&mut [L::Cell]; 8],
    j: usize,
) {
    let (right, left) = (&triple(l, table, 2 * j + 1), &triple(l, table, 2 * j));
    let w = twiddle(l, table, j);
    for i in 0..parts[0].len() {
        let (mut x, mut y) = (get4(l, &parts, i), get4(l, &parts[4..], i));
        if FORWARD {
            [x, y] = forward_halves(l, w, [x, y]);
            (x, y) = (forward4(l, left, x), forward4(l, right, y));
        } else {
            (x, y) = (backward4(l, left, x), backward4(l, right, y));
            unrolled!(I in [0 1] {
                [x[I], y[I]] = backward2(l, w, x[I], y[I]);
                [x[I + 2], y[I + 2]] = backward_products(l, w, x[I + 2], y[I + 2]);
            });
        }
        put4(l, &mut parts, i, x);
        put4(l, &mut parts[4..], i, y);
    }
}

/// Undoes the first two levels of block 0, where all twiddles but `w` are 1.
#[inline(always)]
fn last4<L: Lanes>(l: L, w: Factor<L::V>, x: [L::V; 4]) -> [L::V; 4] {
    let [sum, difference] = l.plain_backward(x[0], x[1]);
    let [x0, x2] = l.plain_backward(sum, l.trim(l.sum(x[2], x[3])));
    let [x1, x3] = l.plain_backward(difference, l.difference_times(x[2], x[3], w));
    [x0, x1, x2, x3]
}

/// The last pass of a whole cyclic transform, of two levels or three. Most of its twiddles are 1.
#[inline(always)]
fn last_pass<L: Lanes>(l: L, table: Twiddles<L>, data: &mut [L::Cell], has_three: bool) {
    let w = &triple(l, table, 1);
    if !has_three {
        let mut parts = parts::<_, 4>(data);
        for i in 0..parts[0].len() {
            let x = last4(l, w[0], get4(l, &parts, i));
            put4(l, &mut parts, i, x);
        }
        return;
    }
    let mut parts = parts::<_, 8>(data);
    for i in 0..parts[0].len() {
        let mut y = backward4(l, w, get4(l, &parts[4..], i));
        let mut x = last4(l, w[0], get4(l, &parts, i));
        unrolled!(I in [0 1 2 3] { [x[I], y[I]] = l.plain_backward(x[I], y[I]); });
        put4(l, &mut parts, i, x);
        put4(l, &mut parts[4..], i, y);
    }
}

impl<L: Lanes> Transform<'_, L> {
    /// Does the first `levels` levels of block `j`, or undoes them and multiplies by 2^`levels`.
    pub(super) fn levels<const FORWARD: bool>(&self, data: &mut [L::Cell], j: usize, levels: u32) {
        vectorized!(self.simd, {
            let (l, table) = (
                self.lanes(),
                if FORWARD { self.forward } else { self.backward },
            );
            if levels == 1 {
                return pass2::<L, FORWARD>(l, table, data, j);
            }
            // An odd count starts with three levels at once.
            let first = 3 * (levels % 2);
            if FORWARD && first > 0 {
                pass8::<L, true>(l, table, data, j);
            }
            let is_last = !FORWARD && L::SKIPS_ONES[1] && j == 0 && data.len() == self.cells;
            for pass in 0..(levels - first) / 2 - u32::from(is_last && first == 0) {
                let level = if FORWARD {
                    first + 2 * pass
                } else {
                    levels - 2 - 2 * pass
                };
                let (size, mut rest, mut j) = (data.len() >> level, &mut *data, j << level);
                while let Some((block, after)) = rest.split_at_mut_checked(size) {
                    pass4::<L, FORWARD>(l, table, block, j);
                    (rest, j) = (after, j + 1);
                }
            }
            if is_last {
                last_pass(l, table, data, first > 0);
            } else if !FORWARD && first > 0 {
                pass8::<L, false>(l, table, data, j);
            }
        });
    }
}
