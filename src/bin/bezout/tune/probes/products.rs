//! Products modulo a word.

use super::polynomials::division;
use super::{F30, P26, P60, WIDTHS};
use crate::tune::probe::{Probe, among, crossover, threaded};
use crate::tune::workload::{Workload, job};

/// Of two polynomials of length n.
pub fn product(p: u64) -> Workload {
    lopsided(p, 1)
}

/// Of lengths n · k and n / k.
fn lopsided(p: u64, k: usize) -> Workload {
    Box::new(move |inputs, n| {
        let (a, b) = (inputs.poly(p, n * k)?, inputs.poly(p, n.div_ceil(k))?);
        job(move || a.try_mul(&b))
    })
}

pub fn probes() -> Vec<Probe> {
    let schoolbook = |probe: Probe| probe.without("product.subquadratic");
    let beyond = |probe: Probe| probe.with("product.subquadratic", 0);
    let mut all = Vec::new();
    for (width, p) in WIDTHS {
        let key = |name| format!("product.{width}_{name}");
        all.extend([
            schoolbook(crossover(&key("vectors"), 2..=48, product(p)))
                .also(lopsided(p, 2))
                .in_units(|n| n * n)
                .with(&key("loops"), 0),
            crossover(&key("loops"), 2..=8, product(p)),
            beyond(crossover(&key("karatsuba"), 16..=1500, product(p))).without(&key("transform")),
            beyond(crossover(&key("transform"), 16..=3000, product(p))),
        ]);
    }
    let past_powers = [72, 88, 140, 160, 280, 320, 550, 600];
    all.extend([
        beyond(crossover(
            "product.one_prime_transform",
            12..=1000,
            product(F30),
        )),
        schoolbook(crossover("product.packed", 9..=128, product(17))),
        crossover("product.packed_pairs", 32..=2000, product(3))
            .with("product.packed_transform", 1),
        crossover("product.packed_transform", 32..=2000, product(17)),
        among(
            "product.subquadratic",
            &[12, 24, 40],
            &[14, 20, 28, 36],
            product(F30),
        )
        .also(product(P26))
        .also(product(P60)),
        among(
            "product.overhang",
            &[8, 16, 32, 64, 128],
            &past_powers,
            product(F30),
        )
        .also(product(P60))
        .also(division(F30)),
        threaded("product.parallel", &[4000, 16_000, 64_000], product(F30)).also(product(P60)),
    ]);
    all
}
