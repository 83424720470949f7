//! The elements of Z/n for a long n: natural numbers that need no allocation while they are short.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use num_bigint::{BigInt, BigUint};

use crate::integer::limbs::{compare, trimmed};
use crate::integer::{copy_limbs, from_limbs, to_limbs};

/// The limbs that are held without an allocation.
pub(super) const INLINE: usize = 4;

/// So many limbs.
pub(super) type Short = [u64; INLINE];

/// An element of a [`BigZn`](crate::BigZn): a natural number, which stands for its residue.
///
/// It knows nothing of its ring, and compares and prints as the number that it is. One below
/// 2^256 takes no allocation.
///
/// ```
/// use bezout::{BigResidue, BigUint};
///
/// let a = BigResidue::from(&BigUint::from(10u8).pow(20));
/// assert_eq!(a.to_string(), "100000000000000000000");
/// assert!(a > BigResidue::from(u64::MAX));
/// assert_eq!(BigUint::from(&a).bits(), 67);
/// ```
#[derive(Clone)]
pub struct BigResidue(pub(super) Limbs);

/// Either kind may have leading zeros.
#[derive(Clone)]
pub(super) enum Limbs {
    Short(Short),
    Long(Box<[u64]>),
}

impl BigResidue {
    pub(crate) const ZERO: Self = Self::short([0; INLINE]);

    #[inline(always)]
    pub(super) const fn short(limbs: Short) -> Self {
        Self(Limbs::Short(limbs))
    }

    /// The number with these limbs. Leading zeros are allowed.
    #[inline]
    pub(crate) fn new(limbs: &[u64]) -> Self {
        match trimmed(limbs) {
            few if few.len() <= INLINE => {
                Self::short(std::array::from_fn(|i| few.get(i).copied().unwrap_or(0)))
            }
            _ => Self(Limbs::Long(limbs.into())),
        }
    }

    /// The same for at least as many limbs as are held without an allocation.
    #[inline(always)]
    pub(super) fn padded(limbs: &[u64]) -> Self {
        limbs
            .try_into()
            .map_or_else(|_| Self::new(limbs), Self::short)
    }

    /// The limbs, perhaps with leading zeros.
    #[inline(always)]
    pub(crate) fn limbs(&self) -> &[u64] {
        match &self.0 {
            Limbs::Short(limbs) => limbs,
            Limbs::Long(limbs) => limbs,
        }
    }

    /// The limbs of a residue of a short modulus.
    #[inline(always)]
    pub(super) fn as_short(&self) -> &Short {
        match &self.0 {
            Limbs::Short(limbs) => limbs,
            Limbs::Long(_) => unreachable!("a short modulus has short residues"),
        }
    }

    /// The limbs, open for change, once zeros have made them `len` in number.
    #[inline]
    pub(super) fn widened(&mut self, len: usize) -> &mut [u64] {
        if self.limbs().len() != len {
            let mut limbs = vec![0; len];
            limbs[..self.limbs().len()].copy_from_slice(self.limbs());
            self.0 = Limbs::Long(limbs.into());
        }
        match &mut self.0 {
            Limbs::Short(limbs) => limbs,
            Limbs::Long(limbs) => limbs,
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.limbs().iter().all(|&limb| limb == 0)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        trimmed(self.limbs()) == [1]
    }
}

/// Zero.
impl Default for BigResidue {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for BigResidue {
    #[inline]
    fn from(value: u64) -> Self {
        Self::short(std::array::from_fn(|i| if i == 0 { value } else { 0 }))
    }
}

impl From<&BigUint> for BigResidue {
    fn from(value: &BigUint) -> Self {
        if value.iter_u64_digits().len() > INLINE {
            return Self(Limbs::Long(to_limbs(value).into()));
        }
        let mut limbs = [0; INLINE];
        copy_limbs(&mut limbs, value);
        Self::short(limbs)
    }
}

impl From<&BigResidue> for BigUint {
    fn from(value: &BigResidue) -> Self {
        from_limbs(value.limbs())
    }
}

impl From<&BigResidue> for BigInt {
    fn from(value: &BigResidue) -> Self {
        from_limbs(value.limbs()).into()
    }
}

impl PartialEq for BigResidue {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        trimmed(self.limbs()) == trimmed(other.limbs())
    }
}

impl Eq for BigResidue {}

impl Ord for BigResidue {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.limbs(), other.limbs())
    }
}

impl PartialOrd for BigResidue {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for BigResidue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        trimmed(self.limbs()).hash(state);
    }
}

impl fmt::Display for BigResidue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&BigUint::from(self), f)
    }
}

impl fmt::Debug for BigResidue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
