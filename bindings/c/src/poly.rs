//! Polynomials, and their way in and out.

use bezout::{BigInt, Integers, RationalPoly};

use crate::boundary::{Handle, array, call, given};
use crate::number::{Number, integers, numbers, rationals, widened};
use crate::over::{Over, handle, in_their_ring, over};
use crate::ring::{Ring, check_length};
use crate::scalars::Scalars;
use crate::status::{Outcome, Status, invalid};

/// A polynomial in one variable. Arrays of coefficients run from the constant term up.
pub struct Poly(pub(crate) Value);

handle!(Poly, RationalPoly);

/// Polynomials, each with a multiplicity.
pub struct PolyList(pub(crate) Vec<(Poly, usize)>);

impl Handle for PolyList {}

impl Poly {
    pub(crate) fn from_integers(ring: &Ring, all: Vec<BigInt>) -> Outcome<Self> {
        Ok(over!(&ring.0,
            Over::Z(z) => bezout::Poly::new(z, all).into(),
            Over::Q(z) => RationalPoly::from(bezout::Poly::new(z, all)).into();
            ring => bezout::Poly::from_integers(ring, all).into()))
    }
}

/// The polynomial with these coefficients, which need not be reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_from_words(
    ring: Option<&Ring>,
    coefficients: *const u64,
    len: usize,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        check_length(ring.engine(), len)?;
        let words = array(coefficients, len)?;
        over!(&ring.0,
            Over::Z(_) | Over::Q(_) => Poly::from_integers(ring, widened(words));
            ring => Ok(bezout::Poly::new(ring, ring.words(words)?).into()))
    })
}

/// The same, with signs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_from_int64s(
    ring: Option<&Ring>,
    coefficients: *const i64,
    len: usize,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        check_length(ring.engine(), len)?;
        let values = array(coefficients, len)?;
        over!(&ring.0,
            Over::Z(_) | Over::Q(_) => Poly::from_integers(ring, widened(values));
            ring => Ok(bezout::Poly::new(ring, ring.signed_words(values)?).into()))
    })
}

/// The same, with numbers of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_from_numbers(
    ring: Option<&Ring>,
    coefficients: *const *const Number,
    len: usize,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        check_length(ring.engine(), len)?;
        let all = numbers(coefficients, len)?;
        Ok(over!(&ring.0,
            Over::Z(z) => bezout::Poly::new(z, integers(all)?).into(),
            Over::Q(z) => RationalPoly::from_coefficients(z, rationals(all)?)?.into();
            ring => bezout::Poly::new(ring, ring.numbers(all)?).into()))
    })
}

/// The degree, or -1 for the zero polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_degree(f: Option<&Poly>, out: *mut isize) -> Status {
    call(out, || {
        in_their_ring!(|f| f.degree().map_or(-1, |degree| degree as isize))
    })
}

/// The coefficient of x^i, which is 0 past the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_coefficient(
    f: Option<&Poly>,
    i: usize,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let at = |f: &bezout::Poly<Integers>| f.coefficients().get(i).cloned().unwrap_or_default();
        in_their_ring!(
            |f| (f.coefficients().get(i)).map_or(0.into(), |c| Number::of(f.ring(), c)),
            Number::fraction(f.numerator().ring(), &at(f.numerator()), f.denominator())?
        )
    })
}

/// The coefficients of a polynomial modulo a word, with no copy. They last until f is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_words(
    f: Option<&Poly>,
    coefficients: *mut *const u64,
    len: *mut usize,
) -> Status {
    call((coefficients, len), || match &given(f)?.0 {
        Over::Mod(f) => Ok((f.coefficients().as_ptr(), f.coefficients().len())),
        _ => Err(invalid("only coefficients modulo a word are words")),
    })
}

/// Whether two polynomials are equal. Those with different moduli are not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_equal(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut bool,
) -> Status {
    call(out, || {
        let Ok(pair) = Over::common([&given(f)?.0, &given(g)?.0]) else {
            return Ok(false);
        };
        Ok(over!(pair, Over::Z([f, g]) => f == g, Over::Q([f, g]) => f == g; [f, g] => f == g))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_poly_free(f: Option<Box<Poly>>) {
    drop(f);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_list_length(
    list: Option<&PolyList>,
    out: *mut usize,
) -> Status {
    call(out, || Ok(given(list)?.0.len()))
}

/// A copy of the polynomial at index i, and its multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_list_get(
    list: Option<&PolyList>,
    i: usize,
    f: *mut *mut Poly,
    multiplicity: *mut usize,
) -> Status {
    call((f, multiplicity), || {
        let all = &given(list)?.0;
        let outside = || invalid(format!("index {i} is outside a list of {}", all.len()));
        let (f, multiplicity) = all.get(i).ok_or_else(outside)?;
        Ok((Poly(f.0.clone()), *multiplicity))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_poly_list_free(list: Option<Box<PolyList>>) {
    drop(list);
}
