//! Reading differential and algebraic equations for series.

use num_bigint::BigInt;

use super::Reader;
use super::cells::{Span, split, trim};
use super::decode::{fault, quote};
use super::lexer::{Kind, Lexer};
use super::series::{Definition, builtin, check_names, formulas, record};
use super::source::{MOST_NAMES, Source};
use crate::error::{Error, Result};
use crate::series::equations::{System, places};
use crate::series::expression::Node;
use crate::series::{DifferentialOperator, Scalars, Series, Terms};

/// The text of an equation or a system, from [`Reader::equations`].
///
/// ```
/// use bezout::Zn;
/// use bezout::text::Reader;
///
/// let text = Reader::new()?.equations("u' = u*v; v = 1 + t*v^2", &[])?;
/// assert_eq!((text.variable(), text.unknowns()), ("t", &["u", "v"].map(String::from)[..]));
/// let found = text.solve(&Zn::new(101)?, &[], &[1, 1], 4)?;
/// assert_eq!(found[1].coefficients(), [1, 1, 2, 5]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EquationsText {
    source: Source,
    variable: String,
    system: System,
    /// How many definitions it may use.
    names: usize,
}

impl EquationsText {
    /// The variable. If the text names none it is x, or t where x is an unknown.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// Whether the text names its variable.
    pub fn names_variable(&self) -> bool {
        self.source.variables.contains(&self.variable)
    }

    /// The unknowns: first those with derivatives, in the order in which these first appear, and
    /// then the others in alphabetical order.
    pub fn unknowns(&self) -> &[String] {
        &self.system.names
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus()
    }

    /// The operator of the equation, with its denominators multiplied out.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless it is one homogeneous linear equation whose coefficients are
    /// rational functions; [`Error::RingMismatch`]; [`Error::LimitExceeded`].
    pub fn operator<K: Scalars>(&self, field: &K) -> Result<DifferentialOperator<K>> {
        match self.linear(field)? {
            (operator, right) if K::length(&right) == 0 => Ok(operator),
            _ => Err(Error::invalid(
                "the equation is not homogeneous: it has a term without its unknown",
            )),
        }
    }

    /// The operator and the right side of an equation that need not be homogeneous.
    pub(crate) fn linear<K: Scalars>(
        &self,
        field: &K,
    ) -> Result<(DifferentialOperator<K>, K::Poly)> {
        self.source.check_over(field.base_ring())?;
        self.system.linear(field)
    }

    /// The series of each unknown, with a definition for each name that the reader was given. They
    /// have the precision asked for, unless an O term or a definition's precision allows less.
    ///
    /// `initial` holds y(0), y'(0), ... for each unknown in turn: as many as its order, and at least
    /// one. Equations that are not linear in their highest derivatives need those too. A single
    /// equation takes any further values, which choose a solution at a singular point.
    ///
    /// Linear equations with polynomial coefficients take linear time. Others take Newton's
    /// iteration, at O(r² M(n) + r³ n) for orders that add up to r, beyond their own evaluation.
    ///
    /// # Errors
    /// [`Error::NoSolution`], which names the term or the value, if the initial values are too few
    /// or contradict the equations, at a singular point, or for a division by the characteristic;
    /// [`Error::InvalidArgument`] for a wrong number of values in a system; and those of
    /// [`SeriesText::over`](super::SeriesText::over).
    pub fn solve<K: Scalars>(
        &self,
        field: &K,
        definitions: &[Definition<K>],
        initial: &[K::Scalar],
        precision: usize,
    ) -> Result<Vec<Series<K>>> {
        self.source.check_over(field.base_ring())?;
        let definitions = formulas(field, definitions, self.names)?;
        self.system.solve(field, &definitions, initial, precision)
    }
}

/// The one or two sides of each equation.
fn sides(text: &str, content: Span) -> Result<Vec<Vec<Span>>> {
    let mut lines = text[content.clone()]
        .lines()
        .filter(|line| !line.trim().is_empty());
    let is_by_lines = lines.all(|line| line.contains('='));
    let separates = |byte| matches!(byte, b';' | b',') || (is_by_lines && byte == b'\n');
    let of_equation = |span: Span| {
        let Some(at) = text[span.clone()].find('=').map(|i| span.start + i) else {
            return Ok(vec![span]);
        };
        let right = at
            + if text[at..span.end].starts_with("==") {
                2
            } else {
                1
            }..span.end;
        match text[right.clone()].find('=') {
            Some(i) => Err(fault(
                text,
                right.start + i,
                "a second '='; put ';' between equations",
            )),
            None => Ok(vec![span.start..at, right]),
        }
    };
    let equations = split(text, content, separates).map(|span| trim(text, span));
    equations
        .filter(|span| !span.is_empty())
        .map(of_equation)
        .collect()
}

