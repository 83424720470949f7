//! Matrices without brackets: FLINT's on one line, and rows as spreadsheets save them.
//!
//! Wherever two layouts fit and would give different matrices, the text is refused.

use super::grid::{Grid, Places};
use crate::error::Result;
use crate::limits::Limits;
use crate::text::cells::{self, Span, is_entry, lines, punctuation, split, trim, unquote, words};
use crate::text::decode::fault;
use crate::text::layout::{self, Style, flint_header};
use crate::text::titles;

/// Whether the text is FLINT's matrix, or has lines below a first line of several entries.
pub(super) fn has_rows(text: &str, body: Span) -> bool {
    let first = lines(text, body.clone()).find(|line| !is_blank(&text[line.clone()]));
    let Some(first) = first else { return false };
    let start: Vec<_> = words(text, first.clone()).take(3).collect();
    if first.end == body.end {
        let is_flint = flint_header(text, &start) == Some(2);
        return match shape(text, &start) {
            Some([_, 0]) if start.len() == 2 => ends_in_gap(text, &body),
            // A polynomial has a modulus from 2 up, and as many entries as its first number says.
            Some([rows, columns]) if is_flint => {
                columns < 2 || rows.checked_mul(columns) == Some(words(text, body).count() - 2)
            }
            _ => false,
        };
    }
    let is_row = |line: Span| {
        words(text, line.clone()).nth(1).is_some()
            && words(text, line).all(|word| is_entry(&text[word]))
    };
    // The first row of a spreadsheet may be the damaged one.
    let has_entries = punctuation(text, first.clone()).is_some()
        || is_row(first.clone())
        || (text[first].contains('\t') && lines(text, body.clone()).last().is_some_and(is_row));
    let is_polynomial = || {
        let list = layout::list(text, body.clone());
        matches!(list, Ok(Some(list)) if list.style != Style::Bare)
    };
    has_entries && !(flint_header(text, &start).is_some() && is_polynomial())
}

/// Whether a semicolon ends a first row whose spaces split entries, and cannot mark thousands.
pub(super) fn has_spaced_rows(body: &str) -> bool {
    let line = body.lines().next().unwrap_or_default();
    line.split_once(';').is_some_and(|(row, _)| {
        let mut entries = row
            .split_whitespace()
            .map(|word| word.trim_end_matches(','));
        entries.clone().skip(1).any(|word| !cells::is_group(word)) && entries.all(is_entry)
    })
}

/// The first two cells, if they can be the numbers of rows and columns.
fn shape(text: &str, cells: &[Span]) -> Option<[usize; 2]> {
    let size = |k: usize| text[cells.get(k)?.clone()].parse().ok();
    Some([size(0)?, size(1)?])
}

/// FLINT prints its two spaces even if no entry follows.
fn ends_in_gap(text: &str, body: &Span) -> bool {
    text[body.end..].starts_with("  ")
}

/// Spreadsheets save an empty row as its separators.
fn is_blank(line: &str) -> bool {
    line.chars()
        .all(|c| matches!(c, ',' | ';' | '"') || c.is_whitespace())
}

/// Reads `body`, whose titles begin at offset `top`.
pub(super) fn grid(text: &str, top: usize, body: Span, limits: &Limits) -> Result<Grid> {
    titles::check_header(text, top, body.clone())?;
    // A tab before the first cell stands for an empty one.
    let is_indent = |c: char| c.is_whitespace() && c != '\n';
    let start = text[..body.start].trim_end_matches(is_indent).len();
    let mut rows = lines(text, start..body.end).filter(|line| !is_blank(&text[line.clone()]));
    let Some(first) = rows.next() else {
        return Err(fault(
            text,
            body.start,
            "expected a matrix, found no entries",
        ));
    };
    let Some(second) = rows.next() else {
        return one_line(text, trim(text, first), limits);
    };
    let separator = match punctuation(text, first.clone()) {
        // Where semicolons split cells, commas mark decimals.
        Some(_) if text[first.clone()].contains(';') => Some(b';'),
        Some(at) => Some(text.as_bytes()[at]),
        None => text[first.clone()].trim().contains('\t').then_some(b'\t'),
    };
    let rows = [first.clone(), second].into_iter().chain(rows);
    let grid = match separator {
        Some(separator) => separated(text, rows, separator)?,
        None => spaced(text, rows)?,
    };
    if let Some(at) = (grid.columns == 1)
        .then(|| empty_cell(text, &grid))
        .flatten()
    {
        return Err(fault(text, at, "this cell is empty"));
    }
    if let Some(len) = text[top.min(first.start)..first.start].rfind('\n') {
        check_labels(text, top..top + len, separator, &grid)?;
    }
    (grid.cells.iter()).try_for_each(|cell| cells::check_date(text, cell))?;
    Ok(grid.or_vector())
}

