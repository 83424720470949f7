//! The library's errors as Python's exceptions.

use bezout::Error;
use pyo3::exceptions::{
    PyIndexError, PyOverflowError, PyRuntimeError, PyValueError, PyZeroDivisionError,
};
use pyo3::prelude::*;

use crate::convert::int;
use crate::helper;

/// The result of anything that Python calls.
pub type Outcome<T> = Result<T, Failure>;

/// An error from either side, so that `?` takes both.
pub enum Failure {
    Library(Box<Error>),
    Python(Box<PyErr>),
}

impl Failure {
    /// A `ValueError`.
    pub fn value(message: impl Into<String>) -> Self {
        PyValueError::new_err(message.into()).into()
    }

    /// A `TypeError` about `found`.
    pub fn expected(what: &str, found: &Bound<PyAny>) -> Self {
        match found.get_type().name() {
            Ok(name) => {
                pyo3::exceptions::PyTypeError::new_err(format!("expected {what}, not {name}"))
            }
            Err(error) => error,
        }
        .into()
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self::Library(error.into())
    }
}

impl From<PyErr> for Failure {
    #[cold]
    fn from(error: PyErr) -> Self {
        Self::Python(error.into())
    }
}

impl From<Failure> for PyErr {
    #[cold]
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Python(error) => *error,
            Failure::Library(error) => Python::attach(|py| exception(py, &error, None)),
        }
    }
}

/// The exception for `error`, with the polynomial `factor` that it names, if any.
pub fn exception<'py>(py: Python<'py>, error: &Error, factor: Option<Bound<'py, PyAny>>) -> PyErr {
    let message = error.to_string();
    let not_invertible =
        |factor| helper(py, "_errors", "NotInvertibleError")?.call1((&message, factor));
    let made = match error {
        Error::DivisionByZero => return PyZeroDivisionError::new_err(message),
        Error::LimitExceeded { .. } => return PyOverflowError::new_err(message),
        Error::BackendUnavailable { .. } | Error::WrongImage | Error::Inconclusive { .. } => {
            return PyRuntimeError::new_err(message);
        }
        Error::NotInvertible { factor, .. } => {
            int::to_python(py, &factor.clone().into()).and_then(|n| not_invertible(Some(n)))
        }
        Error::CommonFactor { .. } | Error::Singular { .. } | Error::SingularSystem { .. } => {
            not_invertible(factor)
        }
        Error::IndexOutOfRange { .. } => return PyIndexError::new_err(message),
        _ if error.is_mathematical() => {
            helper(py, "_errors", "NoSolutionError").and_then(|class| class.call1((&message,)))
        }
        _ => return PyValueError::new_err(message),
    };
    made.map_or_else(|error| error, PyErr::from_value)
}
