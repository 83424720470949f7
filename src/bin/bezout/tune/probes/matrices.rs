//! Square matrices of order n, modulo a word.

use super::{P16, P26, P50, P60, WIDTHS};
use crate::tune::probe::{Probe, among, around, crossover, threaded};
use crate::tune::workload::{Workload, job};

pub fn product(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (inputs.matrix(p, n)?, inputs.matrix(p, n)?);
        job(move || a.try_mul(&b))
    })
}

pub fn det(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let a = inputs.matrix(p, n)?;
        job(move || a.det())
    })
}

fn inverse(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let a = inputs.matrix(p, n)?;
        job(move || a.inverse())
    })
}

fn charpoly(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let a = inputs.matrix(p, n)?;
        job(move || a.charpoly())
    })
}

pub fn probes() -> Vec<Probe> {
    let mut all = vec![
        crossover("matrix.short_planes", 4..=200, product(P16)).without("matrix.short_strassen"),
        crossover("matrix.narrow_planes", 4..=250, product(P26)).without("matrix.narrow_strassen"),
        crossover("matrix.medium_planes", 4..=200, product(P50)).without("matrix.medium_strassen"),
        crossover("matrix.wide_planes", 4..=300, product(P60)).without("matrix.wide_strassen"),
    ];
    for (width, p) in [("short", P16)].into_iter().chain(WIDTHS) {
        all.push(crossover(&format!("matrix.{width}_strassen"), 32..=3000, product(p)).slow());
    }
    all.extend([
        among(
            "matrix.narrow_recursion",
            &[48, 80, 112, 160],
            &[60, 100, 140, 250],
            det(P26),
        )
        .also(inverse(P26)),
        around("matrix.krylov_rows", &[30, 70, 150], charpoly(P26)),
        crossover("matrix.krylov", 3..=64, charpoly(P26)).also(charpoly(P60)),
        threaded("matrix.parallel", &[64, 100, 150, 220], product(P26)).also(det(P60)),
    ]);
    all
}
