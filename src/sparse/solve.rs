//! Linear algebra on sparse matrices over finite rings: the choice of a method, and the normal form
//! of the answers.
//!
//! Elimination starts. If the matrix fills in while a large part is left, Wiedemann's algorithm
//! takes over; if that proves nothing, elimination runs to its end.

use super::elimination::{Plan, dense_cost, eliminate};
use super::factors::{Factors, spread};
use super::trial::{MOST_NULLITY, Solutions};
use super::{BlackBox, SparseMatrix, Wiedemann, check_block, square_order};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, others};
use crate::poly::Poly;
use crate::ring::{FiniteField, Ring};
use crate::word::LINE;

/// The greatest nullity at which a solution is normalised by a basis of the kernel.
const SMALL_KERNEL: usize = if cfg!(test) { 4 } else { 256 };

/// The basis of the span of some independent columns, as rows, in which each vector ends in a 1 at
/// a place where the others are 0; and those places, ascending.
fn normal_basis<R: FiniteField>(columns: &Matrix<R>) -> Result<(Matrix<R>, Vec<usize>)> {
    let (ring, len) = (columns.ring(), columns.rows().max(1));
    let turned = |a: Matrix<R>| {
        let (rows, columns, mut entries) = (a.rows(), a.columns(), a.into_entries());
        entries.reverse();
        Matrix::from_canonical(ring, rows, columns, entries)
    };
    let basis = turned(turned(columns.transpose()).rref()?);
    let last = |v: &[R::Elem]| v.iter().rposition(|c| !ring.is_zero(c));
    let places = basis.entries().chunks(len).filter_map(last).collect();
    Ok((basis, places))
}

/// The solution whose free unknowns are 0, if there is one, and those unknowns.
pub(super) type Normal<R> = (Option<Matrix<R>>, Vec<usize>);

fn normal_solution<R: FiniteField>(all: Solutions<R>) -> Result<Normal<R>> {
    let (basis, free) = normal_basis(&all.kernel)?;
    let normalise = |x: Matrix<R>| {
        let excess = x.select(&free, &Vec::from_iter(0..x.columns()));
        x.try_sub(&basis.transpose().try_mul(&excess)?)
    };
    Ok((all.particular.map(normalise).transpose()?, free))
}

/// The first equation that contradicts those before it, in a system that has no solution. `solve`
/// gives the solution whose free unknowns are 0, if there is one.
///
/// A combination of the equations that reads 0 = 1 solves the transposed system, and the normal one
/// ends as early as any can.
pub(super) fn contradiction<R: Ring>(
    a: &SparseMatrix<R>,
    right: &Matrix<R>,
    solve: impl Fn(&SparseMatrix<R>, &Matrix<R>) -> Result<Option<Matrix<R>>>,
) -> Result<Error> {
    let (ring, n, mut rows) = (a.ring(), a.columns(), a.rows());
    let mut target = vec![ring.zero(); n];
    target.push(ring.one());
    let target = Matrix::from_canonical(ring, n + 1, 1, target);
    for side in 0..right.columns() {
        let last = (0..rows).map(|i| (n as u32, i as u32, right.view().row(i)[side].clone()));
        let entries = a
            .triples()
            .filter(|t| (t.0 as usize) < rows)
            .map(|(i, j, c)| (j, i, c));
        let system = SparseMatrix::from_triples(ring, [n + 1, rows], entries.chain(last).collect());
        if let Some(weights) = solve(&system, &target)? {
            rows = (weights.entries().iter().rposition(|c| !ring.is_zero(c))).unwrap_or(0);
        }
    }
    Ok(Error::Inconsistent { row: rows })
}

impl<R: Ring> SparseMatrix<R> {
    fn wiedemann_cost(&self) -> f64 {
        let (unit, n) = (
            self.ring().engine().cutoffs().sparse.wiedemann,
            self.columns() as f64,
        );
        // The relations cost as much as some more entries in each row.
        unit as f64 * (self.nonzeros() as f64 + 8.0 * n + 40_000.0) * n
    }

