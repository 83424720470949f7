//! Division and arithmetic modulo f, by a reciprocal from Newton's iteration.
//!
//! Without carries, Barrett's estimate of a quotient is exact, so nothing is reversed or corrected,
//! and every cut falls between words.

use num_bigint::BigUint;

use super::Binary;
use super::words::{bit_len, degree, top, trim, word_below, zeros};
use crate::simd::Buffer;

/// The words of a long quotient that are found at once, at least.
const LEAST_BLOCK: usize = 16;
/// More rows than this lose to the transform at any length.
const MOST_ROWS: usize = 64;

/// A polynomial f, not zero, prepared to divide by.
#[derive(Clone, Debug)]
pub(crate) struct Modulus<'a> {
    pub(super) binary: Binary<'a>,
    f: Vec<u64>,
    /// The words of a quotient that are found at once: at least 2, if there are more.
    block: usize,
    /// The quotient of x^(64 (`block` + `f.len()` - 1)) by f.
    reciprocal: Vec<u64>,
    /// Whether f and its reciprocal are mostly zero words, as for a trinomial with a low middle term.
    is_sparse: bool,
}

impl Binary<'_> {
    /// The quotient of a power of x by f that has `len` ≥ 1 coefficients.
    fn reciprocal(self, f: &[u64], len: usize) -> Vec<u64> {
        if len > 64 {
            // In characteristic 2, Newton's step takes g to g² f.
            let square = self.square(&self.reciprocal(f, len.div_ceil(2)));
            return top(&self.mul(&square, &top(f, len)), len);
        }
        let (leading, mut rest, mut quotient) = (word_below(f, bit_len(f)), 1 << 63, 0);
        for _ in 0..len {
            let bit = rest >> 63;
            (rest, quotient) = (
                (rest ^ leading & u64::wrapping_neg(bit)) << 1,
                quotient << 1 | bit,
            );
        }
        vec![quotient]
    }

    /// The quotient and the remainder by `b`, which is not zero.
    pub(crate) fn div_rem(self, a: &[u64], b: &[u64]) -> [Vec<u64>; 2] {
        if bit_len(a) < bit_len(b) {
            return [Vec::new(), a.to_vec()];
        }
        let (mut quotient, mut rest) = (zeros(a.len() + 1 - b.len()), a.to_vec());
        // Two blocks need half the reciprocal, which saves more than their products lose.
        let block = (quotient.len() / 2).min(b.len()) + 1;
        let block = block.max(LEAST_BLOCK).min(quotient.len());
        Modulus::in_blocks(self, b, block).divide(&mut rest, Some(&mut quotient));
        trim(&mut quotient);
        [quotient, rest]
    }

    /// The quotient alone.
    pub(super) fn quotient(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let [quotient, _] = self.div_rem(a, b);
        quotient
    }
}

impl<'a> Modulus<'a> {
    /// Prepares `f` for the products of two residues, and for anything longer in blocks.
    pub(crate) fn new(binary: Binary<'a>, f: &[u64]) -> Self {
        let product_len = (2 * degree(f) + 1).div_ceil(64);
        Self::in_blocks(binary, f, (product_len + 1 - f.len()).max(2))
    }

    fn in_blocks(binary: Binary<'a>, f: &[u64], block: usize) -> Self {
        let reciprocal = binary.reciprocal(f, 64 * block + 1 - degree(f) % 64);
        // A product costs about as much as the square root of its length in rows.
        let is_sparse = [f, &reciprocal].iter().all(|a| {
            let mut rows = a.iter().filter(|&&word| word != 0);
            rows.nth(a.len().isqrt().min(MOST_ROWS)).is_none()
        });
        Self {
            binary,
            f: f.to_vec(),
            block,
            reciprocal,
            is_sparse,
        }
    }

    pub(super) fn degree(&self) -> usize {
        degree(&self.f)
    }

    /// Leaves the remainder in `a`, and adds the quotient to `quotient`.
    fn divide(&self, a: &mut Vec<u64>, mut quotient: Option<&mut [u64]>) {
        let (binary, f, low) = (self.binary, &self.f, self.f.len() - 1);
        if bit_len(a) < bit_len(f) {
            return;
        }
        let mul = if self.is_sparse {
            Binary::mul_sparse_into
        } else {
            Binary::mul_into
        };
        let most = self.block.min(a.len() - low);
        let room = (2 * most + 1).next_multiple_of(8);
        let mut scratch = Buffer::new(room + most + f.len());
        let (estimate, multiple) = scratch.split_at_mut(room);
        let mut end = a.len() - low;
        loop {
            let (len, start) = (self.block.min(end), end.saturating_sub(self.block));
            let reciprocal = &self.reciprocal[self.block - len..];
            let estimate = &mut estimate[..len + reciprocal.len()];
            mul(binary, estimate, &a[low + start..low + end], reciprocal);
            let (part, multiple) = (&estimate[len..2 * len], &mut multiple[..len + f.len()]);
            mul(binary, multiple, part, f);
            binary.add(&mut a[start..], multiple);
            if let Some(quotient) = &mut quotient {
                binary.add(&mut quotient[start..], part);
            }
            if start == 0 {
                break;
            }
            // The remainder reaches into the lowest word of this block.
            end = start + 1;
        }
        a.truncate(f.len());
        trim(a);
    }

    /// a mod f.
    pub(crate) fn reduce(&self, mut a: Vec<u64>) -> Vec<u64> {
        trim(&mut a);
        self.divide(&mut a, None);
        a
    }

    /// a · b mod f, in three products.
    pub(crate) fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.reduce(self.binary.mul(a, b))
    }

    /// a² mod f, in two.
    pub(crate) fn square(&self, a: &[u64]) -> Vec<u64> {
        self.reduce(self.binary.square(a))
    }

    /// a^e mod f, by a sliding window.
    pub(crate) fn pow(&self, a: &[u64], exponent: &BigUint) -> Vec<u64> {
        let (a, mut end) = (self.reduce(a.to_vec()), exponent.bits());
        // Products by a short base cost next to nothing, and its powers would be longer.
        let is_short = 8 * a.len() <= self.f.len();
        let width = if is_short {
            1
        } else {
            u64::from((end + 4).ilog2() / 2)
        };
        let (square, mut odd) = (self.square(&a), vec![a]);
        for i in 1..1 << (width - 1) {
            odd.push(self.mul(&odd[i - 1], &square));
        }
        let mut power = self.reduce(vec![1]);
        while end > 0 {
            let mut window = end.saturating_sub(width)..end;
            let start = exponent
                .bit(end - 1)
                .then(|| window.find(|&i| exponent.bit(i)));
            let (start, mut digit) = (start.flatten().unwrap_or(end - 1), 0);
            for i in (start..end).rev() {
                power = self.square(&power);
                digit = 2 * digit + usize::from(exponent.bit(i));
            }
            if digit > 0 {
                power = self.mul(&power, &odd[digit / 2]);
            }
            end = start;
        }
        power
    }
}
