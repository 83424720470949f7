//! Polynomials modulo a word and over Z.

use bezout::{Integers, Poly, Result, Zn};
use criterion::Criterion;

use crate::operands::{MODULI, integer, residues, time};

pub fn bench(c: &mut Criterion) -> Result<()> {
    for (label, p) in MODULI {
        let ring = Zn::new(p)?;
        for len in [8, 100, 1024, 1025, 100_000] {
            let draw = |rng: &mut _| [(); 2].map(|()| Poly::new(&ring, residues(rng, p, len)));
            time(c, format!("product/{label}/{len}"), draw, |[a, b]| {
                a.try_mul(b).unwrap()
            });
        }
    }
    let z = Integers::new()?;
    for (len, bits) in [(20, 32), (20, 2000), (1000, 32), (1000, 500)] {
        let poly = |rng: &mut _| Poly::new(&z, (0..len).map(|_| integer(rng, bits)).collect());
        let draw = |rng: &mut _| (poly(rng), poly(rng));
        time(c, format!("zx/product/{len}x{bits}"), draw, |(a, b)| {
            &*a * &*b
        });
        let multiples = |rng: &mut _| {
            let common = poly(rng);
            (poly(rng) * &common, poly(rng) * &common)
        };
        time(c, format!("zx/gcd/{len}x{bits}"), multiples, |(a, b)| {
            a.gcd(b)
        });
    }
    Ok(())
}
