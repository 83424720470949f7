//! F_(2^k) for k above 64, on packed bits. Barrett's reduction is exact here, and its two constants
//! are short where the modulus is.

use std::ops::Range;
use std::sync::Arc;

use super::FqElement;
use super::arithmetic::{Arithmetic, Kernel};
use super::element::INLINE;
use crate::binary::{Binary, bit_len, trim};
use crate::engine::Engine;
use crate::product::Window;
use crate::ring::MatrixKernel;
use crate::simd::with_zeros;

#[derive(Clone)]
pub(super) struct BinaryLong {
    engine: Engine,
    degree: usize,
    /// The words of an element.
    words: usize,
    modulus: Arc<[u64]>,
    /// f and a^(2k) div f, each without its leading term.
    tails: Arc<[Vec<u64>; 2]>,
}

fn xor(a: &mut [u64], b: &[u64]) {
    a.iter_mut().zip(b).for_each(|(x, y)| *x ^= y);
}

/// out += a div x^shift, as far as `out` goes.
fn xor_shifted(out: &mut [u64], a: &[u64], shift: usize) {
    let word = |i: usize| u128::from(a.get(shift / 64 + i).copied().unwrap_or(0));
    for (i, x) in out.iter_mut().enumerate() {
        *x ^= ((word(i + 1) << 64 | word(i)) >> (shift % 64)) as u64;
    }
}

impl BinaryLong {
    pub(super) fn new(engine: &Engine, modulus: Vec<u64>) -> Self {
        let degree = bit_len(&modulus) - 1;
        let mut power = vec![0; degree / 32];
        power.push(1 << (2 * degree % 64));
        let [reciprocal, _] = Binary::new(engine).div_rem(&power, &modulus);
        let tails = [modulus.clone(), reciprocal].map(|mut f| {
            f[degree / 64] ^= 1 << (degree % 64);
            trim(&mut f);
            f
        });
        Self {
            engine: engine.clone(),
            degree,
            words: degree.div_ceil(64),
            modulus: modulus.into(),
            tails: Arc::new(tails),
        }
    }

    /// The words of a product of two elements.
    fn step(&self) -> usize {
        (2 * self.degree - 1).div_ceil(64)
    }

    fn limbs<'a>(&self, a: &'a FqElement) -> &'a [u64] {
        &a.words()[..a.words().len().min(self.words)]
    }

    /// The residue of at most 2k - 1 bits.
    fn reduce(&self, wide: &[u64]) -> FqElement {
        let (binary, n, [tail, reciprocal]) = (Binary::new(&self.engine), self.words, &*self.tails);
        with_zeros!(3 * n, |words| {
            let (quotient, product) = words.split_at_mut(n);
            xor_shifted(quotient, wide, self.degree);
            binary.mul_into(&mut product[..n + reciprocal.len()], quotient, reciprocal);
            xor_shifted(quotient, product, self.degree);
            binary.mul_into(&mut product[..n + tail.len()], quotient, tail);
            xor(&mut product[..n], wide);
            product[n - 1] &= u64::MAX >> (64 * n - self.degree);
            FqElement::of_words(&product[..n])
        })
    }

    fn substituted(&self, a: &[FqElement]) -> Vec<u64> {
        let mut out = vec![0; (a.len() - 1) * self.step() + self.words];
        (out.chunks_mut(self.step()).zip(a)).for_each(|(slot, c)| xor(slot, self.limbs(c)));
        out
    }
}

impl Arithmetic for BinaryLong {
    fn owns(&self, a: &FqElement) -> bool {
        a.words().len() <= self.words.max(INLINE) && bit_len(a.words()) <= self.degree
    }

    #[inline]
    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        FqElement::make(self.words, |i| a.word(i) ^ b.word(i))
    }

    #[inline]
    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.add(a, b)
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        let (a, b) = (self.limbs(a), self.limbs(b));
        with_zeros!(a.len() + b.len(), |wide| {
            Binary::new(&self.engine).mul_into(wide, a, b);
            self.reduce(wide)
        })
    }

    fn inv(&self, a: &FqElement) -> FqElement {
        let a = &a.words()[..bit_len(a.words()).div_ceil(64)];
        let [_, inverse, _] = Binary::new(&self.engine).xgcd(a, &self.modulus);
        FqElement::of_words(&inverse)
    }

    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement> {
        let Window { long, short, range } = Window::new(a, b, range);
        let (binary, x) = (Binary::new(&self.engine), self.substituted(long));
        let mut wide = match std::ptr::eq(long, short) {
            true => binary.square(&x),
            false => binary.mul(&x, &self.substituted(short)),
        };
        wide.resize(range.end * self.step(), 0);
        let slots = wide.chunks(self.step()).skip(range.start);
        slots.map(|slot| self.reduce(slot)).collect()
    }

    fn reversed_dot(&self, a: &[FqElement], b: &[FqElement]) -> FqElement {
        let binary = Binary::new(&self.engine);
        with_zeros!(4 * self.words, |words| {
            let (sum, term) = words.split_at_mut(2 * self.words);
            for (x, y) in a.iter().zip(b.iter().rev()) {
                let (x, y) = (self.limbs(x), self.limbs(y));
                let term = &mut term[..x.len() + y.len()];
                binary.mul_into(term, x, y);
                xor(sum, term);
            }
            self.reduce(sum)
        })
    }

    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Kernel> {
        Some(Box::new(Rows {
            field: self.clone(),
            columns,
            rows: vec![Vec::new(); rows],
        }))
    }
}

/// A right factor, each of whose rows is substituted as a polynomial would be.
struct Rows {
    field: BinaryLong,
    columns: usize,
    rows: Vec<Vec<u64>>,
}

impl MatrixKernel<FqElement> for Rows {
    fn set_row(&mut self, i: usize, row: &[FqElement]) {
        self.rows[i] = match row {
            [] => Vec::new(),
            _ => self.field.substituted(row),
        };
    }

    fn add_product(&self, out: &mut [FqElement], a: &[FqElement], inner: usize) {
        let (field, binary) = (&self.field, Binary::new(&self.field.engine));
        let mut words = vec![0; 2 * (self.columns + 1) * field.step()];
        let (sum, term) = words.split_at_mut((self.columns + 1) * field.step());
        for (out, a) in out
            .chunks_mut(self.columns.max(1))
            .zip(a.chunks(inner.max(1)))
        {
            sum.fill(0);
            for (c, row) in a.iter().zip(&self.rows).filter(|(_, row)| !row.is_empty()) {
                let term = &mut term[..row.len() + field.limbs(c).len()];
                binary.mul_into(term, row, field.limbs(c));
                binary.add(sum, term);
            }
            for (entry, slot) in out.iter_mut().zip(sum.chunks(field.step())) {
                *entry = field.add(entry, &field.reduce(slot));
            }
        }
    }
}
