//! The multi-modular product: reduce, convolve modulo each prime, and reconstruct.
//!
//! Conversions take time quadratic in the size of a coefficient. So long coefficients are cut into
//! chunks, as polynomials in y = 2^(52·digits), and Kronecker's substitution y = x^step makes one
//! convolution of it. That costs up to twice the points, and keeps the number of primes bounded.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;

use super::{Operands, Plan};
use crate::engine::Engine;
use crate::integer::new_list;
use crate::multimod::sliced::{digit_count, signed_limbs, slice, unslice};
use crate::multimod::{Leaf, Threads, supply};
use crate::ntt::{Convolver, Family};
use crate::product::{Window, schoolbook, transform_product};
use crate::simd::{Buffer, MAX_LANES, Simd, dispatch, prefetch};

/// Rows of more words than this in all are beyond the nearer caches.
const CACHED_WORDS: usize = 1 << 16;

/// The product of residues modulo the one prime of `family`.
pub(super) fn convolve(engine: &Engine, family: Arc<Family>, window: &Window<u64>) -> Vec<u64> {
    convolve_by(
        &Convolver::of_prime(family.prime(0), Some(family), engine),
        window,
    )
}

/// The same modulo a prime that has its own transforms.
pub(crate) fn convolve_by(prime: &Convolver, window: &Window<u64>) -> Vec<u64> {
    if window.size() < prime.engine().cutoffs().product.one_prime_transform {
        schoolbook(prime.vectors(), window)
    } else {
        transform_product(prime, window, |top| convolve_by(prime, top))
    }
}

/// A product under way. Each prime has a row, which holds both operands and then their product.
struct Job<'a> {
    engine: &'a Engine,
    operands: &'a Operands<'a>,
    plan: Plan,
    leaf: &'a Leaf,
    /// Where the long and the short operand lie in a row.
    places: [Range<usize>; 2],
    stride: usize,
}

pub(crate) fn modular(engine: &Engine, operands: &Operands, plan: Plan) -> Vec<BigInt> {
    let window = operands.window;
    let long = (plan.chunks[0] - 1) * plan.step + window.long.len();
    let start = long.next_multiple_of(MAX_LANES);
    let end = start + (plan.chunks[1] - 1) * plan.step + window.short.len();
    let job = Job {
        engine,
        operands,
        plan,
        leaf: Leaf::supplied(engine, plan.primes),
        places: [0..long, start..end],
        // An odd number of cache lines spreads the rows over the cache.
        stride: (end.div_ceil(MAX_LANES) | 1) * MAX_LANES,
    };
    let (token, stride) = (engine.token(), job.stride);
    let mut rows = Buffer::new(plan.primes * stride);
    let threads = Threads::new(engine, 64 * rows.len());
    threads.by_tiles(&mut rows, stride, plan.primes, &|primes, rows| {
        dispatch!(token, |s| job.reduce(s, primes, rows));
    });
    threads.by_rows(&mut rows, stride, &|prime, row| job.multiply(prime, row));
    threads.by_columns(window.range.len(), &|range| {
        dispatch!(token, |s| job.reconstruct(s, &rows, range))
    })
}

impl Job<'_> {
    /// The operands that have a place of their own, with their indices.
    fn distinct(&self) -> impl Iterator<Item = (usize, &[BigInt])> {
        let Window { long, short, .. } = *self.operands.window;
        let count = 2 - usize::from(self.operands.is_square());
        [long, short].into_iter().enumerate().take(count)
    }

    /// Fetches, in each row, what is wanted two steps after chunk `j` of the vector at `at`.
    #[inline]
    fn look_ahead(&self, rows: &[u64], at: usize, j: usize, chunks: usize) {
        if rows.len() > CACHED_WORDS && at.is_multiple_of(MAX_LANES) {
            let (vectors, j) = match j + 2 {
                j if j < chunks => (0, j),
                j => (j / chunks, j % chunks),
            };
            let mut place = at + vectors * MAX_LANES + j * self.plan.step;
            while place < rows.len() {
                prefetch(rows, place);
                place += self.stride;
            }
        }
    }

    fn reduce<S: Simd>(&self, s: S, primes: Range<usize>, rows: &mut [u64]) {
        let (powers, plan) = (self.leaf.powers::<S>(), &self.plan);
        let widths = self.operands.sizes.map(|size| digit_count(size.bits));
        let mut buffer = Buffer::new(widths[0].max(widths[1]) * S::LANES);
        for (i, operand) in self.distinct() {
            let digits = &mut cast_slice_mut(&mut buffer)[..widths[i]];
            let places = self.places[i].clone().step_by(S::LANES);
            for (at, values) in places.zip(operand.chunks(S::LANES)) {
                let signs = slice::<S, true>(s, signed_limbs(values), digits);
                for (j, chunk) in digits.chunks(plan.digits).enumerate() {
                    self.look_ahead(rows, at, j, plan.chunks[i]);
                    let out = (&mut rows[at + j * plan.step..], self.stride);
                    powers.reduce(s, (chunk, &signs), values.len(), primes.clone(), out);
                }
            }
        }
    }

    fn multiply(&self, prime: usize, row: &mut [u64]) {
        let (range, plan) = (&self.operands.window.range, &self.plan);
        let mut short = 0..0;
        for (i, operand) in self.distinct() {
            short = self.places[i].clone();
            for chunk in row[short.clone()].chunks_mut(plan.step) {
                chunk[operand.len()..].fill(0);
            }
        }
        let end = (plan.chunks[0] + plan.chunks[1] - 2) * plan.step + range.end;
        let window = Window::new(&row[self.places[0].clone()], &row[short], range.start..end);
        let product = convolve(self.engine, supply::family(prime), &window);
        row[..product.len()].copy_from_slice(&product);
    }

    /// The results numbered `range`, from 0.
    fn reconstruct<S: Simd>(&self, s: S, rows: &[u64], range: Range<usize>) -> Vec<BigInt> {
        let (cofactors, plan) = (self.leaf.cofactors::<S>(), &self.plan);
        let (last, bits) = (plan.chunks[0] + plan.chunks[1] - 2, self.operands.bits());
        let width = (last * plan.digits + cofactors.columns()).max(digit_count(bits) + 2);
        let mut buffer = Buffer::new((width + width.max(plan.primes + 1)) * S::LANES);
        let (columns, scratch) = buffer.split_at_mut(width * S::LANES);
        columns.fill(0);
        let (columns, mut out) = (cast_slice_mut(columns), new_list(range.len()));
        for at in range.clone().step_by(S::LANES) {
            let count = range.end - at;
            for j in 0..=last {
                self.look_ahead(rows, at, j, last + 1);
                let residues = (&rows[at + j * plan.step..], self.stride);
                let columns = &mut columns[j * plan.digits..];
                cofactors.add_to(s, columns, residues, count, cast_slice_mut(scratch));
            }
            unslice(s, columns, bits, scratch, count, &mut out);
        }
        out
    }
}
