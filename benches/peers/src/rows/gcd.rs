//! Greatest common divisors of polynomials.

use bezout::{Integers, Poly};

use super::polynomials::binary;
use super::random::integers;
use super::{Operation, US};
use crate::wire::Encode;

/// The gcd of ac and bc over Z, where a, b and c all have the given size.
pub const INTEGER_GCD: Operation = Operation {
    name: "zx-gcd",
    unit: "Length × bits",
    draw: |engine, rng, _, size| {
        let z = Integers::with_engine(engine);
        let [a, b, c] = [(); 3].map(|()| Poly::new(&z, integers(rng, size.bits, size.n)));
        Ok((a * &c, b * &c).encode())
    },
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, |a, b| Ok(a.gcd(b)))
    })],
};
