//! Matrices of polynomials modulo a word.

use bezout::{PolyMatrix, Result, Zn};

use super::P26;
use crate::tune::probe::{Probe, around, crossover};
use crate::tune::workload::{Inputs, Workload, job};

fn matrix(inputs: &mut Inputs, [rows, columns, len]: [usize; 3]) -> Result<PolyMatrix<Zn>> {
    let coefficients = inputs.residues(P26, rows * columns * len);
    PolyMatrix::from_coefficients(&inputs.ring(P26)?, rows, columns, coefficients)
}

/// Of this order, by their length.
fn product(order: usize) -> Workload {
    Box::new(move |inputs, len| {
        let shape = [order, order, len];
        let (a, b) = (matrix(inputs, shape)?, matrix(inputs, shape)?);
        job(move || a.try_mul(&b))
    })
}

/// Of this shape, by the number of conditions.
fn basis(rows: usize, columns: usize) -> Workload {
    Box::new(move |inputs, conditions| {
        let order = conditions / columns;
        let (f, shift) = (matrix(inputs, [rows, columns, order])?, vec![0; rows]);
        job(move || f.approximant_basis(order, &shift))
    })
}

/// By the degree of the determinant.
fn det(order: usize) -> Workload {
    Box::new(move |inputs, degree| {
        let a = matrix(inputs, [order, order, degree / order + 1])?;
        job(move || a.det())
    })
}

/// By the number of digits, which is twice the order.
fn solve(degree: usize) -> Workload {
    Box::new(move |inputs, digits| {
        let a = matrix(inputs, [digits / 2, digits / 2, degree + 1])?;
        let b = matrix(inputs, [digits / 2, 1, degree])?;
        job(move || a.solve(&b))
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        around("poly_matrix.entry_cost", &[3, 6, 12], product(12)),
        around("poly_matrix.level_cost", &[50, 100, 200], product(12)),
        around("poly_matrix.stream_cost", &[250], product(6)).also(product(12)),
        around("poly_matrix.basis", &[600], basis(8, 1)).also(basis(8, 4)),
        crossover("poly_matrix.kernel_det", 128..=2000, det(32)).in_units(|degree| degree / 2),
        crossover("poly_matrix.high_order", 32..=256, solve(2)),
    ]
}
