//! The elements of finite rings that C's numbers stand for.

use bezout::{BigInt, BigZn, Fq, FqElement, Ring, Zn};

use crate::boundary::given;
use crate::number::Number;
use crate::status::Outcome;

pub trait Scalars: Ring {
    fn integer(&self, value: &BigInt) -> Outcome<Self::Elem> {
        Ok(self.element(value))
    }

    fn words(&self, values: &[u64]) -> Outcome<Vec<Self::Elem>> {
        values.iter().map(|&x| self.integer(&x.into())).collect()
    }

    fn signed_words(&self, values: &[i64]) -> Outcome<Vec<Self::Elem>> {
        values.iter().map(|&x| self.integer(&x.into())).collect()
    }

    fn number(&self, number: Option<&Number>) -> Outcome<Self::Elem> {
        let value = &given(number)?.0;
        let top = self.integer(value.numer())?;
        Ok(match value.is_integer() {
            true => top,
            false => self.mul(&top, &self.inv(&self.element(value.denom()))?),
        })
    }

    fn numbers(&self, all: &[Option<&Number>]) -> Outcome<Vec<Self::Elem>> {
        all.iter().map(|&number| self.number(number)).collect()
    }
}

impl Scalars for Zn {
    /// Polynomials and matrices reduce them.
    fn words(&self, values: &[u64]) -> Outcome<Vec<u64>> {
        Ok(values.to_vec())
    }

    fn signed_words(&self, values: &[i64]) -> Outcome<Vec<u64>> {
        let n = self.modulus();
        let residue = |&value: &i64| match value.unsigned_abs() % n {
            rest if value < 0 && rest > 0 => n - rest,
            rest => rest,
        };
        Ok(values.iter().map(residue).collect())
    }
}

impl Scalars for BigZn {}

impl Scalars for Fq {
    fn integer(&self, value: &BigInt) -> Outcome<FqElement> {
        let element = self.from_index(value.magnitude())?;
        Ok(match *value < BigInt::ZERO {
            true => self.neg(&element),
            false => element,
        })
    }

    /// A fraction has no digits.
    fn number(&self, number: Option<&Number>) -> Outcome<FqElement> {
        self.integer(crate::number::integer(number)?)
    }
}
