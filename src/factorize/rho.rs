//! Pollard's rho method as in Brent, "An improved Monte Carlo factorization algorithm" (1980), with
//! one walk in each lane.

use num_bigint::BigInt;

use super::batch::{Batch, Register};
use crate::engine::Engine;
use crate::tasks::Stage;

/// The most steps that share their gcds.
const STRETCH: usize = 1024;

/// A proper divisor of an odd composite that is not a power. The expected time is that of
/// O(√p) products, for its least prime p.
pub(crate) fn by_rho(engine: &Engine, n: &BigInt) -> BigInt {
    let mut attempt = 0;
    loop {
        match rho(engine, n, attempt, usize::MAX) {
            Some(divisor) => return divisor,
            None => attempt += 1,
        }
    }
}

/// Looks for periods up to `longest`, in the walks x → (x + c)² for eight values of c.
pub(super) fn rho(engine: &Engine, n: &BigInt, attempt: u64, longest: usize) -> Option<BigInt> {
    let mut m = Batch::new(engine, n);
    let [x, c, anchor, saved, product, sum, difference] = m.registers();
    m.set(c, std::array::from_fn(|i| 8 * attempt + i as u64 + 1));
    let step = |m: &mut Batch| {
        m.add_sub([sum, difference], x, c);
        m.mul(x, sum, sum);
    };
    let compare = |m: &mut Batch, product: Register| {
        step(m);
        m.add_sub([sum, difference], x, anchor);
        m.mul(product, product, difference);
    };
    m.copy(product, c);
    let mut reach = 64;
    while reach <= longest {
        // Any period up to `reach` has a multiple in (reach / 2, reach].
        let stage = Stage::new("steps of rho", reach);
        m.copy(anchor, x);
        (0..reach / 2).for_each(|_| step(&mut m));
        let stretch = STRETCH.min(reach / 2);
        for done in (reach / 2..reach).step_by(stretch) {
            stage.reach(done);
            m.copy(saved, x);
            (0..stretch).for_each(|_| compare(&mut m, product));
            if let Some(divisor) = m.divisor(product) {
                return Some(divisor);
            }
            if m.has_collapsed {
                m.copy(x, saved);
                m.copy(product, c);
                return (0..stretch).find_map(|_| {
                    compare(&mut m, product);
                    m.divisor(product)
                });
            }
        }
        reach *= 2;
    }
    None
}
