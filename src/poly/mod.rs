//! Dense polynomials in one variable.

mod dense;
mod pow;
mod rational;

pub use dense::Poly;
pub use rational::RationalPoly;
pub(crate) use rational::lowest_terms;
