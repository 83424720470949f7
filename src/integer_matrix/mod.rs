//! Linear algebra over Z and Q: the methods of [`Matrix<Integers>`](crate::Matrix) and
//! [`RationalMatrix`].
//!
//! Answers are found modulo primes, or powers of primes, and are proven by a bound or by an
//! identity that is checked. Costs are stated for order n and entries of b bits, up to logarithms.

mod bareiss;
mod charpoly;
mod det;
mod divisor;
mod echelon;
mod expansion;
mod hermite;
mod images;
mod lanes;
mod lanewise;
mod lifting;
mod mix;
mod normal_forms;
mod over_q;
mod radix;
mod rational;
mod solve;
#[cfg(test)]
mod tests;
mod triangular;

use num_bigint::BigInt;

use crate::engine::Engine;
use crate::integer::div_exact;
use crate::matrix::Matrix;
use crate::ring::Integers;

pub(crate) use charpoly::residues as charpoly_images;
pub(crate) use det::{det_bound, det_has_shares, det_images, det_share};
pub(crate) use divisor::Share;
pub use rational::RationalMatrix;

type IntegerMatrix = Matrix<Integers>;

/// a / b, where b is not zero and divides a.
fn quotient(engine: &Engine, a: &BigInt, b: &BigInt) -> BigInt {
    div_exact(engine, a, b).expect("the division is exact")
}

/// A sum of this many terms has at most so many more bits than the largest.
fn sum_bits(terms: usize) -> u64 {
    terms.next_power_of_two().ilog2().into()
}
