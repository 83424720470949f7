//! The product in scalar words, where the vectors have too few lanes for residues this wide.

use super::packed::{Packed, deliver};
use crate::simd::{MAX_LANES, Simd, opaque, vectorized};
use crate::view::{Update, View, ViewMut};
use crate::word::{Combiner, Width, wide};

/// The words of one sum for each column of a panel, from the lowest up.
type Sums = [[u64; 2 * MAX_LANES]; 3];

/// Updates `out` by a · `right`, whose residues do not share words.
pub(super) fn multiply<S: Simd>(
    s: S,
    mut out: ViewMut<u64>,
    a: View<u64>,
    right: Packed,
    update: Update,
) {
    vectorized!(s, {
        let (reducer, width) = (right.vectors.reducer, 2 * S::LANES);
        let (m, n) = (&reducer.modulus, s.splat(reducer.modulus.get()));
        let combiner = Combiner::<S, 3>::new(s, m, &reducer.full_weights);
        let fits_two_words = a.columns <= 1 << (128 - 2 * m.bits()).min(16);
        let mut sums: Sums = Default::default();
        for first in (0..out.columns).step_by(width) {
            let panel = right.panel(first / width, a.columns, width);
            let count = width.min(out.columns - first);
            for i in 0..a.rows {
                for j in (0..count).step_by(4) {
                    match fits_two_words {
                        true if count - j == 1 => short_sums::<S, 1>(a.row(i), panel, j, &mut sums),
                        true => short_sums::<S, 4>(a.row(i), panel, j, &mut sums),
                        false => {
                            long_sums::<S>(a.row(i), panel, j, &mut sums);
                            long_sums::<S>(a.row(i), panel, j + 2, &mut sums);
                        }
                    }
                }
                for j in (0..count).step_by(S::LANES) {
                    let value = if !S::FAST_MAC && S::LANES > 2 && reducer.width == Width::Wide {
                        let (low, high) = (s.load(&sums[0][j..]), s.load(&sums[1][j..]));
                        let (top, mask) = (s.load(&sums[2][j..]), s.splat((1 << 48) - 1));
                        combiner.apply_wide([
                            s.and(low, mask),
                            s.and(s.or(s.shr(low, 48), s.shl(high, 16)), mask),
                            s.or(s.shr(high, 32), s.shl(top, 32)),
                        ])
                    } else {
                        let mut lanes = [0; MAX_LANES];
                        for (at, lane) in (j..).zip(&mut lanes[..S::LANES]) {
                            let high = match fits_two_words {
                                true => m.reduce(sums[1][at]),
                                false => m.reduce_pair(sums[2][at], sums[1][at]),
                            };
                            *lane = m.reduce_pair(high, sums[0][at]);
                        }
                        s.load(&lanes)
                    };
                    deliver(s, out.row_mut(i), first + j, value, update, n);
                }
            }
        }
    });
}

/// A row by so many columns of a panel, from `first` on, where the sums fit two words.
#[inline(always)]
fn short_sums<S: Simd, const COUNT: usize>(
    row: &[u64],
    panel: &[u64],
    first: usize,
    to: &mut Sums,
) {
    let mut sums = [0; COUNT];
    assert!(first + COUNT <= 2 * S::LANES);
    for (&x, line) in row.iter().zip(panel.chunks_exact(2 * S::LANES)) {
        let x = opaque(x);
        for (sum, &y) in sums.iter_mut().zip(&line[first..first + COUNT]) {
            *sum += wide(x, y);
        }
    }
    for (j, sum) in (first..).zip(sums) {
        (to[0][j], to[1][j]) = (sum as u64, (sum >> 64) as u64);
    }
}

/// The same for two columns, in three words.
#[inline(always)]
fn long_sums<S: Simd>(row: &[u64], panel: &[u64], first: usize, to: &mut Sums) {
    let mut sums = [(0u128, 0); 2];
    assert!(first + 2 <= 2 * S::LANES);
    for (&x, line) in row.iter().zip(panel.chunks_exact(2 * S::LANES)) {
        let x = opaque(x);
        for ((sum, top), &y) in sums.iter_mut().zip(&line[first..first + 2]) {
            let carry;
            (*sum, carry) = sum.overflowing_add(wide(x, y));
            *top += u64::from(carry);
        }
    }
    for (j, (sum, top)) in (first..).zip(sums) {
        (to[0][j], to[1][j], to[2][j]) = (sum as u64, (sum >> 64) as u64, top);
    }
}
