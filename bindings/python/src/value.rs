//! A value over any ring, and the way from operands over several rings to one call of the library.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use bezout::{BigInt, Integers, Ring, Zn};
use num_traits::{One, Signed, ToPrimitive};
use pyo3::prelude::*;

use crate::convert::{int, scalar};
use crate::error::{Failure, Outcome};

/// A ring of coefficients.
#[derive(Clone, Copy)]
pub enum Domain<'a> {
    Integers,
    Rationals,
    Residues(&'a Zn),
}

impl<'a> Domain<'a> {
    /// The ring to which both map.
    #[inline]
    pub fn join(self, other: Self) -> Outcome<Self> {
        match (self, other) {
            (Self::Residues(a), Self::Residues(b)) if a != b => Err(mixed(a, b)),
            (Self::Residues(_), _) | (_, Self::Integers) => Ok(self),
            _ => Ok(other),
        }
    }

    /// The ring that `mod=` names, or Z.
    pub fn of(ring: Option<&'a Zn>) -> Self {
        ring.map_or(Self::Integers, Self::Residues)
    }

    /// The ring, if it has a modulus.
    #[inline]
    pub fn ring(self) -> Option<&'a Zn> {
        match self {
            Self::Residues(ring) => Some(ring),
            _ => None,
        }
    }
}

fn mixed(a: &Zn, b: &Zn) -> Failure {
    Failure::value(format!(
        "the operands belong to different rings: {a} and {b}"
    ))
}

/// The ring Z/`modulus`. A ring learns its primality and its tables, so the last few are kept.
pub fn ring_of(modulus: u64) -> Outcome<Zn> {
    const KEPT: usize = 16;
    static RINGS: Mutex<Vec<Zn>> = Mutex::new(Vec::new());
    let mut rings = RINGS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(ring) = rings.iter().find(|ring| ring.modulus() == modulus) {
        return Ok(ring.clone());
    }
    let ring = Zn::new(modulus)?;
    rings.truncate(KEPT - 1);
    rings.insert(0, ring.clone());
    Ok(ring)
}

/// The ring with a modulus of any size and sign.
pub fn ring_modulo(modulus: &BigInt) -> Outcome<Zn> {
    match modulus.to_u64() {
        None if modulus.is_positive() => Err(Failure::value("the modulus must be below 2^64")),
        word => ring_of(word.unwrap_or(0)),
    }
}

/// The ring that the argument `mod` names.
#[inline]
pub fn ring_argument(modulus: Option<&Bound<PyAny>>) -> Outcome<Option<Zn>> {
    let ring = |modulus: &Bound<PyAny>| match modulus.cast_exact().map(int::word) {
        Ok(Ok(word @ 0..)) => ring_of(word as u64),
        _ => ring_modulo(&scalar::integer(modulus)?),
    };
    modulus.map(ring).transpose()
}

/// One kind of object, as the library holds it over each ring.
pub trait Family: Clone + PartialEq {
    /// Over Z.
    type Z: Clone + PartialEq;
    /// Over Q.
    type Q: Clone + PartialEq + From<Self::Z>;
    /// Over Z/n.
    type N: Clone + PartialEq;

    /// The numerator and the denominator.
    fn parts(value: &Self::Q) -> (&Self::Z, &BigInt);
    fn into_numerator(value: Self::Q) -> Self::Z;
    fn ring(value: &Self::N) -> &Zn;
    /// The image of `unit` times the value.
    fn reduce(value: &Self::Z, ring: &Zn, unit: u64) -> bezout::Result<Self::N>;
    fn integer_words(value: &Self::Z) -> u64;
    fn residue_words(value: &Self::N) -> usize;
}

/// The size of some integers, in words.
#[inline]
pub fn words(values: &[BigInt]) -> u64 {
    values
        .iter()
        .map(|x| x.iter_u64_digits().len().max(1) as u64)
        .sum()
}

/// The images of `unit` times some integers.
pub fn residues(values: &[BigInt], ring: &Zn, unit: u64) -> Vec<u64> {
    values
        .iter()
        .map(|x| ring.mul(&ring.element(x), &unit))
        .collect()
}

/// An object over one of the rings. One that Python holds is over Q only if it has a denominator,
/// so equal objects behave alike.
#[derive(Clone, PartialEq)]
pub enum Value<F: Family> {
    Integers(F::Z),
    Rationals(F::Q),
    Residues(F::N),
}

impl<F: Family> Value<F> {
    /// Over Z if it can be.
    pub fn rational(value: F::Q) -> Self {
        match F::parts(&value).1.is_one() {
            true => Self::Integers(F::into_numerator(value)),
            false => Self::Rationals(value),
        }
    }

