//! What sparse elimination leaves: its steps, and a dense core.

use super::compressed::add_multiple;
use super::trial::{beside, columns_of};
use crate::error::Result;
use crate::matrix::{Goal, Matrix, is_odd, others};
use crate::ring::{Field, Ring};
use crate::tasks;

/// The elimination of one pivot.
pub(super) struct Step<E> {
    /// Its row and column.
    pub(super) place: [u32; 2],
    pub(super) pivot: E,
    /// -1 / pivot.
    pub(super) factor: E,
    /// The rest of its row.
    pub(super) upper: Vec<(u32, E)>,
    /// The rows to which a multiple of that row was added, with the multiples.
    pub(super) lower: Vec<(u32, E)>,
}

pub(super) struct Factors<R: Field> {
    pub(super) shape: [usize; 2],
    pub(super) steps: Vec<Step<R::Elem>>,
    /// The rows and the columns of the core, ascending. The others without a pivot are zero.
    pub(super) lines: [Vec<usize>; 2],
    pub(super) core: Matrix<R>,
}

/// A system whose core has been solved.
pub(super) struct Reduced<R: Field> {
    /// The solution that is 0 in the free columns, unless there is none.
    pub(super) particular: Option<Matrix<R>>,
    /// The columns without a pivot, ascending.
    pub(super) free: Vec<usize>,
    /// The columns of the core with a pivot, and those without.
    core_columns: [Vec<usize>; 2],
    /// The latter in terms of the former.
    relations: Matrix<R>,
}

/// The matrix of this height that has the rows of `a` in these places, and zeros in the others.
pub(super) fn spread<R: Ring>(a: Matrix<R>, places: &[usize], height: usize) -> Result<Matrix<R>> {
    let (ring, width) = (&a.ring().clone(), a.columns());
    let mut entries = Matrix::zero(ring, height, width)?.into_entries();
    for (at, value) in a.into_entries().into_iter().enumerate() {
        entries[places[at / width] * width + at % width] = value;
    }
    Ok(Matrix::from_canonical(ring, height, width, entries))
}

impl<R: Field> Factors<R> {
    pub(super) fn rank(&self) -> Result<usize> {
        Ok(self.steps.len() + self.core.rank()?)
    }

    /// The rows (side 0) or the columns (side 1) of the steps' pivots.
    fn pivot_lines(&self, side: usize) -> impl Iterator<Item = usize> {
        self.steps.iter().map(move |step| step.place[side] as usize)
    }

    /// The rows and the columns of a largest regular submatrix, ascending.
    pub(super) fn minor(&self) -> Result<[Vec<usize>; 2]> {
        let profiles = <[_; 2]>::from(self.core.rank_profiles()?);
        Ok([0, 1].map(|side| {
            let in_core = profiles[side].iter().map(|&at| self.lines[side][at]);
            let mut lines = Vec::from_iter(self.pivot_lines(side).chain(in_core));
            lines.sort_unstable();
            lines
        }))
    }

    /// Whether a square matrix has a row or a column that came out as zero.
    pub(super) fn has_zero_line(&self) -> bool {
        (self.lines.iter()).any(|lines| self.steps.len() + lines.len() < self.shape[0])
    }

    /// The determinant of a square matrix.
    pub(super) fn det(&self) -> Result<R::Elem> {
        let ring = self.core.ring();
        if self.has_zero_line() {
            return Ok(ring.zero());
        }
        let det = (self.steps.iter()).fold(self.core.det()?, |det, s| ring.mul(&det, &s.pivot));
        let [rows, columns] = [0, 1].map(|side| {
            is_odd(
                self.pivot_lines(side)
                    .chain(self.lines[side].iter().copied())
                    .collect(),
            )
        });
        Ok(if rows == columns { det } else { ring.neg(&det) })
    }

    /// The right sides after the steps.
    fn forward(&self, right: &Matrix<R>) -> Matrix<R> {
        let (ring, width, mut b) = (right.ring(), right.columns(), right.entries().to_vec());
        let mut source = Vec::new();
        for step in &self.steps {
            b[step.place[0] as usize * width..][..width].clone_into(&mut source);
            if !source.iter().all(|c| ring.is_zero(c)) {
                tasks::checkpoint(step.lower.len() * (width + 4));
                for (i, c) in &step.lower {
                    add_multiple(ring, &mut b[*i as usize * width..][..width], &source, c);
                }
            }
        }
        Matrix::from_canonical(ring, right.rows(), width, b)
    }

