//! Exact arithmetic on integers and polynomials, built on a SIMD number-theoretic transform.
#![allow(dead_code)]

// The layers, from the bottom up: each uses only those listed before it.
mod error;

#[allow(unsafe_code)]
mod simd;

mod cutoffs;

mod limits;

mod engine;

pub mod word;

pub mod ntt;

mod integer;

pub mod multimod;

mod product;

mod binary;

mod ring;

mod matrix;

pub mod poly;

pub mod factor;

pub mod text;

#[cfg(test)]
mod testing;

pub use engine::Engine;
pub use error::{Error, PolynomialFactor, Result};
pub use limits::Limits;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use poly::{BinaryPoly, Poly, RationalPoly};
pub use ring::{Field, FiniteField, Integers, Ring, Zn};
pub use simd::Backend;
