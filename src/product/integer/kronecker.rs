//! Kronecker's substitution: evaluate at a power of 2^64, and multiply the two integers.
//!
//! See von zur Gathen and Gerhard, "Modern Computer Algebra", chapter 8.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Operands;
use crate::engine::Engine;
use crate::integer::limbs::{add_limb, sub_limb};
use crate::integer::{copy_limbs, mul_into, new_list, push_limbs};
use crate::simd::Buffer;

/// The limbs that hold a coefficient of the product with its sign.
fn width(operands: &Operands) -> usize {
    (operands.bits() / 64 + 1) as usize
}

/// The time of [`kronecker`].
pub(crate) fn kronecker_cost(engine: &Engine, operands: &Operands) -> f64 {
    let c = &engine.cutoffs().integer_product;
    let limbs = (operands.window.full_len() + 1).saturating_mul(width(operands));
    limbs as f64 * f64::from(limbs.ilog2()) * c.limb as f64 + 20.0 * c.prime as f64
}

pub(crate) fn kronecker(engine: &Engine, operands: &Operands) -> Vec<BigInt> {
    let (window, width) = (operands.window, width(operands));
    let mut product = Buffer::new((window.full_len() + 1) * width);
    let (long, mut negated) = pack(window.long, width);
    if operands.is_square() {
        mul_into(engine, &mut product, &long, &long);
        negated = false;
    } else {
        let (short, also) = pack(window.short, width);
        mul_into(engine, &mut product, &long, &short);
        negated ^= also;
    }

    // A field whose top bit is set has borrowed from the next.
    let (below, fields) = product.split_at_mut(window.range.start * width);
    let mut borrowed = below.last().map_or(0, |limb| limb >> 63);
    let mut out = new_list(window.range.len());
    for field in fields.chunks_mut(width).take(window.range.len()) {
        let negative = field[width - 1] >> 63;
        complement(field, negative);
        add_limb(field, negative ^ borrowed);
        push_limbs(&mut out, negated != (negative == 1), field);
        borrowed = negative;
    }
    out
}

/// The absolute value of `a` at 2^(64·width), and whether that is its opposite.
fn pack(a: &[BigInt], width: usize) -> (Buffer, bool) {
    let negated = a
        .iter()
        .rfind(|x| !x.is_zero())
        .is_some_and(Signed::is_negative);
    let (mut limbs, mut borrow) = (Buffer::zeroed(a.len() * width), false);
    for (field, x) in limbs.chunks_mut(width).zip(a) {
        copy_limbs(field, x.magnitude());
        if !x.is_zero() && x.is_negative() != negated {
            complement(field, 1);
            add_limb(field, u64::from(!borrow));
            borrow = true;
        } else {
            borrow = sub_limb(field, borrow.into());
        }
    }
    (limbs, negated)
}

/// Flips every bit, if `flip` is 1.
#[inline]
fn complement(field: &mut [u64], flip: u64) {
    field
        .iter_mut()
        .for_each(|limb| *limb ^= flip.wrapping_neg());
}
