//! The part of TOML that a profile needs: comments, tables, bare or dotted keys, integers, and
//! strings on one line.

use crate::error::{Error, Result};

/// A line and a column, from 1.
#[derive(Clone, Copy)]
pub(super) struct Place(pub(super) usize, pub(super) usize);

impl Place {
    pub(super) fn error(self, reason: impl Into<Box<str>>) -> Error {
        let (Self(line, column), reason) = (self, reason.into());
        Error::Parse {
            cause: crate::error::ParseCause::Malformed,
            line,
            column,
            reason,
        }
    }
}

pub(super) enum Value {
    /// One that is too long saturates.
    Integer(i128),
    Text(String),
}

pub(super) struct Pair {
    /// With its table's name, as in `product.overhang`.
    pub(super) key: String,
    pub(super) value: Value,
    /// Where the value begins.
    pub(super) place: Place,
}

/// The pairs in order. Each fault is met in its turn, so that a version can be read before the
/// syntax that it brings.
pub(super) fn pairs(text: &str) -> impl Iterator<Item = Result<Pair>> {
    let (text, mut table) = (text.trim_start_matches('\u{feff}'), String::new());
    (1..).zip(text.lines()).filter_map(move |(number, whole)| {
        let rest = whole;
        let mut line = Line {
            number,
            whole,
            rest,
        };
        line.read(&mut table).transpose()
    })
}

struct Line<'a> {
    number: usize,
    whole: &'a str,
    rest: &'a str,
}

impl<'a> Line<'a> {
    fn read(&mut self, table: &mut String) -> Result<Option<Pair>> {
        let mut pair = None;
        if self.eat('[') {
            *table = self.key()? + ".";
            self.expect(']')?;
        } else if !self.is_over() {
            let key = table.clone() + &self.key()?;
            self.expect('=')?;
            let (place, value) = (self.place(), self.value(&key)?);
            pair = Some(Pair { key, value, place });
        }
        match self.is_over() {
            true => Ok(pair),
            false => Err(self.place().error("expected the end of the line")),
        }
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r']);
    }

    /// Where the next word begins.
    fn place(&mut self) -> Place {
        self.skip_spaces();
        let before = &self.whole[..self.whole.len() - self.rest.len()];
        Place(self.number, before.chars().count() + 1)
    }

    fn is_over(&mut self) -> bool {
        self.skip_spaces();
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip_spaces();
        let rest = self.rest.strip_prefix(mark);
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        match self.eat(mark) {
            true => Ok(()),
            false => Err(self.place().error(format!("expected '{mark}'"))),
        }
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.skip_spaces();
        let (word, len) = (self.rest, self.rest.find(|c| !belongs(c)));
        self.rest = &word[len.unwrap_or(word.len())..];
        &word[..word.len() - self.rest.len()]
    }

    fn key(&mut self) -> Result<String> {
        const LONGEST: usize = 100;
        let place = self.place();
        match self.take(|c| c.is_ascii_alphanumeric() || "_-.".contains(c)) {
            "" => Err(place.error("expected a name, as in 'name = 64' or '[section]'")),
            key if key.len() > LONGEST => Err(place.error("this name is too long")),
            key => Ok(key.into()),
        }
    }

    fn value(&mut self, key: &str) -> Result<Value> {
        let place = self.place();
        if let Some(quote) = ['"', '\''].into_iter().find(|&quote| self.eat(quote)) {
            let text = self.text(quote).map_err(|reason| place.error(reason));
            return text.map(Value::Text);
        }
        let word = self.take(|c| !" \t\r#".contains(c));
        let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
        let (digits, base) = digits.strip_prefix("0x").map_or((digits, 10), |d| (d, 16));
        let digits = digits.replace('_', "");
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(base)) {
            return Err(place.error(format!("{key} needs a whole number, or text in quotes")));
        }
        let size = i128::from_str_radix(&digits, base).unwrap_or(i128::MAX);
        let sign = if word.starts_with('-') { -1 } else { 1 };
        Ok(Value::Integer(sign * size))
    }

    /// What follows an opening quote.
    fn text(&mut self, quote: char) -> std::result::Result<String, &'static str> {
        let (mut text, mut chars) = (String::new(), self.rest.chars());
        loop {
            text.push(match chars.next().ok_or("the closing quote is missing")? {
                c if c == quote => break,
                '\\' if quote == '"' => (chars.next().filter(|c| "\\\"".contains(*c)))
                    .ok_or("only a quote or a backslash may follow a backslash")?,
                c if c.is_control() && c != '\t' => {
                    return Err("this text has a control character");
                }
                c => c,
            });
        }
        self.rest = chars.as_str();
        Ok(text)
    }
}
