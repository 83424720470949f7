//! Codes whose words are the multiples of a polynomial: cyclic codes, and shortened ones.

use super::code::{Code, Form, check_length};
use super::linear::{indices, spread};
use super::locator::Locator;
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::poly::Poly;
use crate::ring::FiniteField;
use crate::tasks::checkpoint;

/// A message is the top of its codeword, and a syndrome is a remainder.
#[derive(Clone)]
pub(super) struct Polynomial<R: FiniteField> {
    /// Monic.
    pub(super) generator: Poly<R>,
    pub(super) is_cyclic: bool,
    /// For a generator with a known run of roots.
    pub(super) locator: Option<Locator<R>>,
}

/// x^n - 1, for n ≥ 1.
pub(super) fn unity<R: FiniteField>(field: &R, n: usize) -> Poly<R> {
    let mut coefficients = vec![field.zero(); n + 1];
    (coefficients[0], coefficients[n]) = (field.neg(&field.one()), field.one());
    Poly::from_canonical(field, coefficients)
}

/// The first `len` coefficients of a polynomial that has no more.
pub(super) fn padded<R: FiniteField>(f: Poly<R>, len: usize) -> Vec<R::Elem> {
    let (zero, mut coefficients) = (f.ring().zero(), f.into_coefficients());
    coefficients.resize(len, zero);
    coefficients
}

impl<R: FiniteField> Polynomial<R> {
    fn degree(&self) -> usize {
        self.generator.coefficients().len() - 1
    }

    pub(super) fn syndrome(&self, word: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
        let word = Poly::from_canonical(self.generator.ring(), word);
        Ok(padded(word.div_rem(&self.generator)?.1, self.degree()))
    }

    pub(super) fn encode(&self, message: Vec<R::Elem>) -> Result<Vec<R::Elem>> {
        let field = self.generator.ring();
        let mut word = vec![field.zero(); self.degree()];
        word.extend(message);
        let remainder = self.syndrome(word.clone())?;
        field.sub_assign(&mut word, &remainder);
        Ok(word)
    }

    /// The remainders of x^i, for i from the degree up to `length`, one in each row.
    fn remainders(&self, length: usize) -> Result<Matrix<R>> {
        let (field, degree) = (self.generator.ring(), self.degree());
        let mut entries = Matrix::zero(field, length - degree, degree)?.into_entries();
        let mut power = vec![field.zero(); degree + 1];
        power[degree] = field.one();
        for row in entries.chunks_mut(degree.max(1)) {
            checkpoint(degree);
            let top = field.neg(&power[degree]);
            field.add_scaled(&mut power, self.generator.coefficients(), &top);
            row.clone_from_slice(&power[..degree]);
            power.rotate_right(1);
        }
        Ok(Matrix::from_canonical(
            field,
            length - degree,
            degree,
            entries,
        ))
    }

    pub(super) fn generator_matrix(&self, length: usize) -> Result<Matrix<R>> {
        let places = indices(length);
        let (low, high) = places.split_at(self.degree());
        spread(high, &-&self.remainders(length)?, low)
    }

    pub(super) fn check_matrix(&self, length: usize) -> Result<Matrix<R>> {
        let places = indices(length);
        let (low, high) = places.split_at(self.degree());
        spread(low, &self.remainders(length)?.transpose(), high)
    }

    pub(super) fn into_code(self, length: usize) -> Code<R> {
        Code {
            field: self.generator.ring().clone(),
            length,
            dimension: length - self.degree(),
            designed: self
                .locator
                .as_ref()
                .map_or(1, |locator| locator.count() + 1),
            form: Form::Polynomial(self),
        }
    }
}

impl<R: FiniteField> Code<R> {
    /// The multiples of a divisor g of x^n - 1, at the cost of that division. A message is the top
    /// k coefficients of its codeword, and the syndrome of a word is its remainder modulo g.
    /// [`Code::minimum_distance`] has an example.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::InvalidArgument`] if n = 0 or g is
    /// no divisor; [`Error::LimitExceeded`] if n is past the limit on degrees.
    pub fn cyclic(length: usize, generator: &Poly<R>) -> Result<Self> {
        let field = generator.ring();
        check_length(field, length)?;
        match generator.leading_coefficient() {
            Some(top) if unity(field, length).div_rem(generator)?.1.is_zero() => {
                let form = Polynomial {
                    generator: generator.scale(&field.inv(top)?),
                    is_cyclic: true,
                    locator: None,
                };
                Ok(form.into_code(length))
            }
            _ => Err(Error::invalid(format!(
                "the generator does not divide x^{length} - 1"
            ))),
        }
    }

    /// The generator of each cyclic code of length n: the monic divisors of x^n - 1, by degree and
    /// then by their coefficients from the top. It costs a factorization, and a product for each.
    ///
    /// # Errors
    /// [`Error::NotPrime`] if the ring is not a field; [`Error::InvalidArgument`] if n = 0;
    /// [`Error::LimitExceeded`] if n times their number is past the limit on entries.
    ///
    /// ```
    /// use bezout::{Zn, codes::Code};
    ///
    /// let all = Code::cyclic_generators(&Zn::new(2)?, 7)?;
    /// assert_eq!((all.len(), all[2].to_string()), (8, "x^3 + x + 1".into()));
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn cyclic_generators(field: &R, length: usize) -> Result<Vec<Poly<R>>> {
        check_length(field, length)?;
        let factors = unity(field, length).factor()?.into_parts().1;
        let count = (factors.iter()).fold(1, |count: usize, (_, e)| count.saturating_mul(e + 1));
        field.engine().limits().check_entries(count, length)?;
        let mut all = vec![Poly::from_canonical(field, vec![field.one()])];
        for (factor, multiplicity) in factors {
            for i in 0..all.len() * multiplicity {
                all.push(all[i].try_mul(&factor)?);
            }
        }
        all.sort_by(|f, g| {
            let pairs = (f.coefficients().iter().zip(g.coefficients())).rev();
            let mut orders = pairs.map(|(a, b)| field.compare(a, b));
            let first = orders.find(|order| order.is_ne());
            (f.degree().cmp(&g.degree())).then(first.unwrap_or(std::cmp::Ordering::Equal))
        });
        Ok(all)
    }
}
