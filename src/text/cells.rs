//! Splits a text into lines and cells.

use std::ops::Range;

use super::decode::{fault, quote};
use super::lexer::starts_name;
use super::numeral::{continuation, is_number};
use crate::error::Result;

/// A part of the text, by byte offsets.
pub(super) type Span = Range<usize>;

pub(super) fn trim(text: &str, span: Span) -> Span {
    let rest = text[span.clone()].trim_start();
    let start = span.end - rest.len();
    start..start + rest.trim_end().len()
}

/// The span without the white space and the quotes around it.
pub(super) fn unquote(text: &str, span: Span) -> Span {
    if let [b'-' | b'0'..=b'9', .., b'0'..=b'9'] | [b'0'..=b'9'] = text.as_bytes()[span.clone()] {
        return span;
    }
    let span = trim(text, span);
    match &text.as_bytes()[span.clone()] {
        [first @ (b'"' | b'\''), inner @ .., last] if first == last && !inner.contains(first) => {
            trim(text, span.start + 1..span.end - 1)
        }
        _ => span,
    }
}

/// The pieces between the separators that lie outside round brackets and double quotes.
pub(super) fn split(
    text: &str,
    span: Span,
    separates: impl Fn(u8) -> bool,
) -> impl Iterator<Item = Span> {
    let bytes = &text.as_bytes()[..span.end];
    let mut next = Some(span.start);
    std::iter::from_fn(move || {
        let start = next.take()?;
        let (mut at, mut depth, mut is_quoted) = (start, 0usize, false);
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'0'..=b'9' => {}
                b'(' => depth += 1,
                b')' => depth = depth.saturating_sub(1),
                b'"' => is_quoted = !is_quoted,
                b'\\' => at += continuation(&bytes[at..]).map_or(0, |len| len - 1),
                _ if depth == 0 && !is_quoted && separates(byte) => {
                    next = Some(at + 1);
                    break;
                }
                _ => {}
            }
            at += 1;
        }
        Some(start..at)
    })
}

pub(super) fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    (split(text, span, |byte| byte.is_ascii_whitespace()).map(|word| unquote(text, word)))
        .filter(|word| !word.is_empty())
}

fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b',' | b';')
}

/// The offset of the first comma or semicolon that separates cells.
pub(super) fn punctuation(text: &str, span: Span) -> Option<usize> {
    if !text[span.clone()].contains(',') && !text[span.clone()].contains(';') {
        return None;
    }
    let first = split(text, span.clone(), is_punctuation).next()?;
    (first.end < span.end).then_some(first.end)
}

/// Whether a word can stand between spaces as an entry. Others may be parts of one expression.
pub(super) fn is_entry(word: &str) -> bool {
    is_integer(word)
        || is_number(word)
        || (word.starts_with("Mod(") && word.find(')') == Some(word.len() - 1))
}

/// The lines, of which one that ends in a backslash takes in the next, unless it is a comment.
pub(super) fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut next = Some(span.start);
    std::iter::from_fn(move || {
        let start = next.take()?;
        let mut ends = text[start..span.end]
            .match_indices('\n')
            .map(|(at, _)| start + at);
        let end = ends.find(|&end| {
            text[start..].starts_with('%')
                || !text[start..end]
                    .trim_end_matches([' ', '\t'])
                    .ends_with('\\')
        });
        next = end.map(|end| end + 1);
        Some(start..end.unwrap_or(span.end))
    })
}

/// Whether a cell is digits after a minus sign or none, as nearly all are.
pub(super) fn is_integer(cell: &str) -> bool {
    let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
    !digits.is_empty()
        && digits
            .iter()
            .fold(true, |all, byte| all & byte.is_ascii_digit())
}

