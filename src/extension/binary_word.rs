//! F_(2^k) for k up to 64. An element is one word, and a product is carry-less, then reduced by
//! tables. Polynomials and rows of matrices keep 2k - 1 bits for each element.

use std::ops::Range;
use std::sync::Arc;

use super::FqElement;
use super::arithmetic::{Arithmetic, Kernel};
use crate::binary::Binary;
use crate::engine::Engine;
use crate::product::Window;
use crate::ring::MatrixKernel;
use crate::simd::{
    Buffer, Carryless, CarrylessToken, MAX_LANES, Vector, carryless, enabled, with_zeros,
};
use crate::tasks;

#[derive(Clone)]
pub(super) struct BinaryWord {
    engine: Engine,
    token: CarrylessToken,
    degree: u32,
    /// The low k bits.
    mask: u64,
    modulus: u128,
    /// Table i has the residue of each byte times a^(k + 8i). There is at least one.
    tables: Arc<[[u64; 256]]>,
}

impl BinaryWord {
    pub(super) fn new(engine: &Engine, modulus: u128) -> Self {
        let degree = modulus.ilog2();
        let mut power = modulus ^ 1 << degree;
        let table = |_| {
            let mut table = [0; 256];
            for bit in 0..8 {
                (0..1 << bit).for_each(|i| table[i | 1 << bit] = table[i] ^ power as u64);
                power = (power << 1).min(power << 1 ^ modulus);
            }
            table
        };
        Self {
            engine: engine.clone(),
            token: CarrylessToken::new(engine.token()),
            degree,
            mask: u64::MAX >> (64 - degree),
            modulus,
            tables: (0..(degree - 1).div_ceil(8).max(1)).map(table).collect(),
        }
    }

    /// The bits of a product of two elements.
    #[inline(always)]
    fn step(&self) -> usize {
        2 * self.degree as usize - 1
    }

    /// The residue of the low 2k - 1 bits.
    #[inline(always)]
    fn reduce(&self, wide: u128) -> u64 {
        let low = wide as u64 & self.mask;
        if let [table] = &*self.tables {
            return low ^ table[(wide as u64 >> self.degree & self.mask >> 1) as u8 as usize];
        }
        let (mut sum, mut high) = (low, (wide >> self.degree) as u64 & self.mask >> 1);
        for table in &*self.tables {
            (sum, high) = (sum ^ table[high as u8 as usize], high >> 8);
        }
        sum
    }

    /// The words of Kronecker's substitution.
    fn substituted_len(&self, a: &[FqElement]) -> usize {
        ((a.len() - 1) * self.step() + self.degree as usize).div_ceil(64)
    }

    /// Writes that substitution over zeros, which have a word to spare.
    fn substitute(&self, a: &[FqElement], out: &mut [u64]) {
        let step = self.step();
        if step > 64 {
            for (i, c) in a.iter().enumerate() {
                let (at, bits) = (i * step / 64, u128::from(c.few()[0]) << (i * step % 64));
                (out[at], out[at + 1]) = (out[at] | bits as u64, (bits >> 64) as u64);
            }
            return;
        }
        let (mut word, mut filled, mut at) = (0, 0, 0);
        for c in a {
            let c = c.few()[0];
            word |= c << filled;
            filled += step;
            if filled >= 64 {
                out[at] = word;
                (filled, at) = (filled - 64, at + 1);
                word = c >> (step - filled);
            }
        }
        out[at] = word;
    }

    /// The residue of the bits from `at` on, where the words have two to spare.
    #[inline(always)]
    fn read(&self, words: &[u64], at: usize) -> u64 {
        let (words, shift) = (&words[at / 64..][..3], at % 64);
        let word =
            |i: usize| ((u128::from(words[i + 1]) << 64 | u128::from(words[i])) >> shift) as u64;
        match self.degree {
            ..=32 => self.reduce(word(0).into()),
            _ => self.reduce(u128::from(word(1)) << 64 | u128::from(word(0))),
        }
    }
}

impl Arithmetic for BinaryWord {
    #[inline]
    fn owns(&self, a: &FqElement) -> bool {
        matches!(a.words(), &[word, 0, 0] if word <= self.mask)
    }

