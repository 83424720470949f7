//! Reading and printing, in the forms of the command line.

use std::ffi::{CString, c_char};
use std::fmt::Display;

use bezout::text::{Format, Printer, Reader};

use crate::bivariate::Bivariate;
use crate::boundary::{call, given, string};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::over::{Over, over};
use crate::poly::Poly;
use crate::ring::Ring;
use crate::status::{Outcome, Status, invalid};

/// PARI/GP's format: `5*x^3 - x + 1` and `[1, 2; 3, 4]`.
pub const BEZOUT_FORMAT_GP: u32 = 0;
/// FLINT's format: `4  1 -1 0 5` and `2 2  1 2 3 4`.
pub const BEZOUT_FORMAT_FLINT: u32 = 1;
/// NTL's format: `[1 -1 0 5]` and `[[1 2] [3 4]]`.
pub const BEZOUT_FORMAT_NTL: u32 = 2;

fn reader(ring: &Ring) -> Reader {
    over!(&ring.0, Over::Z(z) | Over::Q(z) => Reader::for_ring(z); ring => Reader::for_ring(ring))
}

fn printer(format: u32) -> Outcome<Printer> {
    Ok(Printer::new()?.with_format(match format {
        BEZOUT_FORMAT_GP => Format::Gp,
        BEZOUT_FORMAT_FLINT => Format::Flint,
        BEZOUT_FORMAT_NTL => Format::Ntl,
        _ => return Err(invalid(format!("{format} is not a format"))),
    }))
}

fn printed(value: impl Display) -> Outcome<CString> {
    Ok(CString::new(value.to_string()).expect("no format has a zero byte"))
}

/// Reads an expression such as "2^127 - 1", "0xff" or "22/7".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_parse(text: *const c_char, out: *mut *mut Number) -> Status {
    call(out, || Ok(Reader::new()?.rational(string(text)?)?.into()))
}

/// Reads a polynomial: infix in any variable, or in FLINT's or NTL's format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_parse(
    ring: Option<&Ring>,
    text: *const c_char,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let text = reader(ring).polynomial(string(text)?)?;
        Ok(over!(&ring.0,
            Over::Z(z) => text.over(z)?.into(),
            Over::Q(_) => text.over_rationals()?.into();
            ring => text.over(ring)?.into()))
    })
}

/// Reads an infix polynomial in x and y.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_parse(
    ring: Option<&Ring>,
    text: *const c_char,
    out: *mut *mut Bivariate,
) -> Status {
    call(out, || {
        let (ring, names) = (given(ring)?, ["x", "y"]);
        let text = reader(ring).bivariate(string(text)?)?;
        Ok(over!(&ring.0,
            Over::Z(z) => text.bivariate_over(z, names)?.into(),
            Over::Q(_) => text.bivariate_over_rationals(names)?.into();
            ring => text.bivariate_over(ring, names)?.into()))
    })
}

/// Reads a matrix: "[1, 2; 3, 4]", a list of rows, a table, Matrix Market, SMS and more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_parse(
    ring: Option<&Ring>,
    text: *const c_char,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let text = reader(ring).matrix(string(text)?)?;
        Ok(over!(&ring.0,
            Over::Z(z) => text.over(z)?.into(),
            Over::Q(_) => text.over_rationals()?.into();
            ring => text.over(ring)?.into()))
    })
}

/// Prints in decimal, as "-22/7" or as an integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_to_string(
    a: Option<&Number>,
    out: *mut *mut c_char,
) -> Status {
    call(out, || printed(Printer::new()?.rational(&given(a)?.0)))
}

/// Prints in a BEZOUT_FORMAT, with the variable x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_to_string(
    f: Option<&Poly>,
    format: u32,
    out: *mut *mut c_char,
) -> Status {
    call(out, || {
        over!(&given(f)?.0,
        Over::Z(f) => printed(printer(format)?.polynomial(f)),
        Over::Q(f) => printed(printer(format)?.rational_polynomial(f));
        f => printed(printer(format)?.polynomial(f)))
    })
}

/// Prints infix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_bivariate_to_string(
    f: Option<&Bivariate>,
    out: *mut *mut c_char,
) -> Status {
    call(out, || {
        over!(&given(f)?.0,
        Over::Z(f) => printed(f),
        Over::Q(f) => printed(f);
        f => printed(f))
    })
}

/// Prints in a BEZOUT_FORMAT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_to_string(
    a: Option<&Matrix>,
    format: u32,
    out: *mut *mut c_char,
) -> Status {
    call(out, || {
        over!(&given(a)?.0,
        Over::Z(a) => printed(printer(format)?.matrix(a)),
        Over::Q(a) => printed(printer(format)?.rational_matrix(a));
        a => printed(printer(format)?.matrix(a)))
    })
}

/// Frees a string from a _to_string function, whose length must not have been changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_string_free(text: *mut c_char) {
    if !text.is_null() {
        drop(CString::from_raw(text));
    }
}
