//! A vector of residues under way: loading, sums of products, reduction, and storing.
//!
//! A sum is held in *columns*, of weight 2^52 apart, which are not negative. It is reduced in two
//! steps that suit any modulus, odd or even. A table of residues folds its upper digits down. What
//! is left is below 2^63 · n, and takes one quotient as in Barrett, "Implementing the Rivest Shamir
//! and Adleman public key encryption algorithm on a standard digital signal processor" (1986).

use std::borrow::Borrow;

use bytemuck::{cast_slice, cast_slice_mut};

use super::element::{BigResidue, INLINE};
use super::sliced::{Sliced, Table};
use crate::multimod::KEPT_PRIMES;
use crate::simd::{Buffer, DIGIT_BITS, DIGIT_MASK, MAX_LANES, Simd, unrolled, vectorized};

/// The products of digits that a column takes between two carries. It then stays below 2^62.
const COLUMN_TERMS: usize = 960;

/// Residues in *planes*: digit d of residue i is `words[d * stride + i]`.
#[derive(Clone, Copy)]
pub(super) struct Planes<'a> {
    pub(super) words: &'a [u64],
    pub(super) stride: usize,
}

/// A stride for `len` residues and a spare vector. An odd number of cache lines spreads the planes
/// over the cache.
#[inline]
pub(super) fn stride(len: usize) -> usize {
    ((len.div_ceil(MAX_LANES) + 1) | 1) * MAX_LANES
}

/// Evaluates the body with the constant `T` at the size of a tile.
macro_rules! with_tile {
    ($tile:expr, $body:expr) => {
        unrolled!(T in [2 3 4 5] {
            if $tile == T {
                $body;
            }
        })
    };
}

pub(super) struct Workspace<'a, S> {
    pub(super) s: S,
    pub(super) sliced: &'a Sliced,
    /// The columns, and then the terms of a fold.
    buffer: Buffer,
}

/// Exchanges the lanes of the first vectors with their places.
#[inline(always)]
fn transpose<S: Simd>(s: S, mut v: [S::V; MAX_LANES]) -> [S::V; MAX_LANES] {
    for _ in 0..S::LANES.ilog2() {
        let old = v;
        for i in 0..S::LANES / 2 {
            [v[2 * i], v[2 * i + 1]] = s.zip(old[i], old[i + S::LANES / 2]);
        }
    }
    v
}

impl<'a, S: Simd> Workspace<'a, S> {
    pub(super) fn new(s: S, sliced: &'a Sliced) -> Self {
        let cells = Self::width(sliced) + KEPT_PRIMES + 1;
        let buffer = Buffer::new(cells * S::LANES);
        Self { s, sliced, buffer }
    }

    /// The number of columns.
    #[inline(always)]
    fn width(sliced: &Sliced) -> usize {
        2 * sliced.planes + 1
    }

    /// The columns and the terms.
    #[inline(always)]
    pub(super) fn parts(&mut self) -> (&mut [S::Cell], &mut [S::Cell]) {
        cast_slice_mut(&mut self.buffer).split_at_mut(Self::width(self.sliced))
    }

    /// Writes the digits of up to a vector of residues, then zeros, to the start of each plane.
    /// They are in the form of [`Simd::digit`] if `AS_FACTORS`, and then go to the first columns.
    #[inline(always)]
    fn cut<const AS_FACTORS: bool>(
        &mut self,
        values: &[impl Borrow<BigResidue>],
        words: &mut [u64],
        stride: usize,
    ) {
        let (s, m) = (self.s, self.sliced);
        let (columns, limbs) = self.parts();
        let mut given: [&[u64]; MAX_LANES] = [&[]; MAX_LANES];
        for (limbs, value) in given[..S::LANES].iter_mut().zip(values) {
            *limbs = value.borrow().limbs();
        }
        let mut at = 0;
        while at < m.limbs {
            let mut rows = [s.zero(); MAX_LANES];
            for lane in 0..S::LANES {
                rows[lane] = s.load_at(given[lane], at);
            }
            let (rows, limbs) = (transpose(s, rows), &mut limbs[at..at + S::LANES]);
            for i in 0..S::LANES {
                s.put(&mut limbs[i], rows[i]);
            }
            at += S::LANES;
        }
        s.put(&mut limbs[m.limbs], s.zero());
        s.put(&mut limbs[m.limbs + 1], s.zero());
        for j in 0..m.digits {
            let (i, shift) = (52 * j / 64, (52 * j % 64) as u32);
            let low = s.shr(s.get(&limbs[i]), shift);
            let high = s.shl(s.get(&limbs[i + 1]), 64 - shift);
            let digit = s.and(s.or(low, high), s.splat(DIGIT_MASK));
            match AS_FACTORS {
                true => s.put(&mut columns[j], s.digit(digit)),
                false => s.store(&mut words[j * stride..], digit),
            }
        }
    }

