//! Factoring an integer, whose size is in bits.

use bezout::{BigInt, Result};

use crate::tune::probe::{Probe, crossover, threaded};
use crate::tune::workload::{Inputs, Workload, job};

fn prime(inputs: &mut Inputs, bits: usize) -> Result<BigInt> {
    let mut candidate = inputs.natural(bits);
    while !inputs.z.is_prime(&candidate)? {
        candidate += 1;
    }
    Ok(candidate)
}

/// Several products of two primes of equal size, since each one's time is a matter of luck.
fn balanced(count: usize) -> Workload {
    Box::new(move |inputs, bits| {
        let draw = |_| Ok(prime(inputs, bits / 2)? * prime(inputs, bits.div_ceil(2))?);
        let products = (0..count).map(draw).collect::<Result<Vec<_>>>()?;
        let z = inputs.z.clone();
        job(move || Vec::from_iter(products.iter().map(|n| z.factor(n))))
    })
}

pub fn probes() -> Vec<Probe> {
    vec![
        crossover("primes.sieve", 66..=96, balanced(6)),
        threaded("primes.parallel", &[90, 115], balanced(1)),
    ]
}
