//! Extension fields, and the structure of their elements.

use bezout::{BigInt, Fq};

use crate::boundary::{call, given};
use crate::number::Number;
use crate::over::{Over, over};
use crate::poly::Poly;
use crate::ring::Ring;
use crate::scalars::Scalars;
use crate::status::{Outcome, Status, invalid};

const NO_PRIME: &str = "a field needs a prime modulus";

fn extension(ring: Option<&Ring>) -> Outcome<&Fq> {
    match &given(ring)?.0 {
        Over::Ext(field) => Ok(field),
        _ => Err(invalid("expected an extension field")),
    }
}

/// A polynomial over the prime field.
fn over_prime(field: &Fq, coefficients: Vec<BigInt>) -> Outcome<Poly> {
    let base = Ring::modulo(field.prime(), bezout::Ring::engine(field))?;
    Poly::from_integers(&base, coefficients)
}

/// The field of this degree over the integers modulo a prime p. Its modulus depends only on p and
/// the degree. In text its generator is a. An element travels as the number whose digits in base p
/// are its coefficients, such as a byte for F_256; minus that number is the opposite element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_field(
    base: Option<&Ring>,
    degree: usize,
    out: *mut *mut Ring,
) -> Status {
    call(out, || {
        over!(&given(base)?.0,
            Over::Z(_) | Over::Q(_) => Err(invalid(NO_PRIME));
            base => Ok(Ring(Over::Ext(Fq::new(base, degree)?))))
    })
}

/// The same with a given modulus, which is irreducible modulo a prime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_ring_extension(
    modulus: Option<&Poly>,
    out: *mut *mut Ring,
) -> Status {
    call(out, || {
        over!(&given(modulus)?.0,
            Over::Z(_) | Over::Q(_) => Err(invalid(NO_PRIME));
            f => Ok(Ring(Over::Ext(Fq::with_modulus(f)?))))
    })
}

/// The monic modulus of an extension field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_modulus(field: Option<&Ring>, out: *mut *mut Poly) -> Status {
    call(out, || {
        let field = extension(field)?;
        over_prime(field, field.modulus().to_vec())
    })
}

/// An element whose powers are all but 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_primitive_element(
    field: Option<&Ring>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        Ok(Number::of(field, &field.primitive_element()?))
    })
}

/// a to the power p^times.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_frobenius(
    field: Option<&Ring>,
    a: Option<&Number>,
    times: usize,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        let image = field.frobenius(&field.number(a)?, times);
        Ok(Number::of(field, &image))
    })
}

/// The sum of the conjugates of a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_trace(
    field: Option<&Ring>,
    a: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        Ok(field.trace(&field.number(a)?).into())
    })
}

/// The product of the conjugates of a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_norm(
    field: Option<&Ring>,
    a: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        Ok(field.norm(&field.number(a)?).into())
    })
}

/// The multiplicative order of a.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_order(
    field: Option<&Ring>,
    a: Option<&Number>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        Ok(BigInt::from(field.order(&field.number(a)?)?).into())
    })
}

/// The minimal polynomial of a over the prime field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_minpoly(
    field: Option<&Ring>,
    a: Option<&Number>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        let field = extension(field)?;
        over_prime(field, field.minpoly(&field.number(a)?))
    })
}

/// The image of a in a larger field. The same two fields always give the same embedding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_field_embed(
    field: Option<&Ring>,
    a: Option<&Number>,
    target: Option<&Ring>,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let (field, target) = (extension(field)?, extension(target)?);
        let image = field.embedding(target)?.apply(&field.number(a)?);
        Ok(Number::of(target, &image))
    })
}