    /// The columns that have entries, and the matrix of those, unless that is all of them. The others
    /// would count against the nullity that Wiedemann's algorithm covers.
    pub(super) fn without_empty_columns(&self) -> Option<(Vec<usize>, Self)> {
        let empty = others(self.entries().map(|(_, j, _)| j), self.columns());
        (!empty.is_empty()).then(|| {
            let columns = others(empty, self.columns());
            let occupied = self.select(&Vec::from_iter(0..self.rows()), &columns);
            (columns, occupied)
        })
    }

    /// Whether the characteristic polynomial of a square matrix is best found from the dense one.
    pub(super) fn is_dense_better(&self) -> bool {
        let (limits, n) = (self.ring().engine().limits(), self.rows());
        limits.check_entries(n, n).is_ok() && self.wiedemann_cost() >= 4.0 * dense_cost(n, n)
    }
}

/// Each of these gives the same proven answer as the method of [`Matrix`] with its name. The cost
/// is that of elimination if the matrix fills in little, and otherwise the lesser of O(n·N) and that
/// of a dense matrix. A kernel of more than a few dozen dimensions needs elimination.
///
/// Modulo a composite they work on the dense matrix if that is within the limits, and otherwise
/// stop at a pivot that is not a unit, with [`Error::NotInvertible`]. All may fail with
/// [`Error::LimitExceeded`].
impl<R: FiniteField> SparseMatrix<R> {
    pub(super) fn factors(&self, plan: Plan) -> Result<Factors<R>> {
        Ok(eliminate(self, plan)?.expect("the plan has no rival"))
    }

    /// The dense matrix, if the ring is not a field and the limits allow it.
    fn dense_if_composite(&self) -> Option<Matrix<R>> {
        (self.ring().cardinality().err()).and_then(|_| self.to_dense().ok())
    }

    /// The answer of the better method. There are `sides` right sides, if steps are to be kept.
    fn choose<T>(
        &self,
        sides: Option<usize>,
        by_products: impl FnOnce(Wiedemann<R>) -> Result<T>,
        by_factors: impl FnOnce(Factors<R>) -> Result<T>,
    ) -> Result<T> {
        let plan = Plan {
            keeps_steps: sides.is_some(),
            ..Plan::default()
        };
        let runs = sides.unwrap_or(0).div_ceil(LINE).max(1) as f64;
        if self.columns() <= self.rows() + MOST_NULLITY
            && let Ok(wiedemann) = Wiedemann::new(self)
        {
            let rival = Some(runs * self.wiedemann_cost());
            if let Some(factors) = eliminate(self, Plan { rival, ..plan })? {
                return by_factors(factors);
            }
            match by_products(wiedemann) {
                Err(Error::Inconclusive { .. }) => {}
                answer => return answer,
            }
        }
        by_factors(self.factors(plan)?)
    }

    /// The determinant.
    ///
    /// # Errors
    /// [`Error::NotSquare`].
    pub fn det(&self) -> Result<R::Elem> {
        square_order(self)?;
        match self.dense_if_composite() {
            Some(dense) => dense.det(),
            None => self.choose(None, |wiedemann| wiedemann.det(), |factors| factors.det()),
        }
    }

    /// The proven rank. [`Wiedemann::probable_rank`] is quicker for some large matrices of low rank.
    ///
    /// # Errors
    /// [`Error::NotInvertible`].
    pub fn rank(&self) -> Result<usize> {
        if let Some(dense) = self.dense_if_composite() {
            return dense.rank();
        } else if self.rows() < self.columns() {
            return self.transpose().rank();
        } else if let Some((_, occupied)) = self.without_empty_columns() {
            return occupied.rank();
        }
        let by_products =
            |w: Wiedemann<R>| Ok(self.columns() - w.solutions(&w.no_sides()?)?.kernel.columns());
        self.choose(None, by_products, |factors| factors.rank())
    }

