//! Polynomials over F_2 on packed bits: bit i of word j is the coefficient of x^(64j + i).
//!
//! A result in a new vector has no zero word at its end, and an operand must have none, unless its
//! function says otherwise. Matrices over F_2 are in `matrix`.

mod additive_fft;
mod compose;
mod distinct_degree;
mod division;
mod euclid;
mod factor;
mod half_gcd;
mod karatsuba;
mod matrix;
mod mul;
mod novel_basis;
mod pack;
#[cfg(test)]
mod tests;
mod toom;
mod words;

use crate::cutoffs;
use crate::engine::Engine;
use crate::simd::CarrylessToken;

pub(crate) use division::Modulus;
pub(crate) use matrix::Reduction;
pub(crate) use words::{bit_len, sum, trim};

/// The arithmetic of F_2\[x\] on one engine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary<'a> {
    engine: &'a Engine,
    token: CarrylessToken,
}

impl<'a> Binary<'a> {
    #[inline]
    pub(crate) fn new(engine: &'a Engine) -> Self {
        let token = CarrylessToken::new(engine.token());
        Self { engine, token }
    }

    #[inline]
    fn cutoffs(self) -> &'a cutoffs::Binary {
        &self.engine.cutoffs().binary
    }
}
