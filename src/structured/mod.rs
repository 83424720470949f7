//! Matrices that O(n) numbers describe: Toeplitz, Hankel, Vandermonde and Cauchy matrices, and those
//! of low displacement rank.
//!
//! Each is a [`BlackBox`], which gives its shape, its products and its dense form. Products and
//! solutions take quasi-linear time for each vector. Costs are stated for order n, displacement
//! rank α, and the cost M(n) of a product of polynomials.

mod cauchy;
mod cauchy_like;
mod hankel;
mod integer;
mod inversion;
mod nodes;
pub mod rational;
#[cfg(test)]
mod tests;
mod toeplitz_like;
mod vandermonde;
mod vectors;

pub use cauchy::Cauchy;
pub use cauchy_like::CauchyLike;
pub use hankel::{Hankel, Toeplitz};
pub use toeplitz_like::ToeplitzLike;
pub use vandermonde::Vandermonde;

#[doc(no_inline)]
pub use crate::sparse::BlackBox;
