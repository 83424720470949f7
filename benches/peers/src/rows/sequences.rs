//! Far-off terms of recurrences, and factorials.

use bezout::sequence::LinearSequence;
use bezout::{BigInt, Integers, Poly, Zn};

use super::products::{F, P60};
use super::random::residues;
use super::{Operation, Section, US};
use crate::sizes::ladder;
use crate::wire::Encode;

/// The input is a monic characteristic polynomial, the first terms, and the index.
const TERM: Operation = Operation {
    name: "far-term",
    unit: "Order",
    draw: |_, rng, p, size| {
        let characteristic = [residues(rng, p, size.n), vec![1]].concat();
        Ok(((characteristic, residues(rng, p, size.n)), 10u64.pow(18)).encode())
    },
    rust: &[(US, |e, p| {
        let ring = Zn::with_engine(p.modulus, e)?;
        let prepare = |((c, initial), n): ((_, Vec<u64>), u64)| {
            (Poly::new(&ring, c), initial, BigInt::from(n))
        };
        p.timed(prepare, |(c, initial, n)| {
            LinearSequence::new(c, initial)?.term(n)
        })
    })],
};

const FACTORIAL: Operation = Operation {
    name: "factorial",
    unit: "N",
    draw: |_, _, _, size| Ok((size.n as u64).encode()),
    rust: &[(US, |e, p| {
        let z = Integers::with_engine(e);
        p.timed(<BigInt as From<u64>>::from, move |n| z.factorial(n))
    })],
};

const MODULAR_FACTORIAL: Operation = Operation {
    name: "mod-factorial",
    rust: &[(US, |e, p| {
        let ring = Zn::with_engine(p.modulus, e)?;
        p.timed(<BigInt as From<u64>>::from, move |n| ring.factorial(n))
    })],
    ..FACTORIAL
};

pub fn add_rows(section: &mut Section) {
    (section.group(ladder(10, 100_000)))
        .quick(10_000)
        .target(3.0, 4.0)
        .modulo("term", "Term 10^18 of a recurrence", &TERM, &[F]);
    (section.group(ladder(100_000, 20_000_000)))
        .quick(2_500_000)
        .target(1.1, 1.5)
        .row("exact-factorial", "Factorial", &FACTORIAL);
    (section.group(ladder(100_000_000, 1_000_000_000_000)))
        .quick(10_000_000_000)
        .target(5.0, 8.0)
        .modulo("factorial", "Factorial", &MODULAR_FACTORIAL, &[P60]);
}
