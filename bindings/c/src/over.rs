//! Values over any ring, and the ring in which several of them meet.

use std::borrow::Cow;

use crate::status::{Failure, Outcome, Status};

/// Over Z, Q, Z/n for a word, Z/n for a longer n, or F_q. Q in place of Z makes `Z` a [`Never`].
#[derive(Clone)]
pub enum Over<Z, Q, M, B, E> {
    Z(Z),
    Q(Q),
    Mod(M),
    Big(B),
    Ext(E),
}

pub enum Never {}

pub type Common<'a, Z, Q, M, B, E, const N: usize> =
    Over<Z, [Cow<'a, Q>; N], [&'a M; N], [&'a B; N], [&'a E; N]>;

/// A `match` whose last arm, after `;`, serves every finite ring.
macro_rules! over {
    ($value:expr, $($pattern:pat $(if $guard:expr)? => $arm:expr),*; $finite:pat => $body:expr) => {
        match $value {
            $($pattern $(if $guard)? => $arm,)*
            #[allow(unreachable_patterns)]
            $crate::over::Over::Mod($finite) => $body,
            $crate::over::Over::Big($finite) => $body,
            $crate::over::Over::Ext($finite) => $body,
        }
    };
}

/// What each of the items gives, if all give something.
#[inline]
fn all<T: Copy, U, const N: usize>(items: [T; N], part: impl Fn(T) -> Option<U>) -> Option<[U; N]> {
    let parts = items.map(part);
    parts
        .iter()
        .all(Option::is_some)
        .then(|| parts.map(Option::unwrap))
}

/// The values of some operands, if all are this variant.
macro_rules! all {
    ($operands:ident, $variant:ident) => {
        all($operands, |operand| match operand {
            Over::$variant(value) => Some(value),
            _ => None,
        })
    };
}

pub fn mismatch() -> Box<Failure> {
    Status::BEZOUT_RING_MISMATCH.because("the operands do not have the same modulus")
}

impl<Z: Clone, Q: Clone + From<Z>, M, B, E> Over<Z, Q, M, B, E> {
    /// The operands in the smallest ring that holds them all.
    #[inline]
    pub fn common<const N: usize>(
        operands: [&Self; N],
    ) -> Outcome<Common<'_, [&Z; N], Q, M, B, E, N>> {
        match all!(operands, Z) {
            Some(values) => Ok(Over::Z(values)),
            None => Self::beyond_integers(operands),
        }
    }

    /// The same, with Q in place of Z.
    #[inline]
    pub fn in_field<const N: usize>(
        operands: [&Self; N],
    ) -> Outcome<Common<'_, Never, Q, M, B, E, N>> {
        Self::beyond_integers(operands)
    }

    #[inline]
    fn beyond_integers<T, const N: usize>(
        operands: [&Self; N],
    ) -> Outcome<Common<'_, T, Q, M, B, E, N>> {
        let common = match operands[0] {
            Self::Z(_) | Self::Q(_) => all(operands, Self::rational).map(Over::Q),
            Self::Mod(_) => all!(operands, Mod).map(Over::Mod),
            Self::Big(_) => all!(operands, Big).map(Over::Big),
            Self::Ext(_) => all!(operands, Ext).map(Over::Ext),
        };
        common.ok_or_else(mismatch)
    }

    pub fn rational(&self) -> Option<Cow<'_, Q>> {
        match self {
            Self::Z(value) => Some(Cow::Owned(value.clone().into())),
            Self::Q(value) => Some(Cow::Borrowed(value)),
            _ => None,
        }
    }
}

/// Evaluates an expression in the ring where handles meet, or a second one if that is Q. Their names
/// stand for their values.
macro_rules! in_their_ring {
    (|$($name:ident),*| $body:expr) => {
        in_their_ring!(|$($name),*| $body, $body)
    };
    (|$($name:ident),*| $body:expr, $over_q:expr) => {{
        use $crate::over::{Over, over};
        Ok(over!(Over::common([$(&$crate::boundary::given($name)?.0),*])?,
            Over::Z([$($name),*]) => $body,
            Over::Q([$($name),*]) => {
                $(let $name = &*$name;)*
                $over_q
            };
            [$($name),*] => $body))
    }};
}

/// The same, with Q in place of Z.
macro_rules! in_their_field {
    (|$($name:ident),*| $body:expr) => {
        in_their_field!(|$($name),*| $body, $body)
    };
    (|$($name:ident),*| $body:expr, $over_q:expr) => {{
        use $crate::over::{Over, over};
        Ok(over!(Over::in_field([$(&$crate::boundary::given($name)?.0),*])?,
            Over::Q([$($name),*]) => {
                $(let $name = &*$name;)*
                $over_q
            };
            [$($name),*] => $body))
    }};
}

/// Makes a handle of the library's type of the same name, for each ring.
macro_rules! handle {
    ($handle:ident, $q:ty) => {
        type Value = $crate::over::Over<
            bezout::$handle<bezout::Integers>,
            $q,
            bezout::$handle<bezout::Zn>,
            bezout::$handle<bezout::BigZn>,
            bezout::$handle<bezout::Fq>,
        >;
        impl $crate::boundary::Handle for $handle {}
        handle!(@from $handle, bezout::$handle<bezout::Integers>, Z);
        handle!(@from $handle, $q, Q);
        handle!(@from $handle, bezout::$handle<bezout::Zn>, Mod);
        handle!(@from $handle, bezout::$handle<bezout::BigZn>, Big);
        handle!(@from $handle, bezout::$handle<bezout::Fq>, Ext);
    };
    (@from $handle:ty, $source:ty, $variant:ident) => {
        impl From<$source> for $handle {
            fn from(value: $source) -> Self {
                Self($crate::over::Over::$variant(value))
            }
        }
    };
}

pub(crate) use {handle, in_their_field, in_their_ring, over};
