//! Polynomials and matrices modulo 2.

use super::{matrices, polynomials, products};
use crate::tune::probe::{Probe, around, crossover};
use crate::tune::workload::{Workload, job};

/// Of n words.
fn product() -> Workload {
    Box::new(|inputs, n| {
        let [a, b] = [64 * n; 2].map(|len| inputs.binary_poly(len));
        job(move || &a * &b)
    })
}

fn gcd() -> Workload {
    Box::new(|inputs, n| {
        let [a, b] = [n + 1, n].map(|len| inputs.binary_poly(len));
        job(move || a.gcd(&b))
    })
}

fn factor() -> Workload {
    Box::new(|inputs, n| {
        let f = inputs.binary_poly(n + 1);
        job(move || f.factor())
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        crossover("binary.pack", 3..=100, products::product(2)).also(polynomials::gcd(2)),
        crossover("binary.pack_matrix", 2..=40, matrices::product(2)).also(matrices::det(2)),
        crossover("binary.toom", 24..=1500, product()).without("binary.fft"),
        crossover("binary.fft", 300..=12_000, product()),
        around("binary.half_gcd", &[30_000, 70_000], gcd()).with("binary.gcd", 10_000),
        around("binary.gcd", &[6000, 15_000, 35_000, 80_000], gcd()),
        around("binary.composition", &[1000, 1500, 2200, 3300], factor()).slow(),
    ]
}
