//! A value over any ring, and the way from operands over several rings to one call of the library.

use std::borrow::Cow;

use bezout::{BigInt, BigZn, Fq, Integers, Ring, Zn};
use num_traits::One;

use crate::error::Outcome;
use crate::rings::{Domain, Finite, Scalars};

/// One kind of object, as the library holds it over each ring.
pub trait Family: Clone + PartialEq {
    /// Over Z or a finite ring.
    type Over<R: Ring>: Clone + PartialEq;
    /// Over Q.
    type Q: Clone + PartialEq + From<Self::Over<Integers>>;

    /// The numerator and the denominator.
    fn parts(value: &Self::Q) -> (&Self::Over<Integers>, &BigInt);
    fn into_numerator(value: Self::Q) -> Self::Over<Integers>;
    fn ring<R: Ring>(value: &Self::Over<R>) -> &R;
    /// The object whose coefficients are the images of this one's.
    fn map<R: Ring, S: Ring>(
        value: &Self::Over<R>,
        ring: &S,
        image: impl Fn(&R::Elem) -> S::Elem,
    ) -> bezout::Result<Self::Over<S>>;
    fn integer_words(value: &Self::Over<Integers>) -> u64;
    /// The number of coefficients.
    fn count<R: Ring>(value: &Self::Over<R>) -> usize;
}

/// The size of some integers, in words.
#[inline]
pub fn words(values: &[BigInt]) -> u64 {
    values
        .iter()
        .map(|x| x.iter_u64_digits().len().max(1) as u64)
        .sum()
}

/// An object over one of the rings. One that Python holds is over Q only if it has a denominator,
/// so equal objects behave alike.
#[derive(Clone, PartialEq)]
pub enum Value<F: Family> {
    Integers(F::Over<Integers>),
    Rationals(F::Q),
    Residues(F::Over<Zn>),
    Large(F::Over<BigZn>),
    Extension(F::Over<Fq>),
}

/// One expression on a `&Value` over Z or a finite ring, and another over Q.
macro_rules! each {
    ($value:expr, $x:ident => $body:expr) => {
        each!($value, $x => $body, $body)
    };
    ($value:expr, $x:ident => $body:expr, $over_q:expr) => {
        match $value {
            $crate::value::Value::Integers($x) => $body,
            $crate::value::Value::Rationals($x) => $over_q,
            $crate::value::Value::Residues($x) => $body,
            $crate::value::Value::Large($x) => $body,
            $crate::value::Value::Extension($x) => $body,
        }
    };
}

/// One expression on a `&Value` over a finite ring, and another over Z and Q.
macro_rules! if_finite {
    ($value:expr, $x:ident => $body:expr, $otherwise:expr) => {
        match $value {
            $crate::value::Value::Residues($x) => $body,
            $crate::value::Value::Large($x) => $body,
            $crate::value::Value::Extension($x) => $body,
            _ => $otherwise,
        }
    };
}

impl<F: Family> Value<F> {
    /// Over Z if it can be.
    pub fn rational(value: F::Q) -> Self {
        match F::parts(&value).1.is_one() {
            true => Self::Integers(F::into_numerator(value)),
            false => Self::Rationals(value),
        }
    }

    /// Over a finite ring, which is given because its type cannot be inferred from the value's.
    #[inline]
    pub fn finite<R: Scalars>(_: &R, value: F::Over<R>) -> Self {
        R::value(value)
    }

