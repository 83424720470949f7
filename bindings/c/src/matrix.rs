//! Matrices, and their way in and out.

use bezout::{BigInt, Integers, RationalMatrix, Zn};

use crate::boundary::{array, call, given};
use crate::number::{Number, integers, numbers, rationals, residues, signed_residues, widened};
use crate::over::{Over, handle, in_their_ring};
use crate::ring::Ring;
use crate::status::{Outcome, Status, invalid};

/// A matrix of any shape; a vector has one row or one column. Arrays of entries run by rows.
pub struct Matrix(pub(crate) Over<bezout::Matrix<Integers>, RationalMatrix, bezout::Matrix<Zn>>);

handle!(Matrix: bezout::Matrix<Integers>, RationalMatrix, bezout::Matrix<Zn>);

impl Matrix {
    /// From whichever entries the ring needs.
    fn new(
        ring: &Ring,
        [rows, columns]: [usize; 2],
        integers: impl FnOnce() -> Vec<BigInt>,
        residues: impl FnOnce(&Zn) -> Vec<u64>,
    ) -> Outcome<Self> {
        Ok(match &ring.0 {
            Over::Z(z) => bezout::Matrix::new(z, rows, columns, integers())?.into(),
            Over::Q(z) => {
                RationalMatrix::from(bezout::Matrix::new(z, rows, columns, integers())?).into()
            }
            Over::Mod(ring) => bezout::Matrix::new(ring, rows, columns, residues(ring))?.into(),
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
        Matrix::new(ring, [rows, columns], || widened(words), |_| words.to_vec())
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
        Matrix::new(
            ring,
            [rows, columns],
            || widened(values),
            |ring| signed_residues(ring, values),
        )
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
        Ok(match &ring.0 {
            Over::Z(z) => bezout::Matrix::new(z, rows, columns, integers(all)?)?.into(),
            Over::Q(z) => RationalMatrix::from_entries(z, rows, columns, rationals(all)?)?.into(),
            Over::Mod(ring) => {
                bezout::Matrix::new(ring, rows, columns, residues(ring, all)?)?.into()
            }
        })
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
        match &given(a)?.0 {
            Over::Z(a) => Ok(a.get(i, j).ok_or_else(outside)?.clone().into()),
            Over::Q(a) => {
                let top = a.numerator();
                Number::fraction(
                    top.ring(),
                    top.get(i, j).ok_or_else(outside)?,
                    a.denominator(),
                )
            }
            Over::Mod(a) => Ok((*a.get(i, j).ok_or_else(outside)?).into()),
        }
    })
}

/// The entries of a matrix over Z/n, with no copy. They last until a is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_matrix_words(
    a: Option<&Matrix>,
    entries: *mut *const u64,
    len: *mut usize,
) -> Status {
    call((entries, len), || match &given(a)?.0 {
        Over::Mod(a) => Ok((a.entries().as_ptr(), a.entries().len())),
        _ => Err(invalid("only entries in Z/n are words")),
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
        Ok(match pair {
            Over::Z([a, b]) => a == b,
            Over::Q([a, b]) => a == b,
            Over::Mod([a, b]) => a == b,
        })
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn bezout_matrix_free(a: Option<Box<Matrix>>) {
    drop(a);
}
