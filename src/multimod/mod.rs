//! Multi-modular arithmetic.

mod basis;
mod cofactors;
mod convert;
mod crt;
mod garner;
mod leaf;
mod powers;
mod rational;
pub(crate) mod sliced;
pub(crate) mod supply;
mod tree;

pub use basis::Basis;
pub(crate) use crt::crt;
pub(crate) use garner::Garner;
pub(crate) use rational::rational_within;
pub(crate) use tree::Tree;
