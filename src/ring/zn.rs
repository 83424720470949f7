//! The ring of integers modulo a word.

use std::borrow::Cow;
use std::fmt;
use std::ops::{DerefMut, Range};
use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::zn_product::WordTransforms;
use super::{Field, MatrixKernel, MatrixPacking, Packing, Ring, SparseKernel, Transforms, sealed};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ntt::{Convolver, Shape};
use crate::product::Window;
use crate::simd::{Buffer, LARGE_BITS, SMALL_BITS, append_shared, reserve};
use crate::tasks;
use crate::view::{Update, View, ViewMut};
use crate::word::{
    Bands, CompressedRows, LARGEST_LEAF, LONGEST_DIVISION, LeafPass, Modulus, Panels, Vectors,
    Wanted, euclid, matrix_product,
};

/// The ring Z/n, for any n from 2 to 2^64 - 1, prime or not.
///
/// Elements are `u64`s. Any word is accepted and stands for its residue; results lie in [0, n).
///
/// ```
/// use bezout::{Ring, Zn};
///
/// let ring = Zn::new(101)?;
/// assert_eq!(ring.mul(&20, &30), 95);
/// assert_eq!(ring.inv(&2)?, 51);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone)]
pub struct Zn(Arc<Convolver>);

impl Zn {
    /// The integers modulo `n`, on the default engine.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if n < 2, and those of [`Engine::shared`].
    pub fn new(n: u64) -> Result<Self> {
        Self::with_engine(n, Engine::shared()?)
    }

    /// The integers modulo `n`, on the given engine.
    ///
    /// # Errors
    /// [`Error::ModulusTooSmall`] if n < 2.
    pub fn with_engine(n: u64, engine: &Engine) -> Result<Self> {
        if n < 2 {
            return Err(Error::ModulusTooSmall { least: 2 });
        }
        Ok(Self(Arc::new(Convolver::new(Modulus::new(n), engine))))
    }

    /// The field F_2.
    pub(crate) fn binary(engine: &Engine) -> Self {
        Self::from_convolver(Convolver::new(Modulus::new(2), engine))
    }

    pub(crate) fn from_convolver(convolver: Convolver) -> Self {
        Self(Arc::new(convolver))
    }

    /// The modulus n.
    #[inline]
    pub fn modulus(&self) -> u64 {
        self.word().get()
    }

    #[inline]
    pub(crate) fn word(&self) -> &Modulus {
        self.0.modulus()
    }

    #[inline]
    pub(crate) fn vectors(&self) -> Vectors<'_> {
        self.0.vectors()
    }

    #[inline]
    pub(crate) fn convolver(&self) -> &Convolver {
        &self.0
    }

    /// The residue of a user's word.
    #[inline]
    pub(crate) fn residue(&self, a: u64) -> u64 {
        if a < self.modulus() {
            a
        } else {
            self.word().reduce(a)
        }
    }
}

impl PartialEq for Zn {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for Zn {}

impl fmt::Display for Zn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}", self.modulus())
    }
}

impl fmt::Debug for Zn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl sealed::Sealed for Zn {}

impl Field for Zn {
    fn euclid(&self, pair: [&[u64]; 2], stop: usize, wanted: Wanted<u64>) -> Option<u64> {
        let is_long = pair[0].len() >= self.engine().cutoffs().poly.wide_euclid;
        (self.modulus() != 2 && self.0.is_prime()).then(|| {
            euclid(
                self.engine().token(),
                self.word(),
                is_long,
                pair,
                stop,
                wanted,
            )
        })
    }

    fn block_rows(&self) -> usize {
        (self.vectors().block_rows()).unwrap_or(self.engine().cutoffs().matrix.narrow_recursion)
    }

    fn invert_block(&self, entries: &mut [u64], size: usize, wanted: bool) -> Option<u64> {
        self.vectors().invert_block(entries, size, wanted)
    }

    fn modulo(&self, factor: &BigInt) -> Result<Self> {
        Self::with_engine(factor.iter_u64_digits().next().unwrap_or(0), self.engine())
    }

