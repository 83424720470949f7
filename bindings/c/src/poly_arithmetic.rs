//! Products, division, Euclid's algorithm and points.

use bezout::poly::{PolyModulus, RationalModulus};
use bezout::{Field, RationalMatrix, RationalPoly, Ring};

use crate::boundary::{call, given};
use crate::matrix::Matrix;
use crate::number::{Number, integer};
use crate::over::{Over, in_their_field, in_their_ring, mismatch, over};
use crate::poly::Poly;
use crate::status::{Outcome, Status};

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_add(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(over!(Over::common([&given(f)?.0, &given(g)?.0])?,
            Over::Z([f, g]) => f.try_add(g)?.into(),
            Over::Q([f, g]) => (&*f + &*g).into();
            [f, g] => f.try_add(g)?.into()))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_sub(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(over!(Over::common([&given(f)?.0, &given(g)?.0])?,
            Over::Z([f, g]) => f.try_sub(g)?.into(),
            Over::Q([f, g]) => (&*f - &*g).into();
            [f, g] => f.try_sub(g)?.into()))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_mul(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(over!(Over::common([&given(f)?.0, &given(g)?.0])?,
            Over::Z([f, g]) => f.checked_mul(g)?.into(),
            Over::Q([f, g]) => f.checked_mul(&g)?.into();
            [f, g] => f.checked_mul(g)?.into()))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_pow(f: Option<&Poly>, n: u64, out: *mut *mut Poly) -> Status {
    call(out, || in_their_ring!(|f| f.pow(n)?.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_derivative(f: Option<&Poly>, out: *mut *mut Poly) -> Status {
    call(out, || in_their_ring!(|f| f.derivative().into()))
}

/// The quotient and the remainder, whose degree is below that of g.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_divrem(
    f: Option<&Poly>,
    g: Option<&Poly>,
    quotient: *mut *mut Poly,
    remainder: *mut *mut Poly,
) -> Status {
    call([quotient, remainder], || {
        in_their_ring!(|f, g| <[_; 2]>::from(f.div_rem(g)?).map(Poly::from))
    })
}

/// The gcd. Over Z it keeps the common content and has a positive leading coefficient; otherwise
/// it is monic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_gcd(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(over!(Over::common([&given(f)?.0, &given(g)?.0])?,
            Over::Z([f, g]) => f.gcd(g).into(),
            Over::Q([f, g]) => f.gcd(&g).into();
            [f, g] => f.gcd(g)?.into()))
    })
}

/// The monic gcd, and the least s and t with s * f + t * g = gcd.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_xgcd(
    f: Option<&Poly>,
    g: Option<&Poly>,
    gcd: *mut *mut Poly,
    s: *mut *mut Poly,
    t: *mut *mut Poly,
) -> Status {
    call([gcd, s, t], || {
        in_their_ring!(|f, g| <[_; 3]>::from(f.xgcd(g)?).map(Poly::from))
    })
}

/// The inverse of f modulo m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_invmod(
    f: Option<&Poly>,
    m: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || in_their_field!(|f, m| f.inv_mod(m)?.into()))
}

/// f^n modulo m, for an integer n. If f is invertible there, n may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_powmod(
    f: Option<&Poly>,
    n: Option<&Number>,
    m: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(over!(Over::in_field([&given(f)?.0, &given(m)?.0])?,
            Over::Q([f, m]) => RationalModulus::new(&m)?.pow(&f, integer(n)?)?.into();
            [f, m] => PolyModulus::new(m)?.pow(f, integer(n)?)?.into()))
    })
}

/// f(g).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_compose(
    f: Option<&Poly>,
    g: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || in_their_ring!(|f, g| f.compose(g)?.into()))
}

/// f(g) modulo m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_compose_mod(
    f: Option<&Poly>,
    g: Option<&Poly>,
    m: Option<&Poly>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(
            over!(Over::in_field([&given(f)?.0, &given(g)?.0, &given(m)?.0])?,
                Over::Q([f, g, m]) => RationalModulus::new(&m)?.compose(&f, &g)?.into();
                [f, g, m] => PolyModulus::new(m)?.compose(f, g)?.into()),
        )
    })
}

/// Other entries, in the shape of a.
fn like<R: Ring>(a: &bezout::Matrix<R>, entries: Vec<R::Elem>) -> Outcome<Matrix>
where
    Matrix: From<bezout::Matrix<R>>,
{
    Ok(bezout::Matrix::new(a.ring(), a.rows(), a.columns(), entries)?.into())
}

fn values<R: Field>(f: &bezout::Poly<R>, points: &bezout::Matrix<R>) -> Outcome<Matrix>
where
    Matrix: From<bezout::Matrix<R>>,
{
    match f.ring() == points.ring() {
        true => like(points, f.evaluate_many(points.entries())),
        false => Err(mismatch()),
    }
}

/// The values of f at the entries of a matrix, in a matrix of the same shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_eval(
    f: Option<&Poly>,
    points: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        Ok(match (&given(f)?.0, &given(points)?.0) {
            (Over::Z(f), Over::Z(a)) => like(a, f.evaluate_many(a.entries())?)?,
            (Over::Mod(f), Over::Mod(a)) => values(f, a)?,
            (Over::Big(f), Over::Big(a)) => values(f, a)?,
            (Over::Ext(f), Over::Ext(a)) => values(f, a)?,
            (f, a) => {
                let (f, a) = f.rational().zip(a.rational()).ok_or_else(mismatch)?;
                let values = f.evaluate_many(&Vec::from_iter(a.entries()))?;
                RationalMatrix::from_entries(f.numerator().ring(), a.rows(), a.columns(), values)?
                    .into()
            }
        })
    })
}

/// The polynomial of least degree with the given values at distinct points. Each is an entry of a
/// matrix, counted by rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_interpolate(
    points: Option<&Matrix>,
    values: Option<&Matrix>,
    out: *mut *mut Poly,
) -> Status {
    call(out, || {
        Ok(
            over!(Over::in_field([&given(points)?.0, &given(values)?.0])?,
            Over::Q([a, b]) => {
                let [points, values] = [&a, &b].map(|a| Vec::from_iter(a.entries()));
                RationalPoly::interpolate(a.numerator().ring(), &points, &values)?.into()
            };
            [a, b] => match a.ring() == b.ring() {
                true => bezout::Poly::interpolate(a.ring(), a.entries(), b.entries())?.into(),
                false => return Err(mismatch()),
            }),
        )
    })
}
