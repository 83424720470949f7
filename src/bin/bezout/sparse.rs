//! The commands on matrices, for a file that lists its entries with their places.

use std::io::{self, Write};

use bezout::sparse::{BlackBox, Wiedemann};
use bezout::text::MatrixText;
use bezout::{BigRational, Error, Integers, Matrix, RationalMatrix, SparseMatrix};

use crate::failure::{Failure, Outcome};
use crate::matrices::Matrices;
use crate::operands::{Texts, needs_modulus};
use crate::options::{Operand, RingOptions};
use crate::rings::{Scalars, with_ring};
use crate::session::Session;
use crate::value::{Results, Value};

/// The Monte Carlo rank is wrong with probability at most two to minus this power.
const ERROR_BITS: u32 = 64;

/// What can be asked of a sparse matrix.
#[derive(Clone, Copy)]
enum Question<'a> {
    Det,
    Rank,
    Kernel,
    Charpoly,
    Minpoly,
    Solve(&'a Operand),
}

/// The right sides of a system of so many equations. A plain list is one column.
pub struct Sides<'a> {
    text: Texts<'a, MatrixText, 1>,
    is_list: bool,
}

impl<'a> Sides<'a> {
    pub fn read(session: &mut Session, operand: &'a Operand) -> Outcome<Self> {
        let text = session.matrix_texts([operand])?;
        let is_list = text.peek()[0].is_vector();
        Ok(Self { text, is_list })
    }

    fn oriented<R: bezout::Ring>(is_list: bool, b: Matrix<R>) -> bezout::Result<Matrix<R>> {
        match is_list {
            true => Matrix::new(&b.ring().clone(), b.entries().len(), 1, b.into_entries()),
            false => Ok(b),
        }
    }

    fn shown(is_list: bool, x: Value) -> Value {
        if is_list { x.column_as_vector() } else { x }
    }

    /// Times a solver over a finite ring.
    pub fn solve<R: Scalars>(
        self,
        session: &mut Session,
        ring: &R,
        solve: impl FnOnce(&Matrix<R>) -> bezout::Result<Matrix<R>> + Send,
    ) -> Outcome<Value> {
        let [b] = self.text.over(ring)?;
        let b = Self::oriented(self.is_list, b)?;
        Ok(Self::shown(
            self.is_list,
            session.timed(|_| solve(&b))?.into(),
        ))
    }

    /// Times a solver over Q, which is given the numerators.
    pub fn solve_over_q(
        self,
        session: &mut Session,
        solve: impl FnOnce(Matrix<Integers>) -> bezout::Result<RationalMatrix> + Send,
    ) -> Outcome<Value> {
        let [b] = self.text.evaluate(MatrixText::over_rationals)?;
        let (b, denominator) = b.into_parts();
        let (b, scale) = (
            Self::oriented(self.is_list, b)?,
            BigRational::new_raw(1.into(), denominator),
        );
        Ok(Self::shown(
            self.is_list,
            session.timed(|_| solve(b)?.scale(&scale))?.into(),
        ))
    }
}

fn over_finite<R: Scalars>(
    session: &mut Session,
    a: &SparseMatrix<R>,
    question: Question,
    sides: Option<Sides>,
) -> Outcome<Value> {
    Ok(match (question, sides) {
        (_, Some(sides)) => sides.solve(session, a.ring(), |b| a.solve(b))?,
        (Question::Det, _) => Value::element(a.ring(), session.timed(|_| a.det())?),
        (Question::Rank, _) => session.timed(|_| a.rank())?.into(),
        (Question::Kernel, _) => Value::from(session.timed(|_| a.kernel())?).into_rows(),
        (Question::Charpoly, _) => session.timed(|_| a.charpoly())?.into(),
        _ => session.timed(|_| a.minpoly())?.into(),
    })
}

