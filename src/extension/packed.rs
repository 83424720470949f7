//! Fields of moderate degree over an odd word. Coefficients share words, and are added there.

use std::ops::Range;
use std::sync::Arc;

use super::FqElement;
use super::arithmetic::{Arithmetic, Kernel, Reusable};
use super::element::INLINE;
use super::kronecker::{self, Coordinates, Steps};
use super::layout::{Layout, MOST_PACKED};
use super::planes;
use super::points::{self, Points};
use super::tiles::WIDTH;
use crate::ntt::Shape;
use crate::poly::{inv_mod, trim};
use crate::product::Window;
use crate::ring::Zn;
use crate::word::{DotSum, DotWords};

#[derive(Clone)]
pub(super) struct Packed {
    pub(super) base: Zn,
    pub(super) layout: Layout,
    modulus: Arc<[u64]>,
    /// For each degree below 2k - 1, what the reduction adds to it: higher degrees, from k up,
    /// each with its weight.
    pub(super) carries: Arc<[Vec<(usize, u64)>]>,
    pub(super) points: Option<Arc<Points>>,
    /// In every slot of a word, p and the spare bit.
    primes: u64,
    spare: u64,
}

impl Packed {
    /// For a monic modulus.
    pub(super) fn new(base: &Zn, layout: Layout, modulus: &[u64]) -> Self {
        let k = layout.degree;
        let mut carries = vec![Vec::new(); 2 * k - 1];
        for high in k..2 * k - 1 {
            for (i, &c) in modulus[..k].iter().enumerate().filter(|(_, c)| **c != 0) {
                carries[high - k + i].push((high, base.word().neg(c)));
            }
        }
        let ones: u64 = (0..layout.per_word as u32)
            .map(|i| 1 << (i * layout.bits))
            .sum();
        Self {
            base: base.clone(),
            layout,
            modulus: modulus.into(),
            carries: carries.into(),
            points: Points::new(base, modulus).map(Arc::new),
            primes: ones * base.modulus(),
            spare: ones << (layout.bits - 1),
        }
    }

    /// The spare bits of the slots that hold p or more, where none holds 2p.
    #[inline(always)]
    fn excess(&self, word: u64) -> u64 {
        word.wrapping_add(self.spare - self.primes) & self.spare
    }

    /// Reduces slots that are below 2p.
    #[inline(always)]
    fn trimmed(&self, word: u64) -> u64 {
        let excess = self.excess(word);
        word - (self.primes & (excess - (excess >> (self.layout.bits - 1))))
    }

    /// The elements word by word: by `shared` if coefficients share them, and otherwise by `alone`.
    #[inline(always)]
    fn wordwise(
        &self,
        [a, b]: [&FqElement; 2],
        shared: impl Fn(u64, u64) -> u64,
        alone: impl Fn(u64, u64) -> u64,
    ) -> FqElement {
        let Layout {
            words, per_word, ..
        } = self.layout;
        let both = |x, y| match per_word {
            1 => alone(x, y),
            _ => self.trimmed(shared(x, y)),
        };
        if words <= INLINE {
            let (a, b) = (a.few(), b.few());
            return FqElement::make(words, |i| both(a[i], b[i]));
        }
        FqElement::make(words, |i| both(a.word(i), b.word(i)))
    }

    /// The product, for a degree of at most `N`.
    #[inline(always)]
    fn scalar_product<const N: usize>(&self, size: DotWords, [a, b]: [&FqElement; 2]) -> FqElement {
        let (m, k) = (self.base.word(), self.layout.degree);
        let (mut x, mut y, mut wide) = ([0; N], [0; N], [[0; N]; 2]);
        let wide = wide.as_flattened_mut();
        self.layout.unpack(a, |i, c| x[i] = c);
        self.layout.unpack(b, |i, c| y[k - 1 - i] = c);
        for (j, carries) in self.carries.iter().enumerate().rev() {
            let (x, y) = (
                &x[(j + 1).saturating_sub(k)..k],
                &y[(k - 1).saturating_sub(j)..k],
            );
            let sum =
                (x.iter().zip(y)).fold(DotSum::default(), |sum, (&x, &y)| sum.add(size, x, y));
            let sum =
                (carries.iter()).fold(sum, |sum, &(i, weight)| sum.add(size, wide[i], weight));
            wide[j] = m.finish_dot(size, sum);
        }
        self.layout.pack(&wide[..k])
    }
}

