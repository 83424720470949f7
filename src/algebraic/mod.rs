//! Algebraic numbers, each given as a root of a polynomial.
//!
//! [`RationalPoly::composed_sum`](crate::RationalPoly::composed_sum) and
//! [`composed_product`](crate::RationalPoly::composed_product) find polynomials for sums and
//! products of roots; a [`Poly`](crate::Poly) modulo a prime has them too. An [`Algebra`] computes
//! with one root, and tests for zero, without factoring its polynomial.

mod algebra;
mod composed;
mod newton;
#[cfg(test)]
mod tests;

pub use algebra::{Algebra, ZeroTest};
