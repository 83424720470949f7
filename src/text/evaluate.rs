//! Runs the parser's steps in a domain, with exponents on a stack of their own over Q.

use std::ops::Range;

use num_bigint::BigInt;

use super::decode::fault;
use super::domain::{Domain, Rationals, Sparse};
use super::parser::{Operation, Step, parse};
use super::terms::Terms;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::Integers;

/// Values whose sizes together stay within the limit.
struct Stack<D: Domain> {
    domain: D,
    z: Integers,
    values: Vec<Terms<D>>,
    bits: u128,
}

impl<D: Domain> Stack<D> {
    fn new(domain: D) -> Self {
        Self {
            z: Integers::with_engine(domain.engine()),
            domain,
            values: Vec::new(),
            bits: 0,
        }
    }

    fn pop(&mut self) -> Terms<D> {
        let value = self.values.pop().expect("operands come before operators");
        self.bits -= value.bits;
        value
    }

    fn push(&mut self, value: Terms<D>) -> Result<()> {
        self.bits += value.bits;
        self.values.push(value);
        self.domain.engine().limits().check_bits(self.bits)
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        let power = self.pop().pow(&self.domain, exponent)?;
        self.push(power)
    }

    /// Runs an operation that involves this stack alone.
    fn run(&mut self, operation: Operation) -> Result<()> {
        let monomial = |degree, c| Terms::new(&self.domain, vec![(degree, self.domain.integer(c))]);
        let value = match operation {
            Operation::Number(numeral) => monomial(0, numeral.value(&self.z)?),
            Operation::Variable(_) => {
                monomial(self.domain.engine().limits().check_degree(1)?, BigInt::ONE)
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
            Operation::PowerBy(exponent) => return self.raise(&exponent.into()),
            Operation::Power | Operation::Modulus => return Ok(()),
        };
        self.push(value)
    }
}

impl Stack<Rationals> {
    fn pop_integer(&mut self, what: &str) -> Result<BigInt> {
        match self.pop().constant(&self.domain)? {
            Some(value) if value.is_integer() => Ok(value.into_raw().0),
            _ => Err(Error::invalid(format!("{what} must be an integer"))),
        }
    }
}

/// The engine on which exponents are evaluated.
pub(super) fn exponent_engine(engine: &Engine) -> Engine {
    engine.clone().with_limits(engine.limits().in_exponent())
}

/// Evaluates parts of one text in one domain.
pub(super) struct Evaluator<'a, D: Domain> {
    text: &'a str,
    stack: Stack<D>,
    exponents: Option<Stack<Rationals>>,
}

impl<'a, D: Domain> Evaluator<'a, D> {
    pub(super) fn new(text: &'a str, domain: D) -> Self {
        Self {
            text,
            stack: Stack::new(domain),
            exponents: None,
        }
    }

    pub(super) fn domain(&self) -> &D {
        &self.stack.domain
    }

    /// The value of the expression `text[part]`, in which `Mod(a, m)` stands for `a`.
    pub(super) fn expression(&mut self, part: Range<usize>) -> Result<Sparse<D>> {
        let engine = self.domain().engine().clone();
        parse(self.text, part, engine.limits(), |step| {
            match step.place.in_modulus {
                true => Ok(()),
                false => self.step(step),
            }
        })?;
        self.stack.pop().collect(&self.stack.domain)
    }

    /// The value of a cell that has no variable.
    pub(super) fn scalar(&mut self, cell: Range<usize>) -> Result<D::Scalar> {
        if let Ok(small) = self.text[cell.clone()].parse::<i128>() {
            return Ok(self.domain().integer(small.into()));
        }
        let constant = self.expression(cell)?.pop();
        Ok(constant.map_or_else(|| self.domain().integer(BigInt::ZERO), |(_, c)| c))
    }

    pub(super) fn step(&mut self, step: Step) -> Result<()> {
        self.run(step).map_err(|error| self.locate(error, step))
    }

    fn locate(&self, error: Error, step: Step) -> Error {
        match error {
            Error::LimitExceeded { .. } if step.place.in_exponent => {
                self.domain().engine().limits().blame_exponent(error)
            }
            Error::LimitExceeded { .. } => error,
            _ => fault(self.text, step.at, error.to_string()),
        }
    }

    fn run(&mut self, step: Step) -> Result<()> {
        let is_power = matches!(step.operation, Operation::Power);
        if !is_power && !step.place.in_exponent {
            return self.stack.run(step.operation);
        }
        let exponents = self.exponents.get_or_insert_with(|| {
            let engine = exponent_engine(self.stack.domain.engine());
            Stack::new(Rationals(Integers::with_engine(&engine)))
        });
        if !is_power {
            return exponents.run(step.operation);
        }
        let exponent = exponents.pop_integer("an exponent")?;
        if step.place.in_exponent {
            exponents.raise(&exponent)
        } else {
            self.stack.raise(&exponent)
        }
    }
}

impl Evaluator<'_, Rationals> {
    /// The modulus whose steps have just been run.
    pub(super) fn modulus(&mut self, step: Step) -> Result<BigInt> {
        (self.stack.pop_integer("a modulus")).map_err(|error| self.locate(error, step))
    }
}
