//! The number-theoretic transform.

use bezout::Result;
use bezout::ntt::Plan;
use bezout::word::fourier_prime;
use criterion::Criterion;

use crate::operands::{residues, time};

pub fn bench(c: &mut Criterion) -> Result<()> {
    macro_rules! sweep {
        ($word:ty, $bits:expr) => {
            let (p, _) = fourier_prime($bits, 21)?;
            for len in [1 << 8, 1 << 12, 1 << 16, 1 << 20] {
                let plan = Plan::<$word>::negacyclic(p as _, len)?;
                let name = |direction| format!("ntt/{direction}/{}-bit/{len}", $bits);
                let draw = |rng: &mut _| -> Vec<$word> {
                    (residues(rng, p, len).into_iter().map(|x| x as _)).collect()
                };
                time(c, name("forward"), draw, |x| plan.forward(x).unwrap());
                time(c, name("inverse"), draw, |x| plan.inverse(x).unwrap());
            }
        };
    }
    sweep!(u32, 30);
    sweep!(u64, 50);
    sweep!(u64, 62);
    Ok(())
}
