//! The transform of a power-of-two length, by a recursion that fits every cache.
//!
//! One walk goes down through the forward levels and back up through the backward ones, so a block
//! of a product is finished while it is still close to the processor. No bits are reversed.

use super::middle::Middle;
use super::prime::{Prime, Twiddles};
use super::tail::{FINE, Twist};
use crate::simd::Lanes;
use crate::tasks;

/// A block of at most this many bytes is done level by level, within the first cache.
const LEAF_BYTES: usize = if cfg!(test) { 1 << 12 } else { 1 << 14 };

/// A block of this many bytes does not stay in the second cache.
const FAR_BYTES: usize = 64 * LEAF_BYTES;

// Longer blocks take passes of three levels, which settle. Spacious lanes count on it.
const _: () = assert!(FAR_BYTES / size_of::<f64>() <= 1 << 17);

/// A transform modulo one prime on one kind of lane. Positions and lengths count cells.
pub(super) struct Transform<'a, L: Lanes> {
    pub(super) simd: L::Simd,
    /// The length from which a block is shared between threads.
    pub(super) grain: usize,
    pub(super) prime: &'a Prime,
    pub(super) forward: Twiddles<'a, L>,
    pub(super) backward: Twiddles<'a, L>,
    /// The position of the first cell among all points.
    pub(super) start: usize,
    /// The length of the whole transform.
    pub(super) cells: usize,
    /// The number of points whose last twiddles are tabulated.
    pub(super) fine: usize,
}

impl<'a, L: Lanes> Transform<'a, L> {
    /// The transform of `len` points from point `start`, which is 0 or `len`.
    #[inline]
    pub(super) fn new(simd: L::Simd, prime: &'a Prime, start: usize, len: usize) -> Self {
        let end = start + len;
        // A negacyclic transform lies wholly past the first stretch, and 32-bit tables are small.
        let is_tabulated = start > 0 && size_of::<L::Word>() == 4 && end <= 4 * FINE;
        let fine = if is_tabulated { 4 * FINE } else { FINE };
        // Past the first stretch, only blocks of four cells or more have twiddles of their own.
        let count = (end.min(fine) / 2).max(end / (4 * L::WIDTH));
        let [forward, backward] = prime.twiddles::<L>(count);
        let start = start / L::WIDTH;
        Self {
            simd,
            grain: usize::MAX,
            prime,
            forward,
            backward,
            start,
            cells: len / L::WIDTH,
            fine,
        }
    }

    #[inline(always)]
    pub(super) fn lanes(&self) -> L {
        L::new(self.simd, &self.prime.constants)
    }

    /// The number of the block of `len` cells at cell `at`.
    #[inline]
    pub(super) fn block(&self, at: usize, len: usize) -> usize {
        (self.start + at) >> len.trailing_zeros()
    }

    /// Transforms the block at cell `at` around `middle`. The backward half multiplies by the
    /// number of points.
    pub(super) fn whole<M: Middle<L>>(&self, data: &mut [L::Cell], at: usize, middle: M) {
        self.walk(data, at, None, middle);
    }

    fn walk<M: Middle<L>>(
        &self,
        data: &mut [L::Cell],
        at: usize,
        twist: Option<&Twist<L>>,
        middle: M,
    ) {
        let (len, position) = (data.len(), (self.start + at) * L::WIDTH);
        if twist.is_none() && position >= self.fine && len * L::WIDTH <= FINE {
            return self.walk(data, at, Twist::at(self.prime, position).as_ref(), middle);
        }
        let is_leaf = size_of_val(data) <= LEAF_BYTES && len * L::WIDTH <= FINE;
        let levels = match is_leaf {
            true => len.ilog2() - 1,
            // Three levels where memory is slow, or where two would leave a single one over.
            false if size_of_val(data) >= FAR_BYTES || (size_of_val(data) / LEAF_BYTES) == 8 => 3,
            false if self.shares(len) => 3,
            false => 2,
        };
        if M::FORWARD && levels > 0 {
            self.outer_levels::<true>(data, self.block(at, len), levels);
        }
        if is_leaf {
            tasks::checkpoint(4 * len * L::WIDTH);
            self.tail(data, at, twist, middle);
        } else {
            self.by_parts(data, levels, |first, part| {
                self.walk(part, at + first, twist, middle)
            });
        }
        if M::BACKWARD && levels > 0 {
            self.outer_levels::<false>(data, self.block(at, len), levels);
        }
    }
}
