//! Reading a series: an expression with functions in it, or the terms of a polynomial.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::cells::Span;
use super::decode::quote;
use super::evaluate::Evaluator;
use super::operand::PolyText;
use super::parser::{Operation, parse_calls};
use super::source::{MOST_NAMES, Source, surplus};
use super::stack::Machine;
use super::titles;
use super::{Reader, layout, wrappers};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring, check_same};
use crate::series::expression::{Formula, Function, Node, expand};
use crate::series::{Scalars, Series};

/// From this length on, a plain sum of terms is read as a polynomial, which takes linear time.
const LONG: usize = 1 << 10;

/// The step for a function's name.
pub(super) fn builtin(name: &str) -> Option<Node> {
    Some(Node::Call(match name {
        "sqrt" => return Some(Node::Power(BigRational::new_raw(BigInt::ONE, 2.into()))),
        "exp" => Function::Exp,
        "log" | "ln" => Function::Log,
        "sin" => Function::Sin,
        "cos" => Function::Cos,
        "tan" => Function::Tan,
        "atan" | "arctan" => Function::Atan,
        "revert" | "serreverse" => Function::Revert,
        "deriv" => Function::Derivative,
        "integral" | "intformal" => Function::Integral,
        "O" => Function::Order,
        _ => return None,
    }))
}

/// Writes down the parser's steps.
struct Recorder<'a> {
    z: Integers,
    generator: Option<&'a str>,
    /// What a name stands for, by itself.
    meaning: &'a dyn Fn(&str) -> Result<Node>,
    nodes: Vec<Node>,
}

impl Machine for Recorder<'_> {
    fn engine(&self) -> &Engine {
        Ring::engine(&self.z)
    }

    fn run(&mut self, operation: Operation) -> Result<()> {
        let node = match operation {
            Operation::Number(numeral) => Node::Number(numeral.value(&self.z)?),
            Operation::Variable(name) if builtin(name).is_some() => {
                return Err(Error::invalid(format!(
                    "{} needs an argument in brackets",
                    quote(name)
                )));
            }
            Operation::Variable(name) if self.generator == Some(name) => Node::Generator,
            Operation::Variable(name) => (self.meaning)(name)?,
            Operation::Negate => Node::Negate,
            Operation::Invert => Node::Invert,
            Operation::Add => Node::Add,
            Operation::Product(count) => {
                let divides = self.nodes.pop_if(|last| *last == Node::Invert).is_some();
                self.nodes.push(if divides {
                    Node::Divide
                } else {
                    Node::Multiply
                });
                self.nodes
                    .extend(std::iter::repeat_n(Node::Multiply, count - 2));
                return Ok(());
            }
            Operation::Call(name) => {
                match builtin(name).map_or_else(|| (self.meaning)(name), Ok)? {
                    Node::Defined(index) => Node::Call(Function::Defined(index)),
                    unknown @ Node::Unknown(_) => {
                        let reason = "an unknown takes only the variable for an argument; for a product, write *";
                        self.nodes
                            .pop_if(|last| *last == Node::Variable)
                            .ok_or_else(|| Error::invalid(reason))?;
                        unknown
                    }
                    node => node,
                }
            }
            _ => return Ok(()),
        };
        self.nodes.push(node);
        Ok(())
    }

    fn raise(&mut self, exponent: &BigInt) -> Result<()> {
        self.nodes.push(Node::Power(exponent.clone().into()));
        Ok(())
    }

    fn raise_to_fraction(&mut self, exponent: BigRational) -> bool {
        self.nodes.push(Node::Power(exponent));
        true
    }
}

/// The steps of a part that has been surveyed.
pub(super) fn record(
    source: &Source,
    part: Span,
    is_function: &dyn Fn(&str) -> bool,
    meaning: &dyn Fn(&str) -> Result<Node>,
) -> Result<Vec<Node>> {
    let (z, generator, nodes) = (source.z.clone(), source.generator.as_deref(), Vec::new());
    let mut evaluator = Evaluator::on(
        &source.text,
        Recorder {
            z,
            generator,
            meaning,
            nodes,
        },
    );
    parse_calls(
        &source.text,
        part,
        source.limits(),
        Some(is_function),
        |step| {
            if step.place.in_modulus {
                Ok(())
            } else {
                evaluator.step(step)
            }
        },
    )?;
    Ok(evaluator.machine.nodes)
}

