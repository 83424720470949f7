//! The ring of integers.

use std::borrow::Cow;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};

use super::{Ring, sealed};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::integer;
use crate::product::{Window, integer_matrix};
use crate::view::{Update, View, ViewMut};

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

/// A close upper bound on the size in bits of a^e.
pub(crate) fn power_bits(a: &BigUint, exponent: u64) -> u128 {
    if a.bits() <= 1 {
        return 1;
    }
    let dropped = a.bits().saturating_sub(64);
    let log = (a >> dropped).to_f64().unwrap_or(f64::MAX).log2() + dropped as f64;
    // The margin is a thousand times the rounding errors.
    (log * exponent as f64 * (1.0 + 1e-12) + 1.0) as u128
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

    fn characteristic(&self) -> BigInt {
        BigInt::ZERO
    }

    fn lift<'a>(&self, a: &'a BigInt) -> Cow<'a, BigInt> {
        Cow::Borrowed(a)
    }

    fn bits(&self, a: &BigInt) -> u64 {
        a.bits()
    }

    fn power(&self, a: &BigInt, exponent: &BigInt) -> Result<BigInt> {
        // Past a word only 0, 1 and -1 stay within any limit, and they need only the parity.
        let huge = || u64::MAX - u64::from(!exponent.bit(0));
        let exponent = exponent.to_u64().unwrap_or_else(huge);
        (self.engine.limits()).check_bits(power_bits(a.magnitude(), exponent))?;
        self.pow(a, exponent)
    }

    fn zeros(&self, len: usize) -> Vec<BigInt> {
        let mut zeros = integer::new_list(len);
        zeros.resize_with(len, || BigInt::ZERO);
        zeros
    }

    fn recycle(values: &mut Vec<BigInt>) {
        integer::recycle(values);
    }

    fn product(&self, a: &[BigInt], b: &[BigInt], range: std::ops::Range<usize>) -> Vec<BigInt> {
        self.choose_product(&Window::new(a, b, range))
    }

    fn schoolbook(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        self.schoolbook_product(&Window::whole(a, b))
    }

    fn transform(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        self.transform_product(&Window::whole(a, b))
    }

    fn matrix_product(
        &self,
        out: ViewMut<BigInt>,
        a: View<BigInt>,
        b: View<BigInt>,
        update: Update,
    ) {
        integer_matrix::multiply(&self.engine, out, [a, b], update);
    }

    fn check_matrix_product(&self, a: View<BigInt>, b: View<BigInt>) -> Result<()> {
        integer_matrix::check_size(&self.engine, a, b)
    }

    fn karatsuba_cutoff(&self) -> usize {
        self.engine.cutoffs().integer_product.karatsuba
    }

    fn inv(&self, a: &BigInt) -> Result<BigInt> {
        if a.magnitude().is_one() {
            Ok(a.clone())
        } else {
            Err(Error::not_invertible(a.magnitude().clone()))
        }
    }
}
