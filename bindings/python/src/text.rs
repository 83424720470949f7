//! Names of variables, and what reading text has in common.

use std::sync::Arc;

use bezout::BigInt;
use bezout::text::Reader;
use pyo3::prelude::*;

use crate::error::{Failure, Outcome};
use crate::rings::{Domain, Finite, ring_modulo};
use crate::run::{Effort, run};

/// The name of a variable. The usual one costs nothing to copy.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name(Option<Arc<str>>);

impl Name {
    pub const X: Self = Self(None);

    /// A name that the reader has found.
    pub fn known(name: &str) -> Self {
        Self((name != "x").then(|| name.into()))
    }

    /// Any name that reads back.
    pub fn new(name: &str) -> Outcome<Self> {
        match Reader::new()?.polynomial(name) {
            Ok(text) if text.variable() == Some(name) => Ok(Self::known(name)),
            _ => Err(Failure::value(format!("{name:?} cannot name a variable"))),
        }
    }

    /// Refuses the name of the generator of `domain`, which would not read back.
    pub fn check(&self, domain: Domain) -> Outcome<()> {
        match domain {
            Domain::Extension(field) if field.name() == self.as_str() => Err(Failure::value(
                format!("{} names the generator of the field", field.name()),
            )),
            _ => Ok(()),
        }
    }

    pub fn as_str(&self) -> &str {
        self.0.as_deref().unwrap_or("x")
    }
}

/// The ring that `mod=` names, or else the one that a text carries. Evaluating the text checks
/// that they agree.
pub fn ring_for(given: Option<Finite>, carried: Option<&BigInt>) -> Outcome<Option<Finite>> {
    match given {
        None => carried.map(ring_modulo).transpose(),
        given => Ok(given),
    }
}

/// Reads or evaluates a text. Even a short one can ask for long work.
pub fn reading<T: Send>(py: Python, task: impl FnOnce() -> bezout::Result<T> + Send) -> Outcome<T> {
    Ok(run(py, Effort::Long, task)??)
}
