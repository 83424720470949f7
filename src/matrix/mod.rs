//! Dense matrices over any ring: products, and elimination over fields.
//!
//! Over Z and Q, answers are found modulo primes, or powers of primes, and are proven by a bound or by
//! an identity that is checked. Those costs are stated for order n and entries of b bits, up to
//! logarithms.

mod algorithms;
mod composite;
mod dense;
mod elimination;
mod indices;
mod inner_product;
mod mul;
mod prepared;
mod solve;
mod strassen;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use crate::view::Goal;
pub use algorithms::{CharpolyAlgorithm, DetAlgorithm, MulAlgorithm, SolveAlgorithm};
pub use dense::Matrix;
pub(crate) use elimination::Echelon;
pub(crate) use indices::{is_odd, others};
pub(crate) use mul::multiply;
pub(crate) use prepared::{RightFactor, transpose_square, transposed};
pub(crate) use solve::kernel;
