//! Expands an expression to a given precision.
//!
//! Values on the way are Laurent series with a working number of terms. Where cancellation leaves
//! the result short, the expression is evaluated again with more.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Series;
use super::functions::valuation_of_power;
use super::scalars::{Scalars, Terms};
use crate::error::{Error, Result};

/// A function of one series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Atan,
    Revert,
    Derivative,
    Integral,
    /// The O of O(x^n).
    Order,
    /// Composition with the definition of this index.
    Defined(usize),
}

/// A step of an expression in postfix order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    Number(BigInt),
    Variable,
    /// The generator of an extension field.
    Generator,
    Defined(usize),
    /// In an equation, the unknown or derivative at this place in the list of all of them.
    Unknown(usize),
    Negate,
    Invert,
    Add,
    Multiply,
    Divide,
    Power(BigRational),
    Call(Function),
}

impl Node {
    pub(super) fn operands(&self) -> usize {
        match self {
            Self::Number(_)
            | Self::Variable
            | Self::Generator
            | Self::Defined(_)
            | Self::Unknown(_) => 0,
            Self::Add | Self::Multiply | Self::Divide => 2,
            _ => 1,
        }
    }
}

/// The last value on a stack that runs an expression.
pub(super) fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("operands come before operators")
}

/// What defines a series.
pub(crate) enum Formula<'a, K: Scalars> {
    /// Its terms, and their precision unless they are all.
    Terms(K::Poly, Option<usize>),
    /// It may use the definitions before it.
    Expression(&'a [Node]),
}

impl<K: Scalars> Series<K> {
    /// A function that needs no definition.
    pub(super) fn elementary(&self, function: Function) -> Result<Self> {
        match function {
            Function::Exp => self.exp(),
            Function::Log => self.log(),
            Function::Sin => self.circular(1),
            Function::Cos => self.circular(0),
            Function::Tan => self.circular(1)?.try_div(&self.circular(0)?),
            Function::Atan => self.arctangent(),
            Function::Revert => self.revert(),
            Function::Integral => self.integral(),
            _ => Err(Error::invalid("this function cannot be applied here")),
        }
    }
}

/// x^shift times a series that has a nonzero constant term, or else no known term.
#[derive(Clone)]
struct Laurent<K: Scalars> {
    shift: i64,
    unit: Series<K>,
}

/// Why there is no value.
enum Stop {
    /// A value has no known term, which more precision may mend.
    Imprecise(i64),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Attempt<T> = std::result::Result<T, Stop>;

impl<K: Scalars> Laurent<K> {
    /// The n of its O(x^n).
    fn end(&self) -> i64 {
        self.shift + self.unit.precision as i64
    }

    fn nonzero(&self) -> Attempt<&Series<K>> {
        (self.unit.precision > 0)
            .then_some(&self.unit)
            .ok_or(Stop::Imprecise(self.shift))
    }

    /// The terms of degrees `start` to `end`, where it has none before `start`.
    fn terms(&self, start: i64, end: i64) -> K::Poly {
        let field = &self.unit.field;
        let kept = field.part(&self.unit.terms, 0..(end - self.shift).max(0) as usize);
        field.shifted(kept, (self.shift - start) as usize)
    }

    /// As a power series of at most `most` terms, and at least `least` unless it has a pole.
    fn series(&self, least: i64, most: usize) -> Attempt<Series<K>> {
        if self.shift < 0 && self.unit.precision > 0 {
            let reason = format!("not a power series: it has a term of degree {}", self.shift);
            return Err(Error::no_solution(reason).into());
        } else if self.end() < least {
            return Err(Stop::Imprecise(self.end()));
        }
        let end = self.end().min(most as i64);
        Ok(self.unit.with(self.terms(0, end), end as usize))
    }
}

/// One evaluation, with at most `len` terms of each value.
struct Pass<'a, K: Scalars> {
    field: &'a K,
    len: usize,
    defined: Vec<Laurent<K>>,
}

