//! The product of a few huge entries: each is transformed once, and sums are taken point by point.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Factors;
use crate::integer::{Convolution, from_limbs, to_limbs};
use crate::multimod::Threads;

/// The most limbs in a product of two entries.
fn limbs(f: &Factors) -> usize {
    f.sizes.iter().map(|x| x.bits.div_ceil(64) as usize).sum()
}

pub(super) fn cost(f: &Factors) -> f64 {
    let (c, [a, b, out]) = (&f.engine.cutoffs().integer_product, f.counts());
    let len = limbs(f).max(64);
    let transform =
        (len * len.ilog2() as usize) as f64 * c.limb as f64 / 3.0 + 2.0 * c.prime as f64;
    (a + b + 2.5 * out) * transform + a * f.columns as f64 * len as f64 * 3.0 * c.level as f64
}

pub(super) fn product(f: &Factors) -> Vec<BigInt> {
    let ([a, b], len) = (f.entries, limbs(f));
    let convolution = Convolution::exact(f.engine, len - 1, f.inner * len / 2);
    let threads = Threads::new(f.engine, (64 * len).saturating_mul(a.len() + b.len()));
    let prepare = |entries: &[BigInt]| {
        let spectrum = |x: &BigInt| convolution.prepare(&to_limbs(x.magnitude()));
        threads.map(entries.len(), &|i| {
            (!entries[i].is_zero()).then(|| spectrum(&entries[i]))
        })
    };
    let (right, mut out) = (prepare(b), Vec::with_capacity(f.rows * f.columns));
    for row in a.chunks(f.inner) {
        let left = prepare(row);
        out.extend(threads.map(f.columns, &|j| {
            // The positive terms, and the negative ones.
            let mut terms = [Vec::new(), Vec::new()];
            for (t, at) in (0..f.inner).map(|t| (t, t * f.columns + j)) {
                if let (Some(x), Some(y)) = (&left[t], &right[at]) {
                    terms[usize::from(row[t].sign() != b[at].sign())].push([x, y]);
                }
            }
            let [plus, minus] = terms.map(|pairs| {
                let mut sum = vec![0; len + 1];
                if !pairs.is_empty() {
                    convolution.sum_of_products(&mut sum, &pairs);
                }
                BigInt::from(from_limbs(&sum))
            });
            plus - minus
        }));
    }
    out
}
