//! Dense polynomials in one variable.

mod dense;
mod mul;
mod pow;
mod rational;

pub use dense::Poly;
pub use mul::MulAlgorithm;
pub use rational::RationalPoly;
pub(crate) use rational::lowest_terms;
