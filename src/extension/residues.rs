//! Fields of high degree, or over a large prime: each element is a residue modulo f, and has the
//! fast arithmetic of polynomials over the prime field.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;

use super::FqElement;
use super::arithmetic::{Arithmetic, Kernel, Reusable};
use super::element::INLINE;
use super::kronecker::{self, Coordinates, Steps};
use super::layout::Layout;
use super::planes;
use crate::ntt::Shape;
use crate::poly::{Reduction, inv_mod, trim};
use crate::residue::BigResidue;
use crate::ring::{BigZn, FiniteField, Zn};
use crate::tasks;

/// A prime field whose elements convert to and from a fixed number of words.
pub(super) trait Base: FiniteField + 'static {
    /// The words may lack their last zeros.
    fn read(&self, limbs: &[u64]) -> Self::Elem;
    /// The words are zero before.
    fn write(&self, a: &Self::Elem, limbs: &mut [u64]);
}

impl Base for Zn {
    fn read(&self, limbs: &[u64]) -> u64 {
        limbs[0]
    }

    fn write(&self, a: &u64, limbs: &mut [u64]) {
        limbs[0] = *a;
    }
}

impl Base for BigZn {
    fn read(&self, limbs: &[u64]) -> BigResidue {
        BigResidue::new(limbs)
    }

    fn write(&self, a: &BigResidue, limbs: &mut [u64]) {
        (limbs.iter_mut().zip(a.limbs())).for_each(|(to, from)| *to = *from);
    }
}

#[derive(Clone)]
pub(super) struct Residues<B: Base> {
    reduction: Arc<Reduction<B>>,
    layout: Layout,
    /// The limbs of p.
    prime: Arc<[u64]>,
}

impl<B: Base> Residues<B> {
    /// For a monic modulus.
    pub(super) fn new(base: &B, p: &BigInt, layout: Layout, modulus: &[B::Elem]) -> Self {
        Self {
            reduction: Arc::new(Reduction::new(base, modulus.to_vec())),
            layout,
            prime: p.iter_u64_digits().collect(),
        }
    }

    /// The coefficients, perhaps without the last zeros.
    fn coefficients(&self, a: &FqElement) -> impl Iterator<Item = B::Elem> {
        let limbs = a.words().chunks(self.layout.limbs).take(self.layout.degree);
        limbs.map(|limbs| self.base().read(limbs))
    }

    fn residue(&self, a: &FqElement) -> Vec<B::Elem> {
        let mut residue = self.coefficients(a).collect();
        trim(self.base(), &mut residue);
        residue
    }

    fn element(&self, residue: &[B::Elem]) -> FqElement {
        let mut words = vec![0; residue.len() * self.layout.limbs];
        (residue.iter().zip(words.chunks_mut(self.layout.limbs)))
            .for_each(|(c, limbs)| self.base().write(c, limbs));
        FqElement::of_words(&words)
    }

    /// The element that `update` makes of all the coefficients of `a`.
    fn updated(&self, a: &FqElement, update: impl FnOnce(&mut [B::Elem])) -> FqElement {
        let mut residue: Vec<_> = self.coefficients(a).collect();
        residue.resize(self.layout.degree, self.base().zero());
        update(&mut residue);
        self.element(&residue)
    }
}

impl<B: Base> Arithmetic for Residues<B> {
    fn owns(&self, a: &FqElement) -> bool {
        let is_residue = |limbs: &[u64]| {
            limbs.len() < self.prime.len() || limbs.iter().rev().lt(self.prime.iter().rev())
        };
        a.words().len() <= self.layout.words.max(INLINE)
            && a.words().iter().skip(self.layout.words).all(|&w| w == 0)
            && a.words().chunks(self.layout.limbs).all(is_residue)
    }

    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.updated(a, |a| self.base().add_assign(a, &self.residue(b)))
    }

    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.updated(a, |a| self.base().sub_assign(a, &self.residue(b)))
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        tasks::checkpoint(16 * self.layout.words);
        let residue = self.residue(a);
        self.element(&match std::ptr::eq(a, b) {
            true => self.reduction.mul(&residue, &residue),
            false => self.reduction.mul(&residue, &self.residue(b)),
        })
    }

    fn inv(&self, a: &FqElement) -> FqElement {
        let inverse = inv_mod(self.base(), &self.residue(a), self.reduction.modulus());
        self.element(&inverse.expect("the modulus is irreducible"))
    }

    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement> {
        kronecker::product(self, a, b, range)
    }

    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Kernel> {
        planes::packed_matrix(self, rows, columns)
    }

    fn transforms(&self, shape: Shape, terms: usize, size: usize) -> Option<Reusable<'_>> {
        kronecker::transforms(self, shape, terms, size)
    }
}

impl<B: Base> Coordinates for Residues<B> {
    type Base = B;

    fn base(&self) -> &B {
        self.reduction.ring()
    }

    fn degree(&self) -> usize {
        self.layout.degree
    }

    fn spread(&self, elements: &[FqElement], out: &mut [B::Elem], steps: Steps) {
        for (j, a) in elements.iter().enumerate() {
            for (i, c) in self.coefficients(a).enumerate() {
                out[j * steps.element + i * steps.coefficient] = c;
            }
        }
    }

    fn gather(&self, wide: &[B::Elem], count: usize, steps: Steps) -> Vec<FqElement> {
        let residue = |j: usize| {
            tasks::checkpoint(16 * self.layout.words);
            let coefficients = wide[j * steps.element..].iter().step_by(steps.coefficient);
            let coefficients = coefficients.take(2 * self.layout.degree - 1).cloned();
            self.element(&self.reduction.reduce(coefficients.collect()))
        };
        (0..count).map(residue).collect()
    }
}
