//! The choice of a carry-less product.

use super::Binary;
use super::additive_fft::fft_product;
use super::karatsuba::{by_rows, karatsuba, scratch_len};
use super::toom::{part_len, toom};
use super::words::{add, by_length, spread, trim, zeros};
use crate::simd::{Buffer, Carryless, carryless, enabled};
use crate::tasks;

impl Binary<'_> {
    /// a · b. There may be zero words at the operands' ends.
    #[inline]
    pub(crate) fn mul(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if std::ptr::eq(a, b) {
            return self.square(a);
        }
        let mut product = zeros(a.len() + b.len());
        self.mul_into(&mut product, a, b);
        trim(&mut product);
        product
    }

    /// a², in linear time.
    pub(crate) fn square(self, a: &[u64]) -> Vec<u64> {
        tasks::checkpoint(4 * a.len());
        let mut square = zeros(2 * a.len());
        let out = &mut square[..];
        carryless!(self.token, |c| enabled!(c, spread(c.vector(), out, a)));
        trim(&mut square);
        square
    }

    /// a += b, over the length of the shorter.
    pub(crate) fn add(self, a: &mut [u64], b: &[u64]) {
        carryless!(self.token, |c| enabled!(c, add(c.vector(), a, b)));
    }

    /// out = a · b, where `out` is as long as both together. There may be zero words at the ends.
    pub(crate) fn mul_into(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (a, b) = by_length(a, b);
        carryless!(self.token, |c| self.choose(c, out, a, b));
    }

    /// The same, where few words of `b` are not zero.
    pub(super) fn mul_sparse_into(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        carryless!(self.token, |c| enabled!(c, by_rows(c, out, a, b)));
    }

    #[inline]
    fn choose<C: Carryless>(self, c: C, out: &mut [u64], long: &[u64], short: &[u64]) {
        // From this ratio of lengths, transforms of blocks cost less than one of the whole.
        const LOPSIDED: usize = 8;
        let cutoffs = self.cutoffs();
        if short.len() >= cutoffs.fft {
            if long.len() < LOPSIDED * short.len() {
                fft_product(c, out, long, short);
            } else {
                self.in_blocks(out, long, short, (LOPSIDED - 1) * short.len());
            }
        } else if short.len() >= cutoffs.toom && short.len() > 2 * part_len(c, long.len()) {
            toom(self, c, out, long, short);
        } else if short.len() >= cutoffs.toom && long.len() > short.len() + 2 * C::LANES {
            self.in_blocks(out, long, short, short.len());
        } else {
            tasks::checkpoint(long.len() * short.len());
            match scratch_len(c, long.len(), short.len()) {
                0 => karatsuba(c, out, long, short, &mut []),
                len => karatsuba(c, out, long, short, &mut Buffer::new(len)),
            }
        }
    }

    /// out = long · short, with `size` words of `long` at a time.
    fn in_blocks(self, out: &mut [u64], long: &[u64], short: &[u64], size: usize) {
        let mut saved = Buffer::new(short.len());
        out[..short.len()].fill(0);
        for (i, part) in long.chunks(size).enumerate() {
            let out = &mut out[i * size..][..part.len() + short.len()];
            saved.copy_from_slice(&out[..short.len()]);
            self.mul_into(out, part, short);
            self.add(out, &saved);
        }
    }
}
