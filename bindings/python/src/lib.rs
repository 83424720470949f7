//! The native module of the Python package.
//!
//! Each class holds a [`value::Value`]: one variant for each kind of ring. A method brings its
//! operands to one ring, runs the library through [`run`], and hands the answer to [`output`].
//!
//! A new ring is a variant of `Finite`, `Domain`, `Value` and `Numbers`, and an arm in the macros of
//! [`rings`] and [`value`]. A new class is a `Family`, a file like `poly.rs`, and an `Output`.

#[macro_use]
mod rings;
#[macro_use]
mod value;

mod bivariate;
mod codes;
mod convert;
mod dfinite;
mod error;
mod field;
mod fractions;
mod guess;
mod integers;
mod matrix;
mod output;
mod pickle;
mod poly;
mod poly_matrix;
mod run;
mod sequences;
mod series;
mod sparse;
mod split;
mod structured;
mod text;
mod transpose;
mod wiedemann;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        bivariate::{Bivariate, implicitize},
        codes::Code,
        dfinite::{DFinite, PRecursive, prove},
        field::{Element, Embedding, GF},
        fractions::{
            _apart, _hermite_reduce, _integrate, _lowest_terms, _print_fraction, _read_fraction,
        },
        integers::{
            crt, dft, divrem, factor, fourier_prime, gcd, invmod, isprime, mul, passes_fermat,
            passes_miller_rabin, pow, ratrec, xgcd,
        },
        matrix::Matrix,
        pickle::_restore,
        poly::Poly,
        run::{_forked, info, set_threads},
        sequences::{LinearSequence, binomial, factorial, hypergeometric_sum, term, terms},
        series::{
            Series,
            equations::{frobenius, ode, ode_system},
        },
        sparse::SparseMatrix,
        split::{_Plan, _has_shares, _images, _share},
        structured::{_column, _structured},
        wiedemann::Wiedemann,
    };

    #[pymodule_export]
    use crate::{
        guess::{Guess, guess},
        poly_matrix::{PolyMatrix, hermite_pade},
        transpose::{LinearProgram, evaluate_transposed, mul_transposed, rem_transposed},
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}

/// A name from one of the package's Python modules, which is imported on first use.
fn helper<'py>(py: Python<'py>, module: &str, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import(format!("bezout.{module}"))?.getattr(name)
}
