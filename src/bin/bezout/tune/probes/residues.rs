//! Arithmetic modulo a prime of several words.

use bezout::poly::PolyModulus;
use bezout::{BigInt, BigResidue, BigZn, Matrix, Poly, Result, Ring};

use crate::tune::probe::{Probe, among, crossover};
use crate::tune::workload::{Inputs, Workload, job};

/// The primes 2^bits - less: a short one and a long one.
type Prime = (usize, u32);
const SHORT: Prime = (255, 19);
const LONG: Prime = (1024, 105);

fn ring(inputs: &Inputs, (bits, less): Prime) -> Result<BigZn> {
    BigZn::with_engine(&((BigInt::ONE << bits) - less), inputs.z.engine())
}

fn elements(inputs: &mut Inputs, ring: &BigZn, len: usize) -> Vec<BigResidue> {
    let bits = ring.modulus().bits() as usize - 1;
    (0..len)
        .map(|_| inputs.natural(bits).magnitude().into())
        .collect()
}

type Method = fn(&Poly<BigZn>, &Poly<BigZn>) -> Result<Poly<BigZn>>;

/// Of lengths n · k and n.
fn pair(p: Prime, k: usize, method: Method) -> Workload {
    Box::new(move |inputs, n| {
        let ring = ring(inputs, p)?;
        let [a, b] = [n * k, n].map(|len| Poly::new(&ring, elements(inputs, &ring, len)));
        job(move || method(&a, &b))
    })
}

fn modular_product() -> Workload {
    Box::new(|inputs, n| {
        let ring = ring(inputs, SHORT)?;
        let [a, b, f] = [n, n, n + 1].map(|len| Poly::new(&ring, elements(inputs, &ring, len)));
        let f = PolyModulus::new(&f)?;
        job(move || f.mul(&a, &b))
    })
}

fn matrix_product() -> Workload {
    Box::new(|inputs, n| {
        let ring = ring(inputs, SHORT)?;
        let [a, b] = [(); 2].map(|()| Matrix::new(&ring, n, n, elements(inputs, &ring, n * n)));
        let (a, b) = (a?, b?);
        job(move || a.try_mul(&b))
    })
}

pub fn probes() -> Vec<Probe> {
    let gcd: Method = Poly::<BigZn>::gcd;
    vec![
        crossover(
            "residue.short_product",
            8..=160,
            pair(SHORT, 1, Poly::try_mul),
        ),
        crossover("residue.long_product", 4..=64, pair(LONG, 1, Poly::try_mul)),
        crossover("residue.matrix", 4..=48, matrix_product()),
        among(
            "residue.division",
            &[128, 256, 512],
            &[180, 360],
            pair(SHORT, 2, |a, b| Ok(a.div_rem(b)?.0)),
        ),
        crossover("residue.table", 16..=200, modular_product()),
        among(
            "residue.short_half_gcd",
            &[17, 33, 65, 129],
            &[900],
            pair(SHORT, 1, gcd),
        ),
        among(
            "residue.long_half_gcd",
            &[9, 17, 33, 65],
            &[420],
            pair(LONG, 1, gcd),
        ),
    ]
}
