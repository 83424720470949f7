//! Wiedemann's algorithm on a black box: the attempts, and what each question accepts from them.
//!
//! Wiedemann, "Solving sparse linear equations over finite fields" (1986).

use super::trial::{ATTEMPTS, Solutions, Trial, beside, columns_of};
use super::{BlackBox, check_block, square_order};
use crate::error::{Error, Result};
use crate::matrix::Matrix;
use crate::ring::FiniteField;
use crate::word::LINE;

/// The block Wiedemann algorithm, on a black box over a finite field of any size.
///
/// For order n it takes about n/4 products by blocks of eight vectors, n/8 more by one vector for a
/// solution, O(n²) other operations, and O(n) memory. Every answer but that of
/// [`probable_rank`](Self::probable_rank) is proven. An attempt that proves nothing is followed by
/// a stronger one, and the last by [`Error::Inconclusive`]. Each method also passes on the errors of
/// the black box, and [`Error::LimitExceeded`].
///
/// ```
/// use bezout::sparse::Wiedemann;
/// use bezout::{Matrix, SparseMatrix, Zn};
///
/// let ring = Zn::new(2)?;
/// let path = (0..99).flat_map(|i| [(i, i + 1, 1), (i + 1, i, 1)]);
/// let a = SparseMatrix::new(&ring, 100, 100, path)?;
/// let b = Matrix::new(&ring, 100, 1, vec![1; 100])?;
/// assert_eq!(Wiedemann::new(&a)?.solve(&b)?.entries()[..5], [0, 1, 1, 0, 0]);
/// assert_eq!(Wiedemann::new(&a)?.det()?, 1);
/// assert_eq!(Wiedemann::new(&a)?.kernel_vector()?, None);
/// # Ok::<(), bezout::Error>(())
/// ```
pub struct Wiedemann<'a, R: FiniteField> {
    pub(super) a: &'a dyn BlackBox<R>,
}

impl<R: FiniteField> std::fmt::Debug for Wiedemann<'_, R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let a = self.a;
        write!(
            f,
            "Wiedemann({} x {} over {})",
            a.rows(),
            a.columns(),
            a.ring()
        )
    }
}

pub(super) const INCONCLUSIVE: Error = Error::Inconclusive { attempts: ATTEMPTS };

impl<'a, R: FiniteField> Wiedemann<'a, R> {
    /// The algorithm for this matrix. Its random choices come from the seed of the ring's engine.
    ///
    /// # Errors
    /// [`Error::NotPrime`] unless the ring is a field, and [`Error::LimitExceeded`].
    pub fn new(a: &'a dyn BlackBox<R>) -> Result<Self> {
        a.ring().cardinality()?;
        let (limits, size) = (a.ring().engine().limits(), a.rows().max(a.columns()));
        limits.check_entries(size, LINE)?;
        u32::try_from(size).map_err(|_| Error::invalid("the order must be below 2^32"))?;
        Ok(Self { a })
    }

    pub(super) fn no_sides(&self) -> Result<Matrix<R>> {
        Matrix::zero(self.a.ring(), self.a.rows(), 0)
    }

    /// The first answer that `judge` finds in an attempt, given that attempt's number.
    pub(super) fn search<T>(
        &self,
        right: &Matrix<R>,
        may_mix: bool,
        mut judge: impl FnMut(Trial<R>, usize) -> Result<Option<T>>,
    ) -> Result<T> {
        let rng = &mut self.a.ring().engine().random();
        for attempt in 0..ATTEMPTS {
            if let Some(answer) = judge(Trial::new(self.a, right, attempt, may_mix, rng)?, attempt)?
            {
                return Ok(answer);
            }
        }
        Err(INCONCLUSIVE)
    }

    /// Runs `solve` on a line of right sides at a time, and at least once.
    fn by_lines(
        right: &Matrix<R>,
        mut solve: impl FnMut(&Matrix<R>) -> Result<Solutions<R>>,
    ) -> Result<Solutions<R>> {
        let line = |first: usize| columns_of(right, first..right.columns().min(first + LINE));
        let mut all = solve(&line(0))?;
        for first in (LINE..right.columns()).step_by(LINE) {
            let Some(known) = &all.particular else { break };
            all.particular = (solve(&line(first))?.particular).map(|more| beside(known, &more));
        }
        Ok(all)
    }

    /// All the solutions of a system with some unknowns, if the kernel is small.
    pub(super) fn solutions(&self, right: &Matrix<R>) -> Result<Solutions<R>> {
        Self::by_lines(right, |right| {
            self.search(right, true, |trial, attempt| {
                match trial.relations.is_complete() {
                    true => trial.solutions(),
                    false if attempt > 0 && trial.is_hopeless()? => Err(Error::Inconclusive {
                        attempts: attempt + 1,
                    }),
                    false => Ok(None),
                }
            })
        })
    }

    /// The one solution X of A · X = `right`, for a square A. It is checked.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], [`Error::NotSquare`], [`Error::RingMismatch`],
    /// [`Error::ShapeMismatch`] and [`Error::Inconclusive`].
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        let order = square_order(self.a)?;
        check_block(self.a, right, false)?;
        if order == 0 {
            return Ok(right.clone());
        }
        let found = Self::by_lines(right, |right| {
            self.search(right, true, |trial, _| {
                match (trial.relations.is_complete(), trial.nullity()?) {
                    (true, 0) => trial.solutions(),
                    (false, 0) => Ok(None),
                    (false, _) if trial.kernel_vector()?.is_none() => Ok(None),
                    _ => Err(Error::SingularSystem { order }),
                }
            })
        })?;
        found.particular.ok_or(INCONCLUSIVE)
    }

    /// A checked vector v with A · v = 0 whose last nonzero entry is 1, or `None` if it is proven
    /// that there is none. Any shape will do. If there are several, the seed decides between them.
    ///
    /// # Errors
    /// [`Error::Inconclusive`].
    pub fn kernel_vector(&self) -> Result<Option<Vec<R::Elem>>> {
        if self.a.columns() == 0 {
            return Ok(None);
        }
        self.search(&self.no_sides()?, true, |trial, _| {
            let found = trial.kernel_vector()?;
            Ok((found.is_some() || trial.relations.is_complete()).then_some(found))
        })
    }

    /// The determinant.
    ///
    /// # Errors
    /// [`Error::NotSquare`] and [`Error::Inconclusive`].
    pub fn det(&self) -> Result<R::Elem> {
        let ring = self.a.ring();
        if square_order(self.a)? == 0 {
            return Ok(ring.one());
        }
        self.search(&self.no_sides()?, true, |trial, _| match trial.det()? {
            None => Ok(trial.kernel_vector()?.map(|_| ring.zero())),
            det => Ok(det),
        })
    }
}
