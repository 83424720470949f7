//! Vandermonde and Cauchy systems over Q, by the same formulas as over a finite field.
//!
//! Toeplitz and Hankel systems over Q are solved by the methods of those types over Z, once their
//! denominators are cleared.

use std::collections::HashMap;

use num_rational::BigRational;
use num_traits::One;

use super::nodes::in_list;
use crate::error::{Error, Result};
use crate::integer_matrix::RationalMatrix;
use crate::poly::{Poly, RationalPoly, lowest_terms};
use crate::ring::Integers;

type Vector = Vec<BigRational>;

/// A multiple of the product of z - node.
fn vanishing(z: &Integers, nodes: &[BigRational]) -> Result<RationalPoly> {
    match nodes {
        [] => Ok(Poly::new(z, vec![One::one()]).into()),
        [x] => Ok(Poly::new(z, vec![-x.numer(), x.denom().clone()]).into()),
        _ => {
            let (left, right) = nodes.split_at(nodes.len() / 2);
            vanishing(z, left)?.checked_mul(&vanishing(z, right)?)
        }
    }
}

/// The place of each node, unless two are equal.
fn places(nodes: &[BigRational]) -> Result<HashMap<&BigRational, usize>> {
    let mut places = HashMap::new();
    for (second, node) in nodes.iter().enumerate() {
        if *node.denom() == 0.into() {
            return Err(Error::DivisionByZero);
        } else if let Some(first) = places.insert(node, second) {
            return Err(Error::RepeatedPoint { first, second });
        }
    }
    Ok(places)
}

/// a · b, term by term, or a / b if it `divides`.
fn combined(z: &Integers, a: Vector, b: &[BigRational], divides: bool) -> Vector {
    let term = |(a, b): (BigRational, &BigRational)| {
        let (above, below) = if divides {
            (b.denom(), b.numer())
        } else {
            (b.numer(), b.denom())
        };
        let (above, below) = (a.numer() * above, a.denom() * below);
        match below < 0.into() {
            true => lowest_terms(z, -above, &-below),
            false => lowest_terms(z, above, &below),
        }
    };
    a.into_iter().zip(b).map(term).collect()
}

/// The solution of a system of order n, from that for each column. Zeros may be missing at its end.
fn by_columns(
    n: usize,
    right: &RationalMatrix,
    solve: impl Fn(Vector) -> Result<Vector>,
) -> Result<RationalMatrix> {
    if right.rows() != n {
        return Err(Error::ShapeMismatch {
            left: (n, n),
            right: (right.rows(), right.columns()),
        });
    }
    let (sides, mut entries) = (Vec::from_iter(right.transpose().entries()), Vec::new());
    for (k, b) in sides.chunks(n.max(1)).enumerate() {
        entries.extend(solve(b.to_vec())?);
        entries.resize((k + 1) * n, BigRational::default());
    }
    Ok(
        RationalMatrix::from_entries(right.numerator().ring(), right.columns(), n, entries)?
            .transpose(),
    )
}

/// The solution X of V · X = `right`, for the square [`Vandermonde`](super::Vandermonde) matrix of
/// these nodes. It costs an interpolation over Q for each column.
///
/// # Errors
/// [`Error::RepeatedPoint`], [`Error::ShapeMismatch`] and [`Error::LimitExceeded`].
pub fn solve_vandermonde(nodes: &[BigRational], right: &RationalMatrix) -> Result<RationalMatrix> {
    places(nodes)?;
    by_columns(nodes.len(), right, |b| {
        Ok(
            RationalPoly::interpolate(right.numerator().ring(), nodes, &b)?
                .coefficients()
                .collect(),
        )
    })
}

/// The same for its transpose, at the cost of an evaluation for each column.
///
/// # Errors
/// Those of [`solve_vandermonde`].
pub fn solve_vandermonde_transpose(
    nodes: &[BigRational],
    right: &RationalMatrix,
) -> Result<RationalMatrix> {
    places(nodes)?;
    let z = right.numerator().ring();
    let denominator = vanishing(z, nodes)?;
    let slopes = denominator.derivative().evaluate_many(nodes)?;
    by_columns(nodes.len(), right, |mut sums| {
        sums.reverse();
        let (product, below) = {
            let product = RationalPoly::from_coefficients(z, sums)?.checked_mul(&denominator)?;
            (
                product.numerator().coefficients().to_vec(),
                product.denominator().clone(),
            )
        };
        let top = Poly::new(z, product.into_iter().skip(nodes.len()).collect());
        Ok(combined(
            z,
            RationalPoly::new(top, below)?.evaluate_many(nodes)?,
            &slopes,
            true,
        ))
    })
}

/// The solution X of C · X = `right`, for the [`Cauchy`](super::Cauchy) matrix of these nodes. It
/// costs an interpolation and an evaluation over Q for each column.
///
/// ```
/// use bezout::structured::rational::solve_cauchy;
/// use bezout::{BigRational, Integers, Matrix};
///
/// let [x, y] = [[1, 2, 3], [0, -1, -2]].map(|v| v.map(|c| BigRational::from_integer(c.into())));
/// let inverse_of_hilbert = solve_cauchy(&x, &y, &Matrix::identity(&Integers::new()?, 3)?.into())?;
/// assert_eq!(inverse_of_hilbert.to_string(), "[9, -36, 30; -36, 192, -180; 30, -180, 180]");
/// # Ok::<(), bezout::Error>(())
/// ```
///
/// # Errors
/// [`Error::CoincidingNodes`], [`Error::NotSquare`], [`Error::ShapeMismatch`] and
/// [`Error::LimitExceeded`].
pub fn solve_cauchy(
    x: &[BigRational],
    y: &[BigRational],
    right: &RationalMatrix,
) -> Result<RationalMatrix> {
    let (z, rows, columns) = (right.numerator().ring(), x.len(), y.len());
    if rows != columns {
        return Err(Error::NotSquare { rows, columns });
    }
    places(x).map_err(in_list("x"))?;
    let poles = places(y).map_err(in_list("y"))?;
    if let Some((i, &j)) = (x.iter().enumerate()).find_map(|(i, node)| Some((i, poles.get(node)?)))
    {
        return Err(Error::CoincidingNodes {
            first: ("x", i),
            second: ("y", j),
        });
    }
    let denominator = vanishing(z, y)?;
    let (gaps, slopes) = (
        denominator.evaluate_many(x)?,
        denominator.derivative().evaluate_many(y)?,
    );
    by_columns(rows, right, |b| {
        let numerator = RationalPoly::interpolate(z, x, &combined(z, b, &gaps, false))?;
        Ok(combined(z, numerator.evaluate_many(y)?, &slopes, true))
    })
}
