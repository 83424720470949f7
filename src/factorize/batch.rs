//! Eight residues at a time modulo one odd integer, in Montgomery's form, one in each vector lane.
//!
//! A register holds `len` digits of 52 bits, and R = 2^(52·len) is at least 16n and 2^64. Products
//! take values below 4n and give ones below 2n; sums and differences do the reverse.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use crate::engine::Engine;
use crate::integer::{self, from_limbs};
use crate::simd::{DIGIT_BITS, DIGIT_MASK, MAX_LANES, MAX_TERMS, Simd, dispatch, vectorized};
use crate::tasks::checkpoint;
use crate::word::inverse_mod_word;

/// The residues in a register.
pub(super) const WIDTH: usize = MAX_LANES;

/// One digit of each residue.
type Row = [u64; WIDTH];

/// The first row of a register.
#[derive(Clone, Copy, Default)]
pub(super) struct Register(usize);

/// The modulus and its registers.
#[derive(Clone)]
pub(super) struct Batch<'a> {
    engine: &'a Engine,
    n: &'a BigInt,
    len: usize,
    /// The digits of n, in the form that the back end multiplies.
    digits: Vec<u64>,
    /// The digits of 2n + 1.
    offset: Vec<u64>,
    /// -1/n modulo 2^64.
    inverse: u64,
    /// -1/n modulo R, if n is too long for the kernel.
    long_inverse: Option<BigInt>,
    /// R² and R³ modulo n.
    powers: [Register; 2],
    rows: Vec<Row>,
    scratch: Vec<Row>,
    /// Whether some residue was found to be 0 modulo n itself.
    pub(super) has_collapsed: bool,
}

/// The first `len` digits of a nonnegative integer.
fn to_digits(a: &BigInt, len: usize) -> impl Iterator<Item = u64> {
    let (mut limbs, mut held, mut bits) = (a.iter_u64_digits(), 0u128, 0);
    (0..len).map(move |_| {
        if bits < DIGIT_BITS {
            held |= u128::from(limbs.next().unwrap_or(0)) << bits;
            bits += 64;
        }
        let digit = held as u64 & DIGIT_MASK;
        (held, bits) = (held >> DIGIT_BITS, bits - DIGIT_BITS);
        digit
    })
}

impl<'a> Batch<'a> {
    /// For an odd n > 1.
    pub(super) fn new(engine: &'a Engine, n: &'a BigInt) -> Self {
        let len = (n.bits() as usize + 4).div_ceil(DIGIT_BITS as usize).max(2);
        let radix = BigInt::one() << (len * DIGIT_BITS as usize);
        fn digit<S: Simd>(_: S) -> fn(u64) -> u64 {
            S::scalar_digit
        }
        let digit = dispatch!(engine.token(), |s| digit(s));
        let long_inverse = || integer::rem(engine, &-integer::xgcd(engine, n, &radix).1, &radix);
        let mut batch = Self {
            engine,
            n,
            len,
            digits: to_digits(n, len).map(digit).collect(),
            offset: to_digits(&(n * 2 + 1), len).collect(),
            inverse: inverse_mod_word(n.iter_u64_digits().next().unwrap_or(1)).wrapping_neg(),
            long_inverse: (2 * len > MAX_TERMS).then(long_inverse),
            powers: Default::default(),
            rows: Vec::new(),
            scratch: vec![[0; WIDTH]; 3 * len],
            has_collapsed: false,
        };
        let [square, cube] = batch.registers();
        let value = integer::rem(engine, &(&radix << (len * DIGIT_BITS as usize)), n);
        (0..WIDTH).for_each(|lane| batch.write(square, lane, &value));
        batch.mul(cube, square, square);
        batch.powers = [square, cube];
        batch
    }

    /// New registers, which hold 0.
    pub(super) fn registers<const N: usize>(&mut self) -> [Register; N] {
        let first = self.rows.len();
        self.rows.resize(first + N * self.len, [0; WIDTH]);
        std::array::from_fn(|i| Register(first + i * self.len))
    }

