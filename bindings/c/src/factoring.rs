//! Factors and roots. A modulus must be prime.

use bezout::factor::Factorization;
use bezout::{Integers, RationalMatrix};

use crate::boundary::{call, given};
use crate::matrix::Matrix;
use crate::number::{Number, integer};
use crate::over::{Over, in_their_ring, over};
use crate::poly::{Poly, PolyList};
use crate::status::Status;

fn parts<T: Into<Poly>, C>(
    found: Factorization<T, C>,
    number: impl FnOnce(C) -> Number,
) -> (Number, PolyList) {
    let (constant, factors) = found.into_parts();
    let factors = factors
        .into_iter()
        .map(|(f, multiplicity)| (f.into(), multiplicity));
    (number(constant), PolyList(factors.collect()))
}

/// The primes of |n| > 0, ascending, as the rows (prime, exponent) of a matrix. From 2^64 up, prime
/// means that it passes Baillie and PSW's test.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_number_factor(n: Option<&Number>, out: *mut *mut Matrix) -> Status {
    call(out, || {
        let z = Integers::new()?;
        let (_, powers) = z.factor(integer(n)?)?.into_parts();
        let rows = powers.len();
        let entries = powers.into_iter().flat_map(|(p, k)| [p, k.into()]);
        Ok(bezout::Matrix::new(&z, rows, 2, entries.collect())?.into())
    })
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
        in_their_ring!(
            |f| parts(f.factor()?, |c| Number::of(f.ring(), &c)),
            parts(f.factor()?, Number::from)
        )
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
        in_their_ring!(
            |f| parts(f.squarefree()?, |c| Number::of(f.ring(), &c)),
            parts(f.squarefree()?, Number::from)
        )
    })
}

/// The distinct roots in Q or modulo a prime, ascending, as a matrix of one row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_roots(f: Option<&Poly>, out: *mut *mut Matrix) -> Status {
    call(out, || {
        Ok(over!(Over::in_field([&given(f)?.0])?,
            Over::Q([f]) => {
                let roots = f.roots()?;
                RationalMatrix::from_entries(f.numerator().ring(), 1, roots.len(), roots)?.into()
            };
            [f] => bezout::Matrix::from_rows(f.ring(), vec![f.roots()?])?.into()))
    })
}

/// Whether f is irreducible over Q or modulo a prime, proven. Constants are not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bezout_poly_is_irreducible(f: Option<&Poly>, out: *mut bool) -> Status {
    call(out, || in_their_ring!(|f| f.is_irreducible()?))
}
