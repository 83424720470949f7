//! Division, Euclid's algorithm, evaluation and interpolation modulo a prime.

use std::collections::HashSet;

use bezout::{Engine, Poly, Result, Zn};
use rand::RngExt;

use super::polynomials::binary;
use super::products::{F, P26, P60};
use super::random::residues;
use super::{Operation, Random, Section, US};
use crate::sizes::{Size, ladder};
use crate::wire::{Encode, Wire};

fn two_vectors(_: &Engine, rng: &mut Random, p: u64, size: Size) -> Result<Wire> {
    Ok((residues(rng, p, size.n), residues(rng, p, size.n)).encode())
}

const DIVISION: Operation = Operation {
    name: "mod-divrem",
    unit: "Length of the divisor",
    draw: |_, rng, p, size| Ok((residues(rng, p, 2 * size.n), residues(rng, p, size.n)).encode()),
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, Poly::<Zn>::div_rem)
    })],
};

const GCD: Operation = Operation {
    name: "mod-gcd",
    unit: "Length",
    draw: two_vectors,
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, Poly::<Zn>::gcd)
    })],
};

const XGCD: Operation = Operation {
    name: "mod-xgcd",
    unit: "Length",
    draw: two_vectors,
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, |a, b| {
            a.xgcd(b).map(|(g, s, t)| (g, (s, t)))
        })
    })],
};

const RESULTANT: Operation = Operation {
    name: "mod-resultant",
    unit: "Length",
    draw: two_vectors,
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, Poly::<Zn>::resultant)
    })],
};

const EVALUATION: Operation = Operation {
    name: "mod-eval",
    unit: "Length and points",
    draw: two_vectors,
    rust: &[(US, |e, p| {
        let ring = Zn::with_engine(p.modulus, e)?;
        let prepare = |(f, points): (Vec<u64>, Vec<u64>)| (Poly::new(&ring, f), points);
        p.timed(prepare, |(f, points)| Ok(f.evaluate_many(points)))
    })],
};

const INTERPOLATION: Operation = Operation {
    name: "mod-interpolate",
    unit: "Points",
    draw: |_, rng, p, size| {
        let mut seen = HashSet::new();
        let all = std::iter::repeat_with(|| rng.random_range(0..p));
        let points: Vec<_> = all.filter(|&x| seen.insert(x)).take(size.n).collect();
        Ok((points, residues(rng, p, size.n)).encode())
    },
    rust: &[(US, |e, p| {
        let ring = Zn::with_engine(p.modulus, e)?;
        p.timed(
            |both: (Vec<u64>, Vec<u64>)| both,
            move |(points, values)| Poly::interpolate(&ring, points, values),
        )
    })],
};

pub fn add_rows(section: &mut Section) {
    let moduli = [F, P26, P60];
    (section.group(ladder(16, 1_000_000)).quick(100_000))
        .target(2.0, 3.0)
        .modulo("divrem", "Division", &DIVISION, &moduli);
    for (name, title, operation) in [
        ("gcd", "Gcd", &GCD),
        ("xgcd", "Extended gcd", &XGCD),
        ("resultant", "Resultant", &RESULTANT),
    ] {
        (section.group(ladder(16, 300_000)).quick(5000))
            .target(2.0, 3.0)
            .modulo(name, title, operation, &moduli);
    }
    for (name, title, operation) in [
        ("eval", "Multipoint evaluation", &EVALUATION),
        ("interpolate", "Interpolation", &INTERPOLATION),
    ] {
        (section.group(ladder(64, 300_000)).quick(5000))
            .target(3.0, 5.0)
            .modulo(name, title, operation, &moduli);
    }
}
