//! The stack on which the parser's steps make a polynomial.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::domain::{Domain, Rationals};
use super::parser::Operation;
use super::terms::Terms;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::Integers;

/// What runs the steps that lie outside exponents and moduli.
pub(crate) trait Machine {
    fn engine(&self) -> &Engine;
    /// Runs an operation other than a power.
    fn run(&mut self, operation: Operation) -> Result<()>;
    /// Replaces the last value by its power.
    fn raise(&mut self, exponent: &BigInt) -> Result<()>;
    /// The same, for an exponent that is not an integer.
    fn raise_to_fraction(&mut self, _: BigRational) -> Result<()> {
        Err(Error::invalid("an exponent must be an integer"))
    }
}

/// Values whose sizes together stay within the limit.
pub(super) struct Stack<D: Domain> {
    pub(super) domain: D,
    /// A second variable, and the power of the first that stands for it.
    pub(super) substitution: Option<(String, usize)>,
    z: Integers,
    values: Vec<Terms<D>>,
    bits: u128,
}

impl<D: Domain> Stack<D> {
    pub(super) fn new(domain: D) -> Self {
        Self {
            z: Integers::with_engine(domain.engine()),
            domain,
            substitution: None,
            values: Vec::new(),
            bits: 0,
        }
    }

    pub(super) fn pop(&mut self) -> Terms<D> {
        let value = self.values.pop().expect("operands come before operators");
        self.bits -= value.bits;
        value
    }

    pub(super) fn push(&mut self, value: Terms<D>) -> Result<()> {
        self.bits += value.bits;
        self.values.push(value);
        self.domain.engine().limits().check_bits(self.bits)
    }
}

impl<D: Domain> Machine for Stack<D> {
    fn engine(&self) -> &Engine {
        self.domain.engine()
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        let power = self.pop().pow(&self.domain, exponent)?;
        self.push(power)
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        let monomial = |degree, c| Terms::new(&self.domain, vec![(degree, self.domain.integer(c))]);
        let value = match operation {
            Operation::Number(numeral) => monomial(0, numeral.value(&self.z)?),
            Operation::Variable(name) => {
                if let Some(generator) = self.domain.named(name) {
                    return self.push(Terms::new(&self.domain, vec![(0, generator)]));
                }
                let degree = match &self.substitution {
                    Some((second, power)) if second == name => *power,
                    _ => 1,
                };
                monomial(
                    self.engine().limits().check_degree(degree as u128)?,
                    BigInt::ONE,
                )
            }
            Operation::Negate => self.pop().negate(),
            Operation::Invert => self.pop().invert(&self.domain)?,
            Operation::Add => {
                let (right, left) = (self.pop(), self.pop());
                left.add(&self.domain, right)
            }
            Operation::Product(count) => {
                let factors = (0..count).map(|_| self.pop()).collect();
                Terms::product(&self.domain, factors)?
            }
            _ => return Ok(()),
        };
        self.push(value)
    }
}

impl Stack<Rationals> {
    pub(super) fn pop_number(&mut self) -> Result<BigRational> {
        let number = self.pop().constant(&self.domain)?;
        number.ok_or_else(|| Error::invalid("expected a number"))
    }

    pub(super) fn pop_integer(&mut self, what: &str) -> Result<BigInt> {
        match self.pop().constant(&self.domain)? {
            Some(value) if value.is_integer() => Ok(value.into_raw().0),
            _ => Err(Error::invalid(format!("{what} must be an integer"))),
        }
    }
}
