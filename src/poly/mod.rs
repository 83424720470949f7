//! Dense polynomials in one variable.

mod binary;
mod calculus;
mod dense;
mod division;
mod exact_division;
mod geometric;
mod half_gcd;
mod modular_gcd;
mod mul;
mod multiplier;
mod points;
mod pow;
mod rational;
mod reconstruction;
mod remainders;
mod resultant;
mod series;
mod shift;
mod transition;
mod tree;
mod xgcd;

pub use binary::BinaryPoly;
pub use dense::Poly;
pub use mul::MulAlgorithm;
pub use rational::RationalPoly;
pub(crate) use rational::lowest_terms;