fn over_integers(
    session: &mut Session,
    a: &SparseMatrix<Integers>,
    question: Question,
    sides: Option<Sides>,
) -> Outcome<Value> {
    Ok(match (question, sides) {
        (_, Some(sides)) => sides.solve_over_q(session, |b| a.solve(&b))?,
        (Question::Det, _) => session.timed(|_| a.det())?.into(),
        (Question::Rank, _) => session.timed(|_| a.rank())?.into(),
        (Question::Kernel, _) => Value::from(session.timed(|_| a.kernel())?).into_rows(),
        (Question::Charpoly, _) => session.timed(|_| a.charpoly())?.into(),
        _ => session.timed(|_| a.to_dense()?.minpoly())?.into(),
    })
}

fn over_rationals(
    session: &mut Session,
    a: &RationalMatrix,
    question: Question,
    sides: Option<Sides>,
) -> Outcome<Value> {
    Ok(match (question, sides) {
        (_, Some(sides)) => sides.solve_over_q(session, |b| a.solve(&b.into()))?,
        (Question::Det, _) => session.timed(|_| a.det())?.into(),
        (Question::Rank, _) => session.timed(|_| a.rank())?.into(),
        (Question::Kernel, _) => Value::from(session.timed(|_| a.kernel())?).into_rows(),
        (Question::Charpoly, _) => session.timed(|_| a.charpoly())?.into(),
        _ => session.timed(|_| a.minpoly())?.into(),
    })
}

/// The results of a command, if it has a sparse method and its matrix is written as a sparse one.
pub fn run(session: &mut Session, command: &Matrices) -> Outcome<Option<Results>> {
    let (key, question, a, ring) = match command {
        Matrices::Det(one) => ("determinant", Question::Det, &one.a, &one.ring),
        Matrices::Rank {
            one,
            monte_carlo: true,
        } => return probable_rank(session, &one.a, &one.ring).map(Some),
        Matrices::Rank { one, .. } => ("rank", Question::Rank, &one.a, &one.ring),
        Matrices::Kernel(one) => ("basis", Question::Kernel, &one.a, &one.ring),
        Matrices::Charpoly(one) => ("polynomial", Question::Charpoly, &one.a, &one.ring),
        Matrices::Minpoly(one) => ("polynomial", Question::Minpoly, &one.a, &one.ring),
        Matrices::Solve { a, b, ring } => ("solution", Question::Solve(b), a, ring),
        _ => return Ok(None),
    };
    if !session.look(a, |reader, bytes| reader.is_sparse(bytes))? {
        return Ok(None);
    }
    session.set_ring(ring)?;
    let text = session.matrix_texts([a])?;
    let sides = match question {
        Question::Solve(b) => Some(Sides::read(session, b)?),
        _ => None,
    };
    let value = match session.finite_ring()? {
        Some(finite) => with_ring!(finite, |ring| {
            let [a] = text.evaluate(|text| text.sparse_over(ring))?;
            over_finite(session, &a, question, sides)?
        }),
        None => match text.peek()[0].sparse_over(&session.z) {
            Ok(a) => over_integers(session, &a, question, sides)?,
            Err(error @ Error::LimitExceeded { .. }) => {
                return Err(Failure::Operand(a.clone(), error));
            }
            Err(_) => {
                let [a] = text.evaluate(MatrixText::over_rationals)?;
                over_rationals(session, &a, question, sides)?
            }
        },
    };
    Ok(Some(vec![(key, value)]))
}

/// The rank by Wiedemann's Monte Carlo method.
fn probable_rank(session: &mut Session, a: &Operand, ring: &RingOptions) -> Outcome<Results> {
    session.set_ring(ring)?;
    let text = session.matrix_texts([a])?;
    let finite = session.finite_ring()?.ok_or_else(needs_modulus)?;
    let rank = with_ring!(finite, |ring| {
        let [a] = text.evaluate(|text| text.sparse_over(ring))?;
        session.timed(|_| Wiedemann::new(&a)?.probable_rank(ERROR_BITS))?
    });
    let bound = format!("2^-{ERROR_BITS}");
    // The answer stands even if the note cannot be written.
    let _ = writeln!(
        io::stderr(),
        "note: this rank is too small with probability at most {bound}"
    );
    Ok(vec![
        ("rank", rank.into()),
        ("error_probability", Value::Remark(bound.into())),
    ])
}
