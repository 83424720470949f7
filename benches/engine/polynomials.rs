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
        for len in [16, 1024, 20_000] {
            let name = |operation| format!("{operation}/{label}/{len}");
            let of = |lens: [usize; 2]| {
                let ring = &ring;
                move |rng: &mut _| lens.map(|len| Poly::new(ring, residues(rng, p, len)))
            };
            time(c, name("divrem"), of([2 * len, len]), |[a, b]| {
                a.div_rem(b).unwrap()
            });
            time(c, name("xgcd"), of([len; 2]), |[a, b]| a.xgcd(b).unwrap());
            time(c, name("resultant"), of([len; 2]), |[a, b]| {
                a.resultant(b).unwrap()
            });
            time(c, name("evaluate"), of([len; 2]), |[f, points]| {
                f.evaluate_many(points.coefficients())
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
