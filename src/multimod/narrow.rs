//! Both conversions for moduli of at most 28 bits, where there is no 52-bit multiply-add.
//!
//! Digits are cut in half, so that a term is one product of half words and one addition. The
//! methods are those of [`super::powers`] and [`super::cofactors`].

use std::ops::Range;

use bytemuck::cast_slice_mut;
use num_bigint::BigInt;

use super::sliced::{digit_count, signed_limbs, slice};
use super::tile::TILE;
use crate::integer::limbs::bits;
use crate::simd::{DIGIT_BITS, DIGIT_MASK, Simd, vectorized};
use crate::word::{Modulus, inverse_mod_word};

const HALF_BITS: u32 = DIGIT_BITS / 2;
const HALF_MASK: u64 = (1 << HALF_BITS) - 1;

/// So many products of a half digit and a residue fit a word.
const MOST_TERMS: usize = 1 << 10;

/// The vectors of integers that are converted together.
pub(super) const VECTORS: usize = 2;

/// Whether these odd moduli have such tables. The reciprocals of smaller ones outgrow a half word.
pub(super) fn suits(moduli: &[Modulus]) -> bool {
    moduli.len() < MOST_TERMS && moduli.iter().all(|m| (22..=28).contains(&m.bits()))
}

/// The products of each vector of terms by the first `N` columns of a table.
#[inline(always)]
fn tile<S: Simd, const N: usize>(
    s: S,
    terms: &[[S::Cell; VECTORS]],
    table: &[[u32; TILE]],
) -> [[S::V; VECTORS]; N] {
    let mut sums = [[s.zero(); VECTORS]; N];
    for (cells, entries) in terms.iter().zip(table) {
        let factors = [s.get(&cells[0]), s.get(&cells[1])];
        for (sums, &entry) in sums.iter_mut().zip(entries) {
            for (sum, &factor) in sums.iter_mut().zip(&factors) {
                *sum = s.add(*sum, s.mul_halves(factor, s.splat32(entry)));
            }
        }
    }
    sums
}

/// The table for reduction.
pub(super) struct Powers {
    /// Each modulus p, 1/p modulo 2^32, and 2^32 modulo p.
    moduli: Vec<[u32; 3]>,
    /// The most half digits of an integer.
    width: usize,
    /// For each tile of moduli, 2^(32 + 26j) modulo them, for j below `width`.
    table: Vec<[u32; TILE]>,
}

impl Powers {
    /// The bits of the longest integers that the table of so many moduli takes.
    pub(super) fn longest(moduli: usize) -> u64 {
        (3 * moduli).clamp(64, MOST_TERMS) as u64 * u64::from(HALF_BITS)
    }

    pub(super) fn new(moduli: &[Modulus]) -> Self {
        let width = (Self::longest(moduli.len()) / u64::from(HALF_BITS)) as usize;
        let mut table = vec![[0; TILE]; moduli.len().div_ceil(TILE) * width];
        for (moduli, rows) in moduli.chunks(TILE).zip(table.chunks_mut(width)) {
            let moduli: [_; TILE] = std::array::from_fn(|i| moduli[i % moduli.len()]);
            let mut powers = moduli.map(|m| m.reduce(1 << 32));
            for row in rows {
                *row = powers.map(|power| power as u32);
                powers = std::array::from_fn(|i| moduli[i].reduce(powers[i] << HALF_BITS));
            }
        }
        let constants =
            |m: &Modulus| [m.get(), inverse_mod_word(m.get()), m.reduce(1 << 32)].map(|x| x as u32);
        Self {
            moduli: moduli.iter().map(constants).collect(),
            width,
            table,
        }
    }

    /// The words of scratch that [`Self::reduce`] needs.
    pub(super) fn scratch<S: Simd>(&self) -> usize {
        (2 * VECTORS + 1) * self.width.div_ceil(2) * S::LANES
    }

