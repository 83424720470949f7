//! Inversion of Toeplitz-like matrices by halves: Morf, "Doubling algorithms for Toeplitz and related
//! equations" (1980), and Bitmead and Anderson, "Asymptotically fast solution of Toeplitz and
//! related systems of linear equations" (1980).
//!
//! With F = (1 - Z)⁻¹, which takes running sums, the displacement becomes Sylvester's equation
//! F·A + A·(F - 1)ᵀ = (F·G)·(F·H)ᵀ. In that form a Schur complement and the inverse have generators
//! as short as the matrix's own, with no compression: Jeannerod and Mouilleron, "Computing specified
//! generators of structured matrix inverses" (2010).
//!
//! Leading minors may vanish. A dense block at the bottom takes its largest regular corner, and the
//! recursion splits there. If that stalls, what is left is multiplied by random triangular Toeplitz
//! matrices, as in Kaltofen, "Asymptotically fast solution of Toeplitz-like singular linear systems"
//! (1994). No run of all the minors is needed, so small fields need no extension. Every step is an
//! identity, so chance decides only the time.

use super::ToeplitzLike;
use super::hankel::turned;
use super::toeplitz_like::shifted;
use super::vectors::{Block, as_columns, as_rows, columns, negated, reversed, solution, unit};
use crate::engine::Random;
use crate::error::{Error, Result};
use crate::matrix::{Goal, Matrix};
use crate::ring::{Field, FiniteField, Ring};
use crate::sparse::{random_elements, square_order};
use crate::tasks::{self, Stage};

/// The greatest order at which a stalled recursion looks at the dense matrix.
const LOOK_AHEAD: usize = if cfg!(test) { 12 } else { 128 };
const ATTEMPTS: usize = 100;

/// F · v.
fn running_sums<R: Ring>(ring: &R, v: &[R::Elem]) -> Vec<R::Elem> {
    let mut sums = v.to_vec();
    (1..v.len()).for_each(|i| sums[i] = ring.add(&sums[i - 1], &v[i]));
    sums
}

/// (1 - Z) · v.
fn differences<R: Ring>(ring: &R, v: &[R::Elem]) -> Vec<R::Elem> {
    let mut differences = v.to_vec();
    if let ([_, rest @ ..], [before @ .., _]) = (&mut differences[..], v) {
        ring.sub_assign(rest, before);
    }
    differences
}

/// The inverse of a regular leading block B.
struct Corner<R: Ring> {
    order: usize,
    /// B⁻¹·F·G and B⁻ᵀ·F·H.
    solved: [Block<R::Elem>; 2],
    /// B⁻¹ with its rows and its columns reversed.
    mirror: ToeplitzLike<R>,
    det: R::Elem,
}

/// The results for a matrix (side 0) and for its transpose (side 1).
fn both_sides<R: Ring, T: Send>(
    a: &ToeplitzLike<R>,
    order: usize,
    task: impl Fn(usize) -> T + Sync,
) -> [T; 2] {
    let size = 4 * order * a.generators[0].len();
    tasks::pair(
        size >= a.ring.engine().cutoffs().poly.parallel,
        [0, 1],
        task,
    )
}

impl<R: Field> Corner<R> {
    fn from_solved(ring: &R, order: usize, solved: [Block<R::Elem>; 2], det: R::Elem) -> Self {
        let generators = (solved.each_ref()).map(|block| {
            block
                .iter()
                .map(|v| differences(ring, &reversed(v)))
                .collect()
        });
        let mirror = ToeplitzLike {
            ring: ring.clone(),
            shape: [order; 2],
            generators,
        };
        Self {
            order,
            solved,
            mirror,
            det,
        }
    }

    /// The largest one of order at most n, from the dense matrix.
    fn dense(a: &ToeplitzLike<R>, n: usize) -> Result<Self> {
        let (ring, block) = (&a.ring, a.corner([n; 2])?);
        let echelon = block.echelon(Goal::Inverse)?;
        if echelon.rank() < n {
            // A leading block is regular just if the pivots of its rows all lie within it.
            let (mut order, mut reach) = (0, 0);
            for (t, (&row, &column)) in echelon.rows.iter().zip(echelon.pivots()).enumerate() {
                reach = reach.max(row).max(column);
                order = if reach == t { t + 1 } else { order };
            }
            return Self::dense(a, order);
        }
        let det = echelon.minor.clone();
        let inverse = Matrix::from_canonical(ring, n, n, echelon.into_inverse());
        let [g, h] = (a.generators.each_ref())
            .map(|block| Vec::from_iter(block.iter().map(|v| running_sums(ring, &v[..n]))));
        let left = inverse.try_mul(&as_columns(ring, &g, n))?;
        let right = as_rows(ring, &h, n).try_mul(&inverse)?.transpose();
        Ok(Self::from_solved(
            ring,
            n,
            [columns(&left), columns(&right)],
            det,
        ))
    }

