//! Factoring in two variables modulo a prime.

use bezout::{Bivariate, Engine, Result, Zn};

use super::products::P26;
use super::random::residues;
use super::{Operation, Random, Section, US};
use crate::wire::{Encode, Wire};

pub fn add_rows(section: &mut Section) {
    let title = |what| format!("Factoring in two variables, {what},");
    (section.group(vec![20, 33, 64, 129, 200]).quick(64))
        .target(2.0, 3.0)
        .modulo("xy-factor-two", &title("two factors"), &TWO, &[P26])
        .modulo("xy-factor-ten", &title("ten factors"), &TEN, &[P26])
        .modulo("xy-factor-one", &title("irreducible"), &ONE, &[P26])
        .modulo("xy-factor-square", &title("f² · g"), &SQUARE, &[P26]);
}

/// The coefficients in y, each as its coefficients in x.
fn rows(f: &Bivariate<Zn>) -> Vec<Vec<u64>> {
    let rows = f.coefficients().iter();
    rows.map(|row| row.coefficients().to_vec()).collect()
}

/// A product of powers of dense polynomials, whose total degrees are about equal.
fn product(engine: &Engine, rng: &mut Random, p: u64, n: usize, powers: &[u64]) -> Result<Wire> {
    let ring = Zn::with_engine(p, engine)?;
    let (mut all, mut left) = (Bivariate::new(&ring, vec![vec![1]]), n);
    for (i, &exponent) in powers.iter().enumerate() {
        let degree = left / powers[i..].iter().sum::<u64>() as usize;
        let triangle = (1..=degree + 1).rev().map(|len| residues(rng, p, len));
        all = all.try_mul(&Bivariate::new(&ring, triangle.collect()).pow(exponent)?)?;
        left -= degree * exponent as usize;
    }
    Ok(rows(&all).encode())
}

const TWO: Operation = Operation {
    name: "xy-mod-factor",
    unit: "Total degree",
    draw: |engine, rng, p, size| product(engine, rng, p, size.n, &[1; 2]),
    rust: &[(US, |engine, problem| {
        let ring = Zn::with_engine(problem.modulus, engine)?;
        problem.timed_with_answer(
            |f| Bivariate::new(&ring, f),
            |f| f.factor(),
            |_, found| {
                let entry = |(f, e): &(Bivariate<Zn>, usize)| (rows(f).encode(), *e as u64);
                let mut factors: Vec<_> = found.factors().iter().map(entry).collect();
                factors.sort();
                Ok(factors.encode())
            },
        )
    })],
};

const TEN: Operation = Operation {
    draw: |engine, rng, p, size| product(engine, rng, p, size.n, &[1; 10]),
    ..TWO
};

const ONE: Operation = Operation {
    draw: |engine, rng, p, size| product(engine, rng, p, size.n, &[1]),
    ..TWO
};

const SQUARE: Operation = Operation {
    draw: |engine, rng, p, size| product(engine, rng, p, size.n, &[2, 1]),
    ..TWO
};
