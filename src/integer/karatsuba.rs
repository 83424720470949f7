//! Karatsuba's product, in the subtractive form of Knuth (TAOCP, volume 2, 4.3.3).

use super::limbs::{add, assign, compare, sub, trimmed, with_scratch};
use super::mul::mul_into;
use crate::engine::Engine;

/// out = a · b, where `b` is no longer than `a` and longer than its lower half.
pub(super) fn karatsuba(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    with_scratch(4 * half + 1, |scratch| {
        let (cross, middle) = scratch.split_at_mut(2 * half);
        let (x, y) = middle[1..].split_at_mut(half);
        let a_rises = distance(x, a0, a1);
        let negative = if std::ptr::eq(a, b) {
            mul_into(engine, cross, x, x);
            false
        } else {
            let b_rises = distance(y, b0, b1);
            mul_into(engine, cross, x, y);
            a_rises != b_rises
        };
        let (low, high) = out.split_at_mut(2 * half);
        mul_into(engine, low, a0, b0);
        mul_into(engine, high, a1, b1);

        // a0·b1 + a1·b0 = a0·b0 + a1·b1 - (a0 - a1)(b0 - b1).
        assign(middle, low);
        add(middle, high);
        if negative {
            add(middle, cross);
        } else {
            sub(middle, cross);
        }
        add(&mut out[half..], trimmed(middle));
    });
}

/// out = |a - b|. Returns whether a < b.
fn distance(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let less = compare(a, b).is_lt();
    let (large, small) = if less { (b, a) } else { (a, b) };
    assign(out, large);
    sub(out, small);
    less
}