    /// One of order at most n. It is close to n unless many minors in a row vanish.
    fn new(a: &ToeplitzLike<R>, n: usize) -> Result<Self> {
        let Some(half) = split(&a.ring, n) else {
            return Self::dense(a, n);
        };
        let first = Self::new(a, half)?;
        if 4 * first.order < half {
            return if n <= LOOK_AHEAD {
                Self::dense(a, n)
            } else {
                Ok(first)
            };
        }
        let second = Self::new(&first.complement(a, n), n - first.order)?;
        let order = first.order + second.order;
        let solved = both_sides(a, order, |side| {
            first.join(
                a,
                side,
                order,
                first.solved[side].clone(),
                &second.solved[side],
            )
        });
        Ok(Self::from_solved(
            &a.ring,
            order,
            solved,
            a.ring.mul(&first.det, &second.det),
        ))
    }

    fn solve(&self, side: usize, block: Block<R::Elem>) -> Block<R::Elem> {
        turned(self.mirror.times(side, &turned(block)))
    }

    /// Takes from the rows of `block` below this corner what its solutions `top` account for.
    fn reduce(
        &self,
        a: &ToeplitzLike<R>,
        side: usize,
        n: usize,
        block: impl Iterator<Item = Vec<R::Elem>>,
        top: &[Vec<R::Elem>],
    ) -> Block<R::Elem> {
        let taken = a.part_times(side, self.order..n, 0..self.order, top);
        let rest = |(mut v, taken): (Vec<R::Elem>, Vec<R::Elem>)| {
            a.ring.sub_assign(&mut v[self.order..], &taken);
            v.split_off(self.order)
        };
        block.zip(taken).map(rest).collect()
    }

    /// The Schur complement of this corner within that of order n.
    fn complement(&self, a: &ToeplitzLike<R>, n: usize) -> ToeplitzLike<R> {
        let ring = &a.ring;
        let generators = both_sides(a, n, |side| {
            let sums = a.generators[side]
                .iter()
                .map(|v| running_sums(ring, &v[..n]));
            let rest = self.reduce(a, side, n, sums, &self.solved[side]);
            rest.iter().map(|v| differences(ring, v)).collect()
        });
        ToeplitzLike {
            ring: ring.clone(),
            shape: [n - self.order; 2],
            generators,
        }
    }

    /// The solutions for the corner of order n, from those for this one and for its complement.
    fn join(
        &self,
        a: &ToeplitzLike<R>,
        side: usize,
        n: usize,
        mut top: Block<R::Elem>,
        bottom: &[Vec<R::Elem>],
    ) -> Block<R::Elem> {
        if n > self.order {
            let excess = self.solve(
                side,
                a.part_times(side, 0..self.order, self.order..n, bottom),
            );
            for ((x, excess), bottom) in top.iter_mut().zip(excess).zip(bottom) {
                a.ring.sub_assign(x, &excess);
                x.extend_from_slice(bottom);
            }
        }
        top
    }
}

/// Where a matrix of this order is split, unless it is taken as dense. A power of two fills the
/// transforms.
fn split<R: Ring>(ring: &R, n: usize) -> Option<usize> {
    (n > ring.engine().cutoffs().sparse.dense_block).then(|| n.next_power_of_two() / 2)
}

/// A step from one matrix to the next.
enum Step<R: Ring> {
    /// The matrix, and the corner whose Schur complement comes next.
    Complement(ToeplitzLike<R>, Corner<R>),
    /// U and Lᵀ, where U · A · L comes next.
    Mixing([ToeplitzLike<R>; 2]),
}

/// A square matrix, reduced to a complement that has been ranked.
pub(super) struct Solver<R: Ring> {
    steps: Vec<Step<R>>,
    rank: usize,
    /// The determinant, if the rank is full.
    det: R::Elem,
}

/// A random upper triangular Toeplitz matrix with ones on its diagonal.
fn random_triangle<R: FiniteField>(ring: &R, n: usize, rng: &mut Random) -> ToeplitzLike<R> {
    let mut row = random_elements(ring, n, rng);
    row[0] = ring.one();
    let generators = [vec![unit(ring, n, 0)], vec![row]];
    ToeplitzLike {
        ring: ring.clone(),
        shape: [n; 2],
        generators,
    }
}

