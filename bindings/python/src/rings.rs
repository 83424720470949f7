//! The rings of coefficients, and what the argument `mod` may name.

use std::fmt;
use std::sync::{Mutex, PoisonError};

use bezout::bivariate::EliminationRing;
use bezout::text::Reader;
use bezout::{BigInt, BigResidue, BigZn, FiniteField, Fq, FqElement, Ring, Zn};
use num_traits::{Signed, ToPrimitive};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::convert::{Numbers, int, scalar};
use crate::error::{Failure, Outcome};
use crate::field::{Element, GF};
use crate::output::{Context, Output};
use crate::value::{Family, Value};

/// A ring that `mod` names.
#[derive(Clone, PartialEq)]
pub enum Finite {
    Word(Zn),
    Large(BigZn),
    Extension(Fq),
}

/// One expression in a `&Finite`, whichever kind it is.
macro_rules! finite {
    ($finite:expr, $ring:ident => $body:expr) => {
        match $finite {
            $crate::rings::Finite::Word($ring) => $body,
            $crate::rings::Finite::Large($ring) => $body,
            $crate::rings::Finite::Extension($ring) => $body,
        }
    };
}

/// Any ring of coefficients.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain<'a> {
    Integers,
    Rationals,
    Residues(&'a Zn),
    Large(&'a BigZn),
    Extension(&'a Fq),
}

impl<'a> Domain<'a> {
    /// The ring to which both map.
    #[inline]
    pub fn join(self, other: Self) -> Outcome<Self> {
        match (self, other) {
            (_, Self::Integers) => Ok(self),
            (Self::Integers | Self::Rationals, _) => Ok(other),
            (_, Self::Rationals) => Ok(self),
            _ if self == other => Ok(self),
            _ => self.join_finite(other),
        }
    }

    /// A field holds its prime field.
    #[cold]
    fn join_finite(self, other: Self) -> Outcome<Self> {
        let holds = |a: Self, b: Self| match (a, b) {
            (Self::Extension(field), Self::Residues(b)) => *field.prime() == b.characteristic(),
            (Self::Extension(field), Self::Large(b)) => *field.prime() == b.characteristic(),
            _ => false,
        };
        match (holds(self, other), holds(other, self)) {
            (true, _) => Ok(self),
            (_, true) => Ok(other),
            _ => Err(Failure::value(format!(
                "the operands belong to different rings: {self} and {other}"
            ))),
        }
    }

    /// The ring that `mod=` names, or Z.
    pub fn of(ring: Option<&'a Finite>) -> Self {
        ring.map_or(Self::Integers, |ring| finite!(ring, ring => ring.domain()))
    }

    #[inline]
    pub fn is_finite(self) -> bool {
        !matches!(self, Self::Integers | Self::Rationals)
    }

    /// The ring, unless it is Z or Q.
    #[inline]
    pub fn ring(self) -> Option<Finite> {
        match self {
            Self::Integers | Self::Rationals => None,
            Self::Residues(ring) => Some(Finite::Word(ring.clone())),
            Self::Large(ring) => Some(Finite::Large(ring.clone())),
            Self::Extension(field) => Some(Finite::Extension(field.clone())),
        }
    }

    /// How many times dearer an operation on coefficients is than one on words, roughly.
    #[inline]
    pub fn weight(self) -> f64 {
        match self {
            Self::Residues(_) => 1.0,
            Self::Integers | Self::Rationals => 4.0,
            Self::Large(ring) => ring.modulus().bits() as f64 / 2.0,
            Self::Extension(field) => (field.degree() as u64 * (32 + field.prime().bits())) as f64,
        }
    }

    /// What `mod` would be given: an int, a `GF` or None.
    pub fn modulus(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Integers | Self::Rationals => Ok(py.None().into_bound(py)),
            Self::Residues(ring) => ring.modulus().output(Context::new(py)),
            Self::Large(ring) => int::to_python(py, &ring.characteristic()),
            Self::Extension(field) => GF(field.clone()).into_bound_py_any(py),
        }
    }

    /// The same as the end of a `repr`.
    pub fn argument(self) -> String {
        match self {
            Self::Integers | Self::Rationals => String::new(),
            Self::Residues(ring) => format!(", mod={}", ring.modulus()),
            Self::Large(ring) => format!(", mod={}", ring.modulus()),
            Self::Extension(field) => format!(", mod={}", GF(field.clone())),
        }
    }

    /// A reader that knows the ring's generator.
    pub fn reader(self) -> bezout::Result<Reader> {
        match self {
            Self::Extension(field) => Ok(Reader::for_ring(field)),
            _ => Reader::new(),
        }
    }

    /// The error of an operation that this ring does not have.
    #[cold]
    pub fn unsupported(self) -> Failure {
        Failure::value(format!("this is not available over {self}"))
    }
}

impl fmt::Display for Domain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integers => f.write_str("Z"),
            Self::Rationals => f.write_str("Q"),
            Self::Residues(ring) => ring.fmt(f),
            Self::Large(ring) => ring.fmt(f),
            Self::Extension(field) => field.fmt(f),
        }
    }
}

