//! The titles and headers above the data. A line that may be damaged data is never taken for one.

use super::cells::{Span, split, trim};
use super::decode::fault;
use super::lexer::{continues_name, starts_name};
use super::numeral::is_number;
use crate::error::Result;

/// Words that stand for an entry, or before one.
const IN_DATA: [&str; 10] = [
    "na", "n/a", "nan", "inf", "null", "none", "true", "false", "about", "approx",
];

/// The span without the lines of words above the data.
pub(super) fn skip_titles(text: &str, span: Span) -> Span {
    let (mut body, mut rest) = (span.clone(), span);
    while let Some((line, below)) = text[rest.clone()].split_once('\n') {
        rest = trim(text, rest.start + line.len()..rest.end);
        if is_title(line, below) {
            body = rest.clone();
        } else if !line.trim_matches([',', ';', '"', ' ']).is_empty() {
            break;
        }
    }
    body
}

/// Refuses a title that may be a row of entries, because its only word is a generator's name.
pub(super) fn check_titles(text: &str, span: Span, generator: &str) -> Result<()> {
    let titles = span.start..skip_titles(text, span).start;
    for line in split(text, titles, |byte| byte == b'\n') {
        let words = text[line.clone()].split(|c| !continues_name(c));
        let mut names = (words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())))
            .filter(|name| !name.is_empty());
        if names.next() == Some(generator) && names.all(|name| name == generator) {
            let reason =
                "this line may be a title or a row of entries; put the entries in brackets";
            return Err(fault(text, line.start, reason));
        }
    }
    Ok(())
}

/// Refuses a last column that is empty, though the header names it. Titles begin at offset `top`.
pub(super) fn check_header(text: &str, top: usize, body: Span) -> Result<()> {
    let header = text[top..body.start].trim_end().rsplit('\n').next();
    let row = text[body.clone()].split('\n').next().unwrap_or_default();
    let Some(separator) = [';', ',', '\t'].into_iter().find(|&c| row.contains(c)) else {
        return Ok(());
    };
    let filled = |line: &str| {
        let filled = line.trim_end_matches([separator, '"', ' ']);
        filled.split(separator).count()
    };
    let is_padded = |names: usize| filled(row) < names && names == row.split(separator).count();
    match header.map(filled).is_some_and(is_padded) {
        true => {
            let reason = "this cell is empty, though the header names its column";
            Err(fault(text, body.start + row.len(), reason))
        }
        false => Ok(()),
    }
}

/// An expression without the lines of words above it that cannot be a part of it.
pub(super) fn skip_heading(text: &str, mut span: Span) -> Span {
    const MOST_LINES: usize = 16;
    for _ in 0..MOST_LINES {
        let Some((line, below)) = text[span.clone()].split_once('\n') else {
            break;
        };
        let (line, below) = (line.trim_end(), below.trim_start());
        let mut words = line.split(|c| !starts_name(c)).filter(|w| !w.is_empty());
        // No product of two variables has a colon, or three names.
        let is_prose = line.ends_with(':') || (words.clone().count() > 2 && !line.contains('-'));
        let is_joined =
            line.ends_with(['-', '/', '(', '\\']) || below.starts_with(['+', '-', '*', '/', '^']);
        let word = words.find(|word| word.chars().count() > 2);
        if word.is_none_or(|word| below.contains(word))
            || !is_title(line, below)
            || (is_joined && !is_prose)
        {
            break;
        }
        span.start = span.end - below.len();
    }
    span
}

fn is_in_data(word: &str) -> bool {
    IN_DATA.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether a line is surely not data, not even a damaged or missing entry.
fn is_title(line: &str, below: &str) -> bool {
    let is_data = |cell: &str| is_number(cell.trim().trim_matches('"'));
    let bare = line.trim_matches(['"', ',', ';', ' ', '\t']);
    let is_rule = bare.len() >= 3 && bare.bytes().all(|byte| matches!(byte, b'-' | b'=' | b'_'));
    // Excel takes a first line such as `sep=;` to name the separator.
    if is_rule || line.starts_with("% ") || (line.len() == 5 && line.starts_with("sep=")) {
        return true;
    } else if line.contains(['{', '+', '*', '^']) || line.contains("Mod(") || line.contains("([") {
        return false;
    }
    let numbers = line.split_whitespace().map(is_data);
    let has_entries = line.split([',', ';', '\t']).any(is_data)
        || (numbers.clone().zip(numbers.clone().skip(1))).any(|(a, b)| a && b);
    let touches_data = below.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_plain = || {
        let is_missing = |word: &str| word.is_empty() || is_in_data(word);
        let may_be_data = line.contains(['=', '['])
            || bare.split(['"', ',', ';', ' ', '\t']).all(is_missing)
            || touches_data && numbers.clone().next_back() == Some(true)
            || is_date(bare);
        bare.starts_with(starts_name) && !may_be_data
    };
    !has_entries && (is_plain() || is_prose(bare))
}

/// Spreadsheets make `Jan-02` of 1/2.
fn is_date(cell: &str) -> bool {
    (cell.split_once('-')).is_some_and(|(month, day)| month.len() == 3 && is_number(day))
}

/// Whether words such as `Table 1`, `2x2 matrix` or `a [m], b [m]` outweigh the rest of a line.
fn is_prose(line: &str) -> bool {
    let is_word = |word: &str| {
        let word = word.trim_end_matches(':');
        word.chars().count() > 3 && word.chars().all(starts_name) && !is_in_data(word)
    };
    let is_label = |cell: &str| {
        let cell = cell.trim_start_matches(['"', ' ']);
        cell.starts_with(starts_name) && !cell.split(['"', ' ']).any(is_in_data)
    };
    let (mut cells, mut words) = (line.split([',', ';', '\t']), line.split_whitespace());
    let first = words.next().unwrap_or_default();
    let is_sentence = match is_word(first) {
        true => first.starts_with(char::is_uppercase) || words.any(is_word),
        false => first.starts_with(continues_name) && !is_number(first) && words.any(is_word),
    };
    line.matches('[').count() == line.matches(']').count()
        && (is_sentence || (cells.clone().nth(1).is_some() && cells.all(is_label)))
}
