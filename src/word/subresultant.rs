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

/// What takes many steps of Euclid's algorithm at once, each of which drops the degree by 1.
pub(crate) trait Leaps<L: Lanes> {
    /// Overwrites a, and b of one degree less, by later remainders, and returns the number of steps,
    /// which may be 0. For each step the second total is multiplied by the first, and the first by c.
    fn forward(&mut self, pair: [&mut [L::Cell]; 2], totals: &mut [L::V; 2]) -> usize;

    /// Takes cofactors of `len` coefficients back through the last leap that is left, and returns
    /// its number of steps. The rows have room for as many more, and are zero there.
    fn back(&mut self, rows: [&mut [L::Cell]; 2], len: usize) -> usize;
}

/// An entry in the log of a run.
#[derive(Clone, Copy)]
pub(crate) enum Logged<V> {
    Pass(Cancellation<V>),
    Leap,
}

/// One pass: a ← c\[0\]·a + (c\[1\]·x^shift + c\[2\]·x^(shift-1))·b. A shift below 2 ends a
/// division.
#[derive(Clone, Copy)]
pub(crate) struct Cancellation<V> {
    c: [V; 3],
    shift: usize,
}

/// The c of a pass that cancels two terms, from the two leading coefficients of a and of b.
#[inline(always)]
pub(super) fn weights<L: Lanes>(k: &LaneField<L>, a: [L::V; 2], b: [L::V; 2]) -> [L::V; 3] {
    let last = k.l.dot([a[0], k.l.negate(b[0])], [b[1], a[1]]);
    [k.mul(b[0], b[0]), k.mul(k.l.negate(a[0]), b[0]), last]
}

/// a\[i\] ← c\[0\]·a\[i\] + c\[1\]·b\[i\] + c\[2\]·b\[i + 1\], where b is longer by 1.
#[inline(always)]
pub(super) fn cancel<L: Lanes>(l: L, c: [L::V; 3], a: &mut [L::Cell], b: &[L::Cell]) {
    // The top goes first, since the next pass waits for it.
    let (mut above, b) = (l.get(&b[a.len()]), &b[..a.len()]);
    for (cell, level) in a.iter_mut().zip(b).rev() {
        let level = l.get(level);
        l.put(cell, l.dot(c, [l.get(cell), level, above]));
        above = level;
    }
}

/// Replaces the start of `a` by a remainder as long as the degree of `b`, which is positive.
/// Returns the c of r = c·a - q·b, which is lc(b) to the power of the length of q.
#[inline(always)]
fn divide<L: Lanes>(
    k: &LaneField<L>,
    a: &mut [L::Cell],
    b: &[L::Cell],
    log: &mut Option<&mut Vec<Logged<L::V>>>,
) -> L::V {
    let (l, n, first) = (k.l, b.len() - 1, a.len() - b.len());
    let (b0, b1) = (l.get(&b[n]), l.get(&b[n - 1]));
    let (mut scale, mut shift) = (k.one, first);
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
            c = weights(k, [a0, a1], [b0, b1]);
            cancel(l, c, &mut a[shift..shift + n - 1], b);
            let cell = &mut a[shift - 1];
            l.put(cell, l.dot([c[0], c[2]], [l.get(cell), l.get(&b[0])]));
        }
        if let Some(log) = log {
            log.push(Logged::Pass(Cancellation { c, shift }));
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
/// first. Leaps are for j = 0.
#[inline(always)]
pub(crate) fn subresultant<'a, L: Lanes>(
    k: &LaneField<L>,
    [mut a, mut b]: [&'a mut [L::Cell]; 2],
    j: usize,
    mut log: Option<&mut Vec<Logged<L::V>>>,
    mut leaps: Option<&mut dyn Leaps<L>>,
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
        if let Some(leaps) = leaps.as_mut().filter(|_| a.len() == len + 1) {
            let mut totals = [scales, below];
            if let steps @ 1.. = leaps.forward([&mut *a, &mut *b], &mut totals) {
                (a, b) = (&mut a[..=len - steps], &mut b[..len - steps]);
                [scales, below] = totals;
                if let Some(log) = &mut log {
                    log.push(Logged::Leap);
                }
                continue;
            }
        }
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
    log: &[Logged<L::V>],
    scale: L::V,
    rows: [&mut [L::Cell]; 2],
    mut leaps: Option<&mut dyn Leaps<L>>,
) -> L::V {
    let (l, [mut u, mut v]) = (k.l, rows);
    let ends_division = |step: &&Logged<_>| matches!(step, Logged::Pass(pass) if pass.shift < 2);
    if log.iter().filter(ends_division).count() % 2 == 1 {
        (u, v) = (v, u);
    }
    l.put(&mut v[1], scale);
    let (mut u_len, mut v_len, mut u_scale) = (0, 1, k.one);
    for &step in log.iter().rev() {
        let Logged::Pass(Cancellation { c, shift }) = step else {
            for cell in &mut u[1..=v_len] {
                l.put(cell, k.mul(u_scale, l.get(cell)));
            }
            let leaps = leaps.as_mut().expect("they are those of the run");
            v_len += leaps.back([&mut u[1..], &mut v[1..]], v_len);
            u_scale = k.one;
            continue;
        };
        let weights;
        if shift < 2 {
            (u, v, u_len) = (v, u, v_len);
            (weights, u_scale) = ([u_scale, c[1], c[2]], c[0]);
        } else {
            weights = [k.one, k.mul(c[1], u_scale), k.mul(c[2], u_scale)];
            u_scale = k.mul(u_scale, c[0]);
        }
        v_len = u_len + shift;
        cancel(l, weights, &mut v[shift..=v_len], u);
    }
    u_scale
}
