//! Results over a finite ring, behind one interface that hides which ring it is.

use std::io::{self, Write};

use bezout::factor::Factorization;
use bezout::text::Printer;
use bezout::{Bivariate, Matrix, Poly};

use crate::json::{array, factors, matrix, string};
use crate::output::Report;
use crate::rings::Scalars;
use crate::value::{Value, cut};

pub trait FiniteValue {
    /// Writes it as a line.
    fn write_line(&self, out: &mut dyn Write, printer: &Printer) -> io::Result<()>;
    fn write_json(&self, out: &mut dyn Write, report: &Report) -> io::Result<()>;
    /// The rows and columns of a matrix.
    fn shape(&self) -> Option<[usize; 2]> {
        None
    }
    /// The entries of a matrix, as `count` vectors of `len` each.
    fn vectors(&self, _count: usize, _len: usize) -> Vec<Value> {
        Vec::new()
    }
    /// A constant polynomial, as an element.
    fn constant(&self) -> Option<Value> {
        None
    }
}

enum Over<R: Scalars> {
    Element(R, R::Elem),
    Vector(R, Vec<R::Elem>),
    Poly(Poly<R>),
    Bivariate(Bivariate<R>),
    Matrix(Matrix<R>),
    Factors(R, Factorization<Poly<R>, R::Elem>),
    PlaneFactors(R, Factorization<Bivariate<R>, R::Elem>),
}

impl<R: Scalars> FiniteValue for Over<R> {
    fn write_line(&self, out: &mut dyn Write, printer: &Printer) -> io::Result<()> {
        let mut line = |text: &dyn std::fmt::Display| writeln!(out, "{text}");
        match self {
            Self::Element(ring, a) => line(&ring.show(printer, a)),
            Self::Vector(ring, entries) => line(&printer.vector(ring, entries)),
            Self::Poly(f) => line(&printer.polynomial(f)),
            Self::Bivariate(f) => line(&printer.bivariate(f)),
            Self::Matrix(a) => line(&printer.matrix(a)),
            Self::Factors(ring, found) => line(&printer.factorization(ring, found)),
            Self::PlaneFactors(ring, found) => line(&printer.bivariate_factorization(ring, found)),
        }
    }

    fn write_json(&self, mut out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let (out, printer) = (&mut out, &report.printer);
        let polynomial = |out: &mut &mut dyn Write, f: &Poly<R>| {
            report.polynomial(
                out,
                f.coefficients().iter().map(|c| f.ring().show(printer, c)),
            )
        };
        match self {
            Self::Element(ring, a) => string(out, ring.show(printer, a)),
            Self::Vector(ring, all) => {
                array(out, all.iter().map(|c| ring.show(printer, c)), string)
            }
            Self::Poly(f) => polynomial(out, f),
            Self::Bivariate(f) => {
                report.bivariate(out, f, |c| f.ring().show(printer, c).to_string())
            }
            Self::Matrix(a) => {
                let entries = a.entries().iter().map(|c| a.ring().show(printer, c));
                matrix(out, a.rows(), a.columns(), entries)
            }
            Self::Factors(ring, found) => {
                factors(out, ring.show(printer, found.constant()), found, polynomial)
            }
            Self::PlaneFactors(ring, found) => factors(
                out,
                ring.show(printer, found.constant()),
                found,
                |out, f| report.bivariate(out, f, |c| ring.show(printer, c).to_string()),
            ),
        }
    }

    fn shape(&self) -> Option<[usize; 2]> {
        match self {
            Self::Matrix(a) => Some([a.rows(), a.columns()]),
            _ => None,
        }
    }

    fn vectors(&self, count: usize, len: usize) -> Vec<Value> {
        let Self::Matrix(a) = self else {
            return Vec::new();
        };
        let vectors = cut(a.entries().iter().cloned(), len).take(count);
        vectors
            .map(|entries| Value::vector(a.ring(), entries))
            .collect()
    }

    fn constant(&self) -> Option<Value> {
        let Self::Poly(f) = self else { return None };
        match f.coefficients() {
            [] => Some(Value::element(f.ring(), f.ring().zero())),
            [c] => Some(Value::element(f.ring(), c.clone())),
            _ => None,
        }
    }
}

impl Value {
    pub fn element<R: Scalars>(ring: &R, a: R::Elem) -> Self {
        Self::Finite(Box::new(Over::Element(ring.clone(), a)))
    }

    pub fn vector<R: Scalars>(ring: &R, entries: Vec<R::Elem>) -> Self {
        Self::Finite(Box::new(Over::Vector(ring.clone(), entries)))
    }

    pub fn factors<R: Scalars>(ring: &R, found: Factorization<Poly<R>, R::Elem>) -> Self {
        Self::Finite(Box::new(Over::Factors(ring.clone(), found)))
    }

    pub fn plane_factors<R: Scalars>(
        ring: &R,
        found: Factorization<Bivariate<R>, R::Elem>,
    ) -> Self {
        Self::Finite(Box::new(Over::PlaneFactors(ring.clone(), found)))
    }
}

macro_rules! values {
    ($($kind:ident),*) => {$(
        impl<R: Scalars> From<$kind<R>> for Value {
            fn from(value: $kind<R>) -> Self {
                Self::Finite(Box::new(Over::$kind(value)))
            }
        }
    )*};
}

values!(Poly, Bivariate, Matrix);