    /// Writes residues to the start of the planes, and zeros to the end of their last vector.
    pub(super) fn load(
        &mut self,
        values: &[impl Borrow<BigResidue>],
        words: &mut [u64],
        stride: usize,
    ) {
        vectorized!(self.s, {
            for (i, values) in values.chunks(S::LANES).enumerate() {
                self.cut::<false>(values, &mut words[i * S::LANES..], stride);
            }
        });
    }

    /// The digits of up to a vector of residues, as factors.
    #[inline(always)]
    pub(super) fn factors(&mut self, values: &[impl Borrow<BigResidue>]) -> &[S::Cell] {
        self.cut::<true>(values, &mut [], 0);
        &cast_slice(&self.buffer)[..self.sliced.digits]
    }

    /// Sets the first columns to the residues of Σ x\[at + offsets\[t\] + lane\] · y\[first + t\].
    /// The sums of indices wrap around. A factor may also be n.
    pub(super) fn combine(
        &mut self,
        x: Planes,
        at: usize,
        offsets: &[usize],
        y: Planes,
        first: usize,
    ) {
        let (s, m) = (self.s, self.sliced);
        let (columns, terms) = self.parts();
        vectorized!(s, {
            cast_slice_mut::<_, u64>(columns).fill(0);
            let (mut rest, mut first) = (offsets, first);
            while !rest.is_empty() {
                let count = match rest.len() * m.planes <= COLUMN_TERMS {
                    true => rest.len(),
                    false => COLUMN_TERMS / m.planes,
                };
                let run = &rest[..count];
                with_tile!(
                    m.tile,
                    add_products::<S, T>(s, columns, (x, at, run), (y, first))
                );
                (rest, first) = (&rest[count..], first + count);
                if !rest.is_empty() {
                    let mut carry = s.zero();
                    for column in &mut *columns {
                        let sum = s.add(s.get(column), carry);
                        s.put(column, s.and(sum, s.splat(DIGIT_MASK)));
                        carry = s.shr(sum, DIGIT_BITS);
                    }
                }
            }
            let (upper, mut carry) = (&mut columns[m.digits - 1..][..m.upper.rows], s.zero());
            for (term, column) in terms.iter_mut().zip(upper) {
                let sum = s.add(s.get(column), carry);
                s.put(column, s.zero());
                s.put(term, s.digit(s.and(sum, s.splat(DIGIT_MASK))));
                carry = s.shr(sum, DIGIT_BITS);
            }
        });
        self.fold::<true>(&m.upper);
    }

    /// Sets the first columns to the residues of Σ terms\[i\] · table\[i\], plus the columns if
    /// `ONTO`. They are then below 2^62, and add up to less than 2^62 · n.
    pub(super) fn fold<const ONTO: bool>(&mut self, table: &Table) {
        let (s, m) = (self.s, self.sliced);
        vectorized!(s, {
            let (columns, terms) = self.parts();
            let terms = &terms[..table.rows];
            with_tile!(
                m.tile,
                add_rows::<S, T, ONTO>(s, columns, terms, &table.entries)
            );
            subtract_quotient(s, m, columns);
        });
    }

    /// Copies the first columns to the start of each plane.
    #[inline(always)]
    pub(super) fn write(&mut self, words: &mut [u64], stride: usize) {
        let (s, digits) = (self.s, self.sliced.digits);
        for (j, column) in self.parts().0[..digits].iter().enumerate() {
            s.store(&mut words[j * stride..], s.get(column));
        }
    }

