//! Unsigned integers as written: decimal, hexadecimal, and `3.0` where no digit can be lost.

use num_bigint::BigInt;

use super::decode::quote;
use crate::error::{Error, Result};
use crate::ring::{Integers, Ring};

/// An unsigned integer whose conversion, if it is long, is still to come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Numeral<'a> {
    Word(u64),
    /// Digits, perhaps with continued lines among them.
    Decimal(&'a str),
    Hexadecimal(&'a str),
}

fn run(bytes: &[u8], from: usize, belongs: impl Fn(&u8) -> bool) -> usize {
    from + bytes[from..].iter().take_while(|b| belongs(b)).count()
}

/// The length of the line continuation that `text` begins with, indentation included.
pub(super) fn continuation(text: &[u8]) -> Option<usize> {
    let is_blank = |b: &u8| matches!(b, b' ' | b'\t');
    let end = (text.first() == Some(&b'\\')).then(|| run(text, 1, is_blank))?;
    (text.get(end) == Some(&b'\n')).then(|| run(text, end + 1, is_blank))
}

/// The length of what has the shape of a numeral at the start of `text`; 0 if nothing has.
pub(super) fn length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    if matches!(bytes, [b'0', b'x' | b'X', first, ..] if first.is_ascii_hexdigit()) {
        return run(bytes, 2, u8::is_ascii_hexdigit);
    }
    let mut end = run(bytes, 0, u8::is_ascii_digit);
    while let Some(gap) = continuation(&bytes[end..]).filter(|gap| end > 0 && is_digit(end + gap)) {
        end = run(bytes, end + gap, u8::is_ascii_digit);
    }
    if bytes.get(end) == Some(&b'.') && (end > 0 || is_digit(1)) {
        end = run(bytes, end + 1, u8::is_ascii_digit);
    }
    if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) {
        let digits = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if is_digit(digits) {
            end = run(bytes, digits, u8::is_ascii_digit);
        }
    }
    end
}

/// Whether all of `text` has the shape of a number: a sign, a numeral, and perhaps a denominator.
pub(super) fn is_number(text: &str) -> bool {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    match unsigned.split_at(length(unsigned)) {
        ("", _) => false,
        (_, "") => true,
        (_, rest) => {
            (rest.strip_prefix('/')).is_some_and(|d| !d.is_empty() && length(d) == d.len())
        }
    }
}

impl<'a> Numeral<'a> {
    /// Reads a text that [`length`] has measured, or says why it is not an exact integer.
    pub(super) fn new(text: &'a str) -> std::result::Result<Self, String> {
        if let Ok(word) = text.parse() {
            Ok(Self::Word(word))
        } else if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Ok(Self::Hexadecimal(digits))
        } else if text.bytes().any(|b| matches!(b, b'.' | b'e' | b'E')) {
            let explain = |reason| format!("{} {reason}", quote(text));
            floating(text).map(Self::Word).map_err(explain)
        } else {
            Ok(Self::Decimal(text))
        }
    }

    /// The value, unless its length shows that it is past the limit.
    pub(crate) fn value(self, z: &Integers) -> Result<BigInt> {
        let check = |digits: &str, millibits: u128| {
            let significant = digits.trim_start_matches('0').len().saturating_sub(1);
            (z.engine().limits()).check_bits(significant as u128 * millibits / 1000)
        };
        let decimal = |digits: &str| check(digits, 3321).and_then(|()| z.parse_decimal(digits));
        match self {
            Self::Word(word) => Ok(word.into()),
            Self::Decimal(text) if text.contains('\\') => {
                decimal(&text.replace(|c: char| !c.is_ascii_digit(), ""))
            }
            Self::Decimal(digits) => decimal(digits),
            Self::Hexadecimal(digits) => {
                check(digits, 4000)?;
                BigInt::parse_bytes(digits.as_bytes(), 16)
                    .ok_or_else(|| Error::invalid("not a hexadecimal number"))
            }
        }
    }
}

/// The integer that floating-point notation shows in full.
fn floating(text: &str) -> std::result::Result<u64, &'static str> {
    const LOST: &str = "may have lost digits in floating point; write the integer in full";
    const FRACTIONAL: &str = "is not an integer, and may be rounded; write a fraction, such as 1/2";
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    // Nobody writes the sum 2e + 00.
    let is_padded = matches!(exponent.as_bytes(), [_, b'0', _]);
    let exponent: i32 = exponent.parse().map_err(|_| LOST)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if mantissa == text {
        if fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0') {
            return Err("is ambiguous: the point may mark decimals or thousands; leave it out");
        }
    } else if !mantissa.contains('.') && !is_padded {
        return Err("is not exact notation; write 2*10^3 for a number, or 2*e + 3 for a sum");
    }
    let digits = [whole, fraction].concat();
    let units = (whole.len() as i64 + i64::from(exponent)).max(0) as usize;
    let (integer, rest) = digits.split_at_checked(units).ok_or(LOST)?;
    if rest.bytes().any(|digit| digit != b'0') {
        return Err(FRACTIONAL);
    }
    match integer.parse() {
        _ if integer.is_empty() => Ok(0),
        // From 2^53 up, a double stands for several integers.
        Ok(value) if value < 1 << f64::MANTISSA_DIGITS => Ok(value),
        _ => Err(LOST),
    }
}