    #[inline]
    pub fn domain(&self) -> Domain<'_> {
        match self {
            Self::Integers(_) => Domain::Integers,
            Self::Rationals(_) => Domain::Rationals,
            Self::Residues(value) => Domain::Residues(F::ring(value)),
        }
    }

    pub fn modulus(&self) -> Option<u64> {
        self.domain().ring().map(Zn::modulus)
    }

    /// The numerator and the denominator, unless there is a modulus.
    pub fn fraction(&self) -> Option<(&F::Z, &BigInt)> {
        static ONE: BigInt = BigInt::ONE;
        match self {
            Self::Integers(value) => Some((value, &ONE)),
            Self::Rationals(value) => Some(F::parts(value)),
            Self::Residues(_) => None,
        }
    }

    /// The size, in words.
    #[inline]
    pub fn words(&self) -> f64 {
        match self {
            Self::Integers(value) => F::integer_words(value) as f64,
            Self::Rationals(value) => {
                let (above, below) = F::parts(value);
                (F::integer_words(above) + below.bits() / 64) as f64
            }
            Self::Residues(value) => F::residue_words(value) as f64,
        }
    }

    /// The image in a domain that has been [joined](Domain::join) with this one's.
    #[inline]
    pub fn to(&self, domain: Domain) -> Outcome<Cow<'_, Self>> {
        match (self, domain) {
            (Self::Residues(_), _)
            | (_, Domain::Integers)
            | (Self::Rationals(_), Domain::Rationals) => Ok(Cow::Borrowed(self)),
            _ => self.convert(domain).map(Cow::Owned),
        }
    }

    fn convert(&self, domain: Domain) -> Outcome<Self> {
        let (above, below) = self.fraction().expect("residues are never converted");
        Ok(match domain.ring() {
            None => Self::Rationals(above.clone().into()),
            Some(ring) => Self::Residues(F::reduce(above, ring, ring.inv(&ring.element(below))?)?),
        })
    }

    /// A copy, in `ring` if there is one.
    pub fn copy_in(&self, ring: Option<&Zn>) -> Outcome<Self> {
        Ok(self.to(self.domain().join(Domain::of(ring))?)?.into_owned())
    }
}

/// The ring Z.
#[inline]
pub fn integers() -> Outcome<Integers> {
    Ok(Integers::new()?)
}

/// Brings the named `&Value`s to one ring, no less than `$least`, and gives Python what the arm
/// for that ring makes of them. The arm runs without the interpreter.
macro_rules! by_ring {
    ($context:expr, $cost:expr, $least:expr, [$($x:ident),+], $($kind:ident => $body:expr),+ $(,)?) => {{
        let domain = $least;
        $(let domain = domain.join($x.domain())?;)+
        let effort = $cost.effort(0.0 $(+ $x.words())+, domain);
        $(let $x = $x.to(domain)?;)+
        let context = $context;
        by_ring!(@arms context, effort, domain, [$($x),+], $($kind => $body),+)
    }};
    (@arms $context:ident, $effort:ident, $domain:ident, [$($x:ident),+], $kind:ident => $body:expr $(, $kinds:ident => $bodies:expr)*) => {
        if let ($($crate::value::Value::$kind($x),)+) = ($(&*$x,)+) {
            $context.compute($effort, $domain, || $body)
        } else {
            by_ring!(@arms $context, $effort, $domain, [$($x),+], $($kinds => $bodies),*)
        }
    };
    (@arms $context:ident, $effort:ident, $domain:ident, [$($x:ident),+],) => {
        unreachable!("the operands share a ring that has an arm")
    };
}

/// The same, with one expression for every ring.
macro_rules! in_ring {
    ($context:expr, $cost:expr, [$($x:ident),+] => $body:expr) => {
        by_ring!($context, $cost, $crate::value::Domain::Integers, [$($x),+],
            Integers => $body, Residues => $body, Rationals => $body)
    };
}

/// The same, with Q in place of Z.
macro_rules! in_field {
    ($context:expr, $cost:expr, [$($x:ident),+] => $body:expr) => {
        by_ring!($context, $cost, $crate::value::Domain::Rationals, [$($x),+],
            Residues => $body, Rationals => $body)
    };
}

/// One expression on a `&Value` over whichever ring it has.
macro_rules! each {
    ($value:expr, $x:ident => $body:expr) => {
        match $value {
            $crate::value::Value::Integers($x) => $body,
            $crate::value::Value::Rationals($x) => $body,
            $crate::value::Value::Residues($x) => $body,
        }
    };
}
