//! Far-off terms of recurrences.

use bezout::sequence::LinearSequence;

use super::{F30, P60};
use crate::tune::probe::{Probe, crossover};
use crate::tune::workload::{Workload, job};

fn term(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let sequence = LinearSequence::new(&inputs.poly(p, n + 1)?, &inputs.residues(p, n))?;
        job(move || sequence.term(&0xdead_beef_cafe_u64.into()))
    })
}

fn factorial() -> Workload {
    Box::new(|inputs, n| {
        let ring = inputs.ring(P60)?;
        job(move || ring.factorial(&n.into()))
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        crossover("sequence.halving", 8..=400, term(P60)),
        crossover("sequence.fourier_halving", 8..=200, term(F30)),
        crossover("sequence.giant_steps", 200..=30_000, factorial()),
    ]
}