/// What differs between the finite rings.
pub trait Scalars: FiniteField<Elem: Output> + EliminationRing {
    fn domain(&self) -> Domain<'_>;

    fn value<F: Family>(value: F::Over<Self>) -> Value<F>;

    fn numbers(&self, all: Vec<Self::Elem>) -> Numbers;

    /// The numbers, if they lie in a ring of this type.
    fn elements(numbers: Numbers) -> Option<Vec<Self::Elem>>;

    /// The image of a number.
    fn read(&self, item: &Bound<PyAny>) -> Outcome<Self::Elem> {
        Ok(self.element_of_fraction(&scalar::rational(item)?)?)
    }

    /// The images of the items of a sequence.
    fn read_all(&self, sequence: &Bound<PyAny>) -> Outcome<Vec<Self::Elem>> {
        Numbers::read(sequence, self.domain().ring())?.into_elements(self)
    }
}

macro_rules! scalars {
    ($ring:ty, $element:ty, $kind:ident, { $($method:item)* }) => {
        impl Scalars for $ring {
            #[inline]
            fn domain(&self) -> Domain<'_> {
                Domain::$kind(self)
            }

            #[inline]
            fn value<F: Family>(value: F::Over<Self>) -> Value<F> {
                Value::$kind(value)
            }

            #[inline]
            fn numbers(&self, all: Vec<$element>) -> Numbers {
                Numbers::$kind(self.clone(), all)
            }

            fn elements(numbers: Numbers) -> Option<Vec<$element>> {
                match numbers {
                    Numbers::$kind(_, all) => Some(all),
                    _ => None,
                }
            }

            $($method)*
        }
    };
}

scalars!(Zn, u64, Residues, {
    #[inline]
    fn read(&self, item: &Bound<PyAny>) -> Outcome<u64> {
        match item.cast_exact().map(int::word) {
            Ok(Ok(word)) => Ok(self.element_of_i64(word)),
            _ => Ok(self.element_of_fraction(&scalar::rational(item)?)?),
        }
    }
});
scalars!(BigZn, BigResidue, Large, {});
scalars!(Fq, FqElement, Extension, {
    fn read(&self, item: &Bound<PyAny>) -> Outcome<FqElement> {
        let Ok(element) = item.cast::<Element>().map(Bound::get) else {
            return Ok(self.element_of_fraction(&scalar::rational(item)?)?);
        };
        self.domain().join(element.field.domain())?;
        Ok(element.value.clone())
    }
});

/// A ring learns its primality and its tables, so the last few are kept.
pub fn kept(
    is_wanted: impl Fn(&Finite) -> bool,
    make: impl FnOnce() -> Outcome<Finite>,
) -> Outcome<Finite> {
    const KEPT: usize = 16;
    static RINGS: Mutex<Vec<Finite>> = Mutex::new(Vec::new());
    let rings = || RINGS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(ring) = rings().iter().find(|ring| is_wanted(ring)) {
        return Ok(ring.clone());
    }
    let (ring, mut rings) = (make()?, rings());
    rings.truncate(KEPT - 1);
    rings.insert(0, ring.clone());
    Ok(ring)
}

fn word_ring(modulus: u64) -> Outcome<Finite> {
    kept(
        |ring| matches!(ring, Finite::Word(ring) if ring.modulus() == modulus),
        || Ok(Finite::Word(Zn::new(modulus)?)),
    )
}

/// The ring with a modulus of any size and sign.
pub fn ring_modulo(modulus: &BigInt) -> Outcome<Finite> {
    match modulus.to_u64() {
        None if modulus.is_positive() => kept(
            |ring| matches!(ring, Finite::Large(ring) if ring.modulus() == modulus.magnitude()),
            || Ok(Finite::Large(BigZn::new(modulus)?)),
        ),
        word => word_ring(word.unwrap_or(0)),
    }
}

/// The ring that the argument `mod` names.
#[inline]
pub fn ring_argument(modulus: Option<&Bound<PyAny>>) -> Outcome<Option<Finite>> {
    let ring = |modulus: &Bound<PyAny>| match modulus.cast_exact().map(int::word) {
        Ok(Ok(word @ 0..)) => word_ring(word as u64),
        _ => match modulus.cast::<GF>() {
            Ok(field) => Ok(Finite::Extension(field.get().0.clone())),
            Err(_) => ring_modulo(&scalar::integer(modulus)?),
        },
    };
    modulus.map(ring).transpose()
}

impl Finite {
    /// The ring, for what is only done modulo a word.
    pub fn into_word(self) -> Outcome<Zn> {
        match self {
            Self::Word(ring) => Ok(ring),
            _ => Err(Failure::value("the modulus must be an integer below 2^64")),
        }
    }
}
