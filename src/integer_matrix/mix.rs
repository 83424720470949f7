//! Linear combinations of rows of residues, which carry integers from one basis to another.

use crate::simd::{MAX_LANES, Simd, dispatch, vectorized};
use crate::word::{Accumulator, Vectors, add_lanes, with_accumulator};

/// The length of a row is a multiple of this.
pub(super) const ALIGN: usize = 2 * MAX_LANES;

/// out = Σ weight · row modulo a prime. The rows are as long as `out`, and hold residues by any
/// primes of the same supply.
pub(super) fn mix(vectors: Vectors, weights: &[u64], rows: &[u64], out: &mut [u64]) {
    dispatch!(vectors.token, |s| {
        with_accumulator!(vectors.reducer.width, A => mix_on::<_, A<_>>(s, vectors, weights, rows, out))
    });
}

fn mix_on<S: Simd, A: Accumulator<S>>(
    s: S,
    vectors: Vectors,
    weights: &[u64],
    rows: &[u64],
    out: &mut [u64],
) {
    vectorized!(s, {
        let (k, len) = (A::new(s, vectors.reducer), out.len());
        let p = s.splat(vectors.modulus().get());
        for at in (0..len).step_by(2 * S::LANES) {
            let (mut totals, mut place) = ([s.zero(); 2], at);
            for weights in weights.chunks(k.batch()) {
                let mut sums = [k.empty(); 2];
                for &weight in weights {
                    let (weight, row) = (k.factor(s.splat(weight)), &rows[place..][..2 * S::LANES]);
                    for (i, sum) in sums.iter_mut().enumerate() {
                        *sum = k.add_product(*sum, k.factor(s.load(&row[i * S::LANES..])), weight);
                    }
                    place += len;
                }
                for (total, sum) in totals.iter_mut().zip(sums) {
                    *total = add_lanes(s, *total, k.finish(sum, weights.len()), p);
                }
            }
            s.store(&mut out[at..], totals[0]);
            s.store(&mut out[at + S::LANES..], totals[1]);
        }
    });
}