impl<K: Scalars> Pass<'_, K> {
    fn value(&self, shift: i64, mut unit: Series<K>) -> Attempt<Laurent<K>> {
        // Sums of two such shifts cannot overflow.
        if shift.unsigned_abs() > 1 << 60 {
            self.field.check_len(u128::MAX)?;
        }
        let order = unit.order();
        let len = self.len.min(unit.precision - order);
        if len < unit.precision {
            unit = unit.with(self.field.part(&unit.terms, order..order + len), len);
        }
        let shift = shift + order as i64;
        Ok(Laurent { shift, unit })
    }

    fn exact(&self, shift: i64, terms: K::Poly) -> Attempt<Laurent<K>> {
        let precision = K::lowest(&terms).unwrap_or(0) + self.len;
        self.value(shift, Series::of(self.field, terms, precision))
    }

    fn sum(&self, a: &Laurent<K>, b: &Laurent<K>) -> Attempt<Laurent<K>> {
        let (start, end) = (a.shift.min(b.shift), a.end().min(b.end()));
        let sum = self.field.sum(&a.terms(start, end), &b.terms(start, end));
        self.value(start, a.unit.with(sum, (end - start) as usize))
    }

    fn power(&self, a: &Laurent<K>, exponent: &BigRational) -> Attempt<Laurent<K>> {
        if !exponent.is_integer() || exponent.is_negative() {
            a.nonzero()?;
        } else if !exponent.is_positive() {
            return self.exact(0, self.field.integer(1));
        }
        let shift = valuation_of_power(a.shift, exponent)?
            .to_i64()
            .unwrap_or(i64::MAX);
        self.value(shift, a.unit.power(exponent)?)
    }

    fn call(&self, function: Function, a: &Laurent<K>) -> Attempt<Laurent<K>> {
        let (field, len) = (self.field, self.len);
        match function {
            Function::Order => self.value(a.shift, a.nonzero()?.truncate(0)),
            Function::Derivative => {
                let scaled = field.times(&a.unit.terms, &field.integer(a.shift), 0..len)?;
                let terms = field.sum(&scaled, &field.shifted(field.slope(&a.unit.terms), 1));
                self.value(a.shift - 1, a.unit.with(terms, a.unit.precision))
            }
            Function::Defined(index) => {
                let outer = &self.defined[index];
                let composed = outer.unit.compose_to(&a.series(1, len)?, len)?;
                let power = self.power(a, &BigInt::from(outer.shift).into())?;
                self.value(power.shift, power.unit.try_mul(&composed)?)
            }
            Function::Revert => self.value(0, a.series(2, len.max(2))?.revert()?),
            Function::Integral => self.value(0, a.series(0, len - 1)?.integral()?),
            _ => self.value(0, a.series(1, len)?.elementary(function)?),
        }
    }

    fn step(&self, node: &Node, stack: &mut Vec<Laurent<K>>) -> Attempt<Laurent<K>> {
        match node {
            Node::Number(value) => return self.exact(0, self.field.integer(value.clone())),
            Node::Variable => return self.exact(1, self.field.integer(1)),
            Node::Generator => return self.exact(0, self.field.generator_term()),
            Node::Defined(index) => return Ok(self.defined[*index].clone()),
            Node::Unknown(_) => return Err(Error::invalid("an unknown has no expansion").into()),
            _ => {}
        }
        let last = pop(stack);
        match node {
            Node::Invert => self.value(-last.shift, last.nonzero()?.inverse()?),
            Node::Power(exponent) => self.power(&last, exponent),
            Node::Call(function) => self.call(*function, &last),
            Node::Add => self.sum(&pop(stack), &last),
            Node::Multiply => {
                let first = pop(stack);
                self.value(first.shift + last.shift, first.unit.try_mul(&last.unit)?)
            }
            Node::Divide => {
                let first = pop(stack);
                self.value(
                    first.shift - last.shift,
                    first.unit.try_div(last.nonzero()?)?,
                )
            }
            _ => self.value(last.shift, -last.unit),
        }
    }

    fn run(&self, formula: &Formula<K>) -> Attempt<Laurent<K>> {
        match formula {
            Formula::Terms(terms, None) => self.exact(0, terms.clone()),
            Formula::Terms(terms, Some(len)) => {
                self.value(0, Series::of(self.field, terms.clone(), *len))
            }
            Formula::Expression(nodes) => {
                let mut stack = Vec::new();
                for node in *nodes {
                    let value = self.step(node, &mut stack)?;
                    crate::tasks::checkpoint(K::length(&value.unit.terms) + 64);
                    stack.push(value);
                }
                Ok(pop(&mut stack))
            }
        }
    }
}

/// The expansion to `precision` terms, or to as many as the O terms in the formulas allow.
pub(crate) fn expand<K: Scalars>(
    field: &K,
    definitions: &[Formula<K>],
    formula: &Formula<K>,
    precision: usize,
) -> Result<Series<K>> {
    /// A pass with this many terms shows how many are lost.
    const TRIAL: usize = 24;
    /// A divisor with no known term is given at least this many more before it is taken for zero.
    const PATIENCE: usize = 256;
    let pass = |len: usize| {
        let (len, defined) = (field.check_len(len as u128)?, Vec::new());
        let mut pass = Pass {
            field,
            len,
            defined,
        };
        for definition in definitions {
            pass.defined.push(pass.run(definition)?);
        }
        pass.run(formula)
    };
    let (wanted, mut extra, mut reached) = (field.check_len(precision as u128)?.max(1), 0, None);
    if wanted > 4 * TRIAL
        && let Ok(trial) = pass(TRIAL)
    {
        extra = (TRIAL as i64 - trial.end()).clamp(0, TRIAL as i64) as usize;
    }
    field.forecast(wanted, |len| Some(pass(len).ok()?.unit.terms))?;
    let most = PATIENCE.max(wanted);
    loop {
        let found = pass(wanted + extra).and_then(|value| {
            let missing = precision as i64 - value.end();
            // With no gain from more terms, the formulas hold no more.
            let is_final = missing <= 0 || reached.replace(value.end()) >= Some(value.end());
            match value.series(0, precision) {
                Err(Stop::Imprecise(_)) | Ok(_) if !is_final => Ok(Err(missing as usize)),
                series => series.map(Ok),
            }
        });
        match found {
            Ok(Ok(series)) => return Ok(series),
            Ok(Err(missing)) => extra += missing,
            Err(Stop::Imprecise(_)) if extra < most => extra = most.min(4 * extra + 4),
            Err(Stop::Imprecise(end)) => {
                return Err(Error::no_solution(format!(
                    "a divisor or an argument is O(x^{end}): it is zero, or too few of its terms are known"
                )));
            }
            Err(Stop::Failed(error)) => return Err(error),
        }
    }
}
