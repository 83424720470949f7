//! The commands that solve structured systems.

use bezout::structured::{
    Cauchy, CauchyLike, Hankel, Toeplitz, ToeplitzLike, Vandermonde, rational,
};
use bezout::text::{MatrixText, VectorText};
use bezout::{BigRational, RationalMatrix};
use clap::{Args, Subcommand};

use crate::commands::example;
use crate::failure::Outcome;
use crate::operands::needs_modulus;
use crate::options::{Operand, RingOptions};
use crate::rings::with_ring;
use crate::session::Session;
use crate::sparse::Sides;
use crate::value::{Results, Value};

/// What follows the description of the matrix.
#[derive(Args)]
pub struct System {
    /// The right side: a vector or a matrix
    b: Operand,
    #[command(flatten)]
    ring: RingOptions,
}

#[derive(Subcommand)]
pub enum Structured {
    /// The solution X of AX = B, for a Toeplitz matrix A
    #[command(after_help = example("toeplitz '[2, 1]' '[2, 3]' '[1, 0]'", "[2, -1]"))]
    Toeplitz {
        /// The first column of A
        column: Operand,
        /// Its first row
        row: Operand,
        #[command(flatten)]
        system: System,
    },
    /// The solution X of AX = B, for a Hankel matrix A
    #[command(after_help = example("hankel '[1, 1/2]' '[1/2, 1/3]' '[1, 0]'", "[4, -6]"))]
    Hankel {
        /// The first column of A
        column: Operand,
        /// Its last row
        row: Operand,
        #[command(flatten)]
        system: System,
    },
    /// The solution X of AX = B, where row i of A holds the powers of node i
    #[command(after_help = example("vandermonde '[0, 1, 2]' '[1, 2, 5]'", "[1, 0, 1]"))]
    Vandermonde {
        /// Distinct numbers
        nodes: Operand,
        /// Take the powers as columns
        #[arg(long)]
        transpose: bool,
        #[command(flatten)]
        system: System,
    },
    /// The solution of the system whose matrix has the entries 1/(x_i - y_j)
    #[command(after_help = example("cauchy '[1, 2]' '[0, -1]' '[1, 0]'", "[4, -6]"))]
    Cauchy {
        /// A node for each row
        x: Operand,
        /// A node for each column
        y: Operand,
        #[command(flatten)]
        system: System,
    },
    /// The solution X of AX = B, where A[i, j] - A[i-1, j-1] is row i of G times row j of H
    #[command(after_help = example("toeplitz-like '[1; 2]' '[1; 3]' '[1, 0]'", "[7, -2]"))]
    ToeplitzLike {
        /// A matrix with a row for each row of A
        g: Operand,
        /// A matrix as wide, with a row for each column of A
        h: Operand,
        #[command(flatten)]
        system: System,
    },
    /// The solution modulo a prime of the system whose entries are row i of G times row j of H, over x_i - y_j
    #[command(after_help = example("cauchy-like '[1, 2]' '[0, -1]' '[1; 2]' '[1; 1]' '[1, 0]' --mod 7", "[4, 1]"))]
    CauchyLike {
        /// A node for each row
        x: Operand,
        /// A node for each column
        y: Operand,
        /// A matrix with a row for each of X
        g: Operand,
        /// A matrix as wide, with a row for each of Y
        h: Operand,
        #[command(flatten)]
        system: System,
    },
}

impl Structured {
    pub fn run(&self, session: &mut Session) -> Outcome<Results> {
        let (Self::Toeplitz { system, .. }
        | Self::Hankel { system, .. }
        | Self::Vandermonde { system, .. }
        | Self::Cauchy { system, .. }
        | Self::ToeplitzLike { system, .. }
        | Self::CauchyLike { system, .. }) = self;
        session.set_ring(&system.ring)?;
        let b = Sides::read(session, &system.b)?;
        let x = match self {
            Self::Toeplitz { column, row, .. } => banded(session, [column, row], b, true)?,
            Self::Hankel { column, row, .. } => banded(session, [column, row], b, false)?,
            Self::Vandermonde {
                nodes, transpose, ..
            } => vandermonde(session, nodes, b, *transpose)?,
            Self::Cauchy { x, y, .. } => cauchy(session, [x, y], b)?,
            Self::ToeplitzLike { g, h, .. } => toeplitz_like(session, [g, h], b)?,
            Self::CauchyLike { x, y, g, h, .. } => cauchy_like(session, [x, y], [g, h], b)?,
        };
        Ok(vec![("solution", x)])
    }
}

