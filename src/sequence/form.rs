//! The stack on which the parser's steps make a linear form in a(n + k), over Q(n).

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::poly::Poly;
use crate::ring::{Integers, Ring};
use crate::tasks;
use crate::text::parser::Operation;
use crate::text::stack::Machine;

/// A numerator and a denominator. Nothing is cancelled, since a factor may vanish at some index.
#[derive(Clone)]
pub(crate) struct Fraction(pub(crate) [Poly<Integers>; 2]);

impl Fraction {
    pub(crate) fn polynomial(z: &Integers, coefficients: Vec<BigInt>) -> Self {
        Self([coefficients, vec![BigInt::ONE]].map(|part| Poly::new(z, part)))
    }

    pub(crate) fn plus(&self, other: &Self) -> Result<Self> {
        let ([a, b], [c, d]) = (&self.0, &other.0);
        if b == d {
            return Ok(Self([a + c, b.clone()]));
        }
        let (_, b_only, d_only) = b.gcd_with_cofactors(d);
        let top = a.checked_mul(&d_only)? + c.checked_mul(&b_only)?;
        Ok(Self([top, b.checked_mul(&d_only)?]))
    }

    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let ([a, b], [c, d]) = (&self.0, &other.0);
        Ok(Self([a.checked_mul(c)?, b.checked_mul(d)?]))
    }

    pub(crate) fn inverse(self) -> Result<Self> {
        match self.0 {
            [top, _] if top.is_zero() => Err(Error::DivisionByZero),
            [top, bottom] => Ok(Self([bottom, top])),
        }
    }
}

/// The coefficient of a(n + k) under `Some(k)`, and the rest under `None`. It is never empty.
pub(super) type Form = BTreeMap<Option<i64>, Fraction>;

pub(super) struct Forms<'a> {
    pub(super) z: Integers,
    /// What a name stands for: a term with its shift, or else the index.
    pub(super) meaning: &'a dyn Fn(&str) -> Result<Option<i64>>,
    pub(super) values: Vec<Form>,
}

fn is_scalar(form: &Form) -> bool {
    form.keys().all(Option::is_none)
}

fn nonlinear() -> Error {
    Error::invalid("the recurrence must be linear in the terms of the sequence")
}

impl Forms<'_> {
    pub(super) fn pop(&mut self) -> Form {
        self.values.pop().expect("operands come before operators")
    }

    fn pop_scalar(&mut self) -> Result<Fraction> {
        let scalar = Some(self.pop()).filter(is_scalar);
        (scalar.and_then(|mut form| form.remove(&None))).ok_or_else(nonlinear)
    }

    fn sum(&mut self) -> Result<Form> {
        let mut pair = [self.pop(), self.pop()];
        pair.sort_by_key(Form::len);
        let [short, mut long] = pair;
        for (key, c) in short {
            let sum = long.get(&key).map(|known| known.plus(&c)).transpose()?;
            long.insert(key, sum.unwrap_or(c));
        }
        Ok(long)
    }

    fn product(&mut self) -> Result<Form> {
        let top = self.values.len() - 1;
        if !is_scalar(&self.values[top]) {
            self.values.swap(top - 1, top);
        }
        let (factor, mut form) = (self.pop_scalar()?, self.pop());
        for c in form.values_mut() {
            *c = c.times(&factor)?;
        }
        Ok(form)
    }
}

impl Machine for Forms<'_> {
    fn engine(&self) -> &Engine {
        self.z.engine()
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        tasks::checkpoint(1 << 10);
        let single = |key, c| Form::from([(key, Fraction::polynomial(&self.z, c))]);
        let value = match operation {
            Operation::Number(numeral) => single(None, vec![numeral.value(&self.z)?]),
            Operation::Variable(name) => match (self.meaning)(name)? {
                None => single(None, vec![BigInt::ZERO, BigInt::ONE]),
                shift => single(shift, vec![BigInt::ONE]),
            },
            Operation::Negate => {
                let mut form = self.pop();
                form.values_mut().for_each(|c| c.0[0] = -&c.0[0]);
                form
            }
            Operation::Invert => Form::from([(None, self.pop_scalar()?.inverse()?)]),
            Operation::Add => self.sum()?,
            Operation::Product(count) => {
                for _ in 1..count {
                    let product = self.product()?;
                    self.values.push(product);
                }
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.values.push(value);
        Ok(())
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        if *exponent == BigInt::ONE {
            return Ok(());
        }
        let mut base = self.pop_scalar()?;
        if exponent.is_negative() {
            base = base.inverse()?;
        }
        let [top, bottom] = base.0.map(|part| part.pow_integer(&exponent.abs()));
        (self.values).push(Form::from([(None, Fraction([top?, bottom?]))]));
        Ok(())
    }
}
