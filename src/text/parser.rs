//! Infix text to postfix steps, with a stack of its own in place of recursion.
//!
//! ```text
//! sum    = term {("+" | "-") term}
//! term   = factor {["*" | "/"] factor}
//! factor = ("+" | "-") factor | atom ["^" factor | superscript]
//! atom   = numeral | name | "(" sum ")" | "{" sum "}" | "Mod(" sum "," sum ")"
//! ```
//!
//! No tree is built: each step goes straight to the caller, who parses twice to survey a text
//! and then evaluate it.

use std::ops::Range;

use super::decode::quote;
use super::lexer::{Kind, Lexer, Token};
use super::names;
use super::numeral::Numeral;
use crate::error::{ParseCause, Result};
use crate::limits::Limits;

/// An instruction for a stack of values.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation<'a> {
    Number(Numeral<'a>),
    Variable(&'a str),
    Negate,
    Invert,
    Add,
    /// The product of this many values.
    Product(usize),
    /// The power by the exponent just completed.
    Power,
    /// The power by a plain numeral, which is most of them.
    PowerBy(u64),
    /// The second argument of `Mod` is complete.
    Modulus,
    /// The function of this name, at the last value. Only [`parse_calls`] gives it.
    Call(&'a str),
}

/// Exponents and moduli are integers, whatever the ring of the text around them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Place {
    pub(crate) in_exponent: bool,
    pub(super) in_modulus: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub(crate) operation: Operation<'a>,
    pub(crate) place: Place,
    /// The offset to blame if it fails.
    pub(crate) at: usize,
}

/// What awaits the end of a factor or of a bracket.
enum Pending {
    Negate,
    Power { at: usize, outer: Place },
    Bracket { outer: Sum },
}

#[derive(Clone, Copy, PartialEq)]
enum Closer {
    End,
    Sign(u8),
    Call,
    Residue,
    Modulus { at: usize },
}

/// The state of the sum inside one pair of brackets.
struct Sum {
    closer: Closer,
    /// How many terms are complete.
    terms: usize,
    is_subtracting: bool,
    factors: usize,
    /// The offset of the `/` before the factor being read.
    dividing: Option<usize>,
    /// Whether the term has held nothing but numerals so far.
    is_numeric: bool,
}

impl Sum {
    fn until(closer: Closer) -> Self {
        Self {
            closer,
            terms: 0,
            is_subtracting: false,
            factors: 0,
            dividing: None,
            is_numeric: true,
        }
    }
}

/// Tells which names are functions where a bracket follows, in a text that may have any. If it
/// accepts `^`, exponents may hold names too.
pub(crate) type Functions<'l> = Option<&'l dyn Fn(&str) -> bool>;

struct Parser<'a, 'l, F> {
    lexer: Lexer<'a>,
    limits: &'l Limits,
    pending: Vec<Pending>,
    sum: Sum,
    place: Place,
    functions: Functions<'l>,
    /// How many terms are added one by one. Such runs are added in a balanced tree.
    run: usize,
    /// The names and offsets of the functions whose arguments are being read.
    calls: Vec<(&'a str, usize)>,
    sink: F,
}

/// The length of a run, for a caller whose sums take time in the size of both operands.
pub(super) const SHORT_RUN: usize = 16;

/// Gives `sink` the steps of the expression `text[part]`. If there are `functions`, names may also
/// end in primes.
pub(crate) fn parse_calls<'a>(
    text: &'a str,
    part: Range<usize>,
    limits: &Limits,
    functions: Functions,
    sink: impl FnMut(Step<'a>) -> Result<()>,
) -> Result<()> {
    parse(text, part, limits, functions, SHORT_RUN, sink)
}

/// The same, with runs of a length that is a power of two.
pub(super) fn parse<'a>(
    text: &'a str,
    part: Range<usize>,
    limits: &Limits,
    functions: Functions,
    run: usize,
    sink: impl FnMut(Step<'a>) -> Result<()>,
) -> Result<()> {
    let mut parser = Parser {
        lexer: match functions {
            Some(_) => Lexer::with_primes(text, part, true)?,
            None => Lexer::new(text, part)?,
        },
        functions,
        run,
        calls: Vec::new(),
        limits,
        pending: Vec::new(),
        sum: Sum::until(Closer::End),
        place: Place::default(),
        sink,
    };
    loop {
        parser.atom()?;
        if parser.after_atom()? == Next::Done {
            return Ok(());
        }
    }
}

#[derive(PartialEq)]
enum Next {
    Atom,
    Done,
}

impl<'a, F: FnMut(Step<'a>) -> Result<()>> Parser<'a, '_, F> {
    fn emit(&mut self, operation: Operation<'a>, at: usize) -> Result<()> {
        (self.sink)(Step {
            operation,
            place: self.place,
            at,
        })
    }

    fn push(&mut self, pending: Pending) -> Result<()> {
        self.pending.push(pending);
        self.limits.check_depth(self.pending.len())
    }

    fn open(&mut self, closer: Closer) -> Result<()> {
        self.sum.is_numeric = false;
        let outer = std::mem::replace(&mut self.sum, Sum::until(closer));
        self.push(Pending::Bracket { outer })
    }

    /// Reads signs and opening brackets, up to and including a numeral or a variable.
    fn atom(&mut self) -> Result<()> {
        loop {
            let token = self.lexer.advance()?;
            match token.kind {
                Kind::Sign(b'+') => {}
                Kind::Sign(b'-') => self.push(Pending::Negate)?,
                Kind::Sign(b'(') => self.open(Closer::Sign(b')'))?,
                Kind::Sign(b'{') => self.open(Closer::Sign(b'}'))?,
                Kind::Number(numeral) => return self.emit(Operation::Number(numeral), token.start),
                Kind::Name(name) => {
                    let is_free = || self.functions.is_some_and(|is_function| is_function("^"));
                    if self.place.in_modulus {
                        let reason = "a modulus must be an integer; in PARI, apply lift() first";
                        return Err(self.lexer.fault(token, reason));
                    } else if self.place.in_exponent && !is_free() {
                        let reason = format!("an exponent must be a number, not {}", quote(name));
                        return Err(self.lexer.fault_of(ParseCause::Exponent, token, reason));
                    }
                    if self.lexer.peek().kind == Kind::Sign(b'(')
                        && self.functions.is_some_and(|is_function| is_function(name))
                    {
                        self.calls.push((name, token.start));
                        self.lexer.advance()?;
                        self.open(Closer::Call)?;
                        continue;
                    }
                    if name != "Mod" || self.lexer.peek().kind != Kind::Sign(b'(') {
                        names::check_variable(&self.lexer, token, name)?;
                        self.sum.is_numeric = false;
                        return self.emit(Operation::Variable(name), token.start);
                    }
                    self.lexer.advance()?;
                    self.open(Closer::Residue)?;
                }
                _ => return Err(self.lexer.expected("a number, a variable or '('", token)),
            }
        }
    }

    /// Reads powers, closing brackets and an operator, up to where the next atom begins.
    fn after_atom(&mut self) -> Result<Next> {
        loop {
            if self.power()? {
                return Ok(Next::Atom);
            }
            let was_divisor = self.end_factor()?;
            let token = self.lexer.peek();
            if let Kind::Number(_) | Kind::Name(_) | Kind::Sign(b'(' | b'{') = token.kind {
                return self.check_juxtaposition(was_divisor).map(|()| Next::Atom);
            }
            self.lexer.advance()?;
            if let Kind::Sign(sign @ (b'*' | b'/')) = token.kind {
                self.sum.dividing = (sign == b'/').then_some(token.start);
                return Ok(Next::Atom);
            }
            self.end_term(token)?;
            match (token.kind, self.sum.closer) {
                (Kind::Sign(sign @ (b'+' | b'-')), _) => {
                    self.sum.is_subtracting = sign == b'-';
                    return Ok(Next::Atom);
                }
                (Kind::Sign(b','), Closer::Residue) => {
                    let at = self.lexer.peek().start;
                    self.sum = Sum::until(Closer::Modulus { at });
                    self.place.in_modulus = true;
                    return Ok(Next::Atom);
                }
                (Kind::Sign(b')'), Closer::Modulus { at }) => {
                    self.emit(Operation::Modulus, at)?;
                    self.place.in_modulus = false;
                }
                (Kind::Sign(b')'), Closer::Call) => {
                    if let Some((name, at)) = self.calls.pop() {
                        self.emit(Operation::Call(name), at)?;
                    }
                }
                (Kind::Sign(sign), Closer::Sign(closer)) if sign == closer => {}
                (Kind::End, Closer::End) => return Ok(Next::Done),
                (_, closer) => {
                    let what = match closer {
                        Closer::End => "an operator",
                        Closer::Sign(b'}') => "an operator or '}'",
                        Closer::Residue => "',' and the modulus",
                        _ => "an operator or ')'",
                    };
                    return Err(self.lexer.expected(what, token));
                }
            }
            if let Some(Pending::Bracket { outer }) = self.pending.pop() {
                self.sum = outer;
            }
        }
    }

    /// Reads the power of an atom, if it has one. Returns whether an exponent is still to come.
    fn power(&mut self) -> Result<bool> {
        let token = self.lexer.peek();
        let at = token.start;
        match token.kind {
            Kind::Superscript(exponent) => {
                self.lexer.advance()?;
                self.emit(Operation::PowerBy(exponent), at)?;
                Ok(false)
            }
            Kind::Sign(b'^') => {
                self.lexer.advance()?;
                let (outer, first) = (self.place, self.lexer.peek());
                let plain = match first.kind {
                    Kind::Number(Numeral::Word(word)) => {
                        self.lexer.advance().map(|_| Some(word))?
                    }
                    _ => None,
                };
                let is_tower = matches!(
                    self.lexer.peek().kind,
                    Kind::Sign(b'^') | Kind::Superscript(_)
                );
                if let (Some(exponent), false) = (plain, is_tower) {
                    return self.emit(Operation::PowerBy(exponent), at).map(|()| false);
                }
                self.push(Pending::Power { at, outer })?;
                self.place.in_exponent = true;
                if plain.is_some() {
                    self.lexer.rewind(first);
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Applies the signs and powers that waited for this factor. Returns whether it is a divisor.
    fn end_factor(&mut self) -> Result<bool> {
        loop {
            match self.pending.last() {
                Some(Pending::Negate) => self.emit(Operation::Negate, self.lexer.peek().start)?,
                Some(&Pending::Power { at, outer }) => {
                    self.place = outer;
                    self.emit(Operation::Power, at)?;
                }
                _ => break,
            }
            self.pending.pop();
        }
        self.sum.factors += 1;
        match self.sum.dividing.take() {
            Some(at) => self.emit(Operation::Invert, at).map(|()| true),
            None => Ok(false),
        }
    }

    fn end_term(&mut self, next: Token) -> Result<()> {
        if self.sum.factors > 1 {
            self.emit(Operation::Product(self.sum.factors), next.start)?;
        }
        if self.sum.is_subtracting {
            self.emit(Operation::Negate, next.start)?;
        }
        // There is a value for each binary digit 1 in the number of runs, and one for a short run.
        let (before, terms) = (self.sum.terms, self.sum.terms + 1);
        let values = |terms: usize| {
            (terms & !(self.run - 1)).count_ones() + u32::from(terms & (self.run - 1) != 0)
        };
        let left = match next.kind {
            Kind::Sign(b'+' | b'-') => values(terms),
            _ => 1,
        };
        for _ in left..values(before) + 1 {
            self.emit(Operation::Add, next.start)?;
        }
        self.sum = Sum::until(self.sum.closer);
        self.sum.terms = terms;
        Ok(())
    }

    /// Allows a product without `*` only where it has one reading.
    fn check_juxtaposition(&self, after_divisor: bool) -> Result<()> {
        let (token, gap) = (self.lexer.peek(), self.lexer.gap());
        // People mean (1/2)x by `1/2x`, and Mathematica writes `1/2 (1 + x)`.
        let is_coefficient =
            self.sum.is_numeric && (matches!(token.kind, Kind::Name(_)) || !gap.is_empty());
        if matches!(token.kind, Kind::Number(_)) {
            Err(self.lexer.expected("an operator such as * or ^", token))
        } else if gap.contains('\n') && !gap.contains('\\') {
            let what = "an operator between this line and the last";
            Err(self.lexer.expected(what, token))
        } else if after_divisor && !is_coefficient {
            let reason = "this may or may not belong to the divisor; write * or add brackets";
            Err(self.lexer.fault(token, reason))
        } else {
            Ok(())
        }
    }
}
