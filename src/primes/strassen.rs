//! The deterministic method of Pollard, "Theorems on factorization and primality testing" (1974),
//! and Strassen, "Einige Resultate über Berechnungskomplexität" (1976).
//!
//! The values of (x + 1)(x + 2) ⋯ (x + c) at 0, c, 2c, ... are the products of blocks of c
//! integers. The first that shares a factor with n holds its least prime.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::engine::Engine;
use crate::error::Result;
use crate::integer;
use crate::poly::Poly;
use crate::ring::{BigZn, Ring};
use crate::tasks::checkpoint;

/// The least prime of a composite. The blocks double while their trees fit the limit on bits.
pub(super) fn by_strassen(engine: &Engine, n: &BigInt) -> Result<BigInt> {
    let ring = &BigZn::with_engine(n, engine)?;
    let longest = engine.limits().bits() / 64 / n.bits().max(256);
    let (mut len, mut start) = (8u64, BigInt::one());
    loop {
        let roots = Vec::from_iter((1..=len).map(|i| ring.neg(&ring.element_of_word(i))));
        let corner = |i: u64| &start + BigInt::from(i) * len;
        let points = Vec::from_iter((0..len).map(|i| ring.element(&corner(i))));
        let mut product = ring.one();
        let mut products = Poly::from_roots(ring, &roots).evaluate_many(&points);
        for value in &mut products {
            checkpoint(n.bits() as usize);
            product = ring.mul(&product, value);
            *value = product.clone();
        }
        let block = products.partition_point(|c| integer::gcd(engine, &ring.lift(c), n).is_one());
        let block = (block < products.len()).then(|| corner(block as u64));
        let mut members = block
            .iter()
            .flat_map(|corner| (1..=len).map(move |i| corner + i));
        if let Some(prime) = members.find(|d| integer::rem(engine, n, d).is_zero()) {
            return Ok(prime);
        }
        start = corner(len);
        len *= if 2 * len <= longest { 2 } else { 1 };
    }
}
