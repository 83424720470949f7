//! Reduction as a matrix product: digits against a table of the powers of 2^52 modulo each prime.
//!
//! See Doliskani, Giorgi, Lebreton and Schost, "Simultaneous conversions with the residue number
//! system using linear algebra" (2018).

use std::ops::Range;

use super::sliced::Signs;
use super::tile::{TILE, tile};
use crate::simd::{DIGIT_BITS, Simd, Sum, vectorized};
use crate::word::{Modulus, inverse_mod_word};

/// The fewest digits in one step of Horner's rule, so that a step's reduction costs little.
const LEAST_WIDTH: usize = 32;

/// The table for some odd moduli below 2^50, good for the back ends with one form of digit.
pub(crate) struct Powers {
    /// Each modulus p, floor(p / 2^32), and 1/p modulo 2^64.
    moduli: Vec<[u64; 3]>,
    /// Longer integers are reduced this many digits at a time.
    width: usize,
    /// For each tile of moduli, 2^(64 + 52j) modulo them, for j from 0 to `width`.
    table: Vec<[u64; TILE]>,
}

impl Powers {
    /// For integers that mostly have up to `width` digits, which is less than `MAX_TERMS`.
    pub(super) fn new<S: Simd>(moduli: &[Modulus], width: usize) -> Self {
        let width = width.max(LEAST_WIDTH);
        let mut table = vec![[0; TILE]; moduli.len().div_ceil(TILE) * (width + 1)];
        for (moduli, rows) in moduli.chunks(TILE).zip(table.chunks_mut(width + 1)) {
            let moduli: [_; TILE] = std::array::from_fn(|i| moduli[i % moduli.len()]);
            let radices = moduli.map(|m| m.shoup(m.reduce(1 << DIGIT_BITS)));
            let mut powers = moduli.map(|m| m.reduce_pair(1, 0));
            for row in rows {
                *row = powers.map(S::scalar_digit);
                powers = std::array::from_fn(|i| moduli[i].mul_shoup(powers[i], radices[i]));
            }
        }
        let constants = |m: &Modulus| [m.get(), m.get() >> 32, inverse_mod_word(m.get())];
        Self {
            moduli: moduli.iter().map(constants).collect(),
            width,
            table,
        }
    }

    /// Reduces the first `count` sliced integers by the moduli `which`, where a tile starts. The
    /// residues by each go `stride` words further into `rows`.
    pub(crate) fn reduce<S: Simd>(
        &self,
        s: S,
        (digits, signs): (&[S::Cell], &Signs),
        count: usize,
        which: Range<usize>,
        (rows, stride): (&mut [u64], usize),
    ) {
        vectorized!(s, {
            let signs = s.load(signs);
            for first in which.clone().step_by(TILE) {
                let out = (&mut rows[(first - which.start) * stride..], stride);
                match which.end - first {
                    1 => self.reduce_tile::<S, 1>(s, digits, signs, count, first, out),
                    2 => self.reduce_tile::<S, 2>(s, digits, signs, count, first, out),
                    3 => self.reduce_tile::<S, 3>(s, digits, signs, count, first, out),
                    _ => self.reduce_tile::<S, TILE>(s, digits, signs, count, first, out),
                }
            }
        });
    }

    #[inline(always)]
    fn reduce_tile<S: Simd, const N: usize>(
        &self,
        s: S,
        digits: &[S::Cell],
        signs: S::V,
        count: usize,
        first: usize,
        (rows, stride): (&mut [u64], usize),
    ) {
        let table = &self.table[first / TILE * (self.width + 1)..][..=self.width];
        let moduli = &self.moduli[first..first + N];
        let (mut rest, mut values) = (digits, [s.zero(); N]);
        while !rest.is_empty() {
            let (is_top, piece) = (rest.len() == digits.len(), rest.len().min(self.width));
            // The top piece takes what is over a multiple of the width.
            let piece = match is_top && rest.len() > piece {
                true => (rest.len() - 1) % piece + 1,
                false => piece,
            };
            let mut sums = tile::<S, N>(s, &rest[rest.len() - piece..], table, count);
            if !is_top {
                for i in 0..N {
                    let above = s.digit(residue(s, values[i], moduli[i][0]));
                    sums[i] = s.mac(sums[i], above, s.splat(table[self.width][i]));
                }
            }
            for i in 0..N {
                values[i] = montgomery(s, sums[i], piece + usize::from(!is_top), &moduli[i]);
            }
            rest = &rest[..rest.len() - piece];
        }
        for i in 0..N {
            let value = residue(s, s.sub(s.xor(values[i], signs), signs), moduli[i][0]);
            if count >= S::LANES {
                s.store(&mut rows[i * stride..], value);
            } else {
                s.store_partial(&mut rows[i * stride..][..count], value);
            }
        }
    }
}

/// From (-p, p) to [0, p).
#[inline(always)]
fn residue<S: Simd>(s: S, value: S::V, p: u64) -> S::V {
    s.trim(s.add(value, s.splat(p)), s.splat(p))
}

/// sum / 2^64 modulo p, in (-p, p), for a sum below 2^63 · p. It takes two steps of 32 bits.
#[inline(always)]
fn montgomery<S: Simd>(s: S, sum: Sum<S::V>, terms: usize, modulus: &[u64; 3]) -> S::V {
    let [low, high] = s.split(sum, terms);
    let middle = s.shr(s.or(low, s.shl(high, DIGIT_BITS)), 32);
    let middle = s.sub(s.add(middle, s.splat(modulus[0])), cancel(s, low, modulus));
    let top = s.add(s.shr(high, 64 - DIGIT_BITS), s.shr(middle, 32));
    s.sub(top, cancel(s, middle, modulus))
}

/// floor(m · p / 2^32), for the m < 2^32 with m · p ≡ x modulo 2^32.
#[inline(always)]
fn cancel<S: Simd>(s: S, x: S::V, &[p, p_high, inverse]: &[u64; 3]) -> S::V {
    let m = s.mul_halves(x, s.splat(inverse));
    let low = s.shr(s.mul_halves(m, s.splat(p)), 32);
    s.add(low, s.mul_halves(m, s.splat(p_high)))
}
