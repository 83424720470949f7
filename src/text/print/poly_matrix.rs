//! Printing matrices of polynomials and of other expressions.

use std::fmt::{self, Display, Formatter};

use super::{Format, Printer, View};
use crate::poly_matrix::{PolyMatrix, RationalPolyMatrix};
use crate::ring::Ring;

impl Printer {
    /// A matrix with these entries, row by row, in PARI/GP's brackets whatever the format.
    #[doc(hidden)]
    pub fn table([rows, columns]: [usize; 2], entries: &[impl Display]) -> impl Display {
        View(move |f: &mut Formatter| {
            let [open, close] = match (rows, columns) {
                (0, 0) => return f.write_str("[;]"),
                (0, _) | (_, 0) => return write!(f, "matrix({rows}, {columns})"),
                (1, 1) => ["Mat(", ")"],
                (1, _) => ["Mat([", "])"],
                _ => ["[", "]"],
            };
            for (at, entry) in entries.iter().enumerate() {
                let between = if at % columns == 0 { "; " } else { ", " };
                write!(f, "{}{entry}", if at == 0 { open } else { between })?;
            }
            f.write_str(close)
        })
    }

    /// A matrix of polynomials. It is the same in every format.
    pub fn poly_matrix<R: Ring>(&self, matrix: &PolyMatrix<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            let (printer, entries) = (self.clone().with_format(Format::Gp), matrix.entries());
            let entries = Vec::from_iter(entries.iter().map(|entry| printer.polynomial(entry)));
            Self::table([matrix.rows(), matrix.columns()], &entries).fmt(f)
        })
    }

    /// The same over Q.
    pub fn rational_poly_matrix(&self, matrix: &RationalPolyMatrix) -> impl Display {
        View(move |f: &mut Formatter| {
            let (printer, entries) = (self.clone().with_format(Format::Gp), matrix.entries());
            let entries = Vec::from_iter(
                entries
                    .iter()
                    .map(|entry| printer.rational_polynomial(entry)),
            );
            let numerator = matrix.numerator();
            Self::table([numerator.rows(), numerator.columns()], &entries).fmt(f)
        })
    }
}

/// In the variable x.
impl<R: Ring> Display for PolyMatrix<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.ring().engine()).poly_matrix(self)).fmt(f)
    }
}

/// In the variable x.
impl Display for RationalPolyMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.numerator().ring().engine());
        printer.rational_poly_matrix(self).fmt(f)
    }
}