impl<R: FiniteField> Solver<R> {
    pub(super) fn new(a: ToeplitzLike<R>) -> Result<Self> {
        let (ring, stage) = (&a.ring.clone(), Stage::new("rows", a.shape[0]));
        let (mut a, rng, mut attempts) = (a.compress()?, &mut ring.engine().random(), 0);
        let mut solver = Self {
            steps: Vec::new(),
            rank: 0,
            det: ring.one(),
        };
        let mut is_stalled = false;
        while let n @ 1.. = a.shape[0]
            && !a.generators[0].is_empty()
        {
            let mut wanted = split(ring, n).unwrap_or(n);
            if is_stalled && n <= LOOK_AHEAD.max(wanted) {
                let rank = a.corner([n; 2])?.rank()?;
                if rank < n {
                    solver.rank += rank;
                    break;
                }
                wanted = n;
            } else if is_stalled {
                if attempts == ATTEMPTS {
                    return Err(Error::Inconclusive { attempts });
                }
                let triangles = [(); 2].map(|()| random_triangle(ring, n, rng));
                a = triangles[0]
                    .try_mul(&a)?
                    .try_mul(&triangles[1].transpose())?
                    .compress()?;
                solver.steps.push(Step::Mixing(triangles));
                attempts += 1;
            }
            let corner = if wanted == n {
                Corner::dense(&a, n)?
            } else {
                Corner::new(&a, wanted)?
            };
            is_stalled = 4 * corner.order < wanted;
            if corner.order > 0 {
                let rest = corner.complement(&a, n).compress()?;
                solver.rank += corner.order;
                solver.det = ring.mul(&solver.det, &corner.det);
                solver
                    .steps
                    .push(Step::Complement(std::mem::replace(&mut a, rest), corner));
                stage.reach(solver.rank);
            }
        }
        Ok(solver)
    }

    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    /// The solutions for a regular matrix (side 0) or for its transpose (side 1).
    pub(super) fn solve(&self, side: usize, mut block: Block<R::Elem>) -> Block<R::Elem> {
        let mut tops = Vec::new();
        for step in &self.steps {
            block = match step {
                Step::Mixing(triangles) => triangles[side].times(0, &block),
                Step::Complement(a, corner) => {
                    let top = corner.solve(
                        side,
                        block.iter().map(|v| v[..corner.order].to_vec()).collect(),
                    );
                    let rest = corner.reduce(a, side, a.shape[0], block.into_iter(), &top);
                    tops.push(top);
                    rest
                }
            };
        }
        for step in self.steps.iter().rev() {
            block = match step {
                Step::Mixing(triangles) => triangles[1 - side].times(1, &block),
                Step::Complement(a, corner) => {
                    corner.join(a, side, a.shape[0], tops.pop().unwrap_or_default(), &block)
                }
            };
        }
        block
    }
}

/// These cost O(α² M(n) log n), over a field of any size and whichever minors vanish. The answers are
/// proven. They need a square matrix, or fail with [`Error::NotSquare`]. Modulo a composite they may
/// fail with [`Error::NotInvertible`]. [`Error::Inconclusive`] would take a hundred unlucky draws.
impl<R: FiniteField> ToeplitzLike<R> {
    fn solver(&self) -> Result<Solver<R>> {
        square_order(self)?;
        Solver::new(self.clone())
    }

    pub(super) fn regular_solver(&self) -> Result<Solver<R>> {
        let (solver, order) = (self.solver()?, self.shape[0]);
        (solver.rank == order)
            .then_some(solver)
            .ok_or(Error::SingularSystem { order })
    }

    /// The solution X of `self` · X = `right`.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], those of [`BlackBox::apply`](super::BlackBox::apply), and those
    /// named above.
    pub fn solve(&self, right: &Matrix<R>) -> Result<Matrix<R>> {
        solution(self, right, |block| {
            Ok(self.regular_solver()?.solve(0, block))
        })
    }

    /// The inverse, with its shortest generators, which are at most two wider than these.
    ///
    /// # Errors
    /// [`Error::SingularSystem`], and those named above.
    pub fn inverse(&self) -> Result<Self> {
        let (ring, n, solver) = (&self.ring, self.shape[0], self.regular_solver()?);
        // The solutions generate B - Zᵀ·B·Z, which is -(B - Z·B·Zᵀ) moved up by a row and a column.
        let [(g, column), (h, row)] = both_sides(self, n, |side| {
            let sums = self.generators[side].iter().map(|v| running_sums(ring, v));
            let mut solved = solver.solve(side, sums.chain([unit(ring, n, 0)]).collect());
            let border = solved.pop().unwrap_or_default();
            let generator = |v| shifted(ring, reversed(&differences(ring, &reversed(v))));
            (
                Vec::from_iter(solved.iter().map(Vec::as_slice).map(generator)),
                border,
            )
        });
        let g = g.into_iter().map(|v| negated(ring, v)).collect();
        Self::bordered(ring, [g, h], [column, row]).compress()
    }

    /// The determinant.
    ///
    /// # Errors
    /// Those named above.
    pub fn det(&self) -> Result<R::Elem> {
        let solver = self.solver()?;
        Ok(if solver.rank == self.shape[0] {
            solver.det
        } else {
            self.ring.zero()
        })
    }

    /// The rank.
    ///
    /// # Errors
    /// Those named above.
    pub fn rank(&self) -> Result<usize> {
        Ok(self.solver()?.rank)
    }
}
