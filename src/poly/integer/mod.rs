//! Polynomials over Z and Q: what they do beyond the ring operations, the gcd and exact division.

mod division;
mod interpolation;
mod lanes;
mod modulus;
mod remainder;
mod resultant;
mod structure;
mod substitution;
#[cfg(test)]
pub(crate) mod tests;
mod xgcd;

use num_bigint::BigInt;

pub(crate) use division::pseudo_div_rem;
pub use modulus::RationalModulus;
pub(crate) use resultant::resultant_images;

use crate::error::Result;
use crate::multimod::{Image, with_images};
use crate::ring::{Integers, Ring, Zn};

/// The `count` integers below 2^`bits` in absolute value whose residues `image` finds from those of
/// the inputs, for all but finitely many primes. Values left off the end of an image are zero.
pub(crate) fn from_images<const N: usize>(
    z: &Integers,
    inputs: [&[BigInt]; N],
    (count, bits): (usize, u128),
    image: impl Fn(&Zn, [&[u64]; N]) -> Option<Vec<u64>> + Sync,
) -> Result<Vec<BigInt>> {
    let engine = z.engine();
    (engine.limits()).check_bits(bits.saturating_mul(count as u128))?;
    let image = |prime, inputs: [&[u64]; N]| {
        let values = image(&Zn::from_convolver(prime), inputs)?;
        Some(padded(values, count))
    };
    let bits = bits as u64;
    let found = with_images(engine, inputs, image, |images| {
        images.search(bits, |_| bits, |all| all.candidate(0..count, &BigInt::ONE))
    });
    Ok(found.expect("no image has rank 0"))
}

/// An image of a problem that has no unlucky primes.
fn padded(mut values: Vec<u64>, count: usize) -> Image {
    values.resize(count, 0);
    Image { rank: 1, values }
}