    fn write(&mut self, out: Register, lane: usize, value: &BigInt) {
        for (row, digit) in (self.rows[out.0..].iter_mut()).zip(to_digits(value, self.len)) {
            row[lane] = digit;
        }
    }

    /// One residue, times R.
    pub(super) fn read(&self, a: Register, lane: usize) -> BigInt {
        let mut limbs = vec![0; self.len + 1];
        for (i, row) in self.rows[a.0..][..self.len].iter().enumerate() {
            let at = i * DIGIT_BITS as usize;
            let shifted = u128::from(row[lane]) << (at % 64);
            limbs[at / 64] |= shifted as u64;
            limbs[at / 64 + 1] |= (shifted >> 64) as u64;
        }
        from_limbs(&limbs).into()
    }

    pub(super) fn set(&mut self, out: Register, words: [u64; WIDTH]) {
        let rows = &mut self.rows[out.0..][..self.len];
        rows.fill([0; WIDTH]);
        rows[0] = words.map(|word| word & DIGIT_MASK);
        rows[1] = words.map(|word| word >> DIGIT_BITS);
        self.mul(out, out, self.powers[0]);
    }

    pub(super) fn copy(&mut self, out: Register, a: Register) {
        self.rows.copy_within(a.0..a.0 + self.len, out.0);
    }

    pub(super) fn mul(&mut self, out: Register, a: Register, b: Register) {
        checkpoint(4 * self.len * self.len.min(MAX_TERMS));
        if self.long_inverse.is_some() {
            return self.mul_long(out, a, b);
        }
        dispatch!(self.engine.token(), |s| vectorized!(s, {
            match self.len {
                2 => self.mul_digits(s, 2, &mut [[0; WIDTH]; 6], [out, a, b]),
                3 => self.mul_digits(s, 3, &mut [[0; WIDTH]; 9], [out, a, b]),
                len => {
                    let mut scratch = std::mem::take(&mut self.scratch);
                    self.mul_digits(s, len, &mut scratch, [out, a, b]);
                    self.scratch = scratch;
                }
            }
        }))
    }

    /// The product by columns. The vectors of a row go side by side, to hide each other's latency.
    #[inline(always)]
    fn mul_digits<S: Simd>(&mut self, s: S, len: usize, scratch: &mut [Row], at: [Register; 3]) {
        let (vectors, mask) = (WIDTH / S::LANES, s.splat(DIGIT_MASK));
        let (operands, quotient) = scratch[..3 * len].split_at_mut(2 * len);
        for (rows, from) in operands.chunks_exact_mut(len).zip(&at[1..]) {
            for (row, from) in rows.iter_mut().zip(&self.rows[from.0..][..len]) {
                for v in 0..vectors {
                    let digit = s.digit(s.load(&from[v * S::LANES..]));
                    s.store(&mut row[v * S::LANES..], digit);
                }
            }
        }
        let ((a, b), n) = (operands.split_at(len), &self.digits[..len]);
        let (out, mut carries) = (&mut self.rows[at[0].0..][..len], [s.zero(); WIDTH / 2]);
        for column in 0..2 * len {
            let mut sums = [s.no_sum(); WIDTH / 2];
            let range = (column + 1).saturating_sub(len)..column.min(len);
            for i in range.clone() {
                let (x, y, q, n) = (&a[i], &b[column - i], &quotient[i], n[column - i]);
                for (v, sum) in sums[..vectors].iter_mut().enumerate() {
                    let at = v * S::LANES;
                    *sum = s.mac(*sum, s.load(&x[at..]), s.load(&y[at..]));
                    *sum = s.mac(*sum, s.load(&q[at..]), s.splat(n));
                }
            }
            for v in 0..vectors {
                let (at, mut sum, mut terms) = (v * S::LANES, sums[v], 2 * range.len());
                if column < len {
                    sum = s.mac(sum, s.load(&a[column][at..]), s.load(&b[0][at..]));
                    let low = s.add(s.split(sum, terms + 1)[0], carries[v]);
                    let q = s.digit(s.and(s.mul_low(low, s.splat(self.inverse)), mask));
                    s.store(&mut quotient[column][at..], q);
                    (sum, terms) = (s.mac(sum, q, s.splat(n[0])), terms + 2);
                }
                let [low, high] = s.split(sum, terms);
                let low = s.add(low, carries[v]);
                carries[v] = s.add(high, s.shr(low, DIGIT_BITS));
                if column >= len {
                    s.store(&mut out[column - len][at..], s.and(low, mask));
                }
            }
        }
    }

