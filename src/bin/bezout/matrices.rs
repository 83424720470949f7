//! The commands on matrices.

use bezout::text::PolyText;
use bezout::{BigInt, Integers, Matrix, RationalMatrix, Ring};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::failure::{Failure, Outcome};
use crate::operands::{InField, InRing, in_their_field, in_their_ring};
use crate::options::{Operand, RingOptions};
use crate::rings::with_ring;
use crate::session::Session;
use crate::value::{Results, Value};

/// One matrix, over Z, Q or Z/M.
#[derive(Args)]
pub struct One {
    /// A matrix, such as '[1, 2; 3, 4]'
    pub a: Operand,
    #[command(flatten)]
    pub ring: RingOptions,
}

#[derive(Subcommand)]
pub enum Matrices {
    /// The determinant of a matrix
    #[command(after_help = example("det '[1, 2; 3, 4]'", "-2"))]
    Det(One),
    /// The rank of a matrix
    #[command(after_help = example("rank '[1, 2; 3, 4]' --mod 2", "1"))]
    Rank {
        #[command(flatten)]
        one: One,
        /// Modulo a prime, take Wiedemann's Monte Carlo rank, which needs little memory and is too
        /// small with probability at most 2^-64
        #[arg(long)]
        monte_carlo: bool,
    },
    /// The inverse of a matrix
    #[command(after_help = example("inverse '[1, 2; 3, 4]'", "[-2, 1; 3/2, -1/2]"))]
    Inverse(One),
    /// The reduced row echelon form of a matrix
    #[command(after_help = example("rref '[2, 4, 1; 1, 2, 1]'", "[1, 2, 0; 0, 0, 1]"))]
    Rref(One),
    /// A solution X of AX = B, with its free unknowns 0
    #[command(after_help = example("solve '[2, 1; 1, 3]' '[1, 2]'", "[1/5, 3/5]"))]
    Solve {
        /// A matrix of any shape
        a: Operand,
        /// A vector or a matrix
        b: Operand,
        #[command(flatten)]
        ring: RingOptions,
    },
    /// A basis of the right kernel of a matrix, one vector on each line
    #[command(after_help = example("kernel '[1, 2, 3; 2, 4, 6]'", "[-2, 1, 0]\n[-3, 0, 1]"))]
    Kernel(One),
    /// The characteristic polynomial of a matrix
    #[command(after_help = example("charpoly '[1, 2; 3, 4]'", "x^2 - 5*x - 2"))]
    Charpoly(One),
    /// The minimal polynomial of a matrix
    #[command(after_help = example("minpoly '[2, 0; 0, 2]'", "x - 2"))]
    Minpoly(One),
    /// The Hermite normal form of the rows of an integer matrix
    #[command(after_help = example("hnf '[1, 2; 3, 4]'", "[1, 0; 0, 2]"))]
    Hnf {
        /// A matrix of integers
        a: Operand,
    },
    /// The diagonal of the Smith normal form of an integer matrix
    #[command(after_help = example("snf '[4, 0; 0, 6]'", "[2, 12]"))]
    Snf {
        /// A matrix of integers
        a: Operand,
    },
    /// An LLL-reduced basis of the lattice that the rows of an integer matrix span
    #[command(after_help = example("lll '[1, 0; 1000, 2]'", "[1, 0; 0, 2]"))]
    Lll {
        /// A matrix of integers
        a: Operand,
    },
}

impl Matrices {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        macro_rules! of_one {
            ($one:expr, $method:ident $(as $kind:ident)?) => {{
                session.set_ring(&$one.ring)?;
                let (a, _) = session.matrices([&$one.a])?;
                in_their_ring!(session, a, $(as $kind,)? |[a]| a.$method())?
            }};
        }
        if let Some(results) = crate::poly_matrices::run(session, self)? {
            return Ok(results);
        } else if let Some(results) = crate::sparse::run(session, self)? {
            return Ok(results);
        }
        Ok(vec![match self {
            Self::Det(one) => ("determinant", of_one!(one, det as element)),
            Self::Rank { one, .. } => ("rank", of_one!(one, rank)),
            Self::Inverse(one) => ("inverse", of_one!(one, inverse)),
            Self::Rref(one) => ("echelon_form", of_one!(one, rref)),
            Self::Solve { a, b, ring } => ("solution", solve(session, [a, b], ring)?),
            Self::Kernel(one) => ("basis", of_one!(one, kernel).into_rows()),
            Self::Charpoly(one) => ("polynomial", of_one!(one, charpoly)),
            Self::Minpoly(one) => ("polynomial", of_one!(one, minpoly)),
            Self::Hnf { a } => {
                let a = integer_matrix(session, a)?;
                ("hermite_form", session.timed(|_| a.hnf())?.into())
            }
            Self::Snf { a } => {
                let a = integer_matrix(session, a)?;
                ("diagonal", session.timed(|_| a.snf())?.into())
            }
            Self::Lll { a } => {
                let a = integer_matrix(session, a)?;
                ("basis", session.timed(|_| a.lll()).into())
            }
        }])
    }
}

