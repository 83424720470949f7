//! The stack on which the parser's steps make a polynomial.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::chain::Chain;
use super::domain::{Domain, Rationals};
use super::numeral::Numeral;
use super::parser::{Operation, SHORT_RUN};
use super::terms::Terms;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::Integers;

/// What runs the steps that lie outside exponents and moduli.
pub(crate) trait Machine {
    /// How many terms of a sum it takes one by one. It is a power of two.
    const RUN: usize = SHORT_RUN;

    fn engine(&self) -> &Engine;
    /// Runs an operation other than a power.
    fn run(&mut self, operation: Operation) -> Result<()>;
    /// Replaces the last value by its power.
    fn raise(&mut self, exponent: &BigInt) -> Result<()>;
    /// The same, for an exponent that is not an integer. Returns whether it takes such exponents.
    fn raise_to_fraction(&mut self, _: BigRational) -> bool {
        false
    }
}

/// Values whose sizes together stay within the limit.
pub(super) struct Stack<D: Domain> {
    pub(super) domain: D,
    /// A second variable, and the power of the first that stands for it.
    pub(super) substitution: Option<(String, usize)>,
    z: Integers,
    values: Vec<Chain<D>>,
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

    fn pop_chain(&mut self) -> Chain<D> {
        let value = self.values.pop().expect("operands come before operators");
        self.bits -= value.bits();
        value
    }

    pub(super) fn pop(&mut self) -> Result<Terms<D>> {
        self.pop_chain().settle(&self.domain)
    }

    pub(super) fn push(&mut self, value: impl Into<Chain<D>>) -> Result<()> {
        let value = value.into();
        self.bits += value.bits();
        self.values.push(value);
        self.domain.engine().limits().check_bits(self.bits)
    }
}

impl<D: Domain> Machine for Stack<D> {
    const RUN: usize = 1 << (usize::BITS - 1);

    fn engine(&self) -> &Engine {
        self.domain.engine()
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        let power = self.pop()?.pow(&self.domain, exponent)?;
        self.push(power)
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        let monomial = |degree, c| Chain::from(Terms::new(&self.domain, vec![(degree, c)]));
        let value = match operation {
            Operation::Number(Numeral::Word(word)) => monomial(0, self.domain.word(word)),
            Operation::Number(numeral) => monomial(0, self.domain.integer(numeral.value(&self.z)?)),
            Operation::Variable(name) => {
                if let Some(generator) = self.domain.named(name) {
                    return self.push(monomial(0, generator));
                }
                let degree = match &self.substitution {
                    Some((second, power)) if second == name => *power,
                    _ => 1,
                };
                let degree = self.engine().limits().check_degree(degree as u128)?;
                monomial(degree, self.domain.word(1))
            }
            Operation::Negate => self.pop_chain().negate(),
            Operation::Invert => self.pop()?.invert(&self.domain)?.into(),
            Operation::Add => {
                let (right, left) = (self.pop_chain(), self.pop_chain());
                left.add(&self.domain, right)?
            }
            Operation::Product(count) => {
                let factors = (0..count).map(|_| self.pop_chain()).collect();
                Chain::product(&self.domain, factors)?
            }
            _ => return Ok(()),
        };
        self.push(value)
    }
}

impl Stack<Rationals> {
    pub(super) fn pop_number(&mut self) -> Result<BigRational> {
        let number = self.pop()?.constant(&self.domain)?;
        number.ok_or_else(|| Error::invalid("expected a number"))
    }

    pub(super) fn pop_integer(&mut self, what: &str) -> Result<BigInt> {
        match self.pop()?.constant(&self.domain)? {
            Some(value) if value.is_integer() => Ok(value.into_raw().0),
            _ => Err(Error::invalid(format!("{what} must be an integer"))),
        }
    }
}
