//! Polynomials modulo a prime of several words. Each input begins with the prime.

use bezout::{BigInt, BigResidue, BigZn, Engine, Poly, Result};

use super::random::positive;
use super::{Operation, Random, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::{Size, ladder};
use crate::wire::{Decode, Encode, Wire};

pub fn add_rows(section: &mut Section) {
    (section.group(ladder(16, 100_000)).quick(5000))
        .target(1.5, 2.5)
        .row(
            "mul-p255",
            "Product mod P255",
            &const { product::<255, 19>() },
        )
        .row(
            "mul-p1024",
            "Product mod 2^1024 - 105",
            &const { product::<1024, 105>() },
        );
    (section.group(ladder(16, 100_000)).quick(1100))
        .target(1.5, 2.5)
        .row("gcd-p255", "Gcd mod P255", &const { gcd::<255, 19>() })
        .row(
            "gcd-p1024",
            "Gcd mod 2^1024 - 105",
            &const { gcd::<1024, 105>() },
        );
    (section.group(ladder(30, 1000)).quick(200))
        .target(1.5, 2.5)
        .row("factor-p255", "Factoring mod P255", &FACTORING);
}

impl Encode for BigResidue {
    fn write(&self, out: &mut Wire) {
        BigInt::from(self).write(out);
    }
}

fn residues(rng: &mut Random, p: &BigInt, len: usize) -> Vec<BigInt> {
    (0..len)
        .map(|_| positive(rng, p.bits() as usize + 64) % p)
        .collect()
}

/// Modulo 2^`BITS` - `LESS`. No contestant makes use of that form.
fn two_polynomials<const BITS: u32, const LESS: u32>(
    _: &Engine,
    rng: &mut Random,
    _: u64,
    size: Size,
) -> Result<Wire> {
    let p = (BigInt::ONE << BITS) - LESS;
    let pair = (residues(rng, &p, size.n), residues(rng, &p, size.n));
    Ok((p, pair).encode())
}

fn ring(engine: &Engine, problem: &Problem) -> Result<BigZn> {
    BigZn::with_engine(&BigInt::read(&mut &problem.inputs[0][..]), engine)
}

fn polynomial(ring: &BigZn, coefficients: Vec<BigInt>) -> Poly<BigZn> {
    Poly::new(
        ring,
        coefficients.iter().map(|c| c.magnitude().into()).collect(),
    )
}

fn binary(
    engine: &Engine,
    problem: &Problem,
    method: fn(&Poly<BigZn>, &Poly<BigZn>) -> Result<Poly<BigZn>>,
) -> Loaded {
    let ring = ring(engine, problem)?;
    let prepare = |(_, (a, b)): (BigInt, _)| [a, b].map(|f| polynomial(&ring, f));
    problem.timed(prepare, move |[a, b]| method(a, b))
}

const fn product<const BITS: u32, const LESS: u32>() -> Operation {
    Operation {
        name: "long-mul",
        unit: "Length",
        draw: two_polynomials::<BITS, LESS>,
        rust: &[(US, |engine, problem| binary(engine, problem, Poly::try_mul))],
    }
}

const fn gcd<const BITS: u32, const LESS: u32>() -> Operation {
    Operation {
        name: "long-gcd",
        unit: "Length",
        draw: two_polynomials::<BITS, LESS>,
        rust: &[(US, |engine, problem| {
            binary(engine, problem, Poly::<BigZn>::gcd)
        })],
    }
}

const FACTORING: Operation = Operation {
    name: "long-factor",
    unit: "Degree",
    draw: |_, rng, _, size| {
        let p = (BigInt::ONE << 255) - 19;
        let monic = [residues(rng, &p, size.n), vec![BigInt::ONE]].concat();
        Ok((p, monic).encode())
    },
    rust: &[(US, |engine, problem| {
        let ring = ring(engine, problem)?;
        problem.timed_with_answer(
            |(_, f): (BigInt, _)| polynomial(&ring, f),
            |f| f.factor(),
            |_, found| {
                let entry = |(f, e): &(Poly<BigZn>, usize)| [f.encode(), vec![*e as u64]].concat();
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok([vec![factors.len() as u64], factors.concat()].concat())
            },
        )
    })],
};
