//! Sparse and structured matrices of order n, modulo a word.

use bezout::sparse::Wiedemann;
use bezout::structured::{BlackBox, ToeplitzLike};
use bezout::{Matrix, Result, SparseMatrix, Zn};

use super::P26;
use crate::tune::probe::{Probe, among, around, threaded};
use crate::tune::workload::{Inputs, Workload, job};

/// A diagonal, and `count` more entries in each row.
fn scattered(inputs: &mut Inputs, n: usize, count: usize) -> Result<SparseMatrix<Zn>> {
    let columns = inputs.residues(n as u64, n * count).into_iter();
    let places = (columns.enumerate()).map(|(at, j)| (at / count, j as usize));
    let places = places.chain((0..n).map(|i| (i, i)));
    let entries = places.zip(inputs.residues(P26, n * (count + 1)));
    SparseMatrix::new(
        &inputs.ring(P26)?,
        n,
        n,
        entries.map(|((i, j), c)| (i, j, c)),
    )
}

fn det(count: usize) -> Workload {
    Box::new(move |inputs, n| {
        let a = scattered(inputs, n, count)?;
        job(move || a.det())
    })
}

fn wiedemann(count: usize) -> Workload {
    Box::new(move |inputs, n| {
        let a = scattered(inputs, n, count)?;
        job(move || Wiedemann::new(&a)?.det())
    })
}

fn toeplitz_like() -> Workload {
    Box::new(|inputs, n| {
        let ring = inputs.ring(P26)?;
        let [g, h] = [(); 2].map(|()| Matrix::new(&ring, n, 4, inputs.residues(P26, 4 * n)));
        let a = ToeplitzLike::new(&g?, &h?)?;
        let right = Matrix::new(&ring, a.rows(), 1, inputs.residues(P26, n))?;
        job(move || a.solve(&right))
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        around("sparse.elimination", &[500], det(3)).without("sparse.wiedemann"),
        among(
            "sparse.wide_block",
            &[1000, 2000, 8000],
            &[1500],
            wiedemann(9),
        ),
        around("sparse.wiedemann", &[900, 1300], det(9)),
        among(
            "sparse.dense_block",
            &[32, 64, 128, 256],
            &[1000],
            toeplitz_like(),
        ),
        threaded("sparse.parallel", &[1000], wiedemann(100)),
    ]
}
