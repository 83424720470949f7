//! Values over Z, Q or Z/n, and the ring in which several of them meet.

use std::borrow::Cow;

use crate::status::{Failure, Outcome, Status};

#[derive(Clone)]
pub enum Over<Z, Q, M> {
    Z(Z),
    Q(Q),
    Mod(M),
}

/// Operands of a function that may divide.
pub enum OverField<Q, M> {
    Q(Q),
    Mod(M),
}

pub type Common<'a, Z, Q, M, const N: usize> = Over<[&'a Z; N], [Cow<'a, Q>; N], [&'a M; N]>;

/// What each of the items gives, if all give something.
#[inline]
fn all<T: Copy, U, const N: usize>(items: [T; N], part: impl Fn(T) -> Option<U>) -> Option<[U; N]> {
    let parts = items.map(part);
    parts
        .iter()
        .all(Option::is_some)
        .then(|| parts.map(Option::unwrap))
}

pub fn mismatch() -> Box<Failure> {
    Status::BEZOUT_RING_MISMATCH.because("the operands do not have the same modulus")
}

impl<Z: Clone, Q: Clone + From<Z>, M> Over<Z, Q, M> {
    /// The operands in the smallest ring that holds them all.
    #[inline]
    pub fn common<const N: usize>(operands: [&Self; N]) -> Outcome<Common<'_, Z, Q, M, N>> {
        let integers = all(operands, |operand| match operand {
            Self::Z(value) => Some(value),
            _ => None,
        });
        Ok(match integers {
            Some(values) => Over::Z(values),
            None => match Self::in_field(operands)? {
                OverField::Q(values) => Over::Q(values),
                OverField::Mod(values) => Over::Mod(values),
            },
        })
    }

    /// The same, with Q in place of Z.
    #[inline]
    pub fn in_field<const N: usize>(
        operands: [&Self; N],
    ) -> Outcome<OverField<[Cow<'_, Q>; N], [&M; N]>> {
        let residues = all(operands, |operand| match operand {
            Self::Mod(value) => Some(value),
            _ => None,
        });
        match residues {
            Some(values) => Ok(OverField::Mod(values)),
            None => all(operands, Self::rational)
                .map(OverField::Q)
                .ok_or_else(mismatch),
        }
    }

    pub fn rational(&self) -> Option<Cow<'_, Q>> {
        match self {
            Self::Z(value) => Some(Cow::Owned(value.clone().into())),
            Self::Q(value) => Some(Cow::Borrowed(value)),
            Self::Mod(_) => None,
        }
    }
}

/// Evaluates one expression in the ring where handles meet. Their names stand for their values.
macro_rules! in_their_ring {
    (|$($name:ident),*| $body:expr) => {{
        use $crate::over::Over;
        Ok(match Over::common([$(&$crate::boundary::given($name)?.0),*])? {
            Over::Z([$($name),*]) => $body,
            Over::Q([$($name),*]) => {
                $(let $name = &*$name;)*
                $body
            }
            Over::Mod([$($name),*]) => $body,
        })
    }};
}

/// The same, with Q in place of Z.
macro_rules! in_their_field {
    (|$($name:ident),*| $body:expr) => {{
        use $crate::over::{Over, OverField};
        Ok(match Over::in_field([$(&$crate::boundary::given($name)?.0),*])? {
            OverField::Q([$($name),*]) => {
                $(let $name = &*$name;)*
                $body
            }
            OverField::Mod([$($name),*]) => $body,
        })
    }};
}

/// Makes a handle of the library's type for each ring.
macro_rules! handle {
    ($handle:ty: $z:ty, $q:ty, $m:ty) => {
        impl $crate::boundary::Handle for $handle {}
        handle!(@from $handle, $z, Z);
        handle!(@from $handle, $q, Q);
        handle!(@from $handle, $m, Mod);
    };
    (@from $handle:ty, $source:ty, $variant:ident) => {
        impl From<$source> for $handle {
            fn from(value: $source) -> Self {
                Self($crate::over::Over::$variant(value))
            }
        }
    };
}

pub(crate) use {handle, in_their_field, in_their_ring};
