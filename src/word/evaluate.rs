//! The leaves of a product tree: expanding roots, and the products by a Vandermonde matrix and by
//! its transpose, with one point in each lane.
//!
//! Both products take a table of low powers and step by the next, as in Paterson and Stockmeyer, "On the
//! number of nonscalar multiplications necessary to evaluate polynomials" (1973), so that most
//! products are added up unreduced.

use super::vectors::sub_lanes;
use super::{Accumulator, Vectors, with_accumulator};
use crate::simd::{Buffer, MAX_LANES, Simd, dispatch, vectorized};

/// The most powers in a table.
const POWERS: usize = 32;
/// The most vectors of points that are added up before a reduction.
const GROUP: usize = 16;

/// The most roots in a block.
const ROOTS: usize = 16;

/// The length of the table for `len` powers in all.
fn table_len(len: usize) -> usize {
    (len.isqrt() + 1).min(POWERS)
}

/// a · b, as a factor.
#[inline(always)]
fn times<S: Simd, A: Accumulator<S>>(k: &A, a: [S::V; 3], b: [S::V; 3]) -> [S::V; 3] {
    k.factor(k.finish(k.add_product(k.empty(), a, b), 1))
}

/// Fills at least two `powers` with 1, x, x², ..., in few dependent steps.
#[inline(always)]
fn fill_powers<S: Simd, A: Accumulator<S>>(s: S, k: &A, x: S::V, powers: &mut [[S::V; 3]]) {
    (powers[0], powers[1]) = (k.factor(s.splat(1)), k.factor(x));
    for i in 2..powers.len() {
        powers[i] = times::<S, A>(k, powers[i / 2], powers[i - i / 2]);
    }
}

impl Vectors<'_> {
    /// Replaces each `block` of roots by the lower coefficients of the monic polynomial that has
    /// them. Each lane takes one block.
    pub(crate) fn expand_roots(self, values: &mut [u64], block: usize) {
        dispatch!(self.token, |s| {
            with_accumulator!(self.reducer.width, A => self.expand_with::<_, A<_>>(s, values, block));
        });
    }

    fn expand_with<S: Simd, A: Accumulator<S>>(self, s: S, values: &mut [u64], block: usize) {
        for blocks in values.chunks_mut(block * S::LANES) {
            // A short block is filled with the root 0, which only shifts its coefficients.
            let mut rows = [[0; MAX_LANES]; ROOTS];
            for (lane, roots) in blocks.chunks(block).enumerate() {
                (rows.iter_mut().zip(roots)).for_each(|(row, &root)| row[lane] = root);
            }
            let used = &mut rows[..block];
            vectorized!(s, {
                let (k, n) = (A::new(s, self.reducer), s.splat(self.modulus().get()));
                // From the leading coefficient down.
                let mut f = [s.zero(); ROOTS + 1];
                f[0] = s.splat(1);
                for (done, row) in used.iter().enumerate() {
                    let root = k.factor(s.load(row));
                    for i in (0..=done).rev() {
                        let term = k.finish(k.add_product(k.empty(), root, k.factor(f[i])), 1);
                        f[i + 1] = sub_lanes(s, f[i + 1], term, n);
                    }
                }
                for (row, &coefficients) in used.iter_mut().zip(&f[1..]) {
                    s.store(row, coefficients);
                }
            });
            for (lane, f) in blocks.chunks_mut(block).enumerate() {
                (f.iter_mut().rev().zip(&rows)).for_each(|(c, row)| *c = row[lane]);
            }
        }
    }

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
        let (step, stride) = (table_len(f.len()), f.len().next_multiple_of(MAX_LANES));
        let (mut planes, mut values) = (Buffer::new(A::PLANES * stride), vec![0; points.len()]);
        vectorized!(s, {
            let (k, planes) = (A::new(s, self.reducer), &mut planes[..]);
            for at in (0..f.len()).step_by(S::LANES) {
                let factor = k.factor(s.load_at(f, at));
                for (plane, &part) in factor[..A::PLANES].iter().enumerate() {
                    s.store(&mut planes[plane * stride + at..][..S::LANES], part);
                }
            }
            let mut powers = [[s.zero(); 3]; POWERS + 1];
            for at in (0..points.len()).step_by(S::LANES) {
                fill_powers(s, &k, s.load_at(points, at), &mut powers[..=step]);
                let mut value = s.zero();
                for block in (0..f.len().div_ceil(step)).rev() {
                    let (start, mut sum, mut done) = (block * step, k.empty(), 0);
                    let count = step.min(f.len() - start);
                    while done < count {
                        let len = k.batch().min(count - done);
                        let low = &planes[start + done..][..len];
                        let middle = &planes[A::PLANES / 2 * stride + start + done..][..len];
                        let high = &planes[(A::PLANES - 1) * stride + start + done..][..len];
                        for (i, &power) in powers[done..][..len].iter().enumerate() {
                            let c = [s.splat(low[i]), s.splat(middle[i]), s.splat(high[i])];
                            sum = k.add_product(sum, c, power);
                        }
                        (sum, done) = (k.relieve(sum), done + len);
                    }
                    value = k.finish(k.add_product(sum, k.factor(value), powers[step]), count + 1);
                }
                s.store_at(&mut values, at, value);
            }
            values
        })
    }

    /// Σ weights\[i\] · points\[i\]^j for each j below the number of points.
    pub(crate) fn power_sums(self, weights: &[u64], points: &[u64]) -> Vec<u64> {
        let mut sums = vec![0; points.len()];
        let group = GROUP * dispatch!(self.token, |s| lanes(s));
        for pair in weights.chunks(group).zip(points.chunks(group)) {
            dispatch!(self.token, |s| {
                with_accumulator!(self.reducer.width, A => self.add_power_sums::<_, A<_>>(s, pair, &mut sums));
            });
        }
        sums
    }

    fn add_power_sums<S: Simd, A: Accumulator<S>>(
        self,
        s: S,
        (weights, points): (&[u64], &[u64]),
        sums: &mut [u64],
    ) {
        let (step, count) = (table_len(sums.len()), points.len().div_ceil(S::LANES));
        vectorized!(s, {
            let k = A::new(s, self.reducer);
            let mut tables = vec![[s.zero(); 3]; count * (step + 1)];
            let mut scaled = [[s.zero(); 3]; GROUP];
            for (i, table) in tables.chunks_exact_mut(step + 1).enumerate() {
                fill_powers(s, &k, s.load_at(points, i * S::LANES), table);
                scaled[i] = k.factor(s.load_at(weights, i * S::LANES));
            }
            for block in sums.chunks_mut(step) {
                for (j, total) in block.iter_mut().enumerate() {
                    let (mut sum, mut room) = (k.empty(), k.batch());
                    for (i, &weight) in scaled[..count].iter().enumerate() {
                        if room == 0 {
                            (sum, room) = (k.relieve(sum), k.batch());
                        }
                        sum = k.add_product(sum, weight, tables[i * (step + 1) + j]);
                        room -= 1;
                    }
                    let mut wide = u128::from(*total);
                    for &lane in &s.to_array(k.finish(sum, count))[..S::LANES] {
                        wide += u128::from(lane);
                    }
                    *total = self.modulus().reduce_wide(wide);
                }
                for (i, weight) in scaled[..count].iter_mut().enumerate() {
                    *weight = times::<S, A>(&k, *weight, tables[i * (step + 1) + step]);
                }
            }
        });
    }
}

fn lanes<S: Simd>(_: S) -> usize {
    S::LANES
}
