//! Polynomials over extension fields.

use bezout::poly::PolyModulus;
use bezout::{Fq, Poly, Result};

use super::P26;
use crate::tune::probe::{Probe, around, crossover};
use crate::tune::workload::{Inputs, Workload, job};

/// A prime and a degree.
type Shape = (u64, usize);

const ODD: Shape = (P26, 4);
const BINARY: Shape = (2, 8);

/// Monic polynomials of these lengths, over one field.
fn polys<const N: usize>(
    inputs: &mut Inputs,
    (p, k): Shape,
    lens: [usize; N],
) -> Result<[Poly<Fq>; N]> {
    let field = Fq::new(&inputs.ring(p)?, k)?;
    Ok(lens.map(|len| {
        let digits = inputs.residues(p, k * (len - 1));
        let elements = digits.chunks(k).chain([&[1][..]]);
        let elements = elements.map(|c| field.from_coefficients(c.iter().copied()));
        Poly::new(&field, elements.collect())
    }))
}

fn division(shape: Shape) -> Workload {
    Box::new(move |inputs, n| {
        let [a, b] = polys(inputs, shape, [2 * n, n])?;
        job(move || a.div_rem(&b))
    })
}

fn gcd(shape: Shape) -> Workload {
    Box::new(move |inputs, n| {
        let [a, b] = polys(inputs, shape, [n + 1, n])?;
        job(move || a.gcd(&b))
    })
}

fn modular_product(shape: Shape) -> Workload {
    Box::new(move |inputs, n| {
        let [a, b, f] = polys(inputs, shape, [n, n, n + 1])?;
        let f = PolyModulus::new(&f)?;
        job(move || f.mul(&a, &b))
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        crossover("extension.binary_table", 30..=1000, modular_product(BINARY)),
        crossover("extension.table", 16..=250, modular_product(ODD)).in_units(|n| n * ODD.1),
        crossover("extension.reuse", 20..=200, modular_product(ODD))
            .in_units(|n| 2 * n)
            .with("extension.table", 0),
        crossover("extension.division", 4..=100, division(ODD)).also(division(BINARY)),
        around("extension.gcd", &[100, 250], gcd(ODD)),
        around("extension.binary_gcd", &[200, 500], gcd(BINARY)),
    ]
}
