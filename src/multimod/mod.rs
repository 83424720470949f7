//! Multi-modular arithmetic.

mod basis;
mod bounds;
mod cofactors;
mod convert;
mod crt;
mod driver;
mod garner;
mod leaf;
mod powers;
mod rational;
pub(crate) mod sliced;
pub(crate) mod supply;
mod tree;

pub use basis::Basis;
pub(crate) use bounds::height_bits;
pub use bounds::{hadamard_bits, landau_bits, mignotte_bits};
pub(crate) use crt::crt;
pub(crate) use driver::{Image, Images};
pub(crate) use garner::Garner;
pub(crate) use rational::rational_within;
pub(crate) use tree::Tree;