    /// Undoes [`Self::write`].
    #[inline(always)]
    pub(super) fn read(&mut self, words: &[u64], stride: usize) {
        let (s, digits) = (self.s, self.sliced.digits);
        for (j, column) in self.parts().0[..digits].iter_mut().enumerate() {
            s.put(column, s.load(&words[j * stride..]));
        }
    }

    /// The limbs of each residue in the first columns: as many as n has, or a short number.
    #[inline(always)]
    pub(super) fn limbs(&mut self) -> impl Iterator<Item = &[u64]> {
        let (s, m) = (self.s, self.sliced);
        let (columns, terms) = self.parts();
        let (words, len): (&mut [u64], _) = (cast_slice_mut(terms), m.limbs.max(INLINE));
        let room = len.next_multiple_of(S::LANES);
        s.put(&mut columns[m.digits], s.zero());
        s.put(&mut columns[m.digits + 1], s.zero());
        let mut at = 0;
        while at < len {
            let mut rows = [s.zero(); MAX_LANES];
            for (i, row) in (at..).zip(&mut rows[..S::LANES]) {
                if i < m.limbs {
                    let (j, shift) = (64 * i / 52, (64 * i % 52) as u32);
                    let digits = &columns[j..j + 3];
                    let low = s.shr(s.get(&digits[0]), shift);
                    let middle = s.shl(s.get(&digits[1]), 52 - shift);
                    *row = s.or(s.or(low, middle), s.shl(s.get(&digits[2]), 104 - shift));
                }
            }
            let rows = transpose(s, rows);
            for lane in 0..S::LANES {
                s.store(&mut words[lane * room + at..], rows[lane]);
            }
            at += S::LANES;
        }
        let words = &*words;
        (0..S::LANES).map(move |lane| &words[lane * room..][..len])
    }

    /// Appends the first `count` of those residues, or all.
    pub(super) fn append(&mut self, out: &mut Vec<BigResidue>, count: usize) {
        vectorized!(
            self.s,
            out.extend(self.limbs().take(count).map(BigResidue::padded))
        );
    }
}

/// The products of [`Workspace::combine`], a square of `T` digits by `T` at a time.
#[inline(always)]
fn add_products<S: Simd, const T: usize>(
    s: S,
    columns: &mut [S::Cell],
    (x, at, offsets): (Planes, usize, &[usize]),
    (y, first): (Planes, usize),
) {
    let tiles = columns.len() / (2 * T);
    for i in 0..tiles {
        let left: [&[u64]; T] =
            std::array::from_fn(|d| &x.words[(i * T + d) * x.stride..][..x.stride]);
        for j in 0..tiles {
            let right: [&[u64]; T] = std::array::from_fn(|d| {
                &y.words[(j * T + d) * y.stride + first..][..offsets.len()]
            });
            let mut sums = [s.no_sum(); 9];
            for (t, offset) in offsets.iter().enumerate() {
                let (at, mut digits) = (at.wrapping_add(*offset), [s.zero(); T]);
                for d in 0..T {
                    digits[d] = s.digit(s.load(&left[d][at..]));
                }
                unrolled!(E in [0 1 2 3 4] {
                    if let Some(right) = right.get(E) {
                        let factor = s.digit(s.splat(right[t]));
                        for d in 0..T {
                            sums[d + E] = s.mac(sums[d + E], digits[d], factor);
                        }
                    }
                });
            }
            let (columns, mut high) = (&mut columns[(i + j) * T..][..2 * T], s.zero());
            unrolled!(K in [0 1 2 3 4 5 6 7 8] {
                if K + 1 < 2 * T {
                    let terms = (K + 1).min(2 * T - 1 - K) * offsets.len();
                    let ([low, next], column) = (s.split(sums[K], terms), &mut columns[K]);
                    s.put(column, s.add(s.get(column), s.add(low, high)));
                    high = next;
                }
            });
            let top = &mut columns[2 * T - 1];
            s.put(top, s.add(s.get(top), high));
        }
    }
}

