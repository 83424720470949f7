//! The exchange formats of sparse linear algebra: Matrix Market (Boisvert, Pozo and Remington,
//! "The Matrix Market exchange formats: initial design", 1996) and LinBox's SMS.

use super::grid::{Grid, Places, Symmetry};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::text::cells::{Span, is_integer, lines, words};
use crate::text::decode::{fault, quote};

/// The lines of a file that are neither blank nor comments, one at a time.
struct Records<'a, I> {
    text: &'a str,
    lines: I,
    end: usize,
    fields: Vec<Span>,
}

fn records(text: &str, body: Span) -> Records<'_, impl Iterator<Item = Span>> {
    let is_data = |line: &Span| {
        let line = text[line.clone()].trim_start();
        !line.is_empty() && !line.starts_with('%')
    };
    Records {
        text,
        end: body.end,
        lines: lines(text, body).filter(is_data),
        fields: Vec::new(),
    }
}

impl<I: Iterator<Item = Span>> Records<'_, I> {
    /// Moves to the next line, which must have `count` fields. Returns whether there is one.
    fn advance(&mut self, count: usize, what: &str) -> Result<bool> {
        let Some(line) = self.lines.next() else {
            return Ok(false);
        };
        self.fields.clear();
        self.fields.extend(words(self.text, line.clone()));
        if self.fields.len() != count {
            let found = quote(self.text[line.clone()].trim());
            let reason = format!("expected {what}, found {found}");
            return Err(fault(self.text, line.start, reason));
        }
        Ok(true)
    }

    fn field(&self, k: usize) -> &str {
        &self.text[self.fields[k].clone()]
    }

    fn fault(&self, k: usize, reason: impl Into<Box<str>>) -> Error {
        fault(self.text, self.fields[k].start, reason)
    }

    fn size(&self, k: usize) -> Result<usize> {
        let reason = || format!("expected a size, found {}", quote(self.field(k)));
        self.field(k).parse().map_err(|_| self.fault(k, reason()))
    }

    /// The row and the column in the first two fields, from 0.
    fn place(&self, shape: [usize; 2]) -> Result<[usize; 2]> {
        let index = |k: usize, what: &str| match self.field(k).parse::<usize>() {
            Ok(index) if (1..=shape[k]).contains(&index) => Ok(index - 1),
            _ => {
                let (last, found) = (shape[k], quote(self.field(k)));
                Err(self.fault(
                    k,
                    format!("expected a {what} from 1 to {last}, found {found}"),
                ))
            }
        };
        Ok([index(0, "row")?, index(1, "column")?])
    }

    /// Fails if any line is left.
    fn finish(mut self, reason: &str) -> Result<()> {
        match self.lines.next() {
            Some(line) => Err(fault(self.text, line.start, reason)),
            None => Ok(()),
        }
    }
}

/// Tools add, overwrite or reject an entry that is listed twice, so it has no one reading.
/// `listing` is the part of the text that has a line for each place.
fn check_distinct(
    text: &str,
    listing: Span,
    places: &[[usize; 2]],
    symmetry: Symmetry,
) -> Result<()> {
    let key = |&[i, j]: &[usize; 2]| match symmetry {
        Symmetry::General => [i, j],
        _ => [i.max(j), i.min(j)],
    };
    let mut keys: Vec<_> = places.iter().map(key).zip(0..).collect();
    keys.sort_unstable();
    let Some(pair) = keys.windows(2).find(|pair| pair[0].0 == pair[1].0) else {
        return Ok(());
    };
    let [i, j] = places[pair[1].1].map(|index| index + 1);
    let line = records(text, listing).lines.nth(pair[1].1);
    let reason = match places[pair[0].1] == places[pair[1].1] {
        true => format!("row {i}, column {j} is listed twice"),
        false => format!("row {i}, column {j} already follows from the symmetry"),
    };
    Err(fault(text, line.map_or(0, |line| line.start), reason))
}