    fn euclid_cutoffs(&self) -> [usize; 2] {
        let c = &self.engine().cutoffs().poly;
        match (self.word().bits(), self.0.is_cheap()) {
            (..=SMALL_BITS, true) => [c.one_prime_half_gcd, c.one_prime_gcd],
            (..=SMALL_BITS, false) => [c.narrow_half_gcd, c.narrow_gcd],
            (..=LARGE_BITS, true) => [c.medium_one_prime_half_gcd, c.medium_one_prime_gcd],
            (..=LARGE_BITS, false) => [c.medium_half_gcd, c.medium_gcd],
            _ => [c.wide_half_gcd, c.wide_gcd],
        }
    }
}

impl Ring for Zn {
    type Elem = u64;

    #[inline]
    fn engine(&self) -> &Engine {
        self.0.engine()
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    fn element_of_word(&self, value: u64) -> u64 {
        self.residue(value)
    }

    fn element(&self, value: &BigInt) -> u64 {
        let residue = self.word().reduce_limbs(value.iter_u64_digits().rev());
        if value.sign() == Sign::Minus {
            self.word().neg(residue)
        } else {
            residue
        }
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        self.residue(*a) == 0
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.word().add(self.residue(*a), self.residue(*b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.word().sub(self.residue(*a), self.residue(*b))
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.word().neg(self.residue(*a))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.word().mul(self.residue(*a), *b)
    }

    fn inv(&self, a: &u64) -> Result<u64> {
        (self.word().inv(self.residue(*a))).map_err(Error::not_invertible)
    }

    fn characteristic(&self) -> BigInt {
        self.modulus().into()
    }

    fn lift<'a>(&self, a: &'a u64) -> Cow<'a, BigInt> {
        Cow::Owned((*a).into())
    }

    fn bits(&self, _: &u64) -> u64 {
        self.word().bits().into()
    }

    fn power(&self, a: &u64, exponent: &BigInt) -> Result<u64> {
        self.pow(*a, exponent)
    }

    fn canonicalize(&self, values: &mut [u64]) {
        self.vectors().reduce(values);
    }

    fn add_assign(&self, a: &mut [u64], b: &[u64]) {
        self.vectors().add_assign(a, b);
    }

    fn sub_assign(&self, a: &mut [u64], b: &[u64]) {
        self.vectors().sub_assign(a, b);
    }

    fn scale_assign(&self, a: &mut [u64], c: &u64) {
        self.vectors().scale(a, *c);
    }

    fn mul_assign(&self, a: &mut [u64], b: &[u64]) {
        self.vectors().mul_assign(a, b);
    }

    #[inline]
    fn long_division(&self, a: [&[u64]; 2], b: &[u64], unit: &u64) -> [Vec<u64>; 2] {
        let c = &self.engine().cutoffs().poly;
        if a[1].len() <= 2 && a[0].len() > c.narrow_gather.max(2) {
            return self.vectors().division_by_steps(a, b, *unit);
        }
        match b.len() < self.by_width([c.narrow_divisor, c.medium_divisor, c.wide_divisor]) {
            true => self.vectors().short_division(a, b, *unit),
            false if b.len() < self.by_width([c.narrow_gather, 0, 0]) => {
                self.vectors().narrow_division(a, b, *unit)
            }
            false => self.vectors().long_division(a, b, *unit),
        }
    }

    #[inline]
    fn division_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().poly;
        let cutoffs = [c.narrow_division, c.medium_division, c.wide_division];
        self.by_transform(c.one_prime_division, cutoffs)
            .min(LONGEST_DIVISION / 3 * 2)
    }

