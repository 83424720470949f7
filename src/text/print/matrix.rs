//! Printing matrices, each on one line.

use std::fmt::{self, Display, Formatter};

use super::{Coefficient, Format, Printer, View};
use crate::integer_matrix::RationalMatrix;
use crate::matrix::Matrix;
use crate::ring::Ring;

impl Printer {
    /// A matrix. To PARI/GP `[1, 2]` is a vector, so one row prints as `Mat([1, 2])`.
    ///
    /// ```
    /// use bezout::text::{Format, Printer};
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 2, 2, vec![1, 2, 3, 4])?;
    /// let printed = |format| Printer::new().map(|p| p.with_format(format).matrix(&a).to_string());
    /// assert_eq!(printed(Format::Gp)?, "[1, 2; 3, 4]");
    /// assert_eq!(printed(Format::Flint)?, "2 2  1 2 3 4");
    /// assert_eq!(printed(Format::Ntl)?, "[[1 2] [3 4]]");
    /// # Ok::<(), bezout::Error>(())
    /// ```
    pub fn matrix<R: Ring>(&self, matrix: &Matrix<R>) -> impl Display {
        View(move |f: &mut Formatter| {
            let entries = (matrix.entries().iter()).map(|a| Coefficient::of(matrix.ring(), a));
            (self.over(matrix.ring())).rows(f, [matrix.rows(), matrix.columns()], entries)
        })
    }

    /// A matrix over Q.
    pub fn rational_matrix(&self, matrix: &RationalMatrix) -> impl Display {
        View(move |f: &mut Formatter| {
            let numerator = matrix.numerator();
            let entries =
                (numerator.entries().iter()).map(|a| self.reduced(a, matrix.denominator()));
            self.rows(f, [numerator.rows(), numerator.columns()], entries)
        })
    }

    fn rows<'a>(
        &self,
        f: &mut Formatter,
        [rows, columns]: [usize; 2],
        mut entries: impl Iterator<Item: Into<Coefficient<'a>>>,
    ) -> fmt::Result {
        let [open, between_entries, between_rows, close] = match (self.format, rows, columns) {
            (Format::Gp, 0, 0) => return f.write_str("[;]"),
            (Format::Gp, 0, _) | (Format::Gp, _, 0) => {
                return write!(f, "matrix({rows}, {columns})");
            }
            (Format::Gp, 1, 1) => ["Mat(", "", "", ")"],
            (Format::Gp, 1, _) => ["Mat([", ", ", "", "])"],
            (Format::Gp, ..) => ["[", ", ", "; ", "]"],
            (Format::Ntl, 0, _) => return f.write_str("[]"),
            (Format::Ntl, ..) => ["[[", " ", "] [", "]]"],
            (Format::Flint, ..) => {
                write!(f, "{rows} {columns}")?;
                ["  ", " ", if columns == 0 { "" } else { " " }, ""]
            }
        };
        f.write_str(open)?;
        for i in 0..rows {
            f.write_str(if i == 0 { "" } else { between_rows })?;
            self.join(f, entries.by_ref().take(columns), between_entries)?;
        }
        f.write_str(close)
    }
}

/// PARI/GP's format.
impl<R: Ring> Display for Matrix<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (Printer::with_engine(self.ring().engine()).matrix(self)).fmt(f)
    }
}

/// PARI/GP's format.
impl Display for RationalMatrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer::with_engine(self.numerator().ring().engine());
        printer.rational_matrix(self).fmt(f)
    }
}
