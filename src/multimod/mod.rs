//! Multi-modular arithmetic.

mod crt;
mod garner;
mod rational;
pub(crate) mod supply;
mod tree;

pub(crate) use crt::crt;
pub(crate) use garner::Garner;
pub(crate) use rational::rational_within;
pub(crate) use tree::Tree;
