//! Arithmetic modulo a polynomial, and factoring.

use bezout::poly::PolyModulus;
use bezout::{Poly, Result, Zn};
use criterion::Criterion;

use crate::operands::{MODULI, residues, time};

pub fn bench(c: &mut Criterion) -> Result<()> {
    for (label, p) in MODULI {
        let ring = &Zn::new(p)?;
        for n in [30, 1025] {
            let monic = |rng: &mut _| Poly::new(ring, [residues(rng, p, n), vec![1]].concat());
            let prepared = |rng: &mut _| {
                let modulus = PolyModulus::new(&monic(rng)).unwrap();
                (
                    [(); 2].map(|()| Poly::new(ring, residues(rng, p, n))),
                    modulus,
                )
            };
            time(c, format!("mulmod/{label}/{n}"), prepared, |([a, b], f)| {
                f.mul(a, b).unwrap()
            });
            time(
                c,
                format!("compose/{label}/{n}"),
                prepared,
                |([g, h], f)| f.compose(g, h).unwrap(),
            );
            time(c, format!("factor/{label}/{n}"), monic, |f| {
                f.factor().unwrap()
            });
            let split = |rng: &mut _| Poly::from_roots(ring, &residues(rng, p, n));
            time(c, format!("roots/{label}/{n}"), split, |f| {
                f.roots().unwrap()
            });
        }
    }
    Ok(())
}
