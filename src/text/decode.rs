//! From the bytes of a file as people save it to clean text, and from offsets to positions.

use crate::error::{Error, Result};

/// The text with `\n` for every line end, and ASCII for pasted signs. Comments and Markdown's
/// fences are dropped, and every other character keeps its line and column.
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
    for (at, c) in text.char_indices() {
        match c {
            '\n' if after_return => {}
            '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => {
                in_comment = false;
                out.push('\n');
            }
            _ if in_comment => {}
            '#' if is_spreadsheet_error(&text[at + 1..]) => {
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
            '−' | '–' | '‐' | '‑' | '－' => out.push('-'),
            '·' | '⋅' | '×' | '∗' | '∙' => out.push('*'),
            '“' | '”' => out.push('"'),
            '\u{feff}' | '\u{200b}' => out.push('\u{a0}'),
            _ => out.push(c),
        }
        after_return = c == '\r';
    }
    Ok(out)
}

/// Whether this follows the `#` of a cell such as `#DIV/0!`, which must not pass for a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    let code = text.trim_start_matches(|c| matches!(c, 'A'..='Z' | '/' | '0'));
    text.starts_with("N/A") || (code.len() + 3 <= text.len() && code.starts_with(['!', '?']))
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
    let before = &text[..at];
    let line_start = before.rfind('\n').map_or(0, |i| i + 1);
    Error::Parse {
        line: before.matches('\n').count() + 1,
        column: before[line_start..].chars().count() + 1,
        reason: reason.into(),
    }
}

/// A piece of the input, short enough for a message.
pub(crate) fn quote(piece: &str) -> String {
    match piece.char_indices().nth(30) {
        Some((end, _)) => format!("'{}...'", &piece[..end]),
        None => format!("'{piece}'"),
    }
}
