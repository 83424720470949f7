//! Resultants over Z, in one variable and in two.

use bezout::{BigInt, Bivariate, Integers, Poly, Result, Ring, Zn};

use super::polynomials::binary;
use super::products::P26;
use super::random::{integers, residues};
use super::{Operation, Random, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::{Size, ladder};
use crate::wire::{Decode, Encode};

pub fn add_rows(section: &mut Section) {
    (section.group(ladder(10, 1000)).bits(vec![64]))
        .quick(400 * 64)
        .target(4.0, 8.0)
        .row("zx-resultant", "Resultant over Z", &RESULTANT)
        .row("zx-discriminant", "Discriminant over Z", &DISCRIMINANT)
        .row("zx-xgcd", "Extended gcd over Z", &COFACTORS);
    (section.group(vec![10, 33, 100]).bits(vec![5000]))
        .quick(40 * 5000)
        .target(3.0, 5.0)
        .row(
            "zx-long-resultant",
            "Resultant with long coefficients",
            &RESULTANT,
        );
    (section.group(vec![10, 17, 32, 60]).quick(20))
        .target(10.0, 10.0)
        .row(
            "xy-resultant-z",
            "Resultant in two variables over Z",
            &BIVARIATE,
        )
        .modulo(
            "xy-resultant",
            "Resultant in two variables",
            &MODULAR_BIVARIATE,
            &[P26],
        );
}

fn operand(rng: &mut Random, size: Size) -> Vec<BigInt> {
    integers(rng, size.bits, size.n + 1)
}

const RESULTANT: Operation = Operation {
    name: "zx-resultant",
    unit: "Degree × bits",
    draw: |_, rng, _, size| Ok((operand(rng, size), operand(rng, size)).encode()),
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, |a, b| a.resultant(b))
    })],
};

const DISCRIMINANT: Operation = Operation {
    name: "zx-discriminant",
    draw: |_, rng, _, size| Ok(operand(rng, size).encode()),
    rust: &[(US, |e, p| {
        p.timed(
            |f| Poly::new(&Integers::with_engine(e), f),
            |f| f.discriminant(),
        )
    })],
    ..RESULTANT
};

/// The resultant r, and the u and v of least degree with ua + vb = r.
const COFACTORS: Operation = Operation {
    name: "zx-xgcd",
    rust: &[(US, |e, p| {
        binary(&Integers::with_engine(e), p, |a, b| {
            a.resultant_with_cofactors(b).map(|(r, u, v)| (r, (u, v)))
        })
    })],
    ..RESULTANT
};

/// The bits of a coefficient in two variables over Z.
const BIVARIATE_BITS: usize = 8;

/// Two dense polynomials of one total degree, each as its coefficients in y.
fn triangles<T>(
    degree: usize,
    mut draw: impl FnMut(usize) -> Vec<T>,
) -> (Vec<Vec<T>>, Vec<Vec<T>>) {
    let mut triangle = || (1..=degree + 1).rev().map(&mut draw).collect();
    (triangle(), triangle())
}

fn eliminate<R: Ring<Elem: Decode + Encode> + 'static>(
    ring: &R,
    problem: &Problem,
    call: impl Fn(&Bivariate<R>, &Bivariate<R>) -> Result<Poly<R>> + 'static,
) -> Loaded {
    let prepare = |(a, b)| (Bivariate::new(ring, a), Bivariate::new(ring, b));
    problem.timed(prepare, move |(a, b)| call(a, b))
}

const BIVARIATE: Operation = Operation {
    name: "xy-resultant",
    unit: "Total degree",
    draw: |_, rng, _, size| Ok(triangles(size.n, |len| integers(rng, BIVARIATE_BITS, len)).encode()),
    rust: &[(US, |e, p| {
        eliminate(&Integers::with_engine(e), p, Bivariate::resultant)
    })],
};

const MODULAR_BIVARIATE: Operation = Operation {
    name: "xy-mod-resultant",
    unit: "Total degree",
    draw: |_, rng, p, size| Ok(triangles(size.n, |len| residues(rng, p, len)).encode()),
    rust: &[(US, |e, p| {
        eliminate(&Zn::with_engine(p.modulus, e)?, p, Bivariate::resultant)
    })],
};
