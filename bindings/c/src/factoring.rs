//! Factors and roots. A modulus must be prime.

use bezout::RationalMatrix;
use bezout::factor::Factorization;

use crate::boundary::{call, given};
use crate::matrix::Matrix;
use crate::number::Number;
use crate::over::{Over, OverField, in_their_ring};
use crate::poly::{Poly, PolyList};
use crate::status::Status;

fn parts<T: Into<Poly>, C: Into<Number>>(found: Factorization<T, C>) -> (Number, PolyList) {
    let (constant, factors) = found.into_parts();
    let factors = factors
        .into_iter()
        .map(|(f, multiplicity)| (f.into(), multiplicity));
    (constant.into(), PolyList(factors.collect()))
}

/// A constant and the irreducible factors, by degree. They are monic modulo a prime, and otherwise
/// primitive over Z with a positive leading coefficient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_factor(
    f: Option<&Poly>,
    constant: *mut *mut Number,
    factors: *mut *mut PolyList,
) -> Status {
    call((constant, factors), || {
        in_their_ring!(|f| parts(f.factor()?))
    })
}

/// The same, with one squarefree factor for each multiplicity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_squarefree(
    f: Option<&Poly>,
    constant: *mut *mut Number,
    factors: *mut *mut PolyList,
) -> Status {
    call((constant, factors), || {
        in_their_ring!(|f| parts(f.squarefree()?))
    })
}

/// The distinct roots in Q or modulo a prime, ascending, as a matrix of one row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_roots(f: Option<&Poly>, out: *mut *mut Matrix) -> Status {
    call(out, || {
        Ok(match Over::in_field([&given(f)?.0])? {
            OverField::Q([f]) => {
                let roots = f.roots()?;
                RationalMatrix::from_entries(f.numerator().ring(), 1, roots.len(), roots)?.into()
            }
            OverField::Mod([f]) => bezout::Matrix::from_rows(f.ring(), vec![f.roots()?])?.into(),
        })
    })
}

/// Whether f is irreducible over Q or modulo a prime, proven. Constants are not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_is_irreducible(f: Option<&Poly>, out: *mut bool) -> Status {
    call(out, || in_their_ring!(|f| f.is_irreducible()?))
}
