//! A field as the generic algorithms see it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use rand::RngExt;

use super::arithmetic::Arithmetic;
use super::{Fq, FqElement};
use crate::engine::{Engine, Random};
use crate::error::{Error, Result};
use crate::ntt::Shape;
use crate::product::Window;
use crate::ring::{Field, FiniteField, MatrixKernel, Ring, Transforms, sealed};
use crate::tasks;
use crate::view::{Update, View, ViewMut};

/// The rows of a product of matrices that a thread takes at a time.
const BAND: usize = if cfg!(test) { 5 } else { 48 };

impl Fq {
    #[inline]
    pub(super) fn arithmetic(&self) -> &dyn Arithmetic {
        &*self.shared().arithmetic
    }

    /// The cutoff for this field's characteristic.
    fn by_parity(&self, binary: usize, odd: usize) -> usize {
        if self.shared().layout.bits == 1 {
            binary
        } else {
            odd
        }
    }

    /// The quadratic product, one multiple of the long operand at a time.
    fn by_rows(&self, window: &Window<FqElement>) -> Vec<FqElement> {
        let Window { long, short, range } = window;
        let mut out = vec![FqElement::ZERO; range.len()];
        for (i, c) in short.iter().enumerate() {
            let (from, to) = (range.start.saturating_sub(i), i.saturating_sub(range.start));
            self.add_scaled(&mut out[to..], &long[from..], c);
        }
        out
    }
}

impl sealed::Sealed for Fq {}

impl Ring for Fq {
    type Elem = FqElement;

    #[inline]
    fn engine(&self) -> &Engine {
        &self.shared().engine
    }

    #[inline]
    fn zero(&self) -> FqElement {
        FqElement::ZERO
    }

    #[inline]
    fn one(&self) -> FqElement {
        FqElement::of_word(1)
    }

    fn element(&self, value: &BigInt) -> FqElement {
        let residue = num_traits::Euclid::rem_euclid(value, self.prime());
        let mut limbs = residue.iter_u64_digits();
        FqElement::make(self.shared().layout.limbs, |_| limbs.next().unwrap_or(0))
    }

    fn element_of_word(&self, value: u64) -> FqElement {
        FqElement::of_word(u64::try_from(self.prime()).map_or(value, |p| value % p))
    }

    #[inline]
    fn is_zero(&self, a: &FqElement) -> bool {
        a.is_zero() || self.own(a).is_zero()
    }

    fn add(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.arithmetic().add(&self.own(a), &self.own(b))
    }

    fn sub(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.arithmetic().sub(&self.own(a), &self.own(b))
    }

    fn neg(&self, a: &FqElement) -> FqElement {
        self.arithmetic().sub(&FqElement::ZERO, &self.own(a))
    }

    fn mul(&self, a: &FqElement, b: &FqElement) -> FqElement {
        self.arithmetic().mul(&self.own(a), &self.own(b))
    }

    fn inv(&self, a: &FqElement) -> Result<FqElement> {
        match &*self.own(a) {
            a if a.is_zero() => Err(Error::not_invertible(self.prime().magnitude().clone())),
            a if *a == self.one() => Ok(self.one()),
            a => Ok(self.arithmetic().inv(a)),
        }
    }

    fn characteristic(&self) -> BigInt {
        self.prime().clone()
    }