/// Fails unless each of the names can be given to a series.
pub(super) fn check_names(names: &[&str]) -> Result<()> {
    for (i, name) in names.iter().enumerate() {
        let is_name = name.starts_with(super::lexer::starts_name)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_name || *name == "Mod" || builtin(name).is_some() || names[..i].contains(name) {
            return Err(Error::invalid(format!(
                "{} is not a free name for a series",
                quote(name)
            )));
        }
    }
    Ok(())
}

#[derive(Clone, Debug)]
enum Body {
    Expression(Source, Vec<Node>),
    /// With the n of a closing O(x^n).
    Terms(PolyText, Option<usize>),
}

/// The text of a series, from [`Reader::series`].
///
/// ```
/// use bezout::series::Rationals;
/// use bezout::text::{Definition, Reader};
///
/// let (reader, q) = (Reader::new()?, Rationals::new()?);
/// let f = reader.series("t/(1 - t)", &[])?;
/// let text = reader.series("f(f)/t", &["f"])?;
/// assert_eq!(text.variable(), Some("t"));
/// assert_eq!(text.over(&q, &[Definition::Text(&f)], 3)?.to_string(), "1 + 2*x + 4*x^2 + O(x^3)");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SeriesText {
    body: Body,
    variable: Option<String>,
    /// How many definitions it may use.
    names: usize,
}

/// What a name stands for in the text of a series or an equation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Definition<'a, K: Scalars> {
    /// A series, with its precision.
    Series(&'a Series<K>),
    /// A text that is expanded as far as is needed. It may use the names before its own.
    Text(&'a SeriesText),
}

/// The formulas for as many definitions as there are `names`.
pub(super) fn formulas<'a, K: Scalars>(
    field: &K,
    definitions: &[Definition<'a, K>],
    names: usize,
) -> Result<Vec<Formula<'a, K>>> {
    Error::check_len(names, definitions.len())?;
    let formula = |(i, definition): (usize, &Definition<'a, K>)| match *definition {
        Definition::Series(f) => {
            check_same(field.base_ring(), f.field().base_ring())?;
            Ok(Formula::Terms(f.polynomial().clone(), Some(f.precision())))
        }
        Definition::Text(text) if text.names > i => Err(Error::invalid(
            "a definition may use only the names before it",
        )),
        Definition::Text(text) => text.formula(field),
    };
    definitions.iter().enumerate().map(formula).collect()
}

impl SeriesText {
    /// The variable, if the text names it.
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        match &self.body {
            Body::Expression(source, _) => source.modulus(),
            Body::Terms(terms, _) => terms.modulus(),
        }
    }

    fn formula<K: Scalars>(&self, field: &K) -> Result<Formula<'_, K>> {
        let ring = field.base_ring();
        match &self.body {
            Body::Expression(source, nodes) => {
                source.check_over(ring)?;
                Ok(Formula::Expression(nodes))
            }
            Body::Terms(terms, precision) if ring.characteristic().is_zero() => {
                let f = terms.over_rationals()?;
                let numerators = f.numerator().coefficients().iter().map(|c| ring.element(c));
                Ok(Formula::Terms(
                    field.join(numerators.collect(), Some(f.denominator())),
                    *precision,
                ))
            }
            Body::Terms(terms, precision) => Ok(Formula::Terms(
                field.join(terms.over(ring)?.into_coefficients(), None),
                *precision,
            )),
        }
    }

    /// The expansion over a field, with a definition for each name that the reader was given.
    ///
    /// It has the precision asked for, unless an O term or a definition's precision allows less.
    /// Parts of the expression may have poles, and terms lost to cancellation are made up for.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the result has a pole, if a divisor seems to be zero, or where an
    /// operation on a [`Series`] fails; [`Error::LengthMismatch`] for the definitions;
    /// [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn over<K: Scalars>(
        &self,
        field: &K,
        definitions: &[Definition<K>],
        precision: usize,
    ) -> Result<Series<K>> {
        let definitions = formulas(field, definitions, self.names)?;
        expand(field, &definitions, &self.formula(field)?, precision)
    }
}