fn one_line(text: &str, line: Span, limits: &Limits) -> Result<Grid> {
    let refuse = |reason: &str| Err(fault(text, line.start, reason));
    let inner = layout::bracketed(text, line.clone())?.unwrap_or(line.clone());
    let is_spaced = punctuation(text, inner.clone()).is_none();
    if is_spaced && !words(text, inner.clone()).all(|word| is_entry(&text[word])) {
        return Ok(Grid::new([1, 1], vec![line], Places::ByRows).or_vector());
    }
    let mut cells = cells::row(text, inner)?;
    let header = flint_header(text, &cells).filter(|_| is_spaced);
    if let Some([rows, columns]) = shape(text, &cells).filter(|_| is_spaced) {
        let found = cells.len() - 2;
        let fits = rows.checked_mul(columns) == Some(found);
        if fits && (header == Some(2) || (found == 0 && ends_in_gap(text, &line))) {
            cells.drain(..2);
            return Ok(Grid::new([rows, columns], cells, Places::ByRows));
        } else if fits && header.is_none() && &text[cells[0].end..cells[1].start] == " " {
            return refuse(
                "this may be a row, or a shape and its entries; put brackets around a row, \
                 or two spaces after a shape",
            );
        } else if header == Some(2) && rows != found {
            limits.check_entries(rows, columns)?;
            return refuse(&format!(
                "in FLINT's format this shape is {rows} by {columns}, but {found} entries follow"
            ));
        }
    }
    let mut modulus = None;
    if let Some(header) = header {
        let list = layout::flint(text, cells, header)?;
        cells = list.cells;
        modulus = list.style.modulus();
    }
    let grid = Grid::new([1, cells.len()], cells, Places::ByRows);
    Ok(Grid { modulus, ..grid }.or_vector())
}

/// Rows whose cells are split by a comma, a semicolon or a tab.
fn separated(text: &str, rows: impl Iterator<Item = Span>, separator: u8) -> Result<Grid> {
    let (mut grid, mut row) = (Grid::empty(), Vec::new());
    // The columns that are empty in the first row must be so in all.
    let mut is_empty = Vec::new();
    for line in rows {
        row.clear();
        row.extend(split(text, line.clone(), |byte| byte == separator));
        cells::tidy(text, &mut row)?;
        if grid.rows == 0 {
            is_empty.extend(row.iter().map(Span::is_empty));
            // Tabs are doubled to align entries. Other gaps may be zeros, or lost entries.
            let mut inner = row.iter().skip_while(|cell| Span::is_empty(cell));
            if let Some(gap) = inner.find(|cell| Span::is_empty(cell) && separator != b'\t') {
                return Err(fault(text, gap.start, "this cell is empty"));
            }
        }
        for (k, cell) in row.iter().enumerate() {
            match (is_empty.get(k), cell.is_empty()) {
                (Some(false), true) => return Err(fault(text, cell.start, "this cell is empty")),
                (Some(true), false) => {
                    let reason = "the cell of the first row in this column is empty";
                    return Err(fault(text, cell.start, reason));
                }
                _ => {}
            }
        }
        row.retain(|cell| !cell.is_empty());
        grid.push_row(text, line.start, &row)?;
    }
    Ok(grid)
}

/// Rows whose cells are split by white space.
fn spaced(text: &str, rows: impl Iterator<Item = Span>) -> Result<Grid> {
    let (mut grid, mut row, mut has_lengths) = (Grid::empty(), Vec::new(), true);
    for line in rows {
        row.clear();
        row.extend(words(text, line.clone()));
        cells::check_groups(text, &row)?;
        (row.iter()).try_for_each(|cell| cells::check_single(text, cell))?;
        has_lengths = has_lengths
            && flint_header(text, &row)
                .is_some_and(|header| text[row[0].clone()].parse() == Ok(row.len() - header));
        grid.push_row(text, line.start, &row)?;
    }
    let reason = if has_lengths {
        "these may be rows, or FLINT's vectors after their lengths; put brackets around each row"
    } else if grid.rows > 2
        && shape(text, &grid.cells) == Some([grid.rows - 1, 2])
        && grid.columns == 2
    {
        // Two rows are let through: nobody writes a shape above one pair.
        "this line may be a row or the shape; leave a shape out, or split the rows with commas"
    } else {
        return Ok(grid);
    };
    Err(fault(text, grid.cells[0].start, reason))
}

/// In a file of one column, an empty cell is saved as a pair of quotes.
fn empty_cell(text: &str, grid: &Grid) -> Option<usize> {
    let data = grid.cells.first()?.start..grid.cells.last()?.end;
    text[data.clone()].find("\"\"").map(|at| data.start + at)
}

/// Refuses a first column of row numbers, as pandas and R save it: it counts up, and the header
/// on the last line of `titles` has no name for it.
fn check_labels(text: &str, titles: Span, separator: Option<u8>, grid: &Grid) -> Result<()> {
    let header = lines(text, titles).last().unwrap_or_default();
    let is_name = |cell: &Span| !unquote(text, cell.clone()).is_empty();
    let names = match separator {
        Some(separator) => (split(text, header, |byte| byte == separator).filter(is_name)).count(),
        None => words(text, header).count(),
    };
    let first_column = grid.cells.iter().step_by(grid.columns.max(1));
    let counts_from = |first: usize| {
        (first_column.clone().zip(first..)).all(|(cell, k)| text[cell.clone()].parse() == Ok(k))
    };
    if names > 0 && names + 1 == grid.columns && (counts_from(0) || counts_from(1)) {
        let reason = "the first column may number the rows, since the header has no name for it; \
                      leave out the column or the header";
        return Err(fault(text, grid.cells[0].start, reason));
    }
    Ok(())
}
