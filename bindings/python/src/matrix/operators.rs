//! What the methods of `Matrix` share: products, entries and printing.

use std::fmt::Write;

use bezout::text::Printer;
use bezout::{BigRational, RationalMatrix, Ring};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use super::Matrix;
use crate::convert::scalar;
use crate::error::{Failure, Outcome};
use crate::field::Element;
use crate::output::{Answer, Context, items, not_implemented};
use crate::rings::{Domain, Scalars};
use crate::run::{Cost, run};
use crate::value::Value;

/// An index that may count from the end.
pub fn position(index: &Bound<PyAny>, len: usize) -> Outcome<usize> {
    let index: isize = index.extract()?;
    let from_start = if index < 0 {
        len.checked_add_signed(index)
    } else {
        Some(index as usize)
    };
    let found = from_start.filter(|&i| i < len);
    Ok(found.ok_or_else(|| PyIndexError::new_err("matrix index out of range"))?)
}

impl Matrix {
    pub(super) fn argument<'a>(object: &'a Bound<PyAny>) -> Outcome<&'a Self> {
        let matrix = object
            .cast::<Self>()
            .map_err(|_| Failure::expected("a Matrix", object));
        Ok(matrix?.get())
    }

    /// Some consecutive entries, as a list.
    pub(super) fn run_of<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        len: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (context, range) = (
            Context::new(py).over(self.value.domain()),
            start..start + len,
        );
        each!(&self.value, a => items(context, &a.entries()[range]), {
            let reduced = |above| scalar::lowest_terms(above, a.denominator());
            let all = a.numerator().entries()[range].iter().map(reduced);
            items(context, all.collect::<Outcome<Vec<_>>>()?)
        })
    }

    /// The entries of a result that is one row or one column.
    pub fn flat<'py>(result: &Bound<'py, PyAny>) -> Answer<'py> {
        let vector = Self::argument(result)?;
        let (rows, columns) = vector.dimensions();
        Ok(vector.run_of(result.py(), 0, rows * columns)?)
    }

    pub(super) fn times<'py>(&self, py: Python<'py>, other: &Self) -> Answer<'py> {
        let (a, b) = (&self.value, &other.value);
        // The result can be far larger than the operands.
        let result = self.dimensions().0 as f64 * other.dimensions().1 as f64;
        let cost = if result > 64.0 * (a.words() + b.words()) {
            Cost::Unknown
        } else {
            Cost::Elimination
        };
        in_ring!(Context::new(py), cost, [a, b] => a.try_mul(b))
    }

    pub(super) fn scaled<'py>(&self, py: Python<'py>, factor: &BigRational) -> Answer<'py> {
        let (a, context) = (&self.value, Context::new(py));
        let size = (factor.numer().bits() + factor.denom().bits()) / 64 + 1;
        let cost = Cost::Nanoseconds(100.0 * size as f64 * a.words());
        let Some((above, below)) = a.fraction() else {
            return by_ring!(context, cost, Domain::Integers, [a],
                Finite => Ok(a.scale(&a.ring().element_of_fraction(factor)?)));
        };
        context.compute(
            cost.effort(0.0, Domain::Rationals),
            Domain::Rationals,
            || {
                let below = bezout::Ring::mul(above.ring(), below, factor.denom());
                RationalMatrix::new(above.scale(factor.numer()), below)
            },
        )
    }

    /// The product by `other`, if that is a number.
    pub(super) fn times_number<'py>(&self, other: &Bound<'py, PyAny>) -> Answer<'py> {
        if let Ok(factor) = other.cast::<Element>().map(Bound::get) {
            let (a, context) = (&self.value, Context::new(other.py()));
            return by_ring!(context, Cost::Linear, factor.field.domain(), [a],
                Extension => Ok(a.scale(&factor.value)));
        }
        match scalar::try_rational(other)? {
            Some(factor) => self.scaled(other.py(), &factor),
            None => not_implemented(other.py()),
        }
    }

    /// In PARI/GP's form, or else as nested lists.
    pub(super) fn text(&self, py: Python, is_nested: bool) -> Outcome<String> {
        let (printer, (rows, columns)) = (Printer::new()?, self.dimensions());
        let effort = Cost::Gcd.effort(self.value.words(), self.value.domain());
        run(py, effort, || {
            if !is_nested {
                return each!(&self.value, a =>
                    printer.matrix(a).to_string(),
                    printer.rational_matrix(a).to_string());
            }
            let fractions: Vec<_> = match &self.value {
                Value::Rationals(a) => a.entries().collect(),
                _ => Vec::new(),
            };
            let mut text = String::from("[");
            for i in 0..rows {
                let range = i * columns..(i + 1) * columns;
                text.push_str(if i > 0 { ", " } else { "" });
                each!(&self.value, _a =>
                    write!(text, "{}", printer.vector(_a.ring(), &_a.entries()[range])),
                    write!(text, "{}", printer.rational_vector(&fractions[range])))
                .expect("a string takes any text");
            }
            text + "]"
        })
    }
}
