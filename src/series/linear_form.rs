//! Recognises an expression that is linear in the unknowns, with rational functions for coefficients.

use num_traits::{Signed, ToPrimitive};

use super::expression::{Node, pop};
use super::functions::constant_power;
use super::newton::natural_power;
use super::scalars::{Scalars, Terms};
use crate::error::{Error, Result};

/// Whether an expression has degree at most 1 in the unknowns at the chosen places.
pub(super) fn is_linear(nodes: &[Node], is_chosen: &dyn Fn(usize) -> bool) -> bool {
    let mut degrees: Vec<u8> = Vec::new();
    for node in nodes {
        let degree = match node {
            Node::Unknown(place) => is_chosen(*place).into(),
            Node::Number(_) | Node::Variable | Node::Generator | Node::Defined(_) => 0,
            Node::Negate => pop(&mut degrees),
            Node::Add => pop(&mut degrees).max(pop(&mut degrees)),
            Node::Multiply => pop(&mut degrees) + pop(&mut degrees),
            Node::Divide => 2 * pop(&mut degrees) + pop(&mut degrees),
            Node::Invert | Node::Power(_) | Node::Call(_) => 2 * pop(&mut degrees),
        };
        degrees.push(degree.min(2));
    }
    pop(&mut degrees) < 2
}

/// The part with no unknown, and then the coefficient of each place, over one denominator.
struct Form<K: Scalars> {
    numerators: Vec<K::Poly>,
    denominator: K::Poly,
}

impl<K: Scalars> Form<K> {
    fn at(field: &K, index: usize, value: K::Poly) -> Self {
        let mut numerators = vec![field.nothing(); index];
        numerators.push(value);
        let denominator = field.integer(1);
        Self {
            numerators,
            denominator,
        }
    }

    fn scaled(&self, field: &K, factor: &K::Poly) -> Result<Vec<K::Poly>> {
        self.numerators
            .iter()
            .map(|f| field.whole_product(f, factor))
            .collect()
    }

    fn plus(mut self, field: &K, mut other: Self) -> Result<Self> {
        if self.denominator != other.denominator {
            self.numerators = self.scaled(field, &other.denominator)?;
            other.numerators = other.scaled(field, &self.denominator)?;
            self.denominator = field.whole_product(&self.denominator, &other.denominator)?;
        }
        let len = self.numerators.len().max(other.numerators.len());
        self.numerators.resize(len, field.nothing());
        for (a, b) in self.numerators.iter_mut().zip(&other.numerators) {
            *a = field.sum(a, b);
        }
        Ok(self)
    }

    /// The product, where at most one has an unknown.
    fn times(&self, field: &K, other: &Self) -> Result<Self> {
        let (long, short) = if other.numerators.len() > 1 {
            (other, self)
        } else {
            (self, other)
        };
        Ok(Self {
            numerators: long.scaled(field, &short.numerators[0])?,
            denominator: field.whole_product(&self.denominator, &other.denominator)?,
        })
    }

    /// The inverse, where it has no unknown.
    fn inverse(mut self, field: &K) -> Result<Self> {
        std::mem::swap(&mut self.numerators[0], &mut self.denominator);
        match K::length(&self.denominator) {
            0 => Err(Error::DivisionByZero),
            1 => {
                let scaled = self.scaled(field, &field.reciprocal(&self.denominator, 1)?)?;
                Ok(Self::at(field, 0, pop(&mut { scaled })))
            }
            _ => Ok(self),
        }
    }
}

/// The numerators of an expression's form, with `places` unknowns; or `None` if it has no such form,
/// or has a power of a sum whose degree is above `longest`.
pub(super) fn linear_form<K: Scalars>(
    field: &K,
    nodes: &[Node],
    places: usize,
    longest: usize,
) -> Result<Option<Vec<K::Poly>>> {
    let is_rational = |node: &Node| match node {
        Node::Defined(_) | Node::Call(_) => false,
        Node::Power(exponent) => exponent.is_integer(),
        _ => true,
    };
    if !nodes.iter().all(is_rational) || !is_linear(nodes, &|_| true) {
        return Ok(None);
    }
    let mut stack: Vec<Form<K>> = Vec::new();
    for node in nodes {
        let form = match node {
            Node::Number(value) => Form::at(field, 0, field.integer(value.clone())),
            Node::Generator => Form::at(field, 0, field.generator_term()),
            Node::Unknown(place) => Form::at(field, place + 1, field.integer(1)),
            Node::Negate => pop(&mut stack).times(field, &Form::at(field, 0, field.integer(-1)))?,
            Node::Invert => pop(&mut stack).inverse(field)?,
            Node::Add => pop(&mut stack).plus(field, pop(&mut stack))?,
            Node::Multiply => pop(&mut stack).times(field, &pop(&mut stack))?,
            Node::Divide => pop(&mut stack)
                .inverse(field)?
                .times(field, &pop(&mut stack))?,
            Node::Power(exponent) => {
                let mut base = pop(&mut stack);
                let size = exponent
                    .numer()
                    .abs()
                    .to_u64()
                    .map_or(u128::MAX >> 64, u128::from);
                for f in [&mut base.numerators[0], &mut base.denominator] {
                    let (len, lowest) = (K::length(f).max(1), K::lowest(f).unwrap_or(0));
                    if (len - 1 - lowest) as u128 * size > longest as u128 {
                        return Ok(None);
                    }
                    let whole = field.check_len((len - 1) as u128 * size + 1)?;
                    let unit = field.part(f, lowest..len);
                    let power = match K::length(&unit) {
                        1 => constant_power(field, &unit, &exponent.abs())?,
                        _ => natural_power(field, &unit, exponent.numer().magnitude(), whole)?,
                    };
                    *f = field.shifted(power, lowest * size as usize);
                }
                if exponent.is_negative() {
                    base.inverse(field)?
                } else {
                    base
                }
            }
            _ => Form::at(field, 0, field.shifted(field.integer(1), 1)),
        };
        crate::tasks::checkpoint(form.numerators.iter().map(K::length).sum::<usize>() + 64);
        stack.push(form);
    }
    let mut numerators = pop(&mut stack).numerators;
    numerators.resize(places + 1, field.nothing());
    Ok(Some(numerators))
}