impl Arithmetic for Packed {
    #[inline]
    fn owns(&self, a: &FqElement) -> bool {
        let Layout {
            degree,
            bits,
            per_word,
            words,
            ..
        } = self.layout;
        let mut left = degree;
        a.words().len() <= words.max(INLINE)
            && a.words().iter().all(|&word| {
                let slots = left.min(per_word);
                left -= slots;
                word.unbounded_shr(slots as u32 * bits) == 0
                    && match per_word {
                        1 => word < self.primes,
                        _ => word & self.spare | self.excess(word) == 0,
                    }
            })
    }

    #[inline]
    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.wordwise([a, b], |x, y| x + y, |x, y| self.base.word().add(x, y))
    }

    #[inline]
    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        let shared = |x, y| x + (self.primes - y);
        self.wordwise([a, b], shared, |x, y| self.base.word().sub(x, y))
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        let k = self.layout.degree;
        match (self.base.word().dot_words(2 * k), k) {
            (DotWords::One, ..=8) => self.scalar_product::<8>(DotWords::One, [a, b]),
            (_, ..=8) => self.scalar_product::<8>(DotWords::Three, [a, b]),
            (DotWords::One, _) => self.scalar_product::<MOST_PACKED>(DotWords::One, [a, b]),
            _ => self.scalar_product::<MOST_PACKED>(DotWords::Three, [a, b]),
        }
    }

    fn inv(&self, a: &FqElement) -> FqElement {
        let mut coefficients = Vec::with_capacity(self.layout.degree);
        self.layout.unpack(a, |_, c| coefficients.push(c));
        trim(&self.base, &mut coefficients);
        let inverse = inv_mod(&self.base, &coefficients, &self.modulus);
        self.layout
            .pack(&inverse.expect("the modulus is irreducible"))
    }

    fn scale_assign(&self, a: &mut [FqElement], c: &FqElement) {
        self.multiply(a, None, std::slice::from_ref(c));
    }

    fn mul_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        self.multiply(a, None, b);
    }

    fn add_scaled(&self, a: &mut [FqElement], b: &[FqElement], c: &FqElement) {
        let len = a.len().min(b.len());
        self.multiply(&mut a[..len], Some(&b[..len]), std::slice::from_ref(c));
    }

    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement> {
        // Values pay once they fill the vectors.
        let window = Window::new(a, b, range.clone());
        match &self.points {
            Some(points) if window.long.len() >= WIDTH => points.product(self, &window),
            _ => kronecker::product(self, a, b, range),
        }
    }

    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Kernel> {
        match self.points {
            Some(_) if rows.min(columns) >= 2 * WIDTH => points::packed_matrix(self, rows, columns),
            _ => planes::packed_matrix(self, rows, columns),
        }
    }

    fn transforms(&self, shape: Shape, terms: usize, size: usize) -> Option<Reusable<'_>> {
        kronecker::transforms(self, shape, terms, size)
    }
}

impl Coordinates for Packed {
    type Base = Zn;

    fn base(&self) -> &Zn {
        &self.base
    }

    fn degree(&self) -> usize {
        self.layout.degree
    }

    fn spread(&self, elements: &[FqElement], out: &mut [u64], steps: Steps) {
        self.spread_tiles(elements, out, steps);
    }

    fn gather(&self, wide: &[u64], count: usize, steps: Steps) -> Vec<FqElement> {
        self.gather_tiles(wide, [count, 2 * self.layout.degree - 1], steps)
    }
}
