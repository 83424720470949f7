//! Matrices in brackets: PARI's `[1, 2; 3, 4]`, lists of rows, and calls such as `Matrix(...)`.

use super::grid::{Grid, Places};
use crate::error::Result;
use crate::text::cells::{self, Span, split, trim};
use crate::text::decode::fault;
use crate::text::wrappers;

/// The constructors of PARI, SymPy, Sage, Maple, NumPy and python-flint.
const CONSTRUCTORS: [&str; 8] = [
    "Mat",
    "Matrix",
    "ImmutableMatrix",
    "matrix",
    "array",
    "fmpz_mat",
    "fmpq_mat",
    "nmod_mat",
];

pub(super) fn is_call(body: &str) -> bool {
    let is_called = |name: &&str| {
        body.strip_prefix(name)
            .is_some_and(|rest| rest.starts_with('('))
    };
    CONSTRUCTORS.iter().any(is_called)
}

/// Whether a text that begins with a bracket has each row in brackets of its own.
pub(super) fn is_nested(body: &str) -> bool {
    body[1..].contains('[') || body[1..].trim_start().starts_with('{')
}

/// Whether a text that begins with a bracket has more than one list in it.
pub(super) fn has_rows(text: &str, body: Span) -> bool {
    let inner = &text[body.start + 1..body.end];
    inner.contains(';')
        || is_nested(&text[body.clone()])
        || (inner.contains('\n') && grid(text, body).is_ok_and(|grid| !grid.is_vector))
}

/// The inside of the bracket that begins `span`, which must end it too.
fn inside(text: &str, span: Span, closer: char) -> Result<Span> {
    let opener = text[span.clone()].find(['(', '[', '{']).unwrap_or(0);
    if !text[span.clone()].ends_with(closer) {
        let reason = format!("expected '{closer}' at the end of the matrix");
        return Err(fault(text, span.end, reason));
    }
    Ok(trim(text, span.start + opener + 1..span.end - 1))
}

pub(super) fn call(text: &str, body: Span) -> Result<Grid> {
    let is_pari = text[body.clone()].starts_with("Mat(");
    let is_array = text[body.clone()].starts_with("array(");
    let (mut rest, mut modulus) = (inside(text, body.clone(), ')')?, None);
    if let Some(call) = wrappers::call(text, body, &["array", "nmod_mat"])
        && let [.., before, last] = &call.arguments[..]
    {
        let written = &text[last.clone()];
        modulus = (call.name == "nmod_mat" && cells::is_integer(written)).then(|| last.clone());
        if modulus.is_some() || written.starts_with("dtype=") {
            rest.end = before.end.max(rest.start);
        }
    }
    // Sage names the ring first.
    if ["ZZ,", "QQ,"]
        .iter()
        .any(|ring| text[rest.clone()].starts_with(ring))
    {
        rest = trim(text, rest.start + 3..rest.end);
    }
    let list = text[rest.clone()].find('[').map(|at| rest.start + at);
    let before = cells::row(text, rest.start..list.unwrap_or(rest.end))?;
    let list = list.map(|start| grid(text, start..rest.end)).transpose()?;
    let size = |cell: &Span| text[cell.clone()].parse::<usize>().ok();
    let sizes: Option<Vec<_>> = before.iter().map(size).collect();
    let refuse = |reason: &str| Err(fault(text, rest.start, reason));
    let found = match (sizes.as_deref(), list) {
        (_, None) if is_pari && before.len() == 1 => Grid::new([1, 1], before, Places::ByRows),
        (Some([]), None) => Grid::empty(),
        (Some([]), Some(list)) if is_array => return Ok(list),
        (Some([]), Some(list)) if list.is_vector && list.columns > 1 && !is_pari => {
            return refuse("tools disagree on whether this is a row or a column; bracket each row");
        }
        (Some([]), Some(list)) => list,
        (Some(&[rows, columns]), None) if !is_pari => {
            Grid::new([rows, columns], Vec::new(), Places::Listed(Vec::new()))
        }
        (Some(&[rows, columns]), Some(list)) => {
            let fits = match list.is_vector {
                true => rows.checked_mul(columns) == Some(list.cells.len()),
                false => [rows, columns] == [list.rows, list.columns],
            };
            if !fits {
                return refuse("this shape does not fit the entries that follow");
            }
            Grid::new([rows, columns], list.cells, Places::ByRows)
        }
        _ => return refuse("expected a list of rows, perhaps after the shape"),
    };
    Ok(Grid {
        is_vector: false,
        modulus,
        ..found
    })
}

