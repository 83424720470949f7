//! Matrices of polynomials, and guessing.

use bezout::guess::{Guesser, Kind};
use bezout::{BigInt, BigRational, Engine, Integers, Poly, PolyMatrix, Result, Ring, Zn};

use super::products::P26;
use super::random::{integers, residues};
use super::{Operation, Random, Row, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::Size;
use crate::wire::{Encode, Wire};

pub fn rows() -> Vec<Row> {
    let mut matrices = Section::slow("polynomial-matrices");
    (matrices
        .group(vec![8, 17, 32, 64])
        .bits(vec![16, 96, 256, 1024]))
    .quick(32 * 96)
    .target(3.0, 3.0)
    .modulo("polymat-mul", "Polynomial matrix product", &PRODUCT, &[P26]);
    (matrices
        .group(vec![8, 17, 32, 64])
        .bits(vec![16, 96, 256, 1024]))
    .quick(32 * 96)
    .grid(|size| size.n * size.volume() <= 64 * 64 * 96)
    .target(3.0, 3.0)
    .modulo(
        "polymat-det",
        "Polynomial matrix determinant",
        &DETERMINANT,
        &[P26],
    );
    let mut guessing = Section::slow("guessing");
    (guessing.group(vec![10]).target(10.0, 10.0)).row(
        "guess-recurrence",
        "A recurrence of unknown shape",
        &RECURRENCE,
    );
    (guessing.group(vec![20]).target(3.0, 3.0)).modulo(
        "guess-algebraic",
        "An algebraic equation",
        &ALGEBRAIC,
        &[P26],
    );
    guessing.group(vec![20]).modulo(
        "guess-shape",
        "An algebraic equation whose shape only the peers know,",
        &UNKNOWN_SHAPE,
        &[P26],
    );
    matrices.rows.extend(guessing.rows);
    matrices.rows
}

/// The entries of a square matrix. The second size is their degree.
fn entries(rng: &mut Random, p: u64, size: Size) -> Vec<Vec<u64>> {
    (0..size.n * size.n)
        .map(|_| residues(rng, p, size.bits + 1))
        .collect()
}

fn matrix(ring: &Zn, entries: Vec<Vec<u64>>) -> PolyMatrix<Zn> {
    let entries = Vec::from_iter(entries.into_iter().map(|f| Poly::new(ring, f)));
    let order = entries.len().isqrt();
    PolyMatrix::new(ring, order, order, &entries).expect("the matrix is square")
}

const PRODUCT: Operation = Operation {
    name: "polymat-mul",
    unit: "Order × degree",
    draw: |_, rng, p, size| Ok((entries(rng, p, size), entries(rng, p, size)).encode()),
    rust: &[(US, |e, p| {
        let ring = &Zn::with_engine(p.modulus, e)?;
        p.timed_with_answer(
            |(a, b)| (matrix(ring, a), matrix(ring, b)),
            |(a, b)| a.try_mul(b),
            |_, product| Ok(product.entries().encode()),
        )
    })],
};

const DETERMINANT: Operation = Operation {
    name: "polymat-det",
    draw: |_, rng, p, size| Ok(entries(rng, p, size).encode()),
    rust: &[(US, |e, p| {
        let ring = &Zn::with_engine(p.modulus, e)?;
        p.timed(|a| matrix(ring, a), |a| a.det())
    })],
    ..PRODUCT
};

/// 50 terms for each order, of a recurrence whose degree is three times its order. Its coefficients
/// have 16 bits. Its polynomials' degrees fall by 3 down to the leading one, 1, so the terms are
/// integers that grow as n!³. Equal degrees would make them several times as long.
fn recurrent_terms(_: &Engine, rng: &mut Random, _: u64, size: Size) -> Result<Wire> {
    let (order, len) = (size.n, 3 * size.n + 1);
    let lower = Vec::from_iter((0..order).map(|i| integers(rng, 16, len - 3 * i)));
    let mut terms = integers(rng, 16, order);
    for n in 0..(49 * order).max((order + 1) * len + 12) {
        let value = |p: &Vec<BigInt>| p.iter().rev().fold(BigInt::ZERO, |sum, c| sum * n + c);
        terms.push(
            lower
                .iter()
                .zip(&terms[n..])
                .map(|(p, a)| value(p) * a)
                .sum(),
        );
    }
    Ok(terms.encode())
}

const RECURRENCE: Operation = Operation {
    name: "guess-recurrence",
    unit: "Order",
    draw: recurrent_terms,
    rust: &[(US, |e, p| {
        let z = Integers::with_engine(e);
        p.timed_with_answer(
            |terms: Vec<BigInt>| Vec::from_iter(terms.into_iter().map(BigRational::from)),
            move |terms| Guesser::new(Kind::Recurrence).over_rationals(&z, terms),
            |_, found| Ok(found.coefficients().encode()),
        )
    })],
};

/// The modulus, and 12 more terms of a root than its dense equation has coefficients.
fn algebraic_terms(engine: &Engine, rng: &mut Random, p: u64, size: Size) -> Result<Wire> {
    let (ring, len) = (&Zn::with_engine(p, engine)?, (size.n + 1).pow(2) + 12);
    let mut rows = Vec::from_iter((0..=size.n).map(|_| residues(rng, p, size.n + 1)));
    rows[0][0] = (rows[1..].iter()).fold(0, |sum, row| ring.sub(&sum, &row[0]));
    let mut y = Poly::new(ring, vec![1]);
    for _ in 0..=len.ilog2() {
        let (mut value, mut slope) = (Poly::zero(ring), Poly::zero(ring));
        for row in rows.iter().rev() {
            slope = slope.mul_range(&y, 0..len)?.try_add(&value)?;
            value = value
                .mul_range(&y, 0..len)?
                .try_add(&Poly::new(ring, row.clone()))?;
        }
        y = y.try_sub(&value.mul_range(&slope.inverse_series(len)?, 0..len)?)?;
    }
    Ok((p, y).encode())
}

fn algebraic(engine: &Engine, problem: &Problem, guesser: Guesser) -> Loaded {
    let ring = Zn::with_engine(problem.modulus, engine)?;
    problem.timed_with_answer(
        |(_, terms): (u64, Vec<u64>)| terms,
        move |terms| guesser.over(&ring, terms),
        |_, found| Ok(found.coefficients().encode()),
    )
}

const ALGEBRAIC: Operation = Operation {
    name: "guess-algebraic",
    unit: "Both degrees",
    draw: algebraic_terms,
    rust: &[(US, |e, p| {
        algebraic(
            e,
            p,
            Guesser::new(Kind::Algebraic).with_orders(p.size..=p.size),
        )
    })],
};

const UNKNOWN_SHAPE: Operation = Operation {
    rust: &[(US, |e, p| algebraic(e, p, Guesser::new(Kind::Algebraic)))],
    ..ALGEBRAIC
};
