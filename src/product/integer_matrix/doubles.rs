//! The product of matrices of short integers, exactly, by fused multiply-adds.
//!
//! A sum that outgrows a mantissa is kept in two. The high one starts so large that it rounds each
//! term to a multiple of a fixed unit, and the low one collects what was rounded away.

use num_bigint::BigInt;

use super::words::write;
use crate::engine::Engine;
use crate::simd::{Backend, Buffer, Simd, dispatch, vectorized};
use crate::tasks;
use crate::view::ViewMut;

/// A double that starts from 3 · 2^51 units counts, in its mantissa, a sum of so many bits.
const SUM_BITS: u32 = 50;
/// The rows that share each reading of a panel.
const BLOCK: usize = 16;

/// Sets `out` to the product of signed words that have so many `bits`, or returns false if they are
/// too long or fused multiply-adds are slow.
pub(super) fn multiply(
    engine: &Engine,
    out: &mut ViewMut<BigInt>,
    (left, right): (&mut [u64], &[u64]),
    bits: [u32; 2],
) -> bool {
    let growth = (left.len() / out.rows).next_power_of_two().ilog2();
    let (total, unit) = (bits[0] + bits[1] + growth, SUM_BITS.saturating_sub(growth));
    if engine.token().backend() == Backend::Portable
        || bits[0].max(bits[1]) > f64::MANTISSA_DIGITS
        || total > SUM_BITS + unit
    {
        return false;
    }
    let unit = if total > SUM_BITS { unit } else { 0 };
    left.iter_mut().for_each(|x| *x = double(*x));
    dispatch!(engine.token(), |s| {
        let job = Job::new(s, engine, right, out.columns, unit);
        job.share(out.reborrow(), left);
    });
    true
}

#[inline(always)]
fn double(word: u64) -> u64 {
    (word as i64 as f64).to_bits()
}

struct Job<'a, S> {
    s: S,
    engine: &'a Engine,
    /// The right factor, in panels of two vectors' width.
    panels: Buffer,
    inner: usize,
    /// The bits of the high sum's unit, or 0 if there is no other.
    unit: u32,
}

impl<'a, S: Simd> Job<'a, S> {
    const WIDTH: usize = 2 * S::LANES;

    fn new(s: S, engine: &'a Engine, right: &[u64], columns: usize, unit: u32) -> Self {
        let inner = right.len() / columns;
        let mut panels = Buffer::zeroed(inner * columns.next_multiple_of(Self::WIDTH));
        for (t, row) in right.chunks_exact(columns).enumerate() {
            for (p, words) in row.chunks(Self::WIDTH).enumerate() {
                let to = &mut panels[(p * inner + t) * Self::WIDTH..];
                (to.iter_mut().zip(words)).for_each(|(to, &x)| *to = double(x));
            }
        }
        Self {
            s,
            engine,
            panels,
            inner,
            unit,
        }
    }

    /// Halves the rows for as long as that is worth a thread.
    fn share(&self, out: ViewMut<BigInt>, left: &[u64]) {
        let work = (out.rows * out.columns).saturating_mul(self.inner + 256);
        if out.rows < 2 * BLOCK || work < self.engine.cutoffs().multimod.parallel {
            return self.run(out, left);
        }
        let half = (out.rows / 2).next_multiple_of(BLOCK / 2);
        let ([top, bottom], (upper, lower)) =
            (out.split_rows(half), left.split_at(half * self.inner));
        tasks::join(
            true,
            || self.share(top, upper),
            || self.share(bottom, lower),
        );
    }

    fn run(&self, mut out: ViewMut<BigInt>, left: &[u64]) {
        let stride = self.panels.len() / self.inner;
        let len = BLOCK.min(out.rows + 1) * stride;
        let mut buffer = Buffer::new(2 * len + stride);
        let (highs, rest) = buffer.split_at_mut(len);
        let (lows, places) = rest.split_at_mut(len);
        for (b, block) in left.chunks(BLOCK * self.inner).enumerate() {
            tasks::checkpoint(block.len() * stride / 8);
            match self.unit {
                0 => self.sums::<false>(block, highs, lows),
                _ => self.sums::<true>(block, highs, lows),
            }
            let rows = highs.chunks_exact(stride).zip(lows.chunks_exact(stride));
            for (i, (highs, lows)) in (b * BLOCK..out.rows).zip(rows) {
                let (row, unit) = (out.row_mut(i), i128::from(1i64 << self.unit));
                let (highs, lows) = (&highs[..row.len()], &lows[..row.len()]);
                let signed = |word: u64| i128::from(word as i64);
                match self.unit {
                    0 => write(row, |j| signed(highs[j]), places),
                    _ => write(row, |j| signed(highs[j]) * unit + signed(lows[j]), places),
                }
            }
        }
    }

    /// The sums for some rows, as signed words. They go two rows at a time.
    fn sums<const SPLIT: bool>(&self, left: &[u64], highs: &mut [u64], lows: &mut [u64]) {
        let (s, inner, stride) = (self.s, self.inner, self.panels.len() / self.inner);
        vectorized!(s, {
            let low_start = s.splat_f64((3u64 << 51) as f64);
            let high_start = s.add(low_start, s.splat(u64::from(self.unit) << 52));
            for (p, panel) in self.panels.chunks_exact(inner * Self::WIDTH).enumerate() {
                for (r, pair) in left.chunks(2 * inner).enumerate() {
                    let rows = pair[..inner].iter().zip(&pair[pair.len() - inner..]);
                    let (mut high, mut low) = ([high_start; 4], [low_start; 4]);
                    for ((&x, &y), line) in rows.zip(panel.chunks_exact(Self::WIDTH)) {
                        for i in 0..4 {
                            let a = s.splat([x, y][i / 2]);
                            let b = s.load(&line[i % 2 * S::LANES..]);
                            let next = s.mul_add_f64(a, b, high[i]);
                            if SPLIT {
                                let rest = s.mul_add_f64(a, b, s.sub_f64(high[i], next));
                                low[i] = s.add_f64(low[i], rest);
                            }
                            high[i] = next;
                        }
                    }
                    for i in 0..4 {
                        let at = (2 * r + i / 2) * stride + p * Self::WIDTH + i % 2 * S::LANES;
                        s.store(&mut highs[at..], s.sub(high[i], high_start));
                        s.store(&mut lows[at..], s.sub(low[i], low_start));
                    }
                }
            }
        });
    }
}