fn integer_matrix(session: &mut Session, a: &Operand) -> Outcome<Matrix<Integers>> {
    let found = match session.matrices([a])?.0 {
        InRing::Integers([a]) => return Ok(a),
        InRing::Rationals(_) => "fractions",
        InRing::Residues(..) => "a modulus",
    };
    let name = a.name();
    Err(Failure::Usage(format!(
        "this command needs integers, and {name} has {found}"
    )))
}

/// Transposes a plain list, if only that gives it the wanted number of rows or columns.
macro_rules! oriented {
    ($a:ident, $is_list:expr, $side:ident = $wanted:expr) => {
        match $is_list && $a.$side() != $wanted && $a.rows() * $a.columns() == $wanted {
            true => $a.transpose(),
            false => $a,
        }
    };
}

/// The list `[]` is read as having no columns, but a vector has one.
trait EmptyColumn: Sized {
    fn empty_column(&self) -> bezout::Result<Self>;
}

impl<R: Ring> EmptyColumn for Matrix<R> {
    fn empty_column(&self) -> bezout::Result<Self> {
        Self::zero(self.ring(), 0, 1)
    }
}

impl EmptyColumn for RationalMatrix {
    fn empty_column(&self) -> bezout::Result<Self> {
        self.numerator().empty_column().map(Self::from)
    }
}

fn solve(session: &mut Session, operands: [&Operand; 2], ring: &RingOptions) -> Outcome<Value> {
    session.set_ring(ring)?;
    let (pair, [_, is_list]) = session.matrices(operands)?;
    let x = in_their_ring!(session, pair, |[a, b]| match is_list && b.columns() == 0 {
        true => a.solve(&b.empty_column()?),
        false => a.solve(&oriented!(b, is_list, rows = a.rows())),
    })?;
    Ok(if is_list { x.column_as_vector() } else { x })
}

/// A number times a matrix.
fn scale(session: &mut Session, [c, a]: [&Operand; 2], ring: &RingOptions) -> Outcome<Value> {
    let c = session.texts([c], ring)?;
    Ok(match session.matrices([a])?.0.in_field() {
        InField::Rationals([a]) => {
            let [c] = c.evaluate(PolyText::over_rationals)?;
            let c = c.coefficients().next().unwrap_or_default();
            session.timed(|_| a.scale(&c))?.into()
        }
        InField::Residues(finite, a) => with_ring!(finite, |ring| {
            let ([c], [a]) = (c.over(ring)?, a.over(ring)?);
            let c = c.into_coefficients().pop().unwrap_or_else(|| ring.zero());
            session.timed(|_| a.scale(&c)).into()
        }),
    })
}

pub fn mul(session: &mut Session, operands: [&Operand; 2], ring: &RingOptions) -> Outcome<Value> {
    for [c, a] in [operands, [operands[1], operands[0]]] {
        if session.is_number(c)? {
            return scale(session, [c, a], ring);
        }
    }
    let (pair, [left, right]) = session.matrices(operands)?;
    let product = in_their_ring!(session, pair, |[mut a, mut b]| {
        if left && a.columns() == 0 {
            a = a.empty_column()?.transpose();
        }
        if right && b.columns() == 0 {
            b = b.empty_column()?;
        }
        let a = oriented!(a, left, columns = b.rows());
        a.try_mul(&oriented!(b, right, rows = a.columns()))
    })?;
    Ok(match (left, right) {
        (true, _) => product.row_as_vector(),
        (_, true) => product.column_as_vector(),
        _ => product,
    })
}

pub fn pow(session: &mut Session, a: &Operand, n: &BigInt, ring: &RingOptions) -> Outcome<Value> {
    session.set_ring(ring)?;
    let (a, _) = session.matrices([a])?;
    Ok(in_their_field!(
        session,
        a,
        |[a]| match *n < BigInt::ZERO {
            true => a.inverse()?.pow_integer(&-n),
            false => a.pow_integer(n),
        }
    )?)
}
