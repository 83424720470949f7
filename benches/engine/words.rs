//! Arithmetic and number theory on one word.

use bezout::word::{factor, is_prime};
use bezout::{Result, Ring, Zn};
use criterion::Criterion;
use rand::RngExt;

use crate::operands::{MODULI, residues, time};

/// The largest prime that is at most `bound`.
fn prime_below(bound: u64) -> u64 {
    (2..=bound).rfind(|&n| is_prime(n)).unwrap_or(2)
}

pub fn bench(c: &mut Criterion) -> Result<()> {
    for (label, p) in MODULI {
        let ring = Zn::new(p)?;
        let many = |rng: &mut _| residues(rng, p, 1000);
        let one = |rng: &mut _| residues(rng, p, 1)[0];
        let square = |rng: &mut _| ring.pow(one(rng), &2.into()).unwrap();
        let product = |values: &mut Vec<u64>| values.iter().fold(1, |a, b| ring.mul(&a, b));
        let exponent = (p - 2).into();
        time(c, format!("word/mul-1000/{label}"), many, product);
        time(c, format!("word/inv/{label}"), one, |a| {
            ring.inv(a).unwrap()
        });
        time(c, format!("word/inv-1000/{label}"), many, |v| {
            ring.inv_all(v).unwrap()
        });
        time(c, format!("word/pow/{label}"), one, |a| {
            ring.pow(*a, &exponent).unwrap()
        });
        time(c, format!("word/sqrt/{label}"), square, |a| {
            ring.sqrt(*a).unwrap()
        });
    }
    time(
        c,
        "word/is-prime",
        |rng| prime_below(rng.random()),
        |p| is_prime(*p),
    );
    time(
        c,
        "word/factor-semiprime",
        |rng| [(); 2].map(|()| prime_below(rng.random_range(1 << 31..1 << 32))),
        |[p, q]| factor(*p * *q).unwrap(),
    );
    Ok(())
}