    fn recurrence_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().series;
        self.by_width([c.blocked, c.blocked, c.wide_blocked])
    }

    fn largest_leaf(&self) -> usize {
        let c = &self.engine().cutoffs().poly;
        let leaf = self.by_transform(
            c.one_prime_leaf,
            [c.narrow_leaf, c.medium_leaf, c.wide_leaf],
        );
        1 << leaf.min(LARGEST_LEAF).ilog2()
    }

    fn leaf_pass(&self, pass: LeafPass, points: &[u64], values: &mut [u64], block: usize) {
        self.vectors().leaf_pass(pass, points, values, block);
    }

    fn evaluate(&self, f: &[u64], points: &[u64]) -> Vec<u64> {
        self.vectors().evaluate(f, points)
    }

    fn evaluation_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().poly;
        let cutoffs = [c.narrow_evaluation, c.medium_evaluation, c.wide_evaluation];
        self.by_transform(c.one_prime_evaluation, cutoffs)
    }

    fn add_scaled(&self, a: &mut [u64], b: &[u64], c: &u64) {
        self.vectors().add_scaled(a, b, *c);
    }

    fn scratch(&self, len: usize) -> impl DerefMut<Target = [u64]> {
        Buffer::new(len)
    }

    #[inline]
    fn copy_entries(&self, entries: &[u64]) -> Vec<u64> {
        // Moving an entry takes as long as some tens of products.
        if 32 * entries.len() < self.engine().cutoffs().matrix.parallel {
            return entries.to_vec();
        }
        let mut copy = reserve(entries.len());
        match tasks::threads() {
            1 => copy.extend_from_slice(entries),
            _ => append_shared(&mut copy, 0..entries.len(), &|run, range| {
                run.extend_from_slice(&entries[range])
            }),
        }
        copy
    }

    fn matrix_product(&self, out: ViewMut<u64>, a: View<u64>, b: View<u64>, update: Update) {
        matrix_product(self.engine(), self.vectors(), out, a, b, update);
    }

    fn strassen_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().matrix;
        match self.word().bits() {
            ..=16 => c.short_strassen,
            _ => self.by_width([c.narrow_strassen, c.medium_strassen, c.wide_strassen]),
        }
    }

    fn packed_matrix(&self, rows: usize, columns: usize) -> Option<Box<dyn MatrixKernel<u64>>> {
        Some(Box::new(Panels::new(
            self.engine(),
            self.vectors(),
            rows,
            columns,
        )))
    }

    fn sparse_kernel(&self, a: &CompressedRows<u64>) -> Option<Box<dyn SparseKernel<u64>>> {
        Some(Box::new(Bands::new(self.vectors(), a)))
    }

    fn reduces_by_table(&self, degree: usize) -> bool {
        self.is_below_table_cutoff(degree)
    }

    #[inline]
    fn reversed_dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let len = a.len().min(b.len());
        self.word().reversed_dot(&a[..len], &b[b.len() - len..])
    }

    #[inline]
    fn product(&self, a: &[u64], b: &[u64], range: Range<usize>) -> Vec<u64> {
        match self.tiny_product(a, b, &range) {
            Some(product) => product,
            None => self.choose_product(&Window::new(a, b, range)),
        }
    }

    fn schoolbook(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.schoolbook_product(&Window::whole(a, b))
    }

    fn transform(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.transform_product(&Window::whole(a, b))
    }

    #[inline]
    fn packing(&self, len: usize) -> Option<Packing<'_, u64>> {
        self.packs_bits(len).then(|| self.bit_packing())
    }

    #[inline]
    fn matrix_packing(&self, least: usize) -> Option<MatrixPacking<'_, u64>> {
        self.bit_matrices(least)
    }

    fn karatsuba_cutoff(&self) -> usize {
        let c = &self.engine().cutoffs().product;
        self.by_width([c.narrow_karatsuba, c.medium_karatsuba, c.wide_karatsuba])
    }

    fn transforms(&self, shape: Shape, terms: usize, size: usize) -> Option<impl Transforms<u64>> {
        // Reuse saves at least a third of the transforms, so they pay sooner.
        let size = size + size / 2;
        (size >= self.transform_cutoff(size) && !self.packs_bits(size))
            .then(|| WordTransforms(&self.0, self.0.frame(shape, terms)))
    }
}
