//! The half-gcd of one pair of polynomials in each lane, where every remainder drops one degree:
//! van der Hoeven, "Optimizing the half-gcd algorithm" (2022).
//!
//! Then k steps depend on the top 2k coefficients, and their matrix has degree k in its last entry
//! and less in the others. It is held as its values at 2k points. Half of those are the products of
//! the values of its two halves, and the others follow from these.

use bytemuck::{cast_slice, cast_slice_mut};

use super::mixed_transform::MixedTransform;
use super::subresultant::{Leaps, cancel, weights};
use crate::cutoffs::Cutoffs;
use crate::simd::{Buffer, Lanes, Mixed, Simd, vectorized};

/// The matrix that takes (a, b) to the remainders a power of two of steps later.
struct Transition<S: Simd> {
    steps: usize,
    /// The fixed values of each entry in turn, by rows.
    values: Buffer,
    /// The coefficient of x^steps in the last entry.
    top: S::V,
    /// The leading coefficient of the new a.
    leading: S::V,
}

impl<S: Simd> Transition<S> {
    #[inline(always)]
    fn entry(&self, index: usize) -> &[S::Cell] {
        &cast_slice(&self.values)[2 * self.steps * index..][..2 * self.steps]
    }
}

/// The leaps of one run of Euclid's algorithm, with a different prime in each lane.
pub(crate) struct HalfGcd<S: Simd> {
    s: S,
    transform: MixedTransform<S>,
    /// The least and greatest lengths of b at which a leap is tried.
    lengths: [usize; 2],
    leaf: usize,
    /// The matrices, if they are wanted for the way back.
    log: Option<Vec<Transition<S>>>,
}

/// The steps of a leap from this length.
fn steps_from(len: usize) -> usize {
    1 << (len / 3).ilog2()
}

impl<S: Simd> HalfGcd<S> {
    /// For at most a vector of primes and a shorter operand of this length, unless it is too short
    /// or a prime lacks the roots of unity.
    pub(crate) fn new(
        s: S,
        primes: &[u64],
        len: usize,
        cutoffs: &Cutoffs,
        is_logged: bool,
    ) -> Option<Self> {
        let least = Some(cutoffs.integer_poly.leaps).filter(|&least| least <= len)?;
        Some(Self {
            s,
            transform: MixedTransform::new(s, primes, 2 * steps_from(len))?,
            lengths: [least, len],
            leaf: cutoffs.integer_poly.leap_leaf,
            log: is_logged.then(Vec::new),
        })
    }

    /// The matrix of k steps, from the top 2k + 1 coefficients of a and the top 2k of b.
    fn transition(&self, [a, b]: [&[S::Cell]; 2], totals: &mut [S::V; 2]) -> Transition<S> {
        let (steps, mut buffer) = (b.len() / 2, Buffer::new(2 * a.len() * S::LANES));
        let (u, v) = cast_slice_mut(&mut buffer).split_at_mut(a.len());
        u.copy_from_slice(a);
        v[..b.len()].copy_from_slice(b);
        if steps <= self.leaf {
            return self.one_by_one([u, v], totals);
        }
        let (first, half) = (
            self.transition([&a[steps..], &b[steps..]], totals),
            steps / 2,
        );
        self.apply(&first, false, [&mut u[..3 * half], &mut v[..3 * half]], 1);
        self.put(&mut u[3 * half], &first.leading);
        let second = self.transition([&u[half..=3 * half], &v[half..3 * half]], totals);
        self.join(&first, &second)
    }

    fn put(&self, cell: &mut S::Cell, value: &S::V) {
        vectorized!(self.s, self.s.put(cell, *value));
    }

