//! The product: the chooser, and the scalar schoolbook method.

use super::karatsuba::karatsuba;
use super::limbs::{add, trim, with_scratch};
use super::{digits, transform};
use crate::engine::Engine;
use crate::simd::carry::add_mul;
use crate::simd::repack::BLOCK_LIMBS;
use crate::tasks;
use crate::word::wide;

#[derive(PartialEq, Eq)]
enum Method {
    Scalar,
    Vector,
    Karatsuba,
    Transform,
}

#[inline]
fn method(engine: &Engine, long: usize, short: usize) -> Method {
    let cutoffs = &engine.cutoffs().integer;
    // A long operand shares out the cost of transforming the short one.
    if short >= cutoffs.transform / 2 && long + short >= cutoffs.transform.saturating_mul(2) {
        Method::Transform
    } else if short >= cutoffs.karatsuba.min(digits::LONGEST) {
        Method::Karatsuba
    } else if short > 2 && long.saturating_mul(short) >= cutoffs.vector_area {
        Method::Vector
    } else {
        Method::Scalar
    }
}

#[inline]
fn longer_first<'a>(a: &'a [u64], b: &'a [u64]) -> (&'a [u64], &'a [u64]) {
    if a.len() < b.len() { (b, a) } else { (a, b) }
}

/// out = a · b, where `out` is as long as both together. To square, pass one slice twice.
pub(crate) fn mul_into(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64]) {
    debug_assert_eq!(out.len(), a.len() + b.len());
    let (a, b) = longer_first(a, b);
    match method(engine, a.len(), b.len()) {
        Method::Scalar => schoolbook(out, a, b),
        Method::Vector => {
            tasks::checkpoint(a.len() * b.len());
            digits::product(engine, out, a, b, 0)
        }
        Method::Karatsuba if b.len() > a.len().div_ceil(2) => karatsuba(engine, out, a, b),
        Method::Transform => transform::mul(engine, out, a, b),
        Method::Karatsuba => in_pieces(engine, out, a, b, b.len()),
    }
}

/// Sets `out` to the lowest limbs of a · b, which has as many.
pub(super) fn mul_low(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = longer_first(&a[..a.len().min(out.len())], &b[..b.len().min(out.len())]);
    if method(engine, a.len(), b.len()) == Method::Vector {
        return digits::product(engine, out, a, b, 0);
    }
    with_scratch(a.len() + b.len(), |full| {
        mul_into(engine, full, a, b);
        out.copy_from_slice(&full[..out.len()]);
    });
}

/// Sets `out` to the highest limbs of a · b, or seldom to one less.
pub(super) fn mul_high(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64]) {
    let ((a, b), len) = (longer_first(a, b), a.len() + b.len());
    let first = match method(engine, a.len(), b.len()) {
        Method::Vector => (len - out.len()).saturating_sub(2) / BLOCK_LIMBS,
        _ => 0,
    };
    with_scratch(len - first * BLOCK_LIMBS, |top| {
        match first {
            0 => mul_into(engine, top, a, b),
            _ => digits::product(engine, top, a, b, first),
        }
        out.copy_from_slice(&top[top.len() - out.len()..]);
    });
}

/// a · b, with no leading zero.
pub(crate) fn product(engine: &Engine, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    mul_into(engine, &mut out, a, b);
    trim(&mut out);
    out
}

/// Multiplies `b` by `piece` limbs of `a` at a time.
fn in_pieces(engine: &Engine, out: &mut [u64], a: &[u64], b: &[u64], piece: usize) {
    out[..b.len()].fill(0);
    with_scratch(b.len(), |overlap| {
        for (i, part) in a.chunks(piece).enumerate() {
            let out = &mut out[i * piece..][..part.len() + b.len()];
            overlap.copy_from_slice(&out[..b.len()]);
            mul_into(engine, out, part, b);
            add(out, overlap);
        }
    });
}

fn schoolbook(out: &mut [u64], a: &[u64], b: &[u64]) {
    if std::ptr::eq(a, b) && a.len() > 2 {
        return schoolbook_square(out, a);
    }
    let Some((&first, rest)) = b.split_first() else {
        return out.fill(0);
    };
    out[a.len()] = out.iter_mut().zip(a).fold(0, |carry, (limb, &x)| {
        let sum = wide(x, first) + u128::from(carry);
        *limb = sum as u64;
        (sum >> 64) as u64
    });
    for (i, &y) in (1..).zip(rest) {
        out[i + a.len()] = add_mul(&mut out[i..][..a.len()], a, y);
    }
}

/// Sums the products above the diagonal, doubles them and adds the diagonal.
fn schoolbook_square(out: &mut [u64], a: &[u64]) {
    out[..a.len()].fill(0);
    for (i, &x) in a.iter().enumerate() {
        out[i + a.len()] = add_mul(&mut out[2 * i + 1..i + a.len()], &a[i + 1..], x);
    }
    let (mut shifted_out, mut carry) = (0, false);
    for (pair, &x) in out.as_chunks_mut::<2>().0.iter_mut().zip(a) {
        let above = u128::from(pair[1]) << 64 | u128::from(pair[0]);
        let sum;
        (sum, carry) = (above << 1 | shifted_out).overflowing_add(wide(x, x) + u128::from(carry));
        shifted_out = above >> 127;
        *pair = [sum as u64, (sum >> 64) as u64];
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::integer::from_limbs;
    use crate::testing::{engines, for_each_route, limbs};

    #[test]
    fn the_longest_columns_do_not_overflow() {
        let (a, b) = (
            vec![u64::MAX; digits::LONGEST],
            vec![u64::MAX; digits::LONGEST],
        );
        for engine in engines() {
            for b in [&a, &b] {
                let mut out = vec![0; 2 * a.len()];
                digits::product(&engine, &mut out, &a, b, 0);
                assert_eq!(from_limbs(&out), from_limbs(&a).pow(2));
            }
        }
    }

    #[test]
    fn agrees_with_num_bigint() {
        for_each_route(400, |engine, rng| {
            let [a, b] = [(); 2].map(|_| {
                let most = [4, 20, 100, 700][rng.random_range(0..4)];
                let len = rng.random_range(0..most);
                limbs(rng, len)
            });
            for (a, b) in [(&a, &b), (&a, &a)] {
                let mut out = limbs(rng, a.len() + b.len());
                mul_into(engine, &mut out, a, b);
                assert_eq!(from_limbs(&out), from_limbs(a) * from_limbs(b));

                let (low, high) = out.split_at(rng.random_range(0..=out.len()));
                let (mut x, mut y) = (limbs(rng, low.len()), limbs(rng, high.len()));
                mul_low(engine, &mut x, a, b);
                mul_high(engine, &mut y, a, b);
                assert_eq!(x, low);
                assert!(from_limbs(high) - from_limbs(&y) <= 1u32.into());
            }
        });
    }
}