pub(super) fn is_market(body: &str) -> bool {
    let name = body.trim_start_matches('%').trim_start().get(..12);
    body.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

/// The file with `1200.0` for each entry such as `1.2E3`, if it may have any. SciPy writes the
/// shortest digits that name a double so; digits that were rounded have a sign after the E.
pub(super) fn without_exponents(body: &str) -> Option<String> {
    let in_full = |entry: &str| {
        let (mantissa, exponent) = entry.split_once('E')?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let places = exponent.parse().ok().filter(|_| is_integer(exponent));
        let places = places.filter(|places| (fraction.len()..=15).contains(places))?;
        is_integer(whole).then(|| format!("{whole}{fraction:0<places$}.0"))
    };
    let mut out = body.contains('E').then(String::new)?;
    for line in body.split_inclusive('\n') {
        let filled = line.trim_end();
        let entry = filled.rsplit([' ', '\t']).next().unwrap_or_default();
        out += &filled[..filled.len() - entry.len()];
        out += in_full(entry).as_deref().unwrap_or(entry);
        out += &line[filled.len()..];
    }
    Some(out)
}

/// What the first line of a Matrix Market file says.
struct Banner {
    is_array: bool,
    is_pattern: bool,
    symmetry: Symmetry,
}

fn banner(text: &str, line: Span) -> Result<Banner> {
    let mut words = words(text, line.clone()).skip_while(|word| text[word.clone()].ends_with('%'));
    words.next();
    let mut choose = |choices: &[&str]| {
        let word = words.next().unwrap_or(line.end..line.end);
        let is_written = |choice: &&str| choice.eq_ignore_ascii_case(&text[word.clone()]);
        choices.iter().position(is_written).ok_or_else(|| {
            let (choices, found) = (choices.join(" or "), quote(&text[word.clone()]));
            fault(
                text,
                word.start,
                format!("expected {choices}, found {found}"),
            )
        })
    };
    choose(&["matrix"])?;
    let is_array = choose(&["array", "coordinate"])? == 0;
    let fields = [
        "pattern",
        "integer",
        "unsigned-integer",
        "rational",
        "real",
        "double",
    ];
    let is_pattern = choose(&fields[usize::from(is_array)..])? == 0 && !is_array;
    let symmetries = ["general", "symmetric", "skew-symmetric"];
    // A pattern has no signs.
    let symmetry = choose(&symmetries[..3 - usize::from(is_pattern)])?;
    Ok(Banner {
        is_array,
        is_pattern,
        symmetry: [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew][symmetry],
    })
}

/// Whether a Matrix Market file gives the place of each entry.
pub(super) fn has_coordinates(text: &str, body: Span) -> bool {
    let first_line = lines(text, body).next().unwrap_or_default();
    banner(text, first_line).is_ok_and(|banner| !banner.is_array)
}

pub(super) fn market(text: &str, body: Span, limits: &Limits) -> Result<Grid> {
    let first_line = lines(text, body.clone()).next().unwrap_or_default();
    let Banner {
        is_array,
        is_pattern,
        symmetry,
    } = banner(text, first_line)?;
    let mut file = records(text, body.clone());
    let (count, what) = match is_array {
        true => (2, "the numbers of rows and columns"),
        false => (3, "the numbers of rows, columns and entries"),
    };
    if !file.advance(count, what)? {
        return Err(fault(
            text,
            body.end,
            format!("expected {what}, found the end"),
        ));
    }
    let shape = [file.size(0)?, file.size(1)?];
    if symmetry != Symmetry::General && shape[0] != shape[1] {
        return Err(file.fault(0, "a matrix with a symmetry must be square"));
    }
    let [rows, columns] = shape;
    let room = match is_array {
        true => limits.check_entries(rows, columns)?,
        false => limits.check_entries(file.size(2)?, 1)?,
    };
    let promised = match (is_array, symmetry) {
        (true, Symmetry::Symmetric) => (room + rows) / 2,
        (true, Symmetry::Skew) => (room - rows) / 2,
        _ => room,
    };
    let listing = file.fields[count - 1].end..body.end;
    let (count, what) = match (is_array, is_pattern) {
        (true, _) => (1, "one entry on a line"),
        (false, true) => (2, "a row and a column"),
        (false, false) => (3, "a row, a column and an entry"),
    };
    let (mut cells, mut places) = (Vec::new(), Vec::new());
    for found in 0..promised {
        if !file.advance(count, what)? {
            let reason = format!("the file ends after {found} of the {promised} entries promised");
            return Err(fault(text, file.end, reason));
        }
        if !is_array {
            let [i, j] = file.place(shape)?;
            if symmetry == Symmetry::Skew && i == j && file.field(2) != "0" {
                return Err(file.fault(2, "a skew-symmetric matrix has zeros on its diagonal"));
            }
            places.push([i, j]);
        }
        cells.extend(file.fields.pop().filter(|_| !is_pattern));
    }
    file.finish(&format!(
        "there are more entries than the {promised} promised"
    ))?;
    check_distinct(text, listing, &places, symmetry)?;
    let places = if is_array {
        Places::ByColumns
    } else {
        Places::Listed(places)
    };
    Ok(Grid {
        symmetry,
        ..Grid::new(shape, cells, places)
    })
}

/// Whether the first line is two sizes and the letter for the type of the entries.
pub(super) fn is_sms(body: &str) -> bool {
    let mut fields = body
        .lines()
        .next()
        .unwrap_or_default()
        .split_ascii_whitespace();
    let is_size = |field: &str| field.bytes().all(|byte| byte.is_ascii_digit());
    fields.by_ref().take(2).all(is_size)
        && matches!(fields.next(), Some("M" | "m" | "I" | "i" | "R" | "r"))
        && fields.next().is_none()
}

pub(super) fn sms(text: &str, body: Span) -> Result<Grid> {
    let mut file = records(text, body.clone());
    file.advance(3, "the numbers of rows and columns, and M")?;
    let shape = [file.size(0)?, file.size(1)?];
    let listing = file.fields[2].end..body.end;
    let (mut cells, mut places) = (Vec::new(), Vec::new());
    loop {
        if !file.advance(3, "a row, a column and an entry")? {
            let reason = "expected the last line, 0 0 0; the file may have been cut short";
            return Err(fault(text, body.end, reason));
        } else if (0..3).all(|k| file.field(k) == "0") {
            break;
        }
        places.push(file.place(shape)?);
        cells.extend(file.fields.pop());
    }
    file.finish("expected nothing after 0 0 0")?;
    check_distinct(text, listing, &places, Symmetry::General)?;
    Ok(Grid::new(shape, cells, Places::Listed(places)))
}
