//! Matrices of polynomials: products, approximant bases, determinants and linear systems.

mod approximant;
mod deflation;
mod dense;
mod det;
mod entrywise;
mod hermite_pade;
mod integer;
mod iterative;
mod lifting;
mod mul;
mod plan;
mod pointwise;
mod rational;
mod solve;
#[cfg(test)]
mod tests;
mod toeplitz;

pub(crate) use approximant::Conditions;
pub use dense::PolyMatrix;
pub(crate) use dense::interleave;
pub(crate) use hermite_pade::{Modular, Relation, rational_relation};
pub(crate) use pointwise::naturals;
pub use rational::RationalPolyMatrix;
