//! Reconstruction as a matrix product: scaled residues against a table of the digits of M/p.
//!
//! With y_i = x / (M/p_i) modulo p_i, the integer is Σ y_i · M/p_i - q·M, where q is the integer
//! nearest to Σ y_i / p_i. See Bernstein and Sorenson, "Modular exponentiation via the explicit
//! Chinese remainder theorem" (2007).

use super::sliced::digit_count;
use super::tile::{TILE, tile};
use crate::integer::limbs::bits;
use crate::simd::{Constants, DIGIT_BITS, DIGIT_MASK, Factor, Lanes, Simd, vectorized};
use crate::word::{Modulus, inverse_mod_word, wide};

/// The most moduli in a table.
pub(super) const MOST_MODULI: usize = 1024;

/// The leading bits of y_i that estimate y_i / p_i. Each estimate is short by less than 2^-24.
const LEADING_BITS: u32 = DIGIT_BITS / 2;

/// The table for some odd moduli below 2^50, good for the back ends with one form of digit.
pub(crate) struct Cofactors {
    scales: Vec<Scale>,
    /// The number of digits of M.
    width: usize,
    /// For each tile of digits, those of every M/p, then those of 2^(52·width) - M.
    table: Vec<[u64; TILE]>,
}

struct Scale {
    constants: Constants,
    inverse: Factor<u64>,
    /// The leading zeros of p, and floor(2^(LEADING_BITS + 64 - zeros) / p).
    zeros: u32,
    reciprocal: u64,
}

impl Cofactors {
    /// `product` is M, and each residue will be scaled by its entry of `inverses`.
    pub(super) fn new<S: Simd>(moduli: &[Modulus], product: &[u64], inverses: &[u64]) -> Self {
        let scale = |(m, &inverse): (&Modulus, &u64)| Scale {
            constants: Constants::new(m.get()),
            inverse: S::Large::<false>::factor(m.get(), inverse, m.fraction(inverse, 64)),
            zeros: m.get().leading_zeros(),
            reciprocal: m.div_rem(1 << (LEADING_BITS + m.bits())).0,
        };
        let (width, height) = (digit_count(bits(product)), moduli.len() + 1);
        let mut table = vec![[0; TILE]; width.div_ceil(TILE) * height];
        // Hensel's exact divisions, side by side: each modulus, its inverse, and its carry.
        let start = |m: &Modulus| (m.get(), inverse_mod_word(m.get()), 0);
        let mut divisions: Vec<_> = moduli.iter().map(start).collect();
        for j in 0..width {
            let limb = |i: usize| u128::from(product.get(52 * j / 64 + i).copied().unwrap_or(0));
            let digit = ((limb(1) << 64 | limb(0)) >> (52 * j % 64)) as u64;
            let rows = &mut table[j / TILE * height..][..height];
            for (row, (p, inverse, carry)) in rows.iter_mut().zip(&mut divisions) {
                let quotient = digit.wrapping_sub(*carry).wrapping_mul(*inverse) & DIGIT_MASK;
                *carry = ((wide(quotient, *p) + u128::from(*carry)) >> DIGIT_BITS) as u64;
                row[j % TILE] = S::scalar_digit(quotient);
            }
            // M is odd, so adding 1 to its complement carries nothing.
            rows[height - 1][j % TILE] = S::scalar_digit(!digit & DIGIT_MASK | u64::from(j == 0));
        }
        Self {
            scales: moduli.iter().zip(inverses).map(scale).collect(),
            width,
            table,
        }
    }

    /// The number of columns that [`Self::add_to`] reaches.
    pub(crate) fn columns(&self) -> usize {
        self.width + 1
    }

    /// Adds to `columns` the integers whose residues by each modulus start `stride` words further
    /// into `rows`. No column changes by 2^61 or more. Lanes past `count` get arbitrary values.
    /// `scratch` has a vector more than there are moduli.
    ///
    /// An integer is taken from (-M/2, M/2), but one within M/2^14 of -M/2 may come out M too
    /// large. Returns whether that can have happened.
    pub(crate) fn add_to<S: Simd>(
        &self,
        s: S,
        columns: &mut [S::Cell],
        (rows, stride): (&[u64], usize),
        count: usize,
        scratch: &mut [S::Cell],
    ) -> bool {
        vectorized!(s, {
            let terms = &mut scratch[..=self.scales.len()];
            let mut estimate = s.splat(1 << (DIGIT_BITS - 1));
            for (i, (term, scale)) in terms.iter_mut().zip(&self.scales).enumerate() {
                let residues = match count >= S::LANES {
                    true => s.load(&rows[i * stride..]),
                    false => s.load_partial(&rows[i * stride..][..count]),
                };
                let l = S::Large::<false>::new(s, &scale.constants);
                let y = l.scale(l.lift_backward(residues), l.splat(scale.inverse));
                s.put(term, s.digit(y));
                let leading = s.shr(s.shl(y, scale.zeros), 64 - LEADING_BITS);
                estimate = s.add(estimate, s.mul_halves(leading, s.splat(scale.reciprocal)));
            }
            let multiple = s.shr(estimate, DIGIT_BITS);
            s.put(&mut terms[self.scales.len()], s.digit(multiple));

            let mut high = s.zero();
            for first in (0..self.width).step_by(TILE) {
                let table = &self.table[first / TILE * terms.len()..][..terms.len()];
                let columns = &mut columns[first..];
                high = match self.width - first {
                    1 => add_tile::<S, 1>(s, columns, terms, table, count, high),
                    2 => add_tile::<S, 2>(s, columns, terms, table, count, high),
                    3 => add_tile::<S, 3>(s, columns, terms, table, count, high),
                    _ => add_tile::<S, TILE>(s, columns, terms, table, count, high),
                };
            }
            let top = &mut columns[self.width];
            s.put(top, s.add(s.get(top), s.sub(high, multiple)));

            let most = s.add(estimate, s.splat(MOST_MODULI as u64 * (4 << LEADING_BITS)));
            s.mask_bits(s.less(multiple, s.shr(most, DIGIT_BITS))) != 0
        })
    }
}

/// Adds `N` columns, and `high` to the first. Returns the high part of the last.
#[inline(always)]
fn add_tile<S: Simd, const N: usize>(
    s: S,
    columns: &mut [S::Cell],
    terms: &[S::Cell],
    table: &[[u64; TILE]],
    count: usize,
    mut high: S::V,
) -> S::V {
    let sums = tile::<S, N>(s, terms, table, count);
    for (i, column) in columns[..N].iter_mut().enumerate() {
        let [low, next] = s.split(sums[i], terms.len());
        s.put(column, s.add(s.get(column), s.add(low, high)));
        high = next;
    }
    high
}
