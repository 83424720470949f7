//! The product term by term, which pays only for the entries that are there.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Factors;
use crate::integer::mul;
use crate::product::integer::{Size, term_cost};

/// The time of multiplying the entries of one size by those of the other, if they are scattered.
pub(super) fn cost(f: &Factors, sizes: [Size; 2]) -> f64 {
    let terms = sizes[0].nonzero as f64 * sizes[1].nonzero as f64 / f.inner.max(1) as f64;
    terms * term_cost(f.engine, sizes)
}

/// Adds to `out` the terms whose two factors have numbers of bits that pass the two tests.
pub(super) fn add_terms(f: &Factors, out: &mut [BigInt], tests: [&dyn Fn(u64) -> bool; 2]) {
    let [a, b] = f.entries;
    let counts = |side: usize, x: &BigInt| !x.is_zero() && tests[side](x.bits());
    for (t, row) in b.chunks(f.columns).enumerate() {
        let places: Vec<_> = (0..f.columns).filter(|&j| counts(1, &row[j])).collect();
        for (x, out) in a[t..]
            .iter()
            .step_by(f.inner)
            .zip(out.chunks_mut(f.columns))
        {
            if counts(0, x) {
                crate::tasks::checkpoint(64 * places.len());
                for &j in &places {
                    out[j] = std::mem::take(&mut out[j]) + mul(f.engine, x, &row[j]);
                }
            }
        }
    }
}
