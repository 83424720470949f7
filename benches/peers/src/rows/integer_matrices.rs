//! The rows of the section "Matrices" over Z.

use bezout::{BigInt, Engine, Integers, Result};

use super::matrices::{Entries, binary, unary};
use super::random::integers;
use super::{Operation, Random, Section, US};
use crate::sizes::{Size, ladder};
use crate::wire::{Encode, Wire};

pub fn add_rows(section: &mut Section) {
    (section.group(ladder(16, 500)).bits(ladder(32, 1000)))
        .quick(20_000)
        .target(1.5, 3.0)
        .row("zmat-mul", "Matrix product over Z", &PRODUCT);
    (section.group(ladder(10, 700)).bits(ladder(8, 1000)))
        .grid(|size| size.n * size.volume() <= 17_000_000)
        .quick(5000)
        .target(3.0, 5.0)
        .row("zmat-det", "Determinant over Z", &DETERMINANT)
        .row("zmat-solve", "Solving over Z", &SOLVE);
    (section.group(ladder(10, 250)).bits(vec![32]).quick(3000))
        .target(3.0, 5.0)
        .row(
            "zmat-charpoly",
            "Characteristic polynomial over Z",
            &CHARPOLY,
        );
    (section.group(ladder(20, 200)).bits(vec![16]).quick(1100))
        .target(1.5, 2.0)
        .row("zmat-hnf", "Hermite form", &HERMITE)
        .row("zmat-snf", "Smith form", &SMITH);
}

/// A matrix with the size's order as its number of rows.
fn dense(rng: &mut Random, size: Size, columns: usize) -> Entries<BigInt> {
    (columns as u64, integers(rng, size.bits, size.n * columns))
}

fn one_square(_: &Engine, rng: &mut Random, _: u64, size: Size) -> Result<Wire> {
    Ok(dense(rng, size, size.n).encode())
}

const PRODUCT: Operation = Operation {
    name: "zmat-mul",
    unit: "Order × bits",
    draw: |_, rng, _, size| Ok((dense(rng, size, size.n), dense(rng, size, size.n)).encode()),
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, |a, b| a.try_mul(b))
    })],
};

const DETERMINANT: Operation = Operation {
    name: "zmat-det",
    draw: one_square,
    rust: &[(US, |e, p| unary(&Integers::with_engine(e), p, |a| a.det()))],
    ..PRODUCT
};

const SOLVE: Operation = Operation {
    name: "zmat-solve",
    draw: |_, rng, _, size| Ok((dense(rng, size, size.n), dense(rng, size, 1)).encode()),
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, |a, b| {
            Ok(a.solve(b)?.into_parts())
        })
    })],
    ..PRODUCT
};

const CHARPOLY: Operation = Operation {
    name: "zmat-charpoly",
    rust: &[(US, |e, p| {
        unary(&Integers::with_engine(e), p, |a| a.charpoly())
    })],
    ..DETERMINANT
};

const HERMITE: Operation = Operation {
    name: "zmat-hnf",
    rust: &[(US, |e, p| unary(&Integers::with_engine(e), p, |a| a.hnf()))],
    ..DETERMINANT
};

const SMITH: Operation = Operation {
    name: "zmat-snf",
    rust: &[(US, |e, p| unary(&Integers::with_engine(e), p, |a| a.snf()))],
    ..DETERMINANT
};