    /// The solution with these values in these columns, and 0 in the others that no step took.
    /// `right` has been through the steps; `None` stands for zero.
    fn backward(
        &self,
        right: Option<&Matrix<R>>,
        known: &[(&[usize], &Matrix<R>)],
    ) -> Result<Matrix<R>> {
        let (ring, width) = (self.core.ring(), known[0].1.columns());
        let mut x = Matrix::zero(ring, self.shape[1], width)?.into_entries();
        for (columns, values) in known {
            for (t, &j) in columns.iter().enumerate() {
                x[j * width..][..width].clone_from_slice(values.view().row(t));
            }
        }
        let mut sum = vec![ring.zero(); width];
        for step in self.steps.iter().rev() {
            tasks::checkpoint((step.upper.len() + 1) * (width + 4));
            let [row, column] = step.place.map(|index| index as usize);
            match right.map(|right| right.view().row(row)) {
                Some(b) => (sum.iter_mut().zip(b)).for_each(|(to, c)| *to = ring.neg(c)),
                None => sum.fill(ring.zero()),
            }
            for (j, c) in &step.upper {
                add_multiple(ring, &mut sum, &x[*j as usize * width..][..width], c);
            }
            add_multiple(ring, &mut x[column * width..][..width], &sum, &step.factor);
        }
        Ok(Matrix::from_canonical(ring, self.shape[1], width, x))
    }

    /// The solution of a regular system, given the inverse of the core.
    pub(super) fn solve_regular(
        &self,
        inverse: &Matrix<R>,
        right: &Matrix<R>,
    ) -> Result<Matrix<R>> {
        let right = self.forward(right);
        let part = right.select(&self.lines[0], &Vec::from_iter(0..right.columns()));
        self.backward(Some(&right), &[(&self.lines[1], &inverse.try_mul(&part)?)])
    }

    /// Solves a system of any shape.
    pub(super) fn reduce(&self, right: &Matrix<R>) -> Result<Reduced<R>> {
        let (ring, right, unknowns) = (right.ring(), self.forward(right), self.core.columns());
        let sides = Vec::from_iter(0..right.columns());
        let joined = beside(&self.core, &right.select(&self.lines[0], &sides));
        let mut echelon = joined.echelon(Goal::Reduced)?;
        let zero_rows = others(
            self.pivot_lines(0).chain(self.lines[0].clone()),
            self.shape[0],
        );
        let is_consistent = echelon.pivots().iter().all(|&j| j < unknowns)
            && (right.select(&zero_rows, &sides).entries().iter()).all(|c| ring.is_zero(c));
        if echelon.pivots().iter().any(|&j| j >= unknowns) {
            echelon = self.core.echelon(Goal::Reduced)?;
        }
        let (rank, width) = (echelon.rank(), echelon.free().len());
        let reduced = Matrix::from_canonical(ring, rank, width, echelon.reduced().to_vec());
        let core_columns = [echelon.pivots(), &echelon.free()[..unknowns - rank]]
            .map(|part| Vec::from_iter(part.iter().map(|&at| self.lines[1][at])));
        let solve = || {
            let values = columns_of(&reduced, unknowns - rank..width);
            self.backward(Some(&right), &[(&core_columns[0], &values)])
        };
        Ok(Reduced {
            particular: is_consistent.then(solve).transpose()?,
            free: others(
                self.pivot_lines(1).chain(core_columns[0].clone()),
                self.shape[1],
            ),
            relations: columns_of(&reduced, 0..unknowns - rank),
            core_columns,
        })
    }

    /// The basis of the kernel that is the identity in the free columns, as columns.
    pub(super) fn kernel(&self, reduced: &Reduced<R>) -> Result<Matrix<R>> {
        let (ring, [bound, free]) = (self.core.ring(), &reduced.core_columns);
        (ring.engine().limits()).check_entries(self.shape[1], reduced.free.len())?;
        let nullity = reduced.free.len();
        let mut values = vec![ring.zero(); bound.len() * nullity];
        for (k, j) in free.iter().enumerate() {
            let place = reduced.free.partition_point(|other| other < j);
            for t in 0..bound.len() {
                values[t * nullity + place] = ring.neg(&reduced.relations.view().row(t)[k]);
            }
        }
        let values = Matrix::from_canonical(ring, bound.len(), nullity, values);
        let identity = Matrix::identity(ring, nullity)?;
        self.backward(None, &[(bound, &values), (&reduced.free, &identity)])
    }
}
