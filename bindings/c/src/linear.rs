//! Linear algebra and lattices.

use bezout::{BigInt, Integers};

use crate::boundary::{call, given};
use crate::matrix::Matrix;
use crate::number::{Number, integer};
use crate::over::{Over, in_their_field, in_their_ring};
use crate::poly::Poly;
use crate::status::{Outcome, Status, invalid};

fn over_integers(a: Option<&Matrix>) -> Outcome<&bezout::Matrix<Integers>> {
    match &given(a)?.0 {
        Over::Z(a) => Ok(a),
        Over::Q(a) if *a.denominator() == BigInt::ONE => Ok(a.numerator()),
        _ => Err(invalid("expected a matrix of integers")),
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_add(
    a: Option<&Matrix>,
    b: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a, b| a.try_add(b)?.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_sub(
    a: Option<&Matrix>,
    b: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a, b| a.try_sub(b)?.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_mul(
    a: Option<&Matrix>,
    b: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a, b| a.try_mul(b)?.into()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_transpose(
    a: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a| a.transpose().into()))
}

/// a^n for an integer n. If a is invertible, n may be negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_pow(
    a: Option<&Matrix>,
    n: Option<&Number>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || match integer(n)? {
        n if *n < BigInt::ZERO => in_their_field!(|a| a.inverse()?.pow_integer(&-n)?.into()),
        n => in_their_ring!(|a| a.pow_integer(n)?.into()),
    })
}

/// The determinant, modulo a composite too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_det(a: Option<&Matrix>, out: *mut *mut Number) -> Status {
    call(out, || {
        in_their_ring!(|a| Number::of(a.ring(), &a.det()?), a.det()?.into())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_rank(a: Option<&Matrix>, out: *mut usize) -> Status {
    call(out, || in_their_ring!(|a| a.rank()?))
}

/// The inverse. Modulo a composite it is found whenever the determinant is a unit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_inverse(
    a: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a| a.inverse()?.into()))
}

/// The reduced row echelon form, with its zero rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_rref(a: Option<&Matrix>, out: *mut *mut Matrix) -> Status {
    call(out, || in_their_ring!(|a| a.rref()?.into()))
}

/// A matrix x with a * x = b, for a of any shape. Free unknowns are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_solve(
    a: Option<&Matrix>,
    b: Option<&Matrix>,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || in_their_ring!(|a, b| a.solve(b)?.into()))
}

/// A matrix whose rows are a basis of the right kernel. Without a modulus it is over Z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_kernel(a: Option<&Matrix>, out: *mut *mut Matrix) -> Status {
    call(out, || in_their_ring!(|a| a.kernel()?.into()))
}

/// The characteristic polynomial, modulo a composite too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_charpoly(a: Option<&Matrix>, out: *mut *mut Poly) -> Status {
    call(out, || in_their_ring!(|a| a.charpoly()?.into()))
}

/// The minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_minpoly(a: Option<&Matrix>, out: *mut *mut Poly) -> Status {
    call(out, || in_their_ring!(|a| a.minpoly()?.into()))
}

/// The Hermite form of the rows of an integer matrix, with its zero rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_hnf(a: Option<&Matrix>, out: *mut *mut Matrix) -> Status {
    call(out, || Ok(over_integers(a)?.hnf()?.into()))
}

/// The diagonal of the Smith form of an integer matrix, as a matrix of one row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_snf(a: Option<&Matrix>, out: *mut *mut Matrix) -> Status {
    call(out, || {
        let a = over_integers(a)?;
        Ok(bezout::Matrix::from_rows(a.ring(), vec![a.snf()?])?.into())
    })
}

/// An LLL-reduced basis of the lattice that the rows of an integer matrix span.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_lll(a: Option<&Matrix>, out: *mut *mut Matrix) -> Status {
    call(out, || Ok(over_integers(a)?.lll().into()))
}