    /// Reduces up to [`VECTORS`] vectors of integers below 2^`height` by the moduli `which`, where
    /// a tile starts. The residues by each go `stride` words further into `rows`.
    pub(super) fn reduce<S: Simd>(
        &self,
        s: S,
        (values, height): (&[BigInt], u64),
        which: Range<usize>,
        (rows, stride): (&mut [u64], usize),
        scratch: &mut [u64],
    ) {
        vectorized!(s, {
            let (digits, rest) = cast_slice_mut(scratch).split_at_mut(digit_count(height));
            let halves: &mut [[S::Cell; VECTORS]] = rest.as_chunks_mut().0;
            let mut signs = [s.zero(); VECTORS];
            for (v, signs) in signs.iter_mut().enumerate() {
                let values = values.get(v * S::LANES..).unwrap_or(&[]);
                *signs = s.load(&slice::<S, false>(s, signed_limbs(values), digits));
                for (digit, pair) in digits.iter().zip(halves.chunks_exact_mut(2)) {
                    s.put(&mut pair[0][v], s.and(s.get(digit), s.splat(HALF_MASK)));
                    s.put(&mut pair[1][v], s.shr(s.get(digit), HALF_BITS));
                }
            }
            let halves = &halves[..height.div_ceil(HALF_BITS.into()) as usize];
            for first in which.clone().step_by(TILE) {
                let sums = tile::<S, TILE>(s, halves, &self.table[first / TILE * self.width..]);
                let moduli = &self.moduli[first..which.end];
                for (i, sums) in sums.iter().enumerate() {
                    let Some(modulus) = moduli.get(i) else { break };
                    let row = &mut rows[(first + i - which.start) * stride..][..values.len()];
                    for v in 0..VECTORS {
                        let value = residue(s, sums[v], halves.len(), signs[v], modulus);
                        s.store_at(row, v * S::LANES, value);
                    }
                }
            }
        });
    }
}

/// ±sum / 2^32 modulo p.
#[inline(always)]
fn residue<S: Simd>(s: S, mut sum: S::V, terms: usize, signs: S::V, modulus: &[u32; 3]) -> S::V {
    let p = s.splat32(modulus[0]);
    // Montgomery's step takes a sum below 2^32 · p.
    if terms > 1 << (32 - HALF_BITS) {
        let high = s.mul_halves(s.shr(sum, 32), s.splat32(modulus[2]));
        sum = s.add(high, s.and(sum, s.splat(u32::MAX.into())));
    }
    let multiple = s.mul_halves(s.mul_halves(sum, s.splat32(modulus[1])), p);
    let value = s.shr(s.sub(s.xor(s.sub(sum, multiple), signs), signs), 32);
    s.min32(value, s.add32(value, p))
}

/// The table for reconstruction.
pub(super) struct Cofactors {
    /// Each modulus p, the scale w of its residues, floor(2^32 · w / p) and floor(2^52 / p).
    scales: Vec<[u32; 4]>,
    /// The number of digits of M.
    width: usize,
    /// For each two digits, their halves in every M/p, then in 2^(52·width) - M.
    table: Vec<[u32; TILE]>,
}

