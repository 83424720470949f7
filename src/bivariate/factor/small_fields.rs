//! Finding a good line for a separable polynomial, in an extension if the field has too few.
//!
//! A line is bad only at a root of the discriminant or of the leading coefficient, so there are at
//! most 2 · deg_x · deg_y of those. Each factor over the field is the product of one orbit of
//! conjugate factors over the extension.

use std::collections::HashMap;

use num_bigint::BigInt;

use super::fiber::{Fiber, multiply};
use super::monic;
use crate::bivariate::Bivariate;
use crate::error::Result;
use crate::extension::{Fq, FqElement};
use crate::poly::Poly;
use crate::ring::{FiniteField, Ring, Zn};

/// The lines that are tried in one field, unless most of its lines must be good.
const TRIES: u64 = 32;

/// The irreducible factors of f, which is squarefree and separable in y, and has no factor free of y.
pub(super) fn factors<R: FiniteField>(f: &Bivariate<R>) -> Result<Vec<Bivariate<R>>> {
    let most_bad = 2 * f.width() as u64 * f.coefficients().len() as u64;
    let size = u64::try_from(f.ring().cardinality()?).ok();
    let size = size.filter(|&size| size / 2 < most_bad);
    if let Some(fiber) = Fiber::find(f, size.map_or(u64::MAX - 1, |_| TRIES))? {
        return fiber.factors(f);
    }
    let (content, turned) = f.transpose()?.split_content()?;
    if content.degree() == Some(0)
        && let Some(fiber) = Fiber::find(&turned, TRIES)?
    {
        return fiber
            .factors(&turned)?
            .iter()
            .map(Bivariate::transpose)
            .collect();
    }
    let (size, mut degree) = (size.expect("a large field has a good line"), 2);
    loop {
        let extension = Extension::new(f.ring(), size, degree)?;
        let image = extension.image(f);
        if let Some(fiber) = Fiber::find(&image, TRIES)? {
            return extension.norms(fiber.factors(&image)?);
        }
        degree += 1;
    }
}

fn mapped<R: Ring, S: Ring>(
    f: &Bivariate<R>,
    ring: &S,
    map: &dyn Fn(&R::Elem) -> S::Elem,
) -> Bivariate<S> {
    let row =
        |row: &Poly<R>| Poly::from_canonical(ring, row.coefficients().iter().map(map).collect());
    Bivariate::from_rows(ring, f.coefficients().iter().map(row))
}

/// A field that is small enough to be listed, inside a larger one.
struct Extension<'a, R: Ring> {
    base: &'a R,
    field: Fq,
    /// Each element of the base, in order, with its image.
    table: Vec<(R::Elem, FqElement)>,
}

impl<'a, R: FiniteField> Extension<'a, R> {
    /// The one of this degree, for a base of `size` elements.
    fn new(base: &'a R, size: u64, degree: usize) -> Result<Self> {
        let (p, k) = (base.characteristic(), base.extension_degree());
        let prime = u64::try_from(&p).expect("the field is small");
        let field = Fq::new(&Zn::with_engine(prime, base.engine())?, k * degree)?;
        let mut root = field.zero();
        if let Some((_, generator)) = base.named_generator() {
            let conjugates = (0..k as u32).map(|i| base.power(&generator, &p.pow(i)));
            let minimal = Poly::from_roots(base, &conjugates.collect::<Result<Vec<_>>>()?);
            let integers = minimal
                .coefficients()
                .iter()
                .map(|c| base.coordinates(c).remove(0));
            root = Poly::from_integers(&field, integers).roots()?.remove(0);
        }
        let step = |sum, c: &BigInt| field.add(&field.mul(&sum, &root), &field.element(c));
        let entry = |index| {
            let element = base.element_at(index);
            let image = base
                .coordinates(&element)
                .iter()
                .rev()
                .fold(field.zero(), step);
            (element, image)
        };
        let table = (0..size).map(entry).collect();
        Ok(Self { base, field, table })
    }

    fn image(&self, f: &Bivariate<R>) -> Bivariate<Fq> {
        mapped(f, &self.field, &|c| {
            let is_before = |(other, _): &(R::Elem, _)| self.base.compare(other, c).is_lt();
            self.table[self.table.partition_point(is_before)].1.clone()
        })
    }

    /// The product of each orbit of distinct factors, all of whose conjugates are among them.
    fn norms(&self, factors: Vec<Bivariate<Fq>>) -> Result<Vec<Bivariate<R>>> {
        let (field, k) = (&self.field, self.base.extension_degree());
        let preimages: HashMap<_, _> = self.table.iter().map(|(c, image)| (image, c)).collect();
        let mut factors = factors.iter().map(monic).collect::<Result<Vec<_>>>()?;
        let mut norms = Vec::new();
        while let Some(first) = factors.pop() {
            let mut orbit = vec![first];
            loop {
                let next = mapped(&orbit[orbit.len() - 1], field, &|c| field.frobenius(c, k));
                match factors.iter().position(|f| *f == next) {
                    Some(i) => orbit.push(factors.swap_remove(i)),
                    None => break,
                }
            }
            norms.push(mapped(&multiply(&orbit)?, self.base, &|c| {
                preimages[c].clone()
            }));
        }
        Ok(norms)
    }
}