/// A Toeplitz or a Hankel system.
fn banded(
    session: &mut Session,
    lines: [&Operand; 2],
    b: Sides,
    is_toeplitz: bool,
) -> Outcome<Value> {
    let texts = session.vectors(lines)?;
    if let Some(finite) = session.finite_ring()? {
        return with_ring!(finite, |ring| {
            let [column, row] = texts.over(ring)?;
            b.solve(session, ring, |b| match is_toeplitz {
                true => Toeplitz::new(ring, column, row)?.solve(b),
                false => Hankel::new(ring, column, row)?.solve(b),
            })
        });
    }
    let (z, [column, row]) = (
        &session.z.clone(),
        texts.evaluate(VectorText::over_rationals)?,
    );
    let (rows, both) = (column.len(), [column, row].concat());
    let (both, denominator) = RationalMatrix::from_entries(z, 1, both.len(), both)?.into_parts();
    let mut column = both.into_entries();
    let row = column.split_off(rows);
    b.solve_over_q(session, |b| {
        let x = match is_toeplitz {
            true => Toeplitz::new(z, column, row)?.solve(&b),
            false => Hankel::new(z, column, row)?.solve(&b),
        };
        x?.scale(&denominator.into())
    })
}

fn vandermonde(
    session: &mut Session,
    nodes: &Operand,
    b: Sides,
    is_transposed: bool,
) -> Outcome<Value> {
    let text = session.vectors([nodes])?;
    let Some(finite) = session.finite_ring()? else {
        let [nodes] = text.evaluate(VectorText::over_rationals)?;
        return b.solve_over_q(session, |b| match is_transposed {
            true => rational::solve_vandermonde_transpose(&nodes, &b.into()),
            false => rational::solve_vandermonde(&nodes, &b.into()),
        });
    };
    with_ring!(finite, |ring| {
        let [nodes] = text.over(ring)?;
        let a = Vandermonde::new(ring, nodes.clone(), nodes.len())?;
        b.solve(session, ring, |b| {
            if is_transposed {
                a.solve_transpose(b)
            } else {
                a.solve(b)
            }
        })
    })
}

fn cauchy(session: &mut Session, nodes: [&Operand; 2], b: Sides) -> Outcome<Value> {
    let texts = session.vectors(nodes)?;
    let Some(finite) = session.finite_ring()? else {
        let [x, y] = texts.evaluate(VectorText::over_rationals)?;
        return b.solve_over_q(session, |b| rational::solve_cauchy(&x, &y, &b.into()));
    };
    with_ring!(finite, |ring| {
        let [x, y] = texts.over(ring)?;
        b.solve(session, ring, |b| Cauchy::new(ring, x, y)?.solve(b))
    })
}

fn toeplitz_like(session: &mut Session, generators: [&Operand; 2], b: Sides) -> Outcome<Value> {
    let texts = session.matrix_texts(generators)?;
    let Some(finite) = session.finite_ring()? else {
        let [g, h] = texts.evaluate(MatrixText::over_rationals)?;
        let denominator = BigRational::from(g.denominator() * h.denominator());
        return b.solve_over_q(session, |b| {
            ToeplitzLike::new(g.numerator(), h.numerator())?
                .solve(&b)?
                .scale(&denominator)
        });
    };
    with_ring!(finite, |ring| {
        let [g, h] = texts.over(ring)?;
        b.solve(session, ring, |b| ToeplitzLike::new(&g, &h)?.solve(b))
    })
}

fn cauchy_like(
    session: &mut Session,
    nodes: [&Operand; 2],
    generators: [&Operand; 2],
    b: Sides,
) -> Outcome<Value> {
    let (nodes, generators) = (session.vectors(nodes)?, session.matrix_texts(generators)?);
    with_ring!(session.finite_ring()?.ok_or_else(needs_modulus)?, |ring| {
        let ([x, y], [g, h]) = (nodes.over(ring)?, generators.over(ring)?);
        b.solve(session, ring, |b| CauchyLike::new(x, y, &g, &h)?.solve(b))
    })
}
