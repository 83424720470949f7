//! Polynomials in two variables over Z and modulo a word, and the plane curves that they define.
//!
//! A [`Bivariate`] is a polynomial in y whose coefficients are polynomials in x. Resultants
//! eliminate y; [`Bivariate::transpose`] exchanges the two.

mod dense;
mod extension;
mod factor;
mod gcd;
mod implicit;
mod intersection;
mod lines;
mod long_modulus;
mod rational;
mod resultant;
mod ring;
#[cfg(test)]
mod tests;
mod values;

pub use dense::Bivariate;
pub use intersection::Intersection;
pub use rational::RationalBivariate;
pub use ring::EliminationRing;
