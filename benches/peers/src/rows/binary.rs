//! Polynomials modulo 2: packed, and with a word for each coefficient.

use bezout::{BinaryPoly, Engine, Result};
use rand::RngExt;

use super::{Operation, Random, Section, US, polynomials};
use crate::contestant::{Loaded, Problem};
use crate::sizes::ladder;
use crate::wire::{Encode, Wire};

impl Encode for BinaryPoly {
    fn write(&self, out: &mut Wire) {
        self.words().write(out);
    }
}

/// The words of a polynomial with exactly `len` coefficients.
fn words(rng: &mut Random, len: usize) -> Vec<u64> {
    let mut words: Vec<u64> = (1..len.div_ceil(64)).map(|_| rng.random()).collect();
    words.push((rng.random::<u64>() | 1 << 63) >> (len.wrapping_neg() % 64));
    words
}

fn on_pair<T: Encode + 'static>(
    engine: &Engine,
    problem: &Problem,
    call: impl Fn(&BinaryPoly, &BinaryPoly) -> Result<T> + 'static,
) -> Loaded {
    let prepare = |(a, b)| [a, b].map(|words| BinaryPoly::with_engine(words, engine));
    problem.timed(prepare, move |[a, b]| call(a, b))
}

const PRODUCT: Operation = Operation {
    name: "bits-mul",
    unit: "Length",
    draw: |_, rng, _, size| Ok((words(rng, size.n), words(rng, size.n)).encode()),
    rust: &[(US, |e, p| on_pair(e, p, |a, b| Ok(a * b)))],
};

const DIVISION: Operation = Operation {
    name: "bits-div",
    unit: "Length",
    draw: |_, rng, _, size| Ok((words(rng, 2 * size.n), words(rng, size.n)).encode()),
    rust: &[(US, |e, p| on_pair(e, p, BinaryPoly::div_rem))],
};

const GCD: Operation = Operation {
    name: "bits-gcd",
    rust: &[(US, |e, p| on_pair(e, p, |a, b| Ok(a.gcd(b))))],
    ..PRODUCT
};

const FACTORING: Operation = Operation {
    name: "bits-factor",
    unit: "Degree",
    draw: |_, rng, _, size| Ok(words(rng, size.n + 1).encode()),
    rust: &[(US, |e, p| {
        p.timed_with_answer(
            |words| BinaryPoly::with_engine(words, e),
            |f| f.factor(),
            |_, powers| {
                let powers = powers.factors().iter().map(|(f, e)| (f.clone(), *e as u64));
                Ok(powers.collect::<Vec<_>>().encode())
            },
        )
    })],
};

pub fn add_rows(section: &mut Section) {
    let lengths = ladder(1000, 1_000_000);
    (section.group(lengths.clone())).target(1.0, 1.0).row(
        "bits-mul",
        "Packed product mod 2",
        &PRODUCT,
    );
    (section.group(ladder(1000, 20_000)))
        .quick(5000)
        .target(1.0, 1.0)
        .row("bits-factor", "Packed factoring mod 2", &FACTORING);
    (section.group(lengths))
        .quick(100_000)
        .row("bits-div", "Packed division mod 2", &DIVISION)
        .row("bits-gcd", "Packed gcd mod 2", &GCD)
        .modulo(
            "unpacked",
            "Unpacked product",
            &polynomials::MODULAR_PRODUCT,
            &[("2", 2)],
        );
}
