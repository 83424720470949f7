//! Numbers, and their way in and out.

use bezout::{BigInt, BigRational, BigUint, Integers, Ring};

use crate::boundary::{Handle, array, call, fill, given};
use crate::status::{Outcome, Status, invalid};

/// An integer of any size, or a fraction in lowest terms. A residue is an integer in [0, n).
pub struct Number(pub(crate) BigRational);

impl Handle for Number {}

impl From<BigRational> for Number {
    fn from(value: BigRational) -> Self {
        Self(value)
    }
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        Self(value.into())
    }
}

impl From<u64> for Number {
    fn from(value: u64) -> Self {
        BigInt::from(value).into()
    }
}

impl Number {
    /// What stands for an element of Z or of a finite ring.
    pub(crate) fn of<R: Ring>(ring: &R, value: &R::Elem) -> Self {
        ring.lift(value).into_owned().into()
    }

    /// In lowest terms, by the fast gcd.
    pub(crate) fn fraction(z: &Integers, top: &BigInt, bottom: &BigInt) -> Outcome<Self> {
        if *bottom == BigInt::ZERO {
            return Err(bezout::Error::DivisionByZero.into());
        } else if *bottom == BigInt::ONE {
            return Ok(top.clone().into());
        }
        let common = BigInt::from_biguint(bottom.sign(), z.gcd(top, bottom).into_parts().1);
        Ok(Self(BigRational::new_raw(
            z.div_exact(top, &common)?,
            z.div_exact(bottom, &common)?,
        )))
    }
}

pub fn integer(number: Option<&Number>) -> Outcome<&BigInt> {
    match &given(number)?.0 {
        value if value.is_integer() => Ok(value.numer()),
        _ => Err(invalid("expected an integer, found a fraction")),
    }
}

/// An array of handles.
pub unsafe fn numbers<'a>(
    start: *const *const Number,
    len: usize,
) -> Outcome<&'a [Option<&'a Number>]> {
    array(start.cast(), len)
}

pub fn integers(all: &[Option<&Number>]) -> Outcome<Vec<BigInt>> {
    all.iter().map(|&number| integer(number).cloned()).collect()
}

pub fn rationals(all: &[Option<&Number>]) -> Outcome<Vec<BigRational>> {
    all.iter()
        .map(|&number| Ok(given(number)?.0.clone()))
        .collect()
}

pub fn widened<T: Copy + Into<BigInt>>(values: &[T]) -> Vec<BigInt> {
    values.iter().map(|&value| value.into()).collect()
}

fn signed_size(value: &BigInt) -> isize {
    let len = value.iter_u64_digits().len() as isize;
    if *value < BigInt::ZERO { -len } else { len }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_from_int64(value: i64, out: *mut *mut Number) -> Status {
    call(out, || Ok(BigInt::from(value).into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_from_uint64(value: u64, out: *mut *mut Number) -> Status {
    call(out, || Ok(value.into()))
}

/// The integer with |size| limbs, least significant first, and the sign of size, as in GMP's mpz_t.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_from_limbs(
    limbs: *const u64,
    size: isize,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let limbs = array(limbs, size.unsigned_abs())?;
        let allowed = bezout::Limits::default().bits();
        if limbs.len() as u64 > allowed / 64 {
            return Err(
                Status::BEZOUT_LIMIT_EXCEEDED.because(format!("past the bits limit of {allowed}"))
            );
        }
        let magnitude = match cfg!(target_endian = "little") {
            true => BigUint::from_slice(array(limbs.as_ptr().cast(), 2 * limbs.len())?),
            false => BigUint::new(
                limbs
                    .iter()
                    .flat_map(|&limb| [limb as u32, (limb >> 32) as u32])
                    .collect(),
            ),
        };
        let value = BigInt::from(magnitude);
        Ok(if size < 0 { -value } else { value }.into())
    })
}

/// The quotient of two integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_from_fraction(
    numerator: Option<&Number>,
    denominator: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        Number::fraction(
            &Integers::new()?,
            integer(numerator)?,
            integer(denominator)?,
        )
    })
}

/// The value of an integer that fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_to_int64(a: Option<&Number>, out: *mut i64) -> Status {
    call(out, || {
        i64::try_from(integer(a)?).map_err(|_| invalid("the integer does not fit in int64_t"))
    })
}

/// The value of an integer that fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_to_uint64(a: Option<&Number>, out: *mut u64) -> Status {
    call(out, || {
        u64::try_from(integer(a)?).map_err(|_| invalid("the integer does not fit in uint64_t"))
    })
}

/// The number of limbs of an integer, with the integer's sign; 0 for zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_size(a: Option<&Number>, size: *mut isize) -> Status {
    call(size, || Ok(signed_size(integer(a)?)))
}

/// Writes the limbs of an integer's absolute value, least significant first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_to_limbs(
    a: Option<&Number>,
    limbs: *mut u64,
    capacity: usize,
) -> Status {
    call((), || fill(limbs, capacity, integer(a)?.iter_u64_digits()))
}

/// The numerator and the positive denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_to_fraction(
    a: Option<&Number>,
    numerator: *mut *mut Number,
    denominator: *mut *mut Number,
) -> Status {
    call([numerator, denominator], || {
        let (top, bottom) = given(a)?.0.clone().into_raw();
        Ok([top.into(), bottom.into()])
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_equal(
    a: Option<&Number>,
    b: Option<&Number>,
    out: *mut bool,
) -> Status {
    call(out, || {
        let (a, b) = (&given(a)?.0, &given(b)?.0);
        Ok(a.numer() == b.numer() && a.denom() == b.denom())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_number_free(a: Option<Box<Number>>) {
    drop(a);
}
