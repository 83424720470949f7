//! Dense matrices over any ring: products, and elimination over fields.

mod composite;
mod dense;
mod elimination;
mod inner_product;
mod mul;
mod prepared;
mod solve;
mod strassen;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use crate::view::Goal;
pub use dense::Matrix;
pub(crate) use elimination::Echelon;
pub use mul::MulAlgorithm;
pub(crate) use mul::multiply;
pub(crate) use prepared::{RightFactor, transposed};
pub(crate) use solve::kernel;
