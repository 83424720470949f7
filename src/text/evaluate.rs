//! Runs the parser's steps on a machine, with exponents on a stack of their own over Q.

use std::ops::Range;

use num_bigint::BigInt;

use super::decode::{fault, fault_of};
use super::domain::{Domain, Rationals, Sparse};
use super::parser::{Operation, Step, parse};
use super::stack::{Machine, Stack};
use crate::engine::Engine;
use crate::error::{Error, ParseCause, Result};
use crate::ring::Integers;

/// The engine on which exponents are evaluated.
pub(super) fn exponent_engine(engine: &Engine) -> Engine {
    engine.clone().with_limits(engine.limits().in_exponent())
}

/// Runs parts of one text on one machine.
pub(crate) struct Evaluator<'a, M> {
    text: &'a str,
    pub(crate) machine: M,
    exponents: Option<Stack<Rationals>>,
}

impl<'a, D: Domain> Evaluator<'a, Stack<D>> {
    pub(super) fn new(text: &'a str, domain: D) -> Self {
        Self::on(text, Stack::new(domain))
    }

    pub(super) fn domain(&self) -> &D {
        &self.machine.domain
    }

    /// The value of the expression `text[part]`.
    pub(super) fn expression(&mut self, part: Range<usize>) -> Result<Sparse<D>> {
        self.execute(part)?;
        self.machine.pop()?.collect(self.domain())
    }

    /// The value of a cell that has no variable.
    pub(super) fn scalar(&mut self, cell: Range<usize>) -> Result<D::Scalar> {
        let written = &self.text[cell.clone()];
        let digits = written.strip_prefix('-');
        if let Ok(word) = digits.unwrap_or(written).parse() {
            let value = self.domain().word(word);
            return Ok(if digits.is_some() {
                self.domain().neg(value)
            } else {
                value
            });
        }
        let constant = self.expression(cell)?.pop();
        Ok(constant.map_or_else(|| self.domain().integer(BigInt::ZERO), |(_, c)| c))
    }
}

impl<'a, M: Machine> Evaluator<'a, M> {
    pub(crate) fn on(text: &'a str, machine: M) -> Self {
        Self {
            text,
            machine,
            exponents: None,
        }
    }

    /// Leaves on the machine the value of `text[part]`, in which `Mod(a, m)` stands for `a`.
    pub(crate) fn execute(&mut self, part: Range<usize>) -> Result<()> {
        let limits = self.machine.engine().limits().clone();
        parse(self.text, part, &limits, None, M::RUN, |step| {
            match step.place.in_modulus {
                true => Ok(()),
                false => self.step(step),
            }
        })
    }

    pub(super) fn step(&mut self, step: Step) -> Result<()> {
        self.run(step).map_err(|error| self.locate(error, step))
    }

    fn locate(&self, error: Error, step: Step) -> Error {
        match error {
            Error::LimitExceeded { .. } if step.place.in_exponent => {
                self.machine.engine().limits().blame_exponent(error)
            }
            Error::LimitExceeded { .. } | Error::Parse { .. } => error,
            _ => fault(self.text, step.at, error.to_string()),
        }
    }

    fn exponents(&mut self) -> &mut Stack<Rationals> {
        self.exponents.get_or_insert_with(|| {
            let engine = exponent_engine(self.machine.engine());
            Stack::new(Rationals(Integers::with_engine(&engine)))
        })
    }

    fn run(&mut self, step: Step) -> Result<()> {
        let exponent = match step.operation {
            Operation::Power if !step.place.in_exponent => match self.exponents().pop_number()? {
                exponent if exponent.is_integer() => exponent.into_raw().0,
                exponent => {
                    let reason = "an exponent must be an integer";
                    let refusal = || fault_of(ParseCause::Exponent, self.text, step.at, reason);
                    return (self.machine.raise_to_fraction(exponent).then_some(()))
                        .ok_or_else(refusal);
                }
            },
            Operation::Power => self.exponents().pop_integer("an exponent")?,
            Operation::PowerBy(exponent) => exponent.into(),
            operation if step.place.in_exponent => return self.exponents().run(operation),
            operation => return self.machine.run(operation),
        };
        match step.place.in_exponent {
            true => self.exponents().raise(&exponent),
            false => self.machine.raise(&exponent),
        }
    }
}

impl Evaluator<'_, Stack<Rationals>> {
    /// The modulus whose steps have just been run.
    pub(super) fn modulus(&mut self, step: Step) -> Result<BigInt> {
        (self.machine.pop_integer("a modulus")).map_err(|error| self.locate(error, step))
    }
}
