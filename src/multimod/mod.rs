//! Multi-modular arithmetic.

mod crt;
mod rational;

pub(crate) use crt::crt;
pub(crate) use rational::rational_within;
