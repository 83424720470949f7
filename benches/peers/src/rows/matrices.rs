//! The section "Matrices", and its rows modulo a prime.

use bezout::{Engine, Matrix, Result, Ring, Zn};
use rand::RngExt;

use super::products::{P26, P50, P60};
use super::{Operation, Random, Row, Section, US};
use crate::contestant::{Loaded, Problem};
use crate::sizes::{Size, ladder};
use crate::wire::{Decode, Encode, Wire};

pub fn rows() -> Vec<Row> {
    let mut section = Section::slow("matrices");
    (section.group(ladder(16, 3000)).quick(800))
        .target(1.0, 1.2)
        .modulo("mat-mul", "Matrix product", &PRODUCT, &[("65521", 65521)]);
    (section.group(ladder(16, 2000)).quick(800))
        .target(1.5, 4.0)
        .modulo("mat-mul", "Matrix product", &PRODUCT, &[P26, P50, P60]);
    (section.group(ladder(16, 3000)).quick(800))
        .target(1.5, 2.5)
        .modulo("mat-det", "Determinant", &DETERMINANT, &[P26, P60])
        .modulo("mat-inverse", "Inverse", &INVERSE, &[P26, P60])
        .modulo("mat-rank", "Rank", &RANK, &[P26, P60]);
    (section.group(ladder(30, 1500)).quick(600))
        .target(3.0, 5.0)
        .modulo(
            "mat-charpoly",
            "Characteristic polynomial",
            &CHARPOLY,
            &[P26],
        );
    super::integer_matrices::add_rows(&mut section);
    let two = [("2", 2)];
    (section.group(ladder(16, 3000)).quick(800))
        .modulo("mat-mul", "Matrix product", &PRODUCT, &two)
        .modulo("mat-rank", "Rank", &RANK, &two)
        .modulo("mat-inverse", "Inverse", &BINARY_INVERSE, &two);
    section.rows
}

/// A matrix as it is encoded: the number of columns, and the entries row by row.
pub type Entries<T> = (u64, Vec<T>);

pub fn matrix<R: Ring>(ring: &R, (columns, entries): Entries<R::Elem>) -> Matrix<R> {
    let columns = columns as usize;
    Matrix::new(ring, entries.len() / columns, columns, entries).expect("the rows are whole")
}

pub fn unary<R: Ring<Elem: Decode> + 'static, T: Encode + 'static>(
    ring: &R,
    problem: &Problem,
    call: impl Fn(&Matrix<R>) -> Result<T> + 'static,
) -> Loaded {
    problem.timed(|a| matrix(ring, a), move |a| call(a))
}

pub fn binary<R: Ring<Elem: Decode> + 'static, T: Encode + 'static>(
    ring: &R,
    problem: &Problem,
    call: impl Fn(&Matrix<R>, &Matrix<R>) -> Result<T> + 'static,
) -> Loaded {
    let prepare = |(a, b)| (matrix(ring, a), matrix(ring, b));
    problem.timed(prepare, move |(a, b)| call(a, b))
}

fn square(rng: &mut Random, p: u64, n: usize) -> Entries<u64> {
    (
        n as u64,
        (0..n * n).map(|_| rng.random_range(0..p)).collect(),
    )
}

fn one_square(_: &Engine, rng: &mut Random, p: u64, size: Size) -> Result<Wire> {
    Ok(square(rng, p, size.n).encode())
}

const PRODUCT: Operation = Operation {
    name: "mat-mul",
    unit: "Order",
    draw: |_, rng, p, size| Ok((square(rng, p, size.n), square(rng, p, size.n)).encode()),
    rust: &[(US, |e, p| {
        binary(&Zn::with_engine(p.modulus, e)?, p, |a, b| a.try_mul(b))
    })],
};

const DETERMINANT: Operation = Operation {
    name: "mat-det",
    unit: "Order",
    draw: one_square,
    rust: &[(US, |e, p| {
        unary(&Zn::with_engine(p.modulus, e)?, p, |a| a.det())
    })],
};

const INVERSE: Operation = Operation {
    name: "mat-inverse",
    rust: &[(US, |e, p| {
        unary(&Zn::with_engine(p.modulus, e)?, p, |a| a.inverse())
    })],
    ..DETERMINANT
};

const RANK: Operation = Operation {
    name: "mat-rank",
    rust: &[(US, |e, p| {
        unary(&Zn::with_engine(p.modulus, e)?, p, |a| Ok(a.rank()? as u64))
    })],
    ..DETERMINANT
};

const CHARPOLY: Operation = Operation {
    name: "mat-charpoly",
    rust: &[(US, |e, p| {
        unary(&Zn::with_engine(p.modulus, e)?, p, |a| a.charpoly())
    })],
    ..DETERMINANT
};

/// Most matrices modulo 2 are singular, so those are drawn again.
const BINARY_INVERSE: Operation = Operation {
    draw: |engine, rng, p, size| loop {
        let a = matrix(&Zn::with_engine(p, engine)?, square(rng, p, size.n));
        if a.det()? != 0 {
            return Ok(a.encode());
        }
    },
    ..INVERSE
};
