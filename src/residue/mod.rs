//! Arithmetic modulo an integer of any size.
//!
//! A residue is stored as a plain natural number. Single ones are multiplied on limbs, in
//! `modulus`. Slices of them are cut into digits and worked on a vector at a time, in `sliced` and
//! `workspace`: by the quadratic algorithms of `direct` and `euclid`, or modulo word primes, in
//! `system` and `modular`.

mod direct;
mod element;
mod euclid;
mod modular;
mod modulus;
mod montgomery;
mod sliced;
mod system;
mod workspace;

pub use element::BigResidue;
pub(crate) use modular::{Frames, PackedMatrix};
pub(crate) use modulus::BigModulus;
pub(crate) use sliced::Sliced;