    /// The same by three fast products in each lane.
    fn mul_long(&mut self, out: Register, a: Register, b: Register) {
        let (engine, bits) = (self.engine, self.len * DIGIT_BITS as usize);
        let mask = BigInt::from((BigUint::one() << bits) - 1u8);
        let inverse = self.long_inverse.clone().unwrap_or_default();
        for lane in 0..WIDTH {
            let product = integer::mul(engine, &self.read(a, lane), &self.read(b, lane));
            let quotient = integer::mul(engine, &(&product & &mask), &inverse) & &mask;
            let sum = product + integer::mul(engine, &quotient, self.n);
            self.write(out, lane, &(sum >> bits));
        }
    }

    /// a + b and a - b, in that order.
    pub(super) fn add_sub(&mut self, out: [Register; 2], a: Register, b: Register) {
        let (rows, offset) = (&mut self.rows[..], &self.offset[..]);
        dispatch!(self.engine.token(), |s| add_sub(
            s,
            rows,
            offset,
            out,
            [a, b]
        ))
    }

    /// A proper divisor that one of the residues shares with n.
    pub(super) fn divisor(&mut self, a: Register) -> Option<BigInt> {
        (0..WIDTH).find_map(|lane| {
            let common = integer::gcd(self.engine, &self.read(a, lane), self.n);
            self.proper(common)
        })
    }

    fn proper(&mut self, divisor: BigInt) -> Option<BigInt> {
        self.has_collapsed |= divisor == *self.n;
        (!divisor.is_one() && divisor != *self.n).then_some(divisor)
    }

    /// Inverts each residue, or fails with a proper divisor of n. Zero stays zero.
    pub(super) fn invert(&mut self, a: Register) -> Result<(), BigInt> {
        for lane in 0..WIDTH {
            let (common, inverse, _) = integer::xgcd(self.engine, &self.read(a, lane), self.n);
            self.proper(common).map_or(Ok(()), Err)?;
            self.write(a, lane, &(inverse + self.n));
        }
        self.mul(a, a, self.powers[1]);
        Ok(())
    }
}

/// The difference is a + (R - 1 - b) + (2n + 1) modulo R, so that no digit is negative.
fn add_sub<S: Simd>(s: S, rows: &mut [Row], offset: &[u64], out: [Register; 2], of: [Register; 2]) {
    vectorized!(s, {
        let (mask, mut carries) = (s.splat(DIGIT_MASK), [[s.zero(); 2]; WIDTH / 2]);
        for (i, &offset) in offset.iter().enumerate() {
            for (v, carries) in carries[..WIDTH / S::LANES].iter_mut().enumerate() {
                let at = v * S::LANES;
                let (a, b) = (&rows[of[0].0 + i][at..], &rows[of[1].0 + i][at..]);
                let (a, b) = (s.load(a), s.load(b));
                let minus_b = s.sub(s.splat(offset + DIGIT_MASK), b);
                for (k, term) in [b, minus_b].into_iter().enumerate() {
                    let sum = s.add(s.add(a, term), carries[k]);
                    s.store(&mut rows[out[k].0 + i][at..], s.and(sum, mask));
                    carries[k] = s.shr(sum, DIGIT_BITS);
                }
            }
        }
    })
}
