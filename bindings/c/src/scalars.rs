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
        Ok(self.element_of_fraction(&given(number)?.0)?)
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
        Ok(values.iter().map(|&x| self.element_of_i64(x)).collect())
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