impl Cofactors {
    /// `product` is M, and each residue will be scaled by its entry of `inverses`.
    pub(super) fn new(moduli: &[Modulus], product: &[u64], inverses: &[u64]) -> Self {
        let scale = |(m, &w): (&Modulus, &u64)| {
            [m.get(), w, m.fraction(w, 32), m.fraction(1, DIGIT_BITS)].map(|x| x as u32)
        };
        let (width, height) = (digit_count(bits(product)), moduli.len() + 1);
        let mut table = vec![[0; TILE]; (2 * width).div_ceil(TILE) * height];
        // Hensel's exact divisions, side by side: each modulus, its inverse, and its carry.
        let start = |m: &Modulus| (m.get(), inverse_mod_word(m.get()), 0);
        let mut divisions: Vec<_> = moduli.iter().map(start).collect();
        for j in 0..2 * width {
            let limb = |i: usize| u128::from(product.get(26 * j / 64 + i).copied().unwrap_or(0));
            let digit = ((limb(1) << 64 | limb(0)) >> (26 * j % 64)) as u64;
            let rows = &mut table[j / TILE * height..][..height];
            for (row, (p, inverse, carry)) in rows.iter_mut().zip(&mut divisions) {
                let quotient = digit.wrapping_sub(*carry).wrapping_mul(*inverse) & HALF_MASK;
                *carry = (quotient * *p + *carry) >> HALF_BITS;
                row[j % TILE] = quotient as u32;
            }
            // M is odd, so adding 1 to its complement carries nothing.
            rows[height - 1][j % TILE] = (!digit & HALF_MASK) as u32 | u32::from(j == 0);
        }
        Self {
            scales: moduli.iter().zip(inverses).map(scale).collect(),
            width,
            table,
        }
    }

    /// As [`super::cofactors::Cofactors::add_to`], for [`VECTORS`] vectors whose columns are 0 and
    /// follow one another. Each has two more than M has digits.
    pub(super) fn write<S: Simd>(
        &self,
        s: S,
        columns: &mut [S::Cell],
        (rows, stride): (&[u64], usize),
        count: usize,
        scratch: &mut [u64],
    ) -> bool {
        vectorized!(s, {
            let (len, mask) = (self.scales.len(), s.splat(DIGIT_MASK));
            let terms: &mut [[S::Cell; VECTORS]] = cast_slice_mut(scratch).as_chunks_mut().0;
            let mut estimates = [s.splat(1 << (DIGIT_BITS - 1)); VECTORS];
            for (i, (terms, scale)) in terms.iter_mut().zip(&self.scales).enumerate() {
                let (row, p) = (&rows[i * stride..][..count], s.splat32(scale[0]));
                for (v, estimate) in estimates.iter_mut().enumerate() {
                    let x = s.load_at(row, v * S::LANES);
                    let q = s.shr(s.mul_halves(x, s.splat32(scale[2])), 32);
                    let y = s.sub(s.mul_halves(x, s.splat32(scale[1])), s.mul_halves(q, p));
                    let y = s.min32(y, s.sub32(y, p));
                    s.put(&mut terms[v], y);
                    *estimate = s.add(*estimate, s.mul_halves(y, s.splat32(scale[3])));
                }
            }
            let mut is_doubtful = false;
            for (term, &estimate) in terms[len].iter_mut().zip(&estimates) {
                let multiple = s.shr(estimate, DIGIT_BITS);
                let most = s.shr(s.add(estimate, s.splat((len as u64) << 28)), DIGIT_BITS);
                is_doubtful |= s.mask_bits(s.less(multiple, most)) != 0;
                s.put(term, multiple);
            }

            let (mut carries, step) = ([s.zero(); VECTORS], self.width + 2);
            for (t, table) in self.table.chunks_exact(len + 1).enumerate() {
                let sums = tile::<S, TILE>(s, terms, table);
                for (j, pair) in (2 * t..).zip(sums.as_chunks::<2>().0) {
                    for (v, carry) in carries.iter_mut().enumerate() {
                        let (low, high) = (pair[0][v], pair[1][v]);
                        let digit = s.add(s.and(low, mask), s.and(s.shl(high, HALF_BITS), mask));
                        s.put(&mut columns[v * step + j], s.add(digit, *carry));
                        *carry = s.add(s.shr(low, DIGIT_BITS), s.shr(high, HALF_BITS));
                    }
                }
            }
            // After an odd number of digits, the last carry has been placed already and is now 0.
            for (v, &carry) in carries.iter().enumerate() {
                let top = &mut columns[v * step + self.width];
                let multiple = s.get(&terms[len][v]);
                s.put(top, s.add(s.get(top), s.sub(carry, multiple)));
            }
            is_doubtful
        })
    }
}
