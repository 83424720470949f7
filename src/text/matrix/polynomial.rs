//! The text of a matrix of polynomials.

use num_bigint::BigInt;

use super::grid::Places;
use super::{Form, MatrixText, brackets, form};
use crate::error::Result;
use crate::poly_matrix::{PolyMatrix, RationalPolyMatrix};
use crate::ring::Ring;
use crate::text::Reader;
use crate::text::domain::Domain;
use crate::text::evaluate::Evaluator;

/// The text of a matrix of polynomials, from [`Reader::poly_matrix`].
///
/// Evaluating it fails as for a [`PolyText`](crate::text::PolyText).
///
/// ```
/// use bezout::text::Reader;
///
/// let text = Reader::new()?.poly_matrix("[t/2, 1; 0, (t + 1)^2]")?;
/// assert_eq!((text.variable(), text.is_vector()), (Some("t"), false));
/// assert_eq!(text.over_rationals()?.to_string(), "[1/2*x, 1; 0, x^2 + 2*x + 1]");
/// # Ok::<(), bezout::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolyMatrixText(MatrixText);

impl Reader {
    /// Recognises a matrix whose entries are polynomials in one variable. It must be in brackets,
    /// since a table's first row could be its header. One of numbers may have any form that
    /// [`Reader::matrix`] knows.
    pub fn poly_matrix(&self, text: impl Into<Vec<u8>>) -> Result<PolyMatrixText> {
        let (mut source, content) = self.open(text.into())?;
        let grid = match form(&source.text, content.clone()) {
            (Form::Call, body) => brackets::call(&source.text, body)?,
            (Form::Brackets, body) => brackets::grid(&source.text, body)?,
            _ => return MatrixText::new(source, content).map(PolyMatrixText),
        };
        source.limits().check_entries(grid.cells.len(), 1)?;
        source.survey_list(grid.modulus.clone(), &[])?;
        (grid.cells.iter()).try_for_each(|cell| source.survey(cell.clone(), 1))?;
        match source.variables.is_empty() {
            true => MatrixText::new(source, content).map(PolyMatrixText),
            false => Ok(PolyMatrixText(MatrixText { source, grid })),
        }
    }
}

impl PolyMatrixText {
    /// The variable, if the text names one.
    pub fn variable(&self) -> Option<&str> {
        self.0.source.variables.first().map(String::as_str)
    }

    /// Whether it is written as a plain list, which has one row or one column, as written.
    pub fn is_vector(&self) -> bool {
        self.0.is_vector()
    }

    /// The modulus, if the text carries one.
    pub fn modulus(&self) -> Option<&BigInt> {
        self.0.modulus()
    }

    /// The entries, row by row.
    fn entries<D: Domain>(&self, domain: D) -> Result<Vec<D::Dense>> {
        let (MatrixText { source, grid }, mut bits) = (&self.0, 0);
        let entry = |at: usize| {
            let cell = match grid.places {
                Places::ByColumns => &grid.cells[at % grid.columns * grid.rows + at / grid.columns],
                _ => &grid.cells[at],
            };
            let terms = Evaluator::new(&source.text, domain.clone()).expression(cell.clone())?;
            let len = terms.last().map_or(0, |&(degree, _)| degree + 1);
            source.limits().check_entries(grid.cells.len(), len)?;
            bits += terms
                .iter()
                .map(|(_, c)| u128::from(domain.bits(c)))
                .sum::<u128>();
            source.limits().check_bits(bits)?;
            domain.dense(terms)
        };
        (0..grid.cells.len()).map(entry).collect()
    }

    /// The matrix over `ring`, in which each divisor must be a unit.
    pub fn over<R: Ring>(&self, ring: &R) -> Result<PolyMatrix<R>> {
        if self.variable().is_none() {
            return self.0.over(ring).map(PolyMatrix::from);
        }
        self.0.source.check_over(ring)?;
        PolyMatrix::new(ring, self.0.rows(), self.0.columns(), &self.entries(ring)?)
    }

    /// The matrix over Q.
    pub fn over_rationals(&self) -> Result<RationalPolyMatrix> {
        if self.variable().is_none() {
            let (numerator, denominator) = self.0.over_rationals()?.into_parts();
            return RationalPolyMatrix::new(numerator.into(), denominator);
        }
        let (source, [rows, columns]) = (&self.0.source, [self.0.rows(), self.0.columns()]);
        source.check_ring(&BigInt::ZERO)?;
        RationalPolyMatrix::from_entries(
            &source.z,
            rows,
            columns,
            &self.entries(source.rationals())?,
        )
    }
}

impl<R: Ring> PolyMatrix<R> {
    /// Reads a matrix as [`Reader::poly_matrix`] does.
    ///
    /// ```
    /// use bezout::{PolyMatrix, Zn};
    ///
    /// assert_eq!(PolyMatrix::parse(&Zn::new(7)?, "[x, 1; 1, x]")?.det()?.to_string(), "x^2 + 6");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Reader::poly_matrix`] and [`PolyMatrixText::over`].
    pub fn parse(ring: &R, text: &str) -> Result<Self> {
        (Reader::for_ring(ring).poly_matrix(text)?).over(ring)
    }
}
