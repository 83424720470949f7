//! Polynomials, and their way in and out.

use bezout::{BigInt, Integers, RationalPoly, Zn};

use crate::boundary::{Handle, array, call, given};
use crate::number::{Number, integers, numbers, rationals, residues, signed_residues, widened};
use crate::over::{Over, handle, in_their_ring};
use crate::ring::{Ring, check_length};
use crate::status::{Status, invalid};

/// A polynomial in one variable. Arrays of coefficients run from the constant term up.
pub struct Poly(pub(crate) Over<bezout::Poly<Integers>, RationalPoly, bezout::Poly<Zn>>);

handle!(Poly: bezout::Poly<Integers>, RationalPoly, bezout::Poly<Zn>);

/// Polynomials, each with a multiplicity.
pub struct PolyList(pub(crate) Vec<(Poly, usize)>);

impl Handle for PolyList {}

impl Poly {
    /// From whichever coefficients the ring needs.
    fn new(
        ring: &Ring,
        integers: impl FnOnce() -> Vec<BigInt>,
        residues: impl FnOnce(&Zn) -> Vec<u64>,
    ) -> Self {
        match &ring.0 {
            Over::Z(z) => bezout::Poly::new(z, integers()).into(),
            Over::Q(z) => RationalPoly::from(bezout::Poly::new(z, integers())).into(),
            Over::Mod(ring) => bezout::Poly::new(ring, residues(ring)).into(),
        }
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
        Ok(Poly::new(ring, || widened(words), |_| words.to_vec()))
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
        Ok(Poly::new(
            ring,
            || widened(values),
            |ring| signed_residues(ring, values),
        ))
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
        Ok(match &ring.0 {
            Over::Z(z) => bezout::Poly::new(z, integers(all)?).into(),
            Over::Q(z) => RationalPoly::from_coefficients(z, rationals(all)?)?.into(),
            Over::Mod(ring) => bezout::Poly::new(ring, residues(ring, all)?).into(),
        })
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
        match &given(f)?.0 {
            Over::Z(f) => Ok(at(f).into()),
            Over::Q(f) => {
                Number::fraction(f.numerator().ring(), &at(f.numerator()), f.denominator())
            }
            Over::Mod(f) => Ok(f.coefficients().get(i).map_or(0, |&c| c).into()),
        }
    })
}

/// The coefficients of a polynomial over Z/n, with no copy. They last until f is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_words(
    f: Option<&Poly>,
    coefficients: *mut *const u64,
    len: *mut usize,
) -> Status {
    call((coefficients, len), || match &given(f)?.0 {
        Over::Mod(f) => Ok((f.coefficients().as_ptr(), f.coefficients().len())),
        _ => Err(invalid("only coefficients in Z/n are words")),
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
        Ok(match pair {
            Over::Z([f, g]) => f == g,
            Over::Q([f, g]) => f == g,
            Over::Mod([f, g]) => f == g,
        })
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