/// The sum of [`Workspace::fold`], `T` columns at a time. It leaves zeros above.
#[inline(always)]
fn add_rows<S: Simd, const T: usize, const ONTO: bool>(
    s: S,
    columns: &mut [S::Cell],
    terms: &[S::Cell],
    table: &[u64],
) {
    let (tiles, table, mut high) = (columns.len() / (2 * T), table.as_chunks::<T>().0, s.zero());
    for i in 0..tiles {
        let mut sums = [s.no_sum(); T];
        for (term, row) in terms.iter().zip(&table[i * terms.len()..]) {
            let term = s.get(term);
            for d in 0..T {
                sums[d] = s.mac(sums[d], term, s.splat(row[d]));
            }
        }
        let columns = &mut columns[i * T..][..T];
        for d in 0..T {
            let [low, next] = s.split(sums[d], terms.len());
            let below = if ONTO { s.get(&columns[d]) } else { s.zero() };
            s.put(&mut columns[d], s.add(below, s.add(low, high)));
            high = next;
        }
    }
    s.put(&mut columns[tiles * T], high);
    s.put(&mut columns[tiles * T + 1], s.zero());
}

/// From columns that add up to less than 2^63 · n, to the digits of their residue.
#[inline(always)]
fn subtract_quotient<S: Simd>(s: S, m: &Sliced, columns: &mut [S::Cell]) {
    /// The bits of the estimate below its point. It is short by less than `ERROR` of the last.
    const FRACTION: u32 = 39;
    const ERROR: u64 = 16;
    let mask = s.splat(DIGIT_MASK);

    // The sum over 2^(bits - 40) has two digits, which lie in three columns. With the carry from
    // one more it is short by less than 2.
    let (last, shift) = ((m.bits + 64) / 52, ((m.bits + 64) % 52) as u32);
    let (mut top, mut carry) = ([s.zero(); 4], s.zero());
    for (i, digit) in top.iter_mut().enumerate() {
        if let Some(j) = (last + i).checked_sub(3) {
            let sum = s.add(s.get(&columns[j]), carry);
            (*digit, carry) = (s.and(sum, mask), s.shr(sum, DIGIT_BITS));
        }
    }
    let mut t = [s.zero(); 2];
    for i in 0..2 {
        let digit = s.or(
            s.shr(top[i + 1], shift),
            s.shl(top[i + 2], DIGIT_BITS - shift),
        );
        t[i] = s.digit(s.and(digit, mask));
    }
    let reciprocal = [s.splat(m.reciprocal[0]), s.splat(m.reciprocal[1])];
    let [low, high] = s.split(s.mac(s.no_sum(), t[1], reciprocal[1]), 1);
    let cross = s.mac_high(
        s.mac_high(s.zero(), t[1], reciprocal[0]),
        t[0],
        reciprocal[1],
    );
    let low = s.add(low, s.high_floor(cross, 2));
    let whole = s.shr(low, FRACTION);
    let quotient = s.add(s.shl(high, DIGIT_BITS - FRACTION), whole);
    let may_be_short = s.less(whole, s.shr(s.add(low, s.splat(ERROR)), FRACTION));

    let q = [
        s.digit(s.and(quotient, mask)),
        s.digit(s.shr(quotient, DIGIT_BITS)),
    ];
    let (mut carry, mut previous) = (s.zero(), s.zero());
    for (column, &[_, factor]) in columns.iter_mut().zip(&m.complement) {
        let factor = s.splat(factor);
        let [low, high] = s.split(s.mac(s.mac(s.no_sum(), q[0], factor), q[1], previous), 2);
        let sum = s.add(s.add(s.get(column), low), carry);
        s.put(column, s.and(sum, mask));
        (carry, previous) = (s.add(s.shr(sum, DIGIT_BITS), high), factor);
    }
    if s.mask_bits(may_be_short) == 0 {
        return;
    }

    // What is left is below 2n. Adding the complement carries out if it is n or more.
    let mut carry = s.zero();
    for (column, &[digit, _]) in columns.iter().zip(&m.complement) {
        carry = s.shr(
            s.add(s.add(s.get(column), s.splat(digit)), carry),
            DIGIT_BITS,
        );
    }
    let (is_over, mut carry) = (s.sub(s.zero(), carry), s.zero());
    for (column, &[digit, _]) in columns.iter_mut().zip(&m.complement) {
        let sum = s.add(s.add(s.get(column), s.and(s.splat(digit), is_over)), carry);
        s.put(column, s.and(sum, mask));
        carry = s.shr(sum, DIGIT_BITS);
    }
}
