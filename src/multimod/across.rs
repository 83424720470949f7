//! Reduction across the primes: one integer at a time, modulo a different prime in each lane.

use num_bigint::BigInt;
use num_traits::Signed;

use super::bounds::height_bits;
use super::sliced::digit_count;
use super::tile::TILE;
use crate::simd::{DIGIT_BITS, Lanes, MAX_TERMS, ROOMY_BITS, Simd, vectorized};
use crate::word::MixedField;

/// The longest integers that [`Across`] takes, in bits.
pub(crate) const LONGEST_ACROSS: u64 = MAX_TERMS as u64 * DIGIT_BITS as u64;

/// Integers of up to this many pieces of 48 bits need no table of powers.
const PIECES: usize = 3;

/// Integers cut into digits, for one back end.
pub(crate) struct Across {
    is_negative: Vec<bool>,
    /// Each short integer's pieces, or nothing.
    pieces: Vec<[u64; PIECES]>,
    /// Otherwise the digits of each tile of integers.
    tiles: Vec<Vec<[u64; TILE]>>,
    width: usize,
}

/// The digits of |x| in base 2^`bits`, then zeros.
fn digits(x: &BigInt, bits: u32) -> impl Iterator<Item = u64> {
    let (mut limbs, mut window, mut held) = (x.iter_u64_digits(), 0u128, 0);
    std::iter::repeat_with(move || {
        if held < bits {
            window |= u128::from(limbs.next().unwrap_or(0)) << held;
            held += 64;
        }
        let digit = window as u64 & ((1 << bits) - 1);
        (window, held) = (window >> bits, held - bits);
        digit
    })
}

impl Across {
    /// The integers of both slices, in order. None is longer than [`LONGEST_ACROSS`].
    pub(crate) fn new<S: Simd>(_: S, [a, b]: [&[BigInt]; 2]) -> Self {
        let (values, height) = (a.iter().chain(b), height_bits(a).max(height_bits(b)));
        let mut across = Self {
            is_negative: values.clone().map(BigInt::is_negative).collect(),
            pieces: Vec::new(),
            tiles: Vec::new(),
            width: 0,
        };
        if height <= PIECES as u64 * u64::from(ROOMY_BITS) {
            across.pieces.extend(values.map(|x| {
                let mut digits = digits(x, ROOMY_BITS);
                [(); PIECES].map(|()| digits.next().unwrap_or(0))
            }));
            return across;
        }
        across.width = digit_count(height);
        for values in values.collect::<Vec<_>>().chunks(TILE) {
            let height = values.iter().map(|x| x.bits()).fold(0, u64::max);
            let mut tile = vec![[0; TILE]; digit_count(height)];
            for (i, x) in values.iter().enumerate() {
                for (row, digit) in tile.iter_mut().zip(digits(x, DIGIT_BITS)) {
                    row[i] = S::scalar_digit(digit);
                }
            }
            across.tiles.push(tile);
        }
        across
    }

    /// The cells that [`Self::reduce`] needs: one for each integer, then scratch.
    pub(crate) fn cells(&self) -> usize {
        self.is_negative.len() + self.width
    }

    /// About how many products of digits one prime takes.
    pub(crate) fn work(&self) -> usize {
        self.is_negative.len() * (self.width + PIECES)
    }

    /// Sets the first cells to the integers, as elements of the lanes' fields.
    pub(crate) fn reduce<S: Simd>(&self, s: S, k: &MixedField<S>, cells: &mut [S::Cell]) {
        vectorized!(s, {
            let (l, (out, powers)) = (k.l, cells.split_at_mut(self.is_negative.len()));
            let step = k.element(s.splat(1 << ROOMY_BITS));
            let mut weights = [[k.radix; PIECES]; 2];
            for i in 0..PIECES {
                if i > 0 {
                    weights[0][i] = k.mul(weights[0][i - 1], step);
                }
                weights[1][i] = l.negate(weights[0][i]);
            }
            for ((cell, pieces), &sign) in out.iter_mut().zip(&self.pieces).zip(&self.is_negative) {
                let pieces = [s.splat(pieces[0]), s.splat(pieces[1]), s.splat(pieces[2])];
                s.put(cell, join::<S>(k, &weights[usize::from(sign)], pieces));
            }
            if self.tiles.is_empty() {
                return;
            }
            let base = k.mul(step, k.element(s.splat(1 << (DIGIT_BITS - ROOMY_BITS))));
            tabulate(s, k, base, &mut powers[..self.width]);
            let (mask, signs) = (
                s.splat((1 << ROOMY_BITS) - 1),
                self.is_negative.chunks(TILE),
            );
            for ((out, tile), signs) in out.chunks_mut(TILE).zip(&self.tiles).zip(signs) {
                let mut sums = [s.no_sum(); TILE];
                for (digits, power) in tile.iter().zip(&*powers) {
                    for (sum, &digit) in sums.iter_mut().zip(digits) {
                        *sum = s.mac(*sum, s.get(power), s.splat(digit));
                    }
                }
                for ((cell, sum), &sign) in out.iter_mut().zip(sums).zip(signs) {
                    let [low, high] = s.split(sum, tile.len());
                    let middle = s.or(s.shr(low, ROOMY_BITS), s.shl(high, DIGIT_BITS - ROOMY_BITS));
                    let top = s.shr(high, 2 * ROOMY_BITS - DIGIT_BITS);
                    let pieces = [s.and(low, mask), s.and(middle, mask), top];
                    s.put(cell, join::<S>(k, &weights[usize::from(sign)], pieces));
                }
            }
        });
    }
}

#[inline(always)]
fn join<S: Simd>(k: &MixedField<S>, weights: &[S::V; PIECES], mut pieces: [S::V; PIECES]) -> S::V {
    for piece in &mut pieces {
        *piece = k.l.lift_backward(*piece);
    }
    k.l.dot(*weights, pieces)
}

/// The residues of the first powers of an element, as digits. They double in number, so that few
/// products wait for another.
#[inline(always)]
fn tabulate<S: Simd>(s: S, k: &MixedField<S>, mut base: S::V, powers: &mut [S::Cell]) {
    s.put(&mut powers[0], k.l.lift_backward(s.splat(1)));
    let mut known = 1;
    while known < powers.len() {
        let (low, high) = powers.split_at_mut(known);
        for (cell, power) in high.iter_mut().zip(low) {
            s.put(cell, k.mul(base, s.get(power)));
        }
        (known, base) = (2 * known, k.mul(base, base));
    }
    for cell in powers {
        s.put(cell, s.digit(k.l.residue(s.get(cell))));
    }
}
