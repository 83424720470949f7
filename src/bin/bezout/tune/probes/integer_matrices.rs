//! Square matrices over Z, of order n.

use bezout::{Integers, Matrix, Result};

use crate::tune::probe::{Probe, around, crossover};
use crate::tune::workload::{Inputs, Workload, job};

fn matrix(
    inputs: &mut Inputs,
    [rows, columns]: [usize; 2],
    bits: usize,
) -> Result<Matrix<Integers>> {
    let entries = inputs.integers(rows * columns, bits);
    Matrix::new(&inputs.z, rows, columns, entries)
}

fn product(bits: usize) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (matrix(inputs, [n; 2], bits)?, matrix(inputs, [n; 2], bits)?);
        job(move || a.try_mul(&b))
    })
}

/// Of words too long for doubles, with n terms for each entry of the factors and the result.
fn word_product() -> Workload {
    Box::new(move |inputs, n| product(56)(inputs, 3 * n))
}

fn det(bits: usize) -> Workload {
    Box::new(move |inputs, n| {
        let a = matrix(inputs, [n; 2], bits)?;
        job(move || a.det())
    })
}

/// With entries of n bits for each row.
fn long_det(order: usize) -> Workload {
    Box::new(move |inputs, n| det(n * order)(inputs, order))
}

fn solve(bits: usize) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (matrix(inputs, [n; 2], bits)?, matrix(inputs, [n, 1], bits)?);
        job(move || a.solve(&b))
    })
}

fn charpoly(bits: usize) -> Workload {
    Box::new(move |inputs, n| {
        let a = matrix(inputs, [n; 2], bits)?;
        job(move || a.charpoly())
    })
}

pub fn probes() -> Vec<Probe> {
    let key = |name| format!("integer_matrix.{name}");
    let cost = |name| {
        around(&key(name), &[4, 10, 24], product(100))
            .also(product(400))
            .also(product(1500))
    };
    vec![
        crossover(&key("word_terms"), 3..=80, word_product()),
        crossover(&key("double_words"), 4..=31, det(1)).also(det(4)),
        cost("word_product"),
        cost("digit_product"),
        crossover(&key("modular"), 2..=16, det(32)).also(det(500)),
        crossover(&key("long_entries"), 200..=16_000, long_det(6))
            .also(long_det(12))
            .slow(),
        crossover(&key("own_elimination"), 16..=200, det(32)).without(&key("divisor")),
        crossover(&key("lifting"), 6..=120, solve(8)).also(solve(100)),
        crossover(&key("divisor"), 10..=160, det(8))
            .also(det(100))
            .slow(),
        crossover(&key("giant_steps"), 12..=160, charpoly(32)).slow(),
    ]
}