    fn lift<'a>(&self, a: &'a FqElement) -> Cow<'a, BigInt> {
        Cow::Owned(self.index(a).into())
    }

    fn extension_degree(&self) -> usize {
        self.degree()
    }

    fn named_generator(&self) -> Option<(&str, FqElement)> {
        Some((self.name(), self.generator()))
    }

    fn coordinates(&self, a: &FqElement) -> Vec<BigInt> {
        self.coefficients(a)
    }

    fn bits(&self, _: &FqElement) -> u64 {
        self.prime().bits() * self.degree() as u64
    }

    fn power(&self, a: &FqElement, exponent: &BigInt) -> Result<FqElement> {
        self.pow(a, exponent)
    }

    fn canonicalize(&self, values: &mut [FqElement]) {
        if !self.arithmetic().owns_all(values) {
            values
                .iter_mut()
                .for_each(|a| *a = self.own(a).into_owned());
        }
    }

    fn add_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        self.arithmetic().add_assign(a, b);
    }

    fn sub_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        self.arithmetic().sub_assign(a, b);
    }

    fn scale_assign(&self, a: &mut [FqElement], c: &FqElement) {
        self.arithmetic().scale_assign(a, &self.own(c));
    }

    fn mul_assign(&self, a: &mut [FqElement], b: &[FqElement]) {
        let len = a.len().min(b.len());
        self.arithmetic().mul_assign(&mut a[..len], &b[..len]);
    }

    fn add_scaled(&self, a: &mut [FqElement], b: &[FqElement], c: &FqElement) {
        if !c.is_zero() {
            self.arithmetic().add_scaled(a, b, &self.own(c));
        }
    }

    fn reversed_dot(&self, a: &[FqElement], b: &[FqElement]) -> FqElement {
        match a {
            [] => FqElement::ZERO,
            [a] => self.arithmetic().mul(a, &b[0]),
            _ => self.arithmetic().reversed_dot(a, b),
        }
    }

    fn long_division(
        &self,
        [low, top]: [&[FqElement]; 2],
        b: &[FqElement],
        unit: &FqElement,
    ) -> [Vec<FqElement>; 2] {
        // Each term of the quotient takes the place of the one that it clears.
        let (field, degree, mut rest) = (self.arithmetic(), b.len() - 1, [low, top].concat());
        for i in (low.len()..rest.len()).rev() {
            if *unit != self.one() {
                rest[i] = field.mul(&rest[i], unit);
            }
            let (terms, negated) = (degree.min(i), field.sub(&FqElement::ZERO, &rest[i]));
            field.add_scaled(
                &mut rest[i - terms..i],
                &b[degree - terms..degree],
                &negated,
            );
        }
        [rest.split_off(low.len()), rest]
    }

    fn division_cutoff(&self) -> usize {
        self.engine().cutoffs().extension.division
    }

    fn evaluate(&self, f: &[FqElement], points: &[FqElement]) -> Vec<FqElement> {
        let (field, mut values) = (self.arithmetic(), vec![FqElement::ZERO; points.len()]);
        for c in f.iter().rev() {
            field.mul_assign(&mut values, points);
            values
                .iter_mut()
                .for_each(|value| *value = field.add(value, c));
        }
        values
    }

    fn matrix_product(
        &self,
        mut out: ViewMut<FqElement>,
        a: View<FqElement>,
        b: View<FqElement>,
        update: Update,
    ) {
        if update == Update::Set {
            out.fill(&FqElement::ZERO);
        }
        let pays = a.rows.min(a.columns) > 1;
        let mut kernel = pays
            .then(|| self.packed_matrix(b.rows, b.columns))
            .flatten();
        if let Some(kernel) = &mut kernel {
            (0..b.rows).for_each(|i| kernel.set_row(i, b.row(i)));
        }
        let work = a.rows * a.columns * b.columns * self.shared().layout.words;
        let shares = work >= self.engine().cutoffs().matrix.parallel;
        tasks::for_each(shares, out.bands(BAND).into_iter(), |(rows, mut out)| {
            let (a, n) = (a.part(rows, 0..a.columns), b.columns);
            let mut product = vec![FqElement::ZERO; a.rows * n];
            if let Some(kernel) = &kernel {
                kernel.add_product(&mut product, &a.contiguous(), a.columns);
            }
            for (i, row) in product.chunks_mut(n).enumerate() {
                if kernel.is_none() {
                    (a.row(i).iter().enumerate())
                        .for_each(|(j, c)| self.add_scaled(row, b.row(j), c));
                }
                match update {
                    Update::Sub => self.sub_assign(out.row_mut(i), row),
                    _ => self.add_assign(out.row_mut(i), row),
                }
            }
        });
    }

    fn strassen_cutoff(&self) -> usize {
        self.engine().cutoffs().matrix.short_strassen
    }

    fn packed_matrix(
        &self,
        rows: usize,
        columns: usize,
    ) -> Option<Box<dyn MatrixKernel<FqElement>>> {
        self.arithmetic().packed_matrix(rows, columns)
    }

    fn reduces_by_table(&self, degree: usize) -> bool {
        let (c, layout) = (&self.engine().cutoffs().extension, &self.shared().layout);
        match layout.bits {
            1 => degree * layout.words < c.binary_table,
            _ => degree * layout.degree < c.table,
        }
    }

    fn product(&self, a: &[FqElement], b: &[FqElement], range: Range<usize>) -> Vec<FqElement> {
        match a.len().min(b.len()) {
            _ if range.is_empty() => Vec::new(),
            1 => self.by_rows(&Window::new(a, b, range)),
            _ => self.arithmetic().product(a, b, range),
        }
    }

    fn schoolbook(&self, a: &[FqElement], b: &[FqElement]) -> Vec<FqElement> {
        self.by_rows(&Window::whole(a, b))
    }

    fn transform(&self, a: &[FqElement], b: &[FqElement]) -> Vec<FqElement> {
        self.arithmetic().product(a, b, 0..a.len() + b.len() - 1)
    }

    fn karatsuba_cutoff(&self) -> usize {
        self.engine().cutoffs().product.wide_karatsuba
    }

    fn transforms(
        &self,
        shape: Shape,
        terms: usize,
        size: usize,
    ) -> Option<impl Transforms<FqElement>> {
        self.arithmetic().transforms(shape, terms, size)
    }
}

