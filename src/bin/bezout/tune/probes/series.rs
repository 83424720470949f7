//! Power series.

use bezout::series::{Rationals, Series};
use bezout::{BigInt, Poly, Ring};

use super::{F30, P60};
use crate::tune::probe::{Probe, among, crossover};
use crate::tune::workload::{Workload, job};

/// The exponential of n terms modulo p, and its square root.
fn modular(p: u64) -> Workload {
    Box::new(move |inputs, n| {
        let mut terms = inputs.residues(p, n);
        terms[0] = 0;
        let f = Series::new(&inputs.ring(p)?, terms)?;
        job(move || f.exp()?.sqrt())
    })
}

/// The exponential over Q, with the number of terms given and the precision that go with n.
fn rational(lengths: fn(usize) -> [usize; 2]) -> Workload {
    Box::new(move |inputs, n| {
        let [len, precision] = lengths(n);
        let terms = [vec![BigInt::ZERO], inputs.integers(len, 8)].concat();
        let q = Rationals::with_engine(inputs.z.engine());
        let f = Series::from_polynomial(&q, Poly::new(&inputs.z, terms).into(), precision)?;
        job(move || f.exp())
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        among(
            "series.blocked",
            &[10, 20, 40, 80],
            &[60, 150, 400],
            modular(F30),
        ),
        among(
            "series.wide_blocked",
            &[40, 70, 110, 160, 240],
            &[60, 100, 150, 220],
            modular(P60),
        ),
        among(
            "series.blocks",
            &[4, 8, 12, 16],
            &[6000, 20_000],
            modular(F30),
        )
        .also(modular(P60)),
        crossover("series.modular_exponential", 60..=600, rational(|n| [n, n])),
        crossover(
            "series.rational_recurrence",
            2..=64,
            rational(|n| [n + 1, 200]),
        )
        .with("series.modular_exponential", 0),
    ]
}