    pub(super) fn normal_solution(&self, right: &Matrix<R>) -> Result<Normal<R>> {
        if let Some((columns, occupied)) = self.without_empty_columns() {
            let (x, free) = occupied.normal_solution(right)?;
            let bound = others(free, columns.len()).into_iter().map(|j| columns[j]);
            let x = x.map(|x| spread(x, &columns, self.columns())).transpose()?;
            return Ok((x, others(bound, self.columns())));
        }
        let in_order = || {
            let plan = Plan {
                keeps_steps: true,
                is_ordered: true,
                rival: None,
            };
            let reduced = self.factors(plan)?.reduce(right)?;
            Ok((reduced.particular, reduced.free))
        };
        if self.columns() > self.rows() + SMALL_KERNEL {
            return in_order();
        }
        let by_products = |wiedemann: Wiedemann<R>| normal_solution(wiedemann.solutions(right)?);
        self.choose(Some(right.columns()), by_products, |factors| {
            let reduced = factors.reduce(right)?;
            match reduced.free.len() {
                0 => Ok((reduced.particular, reduced.free)),
                1..=SMALL_KERNEL => {
                    let kernel = factors.kernel(&reduced)?;
                    normal_solution(Solutions {
                        particular: reduced.particular,
                        kernel,
                    })
                }
                _ => in_order(),
            }
        })
    }

    /// A matrix X with `self` · X = `right`. Any shape will do; the unknowns whose columns depend
    /// on earlier ones are 0.
    ///
    /// # Errors
    /// [`Error::RingMismatch`], [`Error::ShapeMismatch`] and [`Error::Inconsistent`].
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        check_block(self, right, true)?;
        if let Some(dense) = self.dense_if_composite() {
            return dense.solve(right);
        }
        let solve = |a: &Self, b: &Matrix<R>| Ok(a.normal_solution(b)?.0);
        solve(self, right)?.map_or_else(|| Err(contradiction(self, right, solve)?), Ok)
    }

    /// A matrix whose rows are a basis of the vectors v with `self` · v = 0. There is one for each
    /// column that depends on earlier ones, which is 1 there and 0 in the other such columns.
    ///
    /// # Errors
    /// [`Error::NotInvertible`].
    pub fn kernel(&self) -> Result<Matrix<R>> {
        if let Some(dense) = self.dense_if_composite() {
            return dense.kernel();
        }
        let none = Matrix::zero(self.ring(), self.rows(), 0)?;
        let columns = self.choose(
            Some(0),
            |wiedemann| Ok(wiedemann.solutions(&none)?.kernel),
            |factors| factors.kernel(&factors.reduce(&none)?),
        )?;
        Ok(normal_basis(&columns)?.0)
    }

    /// The polynomial from products, if they are cheaper and prove it, or from the dense matrix.
    fn polynomial(
        &self,
        by_products: impl FnOnce(Wiedemann<R>, bool) -> Result<Poly<R>>,
        by_dense: impl FnOnce(Matrix<R>) -> Result<Poly<R>>,
    ) -> Result<Poly<R>> {
        let n = square_order(self)?;
        let fits = self.ring().engine().limits().check_entries(n, n).is_ok();
        if !self.is_dense_better()
            && let Ok(wiedemann) = Wiedemann::new(self)
        {
            match by_products(wiedemann, fits) {
                Err(Error::Inconclusive { .. }) => {}
                answer => return answer,
            }
        }
        by_dense(self.to_dense()?)
    }

    /// The characteristic polynomial. It needs the dense matrix if there are more than a few dozen
    /// invariant factors.
    ///
    /// # Errors
    /// Those of [`Matrix::charpoly`].
    pub fn charpoly(&self) -> Result<Poly<R>> {
        self.polynomial(
            |wiedemann, _| wiedemann.charpoly(),
            |dense| dense.charpoly(),
        )
    }

    /// The minimal polynomial.
    ///
    /// # Errors
    /// Those of [`Matrix::minpoly`].
    pub fn minpoly(&self) -> Result<Poly<R>> {
        let by_products = |wiedemann: Wiedemann<R>, fits| match fits {
            true => wiedemann.minpoly_of_block(),
            false => wiedemann.minpoly(),
        };
        self.polynomial(by_products, |dense| dense.minpoly())
    }
}