    #[inline]
    pub fn domain(&self) -> Domain<'_> {
        match self {
            Self::Integers(_) => Domain::Integers,
            Self::Rationals(_) => Domain::Rationals,
            Self::Residues(value) => Domain::Residues(F::ring(value)),
            Self::Large(value) => Domain::Large(F::ring(value)),
            Self::Extension(value) => Domain::Extension(F::ring(value)),
        }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        self.domain().is_finite()
    }

    /// The numerator and the denominator, unless there is a modulus.
    pub fn fraction(&self) -> Option<(&F::Over<Integers>, &BigInt)> {
        static ONE: BigInt = BigInt::ONE;
        match self {
            Self::Integers(value) => Some((value, &ONE)),
            Self::Rationals(value) => Some(F::parts(value)),
            _ => None,
        }
    }

    /// The size, in words over Z and Q, and otherwise in coefficients.
    #[inline]
    pub fn words(&self) -> f64 {
        match self {
            Self::Integers(value) => F::integer_words(value) as f64,
            Self::Rationals(value) => {
                let (above, below) = F::parts(value);
                (F::integer_words(above) + below.bits() / 64) as f64
            }
            Self::Residues(value) => F::count(value) as f64,
            Self::Large(value) => F::count(value) as f64,
            Self::Extension(value) => F::count(value) as f64,
        }
    }

    /// The image in a domain that has been [joined](Domain::join) with this one's.
    #[inline]
    pub fn to(&self, domain: Domain) -> Outcome<Cow<'_, Self>> {
        match (self, domain) {
            (_, Domain::Integers)
            | (Self::Rationals(_), Domain::Rationals)
            | (Self::Residues(_), Domain::Residues(_))
            | (Self::Large(_), Domain::Large(_))
            | (Self::Extension(_), Domain::Extension(_)) => Ok(Cow::Borrowed(self)),
            _ => match domain.ring() {
                Some(ring) => finite!(&ring, ring => self.image(ring)).map(Cow::Owned),
                None => match self {
                    Self::Integers(value) => Ok(Cow::Owned(Self::Rationals(value.clone().into()))),
                    _ => Err(self.domain().unsupported()),
                },
            },
        }
    }

    fn image<S: Scalars>(&self, ring: &S) -> Outcome<Self> {
        let image = match (self, self.fraction()) {
            (Self::Integers(value), _) => F::map(value, ring, |c| ring.element(c)),
            (_, Some((above, below))) => {
                let unit = ring.inv(&ring.element(below))?;
                F::map(above, ring, |c| ring.mul(&ring.element(c), &unit))
            }
            (Self::Residues(value), _) => F::map(value, ring, |&c| ring.element(&c.into())),
            (Self::Large(value), _) => F::map(value, ring, |c| ring.element(&c.into())),
            _ => return Err(self.domain().unsupported()),
        };
        Ok(S::value(image?))
    }

    /// Whether a constant has this image.
    pub fn equals(&self, constant: &Self) -> bool {
        let image = self
            .domain()
            .join(constant.domain())
            .and_then(|domain| constant.to(domain));
        image.is_ok_and(|image| *image == *self)
    }

    /// A copy, in `ring` if there is one.
    pub fn copy_in(&self, ring: Option<&Finite>) -> Outcome<Self> {
        Ok(self.to(self.domain().join(Domain::of(ring))?)?.into_owned())
    }
}

/// The ring Z.
#[inline]
pub fn integers() -> Outcome<Integers> {
    Ok(Integers::new()?)
}

/// Brings the named `&Value`s to one ring, no less than `$least`, and gives Python what the arm
/// for that ring makes of them. The arm `Finite` serves every finite ring, and `Residues` only those
/// modulo a word. An arm runs without the interpreter.
macro_rules! by_ring {
    ($context:expr, $cost:expr, $least:expr, [$($x:ident),+], $($kind:ident => $body:expr),+ $(,)?) => {{
        let domain = $least;
        $(let domain = domain.join($x.domain())?;)+
        let effort = $cost.effort(0.0 $(+ $x.words())+, domain);
        $(let $x = $x.to(domain)?;)+
        let context = $context;
        by_ring!(@arms context, effort, domain, [$($x),+], $($kind => $body),+)
    }};
    (@arms $context:ident, $effort:ident, $domain:ident, [$($x:ident),+], Finite => $body:expr $(, $kinds:ident => $bodies:expr)*) => {
        by_ring!(@arms $context, $effort, $domain, [$($x),+],
            Residues => $body, Large => $body, Extension => $body $(, $kinds => $bodies)*)
    };
    (@arms $context:ident, $effort:ident, $domain:ident, [$($x:ident),+], $kind:ident => $body:expr $(, $kinds:ident => $bodies:expr)*) => {
        if let ($($crate::value::Value::$kind($x),)+) = ($(&*$x,)+) {
            $context.compute($effort, $domain, || $body)
        } else {
            by_ring!(@arms $context, $effort, $domain, [$($x),+], $($kinds => $bodies),*)
        }
    };
    (@arms $context:ident, $effort:ident, $domain:ident, [$($x:ident),+],) => {
        Err($domain.unsupported())
    };
}

/// The same, with one expression for every ring.
macro_rules! in_ring {
    ($context:expr, $cost:expr, [$($x:ident),+] => $body:expr) => {
        by_ring!($context, $cost, $crate::rings::Domain::Integers, [$($x),+],
            Integers => $body, Finite => $body, Rationals => $body)
    };
}

/// The same, with Q in place of Z.
macro_rules! in_field {
    ($context:expr, $cost:expr, [$($x:ident),+] => $body:expr) => {
        by_ring!($context, $cost, $crate::rings::Domain::Rationals, [$($x),+],
            Finite => $body, Rationals => $body)
    };
}
