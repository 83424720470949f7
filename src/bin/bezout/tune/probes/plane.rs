//! Factoring in two variables.

use bezout::Bivariate;

use super::P26;
use crate::tune::probe::{Probe, among};
use crate::tune::workload::{Workload, job};

/// Two dense factors of degree 8 in y and n in x.
fn long_factors() -> Workload {
    Box::new(|inputs, n| {
        let ring = inputs.ring(P26)?;
        let mut draw = || Bivariate::new(&ring, (0..=8).map(|_| inputs.residues(P26, n)).collect());
        let f = draw().try_mul(&draw())?;
        job(move || f.factor())
    })
}

pub fn probes() -> Vec<Probe> {
    vec![among(
        "factor.lift_block",
        &[8, 16, 32, 64, 128],
        &[300],
        long_factors(),
    )]
}
