//! Counts the partitions of every n below a bound modulo 385, by one inversion of a power series,
//! and checks Ramanujan's congruences modulo 5, 7 and 11 on them.
//!
//! `cargo run --release --example partitions 1000000`

use bezout::{Poly, Zn};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let len: usize = std::env::args()
        .nth(1)
        .map_or(Ok(1_000_000), |word| word.parse())?;
    let ring = Zn::new(5 * 7 * 11)?;

    // Euler's product (1 - x)(1 - x^2)... has terms only at the pentagonal numbers.
    let mut euler = vec![0; len];
    for k in (0..).take_while(|k| (3 * k * k - k) / 2 < len) {
        for exponent in [(3 * k * k - k) / 2, (3 * k * k + k) / 2] {
            if let Some(c) = euler.get_mut(exponent) {
                *c = if k % 2 == 0 { 1 } else { ring.modulus() - 1 };
            }
        }
    }
    let partitions = Poly::new(&ring, euler).inverse_series(len)?;

    for (prime, offset) in [(5, 4), (7, 5), (11, 6)] {
        let counts = partitions.coefficients().iter().skip(offset).step_by(prime);
        let holds = counts.into_iter().all(|&count| count % prime as u64 == 0);
        println!("{prime} divides p({prime}n + {offset}) below {len}: {holds}");
    }
    Ok(())
}
