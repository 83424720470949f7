//! What the classes of `bezout.structured` ask of the library.
//!
//! Each describes itself by a kind, a column of numbers with a count, and two generators. The column
//! holds two lists, of which the count is the length of the first; for a Vandermonde matrix it
//! holds the nodes, and the count is the width.

use bezout::structured::{
    BlackBox, Cauchy, CauchyLike, Hankel, Toeplitz, ToeplitzLike, Vandermonde, rational,
};
use bezout::{BigRational, FiniteField, RationalMatrix, Ring};
use pyo3::prelude::*;

use crate::error::Failure;
use crate::matrix::Matrix;
use crate::output::{Answer, Context};
use crate::rings::Domain;
use crate::run::Cost;

type Dense<R> = bezout::Matrix<R>;
/// `None` for what a kind does not have.
type Results<T> = bezout::Result<Option<Vec<T>>>;

fn lists<T: Clone>(all: &[T], count: usize) -> (Vec<T>, Vec<T>) {
    let (first, second) = all.split_at(count.min(all.len()));
    (first.to_vec(), second.to_vec())
}

/// What every kind has.
fn product<R: Ring>(a: &dyn BlackBox<R>, task: &str, b: &Dense<R>) -> Results<Dense<R>> {
    Ok(Some(vec![match task {
        "apply" => a.apply(b)?,
        "apply_transpose" => a.apply_transpose(b)?,
        "to_dense" => a.to_dense()?,
        _ => return Ok(None),
    }]))
}

fn over_finite<R: FiniteField>(
    kind: &str,
    task: &str,
    count: usize,
    [v, g, h, b]: [&Dense<R>; 4],
) -> Results<Dense<R>> {
    let (ring, (x, y)) = (b.ring(), lists(v.entries(), count));
    let pair = |(g, h)| vec![g, h];
    let vandermonde = || Vandermonde::new(ring, v.entries().to_vec(), count);
    Ok(Some(match (kind, task) {
        ("Toeplitz", "solve") => vec![Toeplitz::new(ring, x, y)?.solve(b)?],
        ("Toeplitz", "generators") => {
            pair(ToeplitzLike::from(&Toeplitz::new(ring, x, y)?).generators())
        }
        ("Toeplitz", _) => return product(&Toeplitz::new(ring, x, y)?, task, b),
        ("Hankel", "solve") => vec![Hankel::new(ring, x, y)?.solve(b)?],
        ("Hankel", _) => return product(&Hankel::new(ring, x, y)?, task, b),
        ("Vandermonde", "solve") => vec![vandermonde()?.solve(b)?],
        ("Vandermonde", "solve_transpose") => vec![vandermonde()?.solve_transpose(b)?],
        ("Vandermonde", _) => return product(&vandermonde()?, task, b),
        ("Cauchy", "solve") => vec![Cauchy::new(ring, x, y)?.solve(b)?],
        ("Cauchy", _) => return product(&Cauchy::new(ring, x, y)?, task, b),
        ("ToeplitzLike", "from_dense") => pair(ToeplitzLike::from_dense(b)?.generators()),
        ("ToeplitzLike", _) => match (ToeplitzLike::new(g, h)?, task) {
            (a, "solve") => vec![a.solve(b)?],
            (a, "inverse") => pair(a.inverse()?.generators()),
            (a, "compress") => pair(a.compress()?.generators()),
            (a, "mul") => pair(a.try_mul(&ToeplitzLike::new(v, b)?)?.generators()),
            (a, "det") => vec![Dense::new(ring, 1, 1, vec![a.det()?])?],
            // As the height of a matrix without entries.
            (a, "rank") => vec![Dense::zero(ring, a.rank()?, 0)?],
            (a, _) => return product(&a, task, b),
        },
        (_, "from_dense") => pair(CauchyLike::from_dense(x, y, b)?.generators()),
        _ => match (CauchyLike::new(x, y, g, h)?, task) {
            (a, "solve") => vec![a.solve(b)?],
            (a, "inverse") => pair(a.inverse()?.generators()),
            (a, "compress") => pair(a.compress()?.generators()),
            (a, _) => return product(&a, task, b),
        },
    }))
}

fn over_rationals(
    kind: &str,
    task: &str,
    count: usize,
    [v, g, h, b]: [&RationalMatrix; 4],
) -> Results<RationalMatrix> {
    let (z, right) = (b.numerator().ring(), b.numerator());
    let (x, y) = lists(v.numerator().entries(), count);
    let denominator = match kind {
        "ToeplitzLike" => g.denominator() * h.denominator(),
        _ => v.denominator().clone(),
    };
    let scaled = |x: RationalMatrix| {
        x.scale(&BigRational::new(
            denominator.clone(),
            b.denominator().clone(),
        ))
    };
    let product = |a: &dyn BlackBox<_>| {
        let found = product(a, task, right)?.and_then(|mut all| all.pop());
        found
            .map(|c| {
                Ok(vec![RationalMatrix::new(
                    c,
                    &denominator * b.denominator(),
                )?])
            })
            .transpose()
    };
    let nodes = || Vec::from_iter(v.entries());
    Ok(Some(vec![match (kind, task) {
        ("Toeplitz", "solve") => scaled(Toeplitz::new(z, x, y)?.solve(right)?)?,
        ("Toeplitz", "generators") => {
            let (g, h) = ToeplitzLike::from(&Toeplitz::new(z, x, y)?).generators();
            return Ok(Some(vec![RationalMatrix::new(g, denominator)?, h.into()]));
        }
        ("Toeplitz", _) => return product(&Toeplitz::new(z, x, y)?),
        ("Hankel", "solve") => scaled(Hankel::new(z, x, y)?.solve(right)?)?,
        ("Hankel", _) => return product(&Hankel::new(z, x, y)?),
        ("ToeplitzLike", "solve") => {
            scaled(ToeplitzLike::new(g.numerator(), h.numerator())?.solve(right)?)?
        }
        ("ToeplitzLike", _) => return product(&ToeplitzLike::new(g.numerator(), h.numerator())?),
        ("Vandermonde", "solve") if count == v.rows() => rational::solve_vandermonde(&nodes(), b)?,
        ("Vandermonde", "solve_transpose") if count == v.rows() => {
            rational::solve_vandermonde_transpose(&nodes(), b)?
        }
        ("Cauchy", "solve") => {
            let (x, y) = lists(&nodes(), count);
            rational::solve_cauchy(&x, &y, b)?
        }
        _ => return Ok(None),
    }]))
}

/// The matrices that a task gives; none if this kind does not have it over this ring.
#[pyfunction]
pub fn _structured<'py>(
    py: Python<'py>,
    kind: &str,
    task: &str,
    count: usize,
    operands: [Bound<'py, Matrix>; 4],
) -> Answer<'py> {
    let [v, g, h, b] = operands.each_ref().map(|operand| &operand.get().value);
    by_ring!(Context::new(py), Cost::Unknown, Domain::Rationals, [v, g, h, b],
        Finite => over_finite(kind, task, count, [v, g, h, b]).map(Option::unwrap_or_default),
        Rationals => over_rationals(kind, task, count, [v, g, h, b]).map(Option::unwrap_or_default))
}

/// A flat sequence of numbers as one column, and None for anything else.
#[pyfunction]
pub fn _column(
    source: &Bound<PyAny>,
    r#mod: Option<&Bound<PyAny>>,
) -> Result<Option<Matrix>, Failure> {
    Matrix::column(source, crate::rings::ring_argument(r#mod)?.as_ref())
}
