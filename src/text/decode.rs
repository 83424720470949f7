//! From the bytes of a file as people save it to clean text, and from offsets to positions.

use crate::error::{Error, ParseCause, Result};

/// The text with `\n` for every line end, and ASCII for pasted signs. Comments, Markdown's
/// fences and a terminal's colours are dropped, and every other character keeps its line and column.
pub(crate) fn clean(bytes: Vec<u8>) -> Result<String> {
    let text = decode(bytes)?;
    let is_plain =
        |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t') & !matches!(byte, b'#' | b'`');
    if text.bytes().all(is_plain) {
        return Ok(text);
    }
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let mut out = String::with_capacity(text.len());
    let (mut in_comment, mut after_return) = (false, false);
    let mut characters = text.char_indices();
    while let Some((at, c)) = characters.next() {
        match c {
            '\x1b' if colour_length(&text[at + 1..]) > 0 => {
                characters.nth(colour_length(&text[at + 1..]) - 1);
                continue;
            }
            '\n' if after_return => {}
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                in_comment = false;
                out.push('\n');
            }
            _ if in_comment => {}
            '#' if is_spreadsheet_error(&text[at + 1..]) && !is_market_comment(&out) => {
                return Err(fault(
                    &out,
                    out.len(),
                    "a spreadsheet's error stands for this value",
                ));
            }
            '#' => in_comment = true,
            '`' if text[at..].starts_with("```") && (at == 0 || out.ends_with('\n')) => {
                in_comment = true;
            }
            '−' | '–' | '—' | '‒' | '‐' | '‑' | '－' => out.push('-'),
            '·' | '⋅' | '×' | '∗' | '∙' => out.push('*'),
            '′' | '‘' | '’' => out.push('\''),
            '″' => out.push_str("''"),
            '“' | '”' => out.push('"'),
            '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}' | '\u{3000}'
                if !may_mark_thousands(&out, &text[at + c.len_utf8()..]) =>
            {
                out.push(' ');
            }
            '\u{feff}' | '\u{200b}' => out.push('\u{a0}'),
            _ => out.push(c),
        }
        after_return = c == '\r';
    }
    Ok(out)
}

/// The length of the `[0;35m` that follows an escape character; 0 if none does.
fn colour_length(text: &str) -> usize {
    let rest = (text.strip_prefix('['))
        .map(|codes| codes.trim_start_matches(|c| matches!(c, '0'..='9' | ';')))
        .and_then(|end| end.strip_prefix(['m', 'K']));
    rest.map_or(0, |rest| text.len() - rest.len())
}

fn may_mark_thousands(before: &str, after: &str) -> bool {
    before.ends_with(|c: char| c.is_ascii_digit())
        && after.bytes().take(4).take_while(u8::is_ascii_digit).count() == 3
}

/// Whether this follows the `#` of a cell such as `#DIV/0!`, which must not pass for a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    let code = text.trim_start_matches(|c| matches!(c, 'A'..='Z' | '/' | '0'));
    let after = (text.strip_prefix("N/A")).or_else(|| {
        code.strip_prefix(['!', '?'])
            .filter(|_| code.len() + 3 <= text.len())
    });
    let has_words = |rest: &str| {
        rest.strip_prefix(' ')
            .is_some_and(|r| r.starts_with(char::is_alphabetic))
    };
    after.is_some_and(|rest| !has_words(rest))
}

/// Whether the last line begins as Matrix Market's comments do.
fn is_market_comment(text: &str) -> bool {
    text.rsplit('\n')
        .next()
        .is_some_and(|line| line.starts_with('%'))
}

/// Bytes that are not valid become U+FFFD, which is an error outside comments and titles.
fn decode(bytes: Vec<u8>) -> Result<String> {
    // Without a mark, the zero bytes of the first character tell the encoding.
    let (width, is_little_endian) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => (4, true),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => (4, false),
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => (2, true),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => (2, false),
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => {
            let reason = "this is a compressed file or a workbook; save it as text";
            return Err(fault("", 0, reason));
        }
        _ => {
            return Ok(String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()));
        }
    };
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| match is_little_endian {
            true => unit.iter().rev().fold(0, append),
            false => unit.iter().fold(0, append),
        });
    let or_invalid = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
    let text: String = if width == 2 {
        (char::decode_utf16(units.map(|unit| unit as u16)).map(|c| or_invalid(c.ok()))).collect()
    } else {
        units.map(char::from_u32).map(or_invalid).collect()
    };
    if !bytes.len().is_multiple_of(width) {
        let text = text.trim_start_matches('\u{feff}');
        let reason = "the text ends in the middle of a character";
        return Err(fault(text, text.len(), reason));
    }
    Ok(text)
}

/// The error for a fault at a byte offset.
#[cold]
pub(crate) fn fault(text: &str, at: usize, reason: impl Into<Box<str>>) -> Error {
    fault_of(ParseCause::Malformed, text, at, reason)
}

/// The same, with another cause.
#[cold]
pub(super) fn fault_of(
    cause: ParseCause,
    text: &str,
    at: usize,
    reason: impl Into<Box<str>>,
) -> Error {
    let before = &text[..at];
    let line_start = before.rfind('\n').map_or(0, |i| i + 1);
    Error::Parse {
        line: before.matches('\n').count() + 1,
        column: before[line_start..].chars().count() + 1,
        reason: reason.into(),
        cause,
    }
}

/// A piece of the input, short enough for a message.
pub(crate) fn quote(piece: &str) -> String {
    let shown: String = (piece
        .chars()
        .take_while(|&c| c == '\t' || !c.is_control())
        .take(30))
    .collect();
    format!("'{shown}{}'", if shown == piece { "" } else { "..." })
}
