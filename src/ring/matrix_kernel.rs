//! Packed matrices, as a ring offers them to the generic algorithms.

use super::{Ring, Zn};
use crate::word::Panels;

/// A matrix with entries `E`, in the layout that its ring's kernel takes as a right factor.
pub trait MatrixKernel<E>: Send + Sync {
    /// Sets row `i` to these entries, then zeros.
    fn set_row(&mut self, i: usize, row: &[E]);

    /// out += a · the first `inner` rows of this matrix. Both go row by row, without gaps.
    fn add_product(&self, out: &mut [E], a: &[E], inner: usize);
}

impl MatrixKernel<u64> for Panels {
    fn set_row(&mut self, i: usize, row: &[u64]) {
        self.set_row(i, row);
    }

    fn add_product(&self, out: &mut [u64], a: &[u64], inner: usize) {
        self.add_product(out, a, inner);
    }
}

impl Zn {
    pub(super) fn is_below_table_cutoff(&self, degree: usize) -> bool {
        let c = &self.engine().cutoffs().factor;
        degree < self.by_width([c.narrow_table, c.medium_table, c.wide_table])
            && (degree < c.one_prime_table || !self.convolver().takes_one_prime(degree))
    }
}
