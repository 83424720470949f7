//! The text of a matrix: its form is recognised, its cells are found, and later evaluated.

mod brackets;
mod exchange;
mod grid;
mod polynomial;
mod table;

use num_bigint::BigInt;

use self::grid::{Grid, Places, Symmetry};
use super::cells::Span;
use super::decode::fault;
use super::layout::{List, Style};
use super::source::Source;
use crate::error::Result;
use crate::integer_matrix::RationalMatrix;
use crate::matrix::Matrix;
use crate::ring::Ring;
use crate::sparse::SparseMatrix;
use crate::text::titles;
pub use polynomial::PolyMatrixText;

/// The families of forms, told apart by how a text begins.
enum Form {
    Market,
    /// `Matrix(...)` and its like.
    Call,
    Sms,
    Brackets,
    /// `1 2; 3 4`.
    Rows,
    Table,
}

/// The form of a text, and its part below any titles.
fn form(text: &str, content: Span) -> (Form, Span) {
    if exchange::is_market(&text[content.clone()]) {
        return (Form::Market, content);
    } else if brackets::is_call(&text[content.clone()]) {
        return (Form::Call, content);
    }
    let body = titles::skip_titles(text, content);
    let form = match &text[body.clone()] {
        body if body.starts_with(['[', '{']) => Form::Brackets,
        body if brackets::is_call(body) => Form::Call,
        body if exchange::is_sms(body) => Form::Sms,
        body if table::has_spaced_rows(body) => Form::Rows,
        _ => Form::Table,
    };
    (form, body)
}

/// Whether a text is meant as a matrix, well formed or not, and as nothing else.
pub(super) fn is_matrix(text: &str, content: Span) -> bool {
    match form(text, content) {
        (Form::Brackets, body) => brackets::has_rows(text, body),
        (Form::Table, body) => table::has_rows(text, body),
        _ => true,
    }
}

/// Whether a text is meant as a list of entries with their places.
pub(super) fn is_sparse(text: &str, content: Span) -> bool {
    match form(text, content) {
        (Form::Market, body) => exchange::has_coordinates(text, body),
        (form, _) => matches!(form, Form::Sms),
    }
}

/// Finds the cells. It may rewrite the text, but every cell keeps its line and column.
fn grid(source: &mut Source, mut content: Span) -> Result<Grid> {
    if exchange::is_market(&source.text[content.clone()])
        && let Some(body) = exchange::without_exponents(&source.text[content.clone()])
    {
        source.text.replace_range(content.clone(), &body);
        content.end = content.start + body.len();
    }
    let (text, limits) = (&source.text, source.limits());
    let grid = match form(text, content.clone()) {
        (Form::Market, body) => exchange::market(text, body, limits)?,
        (Form::Sms, body) => exchange::sms(text, body)?,
        (Form::Call, body) => brackets::call(text, body)?,
        (Form::Brackets, body) => brackets::grid(text, body)?,
        (Form::Rows, body) => brackets::split_rows(text, body)?,
        (Form::Table, body) => table::grid(text, content.start, body, limits)?,
    };
    limits.check_entries(grid.cells.len(), 1).map(|_| grid)
}

/// The entries of one row or one column, if the text has a form that no plain list has.
pub(super) fn line(source: &mut Source, content: Span) -> Result<Option<List>> {
    let at = match form(&source.text, content.clone()) {
        (Form::Table, _) => return Ok(None),
        (Form::Brackets, body) if !brackets::is_nested(&source.text[body.clone()]) => {
            return Ok(None);
        }
        (_, body) => body.start,
    };
    let grid = grid(source, content)?;
    let (rows, columns) = (grid.rows, grid.columns);
    let reason = if rows.min(columns) > 1 {
        format!("expected one list, found a matrix of {rows} rows and {columns} columns")
    } else if matches!(grid.places, Places::Listed(_)) || grid.symmetry == Symmetry::Skew {
        "expected a list of all the entries, found a sparse matrix".into()
    } else {
        let modulus = grid.modulus;
        return Ok(Some(List::new(Style::Flint { modulus }, grid.cells)));
    };
    Err(fault(&source.text, at, reason))
}

/// The text of a matrix, from [`Reader::matrix`](super::Reader::matrix).
///
/// A file that lists entries with their positions is held as that list. Evaluating it fails as
/// for a [`PolyText`](super::PolyText).
///
/// ```
/// use bezout::Zn;
/// use bezout::text::Reader;
///
/// let text = Reader::new()?.matrix("[1/2, -1; 0, 2^10]")?;
/// assert_eq!((text.rows(), text.columns()), (2, 2));
/// assert_eq!(text.over(&Zn::new(7)?)?.entries(), [4, 6, 0, 2]);
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MatrixText {
    source: Source,
    grid: Grid,
}

impl MatrixText {
    pub(super) fn new(mut source: Source, content: Span) -> Result<Self> {
        let grid = grid(&mut source, content)?;
        source.survey_list(grid.modulus.clone(), &grid.cells)?;
        Ok(Self { source, grid })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.grid.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.grid.columns
    }

    /// Whether it is written as a plain list, such as `[1, 2, 3]` or one entry on each line.
    /// Such a list has one row or one column, as written.
    pub fn is_vector(&self) -> bool {
        self.grid.is_vector
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.source.modulus()
    }

    /// The matrix over `ring`, in which each divisor must be a unit.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<Matrix<R>> {
        self.source.check_over(ring)?;
        let entries = self.grid.entries(&self.source, ring)?;
        Matrix::new(ring, self.rows(), self.columns(), entries)
    }

    /// The same as a sparse matrix. If the text lists entries with their places, no dense matrix is
    /// made on the way.
    ///
    /// ```
    /// use bezout::Zn;
    /// use bezout::text::Reader;
    ///
    /// let text = Reader::new()?.matrix("100000 100000 M\n7 9 -1\n0 0 0")?;
    /// assert_eq!(text.sparse_over(&Zn::new(7)?)?.get(6, 8)?, 6);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn sparse_over<R: Ring>(&self, ring: &R) -> Result<SparseMatrix<R>> {
        self.source.check_over(ring)?;
        match self.grid.sparse(&self.source, ring) {
            Some(listed) => listed,
            None => SparseMatrix::from_dense(&self.over(ring)?),
        }
    }

    /// The matrix over Q.
    pub fn over_rationals(&self) -> Result<RationalMatrix> {
        let q = self.source.rationals();
        let may_divide = |cell: &Span| {
            (self.source.text[cell.clone()].bytes()).any(|b| matches!(b, b'/' | b'^' | b'*'))
        };
        if !self.grid.cells.iter().any(may_divide) {
            return RationalMatrix::new(self.over(&q.0)?, BigInt::ONE);
        }
        self.source.check_ring(&BigInt::ZERO)?;
        let entries = self.grid.entries(&self.source, q.clone())?;
        RationalMatrix::from_entries(&q.0, self.rows(), self.columns(), entries)
    }
}