/// The names with no meaning yet, each with its highest derivative, those with one first.
fn free_names(text: &str, sides: &[Vec<Span>], names: &[&str]) -> Result<Vec<(String, usize)>> {
    let (mut primed, mut plain) = (
        Vec::<(String, usize)>::new(),
        std::collections::BTreeSet::new(),
    );
    for side in sides.iter().flatten() {
        let mut lexer = Lexer::with_primes(text, side.clone(), true)?;
        while lexer.peek().kind != Kind::End {
            let token = lexer.advance()?;
            let Kind::Name(written) = token.kind else {
                continue;
            };
            let name = written.trim_end_matches('\'');
            let (order, is_taken) = (written.len() - name.len(), names.contains(&name));
            if is_taken || name == "Mod" || builtin(name).is_some() {
                if order > 0 {
                    return Err(
                        lexer.fault(token, "write deriv(f) for the derivative of a given series")
                    );
                }
            } else if order == 0 {
                let rest = text[token.end..side.end].trim_start();
                let bracketed = rest
                    .strip_prefix("^(")
                    .and_then(|rest| rest.split_once(')'));
                if name == "y"
                    && bracketed.is_some_and(|(inner, _)| inner.trim().parse::<u64>().is_ok())
                {
                    let reason = "write a derivative with primes, and a power without brackets";
                    return Err(lexer.fault(token, reason));
                } else if name.chars().nth(1).is_some_and(char::is_alphabetic)
                    && rest.starts_with('(')
                {
                    // It may still prove to be an unknown with derivatives; if not, the parser says so.
                    continue;
                }
                plain.insert(name);
            } else if let Some((_, highest)) = primed.iter_mut().find(|(known, _)| known == name) {
                *highest = order.max(*highest);
            } else if primed.len() == MOST_NAMES {
                return Err(lexer.fault(token, format!("there are over {MOST_NAMES} unknowns")));
            } else {
                primed.push((name.into(), order));
            }
        }
    }
    plain.retain(|name| primed.iter().all(|(known, _)| known != name));
    primed.extend(plain.into_iter().map(|name| (name.into(), 0)));
    Ok(primed)
}

/// Takes the variable out of the free names, which must leave an unknown for each equation.
fn take_variable(free: &mut Vec<(String, usize)>, equations: usize) -> Result<String> {
    let place = |name: &str| {
        free.iter()
            .position(|(known, order)| known == name && *order == 0)
    };
    let plain: Vec<_> = (0..free.len()).filter(|&i| free[i].1 == 0).collect();
    let variable = match plain[..] {
        [only] => Some(only),
        [a, b] if place("y").is_some() && place("t").is_none() => {
            Some(a + b - place("y").unwrap_or(a))
        }
        _ => place("t").or(place("x")),
    };
    match variable {
        Some(i) if free.len() == equations + 1 => Ok(free.remove(i).0),
        _ if free.len() == equations && equations > 0 => {
            let is_free = |name: &&str| free.iter().all(|(known, _)| known != name);
            Ok(["x", "t"].into_iter().find(is_free).unwrap_or("x_").into())
        }
        _ => {
            let names: Vec<_> = free.iter().take(8).map(|(name, _)| quote(name)).collect();
            Err(Error::invalid(format!(
                "{equations} equation(s) need as many unknowns, and one variable such as x or t; the names are: {}",
                if names.is_empty() {
                    "none".into()
                } else {
                    names.join(", ")
                }
            )))
        }
    }
}

impl Reader {
    /// Recognises equations for series, such as `y'' + x*y = 0` or `y = x*exp(y)`, with `;` between
    /// those of a system. Each side is an expression as for [`series`](Self::series), and `= 0` may
    /// be left out. Each of the `names` stands for a given series.
    pub fn equations(&self, text: impl Into<Vec<u8>>, names: &[&str]) -> Result<EquationsText> {
        check_names(names)?;
        let (mut source, content) = self.open_whole(text.into())?;
        let sides = sides(&source.text, content)?;
        let mut free = free_names(&source.text, &sides, names)?;
        free.retain(|(name, _)| Some(name) != source.generator.as_ref());
        let variable = take_variable(&mut free, sides.len())?;
        let (unknowns, orders): (Vec<_>, Vec<_>) = free.into_iter().unzip();
        // The equations are a matrix on the unknowns and their derivatives.
        let size = orders.len() + orders.iter().sum::<usize>();
        source.limits().check_entries(size, size)?;
        let places = places(&orders);
        let meaning = |written: &str| {
            let name = written.trim_end_matches('\'');
            let unknown = unknowns.iter().position(|known| known == name);
            Ok(
                match (unknown, names.iter().position(|known| *known == name)) {
                    (Some(i), _) => Node::Unknown(places[i].start + written.len() - name.len()),
                    (_, Some(index)) => Node::Defined(index),
                    _ => Node::Variable,
                },
            )
        };
        let is_function =
            |name: &str| builtin(name).is_some() || meaning(name) != Ok(Node::Variable);
        let mut equations = Vec::new();
        for sides in sides {
            let mut nodes = Vec::new();
            for (i, side) in sides.into_iter().enumerate() {
                source.survey_calls(side.clone(), MOST_NAMES, Some(&is_function))?;
                nodes.extend(record(&source, side, &is_function, &meaning)?);
                nodes.extend([Node::Negate, Node::Add].into_iter().filter(|_| i > 0));
            }
            equations.push(nodes);
        }
        Ok(EquationsText {
            source,
            variable,
            system: System {
                names: unknowns,
                orders,
                equations,
            },
            names: names.len(),
        })
    }
}
