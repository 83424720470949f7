//! Sparse matrices laid out for many products, as a ring offers them to the generic algorithms.

use crate::word::Bands;

/// A sparse matrix with entries `E`. It multiplies blocks, row by row, whose rows take one `E` or a
/// multiple of eight.
pub trait SparseKernel<E>: Send + Sync {
    /// Whether a block may hold two elements in each `E`.
    fn can_pair(&self) -> bool;

    /// Writes a block in that form.
    fn pair(&self, out: &mut [E], block: &[E]);

    /// Undoes `pair`.
    fn unpair(&self, out: &mut [E], pairs: &[E]);

    /// out = this matrix · x, with `words` of `E` in a row. Threads share it if it `is_long`.
    fn apply(&self, out: &mut [E], x: &[E], words: usize, is_paired: bool, is_long: bool);
}

impl SparseKernel<u64> for Bands {
    fn can_pair(&self) -> bool {
        self.can_pair()
    }

    fn pair(&self, out: &mut [u64], block: &[u64]) {
        (out.iter_mut().zip(block.as_chunks().0)).for_each(|(word, [a, b])| *word = a | b << 32);
    }

    fn unpair(&self, out: &mut [u64], pairs: &[u64]) {
        for (both, word) in out.as_chunks_mut().0.iter_mut().zip(pairs) {
            *both = [word & u64::from(u32::MAX), word >> 32];
        }
    }

    fn apply(&self, out: &mut [u64], x: &[u64], words: usize, is_paired: bool, is_long: bool) {
        self.apply(out, x, words, is_paired, is_long);
    }
}