    /// The same for a few steps. The rows are overwritten, and both have the length of a.
    fn one_by_one(&self, pair: [&mut [S::Cell]; 2], totals: &mut [S::V; 2]) -> Transition<S> {
        let ([mut a, mut b], s) = (pair, self.s);
        let (steps, len) = (a.len() / 2, a.len() / 2 + 2);
        let mut buffer = Buffer::zeroed(4 * len * S::LANES);
        let entries: &mut [S::Cell] = cast_slice_mut(&mut buffer);
        vectorized!(s, {
            let (k, [mut scales, mut below]) = (self.transform.k, *totals);
            // Each entry follows a zero.
            let (l, (mut upper, mut lower)) = (k.l, entries.split_at_mut(2 * len));
            l.put(&mut upper[1], k.one);
            l.put(&mut lower[len + 1], k.one);
            for i in 0..steps {
                let n = 2 * steps - 1 - i;
                let tops = [l.get(&a[n + 1]), l.get(&a[n])];
                let c = weights(&k, tops, [l.get(&b[n]), l.get(&b[n - 1])]);
                cancel(l, c, &mut a[i + 1..n], &b[i..]);
                for (column, at) in [0, len].into_iter().enumerate() {
                    cancel(l, c, &mut upper[at + 1..=at + 1 + i + column], &lower[at..]);
                }
                (scales, below) = (k.mul(scales, c[0]), k.mul(below, scales));
                (a, b, upper, lower) = (b, a, lower, upper);
            }
            *totals = [scales, below];
            let mut values = Buffer::new(8 * steps * S::LANES);
            let all = cast_slice_mut(&mut values).chunks_exact_mut(2 * steps);
            for (values, entry) in all.zip(entries.chunks_exact(len)) {
                self.load(values, 0, &entry[1..]);
                self.transform.forward(values, 0);
                self.fix(values);
            }
            Transition {
                steps,
                values,
                top: l.get(&entries[4 * len - 1]),
                leading: l.get(&a[steps]),
            }
        })
    }

    /// Sets `out` to `zeros` zeros, these coefficients and more zeros, as forward values.
    #[inline(always)]
    fn load(&self, out: &mut [S::Cell], zeros: usize, coefficients: &[S::Cell]) {
        let (l, end) = (self.transform.k.l, zeros + coefficients.len());
        for (cell, c) in out[zeros..end].iter_mut().zip(coefficients) {
            l.put(cell, l.spread(l.get(c)));
        }
        for range in [0..zeros, end..out.len()] {
            for cell in &mut out[range] {
                l.put(cell, l.spread(l.zero()));
            }
        }
    }

    #[inline(always)]
    fn fix(&self, cells: &mut [S::Cell]) {
        let l = self.transform.k.l;
        for cell in cells {
            l.put(cell, l.fix(l.get(cell)));
        }
    }

    /// The product `second` · `first`.
    fn join(&self, first: &Transition<S>, second: &Transition<S>) -> Transition<S> {
        let steps = 2 * first.steps;
        vectorized!(self.s, {
            let (k, reciprocal) = (self.transform.k, self.transform.reciprocal(steps));
            let (l, top) = (k.l, k.mul(first.top, second.top));
            let mut values = Buffer::new(8 * steps * S::LANES);
            let all = cast_slice_mut::<_, S::Cell>(&mut values).chunks_exact_mut(2 * steps);
            for (index, values) in all.enumerate() {
                let (even, odd) = values.split_at_mut(steps);
                let row = second.entry(index & 2).iter().zip(second.entry(index | 1));
                let column = first.entry(index & 1).iter().zip(first.entry(index | 2));
                for (cell, ((a, b), (c, d))) in even.iter_mut().zip(row.zip(column)) {
                    l.put(cell, l.dot([l.get(a), l.get(b)], [l.get(c), l.get(d)]));
                }
                odd.copy_from_slice(even);
                self.transform.backward(odd);
                let mut constant = l.scale_fixed(l.get(&odd[0]), reciprocal);
                if index == 3 {
                    // x^steps has counted as 1, and is now -1.
                    let minus = l.negate(k.one);
                    constant = l.dot([k.one, minus, minus], [constant, top, top]);
                }
                l.put(&mut odd[0], l.spread(constant));
                for cell in &mut odd[1..] {
                    l.put(cell, l.spread(l.scale_fixed(l.get(cell), reciprocal)));
                }
                self.transform.forward(odd, 1);
                self.fix(odd);
            }
            Transition {
                steps,
                values,
                top,
                leading: second.leading,
            }
        })
    }

