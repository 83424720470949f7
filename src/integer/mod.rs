//! Big integers as slices of limbs.

mod convert;
mod signed;

pub(crate) use convert::{from_limbs, from_signed_limbs, to_limbs, trimmed};
pub(crate) use signed::*;
