//! The cells of a matrix and their places, whatever form they were written in.

use crate::error::{Error, Result};
use crate::ring::Ring;
use crate::sparse::SparseMatrix;
use crate::text::cells::Span;
use crate::text::decode::fault;
use crate::text::domain::Domain;
use crate::text::source::Source;

/// What an entry off the diagonal says about its mirror image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

impl Symmetry {
    /// The first row of a column that a file by columns holds.
    fn first_row(self, column: usize) -> usize {
        match self {
            Self::General => 0,
            Self::Symmetric => column,
            Self::Skew => column + 1,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Places {
    ByRows,
    ByColumns,
    /// The distinct row and column of each cell, from 0. With no cells, each entry is 1.
    Listed(Vec<[usize; 2]>),
}

#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) cells: Vec<Span>,
    pub(super) places: Places,
    pub(super) symmetry: Symmetry,
    pub(super) is_vector: bool,
    /// The modulus in FLINT's header or in a call.
    pub(super) modulus: Option<Span>,
}

impl Grid {
    pub(super) fn new([rows, columns]: [usize; 2], cells: Vec<Span>, places: Places) -> Self {
        Self {
            rows,
            columns,
            cells,
            places,
            symmetry: Symmetry::General,
            is_vector: false,
            modulus: None,
        }
    }

    /// A grid to fill with [`Self::push_row`].
    pub(super) fn empty() -> Self {
        Self::new([0, 0], Vec::new(), Places::ByRows)
    }

    /// Appends the row that begins at offset `at`, unless its length differs from the others'.
    pub(super) fn push_row(&mut self, text: &str, at: usize, row: &[Span]) -> Result<()> {
        if self.rows > 0 && row.len() != self.columns {
            let (number, found, expected) = (self.rows + 1, row.len(), self.columns);
            let mut reason =
                format!("ragged rows: row {number} has length {found}, and row 1 has {expected}");
            if self.rows == 1 && expected == 2 && text[self.cells[1].clone()].parse() == Ok(found) {
                reason += "; if the first line is the shape, leave it out";
            }
            return Err(fault(text, at, reason));
        }
        (self.rows, self.columns) = (self.rows + 1, row.len());
        self.cells.extend_from_slice(row);
        Ok(())
    }

    /// Marks a grid with no brackets around its rows as a vector, if it has the shape of one.
    pub(super) fn or_vector(mut self) -> Self {
        self.is_vector = self.rows <= 1 || self.columns == 1;
        self
    }

    /// All the entries, by rows.
    pub(super) fn entries<D: Domain>(&self, source: &Source, domain: D) -> Result<Vec<D::Scalar>> {
        source.limits().check_entries(self.rows, self.columns)?;
        let values = source.scalars(domain.clone(), &self.cells)?;
        match &self.places {
            Places::ByRows => Ok(values),
            Places::ByColumns => {
                let column = |j| (self.symmetry.first_row(j)..self.rows).map(move |i| [i, j]);
                self.scatter(&domain, (0..self.columns).flat_map(column).zip(values))
            }
            Places::Listed(places) => {
                let ones = std::iter::repeat_with(|| domain.word(1));
                let values = values.into_iter().chain(ones);
                self.scatter(&domain, places.iter().copied().zip(values))
            }
        }
    }

    /// The sparse matrix, if the places are listed.
    pub(super) fn sparse<R: Ring>(
        &self,
        source: &Source,
        ring: &R,
    ) -> Option<Result<SparseMatrix<R>>> {
        let Places::Listed(places) = &self.places else {
            return None;
        };
        let with_mirror = |(&[i, j], value): (&[usize; 2], R::Elem)| {
            let mirror = match self.symmetry {
                Symmetry::Symmetric if i != j => Some((j, i, value.clone())),
                Symmetry::Skew => Some((j, i, Ring::neg(ring, &value))),
                _ => None,
            };
            mirror.into_iter().chain([(i, j, value)])
        };
        Some(source.scalars(ring, &self.cells).and_then(|values| {
            let values = values.into_iter().chain(std::iter::repeat(ring.one()));
            let entries = places.iter().zip(values).flat_map(with_mirror);
            SparseMatrix::new(ring, self.rows, self.columns, entries)
        }))
    }

    fn scatter<D: Domain>(
        &self,
        domain: &D,
        triples: impl Iterator<Item = ([usize; 2], D::Scalar)>,
    ) -> Result<Vec<D::Scalar>> {
        let (rows, columns, mut entries) = (self.rows, self.columns, Vec::new());
        let len = rows * columns;
        entries.try_reserve_exact(len).map_err(|_| {
            Error::invalid(format!(
                "there is not enough memory for {rows} rows and {columns} columns"
            ))
        })?;
        entries.resize(len, domain.word(0));
        for ([i, j], value) in triples {
            match self.symmetry {
                Symmetry::General => {}
                Symmetry::Symmetric => entries[j * columns + i] = value.clone(),
                Symmetry::Skew => entries[j * columns + i] = domain.neg(value.clone()),
            }
            entries[i * columns + j] = value;
        }
        Ok(entries)
    }
}
