//! The product over Z by a transform modulo 2^N + 1, where 2 is a root of unity of order 2N and a
//! twiddle is a shift.
//!
//! Schönhage and Strassen, "Schnelle Multiplikation großer Zahlen" (1971). A value has N/64 + 1
//! limbs, and lies in [0, 2^N].

use num_bigint::BigInt;
use num_traits::Signed;

use super::Operands;
use crate::engine::Engine;
use crate::integer::limbs::{add, add_limb, sub, sub_limb, trimmed};
use crate::integer::{both, copy_limbs, from_signed_limbs, mul_into};
use crate::simd::Buffer;
use crate::tasks;

/// The points of the transform, if the coefficients are long enough for as many roots of unity.
pub(crate) fn fermat_points(operands: &Operands) -> Option<usize> {
    let points = operands.window.full_len().next_power_of_two();
    (points as u64 / 4 <= operands.bits()).then_some(points)
}

/// Reduces a value whose top limb is small, and may be negative.
fn normalize(a: &mut [u64]) {
    let [low @ .., top] = a else { return };
    let is_negative = match std::mem::take(top) as i64 {
        excess @ 0.. => sub_limb(low, excess as u64),
        lack => add_limb(low, lack.unsigned_abs()) && sub_limb(low, 1),
    };
    if is_negative {
        *top = add_limb(low, 1).into();
    }
}

fn negate(a: &mut [u64]) {
    a.iter_mut().for_each(|limb| *limb = !*limb);
    add_limb(a, 1);
    normalize(a);
}

/// out = a · 2^`shift`, for a shift below N. It spoils `a`.
fn shifted(out: &mut [u64], a: &mut [u64], shift: usize) {
    let (len, limbs, bits) = (a.len() - 1, shift / 64, shift % 64);
    if bits > 0 {
        out[0] = a[0] << bits;
        for (limb, pair) in out[1..].iter_mut().zip(a.windows(2)) {
            *limb = pair[1] << bits | pair[0] >> (64 - bits);
        }
        a.copy_from_slice(out);
    }
    let (kept, wrapped) = a.split_at(len - limbs);
    out[..limbs].fill(0);
    out[limbs..len].copy_from_slice(kept);
    out[len] = 0;
    sub(out, wrapped);
    normalize(out);
}

struct Fermat<'a> {
    engine: &'a Engine,
    /// The limbs of a value.
    size: usize,
}

impl Fermat<'_> {
    /// N.
    fn bits(&self) -> usize {
        64 * (self.size - 1)
    }

    fn load(&self, coefficients: &[BigInt], points: usize) -> Buffer {
        let mut values = Buffer::zeroed(points * self.size);
        for (value, c) in values.chunks_mut(self.size).zip(coefficients) {
            copy_limbs(value, c.magnitude());
            if c.is_negative() {
                negate(value);
            }
        }
        values
    }

    /// Runs `butterfly` on each value of the lower half, its partner, and room for one more.
    fn level(&self, values: &mut [u64], butterfly: impl Fn(&mut [u64], &mut [u64], &mut [u64])) {
        let ((low, high), mut spare) = (
            values.split_at_mut(values.len() / 2),
            Buffer::new(self.size),
        );
        for (x, y) in low.chunks_mut(self.size).zip(high.chunks_mut(self.size)) {
            tasks::checkpoint(4 * self.size);
            butterfly(x, y, &mut spare);
            normalize(x);
            normalize(y);
        }
    }

    /// a = a · b modulo y^len - 2^`twist`, times their length. Without `b`, it squares.
    fn convolve(&self, a: &mut [u64], mut b: Option<&mut [u64]>, twist: usize) {
        if a.len() == self.size {
            return self.multiply(a, b.as_deref());
        }
        let (shift, half) = (twist / 2, a.len() / 2);
        for values in [Some(&mut *a), b.as_deref_mut()].into_iter().flatten() {
            self.level(values, |x, y, spare| {
                shifted(spare, y, shift);
                y.copy_from_slice(x);
                add(x, spare);
                sub(y, spare);
            });
        }
        let ((a_low, a_high), (b_low, b_high)) = (
            a.split_at_mut(half),
            b.map(|b| b.split_at_mut(half)).unzip(),
        );
        both(
            self.engine,
            half,
            || self.convolve(a_low, b_low, shift),
            || self.convolve(a_high, b_high, shift + self.bits()),
        );
        // Since 2^N is -1, (x - y) / 2^shift is (y - x) · 2^(N - shift).
        self.level(a, |x, y, spare| {
            let [first, second] = if shift == 0 { [&*x, &*y] } else { [&*y, &*x] };
            spare.copy_from_slice(first);
            sub(spare, second);
            add(x, y);
            normalize(spare);
            shifted(y, spare, (self.bits() - shift) % self.bits());
        });
    }

    fn multiply(&self, a: &mut [u64], b: Option<&[u64]>) {
        let (len, mut product) = (self.size - 1, Buffer::zeroed(2 * self.size));
        let (x, y) = (trimmed(a), trimmed(b.unwrap_or(a)));
        if !x.is_empty() && !y.is_empty() {
            mul_into(self.engine, &mut product[..x.len() + y.len()], x, y);
        }
        a[..len].copy_from_slice(&product[..len]);
        a[len] = 0;
        sub(a, &product[len..=2 * len]);
        normalize(a);
    }
}

/// For the `points` of [`fermat_points`].
pub(crate) fn fermat(engine: &Engine, operands: &Operands, points: usize) -> Vec<BigInt> {
    // The result times the points is then below 2^(N - 1), so that a shift divides by them.
    let (window, log) = (operands.window, points.ilog2());
    let bits = (operands.bits() as usize + log as usize + 1).next_multiple_of((points / 2).max(64));
    let size = bits / 64 + 1;
    let ring = Fermat { engine, size };
    let mut a = ring.load(window.long, points);
    let mut b = (!operands.is_square()).then(|| ring.load(window.short, points));
    ring.convolve(&mut a, b.as_deref_mut(), 0);
    drop(b);
    let coefficient = |value: &mut [u64]| {
        let is_negative = value[size - 1] != 0 || value[size - 2] >> 63 != 0;
        if is_negative {
            negate(value);
        }
        from_signed_limbs(is_negative, value) >> log
    };
    let wanted = &mut a[window.range.start * size..window.range.end * size];
    wanted.chunks_mut(size).map(coefficient).collect()
}
