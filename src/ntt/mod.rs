//! Number-theoretic transforms, for users who want the transform alone.
//!
//! [`Plan`] does cyclic, negacyclic and truncated transforms of a power-of-two length in place.
//! [`Dft`] takes any length and any root of unity.

mod bluestein;
mod convolver;
mod explicit;
mod family;
mod frame;
mod garner;
mod halving;
mod in_place;
mod load;
mod middle;
mod passes;
mod plan;
mod prime;
mod rows;
mod shared;
mod signed;
mod strips;
mod tail;
mod transform;
mod truncated;

pub use bluestein::Dft;
pub(crate) use convolver::Convolver;
pub(crate) use family::{Family, bound};
pub(crate) use frame::{Frame, Residues, Shape, Spectrum};
pub(crate) use garner::{Sink, limbs_of};
pub use plan::{Plan, Prepared, Word};
pub(crate) use signed::{Halves, SignedFrame, SignedResidues};
pub(crate) use strips::Strips;
