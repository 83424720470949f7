//! Number theory on one machine word.

mod accumulate;
mod combine;
mod division;
mod dot;
mod estimate;
mod euclid;
mod euclid_lanes;
mod evaluate;
mod factor;
mod forest;
mod fourier;
mod lanewise;
mod leaps;
mod matrix;
mod mixed;
mod mixed_transform;
mod modulus;
mod montgomery;
mod narrow_division;
mod planes;
mod prime;
mod sparse;
mod sqrt;
mod subresultant;
mod toeplitz;
mod units;
mod vectors;

pub(crate) use crate::simd::inverse_mod_word;
pub(crate) use accumulate::{
    Accumulator, Full, Medium, Narrow, Reducer, Wide, Width, with_accumulator,
};
pub(crate) use combine::{Combiner, Weight};
pub(crate) use division::LONGEST_DIVISION;
pub(crate) use dot::{DotSum, DotWords};
pub(crate) use estimate::Estimator;
pub(crate) use euclid::{Pair, Step, Wanted, euclid};
pub use factor::factor;
pub(crate) use factor::prime_powers;
pub(crate) use forest::{LARGEST_LEAF, LeafPass};
pub use fourier::fourier_prime;
pub(crate) use fourier::fourier_primes;
pub(crate) use lanewise::LANEWISE_DEGREE;
pub(crate) use leaps::HalfGcd;
pub(crate) use matrix::{BLOCK_ROWS, Panels, matrix_product};
pub(crate) use mixed::{LaneField, MixedField};
pub(crate) use modulus::{Modulus, gcd, wide};
pub(crate) use montgomery::Montgomery;
pub(crate) use planes::Planes;
pub use prime::is_prime;
pub(crate) use sparse::{Bands, CompressedRows, LINE};
pub(crate) use sqrt::cipolla;
pub(crate) use subresultant::{Leaps, Logged, cofactors, subresultant};
pub(crate) use toeplitz::Padded;
pub(crate) use vectors::{Vectors, add_lanes, sub_lanes};
