//! The tokens of infix text.

use std::ops::Range;

use super::decode::{fault, fault_of, quote};
use super::numeral::{self, Numeral};
use crate::error::{Error, ParseCause, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind<'a> {
    Number(Numeral<'a>),
    Name(&'a str),
    Superscript(u64),
    /// One of `+ - * / ^ ( ) { } , ;`, with `^` for `**` too.
    Sign(u8),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind<'a>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// The tokens of a part of a text, with one of look-ahead.
pub(crate) struct Lexer<'a> {
    /// The text from its start, which positions count from, to the end of the part.
    text: &'a str,
    next: Token<'a>,
    last_end: usize,
    /// Whether a name may end in primes.
    has_primes: bool,
}

fn superscript(c: char) -> Option<u64> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|s| s == c).map(|d| d as u64)
}

pub(super) fn continues_name(c: char) -> bool {
    c.is_ascii_digit() || matches!(c, '_' | '₀'..='₉') || starts_name(c)
}

/// Raised letters, as in `xⁿ`, are not part of a name.
pub(crate) fn starts_name(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ₜ')
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, part: Range<usize>) -> Result<Self> {
        Self::with_primes(text, part, false)
    }

    pub(crate) fn with_primes(text: &'a str, part: Range<usize>, has_primes: bool) -> Result<Self> {
        let next = Token {
            kind: Kind::End,
            start: part.start,
            end: part.start,
        };
        let mut lexer = Self {
            text: &text[..part.end],
            next,
            last_end: part.start,
            has_primes,
        };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(crate) fn peek(&self) -> Token<'a> {
        self.next
    }

    pub(crate) fn advance(&mut self) -> Result<Token<'a>> {
        let token = self.next;
        self.last_end = token.end;
        self.next = self.scan(token.end)?;
        Ok(token)
    }

    /// Makes the token just read the next one again.
    pub(crate) fn rewind(&mut self, token: Token<'a>) {
        (self.next, self.last_end) = (token, token.start);
    }

    /// The white space before the next token.
    pub(crate) fn gap(&self) -> &'a str {
        &self.text[self.last_end..self.next.start]
    }

    pub(crate) fn fault(&self, token: Token, reason: impl Into<Box<str>>) -> Error {
        fault(self.text, token.start, reason)
    }

    pub(super) fn fault_of(&self, cause: ParseCause, token: Token, reason: String) -> Error {
        fault_of(cause, self.text, token.start, reason)
    }

    /// The text after the next token.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.next.end..]
    }

    pub(crate) fn expected(&self, what: &str, token: Token) -> Error {
        let found = match token.kind {
            Kind::End => "the end".into(),
            _ => quote(&self.text[token.start..token.end]),
        };
        self.fault(token, format!("expected {what}, found {found}"))
    }

    fn scan(&self, from: usize) -> Result<Token<'a>> {
        let mut rest = self.text[from..].trim_start();
        while let Some(gap) = numeral::continuation(rest.as_bytes()) {
            rest = rest[gap..].trim_start();
        }
        let start = if rest.is_empty() {
            from
        } else {
            self.text.len() - rest.len()
        };
        let (mut kind, mut len) =
            first_token(rest).map_err(|reason| fault(self.text, start, reason))?;
        if let (Kind::Name(_), true) = (kind, self.has_primes && rest[len..].starts_with('\'')) {
            len = rest.len() - rest[len..].trim_start_matches('\'').len();
            kind = Kind::Name(&rest[..len]);
        }
        let end = start + len;
        Ok(Token { kind, start, end })
    }
}

fn first_token(text: &str) -> std::result::Result<(Kind<'_>, usize), String> {
    let span = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let Some(first) = text.chars().next() else {
        return Ok((Kind::End, 0));
    };
    match text.as_bytes() {
        [b'*', b'*', ..] => return Ok((Kind::Sign(b'^'), 2)),
        [sign, ..] if b"+-*/^(){},;".contains(sign) => return Ok((Kind::Sign(*sign), 1)),
        [b'0', b'b' | b'B' | b'o' | b'O', b'0'..=b'9', ..] => {
            return Err("write integers in decimal, or in hexadecimal after 0x".into());
        }
        // Magma's name for a variable that was given none.
        [b'$', b'.', b'1', ..] => return Ok((Kind::Name("x"), 3)),
        _ => {}
    }
    if let len @ 1.. = numeral::length(text) {
        let numeral = Numeral::new(&text[..len])?;
        if matches!(numeral, Numeral::Hexadecimal(_)) && text[len..].starts_with(starts_name) {
            return Err("a letter follows this hexadecimal number; write * between them".into());
        }
        Ok((Kind::Number(numeral), len))
    } else if starts_name(first) {
        let len = span(continues_name);
        Ok((Kind::Name(&text[..len]), len))
    } else if superscript(first).is_some() {
        let len = span(|c| superscript(c).is_some());
        let mut digits = text[..len].chars().filter_map(superscript);
        let value = digits.try_fold(0, |n: u64, digit| n.checked_mul(10)?.checked_add(digit));
        let value = value.ok_or("this superscript is too long; write it after ^")?;
        Ok((Kind::Superscript(value), len))
    } else if first == char::REPLACEMENT_CHARACTER {
        Err("this is not UTF-8 or UTF-16; save the text in one of them".into())
    } else {
        Err(format!("unexpected character {first:?}{}", advice(text)))
    }
}

/// The likely fix for a text that begins with no token.
fn advice(text: &str) -> &'static str {
    match text.chars().next().unwrap_or_default() {
        _ if text.starts_with("..") || text.starts_with('…') => "; write every entry and digit",
        '=' => "; give one expression, with no name before it and no other side",
        '[' | ']' => "; group terms and arguments with round brackets",
        '!' => "; factorials cannot be written here",
        '%' => "; write Mod(a, m) for a residue",
        '÷' | '⁄' | '½' | '⅓' | '¼' | '¾' => "; divide with /",
        '⁻' | 'ⁿ' | 'ˆ' | '↑' => "; write powers with ^",
        '_' | '\'' => "; write digits with nothing between them",
        '"' => "; a quote is not closed",
        '\0' => "; this is not a text file",
        c if c.is_numeric() => "; write digits in ASCII",
        _ => "",
    }
}
