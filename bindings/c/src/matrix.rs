//! Matrices, and their way in and out.

use bezout::{BigInt, Integers, RationalMatrix};

use crate::boundary::{array, call, given};
use crate::number::{Number, integers, numbers, rationals, widened};
use crate::over::{Over, handle, in_their_ring, over};
use crate::ring::Ring;
use crate::scalars::Scalars;
use crate::status::{Outcome, Status, invalid};

/// A matrix of any shape; a vector has one row or one column. Arrays of entries run by rows.
pub struct Matrix(pub(crate) Value);

handle!(Matrix, RationalMatrix);

impl Matrix {
    /// Over Z, or over Q if the ring is.
    fn from_integers(ring: &Ring, [rows, columns]: [usize; 2], all: Vec<BigInt>) -> Outcome<Self> {
        let a = bezout::Matrix::new(&Integers::with_engine(ring.engine()), rows, columns, all)?;
        Ok(match ring.0 {
            Over::Q(_) => RationalMatrix::from(a).into(),
            _ => a.into(),
        })
    }
}

/// The matrix with these entries, which need not be reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_from_words(
    ring: Option<&Ring>,
    entries: *const u64,
    rows: usize,
    columns: usize,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let words = array(entries, ring.check_shape(rows, columns)?)?;
        over!(&ring.0,
            Over::Z(_) | Over::Q(_) => Matrix::from_integers(ring, [rows, columns], widened(words));
            ring => Ok(bezout::Matrix::new(ring, rows, columns, ring.words(words)?)?.into()))
    })
}

/// The same, with signs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_from_int64s(
    ring: Option<&Ring>,
    entries: *const i64,
    rows: usize,
    columns: usize,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let values = array(entries, ring.check_shape(rows, columns)?)?;
        over!(&ring.0,
            Over::Z(_) | Over::Q(_) => Matrix::from_integers(ring, [rows, columns], widened(values));
            ring => Ok(bezout::Matrix::new(ring, rows, columns, ring.signed_words(values)?)?.into()))
    })
}

/// The same, with numbers of any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_from_numbers(
    ring: Option<&Ring>,
    entries: *const *const Number,
    rows: usize,
    columns: usize,
    out: *mut *mut Matrix,
) -> Status {
    call(out, || {
        let ring = given(ring)?;
        let all = numbers(entries, ring.check_shape(rows, columns)?)?;
        Ok(over!(&ring.0,
            Over::Z(z) => bezout::Matrix::new(z, rows, columns, integers(all)?)?.into(),
            Over::Q(z) => RationalMatrix::from_entries(z, rows, columns, rationals(all)?)?.into();
            ring => bezout::Matrix::new(ring, rows, columns, ring.numbers(all)?)?.into()))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_shape(
    a: Option<&Matrix>,
    rows: *mut usize,
    columns: *mut usize,
) -> Status {
    call((rows, columns), || {
        in_their_ring!(|a| (a.rows(), a.columns()))
    })
}

/// The entry in row i and column j, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_entry(
    a: Option<&Matrix>,
    i: usize,
    j: usize,
    out: *mut *mut Number,
) -> Status {
    call(out, || {
        let outside = || invalid(format!("the matrix has no entry ({i}, {j})"));
        over!(&given(a)?.0,
            Over::Z(a) => Ok(a.get(i, j).ok_or_else(outside)?.clone().into()),
            Over::Q(a) => {
                let top = a.numerator();
                Number::fraction(top.ring(), top.get(i, j).ok_or_else(outside)?, a.denominator())
            };
            a => Ok(Number::of(a.ring(), a.get(i, j).ok_or_else(outside)?)))
    })
}

/// The entries of a matrix modulo a word, with no copy. They last until a is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_words(
    a: Option<&Matrix>,
    entries: *mut *const u64,
    len: *mut usize,
) -> Status {
    call((entries, len), || match &given(a)?.0 {
        Over::Mod(a) => Ok((a.entries().as_ptr(), a.entries().len())),
        _ => Err(invalid("only entries modulo a word are words")),
    })
}

/// Whether two matrices are equal. Those with different moduli are not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_equal(
    a: Option<&Matrix>,
    b: Option<&Matrix>,
    out: *mut bool,
) -> Status {
    call(out, || {
        let Ok(pair) = Over::common([&given(a)?.0, &given(b)?.0]) else {
            return Ok(false);
        };
        Ok(over!(pair, Over::Z([a, b]) => a == b, Over::Q([a, b]) => a == b; [a, b] => a == b))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_matrix_free(a: Option<Box<Matrix>>) {
    drop(a);
}