/// Whether a cell could be a group of thousands.
pub(super) fn is_group(cell: &str) -> bool {
    cell.len() == 3 && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Refuses words such as `1 000`.
pub(super) fn check_groups(text: &str, words: &[Span]) -> Result<()> {
    for pair in words.windows(2) {
        let [before, cell] = [0, 1].map(|k| &text[pair[k].clone()]);
        if cell.starts_with('0') && is_group(cell) && !before.starts_with('0') {
            let reason = "the space before this may mark thousands; leave it out";
            return Err(fault(text, pair[1].start, reason));
        }
    }
    Ok(())
}

/// Whether words are terms with a lone sign between each two, and name something, as `a + 1` does.
fn is_named_sum(text: &str, words: &[Span]) -> bool {
    let written = || words.iter().map(|word| &text[word.clone()]);
    words.len() > 1
        && words.len() % 2 == 1
        && (written().skip(1).step_by(2)).all(|word| matches!(word, "+" | "-"))
        && written().any(|word| !is_entry(word) && word.contains(starts_name))
}

/// The cells of one row, split by commas, or by semicolons, or else by white space.
pub(super) fn row(text: &str, span: Span) -> Result<Vec<Span>> {
    if punctuation(text, span.clone()).is_none() {
        let cells: Vec<_> = words(text, span.clone()).collect();
        if is_named_sum(text, &cells) {
            return Ok(vec![trim(text, span)]);
        }
        return match cells.iter().find(|&cell| !is_entry(&text[cell.clone()])) {
            Some(cell) if cells.len() > 1 => {
                let found = quote(&text[cell.clone()]);
                let reason = format!("expected a number, found {found}; expressions need commas");
                Err(fault(text, cell.start, reason))
            }
            Some(cell) => check_single(text, cell).map(|()| cells),
            None => check_groups(text, &cells).map(|()| cells),
        };
    }
    let mut cells: Vec<_> = split(text, span, is_punctuation).collect();
    tidy(text, &mut cells)?;
    Ok(cells)
}

/// Checks the pieces of a row between its separators, strips them, and drops empty ones at the end.
pub(super) fn tidy(text: &str, cells: &mut Vec<Span>) -> Result<()> {
    while (cells.last()).is_some_and(|last| unquote(text, last.clone()).is_empty()) {
        cells.pop();
    }
    let separator = cells.get(1).map(|cell| text.as_bytes()[cell.start - 1]);
    let is_spaced = |cell: &Span| text[cell.clone()].starts_with(' ');
    let has_spaces = cells.iter().skip(1).any(is_spaced);
    for (i, cell) in cells.iter_mut().enumerate() {
        let before = (i > 0).then(|| text.as_bytes()[cell.start - 1]);
        if i > 0 && before != separator {
            let reason =
                "expected one list, found both commas and semicolons; put a matrix in brackets";
            return Err(fault(text, cell.start - 1, reason));
        }
        let raw = &text[cell.clone()];
        if before == Some(b',') && is_group(raw) && (has_spaces || raw.starts_with('0')) {
            let reason = "this comma may mark thousands; leave it out, or put a space after it";
            return Err(fault(text, cell.start - 1, reason));
        }
        *cell = unquote(text, cell.clone());
        check_single(text, cell)?;
    }
    Ok(())
}

/// Refuses a cell that begins with two numbers, as `1 -2` does, and one such as `"1,5"`.
pub(super) fn check_single(text: &str, cell: &Span) -> Result<()> {
    let written = &text[cell.clone()];
    if is_integer(written) {
        return Ok(());
    }
    if let Some((first, rest)) = written.split_once(char::is_whitespace)
        && is_number(first)
        && rest.split_whitespace().next().is_some_and(is_number)
    {
        let at = cell.end - rest.trim_start().len();
        return Err(fault(text, at, "expected a separator before this number"));
    }
    match written.split_once(',') {
        Some((first, rest))
            if is_number(first) && rest.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            let reason =
                "this comma may mark decimals or thousands; write an integer or a fraction";
            Err(fault(text, cell.start + first.len(), reason))
        }
        _ => Ok(()),
    }
}

/// Spreadsheets turn fractions into dates, which would pass for quotients or differences.
pub(super) fn check_date(text: &str, cell: &Span) -> Result<()> {
    let written = &text[cell.clone()];
    let is_part = |part: &str| (1..=4).contains(&part.len()) && part.parse::<u16>().is_ok();
    let is_date = |mark: char| written.split(mark).count() == 3 && written.split(mark).all(is_part);
    if written.len() <= 10 && !is_integer(written) && (is_date('/') || is_date('-')) {
        let reason = format!("{} may be a date; write the number", quote(written));
        return Err(fault(text, cell.start, reason));
    }
    Ok(())
}
