//! Big integers, whose sizes are in limbs, and their residues.

use bezout::multimod::Basis;
use bezout::{BigInt, Integers, Ring};

use crate::tune::probe::{Probe, among, around, crossover, threaded};
use crate::tune::workload::{Workload, job};

/// An operation on integers of n · `times` limbs and of n.
fn pair<T: std::fmt::Debug + 'static>(
    times: usize,
    operation: fn(&Integers, &BigInt, &BigInt) -> T,
) -> Workload {
    Box::new(move |inputs, n| {
        let [a, b] = [times * n, n].map(|limbs| inputs.natural(64 * limbs));
        let z = inputs.z.clone();
        job(move || operation(&z, &a, &b))
    })
}

fn print() -> Workload {
    pair(1, |z, a, _| z.to_decimal(a))
}

fn parse() -> Workload {
    Box::new(|inputs, n| {
        let (a, z) = (inputs.natural(64 * n), inputs.z.clone());
        let text = z.to_decimal(&a);
        job(move || z.parse_decimal(&text))
    })
}

/// Many numbers to their residues modulo n primes, and back.
fn residues() -> Workload {
    Box::new(|inputs, n| {
        let (values, z) = (inputs.integers(96, 48 * n - 8), inputs.z.clone());
        job(move || {
            let basis = Basis::for_bits_with_engine(48 * n as u64 - 8, z.engine())?;
            basis.reconstruct(&basis.reduce(&values))
        })
    })
}

pub fn probes() -> Vec<Probe> {
    let product = || pair(1, Integers::mul);
    let division = || pair(2, Integers::div_rem);
    let gcd = || pair(1, Integers::gcd);
    let power = || pair(1, |z, a, m| z.pow_mod(a, &0xdead_beef_u32.into(), m));
    vec![
        crossover("integer.vector_area", 4..=100, product())
            .in_units(|n| n * n)
            .with("integer.copy_limbs", 0)
            .without("integer.karatsuba"),
        crossover("integer.copy_limbs", 2..=64, product()).in_units(|n| 2 * n),
        crossover("integer.karatsuba", 12..=600, product()).without("integer.transform"),
        crossover("integer.transform", 64..=6000, product()),
        around("integer.prepared_transform", &[500, 1300, 3500], parse()),
        crossover("integer.recursive_division", 8..=300, division())
            .without("integer.newton_division"),
        around("integer.wrap_around", &[80, 140, 250, 600], power()),
        around("integer.half_transform", &[200, 330, 550, 1200], power()),
        around("integer.newton_reciprocal", &[400, 700, 1500], division()),
        crossover("integer.newton_division", 32..=4000, division()),
        crossover("integer.prepared_division", 8..=500, power())
            .with("integer.newton_division", 250),
        around("integer.half_gcd", &[500, 800, 1300], gcd()),
        around("integer.matrix_transform", &[900, 1500, 2500], gcd()),
        around("integer.gcd", &[150, 260, 450, 800], gcd()),
        among("integer.lean_gcd", &[1 << 13], &[18_000, 36_000], gcd()).slow(),
        around("integer.decimal_transform", &[100, 300, 900], print()),
        among(
            "integer.decimal_leaf",
            &[9, 18, 37, 74],
            &[60, 200, 700, 2500],
            parse(),
        ),
        crossover("multimod.tree", 130..=1000, residues()).slow(),
        threaded("integer.parallel", &[700, 2000, 6000, 18_000], print()).also(parse()),
    ]
}
