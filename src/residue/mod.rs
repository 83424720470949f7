//! Arithmetic modulo an integer of any size.
//!
//! A residue is stored as a plain natural number. Single ones are multiplied on limbs, in
//! `modulus`.

mod element;
mod modulus;
mod montgomery;

pub use element::BigResidue;
pub(crate) use modulus::BigModulus;
