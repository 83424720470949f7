//! Products of slices of integers. Each route has an estimate of its time, in picoseconds.

mod digits;
mod fermat;
mod kronecker;
mod modular;
mod pairs;
mod plan;
mod termwise;
mod words;

use num_bigint::BigInt;

use super::Window;

pub(crate) use digits::{digit_cost, digit_schoolbook};
pub(crate) use fermat::{fermat, fermat_points};
pub(crate) use kronecker::{kronecker, kronecker_cost};
pub(crate) use modular::{convolve_by, modular};
pub(crate) use pairs::Pairs;
pub(crate) use plan::Plan;
pub(crate) use termwise::{add_terms, term_cost, termwise, termwise_cost};
pub(crate) use words::Words;

/// How large some coefficients are.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    /// The bits of the largest, and of all together.
    pub(crate) bits: u64,
    pub(crate) total: u64,
    pub(crate) nonzero: usize,
}

impl Size {
    /// Of the coefficients whose number of bits passes the test.
    #[inline]
    pub(crate) fn of(a: &[BigInt], counts: impl Fn(u64) -> bool) -> Self {
        let all = a.iter().map(BigInt::bits).filter(|&bits| counts(bits));
        all.fold(Self::default(), |size, bits| Self {
            bits: size.bits.max(bits),
            total: size.total + bits,
            nonzero: size.nonzero + usize::from(bits > 0),
        })
    }
}

/// A product to be computed, with the sizes of its long and its short operand.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'a> {
    pub(crate) window: &'a Window<'a, BigInt>,
    pub(crate) sizes: [Size; 2],
}

impl<'a> Operands<'a> {
    #[inline]
    pub(crate) fn new(window: &'a Window<BigInt>) -> Self {
        let long = Size::of(window.long, |_| true);
        let sizes = match std::ptr::eq(window.long, window.short) {
            true => [long; 2],
            false => [long, Size::of(window.short, |_| true)],
        };
        Self { window, sizes }
    }

    #[inline]
    pub(crate) fn is_square(&self) -> bool {
        std::ptr::eq(self.window.long, self.window.short)
    }

    /// The coefficients of the product are below two to this power in absolute value.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        let terms = self.window.short.len().next_power_of_two();
        self.sizes[0].bits + self.sizes[1].bits + u64::from(terms.ilog2())
    }
}
