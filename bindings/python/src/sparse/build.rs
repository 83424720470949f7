//! Making a `SparseMatrix` from Python's objects and from the library's.

use bezout::sparse::BlackBox;
use bezout::{BigInt, Integers, RationalMatrix, Ring};
use num_traits::One;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::{Sparse, SparseMatrix};
use crate::error::{Failure, Outcome};
use crate::matrix::Matrix;
use crate::output::{Context, Output};
use crate::rings::{Domain, Finite, Scalars};
use crate::text::{reading, ring_for};
use crate::value::{Family, Value, integers};

/// Sparse matrices.
#[derive(Clone, PartialEq)]
pub struct Sparses;

/// A sparse matrix over its least denominator.
#[derive(Clone, PartialEq)]
pub struct Fractions(pub(super) Sparse<Integers>, pub(super) BigInt);

impl From<Sparse<Integers>> for Fractions {
    fn from(a: Sparse<Integers>) -> Self {
        Self(a, BigInt::ONE)
    }
}

impl Fractions {
    pub(super) fn new(a: Sparse<Integers>, denominator: BigInt) -> bezout::Result<Self> {
        let z = a.ring();
        let common = a.entries().fold(denominator.clone(), |common, (.., c)| {
            match common.is_one() {
                true => common,
                false => z.gcd(&common, c),
            }
        });
        match common.is_one() {
            true => Ok(Self(a, denominator)),
            false => Ok(Self(
                Sparses::map(&a, z, |c| c / &common)?,
                denominator / common,
            )),
        }
    }

    pub(super) fn dense(&self) -> bezout::Result<RationalMatrix> {
        RationalMatrix::new(self.0.to_dense()?, self.1.clone())
    }
}

impl Family for Sparses {
    type Over<R: Ring> = Sparse<R>;
    type Q = Fractions;

    fn parts(a: &Fractions) -> (&Sparse<Integers>, &BigInt) {
        (&a.0, &a.1)
    }

    fn into_numerator(a: Fractions) -> Sparse<Integers> {
        a.0
    }

    fn ring<R: Ring>(a: &Sparse<R>) -> &R {
        a.ring()
    }

    fn map<R: Ring, S: Ring>(
        a: &Sparse<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Sparse<S>> {
        Sparse::new(
            ring,
            a.rows(),
            a.columns(),
            a.entries().map(|(i, j, c)| (i, j, image(c))),
        )
    }

    fn integer_words(a: &Sparse<Integers>) -> u64 {
        a.entries().map(|(.., c)| c.bits() / 64 + 1).sum::<u64>() + (a.rows() + a.columns()) as u64
    }

    fn count<R: Ring>(a: &Sparse<R>) -> usize {
        a.nonzeros() + a.rows() + a.columns()
    }
}

impl<R: Scalars> Output for Sparse<R> {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        let value = R::value::<Sparses>(self);
        SparseMatrix { value }.into_bound_py_any(context.py)
    }
}

impl Output for Fractions {
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        let value = Value::rational(self);
        SparseMatrix { value }.into_bound_py_any(context.py)
    }
}

fn indices(source: &Bound<PyAny>) -> Outcome<Vec<usize>> {
    let index = |item: PyResult<Bound<PyAny>>| {
        let index: i128 = item?.extract()?;
        let negative = |_| PyIndexError::new_err(format!("the index {index} is out of range"));
        Ok(usize::try_from(index).map_err(negative)?)
    };
    source.try_iter()?.map(index).collect()
}

impl SparseMatrix {
    pub(super) fn from_dense(dense: &Matrix) -> Outcome<Value<Sparses>> {
        Ok(match dense.value.fraction() {
            Some((a, denominator)) => {
                Value::rational(Fractions(Sparse::from_dense(a)?, denominator.clone()))
            }
            None => {
                if_finite!(&dense.value, a => Value::finite(a.ring(), Sparse::from_dense(a)?), unreachable!())
            }
        })
    }

    pub(super) fn parse(py: Python, source: &str, ring: Option<Finite>) -> Outcome<Value<Sparses>> {
        let text = reading(py, || Domain::of(ring.as_ref()).reader()?.matrix(source))?;
        if let Some(ring) = ring_for(ring, text.modulus())? {
            return finite!(&ring, ring => Ok(Value::finite(ring, reading(py, || text.sparse_over(ring))?)));
        }
        let z = &integers()?;
        reading(py, || match text.sparse_over(z) {
            Err(bezout::Error::Parse { .. }) => {
                let (a, denominator) = text.over_rationals()?.into_parts();
                Ok(Value::rational(Fractions(
                    Sparse::from_dense(&a)?,
                    denominator,
                )))
            }
            other => other.map(Value::Integers),
        })
    }

    /// From the shape, and the rows, the columns and the values of the entries.
    pub(super) fn from_parts(
        parts: &Bound<PyTuple>,
        ring: Option<Finite>,
    ) -> Outcome<Value<Sparses>> {
        let (shape, rows, columns, values): (
            (i128, i128),
            Bound<PyAny>,
            Bound<PyAny>,
            Bound<PyAny>,
        ) = parts.extract()?;
        let (Ok(height), Ok(width)) = (usize::try_from(shape.0), usize::try_from(shape.1)) else {
            return Err(Failure::value("a dimension cannot be negative"));
        };
        let values = Matrix::column(&values, ring.as_ref())?
            .ok_or_else(|| Failure::expected("numbers", &values))?;
        let places = indices(&rows)?.into_iter().zip(indices(&columns)?);
        fn build<R: Ring>(
            shape: [usize; 2],
            places: impl Iterator<Item = (usize, usize)>,
            values: &bezout::Matrix<R>,
        ) -> bezout::Result<Sparse<R>> {
            let entries = places
                .zip(values.entries())
                .map(|((i, j), c)| (i, j, c.clone()));
            Sparse::new(values.ring(), shape[0], shape[1], entries)
        }
        Ok(match values.value.fraction() {
            Some((c, denominator)) => Value::rational(Fractions::new(
                build([height, width], places, c)?,
                denominator.clone(),
            )?),
            None => {
                if_finite!(&values.value, c => Value::finite(c.ring(), build([height, width], places, c)?), unreachable!())
            }
        })
    }
}