impl Field for Fq {
    fn modulo(&self, _: &BigInt) -> Result<Self> {
        Err(Error::DivisionByZero)
    }

    fn euclid_cutoffs(&self) -> [usize; 2] {
        let c = &self.engine().cutoffs().extension;
        let gcd = self.by_parity(c.binary_gcd, c.gcd);
        [(gcd / 4).max(2), gcd]
    }
}

impl FiniteField for Fq {
    fn cardinality(&self) -> Result<BigUint> {
        Ok(self.shared().cardinality.clone())
    }

    fn compare(&self, a: &FqElement, b: &FqElement) -> Ordering {
        a.cmp(b)
    }

    fn element_at(&self, mut index: u64) -> FqElement {
        let (layout, mut digits) = (&self.shared().layout, [0; 64]);
        match u64::try_from(self.prime()) {
            Ok(p @ 3..) if index >= p => {
                let len = index.ilog(p) as usize + 1;
                (digits[..len].iter_mut())
                    .for_each(|digit| (*digit, index) = (index % p, index / p));
                layout.pack(&digits[..len])
            }
            _ => FqElement::of_word(index),
        }
    }

    fn conjugate(&self, values: &mut [FqElement], times: usize) {
        // Each is its own polynomial, at the generator's conjugate.
        let (field, layout) = (self.arithmetic(), &self.shared().layout);
        let image = self.frobenius(&self.generator(), times);
        let mut sums = vec![FqElement::ZERO; values.len()];
        for i in (0..self.degree()).rev() {
            field.add_assign(
                &mut sums,
                &Vec::from_iter(values.iter().map(|a| layout.constant(a, i))),
            );
            if i > 0 {
                field.scale_assign(&mut sums, &image);
            }
        }
        values.swap_with_slice(&mut sums);
    }

    fn random_element(&self, rng: &mut Random) -> FqElement {
        let layout = &self.shared().layout;
        if let Ok(p) = u64::try_from(self.prime()) {
            return layout.pack(&Vec::from_iter(
                (0..layout.degree).map(|_| rng.random_range(0..p)),
            ));
        }
        let bits = self.prime().bits();
        let draws = std::iter::repeat_with(|| {
            let halves = (0..bits.div_ceil(32)).map(|_| rng.random()).collect();
            BigInt::from(BigUint::new(halves) >> (bits.next_multiple_of(32) - bits))
        });
        layout.write(&Vec::from_iter(
            draws.filter(|c| c < self.prime()).take(layout.degree),
        ))
    }
}
