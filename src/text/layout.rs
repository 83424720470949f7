//! Recognises how a text is laid out, and finds the cells of a list.
//!
//! Wherever two layouts fit and would give different values, the text is refused.

use super::cells::{Span, check_date, is_entry, punctuation, row, split, unquote, words};
use super::decode::{fault, quote};
use super::numeral::{Numeral, is_number};
use super::titles::{check_header, skip_titles};
use super::wrappers::skip_prompt;
use crate::error::Result;

/// The cells of a list, and the convention that it follows.
pub(super) struct List {
    pub(super) style: Style,
    pub(super) cells: Vec<Span>,
    /// That of a b-file.
    pub(super) first_index: Option<i64>,
}

impl List {
    pub(super) fn new(style: Style, cells: Vec<Span>) -> Self {
        Self {
            style,
            cells,
            first_index: None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum Style {
    /// `4  1 -1 0 5`, or `4 7  1 6 0 5` with a modulus.
    Flint {
        modulus: Option<Span>,
    },
    /// `[1 -1 0 5]`, or a list too short to show separators.
    Ntl,
    Bare,
}

impl Style {
    pub(super) fn modulus(self) -> Option<Span> {
        match self {
            Self::Flint { modulus } => modulus,
            _ => None,
        }
    }
}

/// The whole text, without a prompt, a closing `;` and quotes around it.
pub(crate) fn content(text: &str) -> Result<Span> {
    let end = text.trim_end().trim_end_matches(';').len();
    let span = skip_prompt(text, unquote(text, 0..end));
    if span.is_empty() {
        return Err(fault(text, 0, "the text is empty"));
    }
    Ok(span)
}

/// The list that the text holds, or `None` if it can only be one expression.
pub(super) fn list(text: &str, content: Span) -> Result<Option<List>> {
    let body = skip_titles(text, content.clone());
    if let Some(inner) = bracketed(text, body.clone())? {
        let is_spaced = punctuation(text, inner.clone()).is_none();
        let cells = row(text, inner)?;
        let is_ntl = is_spaced && text[body].starts_with('[');
        let style = if is_ntl { Style::Ntl } else { Style::Bare };
        return Ok(Some(List::new(style, cells)));
    }
    if punctuation(text, body.clone()).is_none() {
        let is_entry = |word: &Span| is_entry(&text[word.clone()]);
        if !words(text, body.clone()).all(|word| is_entry(&word)) {
            return Ok(None);
        }
        let cells: Vec<_> = words(text, body.clone()).collect();
        let is_signed = |cell: &Span| text[cell.clone()].starts_with(['+', '-']);
        // Above signed numbers, a "title" may be the first line of a sum.
        if cells.len() < 2 || (body != content && cells.iter().all(is_signed)) {
            return Ok(None);
        }
        if let Some(header) = flint_header(text, &cells) {
            return flint(text, cells, header).map(Some);
        }
    }
    check_header(text, content.start, body.clone())?;
    table(text, body).map(Some)
}

/// The inside of `[...]`, PARI's `[...]~`, `{...}`, or `(...)` with commas.
pub(super) fn bracketed(text: &str, span: Span) -> Result<Option<Span>> {
    let body = &text[span.clone()];
    let body = body.strip_suffix('~').unwrap_or(body);
    let inner = span.start + 1..span.start + body.len().max(2) - 1;
    let closer = match body.as_bytes() {
        [b'[', ..] => ']',
        [b'{', ..] => '}',
        [b'(', rest @ .., b')'] => {
            let step = |depth: usize, byte: &u8| match byte {
                b'(' => Some(depth + 1),
                b')' => depth.checked_sub(1),
                _ => Some(depth),
            };
            let is_one_pair = rest.iter().try_fold(0, step).is_some();
            return Ok((is_one_pair && punctuation(text, inner.clone()).is_some()).then_some(inner));
        }
        _ => return Ok(None),
    };
    if !body.ends_with(closer) {
        let reason = format!("expected '{closer}' at the end of the list");
        return Err(fault(text, span.end, reason));
    }
    match text[inner.clone()].find(['[', ']']) {
        Some(at) => Err(fault(
            text,
            inner.start + at,
            "expected one list, found a matrix",
        )),
        None => Ok(Some(inner)),
    }
}

/// The number of cells before FLINT's two spaces, if these are its only wide gap.
pub(super) fn flint_header(text: &str, cells: &[Span]) -> Option<usize> {
    let gaps = (cells.windows(2)).map(|pair| &text[pair[0].end..pair[1].start]);
    let header = 1 + gaps.clone().take(2).position(|gap| gap == "  ")?;
    let is_regular = |(i, gap): (usize, &str)| {
        i + 1 == header || gap == " " || (i >= header && gap.contains('\n'))
    };
    let is_natural = |cell: &Span| text[cell.clone()].bytes().all(|b| b.is_ascii_digit());
    (gaps.enumerate().all(is_regular) && cells[..header].iter().all(is_natural)).then_some(header)
}

pub(super) fn flint(text: &str, mut cells: Vec<Span>, header: usize) -> Result<List> {
    let (length, found) = (cells[0].clone(), cells.len() - header);
    if text[length.clone()].parse() != Ok(found) {
        let promised = quote(&text[length.clone()]);
        let reason = format!("in FLINT's format this length is {promised}, but {found} follow");
        return Err(fault(text, length.start, reason));
    }
    let modulus = cells.drain(..header).nth(1);
    let style = Style::Flint { modulus };
    Ok(List::new(style, cells))
}

/// The entries of lines without brackets: a row, a column, a wrapped list or a b-file.
fn table(text: &str, span: Span) -> Result<List> {
    let (mut cells, mut widths, mut is_wrapped) = (Vec::new(), Vec::new(), true);
    let (mut last_line, mut empty_cell) = ("", None);
    for line in split(text, span.clone(), |byte| byte == b'\n') {
        let found = row(text, line.clone())?;
        if found.is_empty() && text[line.clone()].contains('"') {
            empty_cell = empty_cell.or(Some(line.start));
        } else if !found.is_empty() {
            if let Some(at) = empty_cell {
                return Err(fault(text, at, "this cell is empty"));
            }
            let continues = last_line.ends_with(',') && !last_line.ends_with(",,");
            is_wrapped &= cells.is_empty() || continues;
            last_line = text[line].trim_end();
            widths.push(found.len());
            cells.extend(found);
        }
    }
    cells.iter().try_for_each(|cell| check_date(text, cell))?;
    let is_uniform = widths.windows(2).all(|pair| pair[0] == pair[1]);
    match widths[..] {
        [] | [_] => {}
        [1, ..] if is_uniform => {}
        // If the last line ends in a comma too, the commas may stand for an empty column.
        _ if is_wrapped && !(is_uniform && last_line.ends_with(',')) => {}
        [2, ..] if is_uniform => return indexed(text, &cells),
        [width, ..] if width > 4 && !is_uniform && punctuation(text, span).is_none() => {}
        _ => {
            let reason = "expected one list, found a table; if it is one list, put it in brackets";
            return Err(fault(text, cells[widths[0]].start, reason));
        }
    }
    Ok(List::new(Style::Bare, cells))
}

/// The second column of a b-file, whose first counts up in ones.
fn indexed(text: &str, cells: &[Span]) -> Result<List> {
    let index = |cell: &Span| {
        let written = &text[cell.clone()];
        let digits = written.strip_prefix('-');
        match is_number(written).then(|| Numeral::new(digits.unwrap_or(written)))? {
            Ok(Numeral::Word(word)) => {
                let size = i64::try_from(word).ok()?;
                Some(if digits.is_some() { -size } else { size })
            }
            _ => None,
        }
    };
    let first_index = index(&cells[0]);
    for (expected, row) in (i128::from(first_index.unwrap_or(0))..).zip(cells.chunks(2)) {
        if index(&row[0]).map(i128::from) != Some(expected) {
            let reason =
                format!("two columns must be indices and terms; expected index {expected}");
            return Err(fault(text, row[0].start, reason));
        }
    }
    let is_one_number = |row: &[Span]| {
        let tail = &text[row[1].clone()];
        &text[row[0].end..row[1].start] == "," && (tail.len() == 3 || tail.parse() == Ok(0))
    };
    if cells.chunks(2).all(is_one_number) {
        let reason = "this comma may mark decimals or thousands; split columns with a space";
        return Err(fault(text, cells[0].end, reason));
    }
    let terms = cells.iter().skip(1).step_by(2).cloned().collect();
    Ok(List {
        first_index,
        ..List::new(Style::Bare, terms)
    })
}

/// The cells of a vector that [`list`] did not take for one: an expression on each line.
pub(super) fn column(text: &str, content: Span) -> Result<List> {
    table(text, skip_titles(text, content))
}
