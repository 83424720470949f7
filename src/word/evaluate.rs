//! The values of a polynomial at many points in quadratic time, with one point in each lane.
//!
//! It takes a table of low powers and steps by the next, as in Paterson and Stockmeyer, "On the
//! number of nonscalar multiplications necessary to evaluate polynomials" (1973), so that most
//! products are added up unreduced.

use super::planes::{entry, entry_size, put_entry};
use super::{Accumulator, Planes, Vectors, with_accumulator};
use crate::simd::{Appender, Buffer, Simd, dispatch, reserve, unrolled, vectorized};

/// The most powers in a table.
const POWERS: usize = 32;
/// The most vectors of points that share the loads of the coefficients.
const GROUP: usize = 4;

/// The values at `P` vectors of points. The coefficients fill pairs of blocks of `step`, and each
/// pair shares the loads of the powers.
#[inline(always)]
fn values<S: Simd, A: Accumulator<S>, const P: usize>(
    s: S,
    k: &A,
    f: Planes,
    step: usize,
    table: &mut [u64],
    points: &[u64],
) -> [S::V; GROUP] {
    for p in 0..P {
        put_entry(s, k, table, p, s.splat(1));
        put_entry(s, k, table, P + p, s.load_at(points, p * S::LANES));
    }
    for i in 2..=step {
        for p in 0..P {
            let (a, b) = (
                entry(s, k, table, i / 2 * P + p),
                entry(s, k, table, (i - i / 2) * P + p),
            );
            put_entry(
                s,
                k,
                table,
                i * P + p,
                k.finish(k.add_product(k.empty(), a, b), 1),
            );
        }
    }
    let (size, mut values) = (P * entry_size::<S, A>(), [s.zero(); GROUP]);
    let (table, stride) = table.split_at(step * size);
    for pair in (0..f.len() / (2 * step)).rev() {
        let (low, high) = (
            f.part(2 * pair * step, step),
            f.part((2 * pair + 1) * step, step),
        );
        let (mut sums, mut i) = ([[k.empty(); GROUP]; 2], 0);
        loop {
            // The last batch leaves room for Horner's step.
            let end = step.min(i + k.batch() - 1);
            while i < end {
                let (powers, low, high) = (
                    &table[i * size..][..size],
                    low.word(s, k, i),
                    high.word(s, k, i),
                );
                unrolled!(I in [0 1 2 3] {
                    if I < P {
                        let power = entry(s, k, powers, I);
                        sums[0][I] = k.add_product(sums[0][I], power, low);
                        sums[1][I] = k.add_product(sums[1][I], power, high);
                    }
                });
                i += 1;
            }
            if i == step {
                break;
            }
            unrolled!(I in [0 1 2 3] { [sums[0][I], sums[1][I]] = [k.relieve(sums[0][I]), k.relieve(sums[1][I])]; });
        }
        unrolled!(HALF in [1 0] {
            unrolled!(I in [0 1 2 3] {
                if I < P {
                    let sum = k.add_product(sums[HALF][I], k.factor(values[I]), entry(s, k, stride, I));
                    values[I] = k.finish(sum, step + 1);
                }
            });
        });
    }
    values
}

impl Vectors<'_> {
    /// The values of the polynomial `f` at the points.
    pub(crate) fn evaluate(self, f: &[u64], points: &[u64]) -> Vec<u64> {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.evaluate_with::<_, A<_>>(s, f, points))
        })
    }

    fn evaluate_with<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        f: &[u64],
        points: &[u64],
    ) -> Vec<u64> {
        let pairs = f
            .len()
            .div_ceil(2 * (f.len().isqrt() + 1).min(POWERS))
            .max(1);
        let step = f.len().div_ceil(2 * pairs).max(1);
        let (vectors, size) = ((2 * pairs * step).div_ceil(S::LANES), entry_size::<S, A>());
        let mut space = Buffer::new((vectors + GROUP * (step + 1)) * size);
        let ((planes, table), mut all) =
            (space.split_at_mut(vectors * size), reserve(points.len()));
        let out = &mut all;
        vectorized!(s, {
            let (k, mut out) = (
                &A::new(s, self.reducer),
                Appender::new(s, out, points.len()),
            );
            for i in 0..vectors {
                Planes::put_words(s, k, planes, i * S::LANES, s.load_at(f, i * S::LANES));
            }
            let (f, mut points) = (Planes::new(k, planes).part(0, 2 * pairs * step), points);
            // How many vectors of points have their sums in half the registers.
            let most = S::REGISTERS * size_of::<S::V>() / (4 * size_of::<A::Sum>());
            while !points.is_empty() {
                let (count, values) = match points.len().div_ceil(S::LANES) {
                    GROUP.. if most >= GROUP => {
                        (GROUP, values::<S, A, GROUP>(s, k, f, step, table, points))
                    }
                    2.. if most >= 2 => (2, values::<S, A, 2>(s, k, f, step, table, points)),
                    _ => (1, values::<S, A, 1>(s, k, f, step, table, points)),
                };
                for &value in &values[..count] {
                    out.push(value);
                }
                points = points.get(count * S::LANES..).unwrap_or_default();
            }
        });
        all
    }
}
