//! Making a `Matrix` from Python's objects and from the library's.

use bezout::{BigInt, Integers, RationalMatrix, Ring};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::Matrix;
use crate::convert::{Numbers, Sequence, numbers, scalar};
use crate::error::{Failure, Outcome};
use crate::helper;
use crate::output::{Context, Output, output};
use crate::rings::{Domain, Finite, Scalars};
use crate::text::{reading, ring_for};
use crate::value::{Family, Value, integers, words};

/// Dense matrices.
#[derive(Clone, PartialEq)]
pub struct Matrices;

impl Family for Matrices {
    type Over<R: Ring> = bezout::Matrix<R>;
    type Q = RationalMatrix;

    fn parts(a: &Self::Q) -> (&Self::Over<Integers>, &BigInt) {
        (a.numerator(), a.denominator())
    }

    fn into_numerator(a: Self::Q) -> Self::Over<Integers> {
        a.into_parts().0
    }

    fn ring<R: Ring>(a: &Self::Over<R>) -> &R {
        a.ring()
    }

    fn map<R: Ring, S: Ring>(
        a: &Self::Over<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Self::Over<S>> {
        let entries = a.entries().iter().map(image).collect();
        bezout::Matrix::new(ring, a.rows(), a.columns(), entries)
    }

    fn integer_words(a: &Self::Over<Integers>) -> u64 {
        words(a.entries())
    }

    fn count<R: Ring>(a: &Self::Over<R>) -> usize {
        a.entries().len()
    }
}

impl<R: Scalars> Output for bezout::Matrix<R> {
    #[inline]
    fn output<'py>(self, context: Context<'_, 'py>) -> PyResult<Bound<'py, PyAny>> {
        R::value::<Matrices>(self).output(context)
    }
}

output! {
    bezout::Matrix<Integers>: |a, context| Value::<Matrices>::Integers(a).output(context);
    RationalMatrix: |a, context| Value::<Matrices>::rational(a).output(context);
    Value<Matrices>: |value, context| Matrix { value }.into_bound_py_any(context.py);
}

impl Matrix {
    #[inline]
    pub fn from_numbers(rows: usize, columns: usize, numbers: Numbers) -> Outcome<Self> {
        let value = numbers!(numbers,
            Numbers::Integers(all) => Value::Integers(bezout::Matrix::new(&integers()?, rows, columns, all)?),
            Numbers::Rationals(all) => Value::rational(RationalMatrix::from_entries(&integers()?, rows, columns, all)?);
            (ring, all) => Value::finite(&ring, bezout::Matrix::new(&ring, rows, columns, all)?));
        Ok(Self { value })
    }

    fn from_rows<'py>(
        mut rows: impl Iterator<Item = PyResult<Bound<'py, PyAny>>>,
        mut numbers: Numbers,
    ) -> Outcome<Self> {
        let (mut count, mut columns) = (0, 0);
        while let Some(row) = rows.next() {
            let (row, before) = (row?, numbers.len());
            let items = Sequence::new(&row)?;
            numbers.append(items.ok_or_else(|| Failure::expected("a row of numbers", &row))?)?;
            let found = numbers.len() - before;
            if count == 0 {
                columns = found;
                numbers.reserve(columns.saturating_mul(rows.size_hint().0));
            } else if found != columns {
                return Err(Failure::value(format!(
                    "ragged rows: row {} has {found} entries, and the first has {columns}",
                    count + 1
                )));
            }
            count += 1;
        }
        Self::from_numbers(count, columns, numbers)
    }

    fn parse(py: Python, source: &str, ring: Option<Finite>) -> Outcome<Self> {
        let text = reading(py, || Domain::of(ring.as_ref()).reader()?.matrix(source))?;
        let ring = ring_for(ring, text.modulus())?;
        let value = reading(py, || match &ring {
            Some(ring) => finite!(ring, ring => text.over(ring).map(|x| Value::finite(ring, x))),
            None => text.over_rationals().map(Value::rational),
        })?;
        Ok(Self { value })
    }

    /// Whatever the constructor takes.
    pub fn read(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        match Sequence::new(source)? {
            Some(Sequence::List(rows)) => Self::from_rows(rows.iter().map(Ok), Numbers::new(ring)),
            Some(Sequence::Tuple(rows)) => Self::from_rows(rows.iter().map(Ok), Numbers::new(ring)),
            Some(Sequence::Other(rows)) => Self::from_rows(rows, Numbers::new(ring)),
            Some(Sequence::Array(array)) => {
                let [rows, columns] = array.shape[..] else {
                    return Err(Failure::value(format!(
                        "expected an array of two dimensions, not {}",
                        array.shape.len()
                    )));
                };
                let mut numbers = Numbers::new(ring);
                array.append_to(&mut numbers)?;
                Self::from_numbers(rows, columns, numbers)
            }
            None => Self::read_other(source, ring),
        }
    }

    fn read_other(source: &Bound<PyAny>, ring: Option<Finite>) -> Outcome<Self> {
        if let Ok(text) = source.cast::<PyString>() {
            return Self::parse(source.py(), text.to_str()?, ring);
        }
        let object = match source.is_instance_of::<Self>() {
            true => source.clone(),
            false => helper(source.py(), "_sympy", "to_matrix")?.call1((source,))?,
        };
        let Ok(matrix) = object.cast::<Self>() else {
            return Err(Failure::expected("rows, a text or a matrix", source));
        };
        let value = matrix.get().value.copy_in(ring.as_ref())?;
        Ok(Self { value })
    }

    /// A flat sequence of numbers as one column, and `None` for anything else.
    pub fn column(source: &Bound<PyAny>, ring: Option<&Finite>) -> Outcome<Option<Self>> {
        let is_flat = |first: Option<Bound<PyAny>>| match first {
            Some(first) => scalar::is_number(&first),
            None => Ok(true),
        };
        let sequence = Sequence::new(source)?;
        let is_column = match &sequence {
            Some(Sequence::List(list)) => is_flat(list.iter().next())?,
            Some(Sequence::Tuple(tuple)) => is_flat(tuple.iter().next())?,
            Some(Sequence::Array(array)) => array.shape.len() == 1,
            // Looking must not use up an iterator.
            Some(Sequence::Other(items)) => {
                items.is(source) || is_flat(items.clone().next().transpose()?)?
            }
            None => false,
        };
        if !is_column {
            return Ok(None);
        }
        let numbers = Numbers::read(source, ring.cloned())?;
        Self::from_numbers(numbers.len(), 1, numbers).map(Some)
    }

    pub fn dimensions(&self) -> (usize, usize) {
        each!(&self.value, a => (a.rows(), a.columns()))
    }
}