/// Reads a text that begins with `[` or `{`.
pub(super) fn grid(text: &str, body: Span) -> Result<Grid> {
    let written = &text[body.clone()];
    let [opener, closer] = if written.starts_with('[') {
        ['[', ']']
    } else {
        ['{', '}']
    };
    if written[1..].trim_start().starts_with(opener) {
        return listed_rows(text, inside(text, body, closer)?, [opener, closer]);
    } else if written[1..].contains('[') {
        return listed_rows(text, body, [opener, closer]);
    }
    let is_transposed = written.ends_with('~');
    let inner = inside(
        text,
        body.start..body.end - usize::from(is_transposed),
        closer,
    )?;
    let mut grid = match &text[inner.clone()] {
        ";" => Grid::empty(),
        rows if rows.contains(';') => split_rows(text, inner)?,
        _ => lines(text, inner)?.or_vector(),
    };
    if is_transposed {
        (grid.rows, grid.columns, grid.places) = (grid.columns, grid.rows, Places::ByColumns);
    }
    Ok(grid)
}

/// Rows in brackets of their own, with or without commas between them.
fn listed_rows(text: &str, mut rest: Span, [opener, closer]: [char; 2]) -> Result<Grid> {
    let mut grid = Grid::empty();
    while !rest.is_empty() {
        let written = &text[rest.clone()];
        if !written.starts_with(opener) {
            let reason = format!("expected '{opener}' to begin a row");
            return Err(fault(text, rest.start, reason));
        }
        let Some(len) = written.find(closer) else {
            let reason = format!("this row has no '{closer}'");
            return Err(fault(text, rest.start, reason));
        };
        let row = rest.start + 1..rest.start + len;
        if let Some(at) = [opener, ';']
            .iter()
            .find_map(|&c| text[row.clone()].find(c))
        {
            let reason = format!("expected an entry, a comma or '{closer}'");
            return Err(fault(text, row.start + at, reason));
        }
        grid.push_row(text, rest.start, &cells::row(text, row.clone())?)?;
        rest = trim(text, row.end + 1..rest.end);
        if text[rest.clone()].starts_with(',') {
            rest = trim(text, rest.start + 1..rest.end);
        }
    }
    Ok(grid)
}

/// Rows with semicolons between them.
pub(super) fn split_rows(text: &str, inner: Span) -> Result<Grid> {
    let mut grid = Grid::empty();
    let end = inner.end - usize::from(text[inner.clone()].ends_with(';'));
    for row in split(text, inner.start..end, |byte| byte == b';') {
        let row = trim(text, row);
        let found = lines(text, row.clone())?;
        if found.rows > 1 {
            let at = found.cells[found.columns].start;
            return Err(fault(text, at, "expected ',' or ';' before this line"));
        } else if found.rows == 0 {
            return Err(fault(text, row.start, "this row is empty"));
        }
        grid.push_row(text, row.start, &found.cells)?;
    }
    Ok(grid)
}

/// A row that may wrap after a comma or an operator, or rows on a line each, as MATLAB has them.
fn lines(text: &str, inner: Span) -> Result<Grid> {
    let (mut grid, mut start) = (Grid::empty(), inner.start);
    let lines = cells::lines(text, inner.clone()).map(|line| trim(text, line));
    for line in lines.filter(|line| !line.is_empty()) {
        let below = text[line.end..inner.end].trim_start();
        let goes_on = text[line.clone()].ends_with([',', '+', '-', '*', '/', '^', '('])
            || below.starts_with([',', '*', '/', '^', ')'])
            || below.starts_with("+ ")
            || below.starts_with("- ");
        if !goes_on || below.is_empty() {
            let row = trim(text, start..line.end);
            grid.push_row(text, row.start, &cells::row(text, row)?)?;
            start = line.end;
        }
    }
    Ok(grid)
}
