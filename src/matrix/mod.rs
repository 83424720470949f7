//! Dense matrices over any ring, stored row by row.

mod echelon;
mod product;

pub(crate) use echelon::kernel;
pub(crate) use product::{RightFactor, transposed};
