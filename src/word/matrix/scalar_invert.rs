//! The inverse of a small matrix in scalar words, for odd moduli below 2^63.
//!
//! The elimination has no division, and its products are Montgomery's. Each step multiplies the
//! other rows by pivot / 2^64; the product of those factors so far is the *scale*.

use crate::simd::opaque;
use crate::word::{Modulus, inverse_mod_word, montgomery, wide};

/// The greatest dimension.
pub(super) const ROWS: usize = 16;

/// As [`Vectors::invert_block`](crate::word::Vectors::invert_block), for at most [`ROWS`] rows.
#[inline(always)]
pub(super) fn invert(m: &Modulus, entries: &mut [u64], size: usize, wanted: bool) -> Option<u64> {
    let (n, inverse) = (m.get(), inverse_mod_word(m.get()));
    // For a sum of at most 2n².
    let reduce = |sum: u128| opaque(montgomery::reduce(sum, n, inverse));
    let mut space = [[0; ROWS]; ROWS];
    let rows = &mut space[..size];
    for (row, given) in rows.iter_mut().zip(entries.chunks_exact(size)) {
        row.iter_mut().zip(given).for_each(|(to, &c)| *to = c);
    }
    let (mut scales, mut scale, mut all) = ([0; ROWS], 1, 1);
    for step in 0..size {
        // The scale stands where the identity had its 1. That column replaces the one cleared.
        let pivot = std::mem::replace(&mut rows[step][step], scale);
        if pivot == 0 {
            return None;
        }
        let (above, rest) = rows.split_at_mut(step);
        let (own, below) = rest.split_first_mut()?;
        if wanted {
            for row in below.iter_mut().chain(above) {
                let multiple = n - std::mem::take(&mut row[step]);
                let fours = row
                    .as_chunks_mut::<4>()
                    .0
                    .iter_mut()
                    .zip(own.as_chunks::<4>().0);
                for (row, own) in fours.take(size.div_ceil(4)) {
                    for (entry, &other) in row.iter_mut().zip(own) {
                        *entry = reduce(wide(*entry, pivot) + wide(other, multiple));
                    }
                }
            }
        } else {
            for row in below {
                let multiple = n - row[step];
                for (entry, &other) in row[step + 1..size].iter_mut().zip(&own[step + 1..]) {
                    *entry = reduce(wide(*entry, pivot) + wide(other, multiple));
                }
            }
        }
        (scales[step], all) = (scale, reduce(wide(all, scale)));
        scale = reduce(wide(scale, pivot));
    }
    // Row i is too large by 2^64 · scale / scales[i]. The determinant is the product of the pivots
    // over that of the scales; `scale` and `all` are short of those by one power of 2^64.
    let both = m.inv(m.mul(all, scale)).ok()?;
    if wanted {
        let over_scale = m.reduce_pair(m.mul(both, all), 0);
        for ((row, &own), to) in rows.iter().zip(&scales).zip(entries.chunks_exact_mut(size)) {
            let factor = reduce(wide(over_scale, own));
            (to.iter_mut().zip(row)).for_each(|(to, &c)| *to = reduce(wide(c, factor)));
        }
    }
    Some(m.mul(m.mul(both, scale), scale))
}
