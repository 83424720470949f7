//! What elimination over a field tells: determinant, rank, echelon form, inverse, solutions, kernel.

use super::{Echelon, Goal, Matrix, composite};
use crate::error::{Error, Result};
use crate::ring::Field;

/// A basis of the vectors v with a · v = 0, for a matrix of one or more columns.
pub(crate) fn kernel<R: Field>(
    ring: &R,
    a: Vec<R::Elem>,
    columns: usize,
) -> Result<Vec<Vec<R::Elem>>> {
    let basis = kernel_of(ring, &Echelon::new(ring, a, columns, Goal::Reduced)?)?;
    Ok(basis.entries().chunks(columns).map(<[_]>::to_vec).collect())
}

fn kernel_of<R: Field>(ring: &R, echelon: &Echelon<R::Elem>) -> Result<Matrix<R>> {
    let (free, columns) = (echelon.free(), echelon.order.len());
    let mut basis = Matrix::zero(ring, free.len(), columns)?.into_entries();
    for (k, &j) in free.iter().enumerate() {
        let v = &mut basis[k * columns..][..columns];
        v[j] = ring.one();
        for (t, &pivot) in echelon.pivots().iter().enumerate() {
            v[pivot] = ring.neg(&echelon.reduced().row(t)[k]);
        }
    }
    Ok(Matrix::from_canonical(ring, free.len(), columns, basis))
}

/// Each of these takes O(n^2.81) operations. Modulo a composite, those that need a field stop at a
/// pivot that is not a unit, with [`Error::NotInvertible`] and the factor found.
impl<R: Field> Matrix<R> {
    pub(crate) fn echelon(&self, goal: Goal) -> Result<Echelon<R::Elem>> {
        match Echelon::packed(self.ring(), self.view(), goal) {
            Some(packed) => Ok(packed),
            None => Echelon::new(
                self.ring(),
                self.ring().copy_entries(self.entries()),
                self.columns(),
                goal,
            ),
        }
    }

    /// The determinant, modulo any number.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// assert_eq!(Matrix::new(&Zn::new(6)?, 2, 2, vec![2, 3, 3, 2])?.det()?, 1);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn det(&self) -> Result<R::Elem> {
        let n = self.dimension()?;
        match self.echelon(Goal::Profiles) {
            Ok(echelon) if echelon.rank() == n => Ok(echelon.minor),
            Ok(_) => Ok(self.ring().zero()),
            Err(blocked) => composite::det(self, blocked),
        }
    }

    /// The rank.
    ///
    /// # Errors
    /// [`Error::NotInvertible`].
    pub fn rank(&self) -> Result<usize> {
        Ok(self.echelon(Goal::Profiles)?.rank())
    }

    /// The rows that are independent of those before them, and the same of the columns.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 3, 3, vec![0, 1, 2, 0, 2, 4, 0, 0, 1])?;
    /// assert_eq!(a.rank_profiles()?, (vec![0, 2], vec![1, 2]));
    /// assert_eq!(a.rank()?, 2);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`].
    pub fn rank_profiles(&self) -> Result<(Vec<usize>, Vec<usize>)> {
        let echelon = self.echelon(Goal::Profiles)?;
        let mut columns = echelon.pivots().to_vec();
        columns.sort_unstable();
        Ok((echelon.rows, columns))
    }

    /// The reduced row echelon form, with its zero rows.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(7)?, 2, 3, vec![0, 2, 4, 1, 1, 3])?;
    /// assert_eq!(a.rref()?.entries(), [1, 0, 1, 0, 1, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`].
    pub fn rref(&self) -> Result<Self> {
        let (ring, columns, echelon) = (self.ring(), self.columns(), self.echelon(Goal::Reduced)?);
        let mut by_pivot = Vec::from_iter(0..echelon.rank());
        by_pivot.sort_unstable_by_key(|&t| echelon.order[t]);
        let mut entries = vec![ring.zero(); self.entries().len()];
        for (i, t) in by_pivot.into_iter().enumerate() {
            let row = &mut entries[i * columns..][..columns];
            row[echelon.order[t]] = ring.one();
            (echelon.free().iter().zip(echelon.reduced().row(t)))
                .for_each(|(&j, c)| row[j].clone_from(c));
        }
        Ok(Self::from_canonical(ring, self.rows(), columns, entries))
    }

    /// The inverse. Modulo a composite it is found whenever the determinant is a unit.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let a = Matrix::new(&Zn::new(10)?, 2, 2, vec![2, 5, 5, 2])?;
    /// assert_eq!(a.inverse()?.entries(), [8, 5, 5, 8]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotSquare`]; [`Error::Singular`]; or [`Error::NotInvertible`], with a factor of the
    /// modulus that divides the determinant.
    pub fn inverse(&self) -> Result<Self> {
        let n = self.dimension()?;
        match self.echelon(Goal::Inverse) {
            Ok(echelon) if echelon.rank() == n => Ok(Self::from_canonical(
                self.ring(),
                n,
                n,
                echelon.into_inverse(),
            )),
            Ok(echelon) => Err(Error::singular(&echelon.rows)),
            Err(blocked) => composite::inverse(self, blocked),
        }
    }

    /// A matrix X with `self` · X = `right`. Any shape will do; the unknowns whose columns depend
    /// on earlier ones are 0.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// let ring = Zn::new(7)?;
    /// let a = Matrix::new(&ring, 2, 2, vec![2, 1, 1, 3])?;
    /// assert_eq!(a.solve(&Matrix::new(&ring, 2, 1, vec![1, 2])?)?.entries(), [3, 2]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`], [`Error::Inconsistent`],
    /// [`Error::LimitExceeded`], and [`Error::NotInvertible`] unless the determinant is a unit.
    pub fn solve(&self, right: &Self) -> Result<Self> {
        self.check_with(right, self.rows() == right.rows())?;
        let (ring, unknowns, sides) = (self.ring(), self.columns(), right.columns());
        let mut solution = Self::zero(ring, unknowns, sides)?.into_entries();
        let mut joined = Vec::with_capacity(self.rows() * (unknowns + sides));
        for i in 0..self.rows() {
            joined.extend_from_slice(self.view().row(i));
            joined.extend_from_slice(right.view().row(i));
        }
        let echelon = match Echelon::new(ring, joined, unknowns + sides, Goal::Reduced) {
            Ok(echelon) => echelon,
            Err(blocked) => return self.inverse().map_err(|_| blocked)?.try_mul(right),
        };
        for (t, (&pivot, &row)) in echelon.pivots().iter().zip(&echelon.rows).enumerate() {
            if pivot >= unknowns {
                return Err(Error::Inconsistent { row });
            }
            let values = echelon.reduced().row(t);
            if let Some(first) = values.len().checked_sub(sides) {
                solution[pivot * sides..][..sides].clone_from_slice(&values[first..]);
            }
        }
        Ok(Self::from_canonical(ring, unknowns, sides, solution))
    }

    /// A matrix whose rows are a basis of the vectors v with `self` · v = 0. There is one for each
    /// column without a pivot, which is 1 there and 0 in the other such columns.
    ///
    /// ```
    /// use bezout::{Matrix, Zn};
    ///
    /// assert_eq!(Matrix::new(&Zn::new(7)?, 2, 2, vec![1, 2, 2, 4])?.kernel()?.entries(), [5, 1]);
    /// # Ok::<(), bezout::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotInvertible`] and [`Error::LimitExceeded`].
    pub fn kernel(&self) -> Result<Self> {
        kernel_of(self.ring(), &self.echelon(Goal::Reduced)?)
    }
}
