//! Operations on big integers.

use std::convert::identity;

use bezout::{BigInt, Integers, Result, Ring};
use rand::RngExt;

use super::random::positive;
use super::{Operation, US};
use crate::contestant::{Loaded, Problem};
use crate::wire::{Decode, Encode};

type Pair = (BigInt, BigInt);

fn timed<I: Decode + 'static, R: Encode + 'static>(
    engine: &bezout::Engine,
    problem: &Problem,
    call: impl Fn(&Integers, &I) -> Result<R> + 'static,
) -> Loaded {
    let z = Integers::with_engine(engine);
    problem.timed(identity, move |input| call(&z, input))
}

pub const PRODUCT: Operation = Operation {
    name: "int-mul",
    unit: "Bits",
    draw: |_, rng, _, size| Ok((positive(rng, size.n), positive(rng, size.n)).encode()),
    rust: &[(US, |e, p| timed(e, p, |z, (a, b): &Pair| Ok(z.mul(a, b))))],
};

/// The quotient and remainder of 2n bits by n.
pub const DIVISION: Operation = Operation {
    name: "int-div",
    unit: "Bits of the divisor",
    draw: |_, rng, _, size| Ok((positive(rng, 2 * size.n), positive(rng, size.n)).encode()),
    rust: &[(US, |e, p| timed(e, p, |z, (a, b): &Pair| z.div_rem(a, b)))],
};

/// The operands share a short factor, so that the answer is not 1.
pub const GCD: Operation = Operation {
    name: "int-gcd",
    unit: "Bits",
    draw: |_, rng, _, size| {
        let shared = (size.n / 2).min(100);
        let common = positive(rng, shared.max(1));
        let mut multiple = || positive(rng, size.n - shared) * &common;
        Ok((multiple(), multiple()).encode())
    },
    rust: &[(US, |e, p| timed(e, p, |z, (a, b): &Pair| Ok(z.gcd(a, b))))],
};

pub const TO_DECIMAL: Operation = Operation {
    name: "int-to-decimal",
    unit: "Bits",
    draw: |_, rng, _, size| Ok(positive(rng, size.n).encode()),
    rust: &[(US, |e, p| timed(e, p, |z, a| Ok(z.to_decimal(a))))],
};

pub const FROM_DECIMAL: Operation = Operation {
    name: "int-from-decimal",
    unit: "Bits",
    draw: |_, rng, _, size| {
        let len = (size.n as f64 * std::f64::consts::LOG10_2).ceil() as usize;
        let digit = |i| rng.random_range(if i == 0 { '1' } else { '0' }..='9');
        Ok((0..len).map(digit).collect::<String>().encode())
    },
    rust: &[(US, |e, p| {
        timed(e, p, |z, text: &String| z.parse_decimal(text))
    })],
};
