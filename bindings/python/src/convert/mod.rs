//! Between Python's numbers and the library's, in linear time and without text.

mod buffer;
pub mod int;
mod numbers;
pub mod scalar;

pub use buffer::{Array, integer_array, residue_array};
pub(crate) use numbers::numbers;
pub use numbers::{Numbers, Sequence, list};
