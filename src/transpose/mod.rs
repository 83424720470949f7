//! Transposition: a linear map and its transpose cost the same.
//!
//! That is Tellegen's principle. The transposes of three maps on polynomials are methods of
//! [`Poly`](crate::Poly): [`mul_transposed`](crate::Poly::mul_transposed),
//! [`rem_transposed`](crate::Poly::rem_transposed) and
//! [`evaluate_transposed`](crate::Poly::evaluate_transposed). Each takes a linear form, as its values
//! on a basis, and returns the form that it becomes after the map. Any other linear algorithm can be
//! recorded as a [`LinearProgram`] and transposed mechanically.

mod program;
#[cfg(test)]
mod tests;

pub use program::LinearProgram;
