//! An extension of any finite field, held as one of its prime field.

use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::extension::{Embedding, Fq, FqElement};
use crate::poly::Poly;
use crate::ring::{BigZn, FiniteField};

/// A field inside a larger one.
#[derive(Clone)]
pub(super) struct Tower<R> {
    base: R,
    pub(super) top: Fq,
    /// Unless the base is a prime field: the same as an `Fq`, its generator, and its way into the top.
    middle: Option<(Fq, Embedding)>,
}

impl<R: FiniteField> Tower<R> {
    /// The field of a monic irreducible polynomial, and a root.
    pub(super) fn new(f: &Poly<R>) -> Result<(Self, FqElement)> {
        let (base, degree) = (f.ring().clone(), f.ring().extension_degree());
        let Some((_, a)) = base.named_generator().filter(|_| degree > 1) else {
            let (top, middle) = (Fq::with_modulus(f)?, None);
            let root = top.generator();
            return Ok((Self { base, top, middle }, root));
        };
        let prime = BigZn::with_engine(&base.characteristic(), base.engine())?;
        let mut modulus = base.coordinates(&base.neg(&base.power(&a, &degree.into())?));
        modulus.resize(degree, BigInt::ZERO);
        modulus.push(1.into());
        let middle = Fq::with_modulus(&Poly::from_integers(&prime, modulus))?;
        let top = Fq::new(&prime, degree * (f.coefficients().len() - 1))?;
        let embedding = middle.embedding(&top)?;
        let middle = Some((middle, embedding));
        let tower = Self { base, top, middle };
        let roots = Poly::from_canonical(&tower.top, tower.up(f.coefficients())).roots()?;
        let root = roots.into_iter().next();
        Ok((
            tower,
            root.ok_or_else(|| Error::invalid("the polynomial has no root"))?,
        ))
    }

    pub(super) fn up(&self, all: &[R::Elem]) -> Vec<FqElement> {
        let up = |c| match &self.middle {
            None => self.top.from_coefficients(self.base.coordinates(c)),
            Some((middle, embedding)) => {
                embedding.apply(&middle.from_coefficients(self.base.coordinates(c)))
            }
        };
        all.iter().map(up).collect()
    }

    /// The same element of the base, if it lies there.
    pub(super) fn down(&self, c: &FqElement) -> Option<R::Elem> {
        let base = &self.base;
        let Some((middle, embedding)) = &self.middle else {
            let coefficients = self.top.coefficients(c);
            let is_constant = coefficients[1..].iter().all(|c| *c == BigInt::ZERO);
            return is_constant.then(|| base.element(&coefficients[0]));
        };
        let (_, a) = base.named_generator()?;
        let step = |sum, c: &BigInt| base.add(&base.mul(&sum, &a), &base.element(c));
        Some((middle.coefficients(&embedding.preimage(c).ok()?).iter()).rfold(base.zero(), step))
    }
}
