//! The ring of integers.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Ring, sealed};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer;

/// The ring Z, whose elements are [`BigInt`]s.
#[derive(Clone)]
pub struct Integers {
    engine: Engine,
}

impl Integers {
    /// The integers, on the default engine.
    ///
    /// # Errors
    /// Those of [`Engine::shared`].
    pub fn new() -> Result<Self> {
        Engine::shared().map(Self::with_engine)
    }

    /// The integers, on the given engine.
    pub fn with_engine(engine: &Engine) -> Self {
        let engine = engine.clone();
        Self { engine }
    }
}

impl PartialEq for Integers {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Integers {}

impl fmt::Display for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Z")
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl sealed::Sealed for Integers {}

impl Ring for Integers {
    type Elem = BigInt;

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }

    fn one(&self) -> BigInt {
        BigInt::ONE
    }

    fn element(&self, value: &BigInt) -> BigInt {
        value.clone()
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        -a
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        integer::mul(&self.engine, a, b)
    }

    fn inv(&self, a: &BigInt) -> Result<BigInt> {
        if a.magnitude().is_one() {
            Ok(a.clone())
        } else {
            Err(Error::not_invertible(a.magnitude().clone()))
        }
    }
}
