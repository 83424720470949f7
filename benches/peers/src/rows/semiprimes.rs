//! Factoring a product of two primes of equal size.

use std::convert::identity;

use bezout::{BigInt, Engine, Integers, Result};

use super::random::positive;
use super::{Operation, Random, Section, US};
use crate::sizes::Size;
use crate::wire::{Encode, Wire};

pub fn add_rows(section: &mut Section) {
    (section.group((20..=60).step_by(5).collect()).quick(45))
        .target(1.0, 1.0)
        .row(
            "int-factor",
            "Factoring a product of two primes",
            &FACTORING,
        );
}

/// A product of just so many digits, of two primes with equally many bits.
fn semiprime(engine: &Engine, rng: &mut Random, _: u64, size: Size) -> Result<Wire> {
    let z = Integers::with_engine(engine);
    let bits = ((size.n as f64 - 0.3) * std::f64::consts::LOG2_10 / 2.0).round() as usize;
    loop {
        let mut product = BigInt::from(1);
        for _ in 0..2 {
            let mut candidate = positive(rng, bits);
            while !z.is_prime(&candidate)? {
                candidate = positive(rng, bits);
            }
            product *= candidate;
        }
        if product.to_string().len() == size.n {
            return Ok(product.encode());
        }
    }
}

/// The answer is the primes with their exponents, in the order of their encodings.
const FACTORING: Operation = Operation {
    name: "int-factor",
    unit: "Digits",
    draw: semiprime,
    rust: &[(US, |engine, problem| {
        let z = Integers::with_engine(engine);
        problem.timed_with_answer(
            identity,
            move |n: &mut BigInt| z.factor(n),
            |_, found| {
                let entry = |(p, e): &(BigInt, usize)| (p.clone(), *e as u64).encode();
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok([vec![factors.len() as u64], factors.concat()].concat())
            },
        )
    })],
};
