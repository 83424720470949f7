//! Finite fields F_q = F_p\[a\]/(f), and the embeddings between them.
//!
//! [`Fq`] is a [`FiniteField`](crate::FiniteField), so [`Poly`](crate::Poly) and
//! [`Matrix`](crate::Matrix) offer over it all that they do modulo a prime.

mod algebra;
mod arithmetic;
mod binary_long;
mod binary_word;
mod element;
mod embedding;
mod field;
mod kronecker;
mod layout;
mod packed;
mod planes;
mod points;
mod residues;
mod ring;
mod structure;
#[cfg(test)]
mod tests;
mod tiles;

pub use element::FqElement;
pub use embedding::Embedding;
pub use field::Fq;
pub(crate) use field::InGenerator;
