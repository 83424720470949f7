//! Number theory on one machine word.

mod modulus;

pub(crate) use modulus::{Modulus, gcd, wide};
