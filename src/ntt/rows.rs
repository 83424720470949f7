//! Convolutions modulo one prime in the caller's memory, for work that has many primes.
//!
//! A row has the length of the transform and one more vector. A product is left in it as backward
//! values, times that length and over the lanes' radix.

use super::frame::{Frame, Job, Spectrum};
use crate::simd::Buffer;

impl Frame<'_> {
    /// Transforms `a`.
    pub(crate) fn forward_row(&self, row: &mut [u64], a: &[u64]) {
        self.run(0, row, Job::Forward(a));
    }

    /// a · b, for a transformed `b`.
    pub(crate) fn times_row(&self, row: &mut [u64], a: &[u64], b: &[u64]) {
        self.run(0, row, Job::Times(a, b));
    }

    /// The sum of the products of one or more transformed pairs.
    pub(crate) fn products_row(&self, row: &mut [u64], pairs: &[[&[u64]; 2]]) {
        self.run(0, row, Job::Products(pairs));
    }
}

impl Spectrum {
    pub(crate) fn from_rows(rows: Buffer) -> Self {
        Self(rows)
    }

    pub(crate) fn rows(&self) -> &[u64] {
        &self.0
    }
}
