//! A probe for every cutoff. A new cutoff needs a line here, after those that its workload rests on.
//!
//! A cutoff that gives time for memory is tried only below its built-in value: timing alone would
//! raise it without end.

mod binary;
mod extension;
mod integer_matrices;
mod integer_polynomials;
mod integers;
mod matrices;
mod plane;
mod poly_matrices;
mod polynomials;
mod primes;
mod products;
mod residues;
mod sequences;
mod series;
mod sparse;

use super::probe::Probe;

/// A Fourier prime below 2^30, and one below 2^50.
const F30: u64 = 998_244_353;
const F50: u64 = 1_125_899_904_679_937;
/// Primes with no transforms of their own.
const P16: u64 = 65521;
const P26: u64 = 67_108_879;
const P50: u64 = (1 << 50) - 27;
const P60: u64 = (1 << 60) - 93;

/// The classes of modulus, as the keys name them.
const WIDTHS: [(&str, u64); 3] = [("narrow", P26), ("medium", P50), ("wide", P60)];
const CLASSES: [(&str, u64); 4] = [("one_prime", F30), WIDTHS[0], WIDTHS[1], WIDTHS[2]];

/// From the bottom up, and then those of threads.
pub fn all() -> Vec<Probe> {
    let layers = [
        products::probes(),
        binary::probes(),
        integers::probes(),
        primes::probes(),
        integer_polynomials::products(),
        matrices::probes(),
        polynomials::probes(),
        polynomials::factoring(),
        poly_matrices::probes(),
        extension::probes(),
        plane::probes(),
        integer_matrices::probes(),
        sparse::probes(),
        integer_polynomials::probes(),
        residues::probes(),
        sequences::probes(),
        series::probes(),
    ];
    let mut all: Vec<_> = layers.into_iter().flatten().collect();
    all.sort_by_key(|probe| probe.is_threaded);
    all
}
