//! Products of coefficient slices, modulo a word and over the integers.
//!
//! Each takes the range of the product's coefficients that is wanted, so that short and middle
//! products are the same call.

pub(crate) mod integer;
pub(crate) mod integer_matrix;
mod packed;
mod schoolbook;
mod tiny;
mod transform;
mod window;

pub(crate) use packed::{packed_schoolbook, packed_transform, packs_for_schoolbook};
pub(crate) use schoolbook::{scalar_schoolbook, schoolbook};
pub(crate) use tiny::{TINY, tiny_product};
pub(crate) use transform::transform_product;
pub(crate) use window::Window;