    /// Multiplies a column of two series of one length by the matrix, or by its transpose. They are
    /// cut into blocks as long as its steps, and those before block `first` are left as they were.
    fn apply(
        &self,
        matrix: &Transition<S>,
        is_transposed: bool,
        mut pair: [&mut [S::Cell]; 2],
        first: usize,
    ) {
        let (steps, len, swap) = (matrix.steps, pair[0].len(), usize::from(is_transposed));
        let mut buffer = Buffer::new(4 * steps * S::LANES);
        let (u, v) = cast_slice_mut::<_, S::Cell>(&mut buffer).split_at_mut(2 * steps);
        vectorized!(self.s, {
            let (l, reciprocal) = (self.transform.k.l, self.transform.reciprocal(2 * steps));
            // A block of the result depends on that block and the one below.
            for block in (first..len.div_ceil(steps)).rev() {
                let (start, end) = (block * steps, len.min((block + 1) * steps));
                let zeros = steps.saturating_sub(start);
                for (values, f) in [&mut *u, &mut *v].into_iter().zip(&pair) {
                    self.load(values, zeros, &f[start + zeros - steps..end]);
                    self.transform.forward(values, 0);
                }
                let upper = matrix.entry(0).iter().zip(matrix.entry(1 + swap));
                let lower = matrix.entry(2 - swap).iter().zip(matrix.entry(3));
                for ((u, v), ((a, b), (c, d))) in u.iter_mut().zip(&mut *v).zip(upper.zip(lower)) {
                    let x = [l.fix(l.get(u)), l.fix(l.get(v))];
                    l.put(u, l.dot([l.get(a), l.get(b)], x));
                    l.put(v, l.dot([l.get(c), l.get(d)], x));
                }
                for (values, f) in [&mut *u, &mut *v].into_iter().zip(&mut pair) {
                    self.transform.backward(values);
                    for (cell, value) in f[start..end].iter_mut().zip(&values[steps..]) {
                        l.put(cell, l.scale_fixed(l.get(value), reciprocal));
                    }
                }
            }
        });
    }
}

impl<S: Simd> Leaps<S::Large<true>> for HalfGcd<S> {
    fn forward(&mut self, [a, b]: [&mut [S::Cell]; 2], totals: &mut [S::V; 2]) -> usize {
        let (len, k) = (b.len(), &self.transform.k);
        if !(self.lengths[0]..=self.lengths[1]).contains(&len) {
            return 0;
        }
        let steps = steps_from(len);
        let matrix = self.transition([&a[len - 2 * steps..], &b[len - 2 * steps..]], totals);
        if vectorized!(self.s, k.is_zero(totals[0])) {
            // Some degree was skipped, so this stretch goes step by step.
            self.lengths[1] = len - steps;
            return 0;
        }
        self.apply(
            &matrix,
            false,
            [&mut a[..len - steps], &mut b[..len - steps]],
            0,
        );
        self.put(&mut a[len - steps], &matrix.leading);
        if let Some(log) = &mut self.log {
            log.push(matrix);
        }
        steps
    }

    fn back(&mut self, rows: [&mut [S::Cell]; 2], len: usize) -> usize {
        let matrix = (self.log.as_mut().and_then(Vec::pop)).expect("the leap was logged");
        self.apply(
            &matrix,
            true,
            rows.map(|row| &mut row[..len + matrix.steps]),
            0,
        );
        matrix.steps
    }
}
