//! A subresultant of one pair of polynomials in each lane, by Euclid's algorithm without inversions.
//!
//! If r = c·a - q·b, and a, b and r have the degrees m, n and k ≥ j, then
//! S_j(a, b) = ±lc(b)^(m - k) · S_j(b, r) / c^(n - j); and if k = j, then
//! S_j(b, r) = lc(r)^(n - j - 1) · r. See von zur Gathen and Gerhard, *Modern Computer Algebra*,
//! section 11.2. Degrees here are formal: these hold even where a leading coefficient is 0.
//!
//! All lanes follow one sequence of degrees, which skips a degree only where they all do. A lane
//! that skips one alone then has c = 0, and reports that by a zero denominator.

use super::LaneField;
use crate::simd::Lanes;

/// One pass: a ← c\[0\]·a + (c\[1\]·x^shift + c\[2\]·x^(shift-1))·b. A shift below 2 ends a
/// division.
#[derive(Clone, Copy)]
pub(crate) struct Cancellation<V> {
    c: [V; 3],
    shift: usize,
}

/// Replaces the start of `a` by a remainder as long as the degree of `b`, which is positive.
/// Returns the c of r = c·a - q·b, which is lc(b) to the power of the length of q.
#[inline(always)]
fn divide<L: Lanes>(
    k: &LaneField<L>,
    a: &mut [L::Cell],
    b: &[L::Cell],
    log: &mut Option<&mut Vec<Cancellation<L::V>>>,
) -> L::V {
    let (l, n, first) = (k.l, b.len() - 1, a.len() - b.len());
    let (b0, b1) = (l.get(&b[n]), l.get(&b[n - 1]));
    let (square, mut scale, mut shift) = (k.mul(b0, b0), k.one, first);
    loop {
        // A coefficient is not scaled until b reaches it.
        if shift < first {
            for cell in &mut a[shift.saturating_sub(1)..=shift] {
                l.put(cell, k.mul(scale, l.get(cell)));
            }
        }
        let (a0, a1) = (l.get(&a[shift + n]), l.get(&a[shift + n - 1]));
        let c;
        if shift == 0 {
            c = [b0, l.negate(a0), l.zero()];
            for (cell, level) in a[..n].iter_mut().zip(&b[..n]).rev() {
                l.put(cell, l.dot([c[0], c[1]], [l.get(cell), l.get(level)]));
            }
        } else {
            let q0 = l.dot([a0, l.negate(b0)], [b1, a1]);
            c = [square, k.mul(l.negate(a0), b0), q0];
            // The top goes first, since the next pass waits for it.
            let mut above = b1;
            for (cell, level) in a[shift..shift + n - 1].iter_mut().zip(&b[..n - 1]).rev() {
                let level = l.get(level);
                l.put(cell, l.dot(c, [l.get(cell), level, above]));
                above = level;
            }
            let cell = &mut a[shift - 1];
            l.put(cell, l.dot([c[0], c[2]], [l.get(cell), above]));
        }
        if let Some(log) = log {
            log.push(Cancellation { c, shift });
        }
        scale = if shift == first {
            c[0]
        } else {
            k.mul(scale, c[0])
        };
        if shift < 2 {
            return scale;
        }
        shift -= 2;
    }
}

/// Subresultant `j` of two polynomials of elements, which are overwritten. Its j + 1 coefficients
/// are those returned, times the numerator and over the denominator that follow them. A lane whose
/// denominator is 0 has no answer; if all lanes are alike, there is none such.
///
/// The first has more than j + 1 coefficients, and the second more than j but no more than the
/// first.
#[inline(always)]
pub(crate) fn subresultant<'a, L: Lanes>(
    k: &LaneField<L>,
    [mut a, mut b]: [&'a mut [L::Cell]; 2],
    j: usize,
    mut log: Option<&mut Vec<Cancellation<L::V>>>,
) -> (&'a [L::Cell], [L::V; 2]) {
    let l = k.l;
    // Each c counts once above, and below for every later drop in degree.
    let (mut scales, mut above, mut below, mut is_negated) = (k.one, k.one, k.one, false);
    loop {
        let mut len = b.len();
        while len > j + 1 && k.is_zero(l.get(&b[len - 1])) {
            (len, above) = (len - 1, k.mul(above, l.get(&a[a.len() - 1])));
        }
        b = &mut b[..len];
        below = k.mul(below, k.pow(scales, a.len() - len));
        if len == j + 1 {
            break;
        }
        is_negated ^= (a.len() - 1 - j) & (len - 1 - j) & 1 == 1;
        scales = k.mul(scales, divide(k, a, b, &mut log));
        (a, b) = (b, &mut a[..len - 1]);
    }
    let sign = if is_negated { l.negate(k.one) } else { k.one };
    let last = k.mul(sign, k.pow(l.get(&b[j]), a.len() - j - 2));
    (b, [k.mul(k.mul(above, scales), last), below])
}

/// The s and t for which s·a + t·b is `scale` times the last remainder of the logged run.
///
/// One row goes back through the log, so both cost what one would going forward. `rows` are zero,
/// and longer by 2 than b and a. Each result starts at the second cell of its row, and s is still to
/// be multiplied by the element returned.
#[inline(always)]
pub(crate) fn cofactors<L: Lanes>(
    k: &LaneField<L>,
    log: &[Cancellation<L::V>],
    scale: L::V,
    rows: [&mut [L::Cell]; 2],
) -> L::V {
    let (l, [mut u, mut v]) = (k.l, rows);
    if log.iter().filter(|pass| pass.shift < 2).count() % 2 == 1 {
        (u, v) = (v, u);
    }
    l.put(&mut v[1], scale);
    let (mut u_len, mut v_len, mut u_scale) = (0, 1, k.one);
    for &Cancellation { c, shift } in log.iter().rev() {
        let weights;
        if shift < 2 {
            (u, v, u_len) = (v, u, v_len);
            (weights, u_scale) = ([u_scale, c[1], c[2]], c[0]);
        } else {
            weights = [k.one, k.mul(c[1], u_scale), k.mul(c[2], u_scale)];
            u_scale = k.mul(u_scale, c[0]);
        }
        v_len = u_len + shift;
        let mut level = l.zero();
        for (cell, above) in v[shift..=v_len].iter_mut().zip(&u[1..]) {
            let above = l.get(above);
            l.put(cell, l.dot(weights, [l.get(cell), level, above]));
            level = above;
        }
    }
    u_scale
}