impl Reader {
    /// Recognises a series: a polynomial in any form, or an expression with `+ - * / ^`, fractional
    /// exponents, `O`, `exp`, `log`, `sqrt`, `sin`, `cos`, `tan`, `atan`, `revert`, `deriv` and
    /// `integral`. Each of the `names` stands for a series, and `f(g)` is then a composition.
    pub fn series(&self, text: impl Into<Vec<u8>>, names: &[&str]) -> Result<SeriesText> {
        check_names(names)?;
        let (mut source, content) = self.open(text.into())?;
        let defined = |name: &str| names.iter().position(|known| *known == name);
        let as_terms = |terms: PolyText, precision| SeriesText {
            variable: terms.variable().map(String::from),
            body: Body::Terms(terms, precision),
            names: names.len(),
        };
        if wrappers::polynomial(&source.text, content.clone())?.is_some()
            || layout::list(&source.text, content.clone())?.is_some()
        {
            return Ok(as_terms(self.polynomial(source.text)?, None));
        }
        let content = titles::skip_heading(&source.text, content);
        if let Some((terms, precision)) = self.plain_sum(&source.text[content.clone()])
            && terms.variable().and_then(defined).is_none()
        {
            return Ok(as_terms(terms, precision));
        }
        let is_function = |name: &str| builtin(name).is_some() || defined(name).is_some();
        source.survey_calls(content.clone(), MOST_NAMES, Some(&is_function))?;
        let variable = source
            .variables
            .iter()
            .find(|name| !is_function(name))
            .cloned();
        let meaning = |name: &str| match (defined(name), &variable) {
            (Some(index), _) => Ok(Node::Defined(index)),
            _ if name.ends_with('\'') => Err(Error::invalid(
                "write deriv(f) for the derivative of a series",
            )),
            (None, Some(first)) if first != name => {
                Err(Error::invalid(surplus(name, std::slice::from_ref(first))))
            }
            _ => Ok(Node::Variable),
        };
        let nodes = record(&source, content, &is_function, &meaning)?;
        Ok(SeriesText {
            body: Body::Expression(source, nodes),
            variable,
            names: names.len(),
        })
    }

    /// A long sum of terms, and the exponent in the O that may close it.
    fn plain_sum(&self, text: &str) -> Option<(PolyText, Option<usize>)> {
        if text.len() < LONG {
            return None;
        }
        let text = &text.replace("**", "^")[..];
        let after = |sign: char| text.split(sign).skip(1).map(str::trim_start);
        let is_numeral = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        if !after('/').chain(after('^')).all(is_numeral) || text.contains(")^") {
            return None;
        }
        let Some((terms, order)) = text.rsplit_once("O(") else {
            return Some((self.polynomial(text).ok()?, None));
        };
        let terms = self.polynomial(terms.trim_end().strip_suffix('+')?).ok()?;
        let exponent = order
            .strip_prefix(terms.variable()?)?
            .strip_prefix('^')?
            .strip_suffix(')')?;
        Some((terms, Some(exponent.parse::<u32>().ok()? as usize)))
    }
}

impl<K: Scalars> Series<K> {
    /// Reads a series in any variable and any form that [`Reader::series`] knows, to at most this
    /// precision.
    ///
    /// ```
    /// use bezout::series::{Rationals, Series};
    ///
    /// let catalan = Series::parse(&Rationals::new()?, "(1 - sqrt(1 - 4x))/(2x)", 5)?;
    /// assert_eq!(catalan.to_string(), "1 + x + 2*x^2 + 5*x^3 + 14*x^4 + O(x^5)");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Reader::series`] and [`SeriesText::over`].
    pub fn parse(field: &K, text: &str, precision: usize) -> Result<Self> {
        let reader = Reader::for_ring(field.base_ring());
        reader.series(text, &[])?.over(field, &[], precision)
    }
}
