//! Arithmetic with a different prime in each lane, in Montgomery's form.
//!
//! The primes lie just below 2^B, where B is 50 with the 52-bit multiply-add and 28 without it.
//! A *value* is a word below 4/3 · 2^50, or 9/8 · 2^28, that stands for its residue over the radix
//! 2^52, or 2^32.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::multimod::matrix_primes;
use crate::simd::{DIGIT_BITS, MAX_LANES, Simd, Sum, inverse_mod_word};

/// Every prime is within two to this power of 2^B.
const GAP_BITS: u32 = 20;

/// The most products of values in one sum. Narrow ones must stay below 2^64 together.
pub(super) const fn most_terms<S: Simd>() -> usize {
    if S::FAST_MAC { 2048 } else { 192 }
}

/// The width of the digits into which an integer is cut.
pub(super) const fn digit_bits<S: Simd>() -> u32 {
    if S::FAST_MAC { DIGIT_BITS } else { 28 }
}

const fn radix_bits<S: Simd>() -> u32 {
    if S::FAST_MAC { DIGIT_BITS } else { 32 }
}

/// Whether a matrix prime may have a lane.
pub(super) fn suits<S: Simd>(s: S, prime: u64) -> bool {
    (1u64 << matrix_primes::bits_on(s)).wrapping_sub(prime) >> GAP_BITS == 0
}

/// The integers that are reduced together.
const TILE: usize = 4;

/// Integers cut into digits. Those of a negative one are complemented.
pub(super) struct Cut {
    /// For each tile, a row with 1 for each negative integer, then a row for each digit.
    rows: Vec<[u64; TILE]>,
    /// The number of digits in each tile.
    counts: Vec<usize>,
    /// The most digits of any.
    pub(super) width: usize,
}

impl Cut {
    /// These integers, which have up to `width` digits.
    pub(super) fn new<S: Simd>(values: &[&BigInt], width: usize) -> Self {
        let (bits, tiles) = (digit_bits::<S>(), values.len().div_ceil(TILE));
        let count = |tile: &[&BigInt]| match width {
            ..=2 => width,
            _ => tile
                .iter()
                .map(|x| x.bits())
                .fold(1, u64::max)
                .div_ceil(bits.into()) as usize,
        };
        let counts = Vec::from_iter(values.chunks(TILE).map(count));
        let mut rows = vec![[0; TILE]; tiles + counts.iter().sum::<usize>()];
        let mut rest = &mut rows[..];
        for (tile, &count) in values.chunks(TILE).zip(&counts) {
            let rows;
            (rows, rest) = rest.split_at_mut(count + 1);
            for (i, value) in (0..TILE).zip(tile) {
                let (sign, mut limbs) = (u64::from(value.is_negative()), value.iter_u64_digits());
                let (mut window, mut held) = (u128::from(limbs.next().unwrap_or(0)), 64);
                rows[0][i] = sign;
                for row in &mut rows[1..] {
                    if held < bits {
                        window |= u128::from(limbs.next().unwrap_or(0)) << (held % 64);
                        held += 64;
                    }
                    row[i] = (window as u64 ^ sign.wrapping_neg()) & ((1 << bits) - 1);
                    (window, held) = (window >> bits, held - bits);
                }
            }
        }
        Self {
            rows,
            counts,
            width,
        }
    }
}

/// A vector of primes.
#[derive(Clone, Copy)]
pub(super) struct Primes<S: Simd> {
    pub(super) s: S,
    p: S::V,
    /// 1/p modulo 2^64.
    inverse: S::V,
    /// 2^B - p.
    gap: S::V,
    /// The value that stands for the radix.
    radix: S::V,
}

impl<S: Simd> Primes<S> {
    /// One or more primes that suit. The last is repeated in the lanes left over.
    #[inline(always)]
    pub(super) fn new(s: S, primes: &[u64]) -> Self {
        let [mut p, mut inverse, mut radix] = [[0; MAX_LANES]; 3];
        for i in 0..S::LANES {
            p[i] = primes[i.min(primes.len() - 1)];
            inverse[i] = inverse_mod_word(p[i]);
            let gap = (1 << matrix_primes::bits_on(s)) - p[i];
            radix[i] = (gap << (radix_bits::<S>() - matrix_primes::bits_on(s))).pow(2);
            if !S::FAST_MAC {
                radix[i] %= p[i];
            }
        }
        Self {
            s,
            p: s.load(&p),
            inverse: s.load(&inverse),
            gap: s.sub(s.splat(1 << matrix_primes::bits_on(s)), s.load(&p)),
            radix: s.load(&radix),
        }
    }

    #[inline(always)]
    pub(super) fn one(&self) -> S::V {
        self.fold(self.s.splat(1 << radix_bits::<S>()))
    }

