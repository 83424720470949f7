//! The value of an equation's expression at a point, and its slopes by the chain rule.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::Series;
use super::expression::{Formula, Function, Node, expand, pop};
use super::implicit::Jet;
use super::scalars::{Scalars, Terms};
use crate::error::{Error, Result};

enum Step<'a, K: Scalars> {
    /// A part with no unknown in it.
    Known(Series<K>),
    /// A composition with this series.
    Outer(Series<K>),
    Node(&'a Node),
}

/// An expression whose parts with no unknown have been expanded.
pub(super) struct Prepared<'a, K: Scalars> {
    field: &'a K,
    steps: Vec<Step<'a, K>>,
    /// How many terms of its value are known.
    pub(super) precision: usize,
}

impl<'a, K: Scalars> Prepared<'a, K> {
    pub(super) fn new(
        field: &'a K,
        definitions: &[Formula<K>],
        nodes: &'a [Node],
        len: usize,
    ) -> Result<Self> {
        // For each node, where its subexpression starts, and whether it has an unknown.
        let mut spans: Vec<(usize, bool)> = Vec::new();
        for (i, node) in nodes.iter().enumerate() {
            let mut span = (i, matches!(node, Node::Unknown(_)));
            for _ in 0..node.operands() {
                let (start, has_unknown) = spans[span.0 - 1];
                span = (start, span.1 || has_unknown);
            }
            spans.push(span);
        }
        let expand = |nodes, len| expand(field, definitions, &Formula::Expression(nodes), len);
        let (mut steps, mut end, mut precision) = (Vec::new(), nodes.len(), len);
        while let Some(last) = end.checked_sub(1) {
            let (start, has_unknown) = spans[last];
            steps.push(match &nodes[last] {
                _ if !has_unknown => Step::Known(expand(&nodes[start..end], len)?),
                Node::Call(Function::Defined(index)) => {
                    let outer = Formula::Expression(&[Node::Defined(*index)]);
                    Step::Outer(super::expression::expand(
                        field,
                        definitions,
                        &outer,
                        len + 1,
                    )?)
                }
                Node::Call(
                    Function::Revert | Function::Derivative | Function::Integral | Function::Order,
                ) => {
                    return Err(Error::invalid(
                        "revert, deriv, integral and O cannot be applied to an unknown",
                    ));
                }
                node => Step::Node(node),
            });
            precision = precision.min(match &steps[steps.len() - 1] {
                Step::Known(f) => f.precision,
                Step::Outer(f) => f.precision.saturating_sub(1),
                Step::Node(_) => len,
            });
            end = if has_unknown { last } else { start };
        }
        steps.reverse();
        Ok(Self {
            field,
            steps,
            precision,
        })
    }

    /// The value of a function of one operand, and its derivative to `len` terms.
    fn unary(&self, step: &Step<K>, u: &Series<K>, len: usize) -> Result<[K::Poly; 2]> {
        let (field, short) = (self.field, u.truncate(len));
        let power = |exponent: &BigRational| {
            let scale = field.fraction(exponent);
            let [value, slope] = if exponent.is_zero() {
                [field.integer(1), field.nothing()]
            } else if exponent.is_integer() && exponent.is_positive() {
                let less = exponent.numer() - BigInt::ONE;
                let lower = match u.order() {
                    0 => u.power(&less.into())?.terms,
                    _ if less >= u.precision.into() => field.nothing(),
                    _ => super::newton::natural_power(
                        field,
                        &u.terms,
                        less.magnitude(),
                        u.precision,
                    )?,
                };
                [field.times(&lower, &u.terms, 0..u.precision)?, lower]
            } else if u.order() > 0 {
                return Err(u.wrong_constant(
                    "a divisor or a radicand with an unknown in it",
                    "that is not 0",
                ));
            } else {
                let value = u.power(exponent)?.terms;
                let ratio = field.quotient(&value, &u.terms, len)?;
                [value, ratio]
            };
            Ok([value, field.times(&slope, &scale?, 0..len)?])
        };
        let function = match step {
            Step::Outer(f) => {
                let slope = f.derivative().compose_to(&short, len)?;
                return Ok([f.compose_to(u, u.precision)?.terms, slope.terms]);
            }
            Step::Node(Node::Power(exponent)) => return power(exponent),
            Step::Node(Node::Invert | Node::Divide) => return power(&BigInt::from(-1).into()),
            Step::Node(Node::Call(function)) => *function,
            _ => return Ok([field.negated(&u.terms), field.integer(-1)]),
        };
        let value = u.elementary(function)?;
        let slope = match function {
            Function::Log => short.inverse()?,
            Function::Sin => short.circular(0)?,
            Function::Cos => -short.circular(1)?,
            Function::Tan => value.truncate(len).square_plus_one()?,
            Function::Atan => short.square_plus_one()?.inverse()?,
            _ => value.truncate(len),
        };
        Ok([value.terms, slope.terms])
    }

    /// The jet at a point, with `len` terms of the value and `short`, which is no more, of the slopes.
    pub(super) fn at(&self, point: &[K::Poly], [len, short]: [usize; 2]) -> Result<Jet<K>> {
        let (field, mut stack) = (self.field, Vec::<Jet<K>>::new());
        if len > self.precision {
            let reason = format!("the equation is known only to {} terms", self.precision);
            return Err(Error::no_solution(reason));
        }
        let leaf = |value: &K::Poly, place: Option<usize>| Jet::<K> {
            value: field.part(value, 0..len),
            slopes: (0..point.len())
                .map(|i| field.integer(u8::from(Some(i) == place)))
                .collect(),
        };
        let scaled = |slopes: &[K::Poly], factor: &K::Poly| -> Result<Vec<_>> {
            slopes
                .iter()
                .map(|slope| field.times(slope, factor, 0..short))
                .collect()
        };
        let sums =
            |a: &[K::Poly], b: &[K::Poly]| a.iter().zip(b).map(|(a, b)| field.sum(a, b)).collect();
        let chain = |step, u: Jet<K>| {
            let [value, factor] = self.unary(step, &Series::of(field, u.value, len), short)?;
            scaled(&u.slopes, &factor).map(|slopes| Jet::<K> { value, slopes })
        };
        for step in &self.steps {
            let jet = match step {
                Step::Known(f) => leaf(&f.terms, None),
                Step::Node(Node::Unknown(place)) => leaf(&point[*place], Some(*place)),
                Step::Node(Node::Add) => {
                    let (b, a) = (pop(&mut stack), pop(&mut stack));
                    let (value, slopes) =
                        (field.sum(&a.value, &b.value), sums(&a.slopes, &b.slopes));
                    Jet { value, slopes }
                }
                Step::Node(node @ (Node::Multiply | Node::Divide)) => {
                    let (mut b, a) = (pop(&mut stack), pop(&mut stack));
                    if **node == Node::Divide {
                        b = chain(step, b)?;
                    }
                    Jet {
                        value: field.times(&a.value, &b.value, 0..len)?,
                        slopes: sums(&scaled(&a.slopes, &b.value)?, &scaled(&b.slopes, &a.value)?),
                    }
                }
                _ => chain(step, pop(&mut stack))?,
            };
            crate::tasks::checkpoint(len + 64);
            stack.push(jet);
        }
        Ok(pop(&mut stack))
    }
}
