//! Multi-modular arithmetic.

mod across;
mod basis;
mod batch;
mod bounds;
mod cofactors;
mod convert;
mod crt;
mod driver;
mod garner;
mod leaf;
pub(crate) mod matrix_primes;
mod narrow;
mod powers;
mod rational;
mod rows;
mod single;
pub(crate) mod sliced;
pub(crate) mod supply;
mod threads;
mod tile;
mod tree;

pub(crate) use across::{Across, LONGEST_ACROSS};
pub use basis::Basis;
pub(crate) use basis::KEPT_PRIMES;
pub(crate) use bounds::{Norms, height_bits, norm_product_bits};
pub use bounds::{hadamard_bits, landau_bits, mignotte_bits};
pub(crate) use crt::crt;
pub(crate) use driver::{Image, Images, with_images};
pub(crate) use garner::Garner;
pub(crate) use leaf::Leaf;
pub(crate) use rational::rational_within;
pub(crate) use rows::from_rows;
pub(crate) use threads::Threads;
pub(crate) use tree::Tree;