    /// sum + a · b. Narrow primes use only the low word.
    #[inline(always)]
    pub(super) fn add_product(&self, sum: Sum<S::V>, a: S::V, b: S::V) -> Sum<S::V> {
        let s = self.s;
        if S::FAST_MAC {
            return s.mac(sum, a, b);
        }
        let low = s.add(sum.low, s.mul_halves(a, b));
        Sum { low, ..sum }
    }

    /// A word congruent to the sum over the radix, and at most p more than that.
    #[inline(always)]
    fn divide(&self, sum: Sum<S::V>) -> S::V {
        let (s, empty) = (self.s, self.s.no_sum());
        let multiple = self.add_product(empty, sum.low, self.inverse).low;
        let excess = self.add_product(empty, multiple, self.p);
        let high = s.add(s.shr(sum.low, radix_bits::<S>()), self.p);
        match S::FAST_MAC {
            true => s.sub(s.add(high, sum.high), excess.high),
            false => s.sub(high, s.shr(excess.low, 32)),
        }
    }

    /// Takes a word below 2^63, or 17 · 2^28, to a congruent value.
    #[inline(always)]
    fn fold(&self, a: S::V) -> S::V {
        let (s, bits) = (self.s, matrix_primes::bits_on(self.s));
        let low = s.and(a, s.splat((1 << bits) - 1));
        s.add(low, s.mul_halves(s.shr(a, bits), self.gap))
    }

    /// The value of a sum of products.
    #[inline(always)]
    pub(super) fn finish(&self, sum: Sum<S::V>) -> S::V {
        self.fold(self.divide(sum))
    }

    #[inline(always)]
    pub(super) fn mul(&self, a: S::V, b: S::V) -> S::V {
        self.finish(self.add_product(self.s.no_sum(), a, b))
    }

    #[inline(always)]
    pub(super) fn neg(&self, a: S::V) -> S::V {
        let s = self.s;
        s.sub(self.p, s.trim(a, self.p))
    }

    /// The residues that a value stands for.
    #[inline(always)]
    pub(super) fn residues(&self, a: S::V) -> [u64; MAX_LANES] {
        let s = self.s;
        s.to_array(s.trim(self.mul(a, s.splat(1)), self.p))
    }

    /// In how many lanes a value stands for 0.
    #[inline(always)]
    pub(super) fn zeros(&self, a: S::V) -> usize {
        let s = self.s;
        s.mask_bits(s.less(s.trim(a, self.p), s.splat(1)))
            .count_ones() as usize
    }

    /// a^(p - 2).
    #[inline(always)]
    pub(super) fn inv(&self, mut a: S::V) -> S::V {
        let (s, one) = (self.s, self.one());
        let (mut power, mut exponent) = (one, s.sub(self.p, s.splat(2)));
        for _ in 0..matrix_primes::bits_on(s) {
            let is_even = s.less(s.and(exponent, s.splat(1)), s.splat(1));
            // Unfolded, a chain of products stays below 2^51, or 9/8 · 2^28.
            power = self.divide(self.add_product(s.no_sum(), power, s.select(is_even, one, a)));
            a = self.divide(self.add_product(s.no_sum(), a, a));
            exponent = s.shr(exponent, 1);
        }
        self.fold(power)
    }

    /// Writes the values of the integers to `out`. `table` has twice as many cells as they have
    /// digits.
    #[inline(always)]
    pub(super) fn reduce(&self, cut: &Cut, table: &mut [S::Cell], out: &mut [S::Cell]) {
        let (s, width) = (self.s, cut.width);
        let unit = self.fold(s.splat(1 << digit_bits::<S>()));
        let (base, mut power) = (self.mul(unit, self.radix), self.radix);
        // Beside the powers D^j, the weights 1 - D^(j+1) that undo the complement of j + 1 digits.
        for j in 0..width {
            s.put(&mut table[j], power);
            power = self.mul(power, base);
            s.put(
                &mut table[width + j],
                self.fold(s.add(self.radix, self.neg(power))),
            );
        }
        let mut rows = &cut.rows[..];
        for (cells, &count) in out.chunks_mut(TILE).zip(&cut.counts) {
            let (mut sums, weight) = ([s.no_sum(); TILE], s.get(&table[width + count - 1]));
            for (sum, &sign) in sums.iter_mut().zip(&rows[0]) {
                *sum = self.add_product(*sum, s.splat(sign), weight);
            }
            for (digits, power) in rows[1..=count].iter().zip(&*table) {
                for (sum, &digit) in sums.iter_mut().zip(digits) {
                    *sum = self.add_product(*sum, s.splat(digit), s.get(power));
                }
            }
            for (i, &sum) in sums.iter().enumerate() {
                if let Some(cell) = cells.get_mut(i) {
                    s.put(cell, self.finish(sum));
                }
            }
            rows = &rows[count + 1..];
        }
    }
}
