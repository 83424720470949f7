//! Arithmetic on numbers.

use bezout::{BigRational, Integers, Poly, RationalPoly, Ring as _};

use crate::boundary::{call, given};
use crate::number::{Number, integer, numbers};
use crate::status::{Outcome, Status};

/// a + b, or a - b.
fn sum(a: &BigRational, b: &BigRational, subtracts: bool) -> Outcome<Number> {
    let z = Integers::new()?;
    let (left, right) = (z.mul(a.numer(), b.denom()), z.mul(b.numer(), a.denom()));
    let top = if subtracts {
        left - right
    } else {
        left + right
    };
    Number::fraction(&z, &top, &z.mul(a.denom(), b.denom()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_add(
    a: Option<&Number>,
    b: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || sum(&given(a)?.0, &given(b)?.0, false))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_sub(
    a: Option<&Number>,
    b: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || sum(&given(a)?.0, &given(b)?.0, true))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_mul(
    a: Option<&Number>,
    b: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let (z, a, b) = (Integers::new()?, &given(a)?.0, &given(b)?.0);
        let top = z.mul(a.numer(), b.numer());
        match a.is_integer() && b.is_integer() {
            true => Ok(top.into()),
            false => Number::fraction(&z, &top, &z.mul(a.denom(), b.denom())),
        }
    })
}

/// a^n for an integer n of either sign, with 0^0 = 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_pow(
    a: Option<&Number>,
    n: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let a = &given(a)?.0;
        let constant = Poly::new(&Integers::new()?, vec![a.numer().clone()]);
        let power = RationalPoly::new(constant, a.denom().clone())?.pow_integer(integer(n)?)?;
        Ok(power.coefficients().next().unwrap_or_default().into())
    })
}

/// a^n modulo m, for integers. If a is invertible, n may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_powmod(
    a: Option<&Number>,
    n: Option<&Number>,
    m: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        Ok(Integers::new()?
            .pow_mod(integer(a)?, integer(n)?, integer(m)?)?
            .into())
    })
}

/// The integers with a = quotient * b + remainder and 0 <= remainder < |b|.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_divrem(
    a: Option<&Number>,
    b: Option<&Number>,
    quotient: *mut *mut Number,
    remainder: *mut *mut Number,
) -> Status {
    call([quotient, remainder], || {
        let (q, r) = Integers::new()?.div_rem(integer(a)?, integer(b)?)?;
        Ok([q.into(), r.into()])
    })
}

/// The greatest common divisor of two integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_gcd(
    a: Option<&Number>,
    b: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        Ok(Integers::new()?.gcd(integer(a)?, integer(b)?).into())
    })
}

/// The gcd g of two integers, and the least s and t with s * a + t * b = g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_xgcd(
    a: Option<&Number>,
    b: Option<&Number>,
    g: *mut *mut Number,
    s: *mut *mut Number,
    t: *mut *mut Number,
) -> Status {
    call([g, s, t], || {
        let (g, s, t) = Integers::new()?.xgcd(integer(a)?, integer(b)?);
        Ok([g, s, t].map(Number::from))
    })
}

/// The inverse of the integer a modulo m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_invmod(
    a: Option<&Number>,
    m: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        Ok(Integers::new()?.inv_mod(integer(a)?, integer(m)?)?.into())
    })
}

/// The least solution >= 0 of congruences, and the lcm of their moduli, which need not be coprime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_crt(
    residues: *const *const Number,
    moduli: *const *const Number,
    len: usize,
    solution: *mut *mut Number,
    lcm: *mut *mut Number,
) -> Status {
    call([solution, lcm], || {
        let pairs = numbers(residues, len)?.iter().zip(numbers(moduli, len)?);
        let system = pairs.map(|(&r, &m)| Ok((integer(r)?.clone(), integer(m)?.clone())));
        let (solution, lcm) = Integers::new()?.crt(&system.collect::<Outcome<Vec<_>>>()?)?;
        Ok([solution.into(), lcm.into()])
    })
}

/// The fraction equal to a modulo m whose numerator and denominator are at most sqrt(m/2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_ratrec(
    a: Option<&Number>,
    m: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        Ok(Integers::new()?
            .rational_reconstruction(integer(a)?, integer(m)?)?
            .into())
    })
}

/// Whether an integer is prime. From 2^64 up, true rests on the Baillie-PSW test, not on a proof.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_is_prime(n: Option<&Number>, out: *mut bool) -> Status {
    call(out, || Ok(Integers::new()?.is_prime(integer(n)?)?))
}