    #[inline]
    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        FqElement::of_word(a.few()[0] ^ b.few()[0])
    }

    #[inline]
    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.add(a, b)
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        let (a, b) = (a.few()[0], b.few()[0]);
        FqElement::of_word(self.reduce(carryless!(self.token, |c| enabled!(c, c.word(a, b)))))
    }

    fn inv(&self, a: &FqElement) -> FqElement {
        // Each remainder is its cofactor times a. After one step, both fit a word.
        let (mut small, mut cofactors) = (a.few()[0], [0, 1]);
        if small == 1 {
            return a.clone();
        }
        let shift = self.degree - small.ilog2();
        let mut large = (self.modulus ^ u128::from(small) << shift) as u64;
        cofactors[0] = 1 << shift;
        loop {
            if large < small {
                (large, small, cofactors) = (small, large, [cofactors[1], cofactors[0]]);
            }
            if small == 1 {
                return FqElement::of_word(cofactors[1]);
            }
            let shift = small.leading_zeros() - large.leading_zeros();
            large ^= small << shift;
            cofactors[0] ^= cofactors[1] << shift;
        }
    }

    fn add_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        (a.iter_mut().zip(b)).for_each(|(x, y)| x.flip(y.few()[0]));
    }

    fn sub_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        self.add_assign(a, b);
    }

    fn scale_assign(&self, a: &mut [FqElement], factor: &FqElement) {
        let change = factor.few()[0] ^ 1;
        carryless!(self.token, |c| enabled!(c, {
            for x in a {
                x.flip(self.reduce(c.word(x.few()[0], change)));
            }
        }));
    }

    fn add_scaled(&self, a: &mut [FqElement], b: &[FqElement], factor: &FqElement) {
        tasks::checkpoint(4 * b.len());
        let factor = factor.few()[0];
        carryless!(self.token, |c| enabled!(c, {
            for (x, y) in a.iter_mut().zip(b) {
                x.flip(self.reduce(c.word(y.few()[0], factor)));
            }
        }));
    }

    fn reversed_dot(&self, a: &[FqElement], b: &[FqElement]) -> FqElement {
        FqElement::of_word(carryless!(self.token, |c| enabled!(c, {
            let mut sum = 0;
            for (x, y) in a.iter().zip(b.iter().rev()) {
                sum ^= c.word(x.few()[0], y.few()[0]);
            }
            self.reduce(sum)
        })))
    }

    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement> {
        let Window { long, short, range } = Window::new(a, b, range);
        if std::ptr::eq(long, short) {
            // Cross terms cancel.
            let mut out = vec![FqElement::ZERO; range.len()];
            let pairs = out.iter_mut().skip(range.start % 2).step_by(2);
            let pairs = pairs.zip(&long[range.start.div_ceil(2)..]);
            carryless!(self.token, |c| enabled!(c, {
                for (square, x) in pairs {
                    square.flip(self.reduce(c.word(x.few()[0], x.few()[0])));
                }
            }));
            return out;
        }
        let (m, n) = (self.substituted_len(long), self.substituted_len(short));
        with_zeros!(2 * (m + n) + 4, |words| {
            let (operands, wide) = words.split_at_mut(m + n + 2);
            let (x, y) = operands.split_at_mut(m + 1);
            self.substitute(long, x);
            self.substitute(short, y);
            Binary::new(&self.engine).mul_into(&mut wide[..m + n], &x[..m], &y[..n]);
            let coefficient = |i| FqElement::of_word(self.read(wide, i * self.step()));
            range.map(coefficient).collect()
        })
    }

    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Kernel> {
        let per_word = (64 / self.step()).max(1);
        Some(Box::new(Panels {
            field: self.clone(),
            rows,
            columns,
            per_word,
            words: Buffer::zeroed(columns.div_ceil(per_word * MAX_LANES) * rows * MAX_LANES),
        }))
    }
}

/// A right factor, in panels of [`MAX_LANES`] words a row. A word times an element is the products
/// of all its entries.
struct Panels {
    field: BinaryWord,
    rows: usize,
    columns: usize,
    per_word: usize,
    words: Buffer,
}

/// The low and the high words of Σ a\[i\] · (row i of the panel).
#[inline(always)]
fn combination<C: Carryless>(c: C, a: &[FqElement], panel: &[u64]) -> [[u64; MAX_LANES]; 2] {
    let (s, mut out) = (c.vector(), [[0; MAX_LANES]; 2]);
    for at in (0..MAX_LANES).step_by(C::LANES) {
        let mut sum = [s.zero(); 2];
        for (x, row) in a.iter().zip(panel.chunks_exact(MAX_LANES)) {
            let [low, high] = c.lanewise(s.splat(x.few()[0]), s.load(&row[at..]));
            sum = [s.xor(sum[0], low), s.xor(sum[1], high)];
        }
        s.store(&mut out[0][at..], sum[0]);
        s.store(&mut out[1][at..], sum[1]);
    }
    out
}

impl MatrixKernel<FqElement> for Panels {
    fn set_row(&mut self, i: usize, row: &[FqElement]) {
        let (step, mut entries) = (self.field.step() as u32, row.chunks(self.per_word));
        for panel in self.words.chunks_exact_mut(self.rows * MAX_LANES) {
            for word in &mut panel[i * MAX_LANES..][..MAX_LANES] {
                let slots = entries.next().unwrap_or_default().iter().rev();
                *word = slots.fold(0, |word: u64, c| word.wrapping_shl(step) | c.few()[0]);
            }
        }
    }

    fn add_product(&self, out: &mut [FqElement], a: &[FqElement], inner: usize) {
        if inner == 0 || self.columns == 0 {
            return;
        }
        let (field, width) = (&self.field, self.per_word * MAX_LANES);
        for (i, panel) in self.words.chunks_exact(self.rows * MAX_LANES).enumerate() {
            tasks::checkpoint(4 * a.len());
            let rows = out.chunks_mut(self.columns).zip(a.chunks(inner));
            carryless!(field.token, |c| enabled!(c, {
                for (out, a) in rows {
                    let [low, high] = combination(c, a, panel);
                    let entries = out[i * width..].chunks_mut(self.per_word);
                    for ((entries, mut low), high) in entries.zip(low).zip(high) {
                        for entry in entries {
                            entry.flip(field.reduce(u128::from(high) << 64 | u128::from(low)));
                            low = low.wrapping_shr(field.step() as u32);
                        }
                    }
                }
            }));
        }
    }
}
