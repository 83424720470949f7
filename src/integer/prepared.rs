//! Operands prepared once for many products.

use super::limbs::{add, assign, sub, with_scratch};
use super::mul::{mul_high, mul_into, mul_low};
use crate::engine::Engine;

/// A number to be multiplied by many others.
pub(crate) struct Factor {
    limbs: Vec<u64>,
}

impl Factor {
    /// Prepares `limbs` for products with numbers of at most `other` limbs.
    pub(crate) fn new(_: &Engine, limbs: Vec<u64>, _other: usize) -> Self {
        Self { limbs }
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// out = self · b, where `out` is as long as both together.
    pub(crate) fn mul_into(&self, engine: &Engine, out: &mut [u64], b: &[u64]) {
        mul_into(engine, out, &self.limbs, b);
    }

    /// Sets `out` to the top limbs of self · b, or to one less.
    pub(super) fn mul_high(&self, engine: &Engine, out: &mut [u64], b: &[u64]) {
        mul_high(engine, out, &self.limbs, b);
    }
}

/// A number of n limbs, whose multiples are to be taken from numbers that they nearly cancel.
pub(super) struct Canceller {
    limbs: Vec<u64>,
}

impl Canceller {
    /// Prepares `limbs` for multipliers of at most `other` limbs.
    pub(super) fn new(_: &Engine, limbs: &[u64], _other: usize) -> Self {
        Self {
            limbs: limbs.to_vec(),
        }
    }

    pub(super) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Sets the low n + 1 limbs of `a` to a - self · q, which must lie in [0, B^(n+1) - 1).
    pub(super) fn cancel(&self, engine: &Engine, a: &mut [u64], q: &[u64]) {
        let n = self.limbs.len();
        with_scratch(n + 1, |low| {
            mul_low(engine, low, &self.limbs, q);
            sub(&mut a[..=n], low);
        });
    }
}

/// A way to take sums of two products, in which each operand is prepared once.
pub(super) struct Sums<'a> {
    engine: &'a Engine,
}

/// An operand of [`Sums`].
pub(super) struct Term(Vec<u64>);

impl<'a> Sums<'a> {
    /// For products of about `a` by `b` limbs.
    pub(super) fn new(engine: &'a Engine, _a: usize, _b: usize) -> Self {
        Self { engine }
    }

    pub(super) fn for_long(engine: &'a Engine, a: usize, b: usize) -> Self {
        Self::new(engine, a, b)
    }

    pub(super) fn piece(&self, _short: usize, long: usize) -> usize {
        long
    }

    pub(super) fn prepare(&self, a: &[u64]) -> Term {
        Term(a.to_vec())
    }

    /// out = a·b ± c·d in two's complement, where `out` is one limb longer than each product.
    pub(super) fn combine(&self, out: &mut [u64], [a, b, c, d]: [&Term; 4], minus: bool) {
        with_scratch(out.len() - 1, |term| {
            mul_into(self.engine, term, &a.0, &b.0);
            assign(out, term);
            mul_into(self.engine, term, &c.0, &d.0);
            if minus {
                sub(out, term)
            } else {
                add(out, term)
            };
        });
    }
}
