//! Polynomials over F_2 on packed bits.

use bezout::{BinaryPoly, Engine, Result};
use criterion::Criterion;

use crate::operands::{residues, time};

pub fn bench(c: &mut Criterion) -> Result<()> {
    let engine = Engine::shared()?;
    for words in [16, 250, 16_000] {
        let (bits, poly) = (64 * words, |rng: &mut _| {
            BinaryPoly::with_engine(residues(rng, u64::MAX, words), engine)
        });
        let pair = |rng: &mut _| (poly(rng), poly(rng));
        time(c, format!("binary/product/{bits}"), pair, |(a, b)| {
            &*a * &*b
        });
        time(c, format!("binary/gcd/{bits}"), pair, |(a, b)| a.gcd(b));
        if words < 1000 {
            time(c, format!("binary/factor/{bits}"), poly, |f| {
                f.factor().unwrap()
            });
        }
    }
    Ok(())
}
